//! The rule that keeps the meaning of REFERENCE in a schema that has none (annex G.1.6).

use std::fmt::Write;

use express_parser::ir::EntityId;
use express_parser::ir::links::Need;

use super::Writer;
use super::text::bracketed;

impl Writer<'_> {
    /// An instance of a dependent entity must be referred to by an independent one, however indirectly.
    pub(super) fn dependence_rule(&mut self) {
        let ir = self.ir;
        let entities = ir.entities.ids().filter(|&id| self.is_written(Need::Entity(id)));
        let usable = entities.filter(|&id| self.contents.is_usable(Need::Entity(id)) && !ir[id].is_abstract);
        let (dependent, independent): (Vec<_>, Vec<_>) = usable.partition(|id| ir.links.dependent.contains(id));
        if dependent.is_empty() || ir.partial {
            return;
        }
        let quoted = |id: EntityId| format!("'{}'", self.names.qualified(Need::Entity(id)));
        let tests = dependent.iter().map(|&id| {
            let subtypes = independent.iter().filter(|&&it| ir[it].lineage.contains(&id));
            let subtypes = subtypes.map(|&it| quoted(it)).collect::<Vec<_>>().join(",\n      ");
            let unless = if subtypes.is_empty() {
                subtypes
            } else {
                format!(" AND (SIZEOF([\n      {subtypes}] * TYPEOF(item)) = 0)")
            };
            format!("  IF ({} IN TYPEOF(item)){unless} THEN RETURN (TRUE); END_IF;\n", quoted(id))
        });
        let tests: String = tests.collect();
        let dependent: Vec<_> = dependent.iter().map(|&id| self.name(Need::Entity(id))).collect();
        let root = ir.schemas.ids().next().expect("an IR has a schema");
        let [is_dependent, is_needed, rule, member] = [
            "is_dependent_instance",
            "is_needed_instance",
            "validate_dependently_instantiable_entity_data_types",
            "one",
        ]
        .map(|name| self.names.claim(name, root));
        _ = write!(
            self.out,
            "
FUNCTION {is_dependent} (item : GENERIC) : BOOLEAN;
{tests}  RETURN (FALSE);
END_FUNCTION;

FUNCTION {is_needed} (item : GENERIC) : BOOLEAN;
LOCAL
  chain : LIST OF GENERIC := [item];
  users : BAG OF GENERIC;
  next : INTEGER := 1;
END_LOCAL;
  REPEAT WHILE next <= SIZEOF(chain);
    IF NOT {is_dependent}(chain[next]) THEN RETURN (TRUE); END_IF;
    users := USEDIN(chain[next], '');
    REPEAT i := 1 TO SIZEOF(users);
      IF NOT {is_dependent}(users[i]) THEN RETURN (TRUE); END_IF;
      IF NOT (users[i] IN chain) THEN chain := chain + [users[i]]; END_IF;
    END_REPEAT;
    next := next + 1;
  END_REPEAT;
  RETURN (FALSE);
END_FUNCTION;

RULE {rule} FOR {};
WHERE
",
            bracketed(&dependent)
        );
        for (entity, number) in dependent.iter().zip(1..) {
            _ = writeln!(
                self.out,
                "  wr{number} : SIZEOF(QUERY({member} <* {entity} | NOT {is_needed}({member}))) = 0;"
            );
        }
        self.out += "END_RULE;\n";
    }
}
