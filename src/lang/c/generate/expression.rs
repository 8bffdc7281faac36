//! Expressions of type `int`, with and without effects.

use super::feature::*;
use super::order::{INPUT, OUTER, OUTPUT, SHARED};
use super::{Form, Generator};

/// `$S` reads a struct whatever stands beside it, so it comes first among unordered holes.
pub(super) const EXPRESSIONS: &[Form] = &[
    (&[], "$e + $e"),
    (&[], "$e - $e"),
    (&[], "$e % 1000 * $e % 997"),
    (&[], "$e / $d"),
    (&[], "$e % $d"),
    (&[], "$e $c $e"),
    (&[], "$e $c $e"),
    (&[], "- $e"),
    (&[], "!$e"),
    (&[BITS], "$e & $e"),
    (&[BITS], "$e | $e"),
    (&[BITS], "$e ^ $e"),
    (&[BITS], "~$e"),
    (&[BITS], "($e & 63) << $4"),
    (&[BITS], "$e >> $4"),
    (&[LOGIC], "$t && $>$e"),
    (&[LOGIC], "$t || $>$e"),
    (&[LOGIC], "$t && $>$f"),
    (&[LOGIC], "$t || $>$f"),
    (&[LOGIC], "$t && $>$t || $>$f"),
    (&[CONDITIONAL], "$t ? $>$e : $>$e"),
    (&[CONDITIONAL], "$t ? $>$f : $>$f"),
    (&[CONDITIONAL, STRUCTS], "($t ? $>$S : $S).k"),
    (&[COMMA], "($f, $>$e)"),
    (&[FUNCTIONS], "mix($e, $e)"),
    (&[FUNCTIONS, STRUCTS], "weigh($S, $e)"),
    (&[FUNCTIONS, FUNCTION_POINTERS], "op($e, $e)"),
    (&[FUNCTIONS, FUNCTION_POINTERS], "(*op)($e, $e)"),
    (&[FUNCTIONS, FUNCTION_POINTERS, ARRAYS], "table[$2]($e, $e)"),
];

/// Calls that leave a trace. Their arguments come before it, and so may leave one too.
const TRACES: &[Form] = &[
    (&[FUNCTIONS, GLOBALS], "note($e)"),
    (&[FUNCTIONS, PRINTF], "note($e)"),
    (&[PRINTF], "printf(\"%d,\", $e)"),
    (&[PRINTF], "putchar('a' + $4)"),
];

/// What keeps a recursive call, `@`, from going on for ever.
const GUARDS: &[Form] = &[(&[LOGIC], "(n > 0 && @)"), (&[CONDITIONAL], "(n > 0 ? @ : 1)")];

impl Generator<'_> {
    /// An operator with its operands.
    pub(super) fn expression(&mut self, depth: usize) -> String {
        match self.dice.pick(&self.expressions) {
            form if form.contains("$S") && !self.may_read(OUTER) => self.operand(depth),
            form => self.fill(form, depth),
        }
    }

    /// An expression that binds at least as tightly as a prefix operator.
    pub(super) fn operand(&mut self, depth: usize) -> String {
        let (inner, nests) = (depth.saturating_sub(1), usize::from(depth > 0));
        let counters = &["i", "j"][..self.body.counters];
        let found = match self.dice.weighted([(3, 0), (7, 1), (4 * nests, 2), (5 * nests, 3)]) {
            0 if !counters.is_empty() && self.dice.chance(60) => {
                Some(self.dice.pick(counters).into())
            }
            0 => None,
            1 => self.load(inner),
            2 => self.effect(inner).or_else(|| self.load(inner)),
            _ => Some(format!("({})", self.expression(inner))),
        };
        found.unwrap_or_else(|| self.dice.natural(0, 15).to_string())
    }

    /// An operand with an effect, if one may stand here.
    pub(super) fn effect(&mut self, depth: usize) -> Option<String> {
        if !self.has(EFFECTS) {
            return None;
        }
        let call = match self.dice.below(12) {
            7..=9 => self.trace(depth),
            10 => self.scan(depth),
            11 => self.call_inside(depth),
            _ => None,
        };
        call.or_else(|| {
            let place = self.place(Self::may_write)?;
            let store = self.store(place, depth);
            Some(if store.contains("= ") { format!("({store})") } else { store })
        })
    }

    pub(super) fn trace(&mut self, depth: usize) -> Option<String> {
        if !self.may_write(OUTPUT) || self.allowed(TRACES).is_empty() {
            return None;
        }
        let text = self.fill_one(TRACES, depth);
        self.touched.writes |= OUTPUT;
        Some(text)
    }

    pub(super) fn scan(&mut self, depth: usize) -> Option<String> {
        if !self.has(SCANF) || !self.may_write(INPUT) {
            return None;
        }
        let (place, regions) = self.place(Self::may_write)?;
        Some(self.storing(regions | INPUT, &format!("scanf(\"%d\", &{place})"), depth))
    }

    fn call_inside(&mut self, depth: usize) -> Option<String> {
        let guard = match self.recurses() {
            true if self.allowed(GUARDS).is_empty() => return None,
            true => self.one(GUARDS),
            false => "@",
        };
        Some(guard.replace('@', &self.call(depth)?))
    }

    /// Whether a call from here needs the guard `n > 0`.
    pub(super) fn recurses(&self) -> bool {
        self.has_all(&[RECURSION, IF]) && self.body.function.is_some()
    }

    /// A call of one of the program's own functions, if one may stand here.
    pub(super) fn call(&mut self, depth: usize) -> Option<String> {
        let callable = match self.body.function {
            // With loops around them as well, calls would take too long.
            Some(_) if self.body.loops > 0 => 0,
            Some(f) if !self.recurses() => f,
            _ => self.functions.len(),
        };
        let reached = SHARED | if self.has(POINTERS) { self.pointed } else { 0 };
        if callable == 0 || self.body.calls == 0 || !self.may_write(reached) {
            return None;
        }
        self.body.calls -= 1;
        let f = self.dice.below(callable);
        let counter = self.has_all(&[RECURSION, IF]).then(|| match self.body.function {
            Some(_) => "n - 1",
            None if self.body.loops > 0 => "1",
            None => self.dice.pick(&["1", "2", "3"]),
        });
        let arguments: Vec<_> =
            counter.into_iter().chain(self.functions[f].iter().map(|it| it.argument)).collect();
        // Any argument may be a struct, so none may change one.
        let text = self.storing(OUTER, &format!("f{f}({})", arguments.join(", ")), depth);
        self.touched.writes |= reached;
        Some(text)
    }
}
