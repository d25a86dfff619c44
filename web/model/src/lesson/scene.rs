//! The scenes that lessons start from, the moves that change them, and what the text claims of them.

use super::measure::Measure;
use crate::editor::{edit::Edit, snapshot::Snapshot, view::View};
use lidgpr::{Scenario, unstable::error::Result};
use serde::Deserialize;

macro_rules! files {
    ($($key:literal)*) => { &[$(($key, include_str!(concat!("../../../../static/lessons/scenes/", $key, ".json")))),*] };
}

/// Scenes that only the article's figures use. On a line, the grid is two rows that lie almost on top of each other.
const SCENES: &[(&str, &str)] = files!("line" "pair" "experts" "cells" "quarters" "chain");

/// One of the article's scenes, or else a preset.
pub fn named(name: &str) -> Result<Scenario> {
    let own = SCENES.iter().find(|(key, _)| *key == name);
    own.map_or_else(|| Scenario::preset(name), |(_, file)| Scenario::from_json(file))
}

pub fn edited(scenario: Scenario, edits: &[Edit]) -> Result<Scenario> {
    edits.iter().try_fold(scenario, |scenario, edit| edit.clone().apply(&scenario))
}

/// A change of scenario, step and view. What it leaves out stays as it is.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Moves {
    edits: Vec<Edit>,
    step: Option<usize>,
    view: Option<View>,
    /// A figure plays from this step, where motion is welcome, instead of standing at its own.
    pub play_from: Option<usize>,
}

impl Moves {
    /// The layout is that of `start`, whatever view the moves name.
    pub fn after(&self, start: Snapshot) -> Result<Snapshot> {
        let scenario = edited(start.scenario, &self.edits)?;
        let view = View { layout: start.view.layout, ..self.view.clone().unwrap_or(start.view) };
        Ok(Snapshot { step: self.step.unwrap_or(start.step).min(scenario.steps), scenario, view })
    }

    /// As the first moves of a scene, which stands at its last step unless they name another.
    pub fn start(&self, scenario: Scenario, view: View) -> Result<Snapshot> {
        self.after(Snapshot { scenario, step: usize::MAX, view })
    }
}

/// A number as the text writes it, and what it is of.
pub type Claim = (String, Measure);

/// Every number in a text, so that a test can check it against the engine.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Claims {
    /// Of the scene.
    pub before: Vec<Claim>,
    /// Once the answer is shown.
    pub after: Vec<Claim>,
    pub also: Vec<Variation>,
}

/// Claims of what other moves would make of the scene.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variation {
    pub moves: Moves,
    pub claims: Vec<Claim>,
}
