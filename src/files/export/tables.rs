//! Results as CSV.

use super::{
    degrees::{self, projection_of},
    sheet::Sheet,
};
use crate::{
    chart::{Chart, REMARKS, Table},
    scenario::Scenario,
    simulation::{
        Simulation,
        context::RunContext,
        metrics::Score,
        record::{Curves, History},
    },
    world::Point,
};

/// The agents' names, with a number after any that repeats.
fn distinct_names(scenario: &Scenario) -> Vec<String> {
    let mut names = Vec::new();
    for index in 0..scenario.agents.len() {
        let given = scenario.agent_name(index);
        let mut copy = 1;
        let mut name = given.clone();
        while names.contains(&name) {
            copy += 1;
            name = format!("{given} ({copy})");
        }
        names.push(name);
    }
    names
}

/// The names of the columns of longitude and latitude and a position's cells in them, or none if they are unknown.
fn on_earth(scenario: &Scenario) -> (&'static [&'static str], impl Fn(Point) -> Vec<f64> + use<>) {
    let projection = projection_of(scenario).filter(|known| degrees::of(known, [0.0; 2]).is_some());
    let names: &[&str] = if projection.is_some() { &["longitude", "latitude"] } else { &[] };
    (names, move |at| projection.iter().filter_map(|known| degrees::of(known, at)).flatten().collect())
}

/// Each agent's scores at steps 1 to `last`, with columns for the baselines that were kept.
pub fn curves(scenario: &Scenario, curves: &Curves, central_full: &[Score], last: usize) -> String {
    let mut baselines = vec![("central_nearest", &curves.central_nearest[..]), ("central_full", central_full)];
    baselines.retain(|(_, scores)| !scores.is_empty());
    let scored = ["alone", "fused"].into_iter().chain(baselines.iter().map(|(name, _)| *name));
    let scored = scored.flat_map(|name| [format!("{name}_error"), format!("{name}_variance")]);
    let mut sheet = Sheet::new(["step", "agent"].map(String::from).into_iter().chain(scored));
    let names = distinct_names(scenario);
    for step in 1..=last {
        for (name, score) in names.iter().zip(curves.at(step)) {
            let scores = [Some(&score.alone), Some(&score.fused)]
                .into_iter()
                .chain(baselines.iter().map(|(_, scores)| scores.get(step)));
            let numbers = scores.flat_map(|score| score.map_or([f64::NAN; 2], |s| [s.error, s.variance]));
            sheet.plain(step).text(name).numbers(numbers).end_row();
        }
    }
    sheet.finish()
}

/// A row for each test point: the truth, and every agent's mean and variance, alone and fused.
pub fn maps(simulation: &mut Simulation) -> String {
    let context = simulation.context.clone();
    let truth = simulation.truth().map(<[f64]>::to_vec);
    let (angles, degrees) = on_earth(&context.scenario);
    let mut header: Vec<String> = ["x", "y", "truth"].map(String::from).into();
    for name in distinct_names(&context.scenario) {
        header.extend(
            ["alone_mean", "alone_variance", "fused_mean", "fused_variance"].map(|map| format!("{name}_{map}")),
        );
    }
    let mut sheet = Sheet::new(header.iter().map(String::as_str).chain(angles.iter().copied()));
    let beliefs: Vec<_> = simulation.agents.iter_mut().map(|agent| agent.predict()).collect();
    for (index, at) in context.grid().points().enumerate() {
        sheet.numbers(at).numbers([truth.as_ref().map_or(f64::NAN, |truth| truth[index])]);
        let maps = beliefs.iter().flat_map(|beliefs| [beliefs.local, beliefs.fused]);
        sheet.numbers(maps.flat_map(|map| [map.mean[index], map.variance[index]])).numbers(degrees(at)).end_row();
    }
    sheet.finish()
}

/// Every sample up to step `last`, agent by agent.
///
/// A row without numbers stands for an agent that took no sample, or for a last step at which none did, so that the
/// file imports again to the same agents and steps.
pub fn samples(context: &RunContext, history: &History, last: usize) -> String {
    let names = distinct_names(&context.scenario);
    let last = last.min(history.len().saturating_sub(1));
    let ends_idle = last > 0 && (0..names.len()).all(|agent| history.value(last, agent).is_none());
    let (angles, degrees) = on_earth(&context.scenario);
    let mut sheet = Sheet::new(["step", "agent", "x", "y", "value"].iter().chain(angles));
    for (agent, name) in names.iter().enumerate() {
        let mut idle = last > 0;
        for sample in (1..=last).filter_map(|step| history.sample(context, step, agent)) {
            sheet.plain(sample.step).text(name).numbers(sample.at).numbers([sample.value]);
            sheet.numbers(degrees(sample.at)).end_row();
            idle = false;
        }
        if idle || (ends_idle && agent == 0) {
            sheet.plain(last).text(name).numbers(vec![f64::NAN; 3 + angles.len()]).end_row();
        }
    }
    sheet.finish()
}

/// The links that delivered, written down step by step.
pub struct Links {
    sheet: Sheet,
    names: Vec<String>,
}

impl Links {
    pub fn new(scenario: &Scenario) -> Self {
        Self { sheet: Sheet::new(["step", "round", "speaker", "listener", "weight"]), names: distinct_names(scenario) }
    }

    /// Adds those of the step that the simulation has just taken.
    pub fn note(&mut self, simulation: &Simulation) {
        for link in simulation.delivered_links() {
            self.sheet.plain(simulation.step()).plain(link.round);
            self.sheet.text(&self.names[link.speaker]).text(&self.names[link.listener]);
            self.sheet.numbers([link.weight]).end_row();
        }
    }

    pub fn finish(self) -> String {
        self.sheet.finish()
    }
}

/// A table as it is shown, with its figures rounded.
pub fn table(table: &Table) -> String {
    let mut sheet = Sheet::new(&table.columns);
    for row in &table.rows {
        for cell in row {
            let plain = cell.replace(',', "");
            let is_figure = plain.trim_end_matches('%').parse::<f64>().is_ok();
            if is_figure {
                sheet.plain(plain)
            } else {
                sheet.text(cell)
            };
        }
        sheet.end_row();
    }
    sheet.finish()
}

/// A chart in long form. `band` is the half-width of the band around `y`.
pub fn chart(chart: &Chart) -> String {
    let remark = Some(&chart.remark).filter(|remark| !remark.is_empty());
    let mut sheet = Sheet::new(["series", "x", "y", "band"].into_iter().chain(remark.map(|_| REMARKS)));
    for series in &chart.series {
        for (place, (&x, &y)) in series.x.iter().zip(&series.y).enumerate() {
            sheet.text(&series.name).numbers([x, y, series.spread.get(place).copied().unwrap_or(f64::NAN)]);
            remark.iter().for_each(|remark| _ = sheet.text(remark));
            sheet.end_row();
        }
    }
    sheet.finish()
}
