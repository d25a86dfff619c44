//! The lessons in their order. Each is a file in static/lessons.

use super::{file::LessonFile, format::Lesson};
use std::sync::{Arc, LazyLock};

macro_rules! files {
    ($($key:literal)*) => { &[$(($key, include_str!(concat!("../../../../static/lessons/", $key, ".json")))),*] };
}

pub(super) const FILES: &[(&str, &str)] = files!(
    "process" "kernel" "talk" "nearest" "consensus" "shared" "graph" "gain" "beyond" "experts" "summary" "memory"
    "learning" "faults"
);

/// The tests check them, so the page need not.
pub static LESSONS: LazyLock<Vec<Arc<Lesson>>> = LazyLock::new(|| {
    let read = |&(key, file): &(&str, &str)| {
        let mut lesson = Lesson::unchecked(LessonFile::read(file).ok()?).ok()?;
        lesson.key = key.into();
        Some(Arc::new(lesson))
    };
    FILES.iter().filter_map(read).collect()
});

/// The place of the lesson with this key.
pub fn find(key: &str) -> Option<usize> {
    LESSONS.iter().position(|lesson| lesson.key == key)
}
