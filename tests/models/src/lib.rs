//! The bindings of `yard.exp` and of `editions/`, for the tests.
//!
#![doc = include_str!("refused.md")]

use express_runtime::{Key, Result};

use yard::{Crew, Model, Tool};

/// The generated bindings.
pub mod yard {
    express_runtime::include_schema!("yard");
}

/// The bindings of a schema with two earlier versions.
pub mod club {
    express_runtime::include_schema!("club");
}

/// One module for both editions.
pub mod depot {
    express_runtime::include_schema!("depot");
}

/// The first edition's own.
pub mod depot1 {
    express_runtime::include_schema!("depot1");
}

/// The second edition's own.
pub mod depot2 {
    express_runtime::include_schema!("depot2");
}

/// One module for stand-ins of the IFC releases.
pub mod releases {
    express_runtime::include_schema!("releases");
}

/// One module for stand-ins of AP203's editions, of which the second has complex instances.
pub mod ap203 {
    express_runtime::include_schema!("ap203");
}

/// A part of that second edition.
pub mod knotted_only {
    express_runtime::include_schema!("knotted_only");
}

/// A model with a tool, and a crew that has it.
pub fn crew_of_one() -> Result<(Model, Key<Tool<'static>>, Key<Crew<'static>>)> {
    let mut model = Model::new();
    let tool = model.add(Tool::new("Saw", 1))?;
    let crew = model.add(Crew::new([tool]))?;
    Ok((model, tool, crew))
}
