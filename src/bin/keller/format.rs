//! The values of `--format`.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use keller::render::Markup;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Tuples,
    Markdown,
    Latex,
    Html,
    Csv,
}

impl Format {
    pub fn markup(self) -> Markup {
        match self {
            Self::Markdown => Markup::Markdown,
            Self::Latex => Markup::Latex,
            _ => Markup::Text,
        }
    }
}

pub fn typeset() -> impl TypedValueParser<Value = Format> {
    one_of(&[Format::Text, Format::Json, Format::Markdown, Format::Latex])
}

/// Accepts the formats that a command has.
pub fn one_of(formats: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    PossibleValuesParser::new(formats.iter().filter_map(Format::to_possible_value))
        .try_map(|name| Format::from_str(&name, true))
}

pub fn text_or_json() -> impl TypedValueParser<Value = Format> {
    one_of(&[Format::Text, Format::Json])
}
