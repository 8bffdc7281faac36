#![no_main]

use keller::difftest::Sample;
use keller::lang::c1::C1;

libfuzzer_sys::fuzz_target!(|sample: Sample<C1>| keller_fuzz::differential(sample));
