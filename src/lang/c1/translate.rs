//! The translation from C1 to AM1. `c0/translate.rs` says how to read it.
//!
//! `RULE` is the equation's name in `spec/c1-translation.md`, which tells what is attested.

use std::sync::Arc;

use super::ast::*;
use super::table::{Entry, Tab};
use crate::base::{Address, Name, Node, Span, code, each, label, rules};
use crate::machine::am1::{Am1, Base, Base::*, Instruction::*};

type Code = crate::base::Code<Am1>;

rules! {
    TRANS = "c1.trans.program",
    FUNCTION = "c1.functrans.function",
    SEQUENCE = "c1.stseqtrans.sequence",
    ASSIGNMENT = "c1.sttrans.assignment",
    ASSIGNMENT_THROUGH = "c1.sttrans.assignment-through",
    ASSIGNMENT_OF_ADDRESS = "c1.sttrans.assignment-of-address",
    SCANF = "c1.sttrans.scanf",
    SCANF_THROUGH = "c1.sttrans.scanf-through",
    PRINTF = "c1.sttrans.printf",
    PRINTF_THROUGH = "c1.sttrans.printf-through",
    CALL = "c1.sttrans.call",
    IF = "c1.sttrans.if",
    IF_ELSE = "c1.sttrans.if-else",
    WHILE = "c1.sttrans.while",
    COMPOUND = "c1.sttrans.compound",
    ADDRESS_OF = "c1.addresstrans.variable",
    POINTER = "c1.addresstrans.pointer",
    COMPARISON = "c1.boolexptrans.comparison",
    SUM = "c1.simpleexptrans.sum",
    PRODUCT = "c1.termtrans.product",
    VARIABLE = "c1.factortrans.variable",
    POINTEE = "c1.factortrans.pointee",
    CONSTANT = "c1.factortrans.constant",
    NUMBER = "c1.factortrans.number",
    PARENTHESES = "c1.factortrans.parentheses",
}

// The symbol tables

/// The entries of the globals, and of each function but `main`.
pub(super) fn globals(program: &Program) -> Arc<Tab> {
    let functions = program.functions.iter().zip(1..program.functions.len());
    let functions = functions.map(|(f, i)| (&f.name.it, Entry::Proc(i)));
    Arc::new(Tab::new(update(&program.globals, Global).chain(functions)))
}

/// `tab_f`, for the `i`th function. Of its `n` parameters, the `j`th has the offset j - n - 2.
pub(super) fn tab_of(f: &Function, i: usize, globals: &Arc<Tab>) -> Tab {
    let n = f.parameters.len() as i32;
    let parameters = f.parameters.iter().zip(1..).map(|(parameter, j)| match parameter {
        Parameter::Value(x) => (&x.it, Entry::Var(Lokal, j - n - 2)),
        Parameter::Reference(p) => (&p.it, Entry::VarRef(j - n - 2)),
    });
    Tab::new(parameters.chain(update(&f.block.declarations, Lokal))).within(globals, i)
}

/// The `i`th variable is `(var, b, i)`.
fn update(decl: &Declarations, b: Base) -> impl Iterator<Item = (&Name, Entry)> {
    let constants = decl.constants.iter().map(|(k, z)| (&k.it, Entry::Const(z.clone())));
    constants.chain(decl.variables.iter().zip(1..).map(move |(x, i)| (&x.it, Entry::Var(b, i))))
}

// Programs and functions

/// `trans(#include <stdio.h> decl f1 … fq)`
pub(super) fn trans(program: &Program) -> Code {
    let (g, q, tab) = (program.globals.variables.len(), program.functions.len(), globals(program));
    let text = Span::default().to(program.functions[q - 1].span).holds(());
    code![TRANS(text) =>
        Init(g), Call(Address::root(q)), Jmp(Address::absolute(0)),
        each(program.functions.iter().zip(1..), |(f, i)| functrans(f, &tab_of(f, i, &tab), &Address::root(i))),
    ]
}

/// `functrans(void f(parameters) {decl statseq}, tab, i)`
fn functrans(f: &Node<Function>, tab: &Tab, i: &Address) -> Code {
    code![FUNCTION(f, i) =>
        label(i.clone()),   Init(f.block.declarations.variables.len()),
                            stseqtrans(&f.block.statements, 1, tab, i),
                            Ret(f.parameters.len()),
    ]
}

// Statements

/// `stseqtrans(stat1 … statn, tab, a)`. Only a fragment has a `first` statement other than 1.
pub(super) fn stseqtrans(
    statseq: &Node<StatementSequence>,
    first: usize,
    tab: &Tab,
    a: &Address,
) -> Code {
    code![SEQUENCE(statseq, a) =>
        each(statseq.iter().enumerate(), |(i, stat)| sttrans(stat, tab, &a.dot(first + i)))
    ]
}

/// `sttrans(stat, tab, a)`
pub(super) fn sttrans(stat: &Node<Statement>, tab: &Tab, a: &Address) -> Code {
    use Place::*;
    use Statement::{Assignment, Comp, If, Printf, Scanf, While};
    match &stat.it {
        // p = e;
        Assignment(Variable(p), e) if let Some(o) = tab.var_ref(p) => {
            code![ASSIGNMENT_OF_ADDRESS(stat, a) => argument(e, tab), Store(Lokal, o)]
        }
        // x = e;
        Assignment(Variable(x), e) => {
            let (b, o) = tab.var(x);
            code![ASSIGNMENT(stat, a) => argument(e, tab), Store(b, o)]
        }
        // *p = e;
        Assignment(Pointee(p), e) => {
            code![ASSIGNMENT_THROUGH(stat, a) => argument(e, tab), StoreI(tab.pointer(p))]
        }
        // scanf("%i", &x);
        Scanf(_, Variable(x)) => {
            let (b, o) = tab.var(x);
            code![SCANF(stat, a) => Read(b, o)]
        }
        // scanf("%i", p);
        Scanf(_, Pointee(p)) => code![SCANF_THROUGH(stat, a) => ReadI(tab.pointer(p))],
        // printf("%d", x);
        Printf(Variable(x)) => {
            let (b, o) = tab.var(x);
            code![PRINTF(stat, a) => Write(b, o)]
        }
        // printf("%d", *p);
        Printf(Pointee(p)) => code![PRINTF_THROUGH(stat, a) => WriteI(tab.pointer(p))],
        // f(e1, …, en);
        Statement::Call(f, arguments) => code![CALL(stat, a) =>
                                each(arguments, |e| (argument(e, tab), Push)),
                                Call(Address::root(tab.proc(f))),
        ],
        // if (exp) stat1
        If(exp, stat1, None) => code![IF(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.dot(1)),
                                sttrans(stat1, tab, &a.dot(2)),
            label(a.dot(1)),
        ],
        // if (exp) stat1 else stat2
        If(exp, stat1, Some(stat2)) => code![IF_ELSE(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.dot(1)),
                                sttrans(stat1, tab, &a.dot(2)),
                                Jmp(a.dot(3)),
            label(a.dot(1)),    sttrans(stat2, tab, &a.dot(4)),
            label(a.dot(3)),
        ],
        // while (exp) stat1
        While(exp, stat1) => code![WHILE(stat, a) =>
            label(a.dot(1)),    boolexptrans(exp, tab),
                                Jmc(a.dot(2)),
                                sttrans(stat1, tab, &a.dot(3)),
                                Jmp(a.dot(1)),
            label(a.dot(2)),
        ],
        // {stat1 … statn}
        Comp(statseq) => code![COMPOUND(stat, a) => stseqtrans(statseq, 1, tab, a)],
    }
}

/// `addresstrans(e, tab)` for an address, and else `simpleexptrans(e, tab)`.
fn argument(e: &Node<Argument>, tab: &Tab) -> Code {
    match (&e.it, e.bare().and_then(|p| tab.var_ref(p))) {
        // &x
        (Argument::AddressOf(x), _) => {
            let (b, o) = tab.var(x);
            code![ADDRESS_OF(e) => LoadA(b, o)]
        }
        // p
        (_, Some(o)) => code![POINTER(e) => Load(Lokal, o)],
        (Argument::Expression(exp), None) => simpleexptrans(exp, tab),
    }
}

// Expressions, which are C0's but for `*p` and the addresses of variables

/// `factortrans(f, tab)`
fn factortrans(f: &Node<Factor>, tab: &Tab) -> Code {
    match &f.it {
        Factor::Ident(Place::Variable(k)) if let Entry::Const(z) = tab.entry(k) => {
            code![CONSTANT(f) => Lit(z.clone())]
        }
        Factor::Ident(Place::Variable(x)) => {
            let (b, o) = tab.var(x);
            code![VARIABLE(f) => Load(b, o)]
        }
        Factor::Ident(Place::Pointee(p)) => code![POINTEE(f) => LoadI(tab.pointer(p))],
        Factor::Number(z) => code![NUMBER(f) => Lit(z.clone())],
        Factor::Parenthesised(se) => code![PARENTHESES(f) => simpleexptrans(se, tab)],
    }
}

/// `termtrans(f1 op1 f2 … fn, tab)`
fn termtrans(term: &Node<Term>, tab: &Tab) -> Code {
    let op = |op: &Operator| match op {
        Operator::Times => Mul,
        Operator::Divide => Div,
        Operator::Modulo => Mod,
    };
    code![PRODUCT(term) =>
        factortrans(&term.first, tab), each(&term.rest, |(it, f)| (factortrans(f, tab), op(it))),
    ]
}

/// `simpleexptrans(sign0 t1 sign1 t2 … tn, tab)`
pub(super) fn simpleexptrans(exp: &Node<SimpleExpression>, tab: &Tab) -> Code {
    let op = |sign: &Sign| if *sign == Sign::Plus { Add } else { Sub };
    code![SUM(exp) =>
        termtrans(&exp.first, tab),
        (exp.sign == Some(Sign::Minus)).then(|| (Lit((-1).into()), Mul)),
        each(&exp.rest, |(sign, t)| (termtrans(t, tab), op(sign))),
    ]
}

/// `boolexptrans(se1 rel se2, tab)`
pub(super) fn boolexptrans(exp: &Node<BoolExpression>, tab: &Tab) -> Code {
    let rel = match exp.relation {
        Relation::Equal => Eq,
        Relation::NotEqual => Ne,
        Relation::Less => Lt,
        Relation::Greater => Gt,
        Relation::LessOrEqual => Le,
        Relation::GreaterOrEqual => Ge,
    };
    code![COMPARISON(exp) => simpleexptrans(&exp.left, tab), simpleexptrans(&exp.right, tab), rel]
}
