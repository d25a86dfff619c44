//! A class's submissions, each with how it did.

use super::{Challenge, Submission, Verdict};
use crate::{error::Result, files::export::Sheet};

#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Waiting,
    Judged(Verdict),
    /// It broke a rule of the challenge.
    Refused(String),
    /// It could not be read, or it raised an error.
    Broken(String),
    /// It passed the time limit.
    TooSlow(String),
}

impl Standing {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Waiting => "Not marked",
            Self::Judged(verdict) if verdict.has_passed() => "Passed",
            Self::Judged(_) => "Not passed",
            Self::Refused(_) => "Off the rules",
            Self::Broken(_) => "Broken",
            Self::TooSlow(_) => "Too slow",
        }
    }

    pub fn reason(&self) -> &str {
        match self {
            Self::Refused(reason) | Self::Broken(reason) | Self::TooSlow(reason) => reason,
            Self::Waiting | Self::Judged(_) => "",
        }
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        if let Self::Judged(verdict) = self { Some(verdict) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub submission: Submission,
    pub standing: Standing,
    /// The file of an earlier entry with the same answer, spacing aside.
    pub same_as: Option<String>,
    essence: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Marksheet {
    challenge: Challenge,
    entries: Vec<Entry>,
}

impl Marksheet {
    pub const MOST_ENTRIES: usize = 1_000;

    pub fn new(challenge: Challenge) -> Self {
        Self { challenge, entries: Vec::new() }
    }

    /// With the seeds that the entries are marked on.
    pub fn challenge(&self) -> &Challenge {
        &self.challenge
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Returns whether there was room. A file that is listed already, with the same contents, is not listed again.
    pub fn add(&mut self, file: &str, bytes: Result<Vec<u8>>) -> bool {
        let submission = match bytes {
            Ok(bytes) => Submission::read(&self.challenge, file, &bytes),
            Err(error) => Submission { answer: Err(error), ..Submission::read(&self.challenge, file, b"") },
        };
        if self.entries.iter().any(|entry| entry.submission == submission) {
            return true;
        }
        if self.entries.len() >= Self::MOST_ENTRIES {
            return false;
        }
        let essence = submission.answer.as_ref().ok().map(|answer| answer.essence());
        let twin = self.entries.iter().find(|entry| essence.is_some() && entry.essence == essence);
        let same_as = twin.map(|twin| twin.submission.file.clone());
        self.entries.push(Entry { standing: unmarked(&submission), submission, same_as, essence });
        true
    }

    /// Marks from other seeds do not belong in the same table, so with new seeds all wait again.
    pub fn set_seeds(&mut self, seeds: Vec<u64>) -> Result<()> {
        if seeds != self.challenge.terms().seeds {
            self.challenge = self.challenge.with_seeds(seeds)?;
            self.entries.iter_mut().for_each(|entry| entry.standing = unmarked(&entry.submission));
        }
        Ok(())
    }

    /// The place of the first entry that waits.
    pub fn next(&self) -> Option<usize> {
        self.entries.iter().position(|entry| entry.standing == Standing::Waiting)
    }

    pub fn settle(&mut self, place: usize, standing: Standing) {
        self.entries.get_mut(place).into_iter().for_each(|entry| entry.standing = standing.clone());
    }

    /// Such as "80 submissions: 61 passed, 12 not passed, 7 broken".
    pub fn summary(&self) -> String {
        let words = ["Passed", "Not passed", "Off the rules", "Broken", "Too slow", "Not marked"];
        let counts = words.into_iter().filter_map(|word| {
            let count = self.entries.iter().filter(|entry| entry.standing.word() == word).count();
            (count > 0).then(|| format!("{count} {}", word.to_lowercase()))
        });
        let plural = if self.entries.len() == 1 { "" } else { "s" };
        format!("{} submission{plural}: {}", self.entries.len(), counts.collect::<Vec<_>>().join(", "))
    }

    pub fn to_csv(&self) -> String {
        let terms = self.challenge.terms();
        let steps = self.challenge.scenario().steps;
        let marks = terms.marks.iter().map(|mark| {
            let kind = if mark.bonus { "Bonus: " } else { "" };
            format!("{kind}{} ({})", mark.name(steps), mark.goal())
        });
        let first = ["name", "file", "result", "marks_met"].map(String::from);
        let last = ["reason", "same_as", "challenge", "seeds"].map(String::from);
        let mut sheet = Sheet::new(first.into_iter().chain(marks).chain(last));
        let seeds = terms.seeds.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
        for Entry { submission, standing, same_as, .. } in &self.entries {
            let verdict = standing.verdict();
            let met = verdict.map_or(0, Verdict::marks_met);
            sheet.text(&submission.name).text(&submission.file).plain(standing.word());
            sheet.plain(if *standing == Standing::Waiting { String::new() } else { met.to_string() });
            sheet.numbers((0..terms.marks.len()).map(|mark| verdict.map_or(f64::NAN, |got| got.marks[mark].value)));
            sheet.text(standing.reason()).text(same_as.as_deref().unwrap_or_default());
            sheet.text(&terms.title).plain(&seeds).end_row();
        }
        sheet.finish()
    }
}

fn unmarked(submission: &Submission) -> Standing {
    submission.answer.as_ref().map_or_else(|error| Standing::Broken(error.to_string()), |_| Standing::Waiting)
}
