//! The nearest usable shared point of every test point: an exact distance transform, redone only for rows that changed.

use super::setting::Setting;
use std::{ops::Range, sync::Arc};

const NONE: u32 = u32::MAX;
/// Few shared points change in a step, so they are compared this many at a time.
const BLOCK: usize = 64;

/// Test points are fused this many at a time, for SIMD.
pub const WIDTH: usize = 4;

/// Up to [`WIDTH`] adjacent test points of one row that have the same anchor. It ends where the next run starts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Run {
    /// Its first test point.
    pub start: u32,
    /// The anchor's place in the list of shared points.
    pub shared: u32,
    /// Where the setting's correlations have ρ from the anchor to its test points.
    pub table: u32,
}

#[derive(Debug, Default)]
pub struct Anchors {
    /// The same number of slots for each row. Meaningless while no shared point is usable.
    runs: Vec<Run>,
    slots: usize,
    nx: usize,
    /// The setting's.
    correlations: Arc<[f64]>,
    run_counts: Vec<usize>,
    usable: Vec<bool>,
    /// By row, then by column that holds shared points: the nearest usable one in that column.
    in_column: Vec<u32>,
    stale_rows: Vec<bool>,
    /// The rows whose runs have changed since [`Self::take_moved`].
    moved_rows: Vec<bool>,
    envelope: Vec<Parabola>,
}

/// The squared distance to one candidate along a row, in column pitches: x² − 2·x·column + height.
#[derive(Clone, Copy, Debug)]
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
    pub fn update(&mut self, setting: &Setting, usable: &[bool]) {
        let (grid, width) = (&setting.grid, setting.columns.len());
        if self.runs.is_empty() {
            (self.nx, self.correlations) = (grid.nx(), setting.correlations.clone());
            self.slots = (grid.nx() + (WIDTH - 1) * width) / WIDTH + 1;
            self.runs = vec![Run::default(); self.slots * grid.ny()];
            self.run_counts = vec![0; grid.ny()];
            self.usable = vec![false; usable.len()];
            self.in_column = vec![NONE; width * grid.ny()];
            self.stale_rows = vec![false; grid.ny()];
            self.moved_rows = vec![false; grid.ny()];
        }
        for (block, now) in usable.chunks(BLOCK).enumerate() {
            let first = block * BLOCK;
            if *now == self.usable[first..first + now.len()] {
                continue;
            }
            for k in first..first + now.len() {
                if usable[k] != self.usable[k] {
                    let column_of = |k: usize| setting.cells[k][0];
                    let slot = setting.columns.partition_point(|members| column_of(members[0] as usize) < column_of(k));
                    let members = setting.columns[slot].iter().copied();
                    members.clone().for_each(|k| self.usable[k as usize] = usable[k as usize]);
                    self.scan_column(setting, slot, members.filter(|&k| usable[k as usize]));
                }
            }
        }
        for row in 0..grid.ny() {
            if std::mem::take(&mut self.stale_rows[row]) {
                self.scan_row(setting, row);
            }
        }
    }

    /// The runs of one row, from left to right.
    pub fn row(&self, row: usize) -> &[Run] {
        &self.runs[row * self.slots..][..self.run_counts[row]]
    }

    /// The table that runs point into.
    pub fn correlations(&self) -> &[f64] {
        &self.correlations
    }

    /// Whether the runs of these rows have changed since this was last asked.
    pub fn take_moved(&mut self, rows: Range<usize>) -> bool {
        self.moved_rows[rows].iter_mut().fold(false, |any, moved| any | std::mem::take(moved))
    }

    /// A test point's anchor, and ρ to it.
    pub fn of(&self, point: usize) -> (usize, f64) {
        let runs = self.row(point / self.nx);
        let run = runs[runs.partition_point(|run| run.start as usize <= point) - 1];
        (run.shared as usize, self.correlations[run.table as usize + point - run.start as usize])
    }

    fn scan_column(&mut self, setting: &Setting, slot: usize, usable: impl Iterator<Item = u32>) {
        let (width, rows) = (setting.columns.len(), setting.grid.ny());
        let row_of = |k: u32| setting.cells[k as usize][1] as usize;
        let (mut usable, mut row) = (usable.peekable(), 0);
        while row < rows {
            let current = usable.next().unwrap_or(NONE);
            let end = usable.peek().map_or(rows, |&next| (row_of(current) + row_of(next)) / 2 + 1);
            for row in row..end {
                self.stale_rows[row] |= std::mem::replace(&mut self.in_column[row * width + slot], current) != current;
            }
            row = end;
        }
    }

    /// The lower envelope of one parabola a column (Felzenszwalb and Huttenlocher).
    #[inline(never)]
    fn scan_row(&mut self, setting: &Setting, row: usize) {
        let (nx, width, [px, py]) = (setting.grid.nx(), setting.columns.len(), setting.grid.pitch());
        let aspect = (py / px) * (py / px);
        self.envelope.clear();
        let mut candidates = self.in_column[row * width..][..width].iter().filter(|&&k| k != NONE).map(|&shared| {
            let [column, at_row] = setting.cells[shared as usize].map(f64::from);
            let height = column * column + aspect * (at_row - row as f64) * (at_row - row as f64);
            Parabola { shared, column, height, rise: -1.0, span: 0.0 }
        });
        // The first is the lowest from minus infinity. The top of the stack stays in registers.
        let Some(mut top) = candidates.next() else { return };
        for mut next in candidates {
            loop {
                (next.rise, next.span) = (next.height - top.height, 2.0 * (next.column - top.column));
                if next.rise * top.span > top.rise * next.span {
                    break;
                }
                let Some(below) = self.envelope.pop() else { break };
                top = below;
            }
            self.envelope.push(std::mem::replace(&mut top, next));
        }
        self.envelope.push(top);
        let (runs, mut count, mut start) = (&mut self.runs[row * self.slots..][..self.slots], 0, 0);
        let mut moved = false;
        for (k, parabola) in self.envelope.iter().enumerate() {
            let next = self.envelope.get(k + 1).map_or(nx as i32, |next| (next.rise / next.span + 1.0) as i32);
            let end = next.max(start as i32).min(nx as i32);
            let (shared, table) = (parabola.shared, setting.correlations_from(parabola.shared as usize, row) as u32);
            while start < end as u32 {
                let run = Run { start: (row * nx) as u32 + start, shared, table: table + start };
                moved |= std::mem::replace(&mut runs[count], run) != run;
                (count, start) = (count + 1, start + WIDTH as u32);
            }
            start = end as u32;
        }
        self.moved_rows[row] |= moved || count != self.run_counts[row];
        self.run_counts[row] = count;
    }
}
