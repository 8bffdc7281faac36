#![no_main]

use keller::difftest::Sample;
use keller::lang::fun::Fun;

libfuzzer_sys::fuzz_target!(|sample: Sample<Fun>| keller_fuzz::differential(sample));
