//! That `print_varied` changes the text in every way it promises, and never the code.

use std::collections::BTreeSet;

use keller::difftest::Sample;
use keller::lang::c::C;
use keller::lang::c0::C0;
use keller::lang::fun::Fun;
use keller::lang::h0::H0;
use keller::lang::pl0::Pl0;
use keller::lang::{Compiler, Language, Profile};
use keller::{Source, base::seeded_bytes};

use crate::common::{Desk, checked, seed};

/// Bytes that ask for one thing each.
const DENSE: &[u8] = &[60];
const TOKEN_PER_LINE: &[u8] = &[120];
const TABS: &[u8] = &[180];
const FEW: &[u8] = &[0, 128];
const MANY: &[u8] = &[0, 255];

fn bytes(index: u64) -> [u8; 16] {
    let mut bytes = [0; 16];
    seeded_bytes(!seed(), index, &mut bytes);
    bytes
}

fn varied<L: Language>(language: &L, text: &str, bytes: &[u8]) -> String {
    language.print_varied(&language.parse(&Source::new("", text)).unwrap(), bytes)
}

/// Varied texts of generated programs, each of which has been seen to give the same listing.
fn texts<L: Language>(languages: &[L], count: u64) -> Vec<String> {
    let text = |(index, language): (u64, &L)| {
        let program = language.generate_seeded(seed(), index, &Profile::default()).program;
        assert_eq!(language.print_varied(&program, &[]), language.print(&program));
        let text = language.print_varied(&program, &bytes(index));
        let listing = language.compile(&language.check(program).unwrap());
        assert!(language.compile(&checked(language, &text)) == listing, "other code for\n{text}");
        text
    };
    (0..count).zip(languages.iter().cycle()).map(text).collect()
}

fn assert_occur(texts: &[String], pieces: &[&str]) {
    for piece in pieces {
        assert!(texts.iter().any(|text| text.contains(piece)), "no text has {piece:?}");
    }
}

#[test]
fn c0_keeps_its_code_and_its_directive() {
    let texts = texts(&Sample::<C0>::languages(), 300);
    assert_occur(&texts, &["/*", "//", "int main(){", "int\nmain\n(\n)", "int\tmain"]);
    assert!(texts.iter().all(|text| text.starts_with("#include <stdio.h>\n")));
}

#[test]
fn c1_keeps_its_code() {
    assert_occur(
        &texts(&Sample::<keller::lang::c1::C1>::languages(), 200),
        &["/*", "//", "int*p", "=*p"],
    );
}

#[test]
fn h0_keeps_its_code() {
    let texts = texts(&Sample::<H0>::languages(), 300);
    assert_occur(&texts, &["--", "{- {- -}", "'div'", "'mod '", "main=do", "\nthen\n", "(if ("]);
}

#[test]
fn fun_keeps_its_code() {
    let texts = texts(&Sample::<Fun>::languages(), 300);
    assert_occur(&texts, &["/*", "//", "#", "true", "false", "<>", ";\nF", "Main ="]);
}

#[test]
fn pl0_keeps_its_code() {
    let texts = texts(&Sample::<Pl0>::languages(), 300);
    assert_occur(&texts, &["{", "(*", "/*", "//", "begin", "Begin", "PROGRAM", "WRITELN"]);
    assert_occur(&texts, &["? a", "! a", "<>", "!=", "=="]);
    assert!(texts.iter().any(|text| text.ends_with("END\n")));
}

#[test]
fn c_keeps_its_code() {
    assert_occur(&texts(&Sample::<C>::languages(), 120), &["/*", "//", "){", "\n(\n", "\t"]);
}

#[test]
fn strict_texts_are_accepted_and_have_no_comments() {
    let (mut c0, mut pl0, mut c) = (C0::default(), Pl0::default(), C::default());
    (c0.strict, pl0.strict, c.strict) = (true, true, true);
    let mut all = [texts(&[c0], 60), texts(&[pl0], 60)].concat();
    let text = "int a; int main() { a = (1 + 2) * 3 - 4; return a; }";
    for index in 0..60 {
        let other = varied(&c, text, &bytes(index));
        assert!(c.compile(&checked(&c, &other)) == c.compile(&checked(&c, text)));
        all.push(other);
    }
    assert!(all.iter().all(|text| !text.contains("/*") && !text.contains("//")));
}

#[test]
fn the_first_bytes_choose_the_style() {
    let pl0 = |bytes| varied(&Pl0::default(), "VAR a; a := (a - 1) - (2 * (a)).", bytes);
    assert_eq!(pl0(DENSE), "VAR a;a:=(a-1)-(2*(a)).");
    assert_eq!(pl0(TABS), "VAR\ta;\na\t:=\t(a\t-\t1)\t-\t(2\t*\t(a)).\n");
    assert!(pl0(TOKEN_PER_LINE).starts_with("\nVAR\na\n;\na\n:=\n(\na\n-\n"));
    assert_eq!(pl0(FEW), "VAR a;\na := a - 1 - 2 * a.\n");
    assert_eq!(pl0(MANY), "VAR a;\na := (((a - 1)) - ((2 * (a)))).\n");
}

#[test]
fn parentheses_go_only_where_the_grouping_allows() {
    let (c0, fun, c) = (C0::default(), Fun::default(), C::default());
    let in_c0 = |e| format!("#include <stdio.h>\nint main() {{ int a; a = {e}; return 0; }}");
    for (e, few, many) in [
        ("a - (a - 1) - 2", "a - (a - 1) - 2", "((a - ((a - 1))) - 2)"),
        ("(-a) * (a / 2)", "(-a) * (a / 2)", "(((-a)) * ((a / 2)))"),
        ("(-(a * 2)) + 1", "-a * 2 + 1", "(((-((a * 2)))) + 1)"),
    ] {
        assert_occur(&[varied(&c0, &in_c0(e), FEW)], &[&format!("a = {few};")]);
        assert_occur(&[varied(&c0, &in_c0(e), MANY)], &[&format!("a = {many};")]);
    }

    let text = "F(x) = ((x - 1) - (x - 2) < 3) == tt";
    assert_eq!(varied(&fun, text, FEW), "F(x) = (x - 1 - (x - 2) < 3) == tt\n");
    assert_eq!(varied(&fun, "F(x) = x * (x + 1 - 2)", MANY), "F(x) = (x * (((x + 1) - 2)))\n");

    let text = "int main() { int a, *p; a = ((a - (-(-a))) & ((*p)++)) / (*(p)); }";
    assert_occur(&[varied(&c, text, FEW)], &["a = (a - - -a & (*p)++) / *p;"]);
    assert_occur(&[varied(&c, text, &[60, 128])], &["a=(a- - -a&(*p)++)/ *p;"]);
    let text = "int main() { return 1 + 2 + 3 * (4 - 5); }";
    assert_occur(&[varied(&c, text, MANY)], &["return ((1 + 2) + (3 * ((4 - 5))));"]);
}

#[test]
fn a_spelling_is_not_used_where_a_name_has_taken_it() {
    fn assert_same<L: Language>(language: &L, text: &str) {
        let listing = language.compile(&checked(language, text));
        let texts: BTreeSet<_> = (0..100).map(|at| varied(language, text, &bytes(at))).collect();
        assert!(texts.len() > 10);
        for text in texts {
            assert!(language.compile(&checked(language, &text)) == listing, "{text}");
        }
    }
    assert_same(&Pl0::default(), "VAR writeln; WRITE writeln.");
    assert_same(&Pl0::default(), ".");
    assert_same(&Fun::default(), "F(G) = G() + G; G() = 1");
}

#[test]
#[ignore = "needs gcc"]
fn gcc_accepts_the_texts() {
    let desk = Desk::new();
    // C0's `const m = 1;` has no type, which only old C allows.
    let (c0, c) = (texts(&Sample::<C0>::languages(), 60), texts(&Sample::<C>::languages(), 60));
    let headers = ["stdio", "stdlib", "stdbool", "string", "ctype"]
        .map(|it| format!("#include <{it}.h>\n"))
        .concat();
    for (texts, standard, head) in [(c0, "-std=gnu89", ""), (c, "-std=c17", &headers)] {
        for text in texts {
            desk.write("varied.c", format!("{head}{text}"));
            let mut gcc = std::process::Command::new("gcc");
            gcc.args([standard, "-w", "-fsyntax-only"]).arg(desk.path("varied.c"));
            assert!(gcc.status().unwrap().success(), "{text}");
        }
    }
}
