//! A source program or a listing, ready to run.

use super::Compiler;
use crate::base::{Code, InstructionSet, Listing, Refusal, Source, linearise};
use crate::machine::{Conduct, Machine, Role};

pub(crate) struct Loaded<C: Compiler> {
    pub compiler: C,
    pub source: Source,
    /// `None` for a listing.
    pub program: Option<C::Checked>,
    pub code: Code<C::Machine>,
    pub listing: Listing<C::Machine>,
    /// The number that the code starts at if nothing else is asked for.
    pub own_first: usize,
    /// As the code needs it.
    pub machine: C::Machine,
}

impl<C: Compiler> Loaded<C> {
    pub(crate) fn new(
        compiler: C,
        source: &Source,
        is_listing: bool,
        first: Option<usize>,
    ) -> Result<Self, Refusal> {
        let program = (!is_listing).then(|| compiler.read(source)).transpose()?;
        let (code, own_first) = match &program {
            Some(program) => (compiler.translate(program), C::Machine::FIRST),
            None => compiler.machine().read_code(source)?,
        };
        let listing = linearise(&code, first.unwrap_or(own_first))?;
        let machine = compiler.machine().for_listing(&listing);
        Ok(Self { compiler, source: source.clone(), program, code, listing, own_first, machine })
    }

    /// Refuses a fragment's code that calls a function, whose place only the whole program can tell.
    pub(crate) fn closed(&self) -> Result<(), Refusal> {
        let mut all = self.listing.instructions().iter().zip(self.listing.first()..);
        all.find(|(it, _)| C::Machine::role(it) == Role::Open).map_or(Ok(()), |(it, at)| {
            let span = self.listing.origin(at).map(|(_, span)| span).unwrap_or_default();
            let message = format!("`{it}` names a function whose code is not part of the fragment");
            Err(Refusal::new("open-label", span, message)
                .help("it cannot be linearised or run; `compile --abstract` prints it"))
        })
    }
}
