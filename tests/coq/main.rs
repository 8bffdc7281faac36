//! Ties the proved definitions to the Rust: Coq recomputes what keller gives for generated programs.
//!
//! These tests need `coqc` and `make`, and run with `cargo test --test coq -- --ignored`.

mod c0;
mod c1;
mod fun;
mod h0;
mod harness;
mod pl0;
mod terms;
