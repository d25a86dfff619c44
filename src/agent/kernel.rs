//! The kernel that an agent is using, as a caller sees it.

use crate::gp::{Prior, kernel::KernelKind};
use serde::Serialize;

/// The prior behind an agent's maps. It is the configured one, unless the agent learns or tunes it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AgentKernel {
    /// The shape of the correlation, which is never learned.
    pub kind: KernelKind,
    /// σ_f²
    pub signal_variance: f64,
    /// ℓ
    pub length_scale: f64,
    /// τ, in steps, which is never learned. A static field has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_scale: Option<f64>,
    /// μ₀
    pub prior_mean: f64,
    /// The variance of readings beyond the kernel and the stated noise, such as that of detail too fine for ℓ.
    pub roughness: f64,
}

impl AgentKernel {
    pub(super) fn new(Prior { kernel, mean }: Prior, roughness: f64) -> Self {
        Self {
            kind: kernel.kind,
            signal_variance: kernel.signal_variance,
            length_scale: kernel.length_scale,
            time_scale: kernel.time_scale,
            prior_mean: mean,
            roughness,
        }
    }
}
