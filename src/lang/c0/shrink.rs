//! The ways to simplify a C0 program, largest first.

use super::ast::*;
use crate::base::{Edit, Node};
use crate::lang::arithmetic::STAND_INS;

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
        Statement::Scanf(_, id) => (id, STAND_INS.map(Factor::number).into()),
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
        Statement::Assignment(_, exp) => exp.shrink(edit),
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
                Statement::Assignment(id.clone(), SimpleExpression::from(Factor::number(z)).into())
            };
            let options = [0, 1].map(set);
            edit.replace(stat, options);
        }
    }
}

fn condition(exp: &mut BoolExpression, edit: &mut Edit) {
    let constant = |right: i64| BoolExpression {
        left: SimpleExpression::from(Factor::number(0)).into(),
        relation: Relation::Less,
        right: SimpleExpression::from(Factor::number(right)).into(),
    };
    edit.replace(exp, [0, 1].map(constant));
    exp.left.shrink(edit);
    exp.right.shrink(edit);
}
