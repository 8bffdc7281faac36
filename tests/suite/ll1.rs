//! The LL(1) table and the rewritings, against enumerated languages.

use keller::Source;
use keller::api::{Body, Command, File, Request, respond};
use keller::ebnf::{Rewrite, TokenClass};

use crate::common::holds;
use crate::ebnf::{Random, accepts, all_words, read};

#[test]
fn rewriting_keeps_the_words_and_reaches_its_goal() {
    fn property(random: Random) {
        let (grammar, language) = (random.grammar(), random.language());
        for rewrites in Rewrite::ALL.chunks(1).chain([Rewrite::ALL]) {
            let result = match grammar.rewrite(rewrites) {
                Ok((result, _)) => read(&result.to_string()),
                Err(refusal) => {
                    assert_eq!(refusal.code, "empty-language", "{grammar}");
                    assert!(language.is_empty());
                    continue;
                }
            };
            for word in all_words(3).iter().chain(&language) {
                assert_eq!(
                    accepts(&result, word),
                    language.contains(word),
                    "{word} in\n{grammar}\n{result}"
                );
            }
            let wants = |rewrite| rewrites.contains(&rewrite);
            for rule in result.analyse().unwrap().rules {
                assert!(!wants(Rewrite::Useless) || rule.reachable && rule.productive, "{grammar}");
                assert!(!wants(Rewrite::LeftRecursion) || !rule.left_recursive, "{grammar}");
            }
            for rule in result.to_string().lines().filter(|_| wants(Rewrite::Factor)) {
                let mut starts =
                    Vec::from_iter(rule.split(['=', '|']).skip(1).map(|it| it.split(' ').nth(1)));
                starts.sort();
                assert!(starts.windows(2).all(|pair| pair[0] != pair[1]), "{rule}");
            }
        }
    }
    holds(100, property as fn(_));
}

#[test]
fn the_table_decides_the_enumerated_language() {
    fn property(random: Random) {
        let (grammar, table) = (random.grammar(), random.grammar().table().unwrap());
        assert_eq!(table.is_ll1, grammar.analyse().unwrap().is_ll1(), "{grammar}");
        if table.is_ll1 {
            let language = random.language();
            for word in all_words(4) {
                let (moves, failure) = table.moves(&Source::new("", &word)).unwrap();
                let expected = if language.contains(&word) { "accept" } else { "error" };
                assert_eq!(moves.last().unwrap().action, expected, "{word} in\n{grammar}");
                assert_eq!(failure.is_none(), language.contains(&word));
            }
        }
    }
    holds(200, property as fn(_));
}

#[test]
fn a_rewriting_that_explodes_is_refused() {
    let rule = |i| format!("R{} -> R{i} a | R{i} b\n", i + 1);
    let doubling = format!("R0 -> R40 a | b\n{}", String::from_iter((0..40).map(rule)));
    assert_eq!(read(&doubling).rewrite(Rewrite::ALL).unwrap_err().code, "too-large");
}

#[test]
fn a_terminal_may_stand_for_a_class() {
    let mut grammar = read("S = 'let' ident '=' (number | 'ident' '!' | TEXT) .");
    let verdicts =
        ["let x_1 = 42", "let ident = number", "let let = 1", "letx = 1", "let x = \"a\""];
    assert_eq!(verdicts.map(|it| accepts(&grammar, it)), [true, true, false, false, false]);
    assert!(grammar.set_class("TEXT", TokenClass::String) && accepts(&grammar, verdicts[4]));
    assert!(!accepts(&read("S = 'ident' ."), "x"));
}

#[test]
fn terminals_stay_text_in_every_markup() {
    let file = File::new("g", r#"S = "\input{x}" S | "|" | "```" | "%" ."#);
    for command in [Command::GrammarAnalyse, Command::GrammarTable, Command::GrammarRewrite] {
        let text = |format| {
            let request = Request::new(command, [file.clone()]).with("format", format);
            let Body::Text(text) = respond(&request, &mut ()).body else { panic!("no text") };
            text
        };
        let (latex, markdown) = (text("latex"), text("markdown"));
        assert!(latex.contains("input") && !latex.contains("\\input") && !latex.contains('%'));
        assert!(markdown.contains("````"));
        let rows = markdown.lines().filter(|it| it.starts_with('|'));
        let bars = Vec::from_iter(rows.map(|it| it.replace("\\|", "").matches('|').count()));
        assert!(bars.windows(2).all(|pair| pair[0] == pair[1]), "{markdown}");
    }
}
