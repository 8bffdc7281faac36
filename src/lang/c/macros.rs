//! `#define`, and the replacement of macros.

use super::unsupported;
use crate::base::token::Token;
use crate::base::{Map, Refusal, Span, abridged, grow, limits, too_deep};
use crate::lang::refuse::wrong_arity;

pub(super) type Lexeme<'s> = (Token<'s>, Span);

#[derive(Clone)]
struct Macro<'s> {
    /// The position of each parameter, if it has parentheses.
    parameters: Option<Map<&'s str, usize>>,
    body: Vec<Token<'s>>,
}

/// What waits to be looked at.
#[derive(Clone, Copy)]
enum Pending<'s> {
    Token(Token<'s>),
    /// A name that was met inside its own replacement, and so is never replaced.
    Kept(Token<'s>),
    /// Here the innermost replacement ends.
    End,
}

#[derive(Default)]
pub(super) struct Macros<'s> {
    defined: Map<&'s str, Macro<'s>>,
    /// The macros that are being replaced.
    active: Vec<&'s str>,
    work: usize,
}

/// The tokens to come: those of replacements, the next one last, and then the source's.
struct Input<'t, 's> {
    pending: Vec<Pending<'s>>,
    source: &'t [Lexeme<'s>],
    /// From the macro's name to the last token that it has taken from the source.
    span: Span,
}

impl<'s> Macros<'s> {
    pub(super) fn has(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    /// `rest` follows the name on the directive's line.
    pub(super) fn define(
        &mut self,
        name: &'s str,
        at: Span,
        rest: &[Lexeme<'s>],
    ) -> Result<(), Refusal> {
        let (mut parameters, mut body) = (None, rest);
        if let [(Token::Fixed("("), open), inside @ ..] = rest
            && at.end() == open.start()
        {
            let bad = || unsupported(*open, "macros whose parameters are not just distinct names");
            let close = inside.iter().position(|(it, _)| it.word() == ")").ok_or_else(bad)?;
            let mut names = Map::default();
            for parameter in inside[..close].split(|(it, _)| it.word() == ",").take(close) {
                match parameter {
                    [(Token::Name(name), _)] if names.insert(*name, names.len()).is_none() => {}
                    _ => return Err(bad()),
                }
            }
            (parameters, body) = (Some(names), &inside[close + 1..]);
        }
        if let Some((_, span)) = body.iter().find(|(it, _)| it.word().starts_with('#')) {
            return Err(unsupported(*span, "`#` and `##` in a macro"));
        }
        let body = body.iter().map(|(token, _)| *token).collect();
        self.defined.insert(name, Macro { parameters, body });
        Ok(())
    }

    /// Appends what the start of `source` stands for, and counts the tokens that this has taken.
    pub(super) fn expand(
        &mut self,
        source: &[Lexeme<'s>],
        out: &mut Vec<Lexeme<'s>>,
    ) -> Result<usize, Refusal> {
        let (token, span) = source[0];
        if !matches!(token, Token::Name(name) if self.has(name)) {
            out.push((token, span));
            return Ok(1);
        }
        let mut input = Input { pending: vec![Pending::Token(token)], source: &source[1..], span };
        for pending in self.replace(&mut input, 0)? {
            if let Pending::Token(token) | Pending::Kept(token) = pending {
                out.push((token, input.span));
            }
        }
        if out.len() > limits::TOKENS {
            Err(too_many(span))
        } else {
            Ok(source.len() - input.source.len())
        }
    }

    fn charge(&mut self, tokens: usize, span: Span) -> Result<(), Refusal> {
        self.work += tokens;
        if self.work > 2 * limits::TOKENS { Err(too_many(span)) } else { Ok(()) }
    }

    /// Replaces the macros among the pending tokens.
    fn replace(
        &mut self,
        input: &mut Input<'_, 's>,
        depth: usize,
    ) -> Result<Vec<Pending<'s>>, Refusal> {
        let mut out = Vec::new();
        while let Some(next) = self.pending(input)? {
            match next {
                Pending::Token(Token::Name(name)) if self.is_called(name, input) => {
                    if depth + self.active.len() >= limits::NESTING {
                        return Err(too_deep(input.span));
                    }
                    let replacement = grow(|| self.replacement(name, input, depth))?;
                    input.pending.push(Pending::End);
                    input.pending.extend(replacement.into_iter().rev());
                    self.active.push(name);
                }
                _ => out.push(next),
            }
        }
        Ok(out)
    }

    fn pending(&mut self, input: &mut Input<'_, 's>) -> Result<Option<Pending<'s>>, Refusal> {
        self.charge(1 + self.active.len() / 8, input.span)?;
        while input.pending.pop_if(|it| matches!(it, Pending::End)).is_some() {
            self.active.pop();
        }
        Ok(input.pending.pop().map(|next| match next {
            Pending::Token(token @ Token::Name(name)) if self.active.contains(&name) => {
                Pending::Kept(token)
            }
            other => other,
        }))
    }

    /// A macro with parameters counts only before `(`.
    fn is_called(&self, name: &str, input: &Input) -> bool {
        let next = || match input.pending.iter().rfind(|it| !matches!(it, Pending::End)) {
            Some(Pending::Token(token)) => Some(token.word()),
            Some(_) => None,
            None => input.source.first().map(|(token, _)| token.word()),
        };
        self.defined.get(name).is_some_and(|it| it.parameters.is_none() || next() == Some("("))
    }

    /// A macro's body, with each argument replaced and then put in.
    fn replacement(
        &mut self,
        name: &str,
        input: &mut Input<'_, 's>,
        depth: usize,
    ) -> Result<Vec<Pending<'s>>, Refusal> {
        let Macro { parameters, body } = self.defined[name].clone();
        let mut arguments = Vec::new();
        if let Some(parameters) = &parameters {
            let mut written = self.arguments(name, input)?;
            written.pop_if(|only| parameters.is_empty() && only.is_empty());
            if written.len() != parameters.len() {
                return Err(wrong_arity(input.span, name, parameters.len(), written.len()));
            }
            for mut pending in written {
                pending.reverse();
                arguments.push(
                    self.replace(&mut Input { pending, source: &[], span: input.span }, depth + 1)?,
                );
            }
        }
        let mut replacement = Vec::new();
        for token in body {
            let own = [Pending::Token(token)];
            let position = parameters.as_ref().and_then(|all| all.get(token.word()));
            let tokens = position.map_or(&own[..], |at| &arguments[*at]);
            self.charge(tokens.len().max(1), input.span)?;
            replacement.extend(tokens);
        }
        Ok(replacement)
    }

    /// Takes `(`, the arguments and `)`.
    fn arguments(
        &mut self,
        name: &str,
        input: &mut Input<'_, 's>,
    ) -> Result<Vec<Vec<Pending<'s>>>, Refusal> {
        let (mut all, mut present, mut open) = (Vec::new(), Vec::new(), 0);
        loop {
            let next = match self.pending(input)? {
                Some(next) => next,
                None => {
                    let Some(&(token, span)) = input.source.split_off_first() else {
                        let message = format!("the arguments of `{}` have no `)`", abridged(name));
                        return Err(Refusal::syntax(input.span, message));
                    };
                    input.span = input.span.to(span);
                    Pending::Token(token)
                }
            };
            let word = if let Pending::Token(token) = next { token.word() } else { "" };
            open += i32::from(word == "(") - i32::from(word == ")");
            match (word, open) {
                ("(", 1) => {}
                (",", 1) | (")", 0) => all.push(std::mem::take(&mut present)),
                _ => present.push(next),
            }
            if open == 0 {
                return Ok(all);
            }
        }
    }
}

fn too_many(span: Span) -> Refusal {
    Refusal::new("too-large", span, "the macros expand to too many tokens")
}
