//! The variables that the templates use, and how they get their first values.

use super::feature::*;
use super::order::*;
use super::{Form, Generator};

/// A declaration, and the templates of an initialiser and of statements that do the same. Either
/// may be empty.
type Variable = (&'static str, &'static str, &'static str);

/// These are global if the program has globals, and else each function has its own.
#[rustfmt::skip]
const COMMON: &[Form<Variable>] = &[
    (&[GLOBALS], ("int g", "$n", "g = $n;")),
    (&[ARRAYS], ("int row[4]", "{$n, $n, $n}", "row[0] = $n; row[1] = $n; row[2] = $n; row[3] = $n;")),
    (&[ARRAYS], ("int grid[2][2]", "{{$n}, {$n, $n}}", "grid[0][0] = $n; grid[0][1] = $n; grid[1][0] = $n; grid[1][1] = $n;")),
    (&[STRUCTS], ("struct outer whole", "{$n, $n, $n}", "whole.m = $n; whole.k = $n; whole.in.u = $n;")),
    (&[STRUCTS, ARRAYS, GLOBALS], ("struct outer many[2]", "", "many[1].k = $n;")),
    (&[POINTERS, MALLOC], ("int *heap", "", "")),
    (&[POINTERS, MALLOC, STRUCTS], ("struct node *list", "0", "list = 0;")),
    (&[FUNCTIONS, FUNCTION_POINTERS, ARRAYS], ("int (*table[2])(int, int)", "{mix, &pick}", "table[0] = mix; table[1] = &pick;")),
    (&[GLOBALS, FUNCTIONS], ("int h", "", "")),
];

#[rustfmt::skip]
const LOCALS: &[Form<Variable>] = &[
    (&[], ("int t", "0", "t = 0;")),
    (&[], ("int x", "$n", "x = $n;")),
    (&[], ("int y", "$n", "y = $n;")),
    (&[], ("int z", "$n", "z = $n;")),
    (&[ARRAYS, EFFECTS], ("int at", "", "")),
    (&[POINTERS], ("int *p", "&y", "p = &y;")),
    (&[POINTERS, ARRAYS, POINTER_ARITHMETIC], ("int *w", "", "")),
    (&[STRUCTS], ("struct outer s", "{$n, $n}", "s.m = $n; s.k = $n; s.in.u = $n;")),
    (&[STRUCTS, POINTERS], ("struct outer *sp", "&s", "sp = &whole;")),
    (&[STRUCTS, POINTERS, MALLOC], ("struct node *it", "", "")),
    (&[FUNCTIONS, FUNCTION_POINTERS], ("int (*op)(int, int)", "mix", "op = &mix;")),
];

/// Without `sizeof`, the sizes are enough in bytes as well as in cells.
const ALLOCATIONS: &[Form] = &[
    (&[], "heap = malloc(16); @"),
    (&[SIZEOF], "heap = malloc(4 * sizeof *heap); @"),
    (&[SIZEOF, LIBRARY], "heap = calloc(4, sizeof(int));"),
    (&[LIBRARY], "heap = calloc(4, 4);"),
];

/// What `main` shows at its end, if the program may have changed it.
#[rustfmt::skip]
const SHOWN: &[Form<(Regions, &[&str])>] = &[
    (&[], (X | Y | Z, &["x", "y", "z"])),
    (&[GLOBALS], (G, &["g"])),
    (&[GLOBALS, FUNCTIONS], (OUTPUT, &["h"])),
    (&[ARRAYS], (ROW, &["row[0]", "row[1]", "row[2]", "row[3]"])),
    (&[ARRAYS], (GRID, &["grid[0][0]", "grid[0][1]", "grid[1][0]", "grid[1][1]"])),
    (&[POINTERS, MALLOC], (HEAP, &["*heap"])),
    (&[POINTERS, MALLOC, ARRAYS], (HEAP, &["heap[1]", "heap[2]", "heap[3]"])),
    (&[STRUCTS], (OUTER, &["s.m", "s.k", "s.in.u", "whole.m", "whole.k", "whole.in.u"])),
    (&[STRUCTS, ARRAYS], (OUTER, &["s.in.v[1]", "whole.in.v[0]"])),
    (&[STRUCTS, ARRAYS, GLOBALS], (OUTER, &["many[0].m", "many[1].k"])),
];

/// Declarations, and the statements that must run before the variables are used.
#[derive(Default)]
pub(super) struct Variables {
    pub declarations: String,
    pub setup: String,
}

impl Generator<'_> {
    pub(super) fn types(&mut self) -> String {
        if !self.has(STRUCTS) {
            return String::new();
        }
        let mut members = ["int m;", "struct inner in;", "int k;"];
        members.rotate_left(self.dice.below(3));
        let (length, members) = (self.dice.between(2, 4), members.join(" "));
        let v = if self.has(ARRAYS) { format!("int v[{length}];") } else { String::new() };
        let node = self
            .allowed(&[(&[POINTERS, MALLOC], "struct node { int value; struct node *next; };")]);
        format!("struct inner {{ int u; {v} }}; struct outer {{ {members} }}; {}", node.concat())
    }

    pub(super) fn globals(&mut self) -> Variables {
        if self.has(GLOBALS) { self.common() } else { Variables::default() }
    }

    pub(super) fn locals(&mut self) -> Variables {
        let mut all = if self.has(GLOBALS) { Variables::default() } else { self.common() };
        self.declare(LOCALS, "s", &mut all);
        if [WHILE, FOR, DO].into_iter().any(|it| self.has(it)) {
            all.declarations += "int i, j;";
        }
        all
    }

    fn common(&mut self) -> Variables {
        let mut all = Variables::default();
        self.declare(COMMON, "whole", &mut all);
        if self.has_all(&[POINTERS, MALLOC]) {
            let cells = match self.has(ARRAYS) {
                true => "heap[0] = $n; heap[1] = $n; heap[2] = $n; heap[3] = $n;",
                false => "*heap = $n;",
            };
            let allocation = self.one(ALLOCATIONS).replace('@', cells);
            all.setup += &self.fill(&allocation, 0);
        }
        all
    }

    /// `outer` is the struct among the variables, whose array is there only with arrays.
    fn declare(&mut self, variables: &[Form<Variable>], outer: &str, all: &mut Variables) {
        for (declaration, initialiser, setup) in self.allowed(variables) {
            if self.has(INITIALISERS) && !initialiser.is_empty() {
                all.declarations += &format!("{declaration} = {};", self.fill(initialiser, 0));
            } else {
                all.declarations += &format!("{declaration};");
                all.setup += &self.fill(setup, 0);
            }
        }
        if self.has_all(&[STRUCTS, ARRAYS]) && !self.has(INITIALISERS) {
            all.setup += &self.fill(&format!("{outer}.in.v[0] = $n; {outer}.in.v[1] = $n;"), 0);
        }
    }

    /// Prints the variables, or else adds them to the checksum.
    pub(super) fn show_variables(&mut self) -> String {
        let show = |cells: &[&str]| match self.has(PRINTF) {
            true => format!("printf(\"{}\\n\", {});", " %d".repeat(cells.len()), cells.join(", ")),
            false => {
                let terms = cells.iter().zip(2..).map(|(cell, k)| format!(" + {k} * {cell}"));
                format!("t = (t * 3{}) % 10007;", String::from_iter(terms))
            }
        };
        let shown = self.allowed(SHOWN).into_iter();
        shown
            .filter(|(regions, _)| self.touched.writes & regions != 0)
            .map(|it| show(it.1))
            .collect()
    }
}
