//! From instructions to operations, in one pass that follows the stack symbolically.
//!
//! `LOAD` and `LIT` only note a register. The instruction that uses the value reads it there, and
//! takes a `STORE` or `JMC` after it along, and a `MUL` also an `ADD`. So `x = 3 * x + 1;` is one operation.

use super::blocks;
use super::operation::{
    FIXED, Kind, Lowered, MINUS_ONE, ONE, Operation, Orderings, Place, Register, ZERO, reciprocal,
};
use crate::base::{Listing, Map};
use crate::machine::am0::{Am0, Instruction, Instruction::*};

/// The most values that are taken from the stack to get in, so that getting in is cheap.
/// A jump with more on the stack is left to `step`.
const ENTRY_HEIGHT: usize = 8;

/// More than any single instruction needs.
const SPARE_REGISTERS: usize = 16;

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
    /// The position of the next instruction.
    position: usize,
}

/// `None` if the listing needs more registers than there are.
pub(super) fn lower(listing: &Listing<Am0>) -> Option<Lowered> {
    let instructions = listing.instructions();
    let targets = instructions.iter().filter_map(|instruction| match instruction {
        Jmp(e) | Jmc(e) => Some((*e, None)),
        _ => None,
    });
    let entries = vec![None; instructions.len() + 1];
    let mut it = Lowering {
        listing,
        out: Lowered { entries, registers: FIXED.into(), ..Lowered::default() },
        constants: Map::default(),
        targets: targets.collect(),
        labels: Map::default(),
        jumps: Vec::new(),
        stack: Vec::new(),
        place: Place { position: listing.first(), height: 0 },
        position: listing.first(),
    };
    while let Some(instruction) = listing.get(it.position) {
        if it.out.registers.len() + SPARE_REGISTERS > Register::MAX.into() {
            return None;
        }
        it.begin_instruction();
        it.position += 1;
        if it.instruction(instruction).is_none() {
            it.leave(instruction);
        }
    }
    it.begin_instruction();
    it.emit(Operation::LEAVE);
    for (jump, target) in std::mem::take(&mut it.jumps) {
        it.out.operations[jump].to = it.label(target);
    }
    blocks::finish(&mut it.out);
    Some(it.out)
}

/// When a comparison holds.
fn orderings(instruction: &Instruction<usize>) -> Option<Orderings> {
    Some(match instruction {
        Eq => Orderings::EQUAL,
        Ne => Orderings::EQUAL.others(),
        Lt => Orderings::LESS,
        Ge => Orderings::LESS.others(),
        Gt => Orderings::GREATER,
        Le => Orderings::GREATER.others(),
        _ => return None,
    })
}

impl<'l> Lowering<'l> {
    /// Makes the next instruction a way in, for jumps and for `step`, where it can be.
    fn begin_instruction(&mut self) {
        let (position, height) = (self.position, self.stack.len());
        let target = self.targets.get_mut(&position).map(|it| *it.get_or_insert(height));
        // A long run of pushes is cut, so that `unsettled` has little to look at.
        let is_due = target.is_some() || position - self.place.position > 1000;
        if is_due && position > self.place.position {
            self.settle();
            self.complete();
        }
        if let Some(expected) = target {
            if expected != height {
                self.emit(Operation::LEAVE);
                self.restart(expected);
            }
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
            self.emit(Operation::LEAVE);
            self.out.operations.len() as u32 - 1
        })
    }

    /// Lowers an instruction, unless it is one for `step`.
    fn instruction(&mut self, instruction: &Instruction<usize>) -> Option<()> {
        match *instruction {
            Read(_) | Write(_) => return None,
            Load(_) | Lit(_) => {
                let value = self.operand(instruction)?;
                self.push(value);
            }
            Store(n) => {
                let value = self.stack.pop()?;
                self.store(n, Operation::copy(value));
            }
            Jmp(e) => self.jump(e, Operation::jump(Orderings::ALL, ZERO, ZERO))?,
            Jmc(e) => {
                let condition = self.stack.pop()?;
                self.emit(Operation::new(Kind::TruthValue, condition, ZERO).setting(condition));
                self.jump(e, Operation::jump(Orderings::EQUAL, condition, ZERO))?;
            }
            _ => {
                let (d1, d2) = (self.stack.pop()?, self.stack.pop()?);
                if let (Some(holds), Some(&Jmc(e))) = (orderings(instruction), self.ahead(0)) {
                    self.position += 1;
                    return self.jump(e, Operation::jump(holds.others(), d2, d1));
                }
                let operation = self.binary(instruction, d2, d1)?;
                self.result(operation);
            }
        }
        Some(())
    }

    /// A coming instruction, unless it can be jumped to.
    fn ahead(&self, by: usize) -> Option<&'l Instruction<usize>> {
        let position = self.position + by;
        self.listing.get(position).filter(|_| !self.targets.contains_key(&position))
    }

    /// The register that holds what an instruction pushes.
    fn operand(&mut self, instruction: &Instruction<usize>) -> Option<Register> {
        match instruction {
            Load(n) => Some(self.cell(*n)),
            Lit(z) => Some(self.constant(z.to_i64()?)),
            _ => None,
        }
    }

    fn binary(
        &mut self,
        instruction: &Instruction<usize>,
        d2: Register,
        d1: Register,
    ) -> Option<Operation> {
        use Kind::{DivByConstant, DivByPowerOfTwo, ModByConstant, ModByPowerOfTwo};
        let divide = |any, power_of_two, constant| match self.out.registers[d1 as usize] {
            ..=0 => Operation::new(any, d2, d1),
            z if z.count_ones() == 1 => Operation::new(power_of_two, d2, d1),
            _ => Operation::new(constant, d2, d1),
        };
        Some(match instruction {
            Add => Operation::mul_add(d1, ONE, d2),
            Sub => match self.out.registers[d1 as usize].checked_neg() {
                Some(0) | None => Operation::mul_add(d1, MINUS_ONE, d2),
                Some(z) => Operation::mul_add(self.constant(z), ONE, d2),
            },
            Mul => Operation::mul_add(d2, d1, self.addend().unwrap_or(ZERO)),
            Div => divide(Kind::Div, DivByPowerOfTwo, DivByConstant),
            Mod => divide(Kind::Mod, ModByPowerOfTwo, ModByConstant),
            Eq => Operation::new(Kind::Eq, d2, d1),
            Ne => Operation::new(Kind::Ne, d2, d1),
            Lt => Operation::new(Kind::Lt, d2, d1),
            Le => Operation::new(Kind::Le, d2, d1),
            Gt => Operation::new(Kind::Lt, d1, d2),
            Ge => Operation::new(Kind::Le, d1, d2),
            _ => return None,
        })
    }

    /// Takes along the instructions that add something to a product, and gives its register.
    fn addend(&mut self) -> Option<Register> {
        let (addend, taken) = match (self.ahead(0)?, self.ahead(1)) {
            (Add, _) => (self.stack.pop()?, 1),
            (operand, Some(Add)) => (self.operand(operand)?, 2),
            _ => return None,
        };
        self.position += taken;
        Some(addend)
    }

    /// Puts an operation's value where it goes next.
    fn result(&mut self, operation: Operation) {
        if let Some(&Store(n)) = self.ahead(0) {
            self.position += 1;
            return self.store(n, operation);
        }
        let slot = self.slot(self.stack.len());
        self.emit(operation.setting(slot));
        self.stack.push(slot);
        if self.unsettled().next().is_none() {
            self.complete();
        }
    }

    fn store(&mut self, n: usize, operation: Operation) {
        let cell = self.cell(n);
        self.settle();
        self.emit(operation.setting(cell));
        self.complete();
    }

    /// `None` if the jump arrives with another height than the others, or with too many values.
    fn jump(&mut self, e: usize, operation: Operation) -> Option<()> {
        let height = self.stack.len();
        if height > ENTRY_HEIGHT || *self.targets.get_mut(&e)?.get_or_insert(height) != height {
            return None;
        }
        self.settle();
        self.jumps.push((self.out.operations.len(), e));
        self.emit(operation);
        self.complete();
        Some(())
    }

    /// Leaves all instructions since the last place to `step`. The height after that is a guess,
    /// which is safe: getting in takes that many values, whatever lies below them.
    fn leave(&mut self, instruction: &Instruction<usize>) {
        self.emit(Operation::LEAVE);
        // A literal beyond 64 bits.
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
            self.emit(Operation::copy(self.stack[at]).setting(self.out.slots[at]));
            self.stack[at] = self.out.slots[at];
        }
    }

    /// The last operation completes all instructions since the last place.
    fn complete(&mut self) {
        if let Some(last) = self.out.operations.last_mut() {
            last.steps = (self.position - self.place.position) as u32;
        }
        self.place = Place { position: self.position, height: self.stack.len() };
    }

    fn emit(&mut self, operation: Operation) {
        self.out.operations.push(operation);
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
            self.out.registers.extend((z >= 2).then(|| reciprocal(z)).into_iter().flatten());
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
