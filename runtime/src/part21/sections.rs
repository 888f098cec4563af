//! The keywords that frame the records, and what they make of them.

use std::ops::Range;

use super::{Note, Problem, Records, Tape};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Marker {
    /// With the schema that it names.
    Data(Option<String>),
    EndSection,
    EndFile,
}

/// A DATA section.
pub(crate) struct Section {
    pub start: usize,
    /// Where its ENDSEC is, or should be; none if the file ends first.
    pub end: Option<usize>,
    pub records: Range<u32>,
    /// The schema that it names, in upper case.
    pub schema: Option<String>,
}

#[derive(Default)]
pub(crate) struct Data {
    pub records: Records,
    pub words: Tape,
    pub notes: Vec<Note>,
    pub sections: Vec<Section>,
    /// Where `END-ISO-10303-21` stands.
    pub end_of_file: Option<usize>,
}

/// Checks that records stand between DATA and ENDSEC and that the file has its end, and lists the sections.
pub(super) fn check_frame(data: &mut Data, markers: Vec<(Marker, Range<usize>)>, text: Range<usize>) {
    let mut note = |offset, problem| data.notes.push(Note { offset, record: None, problem });
    let records = &data.records;
    let section =
        |start, schema| Section { start, end: None, records: records.before(start)..records.rows.len() as u32, schema };
    let (mut open, mut previous) = (None, text.start);
    for (marker, range) in markers {
        let first_record = records.offset(records.before(previous));
        if let Some(offset) = first_record.filter(|&offset| open.is_none() && offset < range.start) {
            note(offset, Problem::Missing("DATA"));
            open = Some(section(offset, None));
        }
        match marker {
            Marker::EndSection if open.is_none() => note(range.start, Problem::Missing("DATA")),
            Marker::Data(_) | Marker::EndFile if open.is_some() => note(range.start, Problem::Missing("ENDSEC")),
            _ => {}
        }
        if let Some(ended) = open.take() {
            let records = ended.records.start..records.before(range.start);
            data.sections.push(Section { end: Some(range.start), records, ..ended });
        }
        match marker {
            Marker::Data(schema) => open = Some(section(range.start, schema)),
            Marker::EndSection => {}
            Marker::EndFile => data.end_of_file = Some(range.start),
        }
        previous = range.end;
    }
    data.sections.extend(open);
    if data.sections.len() > 1 {
        for unnamed in data.sections.iter().filter(|section| section.schema.is_none()) {
            let message = "each of several DATA sections needs a name and a schema, as in DATA('name',('SCHEMA'));";
            note(unnamed.start, Problem::StrictOnly(message));
        }
    }
    if data.end_of_file.is_none() {
        note(text.end, Problem::CutShort);
    }
}
