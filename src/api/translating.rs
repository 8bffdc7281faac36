//! `check`, `fmt`, `compile`, `derive`, `symbols` and `decompile`.

use super::call::{Call, Done};
use super::response::{Failed, Failure, Located};
use super::{Body, Status, View, data};
use crate::base::{InstructionSet, LINEARISATION_RULES, Options, Part};
use crate::lang::table::{Table, show_entries};
use crate::lang::{Compiler, Graded, Language, Loaded};
use crate::machine::Machine;
use crate::render::{Block, Derivation, Sheet, text};

pub(super) fn load<C: Compiler>(call: &Call, compiler: C) -> Result<Loaded<C>, Failure> {
    let (source, first) = (call.source()?, call.parse::<u32>("first")?.map(|it| it as usize));
    let it = Loaded::new(compiler, source, call.is_listing, first).within(source)?;
    if !call.has("abstract") && !matches!(call.view, Some(View::Outline { .. })) {
        it.closed().within(source)?;
    }
    // A jump to a position would keep its target if the listing moved.
    let is_fixed = |(_, part): (_, &Part<C::Machine>)| matches!(part, Part::Instruction(it) if C::Machine::targets(it).iter().any(|a| a.as_absolute().is_some_and(|at| at > 0)));
    match first.filter(|first| *first != it.own_first) {
        Some(_) if call.is_listing && it.code.walk().any(is_fixed) => {
            Err(Failed::usage("--first needs a listing whose jumps name labels"))
        }
        Some(first) if first as u64 + it.listing.instructions().len() as u64 > u32::MAX.into() => {
            Err(Failed::usage("with this --first, positions would not fit 32 bits"))
        }
        _ => Ok(it),
    }
}

pub(super) fn check<C: Compiler>(call: &Call, compiler: &C) -> Done {
    let source = call.source()?;
    match call.is_listing {
        true => compiler.machine().read(source).map(drop).within(source)?,
        false => compiler.read(source).map(drop).within(source)?,
    }
    Ok((Status::Success, Body::default()))
}

pub(super) fn fmt<L: Language>(call: &Call, language: &L) -> Done {
    let source = call.source()?;
    Ok((Status::Success, Body::Text(language.format(source).within(source)?)))
}

pub(super) fn compile<C: Compiler>(call: &mut Call, loaded: &Loaded<C>) -> Done {
    let (Loaded { machine, code, listing, program, .. }, labelled) = (loaded, call.has("abstract"));
    let sheet =
        if labelled { Sheet::labelled(machine, code) } else { Sheet::numbered(machine, listing) };
    let caveat = program.as_ref().and_then(|program| loaded.compiler.caveat(program));
    caveat.iter().for_each(|caveat| call.say(&format!("note: {caveat}\n")));
    let (status, limit) = call.unless_cut(sheet.cut);
    if !call.wants_data() {
        return Ok((status, call.typeset(&[Block::Listing(sheet)])));
    }
    let mut rules =
        Vec::from_iter(listing.equations().among(if program.is_some() { C::RULES } else { &[] }));
    rules.extend(listing.rules().among(if labelled { &[] } else { LINEARISATION_RULES }));
    Ok((status, Body::Compile(data::Compiled { listing: text::listing(&sheet), rules, limit })))
}

pub(super) fn derive<C: Compiler>(call: &mut Call, compiler: &C) -> Done {
    let source = call.source()?;
    show(call, Derivation::new(compiler, source).within(source)?)
}

fn show(call: &mut Call, derivation: Derivation) -> Done {
    let (status, limit) = call.unless_cut(derivation.cut);
    if !call.wants_data() {
        return Ok((status, call.typeset(&[Block::Derivation(derivation)])));
    }
    let rounds = derivation.rounds.into_iter().map(|it| data::Round {
        code: text::listing(&it.sheet),
        rules: it.rules,
        tables: it.tables,
    });
    Ok((
        status,
        Body::Derive(data::Derived { start: derivation.start, rounds: rounds.collect(), limit }),
    ))
}

pub(super) fn decompile<C: Graded>(call: &Call, compiler: &C) -> Done {
    let source = call.source()?;
    let listing = compiler.machine().read(source).within(source)?;
    let it = compiler.decompile(&listing, call.has("fragment"));
    let (it, first) =
        (it.ok_or_else(|| Failed::usage("no decompiler"))?.within(source)?, listing.first());
    let body = match it.symbols {
        symbols if call.wants_data() => {
            Body::Decompile(data::Decompiled { program: it.text, symbols, first })
        }
        Some(symbols) => {
            let options = Options::default().with("symbols", symbols).with("first", first);
            Body::Text(format!("// {options}\n{}", it.text))
        }
        None => Body::Text(it.text),
    };
    Ok((Status::Success, body))
}

pub(super) fn symbols<C: Graded>(call: &Call, compiler: &C) -> Done {
    let source = call.source()?;
    let tables = compiler.tables(source, call.get("function")).within(source)?;
    let line = |it: &Table| {
        format!("tab_{} = {}\n", it.function, show_entries(it.entries.iter().cloned()))
    };
    let data = |it: Table| data::Symbols { function: it.function, entries: it.entries };
    Ok((
        Status::Success,
        match call.wants_data() {
            true => Body::Symbols(tables.into_iter().map(data).collect()),
            false => Body::Text(tables.iter().map(line).collect()),
        },
    ))
}
