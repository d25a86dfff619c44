//! The lessons in their order. Each is a file in static/lessons.

use super::{
    exercise::{Exercise, Practice},
    passage::Passage,
};
use lidgpr::unstable::scenario::json;
use serde::Deserialize;
use std::sync::LazyLock;

macro_rules! files {
    ($($key:literal)*) => { &[$(($key, include_str!(concat!("../../../../static/lessons/", $key, ".json")))),*] };
}

pub(super) const FILES: &[(&str, &str)] = files!(
    "process" "kernel" "talk" "nearest" "consensus" "shared" "graph" "gain" "beyond" "experts" "summary" "memory"
);

pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    FILES.iter().filter_map(|&(key, file)| Some(Lesson { key: key.into(), ..json::read_plain(file).ok()? })).collect()
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    /// Its file's name, by which links point at it.
    #[serde(skip)]
    pub key: String,
    pub title: String,
    pub about: String,
    /// The passage whose figure stands for it in the index.
    pub cover: usize,
    pub passages: Vec<Passage>,
    #[serde(default)]
    pub practice: Practice,
}

impl Lesson {
    pub fn exercises(&self) -> &[Exercise] {
        &self.practice.exercises
    }
}

/// The place of the lesson with this key.
pub fn find(key: &str) -> Option<usize> {
    LESSONS.iter().position(|lesson| lesson.key == key)
}
