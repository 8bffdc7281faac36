//! String literals.

use super::expressions::Operand;
use super::{Checker, Checking};
use crate::base::{Node, Refusal, Span, string_cells, unquote_bytes};
use crate::lang::c::ast::Expression;
use crate::lang::c::typed::{Place, Statement, Value, Variable};
use crate::lang::c::types::{CHAR, Shape};

/// The bytes of a string literal, without its final 0, or `None` for any other expression.
pub(super) fn text(e: &Node<Expression>) -> Checking<Option<Vec<u8>>> {
    let pieces = match &e.it {
        Expression::String(literal) => std::slice::from_ref(literal),
        Expression::Strings(all) => all,
        _ => return Ok(None),
    };
    let pieces: Option<Vec<_>> = pieces.iter().map(|it| unquote_bytes(it)).collect();
    let bad = || Refusal::syntax(e.span, "this string has an escape that C does not have");
    Ok(Some(pieces.ok_or_else(bad)?.concat()))
}

/// The statement that puts the cells of a string in a place.
pub(super) fn assignment(place: Node<Place>, cells: Vec<i32>, span: Span) -> Node<Statement> {
    let size = cells.len();
    let value = if size == 1 { Value::Constant(cells[0]) } else { Value::Characters(cells) };
    let assignment = Value::Assign(place, Box::new(span.holds(value)), size);
    span.holds(Statement::Expression(span.holds(assignment), size))
}

impl Checker {
    /// A literal is a global array without a name.
    pub(super) fn string(&mut self, text: &[u8], span: Span) -> Checking<Operand> {
        self.extension(span, "strings")?;
        let (cells, size) = (string_cells(text), text.len() + 1);
        if !self.literals.contains_key(&cells) {
            let number = self.global(Variable { is_literal: true, ..Variable::new(&"".into(), 0) });
            self.resize(number, size, span)?;
            self.literals.insert(cells.clone(), number);
            let place = span.holds(Place::Global(number));
            self.unit.initialisers.push(assignment(place, cells.clone(), span));
        }
        let place = span.holds(Place::Global(self.literals[&cells]));
        Ok(Operand::Place(place, Shape::Array(CHAR.into(), Some(size)).into()))
    }
}
