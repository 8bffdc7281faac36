//! The address environment ρ, and the room that a function needs.

use super::rule;
use crate::base::{Address, Code, Map, Part};
use crate::lang::c::typed::{Function, Unit, Variable};
use crate::machine::cma::{Cma, Edition, Instruction::*};

/// ρ
#[derive(Clone, Copy)]
pub(super) struct Rho<'r> {
    pub unit: &'r Unit,
    pub edition: Edition,
    /// The address of each global, and k, the cells of all.
    pub globals: &'r (Vec<i32>, usize),
    /// The address of each parameter and local, relative to FP.
    pub locals: &'r [i32],
    /// The cells of the present function's parameters, p, and of its result, t.
    pub cells: (usize, usize),
    /// Where `break` and `continue` go.
    pub end: Option<&'r Address>,
    pub next: Option<&'r Address>,
}

/// Consecutive addresses from `first` up, and the number of cells.
pub(in crate::lang::c) fn upwards(variables: &[Variable], first: i32) -> (Vec<i32>, usize) {
    let place =
        |next: &mut i32, it: &Variable| Some(std::mem::replace(next, *next + it.size as i32));
    (variables.iter().scan(first, place).collect(), variables.iter().map(|it| it.size).sum())
}

/// The addresses of a function's parameters and locals, and the cells of the locals.
pub(super) fn frame(f: &Function, edition: Edition) -> (Vec<i32>, usize) {
    let (parameters, locals) = f.locals.split_at(f.parameters);
    let (mut addresses, m) = upwards(parameters, 1);
    if edition != Edition::Classic {
        // The first parameter ends at FP-3, and the others lie below it.
        addresses.iter_mut().zip(parameters).for_each(|(j, it)| *j = -1 - *j - it.size as i32);
    }
    let (above, k) = upwards(locals, if edition == Edition::Classic { m as i32 + 1 } else { 1 });
    ([addresses, above].concat(), k)
}

/// The cell that holds the program's result when it halts, if the globals take `k` cells.
pub(super) fn result_cell(k: usize, edition: Edition) -> i32 {
    if edition == Edition::Classic { k as i32 + 1 } else { 0 }
}

impl Rho<'_> {
    /// `_f`
    pub(super) fn function(&self, number: usize) -> Address {
        Address::named(&format!("_{}", self.unit.functions[number].name))
    }
}

/// The most cells that some code puts on the stack.
pub(super) fn depth(code: &Code<Cma>, edition: Edition) -> usize {
    // Code after a jump is reached through its label, at the height of the jumps that go there.
    let mut at_label: Map<Address, i64> = Map::default();
    let (mut height, mut most, mut before_calls) = (0, 0, Vec::new());
    code.visit(0, &mut |part| {
        match part {
            Part::Code(inner) if inner.call().rule == rule::BOOK_CALL => before_calls.push(height),
            Part::Code(_) => {}
            Part::Label(a) => height = at_label.get(a).copied().unwrap_or(height),
            Part::Instruction(instruction) => {
                height += match *instruction {
                    Loadc(_) | LoadLabel(_) | Loadrc(_) | Dup | Loada(_) | Loadr(_) => 1,
                    Binary(_) | Store(_) | Jumpz(_) | Jumpi(_) | Clear(_) => -1,
                    // The next statement starts without the result.
                    Return | ReturnBy(_) => -height,
                    // The book's callee has taken the arguments away.
                    SlideMany(_, t) => before_calls.pop().unwrap_or_default() + t as i64 - height,
                    Alloc(k) => k as i64,
                    Move(k) => k as i64 - 1,
                    Pop(k) | Slide(k) => -(k as i64),
                    Mark if edition == Edition::Classic => 4,
                    Mark => 2,
                    Call(Some(m)) => -(m as i64) - 4,
                    Call(None) => -3,
                    Print(ref format) => 1 - format.arity() as i64,
                    ScanBy(ref format) => 1 - format.arity() as i64,
                    Sscan(ref format) => -(format.arity() as i64),
                    Sprint(ref format) => -(format.arity() as i64),
                    _ => 0,
                };
                most = most.max(height);
                if let Jump(a) | Jumpz(a) | Jumpi(a) = instruction {
                    at_label.entry(a.clone()).or_insert(height);
                }
            }
        }
    });
    most as usize
}
