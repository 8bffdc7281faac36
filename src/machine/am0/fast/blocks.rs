//! What is done to the operations once all jumps are known.

use super::operation::{Kind, ONE, Operation, Orderings};
use crate::base::Set;

pub(super) fn finish(operations: &mut [Operation]) {
    test_at_the_bottom(operations);
    sum_up_steps(operations);
    count_and_jump(operations);
    pass_on_to_remainders(operations);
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

/// Finds each remainder whose dividend has just been computed, and that no jump leads to.
fn pass_on_to_remainders(operations: &mut [Operation]) {
    let jumps = operations.iter().filter(|it| it.kind == Kind::Jump);
    let targets: Set<usize> = jumps.map(|it| it.to as usize).collect();
    for at in (1..operations.len()).filter(|at| !targets.contains(at)) {
        let (before, it) = (operations[at - 1], &mut operations[at]);
        if before.kind == Kind::MulAdd && it.kind == Kind::ModByConstant && before.to == it.a.into()
        {
            it.kind = Kind::ThenModByConstant;
        }
    }
}
