//! Visits the parts of a syntax tree, to shrink it or to plant a bug in it.

use super::ast::*;
use crate::base::{Node, grow};

impl Statement {
    /// The statements directly inside this one.
    pub(crate) fn inner(&mut self) -> Vec<&mut Node<Statement>> {
        match self {
            Self::If(_, stat1, stat2) => {
                [stat1].into_iter().chain(stat2).map(|s| &mut **s).collect()
            }
            Self::While(_, body) => vec![body],
            Self::Comp(statements) => statements.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// Visits this statement, then those inside it.
    pub(crate) fn each(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        self.inner().into_iter().for_each(|stat| grow(|| stat.each(visit)));
    }

    /// Puts `value` for the name `id` in all expressions.
    pub(super) fn substitute(&mut self, id: &Ident, value: &Factor) {
        self.each(&mut |stat| match stat {
            Self::Assignment(_, exp) => exp.substitute(id, value),
            Self::If(exp, ..) | Self::While(exp, _) => {
                exp.left.substitute(id, value);
                exp.right.substitute(id, value);
            }
            _ => {}
        });
    }
}

impl SimpleExpression {
    fn substitute(&mut self, id: &Ident, value: &Factor) {
        self.each_name(&mut |factor| {
            if matches!(factor, Factor::Ident(name) if name == id) {
                *factor = value.clone();
            }
        });
    }
}

impl Program {
    pub(crate) fn each_statement(&mut self, visit: &mut dyn FnMut(&mut Statement)) {
        let sequence = self.block.it.statements.iter_mut().flat_map(|sequence| sequence.iter_mut());
        sequence.for_each(|stat| stat.each(visit));
    }
}
