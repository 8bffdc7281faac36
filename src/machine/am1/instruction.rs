//! The instructions of AM1.

use std::fmt;

use super::Am1;
use crate::base::{InstructionSet, Int, Target};

/// What an offset counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The start of LK.
    Global,
    /// REF.
    Lokal,
}

/// An AM1 instruction whose jump targets have the type `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)] // A plain tag is quicker to dispatch on.
pub enum Instruction<A> {
    /// Pushes a cell's value.
    Load(Base, i32),
    /// Pops into a cell.
    Store(Base, i32),
    /// Moves the next input value into a cell.
    Read(Base, i32),
    /// Appends a cell's value to the output.
    Write(Base, i32),
    /// `LOAD`, of the cell whose address is at this offset from REF.
    LoadI(i32),
    /// `STORE`, likewise.
    StoreI(i32),
    /// `READ`, likewise.
    ReadI(i32),
    /// `WRITE`, likewise.
    WriteI(i32),
    /// Pushes a cell's address.
    LoadA(Base, i32),
    /// Moves the top of DK to the end of LK.
    Push,
    /// Appends this many zeros to LK.
    Init(usize),
    /// Saves the return address and REF, and jumps.
    Call(A),
    /// In a fragment: `CALL` of the function with this number, whose code is not given.
    CallOpen(usize),
    /// Drops the frame with this many parameters, and goes back.
    Ret(usize),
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

crate::machine::instruction_is_part!(Am1);

impl InstructionSet for Am1 {
    type Instruction<A: Target> = Instruction<A>;

    const FIRST: usize = 1;
    const TERMINATOR: &'static str = ";";

    #[rustfmt::skip]
    #[inline]
    fn retarget<A: Target, B: Target>(
        instruction: &Instruction<A>,
        mut replace: impl FnMut(&A) -> B,
    ) -> Instruction<B> {
        match *instruction {
            Call(ref e) => Call(replace(e)), Jmp(ref e) => Jmp(replace(e)), Jmc(ref e) => Jmc(replace(e)),
            Load(b, o) => Load(b, o), Store(b, o) => Store(b, o), LoadA(b, o) => LoadA(b, o),
            Read(b, o) => Read(b, o), Write(b, o) => Write(b, o),
            LoadI(o) => LoadI(o), StoreI(o) => StoreI(o), ReadI(o) => ReadI(o), WriteI(o) => WriteI(o),
            Push => Push, Init(n) => Init(n), CallOpen(i) => CallOpen(i), Ret(n) => Ret(n),
            Lit(ref z) => Lit(z.clone()),
            Add => Add, Sub => Sub, Mul => Mul, Div => Div, Mod => Mod,
            Eq => Eq, Ne => Ne, Lt => Lt, Gt => Gt, Le => Le, Ge => Ge,
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Global { "global" } else { "lokal" })
    }
}

impl<A: fmt::Display> fmt::Display for Instruction<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = match self {
            Load(b, o) => return write!(f, "LOAD({b},{o})"),
            Store(b, o) => return write!(f, "STORE({b},{o})"),
            Read(b, o) => return write!(f, "READ({b},{o})"),
            Write(b, o) => return write!(f, "WRITE({b},{o})"),
            LoadI(o) => return write!(f, "LOADI({o})"),
            StoreI(o) => return write!(f, "STOREI({o})"),
            ReadI(o) => return write!(f, "READI({o})"),
            WriteI(o) => return write!(f, "WRITEI({o})"),
            LoadA(b, o) => return write!(f, "LOADA({b},{o})"),
            Init(n) => return write!(f, "INIT {n}"),
            Call(e) => return write!(f, "CALL {e}"),
            CallOpen(i) => return write!(f, "CALL {i}"),
            Ret(n) => return write!(f, "RET {n}"),
            Lit(z) => return write!(f, "LIT {z}"),
            Jmp(e) => return write!(f, "JMP {e}"),
            Jmc(e) => return write!(f, "JMC {e}"),
            Push => "PUSH",
            Add => "ADD",
            Sub => "SUB",
            Mul => "MUL",
            Div => "DIV",
            Mod => "MOD",
            Eq => "EQ",
            Ne => "NE",
            Lt => "LT",
            Gt => "GT",
            Le => "LE",
            Ge => "GE",
        };
        f.write_str(word)
    }
}
