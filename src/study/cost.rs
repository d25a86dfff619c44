//! What a study will need, estimated from its sizes alone so that every machine refuses the same studies.

use super::{draws::explores, tally::BYTES_A_FIGURE};
use crate::{
    error::{Error, Result},
    gp::Local,
    methods::kind::Sizes,
    scenario::{ScenarioSpec, Tuning, limits},
    words::{grouped, megabytes},
    world::field::Field,
};

/// For a whole study, on one core of a typical machine.
const SECONDS: f64 = 900.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
    /// The work is being timed, so nothing may run beside it.
    pub exclusive: bool,
}

impl Cost {
    pub fn nanoseconds(nanoseconds: f64) -> Self {
        Self { seconds: 1e-9 * nanoseconds, ..Self::default() }
    }

    /// This work and then `next`, which reuses its memory.
    pub fn then(self, next: Self) -> Self {
        Self { seconds: self.seconds + next.seconds, bytes: self.bytes.max(next.bytes), ..self }
    }

    /// With the samples of a run and `figures` numbers kept throughout.
    pub fn keeping(self, spec: &ScenarioSpec, figures: usize) -> Self {
        let samples = spec.sample_count(spec.steps) as f64;
        let figures = figures as f64;
        let bytes = self.bytes + 100.0 * samples + BYTES_A_FIGURE * figures;
        Self { seconds: self.seconds + 1e-7 * figures, bytes, ..self }
    }

    /// Drawing a run's field and samples.
    pub fn of_trial(spec: &ScenarioSpec) -> Self {
        let estimates = spec.agents.len() as f64 * 5.0 * (spec.tuning.noise_from_samples as f64).powi(3);
        let field = Self::nanoseconds(waves(spec) * spec.points() as f64 + reading(spec) + estimates);
        if !explores(spec) {
            return field;
        }
        let steering = 20.0 * spec.points() as f64 * spec.sample_count(spec.steps) as f64;
        field.then(Self::nanoseconds(steering)).then(Self::of_team(spec, spec.steps))
    }

    /// One run of the scenario's method, with its maps worked out at `scored` steps.
    pub fn of_team(spec: &ScenarioSpec, scored: usize) -> Self {
        let points = spec.points() as f64;
        let agents = spec.agents.len() as f64;
        let steps = spec.steps as f64;
        let scored = scored_steps(spec, scored);
        let each = limits::sizes(spec, scored as usize).map(|sizes| {
            let talk = spec.method.cost(&sizes);
            let models =
                [sizes.own_samples].into_iter().chain(talk.second_model).map(|samples| model(spec, samples, scored));
            let reviews = review_nanoseconds(spec, &sizes);
            // Looking at every pair of agents costs a little.
            models.sum::<f64>() + talk.nanoseconds + reviews + 10.0 * scored * points + 20.0 * steps * agents
        });
        let bytes = limits::state_bytes(spec) + 48.0 * agents * points;
        Self { bytes, ..Self::nanoseconds(each.sum::<f64>() + reading(spec)) }
    }

    /// The scenario's local model on everyone's samples.
    pub fn of_central(spec: &ScenarioSpec, scored: usize) -> Self {
        let points = spec.points() as f64;
        let samples = spec.sample_count(spec.steps) as f64;
        let rows = if spec.local == (Local::Full {}) { samples } else { 0.0 };
        let scored = scored_steps(spec, scored);
        let bytes = (32.0 + 8.0 * rows) * points + 8.0 * rows * rows;
        Self { bytes, ..Self::nanoseconds(model(spec, samples, scored) + 2.0 * scored * points) }
    }

    /// The flooding limit at the last step. Agents share the work on the samples that all of them know.
    pub fn of_flooding_limit(spec: &ScenarioSpec) -> Self {
        let full = ScenarioSpec { local: Local::Full {}, tuning: Tuning::default(), ..spec.clone() };
        let central = Self::of_central(&full, 1);
        let agents = spec.agents.len() as f64;
        // News takes about a step for every four agents to cross a sparse team.
        let unshared = (agents / (2.0 * spec.steps as f64)).min(0.5);
        Self { seconds: central.seconds * (1.0 + agents * unshared), ..central }
    }

    /// The flooding limit at the last step, given that of the step before. Each agent solves for the samples still on their way.
    #[cfg(any(test, feature = "page"))]
    pub fn of_flooding_step(spec: &ScenarioSpec) -> Self {
        let agents = spec.agents.len() as f64;
        let samples = spec.sample_count(spec.steps) as f64;
        let on_their_way = (agents * (1.0 + agents / 4.0)).min(samples);
        Self::nanoseconds(0.3 * agents * on_their_way * samples * spec.points() as f64)
    }

    /// Refuses `pieces` of this work if they pass a limit.
    pub fn check(self, pieces: usize) -> Result<()> {
        let seconds = self.seconds * pieces as f64;
        let (needs, limit) = if self.bytes > limits::MEMORY {
            (megabytes(self.bytes), megabytes(limits::MEMORY))
        } else if seconds > SECONDS {
            (format!("about {} on one core", duration(seconds)), duration(SECONDS))
        } else {
            return Ok(());
        };
        let what = format!("This study of {} run{}", grouped(pieces as u64), if pieces == 1 { "" } else { "s" });
        Err(Error::TooLarge { what, needs, limit })
    }

    /// Why a slow method is off in a study of `runs` runs, if it is. A small study can afford more for each run.
    pub fn over_budget(self, runs: usize, room: f64) -> Option<String> {
        let seconds = (SECONDS / 4.5 / runs as f64).max(2.0);
        (self.seconds > seconds || self.bytes > room).then(|| {
            let [time, most] = [self.seconds, seconds].map(duration);
            let [bytes, room] = [self.bytes, room].map(megabytes);
            format!("a run would take about {time} and {bytes}, and its budget is {most} and {room}")
        })
    }

    /// How many such pieces may be in hand together.
    pub fn at_once(self, most: usize) -> usize {
        if self.exclusive { 1 } else { ((limits::MEMORY / self.bytes) as usize).min(most).max(1) }
    }
}

fn duration(seconds: f64) -> String {
    let (count, unit) = match seconds {
        ..120.0 => (seconds, "s"),
        ..7200.0 => (seconds / 60.0, "minutes"),
        _ => (seconds / 3600.0, "hours"),
    };
    format!("{} {unit}", grouped(count.ceil() as u64))
}

/// Without a true field every step is scored.
fn scored_steps(spec: &ScenarioSpec, wanted: usize) -> f64 {
    (if spec.field.is_some() { wanted } else { spec.steps }) as f64
}

fn waves(spec: &ScenarioSpec) -> f64 {
    match &spec.field {
        Some(Field::Prior(_) | Field::ChangingPrior { .. }) => 512.0,
        Some(Field::Waves { terms }) => terms.len() as f64,
        _ => 10.0,
    }
}

/// An agent that learns or screens goes over its early observations many times, and its later ones about once.
fn review_nanoseconds(spec: &ScenarioSpec, sizes: &Sizes) -> f64 {
    let known = if spec.method.about().discloses_samples { sizes.all_samples } else { sizes.own_samples };
    if spec.tuning.reviews().any() { 5e4 * known.min(2e3) + 4e3 * known } else { 0.0 }
}

/// Nanoseconds to take every sample.
fn reading(spec: &ScenarioSpec) -> f64 {
    (200.0 + 20.0 * waves(spec)) * spec.sample_count(spec.steps) as f64
}

/// Nanoseconds for the scenario's local model to learn `samples` and be read `scored` times.
fn model(spec: &ScenarioSpec, samples: f64, scored: f64) -> f64 {
    let points = spec.points() as f64;
    // Along a path, a test point changes its nearest sample about this often.
    let changes = 2.0 * samples.sqrt();
    let refits = if spec.tuning.online_signal_variance { spec.steps as f64 } else { 0.0 };
    match spec.local {
        Local::Nearest {} => points * (5.0 * changes + 0.1 * samples + 10.0 * refits) + 300.0 * samples,
        Local::Neighbours { count } => {
            let count = (count as f64).min(samples);
            let shared = spec.shared.count(spec.grid) as f64;
            let changes = (changes + count).min(samples);
            let solves = (points * changes.min(scored) + shared * changes).max(points * refits);
            points * (changes * (10.0 + count) + 0.1 * samples) + solves * (40.0 + count * count * (2.0 + 0.02 * count))
        }
        Local::Full {} => {
            (1.0 + refits / 6.0) * samples * (points * (5.0 + 0.15 * samples) + samples * (5.0 + 0.1 * samples))
        }
    }
}
