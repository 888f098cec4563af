//! The kinds of token, and how the grammar spells each.

use std::sync::LazyLock;

macro_rules! kinds {
    (keywords { $($keyword:ident)* } others { $($other:ident = $spelling:literal,)* }) => {
        /// A keyword, a symbol, or a class of names or literals.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "as EXPRESS has them")]
        pub(crate) enum Kind {
            $($keyword,)*
            $($other,)*
        }

        const KEYWORDS: &[Kind] = &[$(Kind::$keyword),*];

        impl Kind {
            /// The text that stands for such a token in the grammar, with its closing space.
            pub fn in_grammar(self) -> &'static str {
                static SPELLINGS: &[&str] =
                    &[$(concat!(stringify!($keyword), " "),)* $(concat!($spelling, " "),)*];
                SPELLINGS[self as usize]
            }
        }
    };
}

kinds! {
    keywords {
        ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BASED_ON BEGIN BINARY BOOLEAN BY CASE
        CONSTANT DERIVE DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF
        END_LOCAL END_PROCEDURE END_REPEAT END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE
        ENTITY ENUMERATION ESCAPE EXTENSIBLE FIXED FOR FROM FUNCTION GENERIC GENERIC_ENTITY IF IN
        INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF OPTIONAL OR OTHERWISE
        PROCEDURE QUERY REAL REFERENCE RENAMED REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING
        SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN TO TOTAL_OVER TYPE UNIQUE UNTIL USE VAR WHERE
        WHILE WITH XOR
    }
    others {
        Name = "name", Integer = "integer", Real = "real", String = "string", Binary = "binary",
        Open = "(", Close = ")", OpenBracket = "[", CloseBracket = "]", OpenBrace = "{",
        CloseBrace = "}", Comma = ",", Semicolon = ";", Colon = ":", Dot = ".", Backslash = "\\",
        Question = "?", Becomes = ":=", DrawnFrom = "<*", Bar = "|", Combine = "||", Plus = "+",
        Minus = "-", Star = "*", Slash = "/", Power = "**", Equal = "=", NotEqual = "<>",
        Less = "<", LessOrEqual = "<=", Greater = ">", GreaterOrEqual = ">=", Same = ":=:",
        NotSame = ":<>:",
        // No rule accepts these.
        Stray = "stray", UnclosedString = "unclosed", UnclosedRemark = "unclosed",
    }
}

impl Kind {
    /// The keyword that `word` is in any letter case, or else [`Kind::Name`].
    pub fn of_word(word: &[u8]) -> Self {
        fn bucket(word: &[u8]) -> usize {
            usize::from(word[0] % 32) * 32 + word.len().min(31)
        }
        static BUCKETS: LazyLock<Vec<Vec<Kind>>> = LazyLock::new(|| {
            let mut buckets = vec![Vec::new(); 32 * 32];
            for &keyword in KEYWORDS {
                buckets[bucket(keyword.spelling().as_bytes())].push(keyword);
            }
            buckets
        });
        let mut candidates = BUCKETS[bucket(word)].iter().copied();
        let is_word = |keyword: &Kind| keyword.spelling().as_bytes().eq_ignore_ascii_case(word);
        candidates.find(is_word).unwrap_or(Self::Name)
    }

    fn spelling(self) -> &'static str {
        self.in_grammar().trim_ascii_end()
    }

    pub fn is_keyword(self) -> bool {
        (self as usize) < KEYWORDS.len()
    }
}

/// A token and the bytes that it covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}
