//! Places and values.

use super::memory::{Cell, Pointer};
use super::{Abort, Evaluated, Evaluator, Flow, rule};
use crate::base::{Fault, Node, descend, push_with};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Library, Operation, Place, Value, arithmetic};

impl Evaluator<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn holds(&mut self, e: &Node<Value>) -> Evaluated<bool> {
        Ok(self.value(e)?.is_true()?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place(&mut self, e: &Node<Place>) -> Evaluated<Pointer> {
        self.run.apply(rule::PLACE)?;
        match e.it {
            Place::Global(number) => Ok(self.globals[number]),
            Place::Local(number) => {
                Ok(self.locals[self.frame + number].ok_or(Fault::DanglingPointer)?)
            }
            _ => {
                let pointer = descend!(self.derived_place(e));
                self.at(e.span, pointer)
            }
        }
    }

    fn derived_place(&mut self, e: &Place) -> Evaluated<Pointer> {
        Ok(match e {
            Place::Index(parts, size) => {
                let (array, index) = (self.value(&parts[0])?, self.value(&parts[1])?.int()?);
                self.memory.live(array.pointer()?)?.moved(i64::from(index) * *size as i64)?
            }
            Place::Member(e1, offset) => self.place(e1)?.moved(*offset as i64)?,
            Place::Dereference(e1) => self.value(e1)?.pointer()?,
            Place::Global(_) | Place::Local(_) => unreachable!("these are variables"),
        })
    }

    /// The value of an expression that takes one cell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value(&mut self, e: &Node<Value>) -> Evaluated<Cell> {
        self.run.apply(rule::VALUE)?;
        match &e.it {
            Value::Constant(q) => Ok(Cell::Int(*q)),
            Value::Function(number) => Ok(Cell::Function(*number as u32)),
            Value::Load(place) => {
                let pointer = self.place(place)?;
                self.load(pointer, place)
            }
            // These give no more than an `int`, which is much quicker to pass on than a cell.
            Value::Chain(first, rest)
                if rest.iter().all(|(operation, _)| matches!(operation, Operation::Plain(_))) =>
            {
                let value = descend!(self.arithmetic(first, rest));
                Ok(Cell::Int(self.at(e.span, value)?))
            }
            Value::Call(g, arguments) => {
                let done = descend!(self.call(g, arguments));
                self.at(e.span, done)?;
                Ok(self.result.copy())
            }
            Value::Assign(..) | Value::Update(..) | Value::Postfix(..) => {
                let done = descend!(self.assign(e));
                self.at(e.span, done)?;
                Ok(self.result.copy())
            }
            other => {
                let value = descend!(self.compute(other));
                Ok(self.at(e.span, value)?.copy())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&mut self, pointer: Pointer, place: &Node<Place>) -> Evaluated<Cell> {
        match self.memory.cell(pointer) {
            Ok(Cell::Unset) => Err(self.unset(place)),
            Ok(cell) => Ok(cell.copy()),
            Err(fault) => Err(self.run.blame(fault, place.span).into()),
        }
    }

    #[cold]
    fn unset(&mut self, place: &Node<Place>) -> Abort {
        let Place::Local(number) = place.it else {
            return self.run.blame(Fault::UnsetValue, place.span).into();
        };
        self.run.unset(&self.variables[number].name, place.span).into()
    }

    /// `e1 op e2 op … en` on integers.
    fn arithmetic(
        &mut self,
        first: &Node<Value>,
        rest: &[(Operation, Node<Value>)],
    ) -> Evaluated<i32> {
        let mut left = self.value(first)?.int()?;
        for (operation, e2) in rest {
            self.run.apply(rule::OPERATION)?;
            if let Operation::Plain(op) = operation {
                left = arithmetic(*op, left, self.value(e2)?.int()?)?;
            }
        }
        Ok(left)
    }

    fn compute(&mut self, e: &Value) -> Evaluated<Cell> {
        Ok(match e {
            Value::Pointee(e1) => self.value(e1)?,
            Value::Struct(place, _) => {
                self.place(place).and_then(|pointer| Ok(*self.memory.cell(pointer)?))?
            }
            Value::Array(place, size) => {
                Cell::Pointer(self.place(place)?.into_array(size.unwrap_or(u32::MAX as usize)))
            }
            // `&*p` is `p`, even if that is null.
            Value::Address(Node { it: Place::Dereference(e1), .. }) => self.value(e1)?,
            Value::Address(place) => Cell::Pointer(self.place(place)?),
            Value::Chain(first, rest) => {
                let mut left = self.value(first)?;
                for (operation, e2) in rest {
                    self.run.apply(rule::OPERATION)?;
                    left = match *operation {
                        Operation::ShortCircuit(Operator::And) => {
                            Cell::Int((left.is_true()? && self.holds(e2)?).into())
                        }
                        Operation::ShortCircuit(_) => {
                            Cell::Int((left.is_true()? || self.holds(e2)?).into())
                        }
                        _ => self
                            .value(e2)
                            .and_then(|right| Ok(self.operation(*operation, left, right)?))?,
                    };
                }
                left
            }
            Value::Negate(e1) => Cell::Int(arithmetic(Operator::Sub, 0, self.value(e1)?.int()?)?),
            Value::Not(e1) => Cell::Int((!self.holds(e1)?).into()),
            Value::Conditional(parts) => self
                .holds(&parts[0])
                .and_then(|holds| self.value(&parts[if holds { 1 } else { 2 }]))?,
            Value::Sequence(all) => all.iter().try_fold(Cell::Unset, |_, e| self.value(e))?,
            Value::Select(e1, _, 1) => self.value(e1)?,
            Value::Select(e1, offset, _) => self.structure(e1)?[*offset],
            Value::Library(function, arguments) => self.library(function, arguments)?,
            _ => unreachable!("`value` has the others"),
        })
    }

    /// The value of a struct of several cells, some of which may be unset.
    pub(super) fn structure(&mut self, e: &Node<Value>) -> Evaluated<Vec<Cell>> {
        self.run.apply(rule::VALUE)?;
        let cells = descend!(self.cells_of(e));
        self.at(e.span, cells)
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
            Value::Conditional(parts) => self
                .holds(&parts[0])
                .and_then(|holds| self.structure(&parts[if holds { 1 } else { 2 }])),
            Value::Sequence(all) => {
                all[..all.len() - 1].iter().try_for_each(|e| self.value(e).map(drop))?;
                self.structure(&all[all.len() - 1])
            }
            _ => unreachable!("no other expression is a struct"),
        }
    }

    /// Leaves the value of an assignment in `result`.
    fn assign(&mut self, e: &Value) -> Evaluated<()> {
        let (place, operation, right) = match e {
            Value::Assign(place, e2, _) => (place, None, self.value(e2)?),
            Value::Update(place, operation, e2) => (place, Some(operation), self.value(e2)?),
            Value::Postfix(place, operation) => (place, Some(operation), Cell::Int(1)),
            _ => unreachable!("no other expression assigns"),
        };
        let pointer = self.place(place)?;
        let (mut old, mut new) = (Cell::Unset, right);
        if let Some(operation) = operation {
            old = self.load(pointer, place)?;
            new = self.operation(*operation, old, right)?;
        }
        self.memory.cell(pointer)?.set(new);
        self.result.set(if let Value::Postfix(..) = e { old } else { new });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operation(&self, operation: Operation, left: Cell, right: Cell) -> Result<Cell, Fault> {
        let moved = |pointer: Cell, by: i64| {
            self.memory.live(pointer.pointer()?)?.moved(by).map(Cell::Pointer)
        };
        let distance = || {
            self.memory
                .live(left.pointer()?)?
                .since(self.memory.live(right.pointer()?)?)
                .ok_or(Fault::OutOfBounds)
        };
        match operation {
            Operation::Plain(op) | Operation::ShortCircuit(op) => {
                arithmetic(op, left.int()?, right.int()?).map(Cell::Int)
            }
            Operation::Offset(Operator::Sub, size) => {
                moved(left, -i64::from(right.int()?) * size as i64)
            }
            Operation::Offset(_, size) => moved(left, i64::from(right.int()?) * size as i64),
            Operation::OffsetOf(size) => moved(right, i64::from(left.int()?) * size as i64),
            Operation::Distance(size) => Ok(Cell::Int((distance()? / size as i64) as i32)),
            Operation::Compare(op @ (Operator::Eq | Operator::Ne)) => {
                Ok(Cell::Int((self.same(left, right)? == (op == Operator::Eq)).into()))
            }
            Operation::Compare(op) => arithmetic(op, distance()? as i32, 0).map(Cell::Int),
        }
    }

    fn same(&self, left: Cell, right: Cell) -> Result<bool, Fault> {
        match (left, right) {
            (Cell::Pointer(p), Cell::Pointer(q)) => {
                match self.memory.live(p)?.since(self.memory.live(q)?) {
                    None if self.memory.is_past_end(p) || self.memory.is_past_end(q) => {
                        Err(Fault::OutOfBounds)
                    }
                    distance => Ok(distance == Some(0)),
                }
            }
            (Cell::Int(_), Cell::Int(_)) | (Cell::Function(_), Cell::Function(_)) => {
                Ok(left == right)
            }
            (Cell::Int(0), other) | (other, Cell::Int(0)) => other.is_true().map(|_| false),
            _ => Err(Fault::WrongType),
        }
    }

    /// Leaves the function's value in `result`.
    fn call(&mut self, g: &Node<Value>, arguments: &[(Node<Value>, usize)]) -> Evaluated<()> {
        self.run.apply(rule::CALL)?;
        let (first, backwards) = (self.arguments.len(), self.choices.last_argument_first);
        for at in 0..arguments.len() {
            let (e, size) = &arguments[if backwards { arguments.len() - 1 - at } else { at }];
            // The arguments wait while later ones are evaluated, and so count as memory.
            self.run.room(self.memory.in_use + self.arguments.len() + size)?;
            if *size == 1 {
                let value = self.value(e)?;
                push_with(&mut self.arguments, || value);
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
        let f = match self.value(g)? {
            Cell::Function(number) => &self.unit.functions[number as usize],
            other => return Err(other.pointer().err().unwrap_or(Fault::WrongType).into()),
        };
        if self.activate(f, first)? != Flow::Return {
            self.result = if f.name == "main" { Cell::Int(0) } else { Cell::Unset };
        }
        Ok(())
    }

    #[inline(never)]
    fn library(&mut self, function: &Library, arguments: &[Node<Value>]) -> Evaluated<Cell> {
        self.run.apply(rule::LIBRARY)?;
        let values = arguments.iter().map(|e| self.value(e)).collect::<Evaluated<Vec<_>>>()?;
        match function {
            Library::Malloc => self.allocate(values[0].int()?.into(), Cell::Unset),
            Library::Calloc => self.allocate(
                arithmetic(Operator::Mul, values[0].int()?, values[1].int()?)?.into(),
                Cell::Int(0),
            ),
            Library::Free if values[0] == Cell::Int(0) => Ok(Cell::Unset),
            Library::Free => Ok(self.memory.free(values[0].pointer()?).map(|()| Cell::Unset)?),
            Library::Exit => {
                self.result = Cell::Int(values[0].int()?);
                Err(Abort::Exit)
            }
            Library::Putchar => {
                let byte = values[0].int()? as u8;
                self.run.print(char::from(byte))?;
                Ok(Cell::Int(byte.into()))
            }
            Library::Scanf => {
                let cell = self.memory.cell(values[0].pointer()?)?;
                let value = self.run.scan()?.inspect(|value| *cell = Cell::Int(*value));
                Ok(Cell::Int(if value.is_some() { 1 } else { -1 }))
            }
            Library::Printf(format) => {
                let text =
                    format.apply(values.into_iter().map(Cell::int).collect::<Result<Vec<_>, _>>()?);
                self.run.print(&text)?;
                Ok(Cell::Int(text.len() as i32))
            }
        }
    }
}
