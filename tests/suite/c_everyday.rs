//! C as beginners write it, and the edition `book`. The outputs follow from C17, and gcc confirms them.

use keller::base::{Fault, read_text};
use keller::lang::c::{C, Edition};
use keller::machine::cma::Cma;
use keller::{Compiler, Language, Machine, Outcome, Run, Source};

use crate::common::{Desk, checked, lenient};

/// What stands before `main`, its body, the input and the output.
type Row = (&'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const PROGRAMS: &[Row] = &[
    ("", r#"char c = 127; bool b = 256; c++; b += 2; printf("%d %d %d %d", c, b, (char) 300, '\xff');"#, "", "-128 1 44 -1"),
    ("typedef struct n { struct n *n; int v; } n, *p; int f(int n) { return (n) - 1; }",
     r#"n a = {&a, 4}; p q = &a; { int p = 2; a.v *= p; } p r = q->n; printf("%d", f(r->v));"#, "", "7"),
    ("typedef enum { NO, YES = NO + 4, MAYBE } answer; typedef int (*map)(int n), row[2];",
     r#"answer a = MAYBE; map m = abs; row r = {-a, YES}; printf("%d", m(r[0]) * r[1]);"#, "", "20"),
    ("int next() { static int n = 5, s[2] = {}; s[n & 1]++; return n++ * 10 + s[1]; }",
     r#"next(); next(); printf("%d", next());"#, "", "72"),
    ("", r#"int i = 7; goto in; for (i = 0; i < 9; i++) { putchar('a'); in: putchar('b'); }
            switch (i) { case 1: up: putchar('c'); break; default: goto up; } if (0) { no: puts("d"); return 0; } goto no;"#,
     "", "babcd\n"),
    ("typedef struct { int a, b, c; } t; t make(int n) { t r = {n, 2 * n, 3 * n}; return n > 2 ? r : make(n + 1); }
      t first(t x, t y) { x.c += y.a; return x; }",
     r#"t (*g)(int) = make; t v = first(g(1), make(5)); printf("%d %d %d", v.a, v.c, make(4).b);"#, "", "3 14 8"),
    (r#"struct { char name[4]; char *note; } all[] = {"abcd", "x" "y", {"e"}};"#,
     r#"char m[2][3] = {"ab", {'c'}}; printf("%.4s %s %s %s%s", all[0].name, all[0].note, all[1].name, m[0], m[1]);"#,
     "", "abcd xy e abc"),
    ("", r#"char *s = "Bär €"; for (int i = 0; s[i]; i++) putchar(s[i]); printf("%d%5s", (int) strlen(s), "ü");"#, "", "Bär €8   ü"),
    ("", r#"printf("[%+.3d][%-#5x][%#o][%.0d][% 05d][%*d][%u][%c]", 7, 255, 8, 0, 42, -3, 1, -1, 321, 9);"#,
     "", "[+007][0xff ][010][][ 0042][1  ][4294967295][A]"),
    ("", r#"int a, b, c; printf("%d", scanf("%i%i%i", &a, &b, &c)); printf(" %d %d %d", a, b, c);"#, "010 -0X1f 08", "3 8 -31 0"),
    ("", r#"int a = 1; printf("%d", scanf("%d", &a)); printf(" %d %c", a, getchar());"#, " -x", "0 1 x"),
    ("", r#"int a; printf("%d", scanf("%d %d", &a, &a)); printf(" %d", scanf("%d", &a)); printf(" %d", getchar());"#, "5 \n", "1 -1 -1"),
    ("", r#"int a, b; char s[9], c; scanf("%2d%d/%*d %[^,],%c", &a, &b, s, &c); printf("%d %d <%s><%c>", a, b, s, c);"#,
     "1234/5 a b, z", "12 34 <a b>< >"),
    ("", r#"char s[9]; int a, n = sprintf(s, "%02d:\u00e4", 7); printf(sscanf(s, "%d:", &a) ? "%%" : "no"); printf("%d %d %s", n, a, s);"#,
     "", "%5 7 07:ä"),
    ("", r#"char s[4]; while (fgets(s, 4, stdin)) printf("<%s>", s);"#, "abcd\n\ne", "<abc><d\n><\n><e>"),
    ("", r#"char s[] = ",a,,bc"; for (char *p = strtok(s, ","); p; p = strtok(NULL, ",")) puts(p);
            printf("%s %s %d", strrchr("a/b/c", '/'), strstr("aab", "ab"), atoi(" -2147483648x"));"#, "", "a\nbc\n/c ab -2147483648"),
    ("struct e { int key; char *text; }; int by(const void *a, const void *b) { return ((struct e *) a)->key - ((struct e *) b)->key; }",
     r#"struct e a[3] = {3, "c", 1, "a", 2, "b"}, b[3]; qsort(a, 3, sizeof *a, by); memcpy(b, a, sizeof a);
        printf("%s%s%s", b[0].text, b[1].text, b[2].text);"#, "", "abc"),
    ("#define MAX(a, b) ((a) > (b) ? (a) \\\n : (b))\n#define SQUARE(x) x * x\n#define F MAX\n#define NONE() 1\nint n = 2;\n#define n n + 1\n",
     r#"printf("%d %d %d", MAX(MAX(1, 5), (0, 3)), SQUARE(2 + 3), F(n, NONE()) * 2);"#, "", "5 11 6"),
];

fn text((before, body, ..): &Row) -> String {
    format!("{before}\nint main() {{ {body} }}\n")
}

#[test]
fn programs_print_what_c_says_in_each_edition() {
    for (row, c) in
        PROGRAMS.iter().flat_map(|row| lenient::<C>().into_iter().map(move |c| (row, c)))
    {
        let program = checked(&c, &text(row));
        let comparison = keller::difftest::compare(&c, &program, &read_text(row.2));
        assert_eq!(comparison.difference(), None, "{}", text(row));
        let formatted = checked(&c, &c.format(&Source::new("", &text(row))).unwrap());
        for report in [comparison.expected, c.run(&formatted, Run::new(read_text(row.2)))] {
            assert_eq!(
                (report.outcome, &*report.output),
                (Outcome::Halted, row.3),
                "{}",
                text(row)
            );
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn gcc_prints_the_same() {
    let desk = Desk::new();
    for row in PROGRAMS {
        desk.write("p.c", format!("// --text '{:?}'\n{}", row.2, text(row)));
        let output =
            desk.keller("difftest c --replay p.c --cc 'gcc -w -fsigned-char' --timeout 60s");
        assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
    }
}

#[test]
fn the_headers_names_are_free_for_a_program_s_own_use() {
    let text = "typedef enum { false, true } bool; int strlen(char *s) { return 9; }
                int main() { int size_t = true; bool abs = 2; char s[2]; return strlen(strcpy(s, \"a\")) + size_t + abs; }";
    let report = C::default().run(&checked(&C::default(), text), Run::without_input());
    assert_eq!(report.result, Some(12.into()));
}

#[test]
fn a_fault_in_the_library_is_blamed_on_its_call() {
    for (body, fault, place) in [
        (r#"char s[3]; strcpy(s, "abc");"#, Fault::OutOfBounds, r#"strcpy(s, "abc")"#),
        ("char s[3]; s[0] = 1; strlen(s);", Fault::UnsetValue, "strlen(s)"),
        (r#"char s[2] = "ab"; printf("%s", s);"#, Fault::OutOfBounds, r#"printf("%s", s)"#),
        (r#"char s[4]; scanf("%s", s);"#, Fault::OutOfBounds, r#"scanf("%s", s)"#),
        (r#"strcat("a", "");"#, Fault::ReadOnly, r#"strcat("a", "")"#),
        ("puts(NULL);", Fault::NullPointer, "puts(NULL)"),
        ("int a[2] = {}; qsort(a, 2, 1, by);", Fault::DivisionByZero, "1 / 0"),
    ] {
        let text = format!(
            "int by(const void *a, const void *b) {{ return 1 / 0; }} int main() {{ {body} }}"
        );
        let report = C::default().eval(&checked(&C::default(), &text), Run::new(read_text("word")));
        assert_eq!(
            (report.outcome, &text[report.place.unwrap().range()]),
            (Outcome::Stuck(fault), place)
        );
    }
}

#[test]
fn run_says_what_the_evaluator_can_explain() {
    let desk = Desk::new();
    desk.write(
        "wild.c",
        "int g;\nint main() { int *p = 0; if (getchar() == 'y') p[1] = 9; return g; }",
    )
    .write("past.c", "int main() { int a[1], i; for (i = 0; i < 3; i++) a[i] = 0; }");
    let wild = desk.piped("y\n", "run wild.c");
    assert!(
        wild.status == 0
            && wild.stderr.starts_with("result: 9\nnote: `keller eval` is stuck[null-pointer]")
    );
    assert_eq!(desk.piped("n\n", "run wild.c").stderr, "result: 0\n");
    let past = desk.keller("run past.c --max-steps 5000");
    assert!(
        past.status == 4 && past.stderr.contains("`keller eval` is stuck[out-of-bounds]"),
        "{past:?}"
    );
}

#[test]
fn reading_in_vain_ends_soon() {
    let text = r#"int main() { int n = 0; while (n != 4) scanf("%d", &n); }"#;
    for (way, input) in [C::run, C::eval].into_iter().zip(["1 x 4", ""]) {
        let report = way(&C::default(), &checked(&C::default(), text), Run::new(read_text(input)));
        assert_eq!(report.outcome, Outcome::Limit(keller::base::Limit::IdleReads));
    }
}

#[test]
fn a_list_stays_a_tape_and_any_other_input_is_text() {
    let desk = Desk::new();
    desk.write("echo.c", "int main() { for (int c; (c = getchar()) != EOF;) putchar(c); }");
    for (input, output) in
        [("3, 4", "3\n4\n"), ("ε", ""), ("3  4", "3  4"), ("a,b", "a,b"), ("-", "-"), ("3,", "3,")]
    {
        assert_eq!(desk.keller(&format!("run echo.c --input='{input}'")).stdout, output);
    }
    assert_eq!(desk.piped("3,4\r\nä", "eval echo.c").stdout, "3,4\nä");
}

#[test]
fn a_trace_shows_the_input_so_that_it_can_be_graded() {
    let desk = Desk::new();
    for (listing, input, columns) in [
        ("alloc 1\nloadc 0\nscan", "3 4", ["3:4", "4"]),
        ("alloc 1\nloadc 0\nscan \"%c\"", "a \"b;", [r#""a \"b\073""#, r#"" \"b\073""#]),
        ("alloc 1\nloadc 0\nscan \"%1d\"", "34,5", ["34:5", r#""4\n":5"#]),
    ] {
        let options = format!("p.cma --input '{input}'");
        let rows =
            &desk.write("p.cma", listing).keller(&format!("trace {options} --format json")).json()
                ["rows"];
        assert_eq!([0, 3].map(|row| rows[row]["cells"][7].as_str().unwrap()), columns);
        desk.write("a.trace", desk.keller(&format!("trace {options} --format tuples")).stdout);
        assert_eq!(desk.keller(&format!("grade {options} a.trace")).status, 0, "{listing}");
    }
}

#[test]
fn a_listing_of_the_book_is_recognised_and_moves_blocks() {
    for (text, edition, stack) in [
        ("loadc 1\nloadc 0x2\nloadc -0x3\nslide 1 2\nloadc 0xffffffff", Edition::Book, "2:-3:-1"),
        ("alloc 2\nloadc 4\nloadc 5\nstorer 0 2\nloadr 1 2", Edition::Book, "4:5:4:5:5:4"),
        ("loadc 9\nloadc 8\nmark\nloadc f\ncall\nhalt\nf: return 4", Edition::Book, "9"),
        ("loadc 9\nloadc 8\nmark\nloadc f\ncall\nhalt\nf: return", Edition::Vam, "9:8"),
    ] {
        let listing = Cma::default().read(&Source::new("", text)).unwrap();
        assert_eq!(Cma::default().for_listing(&listing).edition, edition);
        assert_eq!(Desk::new().piped(text, "run - --lang cma").stderr, format!("stack: {stack}\n"));
    }
    for text in ["loadc 1\nslide 1 1", "storer 0 1", "alloc 1\nmark\nloadc 4\ncall\nreturn 9"] {
        let listing = Cma::default().read(&Source::new("", text)).unwrap();
        let outcome = Cma::default().run(&listing, Run::without_input()).0.outcome;
        assert_eq!(outcome, Outcome::Stuck(Fault::StackUnderflow), "{text}");
    }
}

#[test]
fn macros_and_types_that_double_are_refused() {
    let levels =
        |line: &dyn Fn(usize, usize) -> String| String::from_iter((1..60).map(|n| line(n, n - 1)));
    for (text, code) in [
        (levels(&|n, m| format!("#define M{n}(x) M{m}(x x)\n")) + "int a = M59(1);", "too-large"),
        (
            "typedef int T0;".to_owned()
                + &levels(&|n, m| format!("typedef int (*T{n})(T{m}, T{m});")),
            "too-deep",
        ),
        (format!("#define F(x) x\nint a = {}1{};", "F(".repeat(600), ")".repeat(600)), "too-deep"),
    ] {
        assert_eq!(C::default().read(&Source::new("", &text)).err().map(|it| it.code), Some(code));
    }
}
