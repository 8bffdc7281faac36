//! Tests a C0 compiler that reads standard input, and shrinks what fails. It needs the feature
//! `quickcheck`: `cargo run --example quickcheck -- ./my-compiler`.

use std::io::{Seek, Write};

use keller::lang::{Case, c0::C0, c0::ast::Program};
use keller::{Language, difftest::compare_listing};

fn compiles_rightly(Case { program, input }: Case<Program>) {
    let (c0, mut file) = (C0::default(), tempfile::tempfile().unwrap());
    let (text, command) = (c0.print(&program), Vec::from_iter(std::env::args().skip(1)));
    file.write_all(text.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let output = std::process::Command::new(&command[0]).args(&command[1..]).stdin(file).output();
    let listing = String::from_utf8(output.unwrap().stdout).unwrap();
    let comparison = compare_listing(&c0, &c0.check(program).unwrap(), &input, &listing);
    assert_eq!(comparison.difference(), None, "on {input:?}\n{text}");
}

fn main() {
    quickcheck::quickcheck(compiles_rightly as fn(_));
}
