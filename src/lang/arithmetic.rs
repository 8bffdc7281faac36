//! The sums of products that C0 and PL/0 both have. `O` is the language's operator between factors.
//!
//! Only the syntax is shared. Each language has its own translation and evaluator for it.

use pretty::DocAllocator;

use super::Ident;
use super::layout::{Doc, Page, operators};
use super::varied::Parentheses;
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

impl<O> Sum<O> {
    /// Whether this very term is the first, and has a minus before it.
    #[inline]
    pub(crate) fn is_negated(&self, term: &Node<Term<O>>) -> bool {
        self.sign == Some(Sign::Minus) && std::ptr::eq(term, &self.first)
    }
}

impl<O> Factor<O> {
    pub(crate) fn name(name: &str) -> Self {
        Self::Ident(super::ident(name))
    }

    pub(crate) fn number(z: i64) -> Self {
        Self::Number(z.into())
    }

    pub(crate) fn parenthesised(sum: impl Into<Sum<O>>) -> Self {
        Self::Parenthesised(Box::new(sum.into().into()))
    }

    /// The term in these parentheses, if that is all they hold.
    fn lone_term(&self) -> Option<&Term<O>> {
        match self {
            Self::Parenthesised(e) if e.sign.is_none() && e.rest.is_empty() => Some(&e.first),
            _ => None,
        }
    }

    /// This factor as a whole term.
    pub(crate) fn term(self) -> Node<Term<O>> {
        Term::from(self).into()
    }
}

impl<O: Clone + std::fmt::Display> Sum<O> {
    /// The factors from left to right, without those inside parentheses.
    pub(super) fn factors_mut(&mut self) -> impl Iterator<Item = &mut Factor<O>> {
        self.terms_mut().flat_map(|Node { it: Term { first, rest }, .. }| {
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

    /// Drops or adds parentheses. The operations and their order stay.
    pub(super) fn regroup(&mut self, parentheses: Parentheses) {
        for factor in self.factors_mut() {
            if let Factor::Parenthesised(e) = factor {
                grow(|| e.regroup(parentheses));
            }
        }
        match parentheses {
            Parentheses::Canonical => {}
            Parentheses::Few => self.drop_parentheses(),
            Parentheses::Many => self.add_parentheses(),
        }
    }

    fn terms_mut(&mut self) -> impl Iterator<Item = &mut Node<Term<O>>> {
        [&mut self.first].into_iter().chain(self.rest.iter_mut().map(|(_, t)| t))
    }

    /// Chains group from the left, so only their first operand may be a chain without parentheses.
    fn drop_parentheses(&mut self) {
        for factor in self.factors_mut() {
            if let Some(term) = factor.lone_term().filter(|term| term.rest.is_empty()) {
                *factor = term.first.it.clone();
            }
        }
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
