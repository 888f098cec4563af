//! `expressc validate --agreements`

use express_parser::Beside;
use express_parser::ir::Ir;
use express_runtime::{Pack, Report, Schema, UntypedModel, ValidateOptions, reflect};
use ifc_concepts::support::{check_agreements, names_of_agreements};
use ifc_releases::Release;

use crate::failure::{Failure, Outcome};
use crate::schemas::Loaded;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also check buildingSMART's normative rules: implementer agreements, informal propositions and industry practice
    #[arg(long)]
    agreements: bool,
}

impl Args {
    pub fn is_given(&self) -> bool {
        self.agreements
    }

    /// The words of the packs, so that the schema's code for them is compiled.
    pub fn words(&self) -> Vec<String> {
        // `--schema` may give another release than the header names.
        Release::ALL.iter().filter(|_| self.agreements).flat_map(|&release| texts(release).names()).collect()
    }
}

fn texts(release: Release) -> Beside {
    release.agreements().fold(Beside::new(), |texts, (name, text)| texts.pack_text(name, text))
}

/// The files of a release's pack that also hold for a withdrawn schema near to it, and that compile beside that.
fn fitting(release: Release, schema: &Ir, name: &str) -> Option<Ir> {
    // IFC4X1 and IFC4X2 have neither IFC4X3's tables nor all of IFC4's.
    let is_between = release == Release::Ifc4x3 && !name.to_ascii_uppercase().starts_with("IFC4X3");
    let holds = |file: &(&str, _)| !is_between || Release::Ifc4.agreements().any(|it| it.0 == file.0);
    let (mut kept, mut extended) = (Beside::new(), None);
    for (file, text) in release.agreements().filter(holds) {
        let more = kept.clone().pack_text(file, text);
        if let Ok(extension) = more.compile(schema) {
            (kept, extended) = (more, Some(extension.ir));
        }
    }
    extended
}

/// The agreements as they apply to one schema.
pub struct Agreed {
    schema: Schema,
    /// None for a withdrawn release that no part of the pack fits.
    pack: Option<Pack>,
    is_whole: bool,
}

/// The agreements, compiled for each schema that a model has needed.
#[derive(Default)]
pub struct Agreements(Vec<Agreed>);

impl Agreements {
    pub fn for_schema(&mut self, args: &Args, loaded: &Loaded) -> Outcome<Option<&Agreed>> {
        if !args.agreements {
            return Ok(None);
        }
        let (schema, interpreter) = (&loaded.schema, loaded.interpreter());
        if let Some(known) = self.0.iter().position(|known| reflect::is_same(&known.schema, schema)) {
            return Ok(Some(&self.0[known]));
        }
        let refusal =
            |what| Failure::cannot_run(format!("--agreements is for {what}, and the schema is {}", schema.name()));
        let release = Release::nearest(schema.name()).ok_or_else(|| refusal("IFC"))?;
        let (extended, is_whole) = match texts(release).compile(interpreter.ir()) {
            Ok(extension) => (Some(extension.ir), true),
            Err(_) if Release::of_schema(schema.name()).is_none() => {
                (fitting(release, interpreter.ir(), schema.name()), false)
            }
            Err(_) => return Err(refusal("a whole release of IFC as it is published")),
        };
        self.0.push(Agreed { schema: schema.clone(), pack: extended.map(|it| interpreter.link(it)), is_whole });
        Ok(self.0.last())
    }
}

impl Agreed {
    fn rules(&self) -> impl Iterator<Item = &str> {
        let in_rust: Vec<&str> = names_of_agreements().collect();
        self.pack.iter().flat_map(Pack::rules).map(|rule| rule.name()).chain(in_rust)
    }

    /// What `--allow` and `--skip` take: the rules' names, and their official identifiers.
    pub fn names(&self) -> Vec<String> {
        self.rules().flat_map(|rule| [rule, identifier(rule)]).map(str::to_owned).collect()
    }

    /// Adds the pack, and lets an official identifier stand for all the rules that have it.
    pub fn add_to<'a>(
        &'a self,
        options: ValidateOptions<'a>,
        allow: &[String],
        skip: &[String],
    ) -> ValidateOptions<'a> {
        let named = |given: &[String]| -> Vec<_> {
            self.rules().filter(|rule| given.iter().any(|it| it.eq_ignore_ascii_case(identifier(rule)))).collect()
        };
        let options = named(allow).into_iter().fold(options, ValidateOptions::allow);
        self.pack.iter().fold(named(skip).into_iter().fold(options, ValidateOptions::skip), ValidateOptions::rules)
    }

    /// Checks the rules that are not in the pack.
    pub fn check(&self, model: &UntypedModel, options: &ValidateOptions<'_>, report: &mut Report) {
        check_agreements(model, self.is_whole, options, report);
    }
}

/// `SPS007` in `IfcElement.SPS007_part`.
fn identifier(rule: &str) -> &str {
    rule.split(['.', '_']).nth(1).unwrap_or(rule)
}
