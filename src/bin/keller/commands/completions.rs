use clap::CommandFactory;
use clap_complete::Shell;

use crate::console::print;
use crate::failure::{Done, Status};

/// Print the script that lets a shell complete keller's commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller completions bash > ~/.local/share/bash-completion/completions/keller
  keller completions fish > ~/.config/fish/completions/keller.fish
  keller completions zsh > \"${fpath[1]}/_keller\"")]
pub struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn execute(&self) -> Done {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "keller", &mut script);
        print(&String::from_utf8_lossy(&script))?;
        Ok(Status::Success)
    }
}
