//! The ways to simplify a C program, largest first.

use super::ast::{Declaration, Expression, Initialiser, Item, Program, Statement};
use crate::base::Edit;

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    edit.remove(&mut program.items, 1);
    for item in program.items.iter_mut().rev() {
        match &mut item.it {
            Item::Declaration(it) => declaration(it, edit),
            Item::Function(_, _, body) => {
                edit.remove(body, 0);
                body.iter_mut().rev().for_each(|s| statement(s, edit));
            }
        }
    }
}

fn declaration(Declaration { declarators, .. }: &mut Declaration, edit: &mut Edit) {
    edit.remove(declarators, 1);
    for (_, initialiser) in declarators {
        edit.replace(initialiser, initialiser.is_some().then_some(None));
        match initialiser.as_deref_mut() {
            Some(Initialiser::Value(e)) => expression(e, edit),
            Some(Initialiser::List(items)) => edit.remove(items, 1),
            None => {}
        }
    }
}

fn statement(s: &mut Statement, edit: &mut Edit) {
    if let Some(inner) = s.inner().into_iter().find(|_| edit.here()) {
        *s = inner.it.clone();
    }
    match s {
        Statement::Declaration(it) => declaration(it, edit),
        Statement::Block(items) => edit.remove(items, 0),
        Statement::If(_, _, s2 @ Some(_)) if edit.here() => *s2 = None,
        Statement::Expression(Some(e)) | Statement::Return(Some(e)) | Statement::If(e, ..) => {
            expression(e, edit)
        }
        Statement::While(e, _) | Statement::Do(_, e) | Statement::Switch(e, _) => {
            expression(e, edit)
        }
        Statement::For(_, parts, _) => {
            parts.iter_mut().flatten().for_each(|e| expression(e, edit));
        }
        Statement::Case(_, rest) if edit.here() => rest.it = Statement::Expression(None),
        _ => {}
    }
    s.inner().into_iter().for_each(|inner| statement(inner, edit));
}

fn expression(e: &mut Expression, edit: &mut Edit) {
    if let Expression::Number(_) | Expression::String(_) = e {
        return;
    }
    // What is skipped after `&&`, or chosen by `else`, needs a 0.
    edit.replace(e, ["1", "0"].map(|digit| Expression::Number(digit.into())));
    if let Some(inner) = e.inner().into_iter().find(|_| edit.here()) {
        *e = inner.it.clone();
    }
    e.inner().into_iter().for_each(|inner| expression(inner, edit));
}
