//! Numbers in as few bytes as they need, and texts as their differences from others.

use crate::Reading;
use crate::eval::Fault;

/// Seven bits to a byte, the lowest first. The eighth bit says that more follow.
pub(super) fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

pub(super) fn put_option<T>(out: &mut Vec<u8>, value: Option<T>, put: impl Fn(&mut Vec<u8>, T)) {
    out.push(value.is_some().into());
    value.into_iter().for_each(|it| put(out, it));
}

pub(super) fn put_optional_text(out: &mut Vec<u8>, text: Option<&str>, like: Option<&str>) {
    put_option(out, text, |out, text| put_text(out, text, like.unwrap_or_default()));
}

pub(super) fn put_fault(out: &mut Vec<u8>, fault: Option<Fault>) {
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
pub(super) fn put_text(out: &mut Vec<u8>, text: &str, like: &str) {
    let (text, like) = (text.as_bytes(), like.as_bytes());
    let start = if text == like { text.len() } else { text.iter().zip(like).take_while(|(a, b)| a == b).count() };
    let end = text[start..].iter().rev().zip(like.iter().rev()).take_while(|(a, b)| a == b).count();
    let between = &text[start..text.len() - end];
    [start, end, between.len()].into_iter().for_each(|length| put_number(out, length as u64));
    out.extend_from_slice(between);
}

pub(super) fn put_readings(out: &mut Vec<u8>, readings: &[Reading], like: &[Reading]) {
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
pub(super) struct Reader<'b>(pub &'b [u8]);

impl Reader<'_> {
    pub fn number(&mut self) -> u64 {
        let length = 1 + self.0.iter().take_while(|&&byte| byte >= 0x80).count();
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        digits.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7F))
    }

    pub fn option<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.number() == 1).then(|| read(self))
    }

    pub fn optional_text(&mut self, like: Option<&str>) -> Option<String> {
        self.option(|reader| reader.text(like.unwrap_or_default()))
    }

    pub fn faults(&mut self) -> [Option<Fault>; 2] {
        [(); 2].map(|()| match self.number() {
            0 => None,
            1 => Some(Fault::Record(self.number() as u32)),
            2 => Some(Fault::Missing(self.number())),
            _ => Some(Fault::Value(self.number() as u32)),
        })
    }

    pub fn text(&mut self, like: &str) -> String {
        let ([start, end, length], like) = ([(); 3].map(|()| self.number() as usize), like.as_bytes());
        let (between, rest) = self.0.split_at(length);
        self.0 = rest;
        String::from_utf8([&like[..start], between, &like[like.len() - end..]].concat()).expect("it was a string")
    }

    pub fn readings(&mut self, like: &[Reading]) -> Vec<Reading> {
        let like = texts(like).take(self.number() as usize);
        like.map(|(name, value)| Reading { name: self.text(name), value: self.text(value) }).collect()
    }
}
