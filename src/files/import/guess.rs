//! Guesses what the columns are: by their names, and else by what they hold.

use super::{
    Choices, Role, date, matrix, names,
    number::{self, Reading},
    table::Table,
};
use crate::scenario::limits;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    Numbers,
    Dates,
    Text,
}

/// What a sample of a column's cells shows.
struct Profile {
    kind: Kind,
    distinct: usize,
    /// Not even a mark for a missing value.
    blank: bool,
    /// It has few enough different entries to be the agents.
    repeats: bool,
    whole: bool,
    /// Most of its numbers could be degrees.
    small: bool,
}

impl Profile {
    fn of(table: &Table, column: usize) -> Self {
        let cells = table.sample().map(|row| table.cell(row, column));
        let cells: Vec<&str> = cells.filter(|cell| number::read(cell) != Reading::Missing).collect();
        let values = cells.iter().map(|cell| number::read(cell).value(table.marks == [false, true]));
        let numbers: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
        let kind = match cells.len() {
            0 => Kind::Empty,
            count if 2 * numbers.len() >= count => Kind::Numbers,
            count if 2 * cells.iter().filter(|cell| date::read(cell).is_some()).count() > count => Kind::Dates,
            _ => Kind::Text,
        };
        let distinct = cells.iter().collect::<BTreeSet<_>>().len();
        Self {
            kind,
            distinct,
            blank: table.sample().all(|row| table.cell(row, column).is_empty()),
            repeats: distinct <= limits::AGENTS && 2 * distinct <= cells.len(),
            whole: numbers.iter().all(|number| number.fract() == 0.0),
            small: 2 * numbers.iter().filter(|number| number.abs() <= 360.0).count() >= numbers.len(),
        }
    }
}

pub fn are_degrees(table: &Table, columns: [usize; 2]) -> bool {
    columns.into_iter().zip([names::LONGITUDE, names::LATITUDE]).all(|(column, list)| {
        table.given.get(column).is_some_and(|name| names::mentions(name, list)) && Profile::of(table, column).small
    })
}

pub fn choices(table: Option<&Table>, role: Option<Role>) -> Choices {
    let mut choices = Choices {
        role: role.unwrap_or(Role::Field),
        matrix: false,
        x: None,
        y: None,
        value: None,
        agent: None,
        time: None,
        degrees: false,
        day_first: None,
        decimal_comma: None,
    };
    let Some(table) = table else { return choices };
    let profiles: Vec<Profile> = (0..table.width()).map(|column| Profile::of(table, column)).collect();
    let mut guesser = Guesser { table, free: (0..table.width()).collect(), profiles };
    let position = names::position(&table.given);
    guesser.by_name(position, &mut choices);
    let numbered = guesser.drop_row_numbers(position.is_some());
    let has_names = choices.agent.or(choices.time).is_some();
    choices.matrix = role != Some(Role::Logs) && position.is_none() && !has_names && guesser.is_matrix(numbered);
    if !choices.matrix {
        guesser.by_content(role, position.is_some(), &mut choices);
    }
    for slot in [&mut choices.x, &mut choices.y, &mut choices.value] {
        *slot = slot.or_else(|| guesser.take(|profile| profile.kind == Kind::Numbers));
    }
    if role.is_none() && !choices.matrix && (choices.agent.or(choices.time).is_some() || choices.value.is_none()) {
        choices.role = Role::Logs;
    }
    choices
}

struct Guesser<'a> {
    table: &'a Table,
    profiles: Vec<Profile>,
    /// The columns that have no use yet.
    free: Vec<usize>,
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

    fn by_name(&mut self, position: Option<[usize; 2]>, choices: &mut Choices) {
        if let Some([x, y]) = position {
            (choices.x, choices.y) = (self.claim(Some(x)), self.claim(Some(y)));
            choices.degrees = are_degrees(self.table, [x, y]);
        }
        choices.agent = self.take_named(names::AGENT, |profile| !profile.blank);
        choices.agent = choices.agent.or_else(|| self.take_named(names::PERHAPS_AGENT, |profile| profile.repeats));
        choices.time = self.take_named(names::TIME, |profile| profile.kind != Kind::Empty);
        // A robot's z is part of its position if something else is left to be the value.
        let z = names::best(&self.table.given, "z", |_| true).filter(|&z| {
            let others = self.free_numbers().into_iter().filter(|&column| column != z && !self.is_row_number(column));
            let (others, logged) = (others.count(), choices.agent.or(choices.time).is_some());
            (others == 1 && logged) || (others > 0 && self.profiles[z].distinct == 1)
        });
        self.claim(z);
        choices.value = self.take_named(names::VALUE, |_| true);
        // In `x, y, T` and its like, the only other column is the value.
        let is_t = |column: usize| names::rank(&self.table.given[column], "t").is_some();
        if choices.role == Role::Field && choices.value.is_none() && choices.agent.is_none() {
            let upper = |&column: &usize| is_t(column) && self.table.given[column].starts_with('T');
            if self.free_numbers().is_empty() && choices.time.filter(upper).is_some() {
                choices.value = choices.time.take();
            }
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
        let counts = matrix::counts_rows(table, 0);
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
