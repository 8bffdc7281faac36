//! The conditions and expressions of random H0 programs.

use super::*;

impl Generator<'_> {
    /// A value that is handed on grows by a few bits at most, so no recursion makes it huge.
    pub(super) fn argument(&mut self, i: usize) -> Exp {
        let own = if i <= self.scope { 2 } else { 0 };
        let reduced = if self.operators.contains(&Mod) { 2 } else { 0 };
        match self.dice.weighted([(3, 0), (own, 1), (8, 2), (reduced, 3)]) {
            0 => self.factor(0, false).into(),
            1 => Factor::Ident(x(i)).into(),
            2 => self.expression(1, false),
            _ => {
                let modulus = Factor::number(self.dice.pick(&[7, 10, 97, 101]));
                product(Factor::parenthesised(self.expression(1, true)), Mod, modulus)
            }
        }
    }

    /// Most parameters count, so that earlier work reaches the output.
    pub(super) fn result(&mut self) -> Exp {
        let mut e = self.expression(2, self.bits >= 64);
        for i in 1..=self.scope {
            if self.dice.chance(70) {
                e.rest.push((self.dice.pick(&[Plus, Minus]), Factor::Ident(x(i)).term()));
            }
        }
        e
    }

    pub(super) fn condition(&mut self) -> Condition {
        if self.dice.chance(8) {
            // Two sides are seldom equal and negative by chance.
            let magnitude = Factor::Number(self.natural());
            let both = self.negated(magnitude);
            return comparison(both.clone(), self.dice.pick(&self.relations), both);
        }
        let left = self.expression(1, true);
        let right = match self.dice.below(8) {
            0 => left.clone(),
            1..=5 => self.factor(0, true).into(),
            _ => self.expression(1, true),
        };
        comparison(left, self.dice.pick(&self.relations), right)
    }

    /// Unless it `may_grow`, it multiplies by small numbers only.
    fn expression(&mut self, depth: usize, may_grow: bool) -> Exp {
        let sign = (self.has(SIGN) && self.dice.chance(20)).then_some(Minus);
        let first = self.term(depth, may_grow);
        let more = 0..self.dice.weighted([(5, 0), (4, 1), (1, 2)]);
        let rest = more.map(|_| (self.dice.pick(&[Plus, Minus]), self.term(depth, may_grow)));
        Exp { sign, first, rest: rest.collect() }
    }

    fn term(&mut self, depth: usize, may_grow: bool) -> Node<Term> {
        let first = self.factor(depth, may_grow).into();
        let most = if self.operators.is_empty() { 0 } else { 2 };
        let more = 0..self.dice.weighted([(12, 0), (6, 1), (1, 2)]).min(most);
        let rest = more.map(|_| match self.dice.pick(&self.operators) {
            Times if may_grow => (Times, self.factor(depth, true).into()),
            Times => (Times, Factor::number(self.dice.pick(&[2, 3, 1, 2])).into()),
            operator => (operator, self.divisor().into()),
        });
        Term { first, rest: rest.collect() }.into()
    }

    fn divisor(&mut self) -> Factor {
        if self.flaw == Flaw::UnguardedDivision {
            return self.factor(0, false);
        }
        let magnitude = Factor::Number(self.natural().max(1.into()));
        match self.dice.below(6) {
            4 => Factor::parenthesised(self.negated(magnitude)),
            5 if self.has(MULTIPLICATION) => {
                let even = product(Factor::number(2), Times, self.factor(0, false));
                Factor::parenthesised(Exp { rest: vec![(Plus, Factor::number(1).term())], ..even })
            }
            _ => magnitude,
        }
    }

    fn factor(&mut self, depth: usize, may_grow: bool) -> Factor {
        match self.dice.weighted([(5, 0), (11 * self.scope.min(1), 1), (depth, 2)]) {
            0 => Factor::Number(self.natural()),
            1 => Factor::Ident(x(self.dice.between(1, self.scope))),
            _ => Factor::parenthesised(self.expression(depth - 1, may_grow)),
        }
    }

    fn negated(&self, factor: Factor) -> Exp {
        match self.has(SIGN) {
            true => Exp { sign: Some(Minus), ..factor.into() },
            false => Exp { rest: vec![(Minus, factor.term())], ..Factor::number(0).into() },
        }
    }

    fn natural(&mut self) -> Int {
        self.dice.natural(self.boundary_percent, self.bits)
    }

    pub(super) fn integer(&mut self) -> Int {
        self.dice.integer(self.boundary_percent, self.bits)
    }
}

fn product(left: Factor, operator: Operator, right: Factor) -> Exp {
    Term { first: left.into(), rest: vec![(operator, right.into())] }.into()
}
