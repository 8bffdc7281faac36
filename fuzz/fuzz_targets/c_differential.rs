#![no_main]

use keller::difftest::Sample;
use keller::lang::c::C;

libfuzzer_sys::fuzz_target!(|sample: Sample<C>| keller_fuzz::differential(sample));
