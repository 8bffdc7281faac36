//! Reads CMa listings and states.

use logos::Logos;

use super::{Cma, Instruction, Operator};
use crate::base::token::{Token, close_comment};
use crate::base::{Address, ScanfFormat, Value, abridged, unquote_bytes};
use crate::base::{Code, Node, Refusal, Source, Tokens, is_empty_sign, unquote};
use crate::machine::Machine;
use crate::machine::details::{BadState, Read};
use crate::machine::listing::{assemble, hint, natural, tidy};
use crate::machine::state::{columns, marked_sequence, number, sequence, with_tapes};

crate::parser!("cma");

const MNEMONICS: &[&str] = &[
    "loadc", "loadrc", "dup", "pop", "alloc", "neg", "not", "load", "move", "store", "loada",
    "storea", "loadr", "storer", "jump", "jumpz", "jumpi", "mark", "call", "slide", "enter", "new",
    "return", "halt", "swap", "rot", "clear", "newz", "scan", "print", "sscan", "sprint",
];

const FORMS: &[&str] = &[
    "loadc q", "loadrc j", "alloc k", "move k", "loada q", "storea q", "loadr j", "storer j",
    "jump A", "jumpz A", "jumpi B", "slide m", "enter q",
];

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Quoted,
    #[regex("[-:\n]")]
    Symbol,
    #[regex(r"(#|;|//)[^\n]*", allow_greedy = true)]
    LineComment,
    #[token("/*", |lexer| close_comment(lexer, "*/"))]
    Comment(bool),
}

pub(super) fn code(source: &Source) -> Result<(Code<Cma>, usize), Refusal> {
    let mnemonics: Vec<_> =
        MNEMONICS.iter().copied().chain(Operator::ALL.iter().map(|op| op.spelling())).collect();
    let mut tokens = Tokens::new(source, |lexeme, word| match lexeme {
        Lexeme::Word => Token::Name(word),
        Lexeme::Number => Token::Number(word),
        Lexeme::Quoted => Token::Text(word),
        Lexeme::Symbol => Token::Fixed(word),
        Lexeme::LineComment => Token::Comment,
        Lexeme::Comment(closed) => Token::comment(closed),
    })?;
    // A label may be spelt like a mnemonic, so only the word that starts an instruction is one.
    let all = &mut tokens.tokens;
    for at in 0..all.len() {
        let is_operand =
            at > 0 && matches!(all[at - 1].0, Token::Fixed("loadc" | "jump" | "jumpz" | "jumpi"));
        let is_label = all.get(at + 1).is_some_and(|(next, _)| next.word() == ":");
        if let (Token::Name(word), false) = (all[at].0, is_operand || is_label) {
            all[at].0 = Token::keyword_in_any_case(word, &mnemonics);
        }
    }
    tidy(&mut tokens, &mnemonics)?;
    let items = grammar::ListingParser::new().parse(tokens.stream());
    assemble(
        items.map_err(|error| tokens.refuse(error, |mistake| hint(mistake, &mnemonics, FORMS)))?,
    )
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits.strip_prefix("0x").or(digits.strip_prefix("0X"))?, 16).ok()
}

fn count(digits: Node<&str>) -> Result<usize, Refusal> {
    let decimal = || natural(digits.span.start(), &digits, digits.span.end());
    hexadecimal(&digits).map_or_else(decimal, |n| Ok(n as usize))
}

/// A hexadecimal number without a sign gives the 32 bits, so `0xffffffff` is -1.
fn cell(negative: bool, digits: Node<&str>) -> Result<i32, Refusal> {
    let signed = |n: i64| i32::try_from(if negative { -n } else { n }).ok();
    let value = match hexadecimal(&digits) {
        Some(bits) if !negative => Some(bits.cast_signed()),
        bits => bits.map(i64::from).or(digits.parse().ok()).and_then(signed),
    };
    value.ok_or_else(|| {
        Refusal::new("bad-number", digits.span, "this does not fit a cell of 32 bits")
    })
}

fn format<F>(literal: Node<&str>, new: fn(&[u8]) -> Result<F, String>) -> Result<F, Refusal> {
    let bad = |message: String| Refusal::syntax(literal.span, message);
    let text =
        unquote_bytes(&literal).ok_or_else(|| bad("a format has C's escapes only".into()))?;
    new(&text).map_err(|it| bad(format!("the machine has no conversion `{}`", abridged(&it))))
}

fn scan(literal: Node<&str>) -> Result<Instruction<Address>, Refusal> {
    let format = format(literal, ScanfFormat::new)?;
    Ok(if format.is_decimal() { Instruction::Scan } else { Instruction::ScanBy(format.into()) })
}

pub(super) fn state(cma: &Cma, cells: &[&str]) -> Read<super::State> {
    let [pc, sp, fp, ep, np, stack, heap, inp, out] = columns::<Cma, 9>(cells)?;
    let register = |text| number::<i32>(text).map(i64::from);
    let (stack, heap): (Vec<i32>, Vec<i32>) = (marked_sequence(stack)?, sequence(heap)?);
    let (sp, np) = (register(sp)?, register(np)?);
    let size = usize::try_from(np).unwrap_or(0) + heap.len();
    if stack.len() as i64 != sp + 1 || np < 0 || stack.len() > size || size > Cma::LARGEST_STORE {
        return Err(BadState(
            "the stack must have SP+1 cells, and the heap those from NP up".into(),
        ));
    }
    let mut m = Cma { store: size, ..*cma }.start(&mut crate::Run::without_input());
    (m.pc, m.sp, m.fp, m.ep, m.np) =
        (number::<u32>(pc)? as usize, sp, register(fp)?, register(ep)?, np);
    for (address, value) in (0..).zip(stack).chain((np..).zip(heap)) {
        m.s.set(address, value).map_err(|fault| BadState(fault.to_string()))?;
    }
    let text = out.trim();
    let output = match unquote(text) {
        _ if is_empty_sign(text) => String::new(),
        Some(output) if text.starts_with('"') => output,
        // A spreadsheet drops the quotes.
        _ if !text.contains('"')
            && let Some(output) = unquote(&format!("\"{text}\"")) =>
        {
            output
        }
        _ => return Err(BadState("the output must be ε or a string in quotes".into())),
    };
    let (text, tape) = input(inp)?;
    let (m, values, _) = with_tapes(m, tape, "")?;
    Ok((m, text.into_iter().map(Value::Byte).chain(values).collect(), output))
}

/// The text in quotes at the start of an input, and the tape after it.
fn input(cell: &str) -> Result<(Vec<u8>, &str), BadState> {
    let Some(last) = cell.rfind('"') else { return Ok((Vec::new(), cell)) };
    let text = Some(cell[..=last].trim()).filter(|it| it.starts_with('"')).and_then(unquote_bytes);
    let bad = || BadState("the input must be a tape, or a string in quotes".into());
    Ok((text.ok_or_else(bad)?, &cell[last + 1..]))
}
