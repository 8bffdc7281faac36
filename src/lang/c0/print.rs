//! The canonical layout of C0.

use pretty::DocAllocator;

use super::ast::*;
use crate::base::{Node, grow};
use crate::lang::layout::{Doc, Page, commas, lines, operators, render};
use crate::lang::varied::Parentheses;

const INDENT: isize = 4;

pub(crate) fn program(program: &Program) -> String {
    let page = &Page::new();
    let block = &program.block;
    let declaration = |keyword, names| page.text(keyword).append(commas(page, names).nest(INDENT));
    let constants: Vec<_> =
        block.constants().iter().map(|(id, z)| page.text(format!("{} = {z}", id.it))).collect();
    let variables: Vec<_> = block.variables().iter().map(|id| page.text(id.as_str())).collect();
    let declarations = [("const ", constants), ("int ", variables)]
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(keyword, names)| declaration(keyword, names).append(";"));
    let body = declarations
        .chain(block.statements().iter().map(|stat| statement(page, stat)))
        .chain([page.text("return 0;")]);
    let main = page.text("int main() ").append(braces(page, body));
    render(page.text("#include <stdio.h>").append(lines(page, [page.nil(), main])))
}

pub(super) fn varied(program: &Program, parentheses: Parentheses) -> String {
    let mut program = program.clone();
    program.each_statement(&mut |stat| match stat {
        Statement::Assignment(_, exp) => exp.regroup(parentheses),
        Statement::If(exp, ..) | Statement::While(exp, _) => {
            exp.left.regroup(parentheses);
            exp.right.regroup(parentheses);
        }
        _ => {}
    });
    self::program(&program)
}

pub(crate) fn piece(piece: &Piece) -> String {
    let page = &Page::new();
    let text = render(match piece {
        Piece::Statements(all) => lines(page, all.iter().map(|stat| statement(page, stat))),
        Piece::Condition(exp) => condition(page, exp),
        Piece::Expression(exp) => exp.doc(page),
    });
    text.trim_start().into()
}

fn braces<'a>(page: &'a Page<'a>, body: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
    page.text("{").append(lines(page, body).nest(INDENT)).append(page.hardline()).append("}")
}

fn statement<'a>(page: &'a Page<'a>, stat: &'a Statement) -> Doc<'a> {
    let head = |keyword, exp| page.text(keyword).append(condition(page, exp)).append(")");
    grow(|| match stat {
        Statement::Assignment(id, exp) => {
            page.text(format!("{} = ", id.it)).append(exp.doc(page).nest(INDENT)).append(";")
        }
        Statement::If(exp, stat1, None) => head("if (", exp).append(branch(page, stat1)),
        Statement::If(exp, stat1, Some(stat2)) => {
            let first = match &stat1.it {
                Statement::Comp(_) => branch(page, stat1).append(" "),
                // No text parses to this tree, so braces keep at least its meaning.
                open if open.is_open() => page
                    .space()
                    .append(braces(page, [statement(page, open)].into_iter()))
                    .append(" "),
                _ => branch(page, stat1).append(page.hardline()),
            };
            let second = match &stat2.it {
                Statement::If(..) => page.space().append(statement(page, stat2)),
                _ => branch(page, stat2),
            };
            head("if (", exp).append(first).append("else").append(second)
        }
        Statement::While(exp, body) => head("while (", exp).append(branch(page, body)),
        Statement::Comp(statseq) => braces(page, statseq.iter().map(|stat| statement(page, stat))),
        Statement::Scanf(Format::I, id) => page.text(format!("scanf(\"%i\", &{});", id.it)),
        Statement::Scanf(Format::D, id) => page.text(format!("scanf(\"%d\", &{});", id.it)),
        Statement::Printf(id) => page.text(format!("printf(\"%d\", {});", id.it)),
    })
}

/// The statement after `if (…)`, `else` or `while (…)`.
fn branch<'a>(page: &'a Page<'a>, stat: &'a Node<Statement>) -> Doc<'a> {
    match stat.it {
        Statement::Comp(_) => page.space().append(statement(page, stat)),
        _ => lines(page, [statement(page, stat)]).nest(INDENT),
    }
}

fn condition<'a>(page: &'a Page<'a>, exp: &'a Node<BoolExpression>) -> Doc<'a> {
    let right = (exp.relation.spelling(), exp.right.doc(page));
    operators(page, exp.left.doc(page), [right]).nest(2 * INDENT)
}
