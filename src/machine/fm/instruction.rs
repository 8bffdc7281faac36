//! The instructions of FM.

use std::fmt;

use super::Fm;
use crate::base::{InstructionSet, Target, Value, joined};

/// An FM instruction whose code addresses have the type `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)] // A plain tag is quicker to dispatch on.
pub enum Instruction<A> {
    /// `EXEC c` pushes a constant.
    ExecConstant(Value),
    /// `EXEC op` applies an operator to the top.
    ExecUnary(Unary),
    /// `EXEC op` computes second `op` top.
    ExecBinary(Binary),
    /// Jumps.
    Jmp(A),
    /// Pops, and jumps on `ff`.
    Jmc(A),
    /// Drops the top frame, and jumps to its return address.
    Ret,
    /// By value: `LOAD k` pushes the `k`th argument.
    Load(usize),
    /// By value: `CREATE(n, ra)` moves `n` arguments into a new frame.
    CreateByValue(usize, A),
    /// By name: `CALL(k, ra)` has the `k`th argument evaluated.
    Call(usize, A),
    /// By name: `CREATE(a1, …, an, ra)` makes a frame of the arguments' addresses.
    CreateByName(Box<[A]>, A),
}

crate::base::spellings! {
    /// An operator with one operand.
    Unary { Neg = "neg", Not = "not", }
}

crate::base::spellings! {
    /// An operator with two operands.
    Binary {
        Add = "+", Sub = "-", Mul = "*", Div = "/", Mod = "%",
        Eq = "==", Ne = "!=", Lt = "<", Le = "<=", Gt = ">", Ge = ">=", And = "and", Or = "or",
    }
}

use Instruction::*;

crate::machine::instruction_is_part!(Fm);

impl InstructionSet for Fm {
    type Instruction<A: Target> = Instruction<A>;

    const FIRST: usize = 1;
    const TERMINATOR: &'static str = ";";

    #[inline]
    fn retarget<A: Target, B: Target>(
        instruction: &Instruction<A>,
        mut replace: impl FnMut(&A) -> B,
    ) -> Instruction<B> {
        match instruction {
            Jmp(e) => Jmp(replace(e)),
            Jmc(e) => Jmc(replace(e)),
            CreateByValue(n, ra) => CreateByValue(*n, replace(ra)),
            Call(k, ra) => Call(*k, replace(ra)),
            CreateByName(a, ra) => CreateByName(a.iter().map(&mut replace).collect(), replace(ra)),
            ExecConstant(c) => ExecConstant(c.clone()),
            ExecUnary(op) => ExecUnary(*op),
            ExecBinary(op) => ExecBinary(*op),
            Ret => Ret,
            Load(k) => Load(*k),
        }
    }
}

impl<A: fmt::Display> fmt::Display for Instruction<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExecConstant(c) => write!(f, "EXEC {c}"),
            ExecUnary(op) => write!(f, "EXEC {op}"),
            ExecBinary(op) => write!(f, "EXEC {op}"),
            Jmp(e) => write!(f, "JMP {e}"),
            Jmc(e) => write!(f, "JMC {e}"),
            Ret => write!(f, "RET"),
            Load(k) => write!(f, "LOAD {k}"),
            CreateByValue(n, ra) => write!(f, "CREATE({n}, {ra})"),
            Call(k, ra) => write!(f, "CALL({k}, {ra})"),
            CreateByName(a, ra) => write!(f, "CREATE({})", joined(a.iter().chain([ra]), ", ")),
        }
    }
}
