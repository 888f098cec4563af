//! The module for several schemas: their merged types, and each schema's own tables.

use express_parser::ir::merge::Move;
use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::files::Files;
use super::format::{self, Piece};
use super::{Emitter, Plan, Source};
use crate::Error;
use crate::names::Names;
use crate::selection::Selection;

/// The source of one module for schemas that run from the oldest to the newest. The rules stay data in each schema's
/// tables, so the module builds in about the time that its types take.
pub(crate) fn module(schemas: &[Ir], only: &[String], folder: Option<&str>) -> Result<Source, Error> {
    let merge::Merged { ir, moves } = merge::merge(schemas);
    let only: Vec<_> = only.iter().filter_map(|entity| ir.entity_named(entity)).collect();
    let (selection, names) = (Selection::new(&ir, (!only.is_empty()).then_some(&only)), Names::new(&ir));
    let selection = selection.for_schemas(&ir, schemas);
    let plan = Plan::new(&ir, &selection, &names, folder);
    let all: Vec<_> = schemas.iter().map(|schema| &*schema.root().name).collect();

    let from = format!("the schemas {}", all.join(", "));
    let (preamble, mut tables) = (Piece::items(1, |emitter| emitter.merged_preamble(&all)), Vec::new());
    tables.push(Piece::Computed(Box::new(|| {
        let merged = edition("", &express_planner::Plan::new(&ir).tables_without_code(), &[]);
        format!(
            "\n    /// The declarations that the types are numbered by.\n    static ALL_TYPES: rt::Merged = rt::Merged({merged}, &ALL_SCHEMAS);\n\n    \
             /// The schemas' declarations and code, for the runtime.\n    static ALL_SCHEMAS: [rt::Edition; {}] = [\n",
            all.len()
        )
    })));
    tables.extend(schemas.iter().zip(&moves).map(|(schema, moves)| {
        Piece::Computed(Box::new(move || {
            format!("        {},\n", edition(&schema.root().name, &express_planner::Plan::new(schema).tables(), moves))
        }))
    }));
    tables.push(Piece::Text("    ];\n".to_owned()));
    if let Some(folder) = folder {
        let mut files = Files::new(&plan, folder, from, preamble);
        tables.into_iter().for_each(|piece| files.add_tables(piece));
        return files.without_rules();
    }
    let mut pieces = plan.types(&from, preamble);
    pieces.append(&mut tables);
    Ok((format::join(&plan, &pieces)? + "}\n").into())
}

fn edition(name: &str, tables: &str, moves: &[Move]) -> String {
    let one = |it: &Move| format!("[{}, {}, {}],", it.merged.index(), it.entity.index(), it.attribute.index());
    let line = |some: &[Move]| format!("\n            {}", some.iter().map(one).collect::<Vec<_>>().join(" "));
    format!("rt::Edition::new({name:?}, r\"\n{tables}\", &[{}])", moves.chunks(5).map(line).collect::<String>())
}

impl Emitter<'_> {
    fn merged_preamble(&self, schemas: &[&str]) -> TokenStream {
        let all = format!("`{}`", schemas.join("`, `"));
        let schema_doc = self.doc().markdown(&format!("The schemas {all}.")).finish();
        let model_doc = self.doc().markdown(&format!("A model of one of {all}, as its file says.")).finish();
        let bindings = quote! {
            fn schema() -> &'static rt::Schema {
                ALL_TYPES.newest()
            }

            #[inline]
            fn merged() -> Option<&'static rt::Merged> {
                Some(&ALL_TYPES)
            }
        };
        super::preamble(schema_doc, model_doc, self.with_header_names(bindings))
    }
}
