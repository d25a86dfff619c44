//! Whole curves drawn at random from a Gaussian process, before or after its samples.

use lidgpr::{
    Local,
    unstable::{
        gp::{Model, Prior, Sample},
        world::{
            field::{Field, Ingredients},
            grid::Grid,
            random::{Purpose, Stream},
            truth::Truth,
        },
    },
};
use std::sync::Arc;

/// How many a plot shows.
pub const DRAWS: u64 = 7;

/// One draw from the posterior at every test point, by Matheron's rule: a draw from the prior, plus the regression on
/// how far the samples are from it. One seed gives curves that move smoothly as the samples and the kernel do.
pub fn posterior_draw(grid: &Arc<Grid>, prior: Prior, samples: &[Sample], seed: u64) -> Vec<f64> {
    let ingredients = Ingredients {
        seed,
        prior_mean: prior.mean,
        signal_variance: prior.kernel.signal_variance,
        length_scale: prior.kernel.length_scale,
        spectral_freedom: prior.kernel.spectral_freedom(),
        ..Ingredients::default()
    };
    let draw = Truth::new(&Field::prior(), grid, ingredients);
    let mut noise = Stream::new(seed, Purpose::Noise, [0, 0]);
    let mut correction = Model::new(Local::Full {}, grid, Prior { mean: 0.0, ..prior });
    for &sample in samples {
        let reading = draw.at(sample.at).unwrap_or(prior.mean) + sample.noise.sqrt() * noise.normal();
        correction.learn(Sample { value: sample.value - reading, ..sample });
    }
    draw.values.iter().zip(&correction.predict().mean).map(|(value, change)| value + change).collect()
}
