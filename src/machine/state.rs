//! States as people write them.

use std::str::FromStr;

use super::Machine;
use super::details::{BadState, Read};
use crate::base::{Int, Run, Value, abridged, is_empty_sign};

/// A machine's state together with both tapes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Configuration<M: Machine> {
    /// The registers and stores.
    pub state: M::State,
    /// The input tape.
    pub input: Vec<Value>,
    /// What has been printed.
    pub output: String,
}

impl<M: Machine> Configuration<M> {
    /// A run whose tapes are this configuration's.
    pub fn run<'c>(&self) -> Run<'c> {
        let mut run = Run::new(self.input.iter().cloned());
        run.out.clone_from(&self.output);
        run
    }
}

pub(crate) fn read<M: Machine>(machine: &M, cells: &[&str]) -> Result<Configuration<M>, BadState> {
    machine.read_cells(cells).map(|(state, input, output)| Configuration { state, input, output })
}

/// `state` with the tapes written in two cells.
pub(super) fn with_tapes<S>(state: S, inp: &str, out: &str) -> Read<S> {
    let input = sequence::<Int>(inp)?.into_iter().map(Value::Int).collect();
    Ok((state, input, sequence::<Int>(out)?.iter().map(|value| format!("{value}\n")).collect()))
}

/// The components of `(a, b, [c, d])`.
pub(crate) fn components(tuple: &str) -> Vec<&str> {
    let tuple = tuple.trim();
    let inner = tuple.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(tuple);
    // AM1's last frame may be left open, as in `(3:0):(1`.
    let nests = inner.matches('(').count() == inner.matches(')').count();
    let (mut depth, mut quoted, mut escaped) = (0, false, false);
    let between_components = |c| {
        match c {
            '"' if !escaped => quoted = !quoted,
            '(' | ')' if !nests => {}
            '[' | '(' if !quoted => depth += 1,
            ']' | ')' if !quoted => depth -= 1,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
        c == ',' && depth == 0 && !quoted
    };
    inner.split(between_components).map(str::trim).collect()
}

/// The cells, if there is one for each column of `M`.
pub(super) fn columns<'t, M: Machine, const N: usize>(
    cells: &[&'t str],
) -> Result<[&'t str; N], BadState> {
    cells.try_into().map_err(|_| {
        let (name, columns) = (M::NAME, M::COLUMNS.join(", "));
        BadState(format!("a state of {name} is ({columns}), but this has {} parts", cells.len()))
    })
}

pub(super) fn number<T: FromStr>(text: &str) -> Result<T, BadState> {
    let text = text.trim();
    if text.is_empty() {
        return Err(BadState("a number is missing".into()));
    }
    text.parse().map_err(|_| BadState(format!("`{}` is not a possible value here", abridged(text))))
}

/// A stack or tape: values between `:` or `.`, or a sign for the empty one.
pub(super) fn sequence<T: FromStr>(text: &str) -> Result<Vec<T>, BadState> {
    let is_value = |word: &&str| !is_empty_sign(word) || word.trim() == "-";
    let text = if is_empty_sign(text) { "" } else { text };
    let unbracketed = |word| str::trim_matches(word, ['(', ')', ' ']);
    text.split([':', '∶', '.']).filter(is_value).map(|word| number(unbracketed(word))).collect()
}

/// A stack from the bottom up, with the three named cells at each of `frames` in brackets, as in
/// `[SL=0 DL=0 RA=1]:3:-10`.
pub(super) fn marked<T: std::fmt::Display>(
    cells: &[T],
    frames: impl Iterator<Item = usize>,
    [a, b, c]: [&str; 3],
) -> String {
    let (frames, mut at): (crate::base::Set<usize>, _) = (frames.collect(), 0);
    crate::base::tape(std::iter::from_fn(|| {
        let (text, count) = match &cells[at..] {
            [] => return None,
            [x, y, z, ..] if frames.contains(&at) => (format!("[{a}={x} {b}={y} {c}={z}]"), 3),
            [value, ..] => (value.to_string(), 1),
        };
        at += count;
        Some(text)
    }))
}

/// Reads what [`marked`] writes, with or without the marks.
pub(super) fn marked_sequence<T: FromStr>(text: &str) -> Result<Vec<T>, BadState> {
    let words = text.split([':', '[', ']', ' ']).filter_map(|word| word.rsplit('=').next());
    sequence(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(":"))
}
