//! Completion scripts and man pages.

use std::{io, path::PathBuf};

use clap::{ArgMatches, Command};
use clap_complete::Shell;

use crate::{commands::keller, terminal::print};

pub fn completions(matches: &ArgMatches) -> io::Result<()> {
    let (shell, mut script) =
        (matches.get_one("SHELL").copied().unwrap_or(Shell::Bash), Vec::new());
    clap_complete::generate(shell, &mut keller(), "keller", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub fn man(matches: &ArgMatches) -> io::Result<()> {
    let (keller, mut page) = (unfilled(keller().disable_help_subcommand(true)), Vec::new());
    if let Some(folder) = matches.get_one::<PathBuf>("into") {
        let written =
            std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(keller, folder));
        return written.map_err(|why| {
            io::Error::other(format!("cannot write to {}: {why}", folder.display()))
        });
    }
    clap_mangen::Man::new(keller).render(&mut page)?;
    print(&String::from_utf8_lossy(&page))
}

/// Starts each line of the examples with a space, or `man` would join them into a paragraph.
fn unfilled(command: Command) -> Command {
    let indented = |line: &str| if line.is_empty() { "\n".into() } else { format!(" {line}\n") };
    let examples = command.get_after_help().map(ToString::to_string);
    let examples = examples.map(|text| text.lines().map(indented).collect::<String>());
    examples.into_iter().fold(command.mut_subcommands(unfilled), Command::after_help)
}
