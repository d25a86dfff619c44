//! Finds the parameters with the least misfit.

const MOST_TRIALS: usize = 90;

#[derive(Clone, Copy)]
pub struct Trial {
    /// ln ℓ and ln g.
    pub at: [f64; 2],
    /// −2 ln L, but for a constant.
    pub misfit: f64,
    pub mean: f64,
    pub signal: f64,
}

/// A coarse lattice, as the likelihood can have several peaks, then a pattern search from its best point.
pub fn search(bounds: [[f64; 2]; 2], trial: impl Fn([f64; 2]) -> Trial) -> Trial {
    let place =
        |shares: [f64; 2]| [0, 1].map(|i| bounds[i][0] + shares[i].clamp(0.0, 1.0) * (bounds[i][1] - bounds[i][0]));
    let mut tried: Vec<Trial> = Vec::new();
    let mut shares = [0.5; 2];
    let mut best = trial(place(shares));
    let mut attempt = |candidate: [f64; 2], shares: &mut [f64; 2]| {
        let at = place(candidate);
        if tried.len() >= MOST_TRIALS || tried.iter().any(|earlier| earlier.at == at) {
            return false;
        }
        let outcome = trial(at);
        tried.push(outcome);
        // The margin keeps rounding from steering the search across a plateau.
        let better = outcome.misfit < best.misfit - 1e-6;
        if better {
            best = outcome;
            *shares = candidate.map(|share| share.clamp(0.0, 1.0));
        }
        better
    };
    for length in [0.125, 0.375, 0.625, 0.875] {
        for ratio in [0.25, 0.5, 0.75] {
            attempt([length, ratio], &mut shares);
        }
    }
    // A longer ℓ goes with a larger σ_f² and so a smaller g, which the diagonal moves follow.
    let mut moves = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0], [1.0, -1.0], [-1.0, 1.0]];
    let mut stride = 0.125;
    while stride > 0.003 {
        let from = shares;
        match moves.iter().position(|step| attempt([0, 1].map(|i| from[i] + stride * step[i]), &mut shares)) {
            Some(good) => moves[..=good].rotate_right(1),
            None => stride /= 2.0,
        }
    }
    best
}

/// A pattern search from `start`, over logarithms of which the first two are ℓ and g. Gives the place and its misfit.
pub fn descend<const N: usize>(
    bounds: [[f64; 2]; N],
    start: [f64; N],
    misfit: impl Fn([f64; N]) -> f64,
) -> ([f64; N], f64) {
    let clamp = |at: [f64; N]| std::array::from_fn(|i| at[i].clamp(bounds[i][0], bounds[i][1]));
    let axes = (0..N).map(|axis| std::array::from_fn(|i| f64::from(u8::from(i == axis))));
    // Longer scales go with a larger σ_f² and so a smaller g.
    let ridge: [f64; N] = std::array::from_fn(|i| if i == 1 { -1.0 } else { 1.0 });
    let mut moves: Vec<[f64; N]> =
        axes.chain([ridge]).flat_map(|step: [f64; N]| [step, step.map(|part| -part)]).collect();
    let mut best: ([f64; N], f64) = (clamp(start), misfit(clamp(start)));
    let mut tried = vec![best.0];
    let mut stride = 1.6;
    while stride > 0.06 && tried.len() < 2 * MOST_TRIALS {
        let from = best.0;
        let good = moves.iter().position(|step| {
            let at = clamp(std::array::from_fn(|i| from[i] + stride * step[i]));
            if tried.iter().any(|earlier| earlier.iter().zip(at).all(|(a, b)| (a - b).abs() < 1e-9)) {
                return false;
            }
            tried.push(at);
            let outcome = misfit(at);
            // A twentieth is far below any evidence, and keeps the search off plateaus.
            let better = outcome < best.1 - 0.05;
            if better {
                best = (at, outcome);
            }
            better
        });
        match good {
            Some(good) => moves[..=good].rotate_right(1),
            None => stride /= 2.0,
        }
    }
    best
}
