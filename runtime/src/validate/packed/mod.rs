//! Findings in little memory.
//!
//! A careless exporter makes one fault in every record, and the findings then differ in a few digits. So the first
//! finding of each sort is kept as a pattern, and of every finding only how its texts differ from the pattern's.

mod bytes;

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use self::bytes::{Reader, put_fault, put_number, put_option, put_optional_text, put_readings, put_text};
use super::finding::Background;
use crate::eval::Fault;
use crate::{Finding, Reading};

/// An [`Entry::start`] has a part's number above this many bits, and an offset in its bytes below.
const OFFSET_BITS: u32 = 44;

#[derive(Clone, Default)]
pub(super) struct Findings {
    entries: Vec<Entry>,
    /// One for each thread that had findings, so that joining them copies no bytes.
    parts: Vec<Part>,
    /// Made only if a program asks for them all.
    whole: OnceLock<Vec<Finding>>,
}

/// The fields stand in the order that findings are sorted by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// `u64::MAX` for none.
    line: u64,
    order: (u32, u32),
    start: u64,
}

#[derive(Clone, Default)]
struct Part {
    patterns: Vec<Pattern>,
    /// The patterns by the hash of their rule, entity and attribute.
    by_topic: FxHashMap<u64, Vec<usize>>,
    bytes: Vec<u8>,
    /// The latest subject and where it starts in `bytes`, for the several findings that one instance may have.
    latest: Option<(Subject, usize)>,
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
    subject: Subject,
    message: String,
    because: Option<String>,
    values: Vec<Reading>,
    faults: [Option<Fault>; 2],
}

/// What a finding says of its instance.
#[derive(Clone, PartialEq)]
struct Subject {
    instance: Option<u64>,
    identity: Vec<Reading>,
    record: Option<Arc<str>>,
}

impl Particulars {
    fn take(finding: &mut Finding) -> Self {
        use std::mem::take;
        let Background { record, reports, follows } = take(&mut finding.background);
        Self {
            subject: Subject { instance: take(&mut finding.instance), identity: take(&mut finding.identity), record },
            message: take(&mut finding.message),
            because: take(&mut finding.because),
            values: take(&mut finding.values),
            faults: [reports, follows],
        }
    }
}

impl Part {
    /// Returns where the finding starts in the bytes.
    fn put(&mut self, mut finding: Finding) -> usize {
        let own = Particulars::take(&mut finding);
        let pattern = self.pattern_for(finding, &own);
        let (first, out) = (&self.patterns[pattern].first, &mut self.bytes);
        self.latest.take_if(|(latest, _)| *latest != own.subject);
        let (_, subject) = self.latest.get_or_insert_with(|| {
            let start = out.len();
            put_number(out, pattern as u64);
            put_option(out, own.subject.instance, put_number);
            put_readings(out, &own.subject.identity, &first.subject.identity);
            put_optional_text(out, own.subject.record.as_deref(), first.subject.record.as_deref());
            (own.subject, start)
        });
        let start = out.len();
        put_number(out, pattern as u64);
        own.faults.into_iter().for_each(|fault| put_fault(out, fault));
        put_text(out, &own.message, &first.message);
        put_number(out, (start - *subject) as u64);
        put_optional_text(out, own.because.as_deref(), first.because.as_deref());
        put_readings(out, &own.values, &first.values);
        start
    }

    fn pattern_for(&mut self, sort: Finding, first: &Particulars) -> usize {
        let topic = FxBuildHasher.hash_one((&sort.rule, &sort.entity, &sort.attribute));
        let known = self.by_topic.entry(topic).or_default();
        known.iter().copied().find(|&it| self.patterns[it].sort == sort).unwrap_or_else(|| {
            known.push(self.patterns.len());
            self.patterns.push(Pattern { sort, first: first.clone() });
            self.patterns.len() - 1
        })
    }

    /// A finding and a subject both start with the number of the pattern that they are told against.
    fn reader(&self, start: usize) -> (Reader<'_>, &Pattern) {
        let mut reader = Reader(&self.bytes[start..]);
        let pattern = &self.patterns[reader.number() as usize];
        (reader, pattern)
    }

    fn subject(&self, start: usize) -> Subject {
        let (mut reader, Pattern { first, .. }) = self.reader(start);
        Subject {
            instance: reader.option(Reader::number),
            identity: reader.readings(&first.subject.identity),
            record: reader.optional_text(first.subject.record.as_deref()).map(Arc::from),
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
        self.parts.resize_with(self.parts.len().max(1), Part::default);
        let (line, part) = (finding.line.take().unwrap_or(u64::MAX), self.parts.len() - 1);
        let start = (part as u64) << OFFSET_BITS | self.parts[part].put(finding) as u64;
        self.entries.push(Entry { line, order, start });
    }

    /// Adds the findings of another thread. They are in no order until they are sorted.
    pub fn append(&mut self, mut other: Self) {
        self.whole.take();
        other.entries.iter_mut().for_each(|it| it.start += (self.parts.len() as u64) << OFFSET_BITS);
        // The longer list stays where it is.
        if other.entries.len() > self.entries.len() {
            std::mem::swap(&mut self.entries, &mut other.entries);
        }
        self.entries.append(&mut other.entries);
        self.parts.append(&mut other.parts);
    }

    /// Sorts them by their lines, then by their orders, and then as they were added.
    pub fn sort(&mut self) {
        self.whole.take();
        self.entries.sort_unstable();
    }

    /// What a finding has in common with others: all but its line, its instance and the texts that speak of those.
    pub fn sort_of(&self, position: usize) -> &Finding {
        &self.reader(position).1.sort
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
        let (part, start) = self.place(position);
        let (mut reader, Pattern { sort, first }) = part.reader(start);
        let ([reports, follows], message) = (reader.faults(), reader.text(&first.message));
        let Subject { instance, identity, record } = part.subject(start - reader.number() as usize);
        Finding {
            line: Some(self.entries[position].line).filter(|&it| it != u64::MAX),
            instance,
            identity,
            message,
            because: reader.optional_text(first.because.as_deref()),
            values: reader.readings(&first.values),
            background: Background { record, reports, follows },
            ..sort.clone()
        }
    }

    fn place(&self, position: usize) -> (&Part, usize) {
        let start = self.entries[position].start;
        (&self.parts[(start >> OFFSET_BITS) as usize], (start % (1 << OFFSET_BITS)) as usize)
    }

    fn reader(&self, position: usize) -> (Reader<'_>, &Pattern) {
        let (part, start) = self.place(position);
        part.reader(start)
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
            because: (!number.is_multiple_of(3)).then(|| format!("Name is '{text}', but must be empty")),
            identity: vec![reading; number as usize % 3],
            background: Background { record, reports, follows: Some(Fault::Value(u32::MAX)) },
            ..Finding::new(Severity::Error, FindingKind::Where, format!("the rule is broken by {text}"))
        }
    }

    #[test]
    fn findings_come_back_as_they_were() {
        let texts = ["é", "è", "", "éé", "模型", "ab", "aab", "é"];
        let mut all: Vec<_> =
            (0..40).chain([u64::MAX - 1; 2]).zip(texts.iter().cycle()).map(|it| finding(it.0, it.1)).collect();
        let [mut packed, mut second] = [(); 2].map(|()| Findings::default());
        all[..9].iter().for_each(|it| packed.push(it.clone(), (0, 0)));
        all[9..].iter().for_each(|it| second.push(it.clone(), (0, 0)));
        packed.append(second);
        packed.sort();
        all.sort_by_key(|it| it.line.unwrap_or(u64::MAX));
        assert_eq!(packed.as_slice(), all);
        let background = |it: &Finding| (it.background.record.clone(), it.background.reports, it.background.follows);
        assert!(packed.as_slice().iter().map(background).eq(all.iter().map(background)));
    }

    #[test]
    fn a_finding_like_another_takes_few_bytes() {
        let mut packed = Findings::default();
        (0..1000).for_each(|number| packed.push(finding(number, &format!("rod {number}")), (0, 0)));
        assert!(packed.parts[0].bytes.len() / 1000 + size_of::<Entry>() < 100, "{}", packed.parts[0].bytes.len());
    }
}
