//! Names the mistakes in the frame of a C0 program.

use crate::base::{Refusal, token::Mistake};
use crate::lang::hints::Surroundings;

pub(super) fn hint(m: &Mistake) -> Option<Refusal> {
    crate::lang::hints::hint("C0", m, frame)
}

/// `#include`, `main` and `return`.
fn frame(m: &Mistake, statement: &Surroundings) -> Option<Refusal> {
    let word = m.ahead(0);
    let in_head = statement.starts_with("#include");
    Some(if m.expects("#include") || m.expects("<stdio.h>") || word.starts_with('#') {
        Refusal::new("program-head", m.span, "a C0 program has exactly one `#` line, at its start")
            .help("begin with `#include <stdio.h>` and `int main()`")
    } else if m.behind(2) == "main" && m.behind(1) == "(" && word != "{" && !word.is_empty() {
        Refusal::new("main-parameters", m.span, "in C0, `main` has nothing between its parentheses")
            .help("write `int main()`")
    } else if in_head && m.ahead(1) == "main" {
        Refusal::new("program-head", m.span, "`main` has the type `int`").help("write `int main()`")
    } else if in_head && (m.expects("int") || m.expects("main")) {
        Refusal::new("program-head", m.span, "a C0 program consists of `int main()` alone")
            .help("C0 has no other functions and no global variables; put everything into `main`")
    } else if word == "}" && m.expects("return") {
        Refusal::new("missing-return", m.span, "`return 0;` is missing at the end of `main`")
            .help("write `return 0;` before the last `}`")
    } else if word == "return" && (m.expects("if") || m.expects("}")) && !only_a_brace_is_missing(m)
        || m.expects("0")
        || m.behind(3) == "return" && m.behind(1) == ";" && !word.is_empty()
    {
        Refusal::new(
            "misplaced-return",
            m.span,
            "C0 has only one `return 0;`, at the end of `main`",
        )
        .help(match m.expects("0") {
            true => "write `return 0;`, and give a result with `printf`",
            false => "use `if` and `else` to skip statements",
        })
    } else {
        return None;
    })
}

fn only_a_brace_is_missing(m: &Mistake) -> bool {
    m.expects("}") && m.rest.len() == 4
}
