//! The translation from PL/0 to M/0.
//!
//! `code![RULE(x, a) => p, q, r]` says that the translation of `x` at address `a` is `p`, then `q`,
//! then `r`. `RULE` is the equation's name in `spec/pl0.md`.

use super::ast::*;
use super::table::{Entry, Table, entries};
use crate::base::{Address, Node, code, each, label, rules};
use crate::machine::m0::{Edition, Instruction, Instruction::*, M0, Operation::*};

type Code = crate::base::Code<M0>;

rules! {
    PROGRAM = "pl0.trans.program",
    BLOCK = "pl0.blocktrans.block",
    EMPTY = "pl0.sttrans.empty",
    ASSIGNMENT = "pl0.sttrans.assignment",
    CALL = "pl0.sttrans.call",
    READ = "pl0.sttrans.read",
    WRITE = "pl0.sttrans.write",
    COMPOUND = "pl0.sttrans.compound",
    IF = "pl0.sttrans.if",
    IF_ELSE = "pl0.sttrans.if-else",
    WHILE = "pl0.sttrans.while",
    ODD = "pl0.condtrans.odd",
    COMPARISON = "pl0.condtrans.comparison",
    SUM = "pl0.exptrans.sum",
    PRODUCT = "pl0.termtrans.product",
    VARIABLE = "pl0.factortrans.variable",
    CONSTANT = "pl0.factortrans.constant",
    NUMBER = "pl0.factortrans.number",
    PARENTHESES = "pl0.factortrans.parentheses",
}

/// `trans(block .)`
pub(super) fn trans(program: &Program, edition: Edition) -> Code {
    let (main, end) = (Address::root(1), Address::root(2));
    match edition {
        Edition::Kuechlin => code![PROGRAM(program) =>
                                    Cal(0, main.clone()),
            label(end.clone()),     Jmp(end),
            label(main.clone()),    blocktrans(&program.block, None, &main, edition),
        ],
        Edition::Wirth => {
            code![PROGRAM(program) => blocktrans(&program.block, None, &main, edition)]
        }
    }
}

/// `blocktrans(block, tab, a)`
fn blocktrans(block: &Node<Block>, outer: Option<&Table>, a: &Address, edition: Edition) -> Code {
    let entries = &entries(block, a);
    let tab = |procedures| Table { entries, procedures, outer };
    let procedures = each(block.procedures.iter().zip(1..), |(p, i)| {
        (label(a.dot(i)), blocktrans(&p.block, Some(&tab(i)), &a.dot(i), edition))
    });
    let body = (
        Int(3 + block.variables.len() as isize),
        sttrans(&block.statement, &tab(block.procedures.len()), &a.dot(0).dot(1)),
        Opr(Ret),
    );
    match edition {
        Edition::Kuechlin => code![BLOCK(block, a) => body, procedures],
        Edition::Wirth => {
            code![BLOCK(block, a) => Jmp(a.dot(0)), procedures, label(a.dot(0)), body]
        }
    }
}

/// `sttrans(s, tab, a)`
fn sttrans(s: &Node<Statement>, tab: &Table, a: &Address) -> Code {
    let store = |x: &Ident| -> Instruction<Address> {
        let (l, offset) = tab.variable(x);
        Sto(l, offset)
    };
    match &s.it {
        Statement::Empty => code![EMPTY(s, a) =>],
        Statement::Assignment(x, e) => code![ASSIGNMENT(s, a) => exptrans(e, tab), store(x)],
        Statement::Call(p) => {
            let (l, entry) = tab.procedure(p);
            code![CALL(s, a) => Cal(l, entry)]
        }
        Statement::Read(xs) => code![READ(s, a) => each(xs, |x| (Opr(Read), store(x)))],
        Statement::Write(es) => code![WRITE(s, a) => each(es, |e| (exptrans(e, tab), Opr(Write)))],
        Statement::Compound(ss) => code![COMPOUND(s, a) =>
                                each(ss.iter().zip(1..), |(si, i)| sttrans(si, tab, &a.dot(i))),
        ],
        Statement::If(c, s1, None) => code![IF(s, a) =>
                                condtrans(c, tab),
                                Jpc(a.clone()),
                                sttrans(s1, tab, &a.dot(1)),
            label(a.clone()),
        ],
        Statement::If(c, s1, Some(s2)) => code![IF_ELSE(s, a) =>
                                condtrans(c, tab),
                                Jpc(a.clone()),
                                sttrans(s1, tab, &a.dot(1)),
                                Jmp(a.dot(3)),
            label(a.clone()),   sttrans(s2, tab, &a.dot(2)),
            label(a.dot(3)),
        ],
        Statement::While(c, s1) => code![WHILE(s, a) =>
            label(a.dot(2)),    condtrans(c, tab),
                                Jpc(a.clone()),
                                sttrans(s1, tab, &a.dot(1)),
                                Jmp(a.dot(2)),
            label(a.clone()),
        ],
    }
}

/// `condtrans(c, tab)`
fn condtrans(c: &Node<Condition>, tab: &Table) -> Code {
    match &c.it {
        Condition::Odd(e) => code![ODD(c) => exptrans(e, tab), Opr(Odd)],
        Condition::Comparison(e1, relation, e2) => code![COMPARISON(c) =>
            exptrans(e1, tab),
            exptrans(e2, tab),
            Opr(match relation {
                Relation::Equal => Eq,
                Relation::NotEqual => Neq,
                Relation::Less => Lt,
                Relation::LessOrEqual => Lte,
                Relation::Greater => Gt,
                Relation::GreaterOrEqual => Gte,
            }),
        ],
    }
}

/// `exptrans(sign0 t1 sign1 t2 … tn, tab)`
fn exptrans(e: &Node<Expression>, tab: &Table) -> Code {
    code![SUM(e) =>
        termtrans(&e.first, tab),
        (e.sign == Some(Sign::Minus)).then_some(Opr(Neg)),
        each(&e.rest, |(sign, t)| (termtrans(t, tab), Opr(if *sign == Sign::Plus { Add } else { Sub }))),
    ]
}

/// `termtrans(f1 op1 f2 … fn, tab)`
fn termtrans(t: &Node<Term>, tab: &Table) -> Code {
    code![PRODUCT(t) =>
        factortrans(&t.first, tab),
        each(&t.rest, |(op, f)| (factortrans(f, tab), Opr(if *op == Operator::Times { Mul } else { Div }))),
    ]
}

/// `factortrans(f, tab)`
fn factortrans(f: &Node<Factor>, tab: &Table) -> Code {
    match &f.it {
        Factor::Ident(name) => match tab.find(name) {
            (l, Entry::Variable(offset)) => code![VARIABLE(f) => Lod(l, *offset)],
            (_, Entry::Constant(z)) => code![CONSTANT(f) => Lit(z.clone())],
            (_, Entry::Procedure(..)) => unreachable!("the scope rules ask for a value here"),
        },
        Factor::Number(z) => code![NUMBER(f) => Lit(z.clone())],
        Factor::Parenthesised(e) => code![PARENTHESES(f) => exptrans(e, tab)],
    }
}
