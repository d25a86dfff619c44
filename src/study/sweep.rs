//! The error at the last step against one setting, with the same fields and samples at every value.

use super::{
    arm::{StudyArm, own_method, papers_method},
    axis::Axis,
    cells::{figure, percent},
    cost::Cost,
    draws::Draws,
    kind::Study,
    numbers::least,
    report::{Change, Offer, Panel, Report, chart},
    tally::{Figure, Sheet, Tally},
};
use crate::{
    chart::{Chart, Series, Tone},
    error::{Error, Result},
    experiment::play::Clock,
    gp::Local,
    methods::{Method, relay::relay, shared::covering_radius},
    scenario::Scenario,
    words::{grouped, rounded},
};

const ALONE: usize = 0;
/// The ways of talking are on the lines from this one on, and the central model is on the line after theirs.
const FIRST_METHOD: usize = 1;
/// The smallest value is offered if its error is within this factor of the best.
const NEAR_ENOUGH: f64 = 1.01;

pub struct Sweep {
    draws: Draws,
    over: Axis,
    values: Vec<f64>,
    /// The scenario at each value.
    variants: Vec<Scenario>,
    central: StudyArm,
    notes: Vec<String>,
}

/// LiDGPR, relay, and the scenario's own method if it is neither.
fn methods(scenario: &Scenario) -> Vec<Method> {
    let usual = [papers_method(scenario), relay()];
    usual.into_iter().chain(own_method(scenario, usual)).collect()
}

fn teams(variant: &Scenario) -> impl Iterator<Item = StudyArm> {
    methods(variant).into_iter().zip(FIRST_METHOD..).map(|(method, line)| StudyArm {
        line,
        alone: (line == FIRST_METHOD).then_some(ALONE),
        ..StudyArm::of(Some(method), variant.local)
    })
}

impl Sweep {
    pub fn new(draws: Draws, over: Axis) -> Result<Self> {
        let scenario = &draws.scenario;
        let runs = draws.runs();
        let mut values = Vec::new();
        let mut variants = Vec::new();
        let mut notes = draws.notes();
        let mut refusal = String::new();
        for value in over.values(scenario) {
            let variant = scenario.with(|spec| over.set(spec, value)).map_err(|error| error.to_string());
            let objection =
                |variant: &Scenario| teams(variant).find_map(|team| team.objection_unless_nearest(variant, 1, runs));
            match variant.and_then(|variant| objection(&variant).map_or(Ok(variant), Err)) {
                Ok(variant) => {
                    values.push(value);
                    variants.push(variant);
                }
                Err(why) => {
                    notes.push(format!("{} = {} is left out: {why}.", over.label(), over.text(value)));
                    refusal = why;
                }
            }
        }
        if values.is_empty() {
            return Err(Error::invalid("local", format!("is too costly for a sweep over {}: {refusal}", over.label())));
        }
        let line = FIRST_METHOD + methods(scenario).len();
        let mut central = StudyArm { line, ..StudyArm::of(None, Local::Full {}) };
        if let Some(why) = central.objection_unless_nearest(scenario, 1, runs * values.len()) {
            notes.push(format!("The central line uses the nearest model, as the full one is off: {why}."));
            central.local = Local::Nearest {};
        }
        Ok(Self { draws, over, values, variants, central, notes })
    }

    /// Only σ_f² matters to the central model, so other sweeps play it once.
    fn arms(&self, place: usize) -> impl Iterator<Item = StudyArm> {
        let central = (place == 0 || self.over == Axis::SignalVariance).then_some(self.central);
        teams(&self.variants[place]).chain(central)
    }

    fn series(&self, tally: &Tally, figure: Figure, agent: Option<usize>) -> Vec<Series> {
        let central = if self.central.local == (Local::Full {}) { "Central, full" } else { "Central, nearest" };
        let talking = methods(&self.draws.scenario).into_iter().map(|method| (method.about().name, method.tone()));
        let lines = [("Alone", Tone::Alone)].into_iter().chain(talking).chain([(central, Tone::Central)]);
        let series = |(line, (name, tone))| tally.series((figure, line, agent), &self.values, name, tone, false);
        lines.enumerate().map(series).collect()
    }

    /// The best value for the scenario's own method.
    fn offer(&self, errors: &[Series]) -> Option<Offer> {
        let scenario = &self.draws.scenario;
        let own = methods(scenario).iter().position(|method| method.is_kind_of(scenario.method))?;
        let errors = &errors[FIRST_METHOD + own].y;
        let best = errors[least(errors)?];
        let value = self.values[errors.iter().position(|&error| error <= NEAR_ENOUGH * best)?];
        let (name, change) = match self.over {
            Axis::Shared => return None,
            Axis::SignalVariance => ("σ_f²", Change::SignalVariance(rounded(value, 3))),
            Axis::Neighbours => ("M", Change::Neighbours(value as usize)),
        };
        let label = format!("Use {name} = {}, the smallest within 1% of the least error", self.over.text(value));
        Some(Offer { label, change })
    }
}

impl Study for Sweep {
    fn draws(&self) -> Option<&Draws> {
        Some(&self.draws)
    }

    fn cost(&self) -> Cost {
        let variants = self.variants.iter().enumerate();
        let costs = variants.flat_map(|(place, variant)| self.arms(place).map(|each| each.cost(variant, 1)));
        costs.fold(Cost::of_trial(&self.draws.scenario), Cost::then).keeping(&self.draws.scenario, 0)
    }

    fn measure(&self, run: usize, now: Clock) -> Result<Sheet> {
        let trial = self.draws.trial(run)?;
        let mut sheet = Sheet::default();
        let last = [self.draws.scenario.steps];
        for (place, &value) in self.values.iter().enumerate() {
            for arm in self.arms(place) {
                arm.play(&trial, &|spec| self.over.set(spec, value), &last, now, &mut sheet)?;
            }
            if run == 0 && self.over == Axis::Shared {
                let context = trial.restage(&|spec| self.over.set(spec, value))?;
                let radius = covering_radius(context.grid(), &context.config.shared, |point| context.is_scored(point));
                sheet.put(Figure::CoveringRadius, 0, radius);
            }
        }
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        let scenario = &self.draws.scenario;
        let label = self.over.label();
        let caption = format!("At step {}. Bands are two standard errors either way.", scenario.steps);
        let against = |what: &str, y_label: &str, series| Chart {
            log_x: true,
            series,
            ..chart(&format!("{what} against {label}"), [label, y_label], &caption)
        };
        report.panels(scenario.agents.len(), &|agent| {
            against("Error", "relative error", self.series(tally, Figure::RelativeError, agent))
        });
        let errors = self.series(tally, Figure::RelativeError, None);
        let (heading, second, text): (_, _, fn(f64) -> String) = match self.over {
            Axis::Shared => ("numbers sent", Figure::Sent, |sent| grouped(sent.round() as u64)),
            _ => ("95% coverage", Figure::Coverage, percent),
        };
        let seconds = self.series(tally, second, None);
        let talking = FIRST_METHOD..self.central.line;
        if self.over == Axis::Shared {
            // Nothing sent has no place on a logarithmic axis.
            let talks = talking.clone().filter(|&line| seconds[line].y.iter().all(|&sent| sent > 0.0));
            let series = talks.map(|line| Series { x: seconds[line].y.clone(), ..errors[line].clone() }).collect();
            let caption = "The same runs, against the numbers that the whole team sent.";
            let chart =
                Chart { log_x: true, series, ..chart("What accuracy costs", [heading, "relative error"], caption) };
            report.charts.extend((!chart.series.is_empty()).then_some(Panel { agent: None, chart }));
        } else if scenario.field.is_some() {
            report.panels(1, &|_| against("Coverage", "share within the 95% interval", seconds.clone()));
        }
        let radii = tally.means((Figure::CoveringRadius, 0, None));
        let rows = self.values.iter().enumerate().take(errors[ALONE].y.len()).map(|(place, &value)| {
            let errors = errors.iter().map(|series| figure(series.y[place]));
            let seconds = talking.clone().map(|line| text(seconds[line].y[place]));
            let radius = radii.get(place).copied().map(figure);
            [self.over.text(value)].into_iter().chain(errors).chain(seconds).chain(radius).collect()
        });
        let headings: Vec<String> = talking.clone().map(|line| format!("{}: {heading}", errors[line].name)).collect();
        let mut columns = vec![label];
        columns.extend(errors.iter().map(|series| &series.name).chain(&headings).map(String::as_str));
        columns.extend(radii.first().map(|_| "covering radius"));
        report.table(format!("Relative error at step {}", scenario.steps), &columns, rows.collect());
        report.offers.extend(self.offer(&errors).filter(|_| report.is_finished()));
        report.notes.extend(self.notes.iter().cloned());
    }
}
