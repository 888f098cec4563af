//! The encoding that XML declares. It stands apart from `xml`, so that model views have it without that feature.

use encoding_rs::{Encoding, UTF_8};

use crate::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// The encoding in a document's `<?xml …?>`, or else UTF-8. A byte order mark is the caller's concern.
pub fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let Some(label) = label(&start) else { return Ok(UTF_8) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // Text that can be read this far is not UTF-16, though some writers say so.
        Some(encoding) => Ok(encoding.output_encoding()),
        None if bytes.is_ascii() => Ok(UTF_8),
        None => Err(Error::new(ErrorKind::Format, format!("the encoding `{}` is unknown", excerpt(label)))),
    }
}

fn label(start: &str) -> Option<&str> {
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    // Without the space it is another instruction, such as `<?xml-stylesheet`.
    let (_, rest) = declaration.strip_prefix(char::is_whitespace)?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_declaration_tells_the_encoding() {
        for (text, expected) in [
            ("<?xml version='1.0' encoding='GBK'?><a/>", "GBK"),
            ("\n<?xml\tversion=\"1.0\" encoding = \"latin1\" standalone='yes' ?>", "windows-1252"),
            ("<?xml version='1.0' encoding='UTF-16'?>", "UTF-8"),
            ("<?xml version='1.0' encoding='unheard-of'?><a/>", "UTF-8"),
            ("<?xml version='1.0'?><a encoding='GBK'/>", "UTF-8"),
            ("<?xml-stylesheet encoding='GBK'?>", "UTF-8"),
        ] {
            assert_eq!(declared_encoding(text.as_bytes()).unwrap().name(), expected, "{text}");
        }
        assert!(declared_encoding("<?xml encoding='unheard-of'?><é/>".as_bytes()).is_err());
    }
}
