//! Random texts from a grammar of templates, which is how exercises are drafted.
//!
//! A seed must give the same exercise in every release, so nothing here may change what it draws.
//!
//! A paragraph `name: one | other` is a rule, and a line that starts with `//` is a comment. In an
//! alternative, `$name` is one of that rule's alternatives, and the same each time if the name starts
//! with a capital. `?` is a small number, `~` an operator, and `¶` the end of a line.

use super::{Dice, Map};

pub(crate) struct Templates(Map<&'static str, Vec<&'static str>>);

/// A text, and the positions of its `?` and `~`.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub text: String,
    pub holes: Vec<usize>,
}

impl Templates {
    pub(crate) fn new(text: &'static str) -> Self {
        let mut starts = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at + 1));
        starts.retain(|at| !text[*at..].starts_with(' '));
        let paragraphs = starts.array_windows().map(|[from, to]| &text[*from..*to]);
        let rules =
            paragraphs.filter(|it| !it.starts_with("//")).filter_map(|it| it.split_once(':'));
        Self(rules.map(|(name, rest)| (name, rest.split(" | ").map(str::trim).collect())).collect())
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// A rule such as `code1: 16 19`.
    pub(crate) fn range(&self, name: &str) -> Option<std::ops::RangeInclusive<usize>> {
        let (least, most) = self.0.get(name)?[0].split_once(' ')?;
        Some(least.parse().ok()?..=most.parse().ok()?)
    }

    pub(crate) fn draft(&self, name: &str, dice: &mut Dice) -> Draft {
        let mut draft = Draft::default();
        self.expand(name, dice, &mut Map::default(), &mut draft);
        draft
    }

    fn expand<'n>(
        &self,
        name: &'n str,
        dice: &mut Dice,
        fixed: &mut Map<&'n str, String>,
        draft: &mut Draft,
    ) {
        if let Some(text) = fixed.get(name) {
            return draft.text += text;
        }
        let (start, mut rest) = (draft.text.len(), dice.pick(&self.0[name]));
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            match c {
                '$' => {
                    let inner;
                    (inner, rest) =
                        rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
                    self.expand(inner, dice, fixed, draft);
                }
                '?' | '~' => {
                    draft.holes.push(draft.text.len());
                    draft.text += dice.pick(if c == '?' {
                        &["2", "3", "4", "5", "6"]
                    } else {
                        &["+", "+", "-", "-", "*"]
                    });
                }
                '¶' => draft.text.push('\n'),
                // A long alternative goes on in the next line.
                '\n' => rest = rest.trim_start(),
                _ => draft.text.push(c),
            }
            draft.text.extend((c == '\n' && !draft.text.ends_with('\n')).then_some(' '));
        }
        if name.starts_with(char::is_uppercase) {
            fixed.insert(name, draft.text[start..].into());
        }
    }
}
