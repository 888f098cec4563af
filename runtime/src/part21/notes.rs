//! What the reader finds wrong with a file's form.

use encoding_rs::{Encoding, GBK, WINDOWS_1252};

use super::gaps::without_line_breaks;
use super::quotes::string_end;
use super::{NESTING_LIMIT, joined};
use crate::schema::{EntityId, Tables};
use crate::text::{counted, excerpt, excerpt_of_bytes};
use crate::{FindingKind, Severity};

/// A [`Problem`] and its place. Small, because a careless exporter can cause one in every record.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub offset: usize,
    /// The index of the instance whose record holds it.
    pub record: Option<u32>,
    pub problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    /// The record or the text here could not be read, for want of this.
    Expected(&'static str),
    /// The record here runs on into the next.
    Unfinished,
    MissingSemicolon,
    TooDeep,
    LongName,
    TooManyMembers,
    IrregularReal,
    /// Stands for a string with raw bytes until the file's encoding is known.
    Undecoded,
    Guessed(&'static Encoding),
    /// The string is not in the encoding that the user chose.
    Malformed(&'static Encoding),
    PerhapsNotUtf8,
    RawUtf8,
    RawComment,
    NoBreakSpace,
    /// A section that only the third edition has.
    NeedsThirdEdition,
    /// Something forbidden whose meaning is clear.
    Illegal(&'static str),
    /// The same, but so common and harmless that only a strict reading speaks of it.
    StrictOnly(&'static str),
    /// Something legal that is kept, but not checked.
    NotFollowed(&'static str),
    UserDefined,
    /// This many records seem to have short names, and there is no table of them.
    ShortNames(u32),
    LoneBackslash,
    BadDirective,
    StraySemicolon,
    /// A part of a complex instance has this many values, which is not what it declares.
    PartLength(EntityId, u32),
    /// The other record of the same name has this index.
    Duplicate(u32),
    /// A keyword that frames the file or a section is not there.
    Missing(&'static str),
    CutShort,
    AfterEnd,
    /// A header entity is missing or malformed.
    Header(&'static str),
    UnknownHeaderEntity,
    OtherSchema,
    NoSchema,
}

impl Problem {
    /// Whether some of the file's data could not be read.
    pub fn loses_data(self) -> bool {
        matches!(
            self,
            Self::Expected(_)
                | Self::Unfinished
                | Self::AfterEnd
                | Self::TooDeep
                | Self::LongName
                | Self::TooManyMembers
                | Self::CutShort
        )
    }

    pub fn classify(self, strict: bool) -> (Severity, FindingKind) {
        let illegal = Severity::of_illegal(strict);
        match self {
            Self::Expected(_)
            | Self::Unfinished
            | Self::MissingSemicolon
            | Self::TooDeep
            | Self::LongName
            | Self::TooManyMembers
            | Self::Missing(_)
            | Self::CutShort => (Severity::Error, FindingKind::Syntax),
            Self::PartLength(..) => (Severity::Error, FindingKind::Attribute),
            Self::Duplicate(_) | Self::ShortNames(_) => (Severity::Error, FindingKind::Entity),
            Self::Header(_) | Self::UnknownHeaderEntity => (illegal, FindingKind::Header),
            Self::OtherSchema | Self::NoSchema => (Severity::Warning, FindingKind::Header),
            Self::UserDefined => (Severity::Warning, FindingKind::Entity),
            // These are no fault, or none that is not noted besides.
            Self::NotFollowed(_) | Self::Undecoded => (Severity::Warning, FindingKind::Syntax),
            Self::IrregularReal
            | Self::Guessed(_)
            | Self::Malformed(_)
            | Self::PerhapsNotUtf8
            | Self::RawUtf8
            | Self::RawComment
            | Self::NoBreakSpace
            | Self::NeedsThirdEdition
            | Self::Illegal(_)
            | Self::StrictOnly(_)
            | Self::LoneBackslash
            | Self::BadDirective
            | Self::StraySemicolon
            | Self::AfterEnd => (illegal, FindingKind::Syntax),
        }
    }

    /// The message, given the text from the problem's place on, and a way to find an instance's line.
    pub fn message(self, tables: &Tables, here: &[u8], line_of: &dyn Fn(u32) -> Option<u64>) -> String {
        const HOW_TO_CHOOSE: &str = "name the encoding with --encoding or OpenOptions::encoding";
        const EDITION: &str = "which needs the third edition: the implementation level '4;1' or above";

        let until = |ends: &[u8]| {
            let start = &here[..here.len().min(512)];
            let here = if ends.contains(&b'\n') { start.into() } else { joined(start) };
            let length = here.iter().take(256).take_while(|byte| !ends.contains(byte)).count();
            excerpt_of_bytes(&here[..length])
        };
        match self {
            Self::Expected(what) if here.is_empty() => {
                format!("expected {what}, but the file ends here")
            }
            Self::Expected(what) => {
                format!("expected {what}, found `{}`; reading resumes at the next record", until(b"\r\n"))
            }
            Self::Unfinished => format!(
                "`{}` does not end before the next record; a quote or a parenthesis may be missing",
                until(b"\r\n")
            ),
            Self::MissingSemicolon => "`;` is missing at the end".to_owned(),
            Self::TooDeep => {
                format!("values are nested more than {NESTING_LIMIT} deep, which is the limit")
            }
            Self::LongName => format!(
                "the instance name `{}` is above #{}, which is the limit; reading resumes at the next record",
                until(b"= \t/"),
                u64::MAX
            ),
            Self::TooManyMembers => {
                format!("a list has more than {} members, which is the limit", super::word::MEMBER_LIMIT)
            }
            Self::IrregularReal => {
                format!(
                    "`{}` was read as a real; write a digit, a point and a capital E, as in 0.75 or 2.E-3",
                    until(b",) \t/")
                )
            }
            Self::Undecoded => "a string holds raw bytes".to_owned(),
            Self::Guessed(encoding) => {
                let name = if encoding == WINDOWS_1252 { "Latin-1 (windows-1252)" } else { encoding.name() };
                format!("a string holds raw bytes, which were read as {name}; if that guess is wrong, {HOW_TO_CHOOSE}")
            }
            Self::Malformed(encoding) => {
                format!("a string holds bytes that are not {}, which were read as U+FFFD", encoding.name())
            }
            Self::PerhapsNotUtf8 => {
                let content = without_line_breaks(&here[..string_end(here, 0).map_or(0, |(end, _)| end)]);
                let (utf8, gbk) = (excerpt_of_bytes(&content), excerpt(&GBK.decode_without_bom_handling(&content).0));
                format!("a string was read as UTF-8, '{utf8}', but may be GBK, '{gbk}'; to choose, {HOW_TO_CHOOSE}")
            }
            Self::RawUtf8 => format!(r"a string holds raw UTF-8, {EDITION}; or write \X2\ codes"),
            Self::RawComment => format!("a comment holds more than ASCII, {EDITION}"),
            Self::NoBreakSpace => "a no-break space was read as a space, here and wherever else it stands".to_owned(),
            Self::NeedsThirdEdition => format!("this is an anchor, reference or signature section, {EDITION}"),
            Self::UserDefined => "a user-defined entity is kept, but not checked".to_owned(),
            Self::ShortNames(count) => format!(
                "{} has no entity of this name: the file seems to use short names, in {}, so nothing else was checked; \
                 give their table with --short-names or OpenOptions::short_names",
                tables.name,
                counted(count as usize, "record")
            ),
            Self::LoneBackslash => r"a string holds a lone backslash, which was kept; write \\".to_owned(),
            Self::BadDirective => {
                r"a string holds a malformed \X\, \X2\, \X4\ or \S\ code, which was kept as written".to_owned()
            }
            Self::StraySemicolon => "a semicolon ends nothing; remove it".to_owned(),
            Self::PartLength(entity, found) => {
                let (keyword, declared) = (&tables[entity].keyword, tables.own_slots(entity).count());
                format!("the part {keyword} has {}, but declares {declared}", counted(found as usize, "value"))
            }
            Self::Duplicate(other) => match line_of(other) {
                Some(line) => {
                    format!("this name is also defined on line {line}; references go to the first definition")
                }
                None => "this name is defined twice".to_owned(),
            },
            Self::Missing(keyword) => format!("`{keyword};` is missing before this"),
            Self::CutShort => "the file ends before `END-ISO-10303-21;`, so it may have been cut short".to_owned(),
            Self::AfterEnd => "text after `END-ISO-10303-21;` was not read".to_owned(),
            Self::Header(message) | Self::Illegal(message) | Self::StrictOnly(message) | Self::NotFollowed(message) => {
                message.to_owned()
            }
            Self::UnknownHeaderEntity => {
                format!("{} is no header entity; it is kept", until(b"( \t/"))
            }
            Self::NoSchema => format!("the header names no schema, and the file was read as {}", tables.name),
            Self::OtherSchema => {
                let record = until(b";");
                let named: Vec<_> = record.split('\'').skip(1).step_by(2).collect();
                format!("the header names {}, and the file was read as {}", named.join(", "), tables.name)
            }
        }
    }
}
