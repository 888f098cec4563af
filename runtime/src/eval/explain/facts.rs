//! The facts that together decide a condition, and the sentence that they make.

use super::words::{listed, shortened};

const MOST_FACTS: usize = 5;
const MOST_NOTES: usize = 2;
/// Alternatives are listed until they take this many bytes.
const ROOM_FOR_ALTERNATIVES: usize = 200;
/// Notes that would make a sentence longer than this many bytes are left out.
const ROOM_FOR_NOTES: usize = 420;
const LEAST_ROOM_FOR_NOTES: usize = 260;
const LONGEST_FACTS: usize = 500;
/// The facts and the notes together, without what separates them.
const LONGEST: usize = 690;

/// The demand for a value that is missing.
pub(super) const NEEDED: &str = ", but a value is needed";

/// `Depth` `is -3.0` `, but must be greater than 0.0`
struct Fact {
    subject: String,
    /// Starts with a verb in the singular.
    state: String,
    contrast: Contrast,
    /// The fact goes without saying if another has this word, as "Axis is set" does beside "Axis #5 has Dim 2".
    implied_by: Option<String>,
    /// Whether it says how many members something has.
    counts: bool,
}

impl Fact {
    fn mentions(&self, word: &str) -> bool {
        let contrast = if let Contrast::Words { among_others, .. } = &self.contrast { among_others } else { "" };
        [&self.subject, &self.state, contrast].into_iter().any(|text| has_word(text, word))
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '#')).any(|it| it == word)
}

/// How a fact differs from what would have done.
#[derive(PartialEq)]
pub(super) enum Contrast {
    None,
    /// Any of these would have.
    Not(Vec<String>),
    /// The same, for a value that is missing.
    Wanted(Vec<String>),
    /// Only a fact that stands `alone` can say what must be: `among_others`, changing one of those may do as well.
    Words {
        among_others: String,
        alone: String,
    },
}

impl Contrast {
    pub fn words(among_others: impl Into<String>, alone: impl Into<String>) -> Self {
        Self::Words { among_others: among_others.into(), alone: alone.into() }
    }

    fn text(&self, is_alone: bool) -> String {
        match self {
            Self::None => String::new(),
            Self::Not(others) if others.is_empty() => String::new(),
            Self::Not(others) => phrase!(", not {}", alternatives(others)),
            Self::Wanted(kinds) => phrase!(", where {} is wanted", alternatives(kinds)),
            Self::Words { alone, .. } if is_alone => alone.clone(),
            Self::Words { among_others, .. } => among_others.clone(),
        }
    }

    fn merge(&mut self, other: Self) {
        match (&mut *self, other) {
            (Self::Not(known), Self::Not(more)) | (Self::Wanted(known), Self::Wanted(more)) => known.extend(more),
            (Self::None, other) | (Self::Words { .. }, other @ (Self::Not(_) | Self::Wanted(_))) => *self = other,
            (Self::Words { among_others, alone }, Self::Words { among_others: more, .. })
                if !among_others.contains(&more) =>
            {
                *among_others += &more;
                alone.clone_from(among_others);
            }
            _ => {}
        }
    }
}

/// `a, b or c`, each once.
pub(super) fn alternatives(all: &[String]) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct: Vec<_> = all.iter().filter(|it| seen.insert(it.as_str())).collect();
    let starts = distinct.iter().scan(0, |length, it| Some(std::mem::replace(length, *length + it.len() + 2)));
    let shown = starts.take_while(|&start| start < ROOM_FOR_ALTERNATIVES).count();
    listed(distinct[..shown].iter().map(|&it| it.clone()).collect(), distinct.len(), "or")
}

/// Facts, and the remarks that follow them.
#[derive(Default)]
pub(super) struct Reason {
    facts: Vec<Fact>,
    /// Which other instances are at fault, from the innermost query outwards.
    others: Vec<String>,
    notes: Vec<String>,
    /// The explainer's suspects that would decide the condition in the same way without these facts.
    suspects: Vec<usize>,
}

impl FromIterator<Reason> for Reason {
    fn from_iter<T: IntoIterator<Item = Reason>>(reasons: T) -> Self {
        reasons.into_iter().fold(Self::default(), Self::and)
    }
}

impl Reason {
    pub fn of(subject: String, state: String) -> Self {
        let fact = Fact { subject, state, contrast: Contrast::None, implied_by: None, counts: false };
        Self { facts: vec![fact], ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    /// Says what must be, if the last fact turns out to stand alone and has no contrast.
    pub fn demanding(mut self, demand: &str) -> Self {
        if let Some(fact) = self.facts.last_mut().filter(|it| it.contrast == Contrast::None) {
            fact.contrast = Contrast::words("", demand);
        }
        self
    }

    /// Gives the last fact its contrast.
    pub fn against(mut self, contrast: Contrast) -> Self {
        if let Some(fact) = self.facts.last_mut() {
            fact.contrast = contrast;
        }
        self
    }

    /// Says what must be and what would do instead, if the last fact turns out to stand alone.
    pub fn or_instead(mut self, other_way: &str) -> Self {
        if let Some(fact) = self.facts.last_mut() {
            let demand = match &fact.contrast {
                Contrast::Not(wanted) if !wanted.is_empty() => phrase!(", but must be {}", alternatives(wanted)),
                contrast => contrast.text(true),
            };
            fact.contrast = Contrast::words(fact.contrast.text(false), phrase!("{demand} ({other_way})"));
        }
        self
    }

    pub fn implied_by(mut self, word: Option<String>) -> Self {
        if let Some(fact) = self.facts.last_mut() {
            fact.implied_by = word;
        }
        self
    }

    /// The same facts, none of which goes without saying.
    pub fn in_full(mut self) -> Self {
        self.facts.iter_mut().for_each(|fact| fact.implied_by = None);
        self
    }

    /// Marks the last fact as one that says how many members something has.
    pub fn counting(mut self) -> Self {
        if let Some(fact) = self.facts.last_mut() {
            fact.counts = true;
        }
        self
    }

    pub fn ends_in_count(&self) -> bool {
        self.facts.last().is_some_and(|it| it.counts && it.contrast.text(false).is_empty())
    }

    pub fn suspecting(mut self, suspects: std::ops::Range<usize>) -> Self {
        self.suspects.extend(suspects);
        self
    }

    pub fn without_suspects(self) -> Self {
        Self { suspects: Vec::new(), ..self }
    }

    pub fn take_suspects(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.suspects)
    }

    /// Each fact without its contrast, and with a comma after it.
    pub fn statements(&self) -> Vec<String> {
        self.facts.iter().map(|it| phrase!("{} {},", it.subject, it.state)).collect()
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.facts.iter().any(|fact| fact.mentions(word)) || self.others.iter().any(|it| has_word(it, word))
    }

    pub fn names_others(&self) -> bool {
        !self.others.is_empty()
    }

    pub fn with_others(mut self, others: String) -> Self {
        self.others.push(others);
        self
    }

    pub fn noting(mut self, note: Option<String>) -> Self {
        self.notes.extend(note.filter(|note| !self.notes.contains(note)));
        self
    }

    pub fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self.facts.is_empty() { other() } else { self }
    }

    /// The facts of both. Two that say the same of one subject become one.
    pub fn and(mut self, other: Self) -> Self {
        if self.facts.is_empty() && self.notes.is_empty() && self.others.is_empty() {
            return other;
        }
        for fact in other.facts {
            match self.facts.iter_mut().find(|it| it.subject == fact.subject && it.state == fact.state) {
                Some(known) => {
                    known.implied_by = known.implied_by.take().and(fact.implied_by);
                    known.contrast.merge(fact.contrast);
                }
                None => self.facts.push(fact),
            }
        }
        // The first facts say where, and the last say what.
        if self.facts.len() > 4 * MOST_FACTS {
            self.facts.drain(2 * MOST_FACTS..self.facts.len() - 2 * MOST_FACTS);
        }
        self.others.extend(other.others);
        self.suspects.extend(other.suspects);
        other.notes.into_iter().fold(self, |reason, note| reason.noting(Some(note)))
    }

    /// The facts alone, as a part of another sentence.
    pub fn clause(mut self, with_contrasts: bool) -> Option<String> {
        if !with_contrasts {
            self.facts.iter_mut().for_each(|fact| fact.contrast = Contrast::None);
        }
        self.prune(2);
        (!self.facts.is_empty()).then(|| self.joined(false))
    }

    pub fn sentence(mut self) -> Option<String> {
        self.prune(MOST_FACTS);
        let mut sentence = self.joined(self.facts.len() == 1);
        while sentence.len() > LONGEST_FACTS && self.facts.len() > 1 {
            self.prune(self.facts.len() - 1);
            sentence = self.joined(false);
        }
        sentence = shortened(sentence, LONGEST_FACTS);
        let is_needed = |it: &Fact| matches!(&it.contrast, Contrast::Words { alone, .. } if alone == NEEDED);
        if self.facts.len() > 1 && self.notes.is_empty() && self.facts.iter().all(is_needed) {
            sentence += ", but at least one of them is needed";
        }
        let mut room = ROOM_FOR_NOTES.saturating_sub(sentence.len()).max(LEAST_ROOM_FOR_NOTES);
        room = room.min(LONGEST.saturating_sub(sentence.len()));
        let mut left = MOST_NOTES;
        // The later remarks are about more of the condition, and so matter more.
        for remarks in [&self.others, &self.notes] {
            let fits = |remark: &&String| room.checked_sub(remark.len()).map(|rest| room = rest).is_some();
            let chosen: Vec<_> = remarks.iter().rev().filter(fits).take(left).collect();
            left -= chosen.len();
            sentence.extend(chosen.into_iter().rev().flat_map(|remark| ["; ", remark]));
        }
        (!self.facts.is_empty()).then_some(sentence)
    }

    fn prune(&mut self, most: usize) {
        let mut at = 0;
        while at < self.facts.len() {
            let mut others = self.facts.iter().enumerate().filter(|(other, _)| *other != at);
            if self.facts[at].implied_by.as_ref().is_some_and(|word| others.any(|(_, fact)| fact.mentions(word))) {
                self.facts.remove(at);
            } else {
                at += 1;
            }
        }
        if self.facts.len() > most {
            self.facts.drain(most / 2..self.facts.len() - most.div_ceil(2));
        }
    }

    fn joined(&self, is_alone: bool) -> String {
        let alike = |a: &Fact, b: &Fact| {
            a.state == b.state && a.contrast.text(false) == b.contrast.text(false) && a.state.starts_with("is ")
        };
        let (mut text, mut previous) = (String::with_capacity(120), None);
        for run in self.facts.chunk_by(alike) {
            let (fact, contrast) = (&run[0], run[0].contrast.text(is_alone));
            text.extend((!text.is_empty()).then_some(", and "));
            match run.len() {
                1 if previous == Some(&fact.subject) => text += &fact.state,
                1 => text.extend([&fact.subject, " ", &fact.state]),
                count => {
                    let subjects = listed(run.iter().map(|it| it.subject.clone()).collect(), count, "and");
                    let each = if fact.state.starts_with("is a") { "each " } else { "" };
                    text.extend([&subjects, " are ", each, &fact.state["is ".len()..]]);
                }
            }
            text += &contrast;
            previous = (run.len() == 1).then_some(&fact.subject);
        }
        text
    }
}
