#![no_main]

use keller::lang::c0::C0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::source::<C0>(bytes));
