//! Seeds as text, such as `3, 8, 20-24`.

use lidgpr::{Error, unstable::error::Result};

/// More than any challenge takes, so that its own check gives the limit.
const LONGEST_RANGE: u64 = 10_000;

pub fn read(text: &str) -> Result<Vec<u64>> {
    let mut seeds = Vec::new();
    for word in text.split([',', ';', ' ']).filter(|word| !word.is_empty()) {
        let span = span(word).filter(|[first, last]| last - first < LONGEST_RANGE);
        let problem = || format!("`{word:.40}` is not a whole number, or a short range such as 20-24");
        let [first, last] = span.ok_or_else(|| Error::invalid("seeds", problem()))?;
        seeds.extend(first..=last);
    }
    if seeds.is_empty() { Err(Error::invalid("seeds", "type at least one")) } else { Ok(seeds) }
}

pub fn write(seeds: &[u64]) -> String {
    seeds.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
}

/// The ends of `20-24`, or twice the number in `20`.
pub(super) fn span(text: &str) -> Option<[u64; 2]> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let span = [first.trim().parse().ok()?, last.trim().parse().ok()?];
    (span[0] <= span[1]).then_some(span)
}
