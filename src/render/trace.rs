//! A trace as rows of text, before any markup.

use crate::machine::Trace;

/// What a trace's table shows. Its last column is always the next instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStyle {
    /// Leave a cell blank if it equals the one above.
    pub changes: bool,
    /// Add a column of the stack positions that the instruction reads and writes.
    pub accesses: bool,
}

impl TraceStyle {
    /// The header, and one row per state.
    pub(super) fn rows(self, trace: &Trace) -> Vec<Vec<&str>> {
        let accesses = self.accesses.then_some("(reads) writes");
        let mut rows =
            vec![trace.columns.iter().copied().chain(accesses).chain(["next"]).collect()];
        let mut above: &[String] = &[];
        for row in &trace.rows {
            // The counter is always shown, so that no row is blank.
            let repeats = |at| self.changes && at > 0 && above.get(at) == row.cells.get(at);
            let cells =
                (0..row.cells.len()).map(|at| if repeats(at) { "" } else { &row.cells[at] });
            let accesses = self.accesses.then(|| row.accesses.as_deref().unwrap_or_default());
            rows.push(
                cells
                    .chain(accesses)
                    .chain([row.instruction.as_deref().unwrap_or_default()])
                    .collect(),
            );
            above = &row.cells;
        }
        rows
    }
}
