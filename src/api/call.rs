//! A request while it is carried out.

use std::{fmt::Display, str::FromStr};

use super::response::{Failed, Failure};
use super::{Body, File, Host, Request, Response, Status, View};
use crate::base::{Limit, Limits, Options, Outcome, Source, Value, abridged, joined, read_input};
use crate::machine::Machine;
use crate::render::{Block, Markup};

pub(super) type Done = Result<(Status, Body), Failure>;

pub(super) struct Call<'c> {
    pub request: &'c Request,
    pub host: &'c mut dyn Host,
    /// The file that is being worked on.
    pub file: Option<&'c File>,
    /// Whether that is a listing, and not a source program.
    pub is_listing: bool,
    /// Whether the file is the lecture's conversion of a task, and whether marks need their solutions.
    pub is_converted: bool,
    pub wants_solutions: bool,
    /// What a stepper asks of a `trace`, in place of all its states.
    pub view: Option<&'c View>,
    messages: String,
}

impl<'c> Call<'c> {
    pub(super) fn new(request: &'c Request, host: &'c mut dyn Host) -> Self {
        Self {
            request,
            host,
            file: request.files.first(),
            is_listing: false,
            is_converted: false,
            wants_solutions: false,
            view: None,
            messages: String::new(),
        }
    }

    pub(super) fn check_options(&self) -> Result<(), Failure> {
        let (command, format) = (self.request.command, self.format());
        let (name, formats) = (command.name(), joined(command.formats(), ", "));
        match self.language_options().iter().next() {
            _ if command.formats().all(|it| it != format) => {
                Err(Failed::usage(format!("`{name}` has the formats {formats}")))
            }
            Some((option, _)) if command.is_for_grammars() => {
                Err(Failed::usage(format!("`{name}` has no use for --{}", abridged(option))))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn conclude(mut self, done: Done) -> Response {
        let (status, body) = done.unwrap_or_else(|failure| {
            self.say(&failure.text);
            let Failed { status, error, output, .. } = *failure;
            (
                status,
                if self.wants_data() { Body::Failed { error, output } } else { Body::default() },
            )
        });
        Response { status, body, messages: self.messages }
    }

    /// Adds a message that is to follow the result.
    pub(super) fn say(&mut self, text: &str) {
        self.messages += text;
    }

    pub(super) fn get(&self, option: &str) -> Option<&'c str> {
        self.request.options.get(option)
    }

    pub(super) fn has(&self, switch: &str) -> bool {
        self.get(switch).is_some_and(|value| value != "false")
    }

    pub(super) fn parse<T: FromStr<Err: Display>>(
        &self,
        option: &str,
    ) -> Result<Option<T>, Failure> {
        let value = self.get(option).map(str::parse).transpose();
        value.map_err(|why| Failed::usage(format!("in --{option}, {why}")))
    }

    /// An option whose value names one of `all`.
    pub(super) fn choice<T: Copy>(
        &self,
        option: &str,
        all: &[T],
        name: fn(T) -> &'static str,
    ) -> Result<Option<T>, Failure> {
        let Some(given) = self.get(option) else { return Ok(None) };
        let found = all.iter().copied().find(|it| name(*it).eq_ignore_ascii_case(given));
        let names = || joined(all.iter().copied().map(name), ", ");
        found.map(Some).ok_or_else(|| Failed::usage(format!("--{option} takes one of {}", names())))
    }

    pub(super) fn input<M: Machine>(&self) -> Result<Option<Vec<Value>>, Failure> {
        let values = self.get("input").map(|text| read_input(text, M::TAKES_TEXT)).transpose();
        values.map_err(|why| Failed::bad_input(format!("in --input, {why}")))
    }

    pub(super) fn limits(&self) -> Result<Limits, Failure> {
        let limits = Limits::default();
        Ok(limits.with_steps(self.parse("max-steps")?.unwrap_or(limits.steps)))
    }

    pub(super) fn language_options(&self) -> Options {
        let is_own = |name| matches!(name, "lang" | "format") || self.request.command.has(name);
        let others = self.request.options.iter().filter(|(name, _)| !is_own(name));
        others.fold(Options::default(), |all, (name, value)| all.with(name, value))
    }

    pub(super) fn source(&self) -> Result<&'c Source, Failure> {
        source(self.file)
    }

    pub(super) fn format(&self) -> &'c str {
        let default = || self.request.command.formats().find(|it| *it == "json").unwrap_or("text");
        self.get("format").unwrap_or_else(default)
    }

    pub(super) fn wants_data(&self) -> bool {
        self.format() == "json"
    }

    pub(super) fn markup(&self) -> Markup {
        match self.format() {
            "markdown" => Markup::Markdown,
            "latex" => Markup::Latex,
            _ => Markup::Text,
        }
    }

    pub(super) fn typeset(&self, blocks: &[Block]) -> Body {
        Body::Text(self.markup().render(blocks))
    }

    /// Stores a file in the folder of the option `out`.
    pub(super) fn save(&mut self, name: &str, text: &str) -> Result<(), Failure> {
        let path = format!("{}/{name}", self.get("out").unwrap_or(".").trim_end_matches('/'));
        self.host
            .save(&path, text)
            .then_some(())
            .ok_or_else(|| Failed::usage(format!("cannot write {path}")))
    }

    /// The status of a text that may have been cut at the size limit, and the field `limit`.
    pub(super) fn unless_cut(&mut self, cut: bool) -> (Status, Option<&'static str>) {
        if cut { self.reach(Limit::OutputSize) } else { (Status::Success, None) }
    }

    pub(super) fn reach(&mut self, limit: Limit) -> (Status, Option<&'static str>) {
        self.say(&format!("{}: {limit}\n", Outcome::Limit(limit)));
        (Status::Limit, Some(limit.name()))
    }
}

pub(super) fn source(file: Option<&File>) -> Result<&Source, Failure> {
    let file = file.ok_or_else(|| Failed::usage("a file is missing"))?;
    file.content.as_ref().map_err(|why| Failed::new("unreadable-file", why.clone()))
}
