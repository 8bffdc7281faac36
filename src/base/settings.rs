//! Options as data, for the command line, a file's first line and a request alike.

use std::{fmt, str::FromStr};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Address, abridged};

/// Options by the names that the command line gives them, such as `edition`, each with its value.
/// A switch such as `strict` has the value `true` or `false`.
///
/// ```
/// use keller::base::Options;
/// let options = Options::default().with("edition", "vogler").with("strict", true);
/// assert_eq!(options.to_string(), "--edition vogler --strict");
/// assert_eq!("--edition vogler --strict".parse(), Ok(options));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Options(IndexMap<String, String>);

/// Why options cannot be read, or do not fit a language.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadOption(pub(crate) String);

impl Options {
    /// These options, with this value for `name`.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.0.insert(name.into(), value.to_string());
        self
    }

    /// The same, if there is a value.
    #[must_use]
    pub fn with_any(self, name: &str, value: Option<impl ToString>) -> Self {
        value.into_iter().fold(self, |options, value| options.with(name, value))
    }

    /// The value of an option that is given.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// The same, and the option is no longer among them.
    pub(crate) fn take(&mut self, name: &str) -> Option<String> {
        self.0.shift_remove(name)
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// These options, and then `others`, which overrule them.
    #[must_use]
    pub(crate) fn and(mut self, others: &Self) -> Self {
        self.0.extend(others.0.clone());
        self
    }

    /// Those that `others` lacks, or has another value for.
    #[must_use]
    pub(crate) fn unlike(mut self, others: &Self) -> Self {
        self.0.retain(|name, value| others.get(name) != Some(value));
        self
    }
}

/// As they would be typed in a shell.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = self.iter().filter_map(|(name, value)| match (name, value) {
            // Always in quotes, since the first release finds a file's input by them.
            ("input", _) if !value.contains('\'') => Some(format!("--input '{value}'")),
            ("compiler" | "machine" | "cc", _) => Some(format!("--{name} {}", quoted(value))),
            (_, "false") => None,
            (_, "true") => Some(format!("--{name}")),
            _ => Some(format!("--{name} {}", quoted(value))),
        });
        f.write_str(&super::joined(typed, " "))
    }
}

/// One word for a shell.
pub(crate) fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./,".contains(c)) {
        true if !word.is_empty() => word.into(),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

impl FromStr for Options {
    type Err = BadOption;

    fn from_str(text: &str) -> Result<Self, BadOption> {
        let words = shlex::split(text).ok_or_else(|| BadOption("a quote is not closed".into()))?;
        let (mut words, mut options) = (words.into_iter().peekable(), Self::default());
        while let Some(word) = words.next() {
            let Some(name) = word.strip_prefix("--") else {
                return Err(BadOption(format!("`{}` belongs to no option", abridged(&word))));
            };
            options = match name.split_once('=') {
                Some((name, value)) => options.with(name, value),
                None => {
                    let value = words.next_if(|next| !next.starts_with("--"));
                    options.with(name, value.as_deref().unwrap_or("true"))
                }
            };
        }
        Ok(options)
    }
}

/// A field that an option sets.
pub trait Setting {
    /// The values worth trying in turn, the default first.
    fn choices(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The value, as [`set`](Self::set) takes it.
    fn get(&self) -> Option<String>;

    /// An error says why the value will not do.
    fn set(&mut self, value: &str) -> Result<(), String>;
}

/// The fields of a compiler, by the names of their options.
pub(crate) type Settings<'c> = Vec<(&'static str, &'c mut dyn Setting)>;

impl Setting for bool {
    fn choices(&self) -> Vec<&'static str> {
        vec!["false", "true"]
    }

    fn get(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        value.parse().map(|it| *self = it).map_err(|_| "it takes no value".into())
    }
}

impl Setting for usize {
    fn get(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        let number = value.parse::<u32>().ok().filter(|n| *n > 0);
        number.map(|it| *self = it as usize).ok_or_else(|| "give a number from 1 on".into())
    }
}

impl Setting for Option<usize> {
    fn get(&self) -> Option<String> {
        self.as_ref().and_then(Setting::get)
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        self.get_or_insert(1).set(value)
    }
}

impl Setting for Option<Address> {
    fn get(&self) -> Option<String> {
        self.as_ref().map(Address::to_string)
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        value.parse().map(|it| *self = Some(it)).map_err(|_| "give one such as 1.3".into())
    }
}
