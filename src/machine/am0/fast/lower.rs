//! From instructions to operations, in one pass that follows the stack symbolically.
//!
//! `LOAD` and `LIT` only note a register. The instruction that uses the value reads it there, and
//! takes a `STORE` or `JMC` after it along. So `LOAD 1; LIT 1; ADD; STORE 1` is one operation.

use super::operation::{Kind, Lowered, Operation, Place, Register, UNUSED, reciprocal};
use crate::base::{Listing, Map};
use crate::machine::am0::{Am0, Instruction, Instruction::*};

/// The most values that are taken from the stack to get in, so that getting in is cheap.
const ENTRY_HEIGHT: usize = 8;

struct Lowering<'l> {
    listing: &'l Listing<Am0>,
    out: Lowered,
    constants: Map<i64, Register>,
    /// The positions that are jumped to, each with its height once that is settled.
    targets: Map<usize, Option<usize>>,
    /// The first operation of each of them.
    labels: Map<usize, u32>,
    /// Each jump with its target.
    jumps: Vec<(usize, usize)>,
    /// The register that holds each value of the stack.
    stack: Vec<Register>,
    /// The last moment at which each value was in its slot.
    place: Place,
    /// The register that was set last, if that is so on every way here.
    last: Option<Register>,
    /// The position of the next instruction.
    position: usize,
}

pub(super) fn lower(listing: &Listing<Am0>) -> Lowered {
    let instructions = listing.instructions();
    let targets = instructions.iter().filter_map(|instruction| match instruction {
        Jmp(e) | Jmc(e) => Some((*e, None)),
        _ => None,
    });
    let entries = vec![None; instructions.len() + 1];
    let mut it = Lowering {
        listing,
        out: Lowered { entries, registers: vec![0], ..Lowered::default() },
        constants: Map::default(),
        targets: targets.collect(),
        labels: Map::default(),
        jumps: Vec::new(),
        stack: Vec::new(),
        last: None,
        place: Place { position: listing.first(), height: 0 },
        position: listing.first(),
    };
    while let Some(instruction) = listing.get(it.position) {
        it.begin_instruction();
        it.position += 1;
        if it.instruction(instruction).is_none() {
            it.leave(instruction);
        }
    }
    it.begin_instruction();
    it.emit(Kind::Leave, 0, UNUSED, UNUSED);
    for (jump, target) in std::mem::take(&mut it.jumps) {
        it.out.operations[jump].to = it.label(target);
    }
    test_at_the_bottom(&mut it.out.operations);
    it.out
}

/// A jump back to a test that leaves the loop becomes the opposite test.
fn test_at_the_bottom(operations: &mut [Operation]) {
    for at in 0..operations.len() {
        let jump = operations[at];
        if jump.kind == Kind::Jmp
            && let Some(test) = operations[jump.to as usize].negated()
            && test.to as usize == at + 1
            && let Some(steps) = jump.steps.checked_add(test.steps)
        {
            operations[at] = Operation { steps, to: jump.to + 1, ..test };
        }
    }
}

impl Lowering<'_> {
    /// Makes the next instruction a way in, for jumps and for `step`, where it can be.
    fn begin_instruction(&mut self) {
        let (position, height) = (self.position, self.stack.len());
        let target = self.targets.get_mut(&position).map(|it| *it.get_or_insert(height));
        // A long run of pushes is cut, so that its steps fit an operation.
        let is_due = target.is_some() || position - self.place.position > 1000;
        if is_due && position > self.place.position {
            self.settle();
            self.complete();
        }
        if let Some(expected) = target {
            if expected != height {
                self.emit(Kind::Leave, 0, UNUSED, UNUSED);
                self.restart(expected);
            }
            self.last = None;
            self.labels.insert(position, self.out.operations.len() as u32);
        }
        if position == self.place.position && self.place.height <= ENTRY_HEIGHT {
            let entry = self.out.operations.len() as u32;
            self.out.entries[position - self.listing.first()] = Some(entry);
        }
    }

    /// The operation for a target. At one outside the listing the machine halts.
    fn label(&mut self, position: usize) -> u32 {
        self.labels.get(&position).copied().unwrap_or_else(|| {
            self.place = Place { position, height: self.targets[&position].unwrap_or(0) };
            self.emit(Kind::Leave, 0, UNUSED, UNUSED);
            self.out.operations.len() as u32 - 1
        })
    }

    /// Lowers an instruction, unless it is one for `step`.
    fn instruction(&mut self, instruction: &Instruction<usize>) -> Option<()> {
        match *instruction {
            Read(_) | Write(_) => return None,
            Load(n) => {
                let cell = self.cell(n);
                self.push(cell);
            }
            Lit(ref z) => {
                let constant = self.constant(z.to_i64()?);
                self.push(constant);
            }
            Store(n) => {
                let value = self.stack.pop()?;
                self.store(n, Kind::Move, value, UNUSED);
            }
            Jmp(e) => self.jump(e, Kind::Jmp, UNUSED, UNUSED)?,
            Jmc(e) => {
                let condition = self.stack.pop()?;
                self.jump(e, Kind::Jmc, condition, UNUSED)?;
            }
            _ => {
                let (d1, d2) = (self.stack.pop()?, self.stack.pop()?);
                self.binary(instruction, d2, d1)?;
            }
        }
        Some(())
    }

    fn binary(
        &mut self,
        instruction: &Instruction<usize>,
        d2: Register,
        d1: Register,
    ) -> Option<()> {
        let by_divisor =
            |[any, power_of_two, constant]: [Kind; 3]| match self.out.registers[d1 as usize] {
                ..=0 => any,
                z if z.count_ones() == 1 => power_of_two,
                _ => constant,
            };
        let (kind, a, b) = match instruction {
            Add => (Kind::Add, d2, d1),
            Sub => (Kind::Sub, d2, d1),
            Mul => (Kind::Mul, d2, d1),
            Div => (by_divisor([Kind::Div, Kind::DivByPowerOfTwo, Kind::DivByConstant]), d2, d1),
            Mod => (by_divisor([Kind::Mod, Kind::ModByPowerOfTwo, Kind::ModByConstant]), d2, d1),
            Eq => (Kind::Eq, d2, d1),
            Ne => (Kind::Ne, d2, d1),
            Lt => (Kind::Lt, d2, d1),
            Le => (Kind::Le, d2, d1),
            Gt => (Kind::Lt, d1, d2),
            Ge => (Kind::Le, d1, d2),
            _ => return None,
        };
        let unless = match kind {
            Kind::Eq => Some(Kind::JmpIfNe),
            Kind::Ne => Some(Kind::JmpIfEq),
            Kind::Lt => Some(Kind::JmpIfLe),
            Kind::Le => Some(Kind::JmpIfLt),
            _ => None,
        };
        let next =
            self.listing.get(self.position).filter(|_| !self.targets.contains_key(&self.position));
        match (next, unless) {
            (Some(&Store(n)), _) => {
                self.position += 1;
                self.store(n, kind, a, b);
            }
            (Some(&Jmc(e)), Some(unless)) => {
                self.position += 1;
                self.jump(e, unless, b, a)?;
            }
            _ => {
                let slot = self.slot(self.stack.len());
                self.emit(kind, slot, a, b);
                self.stack.push(slot);
                if self.unsettled().next().is_none() {
                    self.complete();
                }
            }
        }
        Some(())
    }

    fn store(&mut self, n: usize, kind: Kind, a: Register, b: Register) {
        let cell = self.cell(n);
        self.settle();
        self.emit(kind, cell, a, b);
        self.complete();
    }

    /// `None` if the jump arrives with another height than the others.
    fn jump(&mut self, e: usize, kind: Kind, a: Register, b: Register) -> Option<()> {
        let height = self.stack.len();
        if height > ENTRY_HEIGHT || *self.targets.get_mut(&e)?.get_or_insert(height) != height {
            return None;
        }
        self.settle();
        self.jumps.push((self.out.operations.len(), e));
        self.emit(kind, 0, a, b);
        self.complete();
        Some(())
    }

    /// Leaves all instructions since the last place to `step`. The height after that is a guess,
    /// which is safe: getting in takes that many values, whatever lies below them.
    fn leave(&mut self, instruction: &Instruction<usize>) {
        self.emit(Kind::Leave, 0, UNUSED, UNUSED);
        let pushed = usize::from(matches!(instruction, Lit(_)));
        self.restart(self.stack.len() + pushed);
    }

    /// Goes on at a place that no operation runs into.
    fn restart(&mut self, height: usize) {
        self.stack.truncate(height.min(self.place.height));
        while self.stack.len() < height {
            let slot = self.slot(self.stack.len());
            self.stack.push(slot);
        }
        self.place = Place { position: self.position, height };
    }

    /// The heights of the values that are not in their slots.
    fn unsettled(&self) -> impl Iterator<Item = usize> {
        (self.place.height..self.stack.len()).filter(|at| self.stack[*at] != self.out.slots[*at])
    }

    /// Moves those values there.
    fn settle(&mut self) {
        for at in Vec::from_iter(self.unsettled()) {
            self.emit(Kind::Move, self.out.slots[at], self.stack[at], UNUSED);
            self.stack[at] = self.out.slots[at];
        }
    }

    /// The last operation completes all instructions since the last place.
    fn complete(&mut self) {
        if let Some(last) = self.out.operations.last_mut() {
            last.steps = (self.position - self.place.position) as u16;
        }
        self.place = Place { position: self.position, height: self.stack.len() };
    }

    fn emit(&mut self, kind: Kind, to: u32, a: Register, b: Register) {
        let operation = Operation { kind, steps: 0, to, a, b };
        self.out.operations.push(self.last.map_or(operation, |last| operation.after(last)));
        self.last = operation.destination();
        self.out.places.push(self.place);
    }

    fn push(&mut self, register: Register) {
        self.slot(self.stack.len());
        self.stack.push(register);
    }

    fn slot(&mut self, height: usize) -> Register {
        if height == self.out.slots.len() {
            let slot = self.out.register(0);
            self.out.slots.push(slot);
        }
        self.out.slots[height]
    }

    fn constant(&mut self, z: i64) -> Register {
        *self.constants.entry(z).or_insert_with(|| {
            let register = self.out.register(z);
            self.out.register(if z >= 2 { reciprocal(z) } else { 0 });
            register
        })
    }

    fn cell(&mut self, n: usize) -> Register {
        let known = self.out.cells.get(&n).copied();
        let register = known.unwrap_or_else(|| self.out.register(0));
        self.out.cells.insert(n, register);
        register
    }
}

impl Lowered {
    fn register(&mut self, value: i64) -> Register {
        self.registers.push(value);
        self.registers.len() as Register - 1
    }
}
