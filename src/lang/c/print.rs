//! The canonical layout of C. The tree has its parentheses, so the tokens stay as they are,
//! unless few or many parentheses are asked for.

use pretty::DocAllocator;

use super::ast::*;
use crate::base::{Node, grow};
use crate::lang::layout::{Doc, Page, chain, commas, fill, lines, operators, render};
use crate::lang::varied::Parentheses;

const INDENT: isize = 4;

// How tightly an expression holds together. The binary operators lie between these.
const COMMA: u8 = 0;
const ASSIGNMENT: u8 = 1;
const CONDITIONAL: u8 = 2;
const CAST: u8 = 13;
const UNARY: u8 = 14;
const POSTFIX: u8 = 15;

#[derive(Clone, Copy)]
struct Printer<'a>(&'a Page<'a>, Parentheses);

pub(super) fn program(program: &Program) -> String {
    varied(program, Parentheses::Canonical)
}

pub(super) fn varied(program: &Program, parentheses: Parentheses) -> String {
    let page = &Page::new();
    let p = Printer(page, parentheses);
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

    fn specifiers(self, Specifiers { constant, base, storage }: &'a Specifiers) -> Doc<'a> {
        let tagged = |keyword, tag: &'a Option<Ident>, body: Option<Doc<'a>>| {
            let parts = tag.as_ref().map(|tag| self.text(tag)).into_iter().chain(body);
            parts.fold(self.text(keyword), |doc, part| doc.append(" ").append(part))
        };
        let start = self.0.nil().append(storage.map(|it| format!("{it} ")));
        start.append(if *constant { "const " } else { "" }).append(match &base.it {
            Base::Char => self.text("char"),
            Base::Bool => self.text("_Bool"),
            Base::Named(name) => self.text(name),
            Base::Enum(tag, constants) => {
                let constant = |(name, value): &'a Enumerator| {
                    let value = value.as_ref().map(|e| self.operand(e, CONDITIONAL));
                    self.text(name).append(value.map(|e| self.text(" = ").append(e)))
                };
                let all = constants.as_ref().map(|all| self.list(all.iter().map(constant)));
                tagged("enum", tag, all.map(|all| all.enclose("{ ", " }")))
            }
            Base::Int => self.text("int"),
            Base::Void => self.text("void"),
            Base::Struct(tag, members) => {
                let members = members
                    .as_ref()
                    .map(|all| self.braces(all.iter().map(|it| grow(|| self.declaration(it)))));
                tagged("struct", tag, members)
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
                Derivation::Array(length) => {
                    let length = length.as_ref().map(|e| self.operand(e, CONDITIONAL).nest(INDENT));
                    inner.append(self.0.nil().append(length).brackets())
                }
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
            Initialiser::Value(e) => self.operand(e, ASSIGNMENT),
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
            .map_or(self.0.nil(), |e| self.text(before).append(self.operand(e, COMMA).nest(INDENT)))
    }

    fn statement(self, s: &'a Statement) -> Doc<'a> {
        let head = |keyword, e: &'a Expression| {
            self.text(keyword).append(self.operand(e, COMMA).nest(2 * INDENT).parens())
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
                    self.text("case ").append(self.operand(e, CONDITIONAL))
                });
                label.append(":").append(match rest.it {
                    Statement::Case(..) => lines(self.0, [self.statement(rest)]),
                    _ => self.branch(rest),
                })
            }
            Statement::Labelled(name, s) => {
                self.text(name).append(":").append(lines(self.0, [self.statement(s)]))
            }
            Statement::Goto(name) => self.text("goto ").append(name.as_str()).append(";"),
            Statement::Break => self.text("break;"),
            Statement::Continue => self.text("continue;"),
            Statement::Return(e) => self.text("return").append(self.optional(" ", e)).append(";"),
        })
    }

    /// `e` without its own parentheses, if there are to be few.
    fn stripped(self, mut e: &'a Expression) -> &'a Expression {
        while let (Expression::Parenthesised(inner), Parentheses::Few) = (e, self.1) {
            e = inner;
        }
        e
    }

    /// `e` in a place that asks for the precedence `least`.
    fn operand(self, e: &'a Expression, least: u8) -> Doc<'a> {
        use Expression::{Name, Number, Parenthesised, String, Strings};
        let e = self.stripped(e);
        let is_bracketed = match self.1 {
            Parentheses::Canonical => false,
            Parentheses::Few => precedence(e) < least,
            Parentheses::Many => {
                !matches!(e, Name(_) | Number(_) | String(_) | Strings(_) | Parenthesised(_))
            }
        };
        let doc = grow(|| self.expression(e));
        if is_bracketed { doc.parens() } else { doc }
    }

    fn expression(self, e: &'a Expression) -> Doc<'a> {
        let own = precedence(e);
        // Most operands may hold together as loosely as the whole, but some must be tighter.
        let inner = |e: &'a Expression| self.operand(e, own);
        let tighter = |e: &'a Expression| self.operand(e, own + 1);
        let any = |e: &'a Expression| self.operand(e, COMMA);
        match e {
            Expression::Name(name) => self.text(name),
            Expression::Number(text) | Expression::String(text) => self.text(text),
            Expression::Strings(all) => {
                fill(self.0, all.iter().map(|it| self.text(it))).nest(INDENT)
            }
            Expression::Parenthesised(e) => any(e).parens(),
            Expression::Chain(first, rest) if rest.iter().all(|(op, _)| *op == Operator::Comma) => {
                self.list([inner(first)].into_iter().chain(rest.iter().map(|(_, e)| tighter(e))))
            }
            Expression::Chain(first, rest) => chain(
                self.0,
                inner(first),
                rest.iter().map(|(op, e)| (op.spelling(), tighter(e))),
                self.1,
            ),
            Expression::Assignment(op, parts) => self
                .operand(&parts[0], UNARY)
                .append(format!(" {}= ", op.map_or("", Operator::spelling)))
                .append(inner(&parts[1])),
            Expression::Conditional(parts) => operators(
                self.0,
                tighter(&parts[0]),
                [("?", any(&parts[1])), (":", inner(&parts[2]))],
            ),
            Expression::Cast(t, e) => {
                self.typed(&t.specifiers, &t.declarator).parens().append(" ").append(inner(e))
            }
            Expression::Prefix(op, e) => {
                // `- -x` and `& &x` must not run together.
                let runs_on = matches!(self.stripped(e), Expression::Prefix(next, _) if next.spelling()[..1] == op.spelling()[..1] && "+-&".contains(&op.spelling()[..1]));
                let takes_cast =
                    !matches!(op, Prefix::Increment | Prefix::Decrement | Prefix::Sizeof);
                self.text(op.spelling())
                    .append(if runs_on || *op == Prefix::Sizeof { " " } else { "" })
                    .append(self.operand(e, if takes_cast { CAST } else { UNARY }))
            }
            Expression::SizeofType(t) => {
                self.text("sizeof").append(self.typed(&t.specifiers, &t.declarator).parens())
            }
            Expression::Index(parts) => inner(&parts[0]).append(any(&parts[1]).brackets()),
            Expression::Call(g, arguments) => {
                let arguments = arguments.iter().map(|e| self.operand(e, ASSIGNMENT));
                inner(g).append(self.list(arguments).parens())
            }
            // `1 .a` must not become the number `1.a`.
            Expression::Member(e, member) => inner(e)
                .append(if let Expression::Number(_) = self.stripped(e) { " ." } else { "." })
                .append(member.as_str()),
            Expression::Arrow(e, member) => inner(e).append("->").append(member.as_str()),
            Expression::Postfix(e, op) => inner(e).append(op.spelling()),
        }
    }
}

fn precedence(e: &Expression) -> u8 {
    use Operator::*;
    match e {
        Expression::Chain(_, rest) => match rest.first().map_or(Comma, |(op, _)| *op) {
            Comma => COMMA,
            Or => 3,
            And => 4,
            BitOr => 5,
            BitXor => 6,
            BitAnd => 7,
            Eq | Ne => 8,
            Lt | Le | Gt | Ge => 9,
            Shl | Shr => 10,
            Add | Sub => 11,
            Mul | Div | Mod => 12,
        },
        Expression::Assignment(..) => ASSIGNMENT,
        Expression::Conditional(_) => CONDITIONAL,
        Expression::Cast(..) => CAST,
        Expression::Prefix(..) | Expression::SizeofType(_) => UNARY,
        _ => POSTFIX,
    }
}
