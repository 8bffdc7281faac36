#![no_main]

use keller::lang::c1::C1;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::source::<C1>(bytes));
