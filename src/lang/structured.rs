//! The layout of `if`, `while`, braces and declarations, which C0 and C1 share.

use pretty::DocAllocator;

use super::Ident;
use super::layout::{Doc, Page, commas, lines};
use crate::base::{Int, Node, grow};

pub(super) const INDENT: isize = 4;

/// The statements directly inside a statement.
pub(super) enum Shape<'s, S> {
    Simple,
    If(&'s S, Option<&'s S>),
    While(&'s S),
    Comp(&'s [Node<S>]),
}

/// A statement of C0 or C1.
pub(super) trait Structured: Sized {
    fn shape(&self) -> Shape<'_, Self>;
    /// The condition of an `if` or `while`, or all of a simple statement.
    fn own<'a>(&'a self, page: &'a Page<'a>) -> Doc<'a>;

    /// Whether an `else` after this statement would bind to an `if` inside it.
    fn is_open(&self) -> bool {
        match self.shape() {
            Shape::If(_, None) => true,
            Shape::If(_, Some(last)) | Shape::While(last) => last.is_open(),
            _ => false,
        }
    }

    fn doc<'a>(&'a self, page: &'a Page<'a>) -> Doc<'a> {
        let head = |keyword| page.text(keyword).append(self.own(page)).append(")");
        grow(|| match self.shape() {
            Shape::Simple => self.own(page),
            Shape::If(stat1, None) => head("if (").append(branch(page, stat1)),
            Shape::If(stat1, Some(stat2)) => {
                let first = match stat1.shape() {
                    Shape::Comp(_) => branch(page, stat1).append(" "),
                    // No text parses to this tree, so braces keep at least its meaning.
                    _ if stat1.is_open() => {
                        page.space().append(braces(page, [stat1.doc(page)])).append(" ")
                    }
                    _ => branch(page, stat1).append(page.hardline()),
                };
                let second = match stat2.shape() {
                    Shape::If(..) => page.space().append(stat2.doc(page)),
                    _ => branch(page, stat2),
                };
                head("if (").append(first).append("else").append(second)
            }
            Shape::While(body) => head("while (").append(branch(page, body)),
            Shape::Comp(statseq) => braces(page, statseq.iter().map(|stat| stat.doc(page))),
        })
    }
}

/// The statement after `if (…)`, `else` or `while (…)`.
fn branch<'a, S: Structured>(page: &'a Page<'a>, stat: &'a S) -> Doc<'a> {
    match stat.shape() {
        Shape::Comp(_) => page.space().append(stat.doc(page)),
        _ => lines(page, [stat.doc(page)]).nest(INDENT),
    }
}

pub(super) fn braces<'a>(page: &'a Page<'a>, body: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    page.text("{").append(lines(page, body).nest(INDENT)).append(page.hardline()).append("}")
}

/// `const …;` and `int …;`, as far as they have names. `initialiser` follows each variable.
pub(super) fn declarations<'a>(
    page: &'a Page<'a>,
    constants: &[(Ident, Int)],
    variables: &[Ident],
    initialiser: &str,
) -> impl Iterator<Item = Doc<'a>> + use<'a> {
    let constants =
        Vec::from_iter(constants.iter().map(|(id, z)| page.text(format!("{id} = {z}"))));
    let variables =
        Vec::from_iter(variables.iter().map(|id| page.text(format!("{id}{initialiser}"))));
    [("const ", constants), ("int ", variables)]
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(keyword, names)| {
            page.text(keyword).append(commas(page, names).nest(INDENT)).append(";")
        })
}
