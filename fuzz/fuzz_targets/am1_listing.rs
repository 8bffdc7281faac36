#![no_main]

use keller::machine::am1::Am1;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::listing(&Am1::default(), bytes));
