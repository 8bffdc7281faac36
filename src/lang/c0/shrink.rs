//! The ways to simplify a C0 program, largest first.

use super::ast::*;
use crate::base::{Edit, Int, Node};

/// What is tried in place of a variable.
const NUMBERS: [i64; 4] = [0, 1, 2, 7];

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    let block = &mut program.block.it;
    optional(&mut block.statements, edit, sequence);
    optional(&mut block.variables, edit, |variables, edit| edit.remove(variables, 1));
    optional(&mut block.constants, edit, |constants, edit| {
        edit.remove(constants, 1);
        constants.iter_mut().for_each(|(_, z)| edit.replace(z, z.smaller()));
    });
    merge(program, edit);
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
        if inline(statements, at, edit) {
            return;
        }
        statement(&mut statements[at], edit);
    }
}

/// Offers to drop a statement that sets a variable, and to put a value for it in what follows.
fn inline(statements: &mut StatementSequence, at: usize, edit: &mut Edit) -> bool {
    let (id, values) = match &statements[at].it {
        Statement::Assignment(id, exp) => (id, vec![Factor::Parenthesised(Box::new(exp.clone()))]),
        Statement::Scanf(_, id) => (id, NUMBERS.map(|z| Factor::Number(z.into())).into()),
        _ => return false,
    };
    let Some(value) = values.into_iter().find(|_| edit.here()) else { return false };
    let id = id.clone();
    statements.remove(at);
    statements[at..].iter_mut().for_each(|stat| stat.substitute(&id, &value));
    true
}

/// Offers to use the first variable in place of another.
fn merge(program: &mut Program, edit: &mut Edit) {
    let [kept, others @ ..] = program.block.variables() else { return };
    let Some(gone) = others.iter().find(|_| edit.here()) else { return };
    let (kept, gone) = (kept.clone(), gone.clone());
    program.each_statement(&mut |stat| {
        stat.substitute(&gone, &Factor::Ident(kept.clone()));
        if let Statement::Assignment(id, _) | Statement::Scanf(_, id) | Statement::Printf(id) = stat
            && *id == gone
        {
            *id = kept.clone();
        }
    });
}

fn statement(stat: &mut Statement, edit: &mut Edit) {
    if let Some(inner) = stat.inner().into_iter().find(|_| edit.here()) {
        *stat = inner.it.clone();
    }
    if let Statement::While(exp, body) = stat
        && edit.here()
    {
        *stat = Statement::If(exp.clone(), body.clone(), None);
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
        Statement::Scanf(_, id) | Statement::Printf(id) => {
            let set = |z: i64| {
                Statement::Assignment(
                    id.clone(),
                    SimpleExpression::from(Factor::Number(z.into())).into(),
                )
            };
            let options = [0, 1].map(set);
            edit.replace(stat, options);
        }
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
    edit.chain(&mut exp.first, &mut exp.rest, |term, edit| {
        edit.chain(&mut term.first, &mut term.rest, factor)
    });
}

fn factor(factor: &mut Factor, edit: &mut Edit) {
    match factor {
        Factor::Number(z) => edit.replace(z, z.smaller()),
        Factor::Parenthesised(exp) if edit.here() => *factor = exp.first.first.it.clone(),
        Factor::Parenthesised(exp) => expression(exp, edit),
        Factor::Ident(_) => edit.replace(factor, NUMBERS.map(|z| Factor::Number(z.into()))),
    }
}
