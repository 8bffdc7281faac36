#![no_main]

use keller::difftest::Sample;
use keller::lang::h0::H0;

libfuzzer_sys::fuzz_target!(|sample: Sample<H0>| keller_fuzz::differential(sample));
