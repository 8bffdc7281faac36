//! The form into which every reader brings its text: rules with marked brackets and bars.

use crate::base::{Map, Set, Span};
use crate::ebnf::Remark;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A name or a bare terminal.
    Word,
    /// `<name>`, without the brackets.
    Angled,
    /// Without the quotes, but still with its escapes.
    Quoted,
    /// A name that is known to be a terminal.
    Token,
    /// A terminal that is described in words.
    Prose,
    /// The characters from one code point to another.
    Range(u32, u32),
    Epsilon,
    /// Punctuation, which may be notation or a bare terminal.
    Symbol,
    /// The sign between a rule's sides.
    Definer,
    /// A bracket, a bar, a postfix operator or an exception's `-`.
    Meta,
    /// How often the next factor comes, at least and at most.
    Count(u32, Option<u32>),
    /// The same for the factor before it.
    Times(u32, Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'s> {
    pub kind: Kind,
    pub text: &'s str,
    pub span: Span,
    /// For the first lexeme of a line, the bytes before it there.
    pub indent: Option<u32>,
}

pub(super) struct RawRule<'s> {
    pub left: Vec<Lexeme<'s>>,
    pub definer: Span,
    pub right: Vec<Lexeme<'s>>,
}

#[derive(Default)]
pub(super) struct Layout<'s> {
    pub rules: Vec<RawRule<'s>>,
    /// The start, if it is not the first rule.
    pub start: Option<Lexeme<'s>>,
    /// Whether terminals need no quotes, so that a word without a rule is no surprise.
    pub bare: bool,
    /// Whether a backslash in quotes is only itself.
    pub verbatim: bool,
    pub remarks: Vec<Remark>,
}

impl<'s> Lexeme<'s> {
    pub(super) fn is(&self, kind: Kind, texts: &[&str]) -> bool {
        self.kind == kind && texts.contains(&self.text)
    }

    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled)
    }

    pub(super) fn touches(&self, next: &Self) -> bool {
        self.span.end() == next.span.start()
    }

    /// Something else in the same place.
    pub(super) fn turned(self, kind: Kind, text: &'s str) -> Self {
        Self { kind, text, ..self }
    }

    /// A part of a word or of a symbol.
    pub(super) fn piece(self, from: usize, to: usize) -> Self {
        let span = Span::new(self.span.start() + from, self.span.start() + to);
        Self { text: &self.text[from..to], span, ..self }
    }
}

impl<'s> Layout<'s> {
    pub(super) fn right_sides(&self) -> impl Iterator<Item = &Lexeme<'s>> {
        self.rules.iter().flat_map(|rule| &rule.right)
    }

    pub(super) fn right_sides_mut(&mut self) -> impl Iterator<Item = &mut Lexeme<'s>> {
        self.rules.iter_mut().flat_map(|rule| &mut rule.right)
    }

    pub(super) fn sides_mut(&mut self) -> impl Iterator<Item = &mut Vec<Lexeme<'s>>> {
        self.rules.iter_mut().flat_map(|rule| [&mut rule.left, &mut rule.right])
    }

    /// The names that have a rule.
    pub(super) fn names(&self) -> Set<&'s str> {
        let single = self.rules.iter().filter(|rule| rule.left.len() == 1);
        single.map(|rule| rule.left[0].text).collect()
    }

    /// Whether a bare `loop` beside `<loop>` is a keyword, as it is where keywords are not quoted.
    pub(super) fn needs_angles(&self) -> bool {
        let names = self.names();
        let words = || self.right_sides().filter(|it| it.text.starts_with(char::is_alphabetic));
        let quoted = words().filter(|it| it.kind == Kind::Quoted).count();
        let is_keyword = |it: &&Lexeme| {
            it.kind == Kind::Word
                && it.text.starts_with(char::is_lowercase)
                && it.text.len() > 1
                && !names.contains(it.text)
        };
        let bare = words().filter(is_keyword).count();
        self.right_sides().any(|it| it.kind == Kind::Angled)
            && if self.bare { quoted < bare + 3 } else { quoted + 1 < bare }
    }

    pub(super) fn open_rule(&mut self, name: Lexeme<'s>) {
        self.rules.push(RawRule { left: vec![name], definer: name.span, right: Vec::new() });
    }

    /// Adds to the last rule.
    pub(super) fn push(&mut self, it: Lexeme<'s>) {
        if let Some(rule) = self.rules.last_mut() {
            rule.right.push(it);
        }
    }

    /// Keeps the first remark of each wording.
    pub(super) fn remark(&mut self, span: Span, message: impl AsRef<str>) {
        if self.remarks.iter().rev().all(|it| it.message != message.as_ref()) {
            self.remarks.push(Remark { span, message: message.as_ref().into() });
        }
    }

    /// Keeps many, since each may be a misreading of its own. Like ones are gathered in the end.
    pub(super) fn remark_on_each(&mut self, all: impl Iterator<Item = (Span, String)>) {
        let mut wordings = Set::default();
        for (span, message) in all {
            if wordings.contains(&message)
                || wordings.len() < 20 && wordings.insert(message.clone())
            {
                self.remarks.push(Remark { span, message });
            }
        }
    }

    /// Marks the declared tokens. One that is used both by its name and by its text goes by its name.
    pub(super) fn declare(&mut self, is_token: impl Fn(&str) -> bool, texts: &Map<&str, &'s str>) {
        let (names, mut used) = (self.names(), Set::default());
        for it in self.right_sides_mut() {
            if it.kind == Kind::Word && is_token(it.text) && !names.contains(it.text) {
                it.kind = Kind::Token;
                used.insert(it.text);
            }
        }
        for it in self.right_sides_mut().filter(|it| it.kind == Kind::Quoted) {
            if let Some(name) = texts.get(it.text).filter(|name| used.contains(*name)) {
                *it = it.turned(Kind::Token, name);
            }
        }
        let clash = self.right_sides().find(|it| it.kind == Kind::Quoted && used.contains(it.text));
        if let Some(&Lexeme { span, .. }) = clash {
            self.remark(
                span,
                "this is read as the token of the same name; rename that if they differ",
            );
        }
    }
}

/// Makes one lexeme of each two neighbours that belong `together`.
pub(super) fn join<'s>(
    side: &mut Vec<Lexeme<'s>>,
    text: &'s str,
    together: impl Fn(&Lexeme, &Lexeme) -> bool,
) {
    side.dedup_by(|second, first| {
        let joins = together(first, second);
        if joins {
            first.span = first.span.to(second.span);
            first.text = &text[first.span.range()];
        }
        joins
    });
}
