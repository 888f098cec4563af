//! Pages in a legacy character set.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, KOI8_U, UTF_8, WINDOWS_1251, WINDOWS_1252};

/// Browsers look at 1 KiB, but saving a page can put a long comment or script first.
const SEARCHED: usize = 16 << 10;

/// `bytes` in UTF-8, if they are a page in another character set. A page that is valid
/// UTF-8 is left alone, since an editor that converts a page does not update its declaration.
/// The character set is returned too if it is a guess.
pub(crate) fn decode_declared(bytes: Vec<u8>) -> (Vec<u8>, Option<&'static str>) {
    if str::from_utf8(&bytes).is_ok() || Encoding::for_bom(&bytes).is_some() {
        return (bytes, None);
    }
    let declared = declared(&bytes[..bytes.len().min(SEARCHED)].to_ascii_lowercase());
    let encoding = declared.or_else(|| detected(&bytes));
    // Zeros tell of UTF-16.
    let guess = (declared.is_none() && !bytes.contains(&0)).then(|| encoding.unwrap_or(WINDOWS_1252).name());
    match encoding {
        Some(encoding) => (encoding.decode_without_bom_handling(&bytes).0.into_owned().into_bytes(), guess),
        None => (bytes, guess),
    }
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let tags = head.split('<').filter(|tag| tag.starts_with("meta") || tag.starts_with("?xml"));
    let mut values = tags.filter_map(|tag| tag.split_once("charset").or_else(|| tag.split_once("encoding")));
    let label = values.next()?.1.trim_start_matches([' ', '=', '"', '\'']);
    let label = label.split([' ', '"', '\'', ';', '/', '>']).next()?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|&found| found.output_encoding() != UTF_8)
}

/// The character set of CJK or Cyrillic text, as a browser would detect it. Western text, UTF-16 and
/// UTF-8 with stray bytes are left to the decoder that schemas use too.
fn detected(bytes: &[u8]) -> Option<&'static Encoding> {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let stray = bytes.utf8_chunks().flat_map(|chunk| chunk.invalid());
    if valid.filter(|c| !c.is_ascii()).count() >= stray.count() || bytes.contains(&0) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    (!guess.is_single_byte() || guess == WINDOWS_1251 || guess == KOI8_U).then_some(guess)
}
