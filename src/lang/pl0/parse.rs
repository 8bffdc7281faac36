//! From text in any of the dialects to the syntax tree.

use logos::{Lexer, Logos};

use super::ast::Program;
use crate::base::token::{Mistake, Token, close_comment};
use crate::base::{Nesting, Refusal, Set, Source, Span, Tokens, abridged};
use crate::lang::refuse::{bad_number, not_in_edition, unsupported};

crate::parser!("pl0");

const KEYWORDS: &[&str] =
    &["CONST", "VAR", "PROCEDURE", "CALL", "BEGIN", "END", "IF", "THEN", "WHILE", "DO", "ODD"];
/// Wirth's first PL/0 lacks these, so a program may use them as names.
const LATER_KEYWORDS: &[&str] = &["READ", "WRITE", "WRITELN", "READLN", "ELSE", "PROGRAM"];

/// `#` is a relation where a condition needs one, and starts a comment anywhere else.
#[derive(Default)]
struct Condition {
    lacks_relation: bool,
    after_operand: bool,
}

fn note(lexer: &mut Lexer<Lexeme>) {
    let (word, it) = (lexer.slice(), &mut lexer.extras);
    let is = |keyword: &str| keyword.eq_ignore_ascii_case(word);
    let has_relation = || word.bytes().any(|byte| matches!(byte, b'=' | b'#' | b'<' | b'>'));
    let opens = is("IF") || is("WHILE");
    it.lacks_relation =
        opens || it.lacks_relation && !(is("ODD") || is("THEN") || is("DO") || has_relation());
    it.after_operand =
        !opens && word.ends_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | ')'));
}

fn hash_is_comment(lexer: &mut Lexer<Lexeme>) -> bool {
    let is_comment = !(lexer.extras.lacks_relation && lexer.extras.after_operand);
    match is_comment {
        true => lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len())),
        false => note(lexer),
    }
    is_comment
}

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+", extras = Condition)]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*", note)]
    Word,
    #[regex(r"[0-9]+(\.[0-9]+)?", note)]
    Number,
    #[regex(r"[-+*/%;,.()\[\]=<>?!:]|:=|==|!=|<=|>=|<>", note)]
    Symbol,
    #[token("#", hash_is_comment)]
    Hash(bool),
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
        (Lexeme::Symbol | Lexeme::Hash(false), _) => Token::Fixed(word),
        (Lexeme::Quoted, _) => Token::Text(word),
        (Lexeme::LineComment | Lexeme::Hash(true), _) => Token::Comment,
        (Lexeme::Comment(closed), _) => Token::comment(closed),
    })?
    .without_line_numbers();
    if let Some(period) = tokens.tokens.iter().position(|(token, _)| *token == Token::Fixed(".")) {
        if let Some((_, next)) = tokens.tokens.get(period + 1) {
            tokens.comments.retain(|comment| comment.start() < next.start());
            tokens.comments.push(Span::new(next.start(), tokens.text.len()));
        }
        tokens.tokens.truncate(period + 1);
    }

    respell(&mut tokens.tokens);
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
    let mut previous = "";
    for (token, _) in &mut tokens.tokens {
        *token = match as_keyword(*token).filter(|it| !declared.contains(it.word())) {
            Some(Token::Fixed("READLN")) if previous == "PROGRAM" => *token,
            Some(Token::Fixed("READLN")) => Token::Fixed("READ"),
            keyword => keyword.unwrap_or(*token),
        };
        previous = token.word();
    }
    Ok(tokens)
}

/// Makes `VAR` of an `int` that starts a declaration, and drops the `()` after a procedure's name.
fn respell(tokens: &mut Vec<(Token, Span)>) {
    let all = std::mem::replace(tokens, Vec::with_capacity(tokens.len()));
    let word = |at: usize| all.get(at).map_or("", |(token, _)| token.word());
    let opens_nothing = |at: usize| {
        (word(at), word(at.wrapping_add(1))) == ("(", ")")
            && matches!(word(at.wrapping_sub(2)), "PROCEDURE" | "CALL")
    };
    for (at, &(token, span)) in all.iter().enumerate() {
        let before_name = matches!(all.get(at + 1), Some((Token::Name(_), _)));
        if token.word().eq_ignore_ascii_case("int")
            && before_name
            && matches!(word(at.wrapping_sub(1)), "" | ";")
        {
            tokens.push((Token::Fixed("VAR"), span));
        } else if !opens_nothing(at) && !opens_nothing(at.wrapping_sub(1)) {
            tokens.push((token, span));
        }
    }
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
            Token::Name(_)
                if matches!(previous, "PROCEDURE" | "CALL")
                    && tokens.text[span.end()..].trim_start().starts_with('(') =>
            {
                "`()` after a procedure's name".into()
            }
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
