//! Makes and formats the pieces of a module on all cores, and joins them in order.

use express_system::{Workers, cores, with_stack};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, Plan};
use crate::Error;
use crate::verbatim::Verbatim;

/// syn and prettyplease recurse over expressions, with large frames when a build script runs them unoptimised.
const STACK_SIZE: usize = 256 << 20;

type Items<'a> = Box<dyn Fn(&Emitter<'_>) -> TokenStream + Sync + 'a>;

pub(super) enum Piece<'a> {
    Text(String),
    Computed(Box<dyn Fn() -> String + Sync + 'a>),
    /// Items that stand this many modules deep.
    Items(usize, Items<'a>),
}

impl<'a> Piece<'a> {
    pub fn items(depth: usize, items: impl Fn(&Emitter<'_>) -> TokenStream + Sync + 'a) -> Self {
        Self::Items(depth, Box::new(items))
    }

    fn text(&self, plan: &Plan<'_>) -> Result<String, Error> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::Computed(text) => Ok(text()),
            Self::Items(depth, items) => {
                let emitter = Emitter::new(plan);
                format(*depth, items(&emitter), &emitter.verbatim)
            }
        }
    }
}

pub(super) fn join(plan: &Plan<'_>, pieces: &[Piece<'_>]) -> Result<String, Error> {
    texts(plan, pieces).map(|texts| texts.concat())
}

pub(super) fn texts(plan: &Plan<'_>, pieces: &[Piece<'_>]) -> Result<Vec<String>, Error> {
    let workers = Workers::new(cores().min(pieces.len().div_ceil(64))).stack(STACK_SIZE);
    // From the end, where the longest pieces are.
    let texts = with_stack(STACK_SIZE, || workers.map(pieces.iter().rev(), |piece| piece.text(plan)));
    texts.into_iter().rev().collect()
}

fn format(depth: usize, items: TokenStream, verbatim: &Verbatim) -> Result<String, Error> {
    // Formatting inside stand-in modules gives the right indentation and line lengths.
    let nested = (0..depth).fold(items, |inner, _| quote! { mod outer { #inner } });
    let invalid = |error| Error::new(format!("expressc generated invalid Rust, which is its fault: {error}"));
    let text = prettyplease::unparse(&syn::parse2(nested).map_err(invalid)?);
    let lines: Vec<_> = text.lines().collect();
    Ok(tidy(lines.get(depth..lines.len().saturating_sub(depth)).unwrap_or_default(), verbatim))
}

/// Fills in the placeholders, and puts blank lines between items, which prettyplease does not.
fn tidy(lines: &[&str], verbatim: &Verbatim) -> String {
    let (mut out, mut previous) = (String::new(), "}");
    for line in lines {
        let code = line.trim_start_matches(' ');
        let (margin, text) = (&line[..line.len() - code.len()], verbatim.take(code));
        if (previous == "}" || previous.ends_with(';')) && (text.is_some() || starts_item(code)) {
            out.push('\n');
        }
        text.as_deref().unwrap_or(code).lines().for_each(|line| out.extend([margin, line, "\n"]));
        previous = code;
    }
    out
}

fn starts_item(line: &str) -> bool {
    ["///", "#[", "impl", "pub fn ", "pub(crate) ", "mod ", "static ", "const _"]
        .iter()
        .any(|start| line.starts_with(start))
}
