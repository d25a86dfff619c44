//! Which methods the page compares, as a link carries it.

use super::arm::StudyArm;
use crate::{
    error::Result,
    experiment::method_choice::MethodChoice,
    gp::Local,
    methods::Method,
    scenario::{Scenario, local_text::NEIGHBOURS},
};
use serde::{Deserialize, Serialize};

/// Each is a whole run in memory, and a map on the screen.
pub const MOST_SHOWN: usize = 10;
/// The usual methods get the full model if a step of each takes no longer than this.
const QUICK_STEP_SECONDS: f64 = 0.02;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ComparedMethods {
    /// Empty for the usual ones.
    pub chosen: Vec<MethodChoice>,
    /// The numbers that a link may carry in a step, in place of the scenario's budget.
    pub budget: Option<usize>,
}

impl ComparedMethods {
    pub fn is_usual(&self) -> bool {
        *self == Self::default()
    }

    /// The methods, each with its local model. The usual ones are the scenario's own, and then one of each kind on the
    /// best local model that is quick enough for all of them.
    pub fn list(&self, scenario: &Scenario) -> Vec<MethodChoice> {
        if !self.chosen.is_empty() {
            return self.chosen.iter().take(MOST_SHOWN).map(|choice| choice.resolved(scenario.local)).collect();
        }
        let is_quick = |method: Method| {
            let cost = |local| StudyArm::of(Some(method), local).cost(scenario, scenario.steps).seconds;
            cost(Local::Full {}) - cost(Local::Nearest {}) <= QUICK_STEP_SECONDS * scenario.steps as f64
        };
        let best =
            if Method::defaults().all(is_quick) { Local::Full {} } else { Local::Neighbours { count: NEIGHBOURS } };
        let own = MethodChoice::of(scenario);
        let kinds = Method::defaults().map(|method| MethodChoice { method, local: Some(best) });
        [own].into_iter().chain(kinds.filter(|&choice| choice != own)).take(MOST_SHOWN).collect()
    }

    /// The scenario with this budget.
    pub fn budgeted(&self, scenario: &Scenario) -> Result<Scenario> {
        scenario.with(|spec| spec.radio.budget = self.budget.or(spec.radio.budget))
    }
}
