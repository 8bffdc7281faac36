//! One student's feedback, as a page that needs no other file.

use maud::{DOCTYPE, PreEscaped, html};

/// An answer may be anything, and nobody reads more than this.
const MOST_LINES: usize = 500;

/// All words are in the sheet's language already.
pub(crate) struct Feedback<'f> {
    pub language: &'f str,
    pub title: &'f str,
    pub paragraphs: Vec<String>,
    /// The header, and a row for each slip.
    pub slips: Vec<Vec<String>>,
    /// The headings of the answer, the solution and the task.
    pub headings: [&'f str; 3],
    pub answer: &'f str,
    pub marked: &'f [usize],
    pub solution: &'f str,
    pub task: &'f str,
}

pub(crate) fn page(it: &Feedback) -> String {
    let shortened = |line: &str| String::from_iter(line.chars().take(400));
    let page = html! {
        (DOCTYPE)
        html lang=(it.language) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (it.title) }
                style { (PreEscaped(include_str!("feedback.css"))) }
            }
            body {
                h1 { (it.title) }
                @for paragraph in &it.paragraphs { p { (paragraph) } }
                @if let [header, rows @ ..] = &it.slips[..] { @if !rows.is_empty() {
                    div.wide { table {
                        tr { @for cell in header { th { (cell) } } }
                        @for row in rows { tr { @for cell in row { td { code { (cell) } } } } }
                    } }
                } }
                div.sides {
                    section { h2 { (it.headings[0]) } ol {
                        @for (text, line) in it.answer.lines().zip(1..).take(MOST_LINES) {
                            li { @if it.marked.contains(&line) { mark { (shortened(text)) } } @else { (shortened(text)) } }
                        }
                    } }
                    section { h2 { (it.headings[1]) } pre { (it.solution) } }
                }
                h2 { (it.headings[2]) }
                pre { (it.task) }
            }
        }
    };
    page.into_string() + "\n"
}
