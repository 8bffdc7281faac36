//! What is particular to PL/0 and M/0.

use keller::base::{Fault, Limits};
use keller::difftest::Sample;
use keller::lang::Profile;
use keller::lang::pl0::{Pl0, ast::Block};
use keller::machine::m0::{Instruction, M0};
use keller::{Compiler, Language, Machine, Outcome, Run, Source};

use crate::common::{Desk, assert_refusals, checked, checked_sample, holds};

/// The output, which must be the same from the evaluator and from both editions.
fn output(text: &str, input: &[i64]) -> String {
    let run = || Run::new(input.to_vec());
    let evaluated = Pl0::default().eval(&checked(&Pl0::default(), text), run());
    for pl0 in crate::common::lenient::<Pl0>() {
        let ran = pl0.run(&checked(&pl0, text), run());
        assert_eq!((ran.outcome, &ran.output), (Outcome::Halted, &evaluated.output));
    }
    evaluated.output.replace('\n', " ").trim_end().into()
}

#[test]
fn each_dialect_is_read_and_strict_refuses_it() {
    let mut strict = Pl0::default();
    strict.strict = true;
    let plain = "VAR x; BEGIN READ x; IF x # 0 THEN WRITE (x) * 1; END.";
    assert!(strict.read(&Source::new("", plain)).is_ok());
    for (from, to) in [
        ("BEGIN", "Begin"),
        ("READ x", "READ X"),
        ("x", "my_x"),
        ("READ x", "? x"),
        ("WRITE", "!"),
        ("READ x", "READ(x)"),
        ("WRITE", "WRITELN; WRITELN"),
        ("#", "<>"),
        ("#", "!="),
        ("# 0", "== 7"),
        ("BEGIN", "(* a *) BEGIN"),
        ("BEGIN", "{ a. } BEGIN"),
        ("BEGIN", "/* a */ BEGIN"),
        ("BEGIN", "// a\nBEGIN"),
        ("# 0 THEN", "= 0 THEN ELSE"),
        ("VAR", "PROGRAM seven; VAR"),
        ("END.", "END"),
        ("END.", "END. That's { all."),
    ] {
        let text = plain.replace(from, to);
        assert_eq!(output(&text, &[7]), "7", "{text}");
        assert!(strict.read(&Source::new("", &text)).is_err(), "{text}");
        let formatted = Pl0::default().format(&Source::new("", &text)).unwrap();
        assert_eq!(
            (output(&formatted, &[7]), formatted.contains("all")),
            ("7".into(), text.contains("all"))
        );
    }
    assert_eq!(output("var a, b; begin read(a, b); write(b, a - b) end.", &[5, 2]), "2 3");
}

#[test]
fn names_are_found_as_in_wirth_s_compiler() {
    for (text, expected) in [
        ("VAR a, A; BEGIN a := 1; A := 2; WRITE a; WRITE A END.", "1 2"),
        ("VAR n; PROCEDURE p; VAR N; BEGIN N := 2; n := 3 END; BEGIN CALL P; WRITE N END.", "3"),
        (
            "PROCEDURE q; ! 1; PROCEDURE r; PROCEDURE p; CALL q; PROCEDURE q; ! 2; BEGIN CALL p; CALL q END; CALL r.",
            "1 2",
        ),
        ("PROCEDURE p; VAR x; BEGIN ! x; x := 5 END; BEGIN CALL p; CALL p END.", "0 0"),
        ("VAR write; PROCEDURE read; write := 4; BEGIN CALL read; ! write END.", "4"),
        (
            "BEGIN ! -7 / 2; ! -2 * 3 + 1; IF ODD -3 THEN ! 1; IF ODD 1 THEN IF ODD 0 THEN ! 2 ELSE ! 3 END.",
            "-3 -5 1 3",
        ),
    ] {
        assert_eq!(output(text, &[]), expected, "{text}");
    }
}

#[test]
fn faulty_and_foreign_programs_are_refused_by_name() {
    assert_refusals(
        |source| Pl0::default().read(source),
        &[
            ("CONST k = 1; §k := 2.", "not-a-variable", "is a constant"),
            ("PROCEDURE p; ; READ §p.", "not-a-variable", "is a procedure"),
            ("VAR x; CALL §x.", "not-a-procedure", "`x`"),
            ("PROCEDURE p; ; WRITE §p.", "type-mismatch", "has no value"),
            ("CONST x = 1; VAR §x; .", "duplicate-name", "`x`"),
            ("VAR p; PROCEDURE §p; ; .", "duplicate-name", "`p`"),
            ("PROCEDURE p; VAR x; ; WRITE §x.", "undeclared-name", "`x`"),
            ("PROCEDURE p; CALL §q; PROCEDURE q; ; .", "undeclared-name", "before it is called"),
            ("VAR x; x §= 1.", "syntax", "`:=`"),
            ("VAR x; x := §2x.", "bad-number", "`2x`"),
            ("VAR x; x := §1.5.", "bad-number", "1.5"),
            ("§ { only a comment }", "syntax", "no program"),
            ("CONST k §:= 1; .", "syntax", "`=`"),
            ("VAR x; BEGIN x := 1§\n x := 2 END.", "missing-semicolon", "after `1`"),
            ("VAR x§ BEGIN END.", "missing-semicolon", "after `x`"),
            ("PROCEDURE p; BEGIN END§ BEGIN END.", "missing-semicolon", "after `END`"),
            ("BEGIN IF ODD 1 THEN ! 1; §ELSE ! 2 END.", "syntax", "has ended the `IF`"),
            ("PROCEDURE p; ; BEGIN p§; END.", "syntax", "CALL p"),
            ("WRITE §'hello'.", "unsupported", "strings"),
            ("PROCEDURE p§(a); ; .", "unsupported", "parameters"),
            ("VAR i; §FOR i := 1 TO 3 DO ! i.", "unsupported", "`FOR`"),
            ("VAR i; §repeat i := 1 until i = 1.", "unsupported", "`REPEAT`"),
            ("VAR a§[3]; .", "unsupported", "arrays"),
            ("VAR a§: integer; .", "unsupported", "types"),
            ("! 7 §mod 2.", "unsupported", "remainder"),
            ("IF 1 < 2 §and 2 < 3 THEN .", "unsupported", "logical"),
            ("VAR a; §VAR b; .", "unsupported", "one `VAR`"),
            ("CONST k = §-1; .", "unsupported", "negative constants"),
            ("! §1.5.", "bad-number", "not an integer"),
        ],
    );
}

#[test]
fn recursion_may_be_deep_but_not_endless() {
    let deep = "VAR n, s; PROCEDURE p; VAR k; IF n > 0 THEN BEGIN k := n; n := n - 1; CALL p; s := s + k END; BEGIN ? n; CALL p; ! s END.";
    assert_eq!(output(deep, &[100_000]), (100_000_u64 * 100_001 / 2).to_string());
    for command in ["run", "eval"] {
        let output =
            Desk::new().piped("PROCEDURE p; CALL p; CALL p.", &format!("{command} - --lang pl0"));
        assert!(output.status == 4 && output.stderr.starts_with("limit["), "{output:?}");
    }
}

#[test]
fn generated_programs_nest_shadow_recurse_and_reach_far() {
    fn depth(block: &Block) -> usize {
        block.procedures.iter().map(|p| 1 + depth(&p.block)).max().unwrap_or(0)
    }
    let (pl0, mut counts) = (Pl0::default(), [0; 5]);
    for index in 0..300 {
        let program = pl0.generate_seeded(0, index, &Profile::default()).program;
        let main = &program.block;
        let shadows = main
            .procedures
            .iter()
            .any(|p| p.block.variables.iter().any(|x| main.variables.contains(x)));
        let (deep, recurses) = (depth(main) >= 4, pl0.print(&program).contains("fuel - 1"));
        let listing = pl0.compile(&pl0.check(program).unwrap());
        let far_variable =
            listing.instructions().iter().any(|it| matches!(it, Instruction::Lod(3.., _)));
        let far_procedure =
            listing.instructions().iter().any(|it| matches!(it, Instruction::Cal(3.., _)));
        for (count, holds) in
            counts.iter_mut().zip([deep, shadows, recurses, far_variable, far_procedure])
        {
            *count += usize::from(holds);
        }
    }
    assert!(counts.iter().all(|count| *count >= 30), "{counts:?}");
}

#[test]
fn a_step_changes_only_the_cells_that_the_trace_says_it_writes() {
    fn property(sample: Sample<Pl0>) {
        let (m0, listing) =
            (sample.language.machine(), sample.language.compile(&checked_sample(&sample)));
        let mut run = Run::new(sample.case.input.clone());
        let mut state = m0.start(&mut run);
        for _ in 0..300 {
            let before = state.s.clone();
            let trace =
                keller::machine::Trace::record(&m0, &listing, &mut state, &mut run, Some(1));
            let [row, _] = &trace.rows[..] else { return };
            let accesses = row.accesses.as_ref().unwrap();
            let written = accesses.rsplit(')').next().unwrap().split([',', '…']);
            let written: Vec<usize> = written.filter_map(|at| at.trim().parse().ok()).collect();
            for at in (0..before.len()).filter(|at| before[*at] != state.s[*at]) {
                assert!(
                    written[0] <= at && at <= written[written.len() - 1],
                    "{row:?}: {accesses}, but {at}"
                );
            }
        }
    }
    holds(100, property as fn(_));
}

#[test]
fn every_spelling_gives_the_same_listing() {
    let read = |text| M0::default().read(&Source::new("", text)).unwrap();
    let named = read("CAL 0,2; JMP 1; INT 4; LIT -1; LOD 0,3; LS; STO 0,3; JPC 8; RET");
    assert_eq!(
        named,
        read("cal 0 2\njmp 0,1\nint 0,4\nlit 0,-1\nlod 0 3\nopr 0,10\nsto 0,3\njpc 0,8\nopr 0,0")
    );
    assert_eq!(
        named,
        read("(4,0,2) (6,0,1) (5,0,4) (0,0,-1) (2,0,3) (1,0,10) (3,0,3) (7,0,8) (1,0,0)")
    );
    assert_refusals(
        |source| M0::default().read(source),
        &[
            ("OPR §0,16", "unknown-instruction", "0 to 15"),
            ("§(8,0,0)", "unknown-instruction", "0 to 7"),
            ("LIT §1,5", "bad-number", "level"),
            ("§(2,0,-1)", "bad-number", "out of range"),
            ("§JMP @3", "undefined-label", "`@3`"),
        ],
    );
}

#[test]
fn a_faulty_listing_is_stuck_by_name() {
    for (listing, fault) in [
        ("JMP 1; INT 4; LOD 1,3", Fault::BadLevel),
        ("CAL 0,1; INT 3; CAL 2,1", Fault::BadLevel),
        ("CAL 0,1; INT 3; CAL 0,3; INT 3; LIT 9; STO 0,0; LOD 1,0", Fault::BadLevel),
        ("INT 3; LIT 1; STO 0,9", Fault::BadAddress),
        ("LIT 1; ADD", Fault::StackUnderflow),
        ("INT -1", Fault::StackUnderflow),
        ("WRITE", Fault::StackUnderflow),
        ("RET", Fault::BrokenFrame),
        ("LIT 0; LIT 0; LIT -1; RET", Fault::BrokenFrame),
        ("LIT 1", Fault::BadJump),
    ] {
        let code = M0::default().read(&Source::new("", listing)).unwrap();
        let run = Run::without_input().with_limits(Limits::default().with_steps(100));
        assert_eq!(M0::default().run(&code, run).0.outcome, Outcome::Stuck(fault), "{listing}");
    }
}
