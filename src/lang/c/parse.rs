//! From text to the syntax tree, naming the C that the subset lacks.

use super::ast::Program;
use super::preprocess::preprocess;
use super::unsupported;
use crate::base::token::{Mistake, Token};
use crate::base::{Nesting, Refusal, Source, abridged};
use crate::lang::lexer::is_c_keyword;

crate::parser!("c");

#[rustfmt::skip]
const KEYWORDS: [&str; 16] = [
    "int", "void", "struct", "const", "if", "else", "while", "do", "for", "switch", "case",
    "default", "break", "continue", "return", "sizeof",
];

pub(super) fn program(source: &Source, expand: bool) -> Result<Program, Refusal> {
    let tokens = preprocess(source, expand)?;
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(&tokens));
    program.map_err(|error| tokens.refuse(error, hint))
}

fn hint(m: &Mistake) -> Option<Refusal> {
    let word = m.ahead(0);
    let after_name = matches!(m.before.last(), Some((Token::Name(_), _)));
    let after_start = matches!(m.behind(2), ";" | "{" | "}" | ":" | ")" | "else");
    let is_type = |word| matches!(word, "size_t" | "bool" | "FILE") || word.ends_with("_t");
    let feature = match word {
        _ if is_c_keyword(word) && !KEYWORDS.contains(&word) => format!("`{word}`"),
        _ if m.at_name() && is_type(word) => format!("the type `{}`", abridged(word)),
        _ if after_name && is_type(m.behind(1)) => format!("the type `{}`", abridged(m.behind(1))),
        ":" if after_name && after_start => "labels for `goto`".into(),
        ":" if after_name && m.expects("=") => "bit fields".into(),
        "..." => "functions with a variable number of arguments".into(),
        "." | "[" if m.expects("{") && m.expects("sizeof") => "designated initialisers".into(),
        "{" if m.behind(1) == ")" && m.expects("sizeof") && !m.expects("if") => {
            "compound literals".into()
        }
        _ if word.starts_with('"') && m.behind(1).starts_with('"') => "adjacent strings".into(),
        "{" if m.behind(1) == ")" && m.expects("=") => {
            return Some(Refusal::syntax(m.span, "a function cannot be defined inside another"));
        }
        _ if m.expects(";")
            && !m.expects("if")
            && (m.at_name() || is_c_keyword(word) || word == "}") =>
        {
            return Some(m.missing_semicolon());
        }
        _ => return None,
    };
    Some(unsupported(m.span, &feature))
}
