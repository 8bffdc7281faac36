#![no_main]

use keller::lang::pl0::Pl0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::source::<Pl0>(bytes));
