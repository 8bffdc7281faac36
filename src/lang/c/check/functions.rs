//! Definitions of functions.

use super::{Checker, Checking, Entity, bad_declaration};
use crate::base::{Node, Span};
use crate::lang::c::ast::{Declarator, Derivation, Ident, Specifiers, Statement, Storage};
use crate::lang::c::typed::Function;
use crate::lang::c::types::{INT, Shape, Type};
use crate::lang::c::unsupported;

type Parameter<'p> = (Option<&'p Ident>, Type);

impl Checker {
    pub(super) fn function(
        &mut self,
        specifiers: &Specifiers,
        declarator: &Declarator,
        body: &Node<Vec<Node<Statement>>>,
    ) -> Checking<Function> {
        let (
            Some(name),
            [Derivation::Function(parameters), rest @ ..],
            None | Some(Storage::Static),
        ) = (&declarator.name, &declarator.derivations[..], specifiers.storage)
        else {
            return Err(bad_declaration(body.span, "only a function has a body"));
        };
        let base = self.specified(specifiers)?;
        self.result = self.derived(base, rest, name.span)?;
        self.name_function(name)?;
        (self.local_cells, self.in_main) = (0, name.it == "main");
        self.has_void_main |= self.in_main && self.result.is_void();
        let result = if self.in_main { INT } else { self.result.clone() };
        // The parameters and the outermost block share one scope.
        let (parameters, block) = self.scoped(|it| {
            let mut parameters = it.parameters(parameters)?;
            if it.in_main {
                it.main(name, &std::mem::take(&mut parameters))?;
            }
            let t = it.function_type(result.clone(), &parameters, name.span)?;
            it.link(name, &t, specifiers.storage)?;
            for (parameter, t) in &parameters {
                let unnamed =
                    || bad_declaration(name.span, "each parameter of a definition needs a name");
                it.local(parameter.ok_or_else(unnamed)?, t.clone())?;
            }
            Ok((parameters.len(), it.items(body, true)?))
        })?;
        self.resolve_labels()?;
        Ok(Function {
            name: name.it.clone(),
            locals: std::mem::take(&mut self.locals),
            parameters,
            result: self.result_cells(&result, name.span)?,
            body: body.span.holds(block),
            is_linked: false,
        })
    }

    /// `main` is `int main()`, even if it is written with `void`, or with `argc` and `argv`.
    fn main(&mut self, name: &Ident, parameters: &[Parameter]) -> Checking<()> {
        let is_usual = match parameters {
            [] => true,
            [(_, count), (_, words)] => {
                count.is_like(&INT)
                    && words.pointee().and_then(Type::pointee).is_some_and(Type::is_text)
            }
            _ => false,
        };
        if !is_usual || !self.result.is_void() && !self.result.is_like(&INT) {
            return Err(unsupported(name.span, "a `main` of this type").help("write `int main()`"));
        }
        let names = parameters.iter().filter_map(|(name, _)| *name);
        names.for_each(|name| self.names.declare(name, Entity::CommandLine));
        Ok(())
    }

    pub(super) fn result_cells(&self, t: &Type, span: Span) -> Checking<usize> {
        if t.is_void() { Ok(0) } else { self.size(t, span) }
    }

    pub(super) fn function_type(
        &self,
        result: Type,
        parameters: &[Parameter],
        span: Span,
    ) -> Checking<Type> {
        match result.shape {
            Shape::Array(..) | Shape::Function(..) => {
                return Err(bad_declaration(
                    span,
                    "a function cannot return an array or a function",
                ));
            }
            Shape::Struct(_) => self.extension(span, "structs as results")?,
            _ => {}
        }
        let parameters = parameters.iter().map(|(_, t)| t.clone()).collect();
        Ok(Shape::Function(result.into(), parameters).into())
    }
}
