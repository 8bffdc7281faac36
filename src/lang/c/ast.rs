//! The syntax tree of the C subset, as it is written.

use crate::base::{Name, Node, grow};
pub use crate::lang::Ident;

/// A translation unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Program {
    /// The declarations and function definitions.
    pub items: Node<Vec<Node<Item>>>,
}

/// What stands at the top level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Item {
    /// Variables, prototypes or a struct.
    Declaration(Declaration),
    /// A function with its body.
    Function(Specifiers, Declarator, Node<Vec<Node<Statement>>>),
}

/// `int x = 1, *p;`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Declaration {
    /// `int`
    pub specifiers: Specifiers,
    /// `x = 1` and `*p`
    pub declarators: Vec<(Declarator, Option<Node<Initialiser>>)>,
}

/// The type that a declaration starts with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Specifiers {
    /// Whether it has `const`.
    pub constant: bool,
    /// The type.
    pub base: Node<Base>,
    /// What stands before it.
    pub storage: Option<Storage>,
}

crate::base::spellings! {
    /// A word that starts a declaration.
    Storage { Typedef = "typedef", Static = "static", }
}

/// `RED` or `RED = 1`
pub type Enumerator = (Ident, Option<Node<Expression>>);

/// A type that is not derived from another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Base {
    /// `int`
    Int,
    /// `void`
    Void,
    /// A tag, a list of members, or both.
    Struct(Option<Ident>, Option<Vec<Node<Declaration>>>),
    /// `char`
    Char,
    /// `_Bool`
    Bool,
    /// A tag, a list of constants, or both.
    Enum(Option<Ident>, Option<Vec<Enumerator>>),
    /// A name from a `typedef`.
    Named(Ident),
}

/// A name, and how its type is derived from the specifiers.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Declarator {
    /// `None` in a type name.
    pub name: Option<Ident>,
    /// In the order of reading aloud: `*a[3]` is an array of pointers.
    pub derivations: Vec<Derivation>,
}

/// One step from a type to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Derivation {
    /// `*`, and whether `const` follows.
    Pointer(bool),
    /// `[n]` or `[]`
    Array(Option<Node<Expression>>),
    /// `(parameters)`
    Function(Vec<Node<TypeName>>),
}

/// A type in a cast or `sizeof`, or a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypeName {
    /// The start.
    pub specifiers: Specifiers,
    /// The rest.
    pub declarator: Declarator,
}

/// What follows `=` in a declaration.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Initialiser {
    /// An expression.
    Value(Node<Expression>),
    /// `{ … }`
    List(Vec<Node<Initialiser>>),
}

/// A statement, or a declaration in a block.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Statement {
    /// A declaration.
    Declaration(Box<Declaration>),
    /// `e;` or `;`
    Expression(Option<Node<Expression>>),
    /// `{ … }`
    Block(Vec<Node<Statement>>),
    /// `if (e) s1` or `if (e) s1 else s2`
    If(Node<Expression>, Box<Node<Statement>>, Option<Box<Node<Statement>>>),
    /// `while (e) s`
    While(Node<Expression>, Box<Node<Statement>>),
    /// `do s while (e);`
    Do(Box<Node<Statement>>, Node<Expression>),
    /// `for (first e2; e3) s`
    For(Box<Node<Statement>>, Box<[Option<Node<Expression>>; 2]>, Box<Node<Statement>>),
    /// `switch (e) s`
    Switch(Node<Expression>, Box<Node<Statement>>),
    /// `case e: s` or `default: s`
    Case(Option<Node<Expression>>, Box<Node<Statement>>),
    /// `break;`
    Break,
    /// `continue;`
    Continue,
    /// `return e;` or `return;`
    Return(Option<Node<Expression>>),
    /// `name: s`
    Labelled(Ident, Box<Node<Statement>>),
    /// `goto name;`
    Goto(Ident),
}

/// An expression.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expression {
    /// A variable or function.
    Name(Ident),
    /// An integer or character literal, as it is spelt.
    Number(Name),
    /// A string literal, with its quotes.
    String(Name),
    /// `(e)`
    Parenthesised(Box<Node<Expression>>),
    /// `e1 op e2 op … en`, grouped from the left. It is a list, so that a long sum is not a deep tree.
    Chain(Box<Node<Expression>>, Vec<(Operator, Node<Expression>)>),
    /// `e1 = e2` or `e1 op= e2`
    Assignment(Option<Operator>, Box<[Node<Expression>; 2]>),
    /// `e0 ? e1 : e2`
    Conditional(Box<[Node<Expression>; 3]>),
    /// `(t) e`
    Cast(Box<TypeName>, Box<Node<Expression>>),
    /// `op e`
    Prefix(Prefix, Box<Node<Expression>>),
    /// `sizeof (t)`
    SizeofType(Box<TypeName>),
    /// `e1[e2]`
    Index(Box<[Node<Expression>; 2]>),
    /// `g(e1, …, en)`
    Call(Box<Node<Expression>>, Vec<Node<Expression>>),
    /// `e.a`
    Member(Box<Node<Expression>>, Ident),
    /// `e->a`
    Arrow(Box<Node<Expression>>, Ident),
    /// `e++` or `e--`
    Postfix(Box<Node<Expression>>, Prefix),
    /// Several string literals in a row.
    Strings(Vec<Name>),
}

crate::base::spellings! {
    /// An operator between two expressions.
    Operator {
        Add = "+", Sub = "-", Mul = "*", Div = "/", Mod = "%",
        Eq = "==", Ne = "!=", Lt = "<", Le = "<=", Gt = ">", Ge = ">=",
        BitAnd = "&", BitOr = "|", BitXor = "^", Shl = "<<", Shr = ">>", And = "&&", Or = "||", Comma = ",",
    }
}

crate::base::spellings! {
    /// An operator with one operand.
    Prefix {
        Plus = "+", Minus = "-", Not = "!", Complement = "~", Dereference = "*", Address = "&",
        Increment = "++", Decrement = "--", Sizeof = "sizeof",
    }
}

impl Declarator {
    pub(super) fn then(mut self, derivation: Derivation) -> Self {
        self.derivations.push(derivation);
        self
    }

    pub(super) fn pointer(constant: bool, inner: Self) -> Self {
        inner.then(Derivation::Pointer(constant))
    }
}

impl Expression {
    pub(super) fn chain(first: Node<Self>, rest: Vec<(Operator, Node<Self>)>) -> Node<Self> {
        crate::lang::chain(first, rest, Self::Chain)
    }

    /// The expressions directly inside this one.
    pub(super) fn inner(&mut self) -> Vec<&mut Node<Self>> {
        match self {
            Self::Name(_) | Self::Number(_) | Self::SizeofType(_) => Vec::new(),
            Self::String(_) | Self::Strings(_) => Vec::new(),
            Self::Parenthesised(e) | Self::Cast(_, e) | Self::Prefix(_, e) => vec![e],
            Self::Member(e, _) | Self::Arrow(e, _) | Self::Postfix(e, _) => vec![e],
            Self::Chain(first, rest) => {
                [&mut **first].into_iter().chain(rest.iter_mut().map(|(_, e)| e)).collect()
            }
            Self::Assignment(_, parts) | Self::Index(parts) => parts.iter_mut().collect(),
            Self::Conditional(parts) => parts.iter_mut().collect(),
            Self::Call(g, arguments) => [&mut **g].into_iter().chain(arguments).collect(),
        }
    }
}

impl Statement {
    /// The statements directly inside this one.
    pub(super) fn inner(&mut self) -> Vec<&mut Node<Self>> {
        match self {
            Self::Block(all) => all.iter_mut().collect(),
            Self::If(_, s1, s2) => [s1].into_iter().chain(s2).map(|s| &mut **s).collect(),
            Self::While(_, s) | Self::Do(s, _) | Self::Switch(_, s) | Self::Case(_, s) => vec![s],
            Self::Labelled(_, s) => vec![s],
            Self::For(first, _, s) => vec![first, s],
            _ => Vec::new(),
        }
    }

    /// The statements in this one, itself included, that are neither blocks nor empty.
    pub(crate) fn count(&mut self) -> usize {
        let own = usize::from(!matches!(self, Self::Block(_) | Self::Expression(None)));
        own + self.inner().into_iter().map(|s| grow(|| s.count())).sum::<usize>()
    }
}
