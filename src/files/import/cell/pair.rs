//! One cell as a whole position: `POINT (-122.3 47.6)`, `47.6, -122.3` or `47°36'N 122°18'W`.

use super::angle;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair<'a> {
    pub parts: [&'a str; 2],
    /// The cell's own form shows that the first part is x or the longitude.
    pub ordered: bool,
}

const SEPARATORS: [char; 5] = [' ', ',', ';', '/', '|'];

pub fn decimals(number: &str) -> usize {
    number.rsplit_once(['.', ',']).map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count())
}

/// The first two of two to four numbers, as an altitude and an accuracy may follow, and how many there are.
fn numbers(text: &str) -> Option<([&str; 2], usize)> {
    let parts = || text.split(SEPARATORS).filter(|part| !part.is_empty());
    let count = parts().count();
    let mut first = parts();
    (count <= 4 && parts().all(|part| part.parse::<f64>().is_ok())).then_some(([first.next()?, first.next()?], count))
}

pub fn split(cell: &str) -> Option<Pair<'_>> {
    if cell.len() > 200 {
        return None;
    }
    let lower = cell.to_ascii_lowercase();
    // Well-known text and GeoJSON.
    if lower.contains("point") && !lower.contains("multi") {
        let (before, rest) = cell.split_once(['(', '['])?;
        let (inner, after) = rest.split_once([')', ']'])?;
        let is_whole = cell.starts_with('{') || (after.is_empty() && !before.contains(','));
        return is_whole.then_some(Pair { parts: numbers(inner)?.0, ordered: true });
    }
    let inner = cell.trim_start_matches("geo:").trim_matches(['(', ')', '[', ']', '{', '}', '<', '>', ' ']);
    if let Some((parts, count)) = numbers(inner) {
        let [least, most] = [usize::min, usize::max].map(|pick| pick(decimals(parts[0]), decimals(parts[1])));
        let plausible = if count == 2 { least > 0 || most > 3 || inner.len() < cell.len() } else { most > 3 };
        return plausible.then_some(Pair { parts, ordered: false });
    }
    let letters = inner.char_indices().filter(|&(_, letter)| angle::hemisphere(letter).is_some());
    letters.flat_map(|(place, _)| [place + 1, place]).find_map(|cut| {
        let mut parts = <[&str; 2]>::from(inner.split_at(cut)).map(|part| part.trim_matches(SEPARATORS));
        let [first, second] = [angle::read(parts[0])?.axis?, angle::read(parts[1])?.axis?];
        parts.rotate_left(first);
        (first != second).then_some(Pair { parts, ordered: true })
    })
}
