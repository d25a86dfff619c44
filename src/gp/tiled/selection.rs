//! Keeps the most relevant samples of each test point of one tile, as samples come and move.

use super::relevance::{Axes, Place, Relevance, Shortlist};
use crate::{
    gp::{
        Sample,
        kernel::Kernel,
        tiles::{Patch, TILE, bits},
    },
    world::{
        Point,
        grid::{Domain, Grid},
    },
};
use std::array::from_fn;

/// A sample's relevance at a test point, and its index.
type Member = (f64, u32);

/// What has happened to the samples since the tiles were last told.
#[derive(Debug, Default)]
pub struct News {
    /// Where samples have gone from.
    pub left: Vec<Place>,
    /// The samples that are new or have moved, each once.
    pub arrived: Vec<u32>,
}

/// Room for the samples that may be neighbours in one tile, and for a bound on the relevance of each.
pub struct Scratch {
    pub shortlist: Shortlist,
    candidates: Vec<u32>,
    bounds: Vec<f64>,
}

impl Scratch {
    pub fn new(kernel: Kernel) -> Self {
        Self { shortlist: Shortlist::new(kernel), candidates: Vec::new(), bounds: Vec::new() }
    }
}

/// Sets of its test points are bits, by row.
#[derive(Debug)]
pub struct Tile {
    /// Beyond the grid's edge, the last column or row is repeated.
    axes: Axes,
    /// Its first test point's place in the grid.
    origin: usize,
    points: u64,
    /// Those whose neighbours must be chosen afresh, and those whose neighbours have changed since they were taken.
    stale: u64,
    changed: u64,
    /// `count` for each test point, the most relevant first.
    members: Vec<Member>,
    count: usize,
    /// The relevance of each test point's last neighbour, or infinity where it is stale. Then the least of those.
    least: Patch,
    bar: f64,
}

/// Of two equally relevant samples, the lesser by this wins.
#[inline(always)]
fn order(samples: &[Sample], index: u32) -> ((u32, u32), u32) {
    (samples[index as usize].rank(), index)
}

/// Puts a sample in its place among a test point's neighbours. Returns whether it is good enough for one.
#[inline(always)]
fn admit(members: &mut [Member], new: Member, samples: &[Sample]) -> bool {
    let beats = |old: Member| new.0 > old.0 || (new.0 == old.0 && order(samples, new.1) < order(samples, old.1));
    let mut slot = members.len() - 1;
    if !beats(members[slot]) {
        return false;
    }
    while slot > 0 && beats(members[slot - 1]) {
        members[slot] = members[slot - 1];
        slot -= 1;
    }
    members[slot] = new;
    true
}

/// A rectangle of test points, and a relevance that a sample must reach somewhere in it to matter.
#[derive(Clone, Copy)]
pub struct Demand {
    pub area: Domain,
    pub bar: f64,
}

impl Demand {
    /// A demand that every sample meets which meets either.
    pub fn or(self, other: Self) -> Self {
        let both = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let area = Domain { x: both(self.area.x, other.area.x), y: both(self.area.y, other.area.y) };
        Self { area, bar: self.bar.min(other.bar) }
    }

    #[inline(always)]
    fn is_met(&self, relevance: &Relevance, place: &Place) -> bool {
        relevance.at_best(place, &self.area) >= self.bar
    }
}

impl News {
    /// Becomes the part of `all` that meets a demand. Most news is far from most tiles.
    pub fn take_part(&mut self, all: &Self, relevance: &Relevance, demand: &Demand) {
        self.left.clear();
        self.left.extend(all.left.iter().filter(|place| demand.is_met(relevance, place)));
        self.arrived.clear();
        self.arrived.extend(all.arrived.iter().filter(|&&index| demand.is_met(relevance, &relevance.place(index))));
    }
}

impl Tile {
    /// There must be at least `count` samples whenever it is used.
    pub fn new(grid: &Grid, index: usize, count: usize) -> Self {
        let [columns, rows] = grid.tile_span([index % grid.tiles()[0], index / grid.tiles()[0]]);
        let points = (0..rows.len()).fold(0, |bits, row| bits | ((1 << columns.len()) - 1) << (row * TILE));
        let origin = rows.start * grid.nx() + columns.start;
        let axes = [(&grid.xs, columns), (&grid.ys, rows)]
            .map(|(axis, span)| from_fn(|k| axis[(span.start + k).min(span.end - 1)]));
        let members = (0..count as u32)
            .map(|index| (0.0, index))
            .cycle()
            .take(count * (64 - u64::leading_zeros(points) as usize));
        let least = [[f64::INFINITY; TILE]; TILE];
        Self {
            axes,
            origin,
            points,
            stale: points,
            changed: 0,
            members: members.collect(),
            count,
            least,
            bar: f64::INFINITY,
        }
    }

    pub fn expire(&mut self) {
        self.stale = self.points;
        self.least = [[f64::INFINITY; TILE]; TILE];
        self.bar = f64::INFINITY;
    }

    #[inline(always)]
    pub fn point(&self, bit: usize) -> Point {
        [self.axes[0][bit % TILE], self.axes[1][bit / TILE % TILE]]
    }

    /// The grid has `nx` columns.
    #[inline(always)]
    pub fn index_in_grid(&self, bit: usize, nx: usize) -> usize {
        self.origin + bit / TILE * nx + bit % TILE
    }

    /// The smallest rectangle around some of its test points.
    fn area(&self, set: u64) -> Domain {
        let columns = set.to_le_bytes().iter().fold(0, |columns, row| columns | row);
        let left = columns.trailing_zeros() as usize;
        let right = columns.ilog2() as usize;
        let bottom = set.trailing_zeros() as usize / TILE;
        let top = set.ilog2() as usize / TILE;
        Domain { x: [self.axes[0][left], self.axes[0][right]], y: [self.axes[1][bottom], self.axes[1][top]] }
    }

    /// What news must meet to change it.
    #[inline(always)]
    pub fn demand(&self) -> Demand {
        let [xs, ys] = &self.axes;
        Demand { area: Domain { x: [xs[0], xs[TILE - 1]], y: [ys[0], ys[TILE - 1]] }, bar: self.bar }
    }

    /// The test points at which a sample in this place is as relevant as their last neighbour.
    #[inline(always)]
    fn reached_by(&self, relevance: &Relevance, place: &Place) -> u64 {
        if self.demand().is_met(relevance, place) { relevance.reached(place, &self.axes, &self.least) } else { 0 }
    }

    /// A test point that has lost a neighbour goes stale. The others only need to look at the arrivals.
    pub fn notice(&mut self, relevance: &Relevance, samples: &[Sample], news: &News) {
        if self.stale == self.points {
            return;
        }
        let lost = news.left.iter().fold(0, |lost, place| lost | self.reached_by(relevance, place));
        let mut gained = 0;
        bits(lost).for_each(|bit| self.least.as_flattened_mut()[bit] = f64::INFINITY);
        for &index in &news.arrived {
            let reached = self.reached_by(relevance, &relevance.place(index));
            if reached != 0 {
                gained |= self.offer(relevance, samples, index, reached);
            }
        }
        self.stale |= lost;
        self.changed |= gained;
        if lost | gained != 0 {
            self.update_bar(relevance);
        }
    }

    /// Offers a sample to some test points, and returns those that take it.
    fn offer(&mut self, relevance: &Relevance, samples: &[Sample], index: u32, points: u64) -> u64 {
        let place = relevance.place(index);
        let count = self.count;
        let mut taken = 0;
        for bit in bits(points) {
            let value = relevance.at(&place, self.point(bit));
            let members = &mut self.members[bit * count..][..count];
            taken |= u64::from(admit(members, (value, index), samples)) << bit;
            self.least.as_flattened_mut()[bit] = members[count - 1].0;
        }
        taken
    }

    fn update_bar(&mut self, relevance: &Relevance) {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let columns = self.least.iter().fold([f64::INFINITY; TILE], |least, row| from_fn(|k| lesser(least[k], row[k])));
        self.bar = relevance.with_margin(columns.into_iter().fold(f64::INFINITY, lesser));
    }

    /// What a sample must meet to be a neighbour of the `wanted` test points that are stale, if any are. Their old
    /// neighbours give the bar, which rules out most samples.
    pub fn stale_demand(&self, relevance: &Relevance, wanted: u64) -> Option<Demand> {
        let due = Some(self.stale & wanted).filter(|&due| due != 0)?;
        let area = self.area(due);
        let old = self.neighbours(due.trailing_zeros() as usize);
        let bar = old.map(|index| relevance.at_worst(&relevance.place(index), &area)).fold(f64::INFINITY, f64::min);
        Some(Demand { area, bar: relevance.with_margin(bar) })
    }

    /// The samples that meet a demand give a better bar, which rules out more.
    fn list_candidates(&self, relevance: &Relevance, due: u64, Demand { area, bar }: Demand, scratch: &mut Scratch) {
        let Scratch { shortlist, candidates, bounds } = scratch;
        let at_worst = |index: u32| relevance.at_worst(&relevance.place(index), &area);
        shortlist.reaching(&area, bar, candidates);
        if candidates.len() > 2 * self.count && due.count_ones() > 2 {
            bounds.clear();
            bounds.extend(candidates.iter().map(|&index| at_worst(index)));
            let bar = relevance.with_margin(*bounds.select_nth_unstable_by(self.count - 1, |a, b| b.total_cmp(a)).1);
            candidates.retain(|&index| relevance.at_best(&relevance.place(index), &area) >= bar);
        }
    }

    /// Chooses the neighbours of the `wanted` test points that are stale. `demand` is their [`Self::stale_demand`], and
    /// the shortlist has every sample that meets it.
    pub fn choose(
        &mut self,
        relevance: &Relevance,
        samples: &[Sample],
        wanted: u64,
        demand: Demand,
        scratch: &mut Scratch,
    ) {
        let due = self.stale & wanted;
        self.list_candidates(relevance, due, demand, scratch);
        if self.count == 1 {
            self.choose_one(relevance, samples, due, &mut scratch.candidates);
        } else {
            bits(due).for_each(|bit| self.members[bit * self.count..][..self.count].fill((f64::NEG_INFINITY, 0)));
            scratch.candidates.iter().for_each(|&index| _ = self.offer(relevance, samples, index, due));
        }
        self.update_bar(relevance);
        self.stale &= !due;
        self.changed |= due;
    }

    /// The `wanted` test points whose neighbours have changed since they were last taken.
    pub fn take_changed(&mut self, wanted: u64) -> u64 {
        let changed = self.changed & wanted;
        self.changed &= !wanted;
        changed
    }

    /// Gives each of some test points the best of the candidates.
    fn choose_one(&mut self, relevance: &Relevance, samples: &[Sample], due: u64, candidates: &mut [u32]) {
        // Of two that tie, the first then stays.
        candidates.sort_unstable_by_key(|&index| order(samples, index));
        for (row, due) in due.to_le_bytes().into_iter().enumerate().filter(|(_, due)| *due != 0) {
            let [values, holders] = relevance.best_along(candidates, self.axes[0], self.axes[1][row]);
            for column in bits(due.into()).map(|column| column % TILE) {
                self.members[row * TILE + column] = (values[column], holders[column] as u32);
                self.least[row][column] = values[column];
            }
        }
    }

    /// Gives each neighbour its new index. No test point may be stale.
    pub fn renumber(&mut self, moved: &[u32]) {
        for bit in bits(self.points) {
            self.members[bit * self.count..][..self.count]
                .iter_mut()
                .for_each(|member| member.1 = moved[member.1 as usize]);
        }
    }

    /// Where each test point has one neighbour: those of a row.
    #[inline(always)]
    pub fn only_neighbours(&self, row: usize) -> impl ExactSizeIterator<Item = u32> {
        let columns = (self.points as u8).trailing_ones() as usize;
        self.members[row * TILE..][..columns].iter().map(|member| member.1)
    }

    pub fn neighbours(&self, bit: usize) -> impl Iterator<Item = u32> {
        self.members[bit * self.count..][..self.count].iter().map(|member| member.1)
    }
}
