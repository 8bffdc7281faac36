//! The syntax tree of H0.

use crate::base::{Node, Span};
use crate::lang::arithmetic;
pub use crate::lang::{Ident, arithmetic::Sign};

/// `module Main where d1 … dn main = …`
#[derive(Clone, Debug)]
pub struct Program {
    /// Whether it starts with `module Main where`.
    pub header: bool,
    /// `d1 … dn`
    pub functions: Vec<Node<Function>>,
    /// A fragment has none.
    pub main: Option<Main>,
    /// The whole text.
    pub span: Span,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (self.header, &self.functions, &self.main) == (other.header, &other.functions, &other.main)
    }
}

/// `f x1 … xn = r`
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// The line before the equation.
    pub signature: Option<Node<Signature>>,
    /// `f`
    pub name: Ident,
    /// `x1 … xn`
    pub parameters: Vec<Ident>,
    /// `r`
    pub rhs: Node<Rhs>,
}

/// `f :: Int -> … -> Int`
#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    /// `f`
    pub name: Ident,
    /// The number of arrows.
    pub arity: usize,
}

/// `main = do x1 <- readLn … xk <- readLn print (c)`
#[derive(Clone, Debug, PartialEq)]
pub struct Main {
    /// `x1 … xk`
    pub reads: Vec<Ident>,
    /// `c`, which must be a [`Rhs::Call`].
    pub call: Node<Rhs>,
}

/// A right-hand side. Parentheses round a call, an `if` or a condition are not kept.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rhs {
    /// `e`
    Result(Node<Exp>),
    /// `f e1 … en`
    Call(Ident, Vec<Node<Factor>>),
    /// `if b then r1 else r2`
    If(Box<Node<Condition>>, Box<Node<Rhs>>, Box<Node<Rhs>>),
}

/// `e1 rel e2`
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// `e1`
    pub left: Node<Exp>,
    /// `rel`
    pub relation: Relation,
    /// `e2`
    pub right: Node<Exp>,
}

crate::base::spellings! {
    /// A comparison operator.
    Relation {
        Equal = "==", NotEqual = "/=", Less = "<", Greater = ">", LessOrEqual = "<=",
        GreaterOrEqual = ">=",
    }
}

/// A sum, whose leading sign can only be a minus.
pub type Exp = arithmetic::Sum<Operator>;
/// `f1 op1 f2 … fn`
pub type Term = arithmetic::Term<Operator>;
/// A variable, a number or `(e)`.
pub type Factor = arithmetic::Factor<Operator>;

crate::base::spellings! {
    /// An operator between factors.
    Operator { Times = "*", Div = "`div`", Mod = "`mod`", }
}

/// `xi`
pub(super) fn x(i: usize) -> Ident {
    crate::lang::ident(&format!("x{i}"))
}

/// Whether a word is one of `x1`, `x2`, ….
pub(super) fn is_variable(word: &str) -> bool {
    matches!(word.as_bytes(), [b'x', b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit))
}

/// The `i` of `xi`. For any other name it is larger than every arity.
pub(super) fn index(name: &str) -> usize {
    is_variable(name).then(|| name[1..].parse().ok()).flatten().unwrap_or(usize::MAX)
}

impl Function {
    /// A function of `x1 … xn`, with its signature.
    pub(super) fn new(name: Ident, n: usize, rhs: Rhs) -> Self {
        let signature = Some(Signature { name: name.clone(), arity: n }.into());
        Self { signature, name, parameters: (1..=n).map(x).collect(), rhs: rhs.into() }
    }
}

impl Rhs {
    pub(super) fn conditional(b: Condition, r1: Self, r2: Self) -> Self {
        Self::If(Box::new(b.into()), Box::new(r1.into()), Box::new(r2.into()))
    }
}

/// An expression as an argument, in parentheses if it needs them.
pub(super) fn argument(e: Exp) -> Node<Factor> {
    match e.sign.is_none() && e.rest.is_empty() && e.first.rest.is_empty() {
        true => e.first.it.first,
        false => Factor::parenthesised(e).into(),
    }
}
