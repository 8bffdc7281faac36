//! What the stepper is given. `web/test` drives it in a browser.

use keller::api::{Command, File, Request, View, respond, view};
use keller::{Compiler, Machine};
use serde_json::{Value, json};

use crate::common::{Desk, read};

const RUNS: [(&str, &str); 7] = [
    ("sum.c0", "2"),
    ("sum.c0", ""),
    ("swap.c1", "3 1 2"),
    ("power.h0", "2 2"),
    ("parity.fun", "2"),
    ("scopes.pl0", ""),
    ("list.c", "4"),
];

fn request(command: Command, name: &str) -> Request {
    Request::new(command, [File::new(name, &read(format!("examples/{name}")))])
}

fn moment(request: &Request, [from, to]: [u64; 2], breakpoints: &[usize], ended: bool) -> Value {
    json!(view(request, &View::Moment { from, to, breakpoints: breakpoints.into(), ended }))
}

#[test]
fn each_moment_is_that_row_of_the_trace() {
    for (name, input) in RUNS {
        let request = request(Command::Trace, name).with("input", input);
        let trace = json!(respond(&request, &mut ()));
        let rows = trace["rows"].as_array().unwrap();
        for to in (0..=rows.len()).chain([usize::MAX]) {
            let (it, step) = (moment(&request, [0, to as u64], &[], true), to.min(rows.len() - 1));
            let before = step.checked_sub(1).map_or(&Value::Null, |at| &rows[at]);
            let end = if step == rows.len() - 1 { &trace } else { &Value::Null };
            assert_eq!(
                json!([it["step"], it["now"]["cells"], it["before"]["cells"], it["rule"]]),
                json!([step, rows[step]["cells"], before["cells"], before["rule"]]),
                "{name}"
            );
            for field in ["outcome", "reason", "message", "output"] {
                assert_eq!(it["end"][field], end[field], "{name}, step {to}");
            }
        }
    }
}

#[test]
fn a_way_stops_at_the_first_breakpoint_after_its_start() {
    // The loop's test is at 6. Five steps lead there, and a round takes 15.
    let request = request(Command::Trace, "sum.c0").with("input", 2);
    for (way, step) in
        [([0, 99], 5), ([5, 99], 20), ([5, 19], 19), ([35, 99], 40), ([35, 0], 20), ([5, 0], 0)]
    {
        assert_eq!(moment(&request, way, &[6], true)["step"], step, "{way:?}");
    }
}

#[test]
fn a_run_waits_for_input_that_has_not_ended() {
    for (name, input, ending) in [("gcd.c0", "4", "stuck"), ("list.c", "4\n", "halted")] {
        let request = request(Command::Trace, name).with("input", input);
        let outcome = |ended| moment(&request, [0, 999], &[], ended)["end"]["outcome"].take();
        assert_eq!([outcome(false), outcome(true)], ["waiting", ending]);
    }
}

#[test]
fn a_state_too_large_to_draw_is_cut_short() {
    let request = Request::new(Command::Trace, [File::new("deep.cma", "alloc 2000000")]);
    let it = moment(&request, [0, 1], &[], true);
    let stack = it["now"]["cells"][5].as_str().unwrap();
    assert!(stack.contains('…') && stack.len() < 3000 && it["now"]["cells"][1] == "1999999");
}

#[test]
fn an_outline_has_the_calls_and_both_listings_with_spans_in_utf_16() {
    let text = "// 😀\nF(n) = if tt then n else 0";
    let request = Request::new(Command::Trace, [File::new("f.fun", text)]);
    let outline = json!(view(&request, &View::Outline { calls: true }));
    let item = |it: &Value| json!([it["depth"], it["text"], it["detail"], it["span"]]);
    let items = Vec::from_iter(outline["items"].as_array().unwrap().iter().map(item));
    assert_eq!(
        items[3..6],
        [
            json!([2, "exptrans(tt, 1.1)", "", [16, 18]]),
            json!([3, "EXEC tt;", "EXEC tt;", [16, 18]]),
            json!([2, "JMC 1.3;", "JMC 5;", [13, 32]]),
        ]
    );
    let refused = view(&Request::new(Command::Run, request.files), &View::Outline { calls: true });
    assert_eq!(json!(refused)["error"]["code"], "usage");
}

#[test]
fn each_rule_of_each_machine_has_one_sentence() {
    macro_rules! rules {
        ($($module:ident: $language:ty,)+) => { [$(<$language as Compiler>::Machine::RULES,)+] };
    }
    let mut rules =
        Vec::from_iter(keller::each_language!(rules).concat().iter().map(|it| it.name()));
    rules.sort();
    rules.dedup();
    // The type checker sees to it that each entry has both languages.
    let table = read("src/render/html/sentences.js");
    let keys = table.lines().filter_map(|line| line.trim().strip_prefix('"')?.split_once("\": ["));
    let keys = keys.flat_map(|(keys, _)| keys.split(' ')).filter(|it| !it.contains('/'));
    let mut keys = Vec::from_iter(keys);
    keys.sort();
    assert_eq!(keys, rules);
}

#[test]
fn a_long_run_makes_a_small_page_in_which_comments_stay_text() {
    let desk = Desk::new();
    desk.write("list.c", format!("// </script><b>\n{}", read("examples/list.c")));
    let page = desk
        .keller(&format!("trace list.c --input {} --steps 10000 --format html", "1,".repeat(200)))
        .stdout;
    assert!(page.matches("\tcma.").count() == 10_000 && page.len() < 2_000_000, "{}", page.len());
    assert!(page.matches("</script>").count() == 1 && !page.contains("<b>"));
    // The name of SVG's namespace is no request.
    assert!(!page.replace("http://www.w3.org/2000/svg", "").contains("http"));
}
