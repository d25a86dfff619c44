//! The lesson that a pasted link leads to.

use crate::lesson::{
    catalogue::{self, LESSONS},
    format::Lesson,
};
use std::sync::Arc;

/// The link may be to any copy of the page, as only its fragment is read. A refusal is in words for the lecturer.
pub fn lesson(link: &str) -> Result<Arc<Lesson>, String> {
    let value = |key: &str| link.trim().split(['#', '&']).find_map(|part| part.strip_prefix(key)?.strip_prefix('='));
    if let Some(packed) = value("l") {
        let refusal = |error| format!("The link could not be opened. {error}.");
        return Lesson::from_link(packed).map(Arc::new).map_err(refusal);
    }
    match value("lessons") {
        Some("draft" | "write") => Err("That address holds no lesson. Press Share there, and copy its link.".into()),
        Some("file") => Err("That lesson is too large for a link. Open its file instead.".into()),
        key => {
            let place = key.and_then(catalogue::find).ok_or("That link leads to no lesson.")?;
            Ok(LESSONS[place].clone())
        }
    }
}
