//! Choosing σ_f² (section IV-D and appendix A), and estimating the noise (appendix B).

use super::{agreement::Agreement, leave_one_out, online};
use crate::{
    chart::{Chart, Tone},
    error::{Result, count_within, within},
    experiment::play::Clock,
    gp::{Local, Sample, likelihood::most_likely_noise},
    methods::lidgpr::constants::{condition_threshold, meets_condition},
    scenario::{Scenario, limits},
    simulation::context::{RunContext, first_samples},
    study::{
        cells::{figure, yes},
        cost::Cost,
        kind::Study,
        numbers::{least, mean},
        report::{Change, Offer, Report, chart, curve},
        tally::{Sheet, Tally},
    },
    words::rounded_up,
};
use std::sync::Arc;

const CANDIDATES: usize = 300;

pub struct Signal {
    scenario: Scenario,
    /// Without the events of the run, which come after the agents have agreed.
    at_start: Scenario,
    samples: usize,
    candidates: usize,
    resolution: f64,
}

/// One agent's grid search.
struct Search {
    candidates: Vec<f64>,
    errors: Vec<f64>,
}

impl Search {
    /// An agent with too few samples to judge by stays at the first candidate.
    fn choice(&self) -> f64 {
        rounded_up(self.candidates[least(&self.errors).unwrap_or(0)])
    }
}

/// `None` if no scenario could hold the value.
fn offer(value: f64, reason: &str) -> Option<Offer> {
    within("", value, limits::SIGNAL_VARIANCE).ok()?;
    Some(Offer { label: format!("Use σ_f² = {}, {reason}", figure(value)), change: Change::SignalVariance(value) })
}

impl Signal {
    pub fn new(scenario: &Scenario, samples: usize, candidates: usize, resolution: f64) -> Result<Self> {
        count_within("samples", samples, [2, limits::NOISE_SAMPLES])?;
        count_within("candidates", candidates, [1, CANDIDATES])?;
        within("resolution", resolution, limits::SIGNAL_VARIANCE.map(f64::sqrt))?;
        let at_start = scenario.with(|spec| spec.events.retain(|event| event.step() == 0))?;
        Ok(Self { scenario: scenario.clone(), at_start, samples, candidates, resolution })
    }

    /// Each agent's first samples, with the noise that it assumes.
    fn first_samples(&self, context: &RunContext) -> Vec<Vec<Sample>> {
        let of = |(agent, &noise): (usize, &f64)| {
            let samples = first_samples(&self.scenario, context.truth.as_deref(), agent, self.samples);
            samples.into_iter().map(|sample| Sample { noise, ..sample }).collect()
        };
        context.config.noises.iter().enumerate().map(of).collect()
    }

    /// Tries σ_f = `from`, `from` + resolution, and so on.
    fn search(&self, samples: &[Sample], from: f64) -> Search {
        let candidates: Vec<f64> = (0..self.candidates).map(|k| (from + k as f64 * self.resolution).powi(2)).collect();
        let errors = leave_one_out::errors(self.scenario.local, &self.scenario.prior(), samples, &candidates);
        Search { candidates, errors }
    }

    fn offline(&self, context: &Arc<RunContext>, report: &mut Report) {
        let scenario = &self.scenario;
        let prior = context.config.prior;
        let noises = &context.config.noises;
        let mut agreement = Agreement::flood(context);
        // An agent can judge the condition only by the noises that reached it.
        let heard = agreement.heard(noises);
        let threshold = |noises: &[f64]| condition_threshold(&prior, noises).map_or(f64::NAN, rounded_up);
        let needed: f64 = threshold(noises);
        let floors: Vec<f64> = heard.iter().map(|heard| threshold(heard)).collect();
        let samples = self.first_samples(context);
        let floored: Vec<Search> =
            samples.iter().zip(&floors).map(|(own, floor)| self.search(own, floor.sqrt())).collect();
        let free: Vec<Search> = samples.iter().map(|own| self.search(own, self.resolution)).collect();

        let cells = [figure(prior.kernel.signal_variance), figure(needed), yes(meets_condition(&prior, noises))];
        report.table("The paper's condition", &["σ_f² now", "holds from", "met"], vec![cells.into()]);
        report.offers.extend(offer(needed, "which meets the condition"));
        let row = |agent: usize| {
            let counts = [heard[agent].len(), samples[agent].len()].map(|count| count.to_string());
            let values = [floors[agent], floored[agent].choice(), free[agent].choice()].map(figure);
            [scenario.agent_name(agent)].into_iter().chain(counts).chain(values).collect()
        };
        let columns = ["agent", "noises heard of", "samples", "its threshold", "best above it", "best of all"];
        report.table("Offline search for σ_f² (appendix A)", &columns, (0..noises.len()).map(row).collect());

        for (searches, name) in [(&floored, "search above the threshold"), (&free, "free search")] {
            let agreed = agreement.maximum(name, searches.iter().map(Search::choice));
            let judged = searches.iter().any(|search| least(&search.errors).is_some());
            report.offers.extend(agreed.filter(|_| judged).and_then(|value| offer(value, &format!("from the {name}"))));
        }
        agreement.write(report);
        if floored.iter().chain(&free).any(|search| least(&search.errors) == Some(self.candidates - 1)) {
            report.notes.push("A search chose its largest candidate, so a larger σ_f² may fit better still.".into());
        }
        if samples.iter().any(|own| own.len() < 2) {
            report.notes.push("An agent with fewer than two samples can neither search nor estimate its noise.".into());
        }
        report.panels(noises.len(), &|agent| {
            let series = [(&free, "Free", false), (&floored, "Above threshold", true)].map(|(searches, name, dashed)| {
                let chosen = agent.map_or(&searches[..], |agent| &searches[agent..=agent]);
                let averaged = |row: fn(&Search) -> &[f64]| {
                    let at = |k: usize| mean(chosen.iter().map(|search| row(search)[k]).filter(|value| !value.is_nan()));
                    (0..self.candidates).map(at).collect()
                };
                curve(name, Tone::Alone, dashed, averaged(|search| &search.candidates), averaged(|search| &search.errors))
            });
            let caption = "Each of an agent's first samples is predicted from the others. The paper searches above the threshold.";
            Chart { log_x: true, series: series.into(), ..chart("Offline search", ["σ_f²", "leave-one-out error"], caption) }
        });
    }

    fn noise(&self, context: &RunContext, report: &mut Report) {
        let scenario = &self.scenario;
        let rows = self.first_samples(context).into_iter().enumerate().map(|(agent, samples)| {
            let estimate = most_likely_noise(&scenario.prior(), &samples).unwrap_or(f64::NAN);
            let stated = scenario.agents[agent].noise_variance;
            vec![scenario.agent_name(agent), samples.len().to_string(), figure(stated), figure(estimate)]
        });
        let columns = ["agent", "samples", "in the scenario", "most likely"];
        report.table("Noise variance from the first samples (appendix B)", &columns, rows.collect());
        report
            .notes
            .push("A noise estimate is rough with few samples, and off if the kernel fits the field badly.".into());
    }
}

impl Study for Signal {
    fn pieces(&self) -> usize {
        3
    }

    fn cost(&self) -> Cost {
        let scenario = &self.scenario;
        let n = self.samples as f64;
        let fits = match scenario.local {
            Local::Neighbours { count } if count < self.samples => n * (count as f64 + 1.0).powi(3),
            _ => n * n * n,
        };
        let searches = scenario.agents.len() as f64 * (10.0 * fits + 4.0 * n * n * self.candidates as f64);
        let whole = Cost::of_trial(scenario).then(Cost::nanoseconds(searches));
        let whole = whole.then(online::cost(scenario).unwrap_or_default());
        Cost { seconds: whole.seconds / self.pieces() as f64, ..whole }
    }

    fn measure(&self, piece: usize, _: Clock) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        match piece {
            0 => self.offline(&RunContext::new(&self.at_start), &mut sheet.written),
            1 => online::write(&RunContext::new(&self.scenario), &mut sheet.written)?,
            _ => self.noise(&RunContext::new(&self.scenario), &mut sheet.written),
        }
        Ok(sheet)
    }

    fn report(&self, _: &Tally, _: &mut Report) {}
}
