//! The scenes that lessons start from, the moves that change them, and what the text claims of them.

use super::{limits, measure::Measure};
use crate::editor::{edit::Edit, snapshot::Snapshot, view::View};
use lidgpr::{
    Error, Scenario,
    unstable::{error::Result, scenario::json},
};
use serde::{Deserialize, Deserializer, de::Error as _};
use serde_json::Map;
use std::fmt::Display;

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

/// The scenario that a part of a lesson starts from: one of the file's `scenes`, or else one that is [`named`] here.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(from = "String")]
pub struct Preset {
    pub(super) name: String,
    pub(super) in_file: Option<Scenario>,
}

impl From<String> for Preset {
    fn from(name: String) -> Self {
        Self { name, in_file: None }
    }
}

impl Preset {
    pub fn scenario(&self) -> Result<Scenario> {
        let unknown = |_| Error::invalid("preset", format!("`{:.60}` is neither in `scenes` nor built in", self.name));
        self.in_file.clone().map_or_else(|| named(&self.name).map_err(unknown), Ok)
    }
}

/// Turns a refusal into that of a value under `parent`.
pub(super) fn under(parent: impl Display) -> impl Fn(Error) -> Error {
    move |mut error| {
        let (Error::Invalid { key, .. } | Error::OutOfRange { key, .. }) = &mut error else {
            return Error::invalid(parent.to_string(), error.to_string());
        };
        *key = if key == "." { parent.to_string() } else { format!("{parent}.{key}") };
        error
    }
}

/// No edit may lead past a lesson's limits, since the next one would then be slow.
pub fn edited(scenario: Scenario, edits: &[Edit]) -> Result<Scenario> {
    edits.iter().enumerate().try_fold(scenario, |scenario, (index, edit)| {
        let changed = edit.clone().apply(&scenario).and_then(|changed| limits::check_size(&changed).map(|()| changed));
        let problem = |error| match error {
            Error::Invalid { key, .. } if key == "edit" => {
                "names an agent, a phase or an event that is not there".into()
            }
            other => other.to_string(),
        };
        changed.map_err(|error| Error::invalid(format!("edits[{index}]"), problem(error)))
    })
}

/// A change of scenario, step and view. What it leaves out stays as it is.
#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
pub struct Moves {
    pub(super) edits: Vec<Edit>,
    step: Option<usize>,
    #[serde(deserialize_with = "strict_view")]
    view: Option<View>,
    /// A figure plays from this step, where motion is welcome, instead of standing at its own.
    pub play_from: Option<usize>,
}

/// A link's view may have keys that are unknown here. In a typed file, such a key is a slip.
fn strict_view<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<View>, D::Error> {
    let given = Map::deserialize(deserializer)?;
    let view: View = json::read_part(&given.clone().into()).map_err(D::Error::custom)?;
    let known = serde_json::to_value(&view).unwrap_or_default();
    match given.keys().find(|key| known.get(key).is_none()) {
        Some(key) => Err(D::Error::custom(format!("unknown key `{key}`"))),
        None => Ok(Some(view)),
    }
}

impl Moves {
    /// The layout is that of `start`, whatever view the moves name.
    pub fn after(&self, start: Snapshot) -> Result<Snapshot> {
        let scenario = edited(start.scenario, &self.edits)?;
        for (key, step) in [("step", self.step), ("play_from", self.play_from)] {
            if let Some(step) = step.filter(|&step| step > scenario.steps) {
                return Err(Error::invalid(key, format!("{step} is past the run's last step, {}", scenario.steps)));
            }
        }
        if let Some(view) = &self.view {
            limits::check_agent(view.agent, &scenario).map_err(under("view.agent"))?;
        }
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
#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Claims {
    /// Of the scene.
    pub before: Vec<Claim>,
    /// Once the answer is shown.
    pub after: Vec<Claim>,
    pub also: Vec<Variation>,
}

/// Claims of what other moves would make of the scene.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variation {
    pub moves: Moves,
    pub claims: Vec<Claim>,
}
