//! Nested kriging, or NPAE (Rullière, Durrande, Bachoc and Chevalier, 2018): the best linear combination of experts.
//!
//! Expert i predicts Mᵢ = αᵢᵀ(yᵢ − μ₀) with αᵢ = (Kᵢ + noise)⁻¹kᵢ. Its covariance with the field is cᵢ = αᵢᵀkᵢ, and with
//! another expert Cᵢⱼ = αᵢᵀKᵢⱼαⱼ, while Cᵢᵢ = cᵢ. The mean is μ₀ + cᵀC⁻¹M and the variance σ_f² − cᵀC⁻¹c.

use super::{Prediction, Prior, Sample, factor::Factor};
use crate::{
    numerics::linalg::{dot, subtract_rows},
    parallel,
    world::{Point, grid::Grid, squared_distance},
};

/// Test points that are worked on together.
const CHUNK: usize = 96;
/// An expert that adds less than this share of its own variance to those before it is left out, as it adds only rounding.
const LEAST_NEWS: f64 = 1e-12;

/// A number for each sample of one expert, at each test point of a chunk.
type Rows = Vec<Vec<f64>>;

struct Expert<'a> {
    samples: &'a [Sample],
    factor: Factor,
    /// Kᵢⱼ with each earlier expert, by this expert's samples.
    covariances: Vec<Rows>,
}

/// The prediction at `step` from experts that each have one list of samples.
pub fn predict(grid: &Grid, prior: &Prior, step: u32, lists: &[Vec<Sample>]) -> Prediction {
    let kernel = &prior.kernel;
    let mut experts = Vec::<Expert>::new();
    for samples in lists.iter().filter(|samples| !samples.is_empty()) {
        let mut factor = Factor::default();
        factor.extend_to(prior, samples, &vec![0.0; samples.len()]);
        let with = |earlier: &Expert| -> Rows {
            let row = |a: &Sample| {
                earlier.samples.iter().map(|b| kernel.signal_variance * a.correlation(b, kernel)).collect()
            };
            samples.iter().map(row).collect()
        };
        experts.push(Expert { samples, factor, covariances: experts.iter().map(with).collect() });
    }
    let points: Vec<Point> = grid.points().collect();
    let chunks = parallel::map(points.chunks(CHUNK), |points| predict_chunk(prior, step, &experts, points));
    let (mean, variance) = chunks.into_iter().flatten().unzip();
    Prediction { mean, variance }
}

fn predict_chunk(prior: &Prior, step: u32, experts: &[Expert], points: &[Point]) -> Vec<(f64, f64)> {
    let sum_of_products = |a: &Rows, b: &Rows| -> Vec<f64> {
        let mut sums = vec![0.0; points.len()];
        for (a, b) in a.iter().zip(b) {
            sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += a * b);
        }
        sums
    };
    let mut weights = Vec::<Rows>::new();
    let mut means = Rows::new();
    let mut covariances = Vec::<Rows>::new();
    for expert in experts {
        let whitened = expert.whitened_covariances(prior, step, points);
        let values = expert.factor.whitened.iter().map(|&value| vec![value; points.len()]).collect();
        means.push(sum_of_products(&whitened, &values));
        let own = sum_of_products(&whitened, &whitened);
        let alpha = expert.back_substitute(whitened);
        let with_earlier = expert.covariances.iter().zip(&weights).map(|(matrix, theirs)| {
            let mut negated = vec![vec![0.0; points.len()]; matrix.len()];
            let mut targets: Vec<&mut [f64]> = negated.iter_mut().map(|row| &mut row[..]).collect();
            subtract_rows(&mut targets, &matrix.iter().map(|row| &row[..]).collect::<Vec<_>>(), theirs);
            sum_of_products(&alpha, &negated).into_iter().map(|sum| -sum).collect()
        });
        covariances.push(with_earlier.chain([own]).collect());
        weights.push(alpha);
    }
    (0..points.len()).map(|k| combine(prior, experts.len(), |i| means[i][k], |i, j| covariances[i][j][k])).collect()
}

impl Expert<'_> {
    /// L⁻¹k
    fn whitened_covariances(&self, prior: &Prior, step: u32, points: &[Point]) -> Rows {
        let kernel = &prior.kernel;
        let mut rows = Rows::new();
        for (index, sample) in self.samples.iter().enumerate() {
            let correlation =
                |&at: &Point| kernel.correlation_apart(squared_distance(at, sample.at), step - sample.step);
            let mut row: Vec<f64> = points.iter().map(|at| kernel.signal_variance * correlation(at)).collect();
            let (weights, scale) = self.factor.row(index);
            subtract_rows(&mut [&mut row], &[weights], &rows);
            row.iter_mut().for_each(|entry| *entry *= scale);
            rows.push(row);
        }
        rows
    }

    /// α = L⁻ᵀ(L⁻¹k)
    fn back_substitute(&self, mut rows: Rows) -> Rows {
        for index in (0..rows.len()).rev() {
            let column: Vec<f64> = (index + 1..rows.len()).map(|below| self.factor.row(below).0[index]).collect();
            let (upper, solved) = rows.split_at_mut(index + 1);
            subtract_rows(&mut [&mut upper[index]], &[&column], solved);
            let scale = self.factor.row(index).1;
            upper[index].iter_mut().for_each(|entry| *entry *= scale);
        }
        rows
    }
}

/// Factorises C by rows at one test point. `covariance(i, j)` is for j ≤ i.
fn combine(
    prior: &Prior,
    experts: usize,
    mean: impl Fn(usize) -> f64,
    covariance: impl Fn(usize, usize) -> f64,
) -> (f64, f64) {
    // For each expert in use: its place, its row of the factor, and the diagonal entry.
    let mut used: Vec<(usize, Vec<f64>, f64)> = Vec::new();
    let mut with_field = Vec::new();
    let mut values = Vec::new();
    for expert in 0..experts {
        let own = covariance(expert, expert);
        let mut row = Vec::with_capacity(used.len());
        for (earlier, theirs, diagonal) in &used {
            row.push((covariance(expert, *earlier) - dot(&row, theirs)) / diagonal);
        }
        let news = own - dot(&row, &row);
        if news > LEAST_NEWS * own && own > 1e-200 {
            let diagonal = news.sqrt();
            with_field.push((own - dot(&row, &with_field)) / diagonal);
            values.push((mean(expert) - dot(&row, &values)) / diagonal);
            used.push((expert, row, diagonal));
        }
    }
    let variance = prior.kernel.signal_variance - dot(&with_field, &with_field);
    (prior.mean + dot(&with_field, &values), variance.max(prior.least_variance()))
}
