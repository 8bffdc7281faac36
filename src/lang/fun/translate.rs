//! The translation from Fun to FM, by value and by name.
//!
//! `code![RULE(x, w) => p, q, r]` says that the translation of `x` at address `w` is `p`, then `q`,
//! then `r`. `RULE` is the equation's name in `spec/fun.md`.

use super::ast::{Expression, Operator, Program};
use crate::base::{Address, Name, Names, Node, Strategy, code, each, label, rules};
use crate::machine::fm::{Binary, Fm, Instruction::*, Unary};

type Code = crate::base::Code<Fm>;

rules! {
    PROGRAM = "fun.trans.program",
    CONSTANT = "fun.exptrans.constant",
    UNARY = "fun.exptrans.unary",
    BINARY = "fun.exptrans.binary",
    IF = "fun.exptrans.if",
    PARAMETER_BY_VALUE = "fun.exptrans.parameter-by-value",
    CALL_BY_VALUE = "fun.exptrans.call-by-value",
    PARAMETER_BY_NAME = "fun.exptrans.parameter-by-name",
    CALL_BY_NAME = "fun.exptrans.call-by-name",
}

/// What the lecture leaves implicit: the number of each function and of each parameter.
struct Numbers<'p> {
    strategy: Strategy,
    functions: &'p Names<usize>,
    parameters: Names<usize>,
}

/// `trans(F1(…) = e1 … Fm(…) = em)`
pub(super) fn trans(Program { definitions }: &Program, strategy: Strategy) -> Code {
    let functions = &definitions.iter().map(|f| &f.name.it).zip(1..).collect();
    code![PROGRAM(definitions) => each(definitions.iter().zip(1..), |(f, i)| {
        let parameters = f.parameters.iter().map(|x| &x.it).zip(1..).collect();
        let (numbers, i) = (Numbers { strategy, functions, parameters }, Address::root(i));
        (label(i.clone()), exptrans(&f.body, &i, &numbers), Ret)
    })]
}

/// `exptrans(e, w)`
fn exptrans(e: &Node<Expression>, w: &Address, numbers: &Numbers) -> Code {
    let exptrans = |e, w: Address| exptrans(e, &w, numbers);
    let function = |name: &Name| Address::root(numbers.functions[name]);
    match (&e.it, numbers.strategy) {
        (Expression::Constant(c), _) => code![CONSTANT(e, w) => ExecConstant(c.clone())],
        (Expression::Negate(e1), _) => {
            code![UNARY(e, w) => exptrans(e1, w.dot(1)), ExecUnary(Unary::Neg)]
        }
        (Expression::Not(e1), _) => {
            code![UNARY(e, w) => exptrans(e1, w.dot(1)), ExecUnary(Unary::Not)]
        }
        // e1 op e2, where e1 is all of the chain before its last operator
        (Expression::Chain(first, rest), _) => {
            let addresses: Vec<_> = std::iter::successors(Some(w.clone()), |w| Some(w.dot(1)))
                .take(rest.len() + 1)
                .collect();
            let innermost = exptrans(first, addresses[rest.len()].clone());
            rest.iter().zip(addresses.iter().rev().skip(1)).fold(innermost, |e1, ((op, e2), w)| {
                let e = first.span.to(e2.span).holds(());
                code![BINARY(e, w) => e1, exptrans(e2, w.dot(2)), ExecBinary(binary(*op))]
            })
        }
        (Expression::If(parts), _) => code![IF(e, w) =>
                                    exptrans(&parts[0], w.dot(1)),
                                    Jmc(w.dot(3)),
                                    exptrans(&parts[1], w.dot(2)),
                                    Jmp(w.dot(4)),
            label(w.dot(3)),        exptrans(&parts[2], w.dot(3)),
            label(w.dot(4)),
        ],

        (Expression::Parameter(x), Strategy::Value) => code![PARAMETER_BY_VALUE(e, w) =>
                                    Load(numbers.parameters[x]),
        ],
        (Expression::Call(f, arguments), Strategy::Value) => code![CALL_BY_VALUE(e, w) =>
                                    each(arguments.iter().zip(1..), |(ek, k)| exptrans(ek, w.dot(k))),
                                    CreateByValue(arguments.len(), w.dot(0)),
                                    Jmp(function(f)),
            label(w.dot(0)),
        ],

        (Expression::Parameter(x), Strategy::Name) => code![PARAMETER_BY_NAME(e, w) =>
                                    Call(numbers.parameters[x], w.dot(0)),
            label(w.dot(0)),
        ],
        (Expression::Call(f, arguments), Strategy::Name) => {
            let n = arguments.len();
            code![CALL_BY_NAME(e, w) =>
                                    Jmp(w.dot(0)),
                each(arguments.iter().zip(1..), |(ek, k)| (
                    label(w.dot(k)), exptrans(ek, w.dot(k)), Ret,
                )),
                label(w.dot(0)),    CreateByName((1..=n).map(|k| w.dot(k)).collect(), w.dot(n + 1)),
                                    Jmp(function(f)),
                label(w.dot(n + 1)),
            ]
        }
    }
}

fn binary(op: Operator) -> Binary {
    match op {
        Operator::Or => Binary::Or,
        Operator::And => Binary::And,
        Operator::Equal => Binary::Eq,
        Operator::NotEqual => Binary::Ne,
        Operator::Less => Binary::Lt,
        Operator::LessOrEqual => Binary::Le,
        Operator::Greater => Binary::Gt,
        Operator::GreaterOrEqual => Binary::Ge,
        Operator::Plus => Binary::Add,
        Operator::Minus => Binary::Sub,
        Operator::Times => Binary::Mul,
        Operator::Divide => Binary::Div,
        Operator::Modulo => Binary::Mod,
    }
}
