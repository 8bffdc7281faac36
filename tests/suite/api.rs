//! The one core behind every front end.

use std::io;

use keller::api::{Body, Command, File, Host, LANGUAGES, Request, Status, respond};
use keller::base::{Console, Value};
use serde_json::json;

use crate::common::{Desk, files, read, root};

/// Types 1, 2, 3 and so on, and has had enough after some looks.
#[derive(Default)]
struct Typist {
    log: Vec<String>,
    patience: Option<u32>,
}

impl Console for Typist {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        self.log.push("?".into());
        Ok(vec![(self.log.iter().filter(|it| *it == "?").count() as i64).into()])
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        self.log.push(text.into());
        Ok(())
    }

    fn should_stop(&mut self) -> bool {
        self.patience = self.patience.map(|left| left.saturating_sub(1));
        self.patience == Some(0)
    }
}

impl Host for Typist {}

#[test]
fn input_is_read_on_demand_and_output_streams() {
    let (file, mut host) =
        (File::new("p.am0", "READ 1; WRITE 1; READ 1; WRITE 1"), Typist::default());
    assert_eq!(respond(&Request::new(Command::Run, [file]), &mut host).status, Status::Success);
    assert_eq!(host.log, ["?", "1\n", "?", "2\n"]);
}

#[test]
fn a_caller_can_stop_what_would_take_for_ever() {
    let endless = || [File::new("p.pl0", "BEGIN ! 7; WHILE 1 = 1 DO END.")];
    for (request, field, value) in [
        (Request::new(Command::Run, endless()).with("max-steps", u64::MAX), "output", json!("7\n")),
        (
            Request::new(Command::Eval, endless()).with("max-steps", u64::MAX),
            "reason",
            json!("cancelled"),
        ),
        (
            Request::new(Command::Difftest, []).with("lang", "c0").with("count", 1_u64 << 60),
            "interrupted",
            json!(true),
        ),
    ] {
        let response = respond(&request, &mut Typist { patience: Some(3), ..Typist::default() });
        assert_eq!((response.status, &json!(response)[field]), (Status::Limit, &value));
    }
}

#[test]
fn a_request_in_json_gets_what_the_command_line_prints() {
    let desk = Desk::new();
    for language in LANGUAGES {
        let name = format!("p.{}", language.extension);
        let made = desk.keller(&format!("generate {} --format json", language.extension)).json();
        let (text, input) = (made["program"].as_str().unwrap(), made["input"].as_str().unwrap());
        for command in ["run", "eval", "compile", "check"] {
            let runs = matches!(command, "run" | "eval");
            let options = if runs { json!({ "input": input }) } else { json!({}) };
            let request = json!({ "command": command, "files": [{ "name": name, "text": text }], "options": options });
            let response = respond(&serde_json::from_value(request).unwrap(), &mut ());
            let flags = if runs { format!("--input '{input}'") } else { String::new() };
            let printed =
                desk.write(&name, text).keller(&format!("{command} {name} {flags} --format json"));
            assert_eq!((response.status as i32, json!(response)), (printed.status, printed.json()));
        }
    }
}

#[test]
fn a_bad_request_gets_a_response() {
    let run = || Request::new(Command::Run, [File::new("p.fun", "F() = 1")]);
    let mut bad = vec![
        run().with("imput", 1),
        run().with("format", "html"),
        run().with("max-steps", -1),
        run().with("lang", "x"),
    ];
    bad.extend(
        Command::ALL
            .iter()
            .filter(|it| !matches!(it, Command::Check | Command::Explain))
            .map(|it| Request::new(*it, [])),
    );
    bad.push(Request::new(Command::Generate, []).with("lang", "c").with("int-bits", 0));
    for request in bad {
        let response = respond(&request, &mut ());
        assert!(
            response.status == Status::Usage && response.messages.starts_with("error"),
            "{request:?}"
        );
        assert!(matches!(response.body, Body::Failed { .. } | Body::Text(_)));
    }
}

/// The paths after `crate::` that the code of a file has, without its comments and tests.
fn imports(code: &str) -> Vec<String> {
    let code = code.split("#[cfg(test)]").next().unwrap_or_default();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = lines.flat_map(str::split_whitespace).collect();
    code.split("crate::")
        .skip(1)
        .map(|rest| rest.split([';', '(']).next().unwrap().into())
        .collect()
}

/// What a file must not import.
fn trespasses(file: &str, code: &str) -> Vec<String> {
    const LAYERS: [&str; 8] =
        ["base", "machine", "lang", "ebnf", "render", "difftest", "teach", "api"];
    let own = LAYERS.iter().position(|layer| file.starts_with(layer)).unwrap_or(LAYERS.len());
    let names_one = |path: &str| {
        LANGUAGES.iter().any(|it| {
            path.split(|c: char| !c.is_alphanumeric())
                .any(|word| word == it.extension || word == it.listing)
        })
    };
    let is_forbidden = |path: &String| {
        LAYERS.iter().skip(own + 1).any(|layer| path.starts_with(layer))
            || own > 2 && file != "released.rs" && names_one(path)
            || file.contains("/eval") && (path.starts_with("machine") || path.contains("translate"))
    };
    imports(&code.replace("keller::", "crate::")).into_iter().filter(is_forbidden).collect()
}

#[test]
fn imports_point_one_way_and_shared_code_names_no_language() {
    // That file is all tests, although its `#[cfg(test)]` stands in `ebnf/mod.rs`.
    for path in files("src", "rs").into_iter().filter(|it| !it.ends_with("ebnf/agreement.rs")) {
        let file =
            path.strip_prefix(root().join("src")).unwrap().to_string_lossy().replace('\\', "/");
        assert_eq!(trespasses(&file, &read(&path)), [""; 0], "{file}");
    }
    for (file, code) in [
        ("machine/x.rs", "use crate::lang::Language;"),
        ("teach/x.rs", "use crate::lang::{c0::C0};"),
        ("bin/keller/x.rs", "use keller::machine::cma::Cma;"),
        ("lang/c0/eval.rs", "use crate::machine::Machine;"),
    ] {
        assert_eq!(trespasses(file, code).len(), 1, "{file}");
    }
}
