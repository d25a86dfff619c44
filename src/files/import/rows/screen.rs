//! Reads the position and the value of every row, and finds the rows to skip or to ask about.

use super::{
    globe,
    outliers::{self, Numbers},
    tally::{Reason, Tally},
};
use crate::{
    error::Result,
    files::import::{
        cell::{
            names,
            number::{self, Reading},
        },
        choices::{Change, Choices},
        columns::{angles, coordinates, numbers},
        report::{DOTS, Dot, FAR_VALUE, Preview, Standing, counted},
        table::Table,
    },
    words::significant,
    world::{COORDINATES, Point, VALUES},
};

use std::collections::BTreeSet;

/// Every row's numbers, with NaN where it has none, and whether the row is kept.
pub struct Screen<'a> {
    table: &'a Table,
    choices: &'a Choices,
    pub position: [usize; 2],
    pub places: Vec<Point>,
    pub values: Vec<f64>,
    pub tally: Tally,
    /// What the column of values writes for a gap, if that is a word of its own.
    gap_mark: Option<&'a str>,
}

impl<'a> Screen<'a> {
    pub fn new(table: &'a Table, choices: &'a Choices, preview: &mut Preview) -> Result<Self> {
        let position = [choices.x, choices.y].map(Option::unwrap_or_default);
        let [mut xs, mut ys] = coordinates::read(table, position, choices, preview)?;
        let values = choices
            .value
            .map(|column| numbers::read_values(table, column, choices.decimal_comma, &mut preview.warnings));
        let mut values = values.transpose()?.unwrap_or_else(|| vec![0.0; table.len()]);
        let gap_mark = choices.value.and_then(|column| numbers::gap_mark(table, column));
        let mut screen = Self {
            table,
            choices,
            position,
            places: Vec::new(),
            values: Vec::new(),
            tally: Tally::new(table.len()),
            gap_mark,
        };
        for row in 0..table.len() {
            if table.is_misaligned(row) {
                screen.tally.skip(row, Reason::Misaligned, 0);
            } else if table.is_summary(row) {
                screen.tally.skip(row, Reason::Summary, 0);
            }
        }
        for (column, numbers, [low, high]) in
            [(choices.x, &mut xs, COORDINATES), (choices.y, &mut ys, COORDINATES), (choices.value, &mut values, VALUES)]
        {
            let Some(column) = column else { continue };
            if !choices.keep_codes {
                let kind = if Some(column) == choices.value { Numbers::Readings } else { Numbers::Coordinates };
                outliers::take_codes(numbers, kind)
                    .into_iter()
                    .for_each(|(row, _)| screen.tally.skip(row, Reason::Code, column));
            }
            for (row, number) in numbers.iter_mut().enumerate().filter(|(_, number)| !(low..=high).contains(*number)) {
                // Nothing measures 1e36, which is how NetCDF and GDAL say that there is no value.
                if number.abs() > 1e19 {
                    screen.tally.skip(row, Reason::Missing, column);
                }
                screen.skip_for_cell(row, column);
                *number = f64::NAN;
            }
        }
        screen.places = xs.into_iter().zip(ys).map(Point::from).collect();
        screen.values = values;
        Ok(screen)
    }

    pub fn skip_for_cell(&mut self, row: usize, column: usize) {
        let reason = match self.table.cell(row, column) {
            cell if number::read(cell) == Reading::Missing => Reason::Missing,
            cell if self.choices.value == Some(column) && number::is_censored(cell) => Reason::Censored,
            cell if self.gap_mark == Some(cell) => Reason::Missing,
            _ => Reason::Unreadable,
        };
        self.tally.skip(row, reason, column);
    }

    pub fn positions(&mut self, preview: &mut Preview) -> Result<()> {
        if self.choices.degrees {
            let angles = angles::form(self.table, self.position, self.choices, preview);
            self.places.iter_mut().for_each(|place| *place = place.map(|angle| angles.to_degrees(angle)));
            globe::screen(self.table, self.position, &self.places, &mut self.tally)?;
        } else {
            angles::doubt_plain(self.table, self.position, preview);
        }
        let (at_origin, others): (Vec<usize>, Vec<usize>) =
            self.tally.kept().partition(|&row| self.places[row] == [0.0; 2]);
        let others = others.iter().map(|&row| self.places[row]);
        if !self.choices.keep_codes && !at_origin.is_empty() && outliers::is_origin_far(others, self.choices.degrees) {
            at_origin.into_iter().for_each(|row| self.tally.skip(row, Reason::NoFix, self.position[0]));
        }
        Ok(())
    }

    /// Warns of values that are named as directions, or that crowd on both sides of north.
    pub fn doubt_directions(&self, preview: &mut Preview) {
        let Some(column) = self.choices.value else { return };
        let count =
            |low: f64, high: f64| self.tally.kept().filter(|&row| (low..=high).contains(&self.values[row])).count();
        let all = self.tally.kept().count();
        let is_named = names::mentions(&self.table.given[column], names::DIRECTION) && count(-180.0, 360.0) == all;
        let wraps = || {
            count(0.0, 360.0) == all
                && 10 * count(0.0, 40.0).min(count(320.0, 360.0)) > all
                && 20 * count(100.0, 260.0) < all
        };
        if is_named || (all >= 20 && wraps()) {
            preview.warnings.push(format!(
            "`{}` looks like a direction. Angles cannot be averaged: 350° and 10° would give 180°. Map the east and north components instead.",
            self.table.names[column]
        ));
        }
    }

    /// Drops the rows that lie far from all others, or else asks about them and gives them in rising order.
    pub fn spikes(&mut self, preview: &mut Preview) -> Vec<usize> {
        let mut found: Vec<(usize, usize)> = Vec::new();
        let mut texts = Vec::new();
        let usual = outliers::usual_values(self.tally.kept().map(|row| self.values[row]));
        if let Some((column, [low, high])) = self.choices.value.zip(usual) {
            let rows = self.tally.kept().filter(|&row| !(low..=high).contains(&self.values[row]));
            found.extend(rows.map(|row| (row, column)));
            let [low, high] = [low, high].map(|end| significant(end, 4));
            texts.push((0, found.len(), format!("{FAR_VALUE}, which run from {low} to {high}")));
        }
        // Longitudes are counted from one of them, so that crossing 180° is no jump.
        let origin = self.tally.kept().next().map_or(0.0, |row| self.places[row][0]);
        let place = |row: usize| match self.places[row] {
            [x, y] if self.choices.degrees => [(x - origin + 180.0).rem_euclid(360.0), y],
            at => at,
        };
        if let Some(usual) = outliers::usual_places(self.tally.kept().map(place)) {
            let before = found.len();
            let jumps = self.tally.kept().filter_map(|row| {
                let axis = (0..2).find(|&axis| usual.clamp(place(row))[axis] != place(row)[axis])?;
                Some((row, self.position[axis]))
            });
            found.extend(jumps);
            texts.push((before, found.len() - before, "a position far from the others".into()));
        }
        if self.choices.drop_spikes {
            found.drain(..).for_each(|(row, column)| self.tally.skip(row, Reason::Spike, column));
            return Vec::new();
        }
        for (first, count, what) in texts.into_iter().filter(|text| text.1 > 0) {
            let place = self.table.quote(found[first].0, found[first].1);
            let text = format!("Kept {} with {what}, first at {place}. That may be a spike.", counted(count, "row"));
            preview.ask(text, if count == 1 { "Drop it" } else { "Drop them" }, Change::DropSpikes);
        }
        found.sort_unstable();
        found.into_iter().map(|(row, _)| row).collect()
    }

    /// Rows from all through the table. Each standing is thinned apart, so that one bad row in a million still shows.
    pub fn dots(&self, spikes: &[usize]) -> Vec<Dot> {
        let standing = |row: usize| match self.tally.is_kept(row) {
            false => Standing::Dropped,
            true if spikes.binary_search(&row).is_ok() => Standing::Spike,
            true => Standing::Used,
        };
        let placed = || (0..self.table.len()).filter(|&row| !self.places[row].iter().any(|number| number.is_nan()));
        let of = |wanted: Standing| {
            // A station is drawn once, however many readings it has.
            let mut seen = BTreeSet::new();
            let is_new = |&row: &usize| seen.len() >= DOTS || seen.insert(self.places[row].map(f64::to_bits));
            let rows: Vec<usize> = placed().filter(|&row| standing(row) == wanted).filter(is_new).collect();
            let shown = rows.len().min(DOTS);
            (0..shown).map(move |place| rows[(place as u64 * rows.len() as u64 / shown as u64) as usize]).map(
                move |row| {
                    let value = Some(self.values[row]).filter(|value| self.choices.value.is_some() && !value.is_nan());
                    Dot { at: self.places[row], value, standing: wanted }
                },
            )
        };
        [Standing::Used, Standing::Spike, Standing::Dropped].into_iter().flat_map(of).collect()
    }
}
