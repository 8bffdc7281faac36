//! Declarations of variables and functions.

use super::{Checker, Checking, Entity, LARGEST, bad_declaration, too_many_cells};
use crate::base::{Node, Refusal, Span, abridged};
use crate::lang::c::ast::{
    self, Base, Declaration, Declarator, Derivation, Ident, Initialiser, Specifiers,
};
use crate::lang::c::typed::{Block, Function, Place, Statement, Variable};
use crate::lang::c::types::Type;
use crate::lang::refuse::duplicate;

impl Checker {
    pub(super) fn global_declaration(&mut self, declaration: &Declaration) -> Checking<()> {
        self.declaration(declaration, |it, name, t, initialiser| {
            it.link(name, &t)?;
            let number = match it.names.here(name) {
                Some(Entity::Global(number)) => *number,
                _ => {
                    let (number, is_int) = (it.unit.globals.len(), t.is_int());
                    it.unit.globals.push(Variable { name: name.it.clone(), size: 0, is_int });
                    it.names.declare(name, Entity::Global(number));
                    number
                }
            };
            let mut t = it.linked[&name.it].clone();
            if let Some(initialiser) = initialiser {
                if !it.initialised.insert(name.it.clone()) {
                    return Err(duplicate(name));
                }
                let assignments =
                    it.initialise(&name.span.holds(Place::Global(number)), &mut t, initialiser)?;
                it.unit.initialisers.extend(assignments);
                it.linked.insert(name.it.clone(), t.clone());
            }
            let size = it.size(&t, name.span)?;
            it.global_cells += size - std::mem::replace(&mut it.unit.globals[number].size, size);
            if it.global_cells > LARGEST { Err(too_many_cells(name.span)) } else { Ok(()) }
        })
    }

    pub(super) fn local_declaration(
        &mut self,
        declaration: &Declaration,
        block: &mut Block,
    ) -> Checking<()> {
        self.declaration(declaration, |it, name, mut t, initialiser| {
            if it.names.here(name).is_some() {
                return Err(duplicate(name));
            }
            let number = it.locals.len();
            it.names.declare(name, Entity::Local(number, t.clone()));
            block.declares.push(number);
            let place = name.span.holds(Place::Local(number));
            let Some(initialiser) = initialiser else { return it.local(name, t).map(drop) };
            let assignments = it.initialise(&place, &mut t, initialiser)?;
            let size = it.local(name, t)?;
            let assigned = |s: &Node<Statement>| {
                if let Statement::Expression(_, cells) = s.it { cells } else { 0 }
            };
            if assignments.iter().map(assigned).sum::<usize>() < size {
                block.statements.push(name.span.holds(Statement::Clear(place, size)));
            }
            block.statements.extend(assignments);
            Ok(())
        })
    }

    /// Gives a local its cells, now that its type is complete.
    fn local(&mut self, name: &Ident, t: Type) -> Checking<usize> {
        let size = self.size(&t, name.span)?;
        self.locals.push(Variable { name: name.it.clone(), size, is_int: t.is_int() });
        self.names.declare(name, Entity::Local(self.locals.len() - 1, t));
        self.local_cells += size;
        if self.local_cells > LARGEST { Err(too_many_cells(name.span)) } else { Ok(size) }
    }

    /// Declares the structs and functions, and hands each `variable` over.
    fn declaration(
        &mut self,
        Declaration { specifiers, declarators }: &Declaration,
        mut variable: impl FnMut(&mut Self, &Ident, Type, Option<&Node<Initialiser>>) -> Checking<()>,
    ) -> Checking<()> {
        let nothing = || bad_declaration(specifiers.base.span, "this declares nothing");
        match (&specifiers.base.it, &declarators[..]) {
            // `struct s;` hides an outer `s`.
            (Base::Struct(Some(tag), None), []) if self.tags.here(tag).is_none() => {
                _ = self.new_struct(Some(tag))
            }
            (Base::Struct(Some(_), _), []) | (_, [_, ..]) => {}
            _ => return Err(nothing()),
        }
        let base = self.specified(specifiers)?;
        for (Declarator { name, derivations }, initialiser) in declarators {
            let name = name.as_ref().ok_or_else(nothing)?;
            match (self.derived(base.clone(), derivations, name.span)?, initialiser) {
                (t, None) if t.is_function() => self.declare_function(name, &t)?,
                (t, Some(_)) if t.is_function() => {
                    return Err(bad_declaration(name.span, "a function has no initialiser"));
                }
                (t, _) => variable(self, name, t, initialiser.as_ref())?,
            }
        }
        Ok(())
    }

    /// All declarations of a global or a function must agree.
    fn link(&mut self, name: &Ident, t: &Type) -> Checking<()> {
        let earlier = self.linked.entry(name.it.clone()).or_insert_with(|| t.clone());
        if !earlier.is_same(t) {
            let earlier = self.structs.show(earlier);
            let message = format!("`{}` is declared before, as {earlier}", abridged(name));
            return Err(Refusal::new("duplicate-name", name.span, message));
        }
        Ok(())
    }

    fn declare_function(&mut self, name: &Ident, t: &Type) -> Checking<()> {
        self.link(name, t)?;
        match self.names.here(name) {
            None => self.names.declare(name, Entity::Function),
            Some(Entity::Function) => {}
            Some(_) => return Err(duplicate(name)),
        }
        Ok(())
    }

    pub(super) fn function(
        &mut self,
        specifiers: &Specifiers,
        declarator: &Declarator,
        body: &Node<Vec<Node<ast::Statement>>>,
        span: Span,
    ) -> Checking<()> {
        let (Some(name), [Derivation::Function(parameters), rest @ ..]) =
            (&declarator.name, &declarator.derivations[..])
        else {
            return Err(bad_declaration(body.span, "only a function has a body"));
        };
        let base = self.specified(specifiers)?;
        self.result = self.derived(base, rest, name.span)?;
        if self.names.here(name).is_none() {
            self.names.declare(name, Entity::Function);
        }
        self.local_cells = 0;
        // The parameters and the outermost block share one scope.
        let (parameters, block) = self.scoped(|it| {
            let parameters = it.parameters(parameters)?;
            let t = it.function_type(it.result.clone(), &parameters, name.span)?;
            it.link(name, &t)?;
            for (parameter, t) in &parameters {
                let unnamed =
                    || bad_declaration(name.span, "each parameter of a definition needs a name");
                it.local(parameter.ok_or_else(unnamed)?, t.clone())?;
            }
            Ok((parameters.len(), it.items(body, true)?))
        })?;
        let (name, locals) = (name.it.clone(), std::mem::take(&mut self.locals));
        let body = body.span.holds(block);
        self.unit.functions.push(span.holds(Function { name, locals, parameters, body }));
        Ok(())
    }
}
