//! Functions, `main`, and the flaws that it may end with.

use super::feature::*;
use super::order::{OUTER, PARAMETERS};
use super::place::{POINTED, Place};
use super::{Body, Form, Generator};

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    declaration: &'static str,
    pub argument: &'static str,
    pub place: Place,
}

#[rustfmt::skip]
const KINDS: &[Form<Parameter>] = &[
    (&[], Parameter { declaration: "int a", argument: "$s", place: ("a", PARAMETERS) }),
    (&[STRUCTS], Parameter { declaration: "struct outer o", argument: "$S", place: ("o.$m", OUTER) }),
    (&[POINTERS], Parameter { declaration: "int *q", argument: "$&", place: ("*q", POINTED) }),
    (&[], Parameter { declaration: "int b", argument: "$s", place: ("b", PARAMETERS) }),
];

/// Functions without effects.
#[rustfmt::skip]
const HELPERS: &[Form] = &[
    (&[FUNCTIONS], "int mix(int a, int b) { return (a * 3 - b) % 1000; }"),
    (&[FUNCTIONS, FUNCTION_POINTERS], "int pick(int a, int b) { return ((a < b) * a + b) % 999; }"),
    (&[FUNCTIONS, STRUCTS], "int weigh(struct outer o, int a) { o.m = a; return (o.m + 2 * o.k - o.in.u) % 1000; }"),
];

/// The body of `note`, which shows when and how often it is called.
const NOTES: &[Form] =
    &[(&[GLOBALS], "h = (h * 3 + a + 1) % 1000;"), (&[PRINTF], "printf(\"<%d>\", a);")];

const FLAWS: &[Form] = &[
    (&[], "x = 2147483647; x = x + 1;"),
    (&[], "x = 1 / (y - y);"),
    (&[], "x = unset;"),
    (&[POINTERS], "p = 0; x = *p;"),
    (&[POINTERS, BLOCKS], "{ int gone; gone = 1; p = &gone; } x = *p;"),
    (&[ARRAYS], "x = grid[0][(y > 0) + 2];"),
    (&[POINTERS, MALLOC, LIBRARY], "free(heap); free(heap);"),
    (&[POINTERS, MALLOC, LIBRARY], "free(&x);"),
    (&[WHILE], "while (1) x = y;"),
];

const ENDS: &[Form] = &[
    (&[], "return t;"),
    (&[], "return (t + $e) % 10007;"),
    (&[], "return (t + ($E)) % 10007;"),
    (&[LIBRARY], "exit(t);"),
    (&[LIBRARY, POINTERS, MALLOC], "free(heap); free(NULL); return t;"),
    // `main` returns 0 at its closing brace.
    (&[PRINTF], "printf(\"%d\\n\", t);"),
];

impl Generator<'_> {
    pub(super) fn program(&mut self) -> String {
        for _ in 0..if self.has(FUNCTIONS) { self.dice.between(1, 3) } else { 0 } {
            let parameters = if self.dice.chance(85) { self.some(KINDS) } else { Vec::new() };
            self.functions.push(parameters);
        }
        let globals = self.globals();
        let mut text = self.types()
            + &self.definitions()
            + &self.allowed(HELPERS).concat()
            + &globals.declarations;
        let notes = self.allowed(NOTES).concat();
        if self.has(FUNCTIONS) && !notes.is_empty() {
            text += &format!("int note(int a) {{ {notes} return a; }}");
        }
        let heads: Vec<_> = (0..self.functions.len()).map(|f| self.head(f)).collect();
        if self.has_all(&[RECURSION, IF]) {
            text.extend(heads.iter().map(|head| format!("{head};")));
        }
        for (f, head) in heads.iter().enumerate() {
            self.body = Body { function: Some(f), nests: 2, calls: 2, ..Body::default() };
            let (locals, body) = (self.locals(), self.statements(1, 3));
            let end = self.fill("t = t + $e; return (t + x + 2 * y + 3 * z) % 1000;", 1);
            text += &format!("{head} {{ {} {} {body} {end} }}", locals.declarations, locals.setup);
        }
        text + &self.main(&globals.setup)
    }

    fn head(&self, f: usize) -> String {
        let counter = self.has_all(&[RECURSION, IF]).then_some("int n");
        let all = counter.into_iter().chain(self.functions[f].iter().map(|it| it.declaration));
        format!("int f{f}({})", Vec::from_iter(all).join(", "))
    }

    fn main(&mut self, setup: &str) -> String {
        self.body = Body { function: None, nests: 5, calls: 2, ..Body::default() };
        let (locals, body) = (self.locals(), self.statements(3, 7));
        self.body.calls += 1;
        let (call, show) = (self.call_statement().unwrap_or_default(), self.show_variables());
        let flaw = if self.has(FAULTS) && self.dice.chance(15) { self.one(FLAWS) } else { "" };
        let unset = if flaw.contains("unset") { "int unset;" } else { "" };
        let (result, end) = match self.has_all(&[VOID, PRINTF]) && self.dice.chance(10) {
            true => ("void", format!("printf(\"%d\\n\", t); {}", self.dice.pick(&["", "return;"]))),
            false => ("int", self.fill_one(ENDS, 1)),
        };
        format!(
            "{result} main() {{ {} {unset} {setup} {} {body} {call} {show} {flaw} {end} }}",
            locals.declarations, locals.setup
        )
    }

    fn statements(&mut self, least: usize, most: usize) -> String {
        (0..self.dice.between(least, most)).map(|_| self.statement()).collect()
    }
}
