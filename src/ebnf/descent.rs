//! The recursive-descent parser of the lecture's rules B0 to B8, as C source.

use super::analysis::Analysis;
use super::grammar::{Expression, Grammar, Id};
use super::sets::{Sets, too_large};
use super::tokens::{range_of, respellings};
use crate::base::{Map, Refusal, Set, abridged, grow, joined, limits};

struct Writer<'g> {
    sets: &'g Sets<'g>,
    functions: Vec<String>,
    text: String,
}

impl Grammar {
    /// A complete C program. [`analyse`](Self::analyse) explains why a grammar is refused.
    pub fn descent_parser(&self) -> Result<String, Refusal> {
        self.context_free()?;
        let sets = &Sets::of(self)?;
        let analysis = Analysis::of(sets)?;
        let conflict = analysis.conflicts.first().map(|conflict| (&conflict.rule, conflict.span));
        let recursive = analysis.rules.iter().find(|rule| rule.reachable && rule.left_recursive);
        if let Some((name, span)) = conflict.or(recursive.map(|rule| (&rule.name, rule.span))) {
            let message = format!("the grammar is not LL(1), because of `{}`", abridged(name));
            return Err(Refusal::new("not-ll1", span, message));
        }

        let mut writer = Writer { sets, functions: self.function_names(), text: String::new() };
        let reachable =
            || (0..self.rules.len()).filter(|rule| sets.reachable[self.rules[*rule].body]);
        for rule in reachable() {
            writer.text += &format!("void {}(void);\n", writer.functions[rule]);
        }
        // B1
        for rule in reachable() {
            writer.line(0, &format!("\nvoid {}(void) {{", writer.functions[rule]));
            writer.p(self.rules[rule].body, 1);
            writer.line(0, "}");
        }
        // B0
        let start = &writer.functions[0];
        writer.text += &format!("\nvoid parse(void) {{\n    get_token();\n    {start}();\n}}\n");
        if writer.text.len() > limits::TEXT_BYTES {
            return Err(too_large());
        }

        let template: Vec<_> = include_str!("descent.c").split('@').collect();
        let (terminals, respellings) = (self.terminal_table(), respelling_table());
        Ok([
            template[0],
            &terminals,
            template[2],
            &respellings,
            template[4],
            &writer.text,
            template[6],
        ]
        .concat())
    }

    fn terminal_table(&self) -> String {
        let spellings: Map<_, _> =
            self.spellings().into_iter().map(|(text, n)| (n, text)).collect();
        let row = |(number, name): (usize, &str)| {
            let spelling = literal(spellings.get(&number).map_or("", |it| it));
            let (low, high) = range_of(name).unwrap_or((1, 0));
            let class = self.classes.get(&number).map_or("none", |class| class.name());
            format!("    {{{}, {spelling}, {low}, {high}, class_{class}}},\n", c_name(name))
        };
        self.terminals().enumerate().map(row).collect()
    }

    /// The prefix keeps a rule such as `exp` or `int` apart from C's own names.
    fn function_names(&self) -> Vec<String> {
        let mut taken = Set::default();
        let name = |(number, name): (usize, &str)| {
            let mut name: String =
                name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            while !taken.insert(name.clone()) {
                name += &format!("_{number}");
            }
            format!("parse_{name}")
        };
        self.nonterminals().enumerate().map(name).collect()
    }
}

fn respelling_table() -> String {
    let pair = |(c, plain): &(char, String)| {
        format!("{{{}, {}}},", literal(&c.to_string()), literal(plain))
    };
    respellings()
        .chunks(4)
        .map(|row| format!("    {}\n", joined(row.iter().map(pair), " ")))
        .collect()
}

/// A terminal's name in C, where a string cannot hold the character 0.
fn c_name(terminal: &str) -> String {
    literal(if terminal == "\0" { "\u{1}0" } else { terminal })
}

/// A C string. `?` is escaped because of trigraphs.
fn literal(terminal: &str) -> String {
    let escaped = terminal.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", byte as char),
        b' '..=b'~' => (byte as char).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text.extend(std::iter::repeat_n("    ", depth).chain([line, "\n"]));
    }

    /// `curr_tok ∈ First(ξ)`
    fn in_first(&self, id: Id) -> String {
        let test = |t: &u32| {
            format!("curr_tok == Token({})", c_name(&self.sets.grammar.terminals[*t as usize]))
        };
        match self.sets.first(id) {
            [] => "0".into(),
            first => joined(first.iter().map(test), " || "),
        }
    }

    fn block(&mut self, head: &str, id: Id, depth: usize) {
        self.line(depth, head);
        grow(|| self.p(id, depth + 1));
    }

    /// The lecture's `P(ξ)`.
    fn p(&mut self, id: Id, depth: usize) {
        if self.text.len() > limits::TEXT_BYTES {
            return;
        }
        match &self.sets.grammar.nodes[id].it {
            Expression::Choice(only) if only.len() == 1 => self.p(only[0], depth),
            // B2, where a nullable alternative takes the place of `error()`
            Expression::Choice(alternatives) => {
                let (nullable, others): (Vec<Id>, Vec<Id>) =
                    alternatives.iter().partition(|it| self.sets.shortest.is_nullable(**it));
                for (at, &alternative) in others.iter().enumerate() {
                    let otherwise = if at > 0 { "} else " } else { "" };
                    let head = format!("{otherwise}if ({}) {{", self.in_first(alternative));
                    self.block(&head, alternative, depth);
                }
                match nullable.first() {
                    Some(empty) if self.sets.grammar.parts(*empty).is_empty() => {}
                    Some(nullable) => self.block("} else {", *nullable, depth),
                    None => return self.line(depth, "} else error();"),
                }
                self.line(depth, "}");
            }
            // B3
            Expression::Sequence(factors) => {
                factors.iter().for_each(|factor| self.p(*factor, depth))
            }
            // B4
            Expression::Terminal(_) => {
                self.line(depth, &format!("if ({}) get_token(); else error();", self.in_first(id)))
            }
            // B5
            Expression::Nonterminal(rule) => {
                self.line(depth, &format!("{}();", self.functions[*rule]))
            }
            // B6
            Expression::Group(choice) => grow(|| self.p(*choice, depth)),
            // B7 and B8
            brackets @ (Expression::Option(choice) | Expression::Repetition(choice)) => {
                let keyword = if let Expression::Option(_) = brackets { "if" } else { "while" };
                self.block(&format!("{keyword} ({}) {{", self.in_first(*choice)), *choice, depth);
                self.line(depth, "}");
            }
        }
    }
}
