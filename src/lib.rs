//! The executable definition of the compilers taught in German university courses.
//!
//! ```
//! use keller::{Compiler, Language, Run, Source, difftest, lang::c0::C0};
//!
//! let text = r#"#include <stdio.h>
//!     int main() { int x; scanf("%i", &x); x = x * x; printf("%d", x); return 0; }"#;
//! let c0 = C0::default();
//! let program = c0.read(&Source::new("square.c0", text))?; // parse and check
//! assert_eq!(c0.compile(&program).instructions()[3].to_string(), "MUL"); // translate
//! assert_eq!(c0.run(&program, Run::new([12])).output, "144\n"); // run on AM0
//! assert_eq!(c0.eval(&program, Run::new([12])).output, "144\n"); // evaluate directly
//! assert!(difftest::compare(&c0, &program, &[12.into()]).agrees()); // compare
//! # Ok::<(), keller::base::Refusal>(())
//! ```
//!
//! Each language in [`lang`] and its machine in [`machine`] make this square commute, and
//! [`difftest`] tries to break it:
//!
//! ```text
//! text --read--> program --translate--> code with abstract addresses --linearise--> listing
//!                   |                                                                  |
//!                 eval                                                                run
//!                   v                                                                  v
//!                report ============================== equal ====================== report
//! ```
//!
//! | to | see |
//! |---|---|
//! | run any command on any language, with options as data | [`api`] |
//! | choose an edition or another option | the fields of [`C0`](lang::c0::C0) and the other languages |
//! | set limits, or feed input as it is asked for | [`Run`] |
//! | run a listing, or step through it | [`Machine`], [`machine::Trace`] |
//! | print listings, derivations and traces | [`render`] |
//! | grade an answer | [`teach::Task`] |
//! | analyse a grammar | [`ebnf::Grammar`] |
//!
//! What these pages show keeps working in later releases. The default feature `cli` is needed for
//! the binary only; without it the library also builds for `wasm32-unknown-unknown`.

pub mod api;
pub mod base;
pub mod difftest;
pub mod ebnf;
pub mod lang;
pub mod machine;
mod released;
pub mod render;
pub mod teach;

pub use base::{Outcome, Report, Run, Source};
pub use lang::{Compiler, Language};
pub use machine::Machine;

use sealed::Sealed;

mod sealed {
    /// Cannot be named outside this crate, which keeps the traits above it free to grow.
    pub trait Sealed {}
}

/// Declares the module `grammar`, generated from `grammar/NAME.lalrpop`.
macro_rules! parser {
    ($name:literal) => {
        #[allow(clippy::all, unused, private_interfaces)]
        mod grammar {
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
    };
}
use parser;
