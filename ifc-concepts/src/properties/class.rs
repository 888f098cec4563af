//! The kinds of property and quantity.

use express_runtime::Instance;

use crate::names::{ByName, Name, name};

/// The entity of a property or a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the table below says it all")]
pub enum Class {
    Single,
    Enumerated,
    List,
    Bounded,
    Table,
    Reference,
    Complex,
    Length,
    Area,
    Volume,
    Count,
    Weight,
    Time,
    Number,
    ComplexQuantity,
}

/// In the order of the enum: the attribute with the value, what templates call the class, and a quantity's measure.
static CLASSES: [(Class, &Name, &str, &str); 15] = [
    (Class::Single, name!(IfcPropertySingleValue.NominalValue), "P_SINGLEVALUE", ""),
    (Class::Enumerated, name!(IfcPropertyEnumeratedValue.EnumerationValues), "P_ENUMERATEDVALUE", ""),
    (Class::List, name!(IfcPropertyListValue.ListValues), "P_LISTVALUE", ""),
    (Class::Bounded, name!(IfcPropertyBoundedValue.LowerBoundValue), "P_BOUNDEDVALUE", ""),
    (Class::Table, name!(IfcPropertyTableValue.DefiningValues), "P_TABLEVALUE", ""),
    (Class::Reference, name!(IfcPropertyReferenceValue.PropertyReference), "P_REFERENCEVALUE", ""),
    (Class::Complex, name!(IfcComplexProperty.HasProperties), "P_COMPLEX", ""),
    (Class::Length, name!(IfcQuantityLength.LengthValue), "Q_LENGTH", "IfcLengthMeasure"),
    (Class::Area, name!(IfcQuantityArea.AreaValue), "Q_AREA", "IfcAreaMeasure"),
    (Class::Volume, name!(IfcQuantityVolume.VolumeValue), "Q_VOLUME", "IfcVolumeMeasure"),
    (Class::Count, name!(IfcQuantityCount.CountValue), "Q_COUNT", "IfcCountMeasure"),
    (Class::Weight, name!(IfcQuantityWeight.WeightValue), "Q_WEIGHT", "IfcMassMeasure"),
    (Class::Time, name!(IfcQuantityTime.TimeValue), "Q_TIME", "IfcTimeMeasure"),
    (Class::Number, name!(IfcQuantityNumber.NumberValue), "Q_NUMBER", "IfcNumericMeasure"),
    (Class::ComplexQuantity, name!(IfcPhysicalComplexQuantity.HasQuantities), "Q_COMPLEX", ""),
];

impl Class {
    pub(crate) fn of(property: Instance<'_>) -> Option<Self> {
        CLASSES.iter().find(|(_, value, ..)| property.is_of(value)).map(|row| row.0)
    }

    /// The class that a template's TemplateType names.
    pub fn of_template(item: &str) -> Option<Self> {
        CLASSES.iter().find(|row| row.2.eq_ignore_ascii_case(item)).map(|row| row.0)
    }

    /// The quantity that holds values of a type.
    pub(crate) fn of_measure(type_name: &str) -> Option<Self> {
        let kind = |name| crate::units::kind_of(name).unwrap_or(name);
        CLASSES
            .iter()
            .find(|row| !row.3.is_empty() && kind(row.3).eq_ignore_ascii_case(kind(type_name)))
            .map(|row| row.0)
    }

    /// Its entity, with the attribute that holds the value.
    pub(crate) fn value(self) -> &'static Name {
        CLASSES[self as usize].1
    }

    /// What a template's TemplateType calls it.
    pub fn template(self) -> &'static str {
        CLASSES[self as usize].2
    }

    /// Whether it belongs in a quantity set.
    pub fn is_quantity(self) -> bool {
        self.template().starts_with("Q_")
    }

    /// The type of a simple quantity's value.
    pub fn measure(self) -> Option<&'static str> {
        Some(CLASSES[self as usize].3).filter(|it| !it.is_empty())
    }
}
