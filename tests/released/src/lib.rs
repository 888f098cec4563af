//! Nothing in this crate is edited: it passes at commit 65a355d, and must pass at every later one.
//! `manual.md` holds the Rust examples of that release's manual, `author.rs` its example for IFC4, and `saved/`
//! files that it wrote.

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
mod manual {}
