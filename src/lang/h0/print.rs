//! The canonical layout of H0, which obeys Haskell's layout rule, and other ways to write it.

use pretty::DocAllocator;

use super::ast::*;
use crate::base::{Division, grow};
use crate::lang::layout::{Doc, Page, fill, lines, operators, render};
use crate::lang::varied::{Dialect, Parentheses};

pub(super) const DIALECT: Dialect = Dialect {
    // Without the space, a minus before the comment would become part of it.
    comments: &[(" -- ", "\n"), ("{-", "-}"), ("{- {- -}", "-}")],
    spellings: &[
        ("`div`", &["`div`", "'div'", "'div '"]),
        ("`mod`", &["`mod`", "'mod'", "'mod '"]),
    ],
    any_case: false,
};

pub(super) fn program(program: &Program) -> String {
    text(program, false)
}

pub(super) fn varied(program: &Program, parentheses: Parentheses) -> String {
    let mut program = program.clone();
    program.each_rhs(&mut |r| r.expressions().into_iter().for_each(|e| e.regroup(parentheses)));
    text(&program, parentheses == Parentheses::Many)
}

/// The program as GHC takes it: each value is an `Int`, and no name clashes with the Prelude's.
pub(super) fn for_ghc(program: &Program, division: Division) -> String {
    const HEAD: &str = "module Main where\n\
        import Prelude (IO, Int, div, mod, print, readLn, (+), (-), (*))\n\
        import Prelude ((==), (/=), (<), (>), (<=), (>=))\n\
        import qualified Prelude as P\n\n";
    let typed = |f: &Function| Function::new(f.name.clone(), f.parameters.len(), f.rhs.it.clone());
    let functions = program.functions.iter().map(|f| typed(f).into()).collect();
    let plain = Program { header: false, functions, main: program.main.clone(), ..*program };
    let text = text(&plain, false).replace("<- readLn", "<- (readLn :: IO Int)");
    HEAD.to_owned()
        + &match division {
            Division::Floor => text,
            Division::Truncate => text.replace("`div`", "`P.quot`").replace("`mod`", "`P.rem`"),
        }
}

/// If it is to be `bracketed`, each condition, call and `if` gets parentheses.
fn text(program: &Program, bracketed: bool) -> String {
    let page = &Page::new();
    let header = program.header.then(|| page.text("module Main where"));
    let functions = program.functions.iter().map(|f| function(page, f, bracketed));
    let main = program.main.iter().map(|main| self::main(page, main));
    let mut parts = header.into_iter().chain(functions).chain(main);
    let first = page.nil().append(parts.next());
    render(first.append(lines(page, parts.map(|part| page.hardline().append(part)))))
}

fn function<'a>(page: &'a Page<'a>, f: &'a Function, bracketed: bool) -> Doc<'a> {
    let signature = f.signature.as_ref().map(|it| {
        let arrows = (0..it.arity).map(|_| ("->", page.text("Int")));
        let first = page.text(format!("{} :: Int", it.name.it));
        operators(page, first, arrows).nest(4).append(page.hardline())
    });
    let words = [&f.name].into_iter().chain(&f.parameters).map(|it| page.text(it.as_str()));
    let body = page.line().append(rhs(page, &f.rhs, bracketed)).nest(2).group();
    page.nil().append(signature).append(fill(page, words).nest(4)).append(" =").append(body)
}

fn main<'a>(page: &'a Page<'a>, main: &'a Main) -> Doc<'a> {
    const HEAD: &str = "main = do ";
    let reads = main.reads.iter().map(|xi| page.text(format!("{} <- readLn", xi.it)));
    let print = page.text("print ").append(rhs(page, &main.call, false).parens());
    let mut actions = reads.chain([print]);
    let first = page.text(HEAD).append(actions.next());
    first.append(lines(page, actions)).nest(HEAD.len() as isize)
}

fn rhs<'a>(page: &'a Page<'a>, r: &'a Rhs, bracketed: bool) -> Doc<'a> {
    let bracket = |doc: Doc<'a>| if bracketed { doc.parens() } else { doc };
    match r {
        Rhs::Result(e) => e.doc(page).nest(2),
        Rhs::Call(f, arguments) => {
            let arguments = arguments.iter().map(|argument| match &argument.it {
                Factor::Ident(xi) => page.text(xi.as_str()),
                Factor::Number(z) => page.as_string(z),
                Factor::Parenthesised(e) => e.doc(page).nest(2).parens(),
            });
            bracket(fill(page, [page.text(f.as_str())].into_iter().chain(arguments)).nest(2))
        }
        Rhs::If(b, r1, r2) => grow(|| {
            let b = operators(page, b.left.doc(page), [(b.relation, b.right.doc(page))]);
            let first = page.line().append("then ").append(rhs(page, r1, bracketed).nest(5));
            let second = page.line().append("else ").append(rhs(page, r2, bracketed));
            bracket(
                page.text("if ").append(bracket(b).nest(4)).append(first).append(second).group(),
            )
        }),
    }
}
