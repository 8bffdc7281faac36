use keller::{Compiler, Machine};

use super::running::{Own, Running};
use crate::failure::Done;
use crate::loaded::Loaded;
use crate::system::{FileArgs, FragmentArgs, with_compiler};

/// Compile a program if need be, and run it on its machine
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller run examples/sum.c0 --input 10
  echo 12 18 | keller run examples/gcd.c0
  keller run exercise.am0 --from '(7, ε, [1/3, 2/1], ε, ε)'")]
pub struct Args {
    #[command(flatten)]
    pub running: Running,
    /// Start in this state, written as `trace --format tuples` does
    #[arg(long, value_name = "STATE", conflicts_with = "input")]
    from: Option<String>,
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    fragment: FragmentArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let lang = self.file.lang()?;
        self.running.fits(lang)?;
        with_compiler!(lang, self.file.reading.options, self.fragment, |compiler| {
            self.run(&Loaded::new(compiler, &self.file.file, lang, self.fragment.first)?)
        })
    }

    fn run<C: Compiler>(&self, loaded: &Loaded<C>) -> Done {
        let input = match self.from {
            Some(_) => Vec::new(),
            None => self.running.tape.values(&loaded.compiler, loaded.program.as_ref())?,
        };
        let mut streams = self.running.streams(self.from.is_some());
        let (mut state, run) = loaded.begin(self.from.as_deref(), input)?;
        let mut run = run.with_limits(self.running.tape.limits()).with_console(&mut streams);
        let result = loaded.machine.resume(&loaded.listing, &mut state, &mut run);
        let (report, notes) = loaded.finish(&state, run, result);
        streams.check().map_err(|failure| failure.after(&report.output))?;
        let shows_stack = loaded.program.is_none() && result.is_ok();
        let stack = shows_stack.then(|| loaded.machine.final_stack(&state)).flatten();
        self.running.conclude::<C::Machine>(&report, &loaded.source, notes, Own::Stack(stack))
    }
}
