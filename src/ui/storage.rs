//! Keeps the user's work in the browser, and opens links without losing it.

use super::{
    browser,
    state::{self, Notice, Page, Section},
};
use crate::{
    editor::{Editor, snapshot::Snapshot, view::View},
    scenario::{Scenario, json, presets::READY},
};
use gloo_timers::callback::Timeout;
use web_sys::Storage;

const WORK: &str = "lidgpr.work";
/// A JSON list of work that a preset, a file or an edited link has displaced, newest first.
const SHELF: &str = "lidgpr.earlier";
const DAMAGED: &str = "lidgpr.damaged";
const THEME: &str = "lidgpr.theme";
const SHELF_ROOM: usize = 10;
/// Larger work would crowd the present work out of storage.
const PUT_ASIDE_BYTES: usize = 200_000;
const DELAY_MS: u32 = 250;

#[derive(Default)]
pub struct Keeping {
    timer: Option<Timeout>,
    /// What storage holds, or last refused.
    kept: Option<Snapshot>,
    /// A link's scenario, which is only looked at, and not stored, until it is edited.
    visiting: Option<Scenario>,
    /// The stored text as this tab last saw it. Any other text is another tab's work.
    seen: Option<String>,
    /// The next write replaces other work than the one being edited.
    displacing: bool,
    failing: bool,
    pub shelf: Vec<Snapshot>,
}

fn storage() -> Option<Storage> {
    browser::window().local_storage().ok()?
}

fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

fn write(key: &str, text: &str) -> Result<(), &'static str> {
    storage().ok_or("blocks storage")?.set_item(key, text).map_err(|_| "has no room left in its storage")
}

fn shelved() -> Vec<String> {
    read(SHELF).and_then(|text| json::read_plain(&text).ok()).unwrap_or_default()
}

fn is_untouched(snapshot: &Snapshot) -> bool {
    snapshot.view == View::default() && READY.first().is_some_and(|(paper, _)| *paper == snapshot.scenario)
}

/// Brings back the stored work, then opens whatever the address names.
pub fn begin(page: &mut Page) {
    if !browser::prefers_stillness() {
        page.clock.play();
    }
    page.embedded = address().split('&').any(|part| part == "embed");
    if !page.embedded {
        page.keeping.shelf = shelved().iter().filter_map(|text| Snapshot::from_text(text).ok()).collect();
        restore(page);
        (page.keeping.kept, page.keeping.seen) = (Some(page.editor.snapshot()), read(WORK));
        if storage().is_none() {
            complain(page, "blocks storage");
        }
    }
    follow_address(page);
}

fn restore(page: &mut Page) {
    let Some(text) = read(WORK) else { return };
    match Snapshot::from_text(&text) {
        Ok(snapshot) if is_untouched(&snapshot) => {}
        Ok(snapshot) => {
            page.editor = Editor::new(snapshot);
            page.start_afresh();
        }
        Err(error) => {
            let _ = write(DAMAGED, &text).map(|()| storage().map(|storage| storage.remove_item(WORK)));
            let save = |_: &mut Page| {
                browser::download(
                    "damaged work",
                    "txt",
                    read(WORK)
                        .filter(|text| Snapshot::from_text(text).is_err())
                        .or(read(DAMAGED))
                        .unwrap_or_default()
                        .as_bytes(),
                );
            };
            let text = format!("Your stored work is damaged and could not be opened ({error}).");
            page.notice = Some(Notice { text, alert: true, offer: Some(("Download it", save)) });
        }
    }
}

fn address() -> String {
    browser::window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// The page's address without its fragment.
pub fn home() -> String {
    browser::window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

pub fn follow_address(page: &mut Page) {
    for part in address().split('&') {
        match part.split_once('=').unwrap_or((part, "")) {
            ("s", link) => visit(page, link),
            ("lessons", _) => page.go(Section::Lessons),
            ("experiment", _) => page.go(Section::Experiment),
            ("embed", _) => page.embedded = true,
            _ => {}
        }
    }
}

fn visit(page: &mut Page, link: &str) {
    let snapshot = match Snapshot::from_link(link) {
        Ok(snapshot) => snapshot,
        Err(error) => return page.warn(format!("The link could not be opened. {error}.")),
    };
    keep(page);
    page.go(Section::Playground);
    let had_work = !is_untouched(&page.editor.snapshot()) && page.editor.scenario != snapshot.scenario;
    page.keeping.visiting = Some(snapshot.scenario.clone());
    page.show(snapshot);
    if had_work && !page.embedded {
        page.tell("You are looking at a link. Your own work is safe: Undo brings it back, and if you edit here it moves to the Preset menu.");
    }
}

pub fn keep_soon(page: &mut Page) {
    page.keeping.timer = Some(Timeout::new(DELAY_MS, flush));
}

pub fn flush() {
    if state::with(keep) {
        state::redraw();
    }
}

/// Returns whether the page has something new to show.
fn keep(page: &mut Page) -> bool {
    let snapshot = page.own_work().snapshot();
    let (keeping, dragging) = (&mut page.keeping, page.editor.in_gesture());
    if page.embedded || dragging || keeping.visiting.as_ref() == Some(&snapshot.scenario) {
        return false;
    }
    let left_link = keeping.visiting.take().is_some();
    if left_link {
        set_address(&home());
        keeping.displacing = true;
    }
    // Writing out a large scenario is slow, so one that was refused is not tried again for a mere change of view.
    let same = |kept: &Snapshot| *kept == snapshot || (keeping.failing && kept.scenario.is(&snapshot.scenario));
    if !left_link && keeping.kept.as_ref().is_some_and(same) {
        return false;
    }
    let text = snapshot.to_text();
    let outcome = make_way(keeping, &snapshot).and_then(|()| write(WORK, &text));
    keeping.kept = Some(snapshot);
    if outcome.is_ok() {
        keeping.seen = Some(text);
    }
    match outcome {
        Err(reason) if !keeping.failing => complain(page, reason),
        _ => {
            keeping.failing = outcome.is_err();
            return left_link;
        }
    }
    true
}

/// Shelves the stored work if it is another tab's, or if work that came from a link is about to take its place.
fn make_way(keeping: &mut Keeping, new: &Snapshot) -> Result<(), &'static str> {
    let stored = read(WORK)
        .filter(|text| keeping.displacing || keeping.seen.as_ref() != Some(text))
        .and_then(|text| Snapshot::from_text(&text).ok());
    if let Some(stored) = stored.filter(|stored| stored.scenario != new.scenario && !is_untouched(stored)) {
        shelve(keeping, stored)?;
    }
    keeping.displacing = false;
    Ok(())
}

fn shelve(keeping: &mut Keeping, work: Snapshot) -> Result<(), &'static str> {
    if keeping.shelf.iter().all(|earlier| earlier.scenario != work.scenario) {
        let texts: Vec<String> = [work.to_text()].into_iter().chain(shelved()).take(SHELF_ROOM).collect();
        write(SHELF, &serde_json::to_string(&texts).unwrap_or_default())?;
        keeping.shelf.insert(0, work);
        keeping.shelf.truncate(SHELF_ROOM);
    }
    Ok(())
}

/// Keeps edited work that a preset or a file is about to replace. Undo has it too, so a failure here loses nothing yet.
pub fn put_aside(page: &mut Page) {
    let work = page.own_work().snapshot();
    let is_ready_made = READY.iter().any(|(preset, _)| *preset == work.scenario);
    let is_own = !is_ready_made && !page.embedded && page.keeping.visiting.as_ref() != Some(&work.scenario);
    if is_own && work.to_text().len() <= PUT_ASIDE_BYTES {
        let _ = shelve(&mut page.keeping, work);
    }
}

fn set_address(url: &str) {
    let _ =
        browser::window().history().map(|history| history.replace_state_with_url(&Default::default(), "", Some(url)));
}

/// Lets a reload come back to the section, unless the address holds a link.
pub fn note_section(section: Section) {
    let fragment = match section {
        Section::Playground => "",
        Section::Lessons => "#lessons",
        Section::Experiment => "#experiment",
    };
    if ["", "lessons", "experiment"].contains(&address().as_str()) {
        set_address(&(home() + fragment));
    }
}

fn complain(page: &mut Page, reason: &str) {
    page.keeping.failing = true;
    let text = format!("This browser {reason}, so your work will not survive a reload. Save it as a file to keep it.");
    page.notice = Some(Notice { text, alert: true, offer: Some(("Download the file", Page::save)) });
}

pub fn toggle_theme(page: &mut Page) {
    page.dark = !page.dark;
    let theme = if page.dark { "dark" } else { "light" };
    let _ = browser::document().document_element().map(|root| root.set_attribute("data-theme", theme));
    let _ = write(THEME, theme);
}
