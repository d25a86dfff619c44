//! The parts of an imported scenario that do not depend on what the data says.

use super::links;
use crate::{
    gp::{
        Local,
        kernel::{Kernel, KernelKind},
    },
    methods::{
        lidgpr::{Gain, lidgpr},
        shared::Shared,
    },
    scenario::{Labels, ScenarioSpec, VERSION, geo::Projection},
    world::{COORDINATES, grid::Domain},
};

const TEST_POINTS: f64 = 3_000.0;

/// What the data is called, and where it lies.
pub struct Naming {
    pub name: String,
    pub labels: Labels,
    pub projection: Option<Projection>,
}

/// The agents and the fit come later.
pub fn blank(Naming { name, labels, projection }: Naming, domain: Domain) -> ScenarioSpec {
    let pitch = (domain.width() * domain.height() / TEST_POINTS).sqrt();
    ScenarioSpec {
        version: VERSION,
        name,
        seed: 1,
        steps: 1,
        domain,
        // Odd, so that shared points reach every edge.
        grid: [domain.width(), domain.height()].map(|side| ((side / pitch) as usize).clamp(2, 200) | 1),
        labels,
        shared: Shared::Stride { every: 2 },
        // Measured fields are rougher than the squared exponential allows.
        kernel: Kernel { kind: KernelKind::Matern32, signal_variance: 1.0, length_scale: 1.0, time_scale: None },
        prior_mean: 0.0,
        local: Local::Neighbours { count: 8 },
        clock: None,
        rounds: 1,
        restarts: Vec::new(),
        method: lidgpr(Gain::Full),
        projection,
        tuning: Default::default(),
        study: None,
        field: None,
        network: links::ring(1),
        radio: Default::default(),
        events: Vec::new(),
        agents: Vec::new(),
    }
}

/// Adds `margin` of the longer side all round, and breadth where there is little or none.
pub fn padded(extent: Domain, margin: f64) -> Domain {
    let farthest = extent.x.iter().chain(&extent.y).fold(0.0, |most: f64, edge| most.max(edge.abs()));
    let least = (1e-9 * farthest).max(1e-8);
    let span = if extent.span() > least { extent.span() } else { (100.0 * least).max(2.0) };
    let pad = |[low, high]: [f64; 2]| {
        let extra = if high - low < span / 10.0 { (span / 3.0 - (high - low)) / 2.0 } else { margin * span };
        [(low - extra).max(COORDINATES[0]), (high + extra).min(COORDINATES[1])]
    };
    Domain { x: pad(extent.x), y: pad(extent.y) }
}
