//! Counts the rows that are skipped, and keeps an example of each reason.

use super::{Preview, refusal};
use crate::{util::error::Result, util::words::grouped};

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Missing,
    Unreadable,
    Misaligned,
    Summary,
}

#[derive(Default)]
pub struct Tally(Vec<(Reason, usize, String)>);

/// "1 row", "1,200 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

impl Tally {
    pub fn skip(&mut self, reason: Reason, example: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|entry| entry.0 == reason) {
            Some(entry) => entry.1 += 1,
            None => self.0.push((reason, 1, example())),
        }
    }

    /// Refuses a table with no rows left, or with more that make no sense than were read.
    pub fn report(self, read: usize, preview: &mut Preview) -> Result<()> {
        let notes = self.0.iter().map(|(reason, count, example)| {
            let why = match reason {
                Reason::Missing => "a missing value",
                Reason::Unreadable => "a cell that is not a usable number or time",
                Reason::Misaligned => "the wrong number of cells",
                Reason::Summary => "a total or an average",
            };
            format!("Skipped {} with {why}, first at {example}.", counted(*count, "row"))
        });
        let broken = self.0.iter().filter(|entry| matches!(entry.0, Reason::Unreadable | Reason::Misaligned));
        if read == 0 || broken.map(|entry| entry.1).sum::<usize>() > read {
            let verdict = if read == 0 { "No row can be read." } else { "Most rows cannot be read." };
            return refusal(notes.fold(verdict.to_string(), |text, note| text + " " + &note));
        }
        preview.notes.extend(notes);
        (preview.read, preview.skipped) = (read, self.0.iter().map(|entry| entry.1).sum());
        Ok(())
    }
}
