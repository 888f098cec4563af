//! Reading a file with the published schema for it, through the interpreter.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use express_runtime::{Error, ErrorKind, Instance, OpenOptions, Result, Schema, Source, UntypedModel, reflect};
use ifc_releases::Published;

use crate::names::*;
use crate::records::{Record, seems_to_be};

/// It has the entities of every other protocol that this crate reads.
const WIDEST: &str = "ap242e4";
/// Beside those of the tree, the ends of the keywords that shapes and colours are made of.
const KEYWORDS: &[&str] = &["SHAPE_REPRESENTATION", "STYLED_ITEM"];

/// Reads a STEP file with the published schema that its header names, as `expressc validate` does.
///
/// `expressc fetch` must have saved that schema. It is compiled when the first such file is opened. Some exporters
/// write colours or shapes that their header's schema lacks, and such a file is read as AP242 if that is at hand.
pub fn open(path: impl AsRef<Path>) -> Result<UntypedModel> {
    let (path, options) = (path.as_ref(), OpenOptions::new().any_schema(true));
    let source = Source::open(path)?;
    let names = source.header().schemas;
    let unknown = || refusal(format!("{}: no published schema is known for the header's {names:?}", path.display()));
    let published = Published::for_file_schemas(&names).ok_or_else(unknown)?;
    let model = UntypedModel::read(&schema(published)?, source, &options)?;
    let lacks =
        |it| is_needed(it) && it.entity_name().split('+').any(|it| reflect::entity(model.schema(), it).is_none());
    let widest = Published::named(WIDEST).filter(|&it| it != published && model.instances().any(lacks));
    match widest.and_then(|it| schema(it).ok()) {
        Some(widest) => UntypedModel::read(
            &widest,
            Source::from_bytes(model.to_bytes())?.named(path.display().to_string()),
            &options,
        ),
        None => Ok(model),
    }
}

/// Whether the schema says nothing of a record that is a part of the tree, of a shape or of a style.
fn is_needed(record: Instance<'_>) -> bool {
    let holders = [&ITEMS, &ASSIGNED_STYLES, &SURFACE_STYLE, &SIDE_STYLES, &FILL_STYLES, &FILL_COLOUR];
    seems_to_be(record, KEYWORDS)
        || seems_to_be(record, crate::graph::KEYWORDS)
        || reflect::is_untyped(record) && record.referrers().any(|user| user.is_any(&holders))
}

fn schema(published: Published) -> Result<Schema> {
    static LOADED: Mutex<Vec<(Published, Schema)>> = Mutex::new(Vec::new());

    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, schema)) = loaded.iter().find(|(known, _)| *known == published) {
        return Ok(schema.clone());
    }
    let path = published.locate(&[Path::new("schemas")]).map_err(refusal)?;
    let mut compiled = express_parser::Compiler::new().input(&path).compile().map_err(refusal)?;
    let mut ir = compiled.schemas.pop().ok_or_else(|| refusal(format!("{} holds no schema", path.display())))?;
    published.known_defects().iter().for_each(|it| ir.note_correction(it.rule, it.note, it.correction));
    ir.note_administrative(published.administrative_rules(), published.administrative_entities());
    let schema = express_interpreter::load(ir);
    loaded.push((published, schema.clone()));
    Ok(schema)
}

fn refusal(reason: impl ToString) -> Error {
    reflect::plain_error(ErrorKind::Schema, reason.to_string())
}
