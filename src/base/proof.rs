//! The derivation tree of a run, as an evaluator states it.
//!
//! An evaluator *claims* a judgement before it works out the premises, and *closes* it with its result.

use std::fmt::Display;

use indexmap::IndexSet;
use serde::Serialize;

use super::{Node, Rule, Run, Span, joined, limits, tape};

/// `context ⊢ phrase ⇓ result`. Its premises follow it, one level deeper.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The number of judgements between it and the root, the root included.
    pub depth: usize,
    /// The rule that concludes it.
    pub rule: Rule,
    /// The environment and the state, by their names.
    pub context: String,
    /// The piece of the program, with `…` in a long one.
    pub phrase: String,
    /// A value, a state or `stuck(reason)`. A run that has met a limit leaves some without.
    pub result: Option<String>,
}

/// A derivation tree while it grows.
pub struct Proof<'t> {
    /// The source of a span.
    text: &'t dyn Fn(Span) -> String,
    pub(crate) judgements: Vec<Judgement>,
    /// Those that have no result yet, from the root on.
    open: Vec<usize>,
    context: String,
    /// The texts of `ρ₀`, `ρ₁`, … and of `σ₀`, `σ₁`, ….
    environments: IndexSet<String>,
    states: IndexSet<String>,
    /// What tells apart the things that are not written out.
    keys: IndexSet<Vec<usize>>,
    bytes: usize,
    pub(crate) is_full: bool,
}

impl<'t> Proof<'t> {
    pub(crate) fn new(text: &'t dyn Fn(Span) -> String) -> Self {
        let (judgements, open, context, environments, states, keys, bytes, is_full) =
            Default::default();
        Self { text, judgements, open, context, environments, states, keys, bytes, is_full }
    }

    pub(crate) fn text(&self, span: Span) -> String {
        (self.text)(span)
    }

    /// The context of the next claims.
    pub(crate) fn given(&mut self, context: String) {
        self.context = context;
    }

    pub(crate) fn claim(&mut self, rule: Rule, phrase: String) {
        self.is_full |= self.judgements.len() >= limits::JUDGEMENTS;
        self.spend(self.context.len() + phrase.len());
        if !self.is_full {
            let (depth, context) = (self.open.len(), self.context.clone());
            self.open.push(self.judgements.len());
            self.judgements.push(Judgement { depth, rule, context, phrase, result: None });
        }
    }

    /// Closes the claim at this depth. Any that is open above it is a last premise, and has its result.
    pub(crate) fn close(&mut self, depth: usize, result: &str) {
        for at in self.open.split_off(depth.min(self.open.len())) {
            self.spend(result.len());
            self.judgements[at].result = (!self.is_full).then(|| result.into());
        }
    }

    /// The number of an environment, which equal ones share.
    pub(crate) fn environment(&mut self, entries: String) -> usize {
        self.spend(entries.len());
        self.environments.insert_full(entries).0
    }

    /// `word₁`, `word₂`, …: a name for a thing that is not written out, the same for equal keys.
    pub(crate) fn tagged(&mut self, word: &str, key: Vec<usize>) -> String {
        self.spend(key.len());
        subscripted(word, self.keys.insert_full(key).0 + 1)
    }

    /// The name of the state with this store and the run's tapes.
    pub(crate) fn state(&mut self, store: String, run: &Run) -> String {
        let state = format!("({store}, {}, {})", tape(&run.inp), tape(run.out.lines()));
        self.spend(state.len());
        subscripted('σ', self.states.insert_full(state).0)
    }

    /// Each name of an environment or a state, with what it stands for.
    pub(crate) fn names(&self) -> Vec<(String, String)> {
        let each = [('ρ', &self.environments), ('σ', &self.states)].map(|(letter, all)| {
            all.iter().enumerate().map(move |(at, it)| (subscripted(letter, at), it.clone()))
        });
        each.into_iter().flatten().collect()
    }

    pub(crate) fn spend(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.is_full |= self.bytes > limits::JUDGEMENT_BYTES;
    }
}

impl std::fmt::Debug for Proof<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.judgements.fmt(f)
    }
}

/// `σ₁₂`
pub(crate) fn subscripted(letter: impl Display, index: usize) -> String {
    let lowered = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    format!("{letter}{}", String::from_iter(index.to_string().bytes().filter_map(lowered)))
}

/// `[x/1, y/2]`
pub(crate) fn mapping(pairs: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    format!("[{}]", joined(pairs.into_iter().map(|(x, value)| format!("{x}/{value}")), ", "))
}

/// `[l₁/5, l₂/0]`
pub(crate) fn locations(store: &[impl Display]) -> String {
    mapping((1..).map(|at| subscripted('l', at)).zip(store))
}

/// Who watches an evaluator: a [`Proof`], or `()`, for which all of this compiles to nothing.
pub(crate) trait Witness {
    fn note(&mut self, what: impl FnOnce(&mut Proof));

    /// The depth of the next claim.
    #[inline]
    fn depth(&mut self) -> usize {
        let mut depth = 0;
        self.note(|proof| depth = proof.open.len());
        depth
    }

    #[inline]
    fn claim(&mut self, rule: Rule, span: Span) {
        self.note(|proof| proof.claim(rule, proof.text(span)));
    }

    /// Claims each operation of `first op1 x1 op2 x2 …`. The last is the outermost, and has the span `whole`.
    #[inline]
    fn claim_chain<O, X>(&mut self, rule: Rule, whole: Span, first: Span, rest: &[(O, Node<X>)]) {
        self.note(|proof| {
            let inner = rest.iter().rev().skip(1).map(|(_, x)| first.to(x.span));
            for span in [whole].into_iter().chain(inner).take(rest.len().min(limits::JUDGEMENTS)) {
                proof.claim(rule, proof.text(span));
            }
        });
    }

    /// Closes the latest claim with a value.
    #[inline]
    fn gives<T: Display>(&mut self, value: T) -> T {
        self.note(|proof| proof.close(proof.open.len().saturating_sub(1), &value.to_string()));
        value
    }

    /// The same with a truth value.
    #[inline]
    fn decides(&mut self, holds: bool) -> bool {
        self.gives(if holds { "tt" } else { "ff" });
        holds
    }
}

impl Witness for () {
    #[inline]
    fn note(&mut self, _: impl FnOnce(&mut Proof)) {}
}

impl Witness for &mut Proof<'_> {
    fn note(&mut self, what: impl FnOnce(&mut Proof)) {
        if !self.is_full {
            what(self);
        }
    }
}
