//! The context conditions, and what `--strict` demands.

use super::ast::*;
use super::walk::{each_name, each_name_in};
use crate::base::{Map, Node, Refusal, Span, abridged, counted, grow};
use crate::lang::refuse::{duplicate, undeclared, wrong_arity};

/// An H0 program or fragment that meets the context conditions.
#[derive(Clone, Debug)]
pub struct Checked(Program);

impl Checked {
    pub(super) fn program(&self) -> &Program {
        &self.0
    }

    /// `main`, for the commands that do not take a fragment.
    pub(super) fn main(&self) -> Result<&Main, Refusal> {
        self.0.main.as_ref().ok_or_else(|| {
            let end = Span::new(self.0.span.end(), self.0.span.end());
            Refusal::new("missing-main", end, "these functions have no `main`")
                .help("end the program with `main = do x1 <- readLn` and `print (f x1)`")
        })
    }
}

type Verdict = Result<(), Refusal>;
type Arities<'p> = Map<&'p str, usize>;

pub(super) fn check(program: Program, strict: bool) -> Result<Checked, Refusal> {
    let Some(first) = program.functions.first() else {
        return Err(Refusal::new("syntax", program.span, "a program has at least one function"));
    };
    if strict && !program.header {
        let start = first.signature.as_ref().map_or(first.name.span, |it| it.name.span);
        return Err(demanded(start, "the header").help("start with `module Main where`"));
    }
    let mut arities = Arities::default();
    for f in &program.functions {
        if arities.insert(&f.name, f.parameters.len()).is_some() {
            return Err(duplicate(&f.name).help("a function has one equation; use `if` for cases"));
        }
    }
    for f in &program.functions {
        signature(f, strict)?;
        in_order(&f.parameters)?;
        rhs(&f.rhs, f.parameters.len(), &arities)?;
    }
    if let Some(Main { reads, call }) = &program.main {
        if !matches!(call.it, Rhs::Call(..)) {
            return Err(Refusal::new("print-argument", call.span, "`print` takes one call"));
        }
        in_order(reads)?;
        rhs(call, reads.len(), &arities)?;
    }
    Ok(Checked(program))
}

fn demanded(span: Span, part: &str) -> Refusal {
    Refusal::new("not-in-edition", span, format!("`--strict` demands {part}"))
}

fn signature(f: &Function, strict: bool) -> Verdict {
    let (name, n) = (&f.name, f.parameters.len());
    let refusal = match &f.signature {
        None if strict => demanded(name.span, "a signature"),
        Some(it) if it.name != *name => {
            let (is, should) = (abridged(&it.name), abridged(name));
            let message = format!("the signature is for `{is}`, but the equation for `{should}`");
            Refusal::new("bad-signature", it.name.span, message)
        }
        Some(it) if it.arity != n => {
            let has = counted(it.arity, "parameter");
            let message = format!("the signature has {has}, but the equation has {n}");
            Refusal::new("bad-signature", it.span, message)
        }
        _ => return Ok(()),
    };
    let types = if n > 8 { "Int -> … -> ".into() } else { "Int -> ".repeat(n) };
    Err(refusal.help(format!("write `{} :: {types}Int`", abridged(name))))
}

fn in_order(variables: &[Ident]) -> Verdict {
    let Some((id, i)) = variables.iter().zip(1..).find(|(id, i)| index(id) != *i) else {
        return Ok(());
    };
    let message = format!("`{}` must be `x{i}` here", abridged(id));
    Err(Refusal { message, ..super::hints::other_name(id.span, id) })
}

/// A right-hand side that may use `x1 … xn`.
fn rhs(r: &Node<Rhs>, n: usize, arities: &Arities) -> Verdict {
    let mut unknown = None;
    let mut variable = |id: &Ident| {
        if index(id) > n {
            unknown.get_or_insert_with(|| undeclared(id));
        }
    };
    match &r.it {
        Rhs::Result(e) => each_name_in(e, &mut variable),
        Rhs::Call(f, arguments) => {
            let takes = *arities.get(f.as_str()).ok_or_else(|| undeclared(f))?;
            if takes != arguments.len() {
                return Err(wrong_arity(r.span, f, takes, arguments.len()));
            }
            arguments.iter().for_each(|it| each_name(it, &mut variable));
        }
        Rhs::If(b, ..) => [&b.left, &b.right].iter().for_each(|e| each_name_in(e, &mut variable)),
    }
    match (unknown, &r.it) {
        (Some(refusal), _) => Err(refusal),
        (None, Rhs::If(_, r1, r2)) => grow(|| [r1, r2].iter().try_for_each(|r| rhs(r, n, arities))),
        _ => Ok(()),
    }
}
