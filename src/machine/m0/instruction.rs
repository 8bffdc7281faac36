//! The instructions of M/0.

use std::fmt;

use super::{Edition, M0};
use crate::base::{InstructionSet, Target};

/// An M/0 instruction whose code addresses have the type `A`. `l` is a difference of levels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)] // A plain tag is quicker to dispatch on.
pub enum Instruction<A> {
    /// Pushes a number.
    Lit(crate::base::Int),
    /// An operation without operands.
    Opr(Operation),
    /// `LOD l,a` pushes a variable.
    Lod(usize, usize),
    /// `STO l,a` pops into a variable.
    Sto(usize, usize),
    /// `CAL l,a` calls a procedure.
    Cal(usize, A),
    /// Adds to T.
    Int(isize),
    /// Jumps.
    Jmp(A),
    /// Pops, and jumps on 0.
    Jpc(A),
}

crate::base::spellings! {
    /// The operations, in the order of their numbers in `OPR 0,n`.
    Operation {
        Ret = "RET", Neg = "NEG", Add = "ADD", Sub = "SUB", Mul = "MUL", Div = "DIV", Odd = "ODD",
        Nop = "NOP", Eq = "EQ", Neq = "NEQ", Lt = "LT", Gte = "GTE", Gt = "GT", Lte = "LTE",
        Read = "READ", Write = "WRITE",
    }
}

use Instruction::*;

crate::machine::instruction_is_part!(M0);

impl InstructionSet for M0 {
    type Instruction<A: Target> = Instruction<A>;

    const FIRST: usize = 0;
    const TERMINATOR: &'static str = "";

    #[inline]
    fn retarget<A: Target, B: Target>(
        instruction: &Instruction<A>,
        mut replace: impl FnMut(&A) -> B,
    ) -> Instruction<B> {
        match instruction {
            Cal(l, a) => Cal(*l, replace(a)),
            Jmp(a) => Jmp(replace(a)),
            Jpc(a) => Jpc(replace(a)),
            Lit(a) => Lit(a.clone()),
            Opr(operation) => Opr(*operation),
            Lod(l, a) => Lod(*l, *a),
            Sto(l, a) => Sto(*l, *a),
            Int(a) => Int(*a),
        }
    }

    fn spell<A: Target>(&self, instruction: &Instruction<A>) -> String {
        match (self.edition, instruction) {
            (Edition::Wirth, Opr(operation)) => format!("OPR 0,{}", *operation as u8),
            (Edition::Wirth, Lit(_) | Int(_) | Jmp(_) | Jpc(_)) => {
                instruction.to_string().replacen(' ', " 0,", 1)
            }
            _ => instruction.to_string(),
        }
    }

    fn label_name(nth: usize) -> Option<String> {
        Some(format!("@{}", nth + 1))
    }
}

impl<A: fmt::Display> fmt::Display for Instruction<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Lit(a) => write!(f, "LIT {a}"),
            Opr(operation) => operation.fmt(f),
            Lod(l, a) => write!(f, "LOD {l},{a}"),
            Sto(l, a) => write!(f, "STO {l},{a}"),
            Cal(l, a) => write!(f, "CAL {l},{a}"),
            Int(a) => write!(f, "INT {a}"),
            Jmp(a) => write!(f, "JMP {a}"),
            Jpc(a) => write!(f, "JPC {a}"),
        }
    }
}
