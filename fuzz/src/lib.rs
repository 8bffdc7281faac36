//! What the fuzz targets check, written once for all languages and machines.

pub mod class;
#[path = "../../tests/suite/listings.rs"]
mod listings;

use keller::base::{Limits, Refusal};
use keller::difftest::{Sample, Tested, compare};
use keller::ebnf::{Brackets, Dialect, Grammar, Notation, Recursion, Spelling};
use keller::lang::{c::C, c0::C0, c1::C1, fun::Fun, pl0::Pl0};
use keller::machine::Trace;
use keller::render::{Derivation, Sheet, text};
use keller::{Compiler, Machine, Run, Source};

const INPUT: [i64; 4] = [3, -7, 0, 1];

/// A language under the options that a number picks.
fn pick<L: Tested>(number: usize) -> L {
    let mut all = Sample::languages();
    all.swap_remove(number % all.len())
}

/// Evaluator and machine must not disagree on a generated case.
pub fn differential<L: Tested>(Sample { language, case, .. }: Sample<L>) {
    let size = L::size(&case.program);
    let program = language.check(case.program).expect("a generated program is well-formed");
    assert_agreement(&language, &program, &case.input);
    let (machine, listing) = (language.machine(), language.compile(&program));
    listings::assert_same_steps(&machine, &listing, &case.input, limits(size));
}

fn assert_agreement<L: Tested>(language: &L, program: &L::Checked, input: &[keller::base::Value]) {
    let comparison = compare(language, program, input);
    let text = || language.print(L::syntax(program));
    assert_eq!(comparison.difference(), None, "{}on {input:?}\n{comparison:#?}", text());
}

/// The bytes choose a machine, an arbitrary listing and limits, for the fast path against `step`.
pub fn fast_paths(bytes: &[u8]) {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let options = usize::from(choice / 6);
    let mut c = pick::<C>(options);
    c.store = 100;
    match choice % 6 {
        0 => listings::check_arbitrary_listing(&pick::<Fun>(2 * options).machine(), bytes),
        1 => listings::check_arbitrary_listing(&pick::<Pl0>(options).machine(), bytes),
        2 => listings::check_arbitrary_listing(&c.machine(), bytes),
        3 => listings::check_arbitrary_listing(&pick::<C1>(options).machine(), bytes),
        _ => listings::check_arbitrary_listing(&pick::<C0>(options).machine(), bytes),
    };
}

/// Tight limits, with a number of steps that differs from case to case.
fn limits(bytes: usize) -> Limits {
    let mut limits = Limits::default().with_steps(bytes as u64 * 37 % 3000);
    (limits.integer_bits, limits.cells) = (512, 4096);
    limits
}

/// The value, unless the text is refused. A refusal must be printable.
pub fn accepted<T>(result: Result<T, Refusal>, source: &Source) -> Option<T> {
    result.map_err(|refusal| assert!(refusal.render(source).contains(refusal.code))).ok()
}

/// The bytes are a source file. If it parses, its layout parses to the same tree. If it is
/// well-formed too, it has a derivation, and evaluator and machine do not disagree.
pub fn source<L: Tested>(bytes: &[u8]) {
    let language = &pick::<L>(bytes.len());
    let source = Source::decode("fuzz", bytes);
    let Some(program) = accepted(language.parse(&source), &source) else { return };
    // C's directives can cut across the syntax, and then there is no layout.
    let has_directives = L::NAME == "C" && source.text().contains('#');
    let formatted = language
        .format(&source)
        .or_else(|why| if has_directives { Ok(language.print(&program)) } else { Err(why) });
    let formatted = formatted.expect("what parses has a layout");
    assert_eq!(language.parse(&Source::new("", &formatted)).as_ref(), Ok(&program), "{formatted}");
    let Some(program) = accepted(language.check(program), &source) else { return };
    Derivation::new(language, &source).expect("what is well-formed has a derivation");
    let count = language.arity(&program).unwrap_or(INPUT.len());
    let input: Vec<_> = INPUT.into_iter().cycle().take(count).map(Into::into).collect();
    assert_agreement(language, &program, &input);
}

/// The bytes are a listing, which must read back as printed and run without a panic. Its first line
/// is tried as a state to start from.
pub fn listing<M: Machine>(machine: &M, bytes: &[u8]) {
    let whole = Source::decode("fuzz", bytes);
    let (head, rest) = whole.text().split_once('\n').unwrap_or_default();
    let from = machine.read_state(head).ok();
    let source = if from.is_some() { Source::new("fuzz", rest) } else { whole.clone() };
    let Some(listing) = accepted(machine.read(&source), &source) else { return };
    let machine = machine.for_listing(&listing);
    let printed = text::listing(&Sheet::numbered(&machine, &listing));
    assert_eq!(machine.read(&Source::new("", &printed)).as_ref(), Ok(&listing), "{printed}");

    let limits = limits(bytes.len());
    listings::assert_same_steps(&machine, &listing, &INPUT.map(Into::into), limits);
    let mut run =
        from.as_ref().map_or_else(|| Run::new(INPUT), |from| from.run()).with_limits(limits);
    let mut state = from.map_or_else(|| machine.start(&mut run), |from| from.state);
    let trace = Trace::record(&machine, &listing, &mut state, &mut run, Some(20));
    for tuple in text::tuples(&trace).lines() {
        let read = machine.read_state(tuple).unwrap_or_else(|why| panic!("{tuple}: {why}"));
        assert_eq!(format!("({})", machine.cells(&read.state, &read.run()).join(", ")), tuple);
    }
    let result = machine.resume(&listing, &mut state, &mut run);
    assert!(machine.report(&listing, &state, run, result).steps <= limits.steps);
}

/// The bytes are a grammar, in the notation that is guessed and in one that their number picks.
/// Naming the guess must change nothing.
pub fn grammar(bytes: &[u8]) {
    let source = Source::decode("fuzz", bytes);
    let read = |notation| accepted(Grammar::read(&source, notation), &source);
    let mut notation = Notation::default();
    if let Some(guessed) = read(notation) {
        notation.dialect = Some(guessed.dialect());
        assert_eq!(read(notation).map(|it| it.to_string()), Some(guessed.to_string()));
        use_grammar(&guessed, &source);
    }
    let (number, dialects) = (bytes.len(), Dialect::ALL.len());
    notation.dialect = Some(Dialect::ALL[number % dialects]);
    notation.brackets = Brackets::ALL.get(number / dialects % 4).copied();
    notation.spelling = Spelling::ALL.get(number / dialects % 3).copied();
    read(notation).inspect(|forced| use_grammar(forced, &source));
}

/// Every tool must cope with a grammar, and its BNF must read back as printed.
fn use_grammar(grammar: &Grammar, source: &Source) {
    assert!(grammar.chomsky().level <= 3);
    let Some(analysis) = accepted(grammar.analyse(), source) else { return };
    assert_eq!(accepted(grammar.descent_parser(), source).is_some(), analysis.is_ll1());
    accepted(grammar.diagram(|_| true), source);
    let printed = grammar.bnf(Recursion::Right).expect("it is context-free").to_string();
    let again = Grammar::read(&Source::new("", &printed), Notation::default());
    assert_eq!(again.expect(&printed).nonterminals().count(), printed.lines().count(), "{printed}");
    if let Ok(keller::ebnf::Parse::Rejected { .. }) = grammar.parse(&Source::new("", "")) {
        assert!(!analysis.rules[0].nullable);
    }
    let sentence = Vec::from_iter(grammar.terminals().take(12)).join(" ");
    accepted(grammar.parse(&Source::new("", &sentence)), source);
    if let Some(table) = accepted(grammar.table(), source) {
        assert_eq!(table.moves(&Source::new("", &sentence)).is_ok(), analysis.is_ll1());
    }
    accepted(grammar.rewrite(keller::ebnf::Rewrite::ALL), source);
}
