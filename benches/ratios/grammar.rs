//! How the time to read and analyse a grammar grows with its rules.

use keller::Source;
use keller::ebnf::{Grammar, Notation};

use crate::best_of;

/// Rule `i` of `n`.
type Shape = fn(usize, usize) -> String;

pub fn compare() {
    let shapes: [(&str, Shape); 3] = [
        ("one cycle, own terminals", |i, n| {
            format!(
                "\"t{i}\" [R{} \"u{i}\"] {{\"v{i}\"}} | \"w\" R{} \";\"",
                (i + 1) % n,
                i * 7 % n
            )
        }),
        ("nullable chain", |i, n| format!("[\"t{}\"] R{} | ε", i % 40, (i + 1) % n)),
        ("left-recursive tree", |i, n| {
            format!("R{i} \"+\" R{} | \"(\" R{} \")\" | \"x\"", (2 * i + 1) % n, (2 * i + 2) % n)
        }),
    ];
    println!("| grammar | 500 rules | 5,000 rules | ratio |\n|---|---|---|---|");
    for (name, body) in shapes {
        let [small, large] = [500, 5000].map(|n| {
            let text: String = (0..n).map(|i| format!("R{i} = {} .\n", body(i, n))).collect();
            best_of(15, || {
                let grammar = Grammar::read(&Source::new("", &text), Notation::default()).unwrap();
                std::hint::black_box((grammar.analyse().unwrap(), grammar.chomsky()));
            })
        });
        println!(
            "| {name} | {:.1} ms | {:.1} ms | {:.1} |",
            small * 1e3,
            large * 1e3,
            large / small
        );
    }
}
