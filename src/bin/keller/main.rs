//! The command line: arguments and I/O only.

mod commands;
mod console;
mod failure;
mod files;
mod format;
mod loaded;
mod options;
mod system;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::*;
use failure::{Done, Status};
use format::Format;

/// Syntax trees and code are many small allocations, which this serves far faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The executable definition of the compilers taught in German university courses.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
The file's extension picks the language or the machine:
  .c0  C0     .am0 .am  AM0
  .fun Fun    .fm       FM
  .pl0 PL/0   .m0       M/0
  .c   C      .cma      CMa

Examples, with files from keller's source:
  keller run examples/sum.c0 --input 10
  keller compile examples/sum.c0 --abstract
  keller trace examples/sum.c0 --input 1 --changes

Status: 0 success, 1 refused or wrong, 2 wrong usage or unreadable file, 3 stuck, 4 limit reached"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Eval(eval::Args),
    Compile(compile::Args),
    Derive(derive::Args),
    Trace(trace::Args),
    Check(check::Args),
    Fmt(fmt::Args),
    Generate(generate::Args),
    Difftest(difftest::Args),
    Merge(merge::Args),
    Mutants(mutants::Args),
    Grade(grade::Args),
    Decompile(decompile::Args),
    Exercise(exercise::Args),
    Grammar(grammar::Args),
    Completions(completions::Args),
    Man(man::Args),
}

fn main() -> ExitCode {
    let (done, format): (Done, Format) = match Cli::parse().command {
        Command::Run(args) => (args.execute(), args.running.format),
        Command::Eval(args) => (args.execute(), args.running.format),
        Command::Compile(args) => (args.execute(), args.format),
        Command::Derive(args) => (args.execute(), args.format),
        Command::Trace(args) => (args.execute(), args.format),
        Command::Check(args) => (args.execute(), args.format),
        Command::Fmt(args) => (args.execute(), Format::Text),
        Command::Generate(args) => (args.execute(), args.format),
        Command::Difftest(args) => (args.execute(), args.format),
        Command::Grammar(args) => (args.execute(), args.format()),
        Command::Grade(args) => (args.execute(), args.format),
        Command::Decompile(args) => (args.execute(), args.format),
        Command::Exercise(args) => (args.execute(), args.format),
        Command::Merge(args) => (args.execute(), args.format),
        Command::Mutants(args) => (args.execute(), args.format),
        Command::Completions(args) => (args.execute(), Format::Text),
        Command::Man(args) => (args.execute(), Format::Text),
    };
    let status: Status = done.unwrap_or_else(|failure| failure.report(format));
    ExitCode::from(status as u8)
}
