//! The formats of `printf`, as C17 defines them in 7.21.6.1.

use super::{Limit, Run, Stop, limits, quote_bytes};

/// A format of `printf`, split at its conversions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintfFormat {
    written: Vec<u8>,
    /// Each conversion, after the text before it.
    pieces: Vec<(Vec<u8>, Conversion)>,
    last: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Conversion {
    flags: Vec<u8>,
    width: Count,
    precision: Option<Count>,
    kind: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Count {
    Given(i32),
    /// `*`
    Argument,
}

/// The arguments of a call, which are taken in their order.
pub(crate) trait Printed {
    fn int(&mut self) -> Result<i32, Stop>;
    /// The characters before the first 0, but `most` at most.
    fn string(&mut self, most: usize) -> Result<Vec<u8>, Stop>;
}

/// The longest start of `rest` whose bytes `fit`.
pub(super) fn take<'t>(rest: &mut &'t [u8], fit: impl Fn(&u8) -> bool) -> &'t [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|it| fit(it)).count());
    taken
}

/// Whether `rest` starts with `byte`, which is then taken.
pub(super) fn skip(rest: &mut &[u8], byte: u8) -> bool {
    rest.first() == Some(&byte) && rest.split_off_first().is_some()
}

/// A width or precision. No digits are 0.
pub(super) fn digits(rest: &mut &[u8]) -> Option<i32> {
    let push = |n: i32, digit: &u8| n.checked_mul(10)?.checked_add((digit - b'0').into());
    take(rest, u8::is_ascii_digit).iter().try_fold(0, push)
}

/// The conversion that `rest` starts with, for a message.
pub(super) fn named(rest: &[u8]) -> String {
    let before = rest.iter().take_while(|it| b"-+ #.*0123456789hlLzjt".contains(it)).count();
    format!("%{}", String::from_utf8_lossy(&rest[..rest.len().min(before + 1)]))
}

impl PrintfFormat {
    /// An error is the first conversion that keller does not have, or that C does not define.
    pub(crate) fn new(written: &[u8]) -> Result<Self, String> {
        let (mut pieces, mut last) = (Vec::new(), Vec::new());
        let mut rest = take(&mut { written }, |byte| *byte != 0);
        loop {
            last.extend(take(&mut rest, |byte| *byte != b'%'));
            if !skip(&mut rest, b'%') {
                return Ok(Self { written: written.into(), pieces, last });
            } else if skip(&mut rest, b'%') {
                last.push(b'%');
            } else {
                let start = rest;
                let conversion = Conversion::read(&mut rest).ok_or_else(|| named(start))?;
                pieces.push((std::mem::take(&mut last), conversion));
            }
        }
    }

    /// For each value that it takes, whether that is a string and not an `int`.
    pub(crate) fn takes(&self) -> impl Iterator<Item = bool> {
        self.pieces.iter().flat_map(|(_, it)| {
            let stars = [Some(it.width), it.precision].into_iter().flatten();
            stars.filter(|count| *count == Count::Argument).map(|_| false).chain([it.kind == b's'])
        })
    }

    /// The number of values that it takes.
    pub(crate) fn arity(&self) -> usize {
        self.takes().count()
    }

    pub(crate) fn apply(
        &self,
        arguments: &mut dyn Printed,
        run: &mut Run,
    ) -> Result<Vec<u8>, Stop> {
        let mut text = Vec::new();
        for (before, conversion) in &self.pieces {
            text.extend(before);
            text.extend(conversion.apply(arguments)?);
            fitting(text.len())?;
        }
        text.extend(&self.last);
        run.charge(4 * text.len() + 16 * self.pieces.len())?;
        Ok(text)
    }
}

fn fitting(length: usize) -> Result<usize, Limit> {
    if length > limits::TEXT_BYTES { Err(Limit::OutputSize) } else { Ok(length) }
}

impl Conversion {
    fn read(rest: &mut &[u8]) -> Option<Self> {
        let count = |rest: &mut &[u8]| match skip(rest, b'*') {
            true => Some(Count::Argument),
            false => digits(rest).map(Count::Given),
        };
        let (flags, width) = (take(rest, |it| b"-+ #0".contains(it)).to_vec(), count(rest)?);
        let precision = if skip(rest, b'.') { Some(count(rest)?) } else { None };
        // These are for `size_t`, which is an `int` here.
        let is_wide = skip(rest, b'z') || skip(rest, b'l');
        let (kind, has) = (*rest.split_off_first()?, |flag| flags.contains(&flag));
        let is_defined = match kind {
            b'd' | b'i' | b'u' => !has(b'#'),
            b'o' | b'x' | b'X' => true,
            b'c' | b's' => {
                !has(b'#') && !has(b'0') && !is_wide && (kind == b's' || precision.is_none())
            }
            _ => false,
        };
        is_defined.then_some(Self { flags, width, precision, kind })
    }

    fn apply(&self, arguments: &mut dyn Printed) -> Result<Vec<u8>, Stop> {
        let mut count = |count| match count {
            Count::Given(n) => Ok(n),
            Count::Argument => arguments.int(),
        };
        // A negative width is the flag `-`, and a negative precision is none.
        let (width, precision) = (count(self.width)?, self.precision.map(count).transpose()?);
        let precision = precision.and_then(|n| usize::try_from(n).ok());
        let (prefix, body) = match self.kind {
            b'c' => ("", vec![arguments.int()? as u8]),
            b's' => ("", arguments.string(precision.unwrap_or(usize::MAX))?),
            _ => self.number(arguments.int()?, fitting(precision.unwrap_or(1))?),
        };
        let room =
            fitting(width.unsigned_abs() as usize)?.saturating_sub(prefix.len() + body.len());
        let (prefix, padding) = (prefix.into(), |byte| vec![byte; room]);
        Ok(if self.has(b'-') || width < 0 {
            [prefix, body, padding(b' ')].concat()
        } else if self.has(b'0') && precision.is_none() {
            [prefix, padding(b'0'), body].concat()
        } else {
            [padding(b' '), prefix, body].concat()
        })
    }

    /// The sign or `0x`, and `least` digits or more.
    fn number(&self, value: i32, least: usize) -> (&'static str, Vec<u8>) {
        let (bits, is_marked) = (value.cast_unsigned(), self.has(b'#') && value != 0);
        let (prefix, digits) = match self.kind {
            b'u' => ("", bits.to_string()),
            b'o' => ("", format!("{bits:o}")),
            b'x' => (if is_marked { "0x" } else { "" }, format!("{bits:x}")),
            b'X' => (if is_marked { "0X" } else { "" }, format!("{bits:X}")),
            _ if value < 0 => ("-", value.unsigned_abs().to_string()),
            _ if self.has(b'+') => ("+", bits.to_string()),
            _ => (if self.has(b' ') { " " } else { "" }, bits.to_string()),
        };
        let digits = digits.trim_start_matches('0');
        let zeros =
            least.saturating_sub(digits.len()).max((self.kind == b'o' && self.has(b'#')).into());
        (prefix, ("0".repeat(zeros) + digits).into())
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }
}

impl std::fmt::Display for PrintfFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&quote_bytes(&self.written))
    }
}
