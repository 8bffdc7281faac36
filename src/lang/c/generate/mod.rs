//! Random C programs, written as text and then parsed.
//!
//! The text comes from tables of templates, each with the features that it needs. A program without
//! a flaw has no undefined behaviour: stored values stay near 1000 at most, indices are reduced, and
//! every object is initialised and outlives the pointers to it. Nor does it depend on the order of
//! evaluation, which `order.rs` sees to.

mod everyday;
mod expression;
mod order;
mod place;
mod program;
mod statement;
mod template;
mod variables;

use super::ast::Program;
use crate::base::{Dice, Source};
use crate::lang::{Case, Feature, Features};
use feature::*;
use order::{Footprint, Regions};

crate::lang::features! {
    IF = "if" "`if`, with or without `else`",
    WHILE = "while" "`while`",
    FOR = "for" "`for`",
    DO = "do" "`do`",
    BREAK = "break" "with a loop: `break` and `continue`",
    SWITCH = "switch" "`switch` with the cases 0, 1, …, each with `break`, and then `default`",
    ANY_SWITCH = "any-switch" "with switch: any labels in any order, and falling through",
    BLOCKS = "blocks" "declarations in blocks and in `for`",
    FUNCTIONS = "functions" "functions besides `main`",
    RECURSION = "recursion" "with functions and if: recursion and prototypes",
    FUNCTION_POINTERS = "function-pointers" "with functions: pointers to them",
    GLOBALS = "globals" "global variables",
    INITIALISERS = "initialisers" "initialisers",
    ARRAYS = "arrays" "arrays",
    POINTERS = "pointers" "pointers to objects, with `&` and `*`",
    POINTER_ARITHMETIC = "pointer-arithmetic" "with pointers and arrays: `+` and `-` on pointers",
    STRUCTS = "structs" "structs, also as arguments",
    STRUCT_ASSIGNMENT = "struct-assignment" "with structs: assignment of whole structs",
    ARROW = "arrow" "with structs and pointers: `->`",
    MALLOC = "malloc" "with pointers: `malloc`",
    SIZEOF = "sizeof" "with malloc: `sizeof` in its argument",
    LIBRARY = "library" "`exit`, and with malloc also `calloc`, `free` and `NULL`",
    PRINTF = "printf" "`printf` and `putchar`; without them, only main's result shows the work",
    SCANF = "scanf" "`scanf`",
    LOGIC = "logic" "`&&` and `||`",
    CONDITIONAL = "conditional" "`?:`",
    COMMA = "comma" "the comma operator",
    INCREMENT = "increment" "`++` and `--`",
    COMPOUND = "compound" "compound assignment, such as `+=`",
    BITS = "bits" "`&`, `|`, `^`, `~`, `<<` and `>>`",
    EFFECTS = "effects" "assignments and other effects inside expressions",
    FAULTS = "faults" "a few programs that get stuck or never end",
    CHARS = "chars" "`char`, and with library and functions `ctype.h`",
    STRINGS = "strings" "with chars, arrays, pointers, blocks and globals: string literals, and with library and functions `string.h`",
    BOOL = "bool" "with blocks: `bool`",
    ENUM = "enum" "with blocks: `enum`",
    TYPEDEF = "typedef" "with blocks: `typedef`",
    STATIC = "static" "with functions, globals and initialisers: `static`",
    GOTO = "goto" "with if: `goto`",
    STRUCT_RESULTS = "struct-results" "with structs, struct-assignment and functions: structs as results",
    VOID = "void" "with functions: those without a result, and `void main()`",
    FORMATS = "formats" "with printf: its flags, widths and other conversions",
    TEXT = "text" "with scanf: other formats than `%d`, on an input with words, signs and lines",
}

/// What `--strict` allows.
#[rustfmt::skip]
pub(super) const SHEET: Features = Features::of(&[
    IF, WHILE, FOR, SWITCH, FUNCTIONS, RECURSION, FUNCTION_POINTERS, GLOBALS, ARRAYS, POINTERS,
    STRUCTS, MALLOC, EFFECTS, FAULTS,
]);

/// Something to choose from, after the features that it needs.
type Form<T = &'static str> = (&'static [Feature], T);

struct Generator<'b> {
    dice: Dice<'b>,
    /// The features, and the kinds of statement, expression and place, that this program uses.
    features: Features,
    statements: Vec<statement::Kind>,
    expressions: Vec<&'static str>,
    places: Vec<place::Place>,
    /// Where `p` and `q` may point.
    pointed: Regions,
    /// The parameters of each function, besides the counter `n` that ends a recursion.
    functions: Vec<Vec<program::Parameter>>,
    body: Body,
    /// What the operands that are not ordered with the present one touch.
    beside: Footprint,
    /// What the present template has touched so far, and outside any template the whole program.
    touched: Footprint,
    /// The statements from `everyday.rs` that this program uses, and the labels so far.
    everyday: Vec<&'static str>,
    labels: usize,
}

/// The function that is being written.
#[derive(Default)]
struct Body {
    /// `None` for `main`.
    function: Option<usize>,
    /// How many more nesting statements and calls it may have.
    nests: usize,
    calls: usize,
    /// The loops around the present point, and how many of their counters it may read.
    loops: usize,
    counters: usize,
}

pub(super) fn generate(mut dice: Dice, allowed: Features) -> Case<Program> {
    let kept: Vec<_> = feature::ALL.iter().copied().filter(|_| dice.chance(92)).collect();
    let mut it = Generator {
        dice,
        features: allowed.intersection(Features::of(&kept)),
        statements: Vec::new(),
        expressions: Vec::new(),
        places: Vec::new(),
        pointed: 0,
        functions: Vec::new(),
        body: Body::default(),
        beside: Footprint::default(),
        touched: Footprint::default(),
        everyday: Vec::new(),
        labels: 0,
    };
    it.statements = it.some(statement::STATEMENTS);
    it.expressions = it.some(expression::EXPRESSIONS);
    it.choose_places();
    it.choose_everyday();
    let (input, text) = (it.input(), it.program());
    let program = super::parse::program(&Source::printed(text), true);
    Case { program: program.expect("the generator writes C"), input }
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    fn has_all(&self, features: &[Feature]) -> bool {
        features.iter().all(|feature| self.has(*feature))
    }

    /// The forms that the features allow.
    fn allowed<T: Copy>(&self, forms: &[Form<T>]) -> Vec<T> {
        let mut allowed = Vec::with_capacity(forms.len());
        allowed.extend(forms.iter().filter(|(needs, _)| self.has_all(needs)).map(|(_, it)| *it));
        allowed
    }

    /// One of the allowed forms, of which there must be one.
    fn one<T: Copy>(&mut self, forms: &[Form<T>]) -> T {
        let allowed = self.allowed(forms);
        self.dice.pick(&allowed)
    }

    /// Most of the allowed forms.
    fn some<T: Copy>(&mut self, forms: &[Form<T>]) -> Vec<T> {
        let allowed = self.allowed(forms);
        self.dice.subset(&allowed)
    }
}
