//! The ways to simplify a PL/0 program, largest first.

use super::ast::*;
use crate::base::Edit;

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    block(&mut program.block, edit);
}

fn block(it: &mut Block, edit: &mut Edit) {
    edit.remove(&mut it.procedures, 0);
    // A procedure takes the place of its block's statement, and so comes one level nearer.
    if let Some(at) = (0..it.procedures.len()).find(|_| edit.here()) {
        let inner = it.procedures.remove(at).it.block.it;
        it.constants.retain(|(k, _)| !declares(&inner, k));
        it.variables.retain(|x| !declares(&inner, x));
        it.procedures.retain(|p| !declares(&inner, &p.name));
        it.constants.extend(inner.constants);
        it.variables.extend(inner.variables);
        it.procedures.extend(inner.procedures);
        it.statement = inner.statement;
    }
    statement(&mut it.statement, edit);
    it.procedures.iter_mut().for_each(|p| block(&mut p.block, edit));
    edit.remove(&mut it.variables, 0);
    edit.remove(&mut it.constants, 0);
    it.constants.iter_mut().for_each(|(_, z)| edit.replace(z, z.smaller()));
}

fn declares(block: &Block, name: &Ident) -> bool {
    block.variables.contains(name)
        || block.constants.iter().any(|(k, _)| k == name)
        || block.procedures.iter().any(|p| p.name == *name)
}

fn statement(s: &mut Statement, edit: &mut Edit) {
    edit.replace(s, (*s != Statement::Empty).then_some(Statement::Empty));
    if let Some(inner) = s.inner().into_iter().find(|_| edit.here()) {
        *s = inner.it.clone();
    }
    match s {
        Statement::Compound(all) => edit.remove(all, 1),
        Statement::Read(xs) => edit.remove(xs, 1),
        Statement::Assignment(_, e) => e.shrink(edit),
        Statement::Write(es) => {
            edit.remove(es, 1);
            es.iter_mut().for_each(|e| e.shrink(edit));
        }
        Statement::If(_, _, s2 @ Some(_)) if edit.here() => *s2 = None,
        Statement::If(c, ..) | Statement::While(c, _) => condition(c, edit),
        Statement::Empty | Statement::Call(_) => {}
    }
    s.inner().into_iter().for_each(|inner| statement(inner, edit));
}

fn condition(c: &mut Condition, edit: &mut Edit) {
    edit.replace(c, [0, 1].map(|z| Condition::Odd(Expression::from(Factor::number(z)).into())));
    match c {
        Condition::Odd(e) => e.shrink(edit),
        Condition::Comparison(e1, _, e2) => [e1, e2].into_iter().for_each(|e| e.shrink(edit)),
    }
}
