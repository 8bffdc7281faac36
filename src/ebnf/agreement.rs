//! Holds each language's LALRPOP grammar to its EBNF, from which the spec's diagrams are drawn.

use std::collections::BTreeSet;

use super::Notation;
use super::earley::Earley;
use super::grammar::{Expression, Grammar, Id};
use super::shortest::Shortest;
use crate::base::token::Token;
use crate::base::{Dice, Source, Span, joined, seeded_bytes};
use crate::lang::Language;

/// Below this line, a LALRPOP grammar has helpers and macros only.
const HELPERS: &str = "// What follows is not in the diagrams";
/// The EBNF has no rules for these tokens. Each comes with an example.
const CLASSES: [(&str, &str); 5] =
    [("Ident", "x"), ("Var", "x1"), ("TypeIdent", "size_t"), ("Number", "7"), ("String", "\"s\"")];
const SENTENCES: u64 = 1500;

fn example(class: &str) -> Option<&'static str> {
    CLASSES.iter().find(|it| it.0 == class).map(|it| it.1)
}

fn file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read(ebnf: &str) -> Grammar {
    Grammar::read(&Source::new("", ebnf), Notation::default()).unwrap()
}

/// Random sentences, which prefer the alternatives that none has taken yet.
struct Sentences<'g> {
    grammar: &'g Grammar,
    shortest: Shortest,
    taken: Vec<bool>,
    /// The tokens of each part of the last sentence.
    phrases: Vec<std::ops::Range<usize>>,
}

impl Sentences<'_> {
    /// Whether some part of this, within its rule, is in no sentence yet.
    fn is_fresh(&self, id: Id) -> bool {
        let within = !matches!(self.grammar.nodes[id].it, Expression::Nonterminal(_));
        !self.taken[id] || within && self.grammar.parts(id).iter().any(|part| self.is_fresh(*part))
    }

    fn derive(&mut self, id: Id, dice: &mut Dice, budget: &mut usize, sentence: &mut Vec<usize>) {
        self.taken[id] = true;
        let grammar = self.grammar;
        let parts = match &grammar.nodes[id].it {
            Expression::Terminal(terminal) => return sentence.push(*terminal),
            Expression::Choice(_) if *budget == 0 => vec![self.shortest.best[id]],
            Expression::Choice(all) => {
                let fresh =
                    all.iter().copied().find(|it| self.is_fresh(*it)).filter(|_| dice.chance(40));
                let chosen = fresh.unwrap_or_else(|| {
                    if dice.chance(35) { self.shortest.best[id] } else { dice.pick(all) }
                });
                *budget -= usize::from(chosen != self.shortest.best[id]);
                vec![chosen]
            }
            Expression::Option(inner) | Expression::Repetition(inner) => {
                let most = if let Expression::Option(_) = grammar.nodes[id].it { 1 } else { 2 };
                let rounds = if dice.chance(if self.is_fresh(*inner) { 60 } else { 20 }) {
                    dice.between(1, most).min(*budget)
                } else {
                    0
                };
                *budget -= rounds;
                vec![*inner; rounds]
            }
            _ => grammar.parts(id).to_vec(),
        };
        let start = sentence.len();
        parts.into_iter().for_each(|part| self.derive(part, dice, budget, sentence));
        if start < sentence.len() && self.phrases.last() != Some(&(start..sentence.len())) {
            self.phrases.push(start..sentence.len());
        }
    }
}

/// Drops, inserts, replaces or swaps a token, or drops or repeats a phrase.
fn near_miss(
    mut sentence: Vec<usize>,
    phrases: &[std::ops::Range<usize>],
    terminals: usize,
    dice: &mut Dice,
) -> Vec<usize> {
    let (at, token) = (dice.below(sentence.len().min(256)), dice.below(terminals));
    let phrase = phrases.get(dice.below(phrases.len().min(256))).cloned().unwrap_or_default();
    match dice.below(8) {
        7 => _ = sentence.drain(phrase.start.saturating_sub(1)..phrase.end),
        4 | 5 => _ = sentence.drain(phrase),
        6 => _ = sentence.splice(phrase.end..phrase.end, sentence[phrase].to_vec()),
        0 if at < sentence.len() => _ = sentence.remove(at),
        1 if at < sentence.len() => sentence[at] = token,
        2 if at + 1 < sentence.len() => sentence.swap(at, at + 1),
        _ => sentence.insert(at, token),
    }
    sentence
}

/// The texts to try: sentences that take every alternative, and four near misses of each.
fn texts(grammar: &Grammar) -> Vec<String> {
    let shortest = Shortest::of(grammar, &grammar.users());
    let taken = vec![false; grammar.nodes.len()];
    let mut sentences = Sentences { grammar, shortest, taken, phrases: Vec::new() };
    let spell = |token: &usize| {
        let terminal = grammar.terminals[*token].as_str();
        example(terminal).unwrap_or(terminal)
    };
    let mut texts = Vec::new();
    for index in 0..100 * SENTENCES {
        // After the first sentences, only those count that take something new.
        let untaken = |it: &Sentences| it.taken.iter().filter(|taken| !**taken).count();
        let before = untaken(&sentences);
        if index >= SENTENCES && before == 0 {
            break;
        }
        let (mut bytes, mut sentence) = ([0; 2048], Vec::new());
        seeded_bytes(0, index, &mut bytes);
        let dice = &mut Dice::new(&bytes);
        sentences.derive(grammar.start(), dice, &mut (4 + index as usize % 40), &mut sentence);
        let phrases = std::mem::take(&mut sentences.phrases);
        if index >= SENTENCES && untaken(&sentences) == before {
            continue;
        }
        let misses =
            [(); 4].map(|()| near_miss(sentence.clone(), &phrases, grammar.terminals.len(), dice));
        let text = |it: &Vec<usize>| joined(it.iter().map(spell), " ");
        texts.extend([sentence].iter().chain(&misses).map(text));
    }
    let missed = sentences.taken.iter().position(|taken| !taken);
    assert_eq!(missed.map(|id| grammar.show(id)), None, "no sentence has this");
    texts
}

/// The first text whose tokens the EBNF and `accepts` judge differently.
fn difference<'t>(
    language: &impl Language,
    grammar: &Grammar,
    texts: &'t [String],
    accepts: impl Fn(&Source) -> bool,
) -> Option<&'t String> {
    let earley = Earley::new(grammar).unwrap();
    texts.iter().find(|text| {
        let source = Source::new("", text);
        let terminal = |(token, _): &(Token, Span)| match token {
            Token::Name(_) => grammar.terminal_number("Ident"),
            Token::Variable(_) => grammar.terminal_number("Var"),
            Token::Type(_) => grammar.terminal_number("TypeIdent"),
            Token::Number(_) => grammar.terminal_number("Number"),
            Token::Text(_) => grammar.terminal_number("String"),
            other => grammar.terminal_number(other.word()),
        };
        let tokens = language.tokens(&source).unwrap().tokens;
        let tokens = Vec::from_iter(tokens.iter().map(|it| terminal(it).unwrap_or(usize::MAX)));
        earley.run(&tokens, |_| Span::default()).is_accepted() != accepts(&source)
    })
}

fn assert_same_symbols(grammar: &Grammar, lalrpop: &str) {
    let is_class = |name: &&str| example(name).is_some();
    let heads = lalrpop
        .split(HELPERS)
        .next()
        .unwrap()
        .lines()
        .map(|line| line.trim_start_matches("pub ").trim_start_matches("#[inline] "));
    let heads = heads.filter(|line| line.starts_with(|c: char| c.is_ascii_uppercase()));
    let nonterminals: BTreeSet<_> =
        heads.filter_map(|line| line.split([':', '<', ' ']).next()).collect();
    assert_eq!(
        nonterminals,
        grammar.nonterminals().chain(grammar.terminals().filter(is_class)).collect()
    );

    let fixed =
        lalrpop.split("Token::Fixed(\"").skip(1).filter_map(|rest| rest.split("\"),").next());
    let terminals: BTreeSet<_> = fixed.map(|terminal| terminal.replace("\\\"", "\"")).collect();
    assert_eq!(
        terminals,
        grammar.terminals().filter(|it| !is_class(it)).map(String::from).collect()
    );
}

/// `edits` are changes to the EBNF, each of which must be noticed. Since the comparison is
/// symmetric, each also stands for the opposite change to the LALRPOP grammar.
fn assert_agreement<L: Language + Default>(edits: &[(&str, &str)]) {
    let (language, ebnf) = (L::default(), file(&format!("grammar/{}.ebnf", L::EXTENSION)));
    // The one departure that the spec states: PL/0's parser refuses the empty text.
    let is_exempt = |source: &Source| {
        L::NAME == "PL/0" && language.tokens(source).is_ok_and(|it| it.tokens.is_empty())
    };
    let parses = |source: &Source| language.parse(source).is_ok() || is_exempt(source);
    let grammar = read(&ebnf);
    assert_same_symbols(&grammar, &file(&format!("grammar/{}.lalrpop", L::EXTENSION)));
    let texts = texts(&grammar);
    assert_eq!(difference(&language, &grammar, &texts, parses), None);

    for (right, wrong) in edits {
        assert!(ebnf.contains(right), "{right}");
        let changed = read(&ebnf.replacen(right, wrong, 1));
        let own_texts = self::texts(&changed);
        let found = difference(&language, &changed, &own_texts, parses);
        assert!(found.is_some(), "the EBNF may say {wrong}");
        // A parser for the changed grammar plays a changed LALRPOP grammar, against the right EBNF.
        let differs = |source: &Source| {
            difference(&language, &changed, &[source.text().into()], |_| false).is_some()
        };
        let found = difference(&language, &grammar, &texts, differs);
        assert!(found.is_some(), "the parser may take {wrong}");
    }

    let diagram = format!("spec/diagrams/{}.svg", L::EXTENSION);
    let how = format!("run: keller grammar diagram grammar/{}.ebnf > {diagram}", L::EXTENSION);
    assert!(file(&diagram) == grammar.diagram(|_| true).unwrap(), "{diagram} is stale; {how}");
}

#[test]
fn c0() {
    assert_agreement::<crate::lang::c0::C0>(&[
        ("Statement {Statement}", "{Statement}"),
        ("[\"+\" | \"-\"] Term", "[\"-\"] Term"),
        ("Statement [\"else\" Statement]", "Statement \"else\" Statement"),
    ]);
}

#[test]
fn c1() {
    assert_agreement::<crate::lang::c1::C1>(&[
        ("{Function}", "[Function]"),
        ("\"int\" [\"*\"] Ident", "\"int\" [\"&\"] Ident"),
    ]);
}

#[test]
fn h0() {
    assert_agreement::<crate::lang::h0::H0>(&[
        ("Ident Factor {Factor}", "Ident {Factor}"),
        ("[\"-\"] Term", "[\"+\" | \"-\"] Term"),
        ("\"(\" Call \")\"", "\"(\" Tail \")\""),
    ]);
}

#[test]
fn fun() {
    assert_agreement::<crate::lang::fun::Fun>(&[
        ("[Relation Sum]", "{Relation Sum}"),
        ("\"not\" Negation", "\"not\" Comparison"),
    ]);
}

#[test]
fn pl0() {
    assert_agreement::<crate::lang::pl0::Pl0>(&[
        ("{Procedure}", "[Procedure]"),
        ("Block [\".\"]", "Block [\".\" | \";\"]"),
    ]);
}

#[test]
fn c() {
    assert_agreement::<crate::lang::c::C>(&[
        ("Item {Item}", "Item"),
        ("Declaration {Declaration}", "{Declaration}"),
    ]);
}
