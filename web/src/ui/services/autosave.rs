//! Keeps the user's work in the browser, and lets links, scenes and other tabs come and go without losing it.

use crate::ui::platform::storage;
use lidgpr::{
    Error, Scenario,
    unstable::scenario::{json, presets},
};
use lidgpr_model::editor::{
    snapshot::Snapshot,
    view::{Layout, Shown, Tool, View},
};

const WORK: &str = "lidgpr.work";
/// A JSON list of work that a scene, a file or an edited link has displaced, newest first.
const EARLIER: &str = "lidgpr.earlier";
/// Work that could not be read, or that static/boot.js had no room to list after a crash.
const DAMAGED: &str = "lidgpr.damaged";
const MOST_EARLIER: usize = 10;
/// Larger work would crowd the present work out of storage.
const PUT_ASIDE_BYTES: usize = 200_000;

#[derive(Default)]
pub struct Autosave {
    /// What storage holds, or last refused.
    kept: Option<Snapshot>,
    /// A link's scenario, which is only looked at, and not stored, until it is edited.
    visiting: Option<Scenario>,
    /// The stored text as this tab last saw it. Any other text is another tab's work.
    seen: Option<String>,
    /// The next write replaces other work than the one being edited.
    displacing: bool,
    failing: bool,
}

/// What a save did that the user should know of.
#[derive(Default)]
pub struct Saved {
    /// The work has been edited, so the address must stop naming the link that it came from.
    pub left_link: bool,
    /// Completes "This browser …". It is given once, until a save succeeds again.
    pub problem: Option<&'static str>,
}

/// Whether it is what a first visit shows, in this version or the first, so that nothing in it is the user's.
pub fn is_untouched(Snapshot { scenario, view, .. }: &Snapshot) -> bool {
    let is = |key| Scenario::ready(key) == Some(scenario);
    let shown = Shown { learned: false, variance: true, error: true };
    (*view == View::default() && is("opening"))
        || (*view == View { layout: Layout::Workbench, shown, tool: Tool::Draw, ..View::default() } && is("paper"))
}

fn earlier_texts() -> Vec<String> {
    storage::read(EARLIER).and_then(|text| json::read_plain(&text).ok()).unwrap_or_default()
}

/// Work that was put aside, newest first.
pub fn earlier_work() -> Vec<Snapshot> {
    storage::read(DAMAGED)
        .into_iter()
        .chain(earlier_texts())
        .filter_map(|text| Snapshot::from_text(&text).ok())
        .collect()
}

/// The text of the stored work that could not be read.
pub fn damaged_text() -> String {
    let unread = storage::read(WORK).filter(|text| Snapshot::from_text(text).is_err());
    unread.or_else(|| storage::read(DAMAGED)).unwrap_or_default()
}

fn add_to_earlier(work: &Snapshot) -> Result<(), &'static str> {
    let texts = earlier_texts();
    let scenario_of = |text: &str| text.split_once('\n').map(|(_, scenario)| scenario.to_string());
    let text = work.to_text();
    if texts.iter().any(|earlier| scenario_of(earlier) == scenario_of(&text)) {
        return Ok(());
    }
    let texts: Vec<String> = [text].into_iter().chain(texts).take(MOST_EARLIER).collect();
    storage::write(EARLIER, &serde_json::to_string(&texts).unwrap_or_default())
}

impl Autosave {
    /// The work to start with: what is stored, or else `fresh`. The error says why stored work could not be read.
    pub fn restore(fresh: Snapshot) -> (Self, Snapshot, Option<Error>) {
        let (work, damage) = match storage::read(WORK).map(|text| (Snapshot::from_text(&text), text)) {
            Some((Ok(work), _)) if !is_untouched(&work) => (work, None),
            Some((Err(error), text)) => {
                let _ = storage::write(DAMAGED, &text).map(|()| storage::remove(WORK));
                (fresh, Some(error))
            }
            _ => (fresh, None),
        };
        let kept = Some(work.clone());
        let seen = storage::read(WORK);
        let failing = storage::is_blocked();
        (Self { kept, seen, failing, ..Self::default() }, work, damage)
    }

    /// Notes that `scenario` comes from a link.
    pub fn visit(&mut self, scenario: &Scenario) {
        self.visiting = Some(scenario.clone());
    }

    pub fn save(&mut self, work: Snapshot) -> Saved {
        if self.visiting.as_ref() == Some(&work.scenario) {
            return Saved::default();
        }
        let left_link = self.visiting.take().is_some();
        self.displacing |= left_link;
        // Writing out a large scenario is slow, so one that was refused is not tried again for a mere change of view.
        let same = |kept: &Snapshot| *kept == work || (self.failing && kept.scenario.is(&work.scenario));
        if !left_link && self.kept.as_ref().is_some_and(same) {
            return Saved::default();
        }
        let text = work.to_text();
        let problem = self.make_way(&work).and_then(|()| storage::write(WORK, &text)).err();
        self.kept = Some(work);
        if problem.is_none() {
            self.seen = Some(text);
        }
        let was_failing = std::mem::replace(&mut self.failing, problem.is_some());
        Saved { left_link, problem: problem.filter(|_| !was_failing) }
    }

    /// Puts the stored work aside if it is another tab's, or if work from a link is about to take its place.
    fn make_way(&mut self, new: &Snapshot) -> Result<(), &'static str> {
        let stored = storage::read(WORK)
            .filter(|text| self.displacing || self.seen.as_ref() != Some(text))
            .and_then(|text| Snapshot::from_text(&text).ok());
        if let Some(stored) = stored.filter(|stored| stored.scenario != new.scenario && !is_untouched(stored)) {
            add_to_earlier(&stored)?;
        }
        self.displacing = false;
        Ok(())
    }

    /// Keeps edited work that a scene or a file is about to replace. Undo has it too, so a failure loses nothing yet.
    pub fn put_aside(&self, work: &Snapshot) {
        let is_ready_made = presets::scenes().any(|(_, scene)| *scene == work.scenario);
        if !is_ready_made && self.visiting.as_ref() != Some(&work.scenario) && work.to_text().len() <= PUT_ASIDE_BYTES {
            let _ = add_to_earlier(work);
        }
    }
}
