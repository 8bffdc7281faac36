#![no_main]

use keller::difftest::Sample;
use keller::lang::pl0::Pl0;

libfuzzer_sys::fuzz_target!(|sample: Sample<Pl0>| keller_fuzz::differential(sample));
