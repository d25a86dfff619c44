//! The chosen columns of a table, as samples.

use super::{
    Choices, Preview, Role, column,
    globe::Projection,
    number::{self, Reading},
    refusal,
    table::Table,
    tally::{Reason, Tally, counted},
};
use crate::{
    scenario::Labels,
    util::error::Result,
    world::{COORDINATES, VALUES},
};

pub struct Records {
    /// `[x, y, value]`. The value is 0 where the file has positions alone.
    pub samples: Vec<[f64; 3]>,
    /// The table's row for each sample.
    pub rows: Vec<usize>,
    /// The time of every row of the table, skipped or not. Empty without a time column.
    pub times: Vec<f64>,
    pub projection: Option<Projection>,
}

/// Whether a row is the total or the average that a spreadsheet keeps under a table.
pub fn is_summary(table: &Table, row: usize) -> bool {
    let label = table.cell(row, 0).trim_end_matches(':');
    row + 3 >= table.len()
        && ["total", "totals", "sum", "mean", "average"].iter().any(|word| label.eq_ignore_ascii_case(word))
        && table.cell(0, 0) != label
}

impl Records {
    /// Degrees are projected about `anchor`, or else about their own centre.
    pub fn read(table: &Table, choices: &Choices, anchor: Option<Projection>, preview: &mut Preview) -> Result<Self> {
        let (agent, time) = if choices.role == Role::Logs { (choices.agent, choices.time) } else { (None, None) };
        check_choices(table, choices.role, [choices.x, choices.y, choices.value, agent, time])?;
        let mut columns = Vec::new();
        for (column, [low, high]) in [(choices.x, COORDINATES), (choices.y, COORDINATES), (choices.value, VALUES)] {
            let Some(column) = column else { continue };
            let mut values = column::numbers(table, column, choices.decimal_comma, &mut preview.notes)?;
            if choices.degrees || columns.len() == 2 {
                column::mask_no_value(&mut values);
            }
            columns.push((column, values, low..=high));
        }
        let times = time.map(|time| column::times(table, time, choices, &mut preview.notes)).transpose()?;
        let mut records =
            Self { samples: Vec::new(), rows: Vec::new(), times: times.unwrap_or_default(), projection: None };
        let mut tally = Tally::default();
        for row in 0..table.len() {
            let faulty = columns.iter().find(|(_, values, range)| !range.contains(&values[row]));
            let fault = faulty.map(|(column, ..)| *column).or(time.filter(|_| !records.times[row].is_finite()));
            if table.is_misaligned(row) {
                let example = || format!("row {}, which has {}", table.line(row), counted(table.cells_in(row), "cell"));
                tally.skip(Reason::Misaligned, example);
            } else if is_summary(table, row) {
                tally.skip(Reason::Summary, || table.quote(row, 0));
            } else if let Some(column) = fault.or(agent.filter(|&agent| table.cell(row, agent).is_empty())) {
                let reading = number::read(table.cell(row, column));
                let is_code = faulty.is_some_and(|(_, values, _)| values[row].is_nan()) && reading != Reading::Text;
                let reason = if is_code || reading == Reading::Missing { Reason::Missing } else { Reason::Unreadable };
                tally.skip(reason, || table.quote(row, column));
            } else {
                records.samples.push([0, 1, 2].map(|place| columns.get(place).map_or(0.0, |column| column.1[row])));
                records.rows.push(row);
            }
        }
        tally.report(records.rows.len(), preview)?;
        if choices.degrees {
            records.project(table, [columns[0].0, columns[1].0], anchor, &mut preview.notes)?;
        }
        Ok(records)
    }

    fn project(
        &mut self,
        table: &Table,
        columns: [usize; 2],
        anchor: Option<Projection>,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        for (axis, (what, most)) in [("longitude", 360.0), ("latitude", 90.0)].into_iter().enumerate() {
            if let Some(place) = self.samples.iter().position(|sample| sample[axis].abs() > most) {
                let place = table.quote(self.rows[place], columns[axis]);
                return refusal(format!("At {place} is not a {what}. Are the columns swapped, or not in degrees?"));
            }
        }
        let projection = anchor.unwrap_or_else(|| Projection::about(self.samples.iter().map(|s| [s[0], s[1]])));
        for sample in &mut self.samples {
            [sample[0], sample[1]] = projection.kilometres([sample[0], sample[1]]);
        }
        let [east, north] = projection.labels();
        notes.push(format!("Longitude and latitude are projected to {east} and {north}."));
        if self.samples.iter().any(|sample| libm::hypot(sample[0], sample[1]) > 5_000.0) {
            notes.push("Some positions lie over 5,000 km from there, where the map stretches by 10% or more.".into());
        }
        self.projection = Some(projection);
        Ok(())
    }

    pub fn labels(&self, table: &Table, choices: &Choices) -> Labels {
        let name = |column: Option<usize>| column.map(|column| table.given[column].clone()).unwrap_or_default();
        let [x, y] = self.projection.map_or([name(choices.x), name(choices.y)], |projection| projection.labels());
        Labels { x, y, value: name(choices.value) }
    }
}

fn check_choices(table: &Table, role: Role, chosen: [Option<usize>; 5]) -> Result<()> {
    const USES: [&str; 5] = ["x", "y", "the value", "the agent", "the time"];
    for (place, (column, usage)) in chosen.into_iter().zip(USES).enumerate() {
        let earlier = chosen[..place].iter().position(|&other| other == column);
        match (column, earlier) {
            (None, _) if place < 2 => return refusal(format!("Choose a column for {usage}.")),
            (None, _) if place == 2 && role == Role::Field => {
                return refusal("A field needs a column of values. Choose one, or import the positions as logs.");
            }
            (Some(column), _) if column >= table.width() => {
                return refusal(format!(
                    "The table has only {} to choose {usage} from.",
                    counted(table.width(), "column")
                ));
            }
            (Some(column), Some(earlier)) => {
                return refusal(format!("`{}` is chosen for both {} and {usage}.", table.names[column], USES[earlier]));
            }
            _ => {}
        }
    }
    Ok(())
}
