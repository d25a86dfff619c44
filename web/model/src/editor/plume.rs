//! The two handles by which a drifting plume is dragged: its source, and the tip of an arrow for its wind.

use super::edit::Edit;
use lidgpr::{
    Scenario,
    unstable::{
        words::rounded,
        world::{Point, field::Field},
    },
};

/// The arrow is as long as the wind blows in this many steps.
const ARROW_STEPS: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Source,
    Wind,
}

/// Where the handles are, within the domain, if the field is a drifting plume.
pub fn handles(scenario: &Scenario) -> Option<[(Handle, Point); 2]> {
    let Some(Field::DriftingPlume { source, wind, .. }) = scenario.field else { return None };
    let tip = [0, 1].map(|axis| source[axis] + ARROW_STEPS * wind[axis]);
    Some([(Handle::Source, scenario.domain.clamp(source)), (Handle::Wind, scenario.domain.clamp(tip))])
}

/// The edit that puts a handle at `to`.
pub fn drag(scenario: &Scenario, handle: Handle, to: Point) -> Option<Edit> {
    let Some(Field::DriftingPlume { amplitude, source, wind }) = scenario.field else { return None };
    let (source, wind) = match handle {
        Handle::Source => (to, wind),
        Handle::Wind => (source, [0, 1].map(|axis| rounded((to[axis] - source[axis]) / ARROW_STEPS, 3))),
    };
    Some(Edit::Field(Field::DriftingPlume { amplitude, source, wind }))
}
