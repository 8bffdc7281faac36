//! What each kind of operation computes.

use super::execute::{Function, Registers, Threaded, give_up, jump, set};
use super::operation::{Kind, Kind::*, MINUS_ONE, ONE, Operation, ZERO, quotient};
use crate::base::Division;

/// What an operation can use.
struct Operands {
    a: i64,
    b: i64,
    c: i64,
    /// The value that was computed last.
    last: i64,
    /// That of `b`, if it is a constant.
    reciprocal: [i64; 2],
    division: Division,
}

impl Operands {
    /// The optimiser drops those that are not used.
    #[inline(always)]
    fn of(it: &Operation, r: &Registers, last: i64, division: Division) -> Self {
        let [a, b, c] = [it.a, it.b, it.c].map(usize::from);
        Self { a: r[a], b: r[b], c: r[c], last, reciprocal: [r[b + 1], r[b + 2]], division }
    }

    /// The quotient and remainder of `a` and `b`.
    #[inline(always)]
    fn divided(&self) -> Option<(i64, i64)> {
        self.division.small(self.a, self.b)
    }

    #[inline(always)]
    fn by_constant(&self) -> Option<(i64, i64)> {
        self.unless_negative(|a, b| {
            (quotient(a, self.reciprocal), a - quotient(a, self.reciprocal) * b)
        })
    }

    #[inline(always)]
    fn by_power_of_two(&self) -> Option<(i64, i64)> {
        self.unless_negative(|a, b| (a >> b.trailing_zeros(), a & (b - 1)))
    }

    #[inline(always)]
    fn unless_negative(&self, divide: impl Fn(i64, i64) -> (i64, i64)) -> Option<(i64, i64)> {
        if self.a < 0 {
            std::hint::cold_path();
            return self.divided();
        }
        Some(divide(self.a, self.b))
    }
}

/// The function that sets the register `to`, unless the value is `None`.
macro_rules! to {
    (|$x:ident| $value:expr) => {
        to!(false, |$x| $value)
    };
    ($is_copy:literal, |$x:ident| $value:expr) => {
        |rest, r, spare, last, chain| {
            set::<$is_copy>((rest, r, spare, last, chain), |it, r| {
                let $x = Operands::of(it, r, last, chain.division);
                $value
            })
        }
    };
}

impl From<Operation> for Threaded {
    #[rustfmt::skip]
    fn from(it: Operation) -> Self {
        let function: Function = match it.kind {
            MulAdd if it.is_copy()      => to!(true, |x| Some(x.c)),
            MulAdd if it.b == ONE       => to!(|x| x.c.checked_add(x.a)),
            MulAdd if it.b == MINUS_ONE => to!(|x| x.c.checked_sub(x.a)),
            MulAdd if it.c == ZERO      => to!(|x| x.a.checked_mul(x.b)),
            MulAdd                      => to!(|x| x.a.checked_mul(x.b)?.checked_add(x.c)),
            Div                         => to!(|x| Some(x.divided()?.0)),
            Mod                         => to!(|x| Some(x.divided()?.1)),
            DivByPowerOfTwo             => to!(|x| Some(x.by_power_of_two()?.0)),
            ModByPowerOfTwo             => to!(|x| Some(x.by_power_of_two()?.1)),
            DivByConstant               => to!(|x| Some(x.by_constant()?.0)),
            ModByConstant               => to!(|x| Some(x.by_constant()?.1)),
            ThenModByConstant           => to!(|x| Some(Operands { a: x.last, ..x }.by_constant()?.1)),
            ThenCopy                    => to!(|x| Some(x.last)),
            Eq                          => to!(|x| Some((x.a == x.b).into())),
            Ne                          => to!(|x| Some((x.a != x.b).into())),
            Lt                          => to!(|x| Some((x.a < x.b).into())),
            Le                          => to!(|x| Some((x.a <= x.b).into())),
            TruthValue                  => to!(|x| matches!(x.a, 0 | 1).then_some(x.a)),
            Jump | CountAndJump | ModAndJump | MaskAndJump => JUMPS[usize::from(it.jumps_if.0)](it.kind),
            Leave                       => give_up,
        };
        Self(function, it)
    }
}

/// Each set of orderings has its own functions, with the comparison built in.
#[rustfmt::skip]
const JUMPS: [fn(Kind) -> Function; 8] =
    [jumps::<0>, jumps::<1>, jumps::<2>, jumps::<3>, jumps::<4>, jumps::<5>, jumps::<6>, jumps::<7>];

fn jumps<const ORDERINGS: u8>(kind: Kind) -> Function {
    /// The function that compares two values, and stands for `$width` operations.
    macro_rules! comparing {
        ($width:literal, |$x:ident, $a:pat_param| $values:expr) => {
            |rest, r, spare, last, chain| {
                jump::<ORDERINGS, $width>((rest, r, spare, last, chain), |it, r| {
                    let ($x, $a) =
                        (Operands::of(it, r, last, chain.division), &mut r[usize::from(it.a)]);
                    $values
                })
            }
        };
    }
    match kind {
        CountAndJump => comparing!(2, |x, a| {
            *a = x.a.checked_add(x.c)?;
            Some((*a, x.b))
        }),
        ModAndJump => comparing!(2, |x, _| Some((x.divided()?.1, x.c))),
        MaskAndJump => comparing!(2, |x, _| Some((x.by_power_of_two()?.1, x.c))),
        _ => comparing!(1, |x, _| Some((x.a, x.b))),
    }
}
