//! Weighted sums of samples' covariances with the test points, for a kernel that is separable.
//!
//! A sample is then two short lists of factors, which stay in the processor's cache, and it adds nothing to the test
//! points beyond the kernel's reach. Terms are added in the order of the samples, so batching changes no bit.

use super::{footprint::Footprint, kernel::Kernel};
use crate::{
    gp::changes::Span,
    numerics::lanes::{LANES, Lanes},
    world::{Point, grid::Grid},
};
use multiversion::multiversion;
use std::array::from_fn;

/// The samples of a page. A byte tells them apart.
const PAGE: usize = 256;
/// The sums that share each load. WebAssembly's registers are half as wide.
pub const BATCH: usize = if cfg!(target_arch = "wasm32") { 2 } else { 4 };

/// All of it follows from the samples, so a copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
pub struct SeparableRows {
    pages: Vec<Page>,
    len: usize,
}

impl Clone for SeparableRows {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A strip is [`LANES`] columns of the grid.
#[derive(Debug)]
struct Page {
    /// Each sample's factors, by strip and by row.
    across: Vec<[Lanes; PAGE]>,
    up: Vec<[f64; PAGE]>,
    /// By row and then by strip: the samples that reach it, and how many they are.
    near: Vec<[u8; PAGE]>,
    counts: Vec<u16>,
}

impl Page {
    fn new(grid: &Grid) -> Self {
        let strips = grid.nx().div_ceil(LANES);
        Self {
            across: vec![[[0.0; LANES]; PAGE]; strips],
            up: vec![[0.0; PAGE]; grid.ny()],
            near: vec![[0; PAGE]; strips * grid.ny()],
            counts: vec![0; strips * grid.ny()],
        }
    }

    /// Those of its first `samples` that reach a strip of a row.
    #[inline(always)]
    fn near(&self, place: usize, samples: usize) -> &[u8] {
        let all = &self.near[place][..usize::from(self.counts[place])];
        if all.last().is_none_or(|&last| usize::from(last) < samples) {
            return all;
        }
        &all[..all.partition_point(|&sample| usize::from(sample) < samples)]
    }
}

impl SeparableRows {
    /// At most how many numbers it holds. A sample takes one for every column and row, and a byte for every strip of a row.
    pub fn numbers(grid: [usize; 2], samples: f64) -> f64 {
        let [nx, ny] = grid.map(|side| side.next_multiple_of(LANES) as f64);
        (samples + PAGE as f64) * (nx + ny + nx / LANES as f64 * ny / 8.0)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Keeps the first `count` samples, and the room of the others.
    pub fn truncate(&mut self, count: usize) {
        self.len = self.len.min(count);
        for (first, page) in (0..).step_by(PAGE).zip(&mut self.pages) {
            for place in 0..page.counts.len() {
                page.counts[place] = page.near(place, count.saturating_sub(first)).len() as u16;
            }
        }
    }

    /// Adds a sample, with its own kernel.
    pub fn push(&mut self, grid: &Grid, kernel: &Kernel, at: Point) {
        if self.len == self.pages.len() * PAGE {
            self.pages.push(Page::new(grid));
        }
        let page = &mut self.pages[self.len / PAGE];
        let sample = self.len % PAGE;
        let footprint = Footprint::everywhere(kernel, grid, at);
        let reach = kernel.squared_reach();
        let [across, up] = footprint.factors();
        let [columns, rows] = grid.around(at, reach);
        for (strip, factors) in page.across.iter_mut().zip(across.chunks(LANES)) {
            strip[sample][..factors.len()].copy_from_slice(factors);
        }
        page.up.iter_mut().zip(up).for_each(|(row, factor)| row[sample] = kernel.signal_variance * factor);
        for row in rows {
            let reached = footprint.within(&Span { row, columns: columns.clone() }, reach);
            if !reached.is_empty() {
                for place in (reached.start / LANES..reached.end.div_ceil(LANES)).map(|k| row * page.across.len() + k) {
                    page.near[place][usize::from(page.counts[place])] = sample as u8;
                    page.counts[place] += 1;
                }
            }
        }
        self.len += 1;
    }

    /// For each of up to [`BATCH`] lists of weights for the first samples, the weighted sum of their covariances.
    pub fn weighted_sums(&self, grid: &Grid, weights: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let strips = grid.nx().div_ceil(LANES);
        let mut sums = vec![vec![[0.0; LANES]; strips * grid.ny()]; weights.len()];
        add_pages(&self.pages, weights, &mut sums);
        let mut maps: Vec<Vec<f64>> = sums.into_iter().map(Vec::into_flattened).collect();
        for map in maps.iter_mut().filter(|map| map.len() > grid.len()) {
            (1..grid.ny()).for_each(|row| {
                map.copy_within(row * strips * LANES..row * strips * LANES + grid.nx(), row * grid.nx())
            });
            map.truncate(grid.len());
        }
        maps
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_pages(pages: &[Page], weights: &[Vec<f64>], sums: &mut [Vec<Lanes>]) {
    match sums {
        [a] => add_batch(pages, weights, [a]),
        [a, b] => add_batch(pages, weights, [a, b]),
        [a, b, c] if BATCH > 2 => add_batch(pages, weights, [a, b, c]),
        [a, b, c, d] if BATCH > 2 => add_batch(pages, weights, [a, b, c, d]),
        _ => debug_assert!(sums.is_empty()),
    }
}

#[inline(always)]
fn add_batch<const N: usize>(pages: &[Page], weights: &[Vec<f64>], mut sums: [&mut Vec<Lanes>; N]) {
    let samples = weights.iter().map(Vec::len).max().unwrap_or(0);
    let mut given = [[0.0; PAGE]; N];
    let mut scaled = [[0.0; PAGE]; N];
    for (first, page) in (0..samples).step_by(PAGE).zip(pages) {
        let count = PAGE.min(samples - first);
        for (given, weights) in given.iter_mut().zip(weights) {
            let part = &weights[first.min(weights.len())..weights.len().min(first + count)];
            given[..part.len()].copy_from_slice(part);
            given[part.len()..].fill(0.0);
        }
        for (row, up) in page.up.iter().enumerate() {
            let places = row * page.across.len()..(row + 1) * page.across.len();
            if page.counts[places.clone()].iter().all(|&count| count == 0) {
                continue;
            }
            for n in 0..N {
                for k in 0..count {
                    scaled[n][k] = given[n][k] * up[k];
                }
            }
            for (place, across) in places.zip(&page.across) {
                let totals = add_strip(from_fn(|n| sums[n][place]), page.near(place, count), &scaled, across);
                sums.iter_mut().zip(totals).for_each(|(sums, total)| sums[place] = total);
            }
        }
    }
}

/// The sums stay in registers while all the samples are added.
#[inline(always)]
fn add_strip<const N: usize>(
    mut sums: [Lanes; N],
    near: &[u8],
    weights: &[[f64; PAGE]; N],
    across: &[Lanes; PAGE],
) -> [Lanes; N] {
    for sample in near.iter().map(|&sample| usize::from(sample)) {
        for n in 0..N {
            for k in 0..LANES {
                sums[n][k] += weights[n][sample] * across[sample][k];
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{gp::kernel::KernelKind, scenario::arbitrary::Dice, world::grid::Domain};

    #[test]
    fn weighted_sums_equal_plain_ones_and_do_not_depend_on_the_batch() {
        for (seed, length_scale) in [0.05, 0.2, 3.0].into_iter().enumerate() {
            let mut dice = Dice::new(seed as u64);
            let mut rows = SeparableRows::default();
            let grid = Grid::new(Domain { x: [0.0, 4.0], y: [0.0, 4.0] }, [[19, 7], [16, 11], [3, 2]][seed]);
            let kernel =
                Kernel { kind: KernelKind::SquaredExponential, signal_variance: 1.3, length_scale, time_scale: None };
            let places: Vec<Point> = (0..2 * PAGE + 9).map(|_| dice.point()).collect();
            // Samples that are taken back must leave no trace.
            let others = (0..PAGE).map(|k| [k as f64 / 64.0, 1.0]);
            places[..100].iter().copied().chain(others).for_each(|at| rows.push(&grid, &kernel, at));
            rows.truncate(100);
            places[100..].iter().for_each(|&at| rows.push(&grid, &kernel, at));
            let lengths = [PAGE - 1, 2 * PAGE + 3, 5, PAGE];
            let weights = lengths.map(|length| (0..length).map(|_| dice.between(-1.0, 1.0)).collect::<Vec<f64>>());
            for batch in 1..=BATCH {
                for (map, weights) in rows.weighted_sums(&grid, &weights[..batch]).iter().zip(&weights) {
                    assert_eq!(*map, rows.weighted_sums(&grid, std::slice::from_ref(weights))[0]);
                    assert_eq!(map.len(), grid.len());
                    for (sum, point) in map.iter().zip(grid.points()) {
                        let plain: f64 =
                            weights.iter().zip(&places).map(|(w, &at)| w * kernel.covariance(at, point)).sum();
                        assert!((sum - plain).abs() < 1e-13, "{sum} against {plain}");
                    }
                }
            }
        }
    }
}
