//! How symbol tables are written: `[x/(var,1), k/(const,5)]`.

use std::fmt::Display;

use crate::base::{Name, Names, Source, abridged, joined};

/// Why a text is not a symbol table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadTable(String);

/// Each name with its entry, in the language's own spelling.
pub type Entries = Vec<(String, String)>;

/// The table under which a function's statements are translated.
#[derive(Debug)]
pub struct Table {
    pub function: String,
    pub entries: Entries,
    /// An entry that an answer may add.
    pub optional: Option<(String, String)>,
}

pub(crate) fn show_entries(entries: impl Iterator<Item = (impl Display, impl Display)>) -> String {
    format!("[{}]", joined(entries.map(|(id, entry)| format!("{id}/{entry}")), ", "))
}

/// `entry` gets what stands between the commas after a name. `like` gives examples, for the error.
pub(super) fn read_entries<E: Clone>(
    text: &str,
    like: &str,
    entry: fn(&[&str]) -> Option<E>,
) -> Result<Names<E>, BadTable> {
    let plain: String = Source::new("", text).text().split_whitespace().collect();
    // As in `tab = […]`, `tab0[…]` or `tab[…][…]`.
    let name = plain[..plain.find('/').unwrap_or(plain.len())].rfind(['[', '{', '=']);
    let plain = plain[name.map_or(0, |at| at + 1)..].replace("][", ",");
    let is_name = |id: &str| {
        id.starts_with(|c: char| !c.is_ascii_digit())
            && id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let mut depth = 0;
    let between_entries = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    let read = |text: &str| {
        let (id, parts) = text.split_once('/').filter(|(id, _)| is_name(id))?;
        let parts = parts.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(parts);
        Some((Name::from(id), entry(&Vec::from_iter(parts.split(',')))?))
    };
    let texts = plain.trim_end_matches([']', '}']).split(between_entries);
    let entries = texts.filter(|text| !text.is_empty()).map(|text| {
        read(text).ok_or_else(|| BadTable(format!("`{}` is not like {like}", abridged(text))))
    });
    let entries: Vec<_> = entries.collect::<Result<_, _>>()?;
    let names: Names<E> = entries.iter().map(|(id, entry)| (id, entry.clone())).collect();
    match entries.iter().enumerate().find(|(at, (id, _))| names.position(id) != Some(*at)) {
        Some((_, (id, _))) => Err(BadTable(format!("`{}` has two entries", abridged(id)))),
        None => Ok(names),
    }
}
