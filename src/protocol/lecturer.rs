//! Frames between the server and the projector.

use super::{
    arena::Position,
    settings::{Model, Settings},
    thumbnail::{Levels, Thumbnail},
};
use crate::methods::Method;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    Pause(bool),
    Talk(bool),
    Range(f64),
    Method(#[serde(with = "super::wire::as_text")] Method),
    SignalVariance(f64),
    Wall(bool),
    /// How many simulated robots there should be.
    Simulated(usize),
    Lock(bool),
    GeneratedNames(bool),
    Reveal(bool),
    /// A stage of the guided activity, or none.
    Stage(Option<usize>),
    /// A robot, by its id.
    Remove(u32),
    NewLandscape,
    /// A landscape, by its number.
    Save(u32),
    End,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ToProjector {
    Opened(Opened),
    View(Box<ClassView>),
    /// Where each robot is, by id.
    Motion(Vec<(u32, Position)>),
    Step(Progress),
    /// The maps that have changed, by id.
    Maps(Vec<(u32, Thumbnail)>),
    /// A part of a scenario file.
    Saved {
        landscape: u32,
        text: String,
        last: bool,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Opened {
    pub code: String,
    pub key: String,
    pub token: String,
    /// Where phones may reach the server, likeliest first. Empty if it listens on loopback alone.
    pub addresses: Vec<String>,
    /// Steps a second.
    pub rate: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassView {
    pub settings: Settings,
    pub model: Model,
    pub step: usize,
    /// Whether any message has been delivered on this landscape.
    pub has_talked: bool,
    pub robots: Vec<Robot>,
    /// Those that can be saved. The last is the present one.
    pub landscapes: Vec<LandscapeSummary>,
    /// A few hundred of the steps so far.
    pub scores: Vec<(usize, Score)>,
    /// The true field, once it is revealed.
    pub field: Option<Levels>,
    pub warning: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Robot {
    pub id: u32,
    pub name: String,
    pub simulated: bool,
    pub connected: bool,
    /// Whether it is taking steps, which a connected phone that has fallen behind is not.
    pub active: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LandscapeSummary {
    pub number: u32,
    pub title: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub step: usize,
    /// `[speaker, listener]` ids of the messages that were delivered.
    pub delivered: Vec<[u32; 2]>,
    /// The same for those that came too late.
    pub lost: Vec<[u32; 2]>,
    pub score: Option<Score>,
}

/// The mean squared error of a map, or the average of that over the class.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub alone: f32,
    pub together: f32,
}
