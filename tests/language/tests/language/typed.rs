//! Typed code against the general evaluator, on random rules. `RANDOM_SEED` at build time gives other rules.

use express_runtime::support::native::hand_overs;
use express_runtime::{OpenOptions, UntypedModel, Value};
use language_tests::{random, scale};

use crate::dice::Dice;
use crate::support::{Both, file};

const THINGS: usize = 12;

/// The sound values of each attribute of `thing`. `@` is an instance, and `>` one with a greater name.
const SOUND: [&str; 12] = [
    "0 ¦ 1 ¦ 2 ¦ -3",
    "$ ¦ 0 ¦ 1 ¦ 7",
    "0. ¦ -0. ¦ 1.5 ¦ -2.25",
    "$ ¦ 2. ¦ 3 ¦ 0.5",
    "$ ¦ 'a' ¦ '' ¦ 'it''s' ¦ 'random.thing'",
    ".RED. ¦ .GREEN. ¦ .BLUE.",
    "$ ¦ .T. ¦ .F. ¦ .U.",
    "@",
    "$ ¦ >",
    "$ ¦ SPAN(1.5) ¦ TALLY(1) ¦ WORD('a') ¦ @",
    "(1.5) ¦ (0.,2.,2.) ¦ (1.,2.5)",
    "() ¦ (@) ¦ (#1,#2,#3)",
];
const DAMAGED: &str =
    "$ ¦ * ¦ 'text' ¦ 2 ¦ 2.5 ¦ .PINK. ¦ #99 ¦ #90 ¦ #91 ¦ #92 ¦ @ ¦ () ¦ ($) ¦ (#99,1) ¦ SPAN(2.) ¦ WORD(1)
    ¦ 9007199254740993 ¦ 1.E999";

fn model(seed: u64, is_damaged: bool) -> Both {
    let mut dice = Dice(seed);
    let mut records = if is_damaged { "#90=PAIR(1.,());\n#91=STRANGER();\n#92=THING(1);\n" } else { "" }.to_owned();
    for name in 1..=THINGS {
        let is_special = dice.below(3) == 0;
        let mut values = SOUND.map(|sound| match is_damaged && dice.below(12) == 0 {
            true => dice.choose(DAMAGED),
            false => dice.choose(sound),
        });
        if is_special {
            values[2] = "*";
        }
        let later = if name < THINGS { format!("#{}", name + 1) } else { "$".to_owned() };
        let values = values.map(|it| it.replace('@', &format!("#{}", 1 + dice.below(THINGS))).replace('>', &later));
        let (entity, extra) = if is_special { ("SPECIAL", ",3") } else { ("THING", "") };
        records += &format!("#{name}={entity}({}{extra});\n", values.join(","));
    }
    Both::read::<random::Schema>(&file("random", &records), &OpenOptions::new().threads(1))
}

/// A value with its types' names, and with the sign of a zero.
fn show(value: &Value<'_>) -> String {
    match value {
        Value::List(members) => format!("{:?}", members.iter().map(|it| it.map(|it| show(&it))).collect::<Vec<_>>()),
        _ => format!("{value:?}"),
    }
}

fn derived(model: &UntypedModel, name: u64, attribute: &str) -> Result<String, String> {
    model.instance(name).unwrap().attribute(attribute).map(|it| show(&it)).map_err(|error| error.to_string())
}

/// Compares every derived value and every finding, and returns how many evaluations that took.
fn compare(both: &Both) -> u64 {
    let count = <random::Schema as express_runtime::Bindings>::schema().rules().len();
    for name in 1..=THINGS as u64 {
        for attribute in (0..count).map(|number| format!("d_{number}")) {
            let (.., value) = both.ask(|model| (name, attribute.clone(), derived(model, name, &attribute)));
            assert!(!value.is_err_and(|message| message.contains("no attribute")));
        }
    }
    let findings = |model: &UntypedModel| model.validate().into_findings();
    let count_of_findings = both.ask(|model| findings(model).len());
    assert!(count_of_findings > 0);
    both.ask(findings);
    (3 * THINGS * count) as u64
}

#[test]
fn sound_models_are_nearly_all_decided_by_typed_code() {
    let evaluations: u64 = (0..4).map(|seed| compare(&model(seed, false))).sum();
    // The rules divide by zero, overflow and index beyond the end on purpose.
    assert!(hand_overs() < evaluations / 8, "{} of {evaluations} were handed over", hand_overs());
}

#[test]
fn damaged_models_have_the_same_findings_both_ways() {
    (10..16).for_each(|seed| _ = compare(&model(seed, true)));
    assert!(hand_overs() > 0);
}

#[test]
fn only_damage_hands_over() {
    let validate = |records| {
        Both::read::<scale::Schema>(&file("scale", records), &OpenOptions::new().threads(1)).validate();
        hand_overs()
    };
    assert_eq!(validate("#1=OPERAND($,.F.);#2=OPERAND(#1,.F.);#3=OPERAND($,.T.);"), 0);
    assert!(validate("#1=OPERAND(#9,.F.);") > 0);
}
