//! Statements. Each function keeps a checksum in `t`, which no generated operand touches.

use super::feature::*;
use super::order::{Footprint, OUTER, ROW, Z};
use super::place::Place;
use super::{Form, Generator};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Plain(&'static str),
    /// Holds other statements.
    Nest(&'static str),
    /// A template with `#` for the counter and `^` for the number of rounds. `@` is the body.
    Loop(&'static str),
    Store,
    Call,
    Trace,
    Scan,
    Walk,
    Push,
    Shadow,
    Return,
    Switch,
    AnySwitch,
}
use Kind::*;

#[rustfmt::skip]
pub(super) const STATEMENTS: &[Form<Kind>] = &[
    (&[], Store),
    (&[], Plain("t = (t * 3 + ($E)) % 10007;")),
    (&[PRINTF], Plain("printf(\"%d,\", $E);")),
    (&[], Trace),
    (&[SCANF], Scan),
    (&[EFFECTS], Plain("$E;")),
    (&[COMPOUND, BITS], Plain("x &= 63; x <<= y & 3; y |= x;")),
    (&[POINTERS], Plain("p = $&;")),
    (&[POINTERS], Plain("p = $&; t = t + (p == &y);")),
    (&[POINTERS, ARRAYS, POINTER_ARITHMETIC], Plain("w = $4 + row; t = t + *w + (w - row) + (w < row + 2);")),
    (&[POINTERS, STRUCTS, ARRAYS, GLOBALS, POINTER_ARITHMETIC], Plain("sp = many + $2; t = t + (sp - many);")),
    (&[POINTERS, ARRAYS, EFFECTS], Walk),
    (&[ARRAYS, EFFECTS], Walk),
    (&[STRUCTS, STRUCT_ASSIGNMENT], Plain("$S = $S;")),
    (&[STRUCTS, STRUCT_ASSIGNMENT], Plain("whole.in = s.in;")),
    (&[STRUCTS, STRUCT_ASSIGNMENT, CONDITIONAL], Plain("s = x < y ? $S : $S;")),
    (&[STRUCTS, STRUCT_ASSIGNMENT, BLOCKS, INITIALISERS], Plain("{ struct outer copy = $S; t = t + copy.$m; }")),
    (&[ARRAYS, BLOCKS, INITIALISERS], Plain("{ int some[4] = {$s, $s}; t = t + some[$4]; }")),
    (&[STRUCTS, POINTERS, MALLOC], Push),
    (&[FUNCTIONS, FUNCTION_POINTERS], Plain("op = pick;")),
    (&[FUNCTIONS], Call),
    (&[FUNCTIONS], Call),
    (&[FUNCTIONS, IF], Return),
    (&[BLOCKS], Shadow),
    (&[IF], Nest("if ($T) { $B }")),
    (&[IF], Nest("if ($T) { $B } else { $B }")),
    (&[IF], Nest("if ($T) { $B } else { $B }")),
    (&[SWITCH], Switch),
    (&[SWITCH], Switch),
    (&[SWITCH, DO, BREAK], Plain("do { switch ($2) { case 0: continue; break; default: t = t + 1; } t = t + 2; } while (0);")),
    (&[SWITCH, ANY_SWITCH], AnySwitch),
    (&[SWITCH, ANY_SWITCH], AnySwitch),
    (&[WHILE], Loop("# = ^; while (# > 0) { # = # - 1; @ }")),
    (&[WHILE, EFFECTS], Loop("# = ^; while ((# = # - 1) >= $e % 2) { @ }")),
    (&[WHILE, EFFECTS, INCREMENT, LOGIC], Loop("# = ^; while (#-- > 0 && $t) { @ }")),
    (&[FOR], Loop("for (# = 0; # < ^ + $e % 2; # = # + 1) { @ }")),
    (&[FOR, BLOCKS, INITIALISERS, INCREMENT], Loop("for (int # = 0; # < ^; #++) { @ }")),
    (&[FOR, COMMA, COMPOUND], Loop("for (# = ^; # > 0; $f, # -= 1) { @ }")),
    (&[DO], Loop("# = 0; do { # = # + 1; @ } while (# < ^);")),
    (&[DO, EFFECTS, INCREMENT], Loop("# = 0; do { @ } while (++# < ^ + $e % 2);")),
];

/// Places that move a cursor: how it is set, the place, and where the cursor is afterwards.
#[rustfmt::skip]
const WALKS: &[Form<(&str, Place, &str)>] = &[
    (&[], ("at = $2;", ("row[at = at + 1]", ROW), "at")),
    (&[COMPOUND], ("at = $2;", ("row[at += 2]", ROW), "at")),
    (&[INCREMENT], ("at = $4;", ("row[at++]", ROW), "at")),
    (&[INCREMENT], ("at = 1 + $2;", ("row[--at]", ROW), "at")),
    (&[INCREMENT, POINTERS, POINTER_ARITHMETIC], ("w = row + $4;", ("*w++", ROW), "(w - row)")),
    (&[INCREMENT, POINTERS, POINTER_ARITHMETIC], ("w = row + 4;", ("*--w", ROW), "(w - row)")),
    (&[INCREMENT, POINTERS, POINTER_ARITHMETIC, STRUCTS, GLOBALS], ("sp = many;", ("(*sp++).m", OUTER), "(sp - many)")),
    (&[INCREMENT, POINTERS, POINTER_ARITHMETIC, STRUCTS, GLOBALS, ARROW], ("sp = many + 1;", ("sp--->k", OUTER), "(sp - many)")),
];

const LISTS: &[Form] = &[
    (&[], "t = t + (*list).value;"),
    (&[WHILE], "it = list; while (it) { t = (t * 2 + (*it).value) % 10007; it = (*it).next; }"),
    (&[FOR, ARROW], "for (it = list; it; it = it->next) t = (t * 2 + it->value) % 10007;"),
];

impl Generator<'_> {
    /// One statement, or a few that belong together.
    pub(super) fn statement(&mut self) -> String {
        if self.body.loops > 0 && self.has(BREAK) && self.dice.chance(20) {
            let jump = self.dice.pick(&["break;", "continue;", "continue;"]);
            let guard = if self.has(IF) { self.fill("if ($t) ", 0) } else { String::new() };
            return guard + jump + &self.statement();
        }
        if !self.everyday.is_empty() && self.dice.chance(15) {
            return self.everyday_statement();
        }
        let kind = if self.dice.chance(85) { self.dice.pick(&self.statements) } else { Store };
        let depth = if self.dice.chance(25) { 2 } else { 1 };
        self.statement_of(kind, depth).unwrap_or_else(|| self.store_statement(depth))
    }

    fn statement_of(&mut self, kind: Kind, depth: usize) -> Option<String> {
        if matches!(kind, Nest(_) | Loop(_) | Shadow | Switch | AnySwitch) {
            self.body.nests = self.body.nests.checked_sub(1)?;
        }
        Some(match kind {
            Plain(template) | Nest(template) => self.fill(template, depth),
            Loop(_) if self.body.loops == 2 => return None,
            Loop(template) => self.repeat(template),
            Store => self.store_statement(depth),
            Call => self.call_statement()?,
            Trace => self.trace(depth)? + ";",
            Scan => self.scan(depth)? + ";",
            Walk => self.walk(),
            Push => self.push(),
            Shadow => self.shadow(),
            Return => {
                self.body.function.map(|_| self.fill("if ($t) return (t + $e) % 1000;", 1))?
            }
            Switch => {
                let last = self.dice.between(0, 3);
                let cases = String::from_iter((0..=last).map(|it| format!("case {it}: $B break;")));
                self.fill(&format!("switch ($e % {}) {{ {cases} default: $B }}", last + 3), 1)
            }
            AnySwitch => {
                let mut labels = ["case -1:", "case 2: case 0:", "default:", "case 3:"];
                labels.rotate_left(self.dice.below(4));
                let labels = &labels[..self.dice.between(1, 4)];
                let case = |label| format!("{label} $B {}", self.dice.pick(&["break;", ""]));
                let cases = String::from_iter(labels.iter().map(case));
                self.fill(&format!("switch ($f % 4) {{ {cases} }}"), 1)
            }
        })
    }

    fn store_statement(&mut self, depth: usize) -> String {
        let place = self.place(Self::may_write).expect("nothing stands beside a statement");
        self.store(place, depth) + ";"
    }

    /// A call whose result goes into the checksum.
    pub(super) fn call_statement(&mut self) -> Option<String> {
        let guard = if self.recurses() { "if (n > 0) " } else { "" };
        Some(format!("{guard}t = (t * 3 + {}) % 10007;", self.call(1)?))
    }

    /// A loop of four rounds at most. Only its body reads the counter, and only the loop changes it.
    fn repeat(&mut self, template: &str) -> String {
        let (counter, rounds) = (["i", "j"][self.body.loops], self.dice.between(0, 3));
        let template = template.replace('#', counter).replace('^', &rounds.to_string());
        let (head, tail) = template.split_once('@').expect("a loop has a body");
        self.body.loops += 1;
        let (head, tail) = (self.fill(head, 1), self.fill(tail, 1));
        self.body.counters += 1;
        let body = self.fill("$B", 1);
        self.body.counters -= 1;
        self.body.loops -= 1;
        head + &body + &tail
    }

    /// A store whose left side has an effect, as in `row[at++] += …` and `*w++ = …`.
    fn walk(&mut self) -> String {
        let (start, place, position) = self.one(WALKS);
        let start = self.fill(start, 1);
        // Some operands go through `sp`, which may be the cursor.
        let moved = Footprint { reads: 0, writes: place.1 & OUTER };
        let store = self.beside(moved, |it| it.store(place, 1));
        format!("{start} t = (t * 3 + ({store})) % 10007; t = t + {position};")
    }

    fn push(&mut self) -> String {
        // Without `sizeof`, the size is enough in bytes as well as in cells.
        let size = if self.has(SIZEOF) { "sizeof(struct node)" } else { "16" };
        let node = self.fill("(*it).value = $s; (*it).next = list; list = it;", 1);
        format!("it = malloc({size}); {node} {}", self.one(LISTS))
    }

    /// A block with a `z` of its own, which has no value at first.
    fn shadow(&mut self) -> String {
        let start = if self.has(INITIALISERS) { "int z = $s;" } else { "int z; z = $s;" };
        let start = self.beside(Footprint { reads: 0, writes: Z }, |it| it.fill(start, 1));
        format!("{{ {start} {} t = t + z; }}", self.fill("$B", 1))
    }
}
