//! What every format's reader is given, and what it gives back.

use crate::{
    error::{Error, Result},
    files::import::{
        cell::names::tidy,
        choices::{Menu, MenuKind, Selection},
        grid::raster::Raster,
        report::refusal,
        table::Table,
    },
    words::listed,
};
use std::fmt::Display;

#[allow(clippy::large_enum_variant, reason = "there is one for each file, and it is unpacked at once")]
pub enum Content {
    Table(Box<Table>),
    Raster(Raster),
}

impl From<Table> for Content {
    fn from(table: Table) -> Self {
        Self::Table(Box::new(table))
    }
}

pub struct Opening<'a> {
    pub selection: &'a Selection,
    /// The file's name without its folder and its ending.
    pub stem: String,
    pub menus: Vec<Menu>,
    pub warnings: Vec<String>,
}

impl Opening<'_> {
    /// The part that the user asked for, if they did.
    pub fn wanted(&self, kind: MenuKind, names: &[String]) -> Result<Option<usize>> {
        let Some(text) = self.selection.get(kind) else { return Ok(None) };
        let position = text.parse::<usize>().ok().filter(|place| (1..=names.len()).contains(place));
        let bare = |name: &str| name.to_lowercase().replace(' ', "");
        // `depth = 20` goes by `depth=20.0` too, and by `20` unless that is a position.
        let has_value = |name: &String| {
            let Some((own, value)) = name.split_once(" = ") else { return false };
            let (key, wanted) = text.split_once('=').unwrap_or((own, text));
            let is_equal = value.parse::<f64>().is_ok_and(|value| wanted.trim().parse() == Ok(value));
            bare(key) == bare(own) && (is_equal || bare(value) == bare(wanted))
        };
        let found = (names.iter().position(|name| tidy(name) == text))
            .or(position.map(|place| place - 1))
            .or_else(|| names.iter().position(|name| bare(name) == bare(text) || has_value(name)));
        if found.is_none() {
            return refusal(format!(
                "There is no {} `{}`. The file has {}.",
                kind.noun(),
                tidy(text),
                quoted(names.iter())
            ));
        }
        Ok(found)
    }

    /// Records which part is read, and says so if there are others.
    pub fn offer(&mut self, kind: MenuKind, names: &[String], chosen: usize) {
        // A bare number is a position, which may not be the level that was meant.
        let is_open = |text: &str| kind == MenuKind::Level && text.parse() == Ok(chosen + 1);
        if names.len() > 1 && self.selection.get(kind).is_none_or(is_open) {
            let others = quoted(names.iter().enumerate().filter(|&(place, _)| place != chosen).map(|(_, name)| name));
            self.warnings.push(format!(
                "The {} `{}` is read. The file also has {others}.",
                kind.noun(),
                tidy(&names[chosen])
            ));
        }
        self.menus.push(Menu { kind, names: names.iter().map(|name| tidy(name)).collect(), chosen });
    }

    /// The part that the user asked for, or else `usual`.
    pub fn choose(&mut self, kind: MenuKind, names: &[String], usual: usize) -> Result<usize> {
        let chosen = self.wanted(kind, names)?.unwrap_or(usual);
        self.offer(kind, names, chosen);
        Ok(chosen)
    }
}

fn quoted<'a>(names: impl Iterator<Item = &'a String>) -> String {
    listed(names.map(|name| format!("`{}`", tidy(name))))
}

/// A library's error as a refusal that names the format.
pub fn unreadable<E: Display>(what: &'static str) -> impl Fn(E) -> Error {
    move |error| {
        Error::Unreadable(format!("The {what} cannot be read: {}.", tidy(&error.to_string()).trim_end_matches('.')))
    }
}

/// A number that was stored in single precision, without the digits that widening it makes up.
pub fn shortened(number: f64) -> f64 {
    (number as f32).to_string().parse().unwrap_or(number)
}
