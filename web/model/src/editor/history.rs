//! A scenario, its step and its view, with undo and redo.

use super::{edit::Edit, fixed_links::FixedLinks, snapshot::Snapshot, view::View};
use lidgpr::{
    Scenario,
    unstable::{error::Result, network::Network},
};

const UNDO_DEPTH: usize = 200;

/// A scenario to go back or forward to. It has a step and a view if it was swapped whole.
type Entry = (Scenario, Option<(usize, View)>);

#[derive(Clone)]
pub struct Editor {
    pub scenario: Scenario,
    pub step: usize,
    pub view: View,
    /// How often the work has been swapped whole, and the step with it.
    pub swaps: u64,
    undo: Vec<Entry>,
    redo: Vec<Entry>,
    /// Whether the latest undo entry belongs to a gesture that is still going on.
    in_gesture: bool,
}

impl Editor {
    pub fn new(Snapshot { scenario, step, view }: Snapshot) -> Self {
        let mut editor = Self { scenario, step, view, swaps: 0, undo: Vec::new(), redo: Vec::new(), in_gesture: false };
        editor.fit();
        editor
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { scenario: self.scenario.clone(), step: self.step, view: self.view.clone() }
    }

    pub(super) fn fit(&mut self) {
        self.step = self.step.min(self.scenario.steps);
        self.view.fit(&self.scenario);
    }

    fn remember(&mut self, place: Option<(usize, View)>) {
        self.redo.clear();
        self.undo.push((self.scenario.clone(), place));
        if self.undo.len() > UNDO_DEPTH {
            self.undo.remove(0);
        }
    }

    /// One edit, as one undo entry. A refusal changes nothing.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        self.change(edit.apply(&self.scenario)?);
        Ok(())
    }

    /// Takes a changed scenario as one undo entry, and keeps the clock.
    pub fn change(&mut self, scenario: Scenario) {
        self.end_gesture();
        self.continue_gesture(scenario);
        self.end_gesture();
    }

    /// All changes until [`Self::end_gesture`] share one undo entry.
    pub fn continue_gesture(&mut self, scenario: Scenario) {
        if scenario != self.scenario {
            if !std::mem::replace(&mut self.in_gesture, true) {
                self.remember(None);
            }
            self.edit_to(scenario);
            self.fit();
        }
    }

    /// Turns to another state of the same work, and returns the one before.
    fn edit_to(&mut self, scenario: Scenario) -> Scenario {
        let is_ranged = matches!(scenario.network, Network::Range { .. });
        let kept = self.view.fixed_links.take();
        self.view.fixed_links = is_ranged.then(|| FixedLinks::of(&self.scenario).or(kept)).flatten();
        std::mem::replace(&mut self.scenario, scenario)
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    /// Takes back the gesture that is going on.
    pub fn cancel_gesture(&mut self) {
        if self.in_gesture {
            self.undo();
            self.redo.clear();
        }
    }

    pub fn in_gesture(&self) -> bool {
        self.in_gesture
    }

    /// Swaps in a scene or a file.
    pub fn open(&mut self, Snapshot { scenario, step, view }: Snapshot) {
        self.remember(Some((self.step, self.view.clone())));
        self.swaps += 1;
        self.scenario = scenario;
        self.step = step;
        self.view = view;
        self.in_gesture = false;
        self.fit();
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        let left = self.undo.pop().map(|entry| self.swap(entry));
        self.redo.extend(left);
    }

    pub fn redo(&mut self) {
        let left = self.redo.pop().map(|entry| self.swap(entry));
        self.undo.extend(left);
    }

    fn swap(&mut self, (scenario, place): Entry) -> Entry {
        let left = match place {
            None => (self.edit_to(scenario), None),
            Some((step, view)) => {
                self.swaps += 1;
                let place = (std::mem::replace(&mut self.step, step), std::mem::replace(&mut self.view, view));
                (std::mem::replace(&mut self.scenario, scenario), Some(place))
            }
        };
        self.end_gesture();
        self.fit();
        left
    }
}
