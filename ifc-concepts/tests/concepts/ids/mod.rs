//! Information Delivery Specifications, on the embedded subset of IFC4.

mod facets;
mod reading;

use std::sync::LazyLock;

use express_runtime::{FindingKind, Report, Schema, UntypedModel, ValidateOptions};
use ifc_concepts::{DocumentError, Ids};

use crate::{load, model};

static SUBSET: LazyLock<Schema> = LazyLock::new(|| load("schemas/ifc_core"));

/// Three walls: #1 and #2 have the type #4, and #3 is a part of #1.
const WALLS: &str = "
#1=IFCWALL(@,'North',$,$,$,$,'',$); #2=IFCWALL(@,'south',$,$,$,$,$,$); #3=IFCWALL(@,$,$,'Garden',$,$,$,.USERDEFINED.);
#4=IFCWALLTYPE(@,'Brick',$,$,(#20),$,$,$,.SOLIDWALL.); #5=IFCRELDEFINESBYTYPE(@,$,$,(#1,#2),#4);
#6=IFCBUILDINGSTOREY(@,'Top',$,'Roof deck',$,$,$,$,2300.); #7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#1),#6);
#8=IFCRELAGGREGATES(@,$,$,#1,(#3));
#10=IFCPROJECT(@,'P',$,$,$,$,$,#11); #11=IFCUNITASSIGNMENT((#12)); #12=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#20=IFCPROPERTYSET(@,'Pset_WallCommon',$,(#21,#22)); #21=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('REI 60'),$);
#22=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
#23=IFCPROPERTYSET(@,'Pset_WallCommon',$,(#24)); #24=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('REI 30'),$);
#25=IFCRELDEFINESBYPROPERTIES(@,$,$,(#2),#23);
#26=IFCPROPERTYSET(@,'Own',$,(#27,#28,#29,#30,#31)); #27=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(2.3),$);
#28=IFCPROPERTYSINGLEVALUE('Count',$,IFCINTEGER(4),$); #29=IFCPROPERTYSINGLEVALUE('Due',$,IFCDATE('2026-03-01'),$);
#30=IFCPROPERTYLISTVALUE('Uses',$,(IFCLABEL('a'),IFCLABEL('b')),$); #31=IFCPROPERTYSINGLEVALUE('Blank',$,$,$);
#32=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#26);
#40=IFCCLASSIFICATION($,$,$,'Uni',$,$,$); #41=IFCCLASSIFICATIONREFERENCE($,'EF',$,#40,$,$);
#42=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#41,$,$); #43=IFCCLASSIFICATIONREFERENCE($,'XX',$,#40,$,$);
#44=IFCCLASSIFICATION($,$,$,'Other',$,$,$); #45=IFCCLASSIFICATIONREFERENCE($,'21',$,#44,$,$);
#46=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#4),#42); #47=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#4),#45);
#48=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#2),#43);
#50=IFCMATERIAL('Brick',$,'Masonry'); #51=IFCMATERIALLAYER(#50,240.,$,'Core',$,$,$);
#52=IFCMATERIALLAYERSET((#51),'Solid 240',$); #53=IFCRELASSOCIATESMATERIAL(@,$,$,(#4),#52);
#54=IFCMATERIAL('Oak',$,$); #55=IFCRELASSOCIATESMATERIAL(@,$,$,(#2),#54);";

const OF_WALLS: &str = "<entity><name>[IFCWALL]</name></entity>";

/// `[text]` stands for a simpleValue, and `{parts}` for a restriction.
fn read(specifications: &str) -> Result<Ids, DocumentError> {
    let text = format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema'>\
         <info><title>T</title></info><specifications>\n{specifications}</specifications></ids>"
    );
    let short = [
        (">[", "><simpleValue>"),
        ("]<", "</simpleValue><"),
        (">{", "><xs:restriction>"),
        ("}<", "</xs:restriction><"),
    ];
    Ids::from_bytes("t.ids", short.iter().fold(text, |text, (from, to)| text.replace(from, to)).as_bytes())
}

fn specification(applicability: &str, requirements: &str) -> String {
    format!(
        "<specification name='S' ifcVersion='IFC4'><applicability>{applicability}</applicability>\
         <requirements>{requirements}</requirements></specification>"
    )
}

fn property(attributes: &str, set: &str, name: &str, value: &str) -> String {
    let value = if value.is_empty() { String::new() } else { format!("<value>{value}</value>") };
    format!("<property {attributes}><propertySet>{set}</propertySet><baseName>{name}</baseName>{value}</property>")
}

fn check(ids: &Ids, model: &UntypedModel) -> Report {
    let mut report = Report::default();
    ids.check(model, &ValidateOptions::new(), &mut report);
    report
}

fn on_walls(specifications: &str) -> Report {
    check(&read(specifications).unwrap(), &model(&SUBSET, WALLS))
}

/// 0 stands for the model.
fn failing(report: &Report) -> Vec<u64> {
    report.findings().iter().filter(|it| it.kind == FindingKind::Ids).map(|it| it.instance.unwrap_or(0)).collect()
}
