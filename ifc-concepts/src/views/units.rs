//! The units in which a view writes its numbers. A measure of any other kind is compared as the model writes it.

use express_runtime::reflect::{self, Member};
use express_runtime::{Instance, Result, Value};
use roxmltree::Node;

use crate::document::{Document, attribute, child, children, is};
use crate::units::{Scale, kind_of};

/// By unit type, without `UNIT`.
#[derive(Default)]
pub(super) struct Units(Vec<(String, Scale)>);

impl Units {
    pub fn new(document: &Document<'_>, settings: Option<Node<'_, '_>>) -> Self {
        let lists = settings.into_iter().flat_map(|it| children(it, "", "Units"));
        let units = lists.flat_map(|it| it.children()).filter(Node::is_element).filter_map(|node| {
            let kind = word(node, "UnitType").and_then(|it| Some(it.strip_suffix("UNIT")?.to_owned()));
            kind.zip(scale(node)).or_else(|| {
                document
                    .warn(node, "this unit is not understood, so its measures are compared as the model writes them");
                None
            })
        });
        Self(units.collect())
    }

    /// Takes a measure that `owner` holds from its unit in the model to the view's.
    pub fn convert(&self, member: &mut Member<'_>, owner: Instance<'_>) -> Result<()> {
        let Some(number) = member.value.as_f64().filter(|_| !self.0.is_empty()) else { return Ok(()) };
        let kind = member.named.and_then(|it| kind_of(it.name(owner.model().schema())));
        let Some((kind, wanted)) = kind.and_then(|kind| self.0.iter().find(|it| it.0.eq_ignore_ascii_case(kind)))
        else {
            return Ok(());
        };
        let own =
            reflect::slots(owner).find(|it| it.name == "Unit").map(|it| reflect::get::<Value<'_>>(owner, it.attribute));
        let own = own.transpose()?.and_then(|it| it.as_instance());
        let written = own.map_or_else(|| Scale::of_project(owner.model(), kind), Scale::of)?;
        if written != *wanted {
            // Rounding away the last digit keeps 2.3 mm equal to 0.0023 m.
            let converted = wanted.to_unit(written.to_si(number));
            member.value = Value::Real(format!("{converted:.14e}").parse().unwrap_or(converted));
        }
        Ok(())
    }
}

fn word(node: Node<'_, '_>, name: &str) -> Option<String> {
    attribute(node, name).map(str::to_ascii_uppercase)
}

/// A unit is written as in ifcXML, where the element that holds one may itself stand for it.
fn scale(unit: Node<'_, '_>) -> Option<Scale> {
    let within = |holder: Node<'_, '_>| scale(holder.children().find(|&it| is(it, "IfcSIUnit")).unwrap_or(holder));
    if let Some(factor) = child(unit, "ConversionFactor") {
        let part = |name| factor.descendants().find(|&it| is(it, name));
        let times: f64 = part("ValueComponent")?.descendants().find_map(|it| it.text()?.trim().parse().ok())?;
        let is_plain = times.is_normal() && attribute(unit, "ConversionOffset").is_none();
        return Some(Scale::ONE.by(within(part("UnitComponent")?)?, times, 1.0)).filter(|_| is_plain);
    }
    if let Some(elements) = child(unit, "Elements") {
        return elements.children().filter(Node::is_element).try_fold(Scale::ONE, |so_far, element| {
            Some(so_far.by(within(child(element, "Unit")?)?, 1.0, attribute(element, "Exponent")?.parse().ok()?))
        });
    }
    Scale::of_si(&word(unit, "Name")?, word(unit, "Prefix").as_deref(), word(unit, "UnitType").as_deref()).ok()
}
