#![no_main]

use keller::machine::cma::Cma;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut cma = Cma::default();
    cma.store = 256;
    keller_fuzz::listing(&cma, bytes);
});
