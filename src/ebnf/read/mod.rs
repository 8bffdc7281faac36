//! From a text to a grammar. Each notation has a reader that gives a [`Layout`].

mod abnf;
mod antlr;
mod bare;
mod bars;
mod brackets;
mod build;
mod classes;
mod coco;
mod comments;
mod cursor;
mod dots;
mod doubts;
mod empty;
mod form;
mod heads;
mod lark;
mod leftovers;
mod lex;
mod lines;
mod nearley;
mod ornaments;
mod patterns;
mod peg;
mod preamble;
mod precedence;
mod quoted;
mod quotes;
mod rules;
mod slips;
mod spelling;
mod verdicts;
mod words;
mod yacc;

use super::{Brackets, Dialect, Grammar, Notation, Remark};
use crate::base::{Refusal, Source, Span};
use form::{Kind::*, Layout};

impl Grammar {
    /// Reads a grammar in any of the notations of `spec/notations.md`.
    pub fn read(source: &Source, notation: Notation) -> Result<Self, Refusal> {
        let text = source.readable()?;
        let read = |dialect| read_as(text, dialect, notation);
        if notation.dialect.is_some() {
            return read(notation.dialect);
        }
        let extension = source.name().rsplit_once('.').unwrap_or_default().1.to_ascii_lowercase();
        let Some(hinted) = by_content(text).or_else(|| by_extension(&extension)) else {
            peg::check_text(&extension, text)?;
            // These have no mark that every file bears.
            return read(None).or_else(|refusal| {
                let mut others = [Dialect::Abnf, Dialect::Yacc, Dialect::Lark].into_iter();
                let signs = |it: &Dialect| match it {
                    Dialect::Abnf => !text.contains(" | ") || text.contains(" 1*"),
                    Dialect::Lark => text.contains("->"),
                    _ => true,
                };
                let other = others.find_map(|it| signs(&it).then(|| read(Some(it)).ok()).flatten());
                let Some(mut grammar) =
                    other.filter(|_| matches!(refusal.code, "syntax" | "open-comment"))
                else {
                    return Err(refusal);
                };
                let message = format!(
                    "this is read as {}, because as EBNF {}",
                    grammar.dialect().name(),
                    refusal.message
                );
                grammar.remarks.insert(0, Remark { span: refusal.span, message });
                Ok(grammar)
            });
        };
        read(Some(hinted))
    }
}

fn by_extension(extension: &str) -> Option<Dialect> {
    match extension {
        "y" | "yy" | "ypp" | "yacc" | "mly" | "jison" => Some(Dialect::Yacc),
        "g4" => Some(Dialect::Antlr),
        "atg" => Some(Dialect::Coco),
        "abnf" => Some(Dialect::Abnf),
        "lark" => Some(Dialect::Lark),
        "ne" => Some(Dialect::Nearley),
        _ => None,
    }
}

fn by_content(text: &str) -> Option<Dialect> {
    let has_line = |holds: fn(&str) -> bool| text.lines().map(str::trim).any(holds);
    let is_header = |line: &str| {
        let name = ["parser ", "lexer ", "tree "]
            .iter()
            .fold(line, |it, word| it.trim_start_matches(word));
        let name = name.strip_prefix("grammar ");
        let name = name.and_then(|it| it.split_once(';')).map(|(name, _)| name.trim());
        name.is_some_and(|name| name.chars().all(cursor::is_letter))
    };
    if ["COMPILER", "PRODUCTIONS"].iter().all(|word| coco::section(text, word).is_some()) {
        Some(Dialect::Coco)
    } else if yacc::is_marked(text) {
        Some(Dialect::Yacc)
    } else if has_line(is_header) {
        Some(Dialect::Antlr)
    } else if nearley::is_marked(text) {
        Some(Dialect::Nearley)
    } else {
        (has_line(lark::is_mark) && !text.contains("::=")).then_some(Dialect::Lark)
    }
}

fn read_as(text: &str, dialect: Option<Dialect>, notation: Notation) -> Result<Grammar, Refusal> {
    let (layout, dialect) = match dialect {
        Some(it @ Dialect::Yacc) => (yacc::read(text)?, it),
        Some(it @ Dialect::Antlr) => (antlr::read(text)?, it),
        Some(it @ Dialect::Coco) => (coco::read(text)?, it),
        Some(it @ Dialect::Abnf) => (abnf::read(text)?, it),
        Some(it @ Dialect::Lark) => (lark::read(text)?, it),
        Some(it @ Dialect::Nearley) => (nearley::read(text)?, it),
        _ => ebnf_or_bnf(text, dialect, notation)?,
    };
    if layout.rules.is_empty() {
        let message = format!("read as {}, this has no rule for a nonterminal", dialect.name());
        return Err(Refusal::syntax(Span::default(), message));
    }
    let mut grammar = build::grammar(layout, text)?;
    if matches!(dialect, Dialect::Ebnf | Dialect::Bnf) {
        doubts::remark_on_endless_rule(&mut grammar);
        precedence::remark_on_parted_brackets(&mut grammar);
    }
    leftovers::gather(&mut grammar.remarks, text);
    grammar.dialect = Some(dialect);
    Ok(grammar)
}

/// A text is EBNF if it quotes its terminals and leaves no other punctuation bare.
fn ebnf_or_bnf(
    text: &str,
    forced: Option<Dialect>,
    notation: Notation,
) -> Result<(Layout<'_>, Dialect), Refusal> {
    let (mut lexemes, verbatim) = lex::lex(text)?;
    let mut notes = Layout::default();
    let comments = leftovers::trailing_comments(&lexemes, text);
    comments::drop_after_semicolons(&mut lexemes, text, &mut notes);
    preamble::drop_legend(&mut lexemes, &mut notes);
    ornaments::drop_all(&mut lexemes, &mut notes);
    preamble::drop_tuple(&mut lexemes, &mut notes);
    preamble::drop_start_setting(&mut lexemes, &mut notes);
    heads::mark_bracketed_names(&mut lexemes);
    heads::add_definers(&mut lexemes, &mut notes);
    let definer = rules::mark_definers(&mut lexemes, text)?;
    lines::mark_repeated_definers(&mut lexemes, definer);
    lines::drop_text(&mut lexemes, text, definer, &mut notes)?;
    quotes::open_loose_quotes(&mut lexemes, text, &mut notes);
    patterns::join_bare(&mut lexemes, text, &mut notes);
    words::join_descriptions(&mut lexemes, text, &mut notes);
    words::list_choices(&mut lexemes, text);
    lines::add_bars(&mut lexemes, &mut notes);
    lines::drop_leading_bars(&mut lexemes, text, &mut notes);
    if forced.is_none() {
        peg::check_lexemes(&lexemes)?;
        peg::remark_on_hints(&lexemes, text, &mut notes);
    }
    // `''` is the empty word in BNF too.
    let quotes = lexemes.iter().filter(|it| it.kind == Quoted && !it.text.is_empty()).count();
    let is_plain = |it: &&form::Lexeme| it.kind == Symbol && !"|()[]{}.;,".contains(it.text);
    let signs = lexemes.iter().filter(is_plain).count();
    let has_hats =
        lexemes.iter().any(|it| it.kind == Meta && text[it.span.range()].ends_with(lex::HAT));
    let as_bnf = || Ok((bare::read(&lexemes, text, definer, notation)?, Dialect::Bnf));
    let as_ebnf = || quoted::read(&lexemes, text, definer).map(|it| (it, Dialect::Ebnf));
    let (mut layout, dialect) = match forced {
        Some(Dialect::Bnf) => as_bnf(),
        Some(_) => as_ebnf(),
        None if has_hats || quotes == 0 && definer != "=" => as_bnf(),
        None => as_ebnf().or_else(|refusal| {
            // A misplaced end, or a stray sign among many quotes, is a mistake and no other notation.
            let is_bare = if definer == "=" {
                let is_abnf = !text.contains('|') || text.contains("%x") || text.contains("1*");
                quotes == 0 && !text.contains(['/', '"', '\'']) || !is_abnf && signs > 2 * quotes
            } else {
                signs > 0
            };
            let Some((mut layout, dialect)) = is_bare.then(as_bnf).and_then(Result::ok) else {
                return Err(refusal);
            };
            let message = format!(
                "punctuation without quotes is read as terminals, because as EBNF {}",
                refusal.message
            );
            layout.remarks.insert(0, Remark { span: refusal.span, message });
            Ok((layout, dialect))
        }),
    }?;
    if forced.is_none() {
        layout.check_macros()?;
        layout.check_intersections()?;
        layout.check_signs()?;
        layout.remark_on_stray_signs();
    }
    if dialect == Dialect::Ebnf {
        let terminals: &[&str] = match notation.brackets {
            Some(Brackets::Terminals) => &["(", ")", "[", "]", "{", "}"],
            Some(Brackets::Mixed) => &["(", ")"],
            _ => &[],
        };
        let is_written = |it: &form::Lexeme| it.span.range().len() == 1;
        let brackets =
            layout.right_sides_mut().filter(|it| it.is(Meta, terminals) && is_written(it));
        brackets.for_each(|it| it.kind = Symbol);
        layout.remark_on_idle_groups();
    }
    layout.mark_braces_as_groups();
    layout.mark_classes();
    layout.mark_squares_as_groups();
    layout.mark_optional_names();
    layout.describe_empty_bodies(text);
    layout.remark_on_described_alternatives(text);
    if layout.bare || layout.needs_angles() {
        layout.remark_on_near_names();
    }
    layout.remark_on_leftovers(&comments, text);
    let start = notes.start.or_else(|| preamble::declared_start(text));
    layout.start = start.filter(|it| layout.names().contains(it.text));
    layout.remarks.extend(notes.remarks);
    layout.verbatim = verbatim;
    Ok((layout, dialect))
}
