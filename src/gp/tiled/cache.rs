//! What follows from a tiled model's samples: each test point's neighbours, and its regression on them.

use super::{
    inputs::Inputs,
    selection::{Demand, News, Scratch, Tile},
};
use crate::{
    gp::{
        Prediction, Prior,
        kernel::{correlate_all, correlate_in_space},
        solver::{NeighbourTable, Solver},
        tiles::{TILE, bits, rows_of},
    },
    world::squared_distance,
};
use std::array::from_fn;

/// A block of this many tiles across and up shares the search for samples that matter to it.
const BLOCK: usize = 4;
/// The decay over up to this many steps is remembered.
const REMEMBERED_AGES: usize = 1024;

#[derive(Debug, Default)]
pub struct Cache {
    pub tiles: Vec<Tile>,
    pub news: News,
    /// `used` neighbours for each test point. For the solver, also their correlations with it as of its date.
    pub used: usize,
    pub members: Vec<u32>,
    correlations: Vec<f64>,
    pub solver: Solver,
    /// The step of each test point's newest neighbour, and the solution as of then.
    dates: Vec<u32>,
    pub dated: Prediction,
    /// For a changing field, the solutions as of the present step.
    pub aged: Prediction,
    decays: Vec<f64>,
    /// Whether the whole prediction is up to date.
    pub complete: bool,
}

impl Cache {
    pub fn new(model: &Inputs, used: usize) -> Self {
        let grid = &model.grid;
        let points = model.grid.len();
        Self {
            tiles: (0..grid.tile_count()).map(|index| Tile::new(grid, index, used)).collect(),
            used,
            members: vec![0; used * points],
            correlations: vec![0.0; if model.count > 1 { used * points } else { 0 }],
            dates: vec![0; points],
            dated: Prediction::prior(&model.prior, points),
            ..Self::default()
        }
    }

    /// `wanted` has a bit for each test point of each tile, and `None` stands for all.
    pub fn update(&mut self, model: &Inputs, wanted: Option<&[u64]>) {
        if self.used > 0 {
            self.solve(model, wanted);
        }
        if model.prior.kernel.time_scale.is_some() {
            self.age(model, wanted);
        }
        self.complete = wanted.is_none();
    }

    /// Tells the tiles of one block the news, and has them choose neighbours for the wanted test points.
    fn choose_neighbours(&mut self, model: &Inputs, block: &[(usize, u64)], near: &mut News, scratch: &mut Scratch) {
        let Inputs { relevance, samples, .. } = model;
        let tiles = &mut self.tiles;
        if let Some(demand) = block.iter().map(|&(tile, _)| tiles[tile].demand()).reduce(Demand::or) {
            near.take_part(&self.news, relevance, &demand);
        }
        let mut demands = [None; BLOCK * BLOCK];
        for (&(tile, wanted), demand) in block.iter().zip(&mut demands) {
            tiles[tile].notice(relevance, samples, near);
            *demand = tiles[tile].stale_demand(relevance, wanted);
        }
        let Some(Demand { area, bar }) = demands.into_iter().flatten().reduce(Demand::or) else { return };
        scratch.shortlist.draw_up(relevance, &area, bar);
        for (&(tile, wanted), demand) in block.iter().zip(demands) {
            demand.into_iter().for_each(|demand| tiles[tile].choose(relevance, samples, wanted, demand, scratch));
        }
    }

    /// Solves the wanted test points whose neighbours have changed.
    fn solve(&mut self, model: &Inputs, wanted: Option<&[u64]>) {
        self.news.arrived.sort_unstable();
        self.news.arrived.dedup();
        let (mut block, mut near, mut unsolved, mut apart) = <(Vec<_>, News, Vec<_>, _)>::default();
        let [across, up] = model.grid.tiles();
        let mut scratch = Scratch::new(model.prior.kernel);
        for bottom in (0..up).step_by(BLOCK) {
            for left in (0..across).step_by(BLOCK) {
                block.clear();
                for row in bottom..up.min(bottom + BLOCK) {
                    let tiles = row * across + left..row * across + across.min(left + BLOCK);
                    block.extend(tiles.map(|tile| (tile, wanted.map_or(u64::MAX, |wanted| wanted[tile]))));
                }
                self.choose_neighbours(model, &block, &mut near, &mut scratch);
                for &(tile, wanted) in &block {
                    match self.tiles[tile].take_changed(wanted) {
                        0 => {}
                        changed if model.count == 1 => self.solve_from_one(model, tile, changed),
                        changed => self.copy_neighbours(model, tile, changed, &mut apart, &mut unsolved),
                    }
                }
            }
        }
        self.news.left.clear();
        self.news.arrived.clear();
        if model.count > 1 {
            let Self { members, correlations, used, solver, dated, .. } = self;
            let table = NeighbourTable { members, correlations, stride: *used, used: *used, count: model.count };
            solver.solve(&model.prior, &model.samples, &table, &mut unsolved, dated);
        }
    }

    /// Predicts some test points of a tile, each from its only neighbour. Doing their whole rows is quicker than
    /// picking them out.
    #[inline(never)]
    fn solve_from_one(&mut self, model: &Inputs, tile: usize, points: u64) {
        let tile = &self.tiles[tile];
        let samples = &model.samples[..];
        let prior = model.prior;
        let nx = model.grid.nx();
        let rows = || bits(rows_of(points).into());
        let mut correlations = [[0.0; TILE]; TILE];
        for (row, squares) in rows().zip(&mut correlations) {
            for (column, owner) in tile.only_neighbours(row).enumerate() {
                squares[column] = squared_distance(tile.point(row * TILE + column), samples[owner as usize].at);
            }
        }
        correlate_in_space(&prior.kernel, correlations[..rows().count()].as_flattened_mut());
        for (row, correlations) in rows().zip(&correlations) {
            let owners = tile.only_neighbours(row);
            let first = tile.index_in_grid(row * TILE, nx);
            let place = first..first + owners.len();
            let members = &mut self.members[place.clone()];
            let dates = &mut self.dates[place.clone()];
            let means = &mut self.dated.mean[place.clone()];
            let variances = &mut self.dated.variance[place];
            for (column, owner) in owners.enumerate() {
                let sample = &samples[owner as usize];
                members[column] = owner;
                dates[column] = sample.step;
                (means[column], variances[column]) = prior.given_one(sample)(correlations[column]);
            }
        }
    }

    /// Takes the neighbours of some test points from their tile, and adds those points to `unsolved`. `apart` is room for
    /// their squared distances and ages.
    fn copy_neighbours(
        &mut self,
        model: &Inputs,
        tile: usize,
        points: u64,
        apart: &mut [Vec<f64>; 2],
        unsolved: &mut Vec<usize>,
    ) {
        let used = self.used;
        let first = unsolved.len();
        let tile = &self.tiles[tile];
        let [squares, ages] = apart.each_mut().map(|room| {
            room.resize(TILE * TILE * used, 0.0);
            &mut room[..points.count_ones() as usize * used]
        });
        for (bit, (squares, ages)) in bits(points).zip(squares.chunks_exact_mut(used).zip(ages.chunks_exact_mut(used)))
        {
            let point = tile.index_in_grid(bit, model.grid.nx());
            let members = &mut self.members[point * used..][..used];
            members.iter_mut().zip(tile.neighbours(bit)).for_each(|(slot, member)| *slot = member);
            members.sort_unstable();
            let neighbours = members.iter().map(|&member| &model.samples[member as usize]);
            let date = neighbours.clone().map(|sample| sample.step).max().unwrap_or(0);
            for (sample, (square, age)) in neighbours.zip(squares.iter_mut().zip(ages)) {
                *square = squared_distance(tile.point(bit), sample.at);
                *age = f64::from(date - sample.step);
            }
            self.dates[point] = date;
            unsolved.push(point);
        }
        correlate_all(&model.prior.kernel, squares, ages);
        for (&point, correlations) in unsolved[first..].iter().zip(squares.chunks_exact(used)) {
            self.correlations[point * used..][..used].copy_from_slice(correlations);
        }
    }

    fn age(&mut self, model: &Inputs, wanted: Option<&[u64]>) {
        let Self { tiles, dates, dated, aged, decays, .. } = self;
        let &Inputs { prior, step, .. } = model;
        let ages = decays.len()..REMEMBERED_AGES.min(step as usize + 1);
        decays.extend(ages.map(|age| prior.kernel.decay(age as u32)));
        aged.resize(dates.len());
        let decays = &decays[..];
        let decay_since = |date: u32| {
            let steps = step.saturating_sub(date);
            decays.get(steps as usize).copied().unwrap_or_else(|| prior.kernel.decay(steps))
        };
        let Some(wanted) = wanted else { return age_all(&prior, dates, decay_since, dated, aged) };
        for (tile, &wanted) in tiles.iter().zip(wanted) {
            for point in bits(wanted).map(|bit| tile.index_in_grid(bit, model.grid.nx())) {
                aged.set(point, prior.aged(dated.get(point), decay_since(dates[point])));
            }
        }
    }
}

/// The decays of a few test points are looked up first, so that their arithmetic has no branch.
#[inline(never)]
fn age_all(prior: &Prior, dates: &[u32], decay_since: impl Fn(u32) -> f64, dated: &Prediction, aged: &mut Prediction) {
    let prior = *prior;
    let (blocks, rest) = dates.as_chunks::<4>();
    let [means, variances] = [&dated.mean, &dated.variance].map(|map| &map.as_chunks::<4>().0[..blocks.len()]);
    let [new_means, new_variances] =
        [&mut aged.mean, &mut aged.variance].map(|map| &mut map.as_chunks_mut::<4>().0[..blocks.len()]);
    for (k, dates) in blocks.iter().enumerate() {
        let decays: [f64; 4] = from_fn(|lane| decay_since(dates[lane]));
        let now: [(f64, f64); 4] = from_fn(|lane| prior.aged((means[k][lane], variances[k][lane]), decays[lane]));
        new_means[k] = from_fn(|lane| now[lane].0);
        new_variances[k] = from_fn(|lane| now[lane].1);
    }
    for (point, &date) in (dates.len() - rest.len()..).zip(rest) {
        aged.set(point, prior.aged(dated.get(point), decay_since(date)));
    }
}
