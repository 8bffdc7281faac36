//! The ways to simplify an H0 program, largest first.

use super::ast::*;
use crate::base::{Edit, grow};
use crate::lang::arithmetic::STAND_INS;

pub(super) fn program(program: &mut Program, edit: &mut Edit) {
    edit.remove(&mut program.functions, 1);
    for at in 0..program.functions.len() {
        if program.functions.len() > 1 && edit.here() {
            return inline(program, at);
        }
        start_in(program, at, edit);
        rhs(&mut program.functions[at].rhs, edit);
        if edit.done() {
            return;
        }
        let n = program.functions[at].parameters.len();
        if let Some(i) = (1..=n).rev().find(|_| n > 1 && edit.here()) {
            return drop_parameter(program, at, i);
        }
    }
    if let Some(Main { reads, call }) = &mut program.main {
        let choices = (1..=reads.len()).flat_map(|i| STAND_INS.map(|z| (i, z)));
        if let Some((i, z)) = { choices }.find(|_| edit.here()) {
            reads.pop();
            call.substitute(&without(i, z));
        }
        arguments(call, edit);
    }
    if program.header && edit.here() {
        program.header = false;
    }
    for f in program.functions.iter_mut().filter(|f| f.signature.is_some()) {
        edit.replace(&mut f.signature, [None]);
    }
}

/// Offers to let `main` call another function, with as many of its arguments as that takes.
fn start_in(program: &mut Program, at: usize, edit: &mut Edit) {
    let f = &program.functions[at];
    if let Some(main) = &mut program.main
        && let Rhs::Call(g, arguments) = &mut main.call.it
        && *g != f.name
        && edit.here()
    {
        *g = f.name.clone();
        arguments.resize(f.parameters.len(), Factor::number(1).into());
    }
}

/// Removes a function, and puts its right-hand side for each call of it.
fn inline(program: &mut Program, at: usize) {
    let f = program.functions.remove(at).it;
    // Its own calls would be unfolded for ever.
    let mut body = f.rhs.it;
    body.each(&mut |r| {
        if matches!(r, Rhs::Call(g, _) if *g == f.name) {
            *r = Rhs::Result(Exp::from(Factor::number(0)).into());
        }
    });
    program.each_rhs(&mut |r| {
        if let Rhs::Call(g, arguments) = r
            && *g == f.name
        {
            let mut body = body.clone();
            body.substitute(&|i| {
                arguments.get(i - 1).map_or(Factor::number(0), |it| it.it.clone())
            });
            *r = body;
        }
    });
}

/// The substitution that puts `z` for `xi`, and closes the gap.
fn without(i: usize, z: i64) -> impl Fn(usize) -> Factor {
    move |j| if j == i { Factor::number(z) } else { Factor::Ident(x(j - usize::from(j > i))) }
}

/// Removes a parameter, and its argument in every call.
fn drop_parameter(program: &mut Program, at: usize, i: usize) {
    let f = &mut program.functions[at];
    f.parameters.pop();
    f.signature.iter_mut().for_each(|it| it.arity = it.arity.saturating_sub(1));
    f.rhs.substitute(&without(i, 1));
    let name = f.name.clone();
    program.each_rhs(&mut |r| match r {
        Rhs::Call(g, arguments) if *g == name && i <= arguments.len() => {
            _ = arguments.remove(i - 1)
        }
        _ => {}
    });
}

fn rhs(r: &mut Rhs, edit: &mut Edit) {
    let leaves = [Factor::number(0), Factor::number(1), Factor::Ident(x(1))];
    edit.replace(r, leaves.map(|it| Rhs::Result(Exp::from(it).into())));
    // What a part computes can show as the result.
    let part = match r {
        Rhs::If(_, r1, r2) => [r1, r2].into_iter().find(|_| edit.here()).map(|it| it.it.clone()),
        Rhs::Call(_, all) => {
            let chosen = all.iter().find(|_| edit.here());
            chosen.map(|it| Rhs::Result(Exp::from(it.it.clone()).into()))
        }
        Rhs::Result(_) => None,
    };
    match (part, &mut *r) {
        (Some(part), _) => *r = part,
        (None, Rhs::Result(e)) => e.shrink(edit),
        (None, Rhs::Call(..)) => arguments(r, edit),
        (None, Rhs::If(b, r1, r2)) => {
            grow(|| [r1, r2].into_iter().for_each(|r| rhs(r, edit)));
            b.left.shrink(edit);
            b.right.shrink(edit);
        }
    }
}

fn arguments(call: &mut Rhs, edit: &mut Edit) {
    let Rhs::Call(_, arguments) = call else { return };
    for it in arguments {
        if edit.done() {
            return;
        }
        let mut e = match &it.it {
            Factor::Parenthesised(e) => e.it.clone(),
            other => other.clone().into(),
        };
        e.shrink(edit);
        if edit.done() {
            *it = argument(e);
        }
    }
}
