//! The syntax tree of C0: one type per syntax diagram.

use crate::base::{Int, Node, Span};
use crate::lang::arithmetic;
pub use crate::lang::{Ident, arithmetic::Sign};

/// `const id1 = z1, …, idk = zk;`
pub type ConstDeclaration = Vec<(Ident, Int)>;
/// `int id1, …, idm;`
pub type VarDeclaration = Vec<Ident>;
/// `stat1 … statn`
pub type StatementSequence = Vec<Node<Statement>>;

/// `#include <stdio.h> int main() block`
#[derive(Clone, Debug)]
pub struct Program {
    /// The body of `main`.
    pub block: Node<Block>,
    /// The whole text.
    pub span: Span,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.block == other.block
    }
}

/// `{ constdecl vardecl statseq return 0; }`
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// Only Vogler's edition has constants.
    pub constants: Option<Node<ConstDeclaration>>,
    /// The variables.
    pub variables: Option<Node<VarDeclaration>>,
    /// The statements.
    pub statements: Option<Node<StatementSequence>>,
}

impl Block {
    /// The declared constants, if any.
    pub fn constants(&self) -> &[(Ident, Int)] {
        self.constants.as_ref().map_or(&[], |declaration| declaration)
    }

    /// The declared variables, if any.
    pub fn variables(&self) -> &[Ident] {
        self.variables.as_ref().map_or(&[], |declaration| declaration)
    }

    /// The statements, if any.
    pub fn statements(&self) -> &[Node<Statement>] {
        self.statements.as_ref().map_or(&[], |sequence| sequence)
    }
}

/// A statement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Statement {
    /// `id = exp;`
    Assignment(Ident, Node<SimpleExpression>),
    /// `if (exp) stat1` or `if (exp) stat1 else stat2`
    If(Box<Node<BoolExpression>>, Box<Node<Statement>>, Option<Box<Node<Statement>>>),
    /// `while (exp) stat`
    While(Box<Node<BoolExpression>>, Box<Node<Statement>>),
    /// `{ statseq }`
    Comp(Node<StatementSequence>),
    /// `scanf("%i", &id);`
    Scanf(Format, Ident),
    /// `printf("%d", id);`
    Printf(Ident),
}

/// The format of `scanf`, in which the editions differ. Both read a decimal integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `"%i"`
    I,
    /// `"%d"`
    D,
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

/// A condition that is generated, and so has no place.
pub(crate) fn comparison(
    left: SimpleExpression,
    relation: Relation,
    right: SimpleExpression,
) -> Box<Node<BoolExpression>> {
    Box::new(BoolExpression { left: left.into(), relation, right: right.into() }.into())
}

crate::base::spellings! {
    /// A comparison operator.
    Relation {
        Equal = "==", NotEqual = "!=", Less = "<", Greater = ">", LessOrEqual = "<=",
        GreaterOrEqual = ">=",
    }
}

/// `sign0 t1 sign1 t2 … tn`
pub type SimpleExpression = arithmetic::Sum<Operator>;
/// `f1 op1 f2 … fn`
pub type Term = arithmetic::Term<Operator>;
/// A name, a number or `(e)`.
pub type Factor = arithmetic::Factor<Operator>;

crate::base::spellings! {
    /// An operator between factors.
    Operator { Times = "*", Divide = "/", Modulo = "%", }
}

/// What an exercise gives in place of a whole program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Statements(Node<StatementSequence>),
    Condition(Node<BoolExpression>),
    Expression(Node<SimpleExpression>),
}
