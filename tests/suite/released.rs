//! What release 0.1.0 has written still opens, and its options, statuses and JSON fields are still there.
//!
//! `released.txt` is from that release's binary. It may grow with each release, but never change.
//! `$ cat FILE` gives a file. Below `$ keller …` stand the status, and words or fields that were printed.

use serde_json::Value;

use crate::common::{Desk, read};

/// Whether there is a field such as `rows.cells`. Lists take no part in its name.
fn has(value: &Value, field: &str) -> bool {
    match (value, field.split_once('.')) {
        (Value::Array(all), _) => all.iter().any(|it| has(it, field)),
        (_, Some((outer, inner))) => has(&value[outer], inner),
        (_, None) => value.get(field).is_some(),
    }
}

#[test]
fn files_options_statuses_and_fields_keep_working() {
    let (desk, text) = (Desk::new(), format!("\n{}", read("tests/suite/released.txt")));
    for entry in text.split("\n$ ").skip(1) {
        let (command, below) = entry.split_once('\n').unwrap();
        if let Some(file) = command.strip_prefix("cat ") {
            desk.write(file, format!("{below}\n"));
            continue;
        }
        let output = desk.keller(command.strip_prefix("keller ").unwrap());
        let mut words = below.split_whitespace();
        assert_eq!(words.next(), Some(&*format!("[{}]", output.status)), "{command}: {output:?}");
        let json = command.ends_with("json").then(|| output.json());
        let is_there = |word: &&str| match &json {
            Some(json) => has(json, word),
            None => output.stdout.split([' ', ',', '\n']).any(|it| it == *word),
        };
        assert_eq!(words.find(|it| !is_there(it)), None, "{command}: {output:?}");
    }
}
