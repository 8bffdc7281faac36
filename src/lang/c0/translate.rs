//! The translation from C0 to AM0, in the order of the lectures' summary slides.
//!
//! How to read it: `code![RULE(x, a) => p, q, r]` says that the translation of `x` at address `a`
//! is `p`, then `q`, then `r`. `RULE` is the equation's name in `spec/c0-translation.md`.
//! `a.dot(2)` is the address a.2, `label(…)` is `…:`, and `each` stands for the slides' dots.
//! `&` and `.clone()` only satisfy Rust.

use super::ast::{Factor, Operator, Relation, Sign, Statement, *};
use super::table::{Entry, Tab};
use super::{Edition, Edition::Vogler};
use crate::base::{Address, Node, code, each, label, rules};
use crate::machine::am0::{Am0, Instruction::*};

type Code = crate::base::Code<Am0>;

rules! {
    TRANS = "c0.trans.program",
    BLOCK = "c0.blocktrans.block",
    UPDATE = "c0.update.declarations",
    SEQUENCE = "c0.stseqtrans.sequence",
    ASSIGNMENT = "c0.sttrans.assignment",
    IF = "c0.sttrans.if",
    IF_ELSE = "c0.sttrans.if-else",
    WHILE = "c0.sttrans.while",
    SCANF = "c0.sttrans.scanf",
    PRINTF = "c0.sttrans.printf",
    COMPOUND = "c0.sttrans.compound",
    COMPARISON = "c0.boolexptrans.comparison",
    SUM = "c0.simpleexptrans.sum",
    PRODUCT = "c0.termtrans.product",
    VARIABLE = "c0.factortrans.variable",
    CONSTANT = "c0.factortrans.constant",
    NUMBER = "c0.factortrans.number",
    PARENTHESES = "c0.factortrans.parentheses",
}

// Summary (I)

/// `trans(#include <stdio.h> int main() block)`
pub(super) fn trans(program: &Program, edition: Edition) -> Code {
    code![TRANS(program) => blocktrans(&program.block, edition)]
}

/// `blocktrans({constdecl vardecl statseq return 0;})`
fn blocktrans(block: &Node<Block>, edition: Edition) -> Code {
    let no_statements = Node::default();
    let statseq = block.statements.as_ref().unwrap_or(&no_statements);
    let tab = update(block.constants(), block.variables());
    // Working out the table is a round of its own in a derivation.
    code![BLOCK(block) => code![UPDATE(statseq) =>
        stseqtrans(statseq, &tab, &Address::root(1), edition)
    ]]
}

/// `update(const id1 = z1, …; int id1, …, idm;) = [id1/(const, z1), …, id1/(var, 1), …, idm/(var, m)]`
///
/// The Bonn lecture calls it `mksymtab`.
pub(super) fn update(constdecl: &[(Ident, crate::base::Int)], vardecl: &[Ident]) -> Tab {
    let constants = constdecl.iter().map(|(id, z)| (id, Entry::Const(z.clone())));
    let variables = vardecl.iter().zip(1..).map(|(id, n)| (id, Entry::Var(n)));
    Tab(constants.chain(variables).map(|(id, entry)| (&id.it, entry)).collect())
}

/// `stseqtrans(stat1 … statn, tab, a)`
pub(super) fn stseqtrans(
    statseq: &Node<StatementSequence>,
    tab: &Tab,
    a: &Address,
    edition: Edition,
) -> Code {
    code![SEQUENCE(statseq, a) =>
        each(statseq.iter().zip(1..), |(stat, i)| sttrans(stat, tab, &a.dot(i), edition))
    ]
}

// Summary (II) and (III)

/// `sttrans(stat, tab, a)`
pub(super) fn sttrans(stat: &Node<Statement>, tab: &Tab, a: &Address, edition: Edition) -> Code {
    match &stat.it {
        // id = exp;
        Statement::Assignment(id, exp) => code![ASSIGNMENT(stat, a) =>
                                simpleexptrans(exp, tab),
                                Store(tab.cell(id)),
        ],
        // if (exp) stat1
        Statement::If(exp, stat1, None) if edition != Vogler => code![IF(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.clone()),
                                sttrans(stat1, tab, &a.dot(1), edition),
            label(a.clone()),
        ],
        // if (exp) stat1 else stat2
        Statement::If(exp, stat1, Some(stat2)) if edition != Vogler => code![IF_ELSE(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.clone()),
                                sttrans(stat1, tab, &a.dot(1), edition),
                                Jmp(a.dot(3)),
            label(a.clone()),   sttrans(stat2, tab, &a.dot(2), edition),
            label(a.dot(3)),
        ],
        // while (exp) stat1
        Statement::While(exp, stat1) if edition != Vogler => code![WHILE(stat, a) =>
            label(a.dot(2)),    boolexptrans(exp, tab),
                                Jmc(a.clone()),
                                sttrans(stat1, tab, &a.dot(1), edition),
                                Jmp(a.dot(2)),
            label(a.clone()),
        ],
        // scanf("%i", &id);
        Statement::Scanf(_, id) => code![SCANF(stat, a) => Read(tab.cell(id))],
        // printf("%d", id);
        Statement::Printf(id) => code![PRINTF(stat, a) => Write(tab.cell(id))],
        // {stat1 … statn}
        Statement::Comp(statseq) => {
            code![COMPOUND(stat, a) => stseqtrans(statseq, tab, a, edition)]
        }

        // The same three control structures, with the addresses of Vogler's lecture notes.
        Statement::If(exp, stat1, None) => code![IF(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.dot(1)),
                                sttrans(stat1, tab, &a.dot(2), edition),
            label(a.dot(1)),
        ],
        Statement::If(exp, stat1, Some(stat2)) => code![IF_ELSE(stat, a) =>
                                boolexptrans(exp, tab),
                                Jmc(a.dot(1)),
                                sttrans(stat1, tab, &a.dot(2), edition),
                                Jmp(a.dot(3)),
            label(a.dot(1)),    sttrans(stat2, tab, &a.dot(4), edition),
            label(a.dot(3)),
        ],
        Statement::While(exp, stat1) => code![WHILE(stat, a) =>
            label(a.dot(1)),    boolexptrans(exp, tab),
                                Jmc(a.dot(2)),
                                sttrans(stat1, tab, &a.dot(3), edition),
                                Jmp(a.dot(1)),
            label(a.dot(2)),
        ],
    }
}

// Summary (IV)

/// `boolexptrans(se1 rel se2, tab)`
pub(super) fn boolexptrans(exp: &Node<BoolExpression>, tab: &Tab) -> Code {
    code![COMPARISON(exp) =>
        simpleexptrans(&exp.left, tab),
        simpleexptrans(&exp.right, tab),
        match exp.relation {
            Relation::Equal => Eq,
            Relation::NotEqual => Ne,
            Relation::Less => Lt,
            Relation::Greater => Gt,
            Relation::LessOrEqual => Le,
            Relation::GreaterOrEqual => Ge,
        },
    ]
}

/// `simpleexptrans(sign0 t1 sign1 t2 … tn, tab)`
pub(super) fn simpleexptrans(exp: &Node<SimpleExpression>, tab: &Tab) -> Code {
    code![SUM(exp) =>
        termtrans(&exp.first, tab),
        match exp.sign {
            None | Some(Sign::Plus) => vec![],
            Some(Sign::Minus) => vec![Lit((-1).into()), Mul],
        },
        each(&exp.rest, |(sign, t)| (
            termtrans(t, tab),
            match sign {
                Sign::Plus => Add,
                Sign::Minus => Sub,
            },
        )),
    ]
}

// Summary (V)

/// `termtrans(f1 op1 f2 … fn, tab)`
fn termtrans(term: &Node<Term>, tab: &Tab) -> Code {
    code![PRODUCT(term) =>
        factortrans(&term.first, tab),
        each(&term.rest, |(op, f)| (
            factortrans(f, tab),
            match op {
                Operator::Times => Mul,
                Operator::Divide => Div,
                Operator::Modulo => Mod,
            },
        )),
    ]
}

/// `factortrans(f, tab)`
fn factortrans(f: &Node<Factor>, tab: &Tab) -> Code {
    match &f.it {
        Factor::Ident(id) => match tab.entry(id) {
            Entry::Var(n) => code![VARIABLE(f) => Load(*n)],
            Entry::Const(z) => code![CONSTANT(f) => Lit(z.clone())],
        },
        Factor::Number(z) => code![NUMBER(f) => Lit(z.clone())],
        Factor::Parenthesised(se) => code![PARENTHESES(f) => simpleexptrans(se, tab)],
    }
}
