//! The sums of products that C0 and PL/0 both have. `O` is the language's operator between factors.
//!
//! Only the syntax is shared. Each language has its own translation and evaluator for it.

use pretty::DocAllocator;

use super::Ident;
use super::layout::{Doc, Page, operators};
use crate::base::{Edit, Int, Node, grow};

/// `sign0 t1 sign1 t2 … tn`
#[derive(Clone, Debug, PartialEq)]
pub struct Sum<O> {
    /// `sign0`, which applies to the whole first term.
    pub sign: Option<Sign>,
    /// `t1`
    pub first: Node<Term<O>>,
    /// The other terms, each with the sign before it.
    pub rest: Vec<(Sign, Node<Term<O>>)>,
}

/// `f1 op1 f2 … fn`
#[derive(Clone, Debug, PartialEq)]
pub struct Term<O> {
    /// `f1`
    pub first: Node<Factor<O>>,
    /// The other factors, each with the operator before it.
    pub rest: Vec<(O, Node<Factor<O>>)>,
}

/// An operand.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Factor<O> {
    /// A variable or constant.
    Ident(Ident),
    /// A natural number.
    Number(Int),
    /// `(e)`
    Parenthesised(Box<Node<Sum<O>>>),
}

crate::base::spellings! {
    /// A sign, or an operator between terms.
    Sign { Plus = "+", Minus = "-", }
}

impl<O> From<Factor<O>> for Term<O> {
    fn from(factor: Factor<O>) -> Self {
        Self { first: factor.into(), rest: Vec::new() }
    }
}

impl<O> From<Term<O>> for Sum<O> {
    fn from(term: Term<O>) -> Self {
        Self { sign: None, first: term.into(), rest: Vec::new() }
    }
}

impl<O> From<Factor<O>> for Sum<O> {
    fn from(factor: Factor<O>) -> Self {
        Term::from(factor).into()
    }
}

impl<O> Factor<O> {
    pub(crate) fn name(name: &str) -> Self {
        Self::Ident(super::ident(name))
    }

    pub(crate) fn number(z: i64) -> Self {
        Self::Number(z.into())
    }

    /// This factor as a whole term.
    pub(crate) fn term(self) -> Node<Term<O>> {
        Term::from(self).into()
    }
}

impl<O: Clone + std::fmt::Display> Sum<O> {
    /// The factors from left to right, without those inside parentheses.
    pub(super) fn factors_mut(&mut self) -> impl Iterator<Item = &mut Factor<O>> {
        let terms = [&mut self.first].into_iter().chain(self.rest.iter_mut().map(|(_, t)| t));
        terms.flat_map(|Node { it: Term { first, rest }, .. }| {
            [&mut first.it].into_iter().chain(rest.iter_mut().map(|(_, f)| &mut f.it))
        })
    }

    /// The canonical layout.
    pub(super) fn doc<'a>(&'a self, page: &'a Page<'a>) -> Doc<'a> {
        let factor = |f: &'a Factor<O>| match f {
            Factor::Ident(name) => page.text(name.as_str()),
            Factor::Number(z) => page.as_string(z),
            Factor::Parenthesised(e) => grow(|| e.doc(page).parens()),
        };
        let term = |t: &'a Term<O>| {
            operators(page, factor(&t.first), t.rest.iter().map(|(op, f)| (op, factor(f))))
        };
        let first = page.text(self.sign.map_or("", Sign::spelling)).append(term(&self.first));
        operators(page, first, self.rest.iter().map(|(sign, t)| (sign, term(t))))
    }

    /// Offers the ways to simplify it, largest first.
    pub(super) fn shrink(&mut self, edit: &mut Edit) {
        edit.replace(self, [0, 1].map(|z| Factor::number(z).into()));
        if let Factor::Parenthesised(inner) = &self.first.first.it
            && edit.here()
        {
            *self = inner.it.clone();
        }
        if self.sign.is_some() && edit.here() {
            self.sign = None;
        }
        edit.chain(&mut self.first, &mut self.rest, |term, edit| {
            edit.chain(&mut term.first, &mut term.rest, |factor, edit| match factor {
                Factor::Number(z) => edit.replace(z, z.smaller()),
                Factor::Parenthesised(e) if edit.here() => *factor = e.first.first.it.clone(),
                Factor::Parenthesised(e) => grow(|| e.shrink(edit)),
                Factor::Ident(_) => edit.replace(factor, STAND_INS.map(Factor::number)),
            });
        });
    }
}

/// What shrinking tries in place of a variable.
pub(super) const STAND_INS: [i64; 4] = [0, 1, 2, 7];
