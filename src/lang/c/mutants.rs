//! C under test: its step budget and its planted bugs.

use super::ast::{Item, Program};
use super::{C, translate::rule};
use crate::base::{Address, Code, InstructionSet, Part, Report};
use crate::lang::Language;
use crate::lang::Tested;
use crate::lang::mutant::{Mutant, instructions, lose, mutants, replace};
use crate::machine::Machine;
use crate::machine::cma::{Cma, Instruction, Instruction::*, Operator::*};

/// Changes each constant that stands directly in a scheme.
fn constants(parts: &mut [Part<Cma>], wrong: fn(i32) -> i32) {
    for instruction in instructions(parts) {
        if let Loadc(q) | Loadrc(q) | Storer(q) = instruction {
            *q = wrong(*q);
        }
    }
}

fn is_jump(instruction: &Instruction<Address>) -> bool {
    matches!(instruction, Jump(_))
}

fn plain<const N: usize>(instructions: [Instruction<Address>; N]) -> [Part<Cma>; N] {
    instructions.map(Part::Instruction)
}

/// The translation of an operand.
fn operand(part: &Part<Cma>) -> &Code<Cma> {
    match part {
        Part::Code(code) => code,
        _ => unreachable!("the scheme has an operand here"),
    }
}

fn labels(code: &Code<Cma>) -> Vec<Address> {
    let label = |(_, part): (_, &Part<Cma>)| match part {
        Part::Label(a) => Some(a.clone()),
        _ => None,
    };
    code.walk().filter_map(label).collect()
}

/// The `nth` copy of an operand's code, with labels of its own.
fn again(code: &Code<Cma>, nth: usize) -> Vec<Part<Cma>> {
    // An operand inside this one may be copied too. It is shorter, so the size tells them apart.
    let (own, size) = (labels(code), code.walk().count());
    let fresh = |a: &Address| if own.contains(a) { a.dot(size).dot(nth) } else { a.clone() };
    let copy = |(_, part): (_, &Part<Cma>)| match part {
        Part::Label(a) => Some(Part::Label(fresh(a))),
        Part::Instruction(it) => Some(Part::Instruction(Cma::retarget(it, fresh))),
        Part::Code(_) => None,
    };
    code.walk().filter_map(copy).collect()
}

/// Makes `&&`, or else `||`, an instruction on two truth values.
fn eager(parts: &mut Vec<Part<Cma>>, or: bool) {
    if matches!(parts[1], Part::Instruction(Not)) == or {
        parts.retain(|part| matches!(part, Part::Code(_)));
        parts.splice(1..1, plain([Not, Not]));
        parts.extend(plain([Not, Not, Binary(if or { Or } else { And })]));
    }
}

/// Whether an update is `++e` or `--e`, whose 1 stands where the operator does.
fn is_prefix(parts: &[Part<Cma>]) -> bool {
    let start = |at: usize| operand(&parts[at]).call().span.range().start;
    start(0) < start(1)
}

/// Moves the label for `continue`, if the loop has one, to the loop's first label.
fn continue_at_top(parts: &mut Vec<Part<Cma>>) {
    let labels = Vec::from_iter((0..parts.len()).filter(|at| matches!(parts[*at], Part::Label(_))));
    if let [top, next, _] = labels[..] {
        let next = parts.remove(next);
        parts.insert(top, next);
    }
}

/// Sends each `continue` that would leave a switch to the switch's end.
fn continue_as_break(parts: &mut [Part<Cma>]) {
    let [cases @ .., Part::Label(end)] = parts else { return };
    for case in cases {
        let Part::Code(case) = case else { continue };
        let own = labels(case);
        case.rewrite(|call, parts| match &mut parts[..] {
            [Part::Instruction(Jump(a))] if call.rule == rule::JUMP && !own.contains(a) => {
                *a = end.clone();
            }
            _ => {}
        });
    }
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
            "and-is-eager" "&& always evaluates its right operand"
                Equation(rule::SHORT_CIRCUIT, |parts| eager(parts, false)),
            "or-is-eager" "|| always evaluates its right operand"
                Equation(rule::SHORT_CIRCUIT, |parts| eager(parts, true)),
            "conditional-is-eager" "?: on integers evaluates both branches, and then picks one"
                Equation(rule::CONDITIONAL, |parts| {
                    if operand(&parts[2]).call().rule != rule::STRUCT {
                        let (e2, e1) = (parts.remove(5), parts.remove(2));
                        parts.insert(4, Part::Instruction(Slide(1)));
                        parts.insert(2, Part::Instruction(Pop(1)));
                        parts.splice(1..1, [e1, e2, Part::Instruction(Rot)]);
                    }
                }),
            "postfix-gives-new-value" "e++ and e-- give the value after the change"
                Equation(rule::POSTFIX, |parts| {
                    parts.drain(1..4);
                    parts.pop();
                }),
            "prefix-gives-old-value" "++e and --e give the value before the change"
                Equation(rule::UPDATE, |parts| {
                    if is_prefix(parts) {
                        let one = parts.remove(0);
                        parts.splice(3..4, plain([Swap, Dup, Load]).into_iter().chain([one]));
                        parts.push(Part::Instruction(Pop(1)));
                    }
                }),
            "postfix-not-scaled" "p++ and p-- move by one cell, whatever p points to"
                Equation(rule::POSTFIX, |parts| constants(parts, |_| 1)),
            "left-side-twice" "e1 op= e2 becomes e1 = e1 op e2"
                Equation(rule::UPDATE, |parts| {
                    if !is_prefix(parts) {
                        let (address, swap) = (again(operand(&parts[1]), 0), parts.len() - 2);
                        parts.splice(swap..=swap, address);
                        parts.splice(2..5, plain([Load, Swap]));
                    }
                }),
            "assignment-gives-address" "the value of e1 = e2 is the address of e1"
                Equation(rule::ASSIGNMENT, |parts| {
                    if matches!(parts[2], Part::Instruction(Store(1))) {
                        parts.splice(2.., plain([Dup, Rot, Swap, Store(1), Pop(1)]));
                    }
                }),
            "switch-head-per-case" "a switch without a table evaluates its head for each label"
                Equation(rule::ANY_SWITCH, |parts| {
                    let is_dup = |at: &usize| matches!(parts[*at], Part::Instruction(Dup));
                    for at in Vec::from_iter((2..parts.len()).rev().filter(is_dup)) {
                        let head = again(operand(&parts[0]), at);
                        parts.splice(at..at, plain([Pop(1)]).into_iter().chain(head));
                    }
                }),
            "no-lower-bound" "check 0 k B lets a negative index into the table"
                Equation(rule::CHECK, |parts| _ = parts.drain(..4)),
            "continue-skips-step" "continue in a for goes straight to the condition"
                Equation(rule::FOR, continue_at_top),
            "continue-skips-condition" "continue in a do goes straight to the body"
                Equation(rule::DO, continue_at_top),
            "continue-leaves-switch" "continue in a switch acts as break"
                Code(|code| code.rewrite(|call, parts| {
                    if call.rule == rule::SWITCH || call.rule == rule::ANY_SWITCH {
                        continue_as_break(parts);
                    }
                })),
            "shift-divides" ">> rounds a negative number towards zero"
                Equation(rule::BINARY, |parts| {
                    if matches!(parts[2], Part::Instruction(Binary(Shr))) {
                        parts.splice(2.., plain([Loadc(1), Swap, Binary(Shl), Binary(Div)]));
                    }
                }),
            "char-is-unsigned" "a conversion to char keeps the low eight bits, without their sign"
                Equation(rule::CONVERT, |parts| parts.truncate(3)),
            "char-steps-past-127" "c++ does not bring a char back into its range"
                Equation(rule::POSTFIX, |parts| {
                    if parts.len() == 17 && matches!(parts[8], Part::Instruction(Loadc(255))) {
                        parts.drain(8..14);
                    }
                }),
            "string-lacks-its-end" "a string ends in ! and not in 0"
                Equation(rule::CHARACTERS, |parts| constants(parts, |q| if q == 0 { 33 } else { q })),
            "goto-does-nothing" "goto gives no code" Equation(rule::GOTO, |parts| lose(parts, is_jump)),
            "struct-result-too-high" "a struct is returned one cell too far up"
                Equation(rule::STRUCT_RETURN, |parts| constants(parts, |j| j + 1)),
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
        let checked = self.check(program.clone()).ok()?;
        let headers = ["stdio.h", "stdlib.h"].into_iter().chain(checked.headers);
        let mut text = self.print(program);
        if checked.has_void_main {
            // Its status would be anything.
            text = format!(
                "#define main void_main\n{text}#undef main\nint main() {{ void_main(); }}\n"
            );
        }
        Some(String::from_iter(headers.map(|it| format!("#include <{it}>\n"))) + "\n" + &text)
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
