//! The canonical layout of Fun, with no more parentheses than the tree needs.

use pretty::DocAllocator;

use super::ast::{Expression, Operator, Program};
use crate::base::grow;
use crate::lang::layout::{Doc, Page, commas, lines, operators, render};

pub(super) fn program(program: &Program) -> String {
    let page = &Page::new();
    let mut definitions = program.definitions.iter().map(|f| {
        let parameters = commas(page, f.parameters.iter().map(|x| page.text(x.as_str())));
        let head = page.text(f.name.as_str()).append(parameters.nest(4).parens()).append(" =");
        head.append(page.line().append(expression(page, &f.body, 0)).nest(2).group())
    });
    render(page.nil().append(definitions.next()).append(lines(page, definitions)))
}

/// How tightly an expression holds together.
fn precedence(e: &Expression) -> u8 {
    match e {
        Expression::If(_) => 0,
        Expression::Chain(_, rest) => match rest.first().map(|(operator, _)| operator) {
            Some(Operator::Or) => 1,
            Some(Operator::And) => 2,
            Some(Operator::Plus | Operator::Minus) => 5,
            Some(Operator::Times | Operator::Divide | Operator::Modulo) => 6,
            _ => 4,
        },
        Expression::Not(_) => 3,
        _ => 7,
    }
}

/// `e`, in parentheses if its precedence is below `least`.
fn expression<'a>(page: &'a Page<'a>, e: &'a Expression, least: u8) -> Doc<'a> {
    let own = precedence(e);
    let inner = |e: &'a Expression, least| grow(|| expression(page, e, least));
    let doc = match e {
        Expression::Constant(c) => page.as_string(c),
        Expression::Parameter(x) => page.text(x.as_str()),
        Expression::Negate(operand) => page.text("-").append(inner(operand, own)),
        Expression::Not(operand) => page.text("not ").append(inner(operand, own)),
        Expression::Chain(first, rest) => {
            let rest = rest.iter().map(|(operator, e)| (operator.spelling(), inner(e, own + 1)));
            operators(page, inner(first, own + 1), rest).nest(2)
        }
        Expression::If(parts) => {
            let condition = page.text("if ").append(inner(&parts[0], 0).nest(2));
            let first = page.softline().append("then ").append(inner(&parts[1], 0).nest(2));
            let second = page.line().append("else ").append(inner(&parts[2], 0));
            condition.append(first).append(second).group()
        }
        Expression::Call(f, arguments) => {
            let arguments = commas(page, arguments.iter().map(|argument| inner(argument, 0)));
            page.text(f.as_str()).append(arguments.nest(2).parens())
        }
    };
    if own < least { doc.nest(1).parens() } else { doc }
}
