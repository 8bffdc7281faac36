//! The ways to simplify a Fun program, largest first.

use super::ast::{Expression, Program};
use crate::base::{Edit, Value};

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    edit.remove(&mut program.definitions, 1);
    for at in 0..program.definitions.len() {
        expression(&mut program.definitions[at].body, edit);
        if let Some(k) = (0..program.definitions[at].parameters.len()).find(|_| edit.here()) {
            return drop_parameter(program, at, k);
        }
    }
}

/// Removes a parameter, and its argument in every call.
fn drop_parameter(program: &mut Program, function: usize, k: usize) {
    program.definitions[function].parameters.remove(k);
    let name = program.definitions[function].name.clone();
    program.each_expression(&mut |e| match e {
        Expression::Call(f, arguments) if *f == name && k < arguments.len() => {
            drop(arguments.remove(k))
        }
        _ => {}
    });
}

fn expression(e: &mut Expression, edit: &mut Edit) {
    match e {
        Expression::Constant(Value::Int(z)) => return edit.replace(z, z.smaller()),
        Expression::Constant(_) => return,
        _ => {}
    }
    let constants = [0.into(), 1.into(), 2.into(), Value::Bool(true), Value::Bool(false)];
    edit.replace(e, constants.map(Expression::Constant));
    if let Some(inner) = e.inner().into_iter().find(|_| edit.here()) {
        *e = inner.it.clone();
    }
    if let Expression::Chain(_, rest) = e {
        edit.remove(rest, 1);
    }
    e.inner().into_iter().for_each(|inner| expression(inner, edit));
}
