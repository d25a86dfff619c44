//! Solves several small regressions side by side, one in each SIMD lane.

use super::{
    Prior, Sample,
    pairs::{Pairs, place},
};
use crate::numerics::lanes::{LANES, Lanes};
use std::array::from_fn;

/// Beyond this many neighbours, [`super::large_batch`] takes over.
pub const MOST_NEIGHBOURS: usize = 16;

/// The lower triangle of (K + noise)/σ_f², then two more rows: ρ to the test point, and the values.
pub struct Batch<'a> {
    prior: &'a Prior,
    samples: &'a [Sample],
    pairs: &'a mut Pairs,
    rows: [[Lanes; MOST_NEIGHBOURS]; MOST_NEIGHBOURS + 2],
}

impl<'a> Batch<'a> {
    pub fn new(prior: &'a Prior, samples: &'a [Sample], pairs: &'a mut Pairs) -> Self {
        Self { prior, samples, pairs, rows: [[[0.0; LANES]; MOST_NEIGHBOURS]; MOST_NEIGHBOURS + 2] }
    }

    /// Sets one lane from a test point's neighbours and its ρ to each.
    #[inline]
    pub fn load(&mut self, lane: usize, members: &[u32], correlations: &[f64]) {
        // With a constant count the compiler unrolls every loop.
        match members.len() {
            4 => self.load_first(4, lane, members, correlations),
            5 => self.load_first(5, lane, members, correlations),
            6 => self.load_first(6, lane, members, correlations),
            7 => self.load_first(7, lane, members, correlations),
            8 => self.load_first(8, lane, members, correlations),
            count => self.load_first(count.min(MOST_NEIGHBOURS), lane, members, correlations),
        }
    }

    #[inline(always)]
    fn load_first(&mut self, count: usize, lane: usize, members: &[u32], correlations: &[f64]) {
        let lane = lane % LANES;
        let members = &members[..count];
        let correlations = &correlations[..count];
        let mut seats = [0; MOST_NEIGHBOURS];
        self.pairs.seat(members, &mut seats);
        loop {
            let mut signs = 0;
            for i in 1..count {
                let known = self.pairs.row(seats[i]);
                for j in 0..count - 1 {
                    if j < i {
                        self.rows[i][j][lane] = known[place(seats[j])];
                        signs |= known[place(seats[j])].to_bits();
                    }
                }
            }
            if f64::from_bits(signs).is_sign_positive() {
                break;
            }
            self.pairs.work_out(&self.prior.kernel, self.samples, &seats[..count]);
        }
        for i in 0..count {
            let sample = &self.samples[members[i] as usize];
            self.rows[i][i][lane] = sample.noise;
            self.rows[count][i][lane] = correlations[i];
            self.rows[count + 1][i][lane] = sample.value;
        }
    }

    /// The mean and variance in each lane, by an L D Lᵀ factorisation in place. No lane affects another.
    #[inline(never)]
    pub fn solve(&mut self, count: usize) -> (Lanes, Lanes) {
        let prior = *self.prior;
        let count = count.min(MOST_NEIGHBOURS);
        let signal = prior.kernel.signal_variance;
        self.rows[count + 1][..count].iter_mut().for_each(|values| *values = values.map(|value| value - prior.mean));
        let mut pull = [0.0; LANES];
        let mut explained = [0.0; LANES];
        let per_signal = 1.0 / signal;
        // Column by column, the rows come to hold L D. `line` is row j of L.
        let mut inverses = [[0.0; LANES]; MOST_NEIGHBOURS];
        let mut line = [[0.0; LANES]; MOST_NEIGHBOURS];
        for j in 0..count {
            let mut latent = [1.0; LANES];
            for k in 0..j {
                line[k] = from_fn(|l| self.rows[j][k][l] * inverses[k][l]);
                latent = from_fn(|l| latent[l] - line[k][l] * self.rows[j][k][l]);
            }
            // The latent variance here cannot be negative, whatever rounding says.
            let noise = self.rows[j][j].map(|noise| prior.floored(noise) * per_signal);
            inverses[j] = from_fn(|l| 1.0 / (noise[l] + if latent[l] > 0.0 { latent[l] } else { 0.0 }));
            for row in &mut self.rows[j + 1..count + 2] {
                let mut entry = row[j];
                for (known, weight) in row[..j].iter().zip(&line) {
                    entry = from_fn(|l| entry[l] - known[l] * weight[l]);
                }
                row[j] = entry;
            }
            let near = self.rows[count][j];
            let value = self.rows[count + 1][j];
            let weight: Lanes = from_fn(|l| near[l] * inverses[j][l]);
            pull = from_fn(|l| pull[l] + weight[l] * value[l]);
            explained = from_fn(|l| explained[l] + weight[l] * near[l]);
        }
        (pull.map(|pull| prior.mean + pull), explained.map(|part| (signal * (1.0 - part)).max(prior.least_variance())))
    }
}
