//! The conditions and expressions of random C1 programs.

use super::*;
use crate::base::Int;

impl Generator<'_> {
    /// A variable or `*p`.
    pub(super) fn place(&mut self) -> Place {
        match !self.scope.pointers.is_empty() && self.dice.chance(45) {
            true => Place::Pointee(ident(self.dice.pick(&self.scope.pointers))),
            false => Place::Variable(ident(self.dice.pick(&self.scope.variables))),
        }
    }

    pub(super) fn condition(&mut self) -> Box<Node<BoolExpression>> {
        let left = self.expression(1);
        let right = if self.dice.chance(15) { left.clone() } else { self.factor(1).into() };
        comparison(left, self.dice.pick(Relation::ALL), right)
    }

    /// The old value often counts, so that earlier work still reaches the output.
    pub(super) fn right_side(&mut self, place: Place) -> SimpleExpression {
        let mut exp = self.bounded(1);
        if self.dice.chance(55) {
            exp.rest.push((self.dice.pick(Sign::ALL), Factor::Ident(place).term()));
        }
        exp
    }

    /// An expression whose value may be stored again and again: no product in it can run away.
    pub(super) fn bounded(&mut self, depth: usize) -> SimpleExpression {
        if !(self.has(MULTIPLICATION) && self.has(DIVISION) && self.dice.chance(12)) {
            return self.expression(depth);
        }
        let (first, second) = (self.factor(depth).into(), self.factor(0).into());
        let modulus = Factor::number(self.dice.pick(&[7, 10, 97])).into();
        Term { first, rest: vec![(Operator::Times, second), (Operator::Modulo, modulus)] }.into()
    }

    fn expression(&mut self, depth: usize) -> SimpleExpression {
        let sign = (self.has(SIGN) && self.dice.chance(10))
            .then(|| self.dice.pick(&[Sign::Minus, Sign::Minus, Sign::Plus]));
        let (first, more) = (self.term(depth), self.dice.pick(&[0, 0, 0, 1, 1, 2]));
        SimpleExpression {
            sign,
            first,
            rest: (0..more).map(|_| (self.dice.pick(Sign::ALL), self.term(depth))).collect(),
        }
    }

    fn term(&mut self, depth: usize) -> Node<Term> {
        let first = self.factor(depth).into();
        let operator = self.dice.chance(25).then(|| self.dice.pick(Operator::ALL));
        let link = match operator {
            Some(op @ Operator::Times) => {
                self.has(MULTIPLICATION).then(|| (op, Factor::number(self.dice.pick(&[2, 3]))))
            }
            Some(op) if self.flaw == Flaw::UnguardedDivision => Some((op, self.factor(0))),
            Some(op) => {
                self.has(DIVISION).then(|| (op, Factor::number(self.dice.pick(&[2, 3, 5, 1]))))
            }
            None => None,
        };
        Term { first, rest: link.into_iter().map(|(op, f)| (op, f.into())).collect() }.into()
    }

    fn factor(&mut self, depth: usize) -> Factor {
        let nests = usize::from(depth > 0 && self.has(PARENTHESES));
        match self.dice.weighted([(12, 0), (5, 1), (2 * self.scope.fixed.len(), 2), (nests, 3)]) {
            0 => Factor::Ident(self.place()),
            1 => Factor::Number(self.natural()),
            2 => name(self.dice.pick(&self.scope.fixed)),
            _ => Factor::parenthesised(self.expression(depth - 1)),
        }
    }

    pub(super) fn natural(&mut self) -> Int {
        self.dice.natural(self.boundary_percent, self.profile.integer_bits)
    }

    pub(super) fn integer(&mut self) -> Int {
        self.dice.integer(self.boundary_percent, self.profile.integer_bits)
    }
}
