//! Finds the schemas that the inputs import, and which inputs no other imports.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::session::{Session, is_express, read_text};
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::{Error, ast, parallel, syntax};

/// What one input holds.
pub(super) type Files = Vec<ast::File>;

/// Whether two inputs each have a schema of the same name.
pub(super) fn has_editions(inputs: &[Files], base: &[ast::File]) -> bool {
    // What is laid over the base is a part of it, and there may be several.
    let stands_alone = |schema: &&ast::Schema| {
        let has_namesake = || base.iter().flat_map(|file| &file.schemas).any(|it| it.name.is(&schema.name.text));
        base.is_empty() || !schema.body.interfaces.is_empty() && !has_namesake()
    };
    let mut homes = HashMap::new();
    inputs.iter().enumerate().any(|(input, files)| {
        let mut schemas = files.iter().flat_map(|file| &file.schemas).filter(stands_alone);
        schemas.any(|schema| *homes.entry(schema.name.text.as_str().to_ascii_lowercase()).or_insert(input) != input)
    })
}

/// The inputs, then every schema that they import, each name once.
pub(super) struct Library {
    schemas: Vec<ast::Schema>,
    input_count: usize,
    /// By name in lower case.
    positions: HashMap<String, usize>,
}

impl Library {
    pub fn gather(session: &mut Session, inputs: Vec<ast::Schema>, folders: &[PathBuf]) -> Result<Self, Error> {
        let mut library = Self { schemas: Vec::new(), input_count: 0, positions: HashMap::new() };
        for schema in inputs {
            match library.position(&schema.name) {
                Some(first) => session.diagnostics.push(
                    Diagnostic::error(
                        Code::Duplicate,
                        schema.name.span,
                        format!("schema `{}` is declared twice", schema.name),
                    )
                    .with_related(library.schemas[first].name.span, "first declared here"),
                ),
                None => library.add(schema),
            }
        }
        library.input_count = library.schemas.len();

        let mut includes = Includes::new(session, folders)?;
        let mut next = 0;
        while let Some(schema) = library.schemas.get(next) {
            let imports: Vec<_> = schema.body.interfaces.iter().map(|i| i.schema.clone()).collect();
            for name in imports {
                if library.position(&name).is_none()
                    && let Some(found) = includes.load(session, &name, &library)?
                {
                    library.add(found);
                }
            }
            next += 1;
        }
        Ok(library)
    }

    pub fn discard(self) {
        let declarations = self.schemas.iter().map(|schema| schema.body.declarations.len()).sum();
        parallel::drop_later(self, declarations);
    }

    fn add(&mut self, schema: ast::Schema) {
        self.positions.insert(schema.name.text.as_str().to_ascii_lowercase(), self.schemas.len());
        self.schemas.push(schema);
    }

    fn position(&self, name: &ast::Name) -> Option<usize> {
        self.positions.get(&name.text.as_str().to_ascii_lowercase()).copied()
    }

    /// For each input that no other imports (of a cycle, the first): itself, then all it imports.
    pub fn compilations(&self) -> Vec<Vec<&ast::Schema>> {
        // An input that an earlier one reaches is no root, nor is one that a later candidate reaches.
        let (mut closures, mut reached) = (Vec::<Vec<usize>>::new(), HashSet::new());
        for input in 0..self.input_count {
            if !reached.contains(&input) {
                let closure = self.closure(input);
                reached.extend(closure.iter().copied());
                closures.push(closure);
            }
        }
        let imported: HashSet<_> = closures.iter().flat_map(|closure| &closure[1..]).collect();
        let roots = closures.iter().filter(|closure| !imported.contains(&closure[0]));
        roots.map(|closure| closure.iter().map(|&index| &self.schemas[index]).collect()).collect()
    }

    fn closure(&self, root: usize) -> Vec<usize> {
        let (mut order, mut seen, mut next) = (vec![root], HashSet::from([root]), 0);
        while let Some(&index) = order.get(next) {
            let interfaces = self.schemas[index].body.interfaces.iter();
            let imports = interfaces.filter_map(|interface| self.position(&interface.schema));
            order.extend(imports.filter(|&import| seen.insert(import)));
            next += 1;
        }
        order
    }
}

/// The EXPRESS files under the include folders.
struct Includes {
    /// Each with the position of the folder that it was found under.
    files: Vec<(usize, PathBuf)>,
    /// For each schema's name in lower case, the files that declare it. Made when first needed.
    index: Option<HashMap<String, Vec<usize>>>,
    /// The schemas of parsed files that nothing has imported yet.
    parsed: HashMap<usize, Vec<ast::Schema>>,
}

impl Includes {
    fn new(session: &mut Session, folders: &[PathBuf]) -> Result<Self, Error> {
        let (mut files, mut seen) = (Vec::new(), HashSet::new());
        for (rank, folder) in folders.iter().enumerate() {
            let found = if folder.is_file() { vec![folder.clone()] } else { session.walk(folder)? };
            for path in found.into_iter().filter(|path| is_express(path) || path == folder) {
                if seen.insert(path.canonicalize().map_err(|e| Error::unreadable(&path, e))?) {
                    files.push((rank, path));
                }
            }
        }
        Ok(Self { files, index: None, parsed: HashMap::new() })
    }

    fn index(&self, session: &mut Session) -> Result<HashMap<String, Vec<usize>>, Error> {
        let declared = parallel::map(&self.files, |(_, path)| {
            let text = read_text(path)?;
            Ok(syntax::schema_names(&text).into_iter().map(str::to_ascii_lowercase).collect())
        });
        let mut index = HashMap::<_, Vec<_>>::new();
        for (file, names) in declared.into_iter().enumerate() {
            let names: HashSet<String> = names?;
            names.into_iter().for_each(|name| index.entry(name).or_default().push(file));
        }
        session.files.extend(self.files.iter().map(|(_, path)| path.clone()));
        Ok(index)
    }

    /// The schema of this name, or none after an error that says why.
    fn load(
        &mut self,
        session: &mut Session,
        name: &ast::Name,
        library: &Library,
    ) -> Result<Option<ast::Schema>, Error> {
        let index = match &self.index {
            Some(index) => index,
            None => self.index.insert(self.index(session)?),
        };
        let Some(files) = index.get(&name.text.as_str().to_ascii_lowercase()) else {
            let known = index.keys().chain(library.positions.keys()).map(String::as_str);
            let error = Diagnostic::error(Code::MissingSchema, name.span, format!("schema `{name}` is missing"))
                .with_help("give its file as an input, or its folder with `--include`");
            session.diagnostics.push(error.with_suggestion(nearest(&name.text, known)));
            return Ok(None);
        };
        // An earlier folder hides a later one, which is how a user chooses among editions.
        let (file, (rank, path)) = (files[0], &self.files[files[0]]);
        let rivals = files.iter().map(|&file| &self.files[file]).filter(|(other, _)| other == rank);
        let rivals: Vec<_> = rivals.map(|(_, path)| path.to_string_lossy()).collect();
        if rivals.len() > 1 {
            let message = format!("schema `{name}` is in several files: {}", rivals.join(", "));
            let error = Diagnostic::error(Code::AmbiguousSchema, name.span, message)
                .with_help("give the one to use as an input, or in an earlier `--include`");
            session.diagnostics.push(error);
            return Ok(None);
        }
        let schemas = match self.parsed.entry(file) {
            Entry::Occupied(parsed) => parsed.into_mut(),
            Entry::Vacant(slot) => {
                let text = session.add(&path.to_string_lossy(), read_text(path)?);
                slot.insert(session.parse(text.file).schemas)
            }
        };
        let position = schemas.iter().position(|schema| schema.name.is(&name.text));
        if position.is_none() {
            let message = format!("schema `{name}` cannot be read from {}", path.display());
            session.diagnostics.push(Diagnostic::error(Code::MissingSchema, name.span, message));
        }
        Ok(position.map(|position| schemas.remove(position)))
    }
}
