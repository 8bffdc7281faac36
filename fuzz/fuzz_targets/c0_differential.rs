#![no_main]

use keller::difftest::Sample;
use keller::lang::c0::C0;

libfuzzer_sys::fuzz_target!(|sample: Sample<C0>| keller_fuzz::differential(sample));
