//! Gives columns their roles: as the format declares, else by their names, and else by what they hold.

use super::{
    coordinates,
    profile::{Kind, Profile},
    time_parts,
    value::Candidates,
};
use crate::{
    files::import::{
        cell::{names, number},
        choices::{Choices, Role},
        table::Table,
    },
    scenario::limits,
};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Guess {
    pub choices: Choices,
    /// Why x and y, the value, the agent and the time were taken. Each follows "because".
    pub reasons: [&'static str; 4],
    /// The other columns that could be the value.
    pub rivals: Vec<usize>,
    /// The columns of numbers that could not, each with what it is.
    pub passed_over: Vec<String>,
    /// A column that would name the agents, but for their number.
    pub crowd: Option<usize>,
}

const BY_NAME: &str = "of its name";
const DECLARED: &str = "the file's format says so";

pub fn guess(table: &Table, profiles: &[Profile], role: Option<Role>) -> Guess {
    let role = role.or(table.declared.is_field.then_some(Role::Field));
    let mut choices = Choices { role: role.unwrap_or_default(), ..Choices::default() };
    let free = (0..table.width()).filter(|&column| Some(column) != table.position_column()).collect();
    let mut guesser = Guesser { table, profiles, free, reasons: [""; 4], crowd: None };
    let position = guesser.position(&mut choices);
    guesser.time_and_agent(role, position, &mut choices);
    guesser.named_value(&mut choices);
    let numbered = guesser.drop_row_numbers(position);
    let has_names = choices.agent.or(choices.time).is_some();
    choices.matrix = role != Some(Role::Logs) && !position && !has_names && guesser.is_matrix(numbered);
    if !choices.matrix {
        guesser.by_content(role, position, &mut choices);
    }
    guesser.claim_time_parts(&choices);
    for slot in [&mut choices.x, &mut choices.y] {
        *slot = slot.or_else(|| guesser.take(|profile| profile.kind == Kind::Numbers));
    }
    if choices.value.is_none() {
        choices.value = guesser.claim_value(guesser.candidates(&choices).by_content());
    }
    if role.is_none() && !choices.matrix && (choices.agent.or(choices.time).is_some() || choices.value.is_none()) {
        choices.role = Role::Logs;
    }
    choices.degrees =
        choices.x.zip(choices.y).is_some_and(|(x, y)| !choices.matrix && coordinates::are_degrees(table, [x, y]));
    let by_place =
        ["they are the first columns of numbers", "", "its entries repeat", "it holds times or leads the row"];
    let candidates = guesser.candidates(&choices);
    Guess {
        reasons: std::array::from_fn(|k| if guesser.reasons[k].is_empty() { by_place[k] } else { guesser.reasons[k] }),
        rivals: candidates.real().collect(),
        passed_over: candidates.passed_over().collect(),
        crowd: guesser.crowd,
        choices,
    }
}

/// Whether the first column counts the rows from 0 or 1.
fn counts_rows(table: &Table) -> bool {
    let value = |row| number::read(table.cell(row, 0)).value(false);
    table.len() > 1
        && [0.0, 1.0].iter().any(|first| (0..table.len().min(100)).all(|row| value(row) == first + row as f64))
}

struct Guesser<'a> {
    table: &'a Table,
    profiles: &'a [Profile],
    /// The columns that have no use yet.
    free: Vec<usize>,
    reasons: [&'static str; 4],
    crowd: Option<usize>,
}

impl Guesser<'_> {
    fn claim(&mut self, column: Option<usize>) -> Option<usize> {
        self.free.retain(|&free| Some(free) != column);
        column
    }

    fn take(&mut self, wanted: impl Fn(&Profile) -> bool) -> Option<usize> {
        self.claim(self.free.iter().copied().find(|&column| wanted(&self.profiles[column])))
    }

    fn take_named(&mut self, list: &str, wanted: impl Fn(&Profile) -> bool) -> Option<usize> {
        let allowed = |column| self.free.contains(&column) && wanted(&self.profiles[column]);
        self.claim(names::best(&self.table.given, list, allowed))
    }

    fn free_numbers(&self) -> Vec<usize> {
        self.free.iter().copied().filter(|&column| self.profiles[column].kind == Kind::Numbers).collect()
    }

    fn candidates(&self, choices: &Choices) -> Candidates<'_> {
        let logged = choices.agent.or(choices.time).is_some();
        Candidates { table: self.table, profiles: self.profiles, free: &self.free, logged }
    }

    fn claim_value(&mut self, found: Option<(usize, &'static str)>) -> Option<usize> {
        self.reasons[1] = found?.1;
        self.claim(Some(found?.0))
    }

    fn claim_time_parts(&mut self, choices: &Choices) {
        let parts = choices.time.map(|time| time_parts::find(self.table, time)).unwrap_or_default();
        self.free.retain(|&column| parts.iter().all(|part| part.0 != column));
    }

    /// Says whether it found x and y.
    fn position(&mut self, choices: &mut Choices) -> bool {
        let (table, columns) = (self.table, 0..self.table.width().min(200));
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
        let found = (table.declared.position.zip(Some(DECLARED)))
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

    fn time_and_agent(&mut self, role: Option<Role>, position: bool, choices: &mut Choices) {
        let table = self.table;
        choices.agent =
            (self.claim(table.declared.agent)).or_else(|| self.take_named(names::AGENT, |profile| !profile.blank));
        choices.time = self.take_named(names::TIME, |profile| profile.kind != Kind::Empty).or_else(|| {
            let starts_parts = |&column: &usize| {
                [time_parts::YEAR, time_parts::HOUR].iter().any(|list| names::is(&table.given[column], list))
                    && !time_parts::find(table, column).is_empty()
            };
            let ticks = |&column: &usize| {
                let (profile, unit) = (&self.profiles[column], &table.units[column]);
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
        if choices.agent.is_none() && (choices.time.or(period).is_some() || dated || role == Some(Role::Logs)) {
            choices.agent = self.station();
            if choices.agent.is_some() && choices.time.is_none() && !dated {
                choices.time = self.claim(period);
            }
        }
        choices.agent = choices.agent.or_else(|| self.take_named(names::PERHAPS_AGENT, |profile| profile.repeats));
        self.reasons[2] = choices.agent.map_or("", |_| table.declared.agent.map_or(BY_NAME, |_| DECLARED));
        self.reasons[3] = choices.time.map_or("", |_| BY_NAME);
        self.claim_time_parts(choices);
    }

    /// A column named for stations, if they come up again and are few enough to be agents.
    fn station(&mut self) -> Option<usize> {
        let (table, given) = (self.table, &self.table.given);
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
        self.claim((few && 2 * named > table.len() && 3 * seen.len() <= 2 * named).then_some(column))
    }

    fn named_value(&mut self, choices: &mut Choices) {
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

    fn is_row_number(&self, column: usize) -> bool {
        let name = &self.table.given[column];
        names::rank(name, names::ROW_NUMBER).is_some() || (column == 0 && !name.contains(char::is_alphanumeric))
    }

    /// Says whether the first column numbers the rows.
    fn drop_row_numbers(&mut self, position_named: bool) -> bool {
        let (table, spare) = (self.table, self.free_numbers().len() > 3);
        let is_named = |column: usize| names::rank(&table.given[column], names::ROW_NUMBER).is_some();
        let has_header = table.given.iter().any(|name| !name.is_empty());
        let nameless = !table.given[0].contains(char::is_alphanumeric);
        let counts = counts_rows(table);
        let numbered = is_named(0) || (nameless && has_header) || (counts && !position_named && spare);
        self.free.retain(|&column| !(is_named(column) || (column == 0 && numbered)));
        numbered
    }

    /// Many columns of numbers, with no names or with names such as V1, V2.
    fn is_matrix(&self, numbered: bool) -> bool {
        let columns = usize::from(numbered || self.profiles[0].kind == Kind::Text)..self.table.width();
        let stems: BTreeSet<&str> = columns
            .clone()
            .map(|column| self.table.given[column].trim_end_matches(|c: char| !c.is_alphabetic()))
            .filter(|stem| stem.len() > 1)
            .collect();
        let width = self.free_numbers().len();
        columns.clone().all(|column| matches!(self.profiles[column].kind, Kind::Numbers | Kind::Empty))
            && (stems.len() <= 1 || width > 30)
            && (width > 6 || (width > 3 && self.table.len() <= 2 * width))
    }

    /// Without names, logs are taken to run agent, time, x, y, value, with the first two in either order or left out.
    fn by_content(&mut self, role: Option<Role>, position_named: bool, choices: &mut Choices) {
        if self.free_numbers().len() > 3 {
            choices.time = choices.time.or_else(|| self.take(|profile| profile.unix));
        }
        if role == Some(Role::Field) {
            return;
        }
        choices.time = choices.time.or_else(|| self.take(|profile| profile.kind == Kind::Dates));
        if position_named {
            return;
        }
        choices.agent = choices.agent.or_else(|| self.take(|profile| profile.kind == Kind::Text && profile.repeats));
        let leads = role.is_some() && self.free.first() == Some(&0) && self.profiles[0].kind == Kind::Text;
        let few = self.profiles[0].distinct <= limits::AGENTS;
        choices.agent = choices.agent.or_else(|| self.claim((leads && few).then_some(0)));
        let mut spare = self.free_numbers();
        spare.truncate(spare.len().saturating_sub(2 + usize::from(choices.value.is_none())).min(2));
        let could_be_agent = |&&column: &&usize| {
            let profile = &self.profiles[column];
            profile.whole && (profile.repeats || (role.is_some() && spare.len() == 2))
        };
        let agent = spare.iter().filter(could_be_agent).min_by_key(|&&column| self.profiles[column].distinct).copied();
        if role.is_some() || choices.agent.or(choices.time).is_some() || (agent.is_some() && spare.len() == 2) {
            choices.agent = choices.agent.or_else(|| self.claim(agent));
            let time = spare.into_iter().find(|column| self.free.contains(column));
            choices.time = choices.time.or_else(|| self.claim(time));
        }
    }
}
