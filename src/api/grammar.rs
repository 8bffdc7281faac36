//! The commands on grammars.

use super::call::{Call, Done, source};
use super::response::{Failed, Failure, Located};
use super::{Body, Command, Status, data};
use crate::base::{Name, Source, abridged, joined};
use crate::ebnf::{
    Analysis, Brackets, Chomsky, Dialect, Facts, Grammar, Notation, Parse, Recursion, Rewrite,
    Spelling, TokenClass,
};
use crate::render::{Block, grammar as report};

pub(super) fn respond(call: &mut Call) -> Done {
    let grammar = read(call)?;
    let source = call.source()?;
    let text = match call.request.command {
        Command::GrammarAnalyse => {
            let chomsky = grammar.chomsky();
            let analysis =
                (chomsky.level >= 2).then(|| grammar.analyse()).transpose().within(source)?;
            if call.wants_data() {
                let notation = grammar.dialect().name();
                let data = data::Analysed { notation, ..analysed(chomsky, analysis, source) };
                return Ok((Status::Success, Body::GrammarAnalyse(data)));
            }
            let blocks = report::analysis(&chomsky, analysis.as_ref(), source);
            return Ok((Status::Success, call.typeset(&blocks)));
        }
        Command::GrammarBnf => {
            let side = call.choice("recursion", Recursion::ALL, Recursion::name)?;
            grammar.bnf(side.unwrap_or(Recursion::Left)).within(source)?.to_string()
        }
        Command::GrammarDiagram => {
            let rules = Vec::from_iter(each(call, "rule"));
            if let Some(name) =
                rules.iter().find(|name| grammar.nonterminals().all(|it| it != **name))
            {
                return Err(Failed::usage(format!("the grammar has no rule `{name}`")));
            }
            grammar.diagram(|name| rules.is_empty() || rules.contains(&name)).within(source)?
        }
        Command::GrammarParse => return parse(call, &grammar),
        Command::GrammarTable => return table(call, &grammar),
        Command::GrammarRewrite => return rewrite(call, &grammar),
        _ => grammar.descent_parser().within(source).map_err(|mut failure| {
            failure.text.extend(grammar.analyse().map(|analysis| report::ll1(&analysis, source)));
            failure
        })?,
    };
    Ok((Status::Success, Body::Text(text)))
}

/// The values of an option that may be repeated, one a line.
fn each<'c>(call: &Call<'c>, option: &str) -> impl Iterator<Item = &'c str> + use<'c> {
    call.get(option).into_iter().flat_map(|it| it.split('\n'))
}

/// Reads the grammar as the options say, and tells the host how.
pub(super) fn read(call: &mut Call) -> Result<Grammar, Failure> {
    let notation = Notation {
        brackets: call.choice("brackets", Brackets::ALL, Brackets::name)?,
        spelling: call.choice("spelling", Spelling::ALL, Spelling::name)?,
        dialect: call.choice("notation", Dialect::ALL, Dialect::name)?,
    };
    let source = call.source()?;
    let mut grammar = Grammar::read(source, notation).within(source)?;
    if let Some(start) =
        call.get("start").filter(|it| !grammar.start_at(it.trim_matches(['<', '>'])))
    {
        return Err(Failed::usage(format!("the grammar has no rule `{}`", abridged(start))));
    }
    for token in each(call, "token") {
        let (name, class) = token.rsplit_once('=').unwrap_or((token, ""));
        let Some(class) = TokenClass::ALL.iter().find(|it| it.name() == class) else {
            let classes = joined(TokenClass::ALL.iter().map(|it| it.name()), ", ");
            return Err(Failed::usage(format!(
                "--token takes a terminal, `=` and one of {classes}"
            )));
        };
        if !grammar.set_class(name, *class) {
            return Err(Failed::usage(format!("the grammar has no terminal `{}`", abridged(name))));
        }
    }
    // Whether terminals are in quotes is plain to see; the remarks tell where it is not.
    if notation.dialect.is_none() && !matches!(grammar.dialect(), Dialect::Ebnf | Dialect::Bnf) {
        let (file, name) = (source.name(), grammar.dialect().name());
        call.host.note(&format!("note: {file}: read as `--notation {name}`\n"));
    }
    for (level, remarks) in [("note", grammar.remarks()), ("warning", &grammar.warnings())] {
        for it in remarks {
            call.host.note(&format!(
                "{level}: {}: {}\n",
                report::place(source, it.span),
                it.message
            ));
        }
    }
    Ok(grammar)
}

fn sentence(call: &Call) -> Option<Source> {
    call.get("input").map(|text| Source::new("<sentence>", if text == "ε" { "" } else { text }))
}

fn table(call: &mut Call, grammar: &Grammar) -> Done {
    let source = call.source()?;
    let table = grammar.table().within(source)?;
    let (mut status, mut limit, mut moves) = (Status::Success, None, None);
    if let Some(sentence) = sentence(call) {
        // The table is worth seeing even if it drives no parser.
        let refusal = match table.moves(&sentence) {
            Err(refusal) if table.is_ll1 => return Err(Failed::refused(refusal, &sentence)),
            Err(refusal) => Some(grammar.descent_parser().err().unwrap_or(refusal).render(source)),
            Ok((made, end)) => {
                moves = Some(made);
                if let Some(Parse::Limit(reached)) = end {
                    (status, limit) = call.reach(reached);
                }
                end.and_then(|it| it.refusal(&sentence)).map(|it| it.render(&sentence))
            }
        };
        if let Some(refusal) = refusal {
            call.say(&refusal);
            status = Status::Refused;
        }
    }
    if !call.wants_data() {
        return Ok((status, call.typeset(&report::ll1_table(&table, moves.as_deref()))));
    }
    let cells = table.rows.iter().flat_map(|(rule, cells)| {
        cells.iter().enumerate().filter(|it| !it.1.is_empty()).map(|(column, cell)| data::Cell {
            rule: rule.clone(),
            terminal: table.terminals.get(column).cloned(),
            productions: cell.iter().map(|it| it + 1).collect(),
        })
    });
    let step = |crate::ebnf::Move { stack, input, action }| data::Move { stack, input, action };
    let data = data::Tabled {
        cells: cells.collect(),
        productions: table.productions,
        terminals: table.terminals,
        ll1: table.is_ll1,
        accepted: (moves.is_some() && limit.is_none()).then_some(status == Status::Success),
        steps: moves.map(|moves| moves.into_iter().map(step).collect()),
        limit,
    };
    Ok((status, Body::GrammarTable(data)))
}

fn rewrite(call: &mut Call, grammar: &Grammar) -> Done {
    let named = |name: &str| {
        let names = || joined(Rewrite::ALL.iter().map(|it| it.name()), ", ");
        let found = Rewrite::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Failed::usage(format!("--only takes one of {}", names())))
    };
    let only = each(call, "only").map(named).collect::<Result<Vec<_>, _>>()?;
    let source = call.source()?;
    let (result, steps) =
        grammar.rewrite(if only.is_empty() { Rewrite::ALL } else { &only }).within(source)?;
    let ll1 = result.analyse().within(source)?.is_ll1();
    if !call.wants_data() {
        return Ok((Status::Success, call.typeset(&report::rewriting(&steps, &result, ll1))));
    }
    let steps = steps.into_iter().map(|it| data::Rewriting { action: it.action, rules: it.rules });
    let data = data::Rewritten { steps: steps.collect(), grammar: result.to_string(), ll1 };
    Ok((Status::Success, Body::GrammarRewrite(data)))
}

/// The sentence is the option `input`, or else the second file.
fn parse(call: &mut Call, grammar: &Grammar) -> Done {
    let given = sentence(call);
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
    Ok((status.max(call.unless_cut(cut).0), call.typeset(&[Block::Verbatim(text)])))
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
        ..data::Analysed::default()
    }
}
