//! WebAssembly has no processes and no files, so a campaign with outside tools fails there.

use std::{io, sync::atomic::AtomicBool};

use super::{Comparison, Tested, Tools, subject::Subject};
use crate::base::Value;

#[derive(Default)]
pub(super) struct Outside {}

impl Outside {
    pub(super) fn compare<L: Tested>(
        &mut self,
        _: &Subject<L>,
        _: (&Tools, &AtomicBool),
        _: (&L::Checked, &str),
        _: &[Value],
        _: Comparison,
    ) -> io::Result<Comparison> {
        Err(io::Error::other("outside tools cannot be run in WebAssembly"))
    }
}
