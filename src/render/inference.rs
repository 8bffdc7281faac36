//! The spec's inference rules, and their notation in LaTeX.

use super::latex::escape;
use crate::base::joined;

/// A rule as the spec writes it: rows of premises, a bar with the name, and the conclusion.
pub(crate) struct Inference<'t> {
    name: &'t str,
    premises: Vec<Vec<&'t str>>,
    conclusion: &'t str,
}

impl<'t> Inference<'t> {
    /// Each paragraph that is one.
    pub(crate) fn all_in(text: &'t str) -> Vec<Self> {
        let lines = Vec::from_iter(text.lines());
        let rule = |lines: &[&'t str]| {
            let [premises @ .., bar, conclusion] = lines else { return None };
            let name = bar.strip_prefix('─')?.trim_start_matches(['─', ' ']);
            let row =
                |it: &&'t str| it.split("   ").map(str::trim).filter(|it| !it.is_empty()).collect();
            Some(Self { name, premises: premises.iter().map(row).collect(), conclusion })
        };
        lines.split(|line| line.is_empty()).filter_map(rule).collect()
    }
}

/// Slides with these rules.
pub(crate) fn rules(all: &[Inference]) -> String {
    let each = all.iter().map(|Inference { name, premises, conclusion }| {
        let rows = premises.iter().map(|row| joined(row.iter().map(|it| notation(it)), "\\qquad "));
        let rule = infer(&escape(name), &joined(rows, "\\\\\n"), &notation(conclusion));
        format!("\\fitted{{{rule}}}\n")
    });
    slides(&String::from_iter(each))
}

/// A document whose pages are those of a 16:9 talk. It needs no package beyond those of every installation.
pub(super) fn slides(body: &str) -> String {
    format!("{PREAMBLE}\\begin{{document}}\n{body}\\end{{document}}\n")
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[paperwidth=160mm,paperheight=90mm,margin=5mm]{geometry}
\pagestyle{empty}
% For a talk of your own, copy from here to \begin{document}.
\usepackage{graphicx}
% \byrule{name}{premises}{conclusion}
\newcommand{\byrule}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.3ex}#3\end{tabular}%
  \raisebox{2.1ex}{\tiny\sffamily\,#1}}
% Centres a box, and shrinks it if it is larger than the page.
\newsavebox{\fitbox}
\newcommand{\fitted}[1]{\sbox{\fitbox}{\footnotesize#1}%
  \ifdim\wd\fitbox>\linewidth\sbox{\fitbox}{\resizebox{\linewidth}{!}{\usebox{\fitbox}}}\fi
  \ifdim\dimexpr\ht\fitbox+\dp\fitbox>.9\textheight\sbox{\fitbox}{\resizebox*{!}{.9\textheight}{\usebox{\fitbox}}}\fi
  \par\noindent\makebox[\linewidth]{\usebox{\fitbox}}\par\bigskip}
";

pub(super) fn infer(name: &str, premises: &str, conclusion: &str) -> String {
    // The braces keep a line break from taking a `[` for its option.
    format!("\\byrule{{{name}}}{{{}}}{{{conclusion}}}", premises.replace("\\\\\n", "\\\\{}%\n"))
}

/// A single letter is a variable, and a longer word or a string stands upright.
pub(super) fn notation(text: &str) -> String {
    let is_low = |c: char| ('₀'..='ₜ').contains(&c) || c == 'ᵢ';
    let (mut latex, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = match c {
            '"' => rest[1..].find('"').map_or(1, |end| end + 2),
            _ if c.is_ascii_alphabetic() => run(&|c| c.is_ascii_alphanumeric()),
            _ if is_low(c) => run(&is_low),
            _ => c.len_utf8(),
        };
        let (piece, after) = rest.split_at(length);
        let low = |c| "₀₁₂₃₄₅₆₇₈₉₋ₙₘᵢ".chars().zip("0123456789-nmi".chars()).find(|it| it.0 == c);
        latex += &match SYMBOLS.iter().find(|it| it.0 == c) {
            // A prime and the index after it share their place.
            _ if c == '′' && after.starts_with(is_low) => "\\rlap{$'$}".into(),
            Some((_, symbol)) => format!("${symbol}$"),
            _ if is_low(c) => format!(
                "$_{{{}}}$",
                String::from_iter(piece.chars().filter_map(low).map(|it| it.1))
            ),
            _ if c.is_ascii_alphabetic() && length == 1 => format!("${c}$"),
            _ if c == '"' => format!("\\texttt{{{}}}", escape(piece)),
            _ => escape(piece),
        };
        rest = after;
    }
    latex.replace("$$", " ")
}

#[rustfmt::skip]
const SYMBOLS: [(char, &str); 10] = [
    ('σ', "\\sigma "), ('ρ', "\\rho "), ('⊢', "\\vdash "), ('⇓', "\\Downarrow "), ('∈', "\\in "), ('∉', "\\notin "),
    ('γ', "\\gamma "), ('′', "{}'"), ('{', "\\{"), ('}', "\\}"),
];
