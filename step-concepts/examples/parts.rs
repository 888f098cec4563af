//! Prints a line of JSON for each part in a STEP file, with its place in the world and its colours: `parts FILE`

use std::io::Write;

use step_concepts::Assembly;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args_os().nth(1).ok_or("usage: parts FILE")?;
    let model = step_concepts::open(file)?;
    let assembly = Assembly::of(&model)?;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for occurrence in assembly.occurrences() {
        let part = occurrence.product();
        if part.has_parts() || !part.has_shape() {
            continue;
        }
        // A bill of materials may list a part without saying where it is.
        let Some(placement) = occurrence.placement()? else { continue };
        let mut colours: Vec<_> = part.colours()?.iter().map(|colour| colour.to_bytes()).collect();
        colours.sort_unstable();
        colours.dedup();
        writeln!(out, r#"{{"placement": {placement:?}, "colours": {colours:?}}}"#)?;
    }
    Ok(out.flush()?)
}
