#![no_main]

use keller::machine::m0::M0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::listing(&M0::default(), bytes));
