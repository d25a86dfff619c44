//! Where an explorer heads: the nearby region that its own fused map knows least about.

use super::Agent;
use crate::world::Point;

impl Agent {
    /// The test point with the most appeal, among those that `open` allows.
    ///
    /// Appeal is the fused variance around a point, to the fourth power so that ground which others have covered loses
    /// clearly. It falls with distance, and a bonus for going straight on stops dithering between equal goals.
    pub(crate) fn goal(&mut self, from: Point, heading: f64, open: impl Fn(usize) -> bool) -> Point {
        let (setting, signal) = (self.setting.clone(), self.signal_variance());
        let (grid, length) = (&setting.grid, setting.prior.kernel.length_scale);
        let (nx, ny) = (grid.nx(), grid.ny());
        // A summed-area table gives the total in any box from four entries.
        let (variance, mut sums) = (&self.predict().fused.variance, vec![0.0; (nx + 1) * (ny + 1)]);
        for row in 0..ny {
            let mut along = 0.0;
            for column in 0..nx {
                along += if open(row * nx + column) { variance[row * nx + column] / signal } else { 0.0 };
                sums[(row + 1) * (nx + 1) + column + 1] = sums[row * (nx + 1) + column + 1] + along;
            }
        }
        let [wide, high] =
            grid.pitch().map(|pitch| (length.min(grid.domain.span() / 8.0) / pitch).min(1e4).round() as usize);
        let ((sine, cosine), reach) = (libm::sincos(heading), grid.domain.span() / 5.0);
        let mut best = (from, 0.0);
        for (index, at) in grid.points().enumerate().filter(|(index, _)| open(*index)) {
            let (column, row, dx, dy) = (index % nx, index / nx, at[0] - from[0], at[1] - from[1]);
            let (left, right) = (column.saturating_sub(wide), (column + wide + 1).min(nx));
            let (below, above) = (row.saturating_sub(high) * (nx + 1), (row + high + 1).min(ny) * (nx + 1));
            let total = sums[above + right] - sums[above + left] - sums[below + right] + sums[below + left];
            let away = (dx * dx + dy * dy).sqrt();
            let appeal =
                (total * total) * (total * total) * (1.0 + 0.15 * (dx * cosine + dy * sine) / away) / (reach + away);
            // At the explorer's own position this is NaN, so it never stands still.
            if appeal > best.1 {
                best = (at, appeal);
            }
        }
        best.0
    }
}
