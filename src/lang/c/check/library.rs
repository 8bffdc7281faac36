//! The library functions, which are known with or without a prototype.

use super::expressions::{Typed, typed};
use super::{Checker, Checking, Entity};
use crate::base::{Node, PrintfFormat, Refusal, Span, unquote};
use crate::lang::c::ast::{Expression, Ident};
use crate::lang::c::typed::{Library, Value};
use crate::lang::c::types::{INT, VOID};
use crate::lang::c::unsupported;

impl Checker {
    /// A program's own function or variable of the same name takes precedence.
    pub(super) fn is_library(&self, name: &str) -> bool {
        matches!(name, "malloc" | "calloc" | "free" | "exit" | "putchar" | "scanf" | "printf")
            && !self.defined.contains_key(&name.into())
            && matches!(self.names.get(name), None | Some(Entity::Function))
    }

    pub(super) fn library_call(
        &mut self,
        name: &Ident,
        mut arguments: &[Node<Expression>],
        span: Span,
    ) -> Checking<Typed> {
        if name.it != "malloc" {
            self.extension(span, &format!("`{}`", name.it))?;
        }
        let (function, parameters, result) = match name.as_str() {
            "malloc" => (Library::Malloc, vec![INT], VOID.pointer()),
            "calloc" => (Library::Calloc, vec![INT, INT], VOID.pointer()),
            "free" => (Library::Free, vec![VOID.pointer()], VOID),
            "exit" => (Library::Exit, vec![INT], VOID),
            "putchar" => (Library::Putchar, vec![INT], INT),
            "scanf" => match format(&mut arguments, span)? {
                text if matches!(text.trim_start(), "%d" | "%i") => {
                    (Library::Scanf, vec![INT.pointer()], INT)
                }
                text => return Err(unsupported(text.span, "formats of `scanf` other than \"%d\"")),
            },
            _ => {
                let text = format(&mut arguments, span)?;
                let format = PrintfFormat::new(&text).ok_or_else(|| {
                    unsupported(text.span, "conversions other than `%d`, `%i`, `%c` and `%%`")
                })?;
                let parameters = vec![INT; format.arity()];
                (Library::Printf(format.into()), parameters, INT)
            }
        };
        let has_format = matches!(function, Library::Scanf | Library::Printf(_));
        let role = if has_format { "the format" } else { name.as_str() };
        let arguments = self.arguments(role, &parameters, arguments, span)?;
        let values = arguments.into_iter().map(|(value, _)| value).collect();
        Ok(typed(span, Value::Library(function, values), result))
    }
}

/// Takes the first argument, which must be a string literal.
fn format(arguments: &mut &[Node<Expression>], span: Span) -> Checking<Node<String>> {
    match arguments.split_off_first() {
        Some(Node { it: Expression::String(literal), span }) => match unquote(literal) {
            Some(text) => Ok(span.holds(text)),
            None => Err(Refusal::syntax(*span, "this string has an escape that C does not have")),
        },
        _ => Err(unsupported(span, "formats that are not string literals")),
    }
}
