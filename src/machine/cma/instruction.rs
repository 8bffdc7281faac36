//! The instructions of the CMa.

use std::{fmt, sync::Arc};

use super::{Cma, Edition};
use crate::base::{InstructionSet, PrintfFormat, ScanfFormat, Target};

/// A CMa instruction whose code addresses have the type `A`. `spec/cma.md` gives each its rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is its mnemonic")]
#[repr(u8)] // A plain tag is quicker to dispatch on.
pub enum Instruction<A> {
    Loadc(i32),
    /// `loadc` of a code address.
    LoadLabel(A),
    Loadrc(i32),
    Dup,
    Pop(usize),
    Alloc(usize),
    Binary(Operator),
    Neg,
    Not,
    Load,
    Move(usize),
    Store(usize),
    Loada(i32),
    Storea(i32),
    Loadr(i32),
    Storer(i32),
    Jump(A),
    Jumpz(A),
    Jumpi(A),
    Mark,
    /// `call m`, or `call` in the editions `vam` and `book`.
    Call(Option<usize>),
    Slide(usize),
    Enter(usize),
    New,
    Return,
    Halt,
    // Our extensions.
    Swap,
    Rot,
    Clear(usize),
    Newz,
    Scan,
    Print(Arc<PrintfFormat>),
    /// `scan` with a format.
    ScanBy(Arc<ScanfFormat>),
    Sprint(Arc<PrintfFormat>),
    Sscan(Arc<ScanfFormat>),
    // The edition `book`.
    /// `loadr j m`
    LoadrMany(i32, usize),
    /// `storer j m`
    StorerMany(i32, usize),
    /// `slide q m`
    SlideMany(usize, usize),
    /// `return q`
    ReturnBy(usize),
}

crate::base::spellings! {
    /// An instruction that computes second `op` top. The shifts are our extensions.
    Operator {
        Add = "add", Sub = "sub", Mul = "mul", Div = "div", Mod = "mod", And = "and", Or = "or",
        Xor = "xor", Eq = "eq", Neq = "neq", Le = "le", Leq = "leq", Gr = "gr", Geq = "geq",
        Shl = "shl", Shr = "shr",
    }
}

use Instruction::*;

crate::machine::instruction_is_part!(Cma);

/// In a numbered listing, `loadc 7` may be a number or a code address, and is the same either way.
impl<A: fmt::Display> PartialEq for Instruction<A> {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl InstructionSet for Cma {
    type Instruction<A: Target> = Instruction<A>;

    const FIRST: usize = 0;
    const TERMINATOR: &'static str = "";

    #[rustfmt::skip]
    #[inline]
    fn retarget<A: Target, B: Target>(
        instruction: &Instruction<A>,
        mut replace: impl FnMut(&A) -> B,
    ) -> Instruction<B> {
        match *instruction {
            LoadLabel(ref a) => LoadLabel(replace(a)),
            Jump(ref a) => Jump(replace(a)),
            Jumpz(ref a) => Jumpz(replace(a)),
            Jumpi(ref a) => Jumpi(replace(a)),
            Print(ref format) => Print(Arc::clone(format)),
            ScanBy(ref format) => ScanBy(Arc::clone(format)),
            Sprint(ref format) => Sprint(Arc::clone(format)),
            Sscan(ref format) => Sscan(Arc::clone(format)),
            LoadrMany(j, m) => LoadrMany(j, m), StorerMany(j, m) => StorerMany(j, m),
            SlideMany(q, m) => SlideMany(q, m), ReturnBy(q) => ReturnBy(q),
            Loadc(q) => Loadc(q), Loadrc(j) => Loadrc(j), Loada(q) => Loada(q), Loadr(j) => Loadr(j),
            Storea(q) => Storea(q), Storer(j) => Storer(j), Binary(op) => Binary(op),
            Pop(k) => Pop(k), Alloc(k) => Alloc(k), Move(k) => Move(k), Store(k) => Store(k),
            Call(m) => Call(m), Slide(m) => Slide(m), Enter(q) => Enter(q), Clear(k) => Clear(k),
            Dup => Dup, Neg => Neg, Not => Not, Load => Load, Mark => Mark, New => New,
            Return => Return, Halt => Halt, Swap => Swap, Rot => Rot, Newz => Newz, Scan => Scan,
        }
    }

    fn spell<A: Target>(&self, instruction: &Instruction<A>) -> String {
        match instruction {
            Move(m) if self.edition == Edition::Book => format!("load {m}"),
            _ => instruction.to_string(),
        }
    }

    /// `A` to `Z`, then `A1` and so on, none of which is a mnemonic.
    fn label_name(nth: usize) -> Option<String> {
        let letter = char::from(b'A' + (nth % 26) as u8);
        Some(if nth < 26 { letter.into() } else { format!("{letter}{}", nth / 26) })
    }
}

impl<A: fmt::Display> fmt::Display for Instruction<A> {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mnemonic, operand): (_, Option<&dyn fmt::Display>) = match self {
            Loadc(q) => ("loadc", Some(q)), LoadLabel(a) => ("loadc", Some(a)),
            Loadrc(j) => ("loadrc", Some(j)), Loada(q) => ("loada", Some(q)),
            Storea(q) => ("storea", Some(q)), Loadr(j) => ("loadr", Some(j)),
            Storer(j) => ("storer", Some(j)), Alloc(k) => ("alloc", Some(k)),
            Pop(1) => ("pop", None), Pop(k) => ("pop", Some(k)),
            Store(1) => ("store", None), Store(k) => ("store", Some(k)),
            Call(None) => ("call", None), Call(Some(m)) => ("call", Some(m)),
            Jump(a) => ("jump", Some(a)), Jumpz(a) => ("jumpz", Some(a)), Jumpi(a) => ("jumpi", Some(a)),
            Move(k) => ("move", Some(k)), Slide(m) => ("slide", Some(m)), Enter(q) => ("enter", Some(q)),
            Clear(k) => ("clear", Some(k)), Print(format) => ("print", Some(format)),
            ScanBy(format) => ("scan", Some(format)), ReturnBy(q) => ("return", Some(q)),
            Sprint(format) => ("sprint", Some(format)), Sscan(format) => ("sscan", Some(format)),
            LoadrMany(j, m) => return write!(f, "loadr {j} {m}"),
            StorerMany(j, m) => return write!(f, "storer {j} {m}"),
            SlideMany(q, m) => return write!(f, "slide {q} {m}"),
            Binary(op) => (op.spelling(), None),
            Dup => ("dup", None), Neg => ("neg", None), Not => ("not", None), Load => ("load", None),
            Mark => ("mark", None), New => ("new", None), Return => ("return", None),
            Halt => ("halt", None), Swap => ("swap", None), Rot => ("rot", None),
            Newz => ("newz", None), Scan => ("scan", None),
        };
        f.write_str(mnemonic)?;
        operand.map_or(Ok(()), |operand| write!(f, " {operand}"))
    }
}
