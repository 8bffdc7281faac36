//! Declarations of variables, types and prototypes.

use super::{Checker, Checking, Entity, LARGEST, bad_declaration, too_many_cells};
use crate::base::{Node, Refusal, Span, abridged, limits};
use crate::lang::c::ast::{Base, Declaration, Declarator, Ident, Initialiser, Storage};
use crate::lang::c::typed::{Block, Place, Statement, Variable};
use crate::lang::c::types::Type;
use crate::lang::refuse::duplicate;

impl Checker {
    pub(super) fn global_declaration(&mut self, declaration: &Declaration) -> Checking<()> {
        self.declaration(declaration, |it, name, t, initialiser| {
            it.link(name, &t, declaration.specifiers.storage)?;
            let number = match it.names.here(name) {
                Some(Entity::Global(number)) => *number,
                _ => {
                    let number =
                        it.global(Variable { is_shown: t.is_int(), ..Variable::new(name, 0) });
                    it.declare(name, Entity::Global(number)).map(|()| number)?
                }
            };
            if initialiser.is_some() && !it.initialised.insert(name.it.clone()) {
                return Err(duplicate(name));
            }
            let t =
                it.fill_global(name.span.holds(number), it.linked[&name.it].clone(), initialiser)?;
            it.linked.insert(name.it.clone(), t);
            Ok(())
        })
    }

    /// A new global, whose cells come with [`resize`](Self::resize).
    pub(super) fn global(&mut self, variable: Variable) -> usize {
        self.unit.globals.push(variable);
        self.unit.globals.len() - 1
    }

    pub(super) fn resize(&mut self, global: usize, size: usize, span: Span) -> Checking<()> {
        self.global_cells += size - std::mem::replace(&mut self.unit.globals[global].size, size);
        if self.global_cells > LARGEST { Err(too_many_cells(span)) } else { Ok(()) }
    }

    /// Gives a global its initialiser and its cells. The type is complete afterwards.
    fn fill_global(
        &mut self,
        global: Node<usize>,
        mut t: Type,
        initialiser: Option<&Node<Initialiser>>,
    ) -> Checking<Type> {
        if let Some(initialiser) = initialiser {
            let assignments =
                self.initialise(&global.span.holds(Place::Global(global.it)), &mut t, initialiser)?;
            self.unit.initialisers.extend(assignments);
        }
        self.resize(global.it, self.size(&t, global.span)?, global.span).map(|()| t)
    }

    pub(super) fn local_declaration(
        &mut self,
        declaration: &Declaration,
        block: &mut Block,
    ) -> Checking<()> {
        self.declaration(declaration, |it, name, mut t, initialiser| {
            if declaration.specifiers.storage.is_some() {
                let number = it.global(Variable::new(name, 0));
                it.declare(name, Entity::Static(number, t.clone()))?;
                let t = it.fill_global(name.span.holds(number), t, initialiser)?;
                it.names.declare(name, Entity::Static(number, t));
                return Ok(());
            }
            let number = it.locals.len();
            it.declare(name, Entity::Local(number, t.clone()))?;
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
    pub(super) fn local(&mut self, name: &Ident, t: Type) -> Checking<usize> {
        let size = self.size(&t, name.span)?;
        self.locals.push(Variable::new(name, size));
        self.names.declare(name, Entity::Local(self.locals.len() - 1, t));
        self.local_cells += size;
        if self.local_cells > LARGEST { Err(too_many_cells(name.span)) } else { Ok(size) }
    }

    /// Declares the types and functions, and hands each `variable` over.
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
            (Base::Struct(Some(_), _) | Base::Enum(_, Some(_)), []) | (_, [_, ..]) => {}
            _ => return Err(nothing()),
        }
        let (base, storage) = (self.specified(specifiers)?, specifiers.storage);
        for (Declarator { name, derivations }, initialiser) in declarators {
            let name = name.as_ref().ok_or_else(nothing)?;
            let t = self.derived(base.clone(), derivations, name.span)?;
            match (storage == Some(Storage::Typedef), t.is_function()) {
                (false, false) => variable(self, name, t, initialiser.as_ref())?,
                _ if initialiser.is_some() => {
                    return Err(bad_declaration(name.span, "only a variable has an initialiser"));
                }
                (true, _) => self.declare_type(name, t)?,
                (false, true) => self.declare_function(name, &t, storage)?,
            }
        }
        Ok(())
    }

    fn declare_type(&mut self, name: &Ident, t: Type) -> Checking<()> {
        // Each `typedef` could double the last.
        if t.weight() > limits::NESTING / 4 {
            let message = format!("this type has more than {} parts", limits::NESTING / 4);
            return Err(Refusal::new("too-deep", name.span, message));
        }
        match self.names.here(name) {
            Some(Entity::Type(earlier)) if earlier.is_same(&t) => Ok(()),
            _ => self.declare(name, Entity::Type(t)),
        }
    }

    /// All declarations of a global or a function must agree.
    pub(super) fn link(
        &mut self,
        name: &Ident,
        t: &Type,
        storage: Option<Storage>,
    ) -> Checking<()> {
        let earlier = self.linked.entry(name.it.clone()).or_insert_with(|| t.clone());
        let was_static = *self.internal.entry(name.it.clone()).or_insert(storage.is_some());
        let how = match (was_static, storage) {
            _ if !earlier.is_same(t) => format!("as {}", self.structs.show(earlier)),
            (false, Some(_)) => "without `static`".into(),
            (true, None) if !t.is_function() => "with `static`".into(),
            _ => return Ok(()),
        };
        let message = format!("`{}` is declared before, {how}", abridged(name));
        Err(Refusal::new("duplicate-name", name.span, message))
    }

    fn declare_function(
        &mut self,
        name: &Ident,
        t: &Type,
        storage: Option<Storage>,
    ) -> Checking<()> {
        if storage.is_some() && self.names.declared.len() > 1 {
            return Err(bad_declaration(name.span, "a function in a block cannot be `static`"));
        }
        self.link(name, t, storage)?;
        self.name_function(name)
    }

    pub(super) fn name_function(&mut self, name: &Ident) -> Checking<()> {
        match self.names.here(name) {
            Some(Entity::Function) => Ok(()),
            _ => self.declare(name, Entity::Function),
        }
    }
}
