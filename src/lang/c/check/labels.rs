//! Labels and `goto`.

use super::{Checker, Checking};
use crate::base::{Map, Name, Refusal, abridged};
use crate::lang::c::ast::Ident;
use crate::lang::refuse::duplicate;

#[derive(Default)]
pub(super) struct Labels {
    /// How many the program has so far.
    pub count: usize,
    /// Those of the present function, and the names in its `goto`s.
    defined: Map<Name, usize>,
    used: Vec<Ident>,
}

impl Checker {
    pub(super) fn label(&mut self, name: &Ident) -> Checking<usize> {
        self.extension(name.span, "labels for `goto`")?;
        let Labels { count, defined, .. } = &mut self.labels;
        if defined.insert(name.it.clone(), *count).is_some() {
            return Err(duplicate(name));
        }
        *count += 1;
        Ok(*count - 1)
    }

    /// Where the label's number will be among the unit's targets.
    pub(super) fn goto(&mut self, name: &Ident) -> Checking<usize> {
        self.extension(name.span, "`goto`")?;
        self.labels.used.push(name.clone());
        Ok(self.unit.targets.len() + self.labels.used.len() - 1)
    }

    /// At the end of a function.
    pub(super) fn resolve_labels(&mut self) -> Checking<()> {
        let defined = std::mem::take(&mut self.labels.defined);
        for name in self.labels.used.drain(..) {
            self.unit.targets.push(*defined.get(&name.it).ok_or_else(|| {
                let message = format!("this function has no label `{}`", abridged(&name));
                Refusal::new("undeclared-name", name.span, message)
            })?);
        }
        Ok(())
    }
}
