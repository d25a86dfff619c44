//! Keeps the user's work in the browser, and lets links, scenes and other tabs come and go without losing it.

use super::{
    earlier::{self, DAMAGED},
    local_store::{LocalStore, StoreFault},
    snapshot::{Snapshot, Stamp},
    view::{Layout, Shown, Tool, View},
};
use lidgpr::{Error, Scenario, unstable::scenario::presets};

const WORK: &str = "lidgpr.work";

pub struct Autosave<S> {
    store: S,
    /// Names the piece of work in this tab, so that its later states take the place of its earlier ones.
    id: u64,
    /// What storage holds, or last refused.
    kept: Option<Snapshot>,
    /// A link's scenario, which is only looked at, and not stored, until it is edited.
    visiting: Option<Scenario>,
    /// The stored text as this tab last saw it. Any other text is another tab's work.
    seen: Option<String>,
    failing: bool,
    aside: Vec<String>,
}

/// What a save did that the user should know of.
#[derive(Debug, Default, PartialEq)]
pub struct Saved {
    /// The work is no longer the link's, so the address must stop naming that.
    pub left_link: bool,
    /// It is given once, until a save succeeds again.
    pub fault: Option<StoreFault>,
}

/// Stored work that could not be read.
pub struct Damage {
    pub error: Error,
    pub text: String,
}

/// Whether it is what a first visit shows, in this version or the first, so that nothing in it is the user's.
pub fn is_untouched(Snapshot { scenario, view, .. }: &Snapshot) -> bool {
    let is = |key| Scenario::ready(key) == Some(scenario);
    let shown = Shown { learned: false, variance: true, error: true };
    (*view == View::default() && is("opening"))
        || (*view == View { layout: Layout::Workbench, shown, tool: Tool::Draw, ..View::default() } && is("paper"))
}

fn is_ready_made(scenario: &Scenario) -> bool {
    presets::scenes().any(|(_, scene)| scene == scenario)
}

impl<S: LocalStore> Autosave<S> {
    /// The work to start with: what is stored, or else `fresh`.
    pub fn restore(store: S, fresh: Snapshot) -> (Self, Snapshot, Option<Damage>) {
        let (work, damage) = match store.read(WORK).map(|text| (Snapshot::from_text(&text), text)) {
            Some((Ok(work), _)) if !is_untouched(&work) => (work, None),
            Some((Err(error), text)) => (fresh, Some(Damage { error, text })),
            _ => (fresh, None),
        };
        if let Some(Damage { text, .. }) = &damage
            && store.read(DAMAGED).is_none()
            && store.write(DAMAGED, text).is_ok()
        {
            store.remove(WORK);
        }
        let autosave = Self {
            id: store.fresh_id(),
            kept: Some(work.clone()),
            visiting: None,
            seen: store.read(WORK),
            failing: false,
            aside: damage.iter().map(|damage| damage.text.clone()).collect(),
            store,
        };
        (autosave, work, damage)
    }

    /// Notes that a link's scenario is taking the place of `own`.
    pub fn visit(&mut self, link: &Scenario, own: &Snapshot) {
        self.put_aside(own);
        self.visiting = Some(link.clone());
    }

    pub fn end_visit(&mut self) {
        self.visiting = None;
    }

    pub fn is_visiting(&self, scenario: &Scenario) -> bool {
        self.visiting.as_ref() == Some(scenario)
    }

    pub fn save(&mut self, work: Snapshot) -> Saved {
        if self.is_visiting(&work.scenario) {
            return Saved::default();
        }
        let left_link = self.visiting.take().is_some();
        // Writing out a large scenario is slow, so one that was refused is not tried again for a mere change of view.
        let same = |kept: &Snapshot| *kept == work || (self.failing && kept.scenario.is(&work.scenario));
        if self.kept.as_ref().is_some_and(same) {
            return Saved { left_link, fault: None };
        }
        self.make_way(&work.scenario);
        let text = self.stamped(&work);
        let fault = self.store.write(WORK, &text).err();
        match fault {
            None => self.seen = Some(text),
            Some(StoreFault::Full) if !is_ready_made(&work.scenario) => self.aside.push(text),
            Some(_) => {}
        }
        self.kept = Some(work);
        let was_failing = std::mem::replace(&mut self.failing, fault.is_some());
        Saved { left_link, fault: fault.filter(|_| !was_failing) }
    }

    /// Keeps edited work that a scene, a file or a link is about to replace.
    pub fn put_aside(&mut self, work: &Snapshot) {
        if !is_ready_made(&work.scenario) && !self.is_visiting(&work.scenario) {
            self.hold(self.stamped(work));
        }
        self.id = self.store.fresh_id();
    }

    /// The texts that should now join the earlier work, oldest first.
    pub fn take_aside(&mut self) -> Vec<String> {
        std::mem::take(&mut self.aside)
    }

    fn stamped(&self, work: &Snapshot) -> String {
        work.to_stamped_text(Stamp { id: self.id, saved: self.store.now() })
    }

    /// Puts the stored work aside if it is another tab's.
    fn make_way(&mut self, new: &Scenario) {
        let Some(text) = self.store.read(WORK).filter(|text| self.seen.as_ref() != Some(text)) else { return };
        let stored = Snapshot::from_text(&text);
        if !stored.is_ok_and(|stored| stored.scenario == *new || is_ready_made(&stored.scenario)) {
            self.hold(text);
        }
    }

    /// A page that is closing cannot wait for a database, so the text goes to local storage too, if there is room.
    fn hold(&mut self, text: String) {
        earlier::add_waiting(&self.store, &text);
        self.aside.push(text);
    }
}
