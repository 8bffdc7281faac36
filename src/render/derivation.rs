//! A translation unfolded equation by equation.

use super::sheet::{Sheet, Writer};
use crate::base::{Code, Part, Refusal, Rule, Source, limits::TEXT_BYTES};
use crate::lang::Compiler;

/// The levels of the tree that a translation returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The call that is to be worked out.
    pub start: String,
    /// What it equals, after each round.
    pub rounds: Vec<Round>,
    /// Whether rounds are missing because the text would pass the size limit.
    pub cut: bool,
}

/// The result of replacing every call by the right side of its equation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The code and the calls that remain.
    pub sheet: Sheet,
    /// The equations that were applied, each once.
    pub rules: Vec<Rule>,
    /// The symbol tables that got their name in this round.
    pub tables: Vec<String>,
}

impl Derivation {
    /// Reads a program and derives its code.
    pub fn new<C: Compiler>(compiler: &C, source: &Source) -> Result<Self, Refusal> {
        let (program, tokens) = (compiler.read(source)?, compiler.tokens(source)?);
        let (code, machine) = (compiler.translate(&program), compiler.machine());
        let show =
            |code: &Code<_>| compiler.show_call(&program, code.call(), &|s| tokens.excerpt(s));
        let mut writer = Writer::new(&machine, &code);
        let mut derivation = Self { start: show(&code), rounds: Vec::new(), cut: false };

        let root = Part::Code(code);
        let mut parts = vec![&root];
        while parts.iter().any(|part| matches!(part, Part::Code(_))) {
            let (mut rules, mut tables, mut size) = (Vec::new(), Vec::new(), 0);
            let mut unfolded = Vec::new();
            for part in parts {
                let Part::Code(code) = part else {
                    unfolded.push(part);
                    continue;
                };
                if !rules.contains(&code.call().rule) {
                    rules.push(code.call().rule);
                }
                let table = compiler.show_table(&program, code.call());
                size += table.as_ref().map_or(0, String::len);
                if size > TEXT_BYTES {
                    return Ok(Self { cut: true, ..derivation });
                }
                tables.extend(table);
                unfolded.extend(code.parts());
            }
            parts = unfolded;
            let sheet = writer.sheet(parts.iter().copied(), show);
            if sheet.cut {
                derivation.cut = true;
                break;
            }
            derivation.rounds.push(Round { sheet, rules, tables });
        }
        Ok(derivation)
    }
}
