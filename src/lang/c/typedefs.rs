//! Tells the names of types from other names, as C's grammar needs it.
//!
//! This only guesses the scopes. The checker knows them, so a wrong guess ends in a refusal.

use crate::base::token::Token;
use crate::base::{Map, Span};

/// What the headers declare. A program may use these names for something else.
pub(super) const KNOWN: [&str; 2] = ["bool", "size_t"];

/// A pair of brackets, or the file.
#[derive(Default)]
struct Level<'s> {
    /// The word before it if that is `struct` or `enum`, and else the bracket.
    opener: &'s str,
    /// The names that go out of scope at its end.
    declared: Vec<&'s str>,
    /// Within a `typedef`: whether the next name is the one that it declares.
    typedef: Option<bool>,
}

#[derive(Default)]
struct Scopes<'s> {
    /// For each visible declaration of a name, whether it is a type.
    visible: Map<&'s str, Vec<bool>>,
    levels: Vec<Level<'s>>,
    /// The innermost level that is no parenthesis, for each level.
    owners: Vec<usize>,
}

pub(super) fn mark_types<'s>(tokens: &mut [(Token<'s>, Span)]) {
    let brings_a_type = |(token, _): &(Token, Span)| match token {
        Token::Name(name) => KNOWN.contains(name),
        other => matches!(other, Token::Fixed("typedef")),
    };
    if !tokens.iter().any(brings_a_type) {
        return;
    }
    let visible = KNOWN.into_iter().map(|name| (name, vec![true])).collect();
    let mut it = Scopes { visible, levels: vec![Level::default()], owners: vec![0] };
    // Whether the specifiers have ended, so that a name here cannot be a type.
    let mut in_declarator = false;
    // Parameters, and the variables of `for`, which a block may follow.
    let mut waiting = Vec::new();
    for at in 0..tokens.len() {
        let word = |at: usize| tokens.get(at).map_or("", |(token, _)| token.word());
        let (before, is_tag) = (word(at.wrapping_sub(1)), |word| matches!(word, "struct" | "enum"));
        let (top, owner) = (it.levels.len() - 1, it.owners[it.owners.len() - 1]);
        let parameters = std::mem::take(&mut waiting);
        in_declarator = match tokens[at].0 {
            Token::Name(_) if is_tag(before) => true,
            Token::Name(_) if matches!(before, "." | "->" | "goto") => false,
            Token::Name(name) if it.is_type(name) && !in_declarator => {
                tokens[at].0 = Token::Type(name);
                true
            }
            Token::Name(name) => {
                if it.levels[owner].typedef == Some(true) {
                    it.levels[owner].typedef = Some(false);
                    it.declare(owner, name, true);
                } else if it.is_type(name) && it.levels[top].opener != "struct" {
                    // An enumeration's constants belong to the scope around it.
                    it.declare(top - usize::from(it.levels[top].opener == "enum"), name, false);
                }
                false
            }
            Token::Fixed(bracket @ ("(" | "[" | "{")) => {
                let tag = [before, word(at.wrapping_sub(2))].into_iter().find(|word| is_tag(word));
                let opener = tag.filter(|_| bracket == "{").unwrap_or(bracket);
                it.levels.push(Level { opener, ..Level::default() });
                it.owners.push(if bracket == "(" { owner } else { top + 1 });
                if bracket == "{" {
                    parameters.into_iter().for_each(|name| it.declare(top + 1, name, false));
                }
                opener == "enum"
            }
            Token::Fixed(")" | "]" | "}") if top > 0 => {
                let Level { opener, declared, .. } = it.close();
                waiting = if opener == "(" { declared } else { Vec::new() };
                is_tag(opener)
            }
            Token::Fixed(",") if top == owner => {
                it.levels[top].typedef = it.levels[top].typedef.and(Some(true));
                true
            }
            Token::Fixed(word @ ("typedef" | ";")) => {
                it.levels[top].typedef = (word == "typedef").then_some(true);
                false
            }
            Token::Fixed("const") => in_declarator,
            other => matches!(other.word(), "int" | "char" | "_Bool" | "void" | "*"),
        };
    }
}

impl<'s> Scopes<'s> {
    fn is_type(&self, name: &str) -> bool {
        self.visible.get(name).and_then(|all| all.last()) == Some(&true)
    }

    fn declare(&mut self, level: usize, name: &'s str, is_type: bool) {
        self.visible.entry(name).or_default().push(is_type);
        self.levels[level].declared.push(name);
    }

    fn close(&mut self) -> Level<'s> {
        self.owners.pop();
        let level = self.levels.pop().unwrap_or_default();
        for name in &level.declared {
            self.visible.get_mut(name).and_then(Vec::pop);
        }
        level
    }
}
