//! What the projector knows of its class. The true field is no part of it until the reveal.

use super::presenter::{Presenter, SlideAction};
use lidgpr::unstable::{
    protocol::{
        lecturer::{ClassView, Command, Opened, Progress, ToProjector},
        thumbnail::Thumbnail,
    },
    world::Point,
};
use std::collections::{BTreeMap, VecDeque};

const TRAIL_STEPS: usize = 20;
const MOST_SCORES: usize = 600;

/// What the lecturer can do on the screen.
#[derive(Clone)]
pub enum Action {
    Send(Command),
    ShowSettings(bool),
    EnlargeInvitation(bool),
    ChooseAddress(usize),
    /// Closes the request for consent, and sends these commands.
    Answer(Vec<Command>),
    ShowDialog(Option<Dialog>),
    Slide(SlideAction),
}

#[derive(Clone, Copy)]
pub enum Dialog {
    Ask,
    /// How to join, for those who come in during a slide.
    Invitation,
}

#[derive(Default)]
pub struct Track {
    pub at: Point,
    /// Oldest first.
    pub trail: VecDeque<Point>,
    /// With the count of frames when it came.
    pub map: Option<(u64, Thumbnail)>,
}

pub struct ProjectorState {
    pub class: Opened,
    pub view: ClassView,
    /// By id.
    pub tracks: BTreeMap<u32, Track>,
    pub progress: Option<Progress>,
    /// Counts the frames from the server.
    pub frames: u64,
    /// When the view came, in milliseconds.
    viewed: f64,
    pub settings_shown: bool,
    /// A command that waits for the lecturer's consent.
    pub awaiting_consent: Option<Command>,
    pub dialog: Option<Dialog>,
    pub presenter: Presenter,
    /// Whether the QR code is large, as it is until the class gets under way.
    pub inviting: bool,
    pub address: usize,
}

fn is_under_way(view: &ClassView) -> bool {
    view.settings.talking || view.settings.stage.is_some() || view.settings.revealed || view.settings.locked
}

impl ProjectorState {
    pub fn new(class: Opened, view: ClassView, now: f64) -> Self {
        Self {
            inviting: !is_under_way(&view),
            presenter: Presenter::new(view.slide.as_ref()),
            class,
            view,
            tracks: BTreeMap::new(),
            progress: None,
            frames: 0,
            viewed: now,
            settings_shown: false,
            awaiting_consent: None,
            dialog: None,
            address: 0,
        }
    }

    /// How many phones are connected.
    pub fn players(&self) -> usize {
        self.view.robots.iter().filter(|robot| robot.connected && !robot.simulated).count()
    }

    pub fn landscape(&self) -> u32 {
        self.view.landscapes.last().map_or(0, |landscape| landscape.number)
    }

    /// How long the stage has run. The server keeps this time, and the page only counts on from its last word.
    pub fn stage_seconds(&self, now: f64) -> f64 {
        let since = if self.view.settings.stage_timer_runs() { (now - self.viewed) / 1e3 } else { 0.0 };
        self.view.stage_seconds + since
    }

    pub fn take(&mut self, frame: ToProjector, now: f64) {
        self.frames += 1;
        match frame {
            ToProjector::Opened(class) => self.class = class,
            ToProjector::View(view) => self.show(*view, now),
            ToProjector::Motion(positions) => {
                positions.into_iter().for_each(|(id, at)| self.tracks.entry(id).or_default().at = at.point());
            }
            ToProjector::Maps(maps) => {
                maps.into_iter()
                    .for_each(|(id, map)| self.tracks.entry(id).or_default().map = Some((self.frames, map)));
            }
            ToProjector::Step(progress) => {
                for track in self.tracks.values_mut() {
                    track.trail.push_back(track.at);
                    track.trail.drain(..track.trail.len().saturating_sub(TRAIL_STEPS));
                }
                self.add_score(&progress);
                self.view.has_talked |= !progress.delivered.is_empty();
                self.view.step = progress.step;
                self.progress = Some(progress);
            }
            ToProjector::Saved { .. } | ToProjector::Votes(_) => {}
        }
    }

    fn show(&mut self, view: ClassView, now: f64) {
        if view.landscapes.last() != self.view.landscapes.last() {
            self.tracks.clear();
            self.progress = None;
        }
        if view.slide != self.view.slide {
            self.presenter.find_lesson(view.slide.as_ref());
        }
        self.viewed = now;
        self.inviting &= is_under_way(&self.view) || !is_under_way(&view);
        self.tracks.retain(|id, _| view.robots.iter().any(|robot| robot.id == *id));
        self.view = view;
    }

    /// The latest score replaces the one before it when they are close, so that the curve keeps to a few hundred points.
    fn add_score(&mut self, progress: &Progress) {
        let (Some(score), scores) = (progress.score, &mut self.view.scores) else { return };
        if let [.., before, last] = scores[..]
            && last.0 - before.0 < progress.step / MOST_SCORES
        {
            scores.pop();
        }
        scores.retain(|(step, _)| *step < progress.step);
        scores.push((progress.step, score));
    }
}
