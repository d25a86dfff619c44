//! Results as CSV.

use crate::{
    scenario::Scenario,
    simulation::{
        Simulation,
        context::RunContext,
        metrics::Score,
        record::{Curves, History},
    },
    util::chart::{Chart, Table},
};
use std::fmt::Write;

/// Text that starts with one of these gets an apostrophe before it, which the importer takes off again.
pub(super) const GUARDED: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A name as a cell that a spreadsheet shows as text.
fn text(name: &str) -> String {
    let guard = if name.starts_with(GUARDED) { "'" } else { "" };
    if name.contains([',', ';', '"', '\'', '#', '\t', '\n', '\r']) || name.trim() != name {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

/// Appends cells with every digit needed to read them back. A missing number is an empty cell.
fn push_numbers(csv: &mut String, numbers: impl IntoIterator<Item = f64>) {
    for number in numbers {
        let _ = if number.is_finite() { write!(csv, ",{number:?}") } else { write!(csv, ",") };
    }
}

/// Excel takes a file for UTF-8 only if it has a byte-order mark, which plain ASCII does not need.
fn finished(csv: String) -> String {
    if csv.is_ascii() { csv + "\n" } else { format!("\u{feff}{csv}\n") }
}

/// The agents' names, with a number after any that repeats.
fn distinct_names(scenario: &Scenario) -> Vec<String> {
    let mut names = Vec::new();
    for index in 0..scenario.agents.len() {
        let (given, mut copy) = (scenario.agent_name(index), 1);
        let mut name = given.clone();
        while names.contains(&name) {
            copy += 1;
            name = format!("{given} ({copy})");
        }
        names.push(name);
    }
    names
}

/// Each agent's scores at steps 1 to `last`, with columns for the baselines that were kept.
pub fn curves(scenario: &Scenario, curves: &Curves, central_full: &[Score], last: usize) -> String {
    let mut baselines = vec![("central_nearest", &curves.central_nearest[..]), ("central_full", central_full)];
    baselines.retain(|(_, scores)| !scores.is_empty());
    let mut csv = String::from("step,agent,alone_error,alone_variance,fused_error,fused_variance");
    csv.extend(baselines.iter().map(|(name, _)| format!(",{name}_error,{name}_variance")));
    let names: Vec<String> = distinct_names(scenario).iter().map(|name| text(name)).collect();
    for step in 1..=last {
        for (name, score) in names.iter().zip(curves.at(step)) {
            let _ = write!(csv, "\n{step},{name}");
            let scores = [Some(&score.alone), Some(&score.fused)]
                .into_iter()
                .chain(baselines.iter().map(|(_, scores)| scores.get(step)));
            push_numbers(&mut csv, scores.flat_map(|score| score.map_or([f64::NAN; 2], |s| [s.error, s.variance])));
        }
    }
    finished(csv)
}

/// A row for each test point: the truth, and every agent's mean and variance, alone and fused.
pub fn maps(simulation: &mut Simulation) -> String {
    let context = simulation.context.clone();
    let mut csv = String::from("x,y,truth");
    for name in distinct_names(&context.scenario) {
        for map in ["alone_mean", "alone_variance", "fused_mean", "fused_variance"] {
            let _ = write!(csv, ",{}", text(&format!("{name}_{map}")));
        }
    }
    let truth = simulation.truth().map(<[f64]>::to_vec);
    let beliefs: Vec<_> = simulation.agents.iter_mut().map(|agent| agent.predict()).collect();
    for (index, [x, y]) in context.grid().points().enumerate() {
        let _ = write!(csv, "\n{x:?}");
        push_numbers(&mut csv, [y, truth.as_ref().map_or(f64::NAN, |truth| truth[index])]);
        let maps = beliefs.iter().flat_map(|beliefs| [beliefs.local, beliefs.fused]);
        push_numbers(&mut csv, maps.flat_map(|map| [map.mean[index], map.variance[index]]));
    }
    finished(csv)
}

/// Every sample up to step `last`, agent by agent.
///
/// A row without numbers stands for an agent that took no sample, or for a last step at which none did, so that the
/// file imports again to the same agents and steps.
pub fn samples(context: &RunContext, history: &History, last: usize) -> String {
    let (names, last) = (distinct_names(&context.scenario), last.min(history.len().saturating_sub(1)));
    let ends_idle = last > 0 && (0..names.len()).all(|agent| history.value(last, agent).is_none());
    let mut csv = String::from("step,agent,x,y,value");
    for (agent, name) in names.iter().map(|name| text(name)).enumerate() {
        let before = csv.len();
        for sample in (1..=last).filter_map(|step| history.sample(context, step, agent)) {
            let _ = write!(csv, "\n{},{name}", sample.step);
            push_numbers(&mut csv, [sample.at[0], sample.at[1], sample.value]);
        }
        if (last > 0 && csv.len() == before) || (ends_idle && agent == 0) {
            let _ = write!(csv, "\n{last},{name},,,");
        }
    }
    finished(csv)
}

/// A table as it is shown, with its figures rounded.
pub fn table(table: &Table) -> String {
    let cell = |cell: &String| {
        let plain = cell.replace(',', "");
        let is_figure = plain.trim_end_matches('%').parse::<f64>().is_ok();
        if is_figure { plain } else { text(cell) }
    };
    let lines = [&table.columns]
        .into_iter()
        .chain(&table.rows)
        .map(|cells| cells.iter().map(cell).collect::<Vec<_>>().join(","));
    finished(lines.collect::<Vec<_>>().join("\n"))
}

/// A chart in long form. `band` is the half-width of the band around `y`.
pub fn chart(chart: &Chart) -> String {
    let mut csv = String::from("series,x,y,band");
    for series in &chart.series {
        let name = text(&series.name);
        for (place, (&x, &y)) in series.x.iter().zip(&series.y).enumerate() {
            let _ = write!(csv, "\n{name}");
            push_numbers(&mut csv, [x, y, series.spread.get(place).copied().unwrap_or(f64::NAN)]);
        }
    }
    finished(csv)
}
