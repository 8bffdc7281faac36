//! The meaning of C, over a memory of objects. It is stuck where behaviour is undefined.

mod cell;
mod expressions;
mod frames;
mod library;
mod memory;

use super::typed::{Block, Function, Loop, LoopKind, Statement, Switch, Unit};
use crate::base::{Node, Report, Run, descend, grow, rules};
use cell::{Cell, Pointer};
use frames::{Abort, Evaluated};
use memory::Memory;

rules! {
    EXPRESSION = "c.eval.expression",
    BLOCK = "c.eval.block",
    IF = "c.eval.if",
    LOOP = "c.eval.loop",
    SWITCH = "c.eval.switch",
    JUMP = "c.eval.jump",
    PLACE = "c.eval.place",
    VALUE = "c.eval.value",
    OPERATION = "c.eval.operation",
    CALL = "c.eval.call",
    LIBRARY = "c.eval.library",
}

/// What the evaluator needs to know of the options.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    /// C leaves the order of arguments open.
    pub last_argument_first: bool,
    /// `malloc` gives null for this many cells or more.
    pub store: usize,
}

/// How a statement ends.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Next,
    Break,
    Continue,
    Return,
    /// To the label in `target`.
    Goto,
}

struct Evaluator<'p, 'c> {
    unit: &'p Unit,
    choices: Choices,
    memory: Memory,
    globals: Vec<Pointer>,
    /// The locals of all calls, each while its block runs. Those of the present one start at `frame`.
    locals: Vec<Option<Pointer>>,
    frame: usize,
    function: &'p Function,
    /// The cells of the arguments that wait for their call.
    arguments: Vec<Cell>,
    /// The value of the last `return` or `exit`.
    result: Cell,
    /// The same for a struct of several cells.
    results: Vec<Cell>,
    /// The label that a `goto` is on its way to.
    target: usize,
    allocated: usize,
    run: Run<'c>,
}

/// The report has the first `shown` globals that are integers.
pub(super) fn eval(unit: &Unit, choices: Choices, shown: usize, run: Run) -> Report {
    let (globals, locals) = (Vec::new(), Vec::new());
    let mut it = Evaluator {
        unit,
        choices,
        memory: Memory::default(),
        globals,
        locals,
        frame: 0,
        function: &unit.functions[unit.main],
        arguments: Vec::new(),
        result: Cell::UNSET,
        results: Vec::new(),
        target: 0,
        allocated: 0,
        run,
    };
    let result = it.program().or_else(|Abort(stop)| match *stop {
        None => Ok(it.result.int()?),
        Some(stop) => Err(stop),
    });
    let mut variables = Vec::new();
    for (global, pointer) in
        unit.globals.iter().zip(&it.globals).take(shown).filter(|(global, _)| global.is_shown)
    {
        let value = it.memory.cell(*pointer).and_then(|cell| cell.int());
        variables.extend(value.ok().map(|value| (global.name.clone(), i64::from(value).into())));
    }
    Report {
        variables,
        result: result.ok().map(|status| i64::from(status).into()),
        ..it.run.finish(result.map(drop))
    }
}

impl<'p> Evaluator<'p, '_> {
    fn program(&mut self) -> Evaluated<i32> {
        for global in &self.unit.globals {
            let object = self.create(global.size, Cell::of(0), false)?;
            self.globals.push(object);
        }
        self.statements(&self.unit.initialisers)?;
        let globals = self.unit.globals.iter().zip(&self.globals);
        globals.filter(|(it, _)| it.is_literal).for_each(|(_, object)| self.memory.seal(*object));
        let main = &self.unit.functions[self.unit.main];
        match self.activate(main, 0)? {
            Flow::Return => {
                Ok(self.result.int().map_err(|fault| self.run.blame(fault, main.span))?)
            }
            _ => Ok(0),
        }
    }

    /// Runs a function's body, with new objects for the arguments from `first` on.
    fn activate(&mut self, f: &'p Function, first: usize) -> Evaluated<Flow> {
        let caller = self.open_frame(f, first)?;
        let flow = self.block(&f.body, Some(0))?;
        self.close_frame(caller);
        Ok(flow)
    }

    /// Runs a block from statement `from` on, or else from the target. Its variables live until it is left.
    fn block(&mut self, block: &Block, from: Option<usize>) -> Evaluated<Flow> {
        self.run.apply(rule::BLOCK)?;
        self.declare(&block.declares)?;
        let mut flow =
            from.map_or(Ok(Flow::Goto), |from| self.statements(&block.statements[from..]))?;
        while let Some(at) = (flow == Flow::Goto).then(|| block.find(self.target)).flatten() {
            flow = match self.enter(&block.statements[at])? {
                Flow::Next => self.statements(&block.statements[at + 1..])?,
                flow => flow,
            };
        }
        self.forget(&block.declares);
        Ok(flow)
    }

    fn statements(&mut self, statements: &[Node<Statement>]) -> Evaluated<Flow> {
        for s in statements {
            match self.statement(s)? {
                Flow::Next => {}
                flow => return Ok(flow),
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, s: &Node<Statement>) -> Evaluated<Flow> {
        descend!(self.execute(s)).map_err(|abort| self.run.blame(abort, s.span))
    }

    fn execute(&mut self, s: &Statement) -> Evaluated<Flow> {
        match s {
            Statement::Expression(e, cells) => {
                self.run.apply(rule::EXPRESSION)?;
                if *cells == 1 {
                    _ = self.value(e)?
                } else {
                    _ = self.structure(e)?
                }
                Ok(Flow::Next)
            }
            Statement::Clear(place, cells) => {
                let object = self.place(place)?;
                self.memory.cells(object, *cells)?.fill(Cell::of(0));
                Ok(Flow::Next)
            }
            Statement::Block(block) => self.block(block, Some(0)),
            Statement::If(e, s1, s2) => {
                self.run.apply(rule::IF)?;
                let chosen = if self.holds(e)? { Some(s1) } else { s2.as_ref() };
                chosen.map_or(Ok(Flow::Next), |s| self.statement(s))
            }
            Statement::Loop(it) => self.repeat(it, false),
            Statement::Switch(it) => self.switch(it),
            Statement::Break => self.jump(Flow::Break),
            Statement::Continue => self.jump(Flow::Continue),
            Statement::Labelled(_, s) => self.statement(s),
            Statement::Goto(at) => {
                self.target = self.unit.targets[*at];
                self.jump(Flow::Goto)
            }
            Statement::Return(Some(e)) if self.function.result > 1 => {
                self.results = self.structure(e)?;
                self.jump(Flow::Return)
            }
            Statement::Return(e) => {
                self.result = if let Some(e) = e { self.value(e)? } else { Cell::UNSET };
                self.jump(Flow::Return)
            }
        }
    }

    /// Runs a statement from the target on, which stands in it.
    fn enter(&mut self, s: &Statement) -> Evaluated<Flow> {
        self.run.apply(rule::JUMP)?;
        grow(|| match s {
            Statement::Labelled(label, s) if *label == self.target => self.statement(s),
            Statement::If(_, s1, Some(s2)) if !s1.has(self.target) => self.enter(s2),
            Statement::Labelled(_, s) | Statement::If(_, s, _) => self.enter(s),
            Statement::Block(block) => self.block(block, None),
            Statement::Loop(it) => self.repeat(it, true),
            Statement::Switch(it) => self
                .block(&it.body, None)
                .map(|flow| if flow == Flow::Break { Flow::Next } else { flow }),
            _ => unreachable!("no other statement has a label"),
        })
    }

    fn jump(&mut self, flow: Flow) -> Evaluated<Flow> {
        self.run.apply(rule::JUMP)?;
        Ok(flow)
    }

    fn repeat(
        &mut self,
        Loop { kind, first, condition, next, body, .. }: &Loop,
        mut at_target: bool,
    ) -> Evaluated<Flow> {
        first.as_ref().filter(|_| !at_target).map(|e| self.value(e)).transpose()?;
        let mut skips_test = *kind == LoopKind::Do || at_target;
        loop {
            self.run.apply(rule::LOOP)?;
            if !std::mem::take(&mut skips_test)
                && !condition.as_ref().map_or(Ok(true), |e| self.holds(e))?
            {
                return Ok(Flow::Next);
            }
            match if std::mem::take(&mut at_target) {
                self.enter(body)
            } else {
                self.statement(body)
            }? {
                Flow::Next | Flow::Continue => next.as_ref().map(|e| self.value(e)).transpose()?,
                Flow::Break => return Ok(Flow::Next),
                flow => return Ok(flow),
            };
        }
    }

    fn switch(&mut self, Switch { value, cases, body }: &Switch) -> Evaluated<Flow> {
        let (value, mut start) = (self.value(value)?.int()?, None);
        self.run.apply(rule::SWITCH)?;
        for &(label, at) in cases {
            self.run.apply(rule::SWITCH)?;
            start = if label.is_none_or(|label| label == value) { Some(at) } else { start };
            if label == Some(value) {
                break;
            }
        }
        Ok(match start.map(|start| self.block(body, Some(start))).transpose()? {
            None | Some(Flow::Break) => Flow::Next,
            Some(flow) => flow,
        })
    }
}
