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

    /// Heads for nearby fog. When it seeks the peak, it heads for the highest ground that its map allows.
    pub fn steer(&mut self, at: Point, map: &Thumbnail, settings: Settings) -> Point {
        let seeks_peak = settings.stage().is_some_and(|stage| stage.seeks_peak);
        let can_reach = |goal| !settings.wall || on_one_side(at, goal);
        if let Some(goal) = self.goal.filter(|&goal| distance(at, goal) > ARRIVED && can_reach(goal)) {
            return goal;
        }
        let grid = arena::grid();
        let map = map.prediction();
        let appeal = |&point: &usize| {
            let away = distance(at, grid.point(point));
            let variance = map.variance[point];
            if seeks_peak {
                map.mean[point] + 2.0 * variance.sqrt() - 0.05 * away
            } else {
                (variance + 0.05) / (2.0 + away)
            }
        };
        let candidates: Vec<usize> = if seeks_peak {
            (0..POINTS).collect()
        } else {
            (0..CANDIDATES).map(|_| (self.random.uniform() * POINTS as f64) as usize).collect()
        };
        let reachable = candidates.into_iter().filter(|&point| can_reach(grid.point(point)));
        let best = reachable.max_by(|a, b| appeal(a).total_cmp(&appeal(b)));
        *self.goal.insert(best.map_or(at, |point| grid.point(point)))
    }
}
