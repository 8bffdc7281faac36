//! What is done to the operations once all jumps are known.

use super::operation::{Kind, Lowered, ONE, Operation, Orderings, Register};
use crate::base::Set;

pub(super) fn finish(Lowered { operations, slots, .. }: &mut Lowered) {
    test_at_the_bottom(operations);
    sum_up_steps(operations);
    count_and_jump(operations);
    divide_and_jump(operations, slots);
    pass_on_results(operations);
}

/// A jump back to a test that leaves the loop becomes the opposite test.
fn test_at_the_bottom(operations: &mut [Operation]) {
    for at in 0..operations.len() {
        let jump = operations[at];
        if jump.jumps_if == Orderings::ALL
            && let test = operations[jump.to as usize]
            && ![Orderings::NONE, Orderings::ALL].contains(&test.jumps_if)
            && test.to as usize == at + 1
        {
            let (steps, jumps_if) = (jump.steps + test.steps, test.jumps_if.others());
            operations[at] = Operation { steps, jumps_if, to: jump.to + 1, ..test };
        }
    }
}

/// Until here an operation has counted only its own steps.
fn sum_up_steps(operations: &mut [Operation]) {
    let mut after = 0;
    for operation in operations.iter_mut().rev() {
        if !operation.ends_a_block() {
            operation.steps += after;
        }
        after = operation.steps;
    }
}

/// `i = i + k` takes over the jump after it, which stays for those that come another way.
fn count_and_jump(operations: &mut [Operation]) {
    for at in 1..operations.len() {
        let (Operation { kind, steps, to, a: k, b, c: i, .. }, jump) =
            (operations[at - 1], operations[at]);
        let counts = kind == Kind::MulAdd && b == ONE && to == i.into();
        let fits = jump.a == i && jump.b != i || jump.jumps_if == Orderings::ALL;
        if counts && jump.kind == Kind::Jump && fits {
            operations[at - 1] = Operation { kind: Kind::CountAndJump, steps, a: i, c: k, ..jump };
        }
    }
}

/// So does a remainder that is there only for that jump, as in `if (x % 2 == 1)`.
fn divide_and_jump(operations: &mut [Operation], slots: &[Register]) {
    for at in 1..operations.len() {
        let (Operation { kind, steps, to, a, b, .. }, jump) = (operations[at - 1], operations[at]);
        let divides = matches!(kind, Kind::Mod | Kind::ModByPowerOfTwo);
        let fits = to == jump.a.into() && jump.b != jump.a && slots.first() == Some(&jump.a);
        if divides && jump.kind == Kind::Jump && fits {
            let kind = if kind == Kind::Mod { Kind::ModAndJump } else { Kind::MaskAndJump };
            operations[at - 1] = Operation { kind, steps, a, b, c: jump.b, ..jump };
        }
    }
}

/// Finds each remainder and copy whose operand has just been computed, with no jump to in between.
fn pass_on_results(operations: &mut [Operation]) {
    let jumps = operations.iter().filter(|it| it.kind == Kind::Jump);
    let targets: Set<usize> = jumps.map(|it| it.to as usize).collect();
    let sets = |it: &Operation, register: Register| !it.ends_a_block() && it.to == register.into();
    let computes = |it: &Operation, register: Register| sets(it, register) && !it.is_copy();
    for at in (1..operations.len()).filter(|at| !targets.contains(at)) {
        let (before, it) = (operations[at - 1], operations[at]);
        if it.kind == Kind::ModByConstant && computes(&before, it.a) {
            operations[at].kind = Kind::ThenModByConstant;
        }
        let passes =
            before.is_copy() && at > 1 && !sets(&before, it.c) && !targets.contains(&(at - 1));
        if it.is_copy() && computes(&operations[at - 1 - usize::from(passes)], it.c) {
            operations[at] = Operation { kind: Kind::ThenCopy, a: it.c, ..it };
        }
    }
}
