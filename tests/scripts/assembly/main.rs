//! Prints the assembly tree of an AP203, AP214 or AP242 file: `assembly FILE`

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::{OpenOptions, Result, Source};
use step::*;

mod step {
    express_runtime::include_schema!("step");
}

type Parts<'m> = BTreeMap<ProductDefinition<'m>, Vec<ProductDefinition<'m>>>;

fn show<'m>(path: &[ProductDefinition<'m>], parts: &Parts<'m>) -> Result<()> {
    let (&this, above) = path.split_last().expect("a path has an end");
    println!("{}#{} {:?}", "  ".repeat(above.len()), this.id(), this.formation()?.of_product()?.name()?.as_str());
    // A faulty file may have an assembly inside itself.
    let mut inside = parts.get(&this).into_iter().flatten().filter(|part| !path.contains(part));
    inside.try_for_each(|&part| show(&[path, &[part]].concat(), parts))
}

fn main() -> Result<()> {
    let file = std::env::args().nth(1).expect("usage: assembly FILE");
    // A header that names none of the four schemas gets the newest.
    let model = Model::read(Source::open(file)?, &OpenOptions::new().any_schema(true))?;
    let mut parts = Parts::new();
    for usage in model.all::<NextAssemblyUsageOccurrence>() {
        // In AP242 either end may also be a reference to another file.
        let ends = [usage.relating_product_definition()?.instance(), usage.related_product_definition()?.instance()];
        if let [Some(whole), Some(part)] = ends.map(|end| end?.downcast::<ProductDefinition>()) {
            parts.entry(whole).or_default().push(part);
        }
    }
    let used: BTreeSet<_> = parts.values().flatten().collect();
    model.all::<ProductDefinition>().filter(|it| !used.contains(it)).try_for_each(|root| show(&[root], &parts))
}
