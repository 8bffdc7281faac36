//! From text to the syntax tree, naming the C that the subset lacks.

use super::ast::Program;
use super::preprocess::preprocess;
use super::{outside, unsupported};
use crate::base::token::{Mistake, Token};
use crate::base::{Nesting, Refusal, Source, Span, Tokens, abridged};
use crate::lang::lexer::is_c_keyword;

crate::parser!("c");

#[rustfmt::skip]
const KEYWORDS: [&str; 22] = [
    "int", "char", "_Bool", "void", "struct", "enum", "const", "typedef", "static", "if", "else", "while",
    "do", "for", "switch", "case", "default", "break", "continue", "goto", "return", "sizeof",
];

const UNKNOWN_TYPE: &str =
    "a struct's tag needs `struct` before it, and a `typedef` must come first";

pub(super) fn program(source: &Source, expand: bool) -> Result<Program, Refusal> {
    of_tokens(&preprocess(source, expand)?)
}

pub(super) fn of_tokens(tokens: &Tokens) -> Result<Program, Refusal> {
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(tokens));
    program.map_err(|error| tokens.refuse(error, hint))
}

fn hint(m: &Mistake) -> Option<Refusal> {
    let word = m.ahead(0);
    let name_before = m.before.last().filter(|(token, _)| matches!(token, Token::Name(_)));
    let starts = matches!(m.behind(2), "" | ";" | "{" | "}" | "(" | "const" | "static");
    let misplaced = |message: &str, help: &str| Some(Refusal::syntax(m.span, message).help(help));
    let feature = match word {
        _ if is_c_keyword(word) && !KEYWORDS.contains(&word) => {
            return outside::word(m.span, word).or(Some(unsupported(m.span, &format!("`{word}`"))));
        }
        _ if m.at_name()
            && m.expects("int")
            && let Some(it) = outside::word(m.span, word) =>
        {
            return Some(it);
        }
        _ if let Some((name, span)) = name_before.filter(|_| starts && m.at_name()) => {
            let unknown = || {
                let message = format!("`{}` is not a type", abridged(name.word()));
                Refusal::new("undeclared-name", *span, message).help(UNKNOWN_TYPE)
            };
            // On the next line, it is more likely the start of another statement.
            return outside::word(*span, name.word()).or(Some(if m.is_on_a_new_line() {
                m.missing_semicolon()
            } else {
                unknown()
            }));
        }
        "static" | "typedef" if KEYWORDS[..7].contains(&m.behind(1)) => {
            return Some(
                unsupported(m.span, &format!("`{word}` after the type")).help("write it first"),
            );
        }
        _ if word.starts_with('"') && matches!(m.rest[0].0, Token::Unknown(_)) => {
            return Some(Refusal::syntax(m.span, "this string has no closing `\"` in its line"));
        }
        "else" if m.expects("if") => {
            return misplaced(
                "this `else` has no `if`",
                "look for a `;` after `if (…)`, or for missing braces",
            );
        }
        "{" if (m.behind(2), m.behind(1)) == (")", ";") && !m.expects("if") => {
            return misplaced("this block belongs to no function", "leave out the `;` before it");
        }
        "" if m.rest.is_empty() && m.expects("}") && m.expects("if") => {
            return Some(Refusal::syntax(
                last_open_brace(m),
                "this `{` has no `}`, or one after it lacks its own",
            ));
        }
        _ if m.is_from_a_macro() => {
            let help = "a `#define` has no `=` and no `;`, as in `#define N 100`";
            return misplaced("what this macro stands for does not fit here", help);
        }
        "main" if m.ahead(1) == "(" && m.expects("int") => {
            return misplaced("a function needs the type of its result", "write `int main()`");
        }
        _ if m.behind(1) == ":" && m.expects("if") && (word == "}" || m.starts_a_declaration()) => {
            return misplaced("a statement must follow a label", "write `;` after the label");
        }
        ":" if name_before.is_some() && m.expects("=") && m.expects(",") && !m.expects("+") => {
            "bit fields"
        }
        "..." => "functions with a variable number of arguments",
        "." | "[" if m.expects("{") && m.expects("sizeof") && !m.expects("if") => {
            "designated initialisers"
        }
        "{" if m.behind(1) == ")" && m.expects("sizeof") && !m.expects("if") => "compound literals",
        "{" if m.behind(1) == ")" && m.expects("=") && !m.expects("+") => {
            return Some(Refusal::syntax(m.span, "a function cannot be defined inside another"));
        }
        _ if m.expects(";")
            && !m.expects("if")
            && (m.at_name() || m.starts_a_declaration() || is_c_keyword(word) || word == "}") =>
        {
            return Some(m.missing_semicolon());
        }
        _ => return None,
    };
    Some(unsupported(m.span, feature))
}

fn last_open_brace(m: &Mistake) -> Span {
    let mut depth = 0;
    let open = m.before.iter().rfind(|(token, _)| {
        depth += i32::from(token.word() == "}") - i32::from(token.word() == "{");
        depth < 0
    });
    open.map_or(m.span, |(_, span)| *span)
}

impl Mistake<'_, '_> {
    fn starts_a_declaration(&self) -> bool {
        matches!(self.rest.first(), Some((Token::Type(_), _)))
            || KEYWORDS[..9].contains(&self.ahead(0))
    }
}
