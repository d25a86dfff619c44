//! Judges whether the run on screen is the one that an exercise asks for.
//!
//! That is the solution's run, apart from what the exercise's ranges leave open. Checking only a result, such as "the
//! network is cut", would praise other actions too, of which the outcome's words are not true.

use super::{exercise::Exercise, format::Lesson, progress::Progress, scene};
use crate::editor::{
    snapshot::Snapshot,
    view::{Mode, View},
};
use lidgpr::{
    Scenario, Simulation,
    unstable::{error::Result, scenario::ScenarioSpec},
};
use std::sync::Arc;

#[derive(PartialEq)]
pub struct Task {
    pub lesson: Arc<Lesson>,
    pub progress: Progress,
    pub scene: Snapshot,
    pub solution: Snapshot,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Attempt {
    #[default]
    NotBegun,
    /// With a hint at what stands in the way.
    Wrong(String),
    /// With the outcome, as it is of this run.
    Right(String),
}

impl Task {
    pub fn of(lessons: &[Arc<Lesson>], progress: Progress) -> Result<Self> {
        let lesson = lessons[progress.lesson].clone();
        let [scene, solution] = lesson.exercise_states(progress.exercise)?;
        Ok(Self { lesson, progress, scene, solution })
    }

    pub fn exercise(&self) -> &Exercise {
        &self.lesson.exercises()[self.progress.exercise]
    }

    pub fn ends_its_lesson(&self) -> bool {
        self.progress.exercise + 1 == self.lesson.exercises().len()
    }

    /// Whether the run is still the one that the exercise's story describes.
    pub fn is_at_start(&self, simulation: &Simulation) -> bool {
        is_same_run(&simulation.context.scenario, &self.scene.scenario) && simulation.step() == self.scene.step
    }

    pub fn judge(&self, view: &View, simulation: &mut Simulation) -> Attempt {
        if self.is_at_start(simulation) && view.probe == self.scene.view.probe {
            return Attempt::NotBegun;
        }
        match self.hint(view, simulation) {
            Some(hint) => Attempt::Wrong(hint),
            None => Attempt::Right(self.exercise().outcome.of(view, simulation)),
        }
    }

    fn hint(&self, view: &View, simulation: &mut Simulation) -> Option<String> {
        let scenario = simulation.context.scenario.clone();
        let ranges = &self.exercise().ranges;
        let values: Vec<f64> = ranges.iter().map(|(measure, ..)| measure.of(view, simulation)).collect();
        let choices = ranges.iter().zip(&values).filter_map(|((measure, ..), &value)| measure.setting(value));
        let asked = scene::edited(self.solution.scenario.clone(), &choices.collect::<Vec<_>>());
        let is_asked = asked.is_ok_and(|asked| is_same_run(&scenario, &asked));
        let in_range = ranges.iter().zip(&values).all(|(&(_, low, high), value)| (low..=high).contains(value));
        if !is_asked && !is_same_run(&scenario, &self.scene.scenario) {
            Some("That is not the change asked for, so start over.".into())
        } else if simulation.step() != self.solution.step {
            Some(format!("Go to step {}.", self.solution.step))
        } else if view.mode == Mode::Alone && self.solution.view.mode != Mode::Alone {
            Some("The maps show each robot alone, so choose Together.".into())
        } else {
            (!is_asked || !in_range).then(|| "Not yet.".into())
        }
    }
}

/// A scenario's name and what its studies draw have no part in its run.
fn is_same_run(one: &Scenario, other: &Scenario) -> bool {
    let run = |scenario: &Scenario| ScenarioSpec { name: String::new(), study: None, ..ScenarioSpec::clone(scenario) };
    run(one) == run(other)
}
