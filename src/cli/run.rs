//! `lidgpr run`

use super::{
    input::{Changes, Outcome, read_scenario},
    output::note,
    progress::Progress,
};
use crate::{
    agent::{AgentKernel, Beliefs},
    chart::Table,
    error::count_within,
    gp::Prediction,
    methods::{Method, fuser::Distributed},
    parallel,
    simulation::{
        Simulation,
        baselines::{CentralFull, central_full, central_npae},
        flooding_limit::FloodingLimit,
        metrics::{Calibration, FieldNow, Score},
        record::{Curves, History},
    },
    words::{grouped, significant},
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
    CentralNpae,
    FloodingLimit,
}

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, a share link, or - for standard input
    file: PathBuf,
    /// Stop at this step instead of the last
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Use this method instead of the scenario's, such as pool or committee:rule=poe
    #[arg(long)]
    method: Option<Method>,
    /// Baselines to add
    #[arg(long, value_delimiter = ',')]
    compare: Vec<Baseline>,
    /// Print every map as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Print each agent's mean error and variance at every step as CSV
    #[arg(long, group = "format")]
    curves: bool,
    #[command(flatten)]
    changes: Changes,
}

struct FinishedRun {
    simulation: Simulation,
    curves: Curves,
    central_full: Option<Prediction>,
    /// Its score at every step, if the curves have them.
    central_full_scores: Vec<Score>,
    central_npae: Option<Prediction>,
    /// By agent, or empty.
    flooding_limit: Vec<Prediction>,
    /// They wait until the progress bar has gone.
    notes: Vec<String>,
}

/// Borrows the maps, which can be most of the run's memory.
#[derive(Serialize)]
struct Maps<'a> {
    step: usize,
    truth: Option<Vec<f64>>,
    shared: &'a [usize],
    agents: Vec<AgentMaps<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    central_nearest: Option<Prediction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    central_full: Option<&'a Prediction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    central_npae: Option<&'a Prediction>,
}

#[derive(Serialize)]
struct AgentMaps<'a> {
    name: String,
    numbers_sent: u64,
    /// These two are given where agents learn or screen.
    #[serde(skip_serializing_if = "Option::is_none")]
    kernel: Option<AgentKernel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suspects: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distributed: Option<Distributed>,
    #[serde(flatten)]
    beliefs: Beliefs<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flooding_limit: Option<&'a Prediction>,
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let scenario = options.changes.apply(&read_scenario(&options.file)?, options.method)?;
    let last = options.step.unwrap_or(scenario.steps);
    count_within("--step", last, [0, scenario.steps])?;
    // From inside the thread pool, handing out a step's work needs no thread to be woken.
    let mut run = rayon::scope(|_| FinishedRun::play(Simulation::new(&scenario).in_parallel(), last, options));
    run.notes.iter().for_each(|text| note(text));
    if scenario.field.is_none() && !options.json {
        note("There is no true field, so error is that of all samples so far, each scored before it was learned.");
    }
    match options {
        Options { json: true, .. } => run.write_json(out)?,
        Options { curves: true, .. } => {
            let csv = crate::files::export::curves(&scenario, &run.curves, &run.central_full_scores, last);
            out.write_all(csv.as_bytes())?;
        }
        _ => write!(out, "{}", run.table())?,
    }
    Ok(())
}

/// A baseline that is off leaves a note instead.
fn noted<T>(baseline: Result<T, String>, notes: &mut Vec<String>) -> Option<T> {
    baseline.map_err(|why| notes.push(why)).ok()
}

impl FinishedRun {
    fn play(mut simulation: Simulation, last: usize, options: &Options) -> Self {
        let context = simulation.context.clone();
        let wants = |baseline| options.compare.contains(&baseline);
        if wants(Baseline::CentralNearest) {
            simulation = simulation.with_central_nearest();
        }
        let mut history = History::new(&context);
        let mut curves = Curves::new(&context);
        // Without a true field the last score is a mean over all the steps before it. Curves that lack step 0 stay empty.
        let every_step = options.curves || (context.truth.is_none() && !options.json);
        if every_step {
            curves.note(&mut simulation);
        }
        history.note(&simulation);
        let progress = Progress::counting(last, "steps");
        while simulation.step() < last && curves.advance(&mut simulation) {
            progress.advance();
            if !options.compare.is_empty() {
                history.note(&simulation);
            }
        }
        drop(progress);
        let _progress = Progress::waiting("Working out the maps");
        let mut notes = Vec::new();
        let (central_full, central_full_scores) = match (wants(Baseline::CentralFull), every_step) {
            (false, _) => Default::default(),
            (true, false) => (noted(central_full(&context, &history, last), &mut notes), Vec::new()),
            (true, true) => {
                noted(CentralFull::new(&context, last), &mut notes).map_or_else(Default::default, |mut central| {
                    while central.follow(&context, &history) {}
                    (Some(central.model.predict().clone()), central.scores)
                })
            }
        };
        let mut run = Self {
            simulation,
            curves,
            central_full,
            central_full_scores,
            central_npae: None,
            flooding_limit: Vec::new(),
            notes,
        };
        if options.curves {
            if wants(Baseline::CentralNpae) || wants(Baseline::FloodingLimit) {
                let why = "central_npae and flooding_limit are worked out for one step, so --curves leaves them out.";
                run.notes.push(why.into());
            }
            run.notes.extend(run.simulation.warnings());
            return run;
        }
        parallel::for_each(true, run.simulation.agents.iter_mut(), |agent| _ = agent.predict());
        run.notes.extend(run.simulation.warnings());
        if wants(Baseline::CentralNpae) {
            run.central_npae = noted(central_npae(&context, &history, last), &mut run.notes);
        }
        if wants(Baseline::FloodingLimit) {
            run.flooding_limit = noted(FloodingLimit::new(&context, &history, last), &mut run.notes)
                .map_or(Vec::new(), FloodingLimit::finish);
        }
        run
    }

    fn write_json(&mut self, out: &mut impl Write) -> io::Result<()> {
        let step = self.simulation.step();
        let central_nearest = self.simulation.central_nearest().cloned();
        let truth = self.simulation.truth().map(<[f64]>::to_vec);
        let Simulation { context, agents, sent, .. } = &mut self.simulation;
        let reviews = context.config.reviews.any();
        let agents = agents.iter_mut().enumerate().map(|(index, agent)| AgentMaps {
            name: context.scenario.agent_name(index),
            numbers_sent: sent[index],
            kernel: reviews.then(|| agent.kernel()),
            suspects: reviews.then(|| agent.suspects().to_vec()),
            distributed: agent.distributed(),
            beliefs: agent.predict(),
            flooding_limit: self.flooding_limit.get(index),
        });
        let central_full = self.central_full.as_ref();
        let central_npae = self.central_npae.as_ref();
        let shared = &context.config.shared;
        let agents = agents.collect();
        serde_json::to_writer(
            &mut *out,
            &Maps { step, truth, shared, agents, central_nearest, central_full, central_npae },
        )?;
        writeln!(out)
    }

    fn table(&mut self) -> Table {
        let context = self.simulation.context.clone();
        let step = self.simulation.step();
        let field = FieldNow::of(&context, step);
        let mut rows = Vec::new();
        let mut add = |who: &str, map: &str, prediction: &Prediction, score: Option<Score>, sent: Option<u64>| {
            let score = score.unwrap_or_else(|| Score::against(prediction, field.as_ref()));
            let calibration = field.as_ref().map(|field| Calibration::against(prediction, field));
            let Calibration { coverage, nlpd } =
                calibration.unwrap_or(Calibration { coverage: f64::NAN, nlpd: f64::NAN });
            let figures = [score.error, score.variance, coverage, nlpd].map(|figure| significant(figure, 4));
            let sent = sent.map(grouped).unwrap_or_default();
            rows.push([who.into(), map.into()].into_iter().chain(figures).chain([sent]).collect());
        };
        for (index, agent) in self.simulation.agents.iter_mut().enumerate() {
            let name = context.scenario.agent_name(index);
            let beliefs = agent.predict();
            let score = self.curves.at(step).get(index);
            add(&name, "alone", beliefs.local, score.map(|score| score.alone), None);
            add(&name, "fused", beliefs.fused, score.map(|score| score.fused), Some(self.simulation.sent[index]));
            self.flooding_limit.get(index).into_iter().for_each(|limit| add(&name, "limit", limit, None, None));
        }
        if let Some(central) = self.simulation.central_nearest() {
            add("central", "nearest", central, self.curves.central_nearest.last().copied(), None);
        }
        self.central_full
            .iter()
            .for_each(|map| add("central", "full", map, self.central_full_scores.last().copied(), None));
        self.central_npae.iter().for_each(|map| add("central", "npae", map, None, None));
        let columns =
            ["agent", "map", "error", "variance", "95% coverage", "NLPD", "numbers sent"].map(String::from).into();
        Table { title: format!("Step {step} of {}", context.scenario.steps), columns, rows }
    }
}
