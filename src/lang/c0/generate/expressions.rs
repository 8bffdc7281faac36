//! The conditions and expressions of random C0 programs.

use super::*;

impl Generator<'_> {
    /// Whether products here must be kept from growing.
    pub(super) fn must_stay_small(&self) -> bool {
        self.loop_depth > 0 || self.bits < 64 || !self.has(BIG)
    }

    /// Whether `(exp) % n` can do that. If not, they get small factors only.
    pub(super) fn can_reduce(&self) -> bool {
        self.has(DIVISION) && self.has(PARENTHESES)
    }

    /// Now and then the least integer of a machine word and -1, which chance would never pair.
    pub(super) fn overflow(&mut self) -> Option<SimpleExpression> {
        let is_possible = self.bits >= 64 && self.has(PARENTHESES) && !self.operators.is_empty();
        (is_possible && self.boundary_percent > 0 && self.dice.chance(4)).then(|| {
            let [least, minus_one] = [1 << self.dice.pick(&[63, 63, 31]), 1]
                .map(|z| Factor::parenthesised(self.negated(Factor::Number(Int::from_i128(z)))));
            product(least, self.dice.pick(&self.operators), minus_one)
        })
    }

    pub(super) fn condition(&mut self) -> Box<Node<BoolExpression>> {
        if self.dice.chance(6) {
            // Two sides are seldom equal and negative by chance.
            let magnitude = Factor::Number(self.natural());
            let both = self.negated(magnitude);
            return comparison(both.clone(), self.dice.pick(&self.relations), both);
        }
        let left = self.expression(1);
        let right = match self.dice.below(8) {
            0 => left.clone(),
            1..=4 => self.factor(0).into(),
            _ => self.expression(1),
        };
        comparison(left, self.dice.pick(&self.relations), right)
    }

    pub(super) fn expression(&mut self, depth: usize) -> SimpleExpression {
        let signed = self.signs && self.dice.chance(15);
        let sign = signed.then(|| self.dice.pick(&[Minus, Minus, Minus, Plus]));
        let first = self.term(depth);
        let more = 0..self.dice.weighted([(5, 0), (4, 1), (1, 2)]);
        let rest = more.map(|_| (self.dice.pick(&[Plus, Minus]), self.term(depth))).collect();
        SimpleExpression { sign, first, rest }
    }

    fn term(&mut self, depth: usize) -> Node<Term> {
        let first = self.factor(depth).into();
        // Only `a / b * c` shows how a parser groups the two, and it is rare by chance.
        if self.has(DIVISION) && self.has(MULTIPLICATION) && self.dice.chance(4) {
            let divided = (Operator::Divide, self.divisor().into());
            return Term { first, rest: vec![divided, (Times, Factor::number(3).into())] }.into();
        }
        let most = if self.operators.is_empty() { 0 } else { 2 };
        let more = 0..self.dice.weighted([(14, 0), (5, 1), (1, 2)]).min(most);
        let rest = more.map(|_| match self.dice.pick(&self.operators) {
            Times if self.must_stay_small() && !self.can_reduce() => {
                (Times, Factor::number(self.dice.pick(&[2, 0, 1, 3])).into())
            }
            Times => {
                self.multiplies = true;
                (Times, self.factor(depth).into())
            }
            operator => (operator, self.divisor().into()),
        });
        Term { first, rest: rest.collect() }.into()
    }

    fn divisor(&mut self) -> Factor {
        if self.flaw == Flaw::UnguardedDivision {
            return self.factor(0);
        }
        let magnitude = Factor::Number(self.natural().max(1.into()));
        match self.dice.below(6) {
            4 if self.has(PARENTHESES) => Factor::parenthesised(self.negated(magnitude)),
            5 if self.has(PARENTHESES) && self.has(MULTIPLICATION) => {
                let even = product(Factor::number(2), Times, self.variable());
                Factor::parenthesised(sum(even, Plus, Factor::number(1)))
            }
            _ => magnitude,
        }
    }

    pub(super) fn factor(&mut self, depth: usize) -> Factor {
        let (counters, constants) = (2 * self.loop_depth.min(1), self.constants.len());
        let depth = if self.has(PARENTHESES) { depth } else { 0 };
        match self.dice.weighted([(10, 0), (6, 1), (counters, 2), (constants, 3), (depth, 4)]) {
            0 => self.variable(),
            1 => Factor::Number(self.natural()),
            2 => Factor::name(self.dice.pick(&COUNTERS[..self.loop_depth])),
            3 => Factor::name(self.dice.pick(self.constants)),
            _ => Factor::parenthesised(self.expression(depth - 1)),
        }
    }

    pub(super) fn literal(&mut self) -> SimpleExpression {
        let magnitude = Factor::Number(self.natural());
        if self.dice.chance(30) { self.negated(magnitude) } else { magnitude.into() }
    }

    fn negated(&self, factor: Factor) -> SimpleExpression {
        match self.signs {
            true => SimpleExpression { sign: Some(Minus), ..factor.into() },
            false => sum(Factor::number(0).into(), Minus, factor),
        }
    }

    pub(super) fn natural(&mut self) -> Int {
        self.dice.natural(self.boundary_percent, self.bits)
    }

    pub(super) fn integer(&mut self) -> Int {
        self.dice.integer(self.boundary_percent, self.bits)
    }
}
