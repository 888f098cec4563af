//! XML Schema's regular expressions, translated into those of the crate `regex`.
//!
//! They match a whole value, `^` and `$` stand for themselves, and their classes differ from Perl's.

use std::fmt::Write;

const DEPTH_LIMIT: usize = 16;

const NAME_START: &str = r":A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}";
const NAME_REST: &str = r"\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040}";

/// The blocks of Unicode that `\p{Is…}` may name.
const BLOCKS: [(&str, u32, u32); 20] = [
    ("BasicLatin", 0, 0x7F),
    ("Latin-1Supplement", 0x80, 0xFF),
    ("LatinExtended-A", 0x100, 0x17F),
    ("LatinExtended-B", 0x180, 0x24F),
    ("Greek", 0x370, 0x3FF),
    ("GreekandCoptic", 0x370, 0x3FF),
    ("Cyrillic", 0x400, 0x4FF),
    ("Armenian", 0x530, 0x58F),
    ("Hebrew", 0x590, 0x5FF),
    ("Arabic", 0x600, 0x6FF),
    ("Devanagari", 0x900, 0x97F),
    ("Thai", 0xE00, 0xE7F),
    ("LatinExtendedAdditional", 0x1E00, 0x1EFF),
    ("GeneralPunctuation", 0x2000, 0x206F),
    ("CurrencySymbols", 0x20A0, 0x20CF),
    ("Hiragana", 0x3040, 0x309F),
    ("Katakana", 0x30A0, 0x30FF),
    ("CJKUnifiedIdeographs", 0x4E00, 0x9FFF),
    ("HangulSyllables", 0xAC00, 0xD7AF),
    ("HalfwidthandFullwidthForms", 0xFF00, 0xFFEF),
];

/// An error is a clause about "it".
pub(super) fn translate(pattern: &str) -> Result<String, String> {
    let (mut translator, mut open) = (Translator { rest: pattern, out: r"\A(?:".to_owned() }, 0usize);
    while let Some(character) = translator.next() {
        match character {
            '\\' => translator.escape()?,
            '[' => translator.class(DEPTH_LIMIT)?,
            '.' => translator.out.push_str(r"[^\n\r]"),
            '(' if translator.eat("?:") || !translator.rest.starts_with('?') => {
                open += 1;
                translator.out.push_str("(?:");
            }
            '(' => return Err("it has `(?`, and XML Schema has no flags and no look-around".to_owned()),
            ')' => {
                open = open.checked_sub(1).ok_or("it has a `)` that closes nothing")?;
                translator.out.push(')');
            }
            '|' | '*' | '+' | '?' => translator.out.push(character),
            '{' => translator.count(),
            _ => translator.literal(character),
        }
    }
    if open > 0 { Err("it has a `(` that is not closed".to_owned()) } else { Ok(translator.out + r")\z") }
}

struct Translator<'p> {
    rest: &'p str,
    out: String,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|it| self.rest = &self.rest[it.len_utf8()..])
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).inspect(|rest| self.rest = rest).is_some()
    }

    fn literal(&mut self, character: char) {
        match character.is_ascii_alphanumeric() {
            true => self.out.push(character),
            false => _ = write!(self.out, r"\x{{{:X}}}", u32::from(character)),
        }
    }

    /// After `{`, which stands for itself unless a count follows.
    fn count(&mut self) {
        let (count, after) = self.rest.split_at(self.rest.find(|it| !matches!(it, '0'..='9' | ',')).unwrap_or(0));
        match after.strip_prefix('}').filter(|_| !count.is_empty()) {
            Some(rest) => {
                _ = write!(self.out, "{{{count}}}");
                self.rest = rest;
            }
            None => self.literal('{'),
        }
    }

    /// After `\`. What it writes is valid both within a class and outside one.
    fn escape(&mut self) -> Result<(), String> {
        let letter = self.next().ok_or("it ends in a backslash")?;
        let (members, is_negated) = match letter {
            'n' | 'r' | 't' => {
                self.out.extend(['\\', letter]);
                return Ok(());
            }
            'd' | 'D' => (r"\p{Nd}".to_owned(), letter == 'D'),
            's' | 'S' => (r" \t\n\r".to_owned(), letter == 'S'),
            'w' | 'W' => (r"\p{P}\p{Z}\p{C}".to_owned(), letter == 'w'),
            'i' | 'I' => (NAME_START.to_owned(), letter == 'I'),
            'c' | 'C' => (format!("{NAME_START}{NAME_REST}"), letter == 'C'),
            'p' | 'P' => (self.category()?, letter == 'P'),
            _ if letter.is_alphanumeric() => {
                return Err(format!("it has `\\{letter}`, which XML Schema does not define"));
            }
            _ => {
                self.literal(letter);
                return Ok(());
            }
        };
        _ = write!(self.out, "[{}{members}]", if is_negated { "^" } else { "" });
        Ok(())
    }

    fn category(&mut self) -> Result<String, String> {
        let braces = self.rest.strip_prefix('{').and_then(|it| it.split_once('}'));
        let (name, rest) = braces.ok_or("it has `\\p` without a name in braces")?;
        self.rest = rest;
        match BLOCKS.iter().find(|block| name.strip_prefix("Is") == Some(block.0)) {
            Some((_, first, last)) => Ok(format!(r"\x{{{first:X}}}-\x{{{last:X}}}")),
            None if name.len() <= 2 => Ok(format!(r"\p{{{name}}}")),
            None => Err(format!("it names the block `{name}`, which is not supported; write a range instead")),
        }
    }

    /// After `[`. A class may end by subtracting another, as in `[a-z-[aeiou]]`.
    fn class(&mut self, depth: usize) -> Result<(), String> {
        let depth = depth.checked_sub(1).ok_or_else(|| format!("its classes nest more than {DEPTH_LIMIT} deep"))?;
        let unclosed = "it has a `[` that is not closed";
        let opening = if self.eat("^") { "[[^" } else { "[[" };
        self.out.push_str(opening);
        // Whether the last member is one character, at which a range may start.
        let (start, mut may_start_range, mut is_in_range) = (self.out.len(), false, false);
        loop {
            let before = self.out.len();
            match self.next().ok_or(unclosed)? {
                ']' if before == start => return Err("it has an empty class".to_owned()),
                ']' => break self.out.push_str("]]"),
                '-' if before > start && self.eat("[") => {
                    self.out.push_str("]--");
                    self.class(depth)?;
                    self.eat("]").then_some(()).ok_or(unclosed)?;
                    break self.out.push(']');
                }
                '-' if may_start_range && !self.rest.starts_with(']') => {
                    self.out.push('-');
                    (may_start_range, is_in_range) = (false, true);
                    continue;
                }
                '\\' => self.escape()?,
                character => self.literal(character),
            }
            may_start_range = !std::mem::take(&mut is_in_range) && !self.out[before..].starts_with('[');
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::translate;
    use crate::patterns::Patterns;

    #[test]
    fn patterns_mean_what_xml_schema_says() {
        for (pattern, matching, other) in [
            ("a|b", "b", "ab"),
            ("^a$", "^a$", "a"),
            (".+", "ü b", "a\rb"),
            (r"\w+", "Größe+1", "a_b"),
            (r"\d{2,3}\/\S", "123/x", "1/x"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-c-[x]]", "y", "x"),
            (r"[\s\d-]+", "1 -2", "a"),
            ("[a-c-e]+", "b-e", "d"),
            ("[a&&b~~^]+", "a&~^", "c"),
            (r"\p{Lu}\P{Lu}\p{IsGreek}", "Äaλ", "Äaa"),
            (r"\i\c*", "_a-1", "1a"),
            ("a{b}#", "a{b}#", "a"),
            ("(?:ab)*?", "abab", "aba"),
            ("", "", "a"),
        ] {
            let compiled = Patterns::default().compile(&translate(pattern).unwrap()).unwrap();
            assert!(compiled.is_match(matching) && !compiled.is_match(other), "{pattern}");
        }
    }

    #[test]
    fn what_xml_schema_lacks_is_refused() {
        for pattern in ["a)|(b", "(a", "[a", "[]", r"(a)\1", r"\bx", "(?i)a", "a\\", r"\p{IsNothing}", "*", "[z-a]"] {
            assert!(translate(pattern).and_then(|it| Patterns::default().compile(&it)).is_err(), "{pattern}");
        }
    }
}
