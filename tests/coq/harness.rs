//! Has Coq check claims against a copy of the definitions, and shows that this can fail.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use keller::difftest::{Sample, Tested};
use keller::lang::{Case, Profile};
use keller::{Compiler, Source};

use crate::terms::STEPS;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A program of `examples/`, to claim that the one in the theorems' examples is the same.
pub fn example<C: Compiler>(compiler: &C, name: &str) -> C::Checked {
    let text = std::fs::read_to_string(root().join("examples").join(name)).unwrap();
    compiler.read(&Source::new(name, &text)).unwrap()
}

/// A generated program, under each combination of options in turn.
pub fn drawn<L: Tested>(index: u64) -> (L, Case<L::Program>) {
    let languages = Sample::<L>::languages();
    let language = languages[index as usize % languages.len()].clone();
    let case = language.generate_seeded(0, index, &Profile::default());
    (language, case)
}

/// A planted bug: each occurrence of one text becomes another.
#[derive(Clone, Copy, Debug)]
pub enum Mutant {
    /// In the claims, which gives what a changed Rust would claim.
    Rust(&'static str, &'static str),
    /// In a file such as `c0/AM0.v`. The modules must still compile, so they should hold no proofs.
    Coq(&'static str, &'static str, &'static str),
}

/// A scratch copy of the proofs.
pub struct Coq {
    folder: tempfile::TempDir,
    modules: &'static [&'static str],
}

impl Coq {
    /// Builds the modules that the claims will import, such as `c0/Translation`.
    pub fn with(modules: &'static [&'static str]) -> Self {
        let (coq, proofs) = (
            Self { folder: tempfile::tempdir().unwrap(), modules },
            root().join("proofs-notes/coq"),
        );
        let entries = |folder: &Path| folder.read_dir().unwrap().map(|it| it.unwrap().path());
        let files = entries(&proofs).filter(|it| it.is_dir()).flat_map(|it| entries(&it));
        // What has been built comes along with its date, so `make` redoes only what is out of date.
        let is_needed = |it: &PathBuf| {
            it.extension().is_some_and(|it| ["v", "vo", "d"].iter().any(|kind| it == *kind))
        };
        for file in files.filter(is_needed).chain([proofs.join("Makefile")]) {
            let copy = coq.path(file.strip_prefix(&proofs).unwrap());
            std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
            let date = file.metadata().unwrap().modified().unwrap();
            std::fs::copy(file, &copy).unwrap();
            File::options().write(true).open(copy).unwrap().set_modified(date).unwrap();
        }
        coq.build();
        coq
    }

    /// Panics unless Coq confirms every claim.
    pub fn confirms(&self, claims: &str) {
        assert!(claims.contains("Goal "), "there is nothing to confirm");
        if let Err(complaint) = self.check(claims) {
            panic!("{complaint}");
        }
    }

    /// Panics unless the claims hold, and with each mutant Coq computes one of them to be false.
    pub fn notices(&self, claims: &str, mutants: &[Mutant]) {
        self.confirms(claims);
        for mutant in mutants {
            let changed = |text: &str, from, to| {
                assert!(text.contains(from), "{mutant:?} changes nothing");
                text.replace(from, to)
            };
            let verdict = match *mutant {
                Mutant::Rust(from, to) => self.check(&changed(claims, from, to)),
                Mutant::Coq(file, from, to) => {
                    let right = std::fs::read_to_string(self.path(file)).unwrap();
                    self.replace(file, &changed(&right, from, to));
                    let verdict = self.check(claims);
                    self.replace(file, &right);
                    verdict
                }
            };
            let complaint = verdict.err().unwrap_or_else(|| panic!("{mutant:?} is not noticed"));
            assert!(complaint.contains("Unable to unify"), "{mutant:?}: {complaint}");
        }
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The compiled file goes too, since `make` may not see a change within one tick of the clock.
    fn replace(&self, file: &str, text: &str) {
        std::fs::write(self.path(file), text).unwrap();
        std::fs::remove_file(self.path(format!("{file}o"))).unwrap();
    }

    fn run(&self, command: &mut Command) -> Result<(), String> {
        let output = command.current_dir(self.folder.path()).output();
        let output = output.unwrap_or_else(|why| panic!("{command:?}: {why}"));
        if output.status.success() {
            return Ok(());
        }
        Err(String::from_utf8_lossy(&output.stderr).into())
    }

    fn build(&self) {
        let targets = self.modules.iter().map(|module| format!("{module}.vo"));
        self.run(Command::new("make").args(targets)).unwrap_or_else(|why| panic!("{why}"));
    }

    /// Gives Coq's complaint, after the start of the line that it is about.
    fn check(&self, claims: &str) -> Result<(), String> {
        self.build();
        let imports = self.modules.iter().map(|module| module.replace('/', "."));
        let imports = String::from_iter(imports.map(|it| format!("Require Import Keller.{it}.\n")));
        let text = format!("{imports}Definition enough := {}.\n{claims}", STEPS + 1);
        std::fs::write(self.path("Claims.v"), &text).unwrap();
        let arguments = ["-q", "-noglob", "-Q", ".", "Keller", "Claims.v"];
        self.run(Command::new("coqc").args(arguments)).map_err(|complaint| {
            let number = complaint.rsplit_once("\", line ").and_then(|it| it.1.split_once(','));
            let number = number.and_then(|it| it.0.parse::<usize>().ok());
            let line = number.and_then(|it| text.lines().nth(it - 1)).unwrap_or_default();
            format!("{line:.200}\n{complaint}")
        })
    }
}
