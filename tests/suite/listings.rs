//! Arbitrary listings, and what a fast path must do on them. The fuzz targets use this file too.

use arbitrary::Unstructured;
use keller::base::{Limits, Listing, Value};
use keller::{Machine, Run, Source};

/// A machine's start of a listing, and the pieces that may follow. `#` is a position, `$` a number,
/// `%` a small one, `@` a cell, `+` an operator and `<` a comparison.
struct Pieces {
    start: &'static str,
    pieces: &'static [&'static str],
    operators: &'static [&'static str],
    comparisons: &'static [&'static str],
}

#[rustfmt::skip]
fn pieces(machine: &str, by_name: bool) -> Pieces {
    match machine {
        "AM0" => Pieces {
            start: "LIT $;STORE 1;LIT $;STORE 2;READ 3;LIT $;LIT %",
            pieces: &[
                "LOAD @;LIT $;+;STORE @", "LOAD @;LOAD @;+;LIT $;+;STORE @", "LOAD @;LIT $;<;JMC #",
                "LOAD @;LOAD @;<;JMC #", "LOAD @;LOAD @;LOAD @;+;+;STORE @", "LOAD @;+", "LIT $;+",
                "LOAD @;LOAD @;STORE @;STORE @", "LOAD @", "LIT $", "LIT %", "STORE @", "+", "<",
                "JMP #", "JMC #", "WRITE @", "READ @", "LIT $;STORE 4", "LOAD 4",
                "LOAD 1;LIT $;+;STORE 1;LOAD 1;LOAD @;<;JMC #", "LOAD @;MUL;LOAD @;ADD", "MUL;ADD",
                "LOAD @;LOAD @;MOD;LIT %;<;JMC #", "LOAD @;LIT $;MOD;LOAD @;<;JMC #",
                "LOAD @;LIT $;+;STORE @;LOAD @;STORE @;LOAD @;STORE @",
            ],
            operators: &["ADD", "SUB", "MUL", "DIV", "MOD"],
            comparisons: &["EQ", "NE", "LT", "GT", "LE", "GE"],
        },
        "AM1" => Pieces {
            start: "INIT 3;LIT @;PUSH;LIT @;PUSH;CALL 7;INIT 3;LIT $;STORE(global,1);LIT $",
            pieces: &[
                "LOAD(global,@);LIT $;+;STORE(lokal,@)", "LOAD(lokal,@);LIT $;<;JMC #", "LIT $", "+",
                "LOAD(lokal,-%);LOAD(global,@);<;JMC #", "LOADI(-2);LIT $;+;STOREI(-3)", "LOADI(%)",
                "LOADA(lokal,@);PUSH;LOADA(global,@);PUSH;CALL #", "LOAD(global,%)", "STOREI(-%)",
                "STORE(lokal,-%)", "PUSH", "INIT %", "INIT 20", "CALL #", "RET %", "RET 2", "JMP #",
                "JMC #", "READI(-2)", "WRITE(global,@)",
            ],
            operators: &["ADD", "SUB", "MUL", "DIV", "MOD"],
            comparisons: &["EQ", "NE", "LT", "GT", "LE", "GE"],
        },
        "FM" if by_name => Pieces {
            start: "CALL(1, 2);EXEC $;CALL(2, 4)",
            pieces: &[
                "CALL(@, #)", "CALL(%, #)", "CALL(1, #);EXEC $;EXEC +;RET", "EXEC $;RET", "EXEC $",
                "EXEC +", "EXEC <;JMC #", "JMP #", "RET", "CREATE(#, #);JMP #", "CREATE(#, #, #, #)",
            ],
            ..pieces(machine, false)
        },
        "FM" => Pieces {
            start: "LOAD 1;EXEC $;LOAD 2",
            pieces: &[
                "LOAD @;EXEC $;EXEC +", "LOAD @;LOAD @;EXEC <;JMC #", "LOAD @", "LOAD %", "EXEC $",
                "EXEC tt", "EXEC ff;JMC #", "EXEC +", "EXEC <", "EXEC neg", "JMP #", "JMC #", "RET",
                "LOAD 2;EXEC $;LOAD 1;CREATE(3, #);JMP #", "CREATE(%, #)",
            ],
            operators: &["+", "-", "*", "/", "%"],
            comparisons: &["==", "!=", "<", "<=", ">", ">=", "and"],
        },
        "M/0" => Pieces {
            start: "CAL 0,1;INT 20;INT -12;LIT $;STO 0,3",
            pieces: &[
                "LOD 0,@;LIT $;+", "LOD 0,3;LIT $;+;STO 0,3", "LOD 0,3;LIT $;<;JPC #", "LIT $",
                "LOD %,%", "LOD 1,3", "STO 0,%", "STO %,3", "+", "<", "ODD", "NEG", "JMP #", "JPC #",
                "CAL 0,#", "CAL %,#", "INT %", "INT 4", "INT -%", "RET", "WRITE", "READ",
            ],
            operators: &["ADD", "SUB", "MUL", "DIV"],
            comparisons: &["EQ", "NEQ", "LT", "GTE", "GT", "LTE"],
        },
        _ => Pieces {
            start: "loadc 7;storea 14;alloc 4;loadc 3;new;loadc $;loadc 98;store",
            pieces: &[
                "loadrc %;load", "loadc $;+", "loadc $;<;jumpz #", "loadrc %;store;pop", "loadc %",
                "loadc 98;load", "loadc 99;store", "loada %", "loadr %", "loadr -%", "storea %",
                "storer %", "+", "dup", "pop", "pop %", "alloc %", "load", "store", "neg", "not",
                "slide % %", "slide 0 1", "storer % 1", "storer -% %", "loadr % %", "return %",
                "swap", "rot", "slide %", "jump #", "jumpz #", "mark;loadc #;call 0", "mark",
                "loadc #;call %", "mark;loadc #;call", "enter %", "enter 90", "return",
            ],
            operators: &["add", "sub", "mul", "div", "mod", "and", "shl"],
            comparisons: &["eq", "neq", "le", "leq", "gr", "geq"],
        },
    }
}

/// Code that no compiler would make: it jumps anywhere, and keeps values on the stack meanwhile.
pub fn arbitrary_listing<M: Machine>(bytes: &mut Unstructured) -> String {
    const NUMBERS: [i64; 12] = [0, 1, 1, 2, 2, 3, 7, 8, 10, -1, -5, 1_000_003];
    const WIDE: [i128; 5] = [1 << 32, 1 << 62, (1 << 63) - 1, -1 << 63, 1 << 64];
    let mut below = |n: usize| bytes.choose_index(n).unwrap_or(0);
    let Pieces { start, pieces, operators, comparisons } = pieces(M::NAME, below(2) == 1);
    let mut lines = Vec::from_iter(start.split(';'));
    for _ in 0..3 + below(10) {
        lines.extend(pieces[below(pieces.len())].split(';'));
    }
    lines.extend(
        pieces.iter().find(|piece| piece.eq_ignore_ascii_case("jmp #") || **piece == "jump #"),
    );
    let fill = |c| match c {
        '#' => below(lines.len() + 2).to_string(),
        '$' if M::NAME != "CMa" && below(8) == 0 => WIDE[below(WIDE.len())].to_string(),
        '$' => NUMBERS[below(NUMBERS.len())].to_string(),
        '%' => below(4).to_string(),
        '@' => (1 + below(3)).to_string(),
        '+' => operators[below(operators.len())].into(),
        '<' => comparisons[below(comparisons.len())].into(),
        c => c.to_string(),
    };
    let numbered = lines.iter().zip(M::FIRST..).map(|(line, at)| format!("{at}: {line}\n"));
    numbered.collect::<String>().chars().map(fill).collect()
}

/// The bytes give a listing, a step limit and a memory limit. Returns the steps that were taken.
pub fn check_arbitrary_listing<M: Machine>(machine: &M, bytes: &[u8]) -> u64 {
    let bytes = &mut Unstructured::new(bytes);
    let mut limits = Limits::default().with_steps(bytes.int_in_range(0..=600).unwrap_or(0));
    limits.cells = *bytes.choose(&[1000, 1000, 1000, 30, 6]).unwrap_or(&1000);
    limits.integer_bits = *bytes.choose(&[200, 200, 200, 64, 63]).unwrap_or(&200);
    let text = arbitrary_listing::<M>(bytes);
    let listing = machine.read(&Source::new("", &text)).expect(&text);
    assert_same_steps(machine, &listing, &[5, -9, i64::MAX].map(Value::from), limits)
}

/// `resume` must end exactly as `resume_stepwise` does. Returns the steps that were taken.
pub fn assert_same_steps<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    input: &[Value],
    limits: Limits,
) -> u64 {
    let machine = machine.for_listing(listing);
    let [fast, plain] = [M::resume, M::resume_stepwise].map(|resume| {
        let mut run = Run::new(input.iter().cloned()).with_limits(limits);
        let mut state = machine.start(&mut run);
        let result = resume(&machine, listing, &mut state, &mut run);
        let report = machine.report(listing, &state, run, result);
        (report.steps, report.outcome, report.output, report.unread, state)
    });
    assert_eq!(fast, plain, "{machine:?} within {limits:?} on {:?}", listing.instructions());
    plain.0
}
