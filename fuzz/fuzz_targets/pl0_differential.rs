#![no_main]

use keller::lang::pl0::Pl0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::differential::<Pl0>(bytes));
