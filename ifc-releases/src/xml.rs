//! ifcXML: each schema's namespaces, and where it departs from the default mapping of EXPRESS to XML.

/// The references that are written at their other end, and the inverses that are written for them.
const SINCE_IFC4: &str = "
prefix ifc
root ifcXML

omitted IfcClassificationReference.ReferencedSource IfcCoordinateOperation.SourceCRS
omitted IfcGeometricRepresentationSubContext.ParentContext IfcIndexedColourMap.MappedTo IfcIndexedTextureMap.MappedTo
omitted IfcMaterialDefinitionRepresentation.RepresentedMaterial IfcMaterialProperties.Material
omitted IfcProfileProperties.ProfileDefinition IfcShapeAspect.PartOfProductDefinitionShape IfcStyledItem.Item
omitted IfcRelAggregates.RelatingObject IfcRelNests.RelatingObject IfcRelDeclares.RelatingContext
omitted IfcRelContainedInSpatialStructure.RelatingStructure IfcRelReferencedInSpatialStructure.RelatingStructure
omitted IfcRelDefinesByObject.RelatingObject IfcRelDefinesByProperties.RelatedObjects IfcRelDefinesByType.RelatedObjects
omitted IfcRelFillsElement.RelatingOpeningElement IfcRelProjectsElement.RelatingElement
omitted IfcRelVoidsElement.RelatingBuildingElement

tagged IfcClassification.HasReferences IfcClassificationReference.HasReferences
tagged IfcContext.IsDefinedBy IfcContext.Declares IfcGeometricRepresentationContext.HasSubContexts
tagged IfcMaterialDefinition.HasProperties IfcProfileDef.HasProperties IfcProductDefinitionShape.HasShapeAspects
tagged IfcObject.IsDefinedBy IfcObjectDefinition.IsNestedBy IfcObjectDefinition.IsDecomposedBy
tagged IfcSpatialElement.ContainsElements IfcSpatialElement.ReferencesElements IfcTessellatedFaceSet.HasTextures

single IfcGeometricRepresentationContext.HasCoordinateOperation IfcMaterial.HasRepresentation
single IfcObject.IsDeclaredBy IfcObject.IsTypedBy IfcRepresentationItem.StyledByItem IfcTessellatedFaceSet.HasColours

-- Lists that cannot be told apart by spaces.
tagged IfcClassification.ReferenceTokens IfcPostalAddress.AddressLines IfcTextStyleFontModel.FontFamily
rows IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices IfcTextureCoordinateIndicesWithVoids.InnerTexCoordIndices
";

/// Sets of any size, of which the XSDs before IFC4X3 allow one member.
const FEATURES: &str = "IfcElement.HasProjections IfcElement.HasOpenings IfcOpeningElement.HasFillings";

struct Layout {
    schema: &'static str,
    /// The namespace that is written, and the form of [`FEATURES`]. None for the layout before IFC4's.
    written: Option<(&'static str, &'static str)>,
    /// Producers vary the rest of a namespace, so one that holds any of these, in upper case, is this schema's.
    marks: &'static [&'static str],
}

const LAYOUTS: [Layout; 7] = [
    // Revit writes IFC2X3 in the namespace of IFC2x2.
    Layout { schema: "IFC2X3", written: None, marks: &["/IFC2X3", "/IFC2X2"] },
    Layout {
        schema: "IFC4",
        written: Some(("http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1", "single")),
        marks: &[
            "/IFC4/ADD",
            "/IFC4/FINAL",
            "/IFC4/RC",
            "/IFC4_ADD",
            "/IFC4ADD",
            "/IFC4RC",
            "/IFC2X4",
            "/IFC4//",
            "/IFCXML4//",
        ],
    },
    Layout {
        schema: "IFC4X1",
        written: Some(("http://www.buildingsmart-tech.org/ifc/IFC4x1/final", "single")),
        marks: &["/IFC4X1", "/IFC4_1/", "/IFC4/1/"],
    },
    Layout {
        schema: "IFC4X2",
        written: Some(("http://www.buildingsmart-tech.org/ifc/IFC4x2/final", "single")),
        marks: &["/IFC4X2", "/IFC4_2/", "/IFC4/2/"],
    },
    Layout {
        schema: "IFC4X3_TC1",
        written: Some(("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/TC1", "repeated")),
        marks: &["/IFC4X3_TC1", "/IFC4X3/TC1", "/IFC4_3/TC1", "/IFC4/3/TC1"],
    },
    Layout {
        schema: "IFC4X3_ADD1",
        written: Some(("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD1", "repeated")),
        marks: &["/IFC4X3_ADD1", "/IFC4X3/ADD1", "/IFC4_3/ADD1", "/IFC4/3/ADD1"],
    },
    Layout {
        schema: "IFC4X3_ADD2",
        written: Some(("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2", "repeated")),
        marks: &["/IFC4X3", "/IFC4_3", "/IFC4/3/", "/IFC4.3"],
    },
];

/// The configuration of each IFC schema's XML, as `express_codegen::Builder::xml_configuration` takes it.
/// Each names its schema, and has no effect on another.
pub fn xml_configurations() -> impl Iterator<Item = String> {
    LAYOUTS.iter().map(|Layout { schema, written, marks }| {
        let layout = match written {
            Some((namespace, form)) => format!("namespace {namespace}\n{form} {FEATURES}{SINCE_IFC4}"),
            None => "read-only\n".to_owned(),
        };
        format!("schema {schema}\nreads {}\n{layout}", marks.join(" "))
    })
}

/// The name of the IFC schema that an XML namespace stands for. The header of an ifcXML file gives its namespace
/// in place of a schema's name.
pub(crate) fn schema_of_namespace(namespace: &str) -> Option<&'static str> {
    // So that a mark can tell where the namespace ends.
    let namespace = format!("{}//", namespace.to_ascii_uppercase());
    LAYOUTS.iter().find(|layout| layout.marks.iter().any(|mark| namespace.contains(mark))).map(|layout| layout.schema)
}

#[cfg(test)]
mod tests {
    use crate::Release::{self, *};

    #[test]
    fn a_namespace_tells_the_release() {
        let cases = [
            (Some(Ifc2x3), "ifcXML/IFC2x3/FINAL|ifcXML/IFC2x2/FINAL"),
            (Some(Ifc4), "ifcXML/IFC4/final|ifcXML/IFC4/Add1|ifc/IFC4/Add2TC1|ifcXML/IFC4_ADD2|ifcXML/IFC2X4_RC2|IFC4"),
            (Some(Ifc4x3), "IFC/RELEASE/IFC4/3/DEV/23fd321|IFC/RELEASE/IFC4_3/RC1|ifcXML/IFC4x3/final|IFC4/3"),
            (None, "mvd/XML/1.1|IFC5"),
        ];
        for (expected, paths) in cases {
            for path in paths.split('|') {
                assert_eq!(Release::nearest(&format!("http://example.org/{path}")), expected, "{path}");
            }
        }
    }
}
