//! The syntax tree of PL/0.

use crate::base::{Int, Node, Span};
use crate::lang::arithmetic;
pub use crate::lang::{Ident, arithmetic::Sign};

/// `PROGRAM name; block .`
#[derive(Clone, Debug)]
pub struct Program {
    /// The optional header's name, which declares nothing.
    pub name: Option<Ident>,
    /// The main program.
    pub block: Node<Block>,
    /// The whole text.
    pub span: Span,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.block) == (&other.name, &other.block)
    }
}

/// Declarations and one statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// After `CONST`.
    pub constants: Vec<(Ident, Int)>,
    /// After `VAR`.
    pub variables: Vec<Ident>,
    /// Each sees those before it, and itself.
    pub procedures: Vec<Node<Procedure>>,
    /// The body.
    pub statement: Node<Statement>,
}

/// `PROCEDURE name; block;`
#[derive(Clone, Debug, PartialEq)]
pub struct Procedure {
    /// `name`
    pub name: Ident,
    /// `block`
    pub block: Node<Block>,
}

/// A statement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Statement {
    /// Nothing.
    Empty,
    /// `x := e`
    Assignment(Ident, Node<Expression>),
    /// `CALL p`
    Call(Ident),
    /// `READ x` or `READ(x1, …, xn)`
    Read(Vec<Ident>),
    /// `WRITE e`, `WRITE(e1, …, en)` or a bare `WRITELN`
    Write(Vec<Node<Expression>>),
    /// `BEGIN s1; …; sn END`
    Compound(Vec<Node<Statement>>),
    /// `IF c THEN s1` or `IF c THEN s1 ELSE s2`
    If(Box<Node<Condition>>, Box<Node<Statement>>, Option<Box<Node<Statement>>>),
    /// `WHILE c DO s`
    While(Box<Node<Condition>>, Box<Node<Statement>>),
}

/// A condition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// `ODD e`
    Odd(Node<Expression>),
    /// `e1 rel e2`
    Comparison(Node<Expression>, Relation, Node<Expression>),
}

/// `sign0 t1 sign1 t2 … tn`
pub type Expression = arithmetic::Sum<Operator>;
/// `f1 op1 f2 … fn`
pub type Term = arithmetic::Term<Operator>;
/// A name, a number or `(e)`.
pub type Factor = arithmetic::Factor<Operator>;

crate::base::spellings! {
    /// A comparison operator.
    Relation { Equal = "=", NotEqual = "#", Less = "<", LessOrEqual = "<=", Greater = ">", GreaterOrEqual = ">=", }
}

crate::base::spellings! {
    /// An operator between factors.
    Operator { Times = "*", Divide = "/", }
}

impl Statement {
    /// Whether an `ELSE` after this statement would bind to an `IF` inside it.
    pub(super) fn is_open(&self) -> bool {
        match self {
            Self::If(_, _, None) => true,
            Self::If(_, _, Some(last)) | Self::While(_, last) => last.is_open(),
            _ => false,
        }
    }

    /// The statements directly inside this one.
    pub(crate) fn inner(&mut self) -> Vec<&mut Node<Self>> {
        match self {
            Self::Compound(all) => all.iter_mut().collect(),
            Self::If(_, s1, s2) => [s1].into_iter().chain(s2).map(|s| &mut **s).collect(),
            Self::While(_, body) => vec![body],
            _ => Vec::new(),
        }
    }
}
