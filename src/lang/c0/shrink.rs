//! The ways to simplify a C0 program, largest first.

use super::ast::*;
use crate::base::{Edit, Int, Node};

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    let block = &mut program.block.it;
    optional(&mut block.statements, edit, sequence);
    optional(&mut block.variables, edit, |variables, edit| edit.remove(variables, 1));
    optional(&mut block.constants, edit, |constants, edit| {
        edit.remove(constants, 1);
        constants.iter_mut().for_each(|(_, z)| edit.replace(z, z.smaller()));
    });
}

fn optional<T>(part: &mut Option<Node<T>>, edit: &mut Edit, inside: fn(&mut T, &mut Edit)) {
    if part.is_some() && edit.here() {
        *part = None;
    }
    if let Some(part) = part {
        inside(part, edit);
    }
}

fn sequence(statements: &mut StatementSequence, edit: &mut Edit) {
    edit.remove(statements, 1);
    for at in 0..statements.len() {
        if let Statement::Comp(inner) = &statements[at].it
            && edit.here()
        {
            statements.splice(at..=at, inner.it.clone());
            return;
        }
        statement(&mut statements[at], edit);
    }
}

fn statement(stat: &mut Statement, edit: &mut Edit) {
    let inner: Vec<&Node<Statement>> = match &*stat {
        Statement::If(_, stat1, stat2) => [stat1].into_iter().chain(stat2).map(|s| &**s).collect(),
        Statement::While(_, body) => vec![body],
        Statement::Comp(statements) => statements.iter().collect(),
        _ => Vec::new(),
    };
    if let Some(inner) = inner.into_iter().find(|_| edit.here()) {
        *stat = inner.it.clone();
    }
    match stat {
        Statement::Assignment(_, exp) => expression(exp, edit),
        Statement::If(exp, stat1, stat2) => {
            if stat2.is_some() && edit.here() {
                *stat2 = None;
            }
            condition(exp, edit);
            statement(stat1, edit);
            stat2.iter_mut().for_each(|stat2| statement(stat2, edit));
        }
        Statement::While(exp, body) => {
            condition(exp, edit);
            statement(body, edit);
        }
        Statement::Comp(statements) => sequence(statements, edit),
        Statement::Scanf(..) | Statement::Printf(_) => {}
    }
}

fn condition(exp: &mut BoolExpression, edit: &mut Edit) {
    let constant = |right: i64| BoolExpression {
        left: SimpleExpression::from(Factor::Number(Int::ZERO)).into(),
        relation: Relation::Less,
        right: SimpleExpression::from(Factor::Number(right.into())).into(),
    };
    edit.replace(exp, [0, 1].map(constant));
    expression(&mut exp.left, edit);
    expression(&mut exp.right, edit);
}

fn expression(exp: &mut SimpleExpression, edit: &mut Edit) {
    edit.replace(exp, [0, 1].map(|z| Factor::Number(z.into()).into()));
    if let Factor::Parenthesised(inner) = &exp.first.first.it
        && edit.here()
    {
        *exp = inner.it.clone();
    }
    if exp.sign.is_some() && edit.here() {
        exp.sign = None;
    }
    chain(&mut exp.first, &mut exp.rest, edit, |term, edit| {
        chain(&mut term.first, &mut term.rest, edit, factor);
    });
}

/// Drops an operand, or simplifies one.
fn chain<O, T>(
    first: &mut Node<T>,
    rest: &mut Vec<(O, Node<T>)>,
    edit: &mut Edit,
    operand: fn(&mut T, &mut Edit),
) {
    edit.remove(rest, 0);
    if !rest.is_empty() && edit.here() {
        *first = rest.remove(0).1;
    }
    operand(first, edit);
    rest.iter_mut().for_each(|(_, next)| operand(next, edit));
}

fn factor(factor: &mut Factor, edit: &mut Edit) {
    match factor {
        Factor::Number(z) => edit.replace(z, z.smaller()),
        Factor::Parenthesised(exp) if edit.here() => *factor = exp.first.first.it.clone(),
        Factor::Parenthesised(exp) => expression(exp, edit),
        Factor::Ident(_) => edit.replace(factor, [0, 1, 2, 7].map(|z| Factor::Number(z.into()))),
    }
}
