//! Names the Haskell, and the C, that students write where H0 is asked for.

use crate::base::token::{Mistake, Token};
use crate::base::{Refusal, Span, abridged};

const OPERATORS: [&str; 5] = ["+", "-", "*", "`div`", "`mod`"];
const BY_IF: &str = "write one equation, and tell the cases apart with `if x1 == 0 then … else …`";

pub(super) fn hint(m: &Mistake, text: &str) -> Option<Refusal> {
    main_first(m)
        .or_else(|| frame(m))
        .or_else(|| foreign(m))
        .or_else(|| head(m, text))
        .or_else(|| conditional(m, text))
        .or_else(|| name(m, text))
        .or_else(|| operator(m))
}

fn main_first(m: &Mistake) -> Option<Refusal> {
    let is_first =
        m.ahead(0) == "main" && matches!(m.behind(1), "" | "where") && !m.expects("main");
    is_first
        .then(|| Refusal::syntax(m.span, "in H0, `main` comes last, after at least one function"))
}

pub(super) fn other_name(span: Span, name: &str) -> Refusal {
    let message = format!("`{}` cannot be a variable in H0", abridged(name));
    Refusal::new("parameter-names", span, message)
        .help("the variables are `x1`, `x2` and so on, in that order")
}

fn inner_call(span: Span) -> Refusal {
    Refusal::new(
        "not-a-tail-call",
        span,
        "in H0, a call cannot be part of an expression or argument",
    )
    .help("carry the result so far in a parameter, as in `f (x1 - 1) (x1 * x2)`")
}

fn inner_if(span: Span) -> Refusal {
    Refusal::new("inner-if", span, "in H0, an `if` cannot be part of an expression or argument")
        .help("move it outwards, as in `if b then x1 + 1 else x1 + 2`")
}

fn inner_sign(span: Span, example: &str) -> Refusal {
    Refusal::new("inner-sign", span, "a minus sign can only start an expression")
        .help(format!("use parentheses, as in `{example}`"))
}

fn unsupported(span: Span, feature: &str, help: &str) -> Refusal {
    Refusal::new("unsupported", span, format!("H0 has no {feature}")).help(help)
}

fn starts_line(text: &str, span: Span) -> bool {
    text[..span.start()].rsplit('\n').next().is_none_or(|before| before.trim().is_empty())
}

fn starts_factor(token: Option<&(Token, Span)>) -> bool {
    matches!(token, Some((Token::Variable(_) | Token::Number(_) | Token::Fixed("("), _)))
}

/// Types and `main`.
fn frame(m: &Mistake) -> Option<Refusal> {
    let syntax = |message, help| Refusal::new("syntax", m.span, message).help(help);
    let is_in_main = m.before.iter().any(|(token, _)| token.word() == "main");
    Some(match (m.behind(2), m.behind(1), m.ahead(0)) {
        _ if m.expects("Int") => unsupported(m.span, "type but `Int`", "write `f :: Int -> Int`"),
        (_, "main", "::") => syntax("in H0, `main` has no signature", "leave this line out"),
        (_, "print", _) | ("print", "(", _) => {
            Refusal::new("print-argument", m.span, "`print` takes one call, in parentheses")
                .help("write `print (f x1)`")
        }
        ("readLn", _, "print") => syntax("`readLn` takes no argument", "write `x1 <- readLn`"),
        ("main", "=", _) => {
            syntax("in H0, `main` starts with `do`", "write `main = do print (f 1)`")
        }
        _ if m.at_name() && m.ahead(1) == "<-" => other_name(m.span, m.ahead(0)),
        (_, ")", _) if m.at_name() && is_in_main && !m.expects(")") => {
            syntax("`main` ends with its one `print`", "define every function before `main`")
        }
        _ => return None,
    })
}

/// Words and symbols that H0 lacks.
fn foreign(m: &Mistake) -> Option<Refusal> {
    let word = m.ahead(0);
    let spelling = |help: &str| {
        let message = format!("H0 does not write `{}` here", word.trim_matches('`'));
        Refusal::new("operator-spelling", m.span, message).help(format!("write {help}"))
    };
    let logical =
        |help| Refusal::new("logical-operator", m.span, format!("H0 has no `{word}`")).help(help);
    Some(match word {
        "/" | "div" | "`quot`" => spelling("x1 `div` 2"),
        "%" | "mod" | "`rem`" => spelling("x1 `mod` 2"),
        "!=" => spelling("`/=`"),
        "=" if m.expects("==") => spelling("`==`"),
        "&&" => logical("nest two conditions: `if a then (if b then r1 else r2) else r2`"),
        "||" => logical("chain two conditions: `if a then r1 else if b then r1 else r2`"),
        "not" => logical("swap the branches, or use the opposite relation"),
        "|" => unsupported(m.span, "guards", BY_IF),
        "case" => unsupported(m.span, "`case`", BY_IF),
        "let" | "where" if !m.expects("where") => unsupported(
            m.span,
            &format!("`{word}`"),
            "pass the value to another function, which is defined at the top level",
        ),
        "^" => unsupported(m.span, "powers", "multiply, as in `x1 * x1`"),
        "$" => unsupported(m.span, "`$`", "use parentheses, as in `f (x1 - 1)`"),
        "[" | "," => {
            unsupported(m.span, "lists or tuples", "pass each number by itself: `f x1 x2`")
        }
        "\\" => unsupported(m.span, "anonymous functions", "define one at the top level"),
        "import" | "data" | "type" | "newtype" | "class" | "instance" => {
            unsupported(m.span, &format!("`{word}`"), "a program has only functions and `main`")
        }
        _ => return None,
    })
}

/// The left side of an equation, or a name at the end of a right side that was taken for one.
fn head(m: &Mistake, text: &str) -> Option<Refusal> {
    if !m.expects("Variable") || !(m.expects("=") || m.expects("::")) {
        return None;
    }
    let at = m.before.iter().rposition(|(token, _)| matches!(token, Token::Name(_)))?;
    let (name, span) = m.before[at];
    let line_end = text[span.end()..].find('\n').map_or(text.len(), |end| span.end() + end);
    let mut on_the_line = m.rest.iter().take_while(|(_, span)| span.start() < line_end);
    if at > 0 && !starts_line(text, span) && !on_the_line.any(|(it, _)| it.word() == "=") {
        let is_call = starts_factor(m.before.get(at + 1).or(m.rest.first()));
        return Some(if is_call { inner_call(span) } else { other_name(span, name.word()) });
    }
    Some(match m.rest.first()?.0 {
        Token::Name(word) => other_name(m.span, word),
        Token::Number(_) | Token::Fixed("(" | "_") => unsupported(m.span, "patterns", BY_IF),
        Token::Fixed("=") => {
            unsupported(span, "functions without parameters", "give it one, as in `f x1 = 7`")
        }
        _ => return None,
    })
}

fn conditional(m: &Mistake, text: &str) -> Option<Refusal> {
    let is_equation = m.at_name() && starts_line(text, m.span);
    Some(match m.ahead(0) {
        "if" if m.expects("Digits") => inner_if(m.span),
        "then" if m.expects("==") => {
            Refusal::new("missing-relation", m.span, "a condition compares two expressions")
                .help("write `x1 /= 0`")
        }
        word if m.expects("else") && (is_equation || matches!(word, "" | "main" | ")")) => {
            Refusal::new("missing-else", m.span, "`else` is missing")
                .help("an `if` has both branches: `if b then r1 else r2`")
        }
        _ => return None,
    })
}

/// A name where an operand belongs.
fn name(m: &Mistake, text: &str) -> Option<Refusal> {
    let is_call = starts_factor(m.rest.get(1));
    if m.at_name() && !(is_call && starts_line(text, m.span) && is_bare_name(m)) {
        let is_operand = m.expects("Digits");
        let refusal = if is_call { inner_call(m.span) } else { other_name(m.span, m.ahead(0)) };
        return is_operand.then_some(refusal);
    }
    let (name, span) = m.before.last().filter(|_| is_bare_name(m))?;
    let mut pairs = m.before.windows(2).chain(m.rest.windows(2));
    let is_function = pairs.any(|pair| pair[0].0 == *name && pair[1].0.word() == "x1");
    match m.ahead(0) {
        "-" if is_function => Some(inner_sign(m.span, "f (-1)")),
        _ => (!is_function).then(|| other_name(*span, name.word())),
    }
}

/// Whether the last token is a name that has been taken for a call, and no argument follows.
fn is_bare_name(m: &Mistake) -> bool {
    matches!(m.before.last(), Some((Token::Name(_), _))) && m.expects("Digits")
}

fn operator(m: &Mistake) -> Option<Refusal> {
    let (word, previous) = (m.ahead(0), m.before.last()?);
    if !OPERATORS.contains(&word) {
        return None;
    }
    if OPERATORS.contains(&m.behind(1)) {
        return (word == "-").then(|| inner_sign(m.span, "x1 * (-2)"));
    }
    if m.expects("Digits") && !m.expects("-") {
        // The arguments of a call have come to an end.
        let is_sign = word == "-"
            && previous.1.end() < m.span.start()
            && m.rest.get(1).is_some_and(|(_, next)| next.start() == m.span.end());
        let help = "if this belongs to an argument, write `f (x1 - 1)`; \
                    if not, carry the result so far in a parameter";
        return Some(if is_sign {
            inner_sign(m.span, "f x1 (-1)")
        } else {
            inner_call(m.span).help(help)
        });
    }
    // Otherwise only a call, an `if` or a condition in parentheses takes no operator after it.
    let mut depth = 0;
    let opening = m.before.iter().rposition(|(token, _)| {
        depth += i32::from(token.word() == ")") - i32::from(token.word() == "(");
        depth == 0
    });
    let mut inside = m.before[opening.filter(|_| m.behind(1) == ")")?..].iter();
    match inside.find(|(token, _)| token.word() != "(")? {
        (Token::Fixed("if"), span) => Some(inner_if(*span)),
        (Token::Name(_), span) => Some(inner_call(*span)),
        _ => None,
    }
}
