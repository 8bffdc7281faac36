//! Names the C that students write where C0 or C1 is asked for.

use super::lexer::is_c_keyword;
use crate::base::token::{Mistake, Token};
use crate::base::{Refusal, abridged};

const RELATIONS: [&str; 6] = ["==", "!=", "<", ">", "<=", ">="];
const TYPES: [&str; 9] =
    ["char", "short", "long", "float", "double", "signed", "unsigned", "struct", "void"];

/// `own` knows the mistakes that are peculiar to the language `c`, and is asked after slips of the pen.
pub(super) fn hint(
    c: &str,
    m: &Mistake,
    own: fn(&Mistake, &Surroundings) -> Option<Refusal>,
) -> Option<Refusal> {
    let statement = Surroundings::of(m);
    fragment(c, m)
        .or_else(|| slip(m, &statement))
        .or_else(|| own(m, &statement))
        .or_else(|| declaration(c, m, &statement))
        .or_else(|| input_or_output(c, m, &statement))
        .or_else(|| control(c, m))
        .or_else(|| expression(c, m, &statement))
        .or_else(|| other(c, m))
}

/// The statement or declaration around a mistake.
pub(super) struct Surroundings<'s> {
    /// Its words before the offending token.
    pub before: Vec<&'s str>,
    /// The offending token and the words after it.
    pub after: Vec<&'s str>,
}

impl<'s> Surroundings<'s> {
    fn of(m: &Mistake<'_, 's>) -> Self {
        let within = |word: &&str| !matches!(*word, ";" | "{" | "}");
        let mut before: Vec<_> =
            m.before.iter().rev().map(|t| t.0.word()).take_while(within).collect();
        before.reverse();
        Self { before, after: m.rest.iter().map(|t| t.0.word()).take_while(within).collect() }
    }

    pub(super) fn starts_with(&self, word: &str) -> bool {
        self.before.first() == Some(&word)
    }
}

/// A piece of a program where a whole one is expected, or the reverse.
fn fragment(c: &str, m: &Mistake) -> Option<Refusal> {
    let has_main = || m.rest.iter().any(|(token, _)| token.word() == "main");
    let (message, help) = match (m.before.is_empty(), m.expects("#include")) {
        (true, true) if !m.rest.is_empty() && !has_main() && !m.ahead(0).starts_with('#') => (
            format!("this is no whole {c} program"),
            "for an expression or statements alone, give their symbol table with `--symbols`",
        ),
        (true, false) if m.ahead(0) == "#include" => (
            "this is a whole program, but `--symbols` is for fragments".into(),
            "leave `--symbols` out",
        ),
        _ => return None,
    };
    Some(Refusal::new("program-head", m.span, message).help(help))
}

/// Slips of the pen, which would otherwise be taken for a feature of C.
fn slip(m: &Mistake, statement: &Surroundings) -> Option<Refusal> {
    let (word, previous) = (m.ahead(0), m.behind(1).to_ascii_lowercase());
    let meant = ["if", "while", "scanf", "printf"]
        .into_iter()
        .find(|it| *it == previous || it.strip_suffix('f') == Some(&previous) && it.len() > 2);
    let (message, help) = match (word, m.ahead(1)) {
        ("(", _) if meant.is_some() && m.expects("=") => {
            let message = format!("`{}` is taken for a variable", m.behind(1));
            (message, format!("write `{}`", meant?))
        }
        ("=", "<" | ">") if m.expects("==") => {
            ("`=` comes last in a relation".into(), format!("write `{}=`", m.ahead(1)))
        }
        ("&", _) if m.behind(2) == "\"%d\"" && m.behind(4) == "printf" => {
            ("`printf` takes no `&`".into(), "leave it out".into())
        }
        ("--", next)
            if statement.before.contains(&"=")
                && next.starts_with(char::is_alphanumeric)
                && !m.expects("Digits") =>
        {
            ("C reads `--` as one operator".into(), format!("write `- (-{})`", abridged(next)))
        }
        ("const", _) if m.expects("if") && m.before.iter().all(|it| it.0.word() != "const") => (
            "the constants come first".into(),
            "move this line before the `int` declaration".into(),
        ),
        ("else", _) if m.behind(1) == ";" || m.behind(1) == "}" => (
            "this `else` has no `if`".into(),
            "an `if` takes one statement, so put `{ }` round several".into(),
        ),
        ("}", _) if m.expects("return") && m.rest.iter().any(|it| it.0.word() == "return") => (
            "this `}` ends `main` before its `return 0;`".into(),
            "remove it, or add the `{` that it closes".into(),
        ),
        _ => return None,
    };
    Some(Refusal::syntax(m.span, message).help(help))
}

fn declaration(c: &str, m: &Mistake, statement: &Surroundings) -> Option<Refusal> {
    let (word, name) = (m.ahead(0), abridged(m.behind(1)));
    let wants_name = m.expects("Word") && !m.expects("if");
    Some(match word {
        "=" if statement.starts_with("int") && !wants_name => {
            Refusal::new("initialiser", m.span, format!("a {c} declaration has no initialiser"))
                .help(format!("declare `int {name};`, then assign with `{name} = …;`"))
        }
        "int" if m.behind(1) == "const" => {
            Refusal::new("unsupported", m.span, format!("a {c} constant has no type"))
                .help("write `const k = 5;`")
        }
        "int" | "const" if m.expects("if") => {
            let message =
                format!("{c} has one `const` and one `int` declaration, at the start of `main`");
            Refusal::new("second-declaration", m.span, message)
                .help("declare all variables there together, as in `int a, b, c;`")
        }
        _ if TYPES.contains(&word) => {
            Refusal::new("unsupported", m.span, format!("{c} has no type `{word}`"))
                .help("all variables are `int`, and an `int` may be of any size")
        }
        _ if wants_name && (is_c_keyword(word) || matches!(word, "scanf" | "printf")) => {
            Refusal::syntax(m.span, format!("`{word}` is reserved, and cannot be a name"))
        }
        _ => return None,
    })
}

fn input_or_output(c: &str, m: &Mistake, statement: &Surroundings) -> Option<Refusal> {
    let call = statement.before.iter().rposition(|word| matches!(*word, "scanf" | "printf"))?;
    let (function, accepted) = (statement.before[call], statement.before.len() - call);
    let is_string = m.ahead(0).starts_with('"');
    Some(match (function, accepted) {
        ("printf", 2) if is_string => Refusal::new(
            "format-string",
            m.span,
            format!("the only format of `printf` in {c} is \"%d\""),
        )
        .help("write `printf(\"%d\", x);`; each value gets a line of its own anyway"),
        ("scanf", 2) if is_string => {
            let message = format!("the only formats of `scanf` in {c} are \"%i\" and \"%d\"");
            Refusal::new("format-string", m.span, message)
                .help("write one `scanf(\"%i\", &x);` for each variable")
        }
        ("printf", 4 | 5) if !matches!(m.ahead(0), ";" | "") => Refusal::new(
            "printf-argument",
            m.span,
            format!("`printf` in {c} prints a single variable"),
        )
        .help("assign the value first: `t = a + b; printf(\"%d\", t);`"),
        ("scanf", 4) if m.at_name() => {
            Refusal::syntax(m.span, "`&` is missing before the variable")
                .help(format!("write `scanf(\"%i\", &{});`", abridged(m.ahead(0))))
        }
        _ => return None,
    })
}

fn control(c: &str, m: &Mistake) -> Option<Refusal> {
    let word = m.ahead(0);
    if !m.expects("if") {
        return None;
    }
    let instead = match word {
        "for" => {
            let refusal = Refusal::new("for-loop", m.span, format!("{c} has no `for` loop"));
            return Some(refusal.help("write `i = 0; while (i < n) { …; i = i + 1; }`"));
        }
        "}" if m.behind(1) == "{" => {
            let refusal =
                Refusal::new("empty-block", m.span, format!("{c} has no empty block `{{}}`"));
            return Some(
                refusal.help("leave it out, and negate the condition if an `else` follows"),
            );
        }
        ";" => {
            let refusal =
                Refusal::new("unsupported", m.span, format!("{c} has no empty statement"));
            return Some(refusal.help("remove this `;`"));
        }
        "do" => "write the body once, then a `while` loop with the same body",
        "switch" => "write `if (x == 1) … else if (x == 2) … else …`",
        "break" | "continue" | "goto" => "set a variable, and test it with `while` or `if`",
        _ => return None,
    };
    Some(Refusal::new("unsupported", m.span, format!("{c} has no `{word}`")).help(instead))
}

fn expression(c: &str, m: &Mistake, statement: &Surroundings) -> Option<Refusal> {
    let word = m.ahead(0);
    let name_at = |token: Option<&(Token, _)>| match token {
        Some((Token::Name(name), _)) => Some(abridged(name)),
        _ => None,
    };
    let x = name_at(m.before.last()).or_else(|| name_at(m.rest.get(1))).unwrap_or("x".into());
    // In `(a < b) && (c < d)` the parser stops at `<`, but `&&` is the cause.
    let connective = statement.after.iter().position(|word| matches!(*word, "&&" | "||"));
    let logical = match word {
        "&&" | "||" | "!" => Some(0),
        _ if RELATIONS.contains(&word) => connective,
        _ => None,
    };
    Some(if let Some(at) = logical {
        let (operator, span) = (m.ahead(at), m.rest[at].1);
        Refusal::new("logical-operator", span, format!("{c} has no `{operator}`")).help(
            match operator {
                "&&" => "nest two conditions: `if (a < b) if (c < d) …`",
                "||" => "chain two conditions: `if (a < b) … else if (c < d) …`",
                _ => "use the opposite relation: `a >= b` for `!(a < b)`",
            },
        )
    } else if matches!(word, "++" | "--") {
        Refusal::new("increment", m.span, format!("{c} has no `{word}`"))
            .help(format!("write `{x} = {x} {} 1;`", &word[..1]))
    } else if matches!(word, "+=" | "-=" | "*=" | "/=" | "%=") {
        Refusal::new("compound-assignment", m.span, format!("{c} has no `{word}`"))
            .help(format!("write `{x} = {x} {} (…);`", &word[..1]))
    } else if matches!(word, "+" | "-") && m.expects("Digits") && m.expects("(") {
        Refusal::new("inner-sign", m.span, format!("in {c} a sign may only start an expression"))
            .help(format!("use parentheses, as in `3 * ({word}2)`"))
    } else if word == ")" && m.expects("==") {
        Refusal::new(
            "missing-relation",
            m.span,
            format!("a {c} condition compares two expressions"),
        )
        .help(format!("write `{x} != 0`"))
    } else if word == "=" && m.expects("==") && m.behind(2) != ";" {
        Refusal::new(
            "missing-relation",
            m.span,
            format!("`=` assigns, and a {c} condition compares"),
        )
        .help("write `==`")
    } else if RELATIONS.contains(&word) && (m.expects(";") || m.expects(")")) {
        Refusal::new(
            "unsupported",
            m.span,
            format!("in {c} a comparison is a whole condition, never a value"),
        )
        .help("write `if (a < b) x = 1; else x = 0;`, with no further parentheses")
    } else {
        return None;
    })
}

fn other(c: &str, m: &Mistake) -> Option<Refusal> {
    let after_name = matches!(m.before.last(), Some((Token::Name(_), _)));
    let word = m.ahead(0);
    let (feature, instead) = match word {
        "[" => ("arrays", "use one variable for each value"),
        "(" if after_name => {
            ("functions but `scanf` and `printf`", "write the steps out in `main`")
        }
        "*" | "&" if m.expects("Word") => ("pointers", "use the variable itself"),
        "?" => ("conditional expression", "write `if (…) x = …; else x = …;`"),
        "&" | "|" | "^" | "~" | "<<" | ">>" => ("bit operators", "use `*`, `/` and `%`"),
        "=" if m.expects("*") => ("assignment inside an expression", "write two assignments"),
        _ if word.starts_with('\'') => ("characters", "write the number of the character"),
        _ => {
            let starts_statement = m.at_name() || is_c_keyword(word);
            let ends = starts_statement || matches!(word, "scanf" | "printf" | "}" | "{" | "");
            return (m.expects(";") && ends).then(|| m.missing_semicolon());
        }
    };
    Some(Refusal::new("unsupported", m.span, format!("{c} has no {feature}")).help(instead))
}
