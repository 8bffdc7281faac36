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

struct Declaration {
    name: Name,
    level: usize,
    kind: Kind,
    /// The index of the declaration that it hides, and of the one that it hides in any letter case.
    hides: [Option<usize>; 2],
}

#[derive(Default)]
struct Checker {
    strict: bool,
    level: usize,
    /// Those of the blocks around the present point, the innermost last.
    declarations: Vec<Declaration>,
    /// The index of the innermost one for each name, and for each name in lower case.
    visible: [Map<Name, Option<usize>>; 2],
}

type Verdict = Result<(), Refusal>;

pub(super) fn check(mut program: Program, strict: bool) -> Result<Checked, Refusal> {
    let visible = [(); 2].map(|()| Map::with_capacity_and_hasher(14, Default::default()));
    Checker { strict, visible, ..Checker::default() }.block(&mut program.block)?;
    Ok(Checked(program))
}

/// A name as it is, and in lower case.
fn spellings(name: &Name) -> [Name; 2] {
    let has_capital = name.bytes().any(|byte| byte.is_ascii_uppercase());
    [name.clone(), if has_capital { name.to_ascii_lowercase().into() } else { name.clone() }]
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

        while let Some(it) = self.declarations.pop_if(|it| it.level == self.level) {
            self.show(&it.name, it.hides);
        }
        self.level -= 1;
        Ok(())
    }

    /// Makes these declarations the visible ones of a name, and gives those that were.
    fn show(&mut self, name: &Name, indices: [Option<usize>; 2]) -> [Option<usize>; 2] {
        let ([exact, lower], [by_name, by_lower]) = (spellings(name), &mut self.visible);
        [by_name.insert(exact, indices[0]).flatten(), by_lower.insert(lower, indices[1]).flatten()]
    }

    fn declare(&mut self, name: &Ident, kind: Kind) -> Verdict {
        let (level, hides) = (self.level, self.show(name, [Some(self.declarations.len()); 2]));
        if hides[0].is_some_and(|at| self.declarations[at].level == level) {
            return Err(duplicate(name));
        }
        self.declarations.push(Declaration { name: name.it.clone(), level, kind, hides });
        Ok(())
    }

    fn resolve(&self, name: &mut Ident) -> Result<Kind, Refusal> {
        let find =
            |way: usize, name: &Name| Some(&self.declarations[(*self.visible[way].get(name)?)?]);
        if let Some(it) = find(0, name) {
            return Ok(it.kind);
        }
        match find(1, &spellings(name)[1]) {
            Some(it) if self.strict => {
                Err(undeclared(name).help(format!("`{}` is", abridged(&it.name))))
            }
            Some(it) => {
                name.it = it.name.clone();
                Ok(it.kind)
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
            Statement::If(condition, s1, s2) => {
                self.condition(condition)?;
                self.inner(s1)?;
                s2.iter_mut().try_for_each(|s2| self.inner(s2))?
            }
            Statement::While(condition, body) => {
                self.condition(condition)?;
                self.inner(body)?
            }
            Statement::Compound(all) => all.iter_mut().try_for_each(|s| self.inner(s))?,
            Statement::Empty => {}
        }
        Ok(())
    }

    fn inner(&self, statement: &mut Statement) -> Verdict {
        grow(|| self.statement(statement))
    }

    fn condition(&self, condition: &mut Condition) -> Verdict {
        match condition {
            Condition::Odd(e) => self.expression(e),
            Condition::Comparison(e1, _, e2) => self.expression(e1).and(self.expression(e2)),
        }
    }

    fn expression(&self, e: &mut Expression) -> Verdict {
        self.term(&mut e.first)?;
        e.rest.iter_mut().try_for_each(|(_, t)| self.term(t))
    }

    fn term(&self, t: &mut Term) -> Verdict {
        self.factor(&mut t.first)?;
        t.rest.iter_mut().try_for_each(|(_, f)| self.factor(f))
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
