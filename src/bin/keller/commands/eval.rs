use keller::{Language, Run};

use super::running::{Own, Running};
use crate::failure::{Done, Located};
use crate::files;
use crate::system::{FileArgs, with_language};

/// Run a program by the direct evaluator, with no translation and no machine
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller eval examples/sum.c0 --input 10
  keller eval examples/gcd.c0 --input '12 18' --variables")]
pub struct Args {
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    file: FileArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let lang = self.file.lang()?;
        let system = lang.source_only("eval")?;
        self.running.fits(lang)?;
        with_language!(system, self.file.reading.options, |language| self.eval(&language))
    }

    fn eval<L: Language>(&self, language: &L) -> Done {
        let source = files::read(&self.file.file)?;
        let program = language.read(&source).within(&source)?;
        let mut streams = self.running.streams(false);
        let run = Run::new(self.running.tape.values(language, Some(&program))?);
        let run = run.with_limits(self.running.tape.limits()).with_console(&mut streams);
        let report = language.eval(&program, run);
        streams.check().map_err(|failure| failure.after(&report.output))?;
        let rules = super::names(report.rules.among(L::EVALUATION_RULES));
        self.running.conclude::<L::Machine>(&report, &source, Vec::new(), Own::Rules(rules))
    }
}
