//! The translation from H0 to AM0, in the order of `spec/h0-translation.md`.
//!
//! `code![RULE(x, a) => p, q, r]` says that the translation of `x` at address `a` is `p`, then `q`,
//! then `r`. Variable `xi` lives in cell `i`, so there is no symbol table.

use super::ast::{
    Condition, Exp, Factor, Function, Operator, Program, Relation, Rhs, Sign, Term, index,
};
use crate::base::{Address, Node, code, each, label, rules};
use crate::machine::am0::{Am0, Instruction, Instruction::*};

type Code = crate::base::Code<Am0>;

rules! {
    PROGRAM = "h0.trans.program",
    FRAGMENT = "h0.trans.fragment",
    FUNCTION = "h0.funtrans.function",
    RESULT = "h0.rhstrans.result",
    CALL = "h0.rhstrans.call",
    IF = "h0.rhstrans.if",
    COMPARISON = "h0.bexptrans.comparison",
    NEGATION = "h0.exptrans.negation",
    OPERATION = "h0.exptrans.operation",
    VARIABLE = "h0.exptrans.variable",
    NUMBER = "h0.exptrans.number",
    PARENTHESES = "h0.exptrans.parentheses",
}

/// `trans(d1 … dn main = do x1 <- readLn … xk <- readLn print (c))`
pub(super) fn trans(program: &Program) -> Code {
    match &program.main {
        Some(main) => code![PROGRAM(program) =>
            each(1..=main.reads.len(), Read),
            rhstrans(&main.call, &Address::named("main")),
            each(&program.functions, funtrans),
        ],
        None => code![FRAGMENT(program) => each(&program.functions, funtrans)],
    }
}

/// `funtrans(f x1 … xn = r)`
fn funtrans(d: &Node<Function>) -> Code {
    let f = Address::named(&d.name);
    code![FUNCTION(d) => label(f.clone()), rhstrans(&d.rhs, &f)]
}

/// `rhstrans(r, a)`
fn rhstrans(r: &Node<Rhs>, a: &Address) -> Code {
    match &r.it {
        // e
        Rhs::Result(e) => code![RESULT(r, a) =>
                                exptrans(e),
                                Store(1),
                                Write(1),
                                Jmp(Address::absolute(0)),
        ],
        // f e1 … en
        Rhs::Call(f, arguments) => code![CALL(r, a) =>
                                each(arguments, exptrans_factor),
                                each((1..=arguments.len()).rev(), Store),
                                Jmp(Address::named(f)),
        ],
        // if b then r1 else r2
        Rhs::If(b, r1, r2) => code![IF(r, a) =>
                                bexptrans(b),
                                Jmc(a.dot(3)),
                                rhstrans(r1, &a.dot(1)),
            label(a.dot(3)),    rhstrans(r2, &a.dot(2)),
        ],
    }
}

/// `bexptrans(e1 rel e2)`
fn bexptrans(b: &Node<Condition>) -> Code {
    code![COMPARISON(b) =>
        exptrans(&b.left),
        exptrans(&b.right),
        match b.relation {
            Relation::Equal => Eq,
            Relation::NotEqual => Ne,
            Relation::Less => Lt,
            Relation::Greater => Gt,
            Relation::LessOrEqual => Le,
            Relation::GreaterOrEqual => Ge,
        },
    ]
}

// The lecture has one `exptrans`. The syntax tree has three levels, so here it is in three parts.

/// `exptrans(-t)`, `exptrans(e1 + e2)` and `exptrans(e1 - e2)`
fn exptrans(e: &Node<Exp>) -> Code {
    let (t, signed) = (&e.first, e.span.to(e.first.span).holds(()));
    let first = match e.sign {
        Some(Sign::Minus) => code![NEGATION(signed) => exptrans_term(t), Lit((-1).into()), Mul],
        _ => exptrans_term(t),
    };
    e.rest.iter().fold(first, |e1, (op, e2)| match op {
        Sign::Plus => operation(e1, exptrans_term(e2), Add),
        Sign::Minus => operation(e1, exptrans_term(e2), Sub),
    })
}

/// `exptrans(e1 * e2)`, and the same for `div` and `mod`
fn exptrans_term(t: &Term) -> Code {
    t.rest.iter().fold(exptrans_factor(&t.first), |e1, (op, e2)| match op {
        Operator::Times => operation(e1, exptrans_factor(e2), Mul),
        Operator::Div => operation(e1, exptrans_factor(e2), Div),
        Operator::Mod => operation(e1, exptrans_factor(e2), Mod),
    })
}

/// `exptrans(xi)`, `exptrans(z)` and `exptrans((e))`
fn exptrans_factor(f: &Node<Factor>) -> Code {
    match &f.it {
        Factor::Ident(xi) => code![VARIABLE(f) => Load(index(xi))],
        Factor::Number(z) => code![NUMBER(f) => Lit(z.clone())],
        Factor::Parenthesised(e) => code![PARENTHESES(f) => exptrans(e)],
    }
}

/// `exptrans(e1 op e2)`, given the code of both operands
fn operation(e1: Code, e2: Code, op: Instruction<Address>) -> Code {
    let whole = e1.call().span.to(e2.call().span).holds(());
    code![OPERATION(whole) => e1, e2, op]
}
