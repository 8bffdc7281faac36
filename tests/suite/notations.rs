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

#[rustfmt::skip]
#[test]
fn the_arrangement_of_lines() {
    assert_reads("", &[
        ("dish : SOUP\n : KEYWORD:raw side\nside\n : RICE\n : BREAD", r#"dish = "SOUP" | "KEYWORD:raw" side . side = "RICE" | "BREAD" ."#),
        ("S -> a S\n  -> b", r#"S = "a" S | "b" ."#),
        ("S -> a T\n\nThe tail\n\nT -> b\n======\n\na b", r#"S = "a" T . T = "b" ."#),
        ("S -> a |\n\nb\n\n  c\n\n| d", r#"S = "a" | "b" "c" | "d" ."#),
        ("s ::= 'a' s  ; more of it\n | ';' ; the last", r#"s = "a" s | ";" ."#),
        ("s ::= 'a' ; s | 'b' + s", r#"s = "a" ";" s | "b" "+" s ."#),
        ("s ::=\n | 'a' t\n | t\nt ::=\n | 'b'", r#"s = "a" t | t . t = "b" ."#),
        ("s ::=\n | 'a' t\nt ::= 'b'\n | 'c'", r#"s = ε | "a" t . t = "b" | "c" ."#),
        ("trip:\n  leg\n  trip then\n    leg\nleg:\n  walk", r#"trip = leg | trip "then" leg . leg = "walk" ."#),
        ("s =\n 'a'\n 'b' ;", r#"s = "a" "b" ."#),
        ("a : B a ; # as in b := 1\nb : C   # the last one\n | D # E ;", r##"a = "B" a . b = "C" | "D" "#" "E" ."##),
        ("<a> ===> x <b> | EMPTY\n<b> ===> EMPTY", r#"a = "x" b | ε . b = ε ."#),
        ("a ::== lambda x | b\nb ::== lambda", r#"a = "lambda" "x" | b . b = "lambda" ."#),
        ("a : [ITEM COMMA ?]* END?", r#"a = { [ "ITEM" [ "COMMA" ] ] } [ "END" ] ."#),
        ("a = b\nb = c ;\nc = d ;\nd = 'x' ;", r#"a = b . b = c . c = d . d = "x" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn what_is_borrowed_from_regular_expressions() {
    assert_reads("", &[
        ("A ::= REGEXP('[(a]+') | regex(x\\d(y|z)) | #'a+'", r##"A = "REGEXP('[(a]+')" | "regex(x\d(y|z))" | "#'a+'" ."##),
        ("A ::= regexp(',' regexp)\nregexp ::= 'r'", r#"A = regexp ( "," regexp ) . regexp = "r" ."#),
        ("A ::= 'x' /[^/]/ | /\\d+/", r#"A = "x" "/[^/]/" | "/\d+/" ."#),
        ("A ::= 'x'{2} 'y'{1,2} ('z'){1,}", r#"A = "x" "x" "y" [ "y" ] ( "z" ) { "z" } ."#),
        ("A ::= '#' ~('x'|'y')* .+", r##"A = "#" { "~('x'|'y')" } "." { "." } ."##),
        ("A ::= {'-'} [0-9]*\\.[xX]", r#"A = { "-" } { "0".."9" } "." ( "X" | "x" ) ."#),
        ("A ::= [01]+ [a-Z] 5", r#"A = "0".."1" { "0".."1" } ( "A".."Z" | "a".."z" ) "5" ."#),
        ("low ::= a-z\nhigh ::= A | . . . | Z", r#"low = "a".."z" . high = "A".."Z" ."#),
        ("A ::= {'x'}+ {'y'}", r#"A = ( "x" ) { "x" } { "y" } ."#),
        ("A ::= {'x'}? {'y' | 'z'}", r#"A = [ "x" ] ( "y" | "z" ) ."#),
        ("A ::= '('A')' | WHOLE\nWHOLE ::= x=A", r#"A = "(" A ")" | WHOLE . WHOLE = "x" "=" A ."#),
        ("sum -> \\( sum \\) (\\* sum) | n", r#"sum = "(" sum ")" ( "*" sum ) | "n" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn bare_brackets_go_by_what_they_hold() {
    assert_reads("", &[
        ("sum -> n ((+ | -) n)* | ( sum )", r#"sum = "n" { ( "+" | "-" ) "n" } | "(" sum ")" ."#),
        ("sum -> n { + n | - n }", r#"sum = "n" { "+" "n" | "-" "n" } ."#),
        ("open -> [ | { | ] | }", r#"open = "[" | "{" | "]" | "}" ."#),
        ("<b> ::= { <bs> }\n<bs> ::= <b> <bs> | ε", r#"b = "{" bs "}" . bs = b bs | ε ."#),
        ("<b> ::= { <c> }\n<c> ::= do <c> | x", r#"b = { c } . c = "do" c | "x" ."#),
        ("<t> ::= int [ ] | int [ n ]", r#"t = "int" "[" "]" | "int" "[" "n" "]" ."#),
        ("<a> ::= { {<a>}* {x}? }", r#"a = "{" { a } [ "x" ] "}" ."#),
        ("<rel>::==|<", r#"rel = "=" | "<" ."#),
        ("or ::= or || x | x", r#"or = or "||" "x" | "x" ."#),
        ("R := R | R\nR := [\nR := |", r#"R = R "|" R | "[" | "|" ."#),
        ("S -> 'a' S [0.3] | 'b' [0.7]", r#"S = "a" S | "b" ."#),
        ("<a> = 'x' b ;\n<b> = <a> ;", r#"a = "x" b . b = a ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn lark_and_antlr_3() {
    let lark = "?item.2: \"go\"i _TO -> move # far\n | /x+/i ~ 1..2\nstart: [item] \"to\"\n_TO: \"to\"\n%ignore \" \"";
    let antlr = "grammar G; tokens { TO='to'; } scope S { int n; }\ns : (t TO)=> t^ 'to'! -> ^(TO t ('|' | t)) | (options {greedy=true;} : t -> t)* -> ;\nt : TO ;";
    assert_reads("", &[
        (lark, r#"start = [ item ] "_TO" . item = "go" "_TO" | "/x+/" [ "/x+/" ] ."#),
        ("a: \"x\" -> one\n | \"0\"..\"9\" -> two", r#"a = "x" | "0".."9" ."#),
        (antlr, r#"s = t "TO" | { t } . t = "TO" ."#),
        ("a = 1*b\n// not yet\nb = \"x\"", r#"a = b { b } . b = "x" ."#),
    ]);
    assert_eq!(read("", lark).dialect(), Dialect::Lark);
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
        ],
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
        ("S -> a S / b", "separates alternatives"),
        ("S ->\n | a S", "an empty alternative"),
        ("S = 'a' S | 'ε' .", "without quotes"),
        ("S -> a S | #", "the empty word is"),
        ("S = ['a']? ['b' | 'c'] .", "options everywhere"),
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
