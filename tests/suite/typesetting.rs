//! LaTeX and Markdown.

use std::process::Command;

use crate::common::Desk;

const RUNS: [&str; 4] = [
    "examples/sum.c0 --input 1",
    "examples/unused.fun --input 5 --strategy name",
    "examples/scopes.pl0",
    "examples/table.c --store 100",
];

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
