//! The tokens of a listing.

use logos::Logos;

use crate::base::token::{Mistake, Token, close_comment};
use crate::base::{Refusal, Source, Tokens, abridged};

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
enum Lexeme {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*|@[0-9]+")]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"[0-9]+(\.[0-9]+)+")]
    Address,
    #[regex(r"[-+*/%:;,.()=<>]|==|!=|<=|>=|<>")]
    Symbol,
    #[regex(r"(#|//)[^\n]*", allow_greedy = true)]
    LineComment,
    #[token("/*", |lexer| close_comment(lexer, "*/"))]
    Comment(bool),
}

/// Splits a listing. A word that is one of `mnemonics` in any letter case is a keyword.
pub(crate) fn lex<'s>(
    source: &'s Source,
    mnemonics: &[&'static str],
) -> Result<Tokens<'s>, Refusal> {
    Tokens::new(source, |lexeme, word| match lexeme {
        Lexeme::Word => Token::keyword_in_any_case(word, mnemonics),
        Lexeme::Number => Token::Number(word),
        Lexeme::Address => Token::Address(word),
        Lexeme::Symbol => Token::Fixed(word),
        Lexeme::LineComment => Token::Comment,
        Lexeme::Comment(closed) => Token::comment(closed),
    })
}

/// Names a missing operand, or a misspelt mnemonic, which the grammars take for a label without its colon.
/// `forms` shows how the instructions with operands are written.
pub(crate) fn hint(mistake: &Mistake, mnemonics: &[&str], forms: &[&str]) -> Option<Refusal> {
    let form = |word: &str| forms.iter().find(|it| it.split([' ', '(']).next() == Some(word));
    let with_form = |word, refusal| {
        form(word).into_iter().fold(refusal, |it: Refusal, form| it.help(format!("write `{form}`")))
    };
    // The number of the next line has been taken for the operand.
    if let [.., (Token::Fixed(word), span), (Token::Number(_), _)] = mistake.before
        && mistake.ahead(0) == ":"
        && mnemonics.contains(word)
    {
        return Some(with_form(word, Refusal::syntax(*span, format!("`{word}` needs an operand"))));
    }
    let (word, span) = match (mistake.before.last(), mistake.rest.first()) {
        (Some((Token::Name(word), span)), _) if mistake.expects(":") => (word, span),
        (_, Some((Token::Name(word), span))) if mistake.expects(mnemonics[0]) => (word, span),
        // The parser is in the middle of an instruction.
        _ if !mistake.expects(mnemonics[0]) && !mistake.expects(":") => {
            let mut near =
                mistake.before.iter().rev().take_while(|(it, _)| !matches!(it.word(), ";" | "\n"));
            let (token, _) = near.find(|(it, _)| mnemonics.contains(&it.word()))?;
            return Some(with_form(token.word(), mistake.in_general()));
        }
        _ => return None,
    };
    let message = format!("`{}` is not an instruction of this machine", abridged(word));
    let help = format!("the instructions are {}; `//` starts a comment", mnemonics.join(", "));
    Some(Refusal::new("unknown-instruction", *span, message).help(help))
}
