use std::path::{Path, PathBuf};

use keller::Machine;
use keller::base::read_values;
use keller::render::text::table;
use keller::teach::{Answer, Grade, Graded, Task, Verdict};
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Failure, Located, Status};
use crate::files;
use crate::format::{Format, one_of};
use crate::system::{FragmentArgs, Lang, Reading, with_compiler};

/// Judge answers: listings, traces, or C0 for an AM0 listing
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller grade examples/sum.c0 homework.am0
  keller grade task.am0 homework.trace --input '5 7'
  keller grade task.am0 answers/*.c0 --format csv > marks.csv")]
pub struct Args {
    /// The program or listing that was given
    task: PathBuf,
    /// The answers; their form is told from the extension, or else from the text
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// The input of a trace [default: that in a first line `// --input '…'` of the task]
    #[arg(long, short, value_name = "VALUES", allow_hyphen_values = true)]
    input: Option<String>,
    /// The first state of a trace
    #[arg(long, value_name = "STATE", conflicts_with = "input")]
    from: Option<String>,
    /// A trace need show only this many steps
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// How to print the marks
    #[arg(long, default_value = "text", value_parser = one_of(&[Format::Text, Format::Json, Format::Csv]))]
    pub format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    fragment: FragmentArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let lang = self.reading.lang_of(&self.task)?;
        let grades = with_compiler!(lang, self.reading.options, self.fragment, |compiler| self
            .grades(compiler, lang)?);
        let rows = || self.answers.iter().map(|path| path.to_string_lossy()).zip(&grades);
        match self.format {
            Format::Json => print_json(&rows().map(|(file, it)| {
                json!({ "file": file, "verdict": it.verdict.name(), "explanation": it.explanation, "lines": it.lines })
            }).collect())?,
            Format::Csv => {
                let mut csv = csv::Writer::from_writer(Vec::new());
                let records = rows().map(|(file, it)| [&*file, it.verdict.name(), &it.explanation].map(inert));
                for record in [["file", "verdict", "explanation"].map(inert)].into_iter().chain(records) {
                    csv.write_record(record).map_err(Failure::usage)?;
                }
                print(&String::from_utf8_lossy(&csv.into_inner().map_err(Failure::usage)?))?;
            }
            _ if let [only] = &grades[..] => print(&format!("{}: {}\n", only.verdict.name(), only.explanation))?,
            _ => {
                let body = rows().map(|(file, it)| vec![file.into_owned(), it.verdict.name().into(), it.explanation.replace('\n', "; ")]);
                let header = ["file", "verdict", "explanation"].map(String::from).to_vec();
                print(&table(&Vec::from_iter([header].into_iter().chain(body))))?;
            }
        }
        Ok(Status::success_if(grades.iter().all(|grade| grade.verdict == Verdict::Right)))
    }

    fn grades<C: Graded>(&self, compiler: C, lang: Lang) -> Result<Vec<Grade>, Failure> {
        let (source, first) =
            (files::read(&self.task)?, self.fragment.first.map(|first| first as usize));
        let task = if lang.is_listing() { Task::of_listing } else { Task::of_program };
        let mut task = task(compiler, &source, first).within(&source)?;
        let input = read_values(
            self.input.as_deref().or(super::commented_input(source.text())).unwrap_or_default(),
        );
        task.input = input.map_err(|why| Failure::bad_input(format!("in --input, {why}")))?;
        let from = self.from.as_ref().map(|from| task.machine().read_state(from)).transpose();
        task.from = from.map_err(|why| Failure::bad_input(format!("in --from, {why}")))?;
        task.steps = self.steps;
        let grade = |path: &PathBuf| match files::read(path) {
            Ok(answer) => task.grade(&answer, form(path)),
            Err(failure) => {
                Grade::unreadable(failure.json()["message"].as_str().unwrap_or_default())
            }
        };
        Ok(self.answers.iter().map(grade).collect())
    }
}

fn form(path: &Path) -> Option<Answer> {
    let is_table =
        |it: &str| ["trace", "csv", "tsv"].iter().any(|known| known.eq_ignore_ascii_case(it));
    match Lang::of(path, None) {
        Ok(lang) => Some(if lang.is_listing() { Answer::Listing } else { Answer::Program }),
        Err(_) => is_table(path.extension()?.to_str()?).then_some(Answer::Trace),
    }
}

/// Keeps a spreadsheet from taking a text for a formula.
fn inert(text: &str) -> String {
    format!("{}{text}", if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" })
}
