//! The context conditions (*kontextsensitive Nebenbedingungen*), and what `--strict` refuses.

use super::ast::*;
use super::{C0, Edition};
use crate::base::{Map, Name, Node, Refusal, Span, abridged};
use crate::lang::refuse::{duplicate, not_in_edition, undeclared};

/// A C0 program that meets the context conditions.
#[derive(Clone, Debug)]
pub struct Checked(Program);

impl Checked {
    pub(super) fn program(&self) -> &Program {
        &self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Constant,
    Variable,
}

pub(super) struct Checker<'p> {
    pub options: C0,
    pub declared: Map<&'p Name, Kind>,
}

type Verdict = Result<(), Refusal>;

pub(super) fn check(options: C0, program: Program) -> Result<Checked, Refusal> {
    Checker { options, declared: Map::with_capacity_and_hasher(14, Default::default()) }
        .block(&program.block)?;
    Ok(Checked(program))
}

impl<'p> Checker<'p> {
    fn block(&mut self, block: &'p Block) -> Verdict {
        if let Some(declaration) = &block.constants {
            self.feature(self.options.edition.has_constants(), declaration.span, "constants")?;
        }
        let constants = block.constants().iter().map(|(id, _)| (id, Kind::Constant));
        for (id, kind) in constants.chain(block.variables().iter().map(|id| (id, Kind::Variable))) {
            if self.declared.insert(&id.it, kind).is_some() {
                return Err(duplicate(id));
            }
        }
        self.statements(block.statements())
    }

    pub(super) fn piece(&self, piece: &Piece) -> Verdict {
        match piece {
            Piece::Statements(statements) => self.statements(statements),
            Piece::Condition(exp) => self.condition(exp),
            Piece::Expression(exp) => self.expression(exp),
        }
    }

    fn statements(&self, statements: &[Node<Statement>]) -> Verdict {
        statements.iter().try_for_each(|stat| self.statement(stat))
    }

    fn statement(&self, stat: &Node<Statement>) -> Verdict {
        crate::base::grow(|| match &stat.it {
            Statement::Assignment(id, exp) => {
                self.variable(id, "assigned")?;
                self.expression(exp)
            }
            Statement::If(exp, stat1, stat2) => {
                self.condition(exp)?;
                self.statement(stat1)?;
                stat2.iter().try_for_each(|stat2| self.statement(stat2))
            }
            Statement::While(exp, body) => {
                self.condition(exp)?;
                self.statement(body)
            }
            Statement::Comp(statements) => self.statements(statements),
            Statement::Scanf(format, id) => {
                let feature = match format {
                    Format::I => "`scanf` with \"%i\", only with \"%d\"",
                    Format::D => "`scanf` with \"%d\", only with \"%i\"",
                };
                self.feature(*format == self.options.edition.scanf_format(), stat.span, feature)?;
                self.variable(id, "read")
            }
            Statement::Printf(id) => self.variable(id, "printed"),
        })
    }

    fn condition(&self, exp: &BoolExpression) -> Verdict {
        self.expression(&exp.left)?;
        self.expression(&exp.right)
    }

    fn expression(&self, exp: &Node<SimpleExpression>) -> Verdict {
        if exp.sign.is_some() {
            let feature = "a leading sign; write `0 - x` for `-x`";
            self.feature(self.options.edition.has_leading_sign(), exp.span, feature)?;
        }
        exp.try_each_factor(|factor| self.factor(factor))
    }

    fn factor(&self, factor: &Factor) -> Verdict {
        match factor {
            Factor::Ident(id) => self.kind(id).map(drop),
            Factor::Number(_) => Ok(()),
            Factor::Parenthesised(exp) => crate::base::grow(|| self.expression(exp)),
        }
    }

    fn kind(&self, id: &Ident) -> Result<Kind, Refusal> {
        self.declared.get(&id.it).copied().ok_or_else(|| undeclared(id))
    }

    fn variable(&self, id: &Ident, verb: &str) -> Verdict {
        if self.kind(id)? == Kind::Constant {
            let message = format!("`{}` is a constant, and cannot be {verb}", abridged(id));
            return Err(Refusal::new("not-a-variable", id.span, message));
        }
        Ok(())
    }

    fn feature(&self, in_edition: bool, span: Span, feature: &str) -> Verdict {
        if self.options.strict && !in_edition {
            let edition = format!("the edition {}", self.options.edition.name());
            return Err(not_in_edition(span, &edition, feature));
        }
        Ok(())
    }
}

impl Edition {
    pub(crate) fn has_constants(self) -> bool {
        self == Self::Vogler
    }

    pub(crate) fn has_leading_sign(self) -> bool {
        self != Self::Bonn2012
    }

    pub(crate) fn scanf_format(self) -> Format {
        if self == Self::Bonn2012 { Format::D } else { Format::I }
    }
}
