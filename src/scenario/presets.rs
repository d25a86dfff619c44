//! Ready scenarios, kept as files in static/presets.

use super::Scenario;
use crate::error::{Error, Result};
use std::sync::LazyLock;

pub struct Preset {
    pub key: &'static str,
    pub about: &'static str,
    /// What the page says of it: a short sentence, and then what to watch for.
    pub story: &'static str,
    json: &'static str,
}

macro_rules! presets {
    ($($key:literal => $about:literal, $story:literal;)*) => {
        &[$(Preset {
            key: $key,
            about: $about,
            story: $story,
            json: include_str!(concat!("../../static/presets/", $key, ".json")),
        },)*]
    };
}

pub const PRESETS: &[Preset] = presets! {
    "opening" => "Four robots, one landscape",
        "Four robots map a landscape. Each sees only a quarter of it; by talking, each learns the rest.";
    "paper" => "The paper's four spirals",
        "This is the paper's own experiment. Four robots walk spirals, and each one's map gains the other three.";
    "explorers" => "Explorers divide the area",
        "Four robots choose their own way. Each heads for its thickest fog, so talking spreads them out.";
    "swarm" => "A swarm of 16",
        "Sixteen robots wander over a plume. Each can talk only to those nearby, yet news reaches all.";
    "plume" => "A drifting plume",
        "This plume drifts with the wind. Old samples fade, so the fog creeps back and six robots patrol.";
    "swirl" => "A swirling field",
        "These hills go round and round. What a robot saw a while ago is no longer true.";
    "range" => "Links by distance",
        "These radios have a short range. Robots trade what they know only when they happen to meet.";
    "silence" => "An agent goes silent",
        "One robot loses its radio for a while. Its corner stays foggy for the others until it returns.";
    "lossy" => "One-way loss, and drift",
        "Nearly a third of messages are lost. A sender cannot tell, so the team's average drifts.";
    "survey" => "Lawnmowers over peaks",
        "Four robots survey hills and hollows. Each mows one quarter and hears about the others.";
    "unequal" => "Unequal noise, printed gain",
        "These four sensors differ in noise. With the gain as the paper prints it, only the noisy ones benefit.";
    "relay" => "Relay with 8 neighbours",
        "Here robots pass on raw samples. That is more accurate than LiDGPR, but it gives their data away.";
    "pool" => "Pooled summaries",
        "Six noisy robots pool summaries of their samples. Short messages bring them near the best possible map.";
    "calibration" => "Honest uncertainty",
        "This field is just what the robots expect. So their 95% intervals should hold it 95% of the time.";
    "learning" => "Learning the kernel",
        "Nobody tells these robots how smooth the land is. With learning on, they agree on its length scale ℓ.";
    "faults" => "A faulty sensor",
        "One bad sensor can spoil every map. Talking spreads its lie, unless the robots check each other.";
    "regime-short" => "A short run",
        "Four robots walk short spirals. With so few samples, every one that is shared counts.";
    "regime-dense" => "Dense samples",
        "Four robots wander for 400 steps. They cross the same ground often, so noise can be averaged away.";
    "regime-crowd" => "A crowd in a ring",
        "Twenty-four robots talk in a ring. News takes twelve steps to reach the far side.";
    "regime-lossy" => "Lossy links",
        "Twelve robots lose nearly a third of their messages. A sender never learns which.";
    "regime-split" => "A split team",
        "Two rings of four never hear each other. Each can learn only what its own four have seen.";
    "regime-changing" => "A changing field",
        "The field forgets its past in about 40 steps. Old samples fade, and the fog comes back.";
};

/// Each preset with its scenario, read once.
pub fn scenes() -> impl Iterator<Item = (&'static Preset, &'static Scenario)> {
    static READ: LazyLock<Vec<Option<Scenario>>> =
        LazyLock::new(|| PRESETS.iter().map(|preset| Scenario::from_json(preset.json).ok()).collect());
    PRESETS.iter().zip(&*READ).filter_map(|(preset, scenario)| Some((preset, scenario.as_ref()?)))
}

impl Scenario {
    /// [`Self::preset`], without reading the file again.
    #[doc(hidden)]
    pub fn ready(name: &str) -> Option<&'static Self> {
        scenes().find(|(preset, _)| preset.key == name).map(|(_, scenario)| scenario)
    }

    /// A ready scenario by name. `paper` is the paper's experiment, and `lidgpr preset` lists the rest.
    pub fn preset(name: &str) -> Result<Self> {
        let Some(preset) = PRESETS.iter().find(|preset| preset.key == name) else {
            let names: Vec<&str> = PRESETS.iter().map(|preset| preset.key).collect();
            return Err(Error::invalid("preset", format!("there is no `{name}`; choose from {}", names.join(", "))));
        };
        Self::from_json(preset.json)
    }
}
