//! The sums of products that C0, C1, H0 and PL/0 have. `O` is the language's operator between factors,
//! and `V` its way to name a variable.
//!
//! Only the syntax is shared. Each language has its own translation and evaluator for it.

use std::fmt::Display;

use pretty::DocAllocator;

use super::Ident;
use super::layout::{Doc, Page, operators};
use super::varied::Parentheses;
use crate::base::{Edit, Int, Node, Rule, Witness, grow};

/// `sign0 t1 sign1 t2 … tn`
#[derive(Clone, Debug, PartialEq)]
pub struct Sum<O, V = Ident> {
    /// `sign0`, which applies to the whole first term.
    pub sign: Option<Sign>,
    /// `t1`
    pub first: Node<Term<O, V>>,
    /// The other terms, each with the sign before it.
    pub rest: Vec<(Sign, Node<Term<O, V>>)>,
}

/// `f1 op1 f2 … fn`
#[derive(Clone, Debug, PartialEq)]
pub struct Term<O, V = Ident> {
    /// `f1`
    pub first: Node<Factor<O, V>>,
    /// The other factors, each with the operator before it.
    pub rest: Vec<(O, Node<Factor<O, V>>)>,
}

/// An operand.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Factor<O, V = Ident> {
    /// A variable or constant.
    Ident(V),
    /// A natural number.
    Number(Int),
    /// `(e)`
    Parenthesised(Box<Node<Sum<O, V>>>),
}

crate::base::spellings! {
    /// A sign, or an operator between terms.
    Sign { Plus = "+", Minus = "-", }
}

impl<O, V> From<Factor<O, V>> for Term<O, V> {
    fn from(factor: Factor<O, V>) -> Self {
        Self { first: factor.into(), rest: Vec::new() }
    }
}

impl<O, V> From<Term<O, V>> for Sum<O, V> {
    fn from(term: Term<O, V>) -> Self {
        Self { sign: None, first: term.into(), rest: Vec::new() }
    }
}

impl<O, V> From<Factor<O, V>> for Sum<O, V> {
    fn from(factor: Factor<O, V>) -> Self {
        Term::from(factor).into()
    }
}

impl<O, V> Sum<O, V> {
    /// Visits the factors from left to right, without those inside parentheses, up to an error.
    #[inline]
    pub(super) fn try_each_factor<E>(
        &self,
        mut visit: impl FnMut(&Factor<O, V>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut term = |t: &Term<O, V>| {
            visit(&t.first)?;
            t.rest.iter().try_for_each(|(_, f)| visit(f))
        };
        term(&self.first)?;
        self.rest.iter().try_for_each(|(_, t)| term(t))
    }

    /// Whether this very term is the first, and has a minus before it.
    #[inline]
    pub(crate) fn is_negated(&self, term: &Node<Term<O, V>>) -> bool {
        self.sign == Some(Sign::Minus) && std::ptr::eq(term, &self.first)
    }
}

impl<O, V> Node<Sum<O, V>> {
    /// Claims its operations and its sign, under these rules, before an evaluator works them out.
    #[inline]
    pub(super) fn claim(&self, witness: &mut impl Witness, operation: Rule, sign: Rule) {
        witness.claim_chain(operation, self.span, self.span, &self.rest);
        if self.sign == Some(Sign::Minus) {
            witness.claim(sign, self.span.to(self.first.span));
        }
    }
}

impl<O, V> Node<Term<O, V>> {
    /// Claims its operations.
    #[inline]
    pub(super) fn claim(&self, witness: &mut impl Witness, operation: Rule) {
        witness.claim_chain(operation, self.span, self.span, &self.rest);
    }
}

impl<O> Factor<O> {
    pub(crate) fn name(name: &str) -> Self {
        Self::Ident(super::ident(name))
    }
}

impl<O, V> Factor<O, V> {
    pub(crate) fn number(z: i64) -> Self {
        Self::Number(z.into())
    }

    pub(crate) fn parenthesised(sum: impl Into<Sum<O, V>>) -> Self {
        Self::Parenthesised(Box::new(sum.into().into()))
    }

    /// The term in these parentheses, if that is all they hold.
    fn lone_term(&self) -> Option<&Term<O, V>> {
        match self {
            Self::Parenthesised(e) if e.sign.is_none() && e.rest.is_empty() => Some(&e.first),
            _ => None,
        }
    }

    /// This factor as a whole term.
    pub(crate) fn term(self) -> Node<Term<O, V>> {
        Term::from(self).into()
    }
}

impl<O: Copy + Into<&'static str>, V: Clone + Display> Sum<O, V> {
    /// Visits the factors from left to right, without those inside parentheses.
    pub(super) fn each_factor(&mut self, mut visit: impl FnMut(&mut Factor<O, V>)) {
        self.terms_mut().for_each(|t| {
            visit(&mut t.it.first);
            t.rest.iter_mut().for_each(|(_, f)| visit(f));
        });
    }

    /// Visits each name, inside parentheses too.
    pub(super) fn each_name(&mut self, visit: &mut dyn FnMut(&mut Factor<O, V>)) {
        self.each_factor(|factor| match factor {
            Factor::Ident(_) => visit(factor),
            Factor::Number(_) => {}
            Factor::Parenthesised(e) => grow(|| e.each_name(visit)),
        });
    }

    /// The canonical layout.
    pub(super) fn doc<'a>(&'a self, page: &'a Page<'a>) -> Doc<'a> {
        let factor = |f: &'a Factor<O, V>| match f {
            Factor::Ident(name) => page.as_string(name),
            Factor::Number(z) => page.as_string(z),
            Factor::Parenthesised(e) => grow(|| e.doc(page).parens()),
        };
        let term = |t: &'a Term<O, V>| {
            operators(page, factor(&t.first), t.rest.iter().map(|(op, f)| (*op, factor(f))))
        };
        let first = page.text(self.sign.map_or("", Sign::spelling)).append(term(&self.first));
        operators(page, first, self.rest.iter().map(|(sign, t)| (*sign, term(t))))
    }

    /// Drops or adds parentheses. The operations and their order stay.
    pub(super) fn regroup(&mut self, parentheses: Parentheses) {
        self.each_factor(|factor| {
            if let Factor::Parenthesised(e) = factor {
                grow(|| e.regroup(parentheses));
            }
        });
        match parentheses {
            Parentheses::Canonical => {}
            Parentheses::Few => self.drop_parentheses(),
            Parentheses::Many => self.add_parentheses(),
        }
    }

    fn terms_mut(&mut self) -> impl Iterator<Item = &mut Node<Term<O, V>>> {
        std::iter::once(&mut self.first).chain(self.rest.iter_mut().map(|(_, t)| t))
    }

    /// Chains group from the left, so only their first operand may be a chain without parentheses.
    fn drop_parentheses(&mut self) {
        self.each_factor(|factor| {
            if let Some(term) = factor.lone_term().filter(|term| term.rest.is_empty()) {
                *factor = term.first.it.clone();
            }
        });
        for term in self.terms_mut() {
            if let Some(Term { first, rest }) = term.first.lone_term().cloned() {
                term.first = first;
                term.rest.splice(..0, rest);
            }
        }
        if let Factor::Parenthesised(e) = &self.first.first.it
            && self.first.rest.is_empty()
            && matches!((self.sign, e.sign), (None, _) | (Some(Sign::Plus), None))
        {
            let Self { sign, first, rest } = e.it.clone();
            (self.sign, self.first) = (self.sign.or(sign), first);
            self.rest.splice(..0, rest);
        }
    }

    fn add_parentheses(&mut self) {
        for term in self.terms_mut().filter(|term| Parentheses::Many.splits(term.rest.len())) {
            for link in std::mem::take(&mut term.rest) {
                let first = std::mem::replace(&mut term.first, Factor::number(0).into());
                term.first = Factor::parenthesised(Term { first, rest: vec![link] }).into();
            }
        }
        if Parentheses::Many.splits(self.rest.len()) {
            let signed = self.sign.is_some().then(Vec::new);
            let links = std::mem::take(&mut self.rest).into_iter().map(|link| vec![link]);
            for rest in signed.into_iter().chain(links) {
                let so_far = std::mem::replace(self, Factor::number(0).into());
                *self = Factor::parenthesised(Self { rest, ..so_far }).into();
            }
        }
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
