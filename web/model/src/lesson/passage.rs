//! One idea of the article: a few paragraphs, a figure, and a question that the figure answers.

use super::{
    measure::Measure,
    scene::{self, Claims, Moves},
};
use crate::editor::{edit::Edit, snapshot::Snapshot, view::View};
use lidgpr::unstable::error::Result;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Passage {
    /// Paragraphs, with `**` around each term that they define.
    pub text: Vec<String>,
    preset: String,
    pub scene: Moves,
    pub figure: Figure,
    pub prediction: Option<Prediction>,
    #[serde(default)]
    pub claims: Claims,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prediction {
    pub question: String,
    pub choices: Vec<String>,
    pub answer: usize,
    /// What happens to the figure once the reader has chosen.
    pub reveal: Moves,
    pub outcome: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Figure {
    pub panels: Vec<Panel>,
    #[serde(default)]
    pub controls: Vec<Control>,
    /// Live numbers, each with the words that follow it.
    #[serde(default)]
    pub readouts: Vec<(Measure, String)>,
    pub caption: String,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Panel {
    World,
    /// One agent's learned map.
    Map(usize),
    Line(LinePlot),
    /// Each agent's running average of the precision at one shared point, which is given by its place among them.
    Consensus(usize),
}

/// The first agent's mean and band along the first row of the grid.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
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

#[derive(Debug, Deserialize)]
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
        self.scene.start(scene::named(&self.preset)?, View::default())
    }

    /// What it shows afterwards.
    pub fn after(&self) -> Result<Snapshot> {
        let before = self.before()?;
        if let Some(prediction) = &self.prediction { prediction.reveal.after(before) } else { Ok(before) }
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
