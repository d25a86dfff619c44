//! Tables with several readings at each place and time, one for each depth, transmitter or the like.

use super::{
    cell::{names, number},
    choices::MenuKind,
    columns::{
        guess::guess,
        profile::{Kind, Profile},
        time_parts,
    },
    formats::opening::Opening,
    table::Table,
};
use crate::error::Result;
use std::collections::{BTreeMap, BTreeSet};

const VERTICAL: &str = "depth z level lev layer horizon height altitude pressure pres";
/// These tell transmitters apart, however seldom two are heard at the very same time.
const TRANSMITTER: &str = "bssid mac ssid ap beacon cellid";
/// Only so many columns are tried for telling the readings apart.
const TRIED: usize = 60;

/// The rows of each place and time. It is empty unless most rows share theirs with another.
fn stacks(table: &Table, key: &[usize]) -> Vec<Vec<usize>> {
    let cells = |row: usize| key.iter().map(move |&column| table.cell(row, column));
    // Most tables show within their first rows that they have none.
    let start = table.len().min(20_000);
    let places: BTreeSet<Vec<&str>> = (0..start).map(|row| cells(row).collect()).collect();
    if 10 * places.len() > 9 * start {
        return Vec::new();
    }
    let mut rows: Vec<usize> = (0..table.len()).collect();
    rows.sort_by(|&a, &b| cells(a).cmp(cells(b)));
    let stacks: Vec<Vec<usize>> = rows.chunk_by(|&a, &b| cells(a).eq(cells(b))).map(Vec::from).collect();
    let stacked: usize = stacks.iter().map(Vec::len).filter(|&count| count > 1).sum();
    if 3 * stacked > 2 * table.len() { stacks } else { Vec::new() }
}

/// Whether the values within the stacks differ by more than repeats of one measurement would.
fn differ(table: &Table, value: usize, stacks: &[Vec<usize>]) -> bool {
    let scatter = |rows: &[usize]| {
        let values = rows.iter().map(|&row| number::read(table.cell(row, value)).value(table.has_decimal_comma()));
        let values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
    };
    4.0 * stacks.iter().map(|rows| scatter(rows)).sum::<f64>() > scatter(&stacks.concat())
}

/// The column that tells a place's readings apart, and the rows of each place and time.
fn find(table: &Table, profiles: &[Profile]) -> Option<(usize, Vec<Vec<usize>>)> {
    let choices = guess(table, profiles, None, None).choices;
    let mut key = vec![choices.x?, choices.y?];
    key.extend(
        choices.time.iter().flat_map(|&time| time_parts::find(table, time)).map(|part| part.0).chain(choices.time),
    );
    let stacks = stacks(table, &key);
    let measured =
        profiles.iter().enumerate().filter(|(column, own)| own.kind == Kind::Numbers && !key.contains(column));
    let has_choice = measured.count() > 1;
    let is_transmitter = |column: usize| {
        // A sensor's own address keeps to one place, or has a track of its own.
        let heard: BTreeSet<_> =
            table.sample().map(|row| [key[0], key[1], column].map(|c| table.cell(row, c))).collect();
        let places: BTreeSet<_> = heard.iter().map(|cells| &cells[..2]).collect();
        4 * heard.len() > 5 * places.len()
    };
    if let Some(column) = names::best(&table.given, TRANSMITTER, is_transmitter) {
        return Some((column, stacks));
    }
    let tells_apart = |&column: &usize| {
        let is_varied = |rows: &&Vec<usize>| {
            BTreeSet::from_iter(rows.iter().map(|&row| table.cell(row, column))).len() == rows.len()
        };
        let several = || stacks.iter().filter(|rows| rows.len() > 1).take(200);
        !key.contains(&column) && 10 * several().filter(is_varied).count() > 9 * several().count()
    };
    let named =
        table.declared.level.or(names::best(&table.given, VERTICAL, |column| has_choice && tells_apart(&column)));
    let is_label = |&column: &usize| {
        let own = &profiles[column];
        let recurs = 3 * own.distinct <= own.filled && (own.whole || own.kind == Kind::Text);
        let is_time = names::mentions(&table.given[column], names::PERHAPS_TIME);
        recurs && !is_time && ![choices.value, choices.agent].contains(&Some(column)) && tells_apart(&column)
    };
    let other = || {
        (0..table.width().min(TRIED))
            .find(is_label)
            .filter(|_| choices.value.is_some_and(|value| differ(table, value, &stacks)))
    };
    named.filter(tells_apart).or_else(other).map(|column| (column, stacks))
}

/// Keeps the rows of one level: the one that was asked for, or else the first with the most rows. Says whether it did.
pub fn keep_one(table: &mut Table, profiles: &[Profile], opening: &mut Opening) -> Result<bool> {
    let is_offered = opening.menus.iter().any(|menu| menu.kind == MenuKind::Level);
    let Some((column, mut stacks)) = find(table, profiles).filter(|_| !is_offered) else { return Ok(false) };
    let size = |row: usize| number::read(table.cell(row, column)).value(table.has_decimal_comma()).abs();
    let name = &table.names[column];
    let mut by_entry = BTreeMap::<&str, Vec<usize>>::new();
    (0..table.len()).for_each(|row| by_entry.entry(table.cell(row, column)).or_default().push(row));
    let fullest = by_entry.values().map(Vec::len).max().unwrap_or(0);
    let mut levels: Vec<(String, Vec<usize>)> = Vec::new();
    if profiles[column].kind == Kind::Numbers && 2 * fullest < stacks.len() {
        // Casts that share no depths are matched by their order, from the surface.
        stacks.iter_mut().for_each(|rows| rows.sort_by(|&a, &b| size(a).total_cmp(&size(b))));
        for (rank, &row) in stacks.iter().flat_map(|rows| rows.iter().enumerate()) {
            if rank == levels.len() {
                levels.push((format!("reading {} by {name}", rank + 1), Vec::new()));
            }
            levels[rank].1.push(row);
        }
    } else {
        levels.extend(by_entry.into_iter().map(|(entry, rows)| (format!("{name} = {entry}"), rows)));
        levels.sort_by(|a, b| size(a.1[0]).total_cmp(&size(b.1[0])));
    }
    let most = levels.iter().map(|level| level.1.len()).max().unwrap_or(0);
    let usual = levels.iter().position(|level| 10 * level.1.len() >= 8 * most).unwrap_or(0);
    let names: Vec<String> = levels.iter().map(|level| level.0.clone()).collect();
    let kept = BTreeSet::from_iter(levels.swap_remove(opening.choose(MenuKind::Level, &names, usual)?).1);
    table.retain(|row| kept.contains(&row));
    table.declared.level = Some(column);
    Ok(true)
}
