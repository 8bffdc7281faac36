//! Other ways to write a program, which the canonical layout would never show to a parser.

use std::borrow::Cow;

use super::lexer::Lexer;
use crate::base::token::Token;
use crate::base::{Dice, Source, seeded_bytes};

/// What a language's lexer accepts besides the canonical text.
pub(super) struct Dialect {
    /// How each kind of comment opens and closes.
    pub comments: &'static [(&'static str, &'static str)],
    /// Keywords and symbols, each with all its spellings.
    pub spellings: &'static [(&'static str, &'static [&'static str])],
    /// Whether keywords may have any letter case.
    pub any_case: bool,
}

impl Dialect {
    /// That of C and C0.
    pub(super) const C: Self =
        Self { comments: &[("/*", "*/"), ("//", "\n")], spellings: &[], any_case: false };
}

/// How many parentheses a text has. All three give the same linear code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parentheses {
    Canonical,
    /// None that the grouping does not need.
    Few,
    /// One more pair around each operation, so that those which had one have two.
    Many,
}

impl Parentheses {
    /// Whether to write `a + b + c` as `(a + b) + c`. A long chain would be nested too deeply.
    pub(super) fn splits(self, operators: usize) -> bool {
        self == Self::Many && operators <= 16
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Canonical,
    Dense,
    TokenPerLine,
    Tabs,
    Random,
}

/// The choices that hold for a whole text. They do not depend on the program.
pub(super) struct Style {
    layout: Layout,
    pub parentheses: Parentheses,
    /// Whether to use other spellings than the canonical ones.
    pub respells: bool,
    comments: bool,
    /// Whether other spellings include the optional parts of the syntax, such as a header.
    pub flourish: bool,
    /// Decides what is left, token by token.
    seed: u64,
}

/// What stands in comments: mostly things that a careless lexer would act on.
const REMARKS: [&str; 8] = ["", " note ", "x = 1;", " if (", "**", " it's \"", " / ", "END."];

impl Style {
    pub(super) fn new(bytes: &[u8], strict: bool) -> Self {
        use {Layout::*, Parentheses::*};
        let mut dice = Dice::new(bytes);
        Self {
            layout: dice.pick(&[Layout::Canonical, Dense, TokenPerLine, Tabs, Random]),
            parentheses: dice.pick(&[Parentheses::Canonical, Few, Many]),
            respells: dice.chance(50) && !strict,
            comments: dice.chance(40) && !strict,
            flourish: dice.chance(50),
            seed: (0..8).fold(0, |seed, _| seed << 8 | dice.below(256) as u64),
        }
    }

    /// Splits a printer's text into tokens, and joins them again in this style.
    pub(super) fn rewrite(&self, lexer: Lexer, dialect: &Dialect, printed: String) -> String {
        let source = Source::printed(printed);
        let printed = source.text();
        let Ok(lexed) = lexer(&source) else { return printed.into() };
        let mut bytes = vec![0; 8 * lexed.tokens.len()];
        seeded_bytes(self.seed, 0, &mut bytes);
        let dice = &mut Dice::new(&bytes);
        // A program may use a keyword of another dialect as a name.
        let is_taken = |word: &str| {
            let mut tokens = lexed.tokens.iter();
            tokens.any(|(it, _)| matches!(it, Token::Name(name) if name.eq_ignore_ascii_case(word)))
        };

        // A directive keeps its line to itself.
        let start = printed.find('\n').filter(|_| printed.starts_with('#')).map_or(0, |at| at + 1);
        let mut text = String::with_capacity(2 * printed.len()) + &printed[..start];
        let (mut end, mut previous) = (start, Cow::from(""));
        for (token, span) in lexed.tokens.iter().filter(|(_, span)| span.start() >= start) {
            let mut word = Cow::from(&printed[span.range()]);
            if self.respells && matches!(token, Token::Fixed(_)) {
                word = dialect.respell(word, dice, is_taken);
            }
            let gap = text.len();
            self.gap(&printed[end..span.start()], dice, &mut text);
            if self.comments && dice.chance(10) {
                let (open, close) = dice.pick(dialect.comments);
                let before = if text.len() == gap && previous == "/" { " " } else { "" };
                let more = if close != "\n" && dice.chance(20) { "\n" } else { "" };
                text.extend([before, open, dice.pick(&REMARKS), more, close]);
            }
            if text.len() == gap && run_together(lexer, &previous, &word) {
                text.push(' ');
            }
            text += &word;
            (end, previous) = (span.end(), word);
        }
        self.gap(&printed[end..], dice, &mut text);
        text
    }

    /// Appends the white space in place of `canonical`.
    #[inline]
    fn gap(&self, canonical: &str, dice: &mut Dice, text: &mut String) {
        match self.layout {
            Layout::Canonical => *text += canonical,
            Layout::Dense => {}
            Layout::TokenPerLine => text.push('\n'),
            Layout::Tabs => {
                // One tab for two spaces, or for the odd one.
                let mut is_second = false;
                for c in canonical.chars() {
                    text.extend((c != ' ').then_some(c).or((!is_second).then_some('\t')));
                    is_second = c == ' ' && !is_second;
                }
            }
            Layout::Random => {
                *text += dice.pick(&["", "", "", " ", " ", "   ", "\t", "\n", " \n\n\t "])
            }
        }
    }
}

impl Dialect {
    fn respell<'t>(
        &self,
        word: Cow<'t, str>,
        dice: &mut Dice,
        is_taken: impl Fn(&str) -> bool,
    ) -> Cow<'t, str> {
        let listed = self.spellings.iter().find(|(canonical, _)| *canonical == word);
        let other = listed.map(|(_, all)| dice.pick(all)).filter(|other| !is_taken(other));
        let mut word = other.map_or(word, Cow::from);
        if self.any_case {
            let capitals = dice.pick(&[word.len(), 0, 0, 1]).min(word.len());
            word.to_mut()[capitals..].make_ascii_lowercase();
        }
        word
    }
}

/// Whether two tokens need a space between them, as `- -` and `/ *` do. The lexer knows best, but
/// a number is kept apart from a word even where it would split them.
fn run_together(lexer: Lexer, left: &str, right: &str) -> bool {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let opens = |bracket: &str, word: &str| bracket == "(" && word.starts_with(in_word);
    if matches!(left, "" | ";" | "," | ")" | "{" | "}" | "[" | "]")
        || matches!(right, "" | ";" | "," | ")" | "(" | "{" | "}" | "[" | "]")
        || opens(left, right)
    {
        return false;
    }
    if left.ends_with(in_word) && right.starts_with(in_word) {
        return true;
    }
    let is_sign = |c| matches!(c, '=' | '+' | '-' | '*' | '/' | '%' | '<' | '>' | '&' | '!' | ':');
    // In C, `1e+` would go on as a number.
    let is_plain = |word: &str| {
        word.chars().all(|c| c.is_ascii_digit())
            || word.starts_with(|c: char| c.is_ascii_alphabetic())
    };
    if is_plain(left) && right.starts_with(is_sign)
        || left.ends_with(is_sign) && right.starts_with(in_word)
    {
        return false;
    }
    // A number at the very start would be taken for that of the line.
    let both = Source::printed(["x ", left, right].concat());
    let lexed = lexer(&both);
    !lexed.is_ok_and(
        |it| matches!(it.tokens[..], [_, (_, first), _] if first.end() == 2 + left.len()),
    )
}
