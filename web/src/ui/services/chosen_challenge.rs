//! The challenge that is open. The address names it, so a reload finds it again.

use crate::ui::platform::{address, browser, storage};
use lidgpr::unstable::{challenge::Challenge, error::Result};
use std::cell::RefCell;
use web_sys::Event;

const OWN_KEY: &str = "lidgpr.challenge";
/// What the address holds in place of a challenge that is too large for a link.
const TOO_LARGE: &str = "from-file";

thread_local! {
    /// It serves where storage is blocked or full.
    static LATEST_OWN: RefCell<Option<Challenge>> = const { RefCell::new(None) };
}

/// The teacher's own challenge that was opened last.
pub fn latest_own() -> Option<Challenge> {
    LATEST_OWN.with_borrow(Clone::clone).or_else(|| Challenge::from_json(&storage::read(OWN_KEY)?).ok())
}

fn remember(challenge: &Challenge) {
    if challenge.shipped_key().is_none() {
        LATEST_OWN.set(Some(challenge.clone()));
        // An older one must not stand in for it after a reload.
        let _ = storage::write(OWN_KEY, &challenge.to_json()).inspect_err(|_| storage::remove(OWN_KEY));
    }
}

pub fn of_address() -> Result<Option<Challenge>> {
    let missing = || lidgpr::Error::Unreadable("It was too large for a link; open its file".into());
    match address::part("challenge").as_deref() {
        None => Ok(None),
        Some(TOO_LARGE) => latest_own().ok_or_else(missing).map(Some),
        Some(_) => Challenge::from_link(&address::fragment()).inspect(remember).map(Some),
    }
}

/// Writes a challenge into the address, or takes it out, without telling anyone.
pub fn note_in_address(challenge: Option<&Challenge>) {
    let part = challenge.map(|challenge| challenge.link_part().unwrap_or_else(|_| TOO_LARGE.into()));
    let place = part.map_or_else(|| "code".into(), |part| format!("code&challenge={part}"));
    let embed = if address::part("embed").is_some() { "&embed" } else { "" };
    address::replace_fragment(&(place + embed));
}

/// Turns to the Code tab, with this challenge or with none.
pub fn choose(challenge: Option<&Challenge>) {
    challenge.into_iter().for_each(remember);
    note_in_address(challenge);
    let _ = Event::new("hashchange").map(|event| browser::window().dispatch_event(&event));
}
