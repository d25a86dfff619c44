//! Ready scenarios, kept as files in static/presets.

use super::Scenario;
use crate::util::error::{Error, Result};
use std::sync::LazyLock;

pub struct Preset {
    pub key: &'static str,
    pub about: &'static str,
    json: &'static str,
}

macro_rules! presets {
    ($($key:literal => $about:literal,)*) => {
        &[$(Preset { key: $key, about: $about, json: include_str!(concat!("../../static/presets/", $key, ".json")) },)*]
    };
}

pub const PRESETS: &[Preset] = presets! {
    "paper" => "The paper's four spirals",
    "unequal" => "Unequal noise, printed gain",
    "survey" => "Lawnmowers over peaks",
    "relay" => "Relay with 8 neighbours",
    "range" => "Links by distance",
    "lossy" => "One-way loss, and drift",
    "silence" => "An agent goes silent",
    "explorers" => "Explorers divide the area",
    "calibration" => "Honest uncertainty",
    "swarm" => "A swarm of 16",
};

/// Each preset's scenario and what it is about, read once. The first is the paper's.
pub static READY: LazyLock<Vec<(Scenario, &str)>> = LazyLock::new(|| {
    PRESETS.iter().filter_map(|preset| Some((Scenario::from_json(preset.json).ok()?, preset.about))).collect()
});

impl Scenario {
    /// A ready scenario by name. `paper` is the paper's experiment, and `lidgpr preset` lists the rest.
    pub fn preset(name: &str) -> Result<Self> {
        let Some(preset) = PRESETS.iter().find(|preset| preset.key == name) else {
            let names: Vec<&str> = PRESETS.iter().map(|preset| preset.key).collect();
            return Err(Error::invalid("preset", format!("there is no `{name}`; choose from {}", names.join(", "))));
        };
        Self::from_json(preset.json)
    }
}
