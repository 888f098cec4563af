//! Lines that go into the output as they are: documentation, and the calls of the runtime's macros.
//!
//! They are most of a module's text. Passing them through syn would double the time that generating takes, and
//! prettyplease cannot lay out a macro's arguments. So a placeholder stands for them until the rest is formatted.

use std::cell::RefCell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// No generated name starts with an underscore.
const PREFIX: &str = "__verbatim_";
const WIDTH: usize = 100;

#[derive(Default)]
pub(crate) struct Verbatim(RefCell<Vec<String>>);

impl Verbatim {
    fn placeholder(&self, lines: String) -> Ident {
        let mut texts = self.0.borrow_mut();
        texts.push(lines);
        format_ident!("{PREFIX}{}", texts.len() - 1)
    }

    /// Lines that stand where attributes do.
    pub fn attributes(&self, lines: String) -> TokenStream {
        let placeholder = self.placeholder(lines);
        quote!(#[#placeholder])
    }

    /// A call of the runtime's `impl_name!`, broken at spaces. Through an import such as `rt`, rustc would expand the
    /// calls out of order, which takes quadratic time.
    pub fn macro_call(&self, name: &str, arguments: &str) -> TokenStream {
        let mut text = format!("::express_runtime::support::impl_{name}!(");
        let mut column = text.len();
        for (position, part) in arguments.split_inclusive(", ").enumerate() {
            if position > 0 && column + part.len() > WIDTH {
                text.truncate(text.trim_end().len());
                text.push_str("\n    ");
                column = 4;
            }
            text.push_str(part);
            column += part.len();
        }
        let placeholder = self.placeholder(text + ");");
        quote!(#placeholder!();)
    }

    /// The lines that a formatted line stands for, if it is a placeholder.
    pub fn take(&self, line: &str) -> Option<String> {
        let number = line.strip_prefix("#[").unwrap_or(line).strip_prefix(PREFIX)?;
        let number: usize = number.trim_end_matches([']', '!', '(', ')', ';']).parse().ok()?;
        self.0.borrow_mut().get_mut(number).map(std::mem::take)
    }
}
