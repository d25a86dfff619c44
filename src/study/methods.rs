//! The Monte Carlo study: the paper's six methods, two of relay and the scenario's own, all on the same samples.

use super::{
    arm::{StudyArm, own_method, papers_method, time_alone},
    cells::{figure, percent},
    cost::Cost,
    draws::{Draws, Trial},
    kind::Study,
    numbers::{floats, marks, mean},
    report::{Report, chart},
    tally::{Figure, Sheet, Tally},
};
use crate::{
    chart::{Chart, Tone},
    error::Result,
    experiment::{method_choice::MethodChoice, play::Clock},
    gp::Local,
    methods::{
        lidgpr::{Gain, lidgpr},
        relay::relay,
    },
    scenario::{Scenario, local_text::NEIGHBOURS},
    words::grouped,
};
use std::collections::BTreeMap;

/// A method's place here is its line. Those with the nearest model come first in each pair, and are dashed.
const LINES: [(&str, &str, Tone); 8] = [
    ("alone_nearest", "Alone, nearest", Tone::Alone),
    ("alone_full", "Alone, full", Tone::Alone),
    ("lidgpr_nearest", "LiDGPR, nearest", Tone::LIDGPR),
    ("lidgpr_full", "LiDGPR, full", Tone::LIDGPR),
    ("central_nearest", "Central, nearest", Tone::Central),
    ("central_full", "Central, full", Tone::Central),
    ("relay_nearest", "Relay, nearest", Tone::RELAY),
    ("relay_neighbours", "Relay, neighbours", Tone::RELAY),
];
/// The line of the scenario's own method, if that is none of those.
const OWN: usize = LINES.len();
const LEGEND: [&str; 3] = [
    "LiDGPR is the paper's method. Relay is not, and it gives away raw samples.",
    "Coverage is the share of test points whose true value lies in the 95% interval. NLPD is the negative log predictive density; lower is better.",
    "Time and numbers sent are the whole team's.",
];
/// These times need work of their own, so each is taken in one run of this many.
const TIMED_ALONE: usize = 5;
const TIMED_THINNED: usize = 25;

pub(super) struct Methods {
    pub draws: Draws,
    marks: Vec<usize>,
    /// Each with the steps at which it is scored.
    arms: Vec<(StudyArm, Vec<usize>)>,
    notes: Vec<String>,
}

fn neighbours(scenario: &Scenario) -> usize {
    if let Local::Neighbours { count } = scenario.local { count } else { NEIGHBOURS }
}

/// A line's key in JSON.
#[cfg(feature = "cli")]
pub fn key(scenario: &Scenario, line: usize) -> String {
    match LINES.get(line) {
        Some((key, ..)) => key.to_string(),
        None => {
            format!("{}_{}", scenario.method.about().kind, crate::scenario::local_text::local_key(scenario.local))
        }
    }
}

fn name(scenario: &Scenario, line: usize) -> String {
    match LINES.get(line) {
        Some((_, name, _)) => name.replace("neighbours", &format!("{} neighbours", neighbours(scenario))),
        None => MethodChoice::of(scenario).label(),
    }
}

/// Its colour, and whether it is dashed.
fn style(scenario: &Scenario, line: usize) -> (Tone, bool) {
    let own = (scenario.method.tone(), scenario.local == (Local::Nearest {}));
    LINES.get(line).map_or(own, |&(.., tone)| (tone, line.is_multiple_of(2)))
}

/// The first of many marks and every fourth. Solving the neighbours model at all of them would take most of a study.
fn thinned(marks: &[usize]) -> Vec<usize> {
    let kept = |k: &usize| marks.len() <= 12 || *k == 0 || (marks.len() - 1 - k).is_multiple_of(4);
    (0..marks.len()).filter(kept).map(|k| marks[k]).collect()
}

impl Methods {
    pub fn new(draws: Draws, every_step: bool) -> Self {
        let scenario = &draws.scenario;
        let marks = if every_step { (1..=scenario.steps).collect() } else { marks(scenario) };
        let nearest = Local::Nearest {};
        let full = Local::Full {};
        let few = Local::Neighbours { count: neighbours(scenario) };
        let paper = Some(papers_method(scenario));
        let relay = Some(relay());
        let all = [(paper, nearest), (paper, full), (None, nearest), (None, full), (relay, nearest), (relay, few)];
        let own = own_method(scenario, all.iter().filter_map(|&(method, _)| method));
        let all = all.into_iter().chain(own.map(|method| (Some(method), scenario.local)));
        let mut arms = Vec::new();
        let mut notes = draws.notes();
        for (place, (method, local)) in all.enumerate() {
            let arm = StudyArm { line: place + 2, alone: (place < 2).then_some(place), ..StudyArm::of(method, local) };
            let marks = if local == few && !every_step { thinned(&marks) } else { marks.clone() };
            let objection = if arm.line == OWN { StudyArm::objection } else { StudyArm::objection_unless_nearest };
            match objection(&arm, scenario, marks.len(), draws.runs()) {
                None => arms.push((arm, marks)),
                Some(why) => notes.extend(lines(&arm).map(|line| format!("“{}” is off: {why}.", name(scenario, line)))),
            }
        }
        if paper == Some(lidgpr(Gain::Paper)) {
            notes.push("LiDGPR uses the gain as the paper prints it, which is 0 when all noises are equal.".into());
        }
        if scenario.tuning.online_signal_variance {
            notes.push("The agents estimate σ_f² online. The central models keep the scenario's.".into());
        }
        if scenario.tuning.reviews().any() {
            notes.push("The central models keep the scenario's kernel, and trust every sample.".into());
        }
        Self { draws, marks, arms, notes }
    }

    /// The lines that are on, in order, each with its steps.
    pub fn lines(&self) -> BTreeMap<usize, Vec<f64>> {
        self.arms.iter().flat_map(|(each, marks)| lines(each).map(|line| (line, floats(marks)))).collect()
    }

    fn row(&self, tally: &Tally, line: usize) -> Vec<String> {
        let scenario = &self.draws.scenario;
        let last = |figure| tally.last((figure, line, None));
        let spread = tally.standard_errors((Figure::RelativeError, line, None)).pop().unwrap_or(f64::NAN);
        let sent = last(Figure::Sent);
        vec![
            name(scenario, line),
            figure(last(Figure::Error)),
            figure(last(Figure::RelativeError)),
            crate::words::significant(spread, 2),
            figure(last(Figure::Variance) / scenario.kernel.signal_variance),
            percent(last(Figure::Coverage)),
            figure(last(Figure::Nlpd)),
            crate::words::significant(last(Figure::Milliseconds), 2),
            if sent.is_nan() { figure(sent) } else { grouped(sent.round() as u64) },
        ]
    }
}

fn lines(arm: &StudyArm) -> impl Iterator<Item = usize> {
    arm.alone.into_iter().chain([arm.line])
}

/// The shares of the ground within one length scale of the samples of at least one agent, and of at least two.
fn visited(trial: &Trial) -> [f64; 2] {
    let mut distances = trial.blank_distances();
    let reach = trial.context.scenario.kernel.length_scale;
    trial.samples.iter().for_each(|sample| distances[sample.agent as usize].cover(trial.context.grid(), sample.at));
    let visitors =
        |point: usize| distances.iter().filter(|map| map.limit(trial.context.grid(), point) <= reach * reach).count();
    let counts: Vec<usize> = trial.scored().into_iter().map(visitors).collect();
    [1, 2].map(|least| mean(counts.iter().map(|&count| f64::from(count >= least))))
}

impl Study for Methods {
    fn draws(&self) -> Option<&Draws> {
        Some(&self.draws)
    }

    fn cost(&self) -> Cost {
        let scenario = &self.draws.scenario;
        let scored = self.marks.len();
        let costs = self.arms.iter().map(|(arm, marks)| arm.cost(scenario, marks.len()));
        let figures = (3 * LINES.len().max(self.lines().len()) * (scenario.agents.len() + 1)).saturating_mul(scored);
        costs.fold(Cost::of_trial(scenario), Cost::then).keeping(scenario, figures)
    }

    fn measure(&self, run: usize, now: Clock) -> Result<Sheet> {
        let trial = self.draws.trial(run)?;
        let mut sheet = Sheet::default();
        for (arm, marks) in &self.arms {
            let time = arm.play(&trial, &|_| {}, marks, now, &mut sheet)?;
            if *marks == self.marks {
                sheet.put(Figure::Milliseconds, arm.line, time);
            } else if run.is_multiple_of(TIMED_THINNED) {
                // Maps take longer after steps that were skipped.
                let time = arm.play(&trial, &|_| {}, &self.marks, now, &mut Sheet::default())?;
                sheet.put(Figure::Milliseconds, arm.line, time);
            }
            if let Some(line) = arm.alone.filter(|_| run.is_multiple_of(TIMED_ALONE)) {
                sheet.put(Figure::Milliseconds, line, time_alone(&trial, arm.local, now));
            }
        }
        visited(&trial).into_iter().for_each(|share| sheet.put(Figure::Visited, 0, share));
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        let scenario = &self.draws.scenario;
        let lines = self.lines();
        let charts = [
            (
                Figure::RelativeError,
                "Error",
                "relative error",
                "Mean squared error, where 1 is no better than the prior.",
            ),
            (Figure::Variance, "Variance", "mean variance", "Predictive variance, averaged over the test points."),
        ];
        for (figure, title, y_label, caption) in charts {
            report.panels(scenario.agents.len(), &|agent| {
                let series = lines.iter().map(|(&line, x)| {
                    let (tone, dashed) = style(scenario, line);
                    tally.series((figure, line, agent), x, &name(scenario, line), tone, dashed)
                });
                let caption = format!("{caption} Bands are two standard errors either way.");
                Chart { series: series.collect(), ..chart(title, ["step", y_label], &caption) }
            });
        }
        let columns = [
            "method",
            "error",
            "relative error",
            "standard error",
            "variance / σ_f²",
            "95% coverage",
            "NLPD",
            "ms a step",
            "numbers sent",
        ];
        let rows = lines.keys().map(|&line| self.row(tally, line)).collect();
        report.table(format!("Step {}, mean over runs and agents", scenario.steps), &columns, rows);
        let shares = tally.means((Figure::Visited, 0, None)).into_iter().map(percent);
        let rows =
            ["one agent or more", "two or more"].into_iter().zip(shares).map(|(who, share)| vec![who.into(), share]);
        report.table("Ground within one length scale of a sample", &["sampled by", "share"], rows.collect());
        report.notes.extend(self.notes.iter().cloned());
        report.notes.extend(LEGEND.map(String::from));
    }
}
