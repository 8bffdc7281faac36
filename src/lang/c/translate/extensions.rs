//! Our schemes for the C that the sheet lacks.

use super::book::operand;
use super::environment::{Rho, result_cell};
use super::{A, B, C, Code, D, code, code_l, code_r, instruction, rule};
use crate::base::{Address, Node, Part, PrintfFormat, each, label};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Function, Library, Operation, Statement, Value};
use crate::lang::c::types::Range;
use crate::machine::cma::{Edition, Instruction, Instruction::*, Operator::*};

pub(super) fn statement(s: &Node<Statement>, rho: Rho, a: &Address) -> Code {
    match &s.it {
        Statement::Clear(x, cells) => code![CLEAR(s) => code_l(x, rho, a), Clear(*cells)],
        Statement::Break => code![JUMP(s) => rho.end.cloned().map(Jump)],
        Statement::Continue => code![JUMP(s) => rho.next.cloned().map(Jump)],
        // do s while (e);
        Statement::Loop(it) => code![DO(s) =>
            label(a.dot(A)),    code(&it.body, Rho { end: Some(&a.dot(B)), next: Some(&a.dot(C)), ..rho }, &a.dot(1)),
            it.continues.then(|| label(a.dot(C))),
                                it.condition.as_ref().map(|e| code_r(e, rho, &a.dot(2))),
                                Jumpz(a.dot(B)),
                                Jump(a.dot(A)),
            label(a.dot(B)),
        ],
        // Any other switch compares its value with each label in turn.
        Statement::Switch(it) => {
            let (end, case, unless) = (a.dot(D), |i| a.dot(C).dot(i), |i| a.dot(A).dot(i));
            let default = it.cases.iter().position(|(value, _)| value.is_none());
            let before = |i| it.cases.partition_point(|(_, at)| *at < i);
            let labels = |i| each(before(i)..before(i + 1), move |number| label(case(number)));
            let inside = Rho { end: Some(&end), ..rho };
            code![ANY_SWITCH(s) =>
                code_r(&it.value, rho, &a.dot(1)),
                each(it.cases.iter().enumerate(), |(i, (value, _))| value.map(|q| (
                    vec![Dup, Loadc(q), Binary(Eq), Jumpz(unless(i)), Pop(1), Jump(case(i))],
                    label(unless(i)),
                ))),
                Pop(1),
                Jump(default.map_or(end.clone(), case)),
                each(it.body.statements.iter().enumerate(), |(i, si)| (labels(i), code(si, inside, &a.dot(2).dot(i)))),
                label(end.clone()),
            ]
        }
        Statement::Labelled(l, s1) => code![GOTO(s) => label(target(*l)), code(s1, rho, a)],
        Statement::Goto(at) => code![GOTO(s) => Jump(target(rho.unit.targets[*at]))],
        // A struct goes to the cells that the caller has left below the frame.
        Statement::Return(e) => {
            let (p, t) = rho.cells;
            let below = if rho.edition == Edition::Classic { t } else { p + t };
            code![STRUCT_RETURN(s) =>
                e.as_ref().map(|e| code_r(e, rho, &a.dot(1))), Loadrc(-2 - below as i32), Store(t), Return,
            ]
        }
        _ => unreachable!("the sheet has a scheme for this"),
    }
}

/// The address of a label for `goto`. No statement has the number 0.
fn target(label: usize) -> Address {
    Address::root(0).dot(0).dot(label)
}

/// A function of the library has no text to derive its code from, so that is one piece.
pub(super) fn linked(f: &Node<Function>, code: Code) -> Code {
    if !f.is_linked {
        return code;
    }
    code![LINKED(f) => each(code.walk(), |(_, part)| match part {
        Part::Label(a) => Some(label(a.clone())),
        Part::Instruction(it) => Some(Part::Instruction(it.clone())),
        Part::Code(_) => None,
    })]
}

/// The instructions that bring the top into the range of `char` or `bool`.
fn narrow(range: Range) -> Vec<Instruction<Address>> {
    match range {
        Range::Int => vec![],
        Range::Char => {
            vec![Loadc(255), Binary(And), Loadc(128), Binary(Xor), Loadc(128), Binary(Sub)]
        }
        Range::Bool => vec![Not, Not],
    }
}

/// The instructions that apply an operation to the two values on top of the stack.
fn apply(operation: Operation) -> Vec<Instruction<Address>> {
    match operation {
        Operation::Plain(op) | Operation::Compare(op) | Operation::ShortCircuit(op) => {
            vec![instruction(op)]
        }
        Operation::Offset(op, size) => vec![Loadc(size as i32), Binary(Mul), instruction(op)],
        Operation::OffsetOf(size) => vec![Swap, Loadc(size as i32), Binary(Mul), Binary(Add)],
        Operation::Distance(size) => vec![Binary(Sub), Loadc(size as i32), Binary(Div)],
    }
}

/// `e1 □ e2` for pointer arithmetic, `&&` and `||`, given the code of the operands.
pub(super) fn operation(
    e: &Node<()>,
    e1: Code,
    operation: Operation,
    e2: Code,
    a: &Address,
) -> Code {
    match operation {
        Operation::ShortCircuit(op) => code![SHORT_CIRCUIT(e) =>
                                e1,
                                (op == Operator::Or).then_some(Not),
                                Jumpz(a.dot(A)),
                                e2, Not, Not,
                                Jump(a.dot(B)),
            label(a.dot(A)),    Loadc((op == Operator::Or).into()),
            label(a.dot(B)),
        ],
        _ => code![SCALED(e) => e1, e2, apply(operation)],
    }
}

pub(super) fn expression(e: &Node<Value>, rho: Rho, a: &Address) -> Code {
    let part = |i, ei| operand(ei, rho, &a.dot(i));
    match &e.it {
        Value::Negate(e1) => code![UNARY(e) => part(1, e1), Neg],
        Value::Not(e1) => code![UNARY(e) => part(1, e1), Not],
        Value::Conditional(parts) => code![CONDITIONAL(e) =>
                                part(1, &parts[0]), Jumpz(a.dot(A)),
                                part(2, &parts[1]), Jump(a.dot(B)),
            label(a.dot(A)),    part(3, &parts[2]),
            label(a.dot(B)),
        ],
        Value::Sequence(all) => code![COMMA(e) =>
            each(all.iter().enumerate(), |(i, ei)| ((i > 0).then_some(Pop(1)), part(i, ei))),
        ],
        // The right side comes first, so that a call in it cannot split the update.
        Value::Update(e1, (operation, range), e2) => code![UPDATE(e) =>
            part(2, e2), code_l(e1, rho, &a.dot(1)), Dup, Load, Rot, apply(*operation), narrow(*range), Swap, Store(1),
        ],
        Value::Postfix(e1, (operation, range)) => code![POSTFIX(e) =>
            code_l(e1, rho, a), Dup, Load, Swap, Dup, Load, Loadc(1), apply(*operation), narrow(*range),
            Swap, Store(1), Pop(1),
        ],
        Value::Select(e1, offset, size) => {
            code![SELECT(e) => part(1, e1), Pop(size - offset - 1), Slide(*offset)]
        }
        Value::Convert(range, e1) => code![CONVERT(e) => part(1, e1), narrow(*range)],
        Value::Characters(all) => code![CHARACTERS(e) => each(all, |q| Loadc(*q))],
        // A result of t cells. Under `classic`, the cell for an ordinary result is the last of them.
        Value::Call(g, arguments, t) => {
            let m = arguments.iter().map(|(_, cells)| cells).sum();
            let argument = |i: usize| part(i + 1, &arguments[i].0);
            match rho.edition {
                Edition::Classic => code![STRUCT_CALL(e) =>
                    Alloc(t - 1), Mark, each(0..arguments.len(), argument), part(0, g), Call(Some(m)),
                ],
                _ => code![STRUCT_CALL(e) =>
                    Alloc(*t), each((0..arguments.len()).rev(), argument), Mark, part(0, g), Call(None), Pop(m),
                ],
            }
        }
        Value::Library(function, arguments) => code![LIBRARY(e) =>
            each(arguments.iter().enumerate(), |(i, ei)| part(i, ei)),
            library(function, arguments.len(), rho),
        ],
        _ => unreachable!("the sheet has a scheme for this"),
    }
}

/// The instructions that replace a library function's arguments by its result.
fn library(function: &Library, arguments: usize, rho: Rho) -> Vec<Instruction<Address>> {
    // A format may take fewer arguments than it gets.
    let surplus = |takes, it| {
        (arguments > takes).then(|| Pop(arguments - takes)).into_iter().chain([it]).collect()
    };
    match function {
        Library::Malloc => vec![New],
        Library::Calloc => vec![Binary(Mul), Newz],
        // The CMa never takes a cell back.
        Library::Free => vec![],
        Library::Exit => vec![Storea(result_cell(rho.globals.1, rho.edition)), Halt],
        Library::Putchar => {
            let print = PrintfFormat::new(b"%c").map(|format| Print(format.into()));
            [Loadc(255), Binary(And), Dup].into_iter().chain(print).chain([Pop(1)]).collect()
        }
        Library::Scanf(format) => {
            let scan = if format.is_decimal() { Scan } else { ScanBy(format.clone()) };
            surplus(format.arity(), scan)
        }
        Library::Printf(format) => surplus(format.arity(), Print(format.clone())),
        Library::Sscanf(format) => surplus(1 + format.arity(), Sscan(format.clone())),
        Library::Sprintf(format) => surplus(1 + format.arity(), Sprint(format.clone())),
    }
}
