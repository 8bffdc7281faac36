//! The properties that every language has.

use std::collections::HashSet;

use keller::base::{InstructionSet, Limits, Part};
use keller::difftest::{Sample, Tested};
use keller::difftest::{Verdict, compare, smaller};
use keller::machine::Trace;
use keller::render::{Derivation, Sheet, text};
use keller::{Machine, Outcome, Run, Source};
use quickcheck::TestResult;

use crate::common::checked_sample;
use crate::listings::assert_same_steps;

/// Spelled out, so that it does not rest on `compare`, which must then say the same.
fn both_ways_round_agree<L: Tested>(sample: Sample<L>) -> TestResult {
    let (language, program) = (&sample.language, checked_sample(&sample));
    let run = |steps| {
        let mut limits = Limits::default().with_steps(steps);
        limits.integer_bits = 2048;
        Run::new(sample.case.input.clone()).with_limits(limits)
    };
    let evaluated = language.eval(&program, run(L::PATIENCE));
    match evaluated.outcome {
        Outcome::Limit(_) => return TestResult::discard(),
        Outcome::Stuck(_) if L::STUCK_IS_UNDEFINED => return TestResult::discard(),
        _ => {}
    }
    let ran = language.run(&program, run(L::budget(&evaluated)));
    assert_eq!(evaluated.outcome, ran.outcome);
    assert_eq!((evaluated.output, evaluated.result), (ran.output, ran.result));
    assert_eq!((evaluated.variables, evaluated.unread), (ran.variables, ran.unread));
    assert_eq!(ran.leftover, 0, "the stack is empty at a halt");
    assert_eq!(compare(language, &program, &sample.case.input).verdict, Verdict::Agree);
    TestResult::passed()
}

fn the_fast_path_takes_the_same_steps<L: Tested>(sample: Sample<L>, cut: u64) {
    let (machine, listing) =
        (sample.language.machine(), sample.language.compile(&checked_sample(&sample)));
    let within = |steps| {
        let mut limits = Limits::default().with_steps(steps);
        limits.integer_bits = 2048;
        assert_same_steps(&machine, &listing, &sample.case.input, limits)
    };
    within(cut % (within(20_000) + 1));
}

fn addresses_are_unique_and_defined<L: Tested>(sample: Sample<L>) -> bool {
    let (mut labels, mut targets) = (Vec::new(), HashSet::new());
    for (_, part) in sample.language.translate(&checked_sample(&sample)).walk() {
        match part {
            Part::Label(a) => labels.push(a.to_string()),
            Part::Instruction(it) => {
                targets.extend(L::Machine::targets(it).iter().map(ToString::to_string))
            }
            Part::Code(_) => {}
        }
    }
    // The code of C1 and H0 halts by `JMP 0`.
    targets.retain(|target| !matches!(L::NAME, "C1" | "H0") || target != "0");
    let distinct: HashSet<_> = labels.iter().cloned().collect();
    distinct.len() == labels.len() && targets.is_subset(&distinct)
}

fn parsing_undoes_printing<L: Tested>(Sample { language, case, .. }: Sample<L>) -> bool {
    language.parse(&Source::new("", &language.print(&case.program))) == Ok(case.program)
}

fn formatting_keeps_every_comment<L: Tested>(Sample { language, case, .. }: Sample<L>, gap: u8) {
    // A strict edition may have no comments.
    let language = if crate::common::is_strict(&language) { L::default() } else { language };
    let printed = language.print(&case.program);
    let lines = printed.lines().enumerate().map(|(n, line)| match (n + usize::from(gap)) % 5 {
        0 => format!("{line} // note {n}.\n"),
        1 => format!("/* note {n}. */ {line} /* and\n note {n}. */ /* note {n}. */\n"),
        _ => format!("{line}\n"),
    });
    let mut commented: String = lines.collect();
    if L::NAME == "H0" {
        commented = commented.replace("//", "--").replace("/*", "{-").replace("*/", "-}");
    }
    let formatted = language.format(&Source::new("", &commented)).unwrap();
    assert_eq!(formatted.matches("note").count(), commented.matches("note").count());
    assert_eq!(language.parse(&Source::new("", &formatted)), Ok(case.program));
    assert_eq!(language.format(&Source::new("", &formatted)).unwrap(), formatted);
}

fn printed_listings_read_back<L: Tested>(sample: Sample<L>) {
    let (language, program, machine) =
        (&sample.language, checked_sample(&sample), sample.language.machine());
    let listing = language.compile(&program);
    for sheet in [
        Sheet::numbered(&machine, &listing),
        Sheet::labelled(&machine, &language.translate(&program)),
    ] {
        assert_eq!(machine.read(&Source::new("", &text::listing(&sheet))).as_ref(), Ok(&listing));
    }
}

fn a_run_can_go_on_from_any_printed_state<L: Tested>(sample: Sample<L>, row: usize) {
    let (machine, listing) =
        (sample.language.machine(), sample.language.compile(&checked_sample(&sample)));
    let tuples = |mut state, mut run: Run, steps| {
        let trace = Trace::record(&machine, &listing, &mut state, &mut run, Some(steps));
        // `alloc` shows the CMa's cells above SP again, and a printed state does not hold those.
        let shown = |line: &str| {
            if L::NAME == "C" { line.split(',').take(5).collect() } else { line.to_owned() }
        };
        text::tuples(&trace)
            .lines()
            .map(|line| (shown(line), line.to_owned()))
            .unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let mut run = Run::new(sample.case.input.clone());
    let (whole, states) = tuples(machine.start(&mut run), run, 150);
    let row = row % whole.len();
    let from = machine.read_state(&states[row]).unwrap();
    assert_eq!(tuples(from.state.clone(), from.run(), 150 - row).0, whole[row..]);
}

fn a_derivation_ends_in_the_code<L: Tested>(sample: Sample<L>) -> bool {
    let language = &sample.language;
    let derivation =
        Derivation::new(language, &Source::new("", &language.print(&sample.case.program)));
    let code = Sheet::labelled(&language.machine(), &language.translate(&checked_sample(&sample)));
    derivation.unwrap().rounds.last().unwrap().sheet == code
}

fn shrinking_gives_smaller_well_formed_cases<L: Tested>(Sample { language, case, .. }: Sample<L>) {
    let size = |program| (L::size(program), language.print(program).len(), language.print(program));
    let candidates: Vec<_> = smaller(&language, &case).take(30).collect();
    for simpler in &candidates {
        assert!(language.check(simpler.program.clone()).is_ok());
        assert!(simpler.program == case.program || size(&simpler.program) < size(&case.program));
        assert!(*simpler != case);
    }
}

macro_rules! for_each_language {
    ($($module:ident: $language:ty,)+) => {$(
        mod $module {
            for_each_language! { @tests $language,
                both_ways_round_agree(_) 600,
                the_fast_path_takes_the_same_steps(_, _) 200,
                addresses_are_unique_and_defined(_) 150,
                parsing_undoes_printing(_) 200,
                formatting_keeps_every_comment(_, _) 40,
                printed_listings_read_back(_) 60,
                a_run_can_go_on_from_any_printed_state(_, _) 40,
                a_derivation_ends_in_the_code(_) 10,
                shrinking_gives_smaller_well_formed_cases(_) 8,
            }
        }
    )+};
    (@tests $language:ty, $($property:ident $arguments:tt $tests:literal,)+) => {$(
        #[test]
        fn $property() {
            crate::common::holds($tests, super::$property::<$language> as fn $arguments -> _);
        }
    )+};
}

keller::each_language!(for_each_language);
