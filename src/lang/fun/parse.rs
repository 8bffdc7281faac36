//! From text to the syntax tree.

use logos::Logos;

use super::ast::Program;
use crate::base::token::{Mistake, Token, close_comment};
use crate::base::{Nesting, Refusal, Source, Tokens};
use crate::lang::refuse::bad_number;

crate::parser!("fun");

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"[-+*/%;,()=<>!]|==|!=|<=|>=|<>|&&|\|\|")]
    Symbol,
    #[regex(r"(#|//)[^\n]*", allow_greedy = true)]
    LineComment,
    #[token("/*", |lexer| close_comment(lexer, "*/"))]
    Comment(bool),
}

pub(super) fn tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    Tokens::new(source, |lexeme, word| match (lexeme, word) {
        (Lexeme::Word, "if" | "then" | "else" | "and" | "or" | "not" | "tt" | "ff") => {
            Token::Fixed(word)
        }
        (Lexeme::Word, "true") => Token::Fixed("tt"),
        (Lexeme::Word, "false") => Token::Fixed("ff"),
        (Lexeme::Word, _) => Token::Name(word),
        (Lexeme::Number, _) => Token::Number(word),
        (Lexeme::Symbol, _) => Token::Fixed(word),
        (Lexeme::LineComment, _) => Token::Comment,
        (Lexeme::Comment(closed), _) => Token::comment(closed),
    })
    .map(Tokens::without_line_numbers)
}

pub(super) fn program(source: &Source) -> Result<Program, Refusal> {
    let tokens = tokens(source)?;
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(&tokens));
    program.map_err(|error| tokens.refuse(error, |it| bad_number(it).or_else(|| hint(it))))
}

fn hint(m: &Mistake) -> Option<Refusal> {
    // A name after an expression starts a definition, so a missing operator shows only after it.
    if let [.., (previous, before), (Token::Name(name), span)] = m.before
        && m.expects("=")
        && !m.expects("+")
        && previous.word() != ";"
        && span.start() <= before.end() + 1
    {
        let message = format!(
            "`{}` is neither an operator nor the start of a definition",
            crate::base::abridged(name)
        );
        return Some(
            Refusal::syntax(*span, message)
                .help("the operators are + - * / %, comparisons, `and` and `or`"),
        );
    }
    let message = match m.ahead(0) {
        "&&" => "Fun writes `and` for `&&`",
        "||" => "Fun writes `or` for `||`",
        "!" => "Fun writes `not` for `!`",
        "if" | "not" if m.expects("(") && m.expects("tt") => {
            "as an operand, this needs parentheses"
        }
        "<" | "<=" | ">" | ">=" | "==" | "!=" if !m.expects("(") && !m.expects("=") => {
            "comparisons do not chain; join them with `and`"
        }
        _ if m.expects("else") => "`else` is missing; an `if` in Fun has both branches",
        _ => return None,
    };
    Some(Refusal::syntax(m.span, message))
}
