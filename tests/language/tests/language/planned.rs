//! Planned code against the code as written, on random rules over sound and damaged models.
//! `PLANNED_SEEDS=100` tries more schemas, and `RANDOM_SEED` at build time gives the native code other rules.

#[path = "../../random/shapes.rs"]
mod shapes;

use std::collections::BTreeSet;

use express_parser::ir::Ir;
use express_planner::Plan;
use express_runtime::{Bindings, ErrorKind, FindingKind, OpenOptions, Schema, Source, UntypedModel, ValidateOptions};

use crate::dice::Dice;
use crate::support::{Both, briefs, compile, file};

/// Enough for a join to use its index.
const NODES: usize = 11;
const ZONES: usize = 10;

/// The sound values of each attribute of `node`. `@` is a node.
const SOUND: [&str; 5] =
    ["0 ¦ 1 ¦ 2 ¦ 3", "$ ¦ 'a' ¦ 'A' ¦ 'B'", "$ ¦ @ ¦ @", "$ ¦ () ¦ (@) ¦ (@) ¦ (@,@)", "$ ¦ TALLY(1) ¦ TALLY(2) ¦ @"];
const DAMAGED: &str = "$ ¦ * ¦ 'text' ¦ 2.5 ¦ #99 ¦ #90 ¦ #91 ¦ #40 ¦ (#99) ¦ ($,@) ¦ (#40) ¦ (#90) ¦ ((@)) ¦ TALLY(1)";

/// One model in two may have cycles, and one in three is damaged.
fn records(seed: u64) -> String {
    let (mut dice, is_cyclic, is_damaged) = (Dice(seed), seed % 2 == 1, seed % 3 == 2);
    let mut records = if is_damaged { "#90=STRANGER(#1);\n#91=NODE(1);\n" } else { "" }.to_owned();
    for name in 1..=NODES {
        let values = SOUND.map(|sound| {
            let forms = if is_damaged && dice.below(15) == 0 { DAMAGED } else { sound };
            let form = dice.choose(forms);
            let below = if is_cyclic { NODES } else { name - 1 };
            let node = |it: char| if it == '@' { format!("#{}", 1 + dice.below(below)) } else { it.to_string() };
            if below == 0 && form.contains('@') { "$".to_owned() } else { form.chars().map(node).collect() }
        });
        records += &format!("#{name}={}({});\n", dice.choose("NODE ¦ NODE ¦ LEAF"), values.join(","));
    }
    for zone in 0..ZONES {
        let (rank, item, area) = (dice.below(4), 1 + dice.below(NODES), 40 + dice.below(ZONES));
        records += &format!("#{}=ZONE({rank});\n#{}=BUNDLE((#{item}),#{area});\n", 40 + zone, 60 + zone);
    }
    records
}

fn read(schema: &Schema, records: &str, threads: usize) -> UntypedModel {
    let source = Source::from_bytes(file("shapes", records)).unwrap();
    UntypedModel::read(schema, source, &OpenOptions::new().threads(threads)).unwrap()
}

/// Each derived value of each node, with its members in order; none where it is not evaluated.
fn derived(model: &UntypedModel) -> Vec<(String, Option<String>)> {
    let values = (1..=NODES as u64).flat_map(|node| (0..shapes::EXPRESSIONS).map(move |it| (node, format!("d_{it}"))));
    let value = |node, name: &str| match model.instance(node).unwrap().attribute(name) {
        Err(error) if error.kind() == ErrorKind::NotEvaluated => None,
        Err(error) if error.kind() == ErrorKind::NotFound => panic!("{error}"),
        value => Some(value.map_or_else(|error| error.to_string(), |it| it.to_string())),
    };
    values.map(|(node, name)| (format!("#{node}.{name}"), value(node, &name))).collect()
}

type Verdicts = BTreeSet<(Option<u64>, String)>;

/// The rules that are broken, and those that are not evaluated.
fn verdicts(model: &UntypedModel) -> (Verdicts, Verdicts) {
    let findings = model.validate().into_findings();
    let of = |is_unknown: bool| {
        let own = findings.iter().filter(|it| (it.kind == FindingKind::NotEvaluated) == is_unknown);
        own.filter_map(|it| Some((it.instance, it.rule.clone()?))).collect()
    };
    (of(false), of(true))
}

/// Returns how many broken rules were compared.
fn compare(ir: &Ir, planned: &Schema, seed: u64) -> usize {
    let records = records(seed);
    let (written, planned) =
        (read(&Schema::interpreted(Plan::as_written(ir).tables()), &records, 1), read(planned, &records, 1));
    let context = || format!("with the model of seed {seed}:\n{records}");
    for ((name, written), (_, planned)) in derived(&written).into_iter().zip(derived(&planned)) {
        assert!(
            written.is_none() || written == planned,
            "{name} is {written:?}, but planned {planned:?} {}",
            context()
        );
    }
    let ((broken, unknown), (planned_broken, planned_unknown)) = (verdicts(&written), verdicts(&planned));
    let lost: Vec<_> = planned_unknown.difference(&unknown).collect();
    let changed: Vec<_> = broken.symmetric_difference(&planned_broken).filter(|it| !unknown.contains(it)).collect();
    assert!(lost.is_empty() && changed.is_empty(), "lost {lost:?} and changed {changed:?} {}", context());
    broken.len()
}

/// The tables as text, which must give back the values that the interpreter is handed.
fn text_that_reads_back(plan: &Plan<'_>) -> String {
    let (declarations, code) = express_tables::read(plan.tables().into()).unwrap();
    assert_eq!(declarations, plan.declarations());
    express_tables::Routine::all(declarations.routines).for_each(|it| assert_eq!(code.forms(it), plan.forms(it)));
    plan.tables()
}

#[test]
fn plans_keep_every_value_and_verdict() {
    let count = std::env::var("PLANNED_SEEDS").map_or(3, |count| count.parse().unwrap());
    let (mut broken, mut tables) = (0, String::new());
    for seed in 100..100 + count {
        let text = shapes::schema(seed).unwrap();
        let path = format!("{}/shapes-{seed}.exp", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, text).unwrap();
        println!("the schema is {path}");
        let ir = express_parser::Compiler::new().input(&path).compile().unwrap().schemas.remove(0);
        tables += &text_that_reads_back(&Plan::new(&ir));
        let planned = express_interpreter::load(ir.clone());
        broken += (3 * seed..3 * seed + 3).map(|model| compare(&ir, &planned, model)).sum::<usize>();
        std::fs::remove_file(path).unwrap();
    }
    assert!(broken > 100 * count as usize);
    for shape in ["let", "upto", "remembered", "by-entity", "add-each", "walk", "gather", "lookup"] {
        assert!(tables.contains(&format!(" {shape} ")), "no rule had the shape {shape}");
    }
}

#[test]
fn native_code_has_the_same_plans() {
    let (ir, native) = (compile("shapes"), language_tests::shapes::Schema::schema());
    let interpreted = express_interpreter::load(ir.clone());
    for seed in 0..6 {
        compare(&ir, native, seed);
        // What was evaluated before, and so the number of threads, must not decide whether a rule has a verdict.
        let (native, interpreted) = (read(native, &records(seed), 1), read(&interpreted, &records(seed), 3));
        assert_eq!(derived(&native), derived(&interpreted));
        assert_eq!(native.validate(), interpreted.validate());
    }
}

/// With 100 steps for each part, nothing quadratic gets through.
fn validate_large(records: &str) -> Vec<String> {
    let options = ValidateOptions::new().step_limit(100 * PARTS as u64);
    let both = Both::new::<language_tests::assemblies::Schema>(records);
    briefs(&both.ask(|model| model.validate_with(&options)))
}

const PARTS: usize = 3000;

#[test]
fn walks_are_shared_between_their_starts() {
    // Each part is in one group, which each of as many covers uses: every part reaches every cover.
    let parts: Vec<_> = (1..=PARTS).map(|id| format!("#{id}")).collect();
    let covers: Vec<_> = (1..=PARTS).map(|id| format!("#{}", PARTS + id)).collect();
    let mut records: String =
        (1..=PARTS).map(|id| format!("#{id}=PART({id},3,());#{}=PART(0,3,(#9001));\n", PARTS + id)).collect();
    records +=
        &format!("#9001=PART(0,3,({}));#9002=SITE(3);#9003=LAYOUT(({}),#9002);", parts.join(","), covers.join(","));
    assert_eq!(validate_large(&(records + "#9004=PART(0,3,());")), ["global every_part_is_placed.placed"]);
}

#[test]
fn joins_use_an_index() {
    // Each part has a site of its own, of one of two ranks. The last has the wrong one, and the code of the first.
    let records: String = (1..=PARTS)
        .map(|id| {
            let (code, rank, site) = if id == PARTS { (1, 3, 2) } else { (id, 2 + id % 2, 2 + id % 2) };
            format!(
                "#{id}=PART({code},{rank},());#{0}=SITE({site});#{1}=LAYOUT((#{id}),#{0});\n",
                PARTS + id,
                2 * PARTS + id
            )
        })
        .collect();
    assert_eq!(validate_large(&records), ["global ranks_agree.agree", "global codes_differ.differ"]);
}
