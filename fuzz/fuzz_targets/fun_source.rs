#![no_main]

use keller::lang::fun::Fun;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::source::<Fun>(bytes));
