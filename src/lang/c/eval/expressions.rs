//! Places and values.

use super::cell::{Cell, Pointer};
use super::{Evaluated, Evaluator, Flow, rule};
use crate::base::{Fault, Node, descend};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Change, Operation, Place, Value, arithmetic, converted};
use crate::lang::c::types::Range;

impl Evaluator<'_, '_> {
    pub(super) fn holds(&mut self, e: &Node<Value>) -> Evaluated<bool> {
        Ok(self.value(e)?.is_true()?)
    }

    /// The object that an expression names.
    pub(super) fn place(&mut self, e: &Node<Place>) -> Evaluated<Pointer> {
        self.run.apply(rule::PLACE)?;
        match &e.it {
            Place::Global(x) => Ok(self.globals[*x]),
            Place::Local(x) => Ok(self.locals[self.frame + x].ok_or(Fault::DanglingPointer)?),
            _ => descend!(self.place_by_parts(e)).map_err(|abort| self.run.blame(abort, e.span)),
        }
    }

    fn place_by_parts(&mut self, e: &Place) -> Evaluated<Pointer> {
        Ok(match e {
            Place::Index(parts, size) => {
                let (array, index) = (self.value(&parts[0])?, self.value(&parts[1])?.int()?);
                self.memory.live(array.pointer()?)?.moved(i64::from(index) * *size as i64)?
            }
            Place::Member(e1, offset) => self.place(e1)?.moved(*offset as i64)?,
            Place::Dereference(e1) => self.value(e1)?.pointer()?,
            Place::Global(_) | Place::Local(_) => unreachable!("these have no parts"),
        })
    }

    /// The value of an expression that takes one cell.
    pub(super) fn value(&mut self, e: &Node<Value>) -> Evaluated<Cell> {
        self.run.apply(rule::VALUE)?;
        match &e.it {
            Value::Constant(q) => Ok(Cell::of(*q)),
            Value::Function(f) => Ok(Cell::of_function(*f)),
            Value::Load(e1) => self.place(e1).and_then(|pointer| self.load(pointer, e1)),
            _ => descend!(self.value_by_parts(e)).map_err(|abort| self.run.blame(abort, e.span)),
        }
    }

    fn value_by_parts(&mut self, e: &Value) -> Evaluated<Cell> {
        Ok(match e {
            // `&*p` is `p`, even if that is null.
            Value::Pointee(e1) | Value::Address(Node { it: Place::Dereference(e1), .. }) => {
                self.value(e1)?
            }
            Value::Address(e1) => self.place(e1)?.cell(),
            Value::Array(e1, size) => self.place(e1)?.into_array(*size).cell(),
            Value::Struct(e1, _) => {
                self.place(e1).and_then(|pointer| Ok(*self.memory.cell(pointer)?))?
            }
            Value::Negate(e1) => Cell::of(arithmetic(Operator::Sub, 0, self.value(e1)?.int()?)?),
            Value::Not(e1) => Cell::of(!self.holds(e1)?),
            Value::Chain(first, rest) => self.chain(first, rest)?,
            Value::Assign(e1, e2, _) => {
                let (value, pointer) = (self.value(e2)?, self.place(e1)?);
                self.memory.set(pointer, value)?;
                value
            }
            Value::Update(e1, operation, e2) => {
                let right = self.value(e2)?;
                self.change(e1, *operation, right).map(|(_, new)| new)?
            }
            Value::Postfix(e1, operation) => {
                self.change(e1, *operation, Cell::of(1)).map(|(old, _)| old)?
            }
            Value::Conditional(parts) => {
                self.branch(parts).and_then(|chosen| self.value(chosen))?
            }
            Value::Sequence(all) => all.iter().try_fold(Cell::UNSET, |_, e| self.value(e))?,
            Value::Select(e1, _, 1) => self.value(e1)?,
            Value::Select(e1, offset, _) => self.structure(e1)?[*offset],
            Value::Convert(range, e1) => convert(*range, self.value(e1)?)?,
            Value::Characters(_) => unreachable!("these are several cells"),
            Value::Call(g, arguments, size) => match self.call(g, arguments, *size)? {
                Flow::Return => self.result,
                _ => Cell::UNSET,
            },
            Value::Library(function, arguments) => self.library(function, arguments)?,
            Value::Constant(_) | Value::Function(_) | Value::Load(_) => {
                unreachable!("`value` has these")
            }
        })
    }

    /// The part of `e0 ? e1 : e2` that gives its value.
    fn branch<'e>(&mut self, [e0, e1, e2]: &'e [Node<Value>; 3]) -> Evaluated<&'e Node<Value>> {
        Ok(if self.holds(e0)? { e1 } else { e2 })
    }

    /// `e1 op e2 op … en`
    fn chain(&mut self, first: &Node<Value>, rest: &[(Operation, Node<Value>)]) -> Evaluated<Cell> {
        let mut left = self.value(first)?;
        for (operation, e2) in rest {
            self.run.apply(rule::OPERATION)?;
            left = match *operation {
                Operation::Plain(op) => {
                    Cell::of(arithmetic(op, left.int()?, self.value(e2)?.int()?)?)
                }
                Operation::ShortCircuit(Operator::And) => {
                    Cell::of(left.is_true()? && self.holds(e2)?)
                }
                Operation::ShortCircuit(_) => Cell::of(left.is_true()? || self.holds(e2)?),
                _ => self
                    .value(e2)
                    .and_then(|right| Ok(self.memory.operation(*operation, left, right)?))?,
            };
        }
        Ok(left)
    }

    /// Applies an operation to an object, and gives its old and its new value.
    fn change(
        &mut self,
        e1: &Node<Place>,
        (operation, range): Change,
        right: Cell,
    ) -> Evaluated<(Cell, Cell)> {
        let pointer = self.place(e1)?;
        let old = self.load(pointer, e1)?;
        let new = convert(range, self.memory.operation(operation, old, right)?)?;
        self.memory.set(pointer, new)?;
        Ok((old, new))
    }

    /// The value of a struct of several cells, some of which may be unset.
    pub(super) fn structure(&mut self, e: &Node<Value>) -> Evaluated<Vec<Cell>> {
        self.run.apply(rule::VALUE)?;
        descend!(self.cells_of(e)).map_err(|abort| self.run.blame(abort, e.span))
    }

    fn cells_of(&mut self, e: &Value) -> Evaluated<Vec<Cell>> {
        match e {
            Value::Struct(place, size) => {
                self.run.charge(8 * size)?;
                self.place(place)
                    .and_then(|pointer| Ok(self.memory.cells(pointer, *size)?.to_vec()))
            }
            Value::Assign(place, e2, size) => {
                let (cells, pointer) = (self.structure(e2)?, self.place(place)?);
                self.memory.cells(self.memory.writable(pointer)?, *size)?.copy_from_slice(&cells);
                Ok(cells)
            }
            Value::Conditional(parts) => {
                self.branch(parts).and_then(|chosen| self.structure(chosen))
            }
            Value::Sequence(all) => {
                all[..all.len() - 1].iter().try_for_each(|e| self.value(e).map(drop))?;
                self.structure(&all[all.len() - 1])
            }
            Value::Characters(all) => {
                self.run.charge(8 * all.len())?;
                Ok(all.iter().copied().map(Cell::of).collect())
            }
            Value::Call(g, arguments, size) => Ok(match self.call(g, arguments, *size)? {
                Flow::Return => std::mem::take(&mut self.results),
                _ => vec![Cell::UNSET; *size],
            }),
            _ => unreachable!("no other expression is a struct"),
        }
    }

    /// `g(e1, …, en)`, which is to give `result` cells. It has a result if it ends in `Return`.
    fn call(
        &mut self,
        g: &Node<Value>,
        arguments: &[(Node<Value>, usize)],
        result: usize,
    ) -> Evaluated<Flow> {
        self.run.apply(rule::CALL)?;
        let (first, backwards) = (self.arguments.len(), self.choices.last_argument_first);
        for at in 0..arguments.len() {
            let (e, size) = &arguments[if backwards { arguments.len() - 1 - at } else { at }];
            // The arguments wait while later ones are evaluated, and so count as memory.
            self.run.room(self.memory.in_use + self.arguments.len() + size)?;
            if *size == 1 {
                let value = self.value(e)?;
                self.arguments.push(value);
            } else {
                let mut cells = self.structure(e)?;
                if backwards {
                    cells.reverse();
                }
                self.arguments.append(&mut cells);
            }
        }
        if backwards {
            self.arguments[first..].reverse();
        }
        let f = &self.unit.functions[self.value(g)?.function()?];
        if f.result != result {
            return Err(Fault::WrongType.into());
        }
        // What goes wrong in the library is blamed on the call.
        match self.activate(f, first).inspect_err(|_| {
            if f.is_linked {
                self.run.acquit()
            }
        })? {
            Flow::Next if f.name == "main" => self.result = Cell::of(0),
            flow => return Ok(flow),
        }
        Ok(Flow::Return)
    }
}

#[inline]
fn convert(range: Range, value: Cell) -> Result<Cell, Fault> {
    Ok(match range {
        Range::Int => value,
        Range::Char => Cell::of(converted(range, value.int()?)),
        // A pointer has a truth value too.
        Range::Bool => Cell::of(value.is_true()?),
    })
}
