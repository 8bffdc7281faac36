use std::borrow::Cow;
use std::path::{Path, PathBuf};

use csv::QuoteStyle;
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
  keller grade examples/sum.c0 homework.am0 --expect tree
  keller grade task.am0 homework.trace --input '5 7'
  keller grade task.am0 answers/*.c0 --format csv > marks.csv")]
pub struct Args {
    /// The program or listing that was given
    task: PathBuf,
    /// The answers
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// What the task asks for; tree is code with the edition's own addresses [default: as the task's first line says]
    #[arg(long, value_name = "FORM", ignore_case = true, value_parser = crate::options::named(Answer::ALL, Answer::name))]
    expect: Option<Answer>,
    /// The input of a trace [default: as the task's first line says]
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
        let printed = match self.format {
            Format::Json => print_json(&rows().map(|(file, it)| {
                json!({ "file": file, "verdict": it.verdict.name(), "explanation": it.explanation, "lines": it.lines })
            }).collect()),
            Format::Csv => csv(rows()).and_then(|text| print(&text)),
            _ if let [only] = &grades[..] => print(&format!("{}: {}\n", only.verdict.name(), only.explanation)),
            _ => {
                let body = rows().map(|(file, it)| vec![file.into_owned(), it.verdict.name().into(), it.explanation.replace('\n', "; ")]);
                let header = ["file", "verdict", "explanation"].map(String::from).to_vec();
                print(&table(&Vec::from_iter([header].into_iter().chain(body))))
            }
        };
        Status::success_if(grades.iter().all(|grade| grade.verdict == Verdict::Right))
            .despite_a_closed_pipe(printed)
    }

    fn grades<C: Graded>(&self, compiler: C, lang: Lang) -> Result<Vec<Grade>, Failure> {
        let (source, first) =
            (files::read(&self.task)?, self.fragment.first.map(|first| first as usize));
        let chosen = self.reading.options.given();
        let mut task =
            Task::new(compiler, &source, lang.is_listing(), first, &chosen).within(&source)?;
        if let Some(input) = &self.input {
            let input = read_values(input).map_err(|why| format!("in --input, {why}"));
            (task.input, task.has_input) = (input.map_err(Failure::bad_input)?, true);
        }
        let from = self.from.as_ref().map(|from| task.machine().read_state(from)).transpose();
        task.from = from.map_err(|why| Failure::bad_input(format!("in --from, {why}")))?;
        (task.steps, task.expect) = (self.steps, self.expect.or(task.expect));
        if let asks @ [_, _, ..] = &task.asks().map_err(Failure::usage)?[..] {
            let forms = Vec::from_iter(asks.iter().map(|it| it.name())).join(" or a ");
            crate::console::say(&format!("note: a {forms} counts; --expect says which is asked\n"));
        }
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

/// A table that a spreadsheet reads as text, even one that splits at `;`.
fn csv<'g>(rows: impl Iterator<Item = (Cow<'g, str>, &'g Grade)>) -> std::io::Result<String> {
    let inert = |text: &str| {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{text}", if is_formula || text.starts_with(['\t', '\r']) { "'" } else { "" })
    };
    // Without this mark, the file is not taken for UTF-8.
    let mut text = Vec::from("\u{feff}file,verdict,explanation\n");
    for (file, grade) in rows {
        // Quotes protect only the first cell of a line from being split.
        let explanation = grade.explanation.replace(';', ",").replace(['\t', '\r'], " ");
        let explanation = Vec::from_iter(explanation.lines().map(inert)).join("\n");
        let style =
            if file.contains([';', '\t']) { QuoteStyle::Always } else { QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(&mut text);
        writer.write_record([&inert(&file), grade.verdict.name(), &explanation])?;
    }
    Ok(String::from_utf8_lossy(&text).into())
}
