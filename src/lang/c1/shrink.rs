//! The ways to simplify a C1 program, largest first.

use super::ast::*;
use crate::base::{Edit, Node};
use crate::lang::ident;

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    let main = program.functions.len().saturating_sub(1);
    if let Some(gone) = (0..main).rev().find(|_| edit.here()) {
        let gone = program.functions.remove(gone);
        return drop_calls(program, &gone.name);
    }
    // A function's body may do without its callers.
    if let Some(at) = (0..main).find(|_| edit.here()) {
        return become_main(program, at);
    }
    for f in program.functions.iter_mut().rev() {
        sequence(&mut f.block.statements, 0, edit);
    }
    for at in 0..main {
        if let Some(gone) = (0..program.functions[at].parameters.len()).find(|_| edit.here()) {
            return drop_parameter(program, at, gone);
        }
    }
    let locals = program.functions.iter_mut().map(|f| &mut f.it.block.declarations);
    for Declarations { constants, variables } in locals.chain([&mut program.globals]) {
        edit.remove(variables, 0);
        edit.remove(constants, 0);
        constants.iter_mut().for_each(|(_, z)| edit.replace(z, z.smaller()));
    }
}

fn drop_calls(program: &mut Program, gone: &Ident) {
    let is_gone = |stat: &Statement| matches!(stat, Statement::Call(f, _) if f == gone);
    program.functions.iter_mut().for_each(|f| f.block.statements.retain(|stat| !is_gone(stat)));
    program.each_statement(&mut |stat| match stat {
        Statement::Comp(all) if !all.iter().all(|it| is_gone(it)) => all.retain(|it| !is_gone(it)),
        _ => {}
    });
}

fn become_main(program: &mut Program, at: usize) {
    program.functions.truncate(at + 1);
    while !program.functions[at].parameters.is_empty() {
        drop_parameter(program, at, 0);
    }
    program.functions[at].name = ident("main");
}

/// The parameter becomes a local variable, and each call loses its argument.
fn drop_parameter(program: &mut Program, at: usize, gone: usize) {
    let f = &mut program.functions[at].it;
    let (name, parameter) = (f.name.clone(), f.parameters.remove(gone));
    f.block.declarations.variables.push(parameter.name().clone());
    let direct = |place: &mut Place| {
        if matches!(place, Place::Pointee(p) if p == parameter.name()) {
            *place = Place::Variable(parameter.name().clone());
        }
    };
    f.each_statement(&mut |stat| {
        for exp in stat.expressions() {
            exp.each_name(&mut |it| {
                if let Factor::Ident(place) = it {
                    direct(place)
                }
            });
        }
        let arguments = match stat {
            Statement::Assignment(place, e) => {
                direct(place);
                std::slice::from_mut(e)
            }
            Statement::Call(_, arguments) => arguments,
            Statement::Scanf(_, place) | Statement::Printf(place) => return direct(place),
            _ => return,
        };
        if let Parameter::Reference(p) = &parameter {
            arguments
                .iter_mut()
                .filter(|e| e.bare() == Some(p))
                .for_each(|e| e.it = Argument::AddressOf(p.clone()));
        }
    });
    program.each_statement(&mut |stat| match stat {
        Statement::Call(f, arguments) if *f == name && gone < arguments.len() => {
            drop(arguments.remove(gone))
        }
        _ => {}
    });
}

fn sequence(statements: &mut StatementSequence, least: usize, edit: &mut Edit) {
    edit.remove(statements, least);
    for at in 0..statements.len() {
        match &statements[at].it {
            Statement::Comp(inner) if edit.here() => {
                return drop(statements.splice(at..=at, inner.it.clone()));
            }
            _ => statement(&mut statements[at], edit),
        }
    }
}

fn statement(stat: &mut Statement, edit: &mut Edit) {
    if let Some(inner) = stat.inner().into_iter().find(|_| edit.here()) {
        *stat = inner.it.clone();
    }
    let number = |z| Node::from(SimpleExpression::from(Factor::number(z)));
    match stat {
        Statement::While(exp, body) if edit.here() => {
            *stat = Statement::If(exp.clone(), body.clone(), None)
        }
        Statement::If(_, _, stat2 @ Some(_)) if edit.here() => *stat2 = None,
        Statement::Scanf(_, place) | Statement::Printf(place) => {
            let set = [0, 1].map(|z| {
                Statement::Assignment(place.clone(), Argument::Expression(number(z)).into())
            });
            edit.replace(stat, set);
        }
        _ => {}
    }
    if let Statement::If(exp, ..) | Statement::While(exp, _) = stat {
        let constant =
            |z| BoolExpression { left: number(0), relation: Relation::Less, right: number(z) };
        edit.replace(&mut exp.it, [0, 1].map(constant));
    }
    stat.expressions().into_iter().for_each(|exp| exp.shrink(edit));
    match stat {
        Statement::Comp(statements) => sequence(statements, 1, edit),
        _ => stat.inner().into_iter().for_each(|inner| statement(inner, edit)),
    }
}
