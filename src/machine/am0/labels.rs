//! The labels that H0's functions give: `f.2.3`, `go'`, and names that spell an instruction.

use crate::base::token::Token;
use crate::base::{Address, Refusal, Set, Span, Tokens};
use crate::machine::listing::{natural, tree_address};

/// Makes one token of each such label.
pub(super) fn find(tokens: &mut Tokens) {
    join(tokens);
    let (text, all) = (tokens.text, &mut tokens.tokens);
    let is_word = |token: Token| token.word().starts_with(|c: char| c.is_ascii_alphabetic());
    // A mnemonic is a target only if it is defined as a label, so a missing operand is still named.
    let mut defined = Set::default();
    for at in 1..all.len() {
        let (token, span) = all[at - 1];
        if is_word(token)
            && matches!(token, Token::Fixed(_))
            && matches!(all[at].0.word(), ":" | ",")
        {
            all[at - 1].0 = Token::Name(&text[span.range()]);
            defined.insert(&text[span.range()]);
        }
    }
    for at in 1..all.len() {
        let word = &text[all[at].1.range()];
        if matches!(all[at - 1].0, Token::Fixed("JMP" | "JMC")) && defined.contains(word) {
            all[at].0 = Token::Name(word);
        }
    }
}

/// Joins a word with the primes and the steps that follow it.
fn join(tokens: &mut Tokens) {
    let text = tokens.text;
    let mut end = 0;
    tokens.tokens.retain_mut(|(token, span)| {
        if span.start() < end {
            return false;
        }
        let rest = &text.as_bytes()[span.start()..];
        if !rest.first().is_some_and(|c| c.is_ascii_alphabetic() || *c == b'_') {
            return true;
        }
        let name =
            rest.iter().take_while(|c| c.is_ascii_alphanumeric() || b"_'".contains(c)).count();
        let mut length = name;
        // Text from a PDF may have a space before the dot.
        while let [b'.', b'0'..=b'9', more @ ..] | [b' ', b'.', b'0'..=b'9', more @ ..] =
            &rest[length..]
        {
            length =
                rest.len() - more.len() + more.iter().take_while(|c| c.is_ascii_digit()).count();
        }
        end = span.start() + length;
        if end > span.end() {
            *span = Span::new(span.start(), end);
            let word = &text[span.range()];
            *token = if length > name { Token::Address(word) } else { Token::Name(word) };
        }
        true
    });
}

/// `1.4.2` or `f.2.3`
pub(super) fn address(start: usize, text: &str, end: usize) -> Result<Address, Refusal> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return tree_address(start, text, end);
    }
    let mut steps = text.split('.').map(str::trim_end);
    let root = Address::named(steps.next().unwrap_or_default());
    steps.try_fold(root, |a, step| Ok(a.dot(natural(start, step, end)?)))
}
