//! Frames between the server and the projector.

use super::{
    activity::STAGES,
    arena::Position,
    limits,
    poll::{Slide, Tally},
    settings::{Model, Settings},
    thumbnail::{Levels, Thumbnail},
};
use crate::methods::Method;
use serde::{Deserialize, Serialize};

const PODIUM: usize = 3;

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
    /// Takes a removal back.
    Readmit(u32),
    NewLandscape,
    /// A landscape, by its number.
    Save(u32),
    /// Deletes an earlier landscape, to make room for a new one.
    Discard(u32),
    /// Shows a slide, or with none the robots again. A question that was asked before keeps its votes.
    Present(Option<Slide>),
    /// Shows a slide, and starts a new poll on its question.
    Ask(Slide),
    SaveVotes,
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
    /// The counts of every poll, as CSV.
    Votes(String),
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
    /// The ids of the students who were removed on this landscape, and can be let back in.
    #[serde(default)]
    pub removed: Vec<u32>,
    /// How long the stage's timer had run when this was sent.
    #[serde(default)]
    pub stage_seconds: f64,
    /// Those that can be saved. The last is the present one.
    pub landscapes: Vec<LandscapeSummary>,
    /// A few hundred of the steps so far.
    pub scores: Vec<(usize, Score)>,
    /// The true field, once it is revealed.
    pub field: Option<Levels>,
    pub warning: Option<String>,
    #[serde(default)]
    pub slide: Option<Slide>,
    /// Of the slide's question.
    #[serde(default)]
    pub tally: Option<Tally>,
    /// How many polls have votes to save.
    #[serde(default)]
    pub answered_polls: usize,
}

impl ClassView {
    /// Whether to ask the lecturer before sending a command: it deletes something, or it empties the maps and is not the
    /// activity's next stage.
    pub fn needs_consent(&self, command: &Command) -> bool {
        let title = self.landscapes.last().map_or("", |landscape| &landscape.title);
        match *command {
            Command::End => true,
            Command::NewLandscape => self.step > 0,
            Command::Stage(Some(place)) if self.step > 0 => {
                let is_next = place == self.settings.stage.map_or(0, |present| present + 1);
                STAGES.get(place).is_some_and(|stage| stage.leaves_landscape(title))
                    && (!is_next || self.landscape_in_the_way().is_some())
            }
            _ => false,
        }
    }

    /// The landscape that must be discarded before a new one can be drawn, if the class has as many as it may keep.
    pub fn landscape_in_the_way(&self) -> Option<&LandscapeSummary> {
        self.landscapes.first().filter(|_| self.landscapes.len() >= limits::LANDSCAPES && self.step > 0)
    }

    /// The nearest few of those who are taking part, given each id's distance. Simulated robots take no prize in a class
    /// that has students.
    pub fn podium(&self, distance: impl Fn(u32) -> Option<f64>) -> Vec<(&Robot, f64)> {
        let is_rehearsal = self.robots.iter().all(|robot| robot.simulated);
        let entrants = self.robots.iter().filter(|robot| robot.active && robot.simulated == is_rehearsal);
        let mut ranked: Vec<_> = entrants.filter_map(|robot| Some((robot, distance(robot.id)?))).collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked.truncate(PODIUM);
        ranked
    }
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
