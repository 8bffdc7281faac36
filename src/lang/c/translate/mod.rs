//! The translation from C to the CMa: the sheet's schemes, in its order, one arm each.
//!
//! `code![RULE(x) => p, q, r]` says that the translation of `x` is `p`, then `q`, then `r`. `RULE` is
//! the scheme's name in `spec/c-translation.md`. The sheet takes its labels A, B, … to be fresh;
//! here they come from a tree address `a`. What the sheet lacks is in `extensions.rs`, and
//! the calls of the edition `book` are in `book.rs`.

mod book;
pub(super) mod environment;
mod extensions;

use super::ast::Operator;
use super::typed::{
    Block, Function, Library, Loop, LoopKind, Operation, Place, Statement, Unit, Value,
};
use crate::base::{Address, Node, Span, code, each, label, rules};
use crate::machine::cma::{Cma, Edition, Instruction, Instruction::*, Operator::*};
use environment::{Rho, depth, frame, upwards};

type Code = crate::base::Code<Cma>;

rules! {
    EXPRESSION = "c.code.expression",
    SEQUENCE = "c.code.sequence",
    IF = "c.code.if",
    IF_ELSE = "c.code.if-else",
    WHILE = "c.code.while",
    FOR = "c.code.for",
    SWITCH = "c.code.switch",
    CHECK = "c.check.range",
    RETURN = "c.code.return",
    INDEX = "c.code_L.index",
    MEMBER = "c.code_L.member",
    DEREFERENCE = "c.code_L.dereference",
    GLOBAL = "c.code_L.global",
    LOCAL = "c.code_L.local",
    ADDRESS = "c.code_R.address",
    MALLOC = "c.code_R.malloc",
    ARRAY = "c.code_R.array",
    BINARY = "c.code_R.binary",
    CONSTANT = "c.code_R.constant",
    ASSIGNMENT = "c.code_R.assignment",
    LOAD = "c.code_R.load",
    CALL = "c.code_R.call",
    FUNCTION_NAME = "c.code_R.function",
    FUNCTION_POINTER = "c.code_R.function-pointer",
    STRUCT = "c.code_R.struct",
    FUNCTION = "c.code.function",
    PROGRAM = "c.code.program",
    // Extensions.
    UNARY = "c.code_R.unary",
    SCALED = "c.code_R.scaled",
    SHORT_CIRCUIT = "c.code_R.short-circuit",
    CONDITIONAL = "c.code_R.conditional",
    COMMA = "c.code_R.comma",
    UPDATE = "c.code_R.update",
    POSTFIX = "c.code_R.postfix",
    SELECT = "c.code_R.select",
    LIBRARY = "c.code_R.library",
    CLEAR = "c.code.clear",
    DO = "c.code.do",
    JUMP = "c.code.jump",
    ANY_SWITCH = "c.code.any-switch",
    GOTO = "c.code.goto",
    CONVERT = "c.code_R.convert",
    CHARACTERS = "c.code_R.characters",
    STRUCT_CALL = "c.code_R.struct-call",
    STRUCT_RETURN = "c.code.struct-return",
    LINKED = "c.code.linked",
    // The edition `book`.
    BOOK_CALL = "c.code_R.book-call",
    BOOK_RETURN = "c.code.book-return",
    BOOK_VOID = "c.code_R.book-void",
}

// Statements

/// `code s ρ`
fn code(s: &Node<Statement>, rho: Rho, a: &Address) -> Code {
    let [first, second, third] = [1, 2, 3].map(|n| move || a.dot(n));
    match &s.it {
        // e;
        Statement::Expression(e, cells) => {
            code![EXPRESSION(s) => code_r(e, rho, &first()), rho.pop(e, *cells)]
        }
        // s ss, and ε
        Statement::Block(Block { statements, .. }) => sequence(statements, s.span, rho, a),
        // if (e) s1
        Statement::If(e, s1, None) => code![IF(s) =>
                                code_r(e, rho, &first()),
                                Jumpz(a.dot(A)),
                                code(s1, rho, &second()),
            label(a.dot(A)),
        ],
        // if (e) s1 else s2
        Statement::If(e, s1, Some(s2)) => code![IF_ELSE(s) =>
                                code_r(e, rho, &first()),
                                Jumpz(a.dot(A)),
                                code(s1, rho, &second()),
                                Jump(a.dot(B)),
            label(a.dot(A)),    code(s2, rho, &third()),
            label(a.dot(B)),
        ],
        // while (e) s
        Statement::Loop(it) if it.kind == LoopKind::While => code![WHILE(s) =>
            label(a.dot(A)),    it.condition.as_ref().map(|e| code_r(e, rho, &first())),
                                Jumpz(a.dot(B)),
                                code(&it.body, Rho { end: Some(&a.dot(B)), next: Some(&a.dot(A)), ..rho }, &second()),
                                Jump(a.dot(A)),
            label(a.dot(B)),
        ],
        // for (e1; e2; e3) s
        Statement::Loop(it) if it.kind == LoopKind::For => {
            let Loop { first: e1, condition: e2, next: e3, body, continues, .. } = &**it;
            code![FOR(s) =>
                                e1.as_ref().map(|e1| (code_r(e1, rho, &first()), rho.pop(e1, 1))),
                label(a.dot(A)), e2.as_ref().map(|e2| (code_r(e2, rho, &second()), Jumpz(a.dot(B)))),
                                code(body, Rho { end: Some(&a.dot(B)), next: Some(&a.dot(C)), ..rho }, &third()),
                continues.then(|| label(a.dot(C))),
                                e3.as_ref().map(|e3| (code_r(e3, rho, &a.dot(4)), rho.pop(e3, 1))),
                                Jump(a.dot(A)),
                label(a.dot(B)),
            ]
        }
        // switch (e) { case 0: ss0 break; … case k-1: ssk-1 break; default: ssk }
        Statement::Switch(it) if let Some(cases) = it.dense() => {
            let (b, d, c) = (a.dot(B), a.dot(D), |i| a.dot(C).dot(i));
            code![SWITCH(s) =>
                                code_r(&it.value, rho, &first()),
                                check(cases.len() - 1, &b, &it.value, a),
                each(cases.iter().enumerate(), |(i, ss)| (
                    label(c(i)), sequence(ss, span_of(ss), Rho { end: Some(&d), ..rho }, &second().dot(i)),
                                Jump(d.clone()),
                )),
                label(b.clone()), each(0..cases.len(), |i| Jump(c(i))),
                label(d.clone()),
            ]
        }
        // return e;
        Statement::Return(e) if rho.edition == Edition::Book => {
            book::return_(s, e.as_ref(), rho, a)
        }
        Statement::Return(e) if rho.cells.1 <= 1 => code![RETURN(s) =>
            e.as_ref().map(|e| (code_r(e, rho, &first()), Storer(-3))),
            Return,
        ],
        _ => extensions::statement(s, rho, a),
    }
}

/// The labels of a scheme at address `a` are `a.A`, `a.B` and so on, apart from its parts' `a.1`, ….
const A: usize = 10;
const B: usize = 11;
const C: usize = 12;
const D: usize = 13;

/// `code (s1 … sn) ρ`
fn sequence(ss: &[Node<Statement>], span: Span, rho: Rho, a: &Address) -> Code {
    code![SEQUENCE(span.holds(())) => each(ss.iter().zip(1..), |(s, i)| code(s, rho, &a.dot(i)))]
}

fn span_of(ss: &[Node<Statement>]) -> Span {
    ss.iter().map(|s| s.span).reduce(Span::to).unwrap_or_default()
}

/// `check 0 k B`
fn check(k: usize, b: &Address, e: &Node<Value>, a: &Address) -> Code {
    code![CHECK(e) =>
                            Dup, Loadc(0), Binary(Geq), Jumpz(a.dot(A)),
                            Dup, Loadc(k as i32), Binary(Leq), Jumpz(a.dot(A)),
                            Jumpi(b.clone()),
        label(a.dot(A)),    Pop(1), Loadc(k as i32), Jumpi(b.clone()),
    ]
}

// Expressions

/// `code_L e ρ`
fn code_l(e: &Node<Place>, rho: Rho, a: &Address) -> Code {
    match &e.it {
        // e1[e2]
        Place::Index(parts, size) => code![INDEX(e) =>
            code_r(&parts[0], rho, &a.dot(1)),
            code_r(&parts[1], rho, &a.dot(2)),
            Loadc(*size as i32), Binary(Mul), Binary(Add),
        ],
        // e1.a
        Place::Member(e1, offset) => {
            code![MEMBER(e) => code_l(e1, rho, a), Loadc(*offset as i32), Binary(Add)]
        }
        // *e1
        Place::Dereference(e1) => code![DEREFERENCE(e) => code_r(e1, rho, a)],
        // x
        Place::Global(x) => code![GLOBAL(e) => Loadc(rho.globals.0[*x])],
        Place::Local(x) => code![LOCAL(e) => Loadrc(rho.locals[*x])],
    }
}

/// `code_R e ρ`
fn code_r(e: &Node<Value>, rho: Rho, a: &Address) -> Code {
    match &e.it {
        // &e1
        Value::Address(e1) => code![ADDRESS(e) => code_l(e1, rho, a)],
        // malloc(e1)
        Value::Library(Library::Malloc, arguments) => {
            code![MALLOC(e) => code_r(&arguments[0], rho, a), New]
        }
        // an array
        Value::Array(e1, _) => code![ARRAY(e) => code_l(e1, rho, a)],
        // e1 □ e2, where e1 is all of the chain before its last operator
        Value::Chain(first, rest) => {
            rest.iter().zip(1..).fold(code_r(first, rho, &a.dot(0)), |e1, ((operation, e2), i)| {
                let (e, a) = (first.span.to(e2.span).holds(()), a.dot(i));
                let e2 = code_r(e2, rho, &a.dot(1));
                match operation {
                    Operation::Plain(op) | Operation::Compare(op) => {
                        code![BINARY(e) => e1, e2, instruction(*op)]
                    }
                    _ => extensions::operation(&e, e1, *operation, e2, &a),
                }
            })
        }
        // q
        Value::Constant(q) => code![CONSTANT(e) => Loadc(*q)],
        // e1 = e2
        Value::Assign(e1, e2, cells) => code![ASSIGNMENT(e) =>
            code_r(e2, rho, &a.dot(2)), code_l(e1, rho, &a.dot(1)), Store(*cells),
        ],
        // any other place
        Value::Load(e1) => code![LOAD(e) => code_l(e1, rho, a), Load],

        // g(e1, …, en)
        Value::Call(..) if rho.edition == Edition::Book => book::call(e, rho, a),
        Value::Call(g, arguments, 0 | 1) => {
            let m = arguments.iter().map(|(_, cells)| cells).sum();
            let argument = |(i, (ei, _)): (usize, &(_, _))| code_r(ei, rho, &a.dot(i + 1));
            match rho.edition {
                Edition::Classic => code![CALL(e) =>
                    Mark, each(arguments.iter().enumerate(), argument), code_r(g, rho, &a.dot(0)), Call(Some(m)),
                ],
                _ => code![CALL(e) =>
                    (m == 0).then_some(Alloc(1)),
                    each(arguments.iter().enumerate().rev(), argument),
                    Mark, code_r(g, rho, &a.dot(0)), Call(None), Slide(m.max(1) - 1),
                ],
            }
        }
        // a function's name
        Value::Function(f) => code![FUNCTION_NAME(e) => LoadLabel(rho.function(*f))],
        // *e1, for a pointer to a function
        Value::Pointee(e1) => code![FUNCTION_POINTER(e) => code_r(e1, rho, a)],
        // a struct of size k
        Value::Struct(e1, k) => code![STRUCT(e) => code_l(e1, rho, a), Move(*k)],
        _ => extensions::expression(e, rho, a),
    }
}

/// The instruction for the operator □.
fn instruction(op: Operator) -> Instruction<Address> {
    Binary(match op {
        Operator::Add => Add,
        Operator::Sub => Sub,
        Operator::Mul => Mul,
        Operator::Div => Div,
        Operator::Mod => Mod,
        Operator::Eq => Eq,
        Operator::Ne => Neq,
        Operator::Lt => Le,
        Operator::Le => Leq,
        Operator::Gt => Gr,
        Operator::Ge => Geq,
        Operator::BitAnd => And,
        Operator::BitOr => Or,
        Operator::BitXor => Xor,
        Operator::Shl => Shl,
        Operator::Shr => Shr,
        Operator::And | Operator::Or | Operator::Comma => {
            unreachable!("these have schemes of their own")
        }
    })
}

// Functions and programs

/// `code (t f (specs) {V_defs ss}) ρ`
fn function(number: usize, f: &Node<Function>, rho: Rho) -> Code {
    let (locals, k) = frame(f, rho.edition);
    let p = f.locals[..f.parameters].iter().map(|it| it.size).sum();
    let (ss, rho) = (&f.body.statements, Rho { locals: &locals, cells: (p, f.result), ..rho });
    let ss = sequence(ss, span_of(ss), rho, &Address::root(number + 1));
    let (store, leave) = match rho.edition {
        Edition::Book => (StorerMany(-3, 1), book::leave(rho)),
        _ => (Storer(-3), Return),
    };
    let returns_zero = number == rho.unit.main && f.body.may_finish();
    let q = k + depth(&ss, rho.edition).max(returns_zero.into());
    code![FUNCTION(f) =>
        label(rho.function(number)),    Enter(q),
                                        Alloc(k),
                                        ss,
                                        returns_zero.then_some((Loadc(0), store)),
                                        leave,
    ]
}

/// `code p ∅`
pub(super) fn program(unit: &Unit, edition: Edition) -> Code {
    let globals = &upwards(&unit.globals, 1);
    let (k, rho) = (
        globals.1,
        Rho { unit, edition, globals, locals: &[], cells: (0, 0), end: None, next: None },
    );
    let initialisers = Some(&unit.initialisers).filter(|all| !all.is_empty());
    let initialisers = initialisers.map(|all| sequence(all, span_of(all), rho, &Address::root(0)));
    // Without initialisers, these are the k+6 and k+4 of the editions.
    let enter = |call: usize| {
        Enter(k + 1 + initialisers.as_ref().map_or(call, |it| call.max(depth(it, edition))))
    };
    let (enter, call) = match edition {
        Edition::Classic => (enter(5), (Call(Some(0)), Pop(1))),
        Edition::Vam => (enter(3), (Call(None), Slide(k))),
        Edition::Book => (enter(3), (Call(None), SlideMany(k, 1))),
    };
    code![PROGRAM(unit) =>
        enter,
        Alloc(k + 1),
        initialisers,
        Mark,
        LoadLabel(rho.function(unit.main)),
        call,
        Halt,
        each(unit.functions.iter().enumerate(), |(number, f)| extensions::linked(f, function(number, f, rho))),
    ]
}
