//! Rust names for a library's names, which are free text.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

/// What generated code names without a path, what a glob import would hide, and what every set has.
const RESERVED: [&str; 13] =
    ["Self", "Option", "Some", "None", "Result", "Ok", "Err", "Box", "String", "Vec", "clone", "is_empty", "untyped"];

/// One Rust namespace. A keyword gets `_`, and a name that is taken gets a number, from 2.
#[derive(Default)]
pub(crate) struct Scope(HashSet<String>);

impl Scope {
    pub fn type_name(&mut self, name: &str) -> String {
        self.claim(reserving(words(name).to_upper_camel_case()), "")
    }

    /// A variant cannot hide the prelude's `None`.
    pub fn variant(&mut self, name: &str) -> String {
        let name = words(name).to_upper_camel_case();
        self.claim(if name == "Self" { name + "_" } else { name }, "")
    }

    /// The names of a property's method and constant. In a script without letter case they would be the same.
    pub fn method_and_constant(&mut self, name: &str) -> (String, String) {
        let name = words(name).to_snake_case();
        (self.claim(reserving(name.clone()), "_"), self.claim(name.to_uppercase(), "_"))
    }

    fn claim(&mut self, plain: String, separator: &str) -> String {
        let numbered = (2..).map(|number| format!("{plain}{separator}{number}"));
        let free = std::iter::once(plain.clone()).chain(numbered).find(|name| self.0.insert(name.clone()));
        free.expect("the numbers never run out")
    }
}

fn reserving(name: String) -> String {
    let is_keyword = express_codegen::module_name(&name).strip_suffix('_') == Some(&name);
    if is_keyword || RESERVED.contains(&&*name) { name + "_" } else { name }
}

/// The name with only what an identifier may hold, and with `N` before one that does not start with a letter.
fn words(name: &str) -> String {
    let name = name.replace(|it: char| !(it.is_alphanumeric() && unicode_ident::is_xid_continue(it)), " ");
    if name.trim().starts_with(unicode_ident::is_xid_start) { name } else { format!("N {name}") }
}

#[cfg(test)]
mod tests {
    use super::Scope;

    #[test]
    fn any_text_makes_a_distinct_name() {
        let mut scope = Scope::default();
        let names = ["Fire Rating", "FireRating", "Type", "Höhe m²", "2nd", "", "高さ", "IsEmpty"];
        let methods = names.map(|name| scope.method_and_constant(name).0);
        assert_eq!(methods, ["fire_rating", "fire_rating_2", "type_", "höhe_m", "n_2nd", "n", "高さ", "is_empty_"]);
        assert_eq!(scope.method_and_constant("幅"), ("幅".to_owned(), "幅_2".to_owned()));
        assert_eq!(["Pset_WallCommon", "option"].map(|name| scope.type_name(name)), ["PsetWallCommon", "Option_"]);
        assert_eq!(["NONE", "self", "3P"].map(|name| scope.variant(name)), ["None", "Self_", "N3p"]);
    }
}
