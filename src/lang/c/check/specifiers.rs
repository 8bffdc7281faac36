//! From specifiers and declarators to types.

use super::{Checker, Checking, Entity, bad_declaration};
use crate::base::{Node, Refusal, Span, abridged, grow, limits, too_deep};
use crate::lang::c::ast::{Base, Declaration, Declarator, Derivation, Ident, Specifiers, TypeName};
use crate::lang::c::types::{INT, Shape, Struct, Type, VOID};
use crate::lang::c::unsupported;
use crate::lang::refuse::duplicate;

impl Checker {
    pub(super) fn type_name(
        &mut self,
        TypeName { specifiers, declarator }: &TypeName,
    ) -> Checking<Type> {
        let base = self.specified(specifiers)?;
        let span = declarator.name.as_ref().map_or(specifiers.base.span, |name| name.span);
        self.derived(base, &declarator.derivations, span)
    }

    pub(super) fn specified(
        &mut self,
        Specifiers { constant, base }: &Specifiers,
    ) -> Checking<Type> {
        if *constant || base.it == Base::Void {
            self.extension(base.span, if *constant { "`const`" } else { "`void`" })?;
        }
        let plain = match &base.it {
            Base::Int => INT,
            Base::Void => VOID,
            Base::Struct(tag, members) => {
                let scope = |tag: &Ident| {
                    if members.is_some() { self.tags.here(tag) } else { self.tags.get(tag) }
                };
                let known = tag.as_ref().and_then(scope).copied();
                let id = known.unwrap_or_else(|| self.new_struct(tag.as_ref()));
                if let Some(members) = members {
                    let definition = grow(|| self.members(members, base.span))?;
                    let known = &mut self.structs.0[id];
                    if let Some(tag) = tag.as_ref().filter(|_| known.size > 0) {
                        return Err(duplicate(tag));
                    }
                    *known = Struct { tag: known.tag.clone(), ..definition };
                }
                Shape::Struct(id).into()
            }
        };
        Ok(plain.made_constant(*constant))
    }

    pub(super) fn new_struct(&mut self, tag: Option<&Ident>) -> usize {
        let id = self.structs.0.len();
        let name = tag.map_or("without a tag".into(), |tag| tag.it.clone());
        self.structs.0.push(Struct { tag: name, ..Struct::default() });
        tag.into_iter().for_each(|tag| self.tags.declare(tag, id));
        id
    }

    fn members(&mut self, declarations: &[Node<Declaration>], span: Span) -> Checking<Struct> {
        let mut it = Struct::default();
        for declaration in declarations {
            let base = self.specified(&declaration.specifiers)?;
            if declaration.declarators.is_empty() {
                return Err(unsupported(declaration.span, "members without a name"));
            }
            for (Declarator { name, derivations }, initialiser) in &declaration.declarators {
                let Some(name) = name.as_ref().filter(|_| initialiser.is_none()) else {
                    return Err(bad_declaration(declaration.span, "a member has no initialiser"));
                };
                let t = self.derived(base.clone(), derivations, name.span)?;
                let size = self.size(&t, name.span)?;
                if it.index.insert(name.it.clone(), it.members.len()).is_some() {
                    return Err(duplicate(name));
                }
                let depths = t.elements().map(|t| {
                    if let Shape::Struct(id) = t.shape { self.structs.0[id].depth } else { 1 }
                });
                it.depth = it.depth.max(1 + depths.sum::<usize>());
                it.has_constant |= self.structs.has_constant(&t);
                it.members.push((t, it.size));
                it.size += size;
            }
        }
        if it.depth > limits::NESTING { Err(too_deep(span)) } else { Ok(it) }
    }

    pub(super) fn derived(
        &mut self,
        base: Type,
        derivations: &[Derivation],
        span: Span,
    ) -> Checking<Type> {
        if derivations.len() > 32 {
            let message = "a declarator may have at most 32 of `*`, `[]` and `()`";
            return Err(Refusal::new("too-deep", span, message));
        }
        derivations.iter().rev().try_fold(base, |t, derivation| match derivation {
            Derivation::Pointer(constant) => {
                constant.then(|| self.extension(span, "`const`")).transpose()?;
                Ok(t.pointer().made_constant(*constant))
            }
            Derivation::Array(length) => {
                self.size(&t, span)?;
                let length = length.as_ref().map(|e| self.integer_constant(e, "an array's length"));
                let length = length.transpose()?;
                if length.is_some_and(|n| n <= 0) {
                    return Err(bad_declaration(span, "an array's length must be positive"));
                }
                Ok(Shape::Array(t.into(), length.map(|n| n as usize)).into())
            }
            Derivation::Function(parameters) => {
                let parameters = self.scoped(|it| it.parameters(parameters))?;
                self.function_type(t, &parameters, span)
            }
        })
    }

    pub(super) fn function_type(
        &self,
        result: Type,
        parameters: &[(Option<&Ident>, Type)],
        span: Span,
    ) -> Checking<Type> {
        match result.shape {
            Shape::Array(..) | Shape::Function(..) => {
                Err(bad_declaration(span, "a function cannot return an array or a function"))
            }
            Shape::Struct(_) => Err(unsupported(span, "structs as results")),
            _ => {
                let parameters = parameters.iter().map(|(_, t)| t.clone()).collect();
                Ok(Shape::Function(result.into(), parameters).into())
            }
        }
    }

    /// Declares the parameters in the present scope. Arrays and functions among them are pointers.
    pub(super) fn parameters<'p>(
        &mut self,
        parameters: &'p [Node<TypeName>],
    ) -> Checking<Vec<(Option<&'p Ident>, Type)>> {
        let mut all = Vec::new();
        for parameter in parameters {
            let (name, t) = (parameter.declarator.name.as_ref(), self.type_name(parameter)?);
            let t = match &t.shape {
                Shape::Void if parameters.len() == 1 && name.is_none() && !t.constant => break,
                Shape::Void => {
                    let what =
                        name.map_or("a parameter".into(), |name| format!("`{}`", abridged(name)));
                    let message = format!("{what} cannot be `void`");
                    return Err(bad_declaration(parameter.span, message));
                }
                Shape::Array(element, _) => element.pointer(),
                Shape::Function(..) => t.pointer(),
                _ => t,
            };
            if let Some(name) = name {
                if self.names.here(name).is_some() {
                    return Err(duplicate(name));
                }
                self.names.declare(name, Entity::Parameter);
            }
            all.push((name, t));
        }
        Ok(all)
    }
}
