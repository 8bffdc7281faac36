//! Templates: C text with holes, each a `$` and one character.
//!
//! The holes of a template count as unordered, unless a sequence point stands between them. That is
//! `;`, `{` or `$>`, and it must order all before it with all after it.

use super::feature::*;
use super::order::{Footprint, OUTER};
use super::{Form, Generator};

const MEMBERS: &[Form] =
    &[(&[], "m"), (&[], "k"), (&[], "in.u"), (&[ARRAYS], "in.v[$2]"), (&[ARRAYS], "in.v[1]")];

const STRUCTURES: &[Form] =
    &[(&[], "s"), (&[], "whole"), (&[POINTERS], "*sp"), (&[ARRAYS, GLOBALS], "many[1]")];

/// Conditions that fail about as often as they hold.
const TESTS: &[&str] = &["$e", "($e % 2)", "($e $c $e)", "($e $c $e)"];

impl Generator<'_> {
    /// Fills the holes with operands that nest `depth` deep at most.
    pub(super) fn fill(&mut self, template: &str, depth: usize) -> String {
        let (outer, mut before) = (self.beside, std::mem::take(&mut self.touched));
        let (mut text, mut copied) = (String::with_capacity(template.len() + 40), 0);
        for (at, byte) in template.bytes().enumerate() {
            let hole = (byte == b'$').then(|| char::from(template.as_bytes()[at + 1]));
            if matches!(byte, b';' | b'{') || hole == Some('>') {
                before = before.with(std::mem::take(&mut self.touched));
            }
            if let Some(hole) = hole {
                self.beside = outer.with(self.touched);
                text += &template[std::mem::replace(&mut copied, at + 2)..at];
                text += &self.hole(hole, depth);
            }
        }
        (self.beside, self.touched) = (outer, before.with(self.touched));
        text + &template[copied..]
    }

    /// Fills one of the allowed forms.
    pub(super) fn fill_one(&mut self, forms: &[Form], depth: usize) -> String {
        let template = self.one(forms);
        self.fill(template, depth)
    }

    fn hole(&mut self, hole: char, depth: usize) -> String {
        match hole {
            '>' => String::new(),
            'n' => self.dice.integer(0, 15).to_string(),
            'c' => self.dice.pick(&["<", "<=", ">", ">=", "==", "!="]).into(),
            'e' => self.operand(depth),
            'E' => self.expression(depth),
            // Fit to be stored.
            's' => self.fill("$e % 1000", depth),
            // A divisor.
            'd' if depth > 0 && self.dice.chance(50) => self.fill("($e % 5 * 2 + 1)", depth),
            'd' => self.dice.between(2, 9).to_string(),
            't' => {
                let test = self.dice.pick(TESTS);
                self.fill(test, depth)
            }
            // The whole condition of a statement.
            'T' => {
                if self.dice.chance(50) {
                    self.expression(depth)
                } else {
                    self.hole('t', depth)
                }
            }
            '2' => self.index(2, depth),
            '4' => self.index(4, depth),
            'm' => self.fill_one(MEMBERS, depth),
            'S' => {
                self.touched.reads |= OUTER;
                self.one(STRUCTURES).into()
            }
            '&' => self.address(depth),
            // An operand that is there for its effect, if it can have one.
            'f' => self.effect(depth).unwrap_or_else(|| self.operand(depth)),
            'B' => {
                self.beside = Footprint::default();
                (0..self.dice.between(1, 2)).map(|_| self.statement()).collect()
            }
            _ => unreachable!("no template has the hole ${hole}"),
        }
    }

    /// An operand in `0..length`, which is a power of two.
    fn index(&mut self, length: usize, depth: usize) -> String {
        if depth == 0 || self.dice.chance(40) {
            return self.dice.below(length).to_string();
        }
        let e = self.operand(depth);
        match self.has(BITS) && self.dice.chance(70) {
            true => format!("({e} & {})", length - 1),
            false => format!("(({e} % {length} + {length}) % {length})"),
        }
    }
}
