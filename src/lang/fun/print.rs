//! The canonical layout of Fun, with no more parentheses than the tree needs, and other ways
//! to write it.

use pretty::DocAllocator;

use super::ast::{Expression, Ident, Operator, Program};
use crate::base::grow;
use crate::lang::layout::{Doc, Page, chain, commas, lines, render};
use crate::lang::varied::{Dialect, Parentheses, Style};

pub(super) const DIALECT: Dialect = Dialect {
    comments: &[("#", "\n"), ("//", "\n"), ("/*", "*/")],
    spellings: &[
        ("tt", &["tt", "true"]),
        ("ff", &["ff", "false"]),
        ("==", &["==", "="]),
        ("!=", &["!=", "<>"]),
    ],
    any_case: false,
};

pub(super) fn program(program: &Program) -> String {
    varied(program, &Style::new(&[], false))
}

pub(super) fn varied(program: &Program, style: &Style) -> String {
    let page = &Page::new();
    let mut definitions = program.definitions.iter().map(|f| {
        let parameters = commas(page, f.parameters.iter().map(|x| page.text(x.as_str())));
        let is_bare = style.respells && f.parameters.is_empty();
        let parameters = (!is_bare).then(|| parameters.nest(4).parens());
        let head = page.text(f.name.as_str()).append(parameters).append(" =");
        let body = expression(page, &f.body, 0, (style, &f.parameters));
        let end = if style.respells && style.flourish { ";" } else { "" };
        head.append(page.line().append(body).nest(2).group()).append(end)
    });
    render(page.nil().append(definitions.next()).append(lines(page, definitions)))
}

const COMPARISON: u8 = 4;

/// How tightly an expression holds together.
fn precedence(e: &Expression) -> u8 {
    match e {
        Expression::If(_) => 0,
        Expression::Chain(_, rest) => match rest.first().map(|(operator, _)| operator) {
            Some(Operator::Or) => 1,
            Some(Operator::And) => 2,
            Some(Operator::Plus | Operator::Minus) => 5,
            Some(Operator::Times | Operator::Divide | Operator::Modulo) => 6,
            _ => COMPARISON,
        },
        Expression::Not(_) => 3,
        _ => 7,
    }
}

/// `e`, in parentheses if its precedence is below `least`.
fn expression<'a>(
    page: &'a Page<'a>,
    e: &'a Expression,
    least: u8,
    (style, parameters): (&Style, &[Ident]),
) -> Doc<'a> {
    let own = precedence(e);
    let inner = |e: &'a Expression, least| grow(|| expression(page, e, least, (style, parameters)));
    let doc = match e {
        Expression::Constant(c) => page.as_string(c),
        Expression::Parameter(x) => page.text(x.as_str()),
        Expression::Negate(operand) => page.text("-").append(inner(operand, own)),
        Expression::Not(operand) => page.text("not ").append(inner(operand, own)),
        Expression::Chain(first, rest) => {
            let rest = rest.iter().map(|(operator, e)| (operator.spelling(), inner(e, own + 1)));
            // Comparisons do not chain.
            let joins = style.parentheses == Parentheses::Few && own != COMPARISON;
            chain(page, inner(first, own + u8::from(!joins)), rest, style.parentheses).nest(2)
        }
        Expression::If(parts) => {
            let condition = page.text("if ").append(inner(&parts[0], 0).nest(2));
            let first = page.softline().append("then ").append(inner(&parts[1], 0).nest(2));
            let second = page.line().append("else ").append(inner(&parts[2], 0));
            condition.append(first).append(second).group()
        }
        Expression::Call(f, arguments)
            if style.respells && arguments.is_empty() && !parameters.contains(f) =>
        {
            page.text(f.as_str())
        }
        Expression::Call(f, arguments) => {
            let arguments = commas(page, arguments.iter().map(|argument| inner(argument, 0)));
            page.text(f.as_str()).append(arguments.nest(2).parens())
        }
    };
    let is_operation = !matches!(e, Expression::Constant(_) | Expression::Parameter(_));
    let is_bracketed = is_operation && style.parentheses == Parentheses::Many;
    let doc = if is_bracketed { doc.parens() } else { doc };
    if own < least { doc.nest(1).parens() } else { doc }
}
