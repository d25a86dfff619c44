//! `lidgpr run`

use super::{Outcome, read_scenario};
use crate::{
    agent::{Beliefs, consensus::Distributed},
    gp::Prediction,
    simulation::{
        Simulation,
        baselines::CentralFull,
        metrics::{Calibration, Score},
        record::{Curves, History},
    },
    util::chart::Table,
    util::error::count_within,
    util::words::{grouped, significant},
};
use serde::Serialize;
use std::{
    io::{self, Write},
    path::PathBuf,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Baseline {
    CentralNearest,
    CentralFull,
}

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, or - for standard input
    file: PathBuf,
    /// Stop at this step instead of the last
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Central baselines to add
    #[arg(long, value_delimiter = ',')]
    compare: Vec<Baseline>,
    /// Print every map as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Print each agent's mean error and variance at every step as CSV
    #[arg(long, group = "format")]
    curves: bool,
}

struct Run {
    simulation: Simulation,
    curves: Curves,
    central_full: Option<CentralFull>,
}

/// Borrows the maps, which can be most of the run's memory.
#[derive(Serialize)]
struct Maps<'a> {
    step: usize,
    truth: Option<&'a [f64]>,
    shared: &'a [usize],
    agents: Vec<AgentMaps<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    central_nearest: Option<Prediction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    central_full: Option<&'a Prediction>,
}

#[derive(Serialize)]
struct AgentMaps<'a> {
    name: String,
    numbers_sent: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    distributed: Option<Distributed>,
    #[serde(flatten)]
    beliefs: Beliefs<'a>,
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let scenario = read_scenario(&options.file)?;
    let last = options.step.unwrap_or(scenario.steps);
    count_within("--step", last, [0, scenario.steps])?;
    let mut simulation = Simulation::new(&scenario);
    if options.compare.contains(&Baseline::CentralNearest) {
        simulation = simulation.with_central_nearest();
    }
    let context = simulation.context.clone();
    let (mut history, mut curves) = (History::new(&context), Curves::new(&context));
    history.note(&simulation);
    // Without a true field the last score is a mean over all the steps before it. Curves that lack step 0 stay empty.
    if options.curves || context.truth.is_none() {
        curves.note(&mut simulation);
    }
    while simulation.step() < last && curves.advance(&mut simulation) {
        history.note(&simulation);
    }
    let wanted = options.compare.contains(&Baseline::CentralFull);
    let mut central_full =
        wanted.then(|| CentralFull::new(&context, last).inspect_err(|note| eprintln!("note: {note}")).ok()).flatten();
    while central_full.as_mut().is_some_and(|central| central.follow(&context, &history)) {}
    if context.truth.is_none() && !options.json {
        eprintln!(
            "note: There is no true field, so error is that of all samples so far, each scored before it was learned."
        );
    }
    let mut run = Run { simulation, curves, central_full };
    match options {
        Options { json: true, .. } => run.write_json(out)?,
        Options { curves: true, .. } => out.write_all(run.curves_csv().as_bytes())?,
        _ => write!(out, "{}", run.table())?,
    }
    Ok(())
}

impl Run {
    fn write_json(&mut self, out: &mut impl Write) -> io::Result<()> {
        let (step, central_nearest) = (self.simulation.step(), self.simulation.central_nearest().cloned());
        let Simulation { context, agents, sent, .. } = &mut self.simulation;
        let agents = agents.iter_mut().enumerate().map(|(index, agent)| AgentMaps {
            name: context.scenario.agent_name(index),
            numbers_sent: sent[index],
            distributed: agent.distributed(),
            beliefs: agent.predict(),
        });
        let maps = Maps {
            step,
            truth: context.truth.as_ref().map(|truth| &truth.values[..]),
            shared: &context.config.shared,
            agents: agents.collect(),
            central_nearest,
            central_full: self.central_full.as_ref().map(|central| central.model.prediction()),
        };
        serde_json::to_writer(&mut *out, &maps)?;
        writeln!(out)
    }

    fn curves_csv(&self) -> String {
        let central_full = self.central_full.as_ref().map_or(&[][..], |central| &central.scores);
        crate::files::export::curves(
            &self.simulation.context.scenario,
            &self.curves,
            central_full,
            self.simulation.step(),
        )
    }

    fn table(&mut self) -> Table {
        let (context, step) = (self.simulation.context.clone(), self.simulation.step());
        let mut rows = Vec::new();
        let mut add = |who: String, map: &str, prediction: &Prediction, score: Option<Score>, sent: Option<u64>| {
            let score = score.unwrap_or_else(|| Score::of(prediction, &context));
            let calibration =
                Calibration::of(prediction, &context).unwrap_or(Calibration { coverage: f64::NAN, nlpd: f64::NAN });
            let figures = [score.error, score.variance, calibration.coverage, calibration.nlpd]
                .map(|figure| significant(figure, 4));
            rows.push(
                [who, map.into()].into_iter().chain(figures).chain([sent.map(grouped).unwrap_or_default()]).collect(),
            );
        };
        for (index, agent) in self.simulation.agents.iter_mut().enumerate() {
            let (name, beliefs, score) =
                (context.scenario.agent_name(index), agent.predict(), self.curves.at(step).get(index));
            add(name.clone(), "alone", beliefs.local, score.map(|score| score.alone), None);
            add(name, "fused", beliefs.fused, score.map(|score| score.fused), Some(self.simulation.sent[index]));
        }
        if let Some(central) = self.simulation.central_nearest() {
            add("central".into(), "nearest", central, self.curves.central_nearest.last().copied(), None);
        }
        if let Some(central) = &self.central_full {
            add("central".into(), "full", central.model.prediction(), central.scores.last().copied(), None);
        }
        let columns =
            ["agent", "map", "error", "variance", "95% coverage", "NLPD", "numbers sent"].map(String::from).into();
        Table { title: format!("Step {step} of {}", context.scenario.steps), columns, rows }
    }
}
