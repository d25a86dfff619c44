//! What a phone knows. The true field is no part of it until the reveal.

use lidgpr::{
    Error, Prediction,
    unstable::{
        error::Result,
        protocol::{
            learner::Learner,
            phone::{PhoneView, Report, ToPhone},
        },
        world::{Point, between},
    },
};

/// The longest that the picture takes to follow a step.
const LONGEST_GLIDE_MS: f64 = 400.0;

#[derive(Default)]
pub struct PhoneState {
    pub view: PhoneView,
    pub learner: Option<Learner>,
    /// After a return during a pause: its map from before, for a prior variance of 1.
    last_map: Option<Prediction>,
    /// Where it was at the last two steps.
    before: Point,
    pub at: Point,
    /// When the last step came, and how long after the one before, in milliseconds.
    stepped: f64,
    period: f64,
    /// The id and position of each robot that it heard in the last step.
    pub neighbours: Vec<(u32, Point)>,
    pub goal: Option<Point>,
    /// Counts the changes to its map.
    pub version: u64,
}

impl PhoneState {
    /// Returns the answer, if the frame needs one.
    pub fn take(&mut self, frame: ToPhone, now: f64) -> Result<Option<Report>> {
        self.version += 1;
        match frame {
            ToPhone::Joined { .. } => Ok(None),
            ToPhone::View(view) => {
                self.view = view;
                Ok(None)
            }
            ToPhone::Restart(frame) => {
                self.before = frame.at.point();
                self.at = frame.at.point();
                self.neighbours = Vec::new();
                // The server stops a robot for a new connection or a new landscape, and only then sends its samples.
                self.goal = self.goal.filter(|_| frame.samples.is_none());
                self.last_map = frame.last_map.as_ref().map(|map| map.prediction());
                let (learner, report) = Learner::restart(*frame, self.learner.take())?;
                self.learner = Some(learner);
                Ok(Some(report))
            }
            ToPhone::Step(frame) => {
                let learner = self.learner.as_mut().ok_or_else(|| Error::invalid("step", "came before the agent"))?;
                self.before = self.at;
                self.at = frame.sample.at();
                self.last_map = None;
                self.period = (now - self.stepped).clamp(1.0, LONGEST_GLIDE_MS);
                self.stepped = now;
                self.neighbours = frame.heard.iter().map(|heard| (heard.id, heard.at.point())).collect();
                learner.step(&frame).map(Some)
            }
        }
    }

    /// The map to show, and its prior variance.
    pub fn map(&mut self) -> Option<(&Prediction, f64)> {
        let learner = self.learner.as_mut()?;
        let prior = learner.signal_variance;
        Some(self.last_map.as_ref().map_or_else(|| (learner.beliefs().fused, prior), |map| (map, 1.0)))
    }

    /// How far the picture has followed the last step, from 0 to 1, and where that puts the robot.
    pub fn glide(&self, now: f64) -> (f64, Point) {
        let share = ((now - self.stepped) / self.period).min(1.0);
        (share, between(self.before, self.at, share))
    }
}
