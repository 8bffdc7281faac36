//! What the readers of grammars refuse, and what they point out.

use keller::Source;
use keller::ebnf::{Dialect, Grammar, Notation};

use crate::common::assert_refusals;
use crate::notations::read;

#[test]
fn a_left_side_of_long_words_may_be_one_name() {
    let refusal = |text| {
        let source = Source::new("", text);
        read("", text).parse(&source).map(drop).unwrap_err().render(&source)
    };
    assert!(refusal("top -> LastItem\nLast Item -> x").contains("meant as one name"));
    assert!(!refusal("S -> a B\na B -> b").contains("meant as one name"));
}

#[test]
fn a_plain_grammar_gets_no_note() {
    for text in [
        "Sum -> Number + Sum | Number\nNumber -> NUMBER",
        "S -> A # A\nA -> | a A | b A",
        "s = 'x' | '(', s, ')' | '[', ']' | '[', s, ']' ;",
        "s ::= 'a' s | /* empty */",
        "P -> N items\nitems -> NUM items | N\nN -> x",
    ] {
        assert_eq!(read("", text).remarks(), [], "{text}");
    }
}

#[test]
fn what_would_be_misread_is_refused() {
    assert_refusals(
        |source| Grammar::read(source, Notation::default()),
        &[
            ("S §<- 'a' S / 'b'", "syntax", "PEG"),
            ("S ::= 'a' S §/ 'b'", "syntax", "PEG"),
            ("S = 'a'* S §/ 'b'", "syntax", "PEG"),
            ("S ::= §!'a' T | 'b'", "syntax", "PEG"),
            ("s §= { \"a\" ~ s | \"b\" }", "syntax", "PEG"),
            ("§tree grammar T;\ns : ^(A s) ;", "syntax", "trees"),
            ("a : b+ ;\n§b | 'x' ;", "syntax", "belongs to no rule"),
            ("?a: b§{c}", "syntax", "Lark"),
            ("§@@grammar::G\ns = 'a' | 'b' ;", "syntax", "PEG"),
            ("s ::= '(' §many(t) ')'\nt ::= 'x'", "syntax", "macro"),
            ("s ::= 'a' §many<t>\nt ::= 'x'", "syntax", "macro"),
            ("s ::= t §& u | '&'\nt ::= 'x'\nu ::= 'y'", "syntax", "intersection"),
            ("s ::= 'a' 'b' | 'c' 'd' | s §& (s)", "syntax", "intersection"),
            ("<s> ::= a <t>\n\n§<t> b | c\n<u> ::= d", "syntax", "belongs to no rule"),
            ("s ::= '(' left§:s ')' | '+'", "syntax", "quotes its terminals"),
            ("s ::= '(' s§^ ')' | '+'", "syntax", "quotes its terminals"),
            ("s -> §two[t] {% id %}", "syntax", "macro"),
            ("?a: b\n§two{x}: x x", "syntax", "macro"),
            (r#"d = "0" | 1§" | "2" | "3" ."#, "syntax", "missing before this"),
            ("a ::= b\nb ::= c\nc ::= d§;\nd ::= e\ne ::= ';'", "syntax", "few rules end so"),
            ("s = '(' §? a sign ? ')' .", "syntax", "not EBNF"),
            ("%%\ns : §%none | 'a' ;", "syntax", "`%none`"),
            ("%%\ns : 'a' §[ 'b' ] ;", "syntax", "cannot stand here"),
            ("s -> \"a\" {% id %}§:?", "syntax", "cannot stand here"),
            ("§#s -> a", "syntax", "is a comment"),
            ("<s> ::= '(' §<s ')' | '+'", "syntax", "has no `>`"),
            ("<s> ::= 'a' |\n  §::= 'b'", "syntax", "a bar before it"),
            ("§the cat\nsat on\nthe mat", "syntax", "needs a rule"),
        ],
    );
    assert_refusals(
        |source| {
            let mut notation = Notation::default();
            notation.dialect = Some(Dialect::Coco);
            Grammar::read(source, notation)
        },
        &[("COMPILER S\n §Production\nS = 'x' .\nEND S.", "syntax", "`PRODUCTIONS`")],
    );
    let named = Source::new("g.pest", "s = { \"a\" }");
    assert!(Grammar::read(&named, Notation::default()).unwrap_err().message.contains("PEG"));
}

#[test]
fn a_doubtful_reading_is_told() {
    for (text, words) in [
        ("S -> a\nExpressions\nT -> b", "going on with"),
        ("S -> T ;\nT -> U ;\nU -> V ;\nV -> a", "does not end in it"),
        ("<s> ::= a\n<v> := b", "starts a rule too"),
        ("S -> a\n\nThe end", "is skipped"),
        ("S -> a T / b", "separates alternatives"),
        ("S ->\n | a S", "an empty alternative"),
        ("S = 'a' S | 'ε' .", "without quotes"),
        ("S -> a S | #", "the empty word is"),
        ("S = ['a']? ['b' | 'c'] ['d'] .", "read as options"),
        ("S -> full | empty", "the empty word is"),
        ("s = 'a'\n | 'b' s\n   'c' .", "going on with"),
        ("s =\n t\n 'b'\nt = ';' ;\nu = t ;", "going on with"),
        ("s ::= 'a' t\nt ::=", "no body"),
        ("s ::= 'a' | ( s )", "read as a group"),
        ("s ::= 'a' 'b' 'c' @ s", "`@` is read as a terminal"),
        ("s : LPAREN s + END", "`+` is read as a terminal"),
        ("<s> ::= go <s | x", "has no `>`"),
        ("s -> go s          not done yet\n | x", "a comment starts"),
        ("# a PEG\ns = 'a' s | 'b'", "order of alternatives"),
        (r#"S = "("")" ."#, "one terminal"),
        ("S = T - 'a' . T = 'a' | 'b' .", "exception"),
        ("S -> a\nT -> b\nU -> c\nV -> d", "3 of 4 rules cannot be reached"),
        ("sum -> sum + n", "`sum` never ends"),
        ("top -> ItemList\nitem_list -> x", "`item_list` is not used"),
        ("s -> a b*", "`*` is read as a terminal"),
        ("<a> ::= x [ ] { , x }", "some others not"),
        ("S = a b c d e .", "5 names have no rule"),
        ("S = a b c d e .", "`a`, `b`, `c`, `d`, `e` have no rule"),
        ("A -> a\nB -> A\nC -> D\nD -> B C | d", "`C` reaches 4, so try `--start C`"),
        ("<s> ::= go <block>\n<block> ::= { <item> }", "may be terminals"),
        ("s -> a t\n\nSome words\n\nt -> b\n\nMore words", "skipped (also in line 7)"),
        ("s -> a t\n* b\nt -> c", "going on with"),
        ("<s> ::= go <t> + \"<t>\"\n<t> ::= x", "holds a name"),
        ("s = '0-9' s | 'x' .", "not as a set of characters"),
        ("<s> ::= <t> , t\n<t> ::= x", "a rule for it in `< >`"),
        ("s = 'text' text .", "the same as the one in quotes"),
        ("s -> a s | b }", "no rule has its partner"),
        ("<or> ::= <x> | <or> | <x>", "adds nothing"),
        ("op -> + | // | mod", "skipped as a comment"),
        ("s -> a s | b ! not quite right yet", "a comment starts"),
        ("s -> a s | t | %\nt -> b t | %", "the empty word is"),
        ("d = '0' | '...' | '9' .", "though they have quotes"),
        ("s = '{' s | 'x' '}' .", "separates whole sequences"),
        ("s = '+' | '-', t ; t = 'x' ;", "separates whole sequences"),
        ("s = t, 'e' | 'E' ; t = 'x' ;", "separates whole sequences"),
        ("s = t, '{' | 'do', t ; t = 'x' ;", "separates whole sequences"),
        ("s ::= 'a' s | /* a word */", "only a comment"),
        (r#"d = "0" | 1" | "2" | 3" ."#, "a quote may be missing"),
        ("d = '0' | 1' | '2' .", "`1'` has no rule"),
        ("s = '(' s ? ')' .", "read as an operator"),
        ("s = 'a' | 'b' || 'c' .", "makes an empty alternative"),
        ("s = '#' .* ;", "not as any character"),
        ("s -> a s | EMPTY_WORD", "the empty word is"),
        ("s -> if_part | else_part\nif_part -> IF s", "named like a rule"),
        ("<s> ::= go <n>+, end", "not as its separator"),
        ("grammar G; s : ('a' (EOF | ';'))+ ;", "need not end"),
        ("grammar G; s : t 'a' ; t : 'b' EOF ;", "need not end"),
        ("grammar G; s : 'ID' ID ; ID : [a-z]+ ;", "token of the same name"),
        ("?s: \"a\"i", "any case"),
        ("s -> \"a\"i {% id %}", "any case"),
        ("word -> [a-z]+?", "`+?` is read as a terminal, not as an operator"),
        ("real -> [0-9]+.[0-9]+", "`+.` is read as a terminal, not as an operator"),
        ("all ::= [one two ?]*", "`?` is read as a terminal, not as an operator"),
        ("S -> a #note", "a comment starts"),
        ("S -> b  # if", "a comment starts"),
        ("Top -> Ws x WS\nWs -> blank", "is `Ws` meant?"),
        ("top -> go adress\naddress -> x", "is `address` meant?"),
        ("as -> a as | bs | None\nbs -> b bs | None | none", "unlike `None`"),
        ("<op> ::= | '-' | '!'", "an empty alternative"),
        ("TOP -> go BODY end | REST\nBODY -> x", "but read as a terminal: `REST`"),
        ("top -> top x | list\nlist -> y list\nlast -> list", "`list` never ends"),
    ] {
        let grammar = read("", text);
        let all = [grammar.remarks(), &grammar.warnings()].concat();
        assert!(all.iter().any(|it| it.message.contains(words)), "{text}: {all:?}");
    }
}

#[test]
fn what_cannot_be_written_out_is_refused() {
    let doubling = format!("a = {}\"x\"{}", "2(".repeat(40), ")".repeat(40));
    let mut notation = Notation::default();
    notation.dialect = Some(Dialect::Abnf);
    assert_eq!(Grammar::read(&Source::new("", &doubling), notation).unwrap_err().code, "too-large");
    assert_refusals(
        |source| Grammar::read(source, notation),
        &[
            ("a = §99999999999*\"x\"", "too-large", "written out"),
            ("a = §9999999\"\"", "too-large", "written out"),
            ("a = §*400(*400\"x\")", "too-deep", "nested"),
            ("a = §3*2\"x\"", "syntax", "cannot stand here"),
            ("a = §%x7A-61", "syntax", "cannot stand here"),
        ],
    );
}
