//! Types, and their sizes in cells.

use std::sync::Arc;

use crate::base::{Map, Name, abridged, grow, joined};

#[derive(Clone, Debug, Default)]
pub(super) struct Type {
    pub constant: bool,
    pub shape: Shape,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Shape {
    Int(Range),
    #[default]
    Void,
    Pointer(Arc<Type>),
    /// An array is `const` through its elements.
    Array(Arc<Type>, Option<usize>),
    /// An index into [`Structs`].
    Struct(usize),
    /// The result, and the parameters.
    Function(Arc<Type>, Arc<[Type]>),
}

/// The values of an integer type. Each takes one cell, and an enumeration is an `int`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Range {
    Int,
    /// From -128 to 127.
    Char,
    Bool,
}

pub(super) const INT: Type = Type { constant: false, shape: Shape::Int(Range::Int) };
pub(super) const CHAR: Type = Type { constant: false, shape: Shape::Int(Range::Char) };
pub(super) const BOOL: Type = Type { constant: false, shape: Shape::Int(Range::Bool) };
pub(super) const VOID: Type = Type { constant: false, shape: Shape::Void };

#[derive(Default)]
pub(super) struct Struct {
    pub tag: Name,
    /// Each member's type and offset. Empty while the struct is incomplete.
    pub members: Vec<(Type, usize)>,
    pub index: Map<Name, usize>,
    pub size: usize,
    pub has_constant: bool,
    /// How deep structs and arrays nest in it.
    pub depth: usize,
}

#[derive(Default)]
pub(super) struct Structs(pub Vec<Struct>);

impl From<Shape> for Type {
    fn from(shape: Shape) -> Self {
        Self { constant: false, shape }
    }
}

impl Type {
    pub(super) fn pointer(&self) -> Self {
        Shape::Pointer(Arc::new(self.clone())).into()
    }

    pub(super) fn pointee(&self) -> Option<&Self> {
        match &self.shape {
            Shape::Pointer(target) => Some(target),
            _ => None,
        }
    }

    pub(super) fn is_int(&self) -> bool {
        matches!(self.shape, Shape::Int(_))
    }

    /// What a value is brought into when it is stored here. Nothing happens to a pointer either.
    pub(super) fn range(&self) -> Range {
        if let Shape::Int(range) = self.shape { range } else { Range::Int }
    }

    /// Whether it is `char`, or an array of it in any number of dimensions.
    pub(super) fn is_text(&self) -> bool {
        self.elements().any(|it| it.range() == Range::Char)
    }

    /// How many types it is made of, itself included.
    pub(super) fn weight(&self) -> usize {
        1 + grow(|| match &self.shape {
            Shape::Pointer(inner) | Shape::Array(inner, _) => inner.weight(),
            Shape::Function(result, all) => {
                result.weight() + all.iter().map(Self::weight).sum::<usize>()
            }
            _ => 0,
        })
    }

    pub(super) fn is_void(&self) -> bool {
        matches!(self.shape, Shape::Void)
    }

    pub(super) fn is_function(&self) -> bool {
        matches!(self.shape, Shape::Function(..))
    }

    pub(super) fn is_scalar(&self) -> bool {
        matches!(self.shape, Shape::Int(_) | Shape::Pointer(_))
    }

    /// The type itself, then its elements' type, and so on.
    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |it| match &it.shape {
            Shape::Array(element, _) => Some(element),
            _ => None,
        })
    }

    pub(super) fn made_constant(&self, constant: bool) -> Self {
        match &self.shape {
            Shape::Array(element, n) if constant => {
                Shape::Array(Arc::new(grow(|| element.made_constant(true))), *n).into()
            }
            _ => Self { constant: self.constant || constant, ..self.clone() },
        }
    }

    /// C's compatibility of types.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.constant == other.constant && self.is_like(other)
    }

    /// Compatibility, apart from an outermost `const`.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        grow(|| match (&self.shape, &other.shape) {
            (Shape::Int(a), Shape::Int(b)) => a == b,
            (Shape::Void, Shape::Void) => true,
            (Shape::Pointer(a), Shape::Pointer(b)) => a.is_same(b),
            (Shape::Array(a, n), Shape::Array(b, m)) => {
                a.is_same(b) && n.zip(*m).is_none_or(|(n, m)| n == m)
            }
            (Shape::Struct(a), Shape::Struct(b)) => a == b,
            (Shape::Function(a, ps), Shape::Function(b, qs)) => {
                a.is_like(b)
                    && ps.len() == qs.len()
                    && ps.iter().zip(qs.iter()).all(|(p, q)| p.is_like(q))
            }
            _ => false,
        })
    }
}

impl Structs {
    /// `|t|`, or `None` for a type that has no size: `void`, a function or an incomplete type.
    pub(super) fn size(&self, t: &Type) -> Option<usize> {
        t.elements().try_fold(1_usize, |count, it| match &it.shape {
            Shape::Int(_) | Shape::Pointer(_) => Some(count),
            Shape::Array(_, n) => Some(count.saturating_mul((*n)?)),
            Shape::Struct(id) => {
                Some(count.saturating_mul(self.0[*id].size)).filter(|size| *size > 0)
            }
            Shape::Void | Shape::Function(..) => None,
        })
    }

    pub(super) fn has_constant(&self, t: &Type) -> bool {
        t.elements().any(|it| {
            it.constant || matches!(it.shape, Shape::Struct(id) if self.0[id].has_constant)
        })
    }

    /// The type in words.
    pub(super) fn show(&self, t: &Type) -> String {
        let words = grow(|| match &t.shape {
            Shape::Int(Range::Int) => "int".into(),
            Shape::Int(Range::Char) => "char".into(),
            Shape::Int(Range::Bool) => "bool".into(),
            Shape::Void => "void".into(),
            Shape::Pointer(target) => format!("pointer to {}", self.show(target)),
            Shape::Array(element, _) => format!("array of {}", self.show(element)),
            Shape::Struct(id) => format!("struct {}", abridged(&self.0[*id].tag)),
            Shape::Function(result, parameters) => {
                let parameters = joined(parameters.iter().take(4).map(|p| self.show(p)), ", ");
                format!("function ({parameters}) returning {}", self.show(result))
            }
        });
        let words: String = words.chars().take(120).collect();
        if t.constant { format!("const {words}") } else { words }
    }
}
