//! The anchor of every test point, which is its nearest usable shared point: an exact distance transform that is
//! repaired where a shared point comes into use or drops out.
//!
//! Each column of the grid that holds shared points has a *slot* in every row. The slot's candidate is that column's
//! usable point nearest to the row. The candidates serve adjacent stretches of the row, in the order of their slots.

mod oblong;
mod row;
#[cfg(test)]
mod tests;

use super::tables::{Tables, WIDTH};
use crate::gp::changes::Span;
use row::{NONE, Row, Served, Stretch};
use std::{num::NonZeroU16, ops::Range};

/// Few shared points change in a step, so they are compared this many at a time.
const BLOCK: usize = 8;
/// If more than one in this many usable points change, starting again is quicker than repairing.
const REPAIRS: usize = 8;

/// Up to [`WIDTH`] adjacent test points of one row that have the same anchor. It ends where the next run starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct AnchorRun {
    pub column: u32,
    /// The anchor's place in the list of shared points.
    pub shared: u32,
}

/// Meaningless until some shared point has been usable.
#[derive(Debug, Default)]
pub struct Anchors {
    usable: Vec<bool>,
    in_use: usize,
    /// By row, then by slot: the candidate, and the column at which its stretch starts. Each row has one more edge.
    candidates: Vec<u32>,
    edges: Vec<u16>,
    /// By shared point.
    served: Vec<Served>,
    /// The same in whole blocks, with at least one flag to spare.
    touched: Vec<bool>,
    /// Scratch.
    flipped: Vec<usize>,
    envelope: Vec<Stretch>,
}

/// The rows in which a slot's candidate changes, when one of its shared points comes into use or drops out.
struct Flip {
    slot: usize,
    rows: Range<usize>,
    /// The new candidates: one before the `middle` row, and one from there on.
    candidates: [u32; 2],
    middle: usize,
}

impl Flip {
    #[inline]
    fn candidate(&self, row: usize) -> u32 {
        self.candidates[usize::from(row >= self.middle)]
    }
}

/// The places at which two lists differ.
fn differences(a: &[bool], b: &[bool], places: &mut Vec<usize>) {
    places.clear();
    let a_blocks = a.as_chunks::<BLOCK>().0;
    let b_blocks = b.as_chunks::<BLOCK>().0;
    for (block, (a, b)) in a_blocks.iter().zip(b_blocks).enumerate() {
        let mut different = as_bytes(a) ^ as_bytes(b);
        while different != 0 {
            places.push(block * BLOCK + different.trailing_zeros() as usize / 8);
            different &= different - 1;
        }
    }
    places.extend((a_blocks.len() * BLOCK..a.len()).filter(|&k| a[k] != b[k]));
}

#[inline(always)]
fn as_bytes(flags: &[bool; BLOCK]) -> u64 {
    u64::from_le_bytes(flags.map(u8::from))
}

impl Anchors {
    /// Some point must be usable. The result depends on `usable` alone, not on earlier calls.
    pub fn update(&mut self, tables: &Tables, usable: &[bool]) {
        self.usable.resize(usable.len(), false);
        let mut flipped = std::mem::take(&mut self.flipped);
        differences(&self.usable, usable, &mut flipped);
        let afresh = flipped.len() * REPAIRS > self.in_use;
        if afresh {
            self.start_again(tables, usable);
        }
        // Points come in before others go, so that there is always one.
        let repairs = if afresh { &[] } else { &flipped[..] };
        let repairs = repairs.iter().filter(|&&k| usable[k]).chain(repairs.iter().filter(|&&k| !usable[k])).copied();
        match tables.aspect {
            None => self.share_out_square(tables, afresh, repairs),
            Some(aspect) => self.share_out_oblong(tables, aspect, afresh, repairs),
        }
        flipped.iter().for_each(|&k| self.in_use = if usable[k] { self.in_use + 1 } else { self.in_use - 1 });
        self.flipped = flipped;
    }

    /// With square cells, a row is repaired only around the slot that has changed.
    fn share_out_square(&mut self, tables: &Tables, afresh: bool, repairs: impl Iterator<Item = usize>) {
        if afresh {
            (0..tables.grid.ny()).for_each(|row| self.row_mut(tables, row).share_out_all());
        }
        repairs.for_each(|k| {
            let flip = self.flip(tables, k);
            if self.usable[k] {
                flip.rows.for_each(|row| self.row_mut(tables, row).bring_nearer(flip.slot, k as u32));
            } else {
                flip.rows
                    .clone()
                    .for_each(|row| self.row_mut(tables, row).move_farther(flip.slot, flip.candidate(row)));
            }
        });
    }

    /// Otherwise each row that has changed is redone whole.
    fn share_out_oblong(&mut self, tables: &Tables, aspect: f64, afresh: bool, repairs: impl Iterator<Item = usize>) {
        let mut stale = vec![afresh; tables.grid.ny()];
        let mut parabolas = Vec::new();
        for k in repairs {
            let flip = self.flip(tables, k);
            stale[flip.rows.clone()].fill(true);
            flip.rows.clone().for_each(|row| self.row_mut(tables, row).replace(flip.slot, flip.candidate(row)));
        }
        for row in (0..stale.len()).filter(|&row| stale[row]) {
            self.row_mut(tables, row).share_out_oblong(aspect, &mut parabolas);
        }
    }

    /// Finds every slot's candidates. The rows are yet to be shared out.
    fn start_again(&mut self, tables: &Tables, usable: &[bool]) {
        let grid = &tables.grid;
        let slots = tables.slots.len();
        self.usable.copy_from_slice(usable);
        self.candidates.resize(slots * grid.ny(), NONE);
        self.edges.clear();
        self.edges.resize((slots + 1) * grid.ny(), 0);
        self.served = vec![Served::NOWHERE; usable.len()];
        self.touched = vec![true; (usable.len() + 1).next_multiple_of(BLOCK)];
        for (slot, members) in tables.slots.iter().enumerate() {
            let mut members = members.iter().copied().filter(|&k| usable[k as usize]).peekable();
            let mut first = 0;
            while first < grid.ny() {
                let candidate = members.next().unwrap_or(NONE);
                let end = tables.row_between(Some(candidate), members.peek().copied());
                (first..end).for_each(|row| self.candidates[row * slots + slot] = candidate);
                first = end;
            }
        }
    }

    /// Brings one shared point into use, or takes it out.
    #[inline]
    fn flip(&mut self, tables: &Tables, k: usize) -> Flip {
        self.usable[k] = !self.usable[k];
        self.touched[k] = true;
        self.served[k].columns = None;
        let slot = tables.slot_of[k] as usize;
        let own = Some(k as u32);
        let (lower, higher) = tables.slots[slot].split_at(tables.slots[slot].partition_point(|&j| (j as usize) < k));
        let below = lower.iter().rev().copied().find(|&j| self.usable[j as usize]);
        let above = higher[1..].iter().copied().find(|&j| self.usable[j as usize]);
        let rows = tables.row_between(below, own)..tables.row_between(own, above);
        let middle = tables.row_between(below, above);
        let candidates = if self.usable[k] { [own; 2] } else { [below, above] };
        Flip { slot, rows, middle, candidates: candidates.map(|candidate| candidate.unwrap_or(NONE)) }
    }

    #[inline]
    fn row_mut<'a>(&'a mut self, tables: &'a Tables, row: usize) -> Row<'a> {
        let slots = tables.slots.len();
        Row {
            tables,
            row,
            candidates: &mut self.candidates[row * slots..][..slots],
            edges: &mut self.edges[row * (slots + 1)..][..=slots],
            served: &mut self.served,
            touched: &mut self.touched,
            envelope: &mut self.envelope,
        }
    }

    #[inline]
    fn row(&self, tables: &Tables, row: usize) -> (&[u32], &[u16]) {
        let slots = tables.slots.len();
        (&self.candidates[row * slots..][..slots], &self.edges[row * (slots + 1)..][..=slots])
    }

    /// The runs of one row, from left to right. They are written to `room`.
    #[inline(never)]
    pub fn runs<'a>(&self, tables: &Tables, row: usize, room: &'a mut Vec<AnchorRun>) -> &'a [AnchorRun] {
        room.resize(tables.grid.nx() + 1, AnchorRun::default());
        let (candidates, edges) = self.row(tables, row);
        let room = &mut room[..];
        let mut count = 0;
        let mut column = 0;
        for (&shared, end) in candidates.iter().zip(edges[1..].iter().map(|&end| u32::from(end))) {
            // Most slots give one run or none, which needs no branch.
            room[count] = AnchorRun { column, shared };
            count += usize::from(column < end);
            while column + (WIDTH as u32) < end {
                column += WIDTH as u32;
                room[count] = AnchorRun { column, shared };
                count += 1;
            }
            column = end;
        }
        &room[..count]
    }

    /// The anchor of the test point in this column and row.
    pub fn of(&self, tables: &Tables, [column, row]: [usize; 2]) -> usize {
        let (candidates, edges) = self.row(tables, row);
        candidates[edges[1..].partition_point(|&end| usize::from(end) <= column)] as usize
    }

    /// Notes the anchors of these test points for [`Self::take_touched`].
    #[inline]
    pub fn touch(&mut self, tables: &Tables, Span { row, columns }: &Span) {
        let Row { candidates, edges, touched, .. } = self.row_mut(tables, *row);
        // Counting has no branch to mispredict, and rows are short.
        let slot_at = |column: usize| edges[1..].iter().map(|&end| u16::from(end <= column as u16)).sum::<u16>();
        let none = touched.len() - 1;
        for slot in usize::from(slot_at(columns.start))..usize::from(slot_at(columns.end - 1)) + 1 {
            touched[std::hint::select_unpredictable(edges[slot] < edges[slot + 1], candidates[slot] as usize, none)] =
                true;
        }
    }

    /// Lists the shared points that have been touched, or whose test points have changed, since this was last called.
    pub fn take_touched(&mut self, list: &mut Vec<u32>) {
        let shared = self.usable.len();
        let mut count = 0;
        list.resize(self.touched.len(), 0);
        for (first, block) in (0..).step_by(BLOCK).zip(self.touched.as_chunks_mut::<BLOCK>().0) {
            if as_bytes(block) != 0 {
                for (k, touched) in (first..).zip(std::mem::take(block)) {
                    list[count] = k as u32;
                    count += usize::from(touched & (k < shared));
                }
            }
        }
        list.truncate(count);
    }

    /// Visits the test points that one shared point serves, row by row.
    #[inline(always)]
    pub fn visit_served(&mut self, tables: &Tables, k: usize, mut visit: impl FnMut(Span)) {
        if let Some((start, end)) = self.served[k].columns {
            for row in self.served[k].rows() {
                visit(Span { row, columns: start.into()..end.get().into() });
            }
            return;
        }
        let slot = tables.slot_of[k] as usize;
        let slots = tables.slots.len();
        let mut served = Served::NOWHERE;
        let candidates = &self.candidates[slot..];
        let edges = &self.edges[slot..];
        let mut left = u16::MAX;
        let mut right = 0;
        let mut area = 0;
        for row in self.served[k].rows() {
            let end = edges[row * (slots + 1) + 1];
            let start = edges[row * (slots + 1)];
            if (candidates[row * slots] == k as u32) & (start < end) {
                served.include(row);
                left = left.min(start);
                right = right.max(end);
                area += usize::from(end - start);
                visit(Span { row, columns: start.into()..end.into() });
            }
        }
        let is_rectangle = area == served.rows().len() * usize::from(right.saturating_sub(left));
        served.columns = NonZeroU16::new(right).filter(|_| is_rectangle).map(|right| (left, right));
        self.served[k] = served;
    }
}
