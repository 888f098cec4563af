//! The releases and their names.

use std::fmt;
use std::str::FromStr;

/// An official release of IFC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Release {
    /// IFC2x3 TC1.
    Ifc2x3,
    /// IFC4 ADD2 TC1.
    Ifc4,
    /// IFC4.3 ADD2.
    Ifc4x3,
}

impl Release {
    /// Every release, oldest first.
    pub const ALL: &[Self] = &[Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    /// Its name as a cargo feature, a module and an argument: `ifc4x3`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "ifc2x3",
            Self::Ifc4 => "ifc4",
            Self::Ifc4x3 => "ifc4x3",
        }
    }

    /// The name that its SCHEMA declares: `IFC4X3_ADD2`.
    pub const fn schema_name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3_ADD2",
        }
    }

    /// The name that its file is looked for and saved under: `IFC4X3_ADD2.exp`.
    pub const fn file_name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3.exp",
            Self::Ifc4 => "IFC4.exp",
            Self::Ifc4x3 => "IFC4X3_ADD2.exp",
        }
    }

    /// The release whose SCHEMA has exactly this name. Letter case and an object identifier in
    /// braces are ignored, as in a file's header.
    pub fn of_schema(name: &str) -> Option<Self> {
        let name = without_identifier(name);
        Self::ALL.iter().copied().find(|release| release.schema_name().eq_ignore_ascii_case(name))
    }

    /// The release that best reads a file whose FILE_SCHEMA says this, be it a draft, an addendum
    /// or a withdrawn release. The match is exact if [`of_schema`](Self::of_schema) finds it too.
    /// The header of an ifcXML file gives its namespace, which does as well.
    pub fn nearest(file_schema: &str) -> Option<Self> {
        let file_schema = crate::xml::schema_of_namespace(file_schema).unwrap_or(file_schema);
        let name = without_identifier(file_schema).to_ascii_uppercase();
        let (major, rest) = leading_digits(name.strip_prefix("IFC")?);
        let minor = rest.strip_prefix(['X', '.']).map(|rest| leading_digits(rest).0);
        match (major, minor) {
            // IFC4 was drafted under the name IFC2X4.
            ("2", Some("4")) | ("4", None | Some("0")) => Some(Self::Ifc4),
            ("2", Some("" | "2" | "3")) => Some(Self::Ifc2x3),
            ("4", Some("1" | "2" | "3")) => Some(Self::Ifc4x3),
            _ => None,
        }
    }
}

fn without_identifier(name: &str) -> &str {
    name.split_once('{').map_or(name, |(name, _)| name).trim()
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Release {
    type Err = UnknownRelease;

    /// Reads a release's [name](Self::name) or [schema name](Self::schema_name), in any letter case.
    fn from_str(text: &str) -> Result<Self, UnknownRelease> {
        let named = Self::ALL.iter().find(|release| release.name().eq_ignore_ascii_case(text));
        named.copied().or_else(|| Self::of_schema(text)).ok_or_else(|| UnknownRelease(text.into()))
    }
}

/// A name that no [`Release`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRelease(String);

impl fmt::Display for UnknownRelease {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Release::ALL.iter().map(|release| release.name()).collect();
        write!(f, "no IFC release is named {:?}; the releases are {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownRelease {}

#[cfg(test)]
mod tests {
    use super::Release::{self, *};

    #[test]
    fn a_header_gives_the_nearest_release() {
        let cases = [
            (Some(Ifc2x3), "IFC2X3|ifc2x3|IFC2X3_FINAL|IFC2X2|IFC2X2_FINAL|IFC2X_FINAL|IFC2X3_TC1"),
            (Some(Ifc4), "IFC4| Ifc4 |IFC4 { 1 0 16739 }|IFC4_ADD2|IFC4RC4|IFC2X4_RC3"),
            (Some(Ifc4x3), "IFC4X1|IFC4X2|Ifc4x3|IFC4X3_RC4|IFC4X3_ADD1|IFC4X3_TC1|IFC4.3"),
            (None, "IFC99|IFC40|IFC4X30|IFC4X|IFC2|IFC5|IFC|IFCINVALID||é|AUTOMOTIVE_DESIGN {1 0}"),
        ];
        for (expected, names) in cases {
            for name in names.split('|') {
                assert_eq!(Release::nearest(name), expected, "{name}");
            }
        }
    }

    #[test]
    fn only_the_declared_name_is_exact() {
        assert_eq!(Release::of_schema("ifc4x3_add2 { 1 }"), Some(Ifc4x3));
        assert_eq!(Release::of_schema("IFC4X3"), None);
    }

    #[test]
    fn names_read_back() {
        for &release in Release::ALL {
            assert_eq!(release.to_string().parse(), Ok(release));
            assert_eq!(release.schema_name().parse(), Ok(release));
            assert_eq!(release.file_name(), format!("{}.exp", release.schema_name()));
        }
        let error = "ifc5".parse::<Release>().unwrap_err().to_string();
        assert_eq!(error, r#"no IFC release is named "ifc5"; the releases are ifc2x3, ifc4, ifc4x3"#);
    }
}
