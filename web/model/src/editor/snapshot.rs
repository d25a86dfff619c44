//! A scenario, a step and a view: what a link carries and what the browser stores.

use super::view::View;
use lidgpr::{
    Scenario,
    unstable::{
        error::Result,
        scenario::{json, link},
    },
};
use serde::Deserialize;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub scenario: Scenario,
    pub step: usize,
    pub view: View,
}

/// Which piece of work a stored snapshot is a state of, and when it was stored.
#[derive(Clone, Copy, Deserialize)]
pub struct Stamp {
    pub id: u64,
    /// Milliseconds since 1970.
    pub saved: u64,
}

impl Stamp {
    /// The stamp in a snapshot's text, if it has one.
    pub fn of(text: &str) -> Option<Self> {
        json::read_plain(text.lines().next()?).ok()
    }
}

impl Snapshot {
    /// At step 0, in the plain view.
    pub fn of(scenario: Scenario) -> Self {
        Self { scenario, step: 0, view: View::default() }
    }

    /// A line of JSON for the step and the view, then the scenario file.
    pub fn to_text(&self) -> String {
        link::to_text(&self.scenario, self.step, &self.view)
    }

    /// The text to store. Its first line has two more keys, which a reader may ignore.
    pub fn to_stamped_text(&self, Stamp { id, saved }: Stamp) -> String {
        self.to_text().replacen('{', &format!(r#"{{"id":{id},"saved":{saved},"#), 1)
    }

    pub fn from_text(text: &str) -> Result<Self> {
        let (scenario, step, view) = link::from_text(text)?;
        Ok(Self { scenario, step, view })
    }

    /// The value of `s` in a link's fragment.
    pub fn to_link(&self) -> Result<String> {
        link::pack(&self.to_text())
    }

    pub fn from_link(packed: &str) -> Result<Self> {
        Self::from_text(&link::unpack(packed)?)
    }
}
