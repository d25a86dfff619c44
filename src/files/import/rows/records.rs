//! The chosen columns of a table, as samples.

use super::{globe, outliers, screen::Screen, tally::Reason};
use crate::{
    error::Result,
    files::import::{
        cell::{names::tidy, unit},
        choices::{Choices, Role},
        columns::{
            numbers,
            time::{self, Times},
        },
        report::{Preview, counted, refusal},
        table::Table,
    },
    scenario::geo::Projection,
};

use std::collections::BTreeSet;

pub struct Records {
    /// `[x, y, value]`. The value is 0 where the file has positions alone.
    pub samples: Vec<[f64; 3]>,
    /// The table's row for each sample.
    pub rows: Vec<usize>,
    /// Of every row of the table, skipped or not. Empty without a time column.
    pub times: Times,
    pub projection: Option<Projection>,
}

impl Records {
    /// Degrees are projected about `anchor`, or else about their own centre. The `dropped` rows are spikes.
    pub fn read(
        table: &Table,
        choices: &Choices,
        anchor: Option<Projection>,
        dropped: &[usize],
        preview: &mut Preview,
    ) -> Result<Self> {
        let (agent, time) = if choices.role == Role::Logs { (choices.agent, choices.time) } else { (None, None) };
        check_choices(table, choices.role, [choices.x, choices.y, choices.value, agent, time])?;
        let mut screen = Screen::new(table, choices, preview)?;
        let times = time.map(|time| time::read(table, time, choices, preview)).transpose()?.unwrap_or_default();
        for row in 0..table.len() {
            let timeless = time.filter(|_| !times.values[row].is_finite());
            if let Some(column) = timeless.or(agent.filter(|&agent| table.cell(row, agent).is_empty())) {
                screen.skip_for_cell(row, column);
            }
        }
        dropped.iter().for_each(|&row| screen.tally.skip(row, Reason::Spike, choices.value.unwrap_or_default()));
        if let Some((column, calendar)) = time.zip(times.calendar).filter(|_| !choices.keep_codes) {
            let seconds = screen.tally.kept().map(|row| (row, calendar[0] + calendar[1] * times.values[row]));
            outliers::unset_clocks(seconds.collect())
                .into_iter()
                .for_each(|row| screen.tally.skip(row, Reason::UnsetClock, column));
        }
        screen.positions(preview)?;
        screen.doubt_directions(preview);
        let spikes = screen.spikes(preview);
        screen.tally.report(table, preview)?;
        let projection = if choices.degrees {
            Some(globe::project(&mut screen.places, &screen.tally, anchor, table.declared.datum, preview))
        } else {
            // A section of distance against depth is a fair use of this.
            let [across, up] = screen.position.map(|column| &table.units[column]);
            preview.warnings.extend(unit::differ(across, up).then(|| {
                format!("x is in {across} and y in {up}, and 1 of each counts as the same distance. For a map, give both in one unit.")
            }));
            let declared =
                table.declared.projection.clone().filter(|_| table.declared.position == Some(screen.position));
            choices.epsg.map(|code| Projection::Epsg { code }).or(declared)
        };
        let [x, y] =
            projection.as_ref().and_then(Projection::labels).unwrap_or(screen.position.map(|c| table.label(c)));
        preview.labels = [x, y, choices.value.map(|column| value_label(table, column)).unwrap_or_default()]
            .map(|label| tidy(&label));
        preview.dots = screen.dots(&spikes);
        let rows: Vec<usize> = screen.tally.kept().collect();
        let sample = |&row: &usize| [screen.places[row][0], screen.places[row][1], screen.values[row]];
        Ok(Self { samples: rows.iter().map(sample).collect(), rows, times, projection })
    }

    /// The rows that hold these samples.
    pub fn rows_of(&self, samples: &[[f64; 3]]) -> Vec<usize> {
        let wanted: BTreeSet<_> = samples.iter().map(|sample| sample.map(f64::to_bits)).collect();
        let rows = self.samples.iter().zip(&self.rows).filter(|(sample, _)| wanted.contains(&sample.map(f64::to_bits)));
        rows.map(|(_, &row)| row).collect()
    }
}

fn value_label(table: &Table, column: usize) -> String {
    if let Some(quantity) = &table.declared.quantity {
        return quantity.clone();
    }
    match numbers::common_unit(table, column).filter(|_| table.units[column].is_empty()) {
        Some(unit) => format!("{} ({unit})", table.given[column]),
        None => table.label(column),
    }
}

const NO_POSITIONS: &str = "No columns show that they are positions. If another file gives the stations' positions, import \
                            both together. For other layouts, Python's `Scenario.from_table` takes any table. Or choose \
                            the columns of x and y.";

fn check_choices(table: &Table, role: Role, chosen: [Option<usize>; 5]) -> Result<()> {
    const USES: [&str; 5] = ["x", "y", "the value", "the agent", "the time"];
    if chosen[..2] == [None; 2] {
        return refusal(NO_POSITIONS);
    }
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
