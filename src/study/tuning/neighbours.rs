//! Appendix C: choosing M from the kernel's eigenvalues and this machine's step times.

use crate::{
    chart::{Chart, Tone},
    error::{Error, Result, within},
    experiment::play::Clock,
    gp::Local,
    scenario::{Scenario, limits},
    simulation::{Simulation, context::RunContext},
    study::{
        cells::figure,
        cost::Cost,
        kind::Study,
        numbers::{floats, least},
        report::{Change, Offer, Report, chart, curve},
        tally::{Figure, Sheet, Tally},
    },
};
use nalgebra::DMatrix;

/// The values of M that are timed. Those between are interpolated.
const TIMED: [usize; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
/// A step of the neighbours model costs no more later on, so the start of a long run is enough.
const STEPS: usize = 128;
/// Steps are repeated for this long, to outlast a coarse clock, unless the clock seems to have stopped.
const ENOUGH_MS: f64 = 25.0;
const MOST_REPEATS: usize = 500;
/// The size of the lattice on which the eigenvalues are found.
const NODES: f64 = 400.0;

pub struct Neighbours {
    scenario: Scenario,
    budget_ms: f64,
    weight: f64,
    /// Each M that is timed, with the shortened scenario that uses it.
    timed: Vec<(usize, Scenario)>,
    /// N: the most samples that one model can have.
    samples: usize,
}

/// The Mercer eigenvalues for inputs uniform over the domain, largest first, by Nyström's method. They sum to σ_f².
fn eigenvalues(scenario: &Scenario) -> Vec<f64> {
    let domain = scenario.domain;
    let columns = (NODES * domain.width() / domain.height()).sqrt().round().clamp(1.0, NODES);
    let rows = (NODES / columns).round();
    let node =
        |k: usize| domain.at([(k as f64 % columns + 0.5) / columns, ((k as f64 / columns).floor() + 0.5) / rows]);
    let n = (columns * rows) as usize;
    let gram = DMatrix::from_fn(n, n, |i, j| scenario.kernel.covariance(node(i), node(j)) / n as f64);
    let eigen = gram.try_symmetric_eigen(f64::EPSILON, 1_000_000);
    let mut values: Vec<f64> = eigen.iter().flat_map(|eigen| &eigen.eigenvalues).map(|value| value.max(0.0)).collect();
    values.sort_by(|a, b| b.total_cmp(a));
    values
}

/// Milliseconds for one agent to take a step and work out its maps, over the last quarter of the run.
fn step_time(scenario: &Scenario, now: Clock) -> f64 {
    let predict = |simulation: &mut Simulation| {
        for agent in &mut simulation.agents {
            std::hint::black_box(agent.predict());
        }
    };
    let mut start = Simulation::on(RunContext::new(scenario));
    let steps = scenario.steps.div_ceil(4);
    while start.step() + steps < scenario.steps && start.advance() {}
    predict(&mut start);
    let mut total = 0.0;
    let mut repeats = 0;
    while total < ENOUGH_MS && repeats < MOST_REPEATS {
        let mut simulation = start.clone();
        predict(&mut simulation);
        let before = now();
        while simulation.advance() {
            predict(&mut simulation);
        }
        total += now() - before;
        repeats += 1;
    }
    total / (repeats * steps * scenario.agents.len()) as f64
}

impl Neighbours {
    pub fn new(scenario: &Scenario, budget_ms: f64, weight: f64) -> Result<Self> {
        within("budget_ms", budget_ms, [1e-6, 1e9])?;
        within("weight", weight, [0.0, 1.0])?;
        let own = scenario.agents.iter().map(|agent| agent.path.sample_count(scenario.steps));
        let samples = if scenario.method.about().discloses_samples { own.sum() } else { own.max().unwrap_or(0) };
        if samples == 0 {
            return Err(Error::invalid("agents", "take no samples, so there is no M to choose"));
        }
        let mut counts: Vec<usize> = TIMED.map(|count| count.min(samples)).into();
        counts.dedup();
        let mut timed = Vec::new();
        for count in counts {
            let short = scenario.with(|spec| {
                spec.local = Local::Neighbours { count };
                spec.steps = spec.steps.min(STEPS);
                spec.events.retain(|event| event.step() <= STEPS);
            });
            match short {
                Ok(short)
                    if count == 1
                        || Cost::of_team(&short, short.steps).over_budget(20, limits::BASELINE_MEMORY).is_none() =>
                {
                    timed.push((count, short));
                }
                Err(error) if count == 1 => return Err(error),
                _ => break,
            }
        }
        Ok(Self { scenario: scenario.clone(), budget_ms, weight, timed, samples })
    }

    /// The time for M = 1, 2, … as far as it has been measured.
    fn times(&self, tally: &Tally) -> Vec<f64> {
        let mut times: Vec<f64> = Vec::new();
        for &(count, _) in &self.timed {
            let time = tally.last((Figure::Milliseconds, count, None));
            let from = times.len();
            if time.is_nan() {
                break;
            }
            let before = times.last().copied().unwrap_or(time);
            times.extend((1..=count - from).map(|k| before + (time - before) * k as f64 / (count - from) as f64));
        }
        times
    }

    fn choose(&self, losses: &[f64], times: &[f64], blends: &[f64], report: &mut Report) {
        let affordable: Vec<f64> = losses
            .iter()
            .zip(times)
            .map(|(&loss, &time)| if time <= self.budget_ms { loss } else { f64::NAN })
            .collect();
        let forms = [
            (least(&affordable), format!("within {} ms", figure(self.budget_ms))),
            (least(blends), format!("at weight {}", figure(self.weight))),
        ];
        let mut rows = Vec::new();
        for (place, form) in forms {
            let Some(place) = place else {
                report.notes.push(format!("No M takes a step {form}."));
                continue;
            };
            let count = place + 1;
            report
                .offers
                .push(Offer { label: format!("Use M = {count}, the best {form}"), change: Change::Neighbours(count) });
            rows.push(vec![form, count.to_string(), figure(losses[place]), figure(times[place])]);
        }
        report.table("The choice of M (appendix C)", &["form", "M", "loss bound", "ms a step"], rows);
        if losses.len() > 1 && least(losses) == Some(0) {
            let note = "The kernel's eigenvalues fall so slowly over this domain that the loss bound is least at M = 1, whatever the budget. A sweep over M measures the error itself.";
            report.notes.push(note.into());
        }
    }
}

impl Study for Neighbours {
    fn pieces(&self) -> usize {
        1 + self.timed.len()
    }

    fn cost(&self) -> Cost {
        let runs = self.timed.iter().map(|(_, short)| Cost::of_trial(short).then(Cost::of_team(short, short.steps)));
        let all = runs.fold(Cost::default(), Cost::then);
        // The run is kept while a copy of it is timed.
        Cost { seconds: all.seconds / self.pieces() as f64, bytes: 2.0 * all.bytes, exclusive: true }
    }

    fn measure(&self, piece: usize, now: Clock) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        match piece.checked_sub(1).map(|place| &self.timed[place]) {
            None => eigenvalues(&self.scenario).into_iter().for_each(|value| sheet.put(Figure::Eigenvalue, 0, value)),
            Some((count, short)) => sheet.put(Figure::Milliseconds, *count, step_time(short, now)),
        }
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        let lambda = tally.means((Figure::Eigenvalue, 0, None));
        let times = self.times(tally);
        let counts: Vec<usize> = (1..=times.len()).collect();
        let losses: Vec<f64> = counts.iter().map(|&m| (m + 1) as f64 * lambda.iter().skip(m).sum::<f64>()).collect();
        let blends: Vec<f64> =
            losses.iter().zip(&times).map(|(loss, time)| self.weight * loss + (1.0 - self.weight) * time).collect();
        let line = |name, tone, dashed, y: &[f64]| curve(name, tone, dashed, floats(&counts), y.to_vec());

        let caption = "The loss bound is (M + 1) times the sum of the kernel's eigenvalues after the Mth. The weighted form adds the time in ms.";
        let series =
            vec![line("Loss bound", Tone::Reference, false, &losses), line("Weighted", Tone::LIDGPR, false, &blends)];
        report.panels(1, &|_| Chart { series: series.clone(), ..chart("Objectives", ["M", "value"], caption) });
        let mut series = vec![line("Measured", Tone::Alone, false, &times)];
        // A budget far above every time would flatten the curve.
        if times.iter().any(|&time| 10.0 * time > self.budget_ms) {
            series.push(line("Budget", Tone::Reference, true, &vec![self.budget_ms; times.len()]));
        }
        let caption = "One step of one agent on this machine, with its maps.";
        report.panels(1, &|_| Chart { series: series.clone(), ..chart("Time for a step", ["M", "ms"], caption) });

        if report.done == report.total {
            self.choose(&losses, &times, &blends, report);
            if times.len() < self.samples {
                report.notes.push(format!(
                    "M is tried up to {}, of the {} samples a model can have.",
                    times.len(),
                    self.samples
                ));
            }
        }
        let rows = self.timed.iter().map(|(count, _)| count - 1).filter(|&place| place < times.len()).map(|place| {
            let figures = [lambda.get(place).copied().unwrap_or(f64::NAN), losses[place], times[place], blends[place]];
            [(place + 1).to_string()].into_iter().chain(figures.map(figure)).collect()
        });
        report.table(
            "Each M that was timed",
            &["M", "eigenvalue", "loss bound", "ms a step", "weighted"],
            rows.collect(),
        );
    }
}

#[test]
fn eigenvalues_match_the_closed_form_on_a_line() {
    // exp(−|x − y|) on [0, 1] has λ = 2/(1 + ω²), where (ω² − 1) tan ω = 2ω.
    let line = Scenario::preset("paper").unwrap().with(|spec| {
        spec.domain.x = [0.0, 1.0];
        spec.domain.y = [0.0, 1e-6];
        spec.kernel.kind = crate::gp::kernel::KernelKind::Exponential;
        spec.kernel.signal_variance = 1.0;
        spec.kernel.length_scale = 1.0;
    });
    for (value, omega) in eigenvalues(&line.unwrap()).iter().zip([1.306542, 3.673194, 6.584620]) {
        assert!((value - 2.0 / (1.0 + omega * omega)).abs() < 1e-5, "{value}");
    }
}
