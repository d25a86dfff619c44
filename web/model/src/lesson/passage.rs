//! One idea of the article: a few paragraphs, a figure, and a question that the figure answers.

use super::{
    measure::Measure,
    scene::{Claims, Moves, Preset, under},
};
use crate::editor::{
    edit::Edit,
    snapshot::Snapshot,
    view::{Quantity, View},
};
use lidgpr::unstable::error::Result;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Passage {
    /// Paragraphs, with `**` around each term that they define.
    pub text: Vec<String>,
    pub(super) preset: Preset,
    #[serde(default)]
    pub scene: Moves,
    pub figure: Figure,
    pub prediction: Option<Prediction>,
    #[serde(default)]
    pub claims: Claims,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Prediction {
    pub question: String,
    pub choices: Vec<String>,
    pub answer: usize,
    /// Another scenario for the answer, in place of the scene's.
    pub(super) preset: Option<Preset>,
    /// What happens to the figure once the reader has chosen.
    #[serde(default)]
    pub reveal: Moves,
    #[serde(default)]
    pub outcome: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Figure {
    pub panels: Vec<Panel>,
    #[serde(default)]
    pub controls: Vec<Control>,
    /// Live numbers, each with the words that follow it. In those, `{agent}` stands for the selected agent's name.
    #[serde(default)]
    pub readouts: Vec<(Measure, String)>,
    #[serde(default)]
    pub caption: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Panel {
    World,
    /// One agent's learned map.
    Map(usize),
    /// The variance of one agent's map, and the size of its error.
    Variance(usize),
    Error(usize),
    Line(LinePlot),
    /// Each agent's running average of the precision at one shared point, which is given by its place among them.
    Consensus(usize),
}

/// The first agent's mean and band along the first row of the grid.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct LinePlot {
    #[serde(default)]
    pub marks: Vec<Mark>,
    /// The curves that are named on the plot, each at some x. The truth and the draws are drawn only if named.
    pub labels: Vec<(Curve, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Curve {
    Mean,
    Band,
    /// The band from the agent's own samples.
    Alone,
    Truth,
    /// Curves drawn at random from the posterior.
    Draws,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    /// The reader can add, move and remove samples.
    Editable,
    Shared,
    Cells,
    /// Those that the last agent has sent under pool.
    Records,
    /// The last agent's samples that an eavesdropper has recovered.
    Overheard,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Control {
    /// Buttons that add a sample and clear them all.
    Samples,
    LengthScale,
    Noise,
    Memory,
    Loss,
    Shared,
    SharedOnLine,
    Talking,
    Time,
    /// Buttons, each with its name and its edits.
    Choice {
        label: String,
        options: Vec<(String, Vec<Edit>)>,
    },
}

impl Passage {
    /// What the figure shows before the reader predicts.
    pub fn before(&self) -> Result<Snapshot> {
        self.scene.start(self.preset.scenario()?, View::default()).map_err(under("scene"))
    }

    /// What it shows afterwards.
    pub fn after(&self) -> Result<Snapshot> {
        let before = self.before()?;
        let Some(Prediction { preset, reveal, .. }) = &self.prediction else { return Ok(before) };
        let swapped = preset.as_ref().map(Preset::scenario).transpose().map_err(under("prediction"))?;
        let start = Snapshot { scenario: swapped.unwrap_or(before.scenario), ..before };
        reveal.after(start).map_err(under("prediction.reveal"))
    }
}

impl Panel {
    /// Whose map it is and of what, if it is an agent's.
    pub fn map(&self) -> Option<(usize, Quantity)> {
        match *self {
            Self::Map(agent) => Some((agent, Quantity::Learned)),
            Self::Variance(agent) => Some((agent, Quantity::Variance)),
            Self::Error(agent) => Some((agent, Quantity::Error)),
            Self::World | Self::Line(_) | Self::Consensus(_) => None,
        }
    }
}

impl LinePlot {
    pub fn has(&self, mark: Mark) -> bool {
        self.marks.contains(&mark)
    }

    pub fn names(&self, curve: Curve) -> bool {
        self.labels.iter().any(|(named, _)| *named == curve)
    }
}
