//! Texts of any size, each with its extension. The benchmarks use this file too.

/// A name for the shape, an extension, and the text.
pub type Text = (&'static str, &'static str, String);

pub fn c0(variables: &str, statements: &str) -> String {
    format!("#include <stdio.h>\nint main() {{ int {variables}; {statements} return 0; }}")
}

pub fn c1(functions: &str, statements: &str) -> String {
    format!(
        "#include <stdio.h>\nint x; {functions} void main() {{ {statements} printf(\"%d\", x); }}"
    )
}

/// Each is `n` levels deep, and prints 1 if it is a program.
pub fn nested(n: usize) -> Vec<Text> {
    let around = |open: &str, middle: &str, close: &str| open.repeat(n) + middle + &close.repeat(n);
    let c0 = |statement: String| c0("x", &format!("x = 1; {statement} printf(\"%d\", x);"));
    let h0 = |rhs: String| format!("f x1 = {rhs} main = do print (f 1)");
    let pl0 = |statement: String| format!("VAR x; BEGIN x := 1; {statement}; WRITE x END.");
    let c = |statement: String| {
        let main = format!("int x = 1; {statement} printf(\"%d\\n\", x > 0);");
        format!("int a[1]; int f(int x) {{ return x; }} int main() {{ {main} }}")
    };
    vec![
        ("parentheses", "c0", c0(format!("x = {};", around("(", "1", ")")))),
        ("ifs", "c0", c0(around("if (x > 0) ", "x = 1;", ""))),
        ("elses", "c0", c0(around("if (x < 0) x = 2; else ", "x = 1;", ""))),
        ("blocks", "c0", c0(around("{", "x = 1;", "}"))),
        (
            "parentheses",
            "c1",
            c1("void f(int y) { x = y; }", &format!("f({});", around("(", "1", ")"))),
        ),
        ("elses", "c1", c1("", &around("if (x < 0) x = 2; else ", "x = 1;", ""))),
        ("blocks", "c1", c1("", &around("{", "x = 1;", "}"))),
        ("parentheses", "h0", h0(around("(", "x1", ")"))),
        ("ifs", "h0", h0(around("if x1 > 0 then ", "x1", " else 0"))),
        ("elses", "h0", h0(around("if x1 < 0 then 0 else ", "x1", ""))),
        ("calls", "h0", h0(around("(", "g 1", ")") + " g x1 = x1")),
        ("conditions", "h0", h0(format!("if {} then 1 else 0", around("(", "x1 > 0", ")")))),
        ("parentheses", "fun", format!("F() = {}", around("(", "1", ")"))),
        ("ifs", "fun", format!("F() = {}", around("if tt then ", "1", " else 0"))),
        ("nots", "fun", format!("F() = if ({}) or tt then 1 else 0", around("not ", "tt", ""))),
        ("calls", "fun", format!("F() = {}\nG(x) = x", around("G(", "1", ")"))),
        ("parentheses", "pl0", pl0(format!("x := {}", around("(", "1", ")")))),
        ("ifs", "pl0", pl0(around("IF x > 0 THEN ", "x := 1", ""))),
        ("blocks", "pl0", pl0(around("BEGIN ", "x := 1", " END"))),
        ("procedures", "pl0", around("PROCEDURE p; ", "WRITE 1", "; CALL p") + "."),
        ("parentheses", "c", c(format!("x = {};", around("(", "1", ")")))),
        ("ifs", "c", c(around("if (x) ", "x = 1;", ""))),
        ("blocks", "c", c(around("{", "x = 1;", "}"))),
        ("nots", "c", c(format!("x = 1 + {};", around("!", "1", "")))),
        ("calls", "c", c(format!("x = {};", around("f(", "1", ")")))),
        ("indices", "c", c(format!("x = 1 + {};", around("a[", "0", "]")))),
        ("assignments", "c", c(around("x = ", "1;", ""))),
        ("conditionals", "c", c(format!("x = {};", around("!x ? 0 : ", "1", "")))),
        ("brackets", "ebnf", format!("S = {} .", around("[", "\"a\"", "]"))),
    ]
}

/// Each has `n` terms, statements or the like in a row, and prints `n`.
#[rustfmt::skip]
pub fn flat(n: usize) -> Vec<Text> {
    let each = |piece: &dyn Fn(usize) -> String| (1..=n).map(piece).collect::<String>();
    let (ones, print) = ("+1".repeat(n), "printf(\"%d\", x);");
    let c = |globals: &str, main: &str| {
        format!("{globals} int main() {{ int x = 0; {main} printf(\"%d\\n\", x); }}")
    };
    let (names, tests) = (each(&|i| format!(", x{i}")), "if (x >= 0) x = x + 1;\n".repeat(n));
    vec![
        ("sum", "c0", c0("x", &format!("x = 0{ones}; {print}"))),
        ("statements", "c0", c0("x", &format!("x = 0; {tests} {print}"))),
        ("variables", "c0", c0(&format!("x{names}"), &(each(&|i| format!("x{i} = {i};\n")) + &format!("x = x{n}; {print}")))),
        ("sum", "c1", c1("", &format!("x = 0{ones};"))),
        ("functions", "c1", c1(&format!("void f0() {{ }}{}", each(&|i| format!("void f{i}() {{ x = x + 1; f{}(); }}\n", i - 1))), &format!("f{n}();"))),
        ("parameters", "c1", c1(&format!("void f(int *p{}) {{ *p = x{n}; }}", names.replace(", ", ", int ")), &format!("f(&x{});", each(&|i| format!(", {i}"))))),
        ("sum", "h0", format!("f x1 = x1{ones} main = do print (f 0)")),
        ("functions", "h0", each(&|i| format!("f{i} x1 = f{} (x1 + 1)\n", i + 1)) + &format!("f{} x1 = x1 main = do print (f1 0)", n + 1)),
        ("parameters", "h0", format!("f{} = x{n} main = do print (f{})", each(&|i| format!(" x{i}")), each(&|i| format!(" {i}")))),
        ("sum", "fun", format!("F() = 0{ones}")),
        ("functions", "fun", each(&|i| format!("F{i}() = 1 + F{}()\n", i + 1)) + &format!("F{}() = 0", n + 1)),
        ("sum", "pl0", format!("WRITE 0{ones}.")),
        ("statements", "pl0", format!("VAR x; BEGIN {} WRITE x END.", "IF x >= 0 THEN x := x + 1;\n".repeat(n))),
        ("procedures", "pl0", format!("VAR x; PROCEDURE p0;; {} BEGIN CALL p{n}; WRITE x END.", each(&|i| format!("PROCEDURE p{i}; BEGIN x := x + 1; CALL p{} END;\n", i - 1)))),
        ("sum", "c", c("", &format!("x = 0{ones};"))),
        ("statements", "c", c("", &tests)),
        ("functions", "c", c(&format!("int f0() {{ return 0; }}{}", each(&|i| format!("int f{i}() {{ return 1 + f{}(); }}\n", i - 1))), &format!("x = f{n}();"))),
        ("instructions", "am0", format!("LIT 0; {} STORE 1; WRITE 1;", "LIT 1; ADD;\n".repeat(n))),
        ("labels", "am0", format!("LIT 0; {} STORE 1; WRITE 1;", each(&|i| format!("LIT 1; JMP 1.{i}; 1.{i}: ADD;\n")))),
        ("instructions", "am1", format!("LIT 0; {} PUSH; WRITE(global,1);", "LIT 1; ADD;\n".repeat(n))),
        ("instructions", "fm", format!("EXEC 0; {} RET;", "EXEC 1; EXEC +;\n".repeat(n))),
        ("instructions", "m0", format!("CAL 0,2\nJMP 1\nINT 3\nLIT 0\n{}WRITE\nRET", "LIT 1\nADD\n".repeat(n))),
        ("instructions", "cma", format!("loadc 0\n{}print \"%d\\n\"", "loadc 1\nadd\n".repeat(n))),
    ]
}
