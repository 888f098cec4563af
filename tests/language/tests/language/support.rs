//! Runs a model both ways.

use std::path::Path;

use express_parser::ir::Ir;
use express_runtime::{Bindings, Finding, Model, OpenOptions, Report, Severity, Source, UntypedModel};

/// The line of a model's first record.
const FIRST_LINE: u64 = 2;

pub fn compile(schema: &str) -> Ir {
    let input = Path::new(language_tests::EXPANDED).join(schema).with_extension("exp");
    let compiler = express_parser::Compiler::new().input(input).include("schemas/imported");
    compiler.compile().unwrap().schemas.remove(0)
}

pub fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}

pub fn typed<B: Bindings>(records: &str) -> Model<B> {
    Model::from_bytes(file(B::schema().name(), records)).unwrap()
}

/// One model, with generated rules and with interpreted ones, and once more without any of the runtime's shortcuts.
pub struct Both([UntypedModel; 3]);

impl Both {
    pub fn new<B: Bindings>(records: &str) -> Self {
        Self::read::<B>(&file(B::schema().name(), records), &OpenOptions::new())
    }

    pub fn read<B: Bindings>(text: &str, options: &OpenOptions) -> Self {
        let interpreted = express_interpreter::load(compile(B::schema().name()));
        let ways =
            [(B::schema(), options), (&interpreted, options), (&interpreted, &options.clone().without_shortcuts())];
        Self(
            ways.map(|(schema, options)| {
                UntypedModel::read(schema, Source::from_bytes(text).unwrap(), options).unwrap()
            }),
        )
    }

    /// The answer, which must be the same both ways.
    #[track_caller]
    pub fn ask<T: PartialEq + std::fmt::Debug>(&self, question: impl Fn(&UntypedModel) -> T) -> T {
        let [generated, interpreted, general] = self.0.each_ref().map(question);
        assert_eq!(generated, interpreted, "generated code and the interpreter differ");
        assert_eq!(interpreted, general, "a shortcut changes the answer");
        generated
    }

    #[track_caller]
    pub fn validate(&self) -> Report {
        self.ask(UntypedModel::validate)
    }
}

/// A finding's kind, attribute and rule, with `?` after the kind of a warning.
pub fn brief(finding: &Finding) -> String {
    let mark = if finding.severity == Severity::Warning { "?" } else { "" };
    let parts = [&finding.attribute, &finding.rule].into_iter().flatten();
    parts.fold(format!("{}{mark}", finding.kind), |text, part| text + " " + part)
}

/// Each finding in brief, after its instance.
pub fn briefs(report: &Report) -> Vec<String> {
    let name = |it: &Finding| it.instance.map(|id| format!("#{id} ")).unwrap_or_default();
    report.findings().iter().map(|it| name(it) + &brief(it)).collect()
}

/// Validates records, one on each line, each followed by ` => ` and its findings in brief if it has any.
#[track_caller]
pub fn assert_findings<B: Bindings>(table: &str) {
    let rows: Vec<_> = table.trim().lines().map(str::trim).collect();
    let records: Vec<_> = rows.iter().filter_map(|row| row.split(" => ").next()).collect();
    let report = Both::new::<B>(&records.join("\n")).validate();
    let mut unplaced = report.findings().len();
    let mut wrong = String::new();
    for ((row, record), line) in rows.iter().zip(records).zip(FIRST_LINE..) {
        let here: Vec<_> = report.findings().iter().filter(|it| it.line == Some(line)).collect();
        assert!(here.iter().all(|it| record.starts_with(&format!("#{}=", it.instance.unwrap()))));
        unplaced -= here.len();
        let found = here.iter().map(|it| brief(it)).collect::<Vec<_>>().join(", ");
        if found != row.split_once(" => ").map_or("", |(_, expected)| expected) {
            wrong += &format!("\n{row}\n  found: {found}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert_eq!(unplaced, 0, "{:?}", briefs(&report));
}
