//! Places and values.

use super::cell::{Cell, Pointer};
use super::{Abort, Evaluated, Evaluator, Flow, rule};
use crate::base::{Fault, Node, descend};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Library, Operation, Place, Value, arithmetic};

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
                *self.memory.cell(pointer)? = value;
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
            Value::Call(g, arguments) => self.call(g, arguments)?,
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
        operation: Operation,
        right: Cell,
    ) -> Evaluated<(Cell, Cell)> {
        let pointer = self.place(e1)?;
        let old = self.load(pointer, e1)?;
        let new = self.memory.operation(operation, old, right)?;
        *self.memory.cell(pointer)? = new;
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
                self.memory.cells(pointer, *size)?.copy_from_slice(&cells);
                Ok(cells)
            }
            Value::Conditional(parts) => {
                self.branch(parts).and_then(|chosen| self.structure(chosen))
            }
            Value::Sequence(all) => {
                all[..all.len() - 1].iter().try_for_each(|e| self.value(e).map(drop))?;
                self.structure(&all[all.len() - 1])
            }
            _ => unreachable!("no other expression is a struct"),
        }
    }

    /// `g(e1, …, en)`
    fn call(&mut self, g: &Node<Value>, arguments: &[(Node<Value>, usize)]) -> Evaluated<Cell> {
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
        Ok(match self.activate(f, first)? {
            Flow::Return => self.result,
            _ if f.name == "main" => Cell::of(0),
            _ => Cell::UNSET,
        })
    }

    fn library(&mut self, function: &Library, arguments: &[Node<Value>]) -> Evaluated<Cell> {
        self.run.apply(rule::LIBRARY)?;
        let values = arguments.iter().map(|e| self.value(e)).collect::<Evaluated<Vec<_>>>()?;
        match function {
            Library::Malloc => self.allocate(values[0].int()?.into(), Cell::UNSET),
            Library::Calloc => self.allocate(
                arithmetic(Operator::Mul, values[0].int()?, values[1].int()?)?.into(),
                Cell::of(0),
            ),
            Library::Free if values[0] == Cell::of(0) => Ok(Cell::UNSET),
            Library::Free => Ok(self.memory.free(values[0].pointer()?).map(|()| Cell::UNSET)?),
            Library::Exit => {
                self.result = Cell::of(values[0].int()?);
                Err(Abort(Box::new(None)))
            }
            Library::Putchar => {
                let byte = values[0].int()? as u8;
                self.run.print(char::from(byte))?;
                Ok(Cell::of(byte))
            }
            Library::Scanf => {
                let cell = self.memory.cell(values[0].pointer()?)?;
                let value = self.run.scan()?.inspect(|value| *cell = Cell::of(*value));
                Ok(Cell::of(if value.is_some() { 1 } else { -1 }))
            }
            Library::Printf(format) => {
                let text =
                    format.apply(values.into_iter().map(Cell::int).collect::<Result<Vec<_>, _>>()?);
                self.run.print(&text)?;
                Ok(Cell::of(text.len() as i32))
            }
        }
    }
}
