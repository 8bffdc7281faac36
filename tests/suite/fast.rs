//! The machines' fast paths against `step`. `square.rs` does the same on compiled code.

use keller::base::{Division, Limits, seeded_bytes};
use keller::lang::c0::C0;
use keller::machine::{am0::Am0, am1::Am1, cma::Cma, fm::Fm, m0::M0};
use keller::{Compiler, Machine, Source};

use crate::common::{checked, read, seed};
use crate::listings::{assert_same_steps, check_arbitrary_listing};

fn same_steps_on_arbitrary_listings<M: Machine>(machine: M, count: u64) {
    let (seed, mut bytes) = (seed(), [0; 256]);
    let goes_far = |index: &u64| {
        seeded_bytes(seed, *index, &mut bytes);
        check_arbitrary_listing(&machine, &bytes) > 50
    };
    let far = (0..count).filter(goes_far).count() as u64;
    assert!(far > count / 10, "only {far} of {count} listings take 50 steps");
}

fn rounding(division: Division) -> Am0 {
    let mut am0 = Am0::default();
    am0.division = division;
    am0
}

#[test]
fn am0_takes_the_same_steps_on_arbitrary_listings() {
    Division::ALL.iter().for_each(|it| same_steps_on_arbitrary_listings(rounding(*it), 4000));
}

#[test]
fn am1_takes_the_same_steps_on_arbitrary_listings() {
    let mut am1 = Am1::default();
    for division in Division::ALL {
        am1.division = *division;
        same_steps_on_arbitrary_listings(am1, 3000);
    }
}

#[test]
fn fm_takes_the_same_steps_on_arbitrary_listings() {
    same_steps_on_arbitrary_listings(Fm::default(), 8000);
}

#[test]
fn m0_takes_the_same_steps_on_arbitrary_listings() {
    same_steps_on_arbitrary_listings(M0::default(), 4000);
}

#[test]
fn the_cma_takes_the_same_steps_on_arbitrary_listings() {
    let mut cma = Cma::default();
    cma.store = 100;
    same_steps_on_arbitrary_listings(cma, 4000);
}

#[test]
fn am0_stops_in_the_same_state_at_every_step_limit() {
    let c0 = C0::default();
    // The factorials leave 64 bits on the way.
    for (file, input) in [("examples/factorial.c0", 24), ("examples/primes.c0", 8)] {
        let listing = c0.compile(&checked(&c0, &read(file)));
        let within = |steps| {
            let limits = Limits::default().with_steps(steps);
            assert_same_steps(&c0.machine(), &listing, &[input.into()], limits)
        };
        assert!((0..=within(u64::MAX)).all(|steps| within(steps) == steps));
    }
}

#[test]
fn am0_divides_by_any_constant_as_step_does() {
    let near = |power: u32| [-1, 0, 1].map(|by| ((1_i128 << power) + by).min(i64::MAX.into()));
    let numbers = Vec::from_iter([0, 1, 2, 3, 7, 31, 32, 33, 62, 63].into_iter().flat_map(near));
    for divisor in numbers.iter().chain(&[7, 10, 641, 6_700_417, -1, -8]).filter(|it| **it != 0) {
        let multiple = i128::from(i64::MAX) / divisor * divisor;
        let dividends = numbers.iter().copied().chain([multiple, multiple - 1]);
        let input = Vec::from_iter(dividends.flat_map(|z| [z, -z - 1]).map(|z| (z as i64).into()));
        let text = format!(
            "READ 1; LOAD 1; LIT {divisor}; DIV; STORE 2; WRITE 2; LOAD 1; LIT {divisor}; MOD;
             STORE 2; WRITE 2; LOAD 1; LIT 0; ADD; LIT {divisor}; MOD; STORE 2; WRITE 2; JMP 1;"
        );
        for am0 in Division::ALL.iter().copied().map(rounding) {
            let listing = am0.read(&Source::new("", &text)).unwrap();
            let steps = assert_same_steps(&am0, &listing, &input, Limits::default());
            assert_eq!(steps, 19 * input.len() as u64);
        }
    }
}

#[test]
fn am0_jumps_on_a_remainder_of_either_sign_as_step_does() {
    let input = Vec::from_iter((-9..=9).map(Into::into));
    for relation in ["EQ", "NE", "LT", "GT", "LE", "GE"] {
        for (divisor, remainder) in [(2, 1), (4, -1), (3, 1), (-4, 0)] {
            let text = format!(
                "READ 1; LOAD 1; LIT {divisor}; MOD; LIT {remainder}; {relation}; JMC 1; WRITE 1; JMP 1;"
            );
            for am0 in Division::ALL.iter().copied().map(rounding) {
                let listing = am0.read(&Source::new("", &text)).unwrap();
                assert!(assert_same_steps(&am0, &listing, &input, Limits::default()) >= 7 * 19);
            }
        }
    }
}

#[test]
fn am0_takes_the_same_steps_through_a_deep_stack_and_across_pauses() {
    // The last stack is deeper than the fast path has registers.
    for depth in [5_000, 65_500, 70_000] {
        let deep = "LIT 3;".repeat(depth) + &"ADD;".repeat(depth - 1) + "STORE 1; WRITE 1; JMP 1";
        let listing = Am0::default().read(&Source::new("", &deep)).unwrap();
        let limits = Limits::default().with_steps(300_000);
        assert_eq!(assert_same_steps(&Am0::default(), &listing, &[], limits), 300_000);
    }
}

#[test]
fn am0_takes_the_same_steps_after_a_jump_into_any_sequence_that_it_takes_at_once() {
    let body = "READ 1; LIT 0; STORE 2; LOAD 1; LIT 3; MUL; LIT 1; ADD; STORE 1; \
                LOAD 1; LIT 11; MOD; STORE 1; LOAD 2; STORE 3; LOAD 1; STORE 4; \
                LOAD 2; LIT 2; MOD; LIT 0; EQ; JMC 26; LOAD 3; STORE 1; \
                LOAD 2; LIT 1; ADD; STORE 2; LOAD 2; LIT 99; LT; JMC 0;";
    for (target, height) in (2..=33).flat_map(|target| (0..3).map(move |height| (target, height))) {
        let text = format!("{body} {} JMP {target};", "LOAD 2;".repeat(height));
        let listing = Am0::default().read(&Source::new("", &text)).unwrap();
        for steps in 100..120 {
            let limits = Limits::default().with_steps(steps);
            assert!(assert_same_steps(&Am0::default(), &listing, &[5.into()], limits) > 20);
        }
    }
}

#[test]
fn am0_takes_the_same_steps_wherever_a_chain_of_operations_ends() {
    // Each line passes a result on to the next, and the padding moves the end of a chain across them.
    let lines =
        "LOAD 1; LIT 3; MUL; LIT 1; ADD; LIT 11; MOD; STORE 2; LOAD 1; STORE 3; LOAD 2; STORE 1;";
    let test = "LOAD 4; LIT 1; ADD; STORE 4; LOAD 4; LIT 3; GE; JMC 4; WRITE 1;";
    for (padding, length) in (0..4).flat_map(|it| [11, 12, 499, 600].map(|length| (it, length))) {
        let body = "LOAD 1; STORE 3;".repeat(padding) + &lines.repeat(length);
        let text = format!("READ 1; LIT 0; STORE 4; {body} {test}");
        let listing = Am0::default().read(&Source::new("", &text)).unwrap();
        let steps = assert_same_steps(&Am0::default(), &listing, &[7.into()], Limits::default());
        assert_eq!(steps as usize, 3 + 3 * (2 * padding + 12 * length + 8) + 1);
    }
}
