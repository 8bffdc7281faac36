//! Random C programs, written as text and then parsed.
//!
//! A program without a flaw has no undefined behaviour and does not depend on the order of
//! evaluation: stored values stay below 1000, indices are masked, every object is initialised and
//! outlives the pointers to it, and only whole statements have effects.

use super::ast::Program;
use crate::base::{Dice, Source, Value};
use crate::lang::Case;

const FLAWS: [&str; 9] = [
    "x = 2147483647; x += 1;",
    "x = 1 / (y - y);",
    "{ int unset; x = unset; }",
    "p = NULL; x = *p;",
    "{ int gone = 1; p = &gone; } x = *p;",
    "x = grid[0][(y & 1) + 2];",
    "free(heap); free(heap);",
    "free(&x);",
    "while (1) x = y;",
];

/// Each parameter as it is declared, and as a place in the body.
const PARAMETERS: [(&str, &str); 4] =
    [("int a", "a"), ("struct outer o", "o.in.u"), ("int *q", "*q"), ("int b", "b")];

struct Generator<'b> {
    dice: Dice<'b>,
    /// The kinds of statement, of place and of operator that this program uses.
    statements: Vec<usize>,
    places: Vec<usize>,
    operators: Vec<&'static str>,
    /// The parameters that each function has besides its counter `n`.
    functions: Vec<Vec<usize>>,
    /// The function that is being written, or `None` for `main`.
    current: Option<usize>,
    budget: usize,
    loops: usize,
}

pub(super) fn generate(mut dice: Dice, _profile: &crate::lang::Profile) -> Case<Program> {
    let mut it = Generator {
        statements: dice.subset(&std::array::from_fn::<_, 18, _>(|kind| kind)),
        places: dice.subset(&std::array::from_fn::<_, 12, _>(|kind| kind)),
        operators: dice
            .subset(&["+", "-", "<", "<=", ">", ">=", "==", "!=", "&", "|", "^", "&&", "||"]),
        functions: (0..dice.between(1, 3)).map(|_| dice.subset(&[0, 1, 2, 3])).collect(),
        current: None,
        budget: 0,
        loops: 0,
        dice,
    };
    let text = it.program();
    let input = (0..it.dice.below(4)).map(|_| Value::Int(it.dice.integer(0, 15))).collect();
    let program = super::parse::program(&Source::printed(text), true);
    Case { program: program.expect("the generator writes C"), input }
}

impl Generator<'_> {
    fn program(&mut self) -> String {
        let mut members = ["int m;", "struct inner in;", "int k;"];
        members.rotate_left(self.dice.below(3));
        let (length, members) = (self.dice.between(2, 4), members.join(" "));
        let [g, c1, c2, c3] = [(); 4].map(|()| self.number());
        let mut text = format!(
            "struct inner {{ int u; int v[{length}]; }}; struct outer {{ {members} }};
             struct node {{ int value; struct node *next; }};
             int g = {g}, row[4] = {{{c1}, {c2}}}, grid[2][2] = {{{{{c3}}}, {{{c2}, {c1}}}}}, *heap;
             struct outer whole, many[2]; struct node *list;
             int mix(int a, int b) {{ return (a * 3 - b) % 1000; }}
             int pick(int a, int b) {{ if (a < b) return a % 1000; return b % 999; }}
             int weigh(struct outer o, int a) {{ o.m = a; return (o.m + 2 * o.k - o.in.v[1]) % 1000; }}
             int (*table[2])(int, int) = {{mix, &pick}}; int h;"
        );
        let heads: Vec<_> = (0..self.functions.len()).map(|f| self.head(f)).collect();
        text.extend(heads.iter().map(|head| format!("{head};")));
        for (f, head) in heads.iter().enumerate() {
            self.current = Some(f);
            text += &format!("{head} {{ {} return {}; }}", self.body(2), self.stored(1));
        }
        self.current = None;
        let allocation = self.dice.pick(&[
            "calloc(4, sizeof(int));",
            "malloc(4 * sizeof *heap); for (int i = 0; i < 4; i++) heap[i] = i;",
        ]);
        let (body, call) = (self.body(5), self.call());
        let flaw = if self.dice.chance(12) { self.dice.pick(&FLAWS) } else { "" };
        let end = match self.dice.below(8) {
            0 => "free(heap);".into(),
            1 => format!("exit({});", self.stored(1)),
            _ => format!("return {};", self.stored(1)),
        };
        let shown = "x, y, *p, s.k, row[1], grid[1][0], whole.in.v[1], many[1].m, heap[2]";
        let print = format!("printf(\"{}\\n\", {shown});", "%d ".repeat(9));
        text + &format!("int main() {{ heap = {allocation} {body} {call} {print} {flaw} {end} }}")
    }

    fn head(&self, f: usize) -> String {
        format!(
            "int f{f}(int n{})",
            String::from_iter(self.functions[f].iter().map(|p| format!(", {}", PARAMETERS[*p].0)))
        )
    }

    fn body(&mut self, statements: usize) -> String {
        self.budget = statements;
        let s = self.dice.pick(&["whole", "{0}", "many[1]"]);
        let (x, y) = (self.number(), self.number());
        let locals = format!(
            "int x = {x}, y = {y}, *p = &y; struct outer s = {s}, *sp = &{};",
            self.dice.pick(&["s", "whole", "many[0]"])
        );
        (0..self.dice.between(1, statements + 1)).fold(locals, |text, _| text + &self.statement())
    }

    fn number(&mut self) -> String {
        self.dice.integer(0, 15).to_string()
    }

    fn block(&mut self) -> String {
        format!(
            "{{ {} }}",
            String::from_iter((0..self.dice.between(1, 2)).map(|_| self.statement()))
        )
    }

    /// A loop's body, which may leave early. `step` must run in every round.
    fn round(&mut self, step: &str) -> String {
        self.loops += 1;
        let exit = match self.dice.below(5) {
            0 => format!("if ({}) break;", self.expression(1)),
            1 => format!("if ({}) continue;", self.expression(1)),
            _ => String::new(),
        };
        let text = format!("{{ {step} {exit} {} }}", self.statement());
        self.loops -= 1;
        text
    }

    fn statement(&mut self) -> String {
        let kind = self.dice.pick(&self.statements);
        let nests = kind >= 10;
        if self.dice.chance(20) || nests && (self.budget == 0 || self.loops >= 2) {
            return format!("{} = {};", self.place(1), self.stored(2));
        }
        self.budget -= usize::from(nests);
        let (i, rounds) = (["i", "j"][self.loops.min(1)], self.dice.between(0, 3));
        match kind {
            0 => format!("{} {}= {};", self.place(1), self.dice.pick(&["+", "-", "^", "%", "/"]), self.dice.between(2, 9)),
            1 => format!("{{ int t = {}; h = t; }}", self.dice.pick(&["x++", "--y", "(*p)--", "sp->k++", "++row[1]"])),
            2 => format!("p = &{};", self.place(1)),
            3 => self.dice.pick(&["p = row + 3; p--;", "p = 1 + heap; x = p - heap;", "sp = many; sp += 1; y = sp - many;", "x = p == &y;"]).into(),
            4 => self.dice.pick(&["s = whole;", "*sp = many[x & 1];", "many[y & 1].in = s.in;", "whole = x < y ? s : many[0];", "y = (x ? s : whole).k;"]).into(),
            5 | 6 => self.call(),
            7 => format!("printf(\"%d,\", {}); putchar('a' + (x & 7));", self.expression(2)),
            8 => format!("{{ struct node *new = malloc(sizeof(struct node)); new->value = {}; new->next = list; list = new; }}", self.stored(1)),
            9 => "if (scanf(\"%d\", &x) == 1) x %= 1000;".into(),
            10 => format!("if ({}) {}", self.expression(2), self.block()),
            11 => format!("if ({}) {} else {}", self.expression(1), self.block(), self.block()),
            12 => format!("for (int {i} = 0; {i} < {rounds}; {i}++) {}", self.round("")),
            13 => format!("{{ int {i} = {rounds}; while ({i} > 0) {} }}", self.round(&format!("{i} = {i} - 1;"))),
            14 => format!("{{ int {i} = 0; do {} while ({i} < {rounds}); }}", self.round(&format!("{i}++;"))),
            15 => "{ struct node *it; for (it = list; it; it = it->next) y = (y * 2 + it->value) % 1000; }".into(),
            16 => {
                let cases = String::from_iter((0..=rounds).map(|case| format!("case {case}: {} break;", self.statement())));
                format!("switch ({} % 5) {{ {cases} default: {} }}", self.operand(1), self.statement())
            }
            _ => {
                let mut labels = ["case -1:", "case 2: case 0:", "default:", "case 3:"];
                labels.rotate_left(self.dice.below(4));
                let case = |label: &&str| format!("{label} {} {}", self.statement(), self.dice.pick(&["break;", ""]));
                let cases = String::from_iter(labels[..=rounds].iter().map(case));
                format!("switch ({} % 4) {{ {cases} }}", self.operand(1))
            }
        }
    }

    /// A call with effects. The counter `n` ends any recursion.
    fn call(&mut self) -> String {
        let f = self.dice.below(self.functions.len());
        let parameters = self.functions[f].clone();
        let argument = |p: usize| match p {
            1 => format!(", {}", self.dice.pick(&["s", "whole", "*sp"])),
            2 => format!(", &{}", self.place(0)),
            _ => format!(", {}", self.stored(1)),
        };
        let arguments = String::from_iter(parameters.into_iter().map(argument));
        match self.current {
            None => format!("x = f{f}({}{arguments});", self.dice.between(1, 3)),
            Some(_) => format!("if (n > 0) x = f{f}(n - 1{arguments});"),
        }
    }

    /// An expression between -999 and 999.
    fn stored(&mut self, depth: usize) -> String {
        format!("{} % 1000", self.operand(depth))
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 3 } else { 8 }) {
            0 => self.dice.natural(0, 15).to_string(),
            1..=3 => self.place(depth),
            _ => format!("({})", self.expression(depth)),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let (a, b) = (self.operand(inner), self.operand(inner));
        match self.dice.below(16) {
            0 => format!("{a} % 1000 * {b} % 997"),
            1 => format!("{a} {} ({b} | 1)", self.dice.pick(&["/", "%"])),
            2 => format!("{} {a}", self.dice.pick(&["-", "!", "~"])),
            3 => format!("({a} & 63) {} ({b} & 3)", self.dice.pick(&["<<", ">>"])),
            4 => format!("{} ? {a} : {b}", self.place(0)),
            5 => format!("({a}, {b})"),
            6 => format!("{}({a}, {b})", self.dice.pick(&["mix", "table[x & 1]", "(*table[1])"])),
            7 => format!("weigh({}, {a})", self.dice.pick(&["s", "whole", "*sp"])),
            _ => format!("{a} {} {b}", self.dice.pick(&self.operators)),
        }
    }

    /// A place of type `int`.
    fn place(&mut self, depth: usize) -> String {
        let index = |it: &mut Self, mask: usize| match depth > 0 && it.dice.chance(50) {
            true => format!("{} & {mask}", it.place(0)),
            false => it.dice.between(0, mask).to_string(),
        };
        let parameters = self.current.map(|f| self.functions[f].clone()).unwrap_or_default();
        match self.dice.pick(&self.places) {
            _ if !parameters.is_empty() && self.dice.chance(30) => {
                PARAMETERS[self.dice.pick(&parameters)].1.into()
            }
            0 => "x".into(),
            1 => "y".into(),
            2 => "g".into(),
            3 => "*p".into(),
            4 => format!("row[{}]", index(self, 3)),
            5 => format!("grid[{}][{}]", index(self, 1), index(self, 1)),
            6 => format!("heap[{}]", index(self, 3)),
            7 => format!("*(row + ({}))", index(self, 3)),
            8 => format!("s.{}", self.member()),
            9 => format!("whole.{}", self.member()),
            10 => format!("sp->{}", self.member()),
            _ => format!("many[{}].{}", index(self, 1), self.member()),
        }
    }

    fn member(&mut self) -> &'static str {
        self.dice.pick(&["m", "k", "in.u", "in.v[0]", "in.v[1]"])
    }
}

crate::lang::features! {
    IF = "if" "`if`, with or without `else`",
}
