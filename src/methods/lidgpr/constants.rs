//! The paper's constants that depend on σ_f² and the agents' noise.

use crate::gp::Prior;

/// χᵢ = 1/σᵢ² + 1/σ_f² and ψᵢ = σ_f²/(σ_f² + σᵢ²) for each agent, and c = Σ χψ / Σ χ.
struct Constants {
    chi: Vec<f64>,
    psi: Vec<f64>,
    c: f64,
}

impl Constants {
    fn new(prior: &Prior, noises: &[f64]) -> Self {
        let signal = prior.kernel.signal_variance;
        let floored = noises.iter().map(|&noise| prior.floored(noise));
        let (chi, psi): (Vec<f64>, Vec<f64>) =
            floored.map(|noise| (1.0 / noise + 1.0 / signal, signal / (signal + noise))).unzip();
        // Averaging differences from ψ₀ makes c exactly ψ when all noises are equal.
        let excess: f64 = chi.iter().zip(&psi).map(|(chi, each)| chi * (each - psi[0])).sum();
        Self { c: psi[0] + excess / chi.iter().sum::<f64>(), chi, psi }
    }
}

/// The gain as the paper prints it: max(0, c − ψᵢ).
pub fn printed_gain(prior: &Prior, noises: &[f64], agent: usize) -> f64 {
    let constants = Constants::new(prior, noises);
    (constants.c - constants.psi[agent]).max(0.0)
}

/// The paper's condition: σ_f² ≥ 1 and σ_χ²/(μ_χ² ε₊) ≤ σ²_min/σ²_max.
pub fn meets_condition(prior: &Prior, noises: &[f64]) -> bool {
    let Constants { chi, psi, c } = Constants::new(prior, noises);
    let signal = prior.kernel.signal_variance;
    let mean = chi.iter().sum::<f64>() / chi.len() as f64;
    let spread: f64 = chi.iter().map(|chi| (chi / mean + 1.0).powi(2)).sum();
    let margin = psi.iter().map(|psi| c * signal - psi).filter(|&margin| margin > 0.0).reduce(f64::min);
    let floored = || noises.iter().map(|&noise| prior.floored(noise));
    let ratio = floored().fold(f64::INFINITY, f64::min) / floored().fold(0.0, f64::max);
    signal >= 1.0 && margin.is_some_and(|margin| spread / margin <= ratio)
}

/// The σ_f² from which the condition holds, or `None` if it fails up to 2⁹⁹.
pub fn condition_threshold(prior: &Prior, noises: &[f64]) -> Option<f64> {
    let holds = |signal_variance: f64| {
        let mut prior = *prior;
        prior.kernel.signal_variance = signal_variance;
        meets_condition(&prior, noises)
    };
    let mut high = (1..100).map(|power| libm::exp2(f64::from(power))).find(|&signal| holds(signal))?;
    let mut low = high / 2.0;
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}
