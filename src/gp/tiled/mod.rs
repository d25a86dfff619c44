//! Exact regression on the M samples most correlated with each test point, where samples may age or be replaced.
//!
//! All samples age alike, so a test point keeps its neighbours until a sample comes or goes. Its regression is solved
//! then, as of its newest neighbour's step, and later steps only age that result. Work is done tile by tile, on demand.

use super::{
    Prediction, Prior, Sample,
    kernel::correlate_all,
    relevance::Relevance,
    selection::{News, Tile, bits},
    solver::{NeighbourTable, Solver},
};
use crate::world::{grid::Grid, squared_distance, tiles::TILE};
use std::sync::Arc;

/// [`Tiled::learn`] lets this many useless samples gather, beyond as many as are in use.
const SPARE_SAMPLES: usize = 64;
/// One test point in this many is many.
const MANY_POINTS: usize = 5;
/// The decay over up to this many steps is remembered.
const REMEMBERED_AGES: usize = 1024;

#[derive(Debug)]
pub struct Tiled {
    grid: Arc<Grid>,
    prior: Prior,
    count: usize,
    step: u32,
    samples: Vec<Sample>,
    relevance: Relevance,
    /// The number of samples at which [`Self::learn`] drops the useless ones.
    crowded: usize,
    cache: Option<Box<Cache>>,
}

/// What follows from the samples.
#[derive(Debug, Default)]
struct Cache {
    tiles: Vec<Tile>,
    news: News,
    /// `used` neighbours for each test point, and their correlations with it as of its date.
    used: usize,
    members: Vec<u32>,
    correlations: Vec<f64>,
    solver: Solver,
    /// The step of each test point's newest neighbour, and the solution as of then.
    dates: Vec<u32>,
    dated: Prediction,
    /// For a changing field, the solutions as of the present step.
    aged: Prediction,
    decays: Vec<f64>,
    /// Whether the whole prediction is up to date.
    complete: bool,
}

/// A copy starts without a cache, which keeps checkpoints small.
impl Clone for Tiled {
    fn clone(&self) -> Self {
        let (grid, samples, relevance) = (self.grid.clone(), self.samples.clone(), self.relevance.clone());
        Self { grid, samples, relevance, cache: None, ..*self }
    }
}

impl Tiled {
    pub fn new(grid: Arc<Grid>, prior: Prior, count: usize) -> Self {
        Self {
            grid,
            prior,
            count,
            step: 0,
            samples: Vec::new(),
            relevance: Relevance::new(prior.kernel),
            crowded: SPARE_SAMPLES,
            cache: None,
        }
    }

    /// Adds a sample that stays for good, and returns its index.
    pub fn push(&mut self, sample: Sample) -> usize {
        self.samples.push(sample);
        self.arrive(self.samples.len() - 1);
        self.samples.len() - 1
    }

    pub fn replace(&mut self, index: usize, sample: Sample) {
        self.samples[index] = sample;
        if let Some(cache) = &mut self.cache {
            cache.news.left.push(self.relevance.place(index as u32));
            cache.solver.forget();
        }
        self.arrive(index);
    }

    fn arrive(&mut self, index: usize) {
        self.relevance.set(index, &self.samples[index]);
        let Some(cache) = &mut self.cache else { return };
        cache.complete = false;
        cache.news.arrived.push(index as u32);
        // Past this much news, choosing all neighbours afresh is quicker.
        if cache.news.arrived.len() > self.samples.len() / 2 + SPARE_SAMPLES / 2 {
            cache.news = News::default();
            cache.tiles.iter_mut().for_each(Tile::expire);
        }
    }

    /// Adds a sample that may be dropped once it is no test point's neighbour, as it never will be again. That bounds
    /// the memory however long the run.
    pub fn learn(&mut self, sample: Sample) {
        if self.samples.len() >= self.crowded {
            self.drop_useless_samples();
        }
        self.push(sample);
    }

    fn drop_useless_samples(&mut self) {
        self.predict();
        let Some(cache) = &mut self.cache else { return };
        let mut moved = vec![u32::MAX; self.samples.len()];
        cache.members.iter().for_each(|&member| moved[member as usize] = 0);
        let old = std::mem::take(&mut self.samples);
        self.relevance = Relevance::new(self.prior.kernel);
        for (sample, moved) in old.iter().zip(&mut moved).filter(|(_, moved)| **moved == 0) {
            *moved = self.samples.len() as u32;
            self.relevance.set(self.samples.len(), sample);
            self.samples.push(*sample);
        }
        cache.members.iter_mut().for_each(|member| *member = moved[*member as usize]);
        cache.tiles.iter_mut().for_each(|tile| tile.renumber(&moved));
        cache.solver.forget();
        self.crowded = 2 * self.samples.len() + SPARE_SAMPLES;
    }

    pub fn set_step(&mut self, step: u32) {
        if std::mem::replace(&mut self.step, step) != step && self.prior.kernel.time_scale.is_some() {
            self.cache.iter_mut().for_each(|cache| cache.complete = false);
        }
    }

    pub fn retune(&mut self, signal_variance: f64) {
        (self.prior.kernel.signal_variance, self.cache) = (signal_variance, None);
    }

    pub fn predict(&mut self) -> &Prediction {
        if !self.cache.as_ref().is_some_and(|cache| cache.complete) {
            self.update(None);
        }
        self.prediction()
    }

    /// Brings the prediction up to date at `points`.
    pub fn refresh(&mut self, points: impl Iterator<Item = usize> + Clone) {
        // One neighbour leaves nothing to solve, so a sweep of the whole map costs less than picking out many points.
        if self.count == 1 && points.clone().count() * MANY_POINTS >= self.grid.len() {
            self.predict();
        } else if !self.cache.as_ref().is_some_and(|cache| cache.complete) {
            let mut wanted = vec![0; self.grid.tile_count()];
            for (tile, [column, row]) in points.map(|point| self.grid.tile_of(point)) {
                wanted[tile] |= 1 << (row * TILE + column);
            }
            self.update(Some(&wanted));
        }
    }

    /// As last worked out. It is empty until then.
    pub fn prediction(&self) -> &Prediction {
        static EMPTY: Prediction = Prediction { mean: Vec::new(), variance: Vec::new() };
        match &self.cache {
            Some(cache) if self.prior.kernel.time_scale.is_some() => &cache.aged,
            Some(cache) => &cache.dated,
            None => &EMPTY,
        }
    }

    /// The neighbours of a test point in the last prediction.
    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        let members = self.cache.iter().flat_map(|cache| &cache.members[point * cache.used..][..cache.used]);
        members.map(|&member| self.samples[member as usize]).collect()
    }

    /// `wanted` has a bit for each test point of each tile, and `None` stands for all.
    fn update(&mut self, wanted: Option<&[u64]>) {
        let used = self.count.min(self.samples.len());
        let mut cache = self.cache.take().filter(|cache| cache.used == used).unwrap_or_else(|| self.empty_cache(used));
        if used > 0 {
            let mut unsolved = self.choose_neighbours(&mut cache, wanted);
            self.solve(&mut cache, &mut unsolved);
        }
        if self.prior.kernel.time_scale.is_some() {
            self.age(&mut cache, wanted);
        }
        cache.complete = wanted.is_none();
        self.cache = Some(cache);
    }

    fn empty_cache(&self, used: usize) -> Box<Cache> {
        let points = self.grid.len();
        Box::new(Cache {
            tiles: (0..self.grid.tile_count()).map(|index| Tile::new(&self.grid, index, used)).collect(),
            used,
            members: vec![0; used * points],
            correlations: vec![0.0; used * points],
            dates: vec![0; points],
            dated: Prediction::prior(&self.prior, points),
            ..Cache::default()
        })
    }

    /// The first test point of each tile.
    fn corners(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [across, up] = self.grid.tiles();
        (0..up).flat_map(move |up| (0..across).map(move |across| [across * TILE, up * TILE]))
    }

    /// Returns the test points whose neighbours have changed.
    fn choose_neighbours(&self, cache: &mut Cache, wanted: Option<&[u64]>) -> Vec<usize> {
        let (grid, mut unsolved, mut scratch) = (&self.grid, Vec::new(), Vec::new());
        let mut apart = Default::default();
        cache.news.arrived.sort_unstable();
        cache.news.arrived.dedup();
        let mut news = News::default();
        for row in cache.tiles.chunks_mut(grid.tiles()[0]) {
            cache.news.for_row(&self.relevance, row, &mut news);
            row.iter_mut().for_each(|tile| tile.notice(&self.relevance, &self.samples, &news));
        }
        for (index, corner) in self.corners().enumerate() {
            let wanted = wanted.map_or(u64::MAX, |wanted| wanted[index]);
            let changed = cache.tiles[index].take_changed(&self.relevance, &self.samples, wanted, &mut scratch);
            // With a constant count the compiler drops the inner loops.
            match cache.used {
                _ if changed == 0 => {}
                1 => self.copy_neighbours(cache, 1, (index, corner, changed), &mut apart, &mut unsolved),
                used => self.copy_neighbours(cache, used, (index, corner, changed), &mut apart, &mut unsolved),
            }
        }
        cache.news.left.clear();
        cache.news.arrived.clear();
        unsolved
    }

    /// Takes the neighbours of some test points from their tile, and adds those points to `unsolved`. `apart` is room for
    /// their squared distances and ages.
    #[inline(always)]
    fn copy_neighbours(
        &self,
        cache: &mut Cache,
        used: usize,
        (tile, [left, bottom], points): (usize, [usize; 2], u64),
        apart: &mut [Vec<f64>; 2],
        unsolved: &mut Vec<usize>,
    ) {
        let (grid, first, tile) = (&*self.grid, unsolved.len(), &cache.tiles[tile]);
        let [squares, ages] = apart.each_mut().map(|room| {
            room.resize(TILE * TILE * used, 0.0);
            &mut room[..points.count_ones() as usize * used]
        });
        for (bit, (squares, ages)) in bits(points).zip(squares.chunks_exact_mut(used).zip(ages.chunks_exact_mut(used)))
        {
            let (column, row) = (left + bit % TILE, bottom + bit / TILE);
            let point = row * grid.nx() + column;
            let members = &mut cache.members[point * used..][..used];
            members.iter_mut().zip(tile.neighbours(bit)).for_each(|(slot, member)| *slot = member);
            members.sort_unstable();
            let neighbours = members.iter().map(|&member| &self.samples[member as usize]);
            let date = neighbours.clone().map(|sample| sample.step).max().unwrap_or(0);
            for (sample, (square, age)) in neighbours.zip(squares.iter_mut().zip(ages)) {
                *square = squared_distance([grid.xs[column], grid.ys[row]], sample.at);
                *age = f64::from(date - sample.step);
            }
            cache.dates[point] = date;
            unsolved.push(point);
        }
        correlate_all(&self.prior.kernel, squares, ages);
        for (&point, correlations) in unsolved[first..].iter().zip(squares.chunks_exact(used)) {
            cache.correlations[point * used..][..used].copy_from_slice(correlations);
        }
    }

    fn solve(&self, cache: &mut Cache, points: &mut [usize]) {
        let Cache { members, correlations, used, solver, dated, .. } = cache;
        if self.count == 1 {
            for alike in points.chunk_by(|&a, &b| members[a] == members[b]) {
                let predict = self.prior.given_one(&self.samples[members[alike[0]] as usize]);
                alike.iter().for_each(|&point| dated.set(point, predict(correlations[point])));
            }
        } else {
            let table = NeighbourTable { members, correlations, stride: *used, used: *used, count: self.count };
            solver.solve(&self.prior, &self.samples, &table, points, dated);
        }
    }

    fn age(&self, cache: &mut Cache, wanted: Option<&[u64]>) {
        let (kernel, Cache { dates, dated, aged, decays, .. }) = (&self.prior.kernel, cache);
        decays.extend((decays.len()..REMEMBERED_AGES.min(self.step as usize + 1)).map(|age| kernel.decay(age as u32)));
        aged.resize(self.grid.len());
        let decay_since = |date: u32| {
            let steps = self.step.saturating_sub(date);
            decays.get(steps as usize).copied().unwrap_or_else(|| kernel.decay(steps))
        };
        match wanted {
            None => {
                // The decays wait in the variances, so that the loop with the arithmetic has no branch.
                aged.variance.iter_mut().zip(&*dates).for_each(|(slot, &date)| *slot = decay_since(date));
                let (before, prior) = (dated.mean.iter().zip(&dated.variance), self.prior);
                for ((&mean, &variance), now) in before.zip(aged.mean.iter_mut().zip(&mut aged.variance)) {
                    (*now.0, *now.1) = prior.aged((mean, variance), *now.1);
                }
            }
            Some(wanted) => wanted.iter().zip(self.corners()).for_each(|(&wanted, [left, bottom])| {
                for point in bits(wanted).map(|bit| (bottom + bit / TILE) * self.grid.nx() + left + bit % TILE) {
                    aged.set(point, self.prior.aged(dated.get(point), decay_since(dates[point])));
                }
            }),
        }
    }
}
