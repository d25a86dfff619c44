//! A lesson, whether it is built in or comes from a file or a link. docs/lessons.md describes each key.

use super::{
    exercise::{Exercise, Practice},
    file::LessonFile,
    passage::Passage,
    scene::{self, Preset, under},
};
use crate::editor::{
    snapshot::Snapshot,
    view::{Layout, Quantity, Shown, View},
};
use lidgpr::{
    Error,
    unstable::{
        error::Result,
        scenario::{json, link},
    },
};
use serde::Deserialize;
use std::sync::Arc;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    /// The name by which links point at a built-in lesson. Any other has none.
    #[serde(skip)]
    pub key: String,
    version: u64,
    pub title: String,
    #[serde(default)]
    pub about: String,
    /// The passage whose figure stands for it in the index.
    #[serde(default)]
    pub cover: usize,
    pub passages: Vec<Arc<Passage>>,
    pub(super) practice: Option<Practice>,
    /// The keys of the challenges that it leads on to.
    #[serde(default)]
    pub challenges: Vec<String>,
    #[serde(skip)]
    file: LessonFile,
}

impl Lesson {
    /// It has the right keys, but its figures may not be safe to show.
    pub(super) fn unchecked(file: LessonFile) -> Result<Self> {
        let mut lesson: Self = json::read_part(&file.keys).map_err(|error| match error {
            Error::Invalid { key, problem } if key == "." => Error::invalid("lesson", problem),
            other => other,
        })?;
        let mut presets: Vec<&mut Preset> = lesson.practice.iter_mut().map(|practice| &mut practice.preset).collect();
        for passage in lesson.passages.iter_mut().filter_map(Arc::get_mut) {
            presets.push(&mut passage.preset);
            presets.extend(passage.prediction.as_mut().and_then(|prediction| prediction.preset.as_mut()));
        }
        for preset in presets {
            preset.in_file = file.scene(&preset.name).cloned();
        }
        lesson.file = file;
        Ok(lesson)
    }

    pub fn file(&self) -> &LessonFile {
        &self.file
    }

    /// A file that holds all that the lesson needs.
    pub fn to_json(&self) -> String {
        self.file.self_contained().to_json()
    }

    /// The value of `l` in a link's fragment. A lesson too large for a link is refused.
    pub fn to_link(&self) -> Result<String> {
        link::pack(&self.to_json()).map_err(|error| match error {
            Error::TooLarge { needs, limit, .. } => {
                Error::TooLarge { what: "A link to this lesson".into(), needs, limit }
            }
            other => other,
        })
    }

    pub fn exercises(&self) -> &[Exercise] {
        self.practice.as_ref().map_or(&[], |practice| &practice.exercises)
    }

    /// Where an exercise starts, and its solution.
    pub fn exercise_states(&self, index: usize) -> Result<[Snapshot; 2]> {
        let practice = self.practice.as_ref().ok_or_else(|| Error::invalid("practice", "is missing"))?;
        let Exercise { scene, solution, .. } = &practice.exercises[index];
        let common = practice.preset.scenario().and_then(|preset| scene::edited(preset, &practice.edits));
        let view = View { layout: Layout::Workbench, shown: Shown::of(&[Quantity::Variance]), ..View::default() };
        let place = |key| under(format!("practice.exercises[{index}].{key}"));
        let start = scene.start(common.map_err(under("practice"))?, view).map_err(place("scene"))?;
        let solved = solution.after(start.clone()).map_err(place("solution"))?;
        Ok([start, solved])
    }
}
