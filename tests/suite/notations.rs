//! Each notation of grammars, read and then printed in Wirth's.

use keller::Source;
use keller::ebnf::{Brackets, Dialect, Grammar, Notation};

pub(crate) fn read(name: &str, text: &str) -> Grammar {
    let source = Source::new(name, text);
    Grammar::read(&source, Notation::default())
        .unwrap_or_else(|it| panic!("{}", it.render(&source)))
}

/// What is printed must also read back as itself.
pub(crate) fn assert_reads(name: &str, cases: &[(&str, &str)]) {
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
        ("1. S -> a S\n2.   | b", r#"S = "a" S | "b" ."#),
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
        ("a : [ITEM COMMA ?]* END?", r#"a = { "ITEM" [ "COMMA" ] } [ "END" ] ."#),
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
        ("A ::= -?[1-9] U+0041 [\\0\\v]", r#"A = [ "-" ] "1".."9" "A" ( #x0 | #xB ) ."#),
        ("=== Small ones ===\nlow := a - z | a - b", r#"low = "a" | "b" | "c".."z" | "a" "-" "b" ."#),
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
        ("sum -> n { op n } [ ! ] | ( sum )", r#"sum = "n" { "op" "n" } [ "!" ] | "(" sum ")" ."#),
        ("S -> S { S } | ε", r#"S = S "{" S "}" | ε ."#),
        ("call -> F LPAREN [ARG] (END)", r#"call = "F" "LPAREN" [ "ARG" ] ( "END" ) ."#),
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
fn rules_with_rare_signs_or_none() {
    assert_reads("", &[
        ("trip\n  leg\n  trip 'then' leg\nleg\n  'walk'", r#"trip = leg | trip "then" leg . leg = "walk" ."#),
        ("S ( S ) T\nS x\nT = S\nT y\nT z", r#"S = "(" S ")" T | "x" . T = "=" S | "y" | "z" ."#),
        ("s ~ 'a' t | t\nt ~ 'b'", r#"s = "a" t | t . t = "b" ."#),
        ("s <- 'a' s | 'b'", r#"s = "a" s | "b" ."#),
        ("<s> ::= a <t> <u>\n<t> :: = b\n<u> :: c", r#"s = "a" t u . t = "b" . u = "c" ."#),
        ("[Go] -> run([Far]) || stay\n[Far] -> mile", r#"Go = "run" "(" Far ")" | "stay" . Far = "mile" ."#),
        ("s := a t\n  := b\nt := c", r#"s = "a" t | "b" . t = "c" ."#),
        ("s : A\n    B s\n  : C", r#"s = "A" "B" s | "C" ."#),
        ("s = v = e ;\n | e\nv = x\ne = v + v", r#"s = v "=" e ";" | e . v = "x" . e = v "+" v ."#),
        ("Todo: add loops\ns : A t\nt : B", r#"s = "A" t . t = "B" ."#),
        ("%%\ns : A t\n  : B ;\nt : C ;", r#"s = "A" t | "B" . t = "C" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn alternatives_without_a_single_bar() {
    assert_reads("", &[
        ("s -> go s\n     t\nt -> a\n     b", r#"s = "go" s | t . t = "a" | "b" ."#),
        ("s ::= 'a'\n | 'b'\n   'c'\n | 'd' s\n   'e'", r#"s = "a" | "b" | "c" | "d" s "e" ."#),
        ("S -> aS / b", r#"S = "a" S | "b" ."#),
        ("S -> a S │ b", r#"S = "a" S | "b" ."#),
        ("s => a s || b", r#"s = "a" s | "b" ."#),
        ("s -> || t s | t\nt -> x", r#"s = "||" t s | t . t = "x" ."#),
        ("s -> s || x\ns -> x", r#"s = s "||" "x" | "x" ."#),
        ("sum:\n n\n sum op n\nop: one of\n + <<\n *", r#"sum = "n" | sum op "n" . op = "+" | "<<" | "*" ."#),
        ("sum:\n sum ('+' | '-') n\n n\nn:\n 'x'\n 'y'", r#"sum = sum ( "+" | "-" ) n | n . n = "x" | "y" ."#),
        ("s:\n ('+' | '-')\n 'x'", r#"s = ( "+" | "-" ) "x" ."#),
        ("or:\n a\n b\n c\n d\n or | a", r#"or = "a" | "b" | "c" | "d" | or "|" "a" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn words_that_may_be_the_empty_one() {
    assert_reads("", &[
        ("S -> a S | empty", r#"S = "a" S | ε ."#),
        ("S -> full | empty", r#"S = "full" | "empty" ."#),
        ("<list> ::= 'x' <list> | E", r#"list = "x" list | ε ."#),
        ("S -> a S | T | e\nT -> b T | e", r#"S = "a" S | T | ε . T = "b" T | ε ."#),
        ("S -> d S | T | e\nT -> b T | e", r#"S = "d" S | T | "e" . T = "b" T | "e" ."#),
        ("S -> a S a | #", r##"S = "a" S "a" | "#" ."##),
        ("S -> ( S ) S\nS -> ''", r#"S = "(" S ")" S | ε ."#),
        ("s ::= t\nt ::= # some other token", r#"s = t . t = "some other token" ."#),
        ("s ::= 'a' t\nt ::= // some token", r#"s = "a" t . t = "some token" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn square_brackets_that_are_no_options() {
    assert_reads("", &[
        ("s ::= ['a' 'b']* ['c']", r#"s = { "a" "b" } [ "c" ] ."#),
        ("s ::= ['a' s]? ['b' | 'c']", r#"s = [ "a" s ] ( "b" | "c" ) ."#),
        ("s ::= ['a' s]? ['b' | 'c'] ('d' | 'e')", r#"s = [ "a" s ] [ "b" | "c" ] ( "d" | "e" ) ."#),
        ("s ::= ['a'-'f' '_']", r#"s = ( "a".."f" | "_" ) ."#),
        ("s ::= 'x' ['0'..'9']", r#"s = "x" [ "0".."9" ] ."#),
        ("s ::= [a-f | x-z] [\\d_] [STOP]", r#"s = ( "a".."f" | "x".."z" ) ( "0".."9" | "_" ) [ "STOP" ] ."#),
        ("box ::= { {box} } [tag] [ n ]", r#"box = "{" { box } "}" [ "tag" ] "[" "n" "]" ."#),
        ("<b> ::= { <b>* }", r#"b = "{" { b } "}" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn what_is_said_in_words() {
    assert_reads("", &[
        ("s = '<' { any character but '>' } '>' .", r#"s = "<" { "any character but '>'" } ">" ."#),
        ("s ::= <any sign\n  at all>", r#"s = "<any sign at all>" ."#),
        ("call -> name args_opt\nargs -> x", r#"call = "name" [ args ] . args = "x" ."#),
        ("sum -> long-sum | sum-sum", r#"sum = "long-sum" | sum "-" sum ."#),
        ("s -> a s | b\n\nThe word 'b' ends it.", r#"s = "a" s | "b" ."#),
        ("s -> a s | b\n\n=== First sets ===\ns 'a' 'b'", r#"s = "a" s | "b" ."#),
        ("s = a b ;;\na = (* lexed *) ;\nb = (* lexed *) ;", r#"s = a b . a = "lexed" . b = "b" ."#),
        ("s ::= ? .*$ ? | 'a' s | {- no more -}", r#"s = "? .*$ ?" | "a" s | ε ."#),
        ("<s> -> <(> <s> <)> | <->", r#"s = "(" s ")" | "-" ."#),
        ("* -> many\n| -> or\ns : KW:go s\n : END", r#"s = "KW:go" s | "END" ."#),
        ("<s> ::= <s> \\<= n | n", r#"s = s "<=" "n" | "n" ."#),
        (";; moves\ns ::= 'a' ;; one | two", r#"s = "a" ."#),
        ("S -> a S 0.25\nS -> T 0.75\nT -> b 1.0", r#"S = "a" S | T . T = "b" ."#),
        ("a -> b ';'\nb -> c ;\nc -> d ;\nd -> 'x'*?", r#"a = b ";" . b = c . c = d . d = { "x" } ."#),
        ("a ::= + b\n ;\nb ::= c\nc ::= -\n ;", r#"a = "+" b . b = c . c = "-" ."#),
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

#[rustfmt::skip]
#[test]
fn each_pair_of_brackets_is_judged_by_itself() {
    assert_reads("", &[
        ("<go> ::= if ( x ) { <go> } [ else <go> ] | <id> [ <expr> ]\n<expr> ::= n { + n }",
         r#"go = "if" "(" "x" ")" "{" go "}" [ "else" go ] | id "[" expr "]" . expr = "n" { "+" "n" } ."#),
        ("<all> ::= { <one> }\n<one> ::= int [ ] | f ( [ <all> ] )", r#"all = { one } . one = "int" "[" "]" | "f" "(" [ all ] ")" ."#),
        ("<go> ::= x <block>\n<block> ::= { <go> }", r#"go = "x" block . block = { go } ."#),
        ("<go> ::= do <block> end\n<block> ::= { <go> }", r#"go = "do" block "end" . block = { go } ."#),
        ("<col> ::= <type> [ <constraint> ]", r#"col = "type" [ "constraint" ] ."#),
        ("<a> ::= x [ <b> ] | ε\n<b> ::= y | ε", r#"a = "x" [ b ] | ε . b = "y" | ε ."#),
        ("<a> ::= x [<b>] | ε\n<b> ::= y | ε", r#"a = "x" [ b ] | ε . b = "y" | ε ."#),
        ("<a> ::= x | {<b>}", r#"a = "x" | { "b" } ."#),
        ("box ::= new { { lid } { side } } { tag }", r#"box = "new" "{" { "lid" } { "side" } "}" { "tag" } ."#),
        ("all -> (one) * END\none -> (A B)?", r#"all = { one } "END" . one = [ "A" "B" ] ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn dots_repeat_what_is_before_them() {
    assert_reads("", &[
        ("<a> ::= go <b>... [, <b>]...", r#"a = "go" "b" { "b" } { "," "b" } ."#),
        ("a ::= b ',' ... ',' b | 'x' b b ...\nb ::= 'y'", r#"a = b { "," b } | "x" b { b } . b = "y" ."#),
        ("e ::= n | (use ([n e] ...) e ...)", r#"e = "n" | "(" "use" "(" { "[" "n" e "]" } ")" { e } ")" ."#),
        ("<a> ::= <arg-list> , ... | <b> ... <c>", r#"a = "arg-list" "," "..." | "b" "..." "c" ."#),
        ("a = 'x' | 'yy' | ... .", r#"a = "x" | "yy" | "..." ."#),
        ("abc ::= a | .. | Z | [0..9]", r#"abc = ( "A".."Z" | "a".."z" ) | "0".."9" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn what_surrounds_the_rules_is_skipped() {
    assert_reads("", &[
        ("N = {A, S}\nT = {a}\nS0 = S\nP = {\nA -> a,\nS -> A S | A\n}", r#"S = A S | A . A = "a" ."#),
        ("%start top\n<n> ::= - <n> %prec NEG | 1\n<top> ::= <n>", r#"top = n . n = "-" n | "1" ."#),
        ("- s -> a t\n- t -> b", r#"s = "a" t . t = "b" ."#),
        ("S -> a T (1)\nT -> b (2)\nT -> c (well tested)", r#"S = "a" T . T = "b" | "c" ."#),
        ("s ::= a \\\n  t \\| b\nt ::= c", r#"s = "a" t | "b" . t = "c" ."#),
        ("s = 'a' t; #first one\nt = 'b'; #last", r#"s = "a" t . t = "b" ."#),
        ("s ::= 'go' t\nTODO: more of s\nt ::= 'on'\n\ns 'is' done", r#"s = "go" t . t = "on" ."#),
        ("a = b .\nb = c\nc = 'x' .", r#"a = b . b = c . c = "x" ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn a_symbol_goes_by_its_use() {
    assert_reads("", &[
        ("s ::= 'a'\ns |= 'b'\n  |= 'c'", r#"s = "a" | "b" | "c" ."#),
        ("< s > ::= a < s > | b", r#"s = "a" s | "b" ."#),
        ("t -> t -> t | u\nu -> v\nv -> & | | | ^", r#"t = t "->" t | u . u = v . v = "&" | "|" | "^" ."#),
        ("go -> while | x\nwhile -> while x go", r#"go = while | "x" . while = "while" "x" go ."#),
        ("<if> ::= if '(' <if> ')' then go else", r#"if = "if" "(" if ")" "then" "go" "else" ."#),
        ("<s> ::= 'go' t 'on' + 'and'\n<t> ::= 'x'", r#"s = "go" t "on" "+" "and" . t = "x" ."#),
        ("<s> ::= else <e>\n<e> ::= x", r#"s = "else" e . e = "x" ."#),
        ("s -> a s | ø\nt -> b | ø\nu -> ø", r#"s = "a" s | ε . t = "b" | ε . u = ε ."#),
        ("n ::= \\d+(\\.\\d+)? | x", r#"n = "\d+(\.\d+)?" | "x" ."#),
        ("<n> ::= a run of digits", r#"n = "a run of digits" ."#),
    ]);
    assert_eq!(Vec::from_iter(read("", "e ::= x | λ x . e").terminals()), ["x", "λ", "."]);
}

#[rustfmt::skip]
#[test]
fn nearley_and_the_kin_of_other_tools() {
    assert_reads("", &[
        ("@{% let a = 1; %}\ns -> (%w | \"x\"i):* t:? {% id %} # all\nt -> null | [a-c]:+", r#"s = { "w" | "x" } [ t ] . t = ε | "a".."c" { "a".."c" } ."#),
        ("%start <int> s\n%%\ns: (* two *)\n | A { 1 }\n | t { 2 }\nt: { 0 } | B { 1 }", r#"s = "A" | t . t = ε | "B" ."#),
        ("%start s\n%%\ns: | s A { f(); }", r#"s = ε | s "A" ."#),
        ("%lex\n%%\n\"a\" return 'A'\n/lex\n%%\ns : A ;", r#"s = "A" ."#),
        ("s : s A { $$ = $1; } | B ;", r#"s = s "A" | "B" ."#),
        ("COMPILER S PRODUCTIONS S = \"x\" . END S.", r#"S = "x" ."#),
        ("a = *(*b \"x\")\nb = \"y\"", r#"a = { { b } "x" } . b = "y" ."#),
    ]);
}

/// Stored grammars rely on this: with `::=`, `[ ]` and `{ }` are what `--brackets mixed` makes them.
#[test]
fn the_brackets_of_textbooks_are_notation() {
    let mut mixed = Notation::default();
    mixed.brackets = Some(Brackets::Mixed);
    for rule in [
        "<stmt> ::= if <c> then <s> [ else <s> ]",
        "<id> ::= <letter> { <letter> }",
        "<call> ::= <id> [ <args> ]",
        "<block> ::= begin { <stmt> } end",
        "<block> ::= { <decl> } <stmt>",
        "<block> ::= [ <consts> ] [ <vars> ] <stmt>",
        "<compound> ::= { <stmt> }",
        "<num> ::= [ <sign> ] <digits>",
        "<array> ::= array [ <size> ] of <type>",
        "<array-decl> ::= [ <mode> ] <id> of <type>",
        "<ret> ::= return [ <expr> ]",
        "<range> ::= <expr> [ <expr> ]",
        "<label> ::= <id> [ <number> ]",
        "<fun> ::= <id> ( <params> ) { <stmt> }",
        "<head> ::= proc <id> ( <params> ) { <decl> } <body>",
        "<choice> ::= if <c> then { <stmt> } else { <stmt> } fi",
        "<choice> ::= if <c> then { <stmt> } [ else { <stmt> } ]",
        "<loop> ::= do { <stmt> } while <c>",
        "<prog> ::= { <decls> } <main>\n<decls> ::= <decl> <decls> | <decl>",
        "<item> ::= <word> | { <digits> }",
        "<e> ::= <t> { + <t> }\n<t> ::= <id> [ <index> ] | ( <e> )",
        "<real> ::= <digit> { <digit> } [ . { <digit> } ]",
        "<line> ::= [ <label> : ] <x> { ; <x> }",
        "<a> ::= <b> {<c>} [ <d> ]",
        "<id> ::= <letter> | <letter> { <digit> }",
        "<e> ::= <t> | <e> { + <t> }\n<block> ::= { <e> }",
        "S ::= a { S } b",
    ] {
        for more in
            ["", "\n<u> ::= u | ε\n<v> ::= v | ε", "\n<u> ::= ( <u> ) | u", "\n<u> ::= 'u' + <u>"]
        {
            let text = format!("{rule}{more}");
            let expected = Grammar::read(&Source::new("", &text), mixed).unwrap();
            let grammar = read("", &text);
            assert_eq!(grammar.to_string(), expected.to_string(), "{text}");
            assert!(!grammar.terminals().any(|it| "[]{}".contains(it)), "{text}");
        }
    }
}

#[rustfmt::skip]
#[test]
fn signs_of_the_notation_may_be_terminals() {
    assert_reads("", &[
        ("<v> ::= <name> | <name> [ <expr> ]", r#"v = "name" | "name" "[" "expr" "]" ."#),
        ("<s> ::= while ( c ) { <s> } | x", r#"s = "while" "(" "c" ")" "{" s "}" | "x" ."#),
        ("<s> ::= \\[ <s> \\] [ x ]", r#"s = "[" s "]" [ "x" ] ."#),
        ("<s> ::= \" { <c> } \"\n<c> ::= x", r#"s = '"' { c } '"' . c = "x" ."#),
        ("s -> x more\nmore -> | x more\nmore ->", r#"s = "x" more . more = "|" "x" more | ε ."#),
        ("s -> s or x | x\nor -> |", r#"s = s or "x" | "x" . or = "|" ."#),
        ("s -> s || x 丨 x", r#"s = s "||" "x" | "x" ."#),
        ("s -> '' | x# = s", r##"s = ε | "x" "#" "=" s ."##),
        ("s -> t != s | !\nt -> u t | !\nu -> x | !", r#"s = t "!=" s | ε . t = u t | ε . u = "x" | ε ."#),
        ("<s> ::= n ((* | /) n)?", r#"s = "n" [ ( "*" | "/" ) "n" ] ."#),
        ("P : {\n s -> a s\n s -> b\n}", r#"s = "a" s | "b" ."#),
        ("<!-- all -->\n<s> --> a <t>\n<<the rest>>\n<t> --> b", r#"s = "a" t . t = "b" ."#),
    ]);
    let coco = "COMPILER S\nRULES\nS<<out int n>> = LOCAL<<int m;>> 'x' SEM<<n = 1;>> .\nEND S.";
    assert_reads("g.atg", &[(coco, r#"S = "x" ."#)]);
}

#[rustfmt::skip]
#[test]
fn notations_borrow_from_each_other() {
    assert_reads("", &[
        ("d = 'a' | '...' | 'z' | '.' | '...' | ':' .", r#"d = "a".."z" | "." | "..." | ":" ."#),
        ("s = t - 'a' - 'b' ; t = 'c' ;", r#"s = t . t = "c" ."#),
        ("s ::= '(', t - 'a', ')', t ; t ::= 'c' ;", r#"s = "(" t ")" t . t = "c" ."#),
        ("s = ('a' s):* 'b':?", r#"s = { "a" s } [ "b" ] ."#),
        ("s = t *('*' t) | 'x' .", r#"s = "t" { "*" "t" } | "x" ."#),
        ("s ::= '(' s ')' *(',' s) | 'x'", r#"s = "(" s ")" { "," s } | "x" ."#),
        ("s = 1*BIT | 'x'", r#"s = "0".."1" { "0".."1" } | "x" ."#),
        ("s = 'a' s || 'b' .", r#"s = "a" s | "b" ."#),
        ("s -> a s | &epsilon;", r#"s = "a" s | ε ."#),
        ("s = '(' s ? ')' .", r#"s = "(" [ s ] ")" ."#),
        ("s ::= 'a' t ;\nt ::= ^[a-z]+$ ;", r#"s = "a" t . t = "^[a-z]+$" ."#),
        ("one -> x two\ntwo -> y\nstart = 'two'", r#"two = "y" . one = "x" two ."#),
        ("as -> a as | bs | None\nbs -> b bs | None", r#"as = "a" as | bs | ε . bs = "b" bs | ε ."#),
    ]);
    assert_reads("g.abnf", &[
        (r#"s = """ s """ / "x""#, r#"s = '"' s '"' | "x" ."#),
        ("s = /[a-z']+/", r#"s = "/[a-z']+/" ."#),
        (r#"s = 1*9999"x""#, r#"s = "x" { "x" } ."#),
    ]);
}

#[rustfmt::skip]
#[test]
fn what_is_dropped_leaves_its_neighbours_alone() {
    assert_reads("g.g4", &[
        ("s : 'a' EOF? | 'b' e=EOF*? ;", r#"s = "a" | "b" ."#),
        ("s : 'a' {x} ? 'b' {y}? => 'c' ;", r#"s = "a" "b" "c" ."#),
        ("s : 'a' (EOF => B | B => C) ;", r#"s = "a" ( "B" | "C" ) ."#),
        ("s : 'a' (: 'b')? (options {k=1;} @init {} : 'c')* ;", r#"s = "a" [ "b" ] { "c" } ."#),
        ("s : A 'a' ; fragment F : 'a' ; A : 'a' -> mode(M) ; B : 'a' ;", r#"s = "A" "A" ."#),
    ]);
    assert_reads("g.y", &[("%token P \"+\"\n%%\ns : P[l] \"+\" '+' ;", r#"s = "P" "P" "+" ."#)]);
    assert_reads("g.lark", &[("!?s: \"a\"\n%ignore \" \"\n | \"b\"", r#"s = "a" ."#)]);
    assert_reads("g.abnf", &[("s = BIT %S\"a\"\nBIT =/ \"x\"", r#"s = BIT "a" . BIT = "0".."1" | "x" ."#)]);
    assert_reads("", &[
        ("1 <s> ---> a <t>\n2 <t> ------> b\n3 <t> --- > c", r#"s = "a" t . t = "b" | "c" ."#),
        ("s ::= 'a' #... and more", r#"s = "a" ."#),
    ]);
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

#[test]
fn a_pattern_that_starts_like_a_comment_is_a_terminal() {
    let grammar = read("", "S ::= /*:ä/");
    assert_eq!(Vec::from_iter(grammar.terminals()), ["/*:ä/"]);
}

#[test]
fn a_control_character_in_a_comment_that_is_a_body_is_a_blank() {
    assert_reads("", &[("<a> ::= // any\u{90}sign\u{1}\n", r#"a = "any sign" ."#)]);
}
