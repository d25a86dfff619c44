//! Lessons, which are files in static/lessons, and a learner's progress through one.

use super::{edit::Edit, history::Editor, measure::Measure, snapshot::Snapshot, view::View};
use crate::{
    scenario::{Scenario, json},
    simulation::Simulation,
    util::error::Result,
};
use serde::Deserialize;
use std::sync::LazyLock;

macro_rules! lessons {
    ($($name:literal)*) => { [$(include_str!(concat!("../../static/lessons/", $name, ".json"))),*] };
}

pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let files = lessons!("kernel" "nearest" "talk" "consensus" "graph" "shared" "gain" "beyond");
    files.iter().filter_map(|file| json::read_plain(file).ok()).collect()
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub title: String,
    pub about: String,
    pub preset: String,
    /// Edits that all its exercises start from.
    #[serde(default)]
    pub edits: Vec<Edit>,
    pub exercises: Vec<Exercise>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    scene: Moves,
    pub story: String,
    pub question: String,
    pub choices: Vec<String>,
    pub answer: usize,
    pub task: String,
    /// The `data-control` of the control that matters.
    pub control: String,
    /// The task is done when each measure lies in its range.
    goal: Vec<(Measure, f64, f64)>,
    solution: Moves,
    pub outcome: String,
    /// Each number in the story and the outcome, as written: in the scene, and after the solution.
    #[cfg_attr(not(test), allow(dead_code, reason = "the tests check these against the engine"))]
    pub claims: Claims,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(not(test), allow(dead_code))]
pub struct Claims {
    pub before: Vec<(String, Measure)>,
    pub after: Vec<(String, Measure)>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Moves {
    edits: Vec<Edit>,
    step: Option<usize>,
    view: Option<View>,
}

impl Moves {
    fn after(&self, start: Snapshot) -> Result<Snapshot> {
        let scenario = apply_all(&self.edits, start.scenario)?;
        Ok(Snapshot { scenario, step: self.step.unwrap_or(start.step), view: self.view.clone().unwrap_or(start.view) })
    }
}

fn apply_all(edits: &[Edit], scenario: Scenario) -> Result<Scenario> {
    edits.iter().try_fold(scenario, |scenario, edit| edit.clone().apply(&scenario))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub lesson: usize,
    pub exercise: usize,
    pub prediction: Option<usize>,
    pub done: bool,
}

impl Progress {
    pub fn at(lesson: usize, exercise: usize) -> Self {
        Self { lesson, exercise, prediction: None, done: false }
    }

    pub fn parts(&self) -> (&'static Lesson, &'static Exercise) {
        (&LESSONS[self.lesson], &LESSONS[self.lesson].exercises[self.exercise])
    }

    /// The scene, at the last step unless it names another.
    pub fn scene(&self) -> Result<Snapshot> {
        let (lesson, exercise) = self.parts();
        let scenario = apply_all(&lesson.edits, Scenario::preset(&lesson.preset)?)?;
        exercise.scene.after(Snapshot { step: scenario.steps, ..Snapshot::of(scenario) })
    }

    pub fn solution(&self) -> Result<Snapshot> {
        self.parts().1.solution.after(self.scene()?)
    }

    pub fn goal_is_met(&self, editor: &Editor, simulation: &mut Simulation) -> bool {
        self.parts().1.goal.iter().all(|&(measure, low, high)| (low..=high).contains(&measure.of(editor, simulation)))
    }

    /// The next exercise of this lesson.
    pub fn next(&self) -> Option<Self> {
        (self.exercise + 1 < self.parts().0.exercises.len()).then(|| Self::at(self.lesson, self.exercise + 1))
    }
}
