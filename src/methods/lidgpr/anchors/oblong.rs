//! Shares a row out where cells are not square. Rounding then settles ties, so only whole rows are ever redone, and saved
//! scenarios depend on this order of arithmetic for their maps at tied test points.

use super::row::{NONE, Row};

/// The squared distance to one candidate along a row, in column pitches: x² − 2·x·column + height.
#[derive(Clone, Copy, Debug)]
pub struct Parabola {
    slot: usize,
    column: f64,
    height: f64,
    /// It is the lowest after column rise/span. Comparing these by products keeps slow divisions out of the search.
    rise: f64,
    span: f64,
}

impl Row<'_> {
    /// Gives a slot another candidate. The row is then out of date until [`Self::share_out_oblong`].
    pub fn replace(&mut self, slot: usize, candidate: u32) {
        for candidate in [self.candidates[slot], candidate] {
            self.candidates[slot] = candidate;
            if candidate != NONE && self.serves(slot) {
                self.touch(slot);
            }
        }
    }

    /// The lower envelope of one parabola for each slot (Felzenszwalb and Huttenlocher). `stack` is scratch.
    pub fn share_out_oblong(&mut self, aspect: f64, stack: &mut Vec<Parabola>) {
        stack.clear();
        for (slot, &candidate) in self.candidates.iter().enumerate().filter(|(_, candidate)| **candidate != NONE) {
            let [column, row] = self.tables.cells[candidate as usize].map(f64::from);
            let height = column * column + aspect * (row - self.row as f64) * (row - self.row as f64);
            // The first is the lowest from minus infinity.
            let mut next = Parabola { slot, column, height, rise: -1.0, span: 0.0 };
            while let Some(top) = stack.last() {
                next.rise = next.height - top.height;
                next.span = 2.0 * (next.column - top.column);
                if next.rise * top.span > top.rise * next.span || stack.len() == 1 {
                    break;
                }
                stack.pop();
            }
            stack.push(next);
        }
        let columns = self.tables.grid.nx() as u16;
        let mut lowest = stack.iter().peekable();
        let mut old_start = 0;
        for slot in 0..self.candidates.len() {
            let start = self.edges[slot];
            let end = match (lowest.next_if(|parabola| parabola.slot == slot), lowest.peek()) {
                (None, _) => start,
                (Some(_), Some(next)) => ((next.rise / next.span + 1.0) as u16).clamp(start, columns),
                (Some(_), None) => columns,
            };
            let old = [old_start, std::mem::replace(&mut self.edges[slot + 1], end)];
            if old != [start, end] && (old[0] < old[1] || start < end) && self.candidates[slot] != NONE {
                self.touch(slot);
            }
            old_start = old[1];
        }
    }
}
