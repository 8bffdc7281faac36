//! LaTeX, Markdown and the HTML stepper.

use std::process::Command;

use crate::common::{Desk, read};

const RUNS: [&str; 4] = [
    "examples/sum.c0 --input 1",
    "examples/unused.fun --input 5 --strategy name",
    "examples/scopes.pl0",
    "examples/table.c --store 100",
];

#[test]
fn a_long_run_makes_a_small_page_in_which_comments_stay_text() {
    let desk = Desk::new();
    desk.write("list.c", format!("// </script><b>\n{}", read("examples/list.c")));
    let page = desk
        .keller(&format!("trace list.c --input {} --steps 10000 --format html", "1,".repeat(200)))
        .stdout;
    assert!(page.contains("max=\"10000\"") && page.len() < 2_000_000, "{} bytes", page.len());
    assert!(
        page.matches("</script>").count() == 1 && !page.contains("<b>") && !page.contains("http")
    );
}

#[test]
fn markdown_keeps_backticks_inside_its_code() {
    let markdown =
        Desk::new().piped("print \"```|\"", "compile - --lang cma --format markdown").stdout;
    assert_eq!(markdown, "````\n0: print \"```\\174\"\n````\n");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_compiles() {
    let desk = Desk::new();
    desk.write("odd.c", "int a_b; int main() { printf(\"%d $#&^~{\\\\ ä λ\", a_b % 2); }");
    let listings = ["examples/sum.c0", "examples/unused.fun", "examples/scopes.pl0", "odd.c"];
    let commands = listings
        .iter()
        .flat_map(|file| ["compile", "derive"].map(|command| format!("{command} {file}")));
    let traces = RUNS.iter().chain(&["odd.c"]).map(|run| format!("trace {run}"));
    for command in
        commands.chain(traces).chain(["exercise trace".into(), "exercise translate".into()])
    {
        desk.write("page.tex", desk.keller(&format!("{command} --format latex")).stdout);
        let run = Command::new("pdflatex")
            .args(["-halt-on-error", "-no-shell-escape", "page.tex"])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        assert!(run.status.success(), "{command}\n{}", String::from_utf8_lossy(&run.stdout));
    }
}

/// What `stepper.js` sees on the page of a run that is opened at step 2.
fn stepped(desk: &Desk, run: &str) -> Vec<String> {
    let page = desk.keller(&format!("trace {run} --format html")).stdout;
    desk.write(
        "page.html",
        page.replace(
            "</body>",
            &format!("<script>{}</script></body>", read("tests/suite/stepper.js")),
        ),
    );
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args([
        "--disable-component-update",
        "--disable-sync",
        "--virtual-time-budget=3000",
        "--dump-dom",
    ]);
    chromium
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", desk.path("profile").display()));
    let dom = chromium
        .arg(format!("file://{}#step=2", desk.path("page.html").display()))
        .output()
        .unwrap()
        .stdout;
    let dom = String::from_utf8(dom).unwrap();
    dom[dom.find("<title>").unwrap() + 7..dom.find("</title>").unwrap()]
        .split(" ~ ")
        .map(String::from)
        .collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_by_button_key_slider_and_url() {
    let desk = Desk::new();
    desk.write("twice.c0", "/* ä 😀 */ #include <stdio.h>\nint main() { int x; scanf(\"%i\", &x); x = x * 2; return 0; }");
    let expected = [
        "step 2 of 5",
        "3: LIT 2;",
        "2",
        "3",
        "step 3 of 5",
        "step 1 of 5",
        "step 5 of 5: halted",
        "BZ6DKεHS1/8InpεOutε",
        "#step=5",
    ];
    assert_eq!(stepped(&desk, "twice.c0 --input 4"), expected);
    for run in RUNS {
        assert!(stepped(&desk, run)[6].ends_with("halted"), "{run}");
    }
}
