//! XML's part in opening and saving.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use express_system::replace_file;

use crate::model::archive::names_part21;
use crate::schema::Tables;
use crate::xml::{Layout, Origin, Remark};
use crate::{Error, ErrorKind, Result, Source, UntypedModel};

impl Source {
    /// The source as Part 21 text, and if it was XML, the way back.
    pub(in crate::model) fn translated(
        mut self,
        tables: &Tables,
        any_schema: bool,
    ) -> Result<(Self, Option<Arc<Origin>>)> {
        let Some(document) = self.xml.take() else { return Ok((self, None)) };
        let (text, origin) =
            document.translate(tables, any_schema || tables.unnamed).map_err(|it| it.in_file(self.name.as_deref()))?;
        Ok((Self { text, ..self }, Some(Arc::new(origin))))
    }
}

impl UntypedModel {
    pub(crate) fn xml_origin(&self) -> Option<&Origin> {
        self.original.xml.as_deref()
    }

    /// Chooses the namespace that the model's XML is written in, where a schema has several in use.
    /// One that would not be read back as the schema's is refused.
    pub fn set_xml_namespace(&mut self, namespace: &str) -> Result<()> {
        let layout = Layout::of(self.tables());
        let is_address = namespace.contains([':', '/'])
            && namespace.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"'<>&".contains(&byte));
        if !(is_address && layout.owns(namespace)) {
            let (schema, own) = (self.schema().name(), layout.namespace);
            return Err(Error::new(ErrorKind::Schema, format!("{namespace} is no namespace of {schema}, as {own} is")));
        }
        self.original.xml_namespace = Some(namespace.to_owned());
        Ok(())
    }

    /// Refuses if the schema's documents have a layout that is only read.
    pub(crate) fn check_xml_layout(&self) -> Result<()> {
        let (name, read_only) = (self.schema().name(), Layout::of(self.tables()).read_only);
        let refusal = || format!("the XML of {name} has an older layout, which is read but not written; write Part 21");
        if read_only { Err(Error::new(ErrorKind::Format, refusal())) } else { Ok(()) }
    }

    /// Refuses to write as Part 21 what was read by name and has no known positions.
    pub(crate) fn check_positions(&self) -> Result<()> {
        let tables = self.tables();
        if self.xml_origin().is_none() || tables.interface.unknown_layouts.is_empty() {
            return Ok(());
        }
        // A record with more values than the schema has slots was kept in the XML as Part 21 text.
        let mut by_name = self.instances().filter(|it| {
            let shape = it.shape();
            !shape.is_fitted || shape.slots.len() == self.shape_for(&shape.parts).slots.len()
        });
        match by_name.find_map(|it| Some((it, tables.why_unplaced(&it.shape().parts)?))) {
            Some((it, reason)) => Err(Error::new(ErrorKind::Value, format!("{it} has no form in Part 21: {reason}"))),
            None => Ok(()),
        }
    }

    /// Saves the model as XML if the path asks for that, and returns none otherwise. Unless `may_lose`, nothing is
    /// saved if some of the data would be lost for good.
    pub(crate) fn save_if_xml(&self, path: &Path, may_lose: bool) -> Result<Option<Vec<Remark>>> {
        let failed = |error| Error::io(format_args!("save {}", path.display()), error);
        if self.xml_origin().is_some_and(|origin| !origin.is_complete()) && self.is_own_file(path) {
            return Err(failed(io::Error::other("some of its XML could not be read, and would be lost; save a copy")));
        }
        let packing = self.packing_for(path).map(|(packing, _)| packing);
        let (name, is_archive) = (path.file_name().unwrap_or_default().to_string_lossy(), packing.is_some());
        let suffix = ["zip", ".gz"].into_iter().find(|suffix| name.to_ascii_lowercase().ends_with(suffix));
        let mut inner = name[..name.len() - suffix.map_or(0, str::len)].trim_end_matches('.').to_owned();
        let was_zipped = self.xml_origin().is_some() && self.original.archive.is_some();
        if !Path::new(&inner).extension().is_some_and(|it| it.to_string_lossy().to_ascii_lowercase().ends_with("xml")) {
            // `.ifczip` is the extension for either format, so it asks for no change.
            let asks_for_part21 =
                names_part21(inner.as_ref()) && !name.to_ascii_lowercase().ends_with(".ifczip") || suffix.is_none();
            if asks_for_part21 && !self.is_own_file(path) {
                return Ok(None);
            }
            if !(is_archive && was_zipped && self.check_xml_layout().is_ok()) {
                return Ok(None);
            }
            inner.push_str(".xml");
        }
        self.check_xml_layout()?;
        let mut remarks = Vec::new();
        let mut write = |out: &mut dyn Write| {
            remarks = self.write_document(out)?;
            match remarks.iter().find(|remark| remark.fault.loses_data() && !may_lose) {
                Some(lost) => Err(io::Error::other(format!("#{}: {}", lost.instance.unwrap_or(0), lost.message))),
                None => Ok(()),
            }
        };
        if let Some(packing) = packing {
            let mut text = Vec::new();
            write(&mut text).map_err(failed)?;
            let archive = packing.pack(self.original.archive.as_ref(), &inner, &text)?;
            replace_file(path, |out| out.write_all(&archive)).map_err(failed)?;
        } else {
            replace_file(path, write).map_err(failed)?;
        }
        Ok(Some(remarks))
    }
}
