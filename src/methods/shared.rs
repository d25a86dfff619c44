//! The shared points, Z_agg: the test points that agents talk about.

use crate::{gp::frontier::Frontier, world::grid::Grid};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Shared {
    /// Every k-th row and column, from 0.
    Stride {
        every: usize,
    },
    Indices {
        indices: Vec<usize>,
    },
    /// Points that keep the farthest test point near.
    Spread {
        count: usize,
    },
}

impl Shared {
    /// How many points there are on a grid of this size.
    pub fn count(&self, [nx, ny]: [usize; 2]) -> usize {
        match self {
            Self::Stride { every } => nx.div_ceil(*every) * ny.div_ceil(*every),
            Self::Indices { indices } => indices.len(),
            Self::Spread { count } => *count,
        }
    }

    /// The points by rising index. `spread` prefers test points for which `scored` holds.
    pub fn indices(&self, grid: &Grid, scored: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut indices = match self {
            Self::Stride { every } => (0..grid.ny())
                .step_by(*every)
                .flat_map(|row| (0..grid.nx()).step_by(*every).map(move |column| row * grid.nx() + column))
                .collect(),
            Self::Indices { indices } => indices.clone(),
            Self::Spread { count } => spread(grid, *count, scored),
        };
        indices.sort_by(Ord::cmp);
        indices
    }
}

/// The greatest distance from a scored test point to its nearest shared point. Infinite when there are none.
pub fn covering_radius(grid: &Grid, shared: &[usize], scored: impl Fn(usize) -> bool) -> f64 {
    if shared.is_empty() { f64::INFINITY } else { distances(grid, shared, scored).farthest(grid).1 }
}

fn distances(grid: &Grid, shared: &[usize], scored: impl Fn(usize) -> bool) -> Frontier {
    let mut frontier = Frontier::new(grid);
    (0..grid.len()).filter(|&index| !scored(index)).for_each(|index| frontier.close(grid, index));
    // In index order each point would win the whole rest of the grid. Coarse to fine, each wins little.
    let mut order: Vec<usize> = (0..shared.len()).collect();
    order.sort_by_key(|&k| (k as u32).wrapping_mul(0x9E37_79B9));
    order.into_iter().for_each(|k| frontier.cover(grid, grid.point(shared[k])));
    frontier
}

/// The centred lattice with the least covering radius, topped up with whichever test point is farthest.
fn spread(grid: &Grid, count: usize, scored: impl Fn(usize) -> bool) -> Vec<usize> {
    let nx = grid.nx();
    let ny = grid.ny();
    let pitch = grid.pitch();
    if count == 0 || count >= grid.len() {
        return (0..count.min(grid.len())).collect();
    }
    let lines = |n: usize, parts: usize| (0..parts).map(move |k| (2 * k + 1) * n / (2 * parts));
    let reach = |n: usize, parts: usize, pitch: f64| ((n.div_ceil(parts) / 2) as f64 * pitch).powi(2);
    let shapes = (1..=nx.min(count)).map(|columns| (columns, (count / columns).min(ny)));
    let cost = |&(columns, rows): &(usize, usize)| {
        // Radii come in whole cells, so they often tie. Then the lattice with the squarest, smallest cells wins.
        let cell = (nx as f64 * pitch[0] / columns as f64).powi(2) + (ny as f64 * pitch[1] / rows as f64).powi(2);
        reach(nx, columns, pitch[0]) + reach(ny, rows, pitch[1]) + cell / 2.0
    };
    let (columns, rows) = shapes.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or((1, 1));
    let lattice = lines(ny, rows).flat_map(|row| lines(nx, columns).map(move |column| row * nx + column));
    let mut chosen: Vec<usize> = lattice.filter(|&index| scored(index)).collect();
    if chosen.is_empty() {
        chosen.push((0..grid.len()).find(|&index| scored(index)).unwrap_or(0));
    }
    let mut frontier = distances(grid, &chosen, &scored);
    while chosen.len() < count {
        let (index, radius) = frontier.farthest(grid);
        if radius == 0.0 {
            break;
        }
        chosen.push(index);
        frontier.cover(grid, grid.point(index));
    }
    // Once every scored point is taken, masked ones make up the count.
    let first = chosen[0];
    chosen.extend((0..grid.len()).filter(|&index| !scored(index) && index != first).take(count - chosen.len()));
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        scenario::arbitrary::Dice,
        world::{distance, grid::Domain},
    };

    const SQUARE: Domain = Domain { x: [0.0, 4.0], y: [0.0, 4.0] };

    #[test]
    fn spread_gives_as_many_points_as_asked_and_their_radius_equals_a_plain_search() {
        for seed in 0..200 {
            let mut dice = Dice::new(seed);
            let grid = Grid::new(SQUARE, dice.grid());
            let share = dice.pick(&[1.0, 1.0, 0.6, 0.0]);
            let scored: Vec<bool> = (0..grid.len()).map(|_| dice.chance(share)).collect();
            let count = 1 + dice.below(grid.len());
            let shared = Shared::Spread { count }.indices(&grid, |point| scored[point]);
            assert!(shared.len() == count && shared.is_sorted_by(|a, b| a < b), "seed {seed}");
            let nearest = |at| shared.iter().map(|&k| distance(at, grid.point(k))).fold(f64::INFINITY, f64::min);
            let radius = (0..grid.len()).filter(|&k| scored[k]).map(|k| nearest(grid.point(k))).fold(0.0, f64::max);
            assert_eq!(covering_radius(&grid, &shared, |point| scored[point]), radius, "seed {seed}");
        }
        let grid = Grid::new(SQUARE, [9, 9]);
        assert_eq!(Shared::Spread { count: 9 }.indices(&grid, |_| true), [10, 13, 16, 37, 40, 43, 64, 67, 70]);
        assert_eq!(covering_radius(&grid, &[], |_| true), f64::INFINITY);
    }
}
