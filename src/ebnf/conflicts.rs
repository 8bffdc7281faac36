//! The forks at which one token of lookahead does not decide, and how an input gets there.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::grammar::{Expression, Id};
use super::sets::Sets;
use crate::base::{Map, Name, Span, abridged, sort_by_key};

/// The conflicts that are described; an analysis lists no more.
const MOST_CONFLICTS: usize = 1000;
/// A longer input is shown from this far before its end.
const LONGEST_INPUT: usize = 200;

/// Two ways to go on that one token of lookahead cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rule.
    pub rule: Name,
    /// The later of the two alternatives, or the option or repetition.
    pub span: Span,
    /// The two ways, in words or in Wirth's notation.
    pub alternatives: [String; 2],
    /// The terminals that allow both.
    pub tokens: Vec<Name>,
    /// Whether the end of the input allows both.
    pub at_end: bool,
    /// A shortest input that leads to the fork with the first token next, without that token.
    /// `None` if no input does. A very long one starts with `…`.
    pub input: Option<Vec<Name>>,
}

/// A fork with the tokens on which two of its ways clash.
struct Clash {
    fork: Id,
    /// The ways, where `None` is leaving an option or repetition.
    ways: [Option<Id>; 2],
    tokens: Vec<u32>,
}

pub(super) fn conflicts(sets: &Sets) -> Vec<Conflict> {
    let grammar = sets.grammar;
    let forks = (0..grammar.nodes.len()).filter(|id| sets.reachable[*id]);
    let mut clashes: Vec<_> =
        forks.flat_map(|fork| clashes(sets, fork)).take(MOST_CONFLICTS).collect();
    if clashes.is_empty() {
        return Vec::new();
    }
    let place = |clash: &Clash| grammar.nodes[clash.ways[1].unwrap_or(clash.fork)].span;
    sort_by_key(&mut clashes, |clash| place(clash).start());
    let routes = Routes::of(sets);
    let names_of_bodies: Map<Id, &Name> =
        grammar.rules.iter().map(|rule| (rule.body, &rule.name.it)).collect();
    let outwards = |id| {
        std::iter::successors(Some(id), |id: &Id| sets.users[*id].first().map(|(user, _)| *user))
    };
    let describe = |clash: &Clash| {
        let shown = |id| shortened(&grammar.show(id));
        let alternatives = match clash.ways {
            [Some(one), Some(other)] => [shown(one), shown(other)],
            _ => [format!("entering {}", shown(clash.fork)), "passing it".into()],
        };
        // A token that can start both ways is there wherever the fork is; another must be able to follow.
        let starts =
            |way: &Option<Id>, token| way.is_some_and(|way| sets.first(way).contains(token));
        let following =
            clash.tokens.first().filter(|token| !clash.ways.iter().all(|way| starts(way, token)));
        let rule = outwards(clash.fork).find_map(|id| names_of_bodies.get(&id).copied());
        Conflict {
            rule: rule.cloned().unwrap_or_default(),
            span: place(clash),
            alternatives,
            tokens: sets.names(&clash.tokens),
            at_end: clash.tokens.last() == Some(&(grammar.terminals.len() as u32)),
            input: routes.input(clash.fork, following.copied()),
        }
    };
    clashes.iter().map(describe).collect()
}

pub(super) fn shortened(text: &str) -> String {
    if text.len() > 200 { abridged(text) } else { text.into() }
}

fn clashes(sets: &Sets, fork: Id) -> Vec<Clash> {
    let ways: Vec<Option<Id>> = match &sets.grammar.nodes[fork].it {
        Expression::Choice(alternatives) if alternatives.len() > 1 => {
            alternatives.iter().copied().map(Some).collect()
        }
        Expression::Option(inner) | Expression::Repetition(inner) => vec![Some(*inner), None],
        _ => return Vec::new(),
    };
    let (mut owners, mut found) = (Map::<u32, usize>::default(), BTreeMap::<_, Vec<u32>>::new());
    let mut first_nullable = None;
    for (at, way) in ways.iter().enumerate() {
        let is_nullable = way.is_none_or(|way| sets.shortest.is_nullable(way));
        let (first, follow) = (way.map_or(&[][..], |way| sets.first(way)), sets.follow(fork));
        let mut predicted = [&[][..], first];
        // Two nullable ways clash even if nothing can follow them.
        if is_nullable && let Some(other) = first_nullable.replace(at) {
            found.entry((at, other)).or_default().extend(follow);
        } else if is_nullable {
            predicted[0] = follow;
        }
        // An earlier way may own a token already.
        for &token in predicted.into_iter().flatten() {
            let owner = *owners.entry(token).or_insert(at);
            if owner != at {
                found.entry((at, owner)).or_default().push(token);
            }
        }
        if found.len() > MOST_CONFLICTS {
            break;
        }
    }
    let clash = |((later, earlier), mut tokens): ((usize, usize), Vec<u32>)| {
        tokens.sort();
        tokens.dedup();
        Clash { fork, ways: [ways[earlier], ways[later]], tokens }
    };
    found.into_iter().map(clash).collect()
}

/// An expression, and the position of one of its parts.
type Step = (Id, usize);

/// The shortest input that leads to the start of each expression.
struct Routes<'s> {
    sets: &'s Sets<'s>,
    /// Its length, and the user from which it enters, with the position there.
    entries: Vec<Option<(u64, Option<Step>)>>,
}

impl<'s> Routes<'s> {
    fn of(sets: &'s Sets<'s>) -> Self {
        let grammar = sets.grammar;
        let mut entries = vec![None; grammar.nodes.len()];
        let mut queue = BinaryHeap::from([Reverse((0_u64, grammar.start(), None))]);
        while let Some(Reverse((mut length, id, from))) = queue.pop() {
            if entries[id].is_some() {
                continue;
            }
            entries[id] = Some((length, from));
            for (at, &part) in grammar.parts(id).iter().enumerate() {
                queue.push(Reverse((length, part, Some((id, at)))));
                if grammar.is_sequence(id) {
                    let Some(more) = sets.shortest.length[part] else { break };
                    length = length.saturating_add(more);
                }
            }
        }
        Self { sets, entries }
    }

    /// What is read between the start of `user` and its part number `at`.
    fn before(&self, (user, at): (Id, usize)) -> &[Id] {
        if self.sets.grammar.is_sequence(user) { &self.sets.grammar.parts(user)[..at] } else { &[] }
    }

    fn input(&self, fork: Id, following: Option<u32>) -> Option<Vec<Name>> {
        let (grammar, shortest) = (self.sets.grammar, &self.sets.shortest);
        let mut steps = following.map_or(Some(Vec::new()), |token| self.context(fork, token))?;
        let top = steps.last().map_or(fork, |(user, _)| *user);
        let entry = |id: Id| self.entries[id].and_then(|(_, from)| from);
        self.entries[top]?;
        let outer = std::iter::successors(entry(top), |(user, _)| entry(*user));
        let backwards = steps
            .drain(..)
            .chain(outer)
            .flat_map(|step| shortest.backwards(grammar, self.before(step)));
        let mut input: Vec<Name> =
            backwards.take(LONGEST_INPUT + 1).map(|t| grammar.terminals[t].clone()).collect();
        if let Some(beyond) = input.get_mut(LONGEST_INPUT) {
            *beyond = "…".into();
        }
        input.reverse();
        Some(input)
    }

    /// The steps outwards from `fork` to an expression in which `token` comes right after it,
    /// such that the whole input before the fork is shortest.
    fn context(&self, fork: Id, token: u32) -> Option<Vec<(Id, usize)>> {
        let Sets { grammar, shortest, users, .. } = self.sets;
        let starts = |id: &Id| self.sets.first(*id).binary_search(&token).is_ok();
        // Each entry has the least total length, whether it is a goal, and where it came from.
        let mut queue =
            BinaryHeap::from([Reverse((self.entries[fork]?.0, false, 0_u64, fork, None))]);
        let mut came_from: Map<Id, Option<(Id, usize)>> = Map::default();
        while let Some(Reverse((_, is_goal, inner, id, from))) = queue.pop() {
            if is_goal || id == grammar.start() && token as usize == grammar.terminals.len() {
                let last = from.map(|(part, at)| (id, at, part));
                let inwards = |&(_, _, part): &(Id, usize, Id)| {
                    came_from[&part].map(|(inner, at)| (part, at, inner))
                };
                let mut steps: Vec<_> =
                    std::iter::successors(last, inwards).map(|(user, at, _)| (user, at)).collect();
                steps.reverse();
                return Some(steps);
            }
            if came_from.contains_key(&id) {
                continue;
            }
            came_from.insert(id, from);
            for &(user, at) in &users[id] {
                let mut lengths = self.before((user, at)).iter().map(|part| shortest.length[*part]);
                let inner =
                    lengths.try_fold(inner, |sum, length| Some(sum.saturating_add(length?)));
                let (Some(inner), Some((outer, _))) = (inner, self.entries[user]) else { continue };
                let after =
                    if grammar.is_sequence(user) { &grammar.parts(user)[at + 1..] } else { &[] };
                let solid = after.iter().position(|part| !shortest.is_nullable(*part));
                let repeats =
                    matches!(grammar.nodes[user].it, Expression::Repetition(_)) && starts(&id);
                let is_goal =
                    repeats || after[..solid.map_or(after.len(), |at| at + 1)].iter().any(starts);
                if is_goal || solid.is_none() {
                    let total = outer.saturating_add(inner);
                    queue.push(Reverse((total, is_goal, inner, user, Some((id, at)))));
                }
            }
        }
        None
    }
}
