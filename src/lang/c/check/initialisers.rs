//! Turns an initialiser into assignments.

use super::expressions::Typed;
use super::{Checker, Checking, bad_declaration, constants::is_static, strings};
use crate::base::{Node, Refusal, grow, string_cells};
use crate::lang::c::ast::{Expression, Initialiser};
use crate::lang::c::typed::{Place, Statement, Value};
use crate::lang::c::types::{CHAR, Shape, Type};

/// The initialisers of one pair of braces that have not been used yet.
struct Items<'i> {
    rest: &'i [Node<Initialiser>],
    /// The first of them, if it has been checked to see whether it is a whole struct.
    checked: Option<Typed>,
}

struct Filler<'c> {
    checker: &'c mut Checker,
    variable: &'c Node<Place>,
    assignments: Vec<Node<Statement>>,
}

impl Checker {
    /// An array of unknown length gets that of its initialiser.
    pub(super) fn initialise(
        &mut self,
        variable: &Node<Place>,
        t: &mut Type,
        initialiser: &Node<Initialiser>,
    ) -> Checking<Vec<Node<Statement>>> {
        self.extension(initialiser.span, "initialisers")?;
        if !matches!(t.shape, Shape::Array(_, None)) {
            self.size(t, variable.span)?;
        }
        let mut filler = Filler { checker: self, variable, assignments: Vec::new() };
        let count = match &initialiser.it {
            Initialiser::List(items) => filler.braces(t, 0, items)?,
            Initialiser::Value(_) if let Some(count) = filler.string(t, 0, initialiser)? => count,
            Initialiser::Value(e) => {
                let value = filler.checker.value(e)?;
                filler.assign(t, 0, value).map(|()| 1)?
            }
        };
        if let Shape::Array(_, length @ None) = &mut t.shape {
            *length = Some(count).filter(|count| *count > 0);
        }
        Ok(filler.assignments)
    }
}

impl Filler<'_> {
    fn assign(&mut self, t: &Type, offset: usize, value: Typed) -> Checking<()> {
        let value = self.checker.convert(value, t, "the initialiser")?;
        let (span, cells) = (self.variable.span.to(value.span), self.checker.size(t, value.span)?);
        if matches!(self.variable.it, Place::Global(_)) && !is_static(&value) {
            let message = "the initialiser of a global or `static` variable must be constant";
            return Err(Refusal::new("not-constant", value.span, message));
        }
        let assignment = span.holds(Value::Assign(self.place(offset), Box::new(value), cells));
        self.assignments.push(span.holds(Statement::Expression(assignment, cells)));
        Ok(())
    }

    fn place(&self, offset: usize) -> Node<Place> {
        match offset {
            0 => self.variable.clone(),
            _ => self.variable.span.holds(Place::Member(Box::new(self.variable.clone()), offset)),
        }
    }

    /// Fills an array of `char` if `item` is a string, and counts the elements.
    fn string(
        &mut self,
        t: &Type,
        offset: usize,
        item: &Node<Initialiser>,
    ) -> Checking<Option<usize>> {
        let (Shape::Array(element, length), Initialiser::Value(e)) = (&t.shape, &item.it) else {
            return Ok(None);
        };
        let Some(text) = strings::text(e)?.filter(|_| element.is_like(&CHAR)) else {
            return Ok(None);
        };
        if length.is_some_and(|length| text.len() > length) {
            return Err(bad_declaration(item.span, "this string is longer than its array"));
        }
        // The final 0 is left out if only it does not fit.
        let mut cells = string_cells(&text);
        cells.truncate(length.unwrap_or(usize::MAX));
        let (count, span) = (cells.len(), self.variable.span.to(item.span));
        self.assignments.push(strings::assignment(self.place(offset), cells, span));
        Ok(Some(count))
    }

    /// Fills an object from a pair of braces of its own, and counts its elements.
    fn braces(&mut self, t: &Type, offset: usize, items: &[Node<Initialiser>]) -> Checking<usize> {
        if let [only] = items
            && let Some(count) = self.string(t, offset, only)?
        {
            return Ok(count);
        }
        let mut items = Items { rest: items, checked: None };
        let count = grow(|| self.parts(t, offset, &mut items))?;
        match items.rest.first() {
            Some(extra) => {
                Err(bad_declaration(extra.span, "there are more initialisers than elements"))
            }
            None => Ok(count),
        }
    }

    /// Fills an object's elements or members, for as long as there are items.
    fn parts(&mut self, t: &Type, offset: usize, items: &mut Items) -> Checking<usize> {
        let mut count = 0;
        while let Some(item) = items.rest.first() {
            let part = match &t.shape {
                Shape::Array(_, Some(length)) if count == *length => None,
                Shape::Array(element, _) => {
                    Some((Type::clone(element), count * self.checker.size(element, item.span)?))
                }
                Shape::Struct(id) => self.checker.structs.0[*id].members.get(count).cloned(),
                _ => (count == 0).then(|| (t.clone(), 0)),
            };
            let Some((part, within)) = part else { break };
            grow(|| self.part(&part, offset + within, items))?;
            count += 1;
        }
        Ok(count)
    }

    /// An array or struct without braces of its own takes as many items as it needs.
    fn part(&mut self, t: &Type, offset: usize, items: &mut Items) -> Checking<()> {
        match &items.rest[0].it {
            _ if self.string(t, offset, &items.rest[0])?.is_some() => {}
            Initialiser::Value(Node {
                it: Expression::String(_) | Expression::Strings(_), ..
            }) if !t.is_scalar() => {
                return self.parts(t, offset, items).map(drop);
            }
            Initialiser::List(inner) => _ = self.braces(t, offset, inner)?,
            Initialiser::Value(e) => {
                let value = items.checked.take().map_or_else(|| self.checker.value(e), Ok)?;
                if !t.is_scalar() && !t.is_like(&value.t) {
                    items.checked = Some(value);
                    return self.parts(t, offset, items).map(drop);
                }
                self.assign(t, offset, value)?;
            }
        }
        items.rest = &items.rest[1..];
        Ok(())
    }
}
