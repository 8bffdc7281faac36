//! From specifiers and declarators to types.

use super::constants::{constant, is_arithmetic};
use super::{Checker, Checking, Entity, Tag, bad_declaration};
use crate::base::{Node, Refusal, Span, abridged, grow, limits, too_deep};
use crate::lang::c::ast::{Base, Declaration, Declarator, Derivation, Ident, Specifiers, TypeName};
use crate::lang::c::ast::{Enumerator, Expression, Storage};
use crate::lang::c::types::{BOOL, CHAR, INT, Shape, Struct, Type, VOID};
use crate::lang::c::{library, outside, unsupported};
use crate::lang::refuse::{duplicate, undeclared};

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
        Specifiers { constant, base, storage }: &Specifiers,
    ) -> Checking<Type> {
        let words = [storage.map(Storage::spelling), constant.then_some("const")];
        let own = match base.it {
            Base::Int | Base::Struct(..) => None,
            Base::Void => Some("void"),
            Base::Char => Some("char"),
            Base::Bool => Some("_Bool"),
            Base::Enum(..) => Some("enum"),
            Base::Named(ref name) => Some(name.as_str()),
        };
        if let Some(word) = words.into_iter().flatten().next().or(own) {
            self.extension(base.span, format_args!("`{}`", abridged(word)))?;
        }
        let plain = match &base.it {
            Base::Int => INT,
            Base::Char => CHAR,
            Base::Bool => BOOL,
            Base::Void => VOID,
            Base::Named(name) => self.named(name)?,
            Base::Enum(tag, constants) => self.enumeration(tag.as_ref(), constants.as_deref())?,
            Base::Struct(tag, members) => {
                self.structure(tag.as_ref(), members.as_deref(), base.span)?
            }
        };
        Ok(plain.made_constant(*constant))
    }

    fn named(&mut self, name: &Ident) -> Checking<Type> {
        match (self.names.get(name), name.as_str()) {
            (Some(Entity::Type(t)), _) => Ok(t.clone()),
            (None, "size_t") => Ok(INT),
            (None, "bool") => {
                self.headers.extend(library::header(name));
                Ok(BOOL)
            }
            _ => {
                Err(bad_declaration(name.span, format!("`{}` is not a type here", abridged(name))))
            }
        }
    }

    fn enumeration(
        &mut self,
        tag: Option<&Ident>,
        constants: Option<&[Enumerator]>,
    ) -> Checking<Type> {
        let mut next = Some(0);
        for (name, value) in constants.unwrap_or_default() {
            let given = value.as_ref().map(|e| self.integer_constant(e, "an enumeration's value"));
            let value = given.transpose()?.or(next);
            let value =
                value.ok_or_else(|| bad_declaration(name.span, "this value is beyond `int`"))?;
            self.declare(name, Entity::Constant(value))?;
            next = value.checked_add(1);
        }
        match (tag, constants) {
            (Some(tag), None) if self.tags.get(tag) != Some(&Tag::Enum) => {
                return Err(undeclared(tag));
            }
            (Some(tag), Some(_)) if self.tags.here(tag).is_some() => return Err(duplicate(tag)),
            (Some(tag), Some(_)) => self.tags.declare(tag, Tag::Enum),
            _ => {}
        }
        Ok(INT)
    }

    fn structure(
        &mut self,
        tag: Option<&Ident>,
        members: Option<&[Node<Declaration>]>,
        span: Span,
    ) -> Checking<Type> {
        let scope =
            |tag: &Ident| if members.is_some() { self.tags.here(tag) } else { self.tags.get(tag) };
        let id = match tag.and_then(scope) {
            Some(Tag::Struct(id)) => *id,
            Some(Tag::Enum) => return Err(bad_declaration(span, "this is the tag of an `enum`")),
            None => self.new_struct(tag),
        };
        if let Some(members) = members {
            let definition = grow(|| self.members(members, span))?;
            let known = &mut self.structs.0[id];
            if let Some(tag) = tag.filter(|_| known.size > 0) {
                return Err(duplicate(tag));
            }
            *known = Struct { tag: known.tag.clone(), ..definition };
        }
        Ok(Shape::Struct(id).into())
    }

    pub(super) fn new_struct(&mut self, tag: Option<&Ident>) -> usize {
        let id = self.structs.0.len();
        let name = tag.map_or("without a tag".into(), |tag| tag.it.clone());
        self.structs.0.push(Struct { tag: name, ..Struct::default() });
        tag.into_iter().for_each(|tag| self.tags.declare(tag, Tag::Struct(id)));
        id
    }

    fn members(&mut self, declarations: &[Node<Declaration>], span: Span) -> Checking<Struct> {
        let mut it = Struct::default();
        for declaration in declarations {
            let base = self.specified(&declaration.specifiers)?;
            if let Some(word) = declaration.specifiers.storage {
                return Err(bad_declaration(declaration.span, format!("a member has no `{word}`")));
            }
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
                let length = length.as_ref().map(|e| self.length(e));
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

    fn length(&mut self, e: &Node<Expression>) -> Checking<i32> {
        let it = self.value(e)?;
        let (is_int, in_block) = (it.t.is_int(), self.names.declared.len() > 1);
        if is_int && in_block && !is_arithmetic(&it.value) {
            return Err(
                unsupported(e.span, "arrays of variable length").help(outside::FIXED_LENGTH)
            );
        }
        constant(&it.value).filter(|_| is_int).ok_or_else(|| {
            Refusal::new("not-constant", e.span, "an array's length must be an integer constant")
                .help("a `const` variable is none in C; write `#define N 100`")
        })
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
                self.declare(name, Entity::Parameter)?;
            }
            all.push((name, t));
        }
        Ok(all)
    }
}
