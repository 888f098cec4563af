//! A check is spared for values that have passed it before, but only where nothing else can decide it.

use express_runtime::{OpenOptions, Source, UntypedModel};

const SCHEMA: &str = "SCHEMA frames;
    ENTITY arrow; ratios : LIST OF REAL; DERIVE marks : INTEGER := SIZEOF(USEDIN(SELF, 'FRAMES.MARK.ON'));
    INVERSE notes : SET OF note FOR on; END_ENTITY;
    ENTITY long_arrow SUBTYPE OF (arrow); END_ENTITY;
    ENTITY mark; on : arrow; END_ENTITY;
    ENTITY note; on : arrow; END_ENTITY;
    ENTITY flag; on : frame; END_ENTITY;
    ENTITY frame; a, b : arrow; size : REAL;
    DERIVE both : LIST [2:2] OF arrow := pair(a, b); twice : REAL := same(2 * size);
    WHERE
        upward : same(a.ratios[1]) > 0;
        distinct : differ(a, b);
        short : same(NOT ('FRAMES.LONG_ARROW' IN TYPEOF(a)));
        small : twice < 10;
        unmarked : same(a.marks) = 0;
        unnoted : notes_of(a) = 0;
        unflagged : SIZEOF(USEDIN(same(SELF), 'FRAMES.FLAG.ON')) = 0;
    END_ENTITY;
    FUNCTION same (x : GENERIC : t) : GENERIC : t; RETURN (x); END_FUNCTION;
    FUNCTION differ (a, b : arrow) : LOGICAL; RETURN (a :<>: b); END_FUNCTION;
    FUNCTION notes_of (a : arrow) : INTEGER; RETURN (SIZEOF(a.notes)); END_FUNCTION;
    FUNCTION pair (a, b : arrow) : LIST OF arrow;
        IF SIZEOF(b.ratios) > 1 THEN RETURN ([a]); END_IF; RETURN ([a, b]);
    END_FUNCTION;
    END_SCHEMA;";

#[test]
fn an_instance_that_differs_in_anything_from_many_that_passed_is_reported() {
    let mut compiled = express_parser::Compiler::new().text("frames.exp", SCHEMA).compile().unwrap();
    let schema = express_interpreter::load(compiled.schemas.remove(0));
    let frame = |at: u32| format!("#{at}1=ARROW((1.));#{at}2=ARROW((1.));#{at}3=FRAME(#{at}1,#{at}2,1.);");
    let sound: String = (1..100).map(frame).collect();
    let last = frame(100);
    let cases = [
        (last.replacen("(1.)", "(-1.)", 1), "frame.upward"),
        (last.replace("#1001,#1002", "#1001,#1001"), "frame.distinct"),
        (last.replacen("ARROW", "LONG_ARROW", 1), "frame.short"),
        (last.replace(",1.)", ",5.)"), "frame.small"),
        (last.clone() + "#1004=MARK(#1001);", "frame.unmarked"),
        (last.clone() + "#1004=NOTE(#1001);", "frame.unnoted"),
        (last.clone() + "#1004=FLAG(#1003);", "frame.unflagged"),
        (last.replace("#1002=ARROW((1.))", "#1002=ARROW((1.,1.))"), "both"),
    ];
    for (odd, expected) in cases {
        let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{sound}{odd}ENDSEC;END-ISO-10303-21;");
        let [report, plain] = [OpenOptions::new(), OpenOptions::new().without_shortcuts()].map(|options| {
            UntypedModel::read(&schema, Source::from_bytes(text.clone()).unwrap(), &options).unwrap().validate()
        });
        let of_instances = report.findings().iter().filter(|it| it.instance.is_some());
        let found: Vec<_> =
            of_instances.map(|it| (it.instance, it.rule.as_deref().or(it.attribute.as_deref()))).collect();
        assert_eq!(found, [(Some(1003), Some(expected))]);
        assert_eq!(report, plain);
    }
}
