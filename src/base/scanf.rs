//! The formats of `scanf`, as C17 defines them in 7.21.6.2.

use super::printf::{digits, named, skip, take};
use super::run::{Cursor, Position};
use super::{Fault, Run, Stop, Value, quote_bytes};

/// A format of `scanf`, split into its directives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScanfFormat {
    written: Vec<u8>,
    directives: Vec<Directive>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Directive {
    Space,
    Literal(u8),
    Conversion { stores: bool, width: Option<usize>, item: Item },
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Item {
    /// `%d`, `%o` or `%x` with its radix, or `%i`.
    Number(Option<u32>),
    /// `%c`
    Characters,
    /// `%s`
    Word,
    /// `%[…]`, with whether each byte belongs.
    Among(Vec<bool>),
}

/// What a call of `scanf` is about to do. The input stays until [`Run::consume`] takes it.
pub(crate) struct Scanned {
    /// The cells to store at each pointer, as far as the call has come.
    pub stores: Vec<Vec<i32>>,
    pub result: i32,
    pub end: Position,
}

/// Why a directive fails.
enum Failure {
    Input,
    Matching,
    Stop(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl ScanfFormat {
    /// An error is the first conversion that keller does not have, or that C does not define.
    pub(crate) fn new(written: &[u8]) -> Result<Self, String> {
        let (mut rest, mut directives) = (take(&mut { written }, |byte| *byte != 0), Vec::new());
        while let Some(&byte) = rest.split_off_first() {
            let start = rest;
            match byte {
                b'%' if skip(&mut rest, b'%') => {
                    directives.extend([Directive::Space, Directive::Literal(b'%')])
                }
                b'%' => directives.push(conversion(&mut rest).ok_or_else(|| named(start))?),
                _ if is_space(byte) => directives.push(Directive::Space),
                _ => directives.push(Directive::Literal(byte)),
            }
        }
        Ok(Self { written: written.into(), directives })
    }

    /// `"%d"`
    pub(crate) fn decimal() -> Self {
        let item = Item::Number(Some(10));
        let directives = vec![Directive::Conversion { stores: true, width: None, item }];
        Self { written: b"%d".into(), directives }
    }

    /// Whether it does just what `"%d"` does.
    pub(crate) fn is_decimal(&self) -> bool {
        self.written.trim_ascii_start() == b"%d"
    }

    /// For each pointer that it takes, whether that is to `char` and not to `int`.
    pub(crate) fn takes(&self) -> impl Iterator<Item = bool> {
        self.directives.iter().filter_map(|directive| match directive {
            Directive::Conversion { stores: true, item, .. } => {
                Some(!matches!(item, Item::Number(_)))
            }
            _ => None,
        })
    }

    /// The number of pointers that it takes.
    pub(crate) fn arity(&self) -> usize {
        self.takes().count()
    }

    /// The same on a string.
    pub(crate) fn apply_to(&self, text: Vec<u8>, run: &mut Run) -> Result<Scanned, Stop> {
        run.charge(32 * text.len() + 8 * self.directives.len())?;
        self.apply(&mut Run::new(text.into_iter().map(Value::Byte)))
    }

    pub(crate) fn apply(&self, run: &mut Run) -> Result<Scanned, Stop> {
        run.charge(8 * self.directives.len())?;
        let (mut input, mut stores, mut has_converted) = (Cursor::new(run)?, Vec::new(), false);
        let done = self.directives.iter().try_for_each(|directive| {
            match directive {
                Directive::Space => input.skip(is_space)?,
                Directive::Literal(byte) => literal(&mut input, *byte)?,
                Directive::Conversion { stores: is_stored, width, item } => {
                    let cells = item.read(&mut input, *width, *is_stored)?;
                    stores.extend(is_stored.then_some(cells));
                    has_converted = true;
                }
            }
            Ok(())
        });
        let result = match done {
            Err(Failure::Stop(stop)) => return Err(stop),
            Err(Failure::Input) if !has_converted => -1,
            _ => stores.len() as i32,
        };
        Ok(Scanned { stores, result, end: input.position })
    }
}

fn conversion(rest: &mut &[u8]) -> Option<Directive> {
    let stores = !skip(rest, b'*');
    let width = match rest.first()?.is_ascii_digit() {
        true => Some(digits(rest).filter(|width| *width > 0)? as usize),
        false => None,
    };
    let item = match rest.split_off_first()? {
        b'd' => Item::Number(Some(10)),
        b'o' => Item::Number(Some(8)),
        b'x' | b'X' => Item::Number(Some(16)),
        b'i' => Item::Number(None),
        b'c' => Item::Characters,
        b's' => Item::Word,
        b'[' => Item::Among(scanset(rest)?),
        _ => return None,
    };
    Some(Directive::Conversion { stores, width, item })
}

/// C leaves `a-z` open, and it is a range wherever we know.
fn scanset(rest: &mut &[u8]) -> Option<Vec<bool>> {
    let is_negated = skip(rest, b'^');
    // A `]` at the start belongs to the set.
    let length = 1 + rest.get(1..)?.iter().position(|byte| *byte == b']')?;
    let (listed, mut set) = (&rest.split_off(..=length)?[..length], vec![is_negated; 256]);
    for at in 0..length {
        let (from, to) = match listed[at.saturating_sub(1)..] {
            [from, b'-', to, ..] if at > 0 && from <= to => (from, to),
            _ => (listed[at], listed[at]),
        };
        set[from.into()..=to.into()].fill(!is_negated);
    }
    Some(set)
}

fn literal(input: &mut Cursor, byte: u8) -> Result<(), Failure> {
    // `--input 18:53` is a tape, and is meant for `"%d:%d"` all the same.
    if matches!(byte, b',' | b':') && input.is_between_values() {
        return Ok(());
    }
    input.peek()?.ok_or(Failure::Input)?;
    input.next_if(|next| next == byte)?.map(drop).ok_or(Failure::Matching)
}

/// The input, as far as a conversion's width lets it see.
struct Field<'f, 'r, 'c>(&'f mut Cursor<'r, 'c>, usize);

impl Field<'_, '_, '_> {
    fn next_if(&mut self, fits: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        let next = if self.1 == 0 { None } else { self.0.next_if(fits)? };
        self.1 -= usize::from(next.is_some());
        Ok(next)
    }

    /// As cells of type `char`. There must be one.
    fn all(&mut self, fits: impl Fn(u8) -> bool) -> Result<Vec<i32>, Failure> {
        let all = std::iter::from_fn(|| self.next_if(&fits).transpose());
        let all: Vec<_> =
            all.map(|it| it.map(|it| it.cast_signed().into())).collect::<Result<_, _>>()?;
        if all.is_empty() { Err(Failure::Matching) } else { Ok(all) }
    }

    /// What `strtol` takes. The value stops growing once it is too large for any `int`.
    fn number(&mut self, radix: Option<u32>) -> Result<i64, Failure> {
        let sign = if self.next_if(|it| matches!(it, b'+' | b'-'))? == Some(b'-') { -1 } else { 1 };
        let has_zero = self.next_if(|it| it == b'0')?.is_some();
        let may_have_x = has_zero && radix.is_none_or(|radix| radix == 16);
        let has_x = may_have_x && self.next_if(|it| matches!(it, b'x' | b'X'))?.is_some();
        let radix = radix.unwrap_or(if has_x {
            16
        } else if has_zero {
            8
        } else {
            10
        });
        let (digit, mut value) =
            (|it| char::from(it).to_digit(radix), (has_zero && !has_x).then_some(0));
        while let Some(next) = self.next_if(|it| digit(it).is_some())?.and_then(digit) {
            value = Some((value.unwrap_or(0) * i64::from(radix) + i64::from(next)).min(1 << 40));
        }
        Ok(sign * value.ok_or(Failure::Matching)?)
    }
}

impl Item {
    fn read(
        &self,
        input: &mut Cursor,
        width: Option<usize>,
        is_stored: bool,
    ) -> Result<Vec<i32>, Failure> {
        if matches!(self, Self::Number(_) | Self::Word) {
            input.skip(is_space)?;
        }
        input.peek()?.ok_or(Failure::Input)?;
        let width = width.unwrap_or(if *self == Self::Characters { 1 } else { usize::MAX });
        let mut field = Field(input, width);
        Ok(match self {
            Self::Number(radix) => match i32::try_from(field.number(*radix)?) {
                Err(_) if is_stored => return Err(Stop::Stuck(Fault::Overflow).into()),
                value => Vec::from_iter(value),
            },
            Self::Characters => Some(field.all(|_| true)?)
                .filter(|all| all.len() == width)
                .ok_or(Failure::Matching)?,
            Self::Word => [field.all(|it| !is_space(it))?, vec![0]].concat(),
            Self::Among(set) => [field.all(|it| set[usize::from(it)])?, vec![0]].concat(),
        })
    }
}

impl std::fmt::Display for ScanfFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&quote_bytes(&self.written))
    }
}
