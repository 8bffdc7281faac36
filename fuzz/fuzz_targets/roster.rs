#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| keller_fuzz::class::roster(bytes));
