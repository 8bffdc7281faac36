//! The grammar tools, against brute force, against gcc, and on the grammars that trip other tools.

use std::collections::BTreeSet;

use keller::Source;
use keller::ebnf::{Brackets, Facts, Grammar, Notation, Parse, Recursion, Spelling};
use quickcheck::{Arbitrary, Gen};

use crate::common::{Desk, assert_refusals, holds};

pub fn read(text: &str) -> Grammar {
    let source = Source::new("test", text);
    Grammar::read(&source, Notation::default())
        .unwrap_or_else(|it| panic!("{}", it.render(&source)))
}

pub fn accepts(grammar: &Grammar, sentence: &str) -> bool {
    grammar.parse(&Source::new("", sentence)).unwrap().is_accepted()
}

/// A random grammar over the nonterminals `ABC` and the terminals `xyz`.
#[derive(Clone, Debug)]
pub struct Random([Vec<Vec<Factor>>; 3]);

#[derive(Clone, Debug)]
enum Factor {
    Symbol(char),
    Brackets(&'static str, Vec<Vec<Factor>>),
}

fn choice(g: &mut Gen, depth: usize) -> Vec<Vec<Factor>> {
    let factor = |g: &mut Gen| match *g.choose(&["", "", "", "", "", "()", "[]", "{}"]).unwrap() {
        brackets if depth > 0 && !brackets.is_empty() => {
            Factor::Brackets(brackets, choice(g, depth - 1))
        }
        _ => Factor::Symbol(*g.choose(&['x', 'y', 'z', 'x', 'y', 'z', 'A', 'B', 'C']).unwrap()),
    };
    let sequence =
        |g: &mut Gen| (0..*g.choose(&[0, 1, 1, 2, 2, 3]).unwrap()).map(|_| factor(g)).collect();
    (0..*g.choose(&[1, 1, 2]).unwrap()).map(|_| sequence(g)).collect()
}

impl Arbitrary for Random {
    fn arbitrary(g: &mut Gen) -> Self {
        Self([2, 1, 1].map(|depth| choice(g, depth)))
    }
}

type Words = BTreeSet<String>;

impl Random {
    pub fn grammar(&self) -> Grammar {
        fn show(choice: &[Vec<Factor>]) -> String {
            let factor = |factor: &Factor| match factor {
                Factor::Symbol(c) if c.is_lowercase() => format!("'{c}' "),
                Factor::Symbol(c) => format!("{c} "),
                Factor::Brackets(pair, inner) => {
                    format!("{} {} {} ", &pair[..1], show(inner), &pair[1..])
                }
            };
            Vec::from_iter(
                choice.iter().map(|sequence| String::from_iter(sequence.iter().map(factor))),
            )
            .join("| ")
        }
        read(&String::from_iter(
            "ABC".chars().zip(&self.0).map(|(name, body)| format!("{name} = {} .\n", show(body))),
        ))
    }

    /// The sentences of up to four terminals.
    pub fn language(&self) -> Words {
        let [language, ..] = self.derive(&|word| (word.len() <= 4).then_some(word), &|_| &[]);
        language
    }

    /// What each rule derives, found by substituting until nothing new appears. `cut` keeps the sets
    /// finite, and `itself` gives what a nonterminal may stay as.
    fn derive(
        &self,
        cut: &dyn Fn(String) -> Option<String>,
        itself: &dyn Fn(char) -> &'static [&'static str],
    ) -> [Words; 3] {
        let mut known = ['A', 'B', 'C']
            .map(|name| Words::from_iter(itself(name).iter().map(|it| it.to_string())));
        loop {
            let next = [0, 1, 2].map(|at| &known[at] | &words(&self.0[at], &known, cut));
            if std::mem::replace(&mut known, next) == known {
                return known;
            }
        }
    }
}

fn words(
    choice: &[Vec<Factor>],
    known: &[Words; 3],
    cut: &dyn Fn(String) -> Option<String>,
) -> Words {
    let empty = || Words::from([String::new()]);
    let product = |a: &Words, b: &Words| {
        a.iter().flat_map(|a| b.iter().filter_map(move |b| cut(format!("{a}{b}")))).collect()
    };
    let of_factor = |factor: &Factor| match factor {
        Factor::Symbol(c @ 'A'..='C') => known[*c as usize - 'A' as usize].clone(),
        Factor::Symbol(c) => Words::from([c.to_string()]),
        Factor::Brackets("()", inner) => words(inner, known, cut),
        Factor::Brackets(pair, inner) => {
            let once = &words(inner, known, cut) | &empty();
            (1..if *pair == "{}" { 5 } else { 1 }).fold(once.clone(), |all, _| product(&all, &once))
        }
    };
    choice
        .iter()
        .flat_map(|sequence| sequence.iter().fold(empty(), |all, it| product(&all, &of_factor(it))))
        .collect()
}

pub fn all_words(longest: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| ["x", "y", "z"].map(|c| word.clone() + c)).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

#[test]
fn first_and_follow_agree_with_enumerating_sentential_forms() {
    fn property(random: Random) {
        let analysis = random.grammar().analyse().unwrap();
        for (at, name) in ['A', 'B', 'C'].into_iter().enumerate() {
            // One occurrence of the rule stays as `!`, and the others as `?`. Of a form, only its
            // first symbol, the `!` and the symbol after it matter.
            let cut = |form: String| {
                let mark = form.find('!');
                let kept = form.char_indices().filter(|(i, _)| {
                    *i == 0 || mark.is_some_and(|mark| *i == mark || *i == mark + 1)
                });
                (form.matches('!').count() < 2).then(|| kept.map(|(_, c)| c).collect())
            };
            let forms = random.derive(&cut, &|it| if it == name { &["!", "?"] } else { &["?"] });
            let terminals =
                |text: Option<&str>| text.filter(|it| "xyz".contains(it)).map(String::from);
            let first: Words =
                forms[at].iter().filter_map(|form| terminals(form.get(..1))).collect();
            let after: Vec<_> =
                forms[0].iter().filter_map(|form| Some(form.split_once('!')?.1)).collect();
            let follow: Words = after.iter().filter_map(|rest| terminals(rest.get(..1))).collect();

            let facts: &Facts = &analysis.rules[at];
            assert_eq!(Words::from_iter(facts.first.iter().map(ToString::to_string)), first);
            assert_eq!(Words::from_iter(facts.follow.iter().map(ToString::to_string)), follow);
            assert_eq!(
                (facts.nullable, facts.endable),
                (forms[at].contains(""), after.contains(&""))
            );
            assert_eq!(facts.reachable, !after.is_empty());
        }
    }
    holds(300, property as fn(_));
}

#[test]
fn parse_and_bnf_keep_the_enumerated_language() {
    fn property(random: Random) {
        let (language, grammar) = (random.language(), random.grammar());
        let rewritten =
            Recursion::ALL.iter().map(|side| read(&grammar.bnf(*side).unwrap().to_string()));
        for grammar in rewritten.chain([grammar.clone()]) {
            for word in all_words(4) {
                let parse = grammar.parse(&Source::new("", &word)).unwrap();
                assert_eq!(parse.is_accepted(), language.contains(&word), "{word} in\n{grammar}");
                if let Parse::Accepted(tree) = parse {
                    assert_eq!(
                        String::from_iter(
                            tree.iter().filter(|it| it.is_terminal).map(|it| it.symbol.as_str())
                        ),
                        word
                    );
                }
            }
        }
        let right = grammar.bnf(Recursion::Right).unwrap();
        assert!(!right.to_string().contains(['(', '[', '{']));
        assert_eq!(right.analyse().unwrap().is_ll1(), grammar.analyse().unwrap().is_ll1());
    }
    holds(120, property as fn(_));
}

#[test]
fn a_conflict_s_input_is_the_start_of_a_sentence() {
    fn property(random: Random) {
        let (grammar, analysis) = (random.grammar(), random.grammar().analyse().unwrap());
        for conflict in
            analysis.conflicts.iter().filter(|_| analysis.rules.iter().all(|rule| rule.productive))
        {
            let prefix = String::from_iter(
                conflict
                    .input
                    .iter()
                    .flatten()
                    .chain(conflict.tokens.first())
                    .map(|it| it.as_str()),
            );
            match grammar.parse(&Source::new("", &prefix)).unwrap() {
                Parse::Rejected { span, .. } => {
                    assert!(span.range().is_empty() && !conflict.tokens.is_empty(), "{conflict:?}")
                }
                parse => assert!(parse.is_accepted() && conflict.input.is_some()),
            }
        }
    }
    holds(1000, property as fn(_));
}

#[test]
fn the_grammars_that_trip_other_tools() {
    // Each row: first and follow of the last rule, whether it is nullable, and LL(1).
    for (text, first, follow, nullable, ll1) in [
        ("S -> A x | y B z\nA -> a B\nB -> b A | c", "b c", "x z", false, true),
        ("S -> A c\nA -> A a | ε", "a", "a c", true, false),
        ("S -> A x\nC -> c |\nB -> C C\nA -> B", "c", "x", true, false),
        ("S -> i S E | x\nE -> e S | ε", "e", "e", true, false),
        ("E -> E + x | x", "x", "+", false, false),
        ("S -> A A\nA -> ε", "", "", true, true),
        ("S = A 'x'. B = ['b']. C = ['c']. A = B | C.", "b c", "x", true, false),
        ("S -> S x", "", "x", false, false),
        ("S -> a\nU -> A b | A c\nA -> a", "a", "", false, true),
    ] {
        let analysis = read(text).analyse().unwrap();
        let last = analysis.rules.last().unwrap();
        let sorted = |set: &[keller::base::Name]| {
            Vec::from_iter(BTreeSet::from_iter(set.iter().map(|it| it.as_str()))).join(" ")
        };
        assert_eq!(
            (&*sorted(&last.first), &*sorted(&last.follow), last.nullable, analysis.is_ll1()),
            (first, follow, nullable, ll1),
            "{text}"
        );
    }
    let chain: String = (0..20_000).map(|i| format!("R{i} -> R{} | x\n", i + 1)).collect();
    assert!(
        read(&chain).analyse().unwrap().conflicts.len() == 1000 && accepts(&read(&chain), "R20000")
    );
}

#[test]
fn every_notation_gives_the_same_grammar() {
    let expected = "S = \"a\" S \"+\" | B .\nB = \"b\" | ε .\n";
    for text in [
        "S = 'a' S \"+\" | B. B = 'b' | .",
        "(* ISO *) S = 'a', S, '+' | B; /* c */ B = 'b' | ''; // d",
        "<S> ::= a <S> + | <B>\n<B> ::= b | λ",
        "⟨S⟩ ::= a ⟨S⟩ + | ⟨B⟩ .\n⟨B⟩ ::= b | epsilon .",
        "S ::= \"a\" S \"+\"\n  | B\nB ::= \"b\" | eps",
        "# blackboard\nS → a S +\nB -> b\nS → B\nB →",
        "S -> aS+|B\r\nB -> b|ε",
    ] {
        assert_eq!(read(text).to_string(), expected, "{text}");
    }
    assert_eq!(
        read("long name = 'a', long name;").to_string(),
        "<long name> = \"a\" <long name> .\n"
    );
    assert_eq!(
        read("E -> E-T | x := T'\nT' -> # if-part\nT -> T").terminals().collect::<Vec<_>>(),
        ["-", "x", ":=", "#", "if-part"]
    );

    assert_eq!(
        read("S -> A1S₂\nA1 -> aA1\nS₂ -> b").to_string(),
        "S = A1 <S₂> .\nA1 = \"a\" A1 .\n<S₂> = \"b\" .\n"
    );
    for text in ["<s> ::= <s>+", "S -> a || b", "<d> ::= 0|...|10"] {
        assert_eq!(read(text).remarks().len(), 1, "{text}");
    }

    let mut notation = Notation::default();
    (notation.brackets, notation.spelling) = (Some(Brackets::Ebnf), Some(Spelling::Words));
    let switched = Grammar::read(&Source::new("", "S -> {aS}"), notation).unwrap();
    assert_eq!(
        (switched.to_string().as_str(), switched.remarks()),
        ("S = { \"aS\" } .\n", &[][..])
    );
}

#[test]
fn a_mistake_is_located() {
    assert_refusals(
        |source| Grammar::read(source, Notation::default()),
        &[
            ("§just words", "syntax", "needs a rule"),
            ("A = §( 'x' ] .", "syntax", "has no `)`"),
            ("A = 'x' §} .", "syntax", "closes nothing"),
            ("A = §\"x .", "syntax", "not closed"),
            ("A = 'x'\n§B = 'y' .", "syntax", "no `.`"),
            ("A = 'x' . §'y' .", "syntax", "no rule"),
            ("A = 'x' §* .", "syntax", "directly after"),
            ("§-> a", "syntax", "a name must come"),
            ("S -> a, §A -> b", "syntax", "one rule a line"),
            ("A = 'x' . §(* open", "open-comment", "never closed"),
        ],
    );
}

#[test]
fn the_chomsky_type_names_its_rule() {
    for (text, level, rule, epsilon_matters) in [
        ("S -> a S | b", 3, "", false),
        ("S -> a S | ε", 3, "", true),
        ("S -> b | S a", 2, "S = S \"a\"", false),
        ("S -> aBc\nB -> b\naBc -> abDc", 1, "\"a\" B \"c\" = \"a\" \"b\" \"D\" \"c\"", false),
        ("S -> a B | ε\na B -> b b", 1, "\"a\" \"B\" = \"b\" \"b\"", true),
        ("S -> a B\na B -> b", 0, "\"a\" \"B\" = \"b\"", false),
        ("S -> a B\nB -> ε\na B -> b b", 0, "B = ε", false),
    ] {
        let it = read(text).chomsky();
        assert_eq!(
            (it.level, it.decided_by.unwrap_or_default().0.as_str(), it.epsilon_matters),
            (level, rule, epsilon_matters),
            "{text}"
        );
    }
}

const AWKWARD: &str =
    r#"<a&b> = "<" '"' "\" "*/" "??/" "ä" "'""" "</svg>" "@FUNCTIONS@" exp . exp = "%s" ."#;

#[test]
fn awkward_terminals_stay_text() {
    let grammar = read(AWKWARD);
    assert_eq!(read(&grammar.to_string()).to_string(), grammar.to_string());
    let svg = grammar.diagram(|_| true).unwrap();
    assert!(
        svg.matches("</svg>").count() == 1
            && svg.contains("&lt;/svg&gt;")
            && svg.contains("a&amp;b")
    );
}

#[test]
#[ignore = "needs gcc"]
fn generated_parsers_agree_with_parse() {
    let mut g = Gen::from_size_and_seed(10, 1);
    let random = std::iter::repeat_with(|| Random::arbitrary(&mut g).grammar());
    let lively = |it: &Grammar| all_words(3).iter().filter(|word| accepts(it, word)).count() > 2;
    let mut cases: Vec<_> = random
        .filter(|it| it.analyse().unwrap().is_ll1() && lively(it))
        .take(40)
        .map(|it| (it, all_words(4)))
        .collect();
    let sentence = Vec::from_iter(read(AWKWARD).terminals()).join(" ");
    assert!(accepts(&read(AWKWARD), &sentence));
    cases.push((read(AWKWARD), vec![sentence.replace("*/", ""), sentence]));
    let typeset =
        ["a ≤ b", "a <= b", "a\u{a0}≤\r\nb", "a < b", "a ≤ b\0", "a\u{85}≤ b", "a ≠ b", "a „≤“"];
    cases.push((
        read(r#"S = "a" ("≤" "b" | "!=" "b" | string) ."#),
        typeset.map(String::from).into(),
    ));
    let classes = ["if x1", "ifx 12", "if 1x", "if", "if é", "if ü", "if \"a", "if \"a b\""];
    cases.push((
        read("S = 'if' (ident | string | 'à'..'ï') | ident number ."),
        classes.map(String::from).into(),
    ));

    let desk = Desk::new();
    for (grammar, sentences) in cases {
        desk.write("parser.c", grammar.descent_parser().unwrap());
        let mut gcc = std::process::Command::new("gcc");
        gcc.args(["-std=c89", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o"])
            .args([desk.path("parser"), desk.path("parser.c")]);
        assert!(gcc.status().unwrap().success(), "{grammar}");
        for sentence in sentences {
            let stdin =
                std::fs::File::open(desk.write("sentence", &sentence).path("sentence")).unwrap();
            let status = std::process::Command::new(desk.path("parser"))
                .stdin(stdin)
                .output()
                .unwrap()
                .status;
            assert_eq!(
                status.code(),
                Some(i32::from(!accepts(&grammar, &sentence))),
                "{sentence} in\n{grammar}"
            );
        }
    }
}
