//! The evaluator's environments: a name denotes a number, a location or a closure.

use super::ast::Block;
use crate::base::{Evaluated, Int, Name, Names, Proof, Run, grow, push_with, subscripted};

/// A block with its declarations indexed by name.
pub(super) struct Scope<'p> {
    pub block: &'p Block,
    declarations: Names<Declaration<'p>>,
}

#[repr(u8)]
enum Declaration<'p> {
    Constant(&'p Int),
    /// With the number of variables, or procedures, before it.
    Variable(usize),
    Procedure(usize, Box<Scope<'p>>),
}

/// The first declarations of one activation of a block, on top of the environment around it.
#[derive(Clone, Copy)]
pub(super) struct Environment<'e> {
    scope: &'e Scope<'e>,
    procedures: usize,
    first_location: usize,
    around: Option<&'e Environment<'e>>,
}

pub(super) enum Denotation<'e> {
    Number(&'e Int),
    Location(usize),
    /// A procedure, with the environment as it was just after its declaration.
    Closure(&'e Scope<'e>, Environment<'e>),
}

impl<'p> Scope<'p> {
    pub(super) fn of(block: &'p Block) -> Self {
        let constants = block.constants.iter().map(|(k, z)| (&k.it, Declaration::Constant(z)));
        let variables = block.variables.iter().enumerate();
        let variables = variables.map(|(before, x)| (&x.it, Declaration::Variable(before)));
        let procedures = block.procedures.iter().enumerate().map(|(before, p)| {
            (&p.name.it, Declaration::Procedure(before, Box::new(grow(|| Self::of(&p.block)))))
        });
        Self { block, declarations: constants.chain(variables).chain(procedures).collect() }
    }
}

impl<'e> Environment<'e> {
    /// An activation of a block, with fresh locations for its variables, which start at 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(scope: &'e Scope, around: Option<&'e Self>, store: &mut Vec<Int>) -> Self {
        let first_location = store.len();
        scope.block.variables.iter().for_each(|_| push_with(store, || Int::ZERO));
        Self { scope, procedures: scope.block.procedures.len(), first_location, around }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn location(&'e self, x: &Name, run: &mut Run) -> Evaluated<usize> {
        match self.look_up(x, run)? {
            Denotation::Location(location) => Ok(location),
            _ => unreachable!("the scope rules ask for a variable here"),
        }
    }

    /// Each declaration, the outermost first, as a derivation tree writes it.
    pub(super) fn entries(&self, proof: &mut Proof) -> Vec<(&Name, String)> {
        let levels = Vec::from_iter(std::iter::successors(Some(self), |it| it.around));
        let (mut entries, mut activations) = (Vec::new(), Vec::new());
        for it in levels.into_iter().rev() {
            activations.extend([it.scope.block.statement.span.start(), it.first_location]);
            for (name, declaration) in it.scope.declarations.entries() {
                entries.push((
                    name,
                    match declaration {
                        Declaration::Constant(z) => format!("const {z}"),
                        Declaration::Variable(before) => {
                            format!("var {}", subscripted('l', it.first_location + before + 1))
                        }
                        Declaration::Procedure(before, _) if *before < it.procedures => {
                            proof.tagged("proc", [&activations[..], &[*before]].concat())
                        }
                        Declaration::Procedure(..) => continue,
                    },
                ));
            }
        }
        entries
    }

    /// Each level that is searched is work for the run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up(&'e self, name: &Name, run: &mut Run) -> Evaluated<Denotation<'e>> {
        let (mut it, mut levels) = (self, 0);
        let declaration = loop {
            match it.scope.declarations.get(name) {
                Some(Declaration::Procedure(before, _)) if *before >= it.procedures => {}
                Some(declaration) => break declaration,
                None => {}
            }
            (it, levels) = (it.around.expect("the scope rules have been checked"), levels + 1);
        };
        run.charge(2 * levels)?;
        Ok(match declaration {
            Declaration::Variable(before) => Denotation::Location(it.first_location + before),
            Declaration::Constant(z) => Denotation::Number(z),
            Declaration::Procedure(before, scope) => {
                Denotation::Closure(scope, Environment { procedures: before + 1, ..*it })
            }
        })
    }
}
