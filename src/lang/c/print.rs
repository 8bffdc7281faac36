//! The canonical layout of C. The tree has its parentheses, so the tokens stay as they are.

use pretty::DocAllocator;

use super::ast::*;
use crate::base::{Node, grow};
use crate::lang::layout::{Doc, Page, commas, lines, operators, render};

const INDENT: isize = 4;

#[derive(Clone, Copy)]
struct Printer<'a>(&'a Page<'a>);

pub(super) fn program(program: &Program) -> String {
    let page = &Page::new();
    let p = Printer(page);
    let mut after_function = false;
    let items = program.items.iter().map(|item| {
        let (doc, is_function) = match &item.it {
            Item::Declaration(it) => (p.declaration(it), false),
            Item::Function(specifiers, declarator, body) => {
                (p.typed(specifiers, declarator).append(" ").append(p.block(body)), true)
            }
        };
        let apart = std::mem::replace(&mut after_function, is_function) || is_function;
        page.nil().append(apart.then(|| page.hardline())).append(doc)
    });
    render(lines(page, items)).trim_start().into()
}

impl<'a> Printer<'a> {
    fn text(self, text: &'a str) -> Doc<'a> {
        self.0.text(text)
    }

    fn braces(self, body: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        self.text("{")
            .append(lines(self.0, body).nest(INDENT))
            .append(self.0.hardline())
            .append("}")
    }

    fn list(self, parts: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        commas(self.0, parts).nest(INDENT)
    }

    fn specifiers(self, Specifiers { constant, base }: &'a Specifiers) -> Doc<'a> {
        self.text(if *constant { "const " } else { "" }).append(match &base.it {
            Base::Int => self.text("int"),
            Base::Void => self.text("void"),
            Base::Struct(tag, members) => {
                let members = members
                    .as_ref()
                    .map(|all| self.braces(all.iter().map(|it| grow(|| self.declaration(it)))));
                let parts = tag.as_ref().map(|tag| self.text(tag)).into_iter().chain(members);
                parts.fold(self.text("struct"), |doc, part| doc.append(" ").append(part))
            }
        })
    }

    fn declarator(self, Declarator { name, derivations }: &'a Declarator) -> Doc<'a> {
        let (mut doc, mut is_pointer) = (self.text(name.as_ref().map_or("", |name| name)), false);
        for derivation in derivations {
            let inner = if is_pointer { doc.clone().parens() } else { doc.clone() };
            is_pointer = matches!(derivation, Derivation::Pointer(_));
            doc = grow(|| match derivation {
                Derivation::Pointer(constant) => {
                    self.text(if *constant { "*const " } else { "*" }).append(doc)
                }
                Derivation::Array(length) => inner.append(self.optional("", length).brackets()),
                Derivation::Function(all) => inner.append(
                    self.list(all.iter().map(|it| self.typed(&it.specifiers, &it.declarator)))
                        .parens(),
                ),
            });
        }
        doc
    }

    fn typed(self, specifiers: &'a Specifiers, declarator: &'a Declarator) -> Doc<'a> {
        let space = if *declarator == Declarator::default() { "" } else { " " };
        self.specifiers(specifiers).append(space).append(self.declarator(declarator))
    }

    fn declaration(self, Declaration { specifiers, declarators }: &'a Declaration) -> Doc<'a> {
        let each = declarators.iter().map(|(declarator, initialiser)| {
            self.declarator(declarator).append(
                initialiser.as_ref().map(|it| self.text(" = ").append(self.initialiser(it))),
            )
        });
        self.specifiers(specifiers)
            .append(if declarators.is_empty() { "" } else { " " })
            .append(self.list(each))
            .append(";")
    }

    fn initialiser(self, initialiser: &'a Initialiser) -> Doc<'a> {
        match initialiser {
            Initialiser::Value(e) => self.expression(e),
            Initialiser::List(all) => {
                self.list(all.iter().map(|it| grow(|| self.initialiser(it)))).braces()
            }
        }
    }

    fn block(self, items: &'a [Node<Statement>]) -> Doc<'a> {
        self.braces(items.iter().map(|s| self.statement(s)))
    }

    fn branch(self, s: &'a Statement) -> Doc<'a> {
        match s {
            Statement::Block(items) => self.text(" ").append(self.block(items)),
            _ => lines(self.0, [self.statement(s)]).nest(INDENT),
        }
    }

    fn optional(self, before: &'a str, e: &'a Option<Node<Expression>>) -> Doc<'a> {
        e.as_ref()
            .map_or(self.0.nil(), |e| self.text(before).append(self.expression(e).nest(INDENT)))
    }

    fn statement(self, s: &'a Statement) -> Doc<'a> {
        let head = |keyword, e: &'a Expression| {
            self.text(keyword).append(self.expression(e).nest(2 * INDENT).parens())
        };
        let after = |s: &Statement| {
            if matches!(s, Statement::Block(_)) { self.text(" ") } else { self.0.hardline() }
        };
        grow(|| match s {
            Statement::Declaration(it) => self.declaration(it),
            Statement::Expression(e) => self.optional("", e).append(";"),
            Statement::Block(items) => self.block(items),
            Statement::If(e, s1, s2) => {
                head("if ", e).append(self.branch(s1)).append(s2.as_ref().map(|s2| {
                    let second = if let Statement::If(..) = s2.it {
                        self.text(" ").append(self.statement(s2))
                    } else {
                        self.branch(s2)
                    };
                    after(s1).append("else").append(second)
                }))
            }
            Statement::While(e, body) => head("while ", e).append(self.branch(body)),
            Statement::Do(body, e) => self
                .text("do")
                .append(self.branch(body))
                .append(after(body))
                .append(head("while ", e))
                .append(";"),
            Statement::For(first, rest, body) => {
                let parts = self
                    .statement(first)
                    .append(self.optional(" ", &rest[0]))
                    .append(";")
                    .append(self.optional(" ", &rest[1]));
                self.text("for ").append(parts.parens()).append(self.branch(body))
            }
            Statement::Switch(e, body) => match &body.it {
                Statement::Block(items) => {
                    let indent =
                        |s: &Statement| if let Statement::Case(..) = s { 0 } else { INDENT };
                    let items = items
                        .iter()
                        .map(|s| self.0.hardline().append(self.statement(s)).nest(indent(s)));
                    head("switch ", e)
                        .append(" {")
                        .append(self.0.concat(items))
                        .append(self.0.hardline())
                        .append("}")
                }
                other => head("switch ", e).append(self.branch(other)),
            },
            Statement::Case(label, rest) => {
                let label = label.as_ref().map_or(self.text("default"), |e| {
                    self.text("case ").append(self.expression(e))
                });
                label.append(":").append(match rest.it {
                    Statement::Case(..) => lines(self.0, [self.statement(rest)]),
                    _ => self.branch(rest),
                })
            }
            Statement::Break => self.text("break;"),
            Statement::Continue => self.text("continue;"),
            Statement::Return(e) => self.text("return").append(self.optional(" ", e)).append(";"),
        })
    }

    fn expression(self, e: &'a Expression) -> Doc<'a> {
        let inner = |e: &'a Expression| grow(|| self.expression(e));
        match e {
            Expression::Name(name) => self.text(name),
            Expression::Number(text) | Expression::String(text) => self.text(text),
            Expression::Parenthesised(e) => inner(e).parens(),
            Expression::Chain(first, rest) if rest.iter().all(|(op, _)| *op == Operator::Comma) => {
                self.list([inner(first)].into_iter().chain(rest.iter().map(|(_, e)| inner(e))))
            }
            Expression::Chain(first, rest) => operators(
                self.0,
                inner(first),
                rest.iter().map(|(op, e)| (op.spelling(), inner(e))),
            ),
            Expression::Assignment(op, parts) => inner(&parts[0])
                .append(format!(" {}= ", op.map_or("", Operator::spelling)))
                .append(inner(&parts[1])),
            Expression::Conditional(parts) => operators(
                self.0,
                inner(&parts[0]),
                [("?", inner(&parts[1])), (":", inner(&parts[2]))],
            ),
            Expression::Cast(t, e) => {
                self.typed(&t.specifiers, &t.declarator).parens().append(" ").append(inner(e))
            }
            Expression::Prefix(op, e) => {
                // `- -x` and `& &x` must not run together.
                let runs_on = matches!(e.it, Expression::Prefix(next, _) if next.spelling()[..1] == op.spelling()[..1] && "+-&".contains(&op.spelling()[..1]));
                self.text(op.spelling())
                    .append(if runs_on || *op == Prefix::Sizeof { " " } else { "" })
                    .append(inner(e))
            }
            Expression::SizeofType(t) => {
                self.text("sizeof").append(self.typed(&t.specifiers, &t.declarator).parens())
            }
            Expression::Index(parts) => inner(&parts[0]).append(inner(&parts[1]).brackets()),
            Expression::Call(g, arguments) => {
                inner(g).append(self.list(arguments.iter().map(|e| inner(e))).parens())
            }
            // `1 .a` must not become the number `1.a`.
            Expression::Member(e, member) => inner(e)
                .append(if let Expression::Number(_) = e.it { " ." } else { "." })
                .append(member.as_str()),
            Expression::Arrow(e, member) => inner(e).append("->").append(member.as_str()),
            Expression::Postfix(e, op) => inner(e).append(op.spelling()),
        }
    }
}
