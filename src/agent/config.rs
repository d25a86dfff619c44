//! The small configuration that an agent is built from.

use super::checks;
use crate::{
    error::{Result, count_within, each, length, within},
    gp::{
        Local, Prior,
        kernel::{Kernel, KernelKind},
    },
    methods::{
        Method,
        config::{Reviews, TeamConfig},
        shared::Shared,
    },
    world::{
        VARIANCES,
        grid::{Domain, Grid},
    },
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What the agents of a team agree on before they start. It holds no field, no path and no network.
///
/// Its values are checked when an [`Agent`](crate::Agent) is built from it. It can be stored or sent as JSON.
///
/// ```
/// use lidgpr::{Agent, AgentConfig, KernelKind, Local};
///
/// # fn main() -> Result<(), lidgpr::Error> {
/// let config = AgentConfig::new([0.0, 100.0], [0.0, 50.0], [41, 21], &[0.1, 0.1, 0.3])
///     .with_kernel(KernelKind::Matern52, 4.0, 12.0)
///     .with_local(Local::Neighbours { count: 8 })
///     .with_method("pool".parse()?);
/// let mut agent = Agent::new(&config, 0)?;
/// assert_eq!(agent.predict().fused.variance[0], 4.0);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AgentConfig {
    pub(crate) domain: Domain,
    pub(crate) grid: [usize; 2],
    pub(crate) shared: Shared,
    pub(crate) kernel: Kernel,
    pub(crate) prior_mean: f64,
    pub(crate) local: Local,
    pub(crate) method: Method,
    pub(crate) noise_variances: Vec<f64>,
    #[serde(default)]
    pub(crate) online_signal_variance: bool,
    #[serde(default)]
    pub(crate) team_size: Option<usize>,
    #[serde(default)]
    pub(crate) budget: Option<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) learn_kernel: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) screen_faults: bool,
}

impl AgentConfig {
    /// A team that maps the rectangle `x` by `y` at `grid` test points across and up, with one agent for each noise
    /// variance σᵢ². The rest starts as LiDGPR on the nearest sample, sharing every second row and column, with a prior
    /// mean of 0 and a squared exponential kernel whose σ_f² and ℓ are 1.
    pub fn new(x: [f64; 2], y: [f64; 2], grid: [usize; 2], noise_variances: &[f64]) -> Self {
        Self {
            domain: Domain { x, y },
            grid,
            shared: Shared::Stride { every: 2 },
            kernel: Kernel {
                kind: KernelKind::SquaredExponential,
                signal_variance: 1.0,
                length_scale: 1.0,
                time_scale: None,
            },
            prior_mean: 0.0,
            local: Local::Nearest {},
            method: Method::default(),
            noise_variances: noise_variances.into(),
            online_signal_variance: false,
            team_size: None,
            budget: None,
            learn_kernel: false,
            screen_faults: false,
        }
    }

    /// Sets the kernel's shape, its signal variance σ_f² and its length scale ℓ.
    pub fn with_kernel(self, kind: KernelKind, signal_variance: f64, length_scale: f64) -> Self {
        Self { kernel: Kernel { kind, signal_variance, length_scale, ..self.kernel }, ..self }
    }

    /// Takes the field to change: its correlation with itself falls by a factor of e in this many steps.
    pub fn with_time_scale(self, steps: f64) -> Self {
        Self { kernel: Kernel { time_scale: Some(steps), ..self.kernel }, ..self }
    }

    /// Sets μ₀, the value expected where nothing is known.
    pub fn with_prior_mean(self, prior_mean: f64) -> Self {
        Self { prior_mean, ..self }
    }

    /// Sets which of its samples an agent's own map uses.
    pub fn with_local(self, local: Local) -> Self {
        Self { local, ..self }
    }

    /// Sets the way of talking.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Makes Z_agg every k-th row and column of the grid, from 0.
    pub fn with_shared_stride(self, every: usize) -> Self {
        Self { shared: Shared::Stride { every }, ..self }
    }

    /// Makes Z_agg the test points with these indices.
    pub fn with_shared_points(self, indices: &[usize]) -> Self {
        Self { shared: Shared::Indices { indices: indices.into() }, ..self }
    }

    /// Has the agents estimate σ_f² from their samples, never below the kernel's, and adopt the largest estimate that
    /// their messages bring them.
    pub fn with_online_signal_variance(self) -> Self {
        Self { online_signal_variance: true, ..self }
    }

    /// Has the agents start from the kernel and μ₀, and learn better ones. [`Agent::kernel`](crate::Agent::kernel) gives
    /// the one in use.
    pub fn with_learned_kernel(self) -> Self {
        Self { learn_kernel: true, ..self }
    }

    /// Has the agents look for faulty sensors, and correct or leave out their readings.
    /// [`Agent::suspects`](crate::Agent::suspects) names them.
    pub fn with_fault_screening(self) -> Self {
        Self { screen_faults: true, ..self }
    }

    /// Sets how many agents really take part, where fewer do than there are noise variances. The committee and basis
    /// methods multiply by this number.
    pub fn with_team_size(self, agents: usize) -> Self {
        Self { team_size: Some(agents), ..self }
    }

    /// The position of each test point, in the order of a [`Prediction`](crate::Prediction).
    pub fn test_points(&self) -> Result<Vec<[f64; 2]>> {
        checks::test_points(&self.domain, self.grid, &self.shared)?;
        Ok(Grid::new(self.domain, self.grid).points().collect())
    }

    pub(crate) fn check(&self) -> Result<Arc<TeamConfig>> {
        let prior = Prior { kernel: self.kernel, mean: self.prior_mean };
        let noises = self.noise_variances.clone();
        checks::test_points(&self.domain, self.grid, &self.shared)?;
        checks::model(&prior, self.local)?;
        self.method.check(self.kernel.time_scale.is_some()).map_err(|error| error.under("method"))?;
        let reviews = Reviews { learn_kernel: self.learn_kernel, screen_faults: self.screen_faults };
        self.method.check_reviews(reviews, self.online_signal_variance)?;
        length("noise_variances", noises.len(), [1, checks::AGENTS])?;
        each("noise_variances", &noises, |&noise| within("", noise, VARIANCES))?;
        let team_size = self.team_size.unwrap_or(noises.len());
        count_within("team_size", team_size, [1, checks::AGENTS])?;
        let grid = Arc::new(Grid::new(self.domain, self.grid));
        let shared = self.shared.indices(&grid, |_| true);
        Ok(Arc::new(TeamConfig {
            grid,
            prior,
            local: self.local,
            shared,
            noises,
            team_size,
            budget: self.budget,
            reviews,
        }))
    }
}
