//! The tabs, and what else the address asks for.

use crate::ui::platform::address;
use lidgpr_model::editor::controls::Hidden;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Playground,
    Lessons,
    Experiment,
    Code,
}

/// Each tab, its key in the address and its name. A tab may keep its own place in the key's value: `#lessons=kernel`.
pub const TABS: [(Route, &str, &str); 4] = [
    (Route::Playground, "playground", "Playground"),
    (Route::Lessons, "lessons", "Lessons"),
    (Route::Experiment, "experiment", "Experiment"),
    (Route::Code, "code", "Code"),
];

impl Route {
    pub fn of_address() -> Self {
        TABS.iter().find(|(_, key, _)| address::part(key).is_some()).map_or(Self::Playground, |(route, ..)| *route)
    }

    /// Lets a reload come back to the tab, unless the address holds a link.
    pub fn note_in_address(self) {
        let key =
            TABS.iter().find(|(route, ..)| *route == self && self != Self::Playground).map_or("", |(_, key, _)| key);
        // The Code tab's part of the address may name a program or a challenge.
        let is_noted = self == Self::Code && Self::of_address() == self;
        if address::part("s").is_none() && !is_noted {
            address::replace_fragment(key);
        }
    }
}

/// How a link wants the page to look.
#[derive(Clone, Copy, PartialEq)]
pub struct LinkOptions {
    /// The page is in a frame. It has no menus and stores nothing.
    pub embedded: bool,
    pub hidden: Hidden,
}

impl LinkOptions {
    pub fn of_address() -> Self {
        let hidden = Hidden::from_keys(&address::part("hide").unwrap_or_default());
        Self { embedded: address::part("embed").is_some(), hidden }
    }
}
