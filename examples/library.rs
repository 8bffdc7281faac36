//! Walks round the square for one program: `cargo run --example library`.

use keller::lang::c0::{C0, Edition};
use keller::render::{Sheet, text};
use keller::{Compiler, Language, Run, Source, difftest};

fn main() -> Result<(), String> {
    let mut c0 = C0::default();
    c0.edition = Edition::Vogler;

    let source = Source::new("gcd.c0", include_str!("gcd.c0"));
    let program = c0.read(&source).map_err(|refusal| refusal.render(&source))?;
    print!("{}", text::listing(&Sheet::labelled(&c0.machine(), &c0.translate(&program))));

    let on_machine = c0.run(&program, Run::new([12, 18]));
    let evaluated = c0.eval(&program, Run::new([12, 18]));
    print!("machine, {} steps: {}", on_machine.steps, on_machine.output);
    print!("evaluator: {}", evaluated.output);
    println!("{:?}", difftest::compare(&c0, &program, &[12.into(), 18.into()]).verdict);
    Ok(())
}
