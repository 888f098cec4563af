//! The name that a misspelt one was meant to be.

const LONGEST_NAME: usize = 200;
/// Numbered names are all close to one another, and to measure each against each is slow.
const MOST_MEASURED: usize = 32;

/// The candidate fewest edits from `name` in any letter case, of those that `will_do` at their number of edits.
/// Ties go by the alphabet, so the order of the candidates does not matter.
pub fn nearest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    will_do: impl Fn(&str, usize) -> bool,
) -> Option<&'a str> {
    let lower = name.to_ascii_lowercase();
    let measured = candidates.into_iter().map(|it| (strsim::osa_distance(&lower, &it.to_ascii_lowercase()), it));
    measured.filter(|&(edits, candidate)| will_do(candidate, edits)).min().map(|(_, candidate)| candidate)
}

/// The nearest candidate, if it is close. A schema may need thousands of suggestions, so few are measured.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let most_edits = (name.len() / 3).clamp(1, 3);
    let letters = letter_counts(name);
    // An edit changes two counts at most, and counting is far cheaper than the distance.
    let mut plausible: Vec<(usize, &str)> = (candidates.into_iter())
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= most_edits)
        .map(|candidate| {
            let counts = letter_counts(candidate).into_iter().zip(letters);
            (counts.map(|(a, b)| usize::from(a.abs_diff(b))).sum(), candidate)
        })
        .filter(|&(changed, _)| changed <= 2 * most_edits)
        .collect();
    if plausible.len() > MOST_MEASURED {
        plausible.select_nth_unstable(MOST_MEASURED);
        plausible.truncate(MOST_MEASURED);
    }
    let plausible = plausible.into_iter().map(|(_, candidate)| candidate);
    nearest_name(name, plausible, |_, edits| edits <= most_edits && edits < name.len())
}

fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    for byte in name.bytes() {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}
