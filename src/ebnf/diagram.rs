//! Syntax diagrams, by the lecture's rules A0 to A8.

use railroad::{Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence};
use railroad::{SimpleEnd, SimpleStart, Stack, Terminal, VerticalGrid};

use super::grammar::{Expression, Grammar, Id};
use super::print::{is_invisible, quoted};
use crate::base::{Refusal, Span};

type Track = Box<dyn Node>;

/// A rule's sequence that is wider than this many pixels goes on in a new row.
const ROW: i64 = 760;
/// The `railroad` crate recurses over a diagram, and measures parts more than once.
const DEEPEST: usize = 40;
const MOST_EXPRESSIONS: usize = 200_000;

impl Grammar {
    /// One SVG document with a diagram for each rule that `wanted` accepts.
    pub fn diagram(&self, wanted: impl Fn(&str) -> bool) -> Result<String, Refusal> {
        self.context_free()?;
        if self.nodes.len() > MOST_EXPRESSIONS {
            let message = "this grammar is too large to draw";
            return Err(Refusal::new("too-large", Span::default(), message));
        }
        let mut rows = Vec::<Track>::new();
        for rule in self.rules.iter().filter(|rule| wanted(&rule.name)) {
            let name = Comment::new(rule.name.to_string());
            let track: Vec<Track> =
                vec![Box::new(SimpleStart), self.track(rule.body, 0)?, Box::new(SimpleEnd)];
            rows.extend([Box::new(name) as Track, Box::new(Sequence::new(track))]);
        }
        Ok(Diagram::with_default_css(VerticalGrid::new(rows)).to_string())
    }

    fn track(&self, id: Id, depth: usize) -> Result<Track, Refusal> {
        if depth > DEEPEST {
            let message = format!("a diagram can show only {DEEPEST} levels of brackets");
            return Err(Refusal::new("too-deep", self.nodes[id].span, message));
        }
        let all = |parts: &[Id]| {
            parts.iter().map(|part| self.track(*part, depth)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match &self.nodes[id].it {
            Expression::Terminal(terminal) => {
                let text = &self.terminals[*terminal];
                let is_code = text.chars().all(is_invisible);
                Box::new(Terminal::new(if is_code { quoted(text) } else { text.to_string() }))
            }
            Expression::Nonterminal(rule) => {
                Box::new(NonTerminal::new(self.rules[*rule].name.to_string()))
            }
            Expression::Sequence(parts) | Expression::Choice(parts) if parts.len() == 1 => {
                self.track(parts[0], depth)?
            }
            Expression::Sequence(factors) if factors.is_empty() => Box::new(Empty),
            Expression::Sequence(factors) if depth == 0 => in_rows(all(factors)?),
            Expression::Sequence(factors) => Box::new(Sequence::new(all(factors)?)),
            Expression::Choice(alternatives) => Box::new(Choice::new(all(alternatives)?)),
            Expression::Group(choice) => self.track(*choice, depth + 1)?,
            Expression::Option(choice) => Box::new(Optional::new(self.track(*choice, depth + 1)?)),
            Expression::Repetition(choice) => {
                Box::new(Optional::new(Repeat::new(self.track(*choice, depth + 1)?, Empty)))
            }
        })
    }
}

fn in_rows(factors: Vec<Track>) -> Track {
    let (mut rows, mut width) = (vec![Vec::new()], 0);
    for factor in factors {
        if width > 0 && width + factor.width() > ROW {
            rows.push(Vec::new());
            width = 0;
        }
        width += factor.width() + 10;
        rows.last_mut().into_iter().zip([factor]).for_each(|(row, factor)| row.push(factor));
    }
    let mut rows: Vec<_> = rows.into_iter().map(Sequence::new).collect();
    if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
}
