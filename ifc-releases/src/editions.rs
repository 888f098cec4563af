//! What the earlier editions of IFC 4.3 allow and ADD2 does not.

/// Files that say only `IFC4X3` were written for any of the three editions. `express-runtime` describes the lines.
pub const EARLIER_EDITIONS: &str = "schema IFC4X3_ADD2
editions IFC4X3 IFC4X3_TC1 IFC4X3_ADD1
member IfcCurveMeasureSelect IfcNonNegativeLengthMeasure
optional IfcSpiral.Position
items IfcAnnotationTypeEnum ASBUILTAREA ASBUILTLINE ASBUILTPOINT ASSUMEDAREA ASSUMEDLINE ASSUMEDPOINT
items IfcAnnotationTypeEnum NON_PHYSICAL_SIGNAL SUPERELEVATIONEVENT WIDTHEVENT
items IfcRailwayPartTypeEnum DILATATIONSUPERSTRUCTURE LINESIDESTRUCTURE LINESIDESTRUCTUREPART PLAINTRACKSUPERSTRUCTURE
items IfcRailwayPartTypeEnum SUPERSTRUCTURE TRACKSTRUCTURE TRACKSTRUCTUREPART TURNOUTSUPERSTRUCTURE
without IfcSectionedSurface.AreaProfileTypes
editions IFC4X3 IFC4X3_TC1
values IfcMapConversion 10
editions IFC4X3 IFC4X3_ADD1
values IfcGeographicCRS 5
without IfcGeographicCRS.HeightUnitIsLength
without IfcMapConversion.TargetCRSOnlyProjected
";
