//! Each notation of grammars, read and then printed in Wirth's.

use keller::Source;
use keller::ebnf::{Dialect, Grammar, Notation};

use crate::common::assert_refusals;

fn read(name: &str, text: &str) -> Grammar {
    let source = Source::new(name, text);
    Grammar::read(&source, Notation::default())
        .unwrap_or_else(|it| panic!("{}", it.render(&source)))
}

/// What is printed must also read back as itself.
fn assert_reads(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let printed = read(name, text).to_string();
        assert_eq!(printed.trim_end().replace('\n', " "), *expected, "{text}");
        assert_eq!(read("", &printed).to_string(), printed, "{text}");
    }
}

#[rustfmt::skip]
#[test]
fn the_dialects_of_ebnf() {
    assert_reads("", &[
        ("A ::= 'x'? B+ ('y' | 'z')*\nB ::= 'b'", r#"A = [ "x" ] B { B } { "y" | "z" } . B = "b" ."#),
        ("A ::= ( 'x' ) * B ?\nB ::= 'b'?", r#"A = { "x" } [ B ] . B = [ "b" ] ."#),
        ("1. A := 'x' B\n2. B := 'y'", r#"A = "x" B . B = "y" ."#),
        ("a: 'x' b\nb: 'y' | a", r#"a = "x" b . b = "y" | a ."#),
        ("A = 2 * 'x', {'y'}-, B - 'b'; B = ? a sign ?;", r#"A = "x" "x" ( "y" ) { "y" } B . B = "? a sign ?" ."#),
        ("A = 'a'..'e' | 'c' 'x' .", r#"A = "a".."b" | "c" | "d".."e" | "c" "x" ."#),
        ("A ::= [0-9] [eE] #xA", r#"A = "0".."9" ( "E" | "e" ) #xA ."#),
        ("A ::= [^b-y]", r#"A = ( #x0.."a" | "z"..#x10FFFF ) ."#),
        ("A = [to-do] . to-do = 'x' .", r#"A = [ <to-do> ] . <to-do> = "x" ."#),
        (r#"A = '\'' "\\" `"` ."#, r#"A = "'" "\\" '"' ."#),
        (r#"A = "\" B "\" . B = """ "x" """ ."#, r#"A = "\\" B "\\" . B = '"' "x" '"' ."#),
        ("A -> 'x' B\nB -> ? a sign ?", r#"A = "x" B . B = "? a sign ?" ."#),
        ("A -> ? x ?", r#"A = "?" "x" "?" ."#),
        ("A = r\"[ab]+\" r\"+\" .", r#"A = 'r"[ab]+"' "r" "+" ."#),
        ("<a> ::= <any sign but \" or |>", r#"a = 'any sign but " or |' ."#),
        ("(* a (* b *) c *) A = 'x' . -- d\n% e", r#"A = "x" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn bare_punctuation_is_notation_only_where_that_is_clear() {
    assert_reads("", &[
        ("<a> ::= (x|y) <a>? ;\n<b> ::= ( <a> ) * b ;", r#"a = ( "x" | "y" ) [ a ] . b = "(" a ")" "*" "b" ."#),
        ("sum -> sum+sum | it++ | (, sum)*", r#"sum = sum "+" sum | "it" "++" | { "," sum } ."#),
        ("<e> ::= (<e>)*<e> | '|' | -- <e>", r#"e = "(" e ")" "*" e | "|" | "--" e ."#),
        ("R -> R* | (R) | id", r#"R = R "*" | "(" R ")" | id ."#),
        ("<s> ::= go |\n<v> = <s>\n<v> ::= <empty>", r#"s = "go" | v "=" s . v = ε ."#),
        ("N = n\ns ::= s = N\ns ::= N", r#"N = "n" . s = s "=" N | N ."#),
        ("E ::= E - E | 'x'", r#"E = E "-" E | "x" ."#),
        ("<d> ::= 0 | 1 | ... | 9", r#"d = "0" | "1".."9" ."#),
        ("S ::= {\u{302} { S } }\u{302}", r#"S = { "{" S "}" } ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn the_files_of_parser_generators() {
    let yacc = "%token TO \"to\"\n%start b\n%%\na[x] : TO { f('}'); } \"to\" %prec TO\nb : a ';' | %empty ;\n%%\nc : d ;";
    assert_reads("", &[(yacc, r#"b = a ";" | ε . a = "TO" "TO" ."#)]);
    let antlr = "grammar G; options { k = 1; }\ns[int n] : x=W ys+=t*? EOF # L ;\nt : {p()}? 'w' | ~W ;\nW : 'w' ; Q : [;'\\]] -> skip ;";
    assert_reads("", &[(antlr, r#"s = "W" { t } . t = "W" | "~W" ."#)]);
    let coco = "COMPILER B\nTOKENS\n w = 'w' {'w'}.\nPRODUCTIONS\nA<.a<b> c.> = w (. x.y(); .) .\nB = { IF(f()) A<1> WEAK ',' } .\nEND B.";
    assert_reads("", &[(coco, r#"B = { A "," } . A = "w" ."#)]);
    let abnf = "a = 1*3B / %d33.34 ; note\nb = 2BIT\nA =/ *\"\\\"";
    assert_reads("g.abnf", &[(abnf, r#"a = b [ b [ b ] ] | ( "!" '"' ) | { "\\" } . b = "0".."1" "0".."1" ."#)]);
    let dialects = [yacc, antlr, coco, abnf].map(|text| read("", text).dialect());
    assert_eq!(dialects, [Dialect::Yacc, Dialect::Antlr, Dialect::Coco, Dialect::Abnf]);
}

#[test]
fn a_doubtful_reading_is_told() {
    for (text, words) in [
        ("S -> a\nExpressions\nT -> b", "going on with"),
        ("S -> T ;\nT -> U ;\nU -> V ;\nV -> a", "does not end in it"),
        ("<s> ::= a\n<v> := b", "starts a rule too"),
        ("S -> a S | empty", "the empty word is"),
        (r#"S = "("")" ."#, "one terminal"),
        ("S = T - 'a' . T = 'a' | 'b' .", "exception"),
        ("S -> a\nT -> b\nU -> c\nV -> d", "3 of 4 rules cannot be reached"),
        ("S = a b c d e .", "5 names have no rule"),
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
            ("a = §*9999\"x\"", "too-deep", "nested"),
            ("a = §3*2\"x\"", "syntax", "cannot stand here"),
            ("a = §%x7A-61", "syntax", "cannot stand here"),
        ],
    );
}

#[test]
fn terminals_with_typeset_quotes_read_back() {
    let read = |text: &str| Grammar::read(&Source::new("", text), Notation::default()).unwrap();
    let printed = read(r#"S = "a""’" "„" "b""" ."#).to_string();
    assert_eq!(Vec::from_iter(read(&printed).terminals()), ["a\"'", "\"", "b\""]);
}

#[test]
fn a_typeset_terminal_matches_either_spelling() {
    let source = Source::new("", r#"S = "a" "≤" "b" ."#);
    let grammar = Grammar::read(&source, Notation::default()).unwrap();
    let accepts = |text| grammar.parse(&Source::new("", text)).unwrap().is_accepted();
    assert_eq!(["a ≤ b", "a <= b", "a < b"].map(accepts), [true, true, false]);
}
