//! A whole column as dates, with the order of day, month and year settled by all of its cells.

use crate::{
    error::Result,
    files::import::{
        cell::date,
        choices::{Change, Choices},
        report::{DATE_ADVICE, Preview, refusal},
        table::Table,
    },
};
use chrono::NaiveDate;

pub const DAY: f64 = 86_400.0;
const ORDERS: [&str; 3] = ["month, day, year", "day, month, year", "year, month, day"];
const YEAR_FIRST: usize = 2;

/// A cell's seconds since 1970 in each of [`ORDERS`], and NaN where there is no such date.
type Readings = [f64; 3];

/// Seconds since 1970, and NaN where a cell holds no date.
pub fn read(table: &Table, column: usize, choices: &Choices, preview: &mut Preview) -> Result<Vec<f64>> {
    let read = |row| {
        let moment = date::read(table.cell(row, column));
        moment.map_or([None; 3], |m| [m.seconds[0], m.seconds[1], m.year_first]).map(|time| time.unwrap_or(f64::NAN))
    };
    let moments: Vec<Readings> = (0..table.len()).map(read).collect();
    let usual = day_or_month(table, column, &moments, choices.day_first);
    let short_year = moments.iter().position(|all| !all[YEAR_FIRST].is_nan());
    let order = match (choices.year_first, short_year) {
        (Some(true), Some(_)) => YEAR_FIRST,
        (None, Some(row)) if choices.day_first.is_none() => {
            let dashed = table.cell(row, column).get(2..3) == Some("-");
            let order = if year_comes_first(&moments, usual.as_ref().ok(), dashed) { YEAR_FIRST } else { usual? };
            let other = if order == YEAR_FIRST { "The year comes last" } else { "The year comes first" };
            let text = account(table, [row, column], &moments, order);
            preview.ask(text, other, Change::YearFirst(order != YEAR_FIRST));
            order
        }
        _ => {
            let order = usual?;
            let open = moments.iter().all(|all| all[0].is_nan() == all[1].is_nan()) && choices.day_first.is_none();
            if let Some(row) = moments.iter().position(|all| (all[0] - all[1]).abs() > 0.0).filter(|_| open) {
                preview.ask(account(table, [row, column], &moments, order), "Month first", Change::DayFirst(false));
            }
            order
        }
    };
    Ok(moments.into_iter().map(|all| all[order]).collect())
}

fn account(table: &Table, [row, column]: [usize; 2], moments: &[Readings], order: usize) -> String {
    let day = NaiveDate::from_num_days_from_ce_opt((moments[row][order] / DAY).floor() as i32 + 719_163);
    let day = day.filter(|_| !moments[row][order].is_nan()).map(|day| format!(", which is {day}"));
    format!("At {} is read as {}{}.", table.quote(row, column), ORDERS[order], day.unwrap_or_default())
}

/// The order that reads more rows wins, then the one that keeps them closer together. Dashes suggest ISO's order.
fn year_comes_first(moments: &[Readings], usual: Option<&usize>, dashed: bool) -> bool {
    let times = |order: usize| moments.iter().map(move |all| all[order]).filter(|time| !time.is_nan());
    let span = |order| times(order).fold(f64::MIN, f64::max) - times(order).fold(f64::MAX, f64::min);
    let rival = usual.copied().unwrap_or(1);
    match times(YEAR_FIRST).count().cmp(&times(rival).count()) {
        std::cmp::Ordering::Equal if dashed => span(YEAR_FIRST) <= span(rival),
        std::cmp::Ordering::Equal => usual.is_some() && 20.0 * span(YEAR_FIRST) < span(rival),
        more => more.is_gt(),
    }
}

fn day_or_month(table: &Table, column: usize, moments: &[Readings], day_first: Option<bool>) -> Result<usize> {
    let only = |order: usize| moments.iter().position(|all| !all[order].is_nan() && all[1 - order].is_nan());
    let shift = |all: &Readings| Some(((all[0] - all[1]) / DAY).round()).filter(|days| !days.is_nan());
    Ok(usize::from(match (day_first, only(0), only(1)) {
        (Some(day_first), ..) => day_first,
        (_, Some(month), Some(day)) => {
            let [month, day] = [month, day].map(|row| table.quote(row, column));
            return refusal(format!("At {month} has the month first, and at {day} the day. {DATE_ADVICE}"));
        }
        (_, None, None) => match moments.iter().position(|all| (all[0] - all[1]).abs() > 0.0) {
            // Within a single day, both readings give the same intervals.
            Some(row) if moments.iter().filter_map(shift).any(|other| Some(other) != shift(&moments[row])) => {
                let place = table.quote(row, column);
                return refusal(format!("At {place} could start with the day or the month. {DATE_ADVICE}"));
            }
            _ => true,
        },
        (_, _, day) => day.is_some(),
    }))
}
