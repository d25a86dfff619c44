//! What is being looked at, apart from the scenario and the step. Links and stored work carry it.

use crate::{
    gp::Local,
    methods::Method,
    methods::relay::relay,
    scenario::Scenario,
    util::error::Result,
    world::{Point, shared::Shared},
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub mode: Mode,
    pub tool: Tool,
    pub panel: Panel,
    /// The selected agent.
    pub agent: usize,
    pub enlarged: bool,
    /// Curves of the selected agent instead of the mean.
    pub agent_curves: bool,
    /// The test point whose arithmetic is shown.
    pub probe: Option<usize>,
    pub slice: Option<[Point; 2]>,
    pub rival: Rival,
    /// The phase being edited.
    pub phase: usize,
    /// New links are one-way.
    pub one_way: bool,
    /// Link edits become events at the present step.
    pub from_here: bool,
    /// The brush takes shared points away.
    pub erase: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Alone,
    #[default]
    Together,
    Change,
    Both,
    Compare,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tool {
    Move,
    #[default]
    Draw,
    Link,
    Share,
    Probe,
    Slice,
}

/// What the space under the maps shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Panel {
    #[default]
    Curves,
    Figures,
    Probe,
    Slice,
}

/// The second side of the compare view. What it leaves out is as in the scenario.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rival {
    pub method: Method,
    pub local: Option<Local>,
    pub shared: Option<usize>,
}

impl Default for Rival {
    fn default() -> Self {
        Self { method: relay(), local: None, shared: None }
    }
}

impl Rival {
    pub fn of(&self, scenario: &Scenario) -> Result<Scenario> {
        scenario.with(|spec| {
            spec.method = self.method;
            spec.local = self.local.unwrap_or(spec.local);
            if let Some(count) = self.shared {
                spec.shared = shared_by_count(count.min(spec.points()), spec.grid);
            }
        })
    }
}

/// A regular stride where one gives exactly `count` points, so that the paper's layout can be found again.
pub fn shared_by_count(count: usize, grid: [usize; 2]) -> Shared {
    let mut strides = [1, 2].into_iter().map(|every| Shared::Stride { every });
    strides.find(|stride| stride.count(grid) == count).unwrap_or(Shared::Spread { count })
}

impl View {
    /// Drops whatever `scenario` does not have.
    pub fn fit(&mut self, scenario: &Scenario) {
        self.agent = self.agent.min(scenario.agents.len() - 1);
        self.phase = self.phase.min(scenario.network.phase_count() - 1);
        self.probe = self.probe.filter(|&point| point < scenario.points());
        self.slice = self.slice.filter(|ends| ends.iter().all(|&end| scenario.domain.clamp(end) == end));
    }
}
