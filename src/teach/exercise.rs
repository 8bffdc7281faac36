//! Sets exercises: a task, a form to fill in, and the solution.

use super::draw::{Drawn, Paper, first};
use super::{Answer, Tongue, Topic, correction, heading::Heading};
use crate::base::{Dice, Listing, Options, Run, Source, Templates, Value, joined, tape};
use crate::lang::table::show_entries;
use crate::lang::{Compiler, Conversion, Listed, configure};
use crate::machine::{Machine, Trace};
use crate::render::{Block, Form, Markup, Sheet, TraceStyle};

/// A task with its solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exercise {
    /// What to do, in a sentence.
    pub question: String,
    /// The program, listing or grammar that is given.
    pub task: Block,
    /// An input on which the program halts.
    pub input: Vec<Value>,
    /// The answer.
    pub solution: Block,
    /// The first line of the task's file, which tells [`Task`](super::Task) what is asked.
    pub heading: String,
    /// The extension of that file.
    pub extension: &'static str,
    /// A second thing that is given. In the task's file it is a comment.
    pub(crate) appendix: Option<(Block, &'static str)>,
    pub(crate) form: Form,
    /// The seed, level and options, for a sheet.
    pub(crate) variant: String,
}

/// Which exercise is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    pub topic: Topic,
    pub seed: u64,
    pub level: Option<u8>,
    pub tongue: Tongue,
}

impl Order {
    pub(super) fn first<T>(self, attempt: impl FnMut(&mut Dice) -> Option<T>) -> Option<T> {
        // Options under which so many attempts fail have no exercise.
        let attempts = if self.topic.is_for_grammars() { 100_000 } else { 2000 };
        first(
            self.seed,
            4 * self.topic as u64 + u64::from(self.level.unwrap_or(1)),
            attempts,
            attempt,
        )
    }

    /// An exercise that still lacks its input and appendix. `options` are the language's.
    pub(super) fn exercise(self, parts: Parts, comment: &str, options: &Options) -> Exercise {
        let Parts { question, task: (task, extension), solution, form, input, expect, more } =
            parts;
        let mut variant =
            Vec::from([format!("{} {}", self.tongue.of("Seed", "Variante"), self.seed)]);
        variant.extend(
            self.level.map(|level| format!("{} {level}", self.tongue.of("level", "Stufe"))),
        );
        variant.extend(options.iter().map(|(name, value)| format!("--{name} {value}")));
        let asked = Options::default().with("expect", expect.name()).and(options).and(&more);
        let asked = asked.with_any(
            "language",
            Some(self.tongue.name()).filter(|_| self.tongue != Tongue::English),
        );
        let heading = Heading::of_task(
            comment,
            input.as_deref(),
            &asked.with_any("level", self.level),
            self.seed,
        );
        let (input, variant) = (input.unwrap_or_default(), variant.join(", "));
        Exercise {
            question,
            task,
            input,
            solution,
            heading,
            extension,
            appendix: None,
            form,
            variant,
        }
    }
}

/// What differs from one kind of exercise to another.
pub(super) struct Parts {
    pub question: String,
    pub task: (Block, &'static str),
    pub solution: Block,
    pub form: Form,
    pub input: Option<Vec<Value>>,
    pub expect: Answer,
    /// What else grading needs.
    pub more: Options,
}

impl Exercise {
    /// The exercise, if the language has this kind. `conversion` is one that starts from it.
    pub(crate) fn of<L: Listed>(
        language: &L,
        order: Order,
        conversion: Option<&Conversion>,
    ) -> Option<Self> {
        let language = &language.on_paper();
        let paper = Paper {
            language,
            templates: Templates::new(L::PAPER),
            seed: order.seed,
            level: order.level.unwrap_or(1),
        };
        let (setter, mut appendix) = (Setter { language, paper: &paper, order }, None);
        let released = order.topic.kind().filter(|_| order.level.is_none());
        let released = released.and_then(|kind| language.exercise(kind, order.seed));
        let order = Order { level: released.is_none().then_some(paper.level), ..order };
        let parts = match order.topic {
            _ if let Some((program, input)) = released => setter.whole(&program, Some(input)),
            Topic::Decompile if !L::DECOMPILES => return None,
            Topic::Translate | Topic::Linearise | Topic::Decompile => {
                setter.whole(&order.first(|dice| paper.program("program", dice))?.program, None)
            }
            Topic::Trace => {
                order.first(|dice| {
                    let drawn = paper.program("program", dice)?;
                    Some(setter.whole(
                        &drawn.program,
                        Some(paper.trace(&drawn, paper.range("rows"), dice)?.0),
                    ))
                })?
            }
            Topic::Resume => {
                order.first(|dice| setter.resume(&paper.program("program", dice)?, dice))?
            }
            Topic::Correct => order.first(|dice| {
                let drawn = paper.program("program", dice)?;
                let (faulty, right) = correction::spoil(&paper, &drawn, dice)?;
                appendix = Some((setter.numbered(&faulty), L::COMMENT));
                let (task, form) = (setter.text(&drawn.program), setter.code_form(1, false));
                Some(setter.parts(task, Block::Listing(right), form, Answer::Correction, &[]))
            })?,
            Topic::Fragment if paper.has("fragment") => {
                order.first(|dice| setter.fragment(dice))?
            }
            Topic::Symbols if paper.has("symbols") => order.first(|dice| setter.symbols(dice))?,
            Topic::Convert if paper.has("convert") => {
                order.first(|dice| setter.convert(&paper.program("convert", dice)?, conversion?))?
            }
            _ => return None,
        };
        let edition =
            Options::default().with_any("edition", configure::options(language).get("edition"));
        let comment = if parts.task.1 == L::EXTENSION { L::COMMENT } else { "//" };
        let options = edition.and(&configure::departure(&L::default(), language));
        Some(Self { appendix, ..order.exercise(parts, comment, &options) })
    }

    /// The text of the task, without the heading.
    pub(crate) fn given(&self) -> String {
        let text = |block: &Block| Markup::Text.render(std::slice::from_ref(block));
        let appendix = self.appendix.iter().flat_map(|(block, comment)| {
            Vec::from_iter(text(block).lines().map(|line| format!("{comment} {line}\n")))
        });
        text(&self.task)
            + if self.appendix.is_some() { "\n" } else { "" }
            + &String::from_iter(appendix)
    }
}

struct Setter<'s, L> {
    language: &'s L,
    paper: &'s Paper<'s, L>,
    order: Order,
}

impl<L: Listed> Setter<'_, L> {
    fn parts(
        &self,
        task: (Block, &'static str),
        solution: Block,
        form: Form,
        expect: Answer,
        given: &[&str],
    ) -> Parts {
        let question = self.order.topic.question(self.order.tongue, L::HAS_TREE_ADDRESSES);
        let question = question.replace("{L}", L::NAME).replace("{M}", L::Machine::NAME);
        let question = given
            .iter()
            .zip(1..)
            .fold(question, |text, (it, n)| text.replace(&format!("{{{n}}}"), it));
        Parts { question, task, solution, form, input: None, expect, more: Options::default() }
    }

    fn text(&self, program: &L::Checked) -> (Block, &'static str) {
        (Block::Program(self.language.print(L::syntax(program))), L::EXTENSION)
    }

    fn numbered(&self, listing: &Listing<L::Machine>) -> Block {
        Block::Listing(Sheet::numbered(&self.language.machine(), listing))
    }

    fn code_form(&self, lines: usize, has_labels: bool) -> Form {
        let (tongue, lines) = (self.order.tongue, if lines > 1 { spare(lines) } else { lines });
        let place =
            if has_labels { tongue.of("Address", "Adresse") } else { tongue.of("No.", "Nr.") };
        Form::blank([place, tongue.of("Instruction", "Befehl")], lines)
    }

    /// The first state is filled in.
    fn trace_parts(&self, listing: &Listing<L::Machine>, trace: Trace, given: &[&str]) -> Parts {
        let mut form = Form::blank(trace.columns.iter().copied(), spare(trace.rows.len()));
        form.rows[1].clone_from(&trace.rows[0].cells);
        trace.rows.iter().for_each(|row| form.widen(&row.cells));
        let solution = Block::Trace(trace, TraceStyle { changes: true, accesses: false });
        self.parts(
            (self.numbered(listing), L::Machine::EXTENSION),
            solution,
            form,
            Answer::Trace,
            given,
        )
    }

    /// The four kinds that take a whole program from one of its forms to another.
    fn whole(&self, program: &L::Checked, input: Option<Vec<Value>>) -> Parts {
        let (machine, listing) = (self.language.machine(), self.language.compile(program));
        let labelled = Block::Listing(Sheet::labelled(&machine, &self.language.translate(program)));
        let (numbered, lines) = (self.numbered(&listing), listing.instructions().len());
        let parts = match self.order.topic {
            Topic::Translate if L::HAS_TREE_ADDRESSES => self.parts(
                self.text(program),
                labelled,
                self.code_form(lines, true),
                Answer::Tree,
                &[],
            ),
            Topic::Translate => self.parts(
                self.text(program),
                numbered,
                self.code_form(lines, true),
                Answer::Listing,
                &[],
            ),
            Topic::Linearise => self.parts(
                (labelled, L::Machine::EXTENSION),
                numbered,
                self.code_form(lines, false),
                Answer::Listing,
                &[],
            ),
            Topic::Decompile => {
                // A levelled program has other names than the question asks for.
                let back = self
                    .language
                    .decompile(&listing, false)
                    .and_then(Result::ok)
                    .filter(|_| input.is_none());
                let solution =
                    back.map_or_else(|| self.text(program).0, |it| Block::Program(it.text));
                self.parts(
                    (numbered, L::Machine::EXTENSION),
                    solution,
                    Form::lines(lines),
                    Answer::Program,
                    &[],
                )
            }
            _ => {
                let values = input.clone().unwrap_or_default();
                let run = &mut Run::new(values.clone());
                let trace = Trace::record(&machine, &listing, &mut machine.start(run), run, None);
                self.trace_parts(&listing, trace, &[&tape(values)])
            }
        };
        Parts { input, ..parts }
    }

    fn resume(&self, drawn: &Drawn<L>, dice: &mut Dice) -> Option<Parts> {
        let steps = 5 + 5 * usize::from(self.paper.level);
        let (_, mut trace) = self.paper.trace(drawn, steps + 7..=150, dice)?;
        trace.rows.drain(..dice.between(6, trace.rows.len() - steps - 1));
        trace.rows.truncate(steps + 1);
        trace.end = None;
        let state = format!("({})", joined(&trace.rows[0].cells, ", "));
        let more = Options::default().with("from", &state).with("steps", steps);
        Some(Parts {
            more,
            ..self.trace_parts(&drawn.listing, trace, &[&state, &steps.to_string()])
        })
    }

    fn fragment(&self, dice: &mut Dice) -> Option<Parts> {
        let draft = self.paper.draft("fragment", dice)?.text;
        let (flags, text) = draft.split_once('\n')?;
        let more: Options = flags.parse().ok()?;
        let compiler = configure::set(self.language.fragments()?, &more, "").ok()?;
        let code = compiler.translate(&compiler.read(&Source::printed(text.into())).ok()?);
        let sheet = Sheet::labelled(&compiler.machine(), &code);
        let lines = sheet.lines.iter().filter(|line| !line.text.is_empty()).count();
        self.paper.range("piece").contains(&lines).then_some(())?;
        // Several statements are a sequence at the address, and a lone one stands there itself.
        let is_sequence = text
            .lines()
            .filter(|line| line.starts_with(|c: char| c.is_alphabetic() || c == '*'))
            .count()
            > 1;
        let number = more.get("statement").or(is_sequence.then_some("1"));
        let address = joined([more.get("address"), number].into_iter().flatten(), ".");
        let (task, given) =
            ((Block::Program(text.into()), L::EXTENSION), [more.get("symbols")?, &address]);
        let parts = self.parts(
            task,
            Block::Listing(sheet),
            self.code_form(lines, true),
            Answer::Tree,
            &given,
        );
        Some(Parts { more, ..parts })
    }

    fn symbols(&self, dice: &mut Dice) -> Option<Parts> {
        let text = self.paper.draft("symbols", dice)?.text;
        let table = self.language.tables(&Source::printed(text.clone()), Some("g")).ok()?.pop()?;
        self.paper.range("entries").contains(&table.entries.len()).then_some(())?;
        let form = Form::blank(
            ["Name", self.order.tongue.of("Entry", "Eintrag")],
            spare(table.entries.len()),
        );
        let solution =
            Block::Verbatim(format!("tab_g = {}\n", show_entries(table.entries.into_iter())));
        let parts =
            self.parts((Block::Program(text), L::EXTENSION), solution, form, Answer::Table, &["g"]);
        Some(Parts { more: Options::default().with("function", "g"), ..parts })
    }

    fn convert(&self, drawn: &Drawn<L>, conversion: &Conversion) -> Option<Parts> {
        let source = Source::printed(self.language.print(L::syntax(&drawn.program)));
        let converted =
            (conversion.convert)(&source, &configure::options(self.language)).ok()?.ok()?.program;
        let (form, target) = (Form::lines(converted.lines().count()), conversion.to.to_uppercase());
        let parts = self.parts(
            self.text(&drawn.program),
            Block::Program(converted),
            form,
            Answer::Conversion,
            &[&target],
        );
        Some(Parts { more: Options::default().with("to", conversion.to), ..parts })
    }
}

/// A few more lines than are needed, so that their number gives nothing away.
fn spare(lines: usize) -> usize {
    (lines + 2).next_multiple_of(5)
}
