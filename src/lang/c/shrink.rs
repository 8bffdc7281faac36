//! The ways to simplify a C program, largest first.

use super::ast::{Declaration, Expression, Initialiser, Item, Program, Statement, Storage};
use crate::base::{Edit, Name, Node, Set, grow};

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    // Most of a generated program goes in a few cuts, if each takes along what only it needed.
    for at in (0..program.items.len()).rev() {
        if let Item::Function(_, _, body) = &mut program.items[at].it
            && cut(body, edit)
        {
            return prune(program);
        }
    }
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

/// Offers to remove runs of statements between a body's declarations and its last statement.
fn cut(body: &mut Vec<Node<Statement>>, edit: &mut Edit) -> bool {
    let first = body.iter().take_while(|s| matches!(s.it, Statement::Declaration(_))).count();
    let end = body.len().saturating_sub(1);
    let lengths = std::iter::successors(Some(end.saturating_sub(first)), |n| Some(n / 3));
    let mut runs = lengths
        .take_while(|n| *n > 0)
        .flat_map(|n| (first..end).step_by(n).rev().map(move |at| at..end.min(at + n)));
    runs.find(|_| edit.here()).map(|run| body.drain(run)).is_some()
}

/// Removes the functions and variables that `main` does not lead to.
fn prune(program: &mut Program) {
    let mut used = Set::from_iter([Name::from("main")]);
    let mut known = 0;
    while known < used.len() {
        known = used.len();
        for item in program.items.iter_mut().rev() {
            match &mut item.it {
                Item::Declaration(it) if is_used(it, &used) => declaration_uses(it, &mut used),
                Item::Function(_, f, body) if f.name.iter().any(|it| used.contains(&it.it)) => {
                    let mut inside = Set::default();
                    for at in (0..body.len()).rev() {
                        match &mut body[at].it {
                            Statement::Declaration(it) if !is_used(it, &inside) => {
                                _ = body.remove(at)
                            }
                            s => statement_uses(s, &mut inside),
                        }
                    }
                    used.extend(inside);
                }
                _ => {}
            }
        }
    }
    program.items.retain(|item| match &item.it {
        Item::Declaration(it) => is_used(it, &used),
        Item::Function(_, f, _) => f.name.iter().any(|it| used.contains(&it.it)),
    });
}

/// The declaration of a type counts as used.
fn is_used(Declaration { declarators, specifiers }: &Declaration, used: &Set<Name>) -> bool {
    let mut names = declarators.iter().flat_map(|(it, _)| &it.name);
    declarators.is_empty()
        || specifiers.storage == Some(Storage::Typedef)
        || names.any(|name| used.contains(&name.it))
}

fn declaration_uses(it: &mut Declaration, used: &mut Set<Name>) {
    let mut open = Vec::from_iter(it.declarators.iter_mut().flat_map(|(_, it)| it));
    while let Some(initialiser) = open.pop() {
        match &mut initialiser.it {
            Initialiser::Value(e) => expression_uses(e, used),
            Initialiser::List(items) => open.extend(items),
        }
    }
}

fn statement_uses(s: &mut Statement, used: &mut Set<Name>) {
    if let Statement::Declaration(it) = s {
        declaration_uses(it, used);
    }
    expressions(s).into_iter().for_each(|e| expression_uses(e, used));
    s.inner().into_iter().for_each(|inner| grow(|| statement_uses(inner, used)));
}

fn expression_uses(e: &mut Expression, used: &mut Set<Name>) {
    if let Expression::Name(name) = e {
        used.insert(name.it.clone());
    }
    e.inner().into_iter().for_each(|inner| grow(|| expression_uses(inner, used)));
}

/// The expressions that stand directly in a statement and are evaluated.
fn expressions(s: &mut Statement) -> Vec<&mut Node<Expression>> {
    match s {
        Statement::Expression(e) | Statement::Return(e) => e.iter_mut().collect(),
        Statement::If(e, ..)
        | Statement::While(e, _)
        | Statement::Do(_, e)
        | Statement::Switch(e, _) => vec![e],
        Statement::For(_, parts, _) => parts.iter_mut().flatten().collect(),
        _ => Vec::new(),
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
        Statement::Case(_, rest) if edit.here() => rest.it = Statement::Expression(None),
        _ => expressions(s).into_iter().for_each(|e| expression(e, edit)),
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
