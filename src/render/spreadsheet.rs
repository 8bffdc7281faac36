//! CSV for a spreadsheet with German settings.

/// Text that no spreadsheet takes for a formula.
pub(crate) fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula || text.starts_with(['\t', '\r']) { "'" } else { "" })
}

/// Semicolons part the cells, and the byte-order mark says that it is UTF-8.
pub(crate) fn spreadsheet(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::WriterBuilder::new();
    let mut writer =
        writer.delimiter(b';').terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
    // A spreadsheet with other settings would split the cell, and find a formula after a comma.
    let cell = |text: &str| {
        let text = text.replace(char::is_control, " ");
        let pieces = text.split(',').enumerate().map(|(at, it)| match it.trim_start() {
            rest if at > 0
                && rest
                    .strip_prefix('-')
                    .is_some_and(|it| it.bytes().all(|c| c.is_ascii_digit())) =>
            {
                it.into()
            }
            _ => inert(it),
        });
        Vec::from_iter(pieces).join(",")
    };
    // Writing to memory cannot fail.
    let _ = writer.write_record(header);
    rows.for_each(|row| _ = writer.write_record(row.iter().map(|it| cell(it))));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}
