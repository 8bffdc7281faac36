#![no_main]

use keller::lang::h0::H0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::source::<H0>(bytes));
