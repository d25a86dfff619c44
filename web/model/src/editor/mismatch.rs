//! Ways in which a scenario's world is not as its agents are told.

use lidgpr::unstable::{
    scenario::ScenarioSpec,
    world::field::{Field, OwnPrior},
};

pub fn any_fault(spec: &ScenarioSpec) -> bool {
    spec.agents.iter().any(|agent| agent.fault.is_some())
}

/// Whether the field is drawn from a prior of its own, which need not be the one that the agents are given.
pub fn has_own_prior(spec: &ScenarioSpec) -> bool {
    matches!(&spec.field, Some(Field::Prior(own)) if *own != OwnPrior::default())
}
