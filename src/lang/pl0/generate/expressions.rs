//! The conditions and expressions of random PL/0 programs.

use super::*;

impl Generator<'_> {
    /// Now and then the least integer of a machine word by -1, which chance would never pair.
    pub(super) fn overflow(&mut self) -> Option<Expression> {
        let is_possible =
            self.bits >= 64 && [SIGN, PARENTHESES, DIVISION].into_iter().all(|it| self.has(it));
        (is_possible && self.boundary_percent > 0 && self.dice.chance(3)).then(|| {
            let [least, minus_one] = [1 << self.dice.pick(&[63, 63, 31]), 1].map(|z| {
                let magnitude = Factor::Number(Int::from_i128(z));
                Factor::parenthesised(Expression { sign: Some(Minus), ..magnitude.into() }).into()
            });
            Term { first: least, rest: vec![(Divide, minus_one)] }.into()
        })
    }

    pub(super) fn condition(&mut self) -> Box<Node<Condition>> {
        let left = self.expression(0);
        let kind = self.dice.below(8);
        if kind < 2 && self.has(ODD) {
            return Box::new(Condition::Odd(left.into()).into());
        }
        let relation = self.dice.pick(&self.relations);
        let right = if kind == 2 { left.clone() } else { self.factor(0).into() };
        Box::new(Condition::Comparison(left.into(), relation, right.into()).into())
    }

    pub(super) fn expression(&mut self, depth: usize) -> Expression {
        let signed = self.has(SIGN) && self.dice.chance(12);
        let sign = signed.then(|| self.dice.pick(&[Minus, Minus, Plus]));
        let first = self.term(depth);
        let rest = (0..self.dice.between(depth, depth + 1))
            .map(|_| (self.dice.pick(Sign::ALL), self.term(depth)));
        Expression { sign, first, rest: rest.collect() }
    }

    fn term(&mut self, depth: usize) -> Node<Term> {
        let first = self.factor(depth).into();
        // Squaring again and again would reach the limit on integers.
        let may_square = self.has(FAULTS) || self.loop_depth == 0 && self.is_in_main();
        let second = match self.dice.weighted([
            (28, 0),
            (self.weight(MULTIPLICATION, 4), 1),
            (self.weight(MULTIPLICATION, may_square.into()), 2),
            (self.weight(DIVISION, 5), 3),
        ]) {
            0 => None,
            1 => Some((Times, Factor::number(self.dice.pick(&[2, 3, 10])))),
            2 => Some((Times, self.factor(0))),
            _ if self.flaw == Flaw::UnguardedDivision => Some((Divide, self.factor(0))),
            _ => Some((Divide, Factor::number(self.dice.pick(&[2, 1, 3, 7])))),
        };
        let rest = Vec::from_iter(second.map(|(operator, factor)| (operator, factor.into())));
        Term { first, rest }.into()
    }

    fn factor(&mut self, depth: usize) -> Factor {
        match self.dice.weighted([(10, 0), (5, 1), (self.weight(PARENTHESES, depth), 2)]) {
            0 => Factor::name(
                self.visible(&[Kind::Variable, Kind::Constant]).map_or(DATA[0], |(x, _)| x),
            ),
            1 => Factor::Number(self.dice.natural(self.boundary_percent, self.bits)),
            _ => Factor::parenthesised(self.expression(depth - 1)),
        }
    }
}
