//! What reading and writing XML found, as findings.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::checker::{Checker, Found, Place};
use super::locate::Locator;
use crate::xml::{Fault, Remark};
use crate::{Error, Finding, FindingKind, Result, Severity, UntypedModel};

fn finding(model: &UntypedModel, locator: &Locator<'_>, remark: &Remark) -> Found {
    let (severity, kind) = match remark.fault {
        Fault::Irregular => (Severity::Warning, FindingKind::Syntax),
        Fault::Header => (Severity::Warning, FindingKind::Header),
        Fault::Duplicate => (Severity::Error, FindingKind::Entity),
        Fault::Malformed => (Severity::Error, FindingKind::Syntax),
        // A partial schema cannot tell whether the file is at fault.
        Fault::Unplaced if model.tables().partial => (Severity::Warning, FindingKind::Attribute),
        Fault::Unplaced => (Severity::Error, FindingKind::Attribute),
    };
    let index = remark.instance.and_then(|name| model.instance(name)).map(|instance| instance.index);
    let place = index.map(|index| Place { index, attribute: remark.attribute });
    let mut finding = locator.locate(Finding::new(severity, kind, remark.message.clone()), place);
    finding.line = remark.place;
    Found { finding, order: (index.unwrap_or(0), 0), left_out: None }
}

impl Checker<'_> {
    /// Reports what reading XML found: all of it, or one instance's.
    pub(super) fn xml_remarks(&mut self, of: Option<u32>) {
        let model = self.model;
        let Some(origin) = model.xml_origin().filter(|_| self.only.is_none()) else { return };
        let (locator, name) = (Locator::new(model), of.map(|index| model.name_of(index)));
        let stands = |remark: &&Remark| match remark.instance {
            Some(own) => name.is_none_or(|name| name == own) && model.instance(own).is_some(),
            None => name.is_none(),
        };
        self.outcome.findings.extend(origin.remarks.iter().filter(stands).map(|it| finding(model, &locator, it)));
    }
}

impl UntypedModel {
    /// Writes the model as XML. Returns a warning for each value that the XSD will object to, which is written so
    /// that it is read back, and an error for each record that is left out because it could not be read.
    pub fn write_xml(&self, writer: impl Write) -> Result<Vec<Finding>> {
        self.check_xml_layout()?;
        let mut out = BufWriter::new(writer);
        let written = self.write_document(&mut out).and_then(|remarks| out.flush().map(|()| remarks));
        Ok(self.findings_of(&written.map_err(|error| Error::io("write the model", error))?))
    }

    /// Like [`save`](Self::save), but for XML it returns the findings of [`write_xml`](Self::write_xml), and does
    /// not refuse to leave out a record that could not be read.
    pub fn save_with_findings(&self, path: impl AsRef<Path>) -> Result<Vec<Finding>> {
        match self.save_if_xml(path.as_ref(), true)? {
            Some(remarks) => Ok(self.findings_of(&remarks)),
            None => self.save(path).map(|()| Vec::new()),
        }
    }

    fn findings_of(&self, remarks: &[Remark]) -> Vec<Finding> {
        let locator = Locator::new(self);
        remarks.iter().map(|remark| finding(self, &locator, remark).finding).collect()
    }
}
