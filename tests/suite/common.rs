//! Runs the binary, and seeds the properties.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use keller::difftest::{Sample, Tested};
use keller::{Compiler, Source};
use quickcheck::{Gen, QuickCheck, Testable};

pub const KELLER: &str = env!("CARGO_BIN_EXE_keller");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files with this extension below a folder of the project, in a fixed order.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(root().join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files(path, extension));
        } else if path.extension().is_some_and(|it| it == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

#[derive(Debug, PartialEq)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }
}

/// A scratch folder with a copy of `examples/`.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(desk.path("examples")).unwrap();
        for entry in std::fs::read_dir(root().join("examples")).unwrap().flatten() {
            std::fs::copy(entry.path(), desk.path("examples").join(entry.file_name())).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(KELLER);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn keller(&self, arguments: &str) -> Output {
        self.piped("", arguments)
    }

    pub fn piped(&self, stdin: &str, arguments: &str) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        // keller may end without reading.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("keller is not ended by a signal");
        Output { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

/// A program that must be accepted.
pub fn checked<C: Compiler>(compiler: &C, text: &str) -> C::Checked {
    let source = Source::new("test", text);
    compiler.read(&source).unwrap_or_else(|refusal| panic!("{}", refusal.render(&source)))
}

/// Each case is a text with `§` before the place of its one fault, the code, and part of the message.
pub fn assert_refusals<T>(
    read: impl Fn(&Source) -> Result<T, keller::base::Refusal>,
    cases: &[(&str, &str, &str)],
) {
    let mut wrong = Vec::new();
    for (text, code, words) in cases {
        let source = Source::new("test", &text.replace('§', ""));
        match read(&source) {
            Ok(_) => wrong.push(format!("accepted: {text}")),
            Err(refusal) => {
                let (at, shown) = (text.find('§').unwrap(), refusal.render(&source));
                if refusal.code != *code
                    || refusal.span.range().start != at
                    || !shown.contains(words)
                {
                    wrong.push(format!("{text}\nshould give {code} and `{words}`, not\n{shown}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

pub fn checked_sample<L: Tested>(sample: &Sample<L>) -> L::Checked {
    sample.language.check(sample.case.program.clone()).unwrap()
}

/// The seed of all properties. `KELLER_SEED` picks other cases.
pub fn seed() -> u64 {
    let seed = std::env::var("KELLER_SEED").map_or(1, |seed| seed.parse().unwrap());
    println!("KELLER_SEED={seed}");
    seed
}

/// Checks a property on `tests` cases that it does not discard.
pub fn holds(tests: u64, property: impl Testable) {
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(40, seed()));
    check.tests(tests).max_tests(10 * tests).min_tests_passed(tests).quickcheck(property);
}

pub fn is_strict(language: &impl Tested) -> bool {
    format!("{language:?}").contains("strict: true")
}

/// A language under each combination of its options, but for `strict`.
pub fn lenient<L: Tested>() -> Vec<L> {
    Sample::languages().into_iter().filter(|it| !is_strict(it)).collect()
}

/// The optimised binary.
pub fn release() -> PathBuf {
    std::env::var_os("KELLER_RELEASE")
        .map_or_else(|| root().join("target/release/keller"), Into::into)
}
