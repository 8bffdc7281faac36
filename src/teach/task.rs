//! A task, and what it asks for.

use super::code::{Judge, labels_used};
use super::heading::{self, Heading};
use super::{Answer, Grade, correction, symbols, testing::Trials, trace::Tracer};
use crate::base::{
    BadOption, Console, InstructionSet, Limits, Options, Refusal, Run, Source, Value, joined,
};
use crate::lang::{Graded, Loaded, configure};
use crate::machine::{Configuration, Details, Machine};
use crate::render::{Block, Markup, Sheet, TraceStyle};

/// A program to translate or trace, or a listing to linearise, trace or decompile.
///
/// The comment in an exercise's first line sets [`expect`](Self::expect), the input and the
/// compiler's options.
#[non_exhaustive]
pub struct Task<C: Graded> {
    /// What is asked for. If nothing says, see [`asks`](Self::asks).
    pub expect: Option<Answer>,
    /// The input of a trace. It is also the first that code is tested on.
    pub input: Vec<Value>,
    /// Whether an empty `input` is meant, and not just missing.
    pub has_input: bool,
    /// The first state of a trace, if it is not the machine's own.
    pub from: Option<Configuration<C::Machine>>,
    /// The number of steps that a trace must show, if it need not go to the end.
    pub steps: Option<usize>,
    /// The function whose symbol table is asked for, if not all are.
    pub function: Option<String>,
    given: Loaded<C>,
    trials: Trials,
    /// Whether the program is the lecture's conversion of the one that was given.
    pub(crate) is_converted: bool,
}

impl<C: Graded> Task<C> {
    /// A source program, whose code is to be numbered from `first` or from the machine's start.
    pub fn of_program(compiler: C, source: &Source, first: Option<usize>) -> Result<Self, Refusal> {
        Self::new(compiler, source, false, first, &Options::default())
    }

    /// A listing, numbered or with abstract addresses.
    pub fn of_listing(compiler: C, source: &Source, first: Option<usize>) -> Result<Self, Refusal> {
        Self::new(compiler, source, true, first, &Options::default())
    }

    /// The options that are `chosen` overrule the task's own.
    pub(crate) fn new(
        compiler: C,
        source: &Source,
        is_listing: bool,
        first: Option<usize>,
        chosen: &Options,
    ) -> Result<Self, Refusal> {
        let Heading { input, expect, function, from, steps, options, span, .. } =
            Heading::of(source, C::Machine::TAKES_TEXT)?;
        let compiler =
            configure::set(compiler, &options.and(chosen), "this language and its machine");
        let given = Loaded::new(
            compiler.map_err(|why| heading::refusal(span, why))?,
            source,
            is_listing,
            first,
        )?;
        // The first release marked its trace exercises by their input alone.
        let is_old_trace = is_listing && input.is_some() && labels_used(&given.code).is_empty();
        let from =
            from.map(|it| given.machine.read_state(&it).map_err(|why| heading::refusal(span, why)));
        Ok(Self {
            expect: expect.or(is_old_trace.then_some(Answer::Trace)),
            has_input: input.is_some(),
            input: input.unwrap_or_default(),
            from: from.transpose()?,
            steps,
            function,
            given,
            trials: Trials::default(),
            is_converted: false,
        })
    }

    /// The machine, as the task's code needs it.
    pub fn machine(&self) -> &C::Machine {
        &self.given.machine
    }

    /// The forms of answer that count: that of [`expect`](Self::expect), or else those that would
    /// be work on this task.
    ///
    /// # Errors
    ///
    /// If `expect` makes no sense for the task.
    pub fn asks(&self) -> Result<Vec<Answer>, BadOption> {
        let (is_program, labels) = (self.given.program.is_some(), labels_used(&self.given.code));
        let obstacle = |form| match form {
            Answer::Listing if !is_program && labels.is_empty() => {
                Some("it has no labels to replace")
            }
            Answer::Tree if !is_program => Some("it is a listing already"),
            Answer::Program if is_program => Some("it is one already"),
            Answer::Program if !C::DECOMPILES => Some("this machine's code cannot be decompiled"),
            Answer::Table if !is_program || !C::HAS_TABLES => {
                Some("it is no program with a table for each function")
            }
            Answer::Trace if self.given.closed().is_err() => {
                Some("it calls a function whose code is not given")
            }
            Answer::Trace if self.lacks_input() => Some("it needs input; give --input or --from"),
            Answer::Correction if !is_program || correction::faults(&self.given).is_empty() => {
                Some("no faulty listing follows the program in comments")
            }
            Answer::Conversion if !self.is_converted => {
                Some("`keller grade` with --to judges that")
            }
            Answer::FirstFollow | Answer::Ll1Table => Some("it is no grammar"),
            _ => None,
        };
        if let Some(form) = self.expect {
            let refusal =
                |why| BadOption(format!("the task cannot ask for {}: {why}", form.in_words()));
            return obstacle(form).map_or(Ok(vec![form]), |why| Err(refusal(why)));
        }
        // A listing with tree addresses is there to be linearised.
        let is_tree = labels.iter().any(|a| a.is_tree() && a.as_number().is_none());
        let forms = [Answer::Listing, Answer::Trace, Answer::Program].into_iter();
        Ok(forms
            .filter(|it| obstacle(*it).is_none() && !(is_tree && *it == Answer::Program))
            .collect())
    }

    /// Whether a run would want an input that nobody has given.
    fn lacks_input(&self) -> bool {
        struct Asked(bool);
        impl Console for Asked {
            fn read(&mut self) -> std::io::Result<Vec<Value>> {
                self.0 = true;
                Err(std::io::ErrorKind::NotFound.into())
            }

            fn write(&mut self, _: &str) -> std::io::Result<()> {
                Ok(())
            }
        }
        if self.has_input || !self.input.is_empty() || self.from.is_some() {
            return false;
        }
        let Loaded { compiler, listing, .. } = &self.given;
        if let Some(arity) = self.given.program.as_ref().and_then(|program| compiler.arity(program))
        {
            return arity > 0;
        }
        let (mut asked, rows) = (Asked(false), crate::base::limits::TRACE_ROWS);
        let limits = Limits::default().with_steps(self.steps.unwrap_or(rows).min(rows) as u64);
        let run = Run::without_input().with_limits(limits).with_console(&mut asked);
        let is_stuck =
            matches!(self.given.machine.run(listing, run).0.outcome, crate::Outcome::Stuck(_));
        asked.0 || C::Machine::TAKES_ARGUMENTS && is_stuck
    }

    /// Judges an answer. `form` is what its file's name suggests; the task decides what counts.
    pub fn grade(&self, answer: &Source, form: Option<Answer>) -> Grade {
        if let Err(refusal) = answer.readable() {
            return Grade::refused(&refusal, answer);
        }
        let unwrapped = super::sheet::unwrapped(answer).filter(|it| {
            answer.text().trim_start().starts_with('<') || self.given.machine.read_code(it).is_ok()
        });
        let answer = unwrapped.as_ref().unwrap_or(answer);
        let filled = super::sheet::filled_code(answer);
        let answer = filled.as_ref().unwrap_or(answer);
        let asks = match self.asks() {
            Ok(asks) => asks,
            Err(why) => return Grade::unreadable(why.to_string()),
        };
        if asks == [Answer::Table] {
            return self.grade_tables(answer, |_| true);
        }
        if asks == [Answer::Correction] {
            return correction::grade(&self.given, answer);
        }
        let may_have_tables = C::HAS_TABLES
            && self.given.program.is_some()
            && self.given.machine.read_code(answer).is_err();
        match may_have_tables.then(|| symbols::split(answer)).flatten() {
            Some((code, _)) if code.text().trim().is_empty() => {
                self.not_asked(Answer::Table, &asks)
            }
            Some((code, tables)) => {
                let named = symbols::named(&tables);
                self.grade_as(&code, form, &asks)
                    .and(self.grade_tables(&tables, |it| named.contains(it)))
            }
            None => self.grade_as(answer, form, &asks),
        }
    }

    /// The lecture's answer of this form, as text.
    pub(crate) fn solution(&self, form: Answer) -> String {
        let Loaded { compiler, machine, listing, code, source, .. } = &self.given;
        let changes = TraceStyle { changes: false, accesses: false };
        Markup::Text.render(&[match form {
            Answer::Tree => Block::Listing(Sheet::labelled(machine, code)),
            Answer::Trace => Block::Trace(self.tracer().solution(), changes),
            Answer::Correction => Block::Verbatim(correction::solution(&self.given)),
            Answer::Conversion => Block::Program(source.text().into()),
            Answer::Program => {
                let back = compiler.decompile(listing, listing.first() != C::Machine::FIRST);
                Block::Program(back.and_then(Result::ok).map(|it| it.text).unwrap_or_default())
            }
            _ => Block::Listing(Sheet::numbered(machine, listing)),
        }])
    }

    /// The form, among those that count, that an answer is taken to have.
    pub(crate) fn form_of(&self, answer: &Source, asks: &[Answer]) -> Option<Answer> {
        let evident = asks.get(1).and_then(|_| self.evident_form(answer));
        evident.filter(|it| asks.contains(it)).or(asks.first().copied())
    }

    fn grade_tables(&self, answer: &Source, is_asked: impl Fn(&str) -> bool) -> Grade {
        match self.given.compiler.tables(&self.given.source, self.function.as_deref()) {
            Ok(mut tables) => {
                tables.retain(|it| is_asked(&it.function));
                symbols::grade(&tables, answer, C::read_table)
            }
            Err(why) => Grade::unreadable(format!("in the task, {why}")),
        }
    }

    fn grade_as(&self, answer: &Source, form: Option<Answer>, asks: &[Answer]) -> Grade {
        let asked_for = |form: Answer| {
            let is_code = |it| matches!(it, Answer::Listing | Answer::Tree);
            let is_text = |it| matches!(it, Answer::Program | Answer::Conversion);
            asks.iter().copied().find(|it| {
                *it == form || is_text(*it) && is_text(form) || is_code(*it) && is_code(form)
            })
        };
        // A sheet that is filled in still has its listing.
        if asks == [Answer::Trace] && self.tracer().has_a_state(answer) {
            return self.tracer().grade(answer);
        }
        let evident = self.evident_form(answer);
        let asked = match evident.map(|form| (form, asked_for(form))) {
            Some((_, Some(asked))) => asked,
            Some((form, None)) => return self.not_asked(form, asks),
            // It has a flaw, which the likeliest reader is to name.
            None => {
                let likely =
                    form.and_then(asked_for).or_else(|| asked_for(self.likely_form(answer)));
                match likely.or(asks.first().copied()) {
                    Some(asked) => asked,
                    None => return self.not_asked(Answer::Trace, asks),
                }
            }
        };
        let (Loaded { compiler, machine, listing, .. }, input) = (&self.given, &self.input);
        let code = match asked {
            Answer::Trace => return self.tracer().grade(answer),
            Answer::Program | Answer::Conversion => {
                compiler.compile_answer(answer, listing).map(|it| (it, listing.first()))
            }
            _ => machine.read_code(answer),
        };
        let judge = Judge { task: &self.given, input, trials: &self.trials, asked };
        let graded = code.and_then(|(code, first)| judge.grade_leniently(answer, code, first));
        graded.unwrap_or_else(|refusal| Grade::refused(&refusal, answer))
    }

    fn tracer(&self) -> Tracer<'_, C::Machine> {
        let Self { given: Loaded { machine, listing, .. }, input, from, steps, .. } = self;
        Tracer { machine, listing, input, from: from.as_ref(), steps: *steps }
    }

    /// The form that an answer can be read as.
    fn evident_form(&self, answer: &Source) -> Option<Answer> {
        match self.given.machine.read_code(answer) {
            Ok((code, _)) => (!code.parts().is_empty()).then_some(Answer::Listing),
            _ if self.given.compiler.compile_answer(answer, &self.given.listing).is_ok() => {
                Some(Answer::Program)
            }
            _ => self.tracer().has_a_state(answer).then_some(Answer::Trace),
        }
    }

    fn likely_form(&self, answer: &Source) -> Answer {
        let text = answer.text();
        if super::table::rows::<C::Machine>(answer).is_ok()
            || text.to_uppercase().contains(C::Machine::COLUMNS[0])
        {
            Answer::Trace
        } else if text.contains(['=', '{']) || text.contains("printf") || text.contains("scanf") {
            Answer::Program
        } else {
            Answer::Listing
        }
    }

    fn not_asked(&self, form: Answer, asks: &[Answer]) -> Grade {
        let (is, should) = (form.in_words(), joined(asks.iter().map(|it| it.in_words()), " or "));
        match self.expect {
            None if form == Answer::Table => Grade::wrong(
                "this is a symbol table alone; if the task asks for that, give --expect table",
            ),
            None if form == Answer::Trace => Grade::unreadable(
                "a trace cannot be judged without its input; if the task asks for one, give --input or --from",
            ),
            None if self.given.program.is_none() && form == Answer::Listing => {
                Grade::wrong("this is a listing, and the task is a linear listing already")
            }
            None if self.given.program.is_none() && C::DECOMPILES => Grade::wrong(format!(
                "this is {is}, but the task is taken to ask for {should}; if not, give --expect program"
            )),
            _ if asks.is_empty() => {
                Grade::wrong(format!("this is {is}, which the task cannot ask for"))
            }
            _ => Grade::wrong(format!("the task asks for {should}, but this is {is}")),
        }
    }
}

impl<C: Graded> std::fmt::Debug for Task<C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Task").field("source", &self.given.source.name()).finish_non_exhaustive()
    }
}
