//! The specification as tests. They are one binary, since linking dominates the build time.

mod am0;
mod api;
mod c;
mod c0;
mod c_generator;
mod campaigns;
mod cli;
mod common;
mod coq;
mod diagram_tree;
mod ebnf;
mod fast;
mod features;
mod fun;
mod large;
mod limits;
mod listings;
mod pl0;
mod shards;
mod spec;
mod square;
mod teaching;
mod tools;
mod typesetting;
mod varied;
mod verdicts;
