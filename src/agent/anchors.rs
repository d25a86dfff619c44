//! The nearest usable shared point of every test point: an exact distance transform, redone only for rows that changed.

use super::setting::Setting;

pub const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Anchors {
    /// For each test point, its anchor's place in the list of shared points. Meaningless while none is usable.
    pub nearest: Vec<u32>,
    /// ρ between each test point and its anchor.
    pub correlation: Vec<f64>,
    usable: Vec<bool>,
    /// By row, then by column that holds shared points: the nearest usable one in that column.
    in_column: Vec<u32>,
    stale_rows: Vec<bool>,
    envelope: Vec<Parabola>,
}

/// The squared distance to one candidate along a row, in column pitches: x² − 2·x·column + height.
#[derive(Clone, Copy, Debug)]
struct Parabola {
    shared: u32,
    column: f64,
    height: f64,
    /// The column after which it is the lowest.
    from: f64,
}

impl Anchors {
    /// The result depends on `usable` alone, not on earlier calls.
    pub fn update(&mut self, setting: &Setting, usable: &[bool]) {
        let (grid, width) = (&setting.grid, setting.columns.len());
        if self.nearest.is_empty() {
            self.nearest = vec![0; grid.len()];
            self.correlation = vec![0.0; grid.len()];
            self.usable = vec![false; usable.len()];
            self.in_column = vec![NONE; width * grid.ny()];
            self.stale_rows = vec![false; grid.ny()];
        }
        for (slot, members) in setting.columns.iter().enumerate() {
            if members.iter().any(|&k| usable[k as usize] != self.usable[k as usize]) {
                self.scan_column(setting, slot, members.iter().copied().filter(|&k| usable[k as usize]));
            }
        }
        self.usable.copy_from_slice(usable);
        for row in 0..grid.ny() {
            if std::mem::take(&mut self.stale_rows[row]) {
                self.scan_row(setting, row);
            }
        }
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
    fn scan_row(&mut self, setting: &Setting, row: usize) {
        let (nx, width, [px, py]) = (setting.grid.nx(), setting.columns.len(), setting.grid.pitch());
        let aspect = (py / px) * (py / px);
        self.envelope.clear();
        for &shared in self.in_column[row * width..][..width].iter().filter(|&&k| k != NONE) {
            let [column, at_row] = setting.cells[shared as usize].map(f64::from);
            let height = column * column + aspect * (at_row - row as f64) * (at_row - row as f64);
            let mut from = f64::NEG_INFINITY;
            while let Some(last) = self.envelope.last() {
                from = (height - last.height) / (2.0 * (column - last.column));
                if from > last.from {
                    break;
                }
                self.envelope.pop();
            }
            self.envelope.push(Parabola { shared, column, height, from });
        }
        let (nearest, correlation) = (&mut self.nearest[row * nx..][..nx], &mut self.correlation[row * nx..][..nx]);
        let mut end = nx;
        for parabola in self.envelope.iter().rev() {
            let start = ((parabola.from + 1.0) as u32 as usize).min(end);
            let [column, at_row] = setting.cells[parabola.shared as usize].map(|place| place as usize);
            let by_offset = &setting.correlations[at_row.abs_diff(row) * nx..][..nx];
            for at in start..end {
                (nearest[at], correlation[at]) = (parabola.shared, by_offset[at.abs_diff(column)]);
            }
            end = start;
        }
    }
}
