//! Takes the library through deep and endless programs where the stack cannot grow. `.ci/wasm`
//! builds this for WebAssembly and calls it in Node, where a failed assertion or an overflow traps.

#[allow(dead_code, reason = "the flat texts take too long")]
#[path = "../suite/large.rs"]
mod large;

use keller::api::{Command, File, LANGUAGES, Request, Status, respond};
use keller::base::limits::NESTING;

fn status(command: Command, extension: &str, text: &str) -> Status {
    respond(&Request::new(command, [File::new(&format!("p.{extension}"), text)]), &mut ()).status
}

fn main() {
    for (levels, expected) in [(NESTING - 10, Status::Success), (100 * NESTING, Status::Refused)] {
        for (_, extension, text) in large::nested(levels) {
            let commands = match extension {
                "ebnf" => &[Command::GrammarAnalyse, Command::GrammarBnf][..],
                _ => &[Command::Run, Command::Eval, Command::Fmt, Command::Compile],
            };
            commands.iter().for_each(|it| assert_eq!(status(*it, extension, &text), expected));
            // These may end at a limit of their own, but must end.
            let others = match extension {
                "ebnf" => {
                    &[Command::GrammarDiagram, Command::GrammarParse, Command::GrammarParser][..]
                }
                _ => &[Command::Derive, Command::Trace],
            };
            others.iter().for_each(|it| _ = status(*it, extension, &text));
        }
    }
    for (_, extension, text) in large::flat(20_000) {
        assert_eq!(status(Command::Run, extension, &text), Status::Success);
    }
    for (extension, text) in [
        ("fun", "F() = 1 + F()"),
        ("c1", "#include <stdio.h>\nvoid f() { f(); } void main() { f(); }"),
        ("pl0", "PROCEDURE p; CALL p; CALL p."),
        ("c", "int f(int n) { while (1) if (n) return 1 + f(n); } int main() { return f(1); }"),
        ("c", "int a[1]; int main() { switch (0) default: return a[putchar(a[0] += main())]; }"),
    ] {
        assert_eq!(status(Command::Eval, extension, text), Status::Limit);
    }
    for language in LANGUAGES {
        let campaign =
            Request::new(Command::Difftest, []).with("lang", language.extension).with("count", 40);
        assert_eq!(respond(&campaign, &mut ()).status, Status::Success);
        if cfg!(target_family = "wasm") {
            assert_eq!(respond(&campaign.with("time", 1), &mut ()).status, Status::Usage);
        }
    }
}
