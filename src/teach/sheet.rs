//! The forms in which spreadsheets and web forms deliver an answer.

use crate::base::Source;

/// The cells of a line. Only a Markdown table has no quotes.
pub(super) fn cells(line: &str, separator: char) -> Vec<String> {
    let mut cells = Vec::from_iter(line.split(separator).map(String::from));
    if separator != '|' && line.contains('"') {
        let mut reader = csv::ReaderBuilder::new();
        let mut reader =
            reader.has_headers(false).delimiter(separator as u8).from_reader(line.as_bytes());
        if let Some(Ok(record)) = reader.records().next() {
            cells = record.iter().map(String::from).collect();
        }
    }
    // Typed by hand, `[1/4, 2/9]` has no quotes.
    cells.dedup_by(|next, cell| {
        let is_open = separator == ','
            && cell.trim_start().starts_with('[')
            && cell.len() < 4096
            && !cell.contains(']');
        if is_open {
            *cell = format!("{cell},{next}");
        }
        is_open
    });
    cells.iter().map(|cell| cell.trim_matches([' ', '\t', '`']).into()).collect()
}

/// The cells of a line whose columns are set off by spaces. Where some are blank, each word goes to the nearest heading.
pub(super) fn aligned(heads: &[(usize, String)], line: &str) -> Vec<String> {
    let words = words(line);
    if heads.len() == words.len() || heads.len() > 64 {
        return words.into_iter().map(|(_, word)| word).collect();
    }
    let end = |(start, word): &(usize, String)| start + word.chars().count();
    let mut cells = vec![String::new(); heads.len()];
    for word in words {
        let distance =
            |head: &(usize, String)| head.0.abs_diff(word.0).min(end(head).abs_diff(end(&word)));
        if let Some((_, cell)) = heads.iter().zip(&mut cells).min_by_key(|(head, _)| distance(head))
        {
            cell.extend([if cell.is_empty() { "" } else { " " }, &word.1]);
        }
    }
    cells
}

/// Each with its place. Spaces within brackets or quotes, or beside a colon, part nothing.
pub(super) fn words(line: &str) -> Vec<(usize, String)> {
    let (mut words, mut depth, mut quoted, mut after_space) =
        (Vec::<(usize, String)>::new(), 0, false, true);
    for (at, c) in line.chars().enumerate() {
        if c == ' ' && depth <= 0 && !quoted {
            after_space = true;
            continue;
        }
        match words.last_mut() {
            Some((_, word)) if !after_space || c == ':' || word.ends_with(':') => word.push(c),
            _ => words.push((at, c.into())),
        }
        depth += i32::from(c == '[') - i32::from(c == ']');
        (quoted, after_space) = (quoted != (c == '"'), false);
    }
    words
}

/// Whether a cell is like `04:09:00`, which is what becomes of the stack `4:9`.
pub(super) fn is_time(cell: &str) -> bool {
    let parts = Vec::from_iter(cell.trim_end_matches(" AM").trim_end_matches(" PM").split(':'));
    let is_number = |part: &&str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    let is_padded = |part: &&str| part.len() == 2 && part.starts_with('0');
    matches!(parts.len(), 2 | 3) && parts.iter().all(is_number) && parts.iter().any(is_padded)
}

/// The text of a web form's page, or a listing that a spreadsheet has saved with its numbers in a column.
pub(super) fn unwrapped(answer: &Source) -> Option<Source> {
    let text = answer.text();
    without_tags(text).or_else(|| numbered(text)).map(|text| Source::new(answer.name(), &text))
}

/// A sheet's form of two columns, with each row as `join` writes it. The other lines become empty.
pub(super) fn filled(
    answer: &Source,
    second: &[&str],
    join: fn(&str, &str) -> String,
) -> Option<Source> {
    let column = |line: &str| {
        cells(line, '|').iter().position(|name| second.contains(&&*name.to_lowercase()))
    };
    let mut lines = answer.text().lines().enumerate();
    let (start, column) = lines.find_map(|(at, line)| Some((at, column(line)?.checked_sub(1)?)))?;
    let line = |(at, line): (usize, &str)| match cells(line, '|').get(column..) {
        Some([first, second, ..]) if at > start && line.contains(char::is_alphanumeric) => {
            join(first, second) + "\n"
        }
        _ => "\n".into(),
    };
    Some(Source::new(
        answer.name(),
        &String::from_iter(answer.text().lines().enumerate().map(line)),
    ))
}

/// The form for code.
pub(super) fn filled_code(answer: &Source) -> Option<Source> {
    filled(answer, &["instruction", "befehl"], |labels, instruction| {
        match labels.trim_end_matches(':') {
            "" => instruction.into(),
            labels => format!("{labels}: {instruction}"),
        }
    })
}

/// The text of an answer, in which a grade's lines are counted.
pub(crate) fn readable_text(answer: &Source) -> String {
    without_tags(answer.text()).unwrap_or_else(|| answer.text().into())
}

fn without_tags(page: &str) -> Option<String> {
    let start = String::from_iter(page.trim_start().chars().take(6)).to_ascii_lowercase();
    ["<!doct", "<html", "<body", "<p>", "<p ", "<pre", "<div", "<table"]
        .iter()
        .find(|it| start.starts_with(**it))?;
    let (mut text, mut hidden, mut keeps_lines) = (String::new(), false, false);
    for piece in page.split('<').skip(1) {
        let (tag, content) = piece.split_once('>').unwrap_or(("", piece));
        match tag
            .split([' ', '\n'])
            .next()
            .unwrap_or_default()
            .trim_end_matches('/')
            .to_ascii_lowercase()
            .as_str()
        {
            "br" | "/p" | "/div" | "/tr" | "/li" | "/h1" | "/h2" | "/h3" => text.push('\n'),
            "/td" | "/th" => text.push('|'),
            name @ ("pre" | "/pre") => keeps_lines = name == "pre",
            name @ ("title" | "/title" | "style" | "/style" | "script" | "/script") => {
                hidden = !name.starts_with('/')
            }
            _ => {}
        }
        let content = if keeps_lines {
            content.into()
        } else {
            content.trim_matches('\n').replace('\n', " ")
        };
        text += &html_escape::decode_html_entities(if hidden { "" } else { &content });
    }
    // The paragraphs within a table's cell are not lines.
    Some(text.replace("\n|", "|"))
}

/// `1;READ 1` becomes `1: READ 1`. One line may be a header.
fn numbered(text: &str) -> Option<String> {
    let separator =
        text.trim_end().lines().last()?.chars().find(|c| !c.is_ascii_digit() && *c != '"');
    let separator = separator.filter(|c| matches!(c, ';' | ',' | '\t'))?;
    let line = |(at, line): (usize, &str)| match cells(line, separator).split_first() {
        Some((number, rest)) if number.parse::<u32>().is_ok() => {
            let is_instruction = rest.first()?.starts_with(|c: char| c.is_ascii_alphabetic());
            is_instruction.then(|| format!("{number}: {}\n", rest.join(" ")))
        }
        _ => (at == 0 && !line.contains(char::is_numeric) || !line.contains(char::is_alphanumeric))
            .then(|| "\n".into()),
    };
    text.lines().enumerate().map(line).collect()
}
