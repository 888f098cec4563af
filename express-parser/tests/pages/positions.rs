//! A position that the compiler claims is the true one, whatever the page looks like.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;

/// An entity of the schema that the pages are rendered from. Its supertypes come before it in the list.
#[derive(Clone, Debug)]
struct Model {
    supertypes: Vec<usize>,
    /// The type of each explicit attribute.
    types: Vec<&'static str>,
    has_derived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// A row for each supertype.
    Line,
    /// The same, with the inherited attributes folded away.
    Folded,
    Owners,
    Flat,
    OwnOnly,
    /// The same, with a column for the owner, and numbers that start again.
    OwnWithOwner,
    Missing,
}

#[derive(Clone, Debug)]
struct Style {
    extension: &'static str,
    form: Form,
    is_numbered: bool,
    titles: Vec<&'static str>,
    /// The order of the number, the name, the type, the owner and the description.
    columns: Vec<usize>,
    is_reversed: bool,
    has_derived_table: bool,
    /// Every row with this remainder has a dash for its type.
    dashed: usize,
    is_given: bool,
}

const TYPES: &[&str] = &["STRING", "label", "OPTIONAL text", "SET [1:?] OF part", "measure", "LIST [2:3] OF REAL"];
const TITLES: &[&str] = &["特性", "Merkmal", "Art", "Nr.", "Поле", "Field", "Genre", "Détail de la chose", "Herkunft"];

fn models() -> impl Strategy<Value = Vec<Model>> {
    let entity = (prop::collection::vec(select(TYPES), 0..4), any::<[usize; 2]>(), any::<bool>());
    (prop::collection::vec(entity, 2..7), any::<bool>()).prop_map(|(entities, has_joins)| {
        let model = |(at, (types, picks, has_derived)): (usize, (_, [usize; 2], _))| {
            let count = if at == 0 { 0 } else { 1 + usize::from(has_joins && picks[1] % 3 == 0) };
            let mut supertypes: Vec<_> = picks[..count].iter().map(|pick| pick / 3 % at).collect();
            supertypes.dedup();
            Model { supertypes, types, has_derived }
        };
        entities.into_iter().enumerate().map(model).collect()
    })
}

fn style() -> impl Strategy<Value = Style> {
    let forms = select(
        &[Form::Line, Form::Folded, Form::Owners, Form::Flat, Form::OwnOnly, Form::OwnWithOwner, Form::Missing][..],
    );
    let columns = Just((0..5).collect::<Vec<_>>()).prop_shuffle();
    let look = (select(&["html", "md", "txt"][..]), forms, prop::collection::vec(select(TITLES), 5), columns);
    (look, any::<[bool; 3]>(), prop::bool::weighted(0.2), 0..20_usize).prop_map(
        |((extension, form, titles, columns), [is_numbered, has_derived_table, is_given], is_reversed, dashed)| Style {
            extension,
            form,
            is_numbered,
            titles,
            columns,
            is_reversed,
            has_derived_table,
            dashed,
            is_given,
        },
    )
}

fn name(entity: usize) -> String {
    format!("thing_{entity}")
}

/// The names are in no alphabetical order.
fn attribute(entity: usize, index: usize) -> String {
    format!("{}_{entity}", ["width", "colour", "maker"][index])
}

fn true_lineage(models: &[Model], entity: usize) -> Vec<usize> {
    let mut lineage = Vec::new();
    for above in models[entity].supertypes.iter().flat_map(|&it| true_lineage(models, it)).chain([entity]) {
        if !lineage.contains(&above) {
            lineage.push(above);
        }
    }
    lineage
}

fn true_record(models: &[Model], entity: usize) -> Vec<String> {
    let own = |owner: usize| (0..models[owner].types.len()).map(move |index| attribute(owner, index));
    true_lineage(models, entity).into_iter().flat_map(own).collect()
}

fn declaration(models: &[Model], entity: usize) -> String {
    let model = &models[entity];
    let supertypes: Vec<_> = model.supertypes.iter().map(|&it| name(it)).collect();
    let above = if supertypes.is_empty() { String::new() } else { format!(" SUBTYPE OF ({})", supertypes.join(", ")) };
    let own = model.types.iter().enumerate().map(|(index, ty)| format!("  {} : {ty};\n", attribute(entity, index)));
    let derived = if model.has_derived { format!("DERIVE\n  area_{entity} : REAL := 1.0;\n") } else { String::new() };
    format!("ENTITY {}{above};\n{}{derived}END_ENTITY;", name(entity), own.collect::<String>())
}

/// The table of the explicit attributes, or of the derived ones.
fn table(models: &[Model], entity: usize, style: &Style, is_derived: bool) -> String {
    let is_shown = |&&column: &&usize| match column {
        0 => style.is_numbered && !is_derived,
        3 => matches!(style.form, Form::Owners | Form::OwnWithOwner),
        _ => true,
    };
    let pick = |cells: [String; 5]| style.columns.iter().filter(is_shown).map(|&it| cells[it].clone()).collect();
    let (mut groups, mut position) = (Vec::new(), 0);
    for owner in true_lineage(models, entity) {
        let own = models[owner].types.iter().enumerate().map(|(index, ty)| (attribute(owner, index), *ty));
        let derived = models[owner].has_derived.then(|| (format!("area_{owner}"), "REAL"));
        let attributes: Vec<_> = if is_derived { derived.into_iter().collect() } else { own.collect() };
        let mut rows: Vec<Vec<String>> = match style.form {
            Form::Line => vec![vec![name(owner)]],
            Form::Folded => vec![vec![format!("{} ({})", name(owner), attributes.len())]],
            _ => Vec::new(),
        };
        if style.form == Form::OwnWithOwner {
            position = 0;
        }
        for (attribute, ty) in attributes {
            position += 1;
            let ty = if position % 10 == style.dashed { "-" } else { ty };
            if owner == entity || !matches!(style.form, Form::Folded | Form::OwnOnly | Form::OwnWithOwner) {
                rows.push(pick([position.to_string(), attribute, ty.into(), name(owner), "Was es ist.".into()]));
            }
        }
        groups.push(rows);
    }
    if style.is_reversed {
        groups.reverse();
    }
    let titles: Vec<String> = pick(std::array::from_fn(|at| style.titles[at].to_owned()));
    let rows = groups.concat();
    let joined = |open: &str, between: &str, close: &str| -> String {
        rows.iter().map(|row| format!("{open}{}{close}\n", row.join(between))).collect()
    };
    match style.extension {
        _ if rows.is_empty() || style.form == Form::Missing => String::new(),
        "html" => format!("<table><tr><th>{}\n{}</table>\n", titles.join("<th>"), joined("<tr><td>", "<td>", "")),
        "md" => {
            format!("| {} |\n|{}\n{}\n", titles.join(" | "), "---|".repeat(titles.len()), joined("| ", " | ", " |"))
        }
        _ => format!("{}\n{}\nEin Satz dazwischen.\n\n", titles.join("\t"), joined("", "\t", "")),
    }
}

fn render(models: &[Model], entity: usize, style: &Style) -> String {
    let mut tables = table(models, entity, style, false);
    if style.has_derived_table {
        tables += &table(models, entity, style, true);
    }
    let (name, declaration) = (name(entity), declaration(models, entity));
    match style.extension {
        "html" => format!("<h1>ENTITY {name}</h1>\n{tables}<pre>{declaration}</pre>"),
        "md" => format!("# {name}\n\n{tables}```\n{declaration}\n```\n"),
        _ => format!("{name}\n\n{tables}{declaration}\n"),
    }
}

/// Checks every claim about an entity, and returns whether its whole layout is claimed.
fn check_claims(ir: &Ir, entity: &str, truth: &[String]) -> Result<bool, TestCaseError> {
    let (claimed, layout) = (slots(ir, entity), &super::entity(ir, entity).unknown_layout);
    let is_true = |(claimed, truth): (&&str, &String)| claimed == truth || claimed.starts_with("Hidden");
    let (leading, trailing) = layout.as_ref().map_or((claimed.len(), 0), |it| (it.leading, it.trailing));
    let fits = if layout.is_some() { leading + trailing <= truth.len() } else { claimed.len() == truth.len() };
    let starts = claimed.iter().zip(truth).take(leading).all(is_true);
    let ends = claimed.iter().rev().zip(truth.iter().rev()).take(trailing).all(is_true);
    prop_assert!(fits && starts && ends, "{entity} is {truth:?}, and not {claimed:?} with {layout:?}");
    Ok(layout.is_none())
}

#[test]
fn every_position_that_is_claimed_is_the_true_one() {
    let config = Config {
        cases: 3 * Config::default().cases,
        max_shrink_iters: 200,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (settled, numbered) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let outcome = runner.run(&(models(), prop::collection::vec(style(), 6)), |(models, mut styles)| {
        let last = models.len() - 1;
        // A row for each supertype shows one line of inheritance, so sites with several supertypes use a column.
        let has_joins = models.iter().any(|model| model.supertypes.len() > 1);
        for style in styles.iter_mut().filter(|it| has_joins && matches!(it.form, Form::Line | Form::Folded)) {
            style.form = Form::Owners;
        }
        let given = (0..=last).filter(|&at| at == last || styles[at].is_given);
        let pages: Vec<_> = given.map(|at| (at, render(&models, at, &styles[at]))).collect();
        let file = |at: usize| format!("{at}.{}", styles[at].extension);
        for pages in [&pages[..], &pages[pages.len() - 1..]] {
            let shown = || pages.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join("\n=====\n");
            let compiler = pages.iter().fold(Compiler::new(), |compiler, (at, text)| compiler.text(file(*at), text));
            let compiled = compiler.compile().map_err(|error| TestCaseError::fail(format!("{error}\n{}", shown())))?;
            let ir = &compiled.schemas[0];
            for at in (0..=last).filter(|&at| ir.entity_named(&name(at)).is_some()) {
                let is_settled = check_claims(ir, &name(at), &true_record(&models, at));
                let is_settled = is_settled.map_err(|error| TestCaseError::fail(format!("{error}\n{}", shown())))?;
                let inherits = true_record(&models, at).len() > models[at].types.len();
                let is_complete = styles[at].is_numbered
                    && (styles[at].form == Form::Line || styles[at].form == Form::Owners && inherits);
                if at == last && pages.len() == 1 && is_complete && !models[at].types.is_empty() {
                    numbered.set(numbered.get() + 1);
                    settled.set(settled.get() + usize::from(is_settled));
                }
            }
        }
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(reason, _)) = &outcome {
        panic!("{reason}");
    }
    outcome.unwrap();
    // Claiming nothing would be true as well.
    assert!(numbered.get() > 30 && 10 * settled.get() > 9 * numbered.get(), "{settled:?} of {numbered:?} are settled");
}
