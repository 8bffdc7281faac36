//! Visits the parts of a syntax tree, to respell it, to shrink it or to plant a bug in it.

use super::ast::*;
use crate::base::{Node, grow};

impl Statement {
    /// The statements directly inside this one.
    pub(super) fn inner(&mut self) -> Vec<&mut Node<Self>> {
        match self {
            Self::If(_, stat1, Some(stat2)) => vec![stat1, stat2],
            Self::If(_, only, None) | Self::While(_, only) => vec![only],
            Self::Comp(statements) => statements.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// Its own expressions, without those of the statements inside it.
    pub(super) fn expressions(&mut self) -> Vec<&mut SimpleExpression> {
        let arguments = match self {
            Self::If(exp, ..) | Self::While(exp, _) => {
                return vec![&mut exp.it.left, &mut exp.it.right];
            }
            Self::Assignment(_, e) => std::slice::from_mut(e),
            Self::Call(_, arguments) => arguments,
            _ => &mut [],
        };
        let expressions = arguments.iter_mut().filter_map(|e| match &mut e.it {
            Argument::Expression(exp) => Some(&mut exp.it),
            Argument::AddressOf(_) => None,
        });
        expressions.collect()
    }

    /// Visits this statement, then those inside it.
    pub(super) fn each(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        for stat in self.inner() {
            grow(|| stat.each(visit));
        }
    }
}

impl Function {
    pub(super) fn each_statement(&mut self, visit: &mut dyn FnMut(&mut Statement)) {
        self.block.statements.iter_mut().for_each(|stat| stat.each(visit));
    }
}

impl Program {
    pub(super) fn each_statement(&mut self, visit: &mut dyn FnMut(&mut Statement)) {
        self.functions.iter_mut().for_each(|f| f.each_statement(visit));
    }
}
