//! Opening and creating models.

use std::sync::Arc;

use super::census::Census;
use super::inverse::InverseIndex;
use super::layout::END_OF_FILE;
use super::names::Names;
use super::save::Original;
use super::unfollowed::{Unfollowed, reserve_names};
use crate::part21::{Charset, Conventions, Dialect, HeaderSection, Note, Problem, Segment, read_data, read_header_in};
use crate::schema::Shapes;
use crate::text::excerpt;
use crate::{Error, ErrorKind, Header, OpenOptions, Result, Schema, Source, UntypedModel, parallel};

impl UntypedModel {
    /// Reads a model. Faults in its records are findings, not errors.
    pub fn read(schema: &Schema, source: Source, options: &OpenOptions) -> Result<Self> {
        #[cfg(feature = "xml")]
        let (source, xml) = source.translated(&schema.0, options.any_schema)?;
        let Source { text, name, utf16, archive, .. } = source;
        let located = |error: Error| error.in_file(name.as_deref());
        let threads = options.threads.unwrap_or_else(parallel::default_threads);
        let mut header = read_header_in(Charset::default(), &text);
        let alias = check_schema(&mut header, schema, options).map_err(located)?;
        let conventions =
            Conventions { third_edition: header.header.declares_third_edition(), ..options.conventions.clone() };
        let (tables, shapes) = (&*schema.0, Shapes::default());
        let dialect = Dialect { tables, shapes: &shapes, conventions: &conventions };
        let mut data = read_data(&text, header.end, dialect, threads).map_err(located)?;

        let mut names = Names::new(&data.records, &text, &mut data.notes);
        names.resolve_all(&mut data.words, &text, threads);
        reserve_names(&header.links, &mut names, &mut data.notes);
        let is_listed = |name: &str| header.header.schema_names().any(|listed| listed == name);
        let is_own = |name: &str| name == alias || !is_listed(name) && is_variant(name, schema.name());
        let names_sections = data.sections.iter().any(|section| section.schema.is_some());
        let mut unfollowed = Unfollowed::new(&mut data, is_own);
        unfollowed.relatives = options.relatives.clone();
        if conventions.short_names.is_empty() && !tables.partial {
            unfollowed.detect_short_names(&mut data, &text, tables);
        }

        let mut notes = [&header.notes[..], &std::mem::take(&mut data.notes)].concat();
        if utf16.is_some() {
            let problem = Problem::StrictOnly("the file is UTF-16; save it as ASCII, or as UTF-8 in the third edition");
            notes.push(Note { offset: 0, record: None, problem });
        }
        notes.sort_by_key(|note| note.offset);
        let chosen = options.charset().filter(|_| utf16.is_none());
        let charset = chosen.unwrap_or_else(|| conventions.detect(&text, notes.iter(), utf16.is_some()));
        if header.has_raw_bytes() {
            header.header = read_header_in(charset, &text).header;
        }
        conventions.settle(&mut notes, &text, charset);

        // A namespace other than the schema's own does not tell which edition it stands for.
        #[cfg(feature = "xml")]
        let is_vague = xml.as_ref().is_some_and(|origin| origin.has_other_namespace);
        #[cfg(not(feature = "xml"))]
        let is_vague = false;
        let earlier = super::editions::Earlier::new(tables, |edition| is_vague || edition == alias);

        let original = Original {
            length: text.len(),
            words: data.words.len(),
            end_of_data: data.sections.iter().rev().find_map(|section| section.end),
            end_of_file: data.end_of_file,
            section_schema: names_sections.then_some(alias),
            utf16,
            archive,
            #[cfg(feature = "xml")]
            xml,
            #[cfg(feature = "xml")]
            xml_namespace: None,
        };
        let mut model = Self {
            schema: schema.clone(),
            identity: super::clone::new_identity(),
            ancestors: Vec::new(),
            file: name.as_deref().map(Arc::from),
            segment: Segment { text, words: data.words, charset },
            census: Census::new(&data.records.rows),
            records: data.records,
            shapes,
            inverse: InverseIndex::default(),
            names,
            header,
            layout: Default::default(),
            conventions,
            earlier,
            unfollowed,
            notes,
            original,
            edits: Default::default(),
            computed: Default::default(),
            lookups: Default::default(),
            lines: Default::default(),
            threads,
        };
        model.inverse = InverseIndex::new(&model);
        model.layout = model.read_layout();
        Ok(model)
    }

    /// A model with no instances, whose header names the schema and the present time.
    pub fn new(schema: &Schema) -> Self {
        let header = Header {
            implementation_level: "2;1".to_owned(),
            time_stamp: super::clock::time_stamp(),
            preprocessor_version: concat!("express-runtime ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema.name().to_ascii_uppercase()],
            ..Header::default()
        };
        let text = schema.0.start_of_file(&header, &Default::default()) + END_OF_FILE;
        let model = Source::from_bytes(text).and_then(|source| Self::read(schema, source, &OpenOptions::new()));
        model.expect("an empty model of the schema is valid")
    }
}

/// Whether one name adds a suffix such as `_RC2` to the other, lacks one, or has another.
fn is_variant(name: &str, schema: &str) -> bool {
    name.split('_').zip(schema.split('_')).next().is_some_and(|(stem, other)| stem.eq_ignore_ascii_case(other))
}

/// Accepts the schema's own name, and with a warning a variant. Returns the name that the file has for the schema.
fn check_schema(section: &mut HeaderSection, schema: &Schema, options: &OpenOptions) -> Result<String> {
    let (opens_any, schema) = (schema.0.unnamed, schema.name().to_ascii_uppercase());
    let named: Vec<_> = section.header.schema_names().filter(|name| !name.is_empty()).collect();
    if named.is_empty() && !section.records[2].is_empty() {
        section.notes.push(Note { offset: section.records[2].start, record: None, problem: Problem::NoSchema });
    }
    if named.is_empty() || named.contains(&schema) {
        return Ok(schema);
    }
    if opens_any {
        return Ok(named[0].clone());
    }
    let Some(alias) = named.iter().find(|name| is_variant(name, &schema)).or(options.any_schema.then_some(&named[0]))
    else {
        let named = excerpt(&named.join(", "));
        return Err(Error::new(
            ErrorKind::Schema,
            format!("the file is written for {named}, and these bindings are for {schema}"),
        ));
    };
    section.notes.push(Note { offset: section.records[2].start, record: None, problem: Problem::OtherSchema });
    Ok(alias.clone())
}
