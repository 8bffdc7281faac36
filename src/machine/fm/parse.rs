//! Reads FM listings and states.

use super::{Fm, Instruction::*, State, Strategy};
use crate::base::token::Token;
use crate::base::{Code, Node, Refusal, Source, Tokens};
use crate::machine::details::Read;
use crate::machine::listing::{Item, assemble, hint, lex, tidy};
use crate::machine::state::{columns, number, sequence, with_tapes};

crate::parser!("fm");

const MNEMONICS: [&str; 7] = ["EXEC", "JMP", "JMC", "RET", "LOAD", "CREATE", "CALL"];
const OPERANDS: [&str; 6] = ["tt", "ff", "neg", "not", "and", "or"];

const FORMS: &[&str] = &["EXEC f", "JMP e", "JMC e", "LOAD i", "CREATE(n, ra)", "CALL(i, ra)"];

pub(super) fn code(source: &Source, strategy: Strategy) -> Result<(Code<Fm>, usize), Refusal> {
    let mut tokens = lex(source, &[&MNEMONICS[..], &OPERANDS].concat())?;
    join_negative_numbers(&mut tokens);
    tidy(&mut tokens, &MNEMONICS)?;
    let items = grammar::ListingParser::new().parse(tokens.stream());
    let mut items =
        items.map_err(|error| tokens.refuse(error, |it| hint(it, &MNEMONICS, FORMS)))?;
    if evident_strategy(&items).unwrap_or(strategy) == Strategy::Value {
        items.iter_mut().try_for_each(create_by_value)?;
    }
    assemble(items)
}

/// `EXEC -1` pushes a number, while in `EXEC - 1: …` the `1` belongs to the next instruction.
fn join_negative_numbers(tokens: &mut Tokens) {
    let text = tokens.text;
    tokens.tokens.dedup_by(|(digits, behind), (minus, span)| {
        let joins = matches!((*minus, digits), (Token::Fixed("-"), Token::Number(_)))
            && span.end() == behind.start();
        if joins {
            *span = span.to(*behind);
            *minus = Token::Number(&text[span.range()]);
        }
        joins
    });
}

fn evident_strategy(items: &[Node<Item<Fm>>]) -> Option<Strategy> {
    let by_access = items.iter().find_map(|item| match item.it {
        Item::Instruction(Load(_)) => Some(Strategy::Value),
        Item::Instruction(Call(..)) => Some(Strategy::Name),
        _ => None,
    });
    let has_no_count = |item: &Node<Item<Fm>>| match &item.it {
        Item::Instruction(CreateByName(a, _)) => !matches!(&a[..], [n] if n.as_number().is_some()),
        _ => false,
    };
    by_access.or_else(|| items.iter().any(has_no_count).then_some(Strategy::Name))
}

fn create_by_value(item: &mut Node<Item<Fm>>) -> Result<(), Refusal> {
    if let Item::Instruction(CreateByName(operands, ra)) = &item.it {
        let Some(n) = operands.first().and_then(|n| n.as_number()).filter(|_| operands.len() == 1)
        else {
            let message = "this listing has `LOAD`, so it runs by value and needs `CREATE(n, ra)`";
            return Err(Refusal::syntax(item.span, message));
        };
        item.it = Item::Instruction(CreateByValue(n, ra.clone()));
    }
    Ok(())
}

pub(super) fn state(cells: &[&str]) -> Read<State> {
    let [bz, dk, fk] = columns::<Fm, 3>(cells)?;
    let fk = sequence(fk)?.into_iter().rev().collect();
    with_tapes(State { bz: number(bz)?, dk: sequence(dk)?, fk }, "", "")
}
