//! Rewrites a grammar towards LL(1), keeping its language.

mod factor;
mod productions;
mod recursion;
mod useless;

use super::{Grammar, Recursion};
use crate::base::Refusal;
use productions::Productions;

crate::base::named! {
    /// A way to rewrite a grammar.
    Rewrite {
        /// Remove the rules that derive no sentence, and then those that cannot be reached.
        Useless = "useless",
        /// Remove left recursion: direct, indirect, and behind nullable symbols.
        LeftRecursion = "left-recursion",
        /// Factor out what alternatives start with.
        Factor = "factor",
    }
}

/// One step of a rewriting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What is done.
    pub action: String,
    /// The rules that it changes or adds, in Wirth's notation.
    pub rules: Vec<String>,
}

impl Grammar {
    /// A grammar of the same language, without brackets, and the steps that lead to it.
    pub fn rewrite(&self, rewrites: &[Rewrite]) -> Result<(Self, Vec<Step>), Refusal> {
        let bnf = self.bnf(Recursion::Right)?;
        let mut it = Productions::of(&bnf);
        if bnf.rules.len() > self.rules.len() {
            it.step("Replace the brackets by rules".into(), 0..bnf.rules.len())?;
        }
        let wants = |rewrite| rewrites.contains(&rewrite);
        if wants(Rewrite::Useless) {
            it.remove_unproductive()?;
            it.remove_unreachable()?;
        }
        if wants(Rewrite::LeftRecursion) {
            it.remove_left_recursion()?;
        }
        if wants(Rewrite::Factor) {
            it.factor()?;
        }
        // Substituting may have left a rule behind.
        if wants(Rewrite::Useless) {
            it.remove_unreachable()?;
        }
        Ok((it.grammar(), it.steps))
    }
}
