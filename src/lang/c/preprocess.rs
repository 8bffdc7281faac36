//! The part of the preprocessor that small programs use.

use super::unsupported;
use crate::base::token::Token;
use crate::base::{Map, Refusal, Source, Span, Tokens, grow, limits, too_deep};
use crate::lang::lexer::c_tokens;

type Lexeme<'s> = (Token<'s>, Span);

/// Prototypes of these need types that the subset lacks, and say nothing new.
const LIBRARY: [&str; 4] = ["malloc", "calloc", "printf", "scanf"];

#[derive(Default)]
struct Preprocessor<'s> {
    macros: Map<&'s str, Vec<Lexeme<'s>>>,
    /// For each open `#if`: its place, whether this branch counts, and whether `#else` has come.
    conditions: Vec<(Span, bool, bool)>,
    skipping: usize,
    out: Vec<Lexeme<'s>>,
    work: usize,
}

/// The tokens that count. Directives, and what they leave out, join the comments.
/// Macros are replaced only if `expand` is set.
pub(super) fn preprocess(source: &Source, expand: bool) -> Result<Tokens<'_>, Refusal> {
    let Tokens { text, tokens, mut comments } = c_tokens(source)?;
    let mut it = Preprocessor::default();
    let (mut at, mut left_out, mut declaration_start) = (0, Vec::<Span>::new(), 0);
    while let Some(&(token, span)) = tokens.get(at) {
        // A slide's line number may stand before it.
        let is_margin = |c: char| c.is_ascii_digit() || " \t:.|".contains(c);
        let before = || text[..span.start()].trim_end_matches(is_margin);
        let is_directive = token.word().starts_with('#')
            && (before().is_empty() || before().ends_with(['\n', '/']));
        let mut count = 1;
        if is_directive {
            let end = text[span.start()..].find('\n').map_or(text.len(), |n| span.start() + n);
            count = tokens[at..].partition_point(|(_, span)| span.start() < end);
            it.directive(&tokens[at..at + count])?;
        } else if it.skipping == 0 {
            let prototype =
                (at == declaration_start).then(|| library_prototype(&tokens[at..])).flatten();
            if let Some(length) = prototype {
                count = length;
            } else {
                it.emit((token, span), expand, &mut Vec::new())?;
                at += 1;
                declaration_start =
                    if matches!(token.word(), ";" | "{" | "}") { at } else { declaration_start };
                continue;
            }
        }
        let whole = span.to(tokens[at + count - 1].1);
        match left_out.last_mut().filter(|last| at > 0 && last.end() == tokens[at - 1].1.end()) {
            Some(last) => *last = last.to(whole),
            None => left_out.push(whole),
        }
        at += count;
        declaration_start = at;
    }
    if let Some((span, ..)) = it.conditions.last() {
        return Err(Refusal::syntax(*span, "this has no `#endif`"));
    }
    comments.retain(|comment| {
        let next = left_out.partition_point(|span| span.end() <= comment.start());
        left_out.get(next).is_none_or(|span| span.start() > comment.start())
    });
    comments.extend(left_out);
    comments.sort_by_key(|span| span.start());
    Ok(Tokens { text, tokens: it.out, comments })
}

/// The length of a prototype such as `void *malloc(unsigned long size);`.
fn library_prototype(tokens: &[Lexeme]) -> Option<usize> {
    let word = |at: usize| tokens.get(at).map_or("", |(token, _)| token.word());
    let name = match (word(0), word(1)) {
        ("void", "*") => 2,
        ("int", _) => 1,
        _ => return None,
    };
    let close =
        (name..name + 16).find(|at| word(*at) == ")").filter(|_| LIBRARY.contains(&word(name)))?;
    let is_foreign =
        (name..close).any(|at| matches!(word(at), "long" | "unsigned" | "char" | "size_t"));
    (is_foreign && word(close + 1) == ";").then_some(close + 2)
}

impl<'s> Preprocessor<'s> {
    fn directive(&mut self, line: &[Lexeme<'s>]) -> Result<(), Refusal> {
        let (name, span) = (line[0].0.word()[1..].trim_start(), line[0].1);
        match (name, &line[1..]) {
            ("if" | "ifdef" | "ifndef", rest) => {
                let holds = self.skipping == 0 && self.condition(name, rest, span)?;
                self.conditions.push((span, holds, false));
                self.skipping += usize::from(!holds);
            }
            ("else" | "endif", _) => {
                let open =
                    self.conditions.pop().filter(|(_, _, had_else)| name == "endif" || !had_else);
                let (start, held, _) =
                    open.ok_or_else(|| Refusal::syntax(span, "this has no `#if`"))?;
                self.skipping -= usize::from(!held);
                if name == "else" {
                    self.conditions.push((start, !held, true));
                    self.skipping += usize::from(held);
                }
            }
            ("elif", _) => return Err(unsupported(span, "`#elif`")),
            _ if self.skipping > 0 => {}
            ("pragma", _) | ("include", [(Token::Fixed("<" | "<stdio.h>"), _), ..]) => {}
            ("include", _) => {
                return Err(unsupported(span, "`#include` of the program's own files"));
            }
            ("define", [(Token::Name(_), name), (Token::Fixed("("), open), ..])
                if name.end() == open.start() =>
            {
                return Err(unsupported(*name, "macros with parameters"));
            }
            ("define", [(Token::Name(name), _), body @ ..]) => {
                _ = self.macros.insert(name, body.to_vec())
            }
            _ => return Err(unsupported(span, "this preprocessor directive")),
        }
        Ok(())
    }

    fn condition(&self, directive: &str, mut rest: &[Lexeme], span: Span) -> Result<bool, Refusal> {
        let holds = match (directive, rest) {
            ("if", _) => self.disjunction(&mut rest, 0).filter(|_| rest.is_empty()),
            (_, [(Token::Name(name), _)]) => {
                Some(self.macros.contains_key(name) == (directive == "ifdef"))
            }
            _ => None,
        };
        holds.ok_or_else(|| {
            unsupported(span, "conditions other than `defined`, 0 and 1 with `!`, `&&` and `||`")
        })
    }

    fn disjunction(&self, rest: &mut &[Lexeme], depth: usize) -> Option<bool> {
        let (mut any, mut all) = (false, self.operand(rest, depth)?);
        loop {
            if take(rest, "&&") {
                all &= self.operand(rest, depth)?;
            } else if take(rest, "||") {
                (any, all) = (any || all, self.operand(rest, depth)?);
            } else {
                return Some(any || all);
            }
        }
    }

    fn operand(&self, rest: &mut &[Lexeme], depth: usize) -> Option<bool> {
        match rest.split_off_first().filter(|_| depth < limits::NESTING)?.0.word() {
            "!" => grow(|| self.operand(rest, depth + 1)).map(|holds| !holds),
            "(" => grow(|| self.disjunction(rest, depth + 1)).filter(|_| take(rest, ")")),
            "defined" => {
                let parenthesised = take(rest, "(");
                let defined = self.macros.contains_key(rest.split_off_first()?.0.word());
                (!parenthesised || take(rest, ")")).then_some(defined)
            }
            "0" => Some(false),
            "1" => Some(true),
            _ => None,
        }
    }

    /// Appends a token, or what it stands for. `active` are the macros that are being replaced.
    fn emit(
        &mut self,
        (token, span): Lexeme<'s>,
        expand: bool,
        active: &mut Vec<&'s str>,
    ) -> Result<(), Refusal> {
        self.work += 1 + active.len() / 8;
        if self.work > 2 * limits::TOKENS || self.out.len() > limits::TOKENS {
            return Err(Refusal::new("too-large", span, "the macros expand to too many tokens"));
        }
        match token {
            Token::Name(name)
                if expand && self.macros.contains_key(name) && !active.contains(&name) =>
            {
                if active.len() >= limits::NESTING {
                    return Err(too_deep(span));
                }
                active.push(name);
                for (token, _) in self.macros[name].clone() {
                    grow(|| self.emit((token, span), expand, active))?;
                }
                active.pop();
            }
            Token::Text(word) if word.starts_with('\'') => {
                self.out.push((Token::Number(word), span))
            }
            _ => self.out.push((token, span)),
        }
        Ok(())
    }
}

fn take(rest: &mut &[Lexeme], word: &str) -> bool {
    rest.first().is_some_and(|(token, _)| token.word() == word) && rest.split_off_first().is_some()
}
