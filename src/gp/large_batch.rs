//! Solves several regressions side by side, one in each SIMD lane, where they have too many samples for
//! [`super::batch`]. That takes a third of the time of solving them one by one.

use super::{Prior, Sample, kernel::correlate_all};
use crate::{
    numerics::lanes::{LANES, Lanes, add_product},
    world::squared_distance,
};
use multiversion::multiversion;
use std::array::from_fn;

/// Beyond this many neighbours a batch outgrows the processor's cache, and one regression at a time is as quick.
pub const MOST_BATCHED: usize = 160;
/// Rows that are eliminated together, to share their loads.
const ROWS: usize = 4;

/// The indices of a test point's neighbours, and its ρ to each.
pub type Neighbourhood<'a> = (&'a [u32], &'a [f64]);

/// The mean and variance in each lane. All lanes have equally many neighbours. No lane affects another.
pub fn solve(
    prior: &Prior,
    samples: &[Sample],
    lanes: [Neighbourhood; LANES],
    rows: &mut Vec<Lanes>,
) -> (Lanes, Lanes) {
    let count = lanes[0].0.len();
    let signal = prior.kernel.signal_variance;
    let members: Vec<[Sample; LANES]> = (0..count).map(|i| lanes.map(|lane| samples[lane.0[i] as usize])).collect();
    // The lower triangle of (K + noise)/σ_f², then ρ to the test point, the values, and spare rows for a whole block.
    rows.resize((count + 1 + ROWS) * count, [0.0; LANES]);
    let mut ages = vec![[0.0; LANES]; count];
    for (i, (ours, row)) in members.iter().zip(rows.chunks_mut(count)).enumerate() {
        for ((theirs, entry), age) in members[..i].iter().zip(&mut *row).zip(&mut ages) {
            *entry = from_fn(|lane| squared_distance(ours[lane].at, theirs[lane].at));
            if prior.kernel.time_scale.is_some() {
                *age = from_fn(|lane| f64::from(ours[lane].step.abs_diff(theirs[lane].step)));
            }
        }
        correlate_all(&prior.kernel, row[..i].as_flattened_mut(), ages.as_flattened());
        row[i] = ours.map(|sample| prior.floored(sample.noise) / signal);
    }
    let (near, values) = rows[count * count..].split_at_mut(count);
    values.fill([0.0; LANES]);
    for i in 0..count {
        near[i] = lanes.map(|lane| lane.1[i]);
        values[i] = members[i].map(|sample| sample.value - prior.mean);
    }

    eliminate(rows, count);
    let (near, values) = rows[count * count..].split_at(count);
    let dot = |other: &[Lanes]| near.iter().zip(other).fold([0.0; LANES], |sum, (&a, &b)| add_product(sum, a, b));
    let means = dot(values).map(|pull| prior.mean + pull);
    let variances = dot(near).map(|explained| (signal * (1.0 - explained)).max(prior.least_variance()));
    (means, variances)
}

/// Cholesky factorisation, column by column. The diagonal holds the noise, and the rows below become L⁻¹ times themselves.
#[multiversion(targets("x86_64+avx2"))]
fn eliminate(rows: &mut [Lanes], count: usize) {
    for j in 0..count {
        let (above, below) = rows.split_at_mut((j + 1) * count);
        let (line, noise) = above[j * count..].split_at(j);
        let explained = line.iter().fold([0.0; LANES], |sum, &entry| add_product(sum, entry, entry));
        // The latent variance here cannot be negative, whatever rounding says.
        let scale: Lanes = from_fn(|lane| 1.0 / ((1.0 - explained[lane]).max(0.0) + noise[0][lane]).sqrt());
        for block in below.chunks_exact_mut(ROWS * count) {
            let known: [&[Lanes]; ROWS] = from_fn(|row| &block[row * count..][..j]);
            let mut sums = [[0.0; LANES]; ROWS];
            for (k, &weight) in line.iter().enumerate() {
                for row in 0..ROWS {
                    sums[row] = add_product(sums[row], known[row][k], weight);
                }
            }
            for (row, sum) in sums.iter().enumerate() {
                let entry = &mut block[row * count + j];
                *entry = from_fn(|lane| (entry[lane] - sum[lane]) * scale[lane]);
            }
        }
    }
}
