//! The ways to get a lesson that is safe to show: from text, a file, a link or a draft.

use super::{check, file::LessonFile, format::Lesson, limits};
use lidgpr::{
    Error,
    unstable::{error::Result, files, scenario::link},
};

impl Lesson {
    /// Reads and checks a lesson. A refusal names the key at fault.
    pub fn read(text: &str) -> Result<Self> {
        Self::checked(LessonFile::read(text)?)
    }

    /// From the bytes of a file, in whatever encoding an editor saved it.
    pub fn open(bytes: &[u8]) -> Result<Self> {
        limits::check_file(bytes.len())?;
        if !files::is_lesson(bytes) {
            return Err(Error::Unreadable("It is not a lesson, which is a JSON file with `passages`".into()));
        }
        files::open_text(bytes, Self::read)
    }

    pub fn from_link(packed: &str) -> Result<Self> {
        Self::read(&link::unpack(packed)?)
    }

    pub fn checked(file: LessonFile) -> Result<Self> {
        let lesson = Self::unchecked(file)?;
        check::lesson(&lesson)?;
        limits::check_file(lesson.to_json().len())?;
        Ok(lesson)
    }
}
