//! What to write in place of a habit from another language.

use std::ops::Range;

use super::tree::Rule;
use crate::lexer::{Kind, Lexed};

/// Longer ones come first.
const SYMBOLS: [(&str, &str); 17] = [
    ("!=", "`<>` says that two values differ"),
    ("/=", "`<>` says that two values differ"),
    ("==", "`=` compares two values, and `:=:` says that they are the same instance"),
    ("=>", "`>=` compares; an implication is written `NOT (a) OR (b)`"),
    ("=<", "`<=` compares"),
    ("+=", "an addition is written `a := a + b;`"),
    ("++", "an addition is written `a := a + 1;`"),
    ("->", "an attribute is reached with `.`, and a function's result follows `:`"),
    ("[]", "an aggregate type is written `LIST OF REAL`"),
    ("//", "a remark to the end of the line starts with `--`"),
    ("/*", "a remark is written between `(*` and `*)`"),
    ("&&", "write `AND`, with each comparison in brackets: `(a > 0) AND (b > 0)`"),
    ("&", "write `AND`, with each comparison in brackets: `(a > 0) AND (b > 0)`"),
    ("!", "write `NOT`, with a comparison in brackets: `NOT (a > 0)`"),
    ("%", "`MOD` gives a remainder"),
    ("^", "`**` raises to a power, and `XOR` joins two conditions"),
    ("#", "a remark to the end of the line starts with `--`"),
];

const OPTIONAL_PLACE: &str = "OPTIONAL stands between the colon and the type: `x : OPTIONAL REAL;`";

/// The clauses of an entity, in their order.
const CLAUSES: [Kind; 4] = [Kind::DERIVE, Kind::INVERSE, Kind::UNIQUE, Kind::WHERE];

/// The help for a `token` of `unit` that stands where one of `rules` had to match.
pub(super) fn hint(lexed: &Lexed, unit: &Range<usize>, token: usize, rules: &[Rule]) -> Option<String> {
    let place = Place { lexed, unit, token, rules };
    place.symbol().or_else(|| place.reserved_word()).or_else(|| place.clause()).or_else(|| place.form().map(Into::into))
}

struct Place<'a> {
    lexed: &'a Lexed<'a>,
    unit: &'a Range<usize>,
    token: usize,
    rules: &'a [Rule],
}

impl Place<'_> {
    /// The kind of the token so far from the faulty one.
    fn at(&self, distance: isize) -> Option<Kind> {
        self.lexed.kind(self.token.checked_add_signed(distance)?)
    }

    fn wants(&self, rule: Rule) -> bool {
        self.rules.contains(&rule)
    }

    /// The first half of a symbol may have been taken for an operator of ours.
    fn symbol(&self) -> Option<String> {
        let (text, start) = (self.lexed.text.as_bytes(), self.lexed.tokens[self.token].start as usize);
        let touches = self.token.checked_sub(1).is_some_and(|it| self.lexed.tokens[it].end as usize == start);
        let is_here = |symbol: &str| {
            text[start..].starts_with(symbol.as_bytes())
                || touches && symbol.len() == 2 && text[start - 1..].starts_with(symbol.as_bytes())
        };
        if matches!(text[start..], [b'#', b'0'..=b'9', ..]) {
            return Some("EXPRESS cannot name an instance by its number; `eval --self N` makes one SELF".to_owned());
        }
        SYMBOLS
            .iter()
            .find(|(symbol, _)| is_here(symbol))
            .map(|(symbol, help)| format!("EXPRESS has no `{symbol}`: {help}"))
    }

    fn reserved_word(&self) -> Option<String> {
        use Kind::*;

        let is_keyword = |distance| self.at(distance).is_some_and(Kind::is_keyword);
        let is_declared = |distance: isize| {
            matches!(self.at(distance - 1), Some(Semicolon | Comma | Open | LOCAL | DERIVE | INVERSE | UNIQUE | WHERE))
                && matches!(self.at(distance + 1), Some(Colon | Comma))
                && !matches!(self.at(distance), Some(OTHERWISE | SELF))
        };
        let follows_head = matches!(self.at(-1), Some(ENTITY | TYPE | FUNCTION | PROCEDURE | RULE | SCHEMA | Dot));
        let distance = match () {
            () if is_keyword(0) && (is_declared(0) || follows_head && !self.lexed.starts_line(self.token)) => 0,
            // The word was taken for the start of a clause.
            () if is_keyword(-1) && is_declared(-1) => 1,
            () => return None,
        };
        let word = self.lexed.text_of(self.token - distance);
        Some(format!("`{word}` is a reserved word, so it cannot be a name; choose another, such as `{word}_value`"))
    }

    fn clause(&self) -> Option<String> {
        use Kind::*;

        if self.lexed.kind(self.unit.start) != Some(ENTITY) {
            return None;
        }
        let rank = |token: usize| {
            let starts = self.lexed.kind(token - 1) == Some(Semicolon);
            CLAUSES.iter().position(|&it| starts && self.lexed.kind(token) == Some(it))
        };
        let open = (self.unit.start + 1..self.token).rev().find_map(rank)?;
        let name = |rank: usize| CLAUSES[rank].in_grammar().trim_end();
        let is_type = matches!(
            self.at(0)?,
            OPTIONAL | REAL | INTEGER | NUMBER | STRING | BOOLEAN | LOGICAL | BINARY | LIST | SET | BAG | ARRAY
        );
        let is_attribute = is_type && self.at(-1) == Some(Colon)
            || self.at(0) == Some(Semicolon) && (self.wants(Rule::becomes) || self.wants(Rule::FOR));
        let order = "the order in an entity is attributes, DERIVE, INVERSE, UNIQUE, WHERE";
        match rank(self.token) {
            Some(late) if late == open => Some(format!("an entity has one {} clause; remove this keyword", name(open))),
            Some(late) if late < open => Some(format!("{} must come before {}: {order}", name(late), name(open))),
            _ => is_attribute.then(|| format!("an explicit attribute must come before {}: {order}", name(open))),
        }
    }

    fn form(&self) -> Option<&'static str> {
        use Kind::*;

        let is_word = |distance: usize, words: &[&str]| {
            let word = self.token.checked_sub(distance).map(|token| self.lexed.text_of(token));
            word.is_some_and(|word| words.iter().any(|it| it.eq_ignore_ascii_case(word)))
        };
        let in_entity = self.lexed.kind(self.unit.start) == Some(ENTITY);
        Some(match (self.at(-2), self.at(-1), self.at(0)?) {
            (_, Some(Semicolon), SUBTYPE | SUPERTYPE | ABSTRACT) if in_entity => {
                "remove the `;` before this: an entity's head ends after its SUPERTYPE and SUBTYPE clauses"
            }
            (_, Some(Close), SUPERTYPE | ABSTRACT) if in_entity => "ABSTRACT and SUPERTYPE must come before SUBTYPE OF",
            (Some(SUBTYPE), Some(OF), _) => {
                "the supertypes stand in brackets, even if there is only one: `SUBTYPE OF (a)`"
            }
            (Some(SUPERTYPE), Some(OF), _) => "the subtypes stand in brackets: `SUPERTYPE OF (ONEOF (a, b))`",
            (Some(ENUMERATION), Some(OF), _) | (_, Some(ENUMERATION), Open | OpenBrace) => {
                "an enumeration is written `ENUMERATION OF (a, b)`"
            }
            (Some(ENTITY), Some(Name), _) if is_word(0, &["extends", "inherits", ":"]) => {
                "a supertype is named with `SUBTYPE OF (a)`"
            }
            (Some(ENTITY), Some(Name), OpenBrace) => "an entity's head ends with `;`, and its body with `END_ENTITY;`",
            (_, Some(RETURN), _) => "the value stands in brackets: `RETURN (x);`",
            (_, Some(LIST | SET | BAG | ARRAY), Less) => "an aggregate type is written `LIST OF REAL`",
            (.., Equal) if self.wants(Rule::becomes) => "a value is assigned with `:=`",
            (.., Becomes) if self.wants(Rule::THEN) => "two values are compared with `=`",
            _ if self.wants(Rule::binary_op) && self.follows_bars() => {
                "conditions are joined with `OR`, with each comparison in brackets: `(a > 0) OR (b > 0)`"
            }
            (.., NOT) if self.at(1) == Some(IN) => "write `NOT (a IN b)`",
            (_, Some(Real), Dot) => "bounds are written `[1:3]`, and an interval `{1 <= x <= 3}`",
            (.., OPTIONAL | Question) if in_entity && self.wants(Rule::semicolon) => OPTIONAL_PLACE,
            (_, Some(Semicolon), OPTIONAL) if in_entity => OPTIONAL_PLACE,
            (_, Some(Semicolon), REAL | INTEGER | NUMBER | STRING | BOOLEAN | LOGICAL) if self.at(1) == Some(Name) => {
                "the name comes before its type: `x : REAL;`"
            }
            (.., Dot) if self.at(1) == Some(Integer) => "a real number starts with a digit: `0.5`",
            (_, Some(Semicolon), END) | (_, Some(END), _) if self.has_parted_end() => {
                "the end is one word, such as `END_IF;` or `END_ENTITY;`"
            }
            (_, Some(Semicolon), FOR) => "a counted loop is written `REPEAT i := 1 TO n; ... END_REPEAT;`",
            (_, Some(Semicolon), WHILE) => "this loop is written `REPEAT WHILE condition; ... END_REPEAT;`",
            (.., LOCAL) if !in_entity => {
                "the one LOCAL block must come before the statements, and after any CONSTANT block"
            }
            _ if is_word(1, &["elsif", "elseif", "elif"]) => "write `ELSE IF`, and give each IF its own `END_IF;`",
            _ => return None,
        })
    }

    /// Whether `||` stands before a second comparison, as in `a > 0 || b > 0`.
    fn follows_bars(&self) -> bool {
        use Kind::*;

        let before = self.lexed.tokens[self.unit.start..self.token].iter().rev();
        matches!(self.at(0), Some(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual))
            && before.take_while(|it| it.kind != Semicolon).any(|it| it.kind == Combine)
    }

    fn has_parted_end(&self) -> bool {
        let after_end = if self.at(0) == Some(Kind::END) { self.at(1) } else { self.at(0) };
        after_end.is_some_and(Kind::is_keyword)
    }
}
