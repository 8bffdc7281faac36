//! The canonical layout of PL/0, in the lecture's spelling, and what its dialects write instead.

use pretty::DocAllocator;

use super::ast::*;
use crate::base::grow;
use crate::lang::layout::{Doc, Page, commas, lines, operators, render};
use crate::lang::varied::{Dialect, Parentheses, Style};

const INDENT: isize = 2;

pub(super) const DIALECT: Dialect = Dialect {
    comments: &[("{", "}"), ("(*", "*)"), ("/*", "*/"), ("//", "\n")],
    spellings: &[
        ("READ", &["READ", "?"]),
        ("WRITE", &["WRITE", "!", "WRITELN"]),
        ("#", &["#", "<>", "!="]),
        ("=", &["=", "=="]),
        (".", &[".", ".", ""]),
    ],
    any_case: true,
};

pub(super) fn program(program: &Program) -> String {
    let page = &Page::new();
    let header = program.name.iter().map(|name| page.text(format!("PROGRAM {};", name.it)));
    let text = render(lines(page, header.chain(block(page, &program.block, "."))));
    text.trim_start().into()
}

pub(super) fn varied(program: &Program, style: &Style) -> String {
    let mut program = program.clone();
    if style.parentheses != Parentheses::Canonical {
        regroup_block(&mut program.block, style.parentheses);
    }
    // The period may be left out, and an empty text is no program.
    if style.respells && (style.flourish || program.block.statement.it == Statement::Empty) {
        program.name.get_or_insert_with(|| crate::lang::ident("varied"));
    }
    self::program(&program)
}

fn regroup_block(block: &mut Block, parentheses: Parentheses) {
    block.procedures.iter_mut().for_each(|p| grow(|| regroup_block(&mut p.block, parentheses)));
    regroup(&mut block.statement, parentheses);
}

fn regroup(s: &mut Statement, parentheses: Parentheses) {
    let expressions = match s {
        Statement::Assignment(_, e) => vec![e],
        Statement::Write(es) => es.iter_mut().collect(),
        Statement::If(c, ..) | Statement::While(c, _) => match &mut c.it {
            Condition::Odd(e) => vec![e],
            Condition::Comparison(e1, _, e2) => vec![e1, e2],
        },
        _ => Vec::new(),
    };
    expressions.into_iter().for_each(|e| e.regroup(parentheses));
    s.inner().into_iter().for_each(|inner| grow(|| regroup(inner, parentheses)));
}

/// The parts of a block that each start a line. `end` follows the last.
fn block<'a>(page: &'a Page<'a>, block: &'a Block, end: &'a str) -> Vec<Doc<'a>> {
    let constants: Vec<_> =
        block.constants.iter().map(|(k, z)| page.text(format!("{} = {z}", k.it))).collect();
    let variables: Vec<_> = block.variables.iter().map(|x| page.text(x.as_str())).collect();
    let declarations =
        [("CONST ", constants), ("VAR ", variables)].into_iter().filter(|(_, all)| !all.is_empty());
    let declarations = declarations.map(|(keyword, all)| {
        page.text(keyword).append(commas(page, all).nest(INDENT)).append(";")
    });
    let procedures = block.procedures.iter().map(|p| {
        let inner = grow(|| self::block(page, &p.block, ";"));
        page.text(format!("PROCEDURE {};", p.name.it)).append(lines(page, inner).nest(INDENT))
    });
    declarations.chain(procedures).chain([statement(page, &block.statement).append(end)]).collect()
}

fn statement<'a>(page: &'a Page<'a>, s: &'a Statement) -> Doc<'a> {
    let list = |keyword, parts: Vec<Doc<'a>>| match parts.len() {
        0 => page.text("WRITELN"),
        1 => page.text(keyword).append(" ").append(commas(page, parts).nest(INDENT)),
        _ => page.text(keyword).append(commas(page, parts).nest(INDENT).parens()),
    };
    let head =
        |first, c, last| page.text(first).append(condition(page, c).nest(2 * INDENT)).append(last);
    grow(|| match s {
        Statement::Empty => page.nil(),
        Statement::Assignment(x, e) => {
            page.text(x.as_str()).append(" := ").append(e.doc(page).nest(INDENT))
        }
        Statement::Call(p) => page.text("CALL ").append(p.as_str()),
        Statement::Read(xs) => list("READ", xs.iter().map(|x| page.text(x.as_str())).collect()),
        Statement::Write(es) => list("WRITE", es.iter().map(|e| e.doc(page)).collect()),
        Statement::Compound(ss) => compound(page, ss.iter().map(|s| &s.it).collect()),
        Statement::If(c, s1, None) => head("IF ", c, " THEN").append(branch(page, s1)),
        Statement::If(c, s1, Some(s2)) => {
            // No text parses to an open statement here, so BEGIN and END keep at least its meaning.
            let first = if s1.is_open() {
                lines(page, [compound(page, vec![s1])])
            } else {
                branch(page, s1)
            };
            let second = match s2.it {
                Statement::If(..) => page.space().append(statement(page, s2)),
                _ => branch(page, s2),
            };
            head("IF ", c, " THEN")
                .append(first)
                .append(page.hardline())
                .append("ELSE")
                .append(second)
        }
        Statement::While(c, body) => head("WHILE ", c, " DO").append(branch(page, body)),
    })
}

fn compound<'a>(page: &'a Page<'a>, ss: Vec<&'a Statement>) -> Doc<'a> {
    let last = ss.len().saturating_sub(1);
    let shown = ss.into_iter().enumerate().filter(|(at, s)| *at < last || **s != Statement::Empty);
    let body = shown.map(|(at, s)| statement(page, s).append(if at < last { ";" } else { "" }));
    page.text("BEGIN").append(lines(page, body).nest(INDENT)).append(page.hardline()).append("END")
}

/// The statement after `THEN`, `ELSE` or `DO`.
fn branch<'a>(page: &'a Page<'a>, s: &'a Statement) -> Doc<'a> {
    match s {
        Statement::Empty => page.nil(),
        Statement::Compound(_) => lines(page, [statement(page, s)]),
        _ => lines(page, [statement(page, s)]).nest(INDENT),
    }
}

fn condition<'a>(page: &'a Page<'a>, c: &'a crate::base::Node<Condition>) -> Doc<'a> {
    match &c.it {
        Condition::Odd(e) => page.text("ODD ").append(e.doc(page)),
        Condition::Comparison(e1, relation, e2) => {
            operators(page, e1.doc(page), [(relation.spelling(), e2.doc(page))])
        }
    }
}
