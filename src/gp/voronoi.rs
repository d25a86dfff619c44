//! The test points that are nearer to a new position than to any earlier one: its Voronoi cell.
//!
//! A cell is convex, so in each row only its two ends have to be found. An earlier position that beats the newcomer at
//! one test point beats it on that whole side of their bisector, which says where to look next.

use super::changes::Span;
use crate::world::{Point, grid::Grid, squared_distance};

/// As a share of the largest squared distance, this is far more than rounding can change.
const MARGIN: f64 = 1e-12;
/// Stands in for no difference in x, so that a level bisector needs no case of its own.
const LEAST_OFFSET: f64 = 1e-100;
/// In columns.
const NEARBY: f64 = 3.0;

#[derive(Clone, Debug, Default)]
pub struct VoronoiCell {
    /// Where the newcomer is nearer than the owner.
    pub spans: Vec<Span>,
    /// The test points at which it is exactly as near.
    pub ties: Vec<usize>,
}

/// A line, as the column that it crosses at the newcomer's y, and the columns that it moves for a unit of y.
#[derive(Clone, Copy)]
struct Bisector {
    column: f64,
    slope: f64,
}

/// Beyond either of these, the newcomer is surely beaten.
#[derive(Clone, Copy)]
struct Bounds {
    left: Bisector,
    right: Bisector,
}

impl Bounds {
    #[inline]
    fn at(&self, dy: f64) -> [f64; 2] {
        [self.left, self.right].map(|line| line.column + line.slope * dy)
    }
}

struct Search<'a, F> {
    grid: &'a Grid,
    at: Point,
    owner: F,
    /// The newcomer's own column, the columns in a unit of x, and how far rounding can move a column.
    column: f64,
    density: f64,
    slack: f64,
    /// Squared distances that differ by less are compared point by point.
    margin: f64,
}

impl VoronoiCell {
    /// The cell of the first position.
    pub fn cover(&mut self, grid: &Grid) {
        self.ties.clear();
        self.spans.clear();
        self.spans.extend((0..grid.ny()).map(|row| Span::whole(grid, row)));
    }

    /// The cell of `at`. `owner` gives the earlier position that is nearest to a test point.
    pub fn find(&mut self, grid: &Grid, at: Point, owner: impl Fn(usize) -> Point) {
        self.ties.clear();
        self.spans.clear();
        let search = Search::new(grid, at, owner);
        let middle = grid.ys.partition_point(|&y| y < at[1]);
        let [left, right] = [f64::NEG_INFINITY, f64::INFINITY].map(|column| Bisector { column, slope: 0.0 });
        let mut bounds = Bounds { left, right };
        // The owners on either side of the newcomer usually bound its cell at once.
        for column in [search.column - NEARBY, search.column + NEARBY] {
            let point = middle.min(grid.ny() - 1) * grid.nx() + (column as usize).min(grid.nx() - 1);
            search.bound_by((search.owner)(point), &mut bounds);
        }
        _ = (0..middle).rev().all(|row| search.row(row, &mut bounds, self));
        self.spans.reverse();
        _ = (middle..grid.ny()).all(|row| search.row(row, &mut bounds, self));
    }
}

impl<'a, F: Fn(usize) -> Point> Search<'a, F> {
    fn new(grid: &'a Grid, at: Point, owner: F) -> Self {
        let domain = grid.domain;
        let density = 1.0 / grid.pitch()[0];
        let farthest = |[low, high]: [f64; 2], from: f64| (low - from).abs().max((high - from).abs());
        let [dx, dy] = [farthest(domain.x, at[0]), farthest(domain.y, at[1])];
        let slack = 1e-6 + 8.0 * f64::EPSILON * (farthest(domain.x, 0.0) + at[0].abs()) * density;
        let column = (at[0] - domain.x[0]) * density;
        let margin = MARGIN * (dx * dx + dy * dy);
        Self { grid, at, owner, column, density, slack, margin }
    }

    /// Adds one row to the cell. Returns `false` if the cell has ended, so that rows farther out need no look.
    #[inline(always)]
    fn row(&self, row: usize, bounds: &mut Bounds, cell: &mut VoronoiCell) -> bool {
        let dy = self.grid.ys[row] - self.at[1];
        let last = (self.grid.nx() - 1) as f64;
        let [left, right] = bounds.at(dy);
        if left > right || right < self.column.min(0.0) || left > self.column.max(last) {
            return false;
        }
        let narrowed = |[start, end]: [i32; 2], bounds: &Bounds| {
            let [left, right] = bounds.at(dy).map(|column| (column + 1.0) as i32);
            [start.max(left.min(end)), end.min(right.max(0))]
        };
        let [mut start, mut end] = narrowed([0, self.grid.nx() as i32], bounds);
        while start < end && !self.surely_wins(start as usize, row, bounds, cell) {
            [start, end] = narrowed([start + 1, end], bounds);
        }
        while start + 1 < end && !self.surely_wins(end as usize - 1, row, bounds, cell) {
            [_, end] = narrowed([start, end - 1], bounds);
        }
        if start < end {
            cell.spans.push(Span { row, columns: start as usize..end as usize });
        }
        true
    }

    /// Where it does not, this settles the test point, and takes its owner's bisector as a bound.
    #[inline(always)]
    fn surely_wins(&self, column: usize, row: usize, bounds: &mut Bounds, cell: &mut VoronoiCell) -> bool {
        let point = row * self.grid.nx() + column;
        let place = [self.grid.xs[column], self.grid.ys[row]];
        let owner = (self.owner)(point);
        let lead = squared_distance(place, owner) - squared_distance(place, self.at);
        if lead > self.margin {
            return true;
        }
        if lead < -self.margin {
            self.bound_by(owner, bounds);
        } else if lead > 0.0 {
            cell.spans.push(Span { row, columns: column..column + 1 });
        } else if lead == 0.0 {
            cell.ties.push(point);
        }
        false
    }

    /// With the newcomer at the origin, a rival at (a, b) is nearer where 2ax + 2by > a² + b².
    #[inline(always)]
    fn bound_by(&self, rival: Point, bounds: &mut Bounds) {
        let [a, b] = [rival[0] - self.at[0], rival[1] - self.at[1]];
        let scale = (self.density / a.abs().max(LEAST_OFFSET)).copysign(a);
        let column = self.column + self.slack.copysign(a) + 0.5 * (a * a + b * b + self.margin) * scale;
        *(if scale < 0.0 { &mut bounds.left } else { &mut bounds.right }) = Bisector { column, slope: -b * scale };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{scenario::arbitrary::Dice, world::grid::Domain};

    #[test]
    fn a_cell_holds_the_test_points_of_a_plain_search() {
        for seed in 0..120 {
            let mut dice = Dice::new(seed);
            // Map coordinates leave few digits for a small domain.
            let (origin, side) = dice.pick(&[(0.0, 4.0), (-3.0, 0.7), (5e6, 1e-3), (0.0, 1e-6)]);
            let domain = Domain { x: [origin, origin + side], y: [origin, origin + side * dice.pick(&[1.0, 0.3])] };
            let grid = Grid::new(domain, [2 + dice.below(20), 2 + dice.below(20)]);
            let mut last = domain.at([0.3, 0.6]);
            let mut owners = vec![last; grid.len()];
            let mut cell = VoronoiCell::default();
            for _ in 0..60 {
                let anywhere = domain.at([dice.between(-0.5, 1.5), dice.between(-0.5, 1.5)]);
                let at = match dice.below(7) {
                    0 => grid.point(dice.below(grid.len())),
                    1 => owners[dice.below(grid.len())],
                    2 => [last[0], anywhere[1]],
                    3 => [anywhere[0], last[1]],
                    4 => [last[0].next_up(), last[1].next_down()],
                    5 => domain.at([dice.between(-1e5, 1e5), 0.5]),
                    _ => anywhere,
                };
                cell.find(&grid, at, |point| owners[point]);
                let lead = |k: usize| squared_distance(grid.point(k), owners[k]) - squared_distance(grid.point(k), at);
                let mut won: Vec<usize> = cell.spans.iter().flat_map(|span| span.points(&grid)).collect();
                won.sort_unstable();
                cell.ties.sort_unstable();
                assert_eq!(won, Vec::from_iter((0..grid.len()).filter(|&k| lead(k) > 0.0)), "seed {seed}");
                assert_eq!(cell.ties, Vec::from_iter((0..grid.len()).filter(|&k| lead(k) == 0.0)), "seed {seed}");
                won.into_iter().for_each(|point| owners[point] = at);
                last = at;
            }
        }
    }
}
