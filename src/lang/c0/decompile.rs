//! From AM0 back to the C0 that translates to it.

use std::collections::BTreeSet;

use super::{C0, Tab, ast::*, print};
use crate::base::{Int, Listing, Node, Refusal, Span, grow, joined, limits, too_deep};
use crate::lang::Decompiled;
use crate::lang::structured::Structured;
use crate::machine::am0::{Am0, Instruction, Instruction::*};

/// A whole program declares every cell up to the last that it uses.
const MOST_CELLS: usize = 1_000_000;

/// The C0 whose code is this listing. It is a fragment if the numbers do not start at 1, or if the
/// code is that of an expression.
///
/// # Errors
///
/// At the first instruction that no C0 program yields.
pub fn decompile(c0: &C0, listing: &Listing<Am0>) -> Result<Decompiled, Refusal> {
    read_back(c0, listing, listing.first() != 1)
}

/// Like [`decompile`], but gives the statements without a program around them.
pub fn decompile_fragment(c0: &C0, listing: &Listing<Am0>) -> Result<Decompiled, Refusal> {
    read_back(c0, listing, true)
}

fn read_back(c0: &C0, listing: &Listing<Am0>, fragment: bool) -> Result<Decompiled, Refusal> {
    let mut reader = Reader {
        listing,
        format: c0.edition.scanf_format(),
        constants: BTreeSet::new(),
        at: listing.first(),
    };
    let end = listing.first() + listing.instructions().len();
    let piece = match is_expression(listing) {
        true => reader.expression_or_condition(end)?,
        false => Piece::Statements(reader.statements(end, 0)?.into()),
    };
    match piece {
        Piece::Statements(statements) if !fragment || statements.is_empty() => {
            let last = cells(listing).last().copied().unwrap_or(0);
            let variables: Vec<_> = (1..=last).map(variable).collect();
            let constants: Vec<_> =
                reader.constants.into_iter().map(|z| (constant(&z), z)).collect();
            let block = Block {
                constants: Some(constants.into()),
                variables: Some(variables.into()),
                statements: Some(statements),
            };
            Ok(Decompiled {
                text: print::program(&Program { block: block.into(), span: Span::default() }),
                symbols: None,
            })
        }
        piece => Ok(Decompiled {
            text: print::piece(&piece),
            symbols: Some(symbols(listing, reader.constants)),
        }),
    }
}

/// The cells that a listing names.
pub(super) fn cells(listing: &Listing<Am0>) -> BTreeSet<usize> {
    let cell = |it: &Instruction<usize>| {
        if let Read(n) | Write(n) | Load(n) | Store(n) = it { Some(*n) } else { None }
    };
    listing.instructions().iter().filter_map(cell).collect()
}

/// The table under which a fragment is the answer to a listing.
pub(super) fn table(listing: &Listing<Am0>) -> Tab {
    let negative = listing
        .instructions()
        .iter()
        .filter_map(|it| if let Lit(z) = it { Some(z.clone()) } else { None });
    symbols(listing, negative.filter(Int::is_negative).collect()).parse().unwrap_or_default()
}

fn symbols(listing: &Listing<Am0>, constants: BTreeSet<Int>) -> String {
    let variables = cells(listing).into_iter().map(|n| format!("x{n}/(var,{n})"));
    joined(
        variables.chain(constants.iter().map(|z| format!("{}/(const,{z})", constant(z).it))),
        ", ",
    )
}

/// Whether there is code, and none of it belongs to a statement.
pub(super) fn is_expression(listing: &Listing<Am0>) -> bool {
    let of_statement =
        |it: &Instruction<usize>| matches!(it, Read(_) | Write(_) | Store(_) | Jmp(_) | Jmc(_));
    !listing.instructions().is_empty() && !listing.instructions().iter().any(of_statement)
}

fn variable(n: usize) -> Ident {
    crate::base::Name::from(format!("x{n}")).into()
}

fn constant(z: &Int) -> Ident {
    crate::base::Name::from(format!("minus{}", z.abs())).into()
}

struct Reader<'l> {
    listing: &'l Listing<Am0>,
    format: Format,
    constants: BTreeSet<Int>,
    /// The position of the next instruction.
    at: usize,
}

/// An expression, and how deep its parentheses nest.
type Operand = (SimpleExpression, usize);

impl Reader<'_> {
    fn span(&self, at: usize) -> Span {
        self.listing.origin(at).map(|(_, span)| span).unwrap_or_default()
    }

    fn refuse(&self, at: usize, why: &str) -> Refusal {
        Refusal::new(
            "not-compiled-code",
            self.span(at),
            format!("no C0 program yields instruction {at}: {why}"),
        )
    }

    fn variable(&self, n: usize) -> Result<Ident, Refusal> {
        match n {
            1..=MOST_CELLS => Ok(variable(n)),
            _ => Err(self.refuse(self.at, &format!("variables have the cells 1 to {MOST_CELLS}"))),
        }
    }

    /// The statements up to position `end`.
    fn statements(&mut self, end: usize, depth: usize) -> Result<StatementSequence, Refusal> {
        if depth > limits::NESTING {
            return Err(too_deep(self.span(self.at)));
        }
        let mut statements = Vec::new();
        while self.at < end {
            statements.push(grow(|| self.statement(end, depth))?.into());
        }
        Ok(statements)
    }

    fn statement(&mut self, end: usize, depth: usize) -> Result<Statement, Refusal> {
        let start = self.at;
        let mut stack = self.operands(end)?;
        let statement = match (self.listing.get(self.at).filter(|_| self.at < end), stack.len()) {
            (Some(Read(n)), 0) => Statement::Scanf(self.format, self.variable(*n)?),
            (Some(Write(n)), 0) => Statement::Printf(self.variable(*n)?),
            (Some(Store(n)), 1) => {
                Statement::Assignment(self.variable(*n)?, stack.remove(0).0.into())
            }
            (Some(it), 2) if relation(it).is_some() => {
                let exp = Box::new(self.condition(stack)?);
                return self.control(exp, start, end, depth);
            }
            (Some(Jmp(_)), _) => {
                return Err(
                    self.refuse(self.at, "this jump ends neither a loop nor a `then` branch")
                );
            }
            (Some(Jmc(_)), _) => {
                return Err(self.refuse(self.at, "a comparison comes before each JMC"));
            }
            (Some(_), _) => {
                return Err(self.refuse(self.at, "the stack does not hold exactly its operands"));
            }
            (None, _) => return Err(self.refuse(self.at - 1, "its value is never used")),
        };
        self.at += 1;
        Ok(statement)
    }

    /// The `if` or `while` whose condition starts at `start` and has just been read.
    fn control(
        &mut self,
        exp: Box<Node<BoolExpression>>,
        start: usize,
        end: usize,
        depth: usize,
    ) -> Result<Statement, Refusal> {
        let jmc = self.at;
        let target = match self.listing.get(jmc).filter(|_| jmc < end) {
            Some(&Jmc(target)) if jmc + 1 < target && target <= end => target,
            Some(Jmc(_)) => {
                return Err(
                    self.refuse(jmc, "it must skip one statement or more, within its own block")
                );
            }
            _ => return Err(self.refuse(jmc.min(end - 1), "a JMC follows each comparison")),
        };
        self.at += 1;
        // A statement's code ends in a JMP only if it is a loop, and that JMP goes back into it.
        match self.listing.get(target - 1).filter(|_| jmc + 2 < target) {
            Some(&Jmp(back)) if back == start => {
                let body = self.branch(target - 1, false, depth)?;
                self.at = target;
                Ok(Statement::While(exp, body))
            }
            Some(&Jmp(after)) if target < after && after <= end => {
                let first = self.branch(target - 1, true, depth)?;
                self.at = target;
                Ok(Statement::If(exp, first, Some(self.branch(after, false, depth)?)))
            }
            _ => Ok(Statement::If(exp, self.branch(target, false, depth)?, None)),
        }
    }

    fn branch(
        &mut self,
        end: usize,
        before_else: bool,
        depth: usize,
    ) -> Result<Box<Node<Statement>>, Refusal> {
        let mut statements = self.statements(end, depth + 1)?;
        let bare = matches!(&statements[..], [only] if !(before_else && only.is_open()));
        Ok(Box::new(if bare {
            statements.remove(0)
        } else {
            Statement::Comp(statements.into()).into()
        }))
    }

    fn expression_or_condition(&mut self, end: usize) -> Result<Piece, Refusal> {
        let mut stack = self.operands(end)?;
        match (end - self.at, stack.len()) {
            (0, 1) => Ok(Piece::Expression(stack.remove(0).0.into())),
            (0, _) => Err(self.refuse(end - 1, "more than one value is left")),
            (1, 2) => self.condition(stack).map(Piece::Condition),
            (_, 2) => Err(self.refuse(self.at + 1, "a JMC follows each comparison")),
            _ => Err(self.refuse(self.at, "the stack does not hold exactly its operands")),
        }
    }

    fn condition(&mut self, mut stack: Vec<Operand>) -> Result<Node<BoolExpression>, Refusal> {
        let relation = self
            .listing
            .get(self.at)
            .and_then(relation)
            .ok_or_else(|| self.refuse(self.at, "it is no comparison"))?;
        self.at += 1;
        let (left, right) = (stack.remove(0).0.into(), stack.remove(0).0.into());
        Ok(BoolExpression { left, relation, right }.into())
    }

    /// Reads for as long as instructions only compute, and gives what they leave on the stack.
    fn operands(&mut self, end: usize) -> Result<Vec<Operand>, Refusal> {
        let mut stack = Vec::<Operand>::new();
        while let Some(instruction) = self.listing.get(self.at).filter(|_| self.at < end) {
            let is_sign = matches!(instruction, Lit(z) if *z == (-1).into())
                && self.at + 1 < end
                && self.listing.get(self.at + 1) == Some(&Mul);
            let next = match instruction {
                Load(n) => (Factor::Ident(self.variable(*n)?).into(), 0),
                Lit(_) if is_sign && !stack.is_empty() => {
                    self.at += 1;
                    let (first, depth) = term(stack.remove(stack.len() - 1));
                    (SimpleExpression { sign: Some(Sign::Minus), ..first.into() }, depth)
                }
                Lit(z) if z.is_negative() => {
                    self.constants.insert(z.clone());
                    (Factor::Ident(constant(z)).into(), 0)
                }
                Lit(z) => (Factor::Number(z.clone()).into(), 0),
                Add | Sub | Mul | Div | Mod if stack.len() >= 2 => {
                    let right = stack.remove(stack.len() - 1);
                    combine(stack.remove(stack.len() - 1), instruction, right)
                }
                _ => break,
            };
            if next.1 > limits::NESTING {
                return Err(too_deep(self.span(self.at)));
            }
            stack.push(next);
            self.at += 1;
        }
        Ok(stack)
    }
}

fn relation(instruction: &Instruction<usize>) -> Option<Relation> {
    [Eq, Ne, Lt, Gt, Le, Ge].iter().position(|it| it == instruction).map(|at| Relation::ALL[at])
}

fn combine(left: Operand, instruction: &Instruction<usize>, right: Operand) -> Operand {
    let operator = match instruction {
        Mul => Operator::Times,
        Div => Operator::Divide,
        Mod => Operator::Modulo,
        _ => {
            let ((mut sum, depth), (last, more)) = (left, term(right));
            sum.rest
                .push((if *instruction == Add { Sign::Plus } else { Sign::Minus }, last.into()));
            return (sum, depth.max(more));
        }
    };
    let ((mut product, depth), (last, more)) = (term(left), factor(right));
    product.rest.push((operator, last.into()));
    (product.into(), depth.max(more))
}

/// The expression as a term, in parentheses if it is none.
fn term((exp, depth): Operand) -> (Term, usize) {
    match exp.sign.is_none() && exp.rest.is_empty() {
        true => (exp.first.it, depth),
        false => (Factor::Parenthesised(Box::new(exp.into())).into(), depth + 1),
    }
}

fn factor(operand: Operand) -> (Factor, usize) {
    match term(operand) {
        (Term { first, rest }, depth) if rest.is_empty() => (first.it, depth),
        (product, depth) => {
            (Factor::Parenthesised(Box::new(SimpleExpression::from(product).into())), depth + 1)
        }
    }
}
