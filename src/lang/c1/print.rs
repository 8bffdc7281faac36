//! The canonical layout of C1.

use pretty::DocAllocator;

use super::ast::*;
use crate::lang::layout::{Doc, Page, commas, lines, operators, render};
use crate::lang::structured::{INDENT, Shape, Structured, braces, declarations};

/// `initialiser` follows each variable's name.
pub(super) fn program(program: &Program, initialiser: &str) -> String {
    let page = &Page::new();
    let declared =
        |it: &Declarations| declarations(page, &it.constants, &it.variables, initialiser);
    let functions = program.functions.iter().flat_map(|f| {
        let parameters = f.parameters.iter().map(|parameter| match parameter {
            Parameter::Value(x) => page.text(format!("int {x}")),
            Parameter::Reference(p) => page.text(format!("int *{p}")),
        });
        let head = page.text(format!("void {}", f.name)).append(list(page, parameters));
        let body =
            declared(&f.block.declarations).chain(f.block.statements.iter().map(|it| it.doc(page)));
        [page.nil(), head.append(" ").append(braces(page, body))]
    });
    let mut globals = declared(&program.globals).peekable();
    let gap = globals.peek().map(|_| page.nil());
    render(
        page.text("#include <stdio.h>")
            .append(lines(page, gap.into_iter().chain(globals).chain(functions))),
    )
}

fn list<'a>(page: &'a Page<'a>, parts: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
    commas(page, parts).nest(2 * INDENT).parens()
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
        let argument = |e: &'a Argument| match e {
            Argument::Expression(exp) => exp.doc(page),
            Argument::AddressOf(x) => page.text(format!("&{x}")),
        };
        let simple = match self {
            Self::If(exp, ..) | Self::While(exp, _) => {
                let right = (exp.relation, exp.right.doc(page));
                return operators(page, exp.left.doc(page), [right]).nest(2 * INDENT);
            }
            Self::Comp(_) => return page.nil(),
            Self::Assignment(place, e) => {
                page.text(format!("{place} = ")).append(argument(e).nest(INDENT))
            }
            Self::Call(f, all) => {
                page.as_string(f).append(list(page, all.iter().map(|e| argument(e))))
            }
            Self::Scanf(format, place) => {
                let format = if *format == Format::I { "%i" } else { "%d" };
                page.text(match place {
                    Place::Variable(x) => format!("scanf(\"{format}\", &{x})"),
                    Place::Pointee(p) => format!("scanf(\"{format}\", {p})"),
                })
            }
            Self::Printf(place) => page.text(format!("printf(\"%d\", {place})")),
        };
        simple.append(";")
    }
}
