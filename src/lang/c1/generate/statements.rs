//! The statements of random C1 programs.

use super::*;
use crate::lang::structured::Structured;

impl Generator<'_> {
    /// Gives most variables a value, calls each function that it can afford, and prints what is left.
    pub(super) fn main_body(&mut self) -> StatementSequence {
        let (mut body, variables) = (Vec::new(), self.scope.variables.clone());
        let variables = variables.into_iter().map(|x| Place::Variable(ident(x)));
        for x in variables.clone() {
            match self.dice.below(8) {
                0..4 if self.has(SCANF) => body.push(self.scanf(x)),
                7 => {}
                _ => body.push(assign(x, Factor::Number(self.natural()))),
            }
        }
        for callee in self.scope.callees.clone().iter().rev() {
            body.extend(self.sequence(0));
            body.extend(self.can_afford(callee).then(|| self.call(callee, None)));
        }
        body.extend(self.sequence(if self.has(FUNCTIONS) { 0 } else { 3 }));
        if self.flaw == Flaw::Endless && self.has(WHILE) {
            self.while_loop(&mut body, true);
        }
        body.extend(variables.map(|x| Statement::Printf(x).into()));
        body
    }

    /// That of another function, which calls itself if it is given.
    pub(super) fn body(&mut self, itself: Option<Callee>) -> StatementSequence {
        let least = self.dice.pick(&[1, 1, 2, 2, 2, 3, 3, 0]);
        let mut body = self.sequence(least);
        if let Some(itself) = itself {
            let less = Factor::number((self.flaw != Flaw::Endless).into());
            let call = self.call(&itself, Some(sum(name(FUEL), Sign::Minus, less)));
            let deeper = [self.sequence(0), vec![call], self.sequence(0)].concat();
            let guard = comparison(name(FUEL), Relation::Greater, Factor::number(0));
            let stat = Statement::If(guard, self.branch(deeper, false), None);
            body.insert(if self.dice.chance(50) { body.len() } else { 0 }, stat.into());
        }
        if self.dice.chance(60) {
            body.push(Statement::Printf(self.place()).into());
        }
        body
    }

    fn sequence(&mut self, least: usize) -> StatementSequence {
        let mut sequence = Vec::new();
        (0..least + self.dice.pick(&[0, 0, 1])).for_each(|_| self.statement(&mut sequence));
        sequence
    }

    /// Appends one statement, or two for a loop and its counter.
    fn statement(&mut self, sequence: &mut StatementSequence) {
        let callee = (!self.scope.callees.is_empty()).then(|| self.dice.pick(&self.scope.callees));
        let callee = callee.filter(|it| self.can_afford(it));
        let (nests, when) = (self.budget > 0, |holds: bool, weight| usize::from(holds) * weight);
        (self.budget, self.work) = (self.budget.saturating_sub(1), self.work + self.times);
        let weights = [
            (18, 0),
            (4, 1),
            (when(self.has(SCANF), 2), 2),
            (when(!self.scope.pointers.is_empty(), 4), 3),
            (when(callee.is_some(), 10), 4),
            (when(nests && self.has(IF), 10), 5),
            (when(nests && self.has(WHILE) && self.loop_depth < COUNTERS.len(), 4), 6),
            (when(nests, 1), 7),
        ];
        let stat = match (self.dice.weighted(weights), self.place(), callee) {
            (0, place, _) => assign(place.clone(), self.right_side(place)),
            (1, place, _) => Statement::Printf(place).into(),
            (2, place, _) => self.scanf(place),
            (3, ..) => {
                let p = ident(self.dice.pick(&self.scope.pointers));
                Statement::Assignment(Place::Variable(p), self.address()).into()
            }
            (4, _, Some(callee)) => self.call(&callee, None),
            (5, ..) => self.if_statement(),
            (6, ..) => return self.while_loop(sequence, false),
            _ => Statement::Comp(self.sequence(1).into()).into(),
        };
        sequence.push(stat);
    }

    fn can_afford(&self, callee: &Callee) -> bool {
        self.work + self.times * callee.work <= MOST_WORK
    }

    fn call(&mut self, callee: &Callee, mut fuel: Option<SimpleExpression>) -> Node<Statement> {
        self.work += self.times * callee.work;
        self.reads += self.times * callee.reads;
        let arguments = callee.parameters.iter().map(|parameter| match parameter {
            Parameter::Reference(_) => self.address(),
            Parameter::Value(x) if x.as_str() == FUEL => value(fuel.take().unwrap_or_else(|| {
                Factor::number(self.dice.pick(&[1, 2, 2, MOST_FUEL as i64, 0])).into()
            })),
            Parameter::Value(_) => value(self.bounded(0)),
        });
        Statement::Call(ident(callee.name), arguments.collect()).into()
    }

    fn address(&mut self) -> Node<Argument> {
        match self.place() {
            Place::Variable(x) => Argument::AddressOf(x).into(),
            Place::Pointee(p) => value(Factor::Ident(Place::Variable(p))),
        }
    }

    fn scanf(&mut self, place: Place) -> Node<Statement> {
        self.reads += self.times;
        Statement::Scanf(self.format, place).into()
    }

    /// A sequence as one statement, mostly without braces where it needs none.
    fn branch(&mut self, mut all: StatementSequence, before_else: bool) -> Box<Node<Statement>> {
        let needs_braces = all.len() > 1 || before_else && all[0].is_open() || self.dice.chance(15);
        Box::new(if needs_braces { Statement::Comp(all.into()).into() } else { all.remove(0) })
    }

    fn if_statement(&mut self) -> Node<Statement> {
        let (exp, has_else) = (self.condition(), self.has(ELSE) && self.dice.chance(55));
        let [first, second] = [true, has_else].map(|is_there| is_there.then(|| self.sequence(1)));
        let first = self.branch(first.unwrap_or_default(), has_else);
        Statement::If(exp, first, second.map(|it| self.branch(it, false))).into()
    }

    fn while_loop(&mut self, sequence: &mut StatementSequence, endless: bool) {
        let (i, rounds) = (COUNTERS[self.loop_depth], self.dice.between(0, MOST_ROUNDS));
        let (start, relation, bound, sign) = match self.dice.chance(50) {
            true => (0, Relation::Less, rounds as i64, Sign::Plus),
            false => (rounds as i64, Relation::Greater, 0, Sign::Minus),
        };
        let (times, counter) = (self.times, Place::Variable(ident(i)));
        (self.times, self.loop_depth) = (times * rounds.max(1), self.loop_depth + 1);
        self.counters_used = self.counters_used.max(self.loop_depth);
        self.scope.fixed.push(i);
        let mut body = self.sequence(1);
        self.scope.fixed.pop();
        (self.times, self.loop_depth) = (times, self.loop_depth - 1);
        body.push(assign(counter.clone(), sum(name(i), sign, Factor::number((!endless).into()))));
        let repeat = Statement::While(
            comparison(name(i), relation, Factor::number(bound)),
            self.branch(body, false),
        );
        sequence.extend([assign(counter, Factor::number(start)), repeat.into()]);
    }
}

fn assign(place: Place, exp: impl Into<SimpleExpression>) -> Node<Statement> {
    Statement::Assignment(place, value(exp)).into()
}
