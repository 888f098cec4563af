//! Some instances of a model as a model of their own.

use super::{Instance, UntypedModel};
use crate::{OpenOptions, Parameter, Result, Source};

impl UntypedModel {
    /// A model with this one's header and these instances, under the names that they have. Their aggregates lose the
    /// members that are not among them.
    pub(crate) fn subset(&self, mut instances: Vec<Instance<'_>>) -> Result<Self> {
        instances.sort_unstable_by_key(|it| it.index);
        let is_kept = |member: &Parameter| match member {
            Parameter::Reference(key) => instances.binary_search_by_key(&key.index, |it| it.index).is_ok(),
            _ => true,
        };
        let thin = |value: &mut Parameter| {
            if let Parameter::List(members) = value {
                members.retain(is_kept);
            }
        };
        let mut text = format!("ISO-10303-21;\nHEADER;\n{}\nENDSEC;\nDATA;\n", self.header().records().join("\n"));
        for instance in &instances {
            text += &instance.written_with(instance.id(), &|key| Ok(self.name_of(key.index)), &thin)?;
            text.push('\n');
        }
        text += "ENDSEC;\nEND-ISO-10303-21;\n";
        Self::read(self.schema(), Source::from_bytes(text)?, &OpenOptions::new().any_schema(true))
    }
}
