//! Migrations between schemas that are loaded at run time.

use express_parser::{CompiledMaps, Diagnostics, Error, Maps};
use express_runtime::Migration;

use crate::Interpreter;

impl Interpreter {
    /// The migration from this schema to another, and what is doubtful in its maps.
    ///
    /// ```
    /// use express_interpreter::Interpreter;
    /// use express_parser::{Compiler, Maps};
    /// use express_runtime::{OpenOptions, Source, UntypedModel};
    ///
    /// let load = |attributes: &str| {
    ///     let text = format!("SCHEMA fleet; ENTITY bus; {attributes} END_ENTITY; END_SCHEMA;");
    ///     Compiler::new().text("fleet.exp", text).compile().map(|mut it| Interpreter::new(it.schemas.remove(0)))
    /// };
    /// let (old, new) = (load("seats : INTEGER;")?, load("doors, seats : INTEGER;")?);
    /// let map = "SCHEMA_MAP fleet;
    ///     MAP buses AS new : bus; FROM old : bus; SELECT new.doors := old.seats DIV 20; END_MAP;
    ///     END_SCHEMA_MAP;";
    /// let (migration, _warnings) = old.migration(&new, &Maps::new().text("fleet.map", map))?;
    ///
    /// let source = Source::from_bytes("ISO-10303-21; HEADER; ENDSEC; DATA; #1=BUS(40); ENDSEC; END-ISO-10303-21;")?;
    /// let model = migration.apply(UntypedModel::read(old.schema(), source, &OpenOptions::new())?)?.into_model()?;
    /// assert_eq!(format!("{:#}", model.instance(1).unwrap()), "#1=BUS(2,40);");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn migration(&self, to: &Self, maps: &Maps) -> Result<(Migration, Diagnostics), Error> {
        let CompiledMaps { code, maps, warnings } = maps.compile(self.ir(), to.ir())?;
        let plan = express_planner::migration(self.ir(), to.ir(), maps);
        Ok((Migration::new(self.schema(), to.schema(), plan, code.map(|ir| self.link(ir))), warnings))
    }

    /// A first draft of the map from this schema to another, for the entities of this one whose names are `wanted`.
    pub fn draft_map(&self, to: &Self, wanted: impl Fn(&str) -> bool) -> String {
        express_parser::diff::draft(self.ir(), to.ir(), &wanted)
    }
}
