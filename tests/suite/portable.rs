//! `keller tests`, read as someone would who has no Rust.

use std::collections::BTreeSet;

use keller::base::Fault;
use keller::{Compiler, Language, Machine};
use serde_json::Value;

use crate::common::Desk;

fn cases(desk: &Desk, options: &str) -> Vec<Value> {
    let written = desk.keller(&format!("tests --out t {options}"));
    assert_eq!((written.status, &*written.stdout), (0, ""), "{written:?}");
    let index: Value =
        serde_json::from_slice(&std::fs::read(desk.path("t/index.json")).unwrap()).unwrap();
    assert_eq!(index["version"], 1);
    index["cases"].as_array().unwrap().clone()
}

fn text(desk: &Desk, case: &Value, field: &str) -> Option<String> {
    Some(std::fs::read_to_string(desk.path("t").join(case[field].as_str()?)).unwrap())
}

/// An AM0 that knows only `spec/am0.md`. It gives the output, and the reason if it is stuck.
fn am0(listing: &str, input: &str, rounds_down: bool) -> Option<(String, Option<&'static str>)> {
    let code = Vec::from_iter(
        listing.lines().map(|it| Vec::from_iter(it.trim_end_matches(';').split(' ').skip(1))),
    );
    let (mut input, mut output) = (input.lines(), String::new());
    let (mut m, mut d, mut h) = (1, Vec::<i128>::new(), std::collections::HashMap::new());
    let stuck = loop {
        let Some(words) = code.get((m as usize).wrapping_sub(1)) else { break None };
        let n = words.get(1).map_or(Some(0), |it| it.parse::<i128>().ok())?;
        m += 1;
        match (words[0], &d[..]) {
            ("LIT", _) => d.push(n),
            ("LOAD" | "WRITE", _) if !h.contains_key(&n) => break Some("unset-value"),
            ("LOAD", _) => d.push(h[&n]),
            ("WRITE", _) => output += &format!("{}\n", h[&n]),
            ("READ", _) => match input.next() {
                Some(z) => drop(h.insert(n, z.parse().ok()?)),
                None => break Some("input-exhausted"),
            },
            ("JMP", _) => m = n,
            ("STORE", [_, ..]) => drop(h.insert(n, d.pop()?)),
            ("JMC", [.., 0 | 1]) => m = if d.pop()? == 0 { n } else { m },
            ("JMC", [_, ..]) => break Some("not-a-truth-value"),
            ("DIV" | "MOD", [.., _, 0]) => break Some("division-by-zero"),
            (operation, &[.., a, b]) => {
                let quotient =
                    || a / b - i128::from(rounds_down && a % b != 0 && (a < 0) != (b < 0));
                let result = match operation {
                    "ADD" => a.checked_add(b)?,
                    "SUB" => a.checked_sub(b)?,
                    "MUL" => a.checked_mul(b)?,
                    "DIV" => quotient(),
                    "MOD" => a - b * quotient(),
                    _ => {
                        let holding = [["LT", "LE", "NE"], ["EQ", "LE", "GE"], ["GT", "GE", "NE"]];
                        holding[(a.cmp(&b) as i8 + 1) as usize].contains(&operation).into()
                    }
                };
                d.splice(d.len() - 2.., [result]);
            }
            _ => break Some("stack-underflow"),
        }
    };
    Some((output, stuck))
}

#[test]
fn another_am0_passes_and_one_that_rounds_wrongly_fails() {
    let (desk, mut passed, mut caught) = (Desk::new(), 0, 0);
    for case in cases(&desk, "--lang am0 --count 15").iter().filter(|it| it["state"].is_null()) {
        assert_eq!(case["machine"], "am0");
        let [Some(listing), Some(input), Some(output)] =
            ["listing", "input", "output"].map(|it| text(&desk, case, it))
        else {
            continue;
        };
        let (expected, rounds_down) =
            ((output, case["reason"].as_str()), case["options"]["division"] == "floor");
        // This machine's integers end at 128 bits.
        if let Some(actual) = am0(&listing, &input, rounds_down) {
            assert_eq!(actual, expected, "{case}");
            passed += 1;
            caught +=
                usize::from(am0(&listing, &input, !rounds_down).is_some_and(|it| it != expected));
        }
    }
    assert!(passed > 60 && caught > 0, "{passed} passed, {caught} caught");
}

#[test]
fn a_c_program_gives_its_result_with_its_input_file_on_standard_input() {
    let (desk, mut tried) = (Desk::new(), 0);
    for case in cases(&desk, "--lang c --count 0").iter().filter(|it| it["outcome"] == "halted") {
        let Some(input) = text(&desk, case, "input").filter(|it| !it.is_empty()) else { continue };
        let program = case["program"].as_str().unwrap();
        let ran = desk.piped(&input, &format!("run t/{program} --format json")).json();
        assert_eq!(ran["result"], case["result"], "{case}");
        assert_eq!(ran["output"], text(&desk, case, "output").unwrap(), "{case}");
        tried += 1;
    }
    assert!(tried > 1, "{tried}");
}

#[test]
fn every_rule_and_every_stuck_reason_is_reached() {
    macro_rules! rules {
        ($($module:ident: $language:ty,)+) => {
            [$(<$language>::RULES, <$language>::EVALUATION_RULES, <$language as Compiler>::Machine::RULES),+].concat()
        };
    }
    let cases = cases(&Desk::new(), "--count 2");
    let names =
        cases.iter().flat_map(|it| it["rules"].as_array().unwrap().iter().chain([&it["reason"]]));
    let reached = BTreeSet::from_iter(names.filter_map(Value::as_str));
    let all = keller::each_language!(rules)
        .into_iter()
        .map(|it| it.name())
        .chain(Fault::ALL.iter().map(|it| it.name()));
    assert_eq!(Vec::from_iter(all.filter(|it| !reached.contains(it))), [""; 0]);
}
