//! AM0's listings, states and faults.

use keller::base::Fault;
use keller::machine::am0::Am0;
use keller::{Machine, Outcome, Run, Source};

use crate::common::assert_refusals;

fn listing(text: &str) -> keller::base::Listing<Am0> {
    let source = Source::new("test", text);
    Am0::default().read(&source).unwrap_or_else(|refusal| panic!("{}", refusal.render(&source)))
}

#[test]
fn every_spelling_gives_the_same_listing() {
    let clean = listing("1: READ 0;\n2: LOAD 0;\n3: JMC 6;\n4: LIT -1;\n5: JMP 2;\n");
    for spelling in [
        "1 READ 0\n2 LOAD 0\n3 JMC 6\n4 LIT -1\n5 JMP 2",
        "1. READ 0\n2. LOAD 0\n3. JMC 6\n4. LIT (-1)\n5. JMP 2",
        "read 0; Load 0 jmc 6;; lit −1 JMP 2",
        "READ 0 # one\nLOAD 0 // two\n/* three\n */ JMC 6; LIT - 1; JMP 2;",
        "1: READ 0;\t4: LIT -1;\n2: LOAD 0;\t5: JMP 2;\n3: JMC 6;",
        "1: READ 0; 2: LOAD 0; 3: JMC 6; 4: LIT -1; 5: JMP 2; 6:",
        "READ 0; 2: LOAD 0; JMC 6; LIT -1; JMP 2;",
        "READ 0; 1.4 : LOAD 0; JMC 1.5; LIT -1; JMP 1.4; 1.5:",
        "READ 0; 1.3, 1.4: LOAD 0; JMC 1.5; LIT -1; JMP 1.3; 1.6:\n1.5:",
        "READ 0; 1.2: LOAD 0; JMC 1; LIT -1; JMP 1.2; 1:",
        "READ 0; loop: LOAD 0; JMC end; LIT -1; JMP loop; end:",
    ] {
        assert_eq!(listing(spelling), clean, "{spelling}");
    }
    assert_eq!(listing("8: ADD; 7: JMP 8;").first(), 7);
}

#[test]
fn a_faulty_listing_is_refused_by_name() {
    assert_refusals(
        |source| Am0::default().read(source),
        &[
            ("1: ADD; §1: SUB;", "duplicate-number", "number 1"),
            ("1: ADD; §3: SUB;", "missing-number", "number 2"),
            ("1: ADD; §SUB; 3: MUL;", "missing-number", "no number"),
            ("§0: ADD; 1: SUB;", "bad-number", "from 1"),
            ("ADD §7; SUB; MUL;", "stray-number", "`7`"),
            ("1: ADD §7; 2: SUB;", "stray-number", "`7`"),
            ("2: ADD; 3: SUB; §1:", "stray-number", "`1`"),
            ("§JMP 1.2;", "undefined-label", "`1.2`"),
            ("1.2: ADD; §1.2: SUB;", "duplicate-label", "`1.2`"),
            ("§LAOD 1;", "unknown-instruction", "`LAOD`"),
            ("ADD; §POP", "unknown-instruction", "`POP`"),
            ("1: §LOAD\n2: ADD", "syntax", "needs an operand"),
            ("LOAD §;", "syntax", "a number"),
            ("LOAD §-1;", "syntax", "a number"),
            ("STORE §99999999999999999999;", "bad-number", "too large"),
        ],
    );
}

#[test]
fn a_stuck_machine_stays_in_the_state_that_has_no_rule() {
    for (instruction, dk, fault) in [
        ("ADD", "1", Fault::StackUnderflow),
        ("LE", "ε", Fault::StackUnderflow),
        ("STORE 1", "ε", Fault::StackUnderflow),
        ("JMC 1", "ε", Fault::StackUnderflow),
        ("JMC 1", "2", Fault::NotATruthValue),
        ("JMC 1", "-1", Fault::NotATruthValue),
        ("LOAD 1", "ε", Fault::UnsetValue),
        ("WRITE 5000", "ε", Fault::UnsetValue),
        ("READ 1", "ε", Fault::InputExhausted),
        ("DIV", "0:1", Fault::DivisionByZero),
        ("MOD", "0:1", Fault::DivisionByZero),
    ] {
        let from = Am0::default().read_state(&format!("(1, {dk}, [2/1], ε, ε)")).unwrap();
        let mut state = from.state.clone();
        let result = Am0::default().resume(&listing(instruction), &mut state, &mut from.run());
        assert_eq!(
            (Outcome::from(result), state),
            (Outcome::Stuck(fault), from.state),
            "{instruction}"
        );
    }
}

#[test]
fn far_cells_are_cells_like_any_other() {
    let code =
        listing("LIT 1; STORE 4000000000; LIT 2; STORE 1024; LIT 3; STORE 1023; WRITE 4000000000");
    let (report, state) = Am0::default().run(&code, Run::without_input());
    assert_eq!(
        (report.output.as_str(), state.hs.to_string().as_str()),
        ("1\n", "[1023/3, 1024/2, 4000000000/1]")
    );
}

#[test]
fn states_are_read_in_each_lecture_s_notation() {
    let am0 = Am0::default();
    let cells = |text| am0.read_state(text).map(|it| am0.cells(&it.state, &it.run()).join(", "));
    for text in [
        "(3, 1:-2, [1/5, 2/-7], 4:5, ε)",
        "3, 1.−2, [2/-7,1/5], 4.5, eps",
        "(3,1:(-2):ε,[1/5,2/-7],4:5,-)",
    ] {
        assert_eq!(cells(text).unwrap(), "3, 1:-2, [1/5, 2/-7], 4:5, ε");
    }
    assert_eq!(cells("(0, -, ∅, , )").unwrap(), "0, ε, [], ε, ε");
    for text in [
        "(1, ε, [], ε)",
        "(x, ε, [], ε, ε)",
        "(1, 1:-, [], ε, ε)",
        "(1, ε, [1], ε, ε)",
        "(1, ε, [1/1, 1/2], ε, ε)",
    ] {
        assert!(cells(text).is_err(), "{text}");
    }
}

#[test]
fn listings_differ_in_an_instruction_or_in_their_start() {
    assert_ne!(listing("1: ADD;"), listing("1: SUB;"));
    assert_ne!(listing("1: ADD;"), listing("2: ADD;"));
}

#[test]
fn the_stack_may_fill_its_limit_exactly() {
    let mut limits = keller::base::Limits::default();
    limits.cells = 3;
    let (report, state) =
        Am0::default().run(&listing("LIT 1; JMP 1"), Run::without_input().with_limits(limits));
    assert_eq!((report.outcome.reason(), state.dk.len()), (Some("memory"), 3));
}
