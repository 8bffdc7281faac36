//! Names the C around functions and pointers that C1 does not have.

use crate::base::token::{Mistake, Token};
use crate::base::{Refusal, abridged};
use crate::lang::hints::Surroundings;

pub(super) fn hint(m: &Mistake) -> Option<Refusal> {
    crate::lang::hints::hint("C1", m, |m, around| {
        functions(m, around).or_else(|| pointers(m, around))
    })
}

fn functions(m: &Mistake, around: &Surroundings) -> Option<Refusal> {
    let unsupported =
        |message: &str, help: &str| Refusal::new("unsupported", m.span, message).help(help);
    let count = |word| m.before.iter().filter(|(token, _)| token.word() == word).count();
    let (word, is_outside) = (m.ahead(0), count("{") == count("}") && count("#include") > 0);
    let after_main = is_outside && count("main") > 0 && m.behind(1) == "}";
    let heads_function = |at: usize| m.ahead(at + 1) == "(";
    Some(match word {
        _ if m.expects("#include") || m.expects("<stdio.h>") || word.starts_with('#') => {
            Refusal::new("program-head", m.span, "a C1 program has exactly one `#` line, at its start")
                .help("begin with `#include <stdio.h>`")
        }
        "..." | "…" => unsupported("the program is not complete", "only a symbol table can be given for it; see `keller symbols`"),
        "" if is_outside && m.expects("void") => {
            Refusal::new("program-head", m.span, "`void main()` is missing").help("it is the last function")
        }
        _ if after_main => Refusal::new("program-head", m.span, "`main` must come last").help("move this before it"),
        _ if is_outside && (word == "int" && m.ahead(1) == "main" || word == "main" && m.behind(1) == "int") => {
            Refusal::new("program-head", m.span, "in C1, `main` has the type `void`").help("write `void main()`, without `return`")
        }
        _ if is_outside && (word == "int" && heads_function(1) || word == "(" && m.behind(2) == "int") => {
            unsupported("a C1 function has no result", "make it `void`, and give it a parameter `int *result`")
        }
        "int" | "const" if is_outside && !m.expects(")") && m.behind(1) != "const" && m.expects("void") => {
            Refusal::new("second-declaration", m.span, "C1 has one `const` and one `int` declaration of globals, before the functions")
                .help("declare all of them there, as in `const k = 5; int a, b;`")
        }
        "int" | "const" if m.expects("if") => {
            Refusal::new("second-declaration", m.span, "a C1 function has one `const` and one `int` declaration, at its start")
                .help("declare all its variables there together, as in `int a, b, c;`")
        }
        _ if m.behind(2) == "main" && m.behind(1) == "(" && !matches!(word, "{" | "") => {
            Refusal::new("main-parameters", m.span, "in C1, `main` has nothing between its parentheses").help("write `void main()`")
        }
        "void" if m.behind(1) == "(" => unsupported("C1 has no `(void)`", "write `()` for a function without parameters"),
        ";" if m.expects("{") && around.before.contains(&"void") => {
            unsupported("C1 has no prototypes", "define each function before those that call it")
        }
        "void" if m.expects("if") && heads_function(1) => {
            Refusal::syntax(m.span, "a function cannot stand inside another").help("a `}` may be missing before it")
        }
        "return" => Refusal::new("misplaced-return", m.span, "C1 has no `return`")
            .help("a function ends at its `}`; use `if` to skip statements, and a pointer to give a result"),
        "main" if m.expects("if") => Refusal::new("not-a-procedure", m.span, "`main` cannot be called"),
        "(" if matches!(m.before.last(), Some((Token::Name(_), _))) && m.expects("+") => {
            unsupported("a call in C1 is a statement, and has no value", "pass `&x` to a parameter `int *result`, then use `x`")
        }
        _ if m.at_name() && m.expects("int") && m.behind(1) == "," => {
            Refusal::syntax(m.span, "each parameter has its own `int`").help(format!("write `int {}`", abridged(word)))
        }
        _ => return None,
    })
}

fn pointers(m: &Mistake, around: &Surroundings) -> Option<Refusal> {
    let (message, help) = match (m.behind(1), m.ahead(0)) {
        ("*", "*") => ("C1 has no pointers to pointers", "a pointer parameter is passed on as `p`"),
        ("int", "&") => ("C1 has no references", "write `int *p`, and pass `&x`"),
        ("*", "(") => ("in C1, `*` stands before a pointer's name alone", "write `*p`"),
        ("&", "*") => ("C1 has no `&*`", "write the pointer alone"),
        ("&", _) if m.expects("Word") => {
            ("in C1, `&` stands before a variable's name alone", "write `&x`")
        }
        (_, "*") if around.starts_with("int") => (
            "in C1, only a parameter can be a pointer",
            "use the variable itself, or pass its address to a function",
        ),
        _ if m.ahead(0) == "&" && m.expects("Word") && !m.expects("if")
            || m.behind(2) == "&" && "+-*/%".contains(m.ahead(0)) && !m.ahead(0).is_empty() =>
        {
            let refusal = Refusal::new("misplaced-address", m.span, "an address is not a number");
            return Some(
                refusal.help("`&x` stands alone: as an argument, in `scanf`, or after `p =`"),
            );
        }
        (",", "*") if around.before.contains(&"scanf") => {
            ("`scanf` takes an address", "write the pointer without `*`")
        }
        _ => return None,
    };
    Some(Refusal::new("unsupported", m.span, message).help(help))
}
