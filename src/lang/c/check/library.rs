//! The library, which is known with or without a prototype.

use std::mem::take;

use super::constants::constant;
use super::expressions::{Operand, Typed, typed};
use super::{Checker, Checking, Entity, strings};
use crate::base::{Node, PrintfFormat, Refusal, ScanfFormat, Span, abridged, counted};
use crate::lang::c::ast::{Expression, Ident, Item};
use crate::lang::c::library::{self, CONSTANTS, PRIMITIVES, WITH_STREAM};
use crate::lang::c::typed::{Function, Library, Value};
use crate::lang::c::types::{CHAR, INT, Type, VOID};
use crate::lang::c::{outside, unsupported};
use crate::lang::refuse::{undeclared, wrong_arity};

type Arguments<'a> = &'a [Node<Expression>];

impl Checker {
    /// A program's own function or variable of the same name takes precedence.
    pub(super) fn is_library(&self, name: &Ident) -> bool {
        !self.defined.contains_key(&name.it)
            && matches!(self.names.get(name), None | Some(Entity::Function))
            && library::has(name)
    }

    pub(super) fn library_constant(&mut self, name: &Ident) -> Checking<Typed> {
        let found = CONSTANTS.iter().find(|it| name.it == it.0).map(|(_, q)| (*q, INT));
        let Some((q, t)) = found.or_else(|| (name.it == "NULL").then(|| (0, VOID.pointer())))
        else {
            return Err(outside::word(name.span, name).unwrap_or_else(|| undeclared(name)));
        };
        if name.it != "EOF" {
            self.extension(name.span, format_args!("`{}`", name.it))?;
        }
        self.headers.extend(library::header(name));
        Ok(typed(name.span, Value::Constant(q), t))
    }

    /// A name of the library that is not called here.
    pub(super) fn library_function(&mut self, name: &Ident) -> Checking<Operand> {
        if PRIMITIVES.contains(&name.as_str()) || WITH_STREAM.iter().any(|it| name.it == it.0) {
            let refusal = unsupported(name.span, &format!("pointers to `{}`", name.it));
            return Err(refusal.help("write a function that calls it"));
        }
        self.link_in(name, name.span)
    }

    /// A function of `library.c`, which is checked at its first use, with none of the program's names.
    fn link_in(&mut self, name: &str, span: Span) -> Checking<Operand> {
        self.extension(span, format_args!("`{name}`"))?;
        let at =
            self.library.iter().position(|(f, _)| f.name == name).unwrap_or(self.library.len());
        if at == self.library.len()
            && let Some(Item::Function(specifiers, declarator, body)) = library::definition(name)
        {
            let mut own = Checker { unit: take(&mut self.unit), ..Checker::default() };
            let f = Function { is_linked: true, ..own.function(specifiers, declarator, body)? };
            self.library.push((span.holds(f), own.linked[&name.into()].clone()));
            self.unit = own.unit;
            self.headers.extend(library::header(name));
        }
        let function = Value::Function(self.defined.len() + at);
        Ok(Operand::Function(span.holds(function), self.library[at].1.clone()))
    }

    pub(super) fn library_call(
        &mut self,
        name: &Ident,
        arguments: Arguments,
        span: Span,
    ) -> Checking<Typed> {
        if name.it != "malloc" {
            self.extension(span, format_args!("`{}`", name.it))?;
        }
        let Some(&(_, at, streams, plain)) = WITH_STREAM.iter().find(|it| name.it == it.0) else {
            return self.plain_call(name.span.holds(name), arguments, span);
        };
        match arguments.get(at) {
            Some(Node { it: Expression::Name(it), .. }) if streams.contains(&it.as_str()) => {
                let rest = [&arguments[..at], &arguments[at + 1..]].concat();
                self.plain_call(name.span.holds(plain), &rest, span)
            }
            Some(other) => {
                Err(unsupported(other.span, "files").help(format!("write `{}`", streams[0])))
            }
            None => Err(wrong_arity(span, name, at + 1, arguments.len())),
        }
    }

    fn plain_call(
        &mut self,
        name: Node<&str>,
        arguments: Arguments,
        span: Span,
    ) -> Checking<Typed> {
        let (function, parameters, result) = match name.it {
            "malloc" => (Library::Malloc, vec![INT], VOID.pointer()),
            "calloc" => (Library::Calloc, vec![INT, INT], VOID.pointer()),
            "free" => (Library::Free, vec![VOID.pointer()], VOID),
            "exit" => (Library::Exit, vec![INT], VOID),
            "putchar" => (Library::Putchar, vec![INT], INT),
            "printf" if matches!(arguments, [only] if strings::text(only)?.is_none()) => {
                return self.plain_call(name.span.holds("_printf"), arguments, span);
            }
            "printf" | "scanf" | "sprintf" | "sscanf" => {
                return self.with_format(name.it, arguments, span);
            }
            _ => {
                let (g, arguments) = (self.link_in(name.it, name.span)?, self.values(arguments)?);
                if let ("memset", [target, byte, _]) = (name.it, &arguments[..]) {
                    memset(target, byte)?;
                }
                return self.apply(self.read(g)?, name.it, arguments, span);
            }
        };
        let arguments = self.values(arguments)?;
        let arguments = self.arguments(name.it, &parameters, arguments, span)?;
        let values = arguments.into_iter().map(|(value, _)| value).collect();
        Ok(typed(span, Value::Library(function, values), result))
    }

    fn with_format(&mut self, name: &str, mut arguments: Arguments, span: Span) -> Checking<Typed> {
        let mut values = Vec::new();
        if let Some(e) =
            matches!(name, "sprintf" | "sscanf").then(|| arguments.split_off_first()).flatten()
        {
            let string = self.value(e)?;
            values.push(self.text(string, &CHAR.made_constant(name == "sscanf"))?);
        }
        let function = match name {
            "printf" => Library::Printf(self.printf(arguments, &mut values, span)?.into()),
            "sprintf" => Library::Sprintf(self.printf(arguments, &mut values, span)?.into()),
            "scanf" => Library::Scanf(self.scanf(arguments, &mut values, span)?.into()),
            _ => Library::Sscanf(self.scanf(arguments, &mut values, span)?.into()),
        };
        Ok(typed(span, Value::Library(function, values), INT))
    }

    /// The format, whose arguments join `all`.
    fn printf(
        &mut self,
        arguments: Arguments,
        all: &mut Vec<Node<Value>>,
        span: Span,
    ) -> Checking<PrintfFormat> {
        let (format, arguments) = format(arguments, PrintfFormat::new, span)?;
        let takes = Vec::from_iter(format.takes());
        let values =
            self.formatted(&takes, arguments, span, |it, value, is_string| match is_string {
                true => it.text(value, &CHAR.made_constant(true)),
                false => it.convert(value, &INT, "the argument"),
            })?;
        all.extend(values);
        Ok(format)
    }

    fn scanf(
        &mut self,
        arguments: Arguments,
        all: &mut Vec<Node<Value>>,
        span: Span,
    ) -> Checking<ScanfFormat> {
        let (format, arguments) = format(arguments, ScanfFormat::new, span)?;
        let takes = Vec::from_iter(format.takes());
        let values = self.formatted(&takes, arguments, span, |it, value, is_text| {
            let lacks_address = value.t.is_int();
            let converted = match is_text {
                true => it.text(value, &CHAR),
                false => it.convert(value, &INT.pointer(), "the argument"),
            };
            converted.map_err(|it| if lacks_address { it.help("write `&` before it") } else { it })
        })?;
        all.extend(values);
        Ok(format)
    }

    /// `&word` has the wrong type for `%s`, but the right address, and everyone writes it.
    fn text(&self, it: Typed, element: &Type) -> Checking<Node<Value>> {
        match it.t.pointee() {
            Some(t) if t.is_text() && !t.is_int() => Ok(it.value),
            _ => self.convert(it, &element.pointer(), "the argument"),
        }
    }

    /// The arguments after a format. Those that it does not take are only evaluated.
    fn formatted(
        &mut self,
        takes: &[bool],
        arguments: Arguments,
        span: Span,
        convert: impl Fn(&Self, Typed, bool) -> Checking<Node<Value>>,
    ) -> Checking<Vec<Node<Value>>> {
        if arguments.len() < takes.len() {
            let (takes, gets) = (counted(takes.len(), "argument"), arguments.len());
            return Err(Refusal::new(
                "wrong-arity",
                span,
                format!("the format takes {takes}, but gets {gets}"),
            ));
        }
        let argument = |(at, e)| {
            let it = self.value(e)?;
            self.require(!it.t.is_void(), &it, "an argument must have a value")?;
            match takes.get(at) {
                Some(&is_text) => convert(self, it, is_text),
                None => Ok(self.discarded(it)),
            }
        };
        arguments.iter().enumerate().map(argument).collect()
    }
}

/// Only 0 and -1 are the same in each byte as in a whole cell.
fn memset(target: &Typed, byte: &Typed) -> Checking<()> {
    if target.t.pointee().is_some_and(Type::is_text)
        || matches!(constant(&byte.value), Some(0 | -1))
    {
        return Ok(());
    }
    let feature = "`memset` with a value other than 0 and -1, but for an array of `char`";
    Err(unsupported(byte.value.span, feature).help("write a loop"))
}

/// The first argument, which must be a string literal, and the others.
fn format<F>(
    arguments: Arguments<'_>,
    new: fn(&[u8]) -> Result<F, String>,
    span: Span,
) -> Checking<(F, Arguments<'_>)> {
    let Some((first, text)) =
        arguments.first().zip(arguments.first().map(strings::text).transpose()?.flatten())
    else {
        let refusal = unsupported(span, "formats that are not string literals");
        return Err(refusal.help("write the format here, between `\"` and `\"`"));
    };
    Ok((new(&text).map_err(|conversion| refuse(&conversion, first.span))?, &arguments[1..]))
}

fn refuse(conversion: &str, span: Span) -> Refusal {
    let shown = abridged(conversion);
    match conversion.chars().last() {
        Some('f' | 'e' | 'g' | 'F' | 'E' | 'G') => {
            unsupported(span, &format!("floating point (`{shown}`)")).help(outside::FRACTIONS)
        }
        Some('p') => unsupported(span, "`%p`").help("`keller trace` shows the addresses"),
        _ => unsupported(span, &format!("the conversion `{shown}`"))
            .help("write `%d` for an `int`, `%c` for a `char`, `%s` for a string and `%%` for a per cent sign"),
    }
}
