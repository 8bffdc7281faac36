//! The commands on grammars.

use super::call::{Call, Done, source};
use super::response::{Failed, Located};
use super::{Body, Command, Status, data};
use crate::base::{Name, Source};
use crate::ebnf::{
    Analysis, Brackets, Chomsky, Facts, Grammar, Notation, Parse, Recursion, Spelling,
};
use crate::render::grammar as report;

pub(super) fn respond(call: &mut Call) -> Done {
    let brackets = call.choice("brackets", Brackets::ALL, Brackets::name)?;
    let notation =
        Notation { brackets, spelling: call.choice("spelling", Spelling::ALL, Spelling::name)? };
    let source = call.source()?;
    let grammar = Grammar::read(source, notation).within(source)?;
    for remark in grammar.remarks() {
        call.host.note(&format!(
            "note: {}: {}\n",
            report::place(source, remark.span),
            remark.message
        ));
    }
    let text = match call.request.command {
        Command::GrammarAnalyse => {
            let chomsky = grammar.chomsky();
            let analysis =
                (chomsky.level >= 2).then(|| grammar.analyse()).transpose().within(source)?;
            if call.wants_data() {
                return Ok((
                    Status::Success,
                    Body::GrammarAnalyse(analysed(chomsky, analysis, source)),
                ));
            }
            report::text(&chomsky, analysis.as_ref(), source)
        }
        Command::GrammarBnf => {
            let side = call.choice("recursion", Recursion::ALL, Recursion::name)?;
            grammar.bnf(side.unwrap_or(Recursion::Left)).within(source)?.to_string()
        }
        Command::GrammarDiagram => {
            // One name a line.
            let rules = Vec::from_iter(call.get("rule").into_iter().flat_map(|it| it.split('\n')));
            if let Some(name) =
                rules.iter().find(|name| grammar.nonterminals().all(|it| it != **name))
            {
                return Err(Failed::usage(format!("the grammar has no rule `{name}`")));
            }
            grammar.diagram(|name| rules.is_empty() || rules.contains(&name)).within(source)?
        }
        Command::GrammarParse => return parse(call, &grammar),
        _ => grammar.descent_parser().within(source).map_err(|mut failure| {
            failure.text.extend(grammar.analyse().map(|analysis| report::ll1(&analysis, source)));
            failure
        })?,
    };
    Ok((Status::Success, Body::Text(text)))
}

/// The sentence is the option `input`, or else the second file.
fn parse(call: &mut Call, grammar: &Grammar) -> Done {
    let given = call
        .get("input")
        .map(|text| Source::new("<sentence>", if text == "ε" { "" } else { text }));
    let sentence = given.as_ref().map_or_else(|| source(call.request.files.get(1)), Ok)?;
    let parse = grammar.parse(sentence).within(call.source()?)?;
    parse.refusal(sentence).map_or(Ok(()), Err).within(sentence)?;
    let ((status, limit), tree) = match parse {
        Parse::Accepted(tree) => ((Status::Success, None), Some(tree)),
        Parse::Limit(limit) => (call.reach(limit), None),
        _ => ((Status::Refused, None), None),
    };
    if call.wants_data() {
        let branch = |it: crate::ebnf::Branch| data::Branch {
            depth: it.depth,
            symbol: it.symbol,
            terminal: it.is_terminal,
        };
        let tree = tree.map(|tree| tree.into_iter().map(branch).collect());
        return Ok((status, Body::GrammarParse(data::Parsed { tree, limit })));
    }
    let (text, cut) = report::tree(&tree.unwrap_or_default());
    Ok((status.max(call.unless_cut(cut).0), Body::Text(text)))
}

fn analysed(chomsky: Chomsky, analysis: Option<Analysis>, source: &Source) -> data::Analysed {
    let ll1 = analysis.as_ref().is_some_and(Analysis::is_ll1);
    let (rules, conflicts) = analysis.map(|it| (it.rules, it.conflicts)).unwrap_or_default();
    let names = |holds: fn(&Facts) -> bool| {
        rules.iter().filter(|it| holds(it)).map(|it| it.name.clone()).collect()
    };
    let sets = |set: fn(&Facts) -> &[Name]| {
        rules.iter().map(|it| (it.name.clone(), set(it).to_vec())).collect()
    };
    let conflict = |crate::ebnf::Conflict { rule, span, alternatives, tokens, at_end, input }| {
        let (line, column) = source.position(span);
        data::Conflict { rule, line, column, alternatives, tokens, at_end, input }
    };
    data::Analysed {
        nullable: names(|rule| rule.nullable),
        endable: names(|rule| rule.endable),
        unreachable: names(|rule| !rule.reachable),
        unproductive: names(|rule| !rule.productive),
        left_recursive: names(|rule| rule.left_recursive),
        first: sets(|rule| &rule.first),
        follow: sets(|rule| &rule.follow),
        ll1,
        conflicts: conflicts.into_iter().map(conflict).collect(),
        chomsky: chomsky.level,
        chomsky_rule: chomsky.decided_by.map(|(rule, _)| rule),
        epsilon_matters: chomsky.epsilon_matters,
    }
}
