//! The part of the preprocessor that small programs use.

use super::macros::{Lexeme, Macros};
use super::{library, typedefs::mark_types, unsupported};
use crate::base::token::Token;
use crate::base::{Refusal, Source, Span, Tokens, grow, limits, sort_by_key};
use crate::lang::lexer::{c_tokens, is_c_keyword};

const HEADERS: [&str; 6] = ["stdio.h", "stdlib.h", "string.h", "ctype.h", "stdbool.h", "limits.h"];

#[derive(Default)]
struct Preprocessor<'s> {
    macros: Macros<'s>,
    /// For each open `#if`: its place, whether this branch counts, and whether `#else` has come.
    conditions: Vec<(Span, bool, bool)>,
    skipping: usize,
}

/// The tokens that count. Directives, and what they leave out, join the comments.
/// Macros are replaced only if `expand` is set.
pub(super) fn preprocess(source: &Source, expand: bool) -> Result<Tokens<'_>, Refusal> {
    let mut tokens = c_tokens(source)?;
    let may_matter = |(token, _): &Lexeme| match token {
        Token::Fixed(word) => word.starts_with('#') || is_foreign(word),
        _ => false,
    };
    if tokens.tokens.iter().any(may_matter) {
        tokens = obey_directives(tokens, expand)?;
    }
    for (token, _) in &mut tokens.tokens {
        if let Token::Text(word) = *token
            && word.starts_with('\'')
        {
            *token = Token::Number(word);
        }
    }
    mark_types(&mut tokens.tokens);
    Ok(tokens)
}

fn obey_directives(tokens: Tokens, expand: bool) -> Result<Tokens, Refusal> {
    let Tokens { text, tokens, mut comments } = tokens;
    let (mut it, mut out) = (Preprocessor::default(), Vec::with_capacity(tokens.len()));
    let (mut at, mut left_out, mut declaration_start) = (0, Vec::<Span>::new(), 0);
    while let Some(&(token, span)) = tokens.get(at) {
        // A slide's line number may stand before it.
        let is_margin = |c: char| c.is_ascii_digit() || " \t:.|".contains(c);
        let before = || text[..span.start()].trim_end_matches(is_margin);
        let is_directive = token.word().starts_with('#')
            && (before().is_empty() || before().ends_with(['\n', '/']));
        let mut count = 1;
        if is_directive {
            let mut ends = text[span.start()..].match_indices('\n').map(|(n, _)| span.start() + n);
            let end = ends.find(|end| !text[..*end].ends_with('\\')).unwrap_or(text.len());
            count = tokens[at..].partition_point(|(_, span)| span.start() < end);
            let is_joint = |(token, span): &Lexeme| {
                token.word() == "\\" && text[span.end()..].starts_with('\n')
            };
            it.directive(&Vec::from_iter(
                tokens[at..at + count].iter().copied().filter(|it| !is_joint(it)),
            ))?;
        } else if it.skipping == 0 {
            let prototype =
                (at == declaration_start).then(|| library_prototype(&tokens[at..])).flatten();
            if let Some(length) = prototype {
                count = length;
            } else {
                if expand {
                    at += it.macros.expand(&tokens[at..], &mut out)?;
                } else {
                    out.push((token, span));
                    at += 1;
                }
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
    sort_by_key(&mut comments, |span| span.start());
    Ok(Tokens { text, tokens: out, comments })
}

/// The length of a library function's prototype that needs types which the subset lacks, such as
/// `void *malloc(unsigned long size);`. It says nothing new.
fn library_prototype(tokens: &[Lexeme]) -> Option<usize> {
    let word = |at: usize| tokens.get(at).map_or("", |(token, _)| token.word());
    let is_type = |word| is_c_keyword(word) && word != "return" || matches!(word, "*" | "size_t");
    let name = (0..5).find(|at| !is_type(word(*at))).filter(|at| *at > 0 && word(at + 1) == "(")?;
    let close = (name..name + 24).find(|at| word(*at) == ")").filter(|at| word(at + 1) == ";")?;
    let is_foreign = (0..close).any(|at| is_foreign(word(at)));
    let declares = name + 2 < close && is_type(word(name + 2)) && word(name + 2) != "sizeof";
    (is_foreign && declares && library::has(word(name))).then_some(close + 2)
}

fn is_foreign(word: &str) -> bool {
    matches!(word, "long" | "unsigned" | "...")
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
            ("include", [(Token::Text(file), _)]) if HEADERS.contains(&file.trim_matches('"')) => {}
            ("include", _) => {
                let refusal = unsupported(span, "`#include` of the program's own files");
                return Err(
                    refusal.help("put their text here; a standard header stands in `<` and `>`")
                );
            }
            ("define", [(Token::Name(name), at), rest @ ..]) => {
                self.macros.define(name, *at, rest)?
            }
            _ => return Err(unsupported(span, "this preprocessor directive")),
        }
        Ok(())
    }

    fn condition(&self, directive: &str, mut rest: &[Lexeme], span: Span) -> Result<bool, Refusal> {
        let holds = match (directive, rest) {
            ("if", _) => self.disjunction(&mut rest, 0).filter(|_| rest.is_empty()),
            (_, [(Token::Name(name), _)]) => Some(self.macros.has(name) == (directive == "ifdef")),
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
                let defined = self.macros.has(rest.split_off_first()?.0.word());
                (!parenthesised || take(rest, ")")).then_some(defined)
            }
            "0" => Some(false),
            "1" => Some(true),
            _ => None,
        }
    }
}

fn take(rest: &mut &[Lexeme], word: &str) -> bool {
    rest.first().is_some_and(|(token, _)| token.word() == word) && rest.split_off_first().is_some()
}
