//! C1 in the classroom: pieces of programs, and symbol tables as answers.

use super::ast::Function;
use super::table::{Entry, Tab};
use super::{C1, Checked, Fragments, check, eval, parse, translate};
use crate::base::{Node, Proof, Refusal, Report, Run, Source, Span, abridged, limits};
use crate::lang::table::{BadTable, Entries, Table};
use crate::lang::{Listed, Taught};

impl Listed for C1 {
    type Fragments = Fragments;
    const PAPER: &'static str = include_str!("paper.txt");
    const HAS_TREE_ADDRESSES: bool = true;
    const PART_OF: Option<&'static str> = Some("c");

    fn fragments(&self) -> Option<Fragments> {
        Some(Fragments { options: *self, ..Fragments::default() })
    }

    fn prove(&self, Checked(program): &Checked, run: Run, proof: &mut Proof) -> Option<Report> {
        Some(eval::eval(program, self.division, run, proof))
    }
}

impl Taught for C1 {
    const HAS_TABLES: bool = true;

    fn tables(&self, source: &Source, function: Option<&str>) -> Result<Vec<Table>, Refusal> {
        let (program, gaps) = parse::outline(source)?;
        check::check(*self, &program, gaps.is_empty())?;
        // Whether `f(...)` hides the parameters, and whether that or `{...}` hides any declaration.
        let hides = |f: &Node<Function>| {
            let first = gaps.get(gaps.partition_point(|gap| gap.start() < f.span.start()));
            let first = first.filter(|gap| gap.start() < f.span.end());
            let before = first.map(|gap| &source.text()[f.span.start()..gap.start()]);
            let body = before.map(|text| text.split_once('{').map(|(_, body)| body.trim()));
            (body == Some(None), matches!(body, Some(None | Some(""))))
        };
        let (globals, mut tables, mut size) = (translate::globals(&program), Vec::new(), 0);
        for (f, i) in program.functions.iter().zip(1..) {
            if function.map_or_else(|| hides(f).1, |name| name != f.name.as_str()) {
                continue;
            }
            if function.is_some() && hides(f).0 {
                return Err(Refusal::new(
                    "unsupported",
                    f.name.span,
                    "the parameters of this function are not given",
                ));
            }
            let entries = entries(&translate::tab_of(f, i, &globals));
            size += entries.len();
            if size > limits::TOKENS {
                let message = format!(
                    "the tables have more than {} entries; ask for one with --function",
                    limits::TOKENS
                );
                return Err(Refusal::new("too-large", f.name.span, message));
            }
            // One tutor's table gives `main` an entry.
            let optional = (i == program.functions.len())
                .then(|| (f.name.to_string(), Entry::Proc(i).to_string()));
            tables.push(Table { function: f.name.to_string(), entries, optional });
        }
        let missing = function
            .map_or("whose declarations are given".into(), |name| format!("`{}`", abridged(name)));
        match tables.is_empty() {
            true => Err(Refusal::new(
                "undeclared-name",
                Span::default(),
                format!("there is no function {missing}"),
            )),
            false => Ok(tables),
        }
    }

    fn read_table(text: &str) -> Result<Entries, BadTable> {
        text.parse().map(|tab| entries(&tab))
    }
}

fn entries(tab: &Tab) -> Entries {
    tab.entries().map(|(id, entry)| (id.to_string(), entry.to_string())).collect()
}
