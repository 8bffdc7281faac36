//! The checked syntax tree. Names are resolved, and each conversion and size is explicit.

use std::sync::Arc;

use super::ast::Operator;
use super::types::Range;
use crate::base::{Fault, Name, Node, PrintfFormat, ScanfFormat, Span};

#[derive(Clone, Debug, Default)]
pub(super) struct Unit {
    pub span: Span,
    pub globals: Vec<Variable>,
    /// The assignments that initialise globals.
    pub initialisers: Vec<Node<Statement>>,
    /// In the order of their definitions, and then those of the library in the order of their use.
    pub functions: Vec<Node<Function>>,
    pub main: usize,
    /// The number of the label that each `goto` names.
    pub targets: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: Name,
    pub size: usize,
    /// Whether it is an integer that the whole program can see.
    pub is_shown: bool,
    /// Whether it holds a string literal.
    pub is_literal: bool,
}

impl Variable {
    pub(super) fn new(name: &Name, size: usize) -> Self {
        Self { name: name.clone(), size, is_shown: false, is_literal: false }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Function {
    pub name: Name,
    /// The parameters, then the variables of all blocks.
    pub locals: Vec<Variable>,
    pub parameters: usize,
    /// The cells of its result, none for `void`.
    pub result: usize,
    pub body: Node<Block>,
    /// Whether it comes from the library. Then its span is that of its first use.
    pub is_linked: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    /// The locals that live as long as it runs.
    pub declares: Vec<usize>,
    pub statements: Vec<Node<Statement>>,
    /// The labels within each statement that has any, and its index. Labels count up through the text.
    pub labels: Vec<(std::ops::Range<usize>, usize)>,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Statement {
    /// An expression whose value has this many cells.
    Expression(Node<Value>, usize),
    /// Fills a variable with zeros, before its initialiser list is applied.
    Clear(Node<Place>, usize),
    Block(Block),
    If(Node<Value>, Box<Node<Statement>>, Option<Box<Node<Statement>>>),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    Break,
    Continue,
    Return(Option<Node<Value>>),
    Labelled(usize, Box<Node<Statement>>),
    /// An index into [`Unit::targets`].
    Goto(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LoopKind {
    While,
    For,
    Do,
}

#[derive(Clone, Debug)]
pub(super) struct Loop {
    pub kind: LoopKind,
    pub first: Option<Node<Value>>,
    pub condition: Option<Node<Value>>,
    pub next: Option<Node<Value>>,
    pub body: Node<Statement>,
    /// Whether a `continue` belongs to it.
    pub continues: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Switch {
    pub value: Node<Value>,
    /// Each label's value, `None` for `default`, and the index of the statement after it.
    pub cases: Vec<(Option<i32>, usize)>,
    pub body: Block,
}

/// An expression that names cells.
#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Place {
    Global(usize),
    Local(usize),
    /// `*e`
    Dereference(Box<Node<Value>>),
    /// `e1[e2]`, with the size of an element.
    Index(Box<[Node<Value>; 2]>, usize),
    /// `e.a`, with the offset of `a`.
    Member(Box<Node<Place>>, usize),
}

/// An expression that has a value. It takes one cell, unless it is a struct.
#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Value {
    Constant(i32),
    Function(usize),
    /// `*e`, where `e` points to a function.
    Pointee(Box<Node<Value>>),
    Load(Node<Place>),
    /// A struct of this size.
    Struct(Node<Place>, usize),
    /// An array of this size, if known, as a pointer to its first element.
    Array(Node<Place>, Option<usize>),
    Address(Node<Place>),
    Assign(Node<Place>, Box<Node<Value>>, usize),
    Chain(Box<Node<Value>>, Vec<(Operation, Node<Value>)>),
    Negate(Box<Node<Value>>),
    Not(Box<Node<Value>>),
    /// The function, each argument with its size, and the size of the result.
    Call(Box<Node<Value>>, Vec<(Node<Value>, usize)>, usize),
    Library(Library, Vec<Node<Value>>),
    Conditional(Box<[Node<Value>; 3]>),
    /// `e1 op= e2`, `++e1` and `--e1`
    Update(Node<Place>, Change, Box<Node<Value>>),
    /// `e++` and `e--`
    Postfix(Node<Place>, Change),
    /// `e1, …, en`, where each but the last takes one cell.
    Sequence(Vec<Node<Value>>),
    /// One cell, at an offset, of a struct of some size that is in no place.
    Select(Box<Node<Value>>, usize, usize),
    /// A conversion to `char` or `bool`.
    Convert(Range, Box<Node<Value>>),
    /// The cells of a string, at least two.
    Characters(Vec<i32>),
}

/// An operation on the value in a place, and the range of that place.
pub(super) type Change = (Operation, Range);

/// A binary operator, once the types of its operands are known. The numbers are element sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub(super) enum Operation {
    /// On integers, but neither `&&` nor `||`.
    Plain(Operator),
    /// `&&` or `||`
    ShortCircuit(Operator),
    /// A comparison of pointers.
    Compare(Operator),
    /// Pointer plus or minus integer.
    Offset(Operator, usize),
    /// Integer plus pointer.
    OffsetOf(usize),
    /// Pointer minus pointer.
    Distance(usize),
}

#[derive(Clone, Debug)]
pub(super) enum Library {
    Malloc,
    Calloc,
    Free,
    Exit,
    Putchar,
    Scanf(Arc<ScanfFormat>),
    Printf(Arc<PrintfFormat>),
    /// These two take their string first.
    Sscanf(Arc<ScanfFormat>),
    Sprintf(Arc<PrintfFormat>),
}

/// C's arithmetic on `int`, for constant expressions and for the evaluator.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn arithmetic(operator: Operator, a: i32, b: i32) -> Result<i32, Fault> {
    let shift = u32::try_from(b).ok().filter(|b| *b < 32);
    let result = match operator {
        Operator::Div | Operator::Mod if b == 0 => return Err(Fault::DivisionByZero),
        Operator::Add => a.checked_add(b),
        Operator::Sub => a.checked_sub(b),
        Operator::Mul => a.checked_mul(b),
        Operator::Div => a.checked_div(b),
        Operator::Mod => a.checked_rem(b),
        Operator::Shl => {
            shift.filter(|_| a >= 0).and_then(|b| i32::try_from(i64::from(a) << b).ok())
        }
        Operator::Shr => shift.map(|b| a >> b),
        Operator::BitAnd => Some(a & b),
        Operator::BitOr => Some(a | b),
        Operator::BitXor => Some(a ^ b),
        Operator::Eq => Some((a == b).into()),
        Operator::Ne => Some((a != b).into()),
        Operator::Lt => Some((a < b).into()),
        Operator::Le => Some((a <= b).into()),
        Operator::Gt => Some((a > b).into()),
        Operator::Ge => Some((a >= b).into()),
        Operator::And => Some((a != 0 && b != 0).into()),
        Operator::Or => Some((a != 0 || b != 0).into()),
        Operator::Comma => Some(b),
    };
    result.ok_or(Fault::Overflow)
}

/// C's conversion of an integer, likewise. gcc keeps the low bits, where C leaves it open.
pub(super) fn converted(range: Range, value: i32) -> i32 {
    match range {
        Range::Int => value,
        Range::Char => (value as i8).into(),
        Range::Bool => (value != 0).into(),
    }
}

impl Statement {
    /// Whether this label stands in it.
    pub(super) fn has(&self, label: usize) -> bool {
        crate::base::grow(|| match self {
            Self::Labelled(own, s) => *own == label || s.has(label),
            Self::Block(block) => block.find(label).is_some(),
            Self::If(_, s1, s2) => s1.has(label) || s2.as_ref().is_some_and(|s2| s2.has(label)),
            Self::Loop(it) => it.body.has(label),
            Self::Switch(it) => it.body.find(label).is_some(),
            _ => false,
        })
    }

    /// Whether the statement after this one may be reached. It errs towards yes.
    pub(super) fn may_finish(&self) -> bool {
        crate::base::grow(|| match self {
            Self::Return(_) => false,
            Self::Block(block) => block.may_finish(),
            Self::If(_, s1, Some(s2)) => s1.may_finish() || s2.may_finish(),
            _ => true,
        })
    }
}

impl Block {
    pub(super) fn may_finish(&self) -> bool {
        !self.labels.is_empty() || self.statements.iter().all(|s| s.may_finish())
    }

    /// The index of the statement in which this label stands.
    pub(super) fn find(&self, label: usize) -> Option<usize> {
        let (labels, at) =
            self.labels.get(self.labels.partition_point(|(it, _)| it.end <= label))?;
        labels.contains(&label).then_some(*at)
    }
}

impl Switch {
    /// The statements of each case without its `break`, if this is the sheet's form: the cases 0 to
    /// k-1 in order, each ending in `break`, and then `default`.
    pub(super) fn dense(&self) -> Option<Vec<&[Node<Statement>]>> {
        let (k, all) = (self.cases.len().checked_sub(1)?, &self.body.statements);
        let case = |(i, &(value, start)): (usize, &(Option<i32>, usize))| {
            let statements =
                &all[start..self.cases.get(i + 1).map_or(all.len(), |(_, next)| *next)];
            let before_break =
                statements.split_last().filter(|(last, _)| matches!(last.it, Statement::Break));
            match (value, before_break.map(|(_, before)| before)) {
                (Some(value), before) if i < k && value == i as i32 => before,
                (None, before) if i == k => before.or(Some(statements)),
                _ => None,
            }
        };
        self.cases
            .iter()
            .enumerate()
            .map(case)
            .collect::<Option<_>>()
            .filter(|_| self.cases[0].1 == 0)
    }
}
