//! The rules of M/0, one arm each.

use std::cmp::Ordering;

use super::{Instruction::*, M0, Operation::*, State};
use crate::base::{self, Division::Truncate, Fault, Limit, Run, Stop, rules};
use crate::machine::{Linear, Stepped};

type Integer = base::Int;

rules! {
    LIT = "m0.lit",
    NEG = "m0.neg",
    ODD = "m0.odd",
    ARITHMETIC = "m0.arithmetic",
    COMPARISON = "m0.comparison",
    NOP = "m0.nop",
    READ = "m0.read",
    WRITE = "m0.write",
    LOD = "m0.lod",
    STO = "m0.sto",
    CAL = "m0.cal",
    INT = "m0.int",
    RET = "m0.ret",
    JMP = "m0.jmp",
    JPC_JUMP = "m0.jpc-jump",
    JPC_NEXT = "m0.jpc-next",
}

#[inline]
#[rustfmt::skip]
pub(super) fn step(m0: &M0, instruction: &Linear<M0>, m: &mut State, run: &mut Run) -> Stepped {
    let next = m.pc + 1;
    let (rule, target) = match instruction {
        Lit(a)   => { m.push(a.clone(), run)?;                           (rule::LIT, next) }
        Opr(Neg) => { *m.top()? = run.neg(m.top()?)?;                    (rule::NEG, next) }
        Opr(Odd) => { *m.top()? = i64::from(m.top()?.is_odd()).into();   (rule::ODD, next) }
        Opr(Nop) =>                                                      (rule::NOP, next),

        Opr(Add) => { m.combine(|x, y| run.add(x, y))?;                  (rule::ARITHMETIC, next) }
        Opr(Sub) => { m.combine(|x, y| run.sub(x, y))?;                  (rule::ARITHMETIC, next) }
        Opr(Mul) => { m.combine(|x, y| run.mul(x, y))?;                  (rule::ARITHMETIC, next) }
        Opr(Div) => { m.combine(|x, y| run.div(x, y, Truncate))?;        (rule::ARITHMETIC, next) }

        Opr(Eq)  => { m.compare(Ordering::is_eq, run)?;                  (rule::COMPARISON, next) }
        Opr(Neq) => { m.compare(Ordering::is_ne, run)?;                  (rule::COMPARISON, next) }
        Opr(Lt)  => { m.compare(Ordering::is_lt, run)?;                  (rule::COMPARISON, next) }
        Opr(Gte) => { m.compare(Ordering::is_ge, run)?;                  (rule::COMPARISON, next) }
        Opr(Gt)  => { m.compare(Ordering::is_gt, run)?;                  (rule::COMPARISON, next) }
        Opr(Lte) => { m.compare(Ordering::is_le, run)?;                  (rule::COMPARISON, next) }

        Opr(Read)  => { m.push(run.read()?, run)?;                       (rule::READ, next) }
        Opr(Write) => { run.write(m.top()?)?; m.t -= 1;                  (rule::WRITE, next) }

        Lod(l, a) => {
            let address = m.address(m0, *l, *a, run)?;
            m.push(m.s[address].clone(), run)?;
            (rule::LOD, next)
        }
        Sto(l, a) => {
            let value = m.top()?.clone();
            let address = m.address(m0, *l, *a, run)?;
            m.s[address] = value;
            m.t -= 1;
            (rule::STO, next)
        }
        Cal(l, a) => {
            let (links, frame) = ([m.base(m0, *l, run)?, m.b, next], m.height());
            m.reserve(frame + 3, run).map_err(|_| Limit::CallDepth)?;
            m.s[frame..frame + 3].clone_from_slice(&links.map(|link| (link as i64).into()));
            (m.b, m.just_called) = (frame, true);
            (rule::CAL, *a)
        }
        Int(a) => {
            let height = m.height().checked_add_signed(*a).ok_or(Fault::StackUnderflow)?;
            m.reserve(height, run)?;
            run.charge(a.unsigned_abs())?;
            let fresh = m.height().max(m.b + 3).min(height)..height;
            m.s[fresh].fill(Integer::ZERO);
            m.t += a;
            (rule::INT, next)
        }
        Opr(Ret) => {
            let (dl, ra) = (m.link(m.b + 1)?, m.link(m.b + 2)?);
            (m.t, m.b) = (m.b as isize - 1, dl);
            (m.just_called, m.returned_to_zero) = (false, ra == 0);
            (rule::RET, ra)
        }
        Jmp(a) => (rule::JMP, *a),
        Jpc(a) => {
            let jumps = m.top()?.is_zero();
            m.t -= 1;
            if jumps { (rule::JPC_JUMP, *a) } else { (rule::JPC_NEXT, next) }
        }
    };
    m.pc = target;
    Ok(rule)
}

impl State {
    /// T + 1
    #[inline]
    pub(super) fn height(&self) -> usize {
        (self.t + 1) as usize
    }

    /// `s[T]`
    #[inline]
    fn top(&mut self) -> Result<&mut Integer, Fault> {
        self.s.get_mut(self.t as usize).ok_or(Fault::StackUnderflow)
    }

    #[inline]
    fn reserve(&mut self, cells: usize, run: &Run) -> Result<(), Stop> {
        if cells > self.s.len() {
            run.room(cells)?;
            self.s.resize(cells, Integer::ZERO);
        }
        Ok(())
    }

    /// `T ← T+1; s[T] ← value`
    #[inline]
    fn push(&mut self, value: Integer, run: &Run) -> Result<(), Stop> {
        let top = self.height();
        self.reserve(top + 1, run)?;
        self.s[top] = value;
        self.t += 1;
        Ok(())
    }

    /// `T ← T-1; s[T] ← operation(s[T], s[T+1])`
    #[inline]
    fn combine(
        &mut self,
        operation: impl FnOnce(&Integer, &Integer) -> Result<Integer, Stop>,
    ) -> Result<(), Stop> {
        let height = self.height();
        let Some([.., x, y]) = self.s.get_mut(..height) else {
            return Err(Fault::StackUnderflow.into());
        };
        *x = operation(x, y)?;
        self.t -= 1;
        Ok(())
    }

    #[inline]
    fn compare(&mut self, holds: impl Fn(Ordering) -> bool, run: &mut Run) -> Result<(), Stop> {
        self.combine(|x, y| Ok(i64::from(holds(run.compare(x, y)?)).into()))
    }

    /// The SL, DL or RA in a cell.
    #[inline]
    pub(super) fn link(&self, cell: usize) -> Result<usize, Fault> {
        let link = self.s.get(cell).and_then(Integer::to_i64).and_then(|z| u32::try_from(z).ok());
        link.map(|link| link as usize).ok_or(Fault::BrokenFrame)
    }

    /// `base(l)`: B, after following `l` static links. Each must lead to an older frame.
    #[inline]
    fn base(&self, m0: &M0, l: usize, run: &mut Run) -> Result<usize, Stop> {
        let mut base = self.b;
        run.charge(l.min(base))?;
        for _ in 0..l {
            let outer = self.link(base).ok().filter(|outer| (m0.bottom()..base).contains(outer));
            base = outer.ok_or(Fault::BadLevel)?;
        }
        Ok(base)
    }

    /// `base(l) + a`, which must be on the stack.
    #[inline]
    pub(super) fn address(
        &self,
        m0: &M0,
        l: usize,
        a: usize,
        run: &mut Run,
    ) -> Result<usize, Stop> {
        let address = self.base(m0, l, run)? + a;
        let is_on_stack = address < self.height().min(self.s.len());
        if is_on_stack { Ok(address) } else { Err(Fault::BadAddress.into()) }
    }
}
