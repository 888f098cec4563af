//! The builder's part in XML.

use express_parser::Compiled;
use express_parser::ir::Ir;

use super::Xsd;
use crate::{Builder, Error};

impl Builder {
    /// Says where a schema's XML departs from the default mapping, for its XSD and for its bindings. The text names
    /// its schema, and has no effect on another. `ifc_releases::xml_configurations` gives those of IFC.
    pub fn xml_configuration(mut self, text: impl Into<String>) -> Self {
        self.xml.push(text.into());
        self
    }

    /// The XML schema (ISO 10303-28) of each schema that no other input imports.
    pub fn xsd(&self) -> Result<Vec<Xsd>, Error> {
        self.xsd_from(self.compiler.compile()?)
    }

    /// The same, from schemas that are compiled already. The builder's own inputs are not used.
    pub fn xsd_from(&self, mut compiled: Compiled) -> Result<Vec<Xsd>, Error> {
        self.configure_xml(&mut compiled.schemas)?;
        Ok(compiled.schemas.iter().map(super::write).collect())
    }

    pub(crate) fn configure_xml(&self, schemas: &mut [Ir]) -> Result<(), Error> {
        for text in &self.xml {
            let configuration = text.parse().map_err(|fault: String| Error::new(fault))?;
            schemas.iter_mut().for_each(|ir| ir.configure_xml(&configuration));
        }
        Ok(())
    }
}
