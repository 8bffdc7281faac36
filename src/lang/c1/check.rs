//! The context conditions, under which a C1 program means what it means in C.

use super::C1;
use super::ast::*;
use crate::base::{Map, Node, Refusal, Span, abridged, grow};
use crate::lang::refuse::{duplicate, not_in_edition, undeclared, wrong_arity};

/// A C1 program that meets the context conditions.
#[derive(Clone, Debug)]
pub struct Checked(pub(super) Program);

#[derive(Clone, Copy)]
pub(super) enum Kind<'p> {
    Constant,
    Variable,
    Pointer,
    /// A fragment's table does not give the parameters.
    Function(Option<&'p [Parameter]>),
}

type Scope<'p> = Map<&'p str, Kind<'p>>;
type Verdict = Result<(), Refusal>;

#[derive(Default)]
pub(super) struct Checker<'p> {
    pub options: C1,
    pub globals: Scope<'p>,
    pub locals: Scope<'p>,
    /// The functions after the present one.
    pub later: &'p [Node<Function>],
}

/// `whole` is false for a program with gaps, of which only the declarations count.
pub(super) fn check(options: C1, program: &Program, whole: bool) -> Verdict {
    let Some(main) =
        program.functions.last().filter(|f| f.name.as_str() == "main" && f.parameters.is_empty())
    else {
        return Err(Refusal::new(
            "program-head",
            Span::default(),
            "the last function must be `void main()`",
        ));
    };
    let mut checker = Checker { options, ..Checker::default() };
    declare(&mut checker.globals, declared(&program.globals))?;
    for (at, f) in program.functions.iter().enumerate() {
        declare(&mut checker.globals, [(&f.name, Kind::Function(Some(&f.parameters)))])?;
        if std::ptr::eq(f, main) {
            checker.globals.remove("main");
        }
        let parameters = f.parameters.iter().map(|parameter| match parameter {
            Parameter::Value(x) => (x, Kind::Variable),
            Parameter::Reference(p) => (p, Kind::Pointer),
        });
        (checker.locals, checker.later) = (Scope::default(), &program.functions[at + 1..]);
        declare(&mut checker.locals, parameters.chain(declared(&f.block.declarations)))?;
        checker.statements(if whole { &f.block.statements } else { &[] })?;
    }
    Ok(())
}

fn declared(decl: &Declarations) -> impl Iterator<Item = (&Ident, Kind<'_>)> {
    let constants = decl.constants.iter().map(|(id, _)| (id, Kind::Constant));
    constants.chain(decl.variables.iter().map(|id| (id, Kind::Variable)))
}

fn declare<'p>(
    scope: &mut Scope<'p>,
    names: impl IntoIterator<Item = (&'p Ident, Kind<'p>)>,
) -> Verdict {
    names
        .into_iter()
        .try_for_each(|(id, kind)| scope.insert(id, kind).map_or(Ok(()), |_| Err(duplicate(id))))
}

impl<'p> Checker<'p> {
    pub(super) fn piece(&self, piece: &Piece) -> Verdict {
        match piece {
            Piece::Statements(statements) => self.statements(statements),
            Piece::Condition(exp) => self.condition(exp),
            Piece::Expression(exp) => self.expression(exp),
        }
    }

    fn statements(&self, statements: &[Node<Statement>]) -> Verdict {
        statements.iter().try_for_each(|stat| self.statement(stat))
    }

    fn statement(&self, stat: &Node<Statement>) -> Verdict {
        grow(|| match &stat.it {
            Statement::Assignment(Place::Variable(p), e)
                if matches!(self.kind(p)?, Kind::Pointer) =>
            {
                self.address(e)
            }
            Statement::Assignment(place, e) => {
                self.place(place, "assigned").and_then(|()| self.number(e))
            }
            Statement::If(exp, stat1, stat2) => {
                self.condition(exp)?;
                [stat1].into_iter().chain(stat2).try_for_each(|stat| self.statement(stat))
            }
            Statement::While(exp, body) => self.condition(exp).and_then(|()| self.statement(body)),
            Statement::Comp(statements) => self.statements(statements),
            Statement::Call(f, arguments) => self.call(f, arguments, stat.span),
            Statement::Scanf(Format::D, _) if self.options.strict => Err(not_in_edition(
                stat.span,
                "the edition vogler",
                "`scanf` with \"%d\", only with \"%i\"",
            )),
            Statement::Scanf(_, Place::Pointee(x)) if matches!(self.kind(x)?, Kind::Variable) => {
                Err(missing_address(x.span, Some(x)))
            }
            Statement::Scanf(_, Place::Variable(x)) => self.addressed(x),
            Statement::Scanf(_, place) => self.place(place, "read"),
            Statement::Printf(place) => self.place(place, "printed"),
        })
    }

    fn call(&self, f: &Ident, arguments: &[Node<Argument>], span: Span) -> Verdict {
        let Kind::Function(parameters) = self.kind(f)? else {
            return Err(Refusal::new(
                "not-a-procedure",
                f.span,
                format!("`{}` is not a function here", abridged(f)),
            ));
        };
        if let Some(all) = parameters.filter(|all| all.len() != arguments.len()) {
            return Err(wrong_arity(span, f, all.len(), arguments.len()));
        }
        arguments.iter().enumerate().try_for_each(|(at, e)| {
            let by_its_form = || matches!(e.it, Argument::AddressOf(_)) || self.is_pointer(e);
            let is_address = parameters
                .map_or_else(by_its_form, |all| matches!(all[at], Parameter::Reference(_)));
            if is_address { self.address(e) } else { self.number(e) }
        })
    }

    fn is_pointer(&self, e: &Argument) -> bool {
        e.bare().is_some_and(|p| matches!(self.kind(p), Ok(Kind::Pointer)))
    }

    /// `&x`, or a pointer alone.
    fn address(&self, e: &Node<Argument>) -> Verdict {
        match &e.it {
            Argument::AddressOf(x) => self.addressed(x),
            _ if self.is_pointer(e) => Ok(()),
            Argument::Expression(exp) => {
                self.expression(exp)?;
                e.bare().iter().try_for_each(|x| self.addressed(x))?;
                Err(missing_address(e.span, e.bare()))
            }
        }
    }

    /// The `x` of `&x`.
    fn addressed(&self, x: &Ident) -> Verdict {
        if let Kind::Pointer = self.kind(x)? {
            let refusal = Refusal::new("unsupported", x.span, "C1 has no pointers to pointers");
            return Err(
                refusal.help(format!("`{}` is an address already, so leave `&` out", abridged(x)))
            );
        }
        self.variable(x, "given an address")
    }

    fn number(&self, e: &Node<Argument>) -> Verdict {
        match &e.it {
            Argument::Expression(exp) => self.expression(exp),
            Argument::AddressOf(_) => Err(misplaced_address(e.span, "leave `&` out".into())),
        }
    }

    fn condition(&self, exp: &BoolExpression) -> Verdict {
        self.expression(&exp.left).and_then(|()| self.expression(&exp.right))
    }

    fn expression(&self, exp: &SimpleExpression) -> Verdict {
        exp.try_each_factor(|factor| match factor {
            Factor::Ident(Place::Variable(k)) if matches!(self.kind(k)?, Kind::Constant) => Ok(()),
            Factor::Ident(place) => self.place(place, "used as a number"),
            Factor::Number(_) => Ok(()),
            Factor::Parenthesised(exp) => grow(|| self.expression(exp)),
        })
    }

    /// A cell that holds a number.
    fn place(&self, place: &Place, verb: &str) -> Verdict {
        match place {
            Place::Variable(x) => self.variable(x, verb),
            Place::Pointee(p) if matches!(self.kind(p)?, Kind::Pointer) => Ok(()),
            Place::Pointee(x) => {
                let refusal = Refusal::new(
                    "not-a-pointer",
                    x.span,
                    format!("`{}` is not a pointer", abridged(x)),
                );
                Err(refusal.help("only a parameter `int *p` is one"))
            }
        }
    }

    fn variable(&self, x: &Ident, verb: &str) -> Verdict {
        let is = match self.kind(x)? {
            Kind::Variable => return Ok(()),
            Kind::Pointer => {
                return Err(misplaced_address(
                    x.span,
                    format!("write `*{}` for the number that it points to", abridged(x)),
                ));
            }
            Kind::Constant => "a constant",
            Kind::Function(_) => "a function",
        };
        Err(Refusal::new(
            "not-a-variable",
            x.span,
            format!("`{}` is {is}, and cannot be {verb}", abridged(x)),
        ))
    }

    fn kind(&self, id: &Ident) -> Result<Kind<'p>, Refusal> {
        let kind = self.locals.get(id.as_str()).or_else(|| self.globals.get(id.as_str()));
        kind.copied().ok_or_else(|| match self.later.iter().any(|f| f.name == *id) {
            true => undeclared(id).help("a function calls only itself and those before it"),
            false => undeclared(id),
        })
    }
}

fn missing_address(span: Span, name: Option<&Ident>) -> Refusal {
    let help = match name {
        Some(x) => format!("write `&{}`", abridged(x)),
        None => "write `&x` for a variable, or a pointer without `*`".into(),
    };
    Refusal::new("missing-address", span, "an address is needed here, but this is a number")
        .help(help)
}

fn misplaced_address(span: Span, help: String) -> Refusal {
    Refusal::new("misplaced-address", span, "a number is needed here, but this is an address")
        .help(help)
}
