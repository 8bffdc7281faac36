//! Located messages.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Source, Span, limits};

/// Why a text is not a program, a listing or a grammar.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Refusal {
    /// The stable name of the cause, as in the spec.
    pub code: &'static str,
    /// The place.
    pub span: Span,
    /// The cause, in a sentence.
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
}

impl Refusal {
    pub(crate) fn new(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), help: None }
    }

    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new("syntax", span, message)
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The message with `file:line:column`, the line and a caret.
    pub fn render(&self, source: &Source) -> String {
        let title = format!("error[{}]: {}", self.code, self.message);
        let help = self.help.iter().map(|help| format!("help: {help}"));
        source.annotate(&title, self.span, &help.collect::<Vec<_>>())
    }
}

impl Source {
    /// The text, unless it is beyond the size limit.
    pub(crate) fn readable(&self) -> Result<&str, Refusal> {
        if self.oversize {
            let message = format!("the text is larger than {} MiB", limits::SOURCE_BYTES >> 20);
            return Err(Refusal::new("too-large", Span::default(), message));
        }
        Ok(self.text())
    }

    /// `title`, then the first line of `span` with a caret, then `notes`.
    pub fn annotate(&self, title: &str, span: Span, notes: &[String]) -> String {
        // Only a window is shown, since a line may be megabytes long.
        const REACH: usize = 100;
        let text = self.text();
        let at = text.floor_char_boundary(span.start());
        let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let line_end = text[at..].find('\n').map_or(text.len(), |end| at + end);
        let from = text.floor_char_boundary(at.saturating_sub(REACH)).max(line_start);
        let to = text.floor_char_boundary(at + REACH).min(line_end);
        let until = text.floor_char_boundary(span.end()).clamp(at, to);

        let (line, column) = self.position(span);
        let window = format!("{} ", &text[from..to]);
        let snippet = Snippet::source(&window)
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(at - from..until - from));
        let group = annotate_snippets::Group::with_level(Level::ERROR).element(snippet);
        let picture = Renderer::plain().term_width(4 * REACH).render(&[group]);

        let margin = " ".repeat(line.to_string().len());
        let mut message = format!("{title}\n{margin}--> {}:{line}:{column}\n", self.name());
        for row in picture.lines() {
            message += &format!("{}\n", row.trim_end());
        }
        for note in notes {
            message += &format!("{margin} = {note}\n");
        }
        message
    }
}
