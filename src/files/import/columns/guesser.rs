//! The columns that are still free while roles are handed out, and the guesses that rest on content and order.

use super::{
    dependence::settles,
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

/// Whether the first column counts the rows from 0 or 1.
fn counts_rows(table: &Table) -> bool {
    let value = |row| number::read(table.cell(row, 0)).value(false);
    table.len() > 1
        && [0.0, 1.0].iter().any(|first| (0..table.len().min(100)).all(|row| value(row) == first + row as f64))
}

pub struct Guesser<'a> {
    pub table: &'a Table,
    pub profiles: &'a [Profile],
    /// The columns that have no use yet.
    pub free: Vec<usize>,
    pub reasons: [&'static str; 4],
    pub crowd: Option<usize>,
}

impl Guesser<'_> {
    pub fn claim(&mut self, column: Option<usize>) -> Option<usize> {
        self.free.retain(|&free| Some(free) != column);
        column
    }

    pub fn take(&mut self, wanted: impl Fn(&Profile) -> bool) -> Option<usize> {
        self.claim(self.free.iter().copied().find(|&column| wanted(&self.profiles[column])))
    }

    /// The free column whose name matches a list best, among those that are `wanted`.
    pub fn named(&self, list: &str, wanted: impl Fn(&Profile) -> bool) -> Option<usize> {
        names::best(&self.table.given, list, |column| self.free.contains(&column) && wanted(&self.profiles[column]))
    }

    pub fn take_named(&mut self, list: &str, wanted: impl Fn(&Profile) -> bool) -> Option<usize> {
        self.claim(self.named(list, wanted))
    }

    pub fn free_numbers(&self) -> Vec<usize> {
        self.free.iter().copied().filter(|&column| self.profiles[column].kind == Kind::Numbers).collect()
    }

    pub fn candidates(&self, choices: &Choices) -> Candidates<'_> {
        let is_dated = self.free.iter().any(|&column| self.profiles[column].kind == Kind::Dates);
        let logged = is_dated || choices.agent.or(choices.time).is_some();
        Candidates { table: self.table, profiles: self.profiles, free: &self.free, logged, agent: choices.agent }
    }

    pub fn claim_value(&mut self, found: Option<(usize, &'static str)>) -> Option<usize> {
        self.reasons[1] = found?.1;
        self.claim(Some(found?.0))
    }

    pub fn claim_time_parts(&mut self, choices: &Choices) {
        let parts = choices.time.map(|time| time_parts::find(self.table, time)).unwrap_or_default();
        self.free.retain(|&column| parts.iter().all(|part| part.0 != column));
    }

    pub fn is_row_number(&self, column: usize) -> bool {
        let name = &self.table.given[column];
        names::rank(name, names::ROW_NUMBER).is_some() || (column == 0 && !name.contains(char::is_alphanumeric))
    }

    /// Says whether the first column numbers the rows.
    pub fn drop_row_numbers(&mut self, position_named: bool) -> bool {
        let table = self.table;
        let spare = self.free_numbers().len() > 3;
        let is_named = |column: usize| names::rank(&table.given[column], names::ROW_NUMBER).is_some();
        let has_header = table.given.iter().any(|name| !name.is_empty());
        let nameless = !table.given[0].contains(char::is_alphanumeric);
        let counts = counts_rows(table);
        let numbered = is_named(0) || (nameless && has_header) || (counts && !position_named && spare);
        self.free.retain(|&column| !(is_named(column) || (column == 0 && numbered)));
        numbered
    }

    /// Many columns of numbers, with no names or with names such as V1, V2.
    pub fn is_matrix(&self, numbered: bool) -> bool {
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

    /// Takes the first two columns of numbers for x and y, if the table's form speaks for that and no name against it.
    pub fn position_by_order(&mut self, choices: &mut Choices) -> bool {
        let table = self.table;
        let numbers = self.free_numbers();
        let [x, y, ..] = numbers[..] else { return false };
        let are_unnamed = [x, y].iter().all(|&column| names::is_placeholder(&table.given[column]));
        let is_measured = |&column: &usize| {
            [names::VALUE, names::QUANTITY, names::MEASURED]
                .iter()
                .any(|list| names::mentions(&table.given[column], list))
        };
        let is_fixed = |&column: &usize| choices.agent.is_some_and(|agent| settles(table, agent, column));
        let is_logged = choices.agent.or(choices.time).is_some();
        let is_plain = match is_logged {
            true => numbers.len() <= 3 && table.given[x].is_empty(),
            false => are_unnamed || (numbers.len() <= 3 && choices.value.is_none_or(|value| value > y)),
        };
        let is_placed = ![x, y].iter().any(is_measured) && (is_plain || [x, y].iter().all(is_fixed));
        if is_placed {
            [choices.x, choices.y] = [x, y].map(|column| self.claim(Some(column)));
        }
        is_placed
    }

    /// Without names, logs are taken to run agent, time, x, y, value, with the first two in either order or left out.
    pub fn by_content(&mut self, role: Option<Role>, position_named: bool, choices: &mut Choices) {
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
