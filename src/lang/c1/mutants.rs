//! C1 under test: its step budget, its form as C, and its planted bugs.

use super::{C1, ast::*, print, translate::rule};
use crate::base::{Division, Int, Part, Report, Rule, Run, Stop};
use crate::lang::Tested;
use crate::lang::mutant::{Mutant, instructions, lose, mutants};
use crate::machine::Machine;
use crate::machine::am1::{Am1, Base::*, Instruction, Instruction::*, State};

impl Tested for C1 {
    const PATIENCE: u64 = 20_000;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        [in_the_tables(), in_the_translation(), in_the_machine()].into_iter().flatten().collect()
    }

    /// A call stands for `CALL`, `INIT` and `RET`, and no other rule for more than two instructions.
    fn budget(evaluated: &Report) -> u64 {
        3 * evaluated.steps + 5
    }

    /// C's locals do not start at 0 by themselves.
    fn as_c(&self, program: &Program) -> Option<String> {
        let spellings = [
            ("printf(\"%d\"", "printf(\"%d\\n\""),
            ("void main(", "int main("),
            ("\nconst ", "\nconst int "),
            (" const ", " const int "),
        ];
        let text = spellings
            .iter()
            .fold(print::program(program, " = 0"), |text, (c1, c)| text.replace(c1, c));
        (self.division == Division::Truncate).then_some(text)
    }

    /// Braces do not count.
    fn size(program: &Program) -> usize {
        let mut count = 0;
        program
            .clone()
            .each_statement(&mut |it| count += usize::from(!matches!(it, Statement::Comp(_))));
        count
    }
}

type Abstract = Instruction<crate::base::Address>;

/// Changes the instructions on the right side of an equation.
fn change(parts: &mut [Part<Am1>], wrong: fn(&Abstract) -> Option<Abstract>) {
    for it in instructions(parts) {
        *it = wrong(it).unwrap_or_else(|| it.clone());
    }
}

fn in_the_tables() -> Vec<Mutant<C1>> {
    mutants! { C1;
        "global-wins" "a local variable does not hide a global of its name" Syntax(|program| {
            for f in &mut program.functions {
                f.block.declarations.variables.retain(|x| !program.globals.variables.contains(x));
            }
        }),
        "locals-are-static" "all calls of a function share its locals" Syntax(|program| {
            let (main, Program { globals, functions }) = (program.functions.len() - 1, program);
            for f in &mut functions[..main] {
                let is_free = |x: &mut Ident| ["x", "y", "z"].contains(&x.as_str()) && !globals.variables.contains(x);
                let moved = Vec::from_iter(f.block.declarations.variables.extract_if(.., is_free));
                globals.variables.splice(..0, moved);
            }
        }),
        "last-parameter-at-minus-one" "the offsets of parameters forget the return address" Listing(|code| {
            for it in code {
                if let Load(Lokal, o) | Store(Lokal, o) | Write(Lokal, o) = it && *o < 0 {
                    *o += 1;
                }
            }
        }),
    }
}

fn in_the_translation() -> Vec<Mutant<C1>> {
    mutants! { C1;
        "arguments-reversed" "the last argument is pushed first" Equation(rule::CALL, |parts| {
            let call = parts.len() - 1;
            parts[..call].as_chunks_mut::<2>().0.reverse();
        }),
        "value-for-address" "&x becomes LOAD" Equation(rule::ADDRESS_OF, |parts| {
            change(parts, |it| if let LoadA(b, o) = *it { Some(Load(b, o)) } else { None });
        }),
        "addresses-are-local" "&x of a global counts from REF" Equation(rule::ADDRESS_OF, |parts| {
            change(parts, |it| if let LoadA(Global, o) = *it { Some(LoadA(Lokal, o)) } else { None });
        }),
        "address-of-the-pointer" "a pointer is passed on with LOADA" Equation(rule::POINTER, |parts| {
            change(parts, |it| if let Load(b, o) = *it { Some(LoadA(b, o)) } else { None });
        }),
        "pointee-for-pointer" "a pointer is passed on with LOADI" Equation(rule::POINTER, |parts| {
            change(parts, |it| if let Load(_, o) = *it { Some(LoadI(o)) } else { None });
        }),
        "load-for-loadi" "*p loads the pointer" Equation(rule::POINTEE, |parts| {
            change(parts, |it| if let LoadI(o) = *it { Some(Load(Lokal, o)) } else { None });
        }),
        "store-for-storei" "*p = e overwrites the pointer" Equation(rule::ASSIGNMENT_THROUGH, |parts| {
            change(parts, |it| if let StoreI(o) = *it { Some(Store(Lokal, o)) } else { None });
        }),
        "repointing-writes-through" "p = &x becomes STOREI" Equation(rule::ASSIGNMENT_OF_ADDRESS, |parts| {
            change(parts, |it| if let Store(_, o) = *it { Some(StoreI(o)) } else { None });
        }),
        "read-for-readi" "scanf reads into the pointer" Equation(rule::SCANF_THROUGH, |parts| {
            change(parts, |it| if let ReadI(o) = *it { Some(Read(Lokal, o)) } else { None });
        }),
        "write-for-writei" "printf prints the pointer" Equation(rule::PRINTF_THROUGH, |parts| {
            change(parts, |it| if let WriteI(o) = *it { Some(Write(Lokal, o)) } else { None });
        }),
        "arguments-stay" "each function ends in RET 0" Equation(rule::FUNCTION, |parts| {
            change(parts, |it| matches!(it, Ret(_)).then_some(Ret(0)));
        }),
        "ret-counts-locals" "RET has the operand of INIT" Equation(rule::FUNCTION, |parts| {
            if let [_, Part::Instruction(Init(k)), _, Part::Instruction(Ret(n))] = &mut parts[..] {
                *n = *k;
            }
        }),
        "at-most-two-locals" "INIT makes room for two locals at most" Equation(rule::FUNCTION, |parts| {
            change(parts, |it| matches!(it, Init(3..)).then_some(Init(2)));
        }),
        "no-jmp-0" "after main, the run goes on into the first function"
            Equation(rule::TRANS, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
        "call-skips-init" "CALL leads past the function's INIT" Listing(|code| {
            code.iter_mut().skip(2).for_each(|it| if let Call(e) = it { *e += 1 });
        }),
    }
}

/// The right step, after which `spoil` may change the state.
fn spoilt(
    am1: &Am1,
    it: &Instruction<usize>,
    m: &mut State,
    run: &mut Run,
    spoil: impl FnOnce(&mut State),
) -> Result<Rule, Stop> {
    am1.step(it, m, run).inspect(|_| spoil(m))
}

fn in_the_machine() -> Vec<Mutant<C1>> {
    mutants! { C1;
        "init-does-not-clear" "INIT repeats the last cell of LK" Step(|am1, it, m, run| {
            let (length, last) = (m.lk.len(), m.lk.last().cloned().unwrap_or(Int::ZERO));
            spoilt(am1, it, m, run, |m| if let Init(_) = it { m.lk[length..].fill(last) })
        }),
        "ret-keeps-ref" "RET does not restore REF" Step(|am1, it, m, run| {
            let r = m.r#ref;
            spoilt(am1, it, m, run, |m| if let Ret(_) = it { m.r#ref = r })
        }),
        "push-copies" "PUSH leaves its value on DK too" Step(|am1, it, m, run| {
            spoilt(am1, it, m, run, |m| if let Push = it { m.dk.extend(m.lk.last().cloned()) })
        }),
        "loada-pushes-the-offset" "LOADA does not add REF" Step(|am1, it, m, run| match *it {
            LoadA(Lokal, o) => am1.step(&LoadA(Global, o), m, run),
            _ => am1.step(it, m, run),
        }),
        "minus-one-sticks" "a global that holds -1 is not overwritten" Step(|am1, it, m, run| {
            let sticks = match *it {
                Store(Global, o) => Some(o as usize - 1).filter(|at| m.lk[*at].to_i64() == Some(-1)),
                _ => None,
            };
            spoilt(am1, it, m, run, |m| sticks.into_iter().for_each(|at| m.lk[at] = (-1).into()))
        }),
    }
}
