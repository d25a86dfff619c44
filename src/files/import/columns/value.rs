//! Picks the measured value from the columns that have no other use.

use super::{
    dependence::settles,
    profile::{Kind, Profile, Purpose},
};
use crate::files::import::{cell::names, table::Table};

pub struct Candidates<'a> {
    pub table: &'a Table,
    pub profiles: &'a [Profile],
    pub free: &'a [usize],
    /// The table has times or agents, so a speed or an altitude may be the vehicle's own.
    pub logged: bool,
    pub agent: Option<usize>,
}

impl Candidates<'_> {
    fn numbers(&self) -> impl Iterator<Item = usize> + Clone {
        self.free.iter().copied().filter(|&column| self.profiles[column].kind == Kind::Numbers)
    }

    /// The columns that could be the value.
    pub fn real(&self) -> impl Iterator<Item = usize> + Clone {
        self.numbers()
            .filter(|&column| matches!(self.profiles[column].purpose, Purpose::Measurement | Purpose::Housekeeping))
    }

    /// Whether it never changes for any agent, as a station's elevation does not.
    fn is_fixed(&self, column: usize) -> bool {
        self.agent.is_some_and(|agent| settles(self.table, agent, column))
    }

    /// Whether another column makes the better map, as this one is nearly empty or only numbers a few things.
    fn is_weak(&self, column: usize) -> bool {
        let own = &self.profiles[column];
        let is_label = own.whole && own.distinct <= 9 && 4 * own.distinct <= own.filled;
        let is_named = names::is(&self.table.given[column], names::VALUE);
        self.real().take(200).map(|other| &self.profiles[other]).any(|other| {
            other.purpose == Purpose::Measurement
                && (other.filled > 5 * own.filled || (is_label && !is_named && other.distinct > 2 * own.distinct))
        })
    }

    fn of_the_field(&self) -> impl Iterator<Item = usize> + Clone {
        let is_own = |column: usize| {
            self.profiles[column].purpose == Purpose::Housekeeping || names::is(&self.table.given[column], "altitude")
        };
        self.real()
            .filter(move |&column| !(self.is_fixed(column) || self.is_weak(column) || (self.logged && is_own(column))))
    }

    pub fn by_name(&self) -> Option<(usize, &'static str)> {
        let given = &self.table.given;
        let allowed = |column: usize| {
            self.free.contains(&column)
                && !(self.profiles[column].filled > 0 && self.is_weak(column))
                && (self.profiles[column].purpose == Purpose::Measurement
                    || names::is(&given[column], names::PLAIN_VALUE)
                    || (self.real().next().is_none() && !(self.logged && names::is(&given[column], names::VERTICAL))))
        };
        let named = names::best(given, names::VALUE, allowed)?;
        if self.logged && names::is(&given[named], names::VERTICAL) {
            let quantity = self.of_the_field().find(|&column| names::mentions(&given[column], names::QUANTITY));
            let other =
                self.of_the_field().next().filter(|_| names::is(&given[named], "altitude") || self.is_fixed(named));
            if let Some(column) = quantity.or(other) {
                return Some((column, "it is a measurement other than the height or depth"));
            }
        }
        Some((named, "of its name"))
    }

    pub fn by_content(&self) -> Option<(usize, &'static str)> {
        if let Some(column) = self.of_the_field().chain(self.real()).next() {
            let only = self.real().count() == 1;
            return Some((column, if only { "it is the only measurement" } else { "it is the first measurement" }));
        }
        // In `x, y, something`, the third column is what the file is about, even if it is constant or a ramp.
        let last = self.numbers().next().filter(|_| self.numbers().count() == 1)?;
        let allowed = match self.profiles[last].purpose {
            Purpose::Constant => !self.logged || self.table.given[last].is_empty(),
            Purpose::Counter | Purpose::Clock => {
                !self.logged && !self.profiles[last].unix && !is_named_clock(&self.table.given[last])
            }
            Purpose::Quality => !self.logged,
            _ => false,
        };
        allowed.then_some((last, "no other column is left"))
    }

    /// Columns of numbers that cannot be the value, each with what it is.
    pub fn passed_over(&self) -> impl Iterator<Item = String> {
        let passed = self.numbers().take(100).filter(|column| !self.real().any(|real| real == *column));
        passed.map(|column| format!("`{}` ({})", self.table.names[column], self.profiles[column].purpose.name()))
    }
}

fn is_named_clock(name: &str) -> bool {
    names::mentions(name, "timestamp stamp millis micros usec nanosec seq counter")
}
