#![no_main]

use keller::machine::fm::Fm;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::listing(&Fm::default(), bytes));
