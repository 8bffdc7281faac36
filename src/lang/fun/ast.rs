//! The syntax tree of Fun.

use crate::base::{Node, Value};
pub use crate::lang::Ident;

/// A list of definitions, the first of which is run.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// At least one.
    pub definitions: Node<Vec<Definition>>,
}

/// `F(x1, …, xn) = body`
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// `F`
    pub name: Ident,
    /// `x1, …, xn`
    pub parameters: Vec<Ident>,
    /// `body`
    pub body: Node<Expression>,
}

/// An expression. Parentheses only shape the tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Expression {
    /// A natural number, `tt` or `ff`.
    Constant(Value),
    /// A parameter of the enclosing definition.
    Parameter(Ident),
    /// `-e`
    Negate(Box<Node<Expression>>),
    /// `not e`
    Not(Box<Node<Expression>>),
    /// `e1 op e2 op … en`, grouped from the left, with operators of one precedence.
    /// It is a list, so that a long sum is not a deep tree.
    Chain(Box<Node<Expression>>, Vec<(Operator, Node<Expression>)>),
    /// `if e0 then e1 else e2`
    If(Box<[Node<Expression>; 3]>),
    /// `F(e1, …, en)`
    Call(Ident, Vec<Node<Expression>>),
}

crate::base::spellings! {
    /// An operator between two expressions.
    Operator {
        Or = "or", And = "and",
        Equal = "==", NotEqual = "!=", Less = "<", LessOrEqual = "<=", Greater = ">", GreaterOrEqual = ">=",
        Plus = "+", Minus = "-", Times = "*", Divide = "/", Modulo = "%",
    }
}

impl Expression {
    pub(crate) fn chain(first: Node<Self>, rest: Vec<(Operator, Node<Self>)>) -> Node<Self> {
        crate::lang::chain(first, rest, Self::Chain)
    }

    /// The expressions directly inside this one.
    pub(crate) fn inner(&mut self) -> Vec<&mut Node<Self>> {
        match self {
            Self::Constant(_) | Self::Parameter(_) => Vec::new(),
            Self::Negate(e) | Self::Not(e) => vec![e],
            Self::Chain(first, rest) => {
                [&mut **first].into_iter().chain(rest.iter_mut().map(|(_, e)| e)).collect()
            }
            Self::If(parts) => parts.iter_mut().collect(),
            Self::Call(_, arguments) => arguments.iter_mut().collect(),
        }
    }

    /// Visits this expression, then those inside it.
    pub(crate) fn each(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        self.inner().into_iter().for_each(|e| crate::base::grow(|| e.each(visit)));
    }
}

impl Program {
    pub(crate) fn each_expression(&mut self, visit: &mut dyn FnMut(&mut Expression)) {
        self.definitions.iter_mut().for_each(|definition| definition.body.each(visit));
    }
}
