//! Whether a cell holds data of any spelling, which tells rows of data from the text around them.

use super::{angle, number::is_number, pair, unit};

/// 1 for a number, an angle or a number with a unit, 2 for a position, and else 0.
pub fn count(cell: &str) -> usize {
    if is_number(cell) {
        1
    } else if !cell.contains(|letter: char| letter.is_ascii_digit()) {
        0
    } else if pair::split(cell).is_some() {
        2
    } else {
        let is_angle = angle::read(cell).is_some_and(|angle| angle.unmistakable);
        usize::from(is_angle || unit::split(cell).is_some_and(|(_, unit)| unit::is_known(unit)))
    }
}
