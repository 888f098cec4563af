//! The EXPRESS text that the tables and the generated documentation quote.

/// EXPRESS text for showing by itself: without the indentation of its surroundings, and without blank lines.
pub fn dedented(source: &str) -> String {
    let source = if source.contains('\t') { &source.replace('\t', "    ") } else { source };
    let lines: Vec<_> = source
        .split('\n')
        .flat_map(|line| line.split('\r'))
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .collect();
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let common = lines.iter().skip(1).map(|line| indent(line)).min().unwrap_or(0);
    // The first line starts where the declaration does. A closing keyword belongs under it, and anything else inside.
    let closes =
        lines.last().is_some_and(|last| last.trim_start().get(..4).is_some_and(|it| it.eq_ignore_ascii_case("END_")));
    let margin = if closes { "\n" } else { "\n  " };
    lines
        .iter()
        .enumerate()
        .map(|(number, line)| if number == 0 { line } else { &line[common..] })
        .collect::<Vec<_>>()
        .join(margin)
}
