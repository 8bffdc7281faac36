//! The scope rules. A name that matches only in another letter case is respelt as it was declared.

use super::ast::*;
use crate::base::{Map, Name, Refusal, abridged, grow};
use crate::lang::refuse::{duplicate, undeclared};

/// A PL/0 program in which each name is declared, spelt as declared, and of the right kind.
#[derive(Clone, Debug)]
pub struct Checked(pub(super) Program);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Constant,
    Variable,
    Procedure,
}

#[derive(Default)]
struct Checker {
    strict: bool,
    level: usize,
    /// For each name, the level and kind of its visible declarations, the innermost last.
    declared: Map<Name, Vec<(usize, Kind)>>,
    /// For each name in lower case, the spellings of those declarations.
    spellings: Map<String, Vec<Name>>,
}

type Verdict = Result<(), Refusal>;

pub(super) fn check(mut program: Program, strict: bool) -> Result<Checked, Refusal> {
    Checker { strict, ..Checker::default() }.block(&mut program.block)?;
    Ok(Checked(program))
}

impl Checker {
    fn block(
        &mut self,
        Block { constants, variables, procedures, statement }: &mut Block,
    ) -> Verdict {
        self.level += 1;
        constants.iter().try_for_each(|(name, _)| self.declare(name, Kind::Constant))?;
        variables.iter().try_for_each(|name| self.declare(name, Kind::Variable))?;
        for procedure in procedures.iter_mut() {
            self.declare(&procedure.name, Kind::Procedure)?;
            grow(|| self.block(&mut procedure.block))?;
        }
        self.statement(statement)?;

        let names = constants.iter().map(|(name, _)| name).chain(variables.iter());
        for name in names.chain(procedures.iter().map(|procedure| &procedure.name)) {
            self.declared.get_mut(&name.it).and_then(Vec::pop);
            self.spellings.get_mut(&name.to_ascii_lowercase()).and_then(Vec::pop);
        }
        self.level -= 1;
        Ok(())
    }

    fn declare(&mut self, name: &Ident, kind: Kind) -> Verdict {
        let declarations = self.declared.entry(name.it.clone()).or_default();
        if declarations.last().is_some_and(|(level, _)| *level == self.level) {
            return Err(duplicate(name));
        }
        declarations.push((self.level, kind));
        self.spellings.entry(name.to_ascii_lowercase()).or_default().push(name.it.clone());
        Ok(())
    }

    fn resolve(&self, name: &mut Ident) -> Result<Kind, Refusal> {
        if let Some((_, kind)) = self.declared.get(&name.it).and_then(|all| all.last()) {
            return Ok(*kind);
        }
        match self.spellings.get(&name.to_ascii_lowercase()).and_then(|all| all.last()) {
            Some(spelling) if self.strict => {
                Err(undeclared(name).help(format!("`{}` is", abridged(spelling))))
            }
            Some(spelling) => {
                name.it = spelling.clone();
                self.resolve(name)
            }
            None => Err(undeclared(name)),
        }
    }

    fn variable(&self, name: &mut Ident, verb: &str) -> Verdict {
        let kind = match self.resolve(name)? {
            Kind::Variable => return Ok(()),
            Kind::Constant => "a constant",
            Kind::Procedure => "a procedure",
        };
        let message = format!("`{}` is {kind}, and cannot be {verb}", abridged(name));
        Err(Refusal::new("not-a-variable", name.span, message))
    }

    fn statement(&self, statement: &mut Statement) -> Verdict {
        match statement {
            Statement::Assignment(name, e) => {
                self.variable(name, "assigned")?;
                self.expression(e)?;
            }
            Statement::Call(name) => {
                let kind = self.resolve(name).map_err(|refusal| match refusal.help {
                    None => refusal.help("a procedure must be declared before it is called"),
                    Some(_) => refusal,
                })?;
                if kind != Kind::Procedure {
                    let message =
                        format!("`{}` is not a procedure, and cannot be called", abridged(name));
                    return Err(Refusal::new("not-a-procedure", name.span, message));
                }
            }
            Statement::Read(names) => {
                names.iter_mut().try_for_each(|name| self.variable(name, "read"))?
            }
            Statement::Write(values) => values.iter_mut().try_for_each(|e| self.expression(e))?,
            Statement::If(condition, ..) | Statement::While(condition, _) => {
                match &mut condition.it {
                    Condition::Odd(e) => self.expression(e)?,
                    Condition::Comparison(e1, _, e2) => {
                        self.expression(e1).and(self.expression(e2))?
                    }
                }
            }
            Statement::Empty | Statement::Compound(_) => {}
        }
        statement.inner().into_iter().try_for_each(|inner| grow(|| self.statement(inner)))
    }

    fn expression(&self, e: &mut Expression) -> Verdict {
        e.factors_mut().try_for_each(|factor| self.factor(factor))
    }

    fn factor(&self, factor: &mut Factor) -> Verdict {
        match factor {
            Factor::Ident(name) => match self.resolve(name)? {
                Kind::Procedure => {
                    let message = format!("`{}` is a procedure, and has no value", abridged(name));
                    Err(Refusal::new("type-mismatch", name.span, message))
                }
                _ => Ok(()),
            },
            Factor::Number(_) => Ok(()),
            Factor::Parenthesised(e) => grow(|| self.expression(e)),
        }
    }
}
