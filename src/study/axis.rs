//! The settings that a sweep can vary, and the values it tries.

use super::cells::figure;
use crate::{
    gp::Local,
    methods::shared::Shared,
    scenario::{Scenario, ScenarioSpec},
    words::grouped,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), value(rename_all = "snake_case"))]
pub enum Axis {
    Shared,
    SignalVariance,
    Neighbours,
}

impl Axis {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Shared => "shared points",
            Self::SignalVariance => "σ_f²",
            Self::Neighbours => "neighbours M",
        }
    }

    pub(super) fn values(self, scenario: &Scenario) -> Vec<f64> {
        let mut values: Vec<f64> = match self {
            Self::Shared => [400, 100, 32, 16, 8, 4, 2, 1].map(|part| scenario.points().div_ceil(part) as f64).into(),
            Self::SignalVariance => {
                (-4..=5).map(|power| scenario.kernel.signal_variance * libm::exp2(f64::from(power))).collect()
            }
            Self::Neighbours => {
                let most = scenario.sample_count(scenario.steps).max(1);
                [1, 2, 3, 4, 6, 8, 12, 16, 24].map(|count| count.min(most) as f64).into()
            }
        };
        values.dedup();
        values
    }

    pub(super) fn set(self, spec: &mut ScenarioSpec, value: f64) {
        match self {
            Self::Shared => spec.shared = Shared::Spread { count: value as usize },
            Self::SignalVariance => spec.kernel.signal_variance = value,
            Self::Neighbours => spec.local = Local::Neighbours { count: value as usize },
        }
    }

    pub(super) fn text(self, value: f64) -> String {
        if self == Self::SignalVariance { figure(value) } else { grouped(value as u64) }
    }
}
