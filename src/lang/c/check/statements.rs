//! Statements, and where `break`, `continue` and `case` may stand.

use super::{Checker, Checking, bad_declaration, mismatch};
use crate::base::{Node, Refusal, Set, Span, grow};
use crate::lang::c::ast::{self, Expression, Statement as Written};
use crate::lang::c::typed::{Block, Loop, LoopKind, Statement, Switch, Value};
use crate::lang::c::unsupported;

fn misplaced(span: Span, message: &str) -> Refusal {
    Refusal::new("misplaced-statement", span, message)
}

impl Checker {
    /// The contents of a block, in the present scope.
    pub(super) fn items(&mut self, items: &[Node<Written>], is_function: bool) -> Checking<Block> {
        let mut block = Block::default();
        for item in items {
            self.item(item, &mut block, is_function)?;
        }
        Ok(block)
    }

    fn item(&mut self, item: &Node<Written>, block: &mut Block, is_function: bool) -> Checking<()> {
        let Written::Declaration(declaration) = &item.it else {
            return self.append(block, |it| it.statement(item));
        };
        if !is_function || !block.statements.is_empty() {
            self.extension(item.span, "declarations after the start of a function")?;
        }
        self.local_declaration(declaration, block)
    }

    /// Adds a statement to a block, which must know the labels in it.
    fn append(
        &mut self,
        block: &mut Block,
        check: impl FnOnce(&mut Self) -> Checking<Node<Statement>>,
    ) -> Checking<()> {
        let (first, statement) = (self.labels.count, check(self)?);
        if first < self.labels.count {
            block.labels.push((first..self.labels.count, block.statements.len()));
        }
        block.statements.push(statement);
        Ok(())
    }

    fn inner(&mut self, s: &Node<Written>) -> Checking<Box<Node<Statement>>> {
        self.statement(s).map(Box::new)
    }

    fn statement(&mut self, s: &Node<Written>) -> Checking<Node<Statement>> {
        let span = s.span;
        let statement = grow(|| match &s.it {
            Written::Declaration(_) => Err(misplaced(span, "a declaration is not a statement")),
            Written::Expression(None) => Ok(Statement::Block(Block::default())),
            Written::Expression(Some(e)) => self.value(e).map(|it| {
                let cells = self.cells(&it);
                Statement::Expression(it.value, cells)
            }),
            Written::Block(items) => self.scoped(|it| it.items(items, false)).map(Statement::Block),
            Written::If(e, s1, s2) => Ok(Statement::If(
                self.condition(e)?,
                self.inner(s1)?,
                s2.as_ref().map(|s2| self.inner(s2)).transpose()?,
            )),
            Written::While(e, body) => self.repeat(LoopKind::While, [None, Some(e), None], body),
            Written::Do(body, e) => self
                .extension(span, "`do`")
                .and_then(|()| self.repeat(LoopKind::Do, [None, Some(e), None], body)),
            Written::For(first, rest, body) => {
                self.scoped(|it| it.for_loop(first, rest, body, span))
            }
            Written::Switch(e, body) => self.scoped(|it| it.switch(e, body, span)),
            Written::Case(..) if self.around.contains(&None) => {
                Err(unsupported(span, "labels that are not directly in their switch's block"))
            }
            Written::Case(..) => Err(misplaced(span, "this label is in no `switch`")),
            Written::Break if self.around.is_empty() => {
                Err(misplaced(span, "this `break` is in no loop or `switch`"))
            }
            Written::Break => self
                .extension(span, "`break`, but for the end of a case")
                .map(|()| Statement::Break),
            Written::Continue => {
                self.extension(span, "`continue`")?;
                let innermost = self.around.iter_mut().rev().flatten().next();
                *innermost.ok_or_else(|| misplaced(span, "this `continue` is in no loop"))? = true;
                Ok(Statement::Continue)
            }
            Written::Labelled(name, s) => {
                Ok(Statement::Labelled(self.label(name)?, self.inner(s)?))
            }
            Written::Goto(name) => self.goto(name).map(Statement::Goto),
            Written::Return(None) if self.result.is_void() => {
                Ok(Statement::Return(self.in_main.then(|| span.holds(Value::Constant(0)))))
            }
            Written::Return(None) => Err(mismatch(span, "this function must return a value")),
            Written::Return(Some(_)) if self.result.is_void() => {
                let refusal = mismatch(span, "a `void` function returns no value");
                Err(if self.in_main { refusal.help("write `int main()`") } else { refusal })
            }
            Written::Return(Some(e)) => {
                let it = self.value(e)?;
                Ok(Statement::Return(Some(self.convert(it, &self.result, "the result")?)))
            }
        })?;
        Ok(span.holds(statement))
    }

    fn effect(&mut self, e: Option<&Node<Expression>>) -> Checking<Option<Node<Value>>> {
        e.map(|e| self.value(e).map(|it| self.discarded(it))).transpose()
    }

    fn repeat(
        &mut self,
        kind: LoopKind,
        [e1, e2, e3]: [Option<&Node<Expression>>; 3],
        body: &Node<Written>,
    ) -> Checking<Statement> {
        let (first, condition, next) =
            (self.effect(e1)?, e2.map(|e| self.condition(e)).transpose()?, self.effect(e3)?);
        self.around.push(Some(false));
        let body = self.statement(body)?;
        let continues = self.around.pop() == Some(Some(true));
        Ok(Statement::Loop(Box::new(Loop { kind, first, condition, next, body, continues })))
    }

    fn for_loop(
        &mut self,
        first: &Node<Written>,
        [e2, e3]: &[Option<Node<Expression>>; 2],
        body: &Node<Written>,
        span: Span,
    ) -> Checking<Statement> {
        let (e2, e3) = (e2.as_ref(), e3.as_ref());
        let Written::Declaration(declaration) = &first.it else {
            let e1 = if let Written::Expression(e1) = &first.it { e1.as_ref() } else { None };
            if e1.and(e2).and(e3).is_none() {
                self.extension(span, "`for` without all three expressions")?;
            }
            return self.repeat(LoopKind::For, [e1, e2, e3], body);
        };
        let mut block = self.items(std::slice::from_ref(first), false)?;
        let declares_tag = matches!(&declaration.specifiers.base.it, ast::Base::Struct(Some(tag), _) if self.tags.here(tag).is_some());
        let declares_constants =
            matches!(declaration.specifiers.base.it, ast::Base::Enum(_, Some(_)));
        if declares_tag
            || declares_constants
            || block.declares.len() != declaration.declarators.len().max(1)
        {
            return Err(bad_declaration(first.span, "`for` can declare only variables"));
        }
        self.append(&mut block, |it| {
            Ok(span.holds(it.repeat(LoopKind::For, [None, e2, e3], body)?))
        })?;
        Ok(Statement::Block(block))
    }

    fn switch(
        &mut self,
        e: &Node<Expression>,
        body: &Node<Written>,
        span: Span,
    ) -> Checking<Statement> {
        let it = self.value(e)?;
        self.require(it.t.is_int(), &it, "`switch` takes an integer")?;
        let mut switch = Switch { value: it.value, cases: Vec::new(), body: Block::default() };
        let items =
            if let Written::Block(items) = &body.it { items } else { std::slice::from_ref(body) };
        let mut seen = Set::default();
        self.around.push(None);
        for mut item in items {
            while let Written::Case(label, rest) = &item.it {
                let value =
                    label.as_ref().map(|e| self.integer_constant(e, "a case")).transpose()?;
                if !seen.insert(value) {
                    return Err(misplaced(item.span, "the `switch` has this label twice"));
                }
                switch.cases.push((value, switch.body.statements.len()));
                item = rest;
            }
            match item.it {
                Written::Break => switch.body.statements.push(item.span.holds(Statement::Break)),
                _ => self.item(item, &mut switch.body, false)?,
            }
        }
        self.around.pop();
        if switch.dense().is_none() {
            self.extension(
                span,
                "a `switch` other than the cases 0, 1, …, each with `break`, and `default`",
            )?;
        }
        Ok(Statement::Switch(Box::new(switch)))
    }
}
