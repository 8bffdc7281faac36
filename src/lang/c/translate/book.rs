//! The calls of Wilhelm and Seidl's book, where results have any size and the callee drops the
//! parameters. `spec/c-translation.md` says which parts are reconstructed.
//!
//! The parameters take `p` cells and the result `t`, none for `void`.

use super::environment::Rho;
use super::{Code, code_r, rule};
use crate::base::{Address, Node, code, each};
use crate::lang::c::typed::{Statement, Value};
use crate::machine::cma::{Edition, Instruction, Instruction::*};

/// `code_R (g(e1, …, en)) ρ`
pub(super) fn call(e: &Node<Value>, rho: Rho, a: &Address) -> Code {
    let Value::Call(g, arguments, t) = &e.it else { unreachable!("this is for calls") };
    let p: usize = arguments.iter().map(|(_, cells)| cells).sum();
    code![BOOK_CALL(e) =>
        (*t > p).then(|| Alloc(t - p)),
        each(arguments.iter().enumerate().rev(), |(i, (ei, _))| code_r(ei, rho, &a.dot(i + 1))),
        Mark, code_r(g, rho, &a.dot(0)), Call(None), SlideMany(0, *t),
    ]
}

/// `code (return e;) ρ`
pub(super) fn return_(s: &Node<Statement>, e: Option<&Node<Value>>, rho: Rho, a: &Address) -> Code {
    let (p, t) = rho.cells;
    code![BOOK_RETURN(s) =>
        e.map(|e| (code_r(e, rho, &a.dot(1)), StorerMany(-2 - p.max(t) as i32, t))),
        leave(rho),
    ]
}

/// `return q`
pub(super) fn leave(Rho { cells: (p, t), .. }: Rho) -> Instruction<Address> {
    ReturnBy(3 + p.saturating_sub(t))
}

impl Rho<'_> {
    /// Whether `e` leaves no cell at all. In the other editions, `void` takes one.
    pub(super) fn leaves_nothing(&self, e: &Value) -> bool {
        self.edition == Edition::Book && matches!(e, Value::Call(_, _, 0))
    }

    /// What drops the value of `e`.
    pub(super) fn pop(&self, e: &Value, cells: usize) -> Option<Instruction<Address>> {
        (!self.leaves_nothing(e)).then_some(Pop(cells))
    }
}

/// `code_R e ρ` as a part of an expression, which must leave a cell.
pub(super) fn operand(e: &Node<Value>, rho: Rho, a: &Address) -> Code {
    match rho.leaves_nothing(e) {
        true => code![BOOK_VOID(e) => code_r(e, rho, a), Alloc(1)],
        false => code_r(e, rho, a),
    }
}
