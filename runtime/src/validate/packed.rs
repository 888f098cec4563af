//! Findings in little memory.
//!
//! A careless exporter makes one fault in every record, and the findings then differ in a few digits. So the first
//! finding of each sort is kept as a pattern, and of every finding only how its texts differ from the pattern's.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::finding::Background;
use crate::eval::Fault;
use crate::{Finding, Reading};

#[derive(Clone, Default)]
pub(super) struct Findings {
    entries: Vec<Entry>,
    patterns: Vec<Pattern>,
    /// The patterns by the hash of their rule, entity and attribute.
    by_subject: FxHashMap<u64, Vec<u32>>,
    bytes: Vec<u8>,
    /// The latest record and where it starts in `bytes`, for the several findings that one instance may have.
    latest_record: Option<(Arc<str>, usize)>,
    /// Made only if a program asks for them all.
    whole: OnceLock<Vec<Finding>>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// `u64::MAX` for none, which sorts last.
    line: u64,
    order: (u32, u32),
    start: usize,
    pattern: u32,
    place: u32,
}

#[derive(Clone)]
struct Pattern {
    /// A finding without its [`Particulars`].
    sort: Finding,
    first: Particulars,
}

/// What may differ between findings of one sort.
#[derive(Clone)]
struct Particulars {
    instance: Option<u64>,
    message: String,
    because: Option<String>,
    identity: Vec<Reading>,
    values: Vec<Reading>,
    background: Background,
}

impl Particulars {
    fn take(finding: &mut Finding) -> Self {
        use std::mem::take;
        Self {
            instance: take(&mut finding.instance),
            message: take(&mut finding.message),
            because: take(&mut finding.because),
            identity: take(&mut finding.identity),
            values: take(&mut finding.values),
            background: take(&mut finding.background),
        }
    }
}

impl Findings {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds a finding, which `order` will put among the others of its line.
    pub fn push(&mut self, mut finding: Finding, order: (u32, u32)) {
        self.whole.take();
        let (line, own) = (finding.line.take().unwrap_or(u64::MAX), Particulars::take(&mut finding));
        let pattern = self.pattern_for(finding, &own);
        let (first, out) = (&self.patterns[pattern as usize].first, &mut self.bytes);
        let record = own.background.record.map(|record| match &self.latest_record {
            Some((latest, start)) if *latest == record => *start,
            _ => {
                let start = out.len();
                put_text(out, &record, "");
                self.latest_record.insert((record, start)).1
            }
        });
        let start = out.len();
        put_fault(out, own.background.reports);
        put_fault(out, own.background.follows);
        put_text(out, &own.message, &first.message);
        put_option(out, own.instance);
        put_option(out, record.map(|record| (start - record) as u64));
        put_number(out, own.because.is_some().into());
        own.because.inspect(|it| put_text(out, it, first.because.as_deref().unwrap_or_default()));
        put_readings(out, &own.identity, &first.identity);
        put_readings(out, &own.values, &first.values);
        self.entries.push(Entry { line, order, start, pattern, place: self.entries.len() as u32 });
    }

    fn pattern_for(&mut self, sort: Finding, first: &Particulars) -> u32 {
        let subject = FxBuildHasher.hash_one((&sort.rule, &sort.entity, &sort.attribute));
        let known = self.by_subject.entry(subject).or_default();
        known.iter().copied().find(|&it| self.patterns[it as usize].sort == sort).unwrap_or_else(|| {
            known.push(self.patterns.len() as u32);
            self.patterns.push(Pattern { sort, first: first.clone() });
            self.patterns.len() as u32 - 1
        })
    }

    /// Adds the findings of another thread.
    pub fn append(&mut self, mut other: Self) {
        self.whole.take();
        let (bytes, patterns, places) = (self.bytes.len(), self.patterns.len() as u32, self.len() as u32);
        let moved = |it: Entry| Entry {
            start: it.start + bytes,
            pattern: it.pattern + patterns,
            place: it.place + places,
            ..it
        };
        self.entries.extend(other.entries.into_iter().map(moved));
        self.bytes.append(&mut other.bytes);
        self.patterns.append(&mut other.patterns);
    }

    /// Sorts them by their lines, then by their orders, and then as they were added.
    pub fn sort(&mut self) {
        self.whole.take();
        self.entries.sort_unstable_by_key(|it| (it.line, it.order, it.place));
    }

    /// What a finding has in common with others: all but its line, its instance and the texts that speak of those.
    pub fn sort_of(&self, position: usize) -> &Finding {
        &self.patterns[self.entries[position].pattern as usize].sort
    }

    pub fn sorts(&self) -> impl Iterator<Item = &Finding> {
        (0..self.len()).map(|position| self.sort_of(position))
    }

    /// The faults that a finding reports and follows from.
    pub fn faults(&self, position: usize) -> [Option<Fault>; 2] {
        self.reader(position).0.faults()
    }

    pub fn message(&self, position: usize) -> String {
        let (mut reader, pattern) = self.reader(position);
        reader.faults();
        reader.text(&pattern.first.message)
    }

    pub fn get(&self, position: usize) -> Finding {
        let (Entry { line, start, .. }, (mut reader, Pattern { sort, first })) =
            (self.entries[position], self.reader(position));
        let ([reports, follows], message, instance) = (reader.faults(), reader.text(&first.message), reader.option());
        let record = reader.option().map(|before| Reader(&self.bytes[start - before as usize..]).text("").into());
        Finding {
            line: Some(line).filter(|&it| it != u64::MAX),
            instance,
            message,
            because: (reader.number() == 1).then(|| reader.text(first.because.as_deref().unwrap_or_default())),
            identity: reader.readings(&first.identity),
            values: reader.readings(&first.values),
            background: Background { record, reports, follows },
            ..sort.clone()
        }
    }

    fn reader(&self, position: usize) -> (Reader<'_>, &Pattern) {
        let entry = self.entries[position];
        (Reader(&self.bytes[entry.start..]), &self.patterns[entry.pattern as usize])
    }

    /// Each finding in turn, of which none is kept.
    pub fn unpacked(&self) -> impl Iterator<Item = Finding> {
        (0..self.len()).map(|position| self.get(position))
    }

    pub fn as_slice(&self) -> &[Finding] {
        self.whole.get_or_init(|| self.unpacked().collect())
    }
}

impl PartialEq for Findings {
    fn eq(&self, other: &Self) -> bool {
        self.unpacked().eq(other.unpacked())
    }
}

impl Eq for Findings {}

impl fmt::Debug for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.unpacked()).finish()
    }
}

/// Seven bits to a byte, the lowest first. The eighth bit says that more follow.
fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn put_option(out: &mut Vec<u8>, number: Option<u64>) {
    out.push(number.is_some().into());
    number.inspect(|&it| put_number(out, it));
}

fn put_fault(out: &mut Vec<u8>, fault: Option<Fault>) {
    let (kind, number) = match fault {
        None => return out.push(0),
        Some(Fault::Record(index)) => (1, index.into()),
        Some(Fault::Missing(name)) => (2, name),
        Some(Fault::Value(position)) => (3, position.into()),
    };
    out.push(kind);
    put_number(out, number);
}

/// How many bytes the text shares with `like` at its start and at its end, and the bytes between.
fn put_text(out: &mut Vec<u8>, text: &str, like: &str) {
    let (text, like) = (text.as_bytes(), like.as_bytes());
    let start = if text == like { text.len() } else { text.iter().zip(like).take_while(|(a, b)| a == b).count() };
    let end = text[start..].iter().rev().zip(like.iter().rev()).take_while(|(a, b)| a == b).count();
    let between = &text[start..text.len() - end];
    [start, end, between.len()].into_iter().for_each(|length| put_number(out, length as u64));
    out.extend_from_slice(between);
}

fn put_readings(out: &mut Vec<u8>, readings: &[Reading], like: &[Reading]) {
    put_number(out, readings.len() as u64);
    for (reading, (name, value)) in readings.iter().zip(texts(like)) {
        put_text(out, &reading.name, name);
        put_text(out, &reading.value, value);
    }
}

/// The names and values of some readings, and then empty ones without end.
fn texts(readings: &[Reading]) -> impl Iterator<Item = (&str, &str)> {
    readings.iter().map(|it| (&*it.name, &*it.value)).chain(std::iter::repeat(("", "")))
}

/// Takes back what the functions above have put.
struct Reader<'b>(&'b [u8]);

impl Reader<'_> {
    fn number(&mut self) -> u64 {
        let length = 1 + self.0.iter().take_while(|&&byte| byte >= 0x80).count();
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        digits.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7F))
    }

    fn option(&mut self) -> Option<u64> {
        (self.number() == 1).then(|| self.number())
    }

    fn faults(&mut self) -> [Option<Fault>; 2] {
        [(); 2].map(|()| match self.number() {
            0 => None,
            1 => Some(Fault::Record(self.number() as u32)),
            2 => Some(Fault::Missing(self.number())),
            _ => Some(Fault::Value(self.number() as u32)),
        })
    }

    fn text(&mut self, like: &str) -> String {
        let ([start, end, length], like) = ([(); 3].map(|()| self.number() as usize), like.as_bytes());
        let (between, rest) = self.0.split_at(length);
        self.0 = rest;
        String::from_utf8([&like[..start], between, &like[like.len() - end..]].concat()).expect("it was a string")
    }

    fn readings(&mut self, like: &[Reading]) -> Vec<Reading> {
        let like = texts(like).take(self.number() as usize);
        like.map(|(name, value)| Reading { name: self.text(name), value: self.text(value) }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FindingKind, Severity};

    fn finding(number: u64, text: &str) -> Finding {
        let reading = Reading { name: "Name".to_owned(), value: format!("'{text}'") };
        let (record, reports) = (Some(format!("#{number}=ROD('{text}');").into()), Some(Fault::Missing(number)));
        Finding {
            line: Some(number).filter(|it| it % 7 != 3),
            instance: Some(number),
            rule: Some(format!("rod.wr{}", number % 2)),
            because: (number % 3 != 0).then(|| format!("Name is '{text}', but must be empty")),
            identity: vec![reading; number as usize % 3],
            background: Background { record, reports, follows: Some(Fault::Value(u32::MAX)) },
            ..Finding::new(Severity::Error, FindingKind::Where, format!("the rule is broken by {text}"))
        }
    }

    #[test]
    fn findings_come_back_as_they_were() {
        let texts = ["é", "è", "", "éé", "模型", "ab", "aab", "é"];
        let all: Vec<_> =
            (0..40).chain([u64::MAX - 1; 2]).zip(texts.iter().cycle()).map(|it| finding(it.0, it.1)).collect();
        let [mut packed, mut second] = [(); 2].map(|()| Findings::default());
        all[..9].iter().for_each(|it| packed.push(it.clone(), (0, 0)));
        all[9..].iter().for_each(|it| second.push(it.clone(), (0, 0)));
        packed.append(second);
        assert_eq!(packed.as_slice(), all);
        let background = |it: &Finding| (it.background.record.clone(), it.background.reports, it.background.follows);
        assert!(packed.as_slice().iter().map(background).eq(all.iter().map(background)));
    }

    #[test]
    fn a_finding_like_another_takes_few_bytes() {
        let mut packed = Findings::default();
        (0..1000).for_each(|number| packed.push(finding(number, &format!("rod {number}")), (0, 0)));
        assert!(packed.bytes.len() / 1000 + size_of::<Entry>() < 100, "{}", packed.bytes.len());
    }
}
