//! `lidgpr study`

use super::{
    input::{CHANGES, Changes, Outcome, read_scenario},
    progress::finish,
};
use crate::{
    error::{Result, count_within, within},
    files::export,
    network::{Links, Network},
    scenario::{Scenario, limits},
    study::{Axis, Job, Report, Runner, methods_json},
};
use std::{io::Write, path::PathBuf};

const JOBS: &str = "Other jobs than the study of all methods";

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, a share link, or - for standard input
    file: PathBuf,
    /// Random fields to draw
    #[arg(long, default_value_t = 10, conflicts_with_all = ["signal_variance", "neighbours"])]
    fields: usize,
    /// Runs on each field, each with its own noise
    #[arg(long, default_value_t = 10, conflicts_with_all = ["signal_variance", "neighbours"])]
    repeats: usize,
    /// Print the curves as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Print the curves as CSV
    #[arg(long, group = "format")]
    csv: bool,

    /// Final error against one setting
    #[arg(long, value_name = "SETTING", group = "job", help_heading = JOBS)]
    sweep: Option<Axis>,
    /// The paper's bounds and assumptions beside what is measured
    #[arg(long, group = "job", help_heading = JOBS)]
    theory: bool,
    /// Choose σ_f² and estimate the noise (section IV-D, appendices A and B)
    #[arg(long, group = "job", help_heading = JOBS)]
    signal_variance: bool,
    /// With --signal-variance: the first samples that each agent uses [default: 20]
    #[arg(long, value_name = "N", help_heading = JOBS)]
    samples: Option<usize>,
    /// With --signal-variance: the values of σ_f to try [default: 40]
    #[arg(long, value_name = "N", help_heading = JOBS)]
    candidates: Option<usize>,
    /// With --signal-variance: the step between them [default: a tenth of the scenario's σ_f]
    #[arg(long, value_name = "STEP", allow_negative_numbers = true, help_heading = JOBS)]
    resolution: Option<f64>,
    /// Choose the number of neighbours M (appendix C)
    #[arg(long, group = "job", help_heading = JOBS)]
    neighbours: bool,
    /// With --neighbours: the time for one step of one agent [default: 1]
    #[arg(long, value_name = "MS", allow_negative_numbers = true, help_heading = JOBS)]
    budget_ms: Option<f64>,
    /// With --neighbours: the weight on accuracy against time, from 0 to 1 [default: 0.5]
    #[arg(long, allow_negative_numbers = true, help_heading = JOBS)]
    weight: Option<f64>,

    #[command(flatten)]
    changes: Changes,
    /// Run this many steps
    #[arg(long, value_name = "N", help_heading = CHANGES)]
    steps: Option<usize>,
    /// Lose messages with this chance, both ways at once
    #[arg(long, value_name = "CHANCE", allow_negative_numbers = true, help_heading = CHANGES)]
    loss: Option<f64>,
    /// With --loss: lose each direction of a link on its own
    #[arg(long, requires = "loss", help_heading = CHANGES)]
    one_way: bool,
    /// Take away every link and event
    #[arg(long, help_heading = CHANGES)]
    no_links: bool,
    /// Turn explorers into random walks of the same speed
    #[arg(long, help_heading = CHANGES)]
    random_walks: bool,
}

impl Options {
    fn changed(&self, scenario: &Scenario) -> Result<Scenario> {
        self.loss.map_or(Ok(()), |loss| within("--loss", loss, [0.0, 1.0]))?;
        self.steps.map_or(Ok(()), |steps| count_within("--steps", steps, [1, limits::STEPS]))?;
        scenario.with(|spec| {
            let steps = self.steps.unwrap_or(spec.steps);
            spec.steps = steps;
            spec.events.retain(|event| event.step() <= steps && !self.no_links);
            if let Some(loss) = self.loss {
                spec.radio.loss = loss;
                spec.radio.one_way = self.one_way;
            }
            if self.no_links {
                spec.network = Network::Links { phases: vec![Links::default()] };
            }
            if self.random_walks {
                spec.agents.iter_mut().for_each(|agent| agent.path = agent.path.unguided());
            }
        })
    }

    fn job(&self, scenario: &Scenario) -> Outcome<Job> {
        if !self.signal_variance && (self.samples.or(self.candidates).is_some() || self.resolution.is_some()) {
            return Err("--samples, --candidates and --resolution need --signal-variance".into());
        }
        if !self.neighbours && self.budget_ms.or(self.weight).is_some() {
            return Err("--budget-ms and --weight need --neighbours".into());
        }
        let Self { fields, repeats, .. } = *self;
        Ok(match *self {
            Self { sweep: Some(over), .. } => Job::Sweep { over, fields, repeats },
            Self { theory: true, .. } => Job::Theory { fields, repeats },
            Self { signal_variance: true, .. } => Job::SignalVariance {
                samples: self.samples.unwrap_or(20),
                candidates: self.candidates.unwrap_or(40),
                resolution: self.resolution.unwrap_or(scenario.kernel.signal_variance.sqrt() / 10.0),
            },
            Self { neighbours: true, .. } => {
                Job::Neighbours { budget_ms: self.budget_ms.unwrap_or(1.0), weight: self.weight.unwrap_or(0.5) }
            }
            _ => Job::Methods { fields, repeats },
        })
    }
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let scenario = options.changed(&options.changes.apply(&read_scenario(&options.file)?, None)?)?;
    let job = options.job(&scenario)?;
    if let (Job::Methods { fields, repeats }, true) = (&job, options.json || options.csv) {
        let (mut runner, as_json) = methods_json::in_full(&scenario, *fields, *repeats)?;
        let report = finish(&mut runner);
        return if options.csv { write_csv(&report, out) } else { Ok(writeln!(out, "{}", as_json(&runner))?) };
    }
    let report = finish(&mut Runner::new(&scenario, &job)?);
    if options.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    if options.csv {
        return write_csv(&report, out);
    }
    let tables: Vec<String> = report.tables.iter().map(ToString::to_string).collect();
    write!(out, "{}", tables.join("\n"))?;
    if !report.offers.is_empty() {
        writeln!(out)?;
    }
    Ok(report.offers.iter().try_for_each(|offer| writeln!(out, "{}", offer.label))?)
}

/// Every chart in one long table. Agents are numbered from 0, and their mean has no number.
fn write_csv(report: &Report, out: &mut impl Write) -> Outcome {
    writeln!(out, "chart,agent,series,x,y,band")?;
    for panel in &report.charts {
        let agent = panel.agent.map_or(String::new(), |agent| agent.to_string());
        for row in export::chart(&panel.chart).lines().skip(1) {
            writeln!(out, "\"{}\",{agent},{row}", panel.chart.title)?;
        }
    }
    Ok(())
}
