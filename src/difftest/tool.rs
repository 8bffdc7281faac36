//! Other people's programs, as a campaign is told of them.

use std::{ffi::OsString, time::Duration};

use crate::base::Options;

/// Other people's programs that take part in a campaign.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tools {
    /// Gets a source file and prints a listing, which replaces keller's.
    pub compiler: Option<Tool>,
    /// Gets a listing, and the input on standard input, and prints the output.
    pub machine: Option<Tool>,
    /// A compiler of the whole language, such as gcc or GHC, as a third opinion on runs that halt.
    pub cc: Option<Tool>,
    /// Where the evaluator is stuck, accept whatever follows its output.
    pub lenient: bool,
}

impl Tools {
    pub(crate) fn any(&self) -> bool {
        self.compiler.is_some() || self.machine.is_some() || self.cc.is_some()
    }

    /// The options that name them.
    pub(crate) fn options(&self) -> Options {
        let tools = [("compiler", &self.compiler), ("machine", &self.machine), ("cc", &self.cc)];
        let named = |all: Options, (name, tool): (_, &Option<Tool>)| {
            all.with_any(name, tool.as_ref().map(Tool::command))
        };
        tools.into_iter().fold(Options::default(), named).with("lenient", self.lenient)
    }
}

/// A command line, in which `{}` stands for a file.
#[derive(Clone, Debug)]
#[cfg_attr(target_family = "wasm", allow(dead_code))]
pub struct Tool {
    pub(super) command: String,
    pub(super) words: Vec<String>,
    pub(super) last_words: Vec<OsString>,
    pub(super) timeout: Duration,
}

impl Tool {
    /// Splits a command line by the shell's rules for quotes, and by no other. Without a `{}`,
    /// the file comes last. On Windows a backslash is an ordinary character. `None` if the line is
    /// empty or a quote is not closed.
    pub fn new(command: &str, timeout: Duration) -> Option<Self> {
        let mut words = split(command, cfg!(windows)).filter(|words| !words.is_empty())?;
        if !words.iter().any(|word| word.contains("{}")) {
            words.push("{}".into());
        }
        Some(Self { command: command.into(), words, last_words: Vec::new(), timeout })
    }

    pub(super) fn command(&self) -> &str {
        &self.command
    }
}

fn split(command: &str, keeps_backslashes: bool) -> Option<Vec<String>> {
    // No command line holds a NUL, so one can stand in for the backslash meanwhile.
    let hidden = if keeps_backslashes { command.replace('\\', "\0") } else { command.into() };
    Some(shlex::split(&hidden)?.iter().map(|word| word.replace('\0', "\\")).collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn on_windows_a_backslash_is_an_ordinary_character() {
        let words = |command, windows| super::split(command, windows).unwrap();
        let command = r#"C:\tools\cc.exe "D:\my files\" 'a\b' {}"#;
        assert_eq!(words(command, true), [r"C:\tools\cc.exe", r"D:\my files\", r"a\b", "{}"]);
        assert_eq!(words(r"my\ cc {}", false), ["my cc", "{}"]);
    }
}
