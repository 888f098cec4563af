//! Which of the published schemas on this machine declare an entity.

use std::collections::HashSet;
use std::path::Path;
use std::sync::OnceLock;

use crate::Published;
use crate::entries::ENTRIES;

static DECLARED: [OnceLock<HashSet<String>>; ENTRIES.len()] = [const { OnceLock::new() }; ENTRIES.len()];

impl Published {
    /// The schemas that declare an entity, of those that [`locate`](Self::locate) finds. Each is read once a run.
    #[doc(hidden)]
    pub fn declaring(entity: &str, extra_dirs: &[&Path]) -> Vec<Self> {
        let entity = entity.to_ascii_uppercase();
        let could =
            |it: &Self| it.schema_name().is_some_and(|name| name.starts_with("IFC") == entity.starts_with("IFC"));
        let declares = |file: Self, declared: &OnceLock<HashSet<String>>| {
            let text = || std::fs::read(file.locate(extra_dirs).ok()?).ok();
            declared.get_or_init(|| entities(&String::from_utf8_lossy(&text().unwrap_or_default()))).contains(&entity)
        };
        Self::all()
            .zip(&DECLARED)
            .filter(|(it, declared)| could(it) && declares(*it, declared))
            .map(|it| it.0)
            .collect()
    }
}

/// Every published schema starts an entity on a line of its own, so none need be compiled.
fn entities(text: &str) -> HashSet<String> {
    let names = text.lines().filter_map(|line| line.trim_start().strip_prefix("ENTITY "));
    let names = names.filter_map(|rest| rest.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next());
    names.map(str::to_ascii_uppercase).collect()
}
