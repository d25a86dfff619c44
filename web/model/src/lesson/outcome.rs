//! What an exercise says once it is done. Its figures are read from the run on screen.

use super::{
    limits::{self, check_length},
    measure::Measure,
};
use crate::editor::view::View;
use lidgpr::Simulation;
use serde::Deserialize;
use serde_json::json;

/// Text in which `{saving}` or `{gain 0}` stands for a measure, and `{agent}` for the selected agent's name.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Outcome(pub(super) Vec<Piece>);

#[derive(Debug, PartialEq)]
pub(super) enum Piece {
    Words(String),
    Agent,
    Figure(Measure),
}

impl Piece {
    fn named(name: &str) -> Result<Self, String> {
        let measure = match name.split_once(' ') {
            None if name == "agent" => return Ok(Self::Agent),
            None => json!(name),
            Some((measure, agent)) => json!({ measure: agent.parse::<usize>().ok() }),
        };
        serde_json::from_value(measure).map(Self::Figure).map_err(|_| format!("{{{name}}} is not a measure"))
    }
}

impl TryFrom<String> for Outcome {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        check_length(&text, limits::TEXT)?;
        let mut pieces = Vec::new();
        let mut rest = text.as_str();
        while let Some((words, opened)) = rest.split_once('{') {
            let (name, after) = opened.split_once('}').ok_or("a { is never closed")?;
            pieces.extend([Piece::Words(words.into()), Piece::named(name)?]);
            rest = after;
        }
        if pieces.len() > 2 * limits::QUOTED_MEASURES {
            return Err(format!("quotes more than {} measures", limits::QUOTED_MEASURES));
        }
        pieces.push(Piece::Words(rest.into()));
        Ok(Self(pieces))
    }
}

impl Outcome {
    pub(super) fn measures(&self) -> impl Iterator<Item = Measure> {
        self.0.iter().filter_map(|piece| if let Piece::Figure(measure) = piece { Some(*measure) } else { None })
    }

    pub fn of(&self, view: &View, simulation: &mut Simulation) -> String {
        let written = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Agent => simulation.context.scenario.agent_name(view.agent),
            Piece::Figure(measure) => measure.written(measure.of(view, simulation)),
        };
        self.0.iter().map(written).collect()
    }
}
