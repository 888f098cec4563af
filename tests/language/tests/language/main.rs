//! EXPRESS semantics, each checked through generated code and through the interpreter.
//! The expected results come from ISO 10303-11:2004.

mod cases;
mod damage;
#[path = "../../random/dice.rs"]
mod dice;
mod explanations;
mod expressions;
mod inheritance;
mod names;
mod packs;
mod planned;
mod repeats;
mod reports;
mod rules;
mod scale;
mod structure;
mod support;
mod typed;
mod types;
