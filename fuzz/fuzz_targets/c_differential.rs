#![no_main]

use keller::lang::c::C;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::differential::<C>(bytes));
