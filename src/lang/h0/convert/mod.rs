//! `keller convert`: from C0 to H0 and back, as text.

mod form;
mod from_c0;
mod to_c0;
pub(super) mod trial;

use super::{Checked, H0, rounding};
use crate::base::{Node, Options, Refusal, Source, Span, grow};
use crate::lang::arithmetic::{Factor, Sign, Sum, Term};
use crate::lang::c0::{self, C0};
use crate::lang::listed::Attempt;
use crate::lang::varied::Parentheses;
use crate::lang::{Compiler, Conversion, Converted, Ident, Language};

pub(super) const BOTH: &[Conversion] = &[
    Conversion { from: C0::EXTENSION, to: H0::EXTENSION, convert: c0_to_h0 },
    Conversion { from: H0::EXTENSION, to: C0::EXTENSION, convert: h0_to_c0 },
];

fn c0_to_h0(source: &Source, options: &Options) -> Attempt {
    let c0 = C0::with_options(options)?;
    Ok(c0.read(source).and_then(|checked| {
        let (span, program) = (C0::syntax(&checked).span, from_c0::program(C0::syntax(&checked))?);
        let caveat = rounding(&program, c0.division, "the H0 program");
        Ok(Converted { program: readable::<H0>(&program, span)?, caveat })
    }))
}

fn h0_to_c0(source: &Source, options: &Options) -> Attempt {
    // The edition is the target's, and the other options are the source's.
    let mut options = options.clone();
    let c0 = C0::with_options(&Options::default().with_any("edition", options.take("edition")))?;
    let h0 = H0::with_options(&options)?;
    Ok(h0.read(source).and_then(|checked| {
        let caveat = rounding(checked.program(), h0.division, "the C0 program");
        let program = in_c0(&checked, &c0)?;
        Ok(Converted { program: readable::<C0>(&program, checked.program().span)?, caveat })
    }))
}

fn in_c0(checked: &Checked, c0: &C0) -> Result<c0::ast::Program, Refusal> {
    Ok(to_c0::program(&checked.program().functions, checked.main()?, c0.edition.scanf_format()))
}

/// The text of a result, unless it is beyond the limits within which keller reads it again.
fn readable<L: Language>(program: &L::Program, source: Span) -> Result<String, Refusal> {
    let (language, start) = (L::default(), Span::new(source.start(), source.start()));
    let text = language.print(program);
    match language.parse(&Source::new("", &text)) {
        Ok(_) => Ok(text),
        Err(why) => {
            let message = format!("in the {} form of this program, {}", L::NAME, why.message);
            Err(Refusal { span: start, message, ..why })
        }
    }
}

/// An expression in the other language, without a leading `+` or needless parentheses.
fn respelled<A: Copy, B: Copy + Into<&'static str>>(
    e: &Sum<A>,
    operator: fn(A) -> B,
    name: &dyn Fn(&Ident) -> Factor<B>,
) -> Sum<B> {
    fn sum<A: Copy, B>(e: &Sum<A>, op: fn(A) -> B, name: &dyn Fn(&Ident) -> Factor<B>) -> Sum<B> {
        let factor = |f: &Factor<A>| -> Node<Factor<B>> {
            match f {
                Factor::Ident(id) => name(id).into(),
                Factor::Number(z) => Factor::Number(z.clone()).into(),
                Factor::Parenthesised(e) => Factor::parenthesised(grow(|| sum(e, op, name))).into(),
            }
        };
        let term = |t: &Term<A>| -> Node<Term<B>> {
            let rest = t.rest.iter().map(|(it, f)| (op(*it), factor(f))).collect();
            Term { first: factor(&t.first), rest }.into()
        };
        let rest = e.rest.iter().map(|(sign, t)| (*sign, term(t))).collect();
        Sum { sign: e.sign.filter(|sign| *sign == Sign::Minus), first: term(&e.first), rest }
    }
    let mut result = sum(e, operator, name);
    result.regroup(Parentheses::Few);
    result
}
