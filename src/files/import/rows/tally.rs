//! Counts the rows that are skipped, and keeps an example of each reason.

use crate::{
    error::Result,
    files::import::{
        choices::Change,
        report::{Preview, counted, refusal},
        table::Table,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Missing,
    Code,
    Censored,
    NoFix,
    OffGlobe,
    UnsetClock,
    Spike,
    Unreadable,
    Misaligned,
    Summary,
}

impl Reason {
    fn words(self) -> &'static str {
        match self {
            Self::Missing => "a missing value",
            Self::Code => "a code for a missing value",
            Self::Censored => "a value beyond a limit of detection",
            Self::NoFix => "no fix (at 0, 0, far from the rest)",
            Self::OffGlobe => "a position that is not on the globe",
            Self::UnsetClock => "a time years from the rest, as from a clock that was not set",
            Self::Spike => "a spike",
            Self::Unreadable => "a cell that is not a usable number or time",
            Self::Misaligned => "the wrong number of cells",
            Self::Summary => "a total or an average",
        }
    }
}

/// For each row, the first reason found to skip it and the column at fault.
pub struct Tally(Vec<Option<(Reason, u32)>>);

impl Tally {
    pub fn new(rows: usize) -> Self {
        Self(vec![None; rows])
    }

    pub fn skip(&mut self, row: usize, reason: Reason, column: usize) {
        self.0[row].get_or_insert((reason, column as u32));
    }

    pub fn is_kept(&self, row: usize) -> bool {
        self.0[row].is_none()
    }

    pub fn kept(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.0.len()).filter(|&row| self.is_kept(row))
    }

    /// Refuses a table with no rows left, or with more that make no sense than were read.
    pub fn report(&self, table: &Table, preview: &mut Preview) -> Result<()> {
        let mut counts: Vec<(Reason, usize, String)> = Vec::new();
        for (row, (reason, column)) in self.0.iter().enumerate().filter_map(|(row, fault)| Some((row, (*fault)?))) {
            match counts.iter_mut().find(|entry| entry.0 == reason) {
                Some(entry) => entry.1 += 1,
                None if reason == Reason::Misaligned => {
                    let cells = counted(table.cells_in(row), "cell");
                    counts.push((reason, 1, format!("row {}, which has {cells}", table.line(row))));
                }
                None => counts.push((reason, 1, table.quote(row, column as usize))),
            }
        }
        let note = |(reason, count, example): &(Reason, usize, String)| {
            format!("Skipped {} with {}, first at {example}.", counted(*count, "row"), reason.words())
        };
        let read = self.kept().count();
        let broken = counts.iter().filter(|entry| matches!(entry.0, Reason::Unreadable | Reason::Misaligned));
        if read == 0 || broken.map(|entry| entry.1).sum::<usize>() > read {
            let verdict = if read == 0 { "No row can be read." } else { "Most rows cannot be read." };
            let notes = counts.iter().map(note).chain(table.left_out.iter().map(|entry| entry.1.clone()));
            return refusal(notes.fold(verdict.to_string(), |text, note| text + " " + &note));
        }
        for entry in &counts {
            match entry.0 {
                Reason::Code | Reason::NoFix | Reason::UnsetClock => {
                    preview.ask(note(entry), "They are real readings", Change::KeepCodes)
                }
                Reason::Censored => preview.warnings.push(
                    note(entry)
                        + " That biases the map. To keep them, write a number in their place, such as half the limit.",
                ),
                _ => preview.warnings.push(note(entry)),
            }
        }
        preview.warnings.extend(table.left_out.iter().map(|entry| entry.1.clone()));
        let left_out: usize = table.left_out.iter().map(|entry| entry.0).sum();
        preview.read = read;
        preview.skipped = self.0.len() - read + left_out;
        Ok(())
    }
}
