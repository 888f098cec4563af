//! The stable code of each kind of diagnostic. `docs/diagnostics.md` explains them all.

macro_rules! codes {
    ($($variant:ident = $text:literal,)*) => {
        /// What a diagnostic is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Code {
            $($variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    // Text
    Syntax = "syntax",
    BadLiteral = "bad-literal",
    Limit = "limit",
    NoSchema = "no-schema",

    // Pages
    NoDeclaration = "no-declaration",
    UnusedPage = "unused-page",
    PageSupertype = "page-supertype",
    PageSubtype = "page-subtype",
    PageDiffers = "page-differs",
    PageAttribute = "page-attribute",
    PagePosition = "page-position",
    PageType = "page-type",
    PageOptional = "page-optional",
    PageInverse = "page-inverse",
    PageXsd = "page-xsd",
    PageHidden = "page-hidden",
    PageTable = "page-table",
    PageSketch = "page-sketch",
    PageEncoding = "page-encoding",

    // Schemas and names
    MissingSchema = "missing-schema",
    AmbiguousSchema = "ambiguous-schema",
    BadImport = "bad-import",
    ImportClash = "import-clash",
    Duplicate = "duplicate",
    UndefinedName = "undefined-name",
    ExternalName = "external-name",
    WrongKind = "wrong-kind",

    // Declarations
    InheritanceCycle = "inheritance-cycle",
    DefinitionCycle = "definition-cycle",
    BadExtension = "bad-extension",
    BadBounds = "bad-bounds",
    GeneralType = "general-type",
    NotASubtype = "not-a-subtype",
    BadRedeclaration = "bad-redeclaration",
    HiddenAttribute = "hidden-attribute",
    BadInverse = "bad-inverse",

    // Expressions and statements
    UndefinedAttribute = "undefined-attribute",
    SubtypeAttribute = "subtype-attribute",
    AmbiguousAttribute = "ambiguous-attribute",
    UndefinedItem = "undefined-item",
    ArgumentCount = "argument-count",
    InheritedArguments = "inherited-arguments",
    OperandType = "operand-type",
    TypeMismatch = "type-mismatch",
    UnknownTypeName = "unknown-type-name",
    UnknownRole = "unknown-role",
    NotAssignable = "not-assignable",
    Misplaced = "misplaced",

    // Rule packs
    NotInPack = "not-in-pack",
    PassedOver = "passed-over",

    // Lints
    UnsetVariable = "unset-variable",
    MissingReturn = "missing-return",
    IndexOutOfBounds = "index-out-of-bounds",
    ComparedWithUnset = "compared-with-unset",
    DerivedCycle = "derived-cycle",
    AlwaysTrue = "always-true",
    ConstantCondition = "constant-condition",
    UnusedQueryVariable = "unused-query-variable",
    RepeatedLabel = "repeated-label",
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn the_manual_lists_exactly_the_codes() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/diagnostics.md");
        let manual = std::fs::read_to_string(path).unwrap();
        let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
        let mut listed: Vec<_> = rows.map(|(code, _)| code).collect();
        let mut codes: Vec<_> = Code::ALL.iter().map(|code| code.as_str()).collect();
        listed.sort_unstable();
        listed.dedup();
        codes.sort_unstable();
        assert_eq!(listed, codes);
    }
}
