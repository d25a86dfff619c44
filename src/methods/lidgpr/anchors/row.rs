//! Shares one row of test points out among its candidates. With square cells the arithmetic is in whole numbers, so a
//! repair settles ties as a fresh start would: the slot on the left wins.

use super::Tables;
use std::{num::NonZeroU16, ops::Range};

/// The candidate of a slot without a usable point.
pub const NONE: u32 = u32::MAX;

/// Where a shared point serves.
#[derive(Clone, Copy, Debug)]
pub struct Served {
    /// These include all rows in which it does.
    rows: [u16; 2],
    /// Its columns, if they are known to be the same in each of those rows, as they mostly are on a lattice.
    pub columns: Option<(u16, NonZeroU16)>,
}

impl Served {
    pub const NOWHERE: Self = Self { rows: [u16::MAX, 0], columns: None };

    #[inline]
    pub fn include(&mut self, row: usize) {
        *self = Self { rows: [self.rows[0].min(row as u16), self.rows[1].max(row as u16 + 1)], columns: None };
    }

    #[inline]
    pub fn rows(self) -> Range<usize> {
        self.rows[0].into()..self.rows[1].into()
    }
}

/// The squared distance from column x to a candidate is `height − slope·x`, plus a term that all candidates share.
#[derive(Clone, Copy, Debug)]
struct Line {
    height: i32,
    slope: i32,
}

impl Line {
    /// Whether a candidate on its right is nearer at this column.
    #[inline]
    fn loses_at(self, column: u16, right: Self) -> bool {
        right.height - self.height < (right.slope - self.slope) * i32::from(column)
    }

    /// The first column at which it is, but no less than `least` and no more than `most`.
    #[inline]
    fn loses_from(self, right: Self, [least, most]: [u16; 2]) -> u16 {
        let run = right.slope - self.slope;
        ((right.height - self.height + run) / run).max(least.into()).min(most.into()) as u16
    }
}

/// A slot that is the nearest from `start` on.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    slot: usize,
    line: Line,
    start: u16,
}

/// Slot k serves the columns from `edges[k]` up to `edges[k + 1]`.
pub struct Row<'a> {
    pub tables: &'a Tables,
    pub row: usize,
    pub candidates: &'a mut [u32],
    pub edges: &'a mut [u16],
    pub served: &'a mut [Served],
    pub touched: &'a mut [bool],
    pub envelope: &'a mut Vec<Stretch>,
}

impl Row<'_> {
    #[inline]
    fn line(&self, slot: usize) -> Line {
        let [column, row] = self.tables.cells[self.candidates[slot] as usize].map(|place| place as i32);
        Line { height: column * column + (row - self.row as i32).pow(2), slope: 2 * column }
    }

    /// Notes that what a slot's candidate serves in this row is changing.
    #[inline]
    pub fn touch(&mut self, slot: usize) {
        let k = self.candidates[slot] as usize;
        self.touched[k] = true;
        self.served[k].include(self.row);
    }

    #[inline]
    pub fn serves(&self, slot: usize) -> bool {
        self.edges[slot] < self.edges[slot + 1]
    }

    /// The next slot on the left that serves any column, and the next on the right.
    #[inline]
    fn left_of(&self, slot: usize) -> Option<usize> {
        self.edges[..slot].iter().rposition(|&start| start < self.edges[slot])
    }

    #[inline]
    fn right_of(&self, slot: usize) -> Option<usize> {
        self.edges[slot + 2..].iter().position(|&end| end > self.edges[slot + 1]).map(|skipped| slot + 1 + skipped)
    }

    /// Gives a slot a candidate that is no farther than its last. Its stretch can only grow, from both ends.
    #[inline]
    pub fn bring_nearer(&mut self, slot: usize, candidate: u32) {
        if self.serves(slot) {
            self.touch(slot);
        }
        self.candidates[slot] = candidate;
        let own = self.line(slot);
        while let Some(left) = self.left_of(slot)
            && let (rival, &[start, end]) = (self.line(left), &[self.edges[left], self.edges[slot]])
            && rival.loses_at(end - 1, own)
        {
            self.touch(left);
            self.edges[left + 1..=slot].fill(rival.loses_from(own, [start, end]));
            if self.serves(left) {
                break;
            }
        }
        while let Some(right) = self.right_of(slot)
            && let (rival, &[start, end]) = (self.line(right), &[self.edges[right], self.edges[right + 1]])
            && !own.loses_at(start, rival)
        {
            self.touch(right);
            self.edges[slot + 1..=right].fill(own.loses_from(rival, [start, end]));
            if self.serves(right) {
                break;
            }
        }
        if self.serves(slot) {
            self.touch(slot);
        }
    }

    /// Gives a slot a candidate that is no nearer than its last. Only its own stretch can change hands.
    #[inline]
    pub fn move_farther(&mut self, slot: usize, candidate: u32) {
        self.candidates[slot] = candidate;
        if self.serves(slot) {
            let slots = self.left_of(slot).unwrap_or(0)..self.right_of(slot).map_or(self.candidates.len(), |k| k + 1);
            self.share_out(slots, [self.edges[slot], self.edges[slot + 1]]);
        }
    }

    pub fn share_out_all(&mut self) {
        let slots = self.candidates.len();
        let columns = self.tables.grid.nx() as u16;
        self.edges[slots] = columns;
        self.share_out(0..slots, [0, columns]);
    }

    /// The lower envelope of some slots over the columns from `first` up to `end` (Meijster, Roerdink and Hesselink).
    fn share_out(&mut self, slots: Range<usize>, [first, end]: [u16; 2]) {
        self.envelope.clear();
        for slot in slots.clone() {
            if self.candidates[slot] == NONE {
                continue;
            }
            let line = self.line(slot);
            while self.envelope.pop_if(|last| last.line.loses_at(last.start, line)).is_some() {}
            match self.envelope.last() {
                None => self.envelope.push(Stretch { slot, line, start: first }),
                Some(last) if last.line.loses_at(end - 1, line) => {
                    let start = last.line.loses_from(line, [first, end]);
                    self.envelope.push(Stretch { slot, line, start });
                }
                Some(_) => {}
            }
        }
        let mut next = slots.start + 1;
        for place in 0..self.envelope.len() {
            let Stretch { slot, start, .. } = self.envelope[place];
            self.edges[next..slot + 1].fill(start);
            self.touch(slot);
            next = slot + 1;
        }
        self.edges[next..slots.end].fill(end);
    }
}
