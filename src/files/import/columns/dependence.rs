//! Whether one column settles another, as a station's name settles its position and its height.

use crate::files::import::table::Table;
use std::collections::BTreeMap;

/// Whether the entries of `key` come up again and again in a sample of the rows, each always beside the same entry of
/// `column`.
pub fn settles(table: &Table, key: usize, column: usize) -> bool {
    let pairs = table.sample().map(|row| (table.cell(row, key), table.cell(row, column)));
    let mut seen = BTreeMap::new();
    let mut rows = 0;
    for (name, entry) in pairs.filter(|(name, entry)| !name.is_empty() && !entry.is_empty()) {
        if *seen.entry(name).or_insert(entry) != entry {
            return false;
        }
        rows += 1;
    }
    seen.len() > 1 && rows >= 2 * seen.len()
}
