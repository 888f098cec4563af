//! What the raw bytes in a file's strings mean. The standard allows none before its third edition, and then UTF-8,
//! but many programs write the code page of the machine that they run on.

use std::borrow::Cow;
use std::cell::Cell;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::*;
use rustc_hash::FxHashSet;

use super::Problem;
use super::gaps::without_line_breaks;
use super::quotes::ESCAPE;

/// What a guess might have been instead.
pub(crate) const LIKELY_ENCODINGS: [&Encoding; 9] =
    [UTF_8, GBK, SHIFT_JIS, BIG5, EUC_KR, EUC_JP, WINDOWS_1252, WINDOWS_1251, WINDOWS_1250];

/// The detector is slow, and learns nothing from more.
const SAMPLE_SIZE: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(crate) struct Charset {
    encoding: &'static Encoding,
    /// Whether a string that is valid UTF-8 is read as that all the same.
    prefers_utf8: bool,
    pub is_guess: bool,
}

impl Default for Charset {
    /// Latin-1 stands for windows-1252, which has quotes, dashes and the euro sign in place of control codes.
    fn default() -> Self {
        Self { encoding: WINDOWS_1252, prefers_utf8: true, is_guess: false }
    }
}

thread_local! {
    /// The encoding that stands in for a guess, and whether a string has been decoded that rests on one.
    static TRIAL: Cell<(Option<&'static Encoding>, bool)> = const { Cell::new((None, false)) };
}

/// Runs `work` with this thread's guesses replaced by `encoding`, and tells whether any string that it read rests on one.
/// This lets a check be tried another way with no cost to the paths by which it reads strings.
pub(crate) fn supposing<T>(encoding: Option<&'static Encoding>, work: impl FnOnce() -> T) -> (T, bool) {
    let before = TRIAL.replace((encoding, false));
    let result = work();
    (result, TRIAL.replace(before).1)
}

/// Whether a string's content means something else in another encoding.
pub(super) fn has_raw_bytes(content: &[u8]) -> bool {
    !content.is_ascii() || content.contains(&ESCAPE)
}

impl Charset {
    pub fn chosen(encoding: &'static Encoding) -> Self {
        Self { encoding, prefers_utf8: false, is_guess: false }
    }

    /// Works it out from the contents of all the strings that have raw bytes.
    pub(super) fn detect<'t>(strings: impl Iterator<Item = &'t [u8]>, declares_utf8: bool) -> Self {
        let (mut seen, mut utf8, mut other) = (FxHashSet::default(), Vec::new(), Vec::new());
        for content in strings.map(without_line_breaks) {
            let is_jis = content.is_ascii() && matches!(&content[..], it if it.windows(3).any(is_switch_to_jis));
            let sample = if is_jis || str::from_utf8(&content).is_err() { &mut other } else { &mut utf8 };
            if sample.len() < SAMPLE_SIZE && !seen.contains(&content) {
                sample.extend_from_slice(&content);
                sample.push(b' ');
                seen.insert(content);
            }
        }
        if other.is_empty() {
            let is_guess = !declares_utf8 && str::from_utf8(&utf8).is_ok_and(may_be_gbk);
            return Self { is_guess, ..Self::default() };
        }
        // A short name in a two-byte code page is often valid UTF-8 by chance, but not most of a file's.
        let raw_bytes = |sample: &[u8]| sample.iter().filter(|byte| !byte.is_ascii()).count();
        let is_mostly_utf8 = declares_utf8 || raw_bytes(&utf8) > raw_bytes(&other);
        let encoding = guess(&other);
        let explains_all = !encoding.is_single_byte() && !encoding.decode_without_bom_handling(&utf8).1;
        Self { encoding, prefers_utf8: is_mostly_utf8 || !explains_all, is_guess: true }
    }

    /// The characters of content that has no line breaks, and what there is to say of its raw bytes.
    pub fn decode(self, content: &[u8]) -> (Cow<'_, str>, Option<Problem>) {
        let utf8 = str::from_utf8(content).ok();
        let is_jis = self.encoding == ISO_2022_JP && content.contains(&ESCAPE);
        if let Some(text) = utf8.filter(|_| content.is_ascii() && !is_jis) {
            return (Cow::Borrowed(text), None);
        }
        if self.is_guess {
            let (supposed, _) = TRIAL.get();
            TRIAL.set((supposed, true));
            let text = supposed.and_then(|it| it.decode_without_bom_handling_and_without_replacement(content));
            if let Some(text) = text {
                return (text, None);
            }
        }
        if let Some(text) = utf8.filter(|_| !is_jis && (self.prefers_utf8 || self.encoding == UTF_8)) {
            let problem = if self.is_guess && may_be_gbk(text) { Problem::PerhapsNotUtf8 } else { Problem::RawUtf8 };
            return (Cow::Borrowed(text), Some(problem));
        }
        let (text, is_malformed) = self.encoding.decode_without_bom_handling(content);
        let problem = match (self.is_guess, is_malformed) {
            (true, _) => Problem::Guessed(self.encoding),
            (false, true) => Problem::Malformed(self.encoding),
            (false, false) => Problem::StrictOnly(r"a string holds raw bytes of a code page; write \X2\ codes"),
        };
        (text, Some(problem))
    }
}

fn is_switch_to_jis(bytes: &[u8]) -> bool {
    matches!(bytes, [ESCAPE, b'$', b'B' | b'@'])
}

/// As a browser would, but a few accents or signs in Western text are no ground for anything but Latin-1.
fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    detector.feed(sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let raw = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let in_runs = sample.split(u8::is_ascii).map(<[u8]>::len).filter(|&length| length > 1).sum::<usize>();
    let latin = [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2, ISO_8859_4, ISO_8859_13];
    let is_founded = match guess {
        _ if guess == ISO_2022_JP => true,
        _ if latin.contains(&guess) => raw >= 8,
        // Katakana have one raw byte each, and Latin-1 has little use for it.
        _ if guess == SHIFT_JIS && sample.contains(&0x83) => raw >= 2,
        _ => in_runs >= 4 && 3 * in_runs >= raw,
    };
    if is_founded { guess } else { WINDOWS_1252 }
}

/// Whether valid UTF-8 is also common Chinese in GBK, and makes poor sense as it is: rare letters, or mixed scripts.
fn may_be_gbk(text: &str) -> bool {
    let script = |character: char| match u32::from(character) {
        0x80..=0x17F | 0x1A0..=0x1B0 | 0x218..=0x21B | 0x259 | 0x2B0..=0x36F => Some("Latin, signs and accents"),
        0x370..=0x3FF => Some("Greek"),
        0x400..=0x4FF => Some("Cyrillic"),
        0x530..=0x58F => Some("Armenian"),
        0x5B0..=0x5FF => Some("Hebrew"),
        0x600..=0x6FF => Some("Arabic"),
        _ => None,
    };
    let is_odd = |run: &str| {
        // A sign such as ° or « goes with any script.
        let mut scripts = run.chars().filter(|&it| it > '¿' && it != '×').map(script);
        scripts.next().is_some_and(|first| first.is_none() || scripts.any(|other| other != first))
    };
    text.bytes().all(|byte| matches!(byte, 0..=0x7F | 0xA1..=0xDF)) && text.split(|it: char| it.is_ascii()).any(is_odd)
}
