//! Reads CMa listings and states.

use std::sync::Arc;

use logos::Logos;

use super::{Cma, Operator};
use crate::base::token::{Token, close_comment};
use crate::base::{Code, Node, PrintfFormat, Refusal, Source, Tokens, is_empty_sign, unquote};
use crate::machine::Machine;
use crate::machine::details::{BadState, Read};
use crate::machine::listing::{assemble, hint, tidy};
use crate::machine::state::{columns, marked_sequence, number, sequence, with_tapes};

crate::parser!("cma");

const MNEMONICS: &[&str] = &[
    "loadc", "loadrc", "dup", "pop", "alloc", "neg", "not", "load", "move", "store", "loada",
    "storea", "loadr", "storer", "jump", "jumpz", "jumpi", "mark", "call", "slide", "enter", "new",
    "return", "halt", "swap", "rot", "clear", "newz", "scan", "print",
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
    #[regex("[0-9]+")]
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

fn cell(negative: bool, digits: Node<&str>) -> Result<i32, Refusal> {
    let value =
        digits.parse::<i64>().ok().and_then(|n| i32::try_from(if negative { -n } else { n }).ok());
    value.ok_or_else(|| {
        Refusal::new("bad-number", digits.span, "this does not fit a cell of 32 bits")
    })
}

fn format(literal: Node<&str>) -> Result<Arc<PrintfFormat>, Refusal> {
    let format = unquote(&literal).and_then(|text| PrintfFormat::new(&text)).map(Arc::new);
    format.ok_or_else(|| {
        Refusal::syntax(literal.span, "a format has C's escapes, `%d`, `%c` and `%%` only")
    })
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
    with_tapes(m, inp, "").map(|(m, input, _)| (m, input, output))
}
