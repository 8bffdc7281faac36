//! Each command's arguments and help.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, ArgGroup, Command, arg, value_parser};
use keller::api::{Command::*, LANGUAGES, System};
use keller::difftest::Shard;
use keller::ebnf::{Brackets, Dialect, Recursion, Rewrite, Spelling};
use keller::teach::{Answer, Tongue, Topic};

use crate::arguments::*;

pub fn keller() -> Command {
    let extensions = LANGUAGES
        .iter()
        .map(|it| format!("  .{:4}{:7}.{:4}{}\n", it.extension, it.name, it.listing, it.machine));
    let examples = [
        "run examples/sum.c0 --input 10",
        "compile examples/sum.c0 --abstract",
        "trace examples/sum.c0 --input 1 --changes",
    ];
    Command::new("keller")
        .about("The executable definition of the compilers taught in German university courses")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([running(), translating(), testing(), teaching(), vec![grammar()], manual()].concat())
        .after_help(format!(
            "The file's extension picks the language or the machine:\n{}\nExamples, with files from keller's source:{}\n\n\
             Status: 0 success, 1 refused or wrong, 2 wrong usage or unreadable file, 3 stuck, 4 limit reached",
            String::from_iter(extensions),
            lines(&examples),
        ))
}

fn lines(examples: &[&str]) -> String {
    let start = |line: &str| {
        if line.starts_with("echo") || line.starts_with("parallel") { "" } else { "keller " }
    };
    examples.iter().map(|line| format!("\n  {}{line}", start(line))).collect()
}

fn command(name: &'static str, about: &'static str, examples: &[&str]) -> Command {
    Command::new(name).about(about).after_help(format!("Examples:{}", lines(examples)))
}

#[rustfmt::skip]
fn running() -> Vec<Command> {
    let variables = || for_some(arg!(--variables), "after the output, print the final variables");
    let from = || arg!(--from <STATE> "Start in this state, written as `trace --format tuples` does").conflicts_with("input");
    vec![
        command("run", "Compile a program if need be, and run it on its machine", &[
            "run examples/sum.c0 --input 10",
            "echo 12 18 | keller run examples/gcd.c0",
            "run exercise.am0 --from '(7, ε, [1/3, 2/1], ε, ε)'",
        ])
        .args(tape()).args([variables(), format(Run, "How to print the result"), from(), file()]).args(fragments()),

        command("eval", "Run a program by the direct evaluator, with no translation and no machine", &[
            "eval examples/sum.c0 --input 10",
            "eval examples/gcd.c0 --input '12 18' --variables",
            "eval examples/sum.c0 --input 1 --derivation --format latex > tree.tex",
        ])
        .args(tape()).args([
            variables(),
            for_some(arg!(--derivation), "print the run's derivation tree, whose states hold the output").conflicts_with("variables"),
            format(Eval, "How to print the result; latex is for --derivation"),
            file(),
        ]).args(reading()),

        command("trace", "Print the sequence of the machine's states", &[
            "trace examples/sum.c0 --input 1 --changes",
            "trace examples/hanoi.pl0 --input 3 --format html > hanoi.html",
            "trace exercise.am0 --from '(7, ε, [1/3, 2/1], ε, ε)' --steps 10 --format tuples",
        ])
        .args(tape()).args([
            from(),
            number(arg!(--steps <N> "Stop after this many steps"), ..),
            arg!(--changes "Leave a cell blank if it equals the one above"),
            for_some(arg!(--accesses), "show the stack positions that each instruction reads, in parentheses, and writes"),
            format(Trace, "How to print the trace; text is a table"),
            file(),
        ]).args(fragments()),
    ]
}

#[rustfmt::skip]
fn translating() -> Vec<Command> {
    vec![
        command("compile", "Print a program's code, or linearise a listing with abstract addresses", &[
            "compile examples/sum.c0",
            "compile examples/sum.c0 --abstract --edition vogler",
            "echo 'x * (y - a)' | keller compile - --lang c0 --symbols 'x/(var,1), y/(var,2), a/(const,5)'",
        ])
        .args([arg!(--abstract "Print the code before linearisation"), format(Compile, "How to print the listing"), file()])
        .args(fragments()),

        command("derive", "Unfold the translation equation by equation", &[
            "derive examples/sum.c0 --edition bonn-2012",
            "echo 'while (x > 0) x = x - 1;' | keller derive - --lang c0 --symbols x/1 --address 1.3",
        ])
        .args([format(Derive, "How to print the derivation"), file()]).args(fragments()),

        command("symbols", "Print the symbol table of each function; `...` may stand for what is left out", &[
            "symbols examples/swap.c1",
            "symbols examples/swap.c1 --function order",
        ])
        .args([for_some(arg!(--function <NAME>), "print only this function's table"), format(Symbols, "How to print the tables"), file()])
        .args(reading()),

        command("decompile", "Turn a listing back into a program, with the variable xi for cell i", &[
            "decompile exercise.am0",
            "compile examples/sum.c0 | keller decompile - --lang am0",
        ])
        .arg(arg!(--fragment "Print the statements alone, as for a listing whose numbers do not start at 1"))
        .args([format(Decompile, "How to print the program"), file()]).args(reading()),

        command("convert", "Turn a program into one of another source language", &[
            "convert examples/sum.c0 --to h0",
            "convert examples/power.h0 --to c0 --edition bonn-2012",
        ])
        .arg(one_of(arg!(--to <LANG> "The language of the result").required(true), System::targets()))
        .args([format(Convert, "How to print the program"), file()]).args(reading()),

        command("check", "Check the syntax and the context conditions; say nothing if they hold", &[
            "check examples/*.c0",
            "check homework.c0 --strict --edition bonn-2012",
        ])
        .args([path(arg!(<FILES> ... "Programs or listings; - is standard input")), format(Check, "How to print the result")])
        .args(fragments()),

        command("fmt", "Print a program in the canonical layout, with its comments; the file is not changed", &[
            "fmt homework.c0 > tidy.c0",
        ])
        .arg(file()).args(reading()),
    ]
}

#[rustfmt::skip]
fn testing() -> Vec<Command> {
    let seed = |help| number(arg!(--seed <SEED>).help(help).default_value("0"), ..);
    vec![
        command("generate", "Print a random well-formed program, with an input for it in a comment", &[
            "generate c0 --seed 7",
            "generate c0 --features if,while",
            "generate c0 --seed 7 --index 1234 --edition bonn-2012 --strict --int-bits 32",
        ])
        .args([
            language(),
            seed("The seed"),
            number(arg!(--index <I> "The program's number in the campaign with this seed").default_value("0"), ..),
            int_bits("Keep literals and input within signed integers of this width"),
            features(),
            format(Generate, "How to print the program"),
        ]).args(options()),

        command("difftest", "Compare the evaluator with compile-then-run on random programs", &[
            "difftest c0 --count 1000000",
            "difftest c0 --time 10m --seed 3 --shard 2/8",
            "difftest c0 --compiler './my-compiler {}' --edition bonn-2012 --strict --features if,while",
            "difftest c0 --machine 'python3 am0.py {}' --lenient --int-bits 32",
            "difftest c0 --cc gcc --count 500",
        ])
        .args([
            language(),
            number(arg!(--count <N> "The number of programs, over all shards [default: 10000, or 200 with an outside tool]"), ..),
            time(arg!(--time <TIME> "End after this time, such as 90, 90s, 10m or 2h")),
            seed("Program i depends on the seed and i alone"),
            number(arg!(-j --jobs <J> "The number of threads [default: one per core]"), 1..=1024),
            arg!(--shard <"K/N"> "Take every Nth program, starting with the Kth; K counts from 1")
                .value_parser(|text: &str| text.parse::<Shard>().map(|it| it.to_string())),
            arg!(--"fail-fast" "End at the first disagreement"),
            int_bits("Count only the runs that stay within signed integers of this width"),
            features(),
            path(arg!(--replay <FILE> "Compare only this program, on the input in its first line"))
                .conflicts_with_all(["count", "time", "shard", "seed", "save", "features"]),
            arg!(--save <FILE> "Where to save a counterexample [default: counterexample-SEED-I.LANG]"),
            format(Difftest, "How to print the summary"),
        ])
        .args([
            arg!(--compiler <CMD> "Test a compiler, which gets a source file for {} and prints a listing"),
            arg!(--machine <CMD> "Test a machine, which gets a listing for {} and the input on standard input"),
            arg!(--cc <CMD> "Ask a compiler of the whole language, such as gcc or ghc, for a third opinion"),
            arg!(--lenient "Where the evaluator is stuck, accept whatever follows its output").requires("tool"),
            time(arg!(--timeout <TIME> "The time that a tool gets for one program [default: 5s]")).requires("tool"),
            time(arg!(--"shrink-time" <TIME> "The time that shrinking a counterexample may take [default: 60s]")).requires("tool"),
        ].map(|it| it.help_heading("Outside tools")))
        .group(ArgGroup::new("tool").multiple(true).args(["compiler", "machine", "cc"])).args(options()),

        command("tests", "Write the specification's examples and a seeded set as plain files, with index.json", &[
            "tests --out keller-tests",
            "tests --lang am0 --out am0-tests --count 200",
        ])
        .args([
            arg!(--out <FOLDER> "The folder to write into").required(true).value_hint(clap::ValueHint::DirPath),
            one_of(arg!(--lang <LANG> "Only this language, or all that runs on this machine"), System::names().0),
            seed("The seed"),
            number(arg!(--count <N> "The generated programs of each edition").default_value("30"), ..=10_000),
        ]),

        command("merge", "Add up the JSON summaries of a campaign's shards", &[
            "parallel 'keller difftest c0 --shard {}/8 --format json > shard-{}.json' ::: {1..8}",
            "merge shard-*.json",
        ])
        .args([path(arg!(<SHARDS> ... "One file for each shard")), format(Difftest, "How to print the summary")]),

        command("mutants", "Show how soon a campaign catches each planted bug", &["mutants c0", "mutants c0 --only else-binds-outer"])
        .args([
            language(),
            number(arg!(--count <N> "The most programs to try on each mutant").default_value("1000"), ..),
            seed("The campaign's seed"),
            arg!(--only <NAME> "Try this mutant alone, and print its counterexample"),
            format(Mutants, "How to print the result"),
        ]).args(options()),
    ]
}

#[rustfmt::skip]
fn teaching() -> Vec<Command> {
    let help = |it: &Topic| match it {
        Topic::Translate => "A program into code",
        Topic::Linearise => "Code with abstract addresses into a numbered listing",
        Topic::Trace => "All states of a run",
        Topic::Resume => "The next states, from one in mid-run",
        Topic::Correct => "Find the wrong instruction",
        Topic::Decompile => "A listing into a program (C0)",
        Topic::Fragment => "Statements into code, under a given table (C0, C1)",
        Topic::Symbols => "A function's symbol table (C1)",
        Topic::Convert => "C0 into H0",
        Topic::FirstFollow => "A grammar's first and follow sets",
        _ => "A grammar's LL(1) table",
    };
    let tongue = |help: &'static str| one_of(arg!(--language <TONGUE>).help(help), Tongue::ALL.iter().map(|it| it.name()));
    let out = |help: &'static str| arg!(--out <FOLDER>).help(help).value_hint(clap::ValueHint::DirPath);
    let kind = |it: &Topic| PossibleValue::new(it.name()).help(help(it)).aliases((*it == Topic::Linearise).then_some("linearize"));
    let kinds = PossibleValuesParser::new(Topic::ALL.iter().map(kind)).map(|it| it.to_lowercase().replace("ize", "ise"));
    vec![
        command("grade", "Judge the answers to a task, or mark those of a whole class", &[
            "grade examples/sum.c0 homework.am0 --expect tree",
            "grade task.am0 homework.trace --expect trace --input '5 7'",
            "grade task.am0 answers/*.c0 --format csv > marks.csv",
            "grade week3 moodle-download.zip --points 8 --out week3-marks",
        ])
        .args([
            path(arg!(<TASK> "The program, listing or grammar that was given, or the folder from `exercise --roster`")),
            path(arg!(<ANSWERS> ... "The answers, or a download from Moodle or ILIAS as a zip or a folder")),
            one_of(arg!(--expect <FORM> "What the task asks for; tree is code with the edition's own addresses [default: as the task's first line says]"),
                Answer::ALL.iter().map(|it| it.name())),
            arg!(-i --input <VALUES> "The input of a trace [default: as the task's first line says]").allow_hyphen_values(true),
            arg!(--from <STATE> "The first state of a trace").conflicts_with("input"),
            number(arg!(--steps <N> "A trace need show only this many steps"), ..),
            for_some(arg!(--function <NAME>), "the function whose table is asked for [default: each]"),
            one_of(arg!(--to <LANG> "The language of a conversion"), System::targets()),
            arg!(--points <N> "The points of a right answer; a slip costs a tenth, or its share if that is more [default for a class: 10]"),
            out("Write marks.csv, slips.csv and a feedback page for each student here"),
            tongue("The language of these [default: the sheet's]"),
            format(Grade, "How to print the marks"),
        ]).args(fragments()),

        command("exercise", "Set an exam-sized task with its solution, or one for each student", &[
            "exercise trace --seed 7",
            "exercise translate --seed 7 --edition vogler --format latex --only task > sheet.tex",
            "exercise resume --lang pl0 --level 2 --language de --roster students.csv --out week3",
            "exercise trace --lang c1 --level 1 --count 50 --format moodle > questions.xml",
        ])
        .args([
            arg!(<KIND> "What is to be done").ignore_case(true).value_parser(kinds),
            number(arg!(--seed <SEED> "A seed gives the same exercise in every release").default_value("0"), ..),
            one_of(arg!(--lang <LANG> "The language [default: c0]"), LANGUAGES.iter().map(|it| it.extension)),
            one_of(arg!(--level <LEVEL> "How much work it is [default: 1, but the first four kinds have a few easy tasks on C0 without a level]"), ["1", "2", "3"]),
            tongue("The language of the sheet [default: en]"),
            number(arg!(--count <N> "So many different tasks, from this seed on"), 1..=5000),
            path(arg!(--roster <FILE> "Set a different task for each student in this CSV").requires("out")),
            out("The folder for their tasks, sheets and solutions; students who have a task there keep it").requires("roster"),
            arg!(--only <PART> "Print one part; as text, just the file that `keller grade` takes").value_parser(["task", "solution"]),
            format(Exercise, "How to print the exercise"),
        ]).args(options()),
    ]
}

#[rustfmt::skip]
fn grammar() -> Command {
    let tool = |name, about| Command::new(name).about(about).args([
        path(arg!(<FILE> "The grammar, or - for standard input")),
        one_of(arg!(--notation <NAME> "The notation; ebnf quotes its terminals, and bnf need not [default: told from the file]"),
            Dialect::ALL.iter().map(|it| it.name())),
        arg!(--start <NAME> "The start rule [default: the first, or the one that the file names]"),
        one_of(arg!(--brackets <READING> "What brackets without quotes are; mixed takes `( )` alone as terminals [default: told from the text]"),
            Brackets::ALL.iter().map(|it| it.name())),
        one_of(arg!(--spelling <READING> "Whether `aB` is one symbol or two [default: told from the text]"),
            Spelling::ALL.iter().map(|it| it.name())),
    ]);
    let token = || arg!(--token <CLASS> "Let a terminal stand for an ident, a number or a string, as in NAME=ident; may be repeated").action(ArgAction::Append);
    let sentence = |help: &'static str| [
        arg!([SENTENCE]).help(help).allow_hyphen_values(true),
        arg!(-i --input <SENTENCE> "The sentence, as for the other commands").allow_hyphen_values(true).conflicts_with("SENTENCE"),
        token(),
    ];
    command("grammar", "Analyse, rewrite, draw or run a grammar in EBNF, BNF or a parser generator's notation", &[
        "grammar analyse examples/expressions.ebnf",
        "grammar bnf examples/expressions.ebnf --recursion right",
        "grammar diagram examples/expressions.ebnf > expressions.svg",
        "grammar parse examples/expressions.ebnf 'x * (x + x)'",
        "grammar parser examples/expressions.ebnf > parser.c",
        "grammar table examples/expressions.ebnf 'x + x'",
        "grammar rewrite examples/expressions.ebnf --format latex",
    ])
    .subcommand_required(true).arg_required_else_help(true).subcommands([
        tool("analyse", "Nullable, first, follow, useless rules, left recursion, the Chomsky type and LL(1)")
            .alias("analyze").arg(format(GrammarAnalyse, "How to print the result")),
        tool("bnf", "Rewrite options, repetitions and groups as rules").arg(one_of(
            arg!(--recursion <SIDE> "The side on which a repetition's rule recurses").default_value("left"),
            Recursion::ALL.iter().map(|it| it.name()))),
        tool("diagram", "Print the syntax diagrams as SVG")
            .arg(arg!(--rule <NAME> "Draw only this rule; may be repeated").action(ArgAction::Append)),
        tool("parse", "Show a sentence's parse tree, or where it fails")
            .args(sentence("The sentence; without it, standard input is read")).arg(format(GrammarParse, "How to print the result")),
        tool("parser", "Print the recursive-descent parser of an LL(1) grammar, in C").arg(token()),
        tool("table", "Print the LL(1) table, and the steps that it takes on a sentence")
            .args(sentence("A sentence to parse by the table")).arg(format(GrammarTable, "How to print the result")),
        tool("rewrite", "Remove useless rules and left recursion, and factor left, step by step").args([
            one_of(arg!(--only <REWRITE> "Do only this; may be repeated").action(ArgAction::Append), Rewrite::ALL.iter().map(|it| it.name())),
            format(GrammarRewrite, "How to print the result"),
        ]),
    ])
}

#[rustfmt::skip]
fn manual() -> Vec<Command> {
    vec![
        command("explain", "Print a rule, an instruction, a fault or a refusal as the specification defines it", &[
            "explain c0.sttrans.while",
            "explain JMC",
            "explain unset-value",
            "explain c0.eval --format latex > rules.tex",
        ])
        .args([arg!([NAME] "The name, or its start such as c0.eval; without it, all are listed"), format(Explain, "How to print the sections")]),

        command("completions", "Print the script that lets a shell complete keller's commands and options", &[
            "completions bash > ~/.local/share/bash-completion/completions/keller",
            "completions fish > ~/.config/fish/completions/keller.fish",
            "completions zsh > \"${fpath[1]}/_keller\"",
        ])
        .arg(arg!(<SHELL> "The shell").ignore_case(true).value_parser(value_parser!(clap_complete::Shell))),

        command("man", "Print the man page, or install it with those of the commands", &["man | man -l -", "man --into ~/.local/share/man/man1"])
        .arg(path(arg!(--into <FOLDER> "Write keller.1, keller-run.1 and so on into this folder")).value_hint(clap::ValueHint::DirPath)),
    ]
}
