#![no_main]

use keller::machine::am0::Am0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::listing(&Am0::default(), bytes));
