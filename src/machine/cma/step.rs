//! The rules of the CMa, one arm each.

use super::{Cma, Edition, Instruction::*, Operator, State};
use crate::base::{Fault, Run, ScanfFormat, Stop, rules};
use crate::machine::{Linear, Stepped};

rules! {
    PUSH = "cma.push",
    POP = "cma.pop",
    ALLOC = "cma.alloc",
    BINARY = "cma.binary",
    UNARY = "cma.unary",
    LOAD = "cma.load",
    STORE = "cma.store",
    JUMP = "cma.jump",
    JUMPZ = "cma.jumpz",
    JUMPI = "cma.jumpi",
    MARK = "cma.mark",
    CALL = "cma.call",
    SLIDE = "cma.slide",
    ENTER = "cma.enter",
    RETURN = "cma.return",
    NEW = "cma.new",
    SHUFFLE = "cma.shuffle",
    CLEAR = "cma.clear",
    SCAN = "cma.scan",
    PRINT = "cma.print",
}

#[inline]
#[rustfmt::skip]
pub(super) fn step(cma: &Cma, instruction: &Linear<Cma>, m: &mut State, run: &mut Run) -> Stepped {
    let (next, sp, fp) = (m.pc + 1, m.sp, m.fp);
    let (rule, target) = match *instruction {
        Loadc(q)     => { m.push(q)?;                                     (rule::PUSH, next) }
        LoadLabel(a) => { m.push(a as i32)?;                              (rule::PUSH, next) }
        Loadrc(j)    => { m.push(m.local(j))?;                            (rule::PUSH, next) }
        Dup          => { m.push(m.below_top(0)?)?;                       (rule::PUSH, next) }
        Pop(k)       => { m.move_sp(-(k as i64))?;                        (rule::POP, next) }
        Alloc(k)     => { m.move_sp(k as i64)?;                           (rule::ALLOC, next) }

        Binary(op) => { m.replace(2, binary(op, m.below_top(1)?, m.below_top(0)?)?)?; (rule::BINARY, next) }
        Neg        => { m.replace(1, m.below_top(0)?.wrapping_neg())?;    (rule::UNARY, next) }
        Not        => { m.replace(1, (m.below_top(0)? == 0).into())?;     (rule::UNARY, next) }

        Load      => { m.replace(1, m.s.get(m.address()?)?)?;             (rule::LOAD, next) }
        Move(k)   => { m.copy(m.address()?, sp, k, run)?; m.sp += k as i64 - 1; (rule::LOAD, next) }
        Store(1)  => { m.s.set(m.address()?, m.below_top(1)?)?; m.sp -= 1; (rule::STORE, next) }
        Store(k)  => {
            m.below_top(k)?;
            m.copy(sp - k as i64, m.address()?, k, run)?;
            m.sp -= 1;
            (rule::STORE, next)
        }

        // `loadc q` or `loadrc j`, then `load` or `store`.
        Loada(q)  => { m.push_address(q)?;             return step(cma, &Load, m, run) }
        Loadr(j)  => { m.push_address(m.local(j))?;    return step(cma, &Load, m, run) }
        Storea(q) => { m.below_top(0)?; m.push_address(q)?;          return step(cma, &Store(1), m, run) }
        Storer(j) => { m.below_top(0)?; m.push_address(m.local(j))?; return step(cma, &Store(1), m, run) }
        LoadrMany(j, k) => {
            m.copy(m.local(j).into(), sp + 1, k, run)?;
            m.sp += k as i64;
            (rule::LOAD, next)
        }
        StorerMany(j, k) => {
            m.copy(m.lowest_of(k)?, m.local(j).into(), k, run)?;
            (rule::STORE, next)
        }

        Jump(a)  => (rule::JUMP, a),
        Jumpz(a) => (rule::JUMPZ, if m.pop()? == 0 { a } else { next }),
        Jumpi(b) => {
            let target = position(b as i64 + m.address()?)?;
            m.sp -= 1;
            (rule::JUMPI, target)
        }

        Mark => {
            // The classic frame also has room for the result below, and for PC above.
            let (ep_at, cells) = if cma.edition == Edition::Classic { (sp + 2, 4) } else { (sp + 1, 2) };
            m.move_sp(cells)?;
            m.s.set(ep_at, m.ep as i32)?;
            m.s.set(ep_at + 1, fp as i32)?;
            (rule::MARK, next)
        }
        Call(Some(cells)) => {
            let target = position(m.address()?)?;
            m.below_top(cells + 1)?;
            (m.fp, m.sp) = (sp - cells as i64 - 1, sp - 1);
            m.s.set(m.fp, next as i32)?;
            (rule::CALL, target)
        }
        Call(None) => {
            let target = position(m.address()?)?;
            m.fp = sp;
            m.s.set(sp, next as i32)?;
            (rule::CALL, target)
        }
        Slide(cells) => {
            m.below_top(cells)?;
            m.replace(cells + 1, m.below_top(0)?)?;
            (rule::SLIDE, next)
        }
        SlideMany(q, k) => {
            m.copy(m.lowest_of(k)?, m.lowest_of(q + k)?, k, run)?;
            m.sp -= q as i64;
            (rule::SLIDE, next)
        }
        Enter(q) => { m.ep = m.below_heap(sp + q as i64)?;                (rule::ENTER, next) }
        Return => return step(cma, &ReturnBy(3), m, run),
        ReturnBy(q) => {
            let saved = |offset| m.s.get(fp - offset).map(i64::from).map_err(|_| Fault::BrokenFrame);
            let (target, ep, caller) = (position(saved(0)?)?, m.below_heap(saved(2)?)?, saved(1)?);
            let sp = Some(fp - q as i64).filter(|sp| *sp >= -1).ok_or(Fault::StackUnderflow)?;
            (m.ep, m.sp, m.fp) = (ep, sp, caller);
            (rule::RETURN, target)
        }
        New | Newz => {
            let n = m.address()?;
            let fits = n >= 0 && m.np - n > m.ep;
            if fits && matches!(instruction, Newz) {
                m.clear(m.np - n, n as usize, run)?;
            }
            m.np -= if fits { n } else { 0 };
            m.replace(1, if fits { m.np as i32 } else { 0 })?;
            (rule::NEW, next)
        }
        // `fetch` gives no instruction here, so nothing is left to do.
        Halt => (rule::JUMP, m.pc),

        // Our extensions.
        Swap => { m.raise(1)?;                                            (rule::SHUFFLE, next) }
        Rot  => { m.raise(2)?;                                            (rule::SHUFFLE, next) }
        Clear(k) => { m.clear(m.address()?, k, run)?; m.sp -= 1;          (rule::CLEAR, next) }
        Scan => { m.scan(&ScanfFormat::decimal(), run)?;                  (rule::SCAN, next) }
        ScanBy(ref format) => { m.scan(format, run)?;                     (rule::SCAN, next) }
        Print(ref format)  => { m.print(format, run)?;                    (rule::PRINT, next) }
        Sscan(ref format)  => { m.sscan(format, run)?;                    (rule::SCAN, next) }
        Sprint(ref format) => { m.sprint(format, run)?;                   (rule::PRINT, next) }
    };
    m.pc = target;
    Ok(rule)
}

/// Arithmetic wraps at 32 bits.
#[inline(always)]
pub(super) fn binary(op: Operator, a: i32, b: i32) -> Result<i32, Fault> {
    Ok(match op {
        Operator::Div | Operator::Mod if b == 0 => return Err(Fault::DivisionByZero),
        Operator::Add => a.wrapping_add(b),
        Operator::Sub => a.wrapping_sub(b),
        Operator::Mul => a.wrapping_mul(b),
        Operator::Div => a.wrapping_div(b),
        Operator::Mod => a.wrapping_rem(b),
        Operator::And => a & b,
        Operator::Or => a | b,
        Operator::Xor => a ^ b,
        Operator::Eq => (a == b).into(),
        Operator::Neq => (a != b).into(),
        Operator::Le => (a < b).into(),
        Operator::Leq => (a <= b).into(),
        Operator::Gr => (a > b).into(),
        Operator::Geq => (a >= b).into(),
        Operator::Shl => a.wrapping_shl(b as u32),
        Operator::Shr => a.wrapping_shr(b as u32),
    })
}

#[inline]
fn position(value: i64) -> Result<usize, Fault> {
    usize::try_from(value).map_err(|_| Fault::BadJump)
}

impl State {
    /// `S[SP-n]`
    #[inline]
    fn below_top(&self, n: usize) -> Result<i32, Fault> {
        self.s.get(self.sp - n as i64).map_err(|_| Fault::StackUnderflow)
    }

    /// The address of the lowest of the top `n` cells.
    fn lowest_of(&self, n: usize) -> Result<i64, Fault> {
        Some(self.sp + 1 - n as i64).filter(|at| *at >= 0).ok_or(Fault::StackUnderflow)
    }

    /// The top, as an address or a count.
    #[inline]
    fn address(&self) -> Result<i64, Fault> {
        self.below_top(0).map(i64::from)
    }

    /// Replaces the top `n` cells by one.
    #[inline]
    fn replace(&mut self, n: usize, value: i32) -> Result<(), Fault> {
        let sp = self.sp + 1 - n as i64;
        self.s.set(sp, value).map_err(|_| Fault::StackOverflow)?;
        self.sp = sp;
        Ok(())
    }

    #[inline]
    fn push(&mut self, value: i32) -> Result<(), Fault> {
        self.replace(0, value)
    }

    /// `FP + j`
    #[inline]
    fn local(&self, j: i32) -> i32 {
        (self.fp + i64::from(j)) as i32
    }

    /// Checks the address first, since a stuck step changes nothing.
    fn push_address(&mut self, address: i32) -> Result<(), Fault> {
        self.s.holds(address.into(), 1)?;
        self.push(address)
    }

    #[inline]
    fn pop(&mut self) -> Result<i32, Fault> {
        self.below_top(0).inspect(|_| self.sp -= 1)
    }

    #[inline]
    fn move_sp(&mut self, by: i64) -> Result<(), Fault> {
        let fault = if by < 0 { Fault::StackUnderflow } else { Fault::StackOverflow };
        self.s.holds(self.sp + by + 1, 0).map_err(|_| fault)?;
        self.sp += by;
        Ok(())
    }

    /// A new EP, unless the stack would then meet the heap.
    #[inline]
    fn below_heap(&self, ep: i64) -> Result<i64, Fault> {
        if ep >= self.np { Err(Fault::StackOverflow) } else { Ok(ep) }
    }

    fn copy(&mut self, from: i64, to: i64, k: usize, run: &mut Run) -> Result<(), Stop> {
        self.s.holds(from, k as i64).and(self.s.holds(to, k as i64))?;
        run.charge(4 * k)?;
        let cells: Result<Vec<_>, _> = (from..from + k as i64).map(|at| self.s.get(at)).collect();
        Ok(cells?.into_iter().zip(to..).try_for_each(|(value, at)| self.s.set(at, value))?)
    }

    fn clear(&mut self, from: i64, k: usize, run: &mut Run) -> Result<(), Stop> {
        self.s.holds(from, k as i64)?;
        run.charge(2 * k)?;
        Ok((from..from + k as i64).try_for_each(|at| self.s.set(at, 0))?)
    }

    /// Moves `S[SP-n]` to the top, and the cells above it down.
    fn raise(&mut self, n: usize) -> Result<(), Fault> {
        let raised = self.below_top(n)?;
        (0..n).rev().try_for_each(|k| self.s.set(self.sp - k as i64 - 1, self.below_top(k)?))?;
        self.s.set(self.sp, raised)
    }
}
