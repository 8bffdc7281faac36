//! The instructions of AM0.

use std::fmt;

use super::Am0;
use crate::base::{InstructionSet, Int, Target};

/// An AM0 instruction whose jump targets have the type `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction<A> {
    /// Moves the next input value into a cell.
    Read(usize),
    /// Appends a cell's value to the output.
    Write(usize),
    /// Pushes a cell's value.
    Load(usize),
    /// Pops into a cell.
    Store(usize),
    /// Pushes a number.
    Lit(Int),
    /// Second plus top.
    Add,
    /// Second minus top.
    Sub,
    /// Second times top.
    Mul,
    /// Second divided by top.
    Div,
    /// The remainder of that division.
    Mod,
    /// Second = top.
    Eq,
    /// Second ≠ top.
    Ne,
    /// Second < top.
    Lt,
    /// Second > top.
    Gt,
    /// Second ≤ top.
    Le,
    /// Second ≥ top.
    Ge,
    /// Jumps.
    Jmp(A),
    /// Pops, and jumps on 0.
    Jmc(A),
}

use Instruction::*;

crate::machine::instruction_is_part!(Am0);

impl InstructionSet for Am0 {
    type Instruction<A: Target> = Instruction<A>;

    const FIRST: usize = 1;
    const TERMINATOR: &'static str = ";";

    #[rustfmt::skip]
    #[inline]
    fn retarget<A: Target, B: Target>(
        instruction: &Instruction<A>,
        mut replace: impl FnMut(&A) -> B,
    ) -> Instruction<B> {
        match instruction {
            Jmp(e) => Jmp(replace(e)),
            Jmc(e) => Jmc(replace(e)),
            Read(n) => Read(*n), Write(n) => Write(*n), Load(n) => Load(*n), Store(n) => Store(*n),
            Lit(z) => Lit(z.clone()),
            Add => Add, Sub => Sub, Mul => Mul, Div => Div, Mod => Mod,
            Eq => Eq, Ne => Ne, Lt => Lt, Gt => Gt, Le => Le, Ge => Ge,
        }
    }
}

impl<A: fmt::Display> fmt::Display for Instruction<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Read(n) => write!(f, "READ {n}"),
            Write(n) => write!(f, "WRITE {n}"),
            Load(n) => write!(f, "LOAD {n}"),
            Store(n) => write!(f, "STORE {n}"),
            Lit(z) => write!(f, "LIT {z}"),
            Add => f.write_str("ADD"),
            Sub => f.write_str("SUB"),
            Mul => f.write_str("MUL"),
            Div => f.write_str("DIV"),
            Mod => f.write_str("MOD"),
            Eq => f.write_str("EQ"),
            Ne => f.write_str("NE"),
            Lt => f.write_str("LT"),
            Gt => f.write_str("GT"),
            Le => f.write_str("LE"),
            Ge => f.write_str("GE"),
            Jmp(e) => write!(f, "JMP {e}"),
            Jmc(e) => write!(f, "JMC {e}"),
        }
    }
}
