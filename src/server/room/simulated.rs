//! A simulated robot. It gets the frames that a phone would, and steers by its own map alone.

use crate::{
    protocol::{
        arena::{self, POINTS, on_one_side},
        learner::Learner,
        phone::{Report, ToPhone},
        settings::Settings,
        thumbnail::Thumbnail,
    },
    world::{
        Point, distance,
        random::{Purpose, Stream},
    },
};

/// Places compared for each goal. Comparing all would send every robot to the same one.
const CANDIDATES: usize = 10;
const ARRIVED: f64 = 0.2;

pub struct SimulatedRobot {
    /// Emptied once a step.
    pub inbox: Vec<ToPhone>,
    learner: Option<Learner>,
    goal: Option<Point>,
    random: Stream,
}

impl SimulatedRobot {
    pub fn new(id: u32) -> Self {
        Self { inbox: Vec::new(), learner: None, goal: None, random: Stream::new(0, Purpose::Motion, [id.into(), 0]) }
    }

    /// Answers the frames that wait. `None` if its agent has refused one.
    pub fn answer(&mut self) -> Option<Vec<Report>> {
        let mut reports = Vec::new();
        for frame in std::mem::take(&mut self.inbox) {
            match frame {
                ToPhone::Restart(frame) => {
                    let (learner, report) = Learner::restart(*frame, self.learner.take()).ok()?;
                    self.learner = Some(learner);
                    self.goal = None;
                    reports.push(report);
                }
                ToPhone::Step(frame) => reports.push(self.learner.as_mut()?.step(&frame).ok()?),
                ToPhone::Joined { .. } | ToPhone::View(_) => {}
            }
        }
        Some(reports)
    }

    /// Heads for nearby fog, and never for high ground, which would show the class where the peak is.
    pub fn steer(&mut self, at: Point, map: &Thumbnail, settings: Settings) -> Point {
        let can_reach = |goal| !settings.wall || on_one_side(at, goal);
        if let Some(goal) = self.goal.filter(|&goal| distance(at, goal) > ARRIVED && can_reach(goal)) {
            return goal;
        }
        let grid = arena::grid();
        let map = map.prediction();
        let appeal = |&point: &usize| (map.variance[point] + 0.05) / (2.0 + distance(at, grid.point(point)));
        let candidates = (0..CANDIDATES).map(|_| (self.random.uniform() * POINTS as f64) as usize);
        let reachable = candidates.filter(|&point| can_reach(grid.point(point)));
        let best = reachable.max_by(|a, b| appeal(a).total_cmp(&appeal(b)));
        *self.goal.insert(best.map_or(at, |point| grid.point(point)))
    }
}
