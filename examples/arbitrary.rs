//! Tests a PL/0 compiler that reads standard input, on the case that a fuzzer's bytes choose:
//! `head -c 4096 /dev/urandom | cargo run --example arbitrary -- ./my-compiler`.

use std::io::{Read, Seek, Write};

use keller::lang::{Case, pl0::Pl0, pl0::ast::Program};
use keller::{Language, difftest::compare_listing};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (pl0, mut bytes, mut file) = (Pl0::default(), Vec::new(), tempfile::tempfile()?);
    std::io::stdin().read_to_end(&mut bytes)?;
    let case: Case<Program> = arbitrary::Unstructured::new(&bytes).arbitrary()?;
    let (text, command) = (pl0.print(&case.program), Vec::from_iter(std::env::args().skip(1)));
    file.write_all(text.as_bytes()).and_then(|()| file.rewind())?;
    let output =
        std::process::Command::new(&command[0]).args(&command[1..]).stdin(file).output()?;
    let listing = String::from_utf8(output.stdout)?;
    let comparison = compare_listing(&pl0, &pl0.check(case.program)?, &case.input, &listing);
    assert_eq!(comparison.difference(), None, "on {:?}\n{text}", case.input);
    Ok(())
}
