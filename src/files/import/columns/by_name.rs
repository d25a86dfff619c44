//! The guesses that rest on what the format declares, and on names and units.

use super::{coordinates, dependence::settles, guesser::Guesser, profile::Kind, time_parts};
use crate::{
    files::import::{
        cell::names,
        choices::{Choices, Role},
    },
    scenario::limits,
};
use std::collections::BTreeSet;

const BY_NAME: &str = "of its name";
const DECLARED: &str = "the file's format says so";

impl Guesser<'_> {
    /// Says whether it found x and y.
    pub fn position(&mut self, stated: Option<[usize; 2]>, choices: &mut Choices) -> bool {
        let table = self.table;
        let columns = 0..self.table.width().min(200);
        let marked = |axis: usize| {
            let has_unit =
                |column: usize| table.units[column].starts_with("deg") && coordinates::is_on_axis(table, column, axis);
            columns.clone().find(|&column| self.profiles[column].axis == Some(axis) || has_unit(column))
        };
        // A column of N and S after one of numbers, and one of E and W after another.
        let sided = |letters: [&str; 2]| {
            let is_sides = |column: usize| {
                self.profiles[column].kind == Kind::Text && table.filled(column).all(|cell| letters.contains(&cell))
            };
            columns
                .clone()
                .skip(1)
                .find(|&column| is_sides(column) && self.profiles[column - 1].kind == Kind::Numbers)
                .map(|column| column - 1)
        };
        let by_content =
            || marked(0).zip(marked(1)).or_else(|| sided(["E", "W"]).zip(sided(["N", "S"]))).map(Into::into);
        let found = (stated.zip(Some("they were chosen")))
            .or(table.declared.position.zip(Some(DECLARED)))
            .or_else(|| names::position(&table.given).zip(Some("of their names")))
            .or_else(|| by_content().zip(Some("of their units or hemispheres")));
        let Some((mut position, reason)) = found else { return false };
        if position.map(|column| self.profiles[column].axis) == [Some(1), Some(0)] {
            position.reverse();
        }
        self.reasons[0] = table.position_column().map_or(reason, |_| "one column holds both");
        [choices.x, choices.y] = position.map(|column| self.claim(Some(column)));
        for found in coordinates::companions(table, position) {
            self.free.retain(|&column| ![found.minutes, found.seconds, found.hemisphere].contains(&Some(column)));
        }
        true
    }

    pub fn time_and_agent(&mut self, role: Option<Role>, position: bool, choices: &mut Choices) {
        let table = self.table;
        choices.agent =
            (self.claim(table.declared.agent)).or_else(|| self.take_named(names::AGENT, |profile| !profile.blank));
        choices.time = self.take_named(names::TIME, |profile| profile.kind != Kind::Empty).or_else(|| {
            let starts_parts = |&column: &usize| {
                [time_parts::YEAR, time_parts::HOUR].iter().any(|list| names::is(&table.given[column], list))
                    && !time_parts::find(table, column).is_empty()
            };
            let ticks = |&column: &usize| {
                let profile = &self.profiles[column];
                let unit = &table.units[column];
                let is_named = names::mentions(&table.given[column], names::PERHAPS_TIME);
                let is_dates = profile.kind == Kind::Dates && role != Some(Role::Field);
                let leaves_a_value = self.free_numbers().len() > if position { 1 } else { 3 };
                let rises = (profile.rises || profile.unix) && (leaves_a_value || (position && profile.whole));
                unit.contains(" since ") || (is_named && (is_dates || rises))
            };
            let free = || self.free.iter().copied().take(200);
            self.claim(free().find(starts_parts).or_else(|| free().find(ticks)))
        });
        let dated = self.free.iter().any(|&column| self.profiles[column].kind == Kind::Dates);
        let periods =
            [time_parts::DAY, time_parts::DAY_OF_YEAR, time_parts::HOUR, time_parts::MONTH, time_parts::YEAR, "week"];
        let period =
            periods.iter().find_map(|list| names::best(&table.given, list, |c| self.profiles[c].kind == Kind::Numbers));
        let is_timed = choices.time.or(period).is_some() || dated || role == Some(Role::Logs);
        let mut reason = table.declared.agent.map_or(BY_NAME, |_| DECLARED);
        if choices.agent.is_none() && is_timed {
            choices.agent = self.station();
            if choices.agent.is_none() && self.named(names::PERHAPS_AGENT, |profile| profile.repeats).is_none() {
                choices.agent = self.fixed_places(choices);
                reason = "each of its entries stays in one place";
            }
            if choices.agent.is_some() && choices.time.is_none() && !dated {
                choices.time = self.claim(period);
            }
        }
        choices.agent = choices.agent.or_else(|| self.take_named(names::PERHAPS_AGENT, |profile| profile.repeats));
        self.reasons[2] = choices.agent.map_or("", |_| reason);
        self.reasons[3] = choices.time.map_or("", |_| BY_NAME);
        self.claim_time_parts(choices);
    }

    /// A column named for stations, if they come up again and are few enough to be agents.
    fn station(&mut self) -> Option<usize> {
        let table = self.table;
        let given = &self.table.given;
        let is_free = |column: usize| self.free.contains(&column) && !self.profiles[column].blank;
        let is_code = |&column: &usize| {
            is_free(column)
                && [names::STATION, names::AGENT].iter().any(|list| names::mentions(&given[column], list))
                && names::mentions(&given[column], "id code name number num no nr key serial")
        };
        let column =
            names::best(given, names::STATION, is_free).or_else(|| (0..table.width().min(200)).find(is_code))?;
        let mut seen = BTreeSet::new();
        let few = (0..table.len()).all(|row| !seen.insert(table.cell(row, column)) || seen.len() <= limits::AGENTS);
        self.crowd = (!few && 2 * self.profiles[column].distinct <= table.len()).then_some(column);
        let named = (0..table.len()).filter(|&row| !table.cell(row, column).is_empty()).count();
        self.claim(
            (few && 2 * named > table.len() && 4 * (seen.len() - usize::from(seen.contains(""))) <= 3 * named + 1)
                .then_some(column),
        )
    }

    /// A column of words, whatever it is called, of which each comes up again and always at the same position.
    fn fixed_places(&mut self, choices: &Choices) -> Option<usize> {
        let position = [choices.x?, choices.y?];
        let names_places = |&column: &usize| {
            let profile = &self.profiles[column];
            profile.kind == Kind::Text
                && profile.repeats
                && position.iter().all(|&axis| settles(self.table, column, axis))
        };
        self.claim(self.free.iter().copied().take(200).find(names_places))
    }

    pub fn named_value(&mut self, choices: &mut Choices) {
        // A robot's z is part of its position if something else is left to be the value.
        let z = names::best(&self.table.given, "z", |_| true).filter(|&z| {
            let candidates = self.candidates(choices);
            let others = candidates.real().filter(|&column| column != z && !self.is_row_number(column)).count();
            (others == 1 && candidates.logged) || (others > 0 && self.profiles[z].distinct == 1)
        });
        self.claim(z);
        let declared = self.table.declared.value.zip(Some(DECLARED));
        choices.value = self.claim_value(declared.or_else(|| self.candidates(choices).by_name()));
        // In `x, y, T` and its like, the only other column is the value.
        let is_t =
            |&column: &usize| names::is(&self.table.given[column], "t") && self.table.given[column].starts_with('T');
        let is_alone = choices.role == Role::Field && choices.value.is_none() && choices.agent.is_none();
        if is_alone && self.free_numbers().is_empty() && choices.time.filter(is_t).is_some() {
            choices.value = self.claim_value(choices.time.take().zip(Some("no other column is left")));
        }
    }
}
