//! The syntax tree of C1: one type per syntax diagram.

use std::fmt;

use crate::base::Node;
use crate::lang::arithmetic;
pub use crate::lang::c0::ast::{
    ConstDeclaration, Format, Ident, Operator, Relation, Sign, VarDeclaration,
};

/// `#include <stdio.h> decl f1 … fq`
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// `decl`
    pub globals: Declarations,
    /// The last one is `main`.
    pub functions: Vec<Node<Function>>,
}

/// `const …; int …;`, of which each may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declarations {
    /// The constants.
    pub constants: ConstDeclaration,
    /// The variables.
    pub variables: VarDeclaration,
}

/// `void f(parameters) block`
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// `f`
    pub name: Ident,
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The body.
    pub block: Block,
}

/// A formal parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    /// `int x` (*Wertparameter*)
    Value(Ident),
    /// `int *p` (*Referenzparameter*)
    Reference(Ident),
}

impl Parameter {
    /// Its name.
    pub fn name(&self) -> &Ident {
        let (Self::Value(id) | Self::Reference(id)) = self;
        id
    }
}

/// `{ decl statseq }`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    /// The locals.
    pub declarations: Declarations,
    /// The statements, perhaps none.
    pub statements: Node<StatementSequence>,
}

/// `stat1 … statn`
pub type StatementSequence = Vec<Node<Statement>>;

/// A statement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Statement {
    /// `x = e;`, `*p = e;`, `p = &x;` or `p = q;`
    Assignment(Place, Node<Argument>),
    /// `if (exp) stat1` or `if (exp) stat1 else stat2`
    If(Box<Node<BoolExpression>>, Box<Node<Statement>>, Option<Box<Node<Statement>>>),
    /// `while (exp) stat`
    While(Box<Node<BoolExpression>>, Box<Node<Statement>>),
    /// `{ statseq }`
    Comp(Node<StatementSequence>),
    /// `f(e1, …, en);`
    Call(Ident, Vec<Node<Argument>>),
    /// Reads into a place: `scanf("%i", &x);` or `scanf("%i", p);`
    Scanf(Format, Place),
    /// `printf("%d", x);` or `printf("%d", *p);`
    Printf(Place),
}

/// `["*"] Ident`
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// A name alone.
    Variable(Ident),
    /// `*p`
    Pointee(Ident),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(x) => write!(f, "{x}"),
            Self::Pointee(p) => write!(f, "*{p}"),
        }
    }
}

/// An argument, or the right side of an assignment.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    /// A number's expression, or a pointer alone.
    Expression(Node<SimpleExpression>),
    /// `&x`
    AddressOf(Ident),
}

impl Argument {
    /// The name that is all of it, and so may be a pointer.
    pub(super) fn bare(&self) -> Option<&Ident> {
        let Self::Expression(exp) = self else { return None };
        let is_alone = exp.sign.is_none() && exp.rest.is_empty() && exp.first.rest.is_empty();
        match &exp.first.first.it {
            Factor::Ident(Place::Variable(id)) if is_alone => Some(id),
            _ => None,
        }
    }
}

/// `se1 rel se2`
#[derive(Clone, Debug, PartialEq)]
pub struct BoolExpression {
    /// `se1`
    pub left: Node<SimpleExpression>,
    /// `rel`
    pub relation: Relation,
    /// `se2`
    pub right: Node<SimpleExpression>,
}

/// `sign0 t1 sign1 t2 … tn`
pub type SimpleExpression = arithmetic::Sum<Operator, Place>;
/// `f1 op1 f2 … fn`
pub type Term = arithmetic::Term<Operator, Place>;
/// A name, `*p`, a number or `(e)`.
pub type Factor = arithmetic::Factor<Operator, Place>;

/// What an exercise gives in place of a whole program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Statements(Node<StatementSequence>),
    Condition(Node<BoolExpression>),
    Expression(Node<SimpleExpression>),
}
