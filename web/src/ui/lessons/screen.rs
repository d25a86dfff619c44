//! Which screen of the Lessons tab the address asks for.

use crate::ui::platform::{address, browser};

#[derive(Clone, PartialEq)]
pub enum Screen {
    BuiltIn,
    /// A lesson that is packed into the address.
    Linked(String),
    /// A file that is too large for that, and which this tab keeps under a number.
    Kept(String),
    /// The teacher's draft, as a class would see it.
    Draft,
    Composer,
}

impl Screen {
    pub fn of_address() -> Self {
        match address::part("lessons").as_deref() {
            Some("file") => {
                address::part("l").map_or_else(|| Self::Kept(address::part("kept").unwrap_or_default()), Self::Linked)
            }
            Some("draft") => Self::Draft,
            Some("write") => Self::Composer,
            _ => Self::BuiltIn,
        }
    }

    pub fn fragment(&self) -> String {
        match self {
            Self::BuiltIn => "lessons".into(),
            Self::Linked(packed) => format!("lessons=file&l={packed}"),
            Self::Kept(number) => format!("lessons=file&kept={number}"),
            Self::Draft => "lessons=draft".into(),
            Self::Composer => "lessons=write".into(),
        }
    }

    pub fn href(&self) -> String {
        format!("#{}", self.fragment())
    }

    /// Goes there from any tab, as a link would, so that the browser's Back button returns.
    pub fn go(&self) {
        let _ = browser::window().location().set_hash(&self.fragment());
    }
}
