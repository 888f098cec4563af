//! Runs the `expressc` binary as a user would.

mod agreements;
mod check;
mod convert;
mod corpus;
mod debugging;
mod defects;
mod diff;
mod dump;
mod editions;
mod eval;
mod fetch;
mod generate;
mod graph;
mod ids;
mod keep_going;
mod limits;
mod long_form;
mod migrate;
mod packs;
mod pages;
mod psets;
mod support;
mod terminal;
mod validate;
mod views;
mod written_values;
