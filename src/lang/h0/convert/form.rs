//! Takes a C0 program apart as an (m, k, i)-program, or says why it is none.

use crate::base::{Int, Map, Node, Refusal, Set, Span, abridged, grow, limits};
use crate::lang::c0::ast::{Ident, Program, SimpleExpression, Statement};
use crate::lang::h0::{ast::index, walk::each_name_in};

/// `int x1, …, xm;`, the `scanf`s of `x1 … xk`, then `s1 … sn`, and the `printf` of `xi`.
pub(super) struct Form<'p> {
    pub m: usize,
    pub k: usize,
    pub i: usize,
    pub statements: &'p [Node<Statement>],
    /// The `j` of the `xj` that each variable becomes.
    pub numbers: Map<&'p str, usize>,
    pub constants: Map<&'p str, &'p Int>,
    /// Whether some part of an address has two digits.
    pub is_wide: bool,
    /// The H0 text has at least this many bytes.
    bytes: usize,
}

fn refusal(span: Span, message: impl Into<String>) -> Refusal {
    Refusal::new("not-convertible", span, message)
        .help("an H0 program first reads its variables, each once, and ends by printing one value")
}

impl<'p> Form<'p> {
    pub(super) fn of(program: &'p Program) -> Result<Self, Refusal> {
        let (block, mut read, mut seen) = (&program.block, Vec::new(), Set::default());
        for stat in block.statements() {
            let Statement::Scanf(_, id) = &stat.it else { break };
            if !seen.insert(id.as_str()) {
                return Err(refusal(stat.span, format!("`{}` is read twice", abridged(id))));
            }
            read.push(id);
        }
        let (statements, printed) = match &block.statements()[read.len()..] {
            [statements @ .., Node { it: Statement::Printf(id), .. }] => (statements, Some(id)),
            statements => (statements, None),
        };
        let unread = block.variables().iter().filter(|id| !seen.contains(id.as_str()));
        let mut form = Self {
            m: block.variables().len(),
            k: read.len(),
            i: 0,
            statements,
            numbers: numbers(&read, unread.collect()),
            constants: block.constants().iter().map(|(id, z)| (id.as_str(), z)).collect(),
            // The function after the last statement has an address too.
            is_wide: statements.len() + 1 > 9,
            bytes: 0,
        };
        statements.iter().try_for_each(|stat| form.survey(stat, 1))?;
        let last = block.statements().last().map_or(block.span, |stat| stat.span);
        let printed = printed.ok_or_else(|| refusal(last, "the last statement is no `printf`"))?;
        Ok(Self { i: form.numbers[printed.as_str()], ..form })
    }

    /// Looks at a statement whose address has `depth` parts.
    fn survey(&mut self, stat: &Node<Statement>, depth: usize) -> Result<(), Refusal> {
        let (expressions, inner): (Vec<&SimpleExpression>, Vec<&Node<Statement>>) = match &stat.it {
            Statement::Assignment(_, e) => (vec![e], vec![]),
            Statement::If(c, s1, s2) => {
                (vec![&c.left, &c.right], [&**s1].into_iter().chain(s2.as_deref()).collect())
            }
            Statement::While(c, s) => (vec![&c.left, &c.right], vec![s]),
            Statement::Comp(all) => (vec![], all.iter().collect()),
            Statement::Scanf(..) => {
                return Err(refusal(stat.span, "this `scanf` comes after another statement"));
            }
            Statement::Printf(_) => {
                return Err(refusal(
                    stat.span,
                    "this `printf` is not the program's last statement",
                ));
            }
        };
        self.is_wide |= inner.len() > 9;
        // Each statement repeats every variable, and each use of a constant its digits.
        self.bytes += 12 * self.m + 2 * depth;
        for e in expressions {
            each_name_in(e, &mut |id| {
                let digits = self.constants.get(id.as_str()).map_or(0, |z| z.bits() as usize / 4);
                self.bytes = self.bytes.saturating_add(digits).min(2 * limits::SOURCE_BYTES);
            });
        }
        if self.bytes > limits::SOURCE_BYTES {
            let most = limits::SOURCE_BYTES >> 20;
            let message = format!("from here on, the H0 form is larger than {most} MiB");
            return Err(Refusal::new("too-large", stat.span, message));
        }
        grow(|| inner.into_iter().try_for_each(|stat| self.survey(stat, depth + 1)))
    }
}

/// Variables keep their names if those fit the form. If not, the ones that are read come first.
fn numbers<'p>(read: &[&'p Ident], unread: Vec<&'p Ident>) -> Map<&'p str, usize> {
    let m = read.len() + unread.len();
    let fit = read.iter().zip(1..).all(|(id, j)| index(id) == j)
        && unread.iter().all(|id| index(id) <= m);
    let all = read.iter().copied().chain(unread).zip(1..);
    all.map(|(id, j)| (id.as_str(), if fit { index(id) } else { j })).collect()
}
