//! Nothing in this crate is edited: it passes at commit d5d3fb2, and must pass at every later one.
//! `manual.md` holds the Rust examples of that release's manual, `tests/programs` its examples, and `saved/` files
//! that its `expressc` wrote from `yard.exp` and `yard.stp`.

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
mod manual {}
