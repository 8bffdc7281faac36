//! The canonical layout of C0.

use pretty::DocAllocator;

use super::ast::*;
use crate::lang::layout::{Doc, Page, lines, operators, render};
use crate::lang::structured::{INDENT, Shape, Structured, braces, declarations};
use crate::lang::varied::Parentheses;

pub(crate) fn program(program: &Program) -> String {
    let (page, block) = (&Page::new(), &program.block);
    let body = declarations(page, block.constants(), block.variables(), "")
        .chain(block.statements().iter().map(|stat| stat.doc(page)))
        .chain([page.text("return 0;")]);
    let main = page.text("int main() ").append(braces(page, body));
    render(page.text("#include <stdio.h>").append(lines(page, [page.nil(), main])))
}

pub(super) fn varied(program: &Program, parentheses: Parentheses) -> String {
    if parentheses == Parentheses::Canonical {
        return self::program(program);
    }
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
        Piece::Statements(all) => lines(page, all.iter().map(|stat| stat.doc(page))),
        Piece::Condition(exp) => condition(page, exp),
        Piece::Expression(exp) => exp.doc(page),
    });
    text.trim_start().into()
}

impl Structured for Statement {
    fn shape(&self) -> Shape<'_, Self> {
        match self {
            Self::If(_, stat1, stat2) => Shape::If(stat1, stat2.as_ref().map(|stat2| &stat2.it)),
            Self::While(_, body) => Shape::While(body),
            Self::Comp(statseq) => Shape::Comp(statseq),
            _ => Shape::Simple,
        }
    }

    fn own<'a>(&'a self, page: &'a Page<'a>) -> Doc<'a> {
        match self {
            Self::Assignment(id, exp) => {
                page.text(id.as_str()).append(" = ").append(exp.doc(page).nest(INDENT)).append(";")
            }
            Self::If(exp, ..) | Self::While(exp, _) => condition(page, exp),
            Self::Comp(_) => page.nil(),
            Self::Scanf(Format::I, id) => page.text(id.as_str()).enclose("scanf(\"%i\", &", ");"),
            Self::Scanf(Format::D, id) => page.text(id.as_str()).enclose("scanf(\"%d\", &", ");"),
            Self::Printf(id) => page.text(id.as_str()).enclose("printf(\"%d\", ", ");"),
        }
    }
}

fn condition<'a>(page: &'a Page<'a>, exp: &'a BoolExpression) -> Doc<'a> {
    let right = (exp.relation.spelling(), exp.right.doc(page));
    operators(page, exp.left.doc(page), [right]).nest(2 * INDENT)
}
