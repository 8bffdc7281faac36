//! From text in any of the dialects to the syntax tree.

use logos::Logos;

use super::ast::Program;
use crate::base::token::{Mistake, Token, close_comment};
use crate::base::{Nesting, Refusal, Set, Source, Span, Tokens, abridged};
use crate::lang::refuse::{bad_number, not_in_edition, unsupported};

crate::parser!("pl0");

const KEYWORDS: &[&str] =
    &["CONST", "VAR", "PROCEDURE", "CALL", "BEGIN", "END", "IF", "THEN", "WHILE", "DO", "ODD"];
/// Wirth's first PL/0 lacks these, so a program may use them as names.
const LATER_KEYWORDS: &[&str] = &["READ", "WRITE", "WRITELN", "ELSE", "PROGRAM"];

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r"[-+*/%;,.()\[\]=#<>?!:]|:=|==|!=|<=|>=|<>")]
    Symbol,
    #[regex(r#""[^"\n]*"|'[^'\n]*'"#)]
    Quoted,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    LineComment,
    #[token("/*", |lexer| close_comment(lexer, "*/"))]
    #[token("(*", |lexer| close_comment(lexer, "*)"))]
    #[token("{", |lexer| close_comment(lexer, "}"))]
    Comment(bool),
}

/// The tokens in the lecture's spelling. Text after the final period counts as a comment.
pub(super) fn tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    let mut tokens = Tokens::new(source, |lexeme, word| match (lexeme, word) {
        (Lexeme::Word, _) => Token::keyword_in_any_case(word, KEYWORDS),
        (Lexeme::Number, _) => Token::Number(word),
        (Lexeme::Symbol, "?") => Token::Fixed("READ"),
        (Lexeme::Symbol, "!") => Token::Fixed("WRITE"),
        (Lexeme::Symbol, "<>" | "!=") => Token::Fixed("#"),
        (Lexeme::Symbol, "==") => Token::Fixed("="),
        (Lexeme::Symbol, _) => Token::Fixed(word),
        (Lexeme::Quoted, _) => Token::Text(word),
        (Lexeme::LineComment, _) => Token::Comment,
        (Lexeme::Comment(closed), _) => Token::comment(closed),
    })?;
    if let Some(period) = tokens.tokens.iter().position(|(token, _)| *token == Token::Fixed(".")) {
        if let Some((_, next)) = tokens.tokens.get(period + 1) {
            tokens.comments.retain(|comment| comment.start() < next.start());
            tokens.comments.push(Span::new(next.start(), tokens.text.len()));
        }
        tokens.tokens.truncate(period + 1);
    }

    let as_keyword = |token| match token {
        Token::Name(word) => {
            Some(Token::keyword_in_any_case(word, LATER_KEYWORDS)).filter(|it| *it != token)
        }
        _ => None,
    };
    let mut declaring = false;
    let declared = tokens.tokens.iter().filter_map(|(token, _)| {
        declaring = matches!(token, Token::Fixed("CONST" | "VAR" | "PROCEDURE"))
            || declaring && token.word() != ";";
        as_keyword(*token).filter(|_| declaring).map(Token::word)
    });
    let declared: Set<&str> = declared.collect();
    for (token, _) in &mut tokens.tokens {
        *token = as_keyword(*token).filter(|it| !declared.contains(it.word())).unwrap_or(*token);
    }
    Ok(tokens)
}

pub(super) fn program(source: &Source, strict: bool) -> Result<Program, Refusal> {
    let tokens = tokens(source)?;
    // The diagrams make each part optional, but a text with none of them is a mistake.
    if tokens.tokens.is_empty() {
        return Err(Refusal::syntax(Span::default(), "the text has no program"));
    }
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(&tokens));
    let program =
        program.map_err(|error| tokens.refuse(error, |it| bad_number(it).or_else(|| hint(it))))?;
    match dialect(&tokens).filter(|_| strict) {
        Some((span, feature)) => Err(not_in_edition(span, "the lecture's PL/0", &feature)),
        None => Ok(program),
    }
}

/// The first thing that is not in the lecture's spelling.
fn dialect(tokens: &Tokens) -> Option<(Span, String)> {
    if let Some(comment) = tokens.comments.first() {
        return Some((*comment, "comments, or text after the final period".into()));
    }
    let (mut previous, mut depth) = ("", 0);
    for (token, span) in &tokens.tokens {
        let (word, written) = (token.word(), &tokens.text[span.range()]);
        depth += i32::from(word == "(") - i32::from(word == ")");
        let feature = match token {
            Token::Fixed("ELSE" | "PROGRAM" | "WRITELN") => format!("`{word}`"),
            Token::Fixed(_) if word != written => format!("`{written}` for `{word}`"),
            Token::Name(_) if word.contains('_') => "`_` in names".into(),
            Token::Fixed("(") if previous == "READ" => "parentheses after `READ`".into(),
            Token::Fixed(",") if depth > 0 => "several values in one `WRITE`".into(),
            _ => {
                previous = word;
                continue;
            }
        };
        return Some((*span, feature));
    }
    let end = tokens.tokens.last().map_or(0, |(_, span)| span.end());
    (previous != ".").then(|| (Span::new(end, end), "programs without a final period".into()))
}

fn hint(m: &Mistake) -> Option<Refusal> {
    let word = m.ahead(0);
    let after_name = matches!(m.before.last(), Some((Token::Name(_), _)));
    // A keyword of another dialect is taken for a variable, and the mistake shows only after it.
    let foreign = |word: &str| match word.to_ascii_uppercase().as_str() {
        "FOR" => Some("`FOR` loops"),
        "REPEAT" | "UNTIL" => Some("`REPEAT` loops"),
        "FUNCTION" | "RETURN" => Some("functions"),
        "AND" | "OR" | "NOT" => Some("logical operators"),
        "MOD" | "%" => Some("a remainder operator"),
        "PRINT" | "IN" | "OUT" | "INPUT" | "OUTPUT" => {
            Some("input or output other than `READ` and `WRITE`")
        }
        "INT" | "INTEGER" | "TYPE" | "ARRAY" => Some("types"),
        _ => None,
    };
    let slip = |message| Some(Refusal::syntax(m.span, message));
    if let Some(feature) = foreign(m.behind(1)).filter(|_| after_name && word != "=") {
        return Some(unsupported(m.before[m.before.len() - 1].1, "PL/0", feature));
    }
    let starts_part =
        m.at_name() || KEYWORDS.contains(&word) || matches!(word, "READ" | "WRITE" | "WRITELN");
    let feature = match word {
        "=" if m.expects(":=") => return slip("an assignment is written with `:=`, not `=`"),
        ":=" if m.expects("=") => return slip("`:=` assigns; a constant or a comparison has `=`"),
        "ELSE" if m.behind(1) == ";" => {
            return slip("the `;` before this `ELSE` has ended the `IF`");
        }
        "#" if !m.expects(")") => "`#` comments; write `{ … }` or `(* … *)`",
        "(" if after_name => "parameters",
        "<" | "<=" | ">" | ">=" | "=" | "#" if m.expects(")") => "conditions in parentheses",
        "[" => "arrays",
        ":" if !m.expects(":=") => "types",
        "-" if m.expects("Digits") && !m.expects("(") => "negative constants",
        "-" | "+" if m.expects("(") => "a sign after an operator; use parentheses",
        "CONST" | "VAR" if m.behind(1) == ";" => {
            "declarations but one `CONST`, one `VAR` and then procedures"
        }
        _ if word.starts_with(['"', '\'']) => "strings",
        _ => match foreign(word) {
            Some(feature) => feature,
            None if m.expects(";") && starts_part && !matches!(word, "THEN" | "DO") => {
                return Some(m.missing_semicolon());
            }
            None if m.expects(":=") && word == ";" => {
                let help = format!("a procedure is called with `CALL {}`", abridged(m.behind(1)));
                return Some(Refusal::syntax(m.span, "expected `:=`, but found `;`").help(help));
            }
            None => return None,
        },
    };
    Some(unsupported(m.span, "PL/0", feature))
}
