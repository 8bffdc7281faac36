//! C under test: its step budget and its planted bugs.

use super::Tested;
use super::mutant::{Mutant, instructions, lose, mutants, replace};
use crate::base::{Address, Part, Report};
use crate::lang::Language;
use crate::lang::c::ast::{Item, Program};
use crate::lang::c::{C, translate::rule};
use crate::machine::Machine;
use crate::machine::cma::{Cma, Instruction::*, Operator::*};

/// Changes each constant that stands directly in a scheme.
fn constants(parts: &mut [Part<Cma>], wrong: fn(i32) -> i32) {
    for instruction in instructions(parts) {
        if let Loadc(q) | Loadrc(q) | Storer(q) = instruction {
            *q = wrong(*q);
        }
    }
}

fn is_jump(instruction: &crate::machine::cma::Instruction<Address>) -> bool {
    matches!(instruction, Jump(_))
}

impl Tested for C {
    const PATIENCE: u64 = 50_000;
    const STUCK_IS_UNDEFINED: bool = true;
    const PRINTS_TEXT: bool = true;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        mutants! { C;
            "index-not-scaled" "e1[e2] takes each element for one cell"
                Equation(rule::INDEX, |parts| constants(parts, |_| 1)),
            "pointer-not-scaled" "p + i takes each element for one cell"
                Equation(rule::SCALED, |parts| constants(parts, |_| 1)),
            "wrong-field-offset" "every member is at offset 0"
                Equation(rule::MEMBER, |parts| constants(parts, |_| 0)),
            "wrong-frame-offset" "locals are counted from FP"
                Equation(rule::LOCAL, |parts| constants(parts, |j| j - 1)),
            "globals-from-zero" "the first global is at address 0"
                Equation(rule::GLOBAL, |parts| constants(parts, |j| j - 1)),
            "result-in-wrong-cell" "return stores at FP-2"
                Equation(rule::RETURN, |parts| constants(parts, |j| j + 1)),
            "lost-pop" "the comma operator leaves its left value on the stack"
                Equation(rule::COMMA, |parts| lose(parts, |it| matches!(it, Pop(_)))),
            "lost-alloc" "a function does not make room for its locals"
                Equation(rule::FUNCTION, |parts| lose(parts, |it| matches!(it, Alloc(_)))),
            "jump-table-off-by-one" "check 0 k B sends 0 to default"
                Equation(rule::CHECK, |parts| replace(parts, Binary(Geq), Binary(Gr))),
            "default-misses-table" "an index out of range goes to the last case"
                Equation(rule::CHECK, |parts| constants(parts, |k| (k - 1).max(0))),
            "array-is-loaded" "an array's value is its first element"
                Equation(rule::ARRAY, |parts| parts.push(Part::Instruction(Load))),
            "struct-by-address" "a struct's value is its address in every cell"
                Equation(rule::STRUCT, |parts| {
                    if let Some(Part::Instruction(Move(k))) = parts.pop() {
                        parts.extend((1..k).map(|_| Part::Instruction(Dup)));
                    }
                }),
            "store-operands-swapped" "e1 = e2 pushes the address first"
                Equation(rule::ASSIGNMENT, |parts| parts.swap(0, 1)),
            "le-for-leq" "<= becomes le" Equation(rule::BINARY, |parts| replace(parts, Binary(Leq), Binary(Le))),
            "and-keeps-its-value" "&& and || give their right operand, not 0 or 1"
                Equation(rule::SHORT_CIRCUIT, |parts| {
                    let end = parts.iter().position(|it| matches!(it, Part::Instruction(it) if is_jump(it)));
                    end.into_iter().for_each(|end| _ = parts.drain(end - 2..end));
                }),
            "then-runs-into-else" "the jump over the else branch is missing"
                Equation(rule::IF_ELSE, |parts| lose(parts, is_jump)),
            "break-does-nothing" "break and continue give no code" Equation(rule::JUMP, |parts| parts.clear()),
            "new-does-not-move-np" "every block on the heap is the same" Step(|m, it, state, run| {
                let (np, stepped) = (state.np, m.step(it, state, run));
                state.np = np;
                stepped
            }),
            "return-keeps-fp" "return does not restore FP" Step(|m, it, state, run| {
                let (fp, stepped) = (state.fp, m.step(it, state, run));
                state.fp = if matches!(it, Return) { fp } else { state.fp };
                stepped
            }),
        }
    }

    /// No rule of the evaluator stands for more instructions than `check 0 k B` and its jumps.
    fn budget(evaluated: &Report) -> u64 {
        16 * evaluated.steps + 32
    }

    fn as_c(&self, program: &Program) -> Option<String> {
        Some(format!("#include <stdio.h>\n#include <stdlib.h>\n\n{}", self.print(program)))
    }

    /// Statements and declarations count, but not braces.
    fn size(program: &Program) -> usize {
        let size = |item: &Item| match item.clone() {
            Item::Function(_, _, body) => body.it.into_iter().map(|mut s| s.count()).sum(),
            _ => 1,
        };
        program.items.iter().map(|item| size(item)).sum()
    }
}
