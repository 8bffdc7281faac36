//! Undoes what slides and sheets put around a listing. It works on tokens, so each keeps its place in the text.

use crate::base::token::Token;
use crate::base::{Refusal, Span, Tokens};

type Placed<'s> = (Token<'s>, Span);

/// A gap of this many spaces, in every line, parts two columns.
const GUTTER: usize = 3;
/// A line that is longer than this is no part of a slide.
const WIDEST: usize = 400;

/// How a title, or the header of a table, may begin.
#[rustfmt::skip]
const TITLES: [&str; 22] = [
    "aufgabe", "teilaufgabe", "übung", "übungsblatt", "blatt", "lösung", "loesung", "abgabe", "name",
    "exercise", "task", "problem", "solution", "answer", "sheet", "homework",
    "nr", "no", "zeile", "line", "adresse", "address",
];

/// Drops titles and the `=` of a derivation, moves `<- label` to the front, and reads columns downwards.
pub(crate) fn tidy(tokens: &mut Tokens, mnemonics: &[&str]) -> Result<(), Refusal> {
    let text = tokens.text;
    let reader = Reader { text, mnemonics };
    let all = std::mem::take(&mut tokens.tokens);
    let same_line = |(_, a): &Placed, (_, b): &Placed| !text[a.start()..b.start()].contains('\n');
    let lines = all.chunk_by(same_line).filter(|line| line[0].0.word() != "\n");
    let mut lines = Vec::from_iter(lines);
    if let Some(first) = lines.iter().position(|line| !reader.is_title(line)) {
        lines.drain(..first);
    }
    if let Some(first) = lines.first_mut().filter(|line| line[0].0.word() == "=" && line.len() > 1)
    {
        *first = &first[1..];
    }
    let columns = reader.columns(&lines)?;
    let newline = columns.as_ref().and(all.iter().map(|it| it.0).find(|it| it.word() == "\n"));
    for piece in columns.unwrap_or(lines) {
        reader.append(piece, &mut tokens.tokens);
        // Where line ends count, each piece is a line.
        if let (Some(newline), Some(&(last, span))) = (newline, piece.last())
            && last != newline
        {
            tokens.tokens.push((newline, Span::new(span.end(), span.end())));
        }
    }
    Ok(())
}

struct Reader<'r> {
    text: &'r str,
    mnemonics: &'r [&'r str],
}

impl Reader<'_> {
    fn is_mnemonic(&self, (token, _): &Placed) -> bool {
        matches!(token, Token::Fixed(word) if self.mnemonics.contains(word))
    }

    fn instructions(&self, piece: &[Placed]) -> usize {
        piece.iter().filter(|it| self.is_mnemonic(it)).count()
    }

    /// A misspelt instruction, such as `JUMP loop`, must not pass for one.
    fn is_title(&self, line: &[Placed]) -> bool {
        let written = self.text[line[0].1.to(line[line.len() - 1].1).range()].trim();
        let word = |at: usize| line.get(at).map_or("", |(token, _)| token.word());
        let is_label = |at: usize| matches!(word(at + 1), ":" | ",");
        let mut words = written.split(|c: char| !c.is_alphabetic()).filter(|it| !it.is_empty());
        let names = (0..line.len())
            .filter(|at| matches!(line[*at].0, Token::Name(_)) && !is_label(*at))
            .count();
        let is_code =
            is_label(0) && (names == 0 || line.get(2).is_some_and(|it| self.is_mnemonic(it)));
        match words.next() {
            // `Matrikelnummer: 1001` is no label with a position.
            Some(first)
                if ["matrikel", "matricul", "gruppe", "group"]
                    .iter()
                    .any(|it| first.to_lowercase().starts_with(it)) =>
            {
                self.instructions(line) == 0
                    && written.contains(char::is_numeric)
                    && !written.ends_with(':')
            }
            Some(first)
                if TITLES.contains(&first.to_lowercase().as_str())
                    && !line[0].0.word().starts_with(char::is_numeric) =>
            {
                !is_code
            }
            Some(first) => {
                let is_part = first.len() == 1 && written.ends_with(')') && written.len() <= 6;
                self.instructions(line) == 0
                    && !written.contains(';')
                    && !(is_label(0) && written.starts_with(char::is_numeric))
                    && (names >= 3 || is_part)
            }
            None => false,
        }
    }

    /// Appends a line, with a label that follows an arrow put before its one instruction.
    fn append<'s>(&self, line: &[Placed<'s>], all: &mut Vec<Placed<'s>>) {
        let ends = line.last().is_some_and(|(token, _)| token.word() == "\n");
        let (code, end) = line.split_at(line.len() - usize::from(ends));
        let words = Vec::from_iter(code.iter().rev().take(3).map(|(token, _)| token.word()));
        let arrow = match words[..] {
            [_, "←" | "⇐", _] => 1,
            [_, "-", "<"] => 2,
            _ => 0,
        };
        match code.split_last() {
            Some((label, before)) if arrow > 0 && self.instructions(before) == 1 => {
                all.extend([*label, (Token::Fixed(":"), label.1)]);
                all.extend(&before[..before.len() - arrow]);
            }
            _ => all.extend(code),
        }
        all.extend(end);
    }

    /// Whether an instruction, its number or its label starts here.
    fn starts_item(&self, piece: &[Placed]) -> bool {
        let is_label =
            |next: &Placed| matches!(next.0.word(), ":" | "." | ",") || self.is_mnemonic(next);
        piece.first().is_some_and(|it| self.is_mnemonic(it)) || piece.get(1).is_some_and(is_label)
    }

    /// The place of each token of a line, counted in characters.
    fn places(&self, line: &[Placed]) -> Option<Vec<(usize, usize)>> {
        let mut at = self.text[..line[0].1.start()].rfind('\n').map_or(0, |end| end + 1);
        let mut column = 0;
        let mut advance = |to: usize| {
            let width =
                |column: usize, c| if c == '\t' { (column / 8 + 1) * 8 } else { column + 1 };
            column = self.text[std::mem::replace(&mut at, to)..to].chars().fold(column, width);
            column
        };
        let tokens = line.iter().filter(|(token, _)| token.word() != "\n");
        tokens
            .map(|(_, span)| {
                Some((advance(span.start()), advance(span.end()))).filter(|it| it.1 < WIDEST)
            })
            .collect()
    }

    /// The pieces of the lines, column after column, if the listing is set so.
    fn columns<'l, 's>(
        &self,
        lines: &[&'l [Placed<'s>]],
    ) -> Result<Option<Vec<&'l [Placed<'s>]>>, Refusal> {
        if lines.iter().all(|line| self.instructions(line) <= 1) {
            return Ok(None);
        }
        let Some(places) = lines.iter().map(|line| self.places(line)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let mut used = [false; WIDEST];
        places.iter().flatten().for_each(|(from, to)| used[*from..*to].fill(true));
        let (mut columns, mut done) = (Vec::new(), vec![0; lines.len()]);
        for edge in
            (GUTTER..WIDEST).filter(|at| used[*at] && !used[at - GUTTER..*at].contains(&true))
        {
            let cuts = Vec::from_iter(
                places.iter().map(|line| line.partition_point(|(from, _)| *from < edge)),
            );
            let left = Vec::from_iter((0..lines.len()).map(|n| &lines[n][done[n]..cuts[n]]));
            let right_starts = (0..lines.len())
                .all(|n| cuts[n] == places[n].len() || self.starts_item(&lines[n][cuts[n]..]));
            if right_starts && left.iter().any(|piece| self.instructions(piece) > 0) {
                columns.push(left);
                done = cuts;
            }
        }
        columns.push(lines.iter().zip(done).map(|(line, cut)| &line[cut..]).collect());

        // A few wide lines are rows of instructions, and line numbers give the order by themselves.
        let pieces = Vec::from_iter(columns.concat().into_iter().filter(|piece| !piece.is_empty()));
        if columns.len() == 1 || columns.len() > lines.len() {
            return Ok(None);
        }
        let is_numbered =
            pieces.iter().all(|piece| matches!(piece[0].0, Token::Number(_) | Token::Fixed("\n")));
        match pieces.iter().find(|piece| !is_numbered && self.instructions(piece) > 1) {
            None => Ok(Some(pieces)),
            Some(piece) => Err(Refusal::new(
                "unclear-order",
                piece[0].1,
                "this may be two columns, or lines with a wide gap",
            )
            .help("write the columns one below the other, or close the gap")),
        }
    }
}
