//! Keeps the most relevant samples of each test point of one tile, as samples come and move.

use super::{
    Sample,
    relevance::{Place, Relevance},
};
use crate::world::{
    Point,
    grid::{Domain, Grid},
    tiles::{Patch, TILE},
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

/// Sets of its test points are bits, by row.
#[derive(Debug)]
pub struct Tile {
    /// The coordinates of its columns and rows. Beyond the grid's edge, the last one is repeated.
    axes: [[f64; TILE]; 2],
    points: u64,
    /// Those whose neighbours must be chosen afresh, and those whose neighbours have changed since they were taken.
    stale: u64,
    changed: u64,
    /// `count` for each test point, the most relevant first. On a tie the lower rank wins, then the lower index.
    members: Vec<Member>,
    count: usize,
    /// The relevance of each test point's last neighbour, or infinity where it is stale. Then the least of those.
    least: Patch,
    bar: f64,
}

/// The places of the bits that are set.
pub fn bits(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(bit)
    })
}

/// Puts a sample in its place among a test point's neighbours. Returns whether it is good enough for one.
#[inline(always)]
fn admit(members: &mut [Member], new: Member, samples: &[Sample]) -> bool {
    let order = |index: u32| (samples[index as usize].rank(), index);
    let beats = |old: Member| new.0 > old.0 || (new.0 == old.0 && order(new.1) < order(old.1));
    let mut slot = members.len() - 1;
    if !beats(members[slot]) {
        return false;
    }
    while slot > 0 && beats(members[slot - 1]) {
        (members[slot], slot) = (members[slot - 1], slot - 1);
    }
    members[slot] = new;
    true
}

impl News {
    /// The part that can matter to a row of tiles. Most news is far from most rows.
    pub fn for_row(&self, relevance: &Relevance, tiles: &[Tile], part: &mut Self) {
        let (first, last) = (&tiles[0].axes, &tiles[tiles.len() - 1].axes);
        let area = Domain { x: [first[0][0], last[0][TILE - 1]], y: [first[1][0], first[1][TILE - 1]] };
        let bar = tiles.iter().map(|tile| tile.bar).fold(f64::INFINITY, f64::min);
        part.left.clear();
        part.left.extend(self.left.iter().filter(|place| relevance.at_best(place, &area) >= bar));
        part.arrived.clear();
        part.arrived
            .extend(self.arrived.iter().filter(|&&index| relevance.at_best(&relevance.place(index), &area) >= bar));
    }
}

impl Tile {
    /// There must be at least `count` samples whenever it is used.
    pub fn new(grid: &Grid, index: usize, count: usize) -> Self {
        let [columns, rows] = grid.tile_span([index % grid.tiles()[0], index / grid.tiles()[0]]);
        let points = (0..rows.len()).fold(0, |bits, row| bits | ((1 << columns.len()) - 1) << (row * TILE));
        let axes = [(&grid.xs, columns), (&grid.ys, rows)]
            .map(|(axis, span)| from_fn(|k| axis[(span.start + k).min(span.end - 1)]));
        let members = (0..count as u32)
            .map(|index| (0.0, index))
            .cycle()
            .take(count * (64 - u64::leading_zeros(points) as usize));
        let least = [[f64::INFINITY; TILE]; TILE];
        Self { axes, points, stale: points, changed: 0, members: members.collect(), count, least, bar: f64::INFINITY }
    }

    pub fn expire(&mut self) {
        (self.stale, self.least, self.bar) = (self.points, [[f64::INFINITY; TILE]; TILE], f64::INFINITY);
    }

    fn point(&self, bit: usize) -> Point {
        [self.axes[0][bit % TILE], self.axes[1][bit / TILE]]
    }

    /// The smallest rectangle around some of its test points.
    fn area(&self, set: u64) -> Domain {
        let columns = set.to_le_bytes().iter().fold(0, |columns, row| columns | row);
        let (left, right) = (columns.trailing_zeros() as usize, columns.ilog2() as usize);
        let (bottom, top) = (set.trailing_zeros() as usize / TILE, set.ilog2() as usize / TILE);
        Domain { x: [self.axes[0][left], self.axes[0][right]], y: [self.axes[1][bottom], self.axes[1][top]] }
    }

    /// The test points at which a sample in this place is as relevant as their last neighbour.
    #[inline(always)]
    fn reached_by(&self, relevance: &Relevance, place: &Place) -> u64 {
        let [xs, ys] = &self.axes;
        let near = relevance.at_best(place, &Domain { x: [xs[0], xs[TILE - 1]], y: [ys[0], ys[TILE - 1]] }) >= self.bar;
        if near { self.compare_all(relevance, place) } else { 0 }
    }

    #[inline(never)]
    fn compare_all(&self, relevance: &Relevance, place: &Place) -> u64 {
        let [xs, ys] = &self.axes;
        let mut set = 0;
        for (row, (least, &y)) in self.least.iter().zip(ys).enumerate() {
            let values = relevance.along(place, xs, y);
            if (0..TILE).fold(false, |any, k| any | (values[k] >= least[k])) {
                set |= (0..TILE).fold(0, |bits, k| bits | u64::from(values[k] >= least[k]) << k) << (row * TILE);
            }
        }
        set
    }

    /// A test point that has lost a neighbour goes stale. The others only need to look at the arrivals.
    pub fn notice(&mut self, relevance: &Relevance, samples: &[Sample], news: &News) {
        if self.stale == self.points {
            return;
        }
        let (lost, mut gained) = (news.left.iter().fold(0, |lost, place| lost | self.reached_by(relevance, place)), 0);
        bits(lost).for_each(|bit| self.least.as_flattened_mut()[bit] = f64::INFINITY);
        for &index in &news.arrived {
            let reached = self.reached_by(relevance, &relevance.place(index));
            if reached != 0 {
                gained |= self.offer(relevance, samples, index, reached);
            }
        }
        (self.stale, self.changed) = (self.stale | lost, self.changed | gained);
        if lost | gained != 0 {
            self.update_bar(relevance);
        }
    }

    /// Offers a sample to some test points, and returns those that take it.
    fn offer(&mut self, relevance: &Relevance, samples: &[Sample], index: u32, points: u64) -> u64 {
        // With a constant count the compiler drops the inner loops.
        match self.count {
            1 => self.offer_among(1, relevance, samples, index, points),
            count => self.offer_among(count, relevance, samples, index, points),
        }
    }

    #[inline(always)]
    fn offer_among(&mut self, count: usize, relevance: &Relevance, samples: &[Sample], index: u32, points: u64) -> u64 {
        let (place, mut taken) = (relevance.place(index), 0);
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

    /// Every sample that can be a neighbour of some stale test points. Their old neighbours give a first bar, which
    /// rules out most samples in one pass, and the samples that are left give a better one.
    fn list_candidates(&self, relevance: &Relevance, due: u64, candidates: &mut Vec<u32>) {
        let area = self.area(due);
        let at_worst = |index: u32| relevance.at_worst(&relevance.place(index), &area);
        let old = self.members[due.trailing_zeros() as usize * self.count..][..self.count].iter();
        let bar = old.map(|member| at_worst(member.1)).fold(f64::INFINITY, f64::min);
        candidates.clear();
        relevance.reaching(&area, relevance.with_margin(bar), candidates);
        if candidates.len() > 2 * self.count && due.count_ones() > 2 {
            let mut worst: Vec<f64> = candidates.iter().map(|&index| at_worst(index)).collect();
            let bar = relevance.with_margin(*worst.select_nth_unstable_by(self.count - 1, |a, b| b.total_cmp(a)).1);
            candidates.retain(|&index| relevance.at_best(&relevance.place(index), &area) >= bar);
        }
    }

    /// Brings the `wanted` test points up to date, and returns those of them whose neighbours have changed.
    pub fn take_changed(
        &mut self,
        relevance: &Relevance,
        samples: &[Sample],
        wanted: u64,
        scratch: &mut Vec<u32>,
    ) -> u64 {
        let due = self.stale & wanted;
        if due != 0 {
            self.list_candidates(relevance, due, scratch);
            bits(due).for_each(|bit| self.members[bit * self.count..][..self.count].fill((f64::NEG_INFINITY, 0)));
            scratch.iter().for_each(|&index| _ = self.offer(relevance, samples, index, due));
            self.update_bar(relevance);
        }
        let changed = (self.changed | due) & wanted;
        (self.stale, self.changed) = (self.stale & !wanted, self.changed & !wanted);
        changed
    }

    /// Gives each neighbour its new index. No test point may be stale.
    pub fn renumber(&mut self, moved: &[u32]) {
        for bit in bits(self.points) {
            self.members[bit * self.count..][..self.count]
                .iter_mut()
                .for_each(|member| member.1 = moved[member.1 as usize]);
        }
    }

    pub fn neighbours(&self, bit: usize) -> impl Iterator<Item = u32> {
        self.members[bit * self.count..][..self.count].iter().map(|member| member.1)
    }
}
