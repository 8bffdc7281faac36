use std::path::PathBuf;

use clap::CommandFactory;

use crate::console::print;
use crate::failure::{Done, Failure, Status};

/// Print the man page, or install it with those of the commands
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller man | man -l -
  keller man --into ~/.local/share/man/man1")]
pub struct Args {
    /// Write keller.1, keller-run.1 and so on into this folder
    #[arg(long, value_name = "FOLDER", value_hint = clap::ValueHint::DirPath)]
    into: Option<PathBuf>,
}

impl Args {
    pub fn execute(&self) -> Done {
        let keller = unfilled(crate::Cli::command().disable_help_subcommand(true));
        if let Some(folder) = &self.into {
            let written = std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(keller, folder));
            let failure = |why| format!("cannot write to {}: {why}", folder.display());
            written.map_err(|why| Failure::usage(failure(why)))?;
        } else {
            let mut page = Vec::new();
            clap_mangen::Man::new(keller).render(&mut page)?;
            print(&String::from_utf8_lossy(&page))?;
        }
        Ok(Status::Success)
    }
}

/// Starts each line of the examples with a space, or `man` would join them into a paragraph.
fn unfilled(command: clap::Command) -> clap::Command {
    let indented = |line: &str| if line.is_empty() { "\n".into() } else { format!(" {line}\n") };
    let examples = command.get_after_help().map(ToString::to_string);
    let examples = examples.map(|text| text.lines().map(indented).collect::<String>());
    let command = command.mut_subcommands(unfilled);
    examples.into_iter().fold(command, clap::Command::after_help)
}
