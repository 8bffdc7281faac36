//! The Markdown fence that a paste brings along with a text.

use std::ops::Range;

use super::{Refusal, Span};

const FENCE: &str = "```";

/// Whether a fence opens at this token.
pub(super) fn is_fence(text: &str, at: usize) -> bool {
    text[at..].starts_with(FENCE)
        && text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
}

/// The lines inside the fence that opens at `open`.
pub(super) fn fenced(text: &str, open: usize) -> Result<Range<usize>, Refusal> {
    let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |end| at + end + 1);
    let next = |from: usize| {
        text[from..].match_indices(FENCE).map(|(at, _)| from + at).find(|at| is_fence(text, *at))
    };
    let start = line_end(open);
    let end = next(start).unwrap_or(text.len());
    match next(line_end(end)) {
        None => Ok(start..end),
        Some(second) => {
            let refusal = Refusal::syntax(
                Span::new(second, second + FENCE.len()),
                "there is more than one block of code",
            );
            Err(refusal.help("keep only the one that is meant"))
        }
    }
}
