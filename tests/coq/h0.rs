//! H0, its translation, and the conversion from C0.

use keller::api::{Body, Command, File, Request, respond};
use keller::base::Address;
use keller::lang::Profile;
use keller::lang::c0::{C0, ast::Statement};
use keller::lang::h0::H0;
use keller::lang::h0::ast::{Exp, Ident, Main, Program, Rhs};
use keller::{Compiler, Language, Report, Source};

use crate::c0::{self, expression, instruction};
use crate::harness::{Coq, Mutant, drawn, example};
use crate::terms::{address, both_runs, claim, integers, items, list};

const PROGRAMS: u64 = 150;
const CONVERSIONS: u64 = 30;

/// The `i` of `xi`.
fn index(id: &Ident) -> Option<usize> {
    id.strip_prefix('x').filter(|i| !i.starts_with('0'))?.parse().ok()
}

fn rhs(r: &Rhs, name: &dyn Fn(&str) -> String) -> String {
    let value = |e: &Exp| expression(e, &|id| index(id).unwrap());
    match r {
        Rhs::Result(e) => format!("(Result {})", value(e)),
        Rhs::Call(f, arguments) => {
            let arguments = arguments.iter().map(|it| value(&it.it.clone().into()));
            format!("(Call {} {})", name(f), list(arguments))
        }
        Rhs::If(b, r1, r2) => {
            let b = format!("(Comparison {} {:?} {})", value(&b.left), b.relation, value(&b.right));
            format!("(Branch {b} {} {})", rhs(r1, name), rhs(r2, name))
        }
        other => panic!("Coq has no {other:?}"),
    }
}

fn program(Program { functions, main, .. }: &Program, name: &dyn Fn(&str) -> String) -> String {
    let functions = functions.iter().map(|f| {
        format!("(Function {} {} {})", name(&f.name), f.parameters.len(), rhs(&f.rhs, name))
    });
    let Main { reads, call } = main.as_ref().unwrap();
    let call = rhs(call, name);
    let call = call.strip_prefix("(Call ").unwrap();
    format!("(Program {} {} {call}", list(functions), reads.len())
}

/// A function's name, with any numbers after it, as a word that starts with the function's number.
fn numbered(Program { functions, .. }: &Program, label: &str) -> String {
    let mut steps = label.split('.');
    let name = steps.next().unwrap();
    let number = functions.iter().position(|f| f.name.as_str() == name).unwrap() + 1;
    list([number.to_string()].into_iter().chain(steps.map(String::from)))
}

fn observation(report: &Report) -> String {
    format!("Observation {} {}", integers(&report.unread), integers(report.output.lines()))
}

/// The claims about one generated program.
fn claims(index: u64) -> String {
    let (h0, case) = drawn::<H0>(index);
    let checked = h0.check(case.program.clone()).unwrap();
    let (p, d, input) = (format!("p{index}"), h0.division, integers(&case.input));

    let name = |text: &str| numbered(&case.program, text);
    let label = |a: &Address| if a.to_string() == "0" { address(a) } else { name(&a.to_string()) };
    let code = items(&h0.translate(&checked), label, |it| instruction(it, label));
    let listing = h0.compile(&checked);
    let listing = list(listing.instructions().iter().map(|it| instruction(it, usize::to_string)));
    let mut text = format!("Definition {p} := {}.\n", program(&case.program, &name));
    text += &claim(format!("well_formed {p} = true"));
    text += &claim(format!("trans {p} = {code}"));
    text += &claim(format!("compile {p} = {listing}"));

    let arguments = format!("{d:?} {p} {input}");
    text + &both_runs((&h0, &checked, &case.input), [&arguments; 2], observation)
}

/// The address in each name `fa`. Either each digit is a part, or `_` separates them.
fn spelled(Program { functions, .. }: &Program, name: &str) -> String {
    match functions.iter().any(|f| f.name.contains(['_', '0'])) {
        true => list(name[1..].split('_').map(String::from)),
        false => list(name[1..].chars().map(String::from)),
    }
}

/// The claim that Coq converts a C0 program as keller does, or refuses it too.
fn conversion(text: &str) -> String {
    let checked = C0::default().read(&Source::new("", text)).unwrap();
    let source = C0::syntax(&checked);
    let (constants, variables) = (source.block.constants().len(), source.block.variables());

    // The theorem holds for any order, so a wrong one here can only make the claim fail.
    let read = Vec::from_iter(source.block.statements().iter().map_while(|it| match &it.it {
        Statement::Scanf(_, id) => Some(id),
        _ => None,
    }));
    let mut order = Vec::from_iter(variables.iter().zip(constants..));
    order.sort_by_key(|(id, _)| read.iter().position(|it| it == id).unwrap_or(read.len()));
    if read.iter().zip(1..).all(|(id, j)| index(id) == Some(j))
        && variables.iter().all(|id| index(id).is_some_and(|j| j <= variables.len()))
    {
        order.sort_by_key(|(id, _)| index(id));
    }
    let order = list(order.iter().map(|(_, number)| number.to_string()));

    let request = Request::new(Command::Convert, [File::new("p.c0", text)]).with("to", "h0");
    let response = respond(&request.with("format", "text"), &mut ());
    let result = match &response.body {
        Body::Text(text) if !text.is_empty() => {
            let converted = H0::default().parse(&Source::new("", text)).unwrap();
            format!("Some {}", program(&converted, &|name| spelled(&converted, name)))
        }
        _ if response.messages.contains("not-convertible") => "None".into(),
        _ => panic!("{}", response.messages),
    };
    claim(format!("convert (redeclare {} {order}) = {result}", c0::program(source)))
}

/// The claims about a generated C0 program, which is seldom an (m, k, i)-program, and about one that
/// is made of it: input and output become assignments, and new ones stand at the start and the end.
fn conversions(index: u64) -> String {
    let source = C0::default().generate_seeded(0, index, &Profile::default()).program;
    let (text, variables) = (C0::default().print(&source), source.block.variables());
    let Some(x) = variables.last().map(|id| id.as_str()) else { return conversion(&text) };
    let assign = format!("{x} = (");
    let silent = text.replace("printf(\"%d\", ", &assign).replace("scanf(\"%i\", &", &assign);
    let (head, body) = silent.split_once(&format!(" {x};")).unwrap();
    let read = variables.iter().rev().take(index as usize % 4);
    let reads = String::from_iter(read.map(|id| format!("scanf(\"%i\", &{});", id.as_str())));
    let body = body.replace("return 0;", &format!("printf(\"%d\", {x}); return 0;"));
    conversion(&text) + &conversion(&format!("{head} {x}; {reads} {body}"))
}

/// What the generator does not give: names that are kept, and a variable that is read twice.
fn special_conversions() -> String {
    let program = |reads: &str| {
        conversion(&format!(
            "#include <stdio.h> int main() {{ const k = -5; int x3, x1, x2; {reads}
             while (x1 < 9) x2 = x3 * k; printf(\"%d\", x2); return 0; }}"
        ))
    };
    program("scanf(\"%i\", &x1);") + &program("scanf(\"%i\", &x1); scanf(\"%i\", &x1);")
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_outcomes_and_conversions() {
    let mut claims = String::from_iter((0..PROGRAMS).map(claims));
    assert!(claims.matches("Goal evaluate").count() as u64 > PROGRAMS * 8 / 10);
    for ending in ["Halted", "Stuck DivisionByZero", "Stuck InputExhausted"] {
        assert!(claims.contains(ending), "no run is {ending}");
    }
    claims.extend((0..CONVERSIONS).map(conversions).chain([special_conversions()]));
    assert!(claims.matches("= Some (Program").count() as u64 > CONVERSIONS * 8 / 10);

    let checked = example(&H0::default(), "collatz.h0");
    let collatz = H0::syntax(&checked);
    claims += &claim(format!("collatz = {}", program(collatz, &|name| numbered(collatz, name))));
    Coq::with(&["h0/FromC0", "h0/Translation", "h0/Examples"]).confirms(&claims);
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_change_on_either_side() {
    Coq::with(&["h0/FromC0", "h0/Translation"]).notices(
        &(String::from_iter((0..4).map(claims)) + &special_conversions()),
        &[
            Mutant::Rust("(Do (STORE 1))", "(Do (STORE 2))"),
            Mutant::Rust("(cons (JMP ", "(cons ((fun e => JMP (S e)) "),
            Mutant::Rust("= Halted", "= Stuck DivisionByZero"),
            Mutant::Rust("(Negated (Number (5)%Z))", "(Number (5)%Z)"),
            Mutant::Coq(
                "h0/Translation.v",
                "Do (STORE n) :: stores k",
                "stores k ++ [Do (STORE n)]",
            ),
            Mutant::Coq("h0/Semantics.v", "(rho ++ [z])", "(0%Z :: rho)"),
            Mutant::Coq("h0/FromC0.v", "sttrans s (dot a 1) a", "sttrans s (dot a 1) b"),
        ],
    );
}
