use std::collections::BTreeSet;

use express_runtime::{Instance, OpenOptions, Source, UntypedModel};
use ifc_concepts::support as concepts;

use crate::{in_repository, load, model};

pub fn new_id() -> String {
    static COUNT: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    format!("{:022}", COUNT.fetch_add(1, std::sync::atomic::Ordering::Relaxed))
}

#[test]
#[ignore = "needs the corpus"]
fn ifc2x3_has_its_own_relations() {
    let mut model = model(
        &load("../shared/corpus/mirror/IFC2X3.exp"),
        "#1=IFCMATERIAL('Oak'); #2=IFCGENERALMATERIALPROPERTIES(#1,$,$,0.7); #3=IFCEXTENDEDMATERIALPROPERTIES(#1,(#4),$,'Wood');
         #4=IFCPROPERTYSINGLEVALUE('Grade',$,IFCLABEL('D30'),$); #5=IFCBEAM(@,$,$,$,$,$,$);
         #6=IFCRELASSOCIATESPROFILEPROPERTIES(@,$,$,(#5),#7,$,$); #7=IFCGENERALPROFILEPROPERTIES($,#8,$,400.,$,$,$);
         #8=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.); #9=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#5),#10);
         #10=IFCCLASSIFICATIONREFERENCE($,'B1',$,$); #11=IFCPROJECT(@,$,$,$,$,$,$,#12); #12=IFCUNITASSIGNMENT((#13));
         #13=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);",
    );
    let oak = model.instance(1).unwrap().key();
    concepts::set_custom_property(&mut model, oak, ["Stock", "Count"], 3, new_id).unwrap();
    let listed = |id| {
        let properties = concepts::properties(model.instance(id).unwrap()).unwrap();
        properties
            .iter()
            .map(|it| format!("{}.{} = {}", it.set_name(), it.name(), it.value_in_si().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(listed(1), ["IfcGeneralMaterialProperties.MassDensity = 0.7", "Wood.Grade = D30", "Stock.Count = 3"]);
    assert_eq!(listed(8), ["IfcGeneralProfileProperties.Perimeter = 0.4"]);
    let beam = model.instance(5).unwrap();
    assert_eq!(concepts::profiles(beam).unwrap()[0].id(), 8);
    assert_eq!(concepts::classifications(beam).unwrap()[0].code.as_deref(), Some("B1"));
}

/// What kinds of fault a model has.
pub fn faults(model: &UntypedModel) -> BTreeSet<String> {
    let report = model.validate();
    report.findings().iter().map(|it| format!("{} {:?} {:?} {:?}", it.kind, it.entity, it.attribute, it.rule)).collect()
}

/// The instances that nothing refers to, though they mean nothing alone.
pub fn unused(model: &UntypedModel) -> usize {
    let kinds = [
        "IfcRepresentationItem",
        "IfcRepresentation",
        "IfcObjectPlacement",
        "IfcProperty",
        "IfcPropertySet",
        "IfcProfileDef",
    ];
    let all = kinds.into_iter().flat_map(|kind| model.instances_of(kind).into_iter().flatten());
    all.filter(|it| it.referrers().len() == 0 && !it.is_a("IfcStyledItem")).count()
}

/// One element of each entity is extracted, given a property, and removed.
#[test]
#[ignore = "needs the corpus"]
fn edits_bring_no_new_kind_of_fault() {
    for (schema, files) in [
        ("IFC2X3", &["models/buildings/duplex"][..]),
        ("IFC4", &["models/buildings/AC20-FZK-Haus", "models/buildings/infra-bridge"]),
        ("IFC4X3_ADD2", &["elements/imperial-bridge", "elements/signals-on-an-alignment"]),
    ] {
        let schema = load(&format!("../shared/corpus/mirror/{schema}.exp"));
        for file in files {
            let source = Source::open(in_repository(&format!("../shared/corpus/{file}.ifc"))).unwrap();
            let mut model = UntypedModel::read(&schema, source, &OpenOptions::new()).unwrap();
            let (before, unused_before, mut seen) = (faults(&model), unused(&model), BTreeSet::new());
            let elements = model.instances_of("IfcElement").unwrap().filter(|it| seen.insert(it.entity_name()));
            let keys: Vec<_> = elements.map(Instance::key).collect();
            for &key in &keys {
                let extract = concepts::extract(&model, &[key], new_id).unwrap();
                assert_eq!(&faults(&extract) - &before, BTreeSet::new(), "{file}: {:?}", model.resolve(key));
            }
            for key in keys {
                if model.resolve(key).is_ok() {
                    concepts::set_custom_property(&mut model, key, ["Data", "Checked"], true, new_id).unwrap();
                    concepts::remove_product(&mut model, key, new_id).unwrap();
                }
            }
            assert_eq!(&faults(&model) - &before, BTreeSet::new(), "{file}");
            assert!(unused(&model) <= unused_before, "{file}");
        }
    }
}
