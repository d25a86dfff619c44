//! What is being looked at, apart from the scenario and the step. Links and stored work carry it.

use super::{
    fixed_links::FixedLinks,
    mismatch::{any_fault, has_own_prior},
};
use lidgpr::{
    Local, Method, Scenario,
    unstable::{
        error::Result,
        methods::{relay::relay, shared::Shared},
        scenario::ScenarioSpec,
        study::compared_methods::ComparedMethods,
        world::Point,
    },
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// A view that names no layout was made for the workbench, and showed variance and error.
    #[serde(default = "Layout::workbench")]
    pub layout: Layout,
    #[serde(default = "Shown::variance_and_error")]
    pub shown: Shown,
    /// Maps show one flat square for each test point.
    pub cells: bool,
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
    #[serde(rename = "rival")]
    pub comparison: Comparison,
    /// What the Experiment tab compares.
    #[serde(skip_serializing_if = "ComparedMethods::is_usual")]
    pub compared: ComparedMethods,
    /// The phase being edited.
    pub phase: usize,
    /// New links are one-way.
    pub one_way: bool,
    /// Link edits become events at the present step.
    pub from_here: bool,
    /// The brush takes shared points away.
    pub erase: bool,
    /// While links go by distance, the network from before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_links: Option<FixedLinks>,
    /// Whether the switch for learning and each map's ℓ are in sight, and the same for checking. A scene that has a use
    /// for one brings it out, and it then stays, so that switching it off does not take it away.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub offers_learning: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub offers_checking: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layout {
    /// The world, the agents' maps and one curve.
    #[default]
    Simple,
    /// Every map and tool, the network and the scores.
    Workbench,
}

impl Layout {
    fn workbench() -> Self {
        Self::Workbench
    }

    pub fn other(self) -> Self {
        if self == Self::Simple { Self::Workbench } else { Self::Simple }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// The mean, which fades into fog as the variance nears the prior's.
    Learned,
    Mean,
    Variance,
    /// The size of the mean's error. Where there is no true field, of its difference from the central baseline.
    Error,
}

/// Which quantities each agent has a map of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub learned: bool,
    pub variance: bool,
    pub error: bool,
}

impl Default for Shown {
    fn default() -> Self {
        Self::of(&[Quantity::Learned])
    }
}

impl Shown {
    pub const ALL: [Quantity; 3] = [Quantity::Learned, Quantity::Variance, Quantity::Error];

    pub fn of(quantities: &[Quantity]) -> Self {
        let [learned, variance, error] = Self::ALL.map(|quantity| quantities.contains(&quantity));
        Self { learned, variance, error }
    }

    fn variance_and_error() -> Self {
        Self::of(&[Quantity::Variance, Quantity::Error])
    }

    pub fn quantities(self) -> Vec<Quantity> {
        let chosen = Self::ALL.into_iter().zip([self.learned, self.variance, self.error]);
        chosen.filter_map(|(quantity, shown)| shown.then_some(quantity)).collect()
    }
}

/// Whose beliefs the maps show. The talking switch chooses between the first two.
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
    /// Draws, moves, links or cuts, by where a drag starts and ends.
    #[default]
    Auto,
    Move,
    Draw,
    Link,
    Share,
    Probe,
    Slice,
    /// Breaks or mends a sensor.
    Break,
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
pub struct Comparison {
    pub method: Method,
    pub local: Option<Local>,
    pub shared: Option<usize>,
}

impl Default for Comparison {
    fn default() -> Self {
        Self { method: relay(), local: None, shared: None }
    }
}

impl Comparison {
    pub fn of(&self, scenario: &Scenario) -> Result<Scenario> {
        scenario.with(|spec| {
            set_method(spec, self.method);
            spec.local = self.local.unwrap_or(spec.local);
            if let Some(count) = self.shared {
                spec.shared = shared_by_count(count.min(spec.points()), spec.grid);
            }
        })
    }
}

/// For the whole run. A saved class's own changes of method would otherwise override it.
pub fn set_method(spec: &mut ScenarioSpec, method: Method) {
    spec.method = method;
    spec.restarts.iter_mut().for_each(|restart| restart.method = None);
}

/// A regular stride where one gives exactly `count` points, so that the paper's layout can be found again.
pub fn shared_by_count(count: usize, grid: [usize; 2]) -> Shared {
    let mut strides = [1, 2].into_iter().map(|every| Shared::Stride { every });
    strides.find(|stride| stride.count(grid) == count).unwrap_or(Shared::Spread { count })
}

impl View {
    /// The plain view of another scenario, in the same layout.
    pub fn for_new_scene(&self) -> Self {
        Self {
            layout: self.layout,
            shown: self.shown,
            cells: self.cells,
            compared: self.compared.clone(),
            ..Self::default()
        }
    }

    /// Whether a click on a robot breaks or mends its sensor. The simple layout has no tools, so the scene decides.
    pub fn breaks_sensors(&self) -> bool {
        self.tool == Tool::Break || (self.layout == Layout::Simple && self.offers_checking)
    }

    /// Drops whatever `scenario` does not have, and whatever the layout has no control for.
    pub fn fit(&mut self, scenario: &Scenario) {
        self.offers_learning |= scenario.tuning.learn_kernel || has_own_prior(scenario);
        self.offers_checking |= scenario.tuning.screen_faults || any_fault(scenario);
        if self.layout == Layout::Simple {
            (self.tool, self.panel) = Default::default();
            self.mode = if self.mode == Mode::Alone { Mode::Alone } else { Mode::Together };
        }
        if self.shown.quantities().is_empty() {
            self.shown = Shown::default();
        }
        self.agent = self.agent.min(scenario.agents.len() - 1);
        self.phase = self.phase.min(scenario.network.phase_count() - 1);
        self.probe = self.probe.filter(|&point| point < scenario.points());
        self.slice = self.slice.filter(|ends| ends.iter().all(|&end| scenario.domain.clamp(end) == end));
    }
}
