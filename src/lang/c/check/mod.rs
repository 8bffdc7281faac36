//! C's constraints, and the step from the syntax tree to the typed one.

mod constants;
mod conversions;
mod declarations;
mod expressions;
mod functions;
mod initialisers;
mod labels;
mod library;
mod operators;
mod specifiers;
mod statements;
mod strings;

use std::collections::BTreeSet;

use super::ast::{Ident, Item, Program};
use super::typed::{Function, Unit, Variable};
use super::types::{Structs, Type};
use crate::base::{Map, Name, Node, Refusal, Set, Span};
use crate::lang::refuse::not_in_edition;

/// A C program that breaks no constraint.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(super) program: Program,
    pub(super) unit: Unit,
    /// What a C compiler needs for the library's names in it, besides `stdio.h` and `stdlib.h`.
    pub(super) headers: BTreeSet<&'static str>,
    pub(super) has_void_main: bool,
}

type Checking<T> = Result<T, Refusal>;

/// What an ordinary name stands for. The types of globals and functions are in [`Checker::linked`].
#[derive(Clone)]
enum Entity {
    Local(usize, Type),
    Global(usize),
    Function,
    /// A parameter of a prototype.
    Parameter,
    /// A `static` variable of a block, which is one of the globals.
    Static(usize, Type),
    Constant(i32),
    Type(Type),
    /// `argc` or `argv`
    CommandLine,
}

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    Struct(usize),
    Enum,
}

/// The visible declarations of each name, with the depth of their scope.
struct Scopes<T> {
    visible: Map<Name, Vec<(usize, T)>>,
    declared: Vec<Vec<Name>>,
}

#[derive(Default)]
struct Checker {
    strict: bool,
    unit: Unit,
    structs: Structs,
    names: Scopes<Entity>,
    tags: Scopes<Tag>,
    /// The type of each global and function, in whichever scope it is declared.
    linked: Map<Name, Type>,
    /// The number of each function that the program defines.
    defined: Map<Name, usize>,
    /// Whether each global and function is `static`.
    internal: Map<Name, bool>,
    initialised: Set<Name>,
    global_cells: usize,
    /// The global that holds each string literal.
    literals: Map<Vec<i32>, usize>,
    /// The library's functions that are used, with their types.
    library: Vec<(Node<Function>, Type)>,
    headers: BTreeSet<&'static str>,
    has_void_main: bool,
    // The function that is being checked.
    locals: Vec<Variable>,
    local_cells: usize,
    result: Type,
    in_main: bool,
    labels: labels::Labels,
    /// The loops and switches around the present statement. A loop knows if it has a `continue`.
    around: Vec<Option<bool>>,
}

pub(super) fn check(program: Program, strict: bool) -> Checking<Checked> {
    let unit = Unit { span: program.items.span, ..Unit::default() };
    let mut checker = Checker { strict, unit, ..Checker::default() };
    for item in program.items.iter() {
        if let Item::Function(_, super::ast::Declarator { name: Some(name), .. }, _) = &item.it
            && checker.defined.insert(name.it.clone(), checker.defined.len()).is_some()
        {
            return Err(crate::lang::refuse::duplicate(name));
        }
    }
    for item in program.items.iter() {
        match &item.it {
            Item::Declaration(declaration) => checker.global_declaration(declaration)?,
            Item::Function(specifiers, declarator, body) => {
                let function = checker.function(specifiers, declarator, body)?;
                checker.unit.functions.push(item.span.holds(function));
            }
        }
    }
    let Some(&main) = checker.defined.get(&"main".into()) else {
        let message = "the program defines no function `main`";
        return Err(Refusal::new("undeclared-name", program.items.span, message));
    };
    let Checker { mut unit, library, headers, has_void_main, .. } = checker;
    unit.functions.extend(library.into_iter().map(|(function, _)| function));
    Ok(Checked { program, unit: Unit { main, ..unit }, headers, has_void_main })
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Self { visible: Map::default(), declared: vec![Vec::new()] }
    }
}

impl<T> Scopes<T> {
    fn get(&self, name: &Name) -> Option<&T> {
        Some(&self.visible.get(name)?.last()?.1)
    }

    /// The declaration in the innermost scope itself.
    fn here(&self, name: &Name) -> Option<&T> {
        let (depth, it) = self.visible.get(name)?.last()?;
        (*depth == self.declared.len()).then_some(it)
    }

    fn declare(&mut self, name: &Ident, it: T) {
        self.visible.entry(name.it.clone()).or_default().push((self.declared.len(), it));
        self.declared.last_mut().into_iter().for_each(|scope| scope.push(name.it.clone()));
    }

    fn close(&mut self) {
        for name in self.declared.pop().unwrap_or_default() {
            self.visible.get_mut(&name).and_then(Vec::pop);
        }
    }
}

impl Checker {
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Checking<T>) -> Checking<T> {
        self.names.declared.push(Vec::new());
        self.tags.declared.push(Vec::new());
        let result = crate::base::grow(|| inside(self));
        self.names.close();
        self.tags.close();
        result
    }

    /// Marks a feature for which the sheet has no scheme.
    fn extension(&self, span: Span, feature: impl std::fmt::Display) -> Checking<()> {
        if self.strict {
            Err(not_in_edition(span, "the sheet's C", &feature.to_string()))
        } else {
            Ok(())
        }
    }

    /// Declares a name that must be new to its scope.
    fn declare(&mut self, name: &Ident, entity: Entity) -> Checking<()> {
        if self.names.here(name).is_some() {
            return Err(crate::lang::refuse::duplicate(name));
        }
        self.names.declare(name, entity);
        Ok(())
    }

    /// The size of a type that must have one.
    fn size(&self, t: &Type, span: Span) -> Checking<usize> {
        match self.structs.size(t) {
            Some(size) if size > LARGEST => Err(too_many_cells(span)),
            Some(size) => Ok(size),
            None => {
                let message = format!("the type {} has no size here", self.structs.show(t));
                Err(Refusal::new("incomplete-type", span, message))
            }
        }
    }
}

/// The most cells of a type, of all globals, or of one function's locals. Addresses then fit a cell.
const LARGEST: usize = 1 << 28;

fn too_many_cells(span: Span) -> Refusal {
    Refusal::new("too-large", span, format!("this takes more than {LARGEST} cells"))
}

fn mismatch(span: Span, message: impl Into<String>) -> Refusal {
    Refusal::new("type-mismatch", span, message)
}

fn bad_declaration(span: Span, message: impl Into<String>) -> Refusal {
    Refusal::new("bad-declaration", span, message)
}
