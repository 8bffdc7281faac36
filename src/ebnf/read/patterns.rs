//! Regular expressions, which stand for one terminal each.

use super::cursor::quotation;

/// The length of `text` up to and with the `closer` that is in no class, group or escape.
fn closed_by(closer: u8, text: &str) -> Option<usize> {
    let (mut bytes, mut in_class, mut depth) = (text.bytes().enumerate(), false, 0_usize);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => in_class = byte == b'[',
            _ if in_class => {}
            _ if byte == closer && (depth == 0 || closer != b')') => return Some(at + 1),
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The length of the `/…/` with which a line starts.
pub(super) fn slashed(line: &str) -> Option<usize> {
    Some(1 + closed_by(b'/', line.strip_prefix('/')?)?)
}

/// The length of the `r"…"`, `#"…"` or `regexp(…)` with which a line starts.
pub(super) fn marked(line: &str) -> Option<usize> {
    let has_signs = |it: &str| it.len() > 1 && it.contains(['\\', '[', '+', '*']);
    if let [b'r' | b'#', quote @ (b'"' | b'\''), ..] = line.as_bytes() {
        let (inner, _) = line[2..].split_once(char::from(*quote))?;
        // `r'` may be a name with a prime.
        let is_prime = line.starts_with("r'") && !inner.starts_with(['[', '\\']);
        return (has_signs(inner) && !is_prime).then_some(inner.len() + 3);
    }
    let starts =
        |it: &&str| line.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it));
    let opener = ["regexp(", "regex("].into_iter().find(starts)?.len();
    let rest = &line[opener..];
    if rest.starts_with(['"', '\'']) {
        let length = quotation(rest, true, false)?;
        return rest[length..].starts_with(')').then_some(opener + length + 1);
    }
    let length = closed_by(b')', rest)?;
    rest[..length].contains(['\\', '[']).then_some(opener + length)
}
