//! The nearest usable shared point of every test point: an exact distance transform, redone only where it changed.

#[cfg(test)]
mod tests;

use super::tables::{Tables, WIDTH};
use crate::world::{grid::GRID_SIDE, tiles::TILE};
use std::ops::Range;

const NONE: u32 = u32::MAX;
/// Few shared points change in a step, so they are compared this many at a time.
const BLOCK: usize = 64;
/// No place, as a first and a last that any other will replace.
const UNCHANGED: [u32; 2] = [u32::MAX, 0];
/// A part of a row is redone with this many runs to spare on each side.
const SPARE_RUNS: usize = 2;

/// Up to [`WIDTH`] adjacent test points of one row that have the same anchor. It ends where the next run starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct AnchorRun(u32);

impl AnchorRun {
    const SHARED_BITS: usize = 20;

    #[inline]
    fn new(column: usize, shared: u32) -> Self {
        const { assert!(GRID_SIDE * GRID_SIDE <= 1 << Self::SHARED_BITS) };
        Self((column as u32) << Self::SHARED_BITS | shared)
    }

    /// The column of its first test point.
    #[inline]
    pub fn column(self) -> usize {
        self.0 as usize >> Self::SHARED_BITS
    }

    /// The anchor's place in the list of shared points.
    #[inline]
    pub fn shared(self) -> usize {
        self.0 as usize & ((1 << Self::SHARED_BITS) - 1)
    }
}

#[derive(Debug, Default)]
pub struct Anchors {
    /// The same number of slots for each row. Meaningless while no shared point is usable.
    runs: Vec<AnchorRun>,
    slots: usize,
    run_counts: Vec<usize>,
    usable: Vec<bool>,
    /// By row, then by column that holds shared points: the nearest usable one in that column.
    in_column: Vec<u32>,
    /// By row, the first and the last of those columns in which that has changed.
    stale_rows: Vec<[u32; 2]>,
    /// The tiles in which an anchor has changed since [`Self::take_moved`].
    moved: Vec<bool>,
    /// Scratch for one row.
    envelope: Vec<Parabola>,
    fresh: Vec<AnchorRun>,
}

/// The squared distance to one candidate along a row, in column pitches: x² − 2·x·column + height.
#[derive(Clone, Copy, Debug, Default)]
struct Parabola {
    shared: u32,
    column: f64,
    height: f64,
    /// It is the lowest after column rise/span. Comparing these by products keeps slow divisions out of the search.
    rise: f64,
    span: f64,
}

impl Anchors {
    /// The result depends on `usable` alone, not on earlier calls.
    pub fn update(&mut self, tables: &Tables, usable: &[bool]) {
        let (grid, width) = (&tables.grid, tables.columns.len());
        if self.runs.is_empty() {
            self.slots = (grid.nx() + (WIDTH - 1) * width) / WIDTH + 1;
            self.runs = vec![AnchorRun::default(); self.slots * grid.ny()];
            self.run_counts = vec![0; grid.ny()];
            self.usable = vec![false; usable.len()];
            self.in_column = vec![NONE; width * grid.ny()];
            self.stale_rows = vec![UNCHANGED; grid.ny()];
            self.moved = vec![false; grid.tile_count()];
        }
        for (block, now) in usable.chunks(BLOCK).enumerate() {
            let first = block * BLOCK;
            if *now == self.usable[first..first + now.len()] {
                continue;
            }
            for k in first..first + now.len() {
                if usable[k] != self.usable[k] {
                    let slot = tables.column_places[k] as usize;
                    let members = tables.columns[slot].iter().copied();
                    members.clone().for_each(|k| self.usable[k as usize] = usable[k as usize]);
                    self.scan_column(tables, slot, members.filter(|&k| usable[k as usize]));
                }
            }
        }
        // Only with square cells is the arithmetic exact, so that a part of a row settles ties as the whole would.
        let exact = grid.pitch()[0] == grid.pitch()[1];
        for row in 0..grid.ny() {
            let stale = std::mem::replace(&mut self.stale_rows[row], UNCHANGED);
            if stale != UNCHANGED && !(exact && self.redo(tables, row, self.runs_around(tables, row, stale))) {
                self.redo(tables, row, 0..self.run_counts[row]);
            }
        }
    }

    /// The runs of one row, from left to right.
    pub fn row(&self, row: usize) -> &[AnchorRun] {
        &self.runs[row * self.slots..][..self.run_counts[row]]
    }

    /// Whether an anchor in this tile has changed since this was last asked.
    #[inline]
    pub fn take_moved(&mut self, tile: usize) -> bool {
        std::mem::take(&mut self.moved[tile])
    }

    /// The runs of `row` that start before `column`.
    #[inline]
    fn before(&self, row: usize, column: usize) -> &[AnchorRun] {
        let (runs, bar) = (self.row(row), AnchorRun::new(column, 0));
        // Counting has no branch to mispredict, and rows are short.
        &runs[..runs.iter().map(|&run| u32::from(run < bar)).sum::<u32>() as usize]
    }

    /// The anchor of the test point in this column and row.
    pub fn of(&self, [column, row]: [usize; 2]) -> usize {
        self.before(row, column + 1).last().map_or(0, |run| run.shared())
    }

    /// Visits the anchors of some columns of one row, each with those of the columns that it serves.
    #[inline]
    pub fn visit(&self, row: usize, columns: Range<usize>, mut visit: impl FnMut(usize, Range<usize>)) {
        let mut end = columns.end;
        for run in self.before(row, end).iter().rev() {
            let start = columns.start.max(run.column());
            visit(run.shared(), start..end);
            if start == columns.start {
                break;
            }
            end = start;
        }
    }

    fn scan_column(&mut self, tables: &Tables, slot: usize, usable: impl Iterator<Item = u32>) {
        let (width, rows) = (tables.columns.len(), tables.grid.ny());
        let row_of = |k: u32| tables.cells[k as usize][1] as usize;
        let (mut usable, mut row) = (usable.peekable(), 0);
        while row < rows {
            let current = usable.next().unwrap_or(NONE);
            let end = usable.peek().map_or(rows, |&next| (row_of(current) + row_of(next)) / 2 + 1);
            for row in row..end {
                if std::mem::replace(&mut self.in_column[row * width + slot], current) != current {
                    let [first, last] = &mut self.stale_rows[row];
                    (*first, *last) = ((*first).min(slot as u32), (*last).max(slot as u32));
                }
            }
            row = end;
        }
    }

    /// The runs whose anchors are in these columns, and all those of a few more anchors on each side.
    fn runs_around(&self, tables: &Tables, row: usize, [first, last]: [u32; 2]) -> Range<usize> {
        let (runs, place) = (self.row(row), |run: &AnchorRun| tables.column_places[run.shared()]);
        let mut start = runs.partition_point(|run| place(run) < first).saturating_sub(SPARE_RUNS);
        let mut end = runs.len().min(runs.partition_point(|run| place(run) <= last) + SPARE_RUNS);
        while start > 0 && runs[start - 1].shared() == runs[start].shared() {
            start -= 1;
        }
        while end < runs.len() && runs[end].shared() == runs[end - 1].shared() {
            end += 1;
        }
        start..end
    }

    /// Works some runs of a row out afresh, unless the change reaches beyond them. Returns whether it did.
    ///
    /// Along a row, anchors come in the order of their columns. So if both ends keep their anchors, all beyond do too.
    fn redo(&mut self, tables: &Tables, row: usize, part: Range<usize>) -> bool {
        let (runs, place) = (self.row(row), |run: AnchorRun| tables.column_places[run.shared()] as usize);
        let (first, last) =
            ((part.start > 0).then(|| runs[part.start]), (part.end < runs.len()).then(|| runs[part.end - 1]));
        let places = first.map_or(0, place)..last.map_or(tables.columns.len(), |run| place(run) + 1);
        let columns =
            first.map_or(0, AnchorRun::column)..runs.get(part.end).map_or(tables.grid.nx(), |run| run.column());
        let count = self.scan_row(tables, row, places, columns.clone());
        let kept = |old: Option<AnchorRun>, new: Option<&AnchorRun>| {
            old.is_none_or(|old| new.is_some_and(|new| new.shared() == old.shared()))
        };
        let holds = kept(first, self.fresh[..count].first()) && kept(last, self.fresh[..count].last());
        if holds {
            self.replace(tables, row, part, count, columns.end);
        }
        holds
    }

    /// The lower envelope of one parabola for each of `places` (Felzenszwalb and Huttenlocher), as fresh runs over
    /// `columns`. Returns how many there are.
    #[inline(never)]
    fn scan_row(&mut self, tables: &Tables, row: usize, places: Range<usize>, columns: Range<usize>) -> usize {
        let (width, [px, py]) = (tables.columns.len(), tables.grid.pitch());
        let aspect = (py / px) * (py / px);
        self.envelope.resize(width + 1, Parabola::default());
        self.fresh.resize(self.slots + 1, AnchorRun::default());
        let (stack, mut depth) = (&mut self.envelope[..], 0);
        let mut candidates = self.in_column[row * width..][places].iter().filter(|&&k| k != NONE).map(|&shared| {
            let [column, at_row] = tables.cells[shared as usize].map(f64::from);
            let height = column * column + aspect * (at_row - row as f64) * (at_row - row as f64);
            Parabola { shared, column, height, rise: -1.0, span: 0.0 }
        });
        // The first is the lowest from minus infinity. The top of the stack stays in registers.
        let Some(mut top) = candidates.next() else { return 0 };
        for mut next in candidates {
            loop {
                (next.rise, next.span) = (next.height - top.height, 2.0 * (next.column - top.column));
                if next.rise * top.span > top.rise * next.span || depth == 0 {
                    break;
                }
                depth -= 1;
                top = stack[depth];
            }
            stack[depth] = std::mem::replace(&mut top, next);
            depth += 1;
        }
        (stack[depth], stack[depth + 1]) = (top, Parabola { rise: columns.end as f64, span: 1.0, ..top });
        let (fresh, mut count, mut start) = (&mut self.fresh[..], 0, columns.start);
        for (parabola, next) in stack[..=depth].iter().zip(&stack[1..]) {
            let end = ((next.rise / next.span + 1.0) as i32).max(start as i32).min(columns.end as i32) as usize;
            // Most parabolas give one run or none, which needs no branch.
            fresh[count] = AnchorRun::new(start, parabola.shared);
            count += usize::from(start < end);
            while start + WIDTH < end {
                start += WIDTH;
                fresh[count] = AnchorRun::new(start, parabola.shared);
                count += 1;
            }
            start = end;
        }
        count
    }

    /// Puts the first `count` fresh runs in place of `part`, which ends at column `end`, and notes the tiles from the
    /// first difference to the last.
    fn replace(&mut self, tables: &Tables, row: usize, part: Range<usize>, count: usize, end: usize) {
        let (old, new) = (&self.row(row)[part.clone()], &self.fresh[..count]);
        let alike = |(old, new): &(&AnchorRun, &AnchorRun)| old == new;
        let before = old.iter().zip(new).take_while(alike).count();
        if before == count && count == old.len() {
            return;
        }
        let after = old.iter().rev().zip(new.iter().rev()).take_while(alike).count();
        let column = |run: usize| new.get(run).map_or(end, |run| run.column());
        // The last run that starts alike may end elsewhere.
        let (left, right) = (column(before.saturating_sub(1)), column(count - after));
        let first = row / TILE * tables.grid.tiles()[0];
        self.moved[first + left / TILE..first + right.div_ceil(TILE)].fill(true);
        let (runs, total) = (&mut self.runs[row * self.slots..][..self.slots], self.run_counts[row]);
        runs.copy_within(part.end..total, part.start + count);
        runs[part.start..][..count].copy_from_slice(&self.fresh[..count]);
        self.run_counts[row] = total - part.len() + count;
    }
}
