//! A faster way through a listing, which defines nothing: `step` does.
//!
//! The listing is lowered to operations on registers of 64 bits, each worth a few instructions.
//! An operation does exactly what they would, or else nothing, and then `step` goes on at the first
//! of them. So input, output, big integers, faults and limits are all left to `step`.

mod blocks;
mod execute;
mod functions;
mod lower;
mod operation;

use super::{Am0, Instruction, Instruction::*, State};
use crate::base::{Int, Listing, Run, Stop};
use crate::machine::{Machine, drive::alternate};
use execute::{Registers, Threaded};
use operation::{Lowered, Place, REGISTERS};

/// Does what `resume_stepwise` does.
pub(super) fn resume(
    am0: &Am0,
    listing: &Listing<Am0>,
    state: &mut State,
    run: &mut Run,
) -> Result<(), Stop> {
    let Some(lowered) = &lower::lower(listing) else {
        return alternate(am0, listing, state, run, |_, steps| steps);
    };
    // Zeroed memory costs nothing until it is used.
    let mut registers = vec![0; REGISTERS];
    registers[..lowered.registers.len()].copy_from_slice(&lowered.registers);
    let mut it = Fast {
        am0,
        listing,
        lowered,
        operations: lowered.operations.iter().map(|it| it.barred().into()).collect(),
        unbarred: Vec::new(),
        registers: registers.try_into().expect("the length is that of the array"),
        valid: vec![true; lowered.registers.len()],
        state,
    };
    lowered.cells.keys().for_each(|n| it.fetch_cell(*n));
    let result = it.alternate(run);
    lowered.cells.keys().for_each(|n| it.flush_cell(*n));
    result
}

struct Fast<'f> {
    am0: &'f Am0,
    listing: &'f Listing<Am0>,
    lowered: &'f Lowered,
    /// Each is barred until its registers are found valid, so that it need not check them.
    operations: Vec<Threaded>,
    unbarred: Vec<usize>,
    registers: Box<Registers>,
    /// A valid register has its cell's value, and the state may lag. Otherwise the cell is big or unset.
    valid: Vec<bool>,
    state: &'f mut State,
}

impl Fast<'_> {
    /// Takes as many operations as possible, then one step, and so on.
    fn alternate(&mut self, run: &mut Run) -> Result<(), Stop> {
        while self.am0.fetch(self.listing, self.state)?.is_some() {
            if let Some(entry) = self.enter(run) {
                self.operate(entry, run);
            }
            if let Some(instruction) = self.am0.fetch(self.listing, self.state)? {
                run.allowance()?;
                self.step(instruction, run)?;
                run.steps += 1;
            }
        }
        Ok(())
    }

    /// The operation for the state's position, after moving the top of the stack to the slots.
    fn enter(&mut self, run: &Run) -> Option<usize> {
        let (Lowered { entries, places, slots, .. }, dk) = (self.lowered, &mut self.state.dk);
        let entry = entries[self.state.bz - self.listing.first()]? as usize;
        let below = dk.len().checked_sub(places[entry].height)?;
        run.room(below + slots.len()).ok().filter(|()| run.steps_for_a_fast_path() > 0)?;
        for (slot, value) in slots.iter().zip(&dk[below..]) {
            self.registers[*slot as usize] = value.to_i64()?;
        }
        dk.truncate(below);
        Some(entry)
    }

    /// Takes operations, and leaves the state at the place of the one that gives up.
    fn operate(&mut self, mut at: usize, run: &mut Run) {
        let (allowed, division) = (run.steps_for_a_fast_path(), self.am0.division);
        let mut left = allowed;
        loop {
            (at, left) =
                execute::execute(&self.operations, &mut self.registers, at, left, division);
            let meant = self.lowered.operations[at];
            let is_valid = meant.registers().iter().all(|register| self.valid[*register as usize]);
            if !is_valid || self.operations[at].1.kind == meant.kind {
                break;
            }
            self.operations[at] = meant.into();
            self.unbarred.push(at);
        }
        run.steps += allowed - left;
        let Place { position, height } = self.lowered.places[at];
        let values = self.lowered.slots[..height].iter().map(|slot| self.registers[*slot as usize]);
        self.state.dk.extend(values.map(Int::from));
        self.state.bz = position;
    }

    /// `step`, with the cell that it names brought up to date on either side.
    fn step(&mut self, instruction: &Instruction<usize>, run: &mut Run) -> Result<(), Stop> {
        if let Load(n) | Write(n) = *instruction {
            self.flush_cell(n);
        }
        self.am0.step(instruction, self.state, run)?;
        if let Store(n) | Read(n) = *instruction {
            self.fetch_cell(n);
        }
        Ok(())
    }

    fn fetch_cell(&mut self, n: usize) {
        let Some(register) = self.lowered.cells.get(&n).map(|it| *it as usize) else { return };
        let value = self.state.hs.get(n).and_then(Int::to_i64);
        if self.valid[register] && value.is_none() {
            self.unbarred
                .drain(..)
                .for_each(|at| self.operations[at] = self.operations[at].1.barred().into());
        }
        (self.registers[register], self.valid[register]) = (value.unwrap_or(0), value.is_some());
    }

    fn flush_cell(&mut self, n: usize) {
        let register = self.lowered.cells.get(&n).map(|it| *it as usize);
        if let Some(register) = register.filter(|register| self.valid[*register]) {
            self.state.hs.set(n, self.registers[register].into());
        }
    }
}
