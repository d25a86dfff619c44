//! How large a scenario may be, and what it will need before anything is allocated.

use super::{ScenarioSpec, nearest_samples};
use crate::{
    agent::review,
    error::{Error, Result},
    gp::{Local, full::Full},
    methods::{Method, kind::Sizes, shared::Shared},
    network::{Links, Network},
    words::{grouped, megabytes},
    world::path::Path,
};
use std::{cell::LazyCell, f64::consts::SQRT_2};

pub use crate::{
    agent::checks::{AGENTS, LENGTH, SIGNAL_VARIANCE, STEPS},
    world::grid::GRID_SIDE,
};
pub const PHASES: usize = 32;
pub const EVENTS: usize = 1_000;
pub const RESTARTS: usize = 20_000;
/// Exchanges in a step, and numbers a step on a link.
pub const ROUNDS: usize = 1_000;
pub const BUDGET: usize = 1_000_000_000;
/// Points of a drawn path, lanes of a lawnmower, and terms of a wave field.
pub const SHAPE_POINTS: usize = 10_000;
/// Points or cells of an imported field.
pub const FIELD_POINTS: usize = 1_100_000;
pub const NAME_LENGTH: usize = 200;
pub const NOISE_SAMPLES: usize = 100;
pub const FILE_BYTES: usize = 100_000_000;
pub const FILE_VALUES: usize = 12_000_000;
/// The largest whole number that every JSON reader holds exactly.
pub const SEED: u64 = (1 << 53) - 1;

/// For the agents, the second run that fills in curves, the record and the checkpoints together.
pub const MEMORY: f64 = 2e9;
pub const CHECKPOINT_MEMORY: f64 = 160e6;
pub const MOST_CHECKPOINTS: usize = 64;
/// Replaying this many steps costs about as much as a checkpoint.
pub const LEAST_CHECKPOINT_SPACING: usize = 32;
/// The central full baseline has its own budget, and switches off beyond it.
pub const BASELINE_MEMORY: f64 = 256e6;
pub const BASELINE_SAMPLES: usize = 3_000;
/// A changing σ_f² refits a full model from nothing, which is only quick for few samples.
const REFITTED_SAMPLES: usize = 200;

/// The nearest model forgets beaten samples once it has this many for each test point.
const SITES_A_POINT: f64 = 1.25;

/// A full model that keeps so many `rows`, each a number for every test point.
fn full_bytes(spec: &ScenarioSpec, samples: f64, rows: f64) -> f64 {
    let maps = if spec.kernel.time_scale.is_some() { 32.0 } else { 16.0 };
    (maps + 8.0 * rows) * spec.points() as f64 + 4.6 * samples * samples + 130.0 * samples
}

fn model_bytes(spec: &ScenarioSpec, local: Local, samples: f64) -> f64 {
    let points = spec.points() as f64;
    match local {
        Local::Full {} => full_bytes(spec, samples, Full::numbers_a_point(&spec.kernel, spec.grid, samples)),
        _ if spec.kernel.time_scale.is_some() => {
            // Samples that are nobody's neighbour are dropped once they are half of all.
            let used = samples.min(local.count().unwrap_or(1) as f64);
            let padded: f64 = spec.grid.iter().map(|side| side.next_multiple_of(8) as f64).product();
            let solver = if used > 1.0 { 8.0 * used * used + 150e3 } else { 10e3 };
            (60.0 + 12.0 * used) * points
                + 16.0 * used * padded
                + solver
                + 200.0 * samples.min(2.0 * used * points + 64.0)
        }
        Local::Nearest {} => 23.0 * points + 50.0 * samples.min(SITES_A_POINT * points) + 10e3,
        Local::Neighbours { count } => {
            // Slots double as samples arrive.
            let slots = (count as f64).min(2.0 * samples + 8.0);
            let used = (count as f64).min(samples);
            (42.0 + 20.0 * slots) * points + 8.0 * used * used + 150e3 + 82.0 * samples
        }
    }
}

/// The size of a packed copy. It shares its samples with the original until the model starts to forget some.
fn packed_bytes(spec: &ScenarioSpec, local: Local, samples: f64) -> f64 {
    let points = spec.points() as f64;
    let sites = SITES_A_POINT * spec.points() as f64;
    match local.count() {
        Some(count) if spec.kernel.time_scale.is_some() => 64.0 * samples.min(2.0 * count as f64 * points + 64.0),
        _ if local == (Local::Nearest {}) => 4.6 * points + 10e3 + if samples < sites { 0.0 } else { 50.0 * sites },
        _ => model_bytes(spec, local, samples),
    }
}

/// The run as each agent's method sees it, if the fused map is asked for at `predictions` steps.
pub fn sizes(spec: &ScenarioSpec, predictions: usize) -> impl Iterator<Item = Sizes> {
    let common = Sizes {
        agents: spec.agents.len() as f64,
        points: spec.points() as f64,
        shared: spec.shared.count(spec.grid) as f64,
        exchanges: spec.steps as f64 * spec.rounds as f64,
        predictions: predictions as f64,
        own_samples: 0.0,
        all_samples: spec.sample_count(spec.steps) as f64,
        field_changes: spec.kernel.time_scale.is_some(),
        heard: heard(spec),
        cells_visited: spec.agents.iter().map(|agent| cells_visited(spec, &agent.path)).sum(),
    };
    spec.agents.iter().map(move |agent| Sizes { own_samples: agent.path.sample_count(spec.steps) as f64, ..common })
}

/// How many messages reach an agent in one exchange, on average. Where links follow the robots, it is taken to be all.
fn heard(spec: &ScenarioSpec) -> f64 {
    let agents = spec.agents.len() as f64;
    let count = |links: &Links| 2 * links.two_way.len() + links.one_way.len();
    let positive = |matrix: &Vec<Vec<f64>>| matrix.iter().flatten().filter(|&&weight| weight > 0.0).count();
    let planned = match &spec.network {
        Network::Links { phases } => phases.iter().map(count).max(),
        Network::Matrices { phases } => phases.iter().map(positive).max(),
        Network::Range { .. } | Network::Recorded { .. } => None,
    };
    planned.map_or(agents, |links| (links + 2 * spec.events.len()) as f64 / agents).min(agents)
}

/// A bound on how many shared points a path's samples are nearest to. A slow robot takes many samples near each.
fn cells_visited(spec: &ScenarioSpec, path: &Path) -> f64 {
    let cells = spec.shared.count(spec.grid) as f64;
    let samples = path.sample_count(spec.steps) as f64;
    let speed = match *path {
        Path::Parked { .. } => 0.0,
        Path::RandomWalk { speed, .. } | Path::Explorer { speed, .. } => speed,
        Path::Drawn { speed, .. } | Path::Lawnmower { speed, .. } => speed,
        Path::Spiral { .. } | Path::Log { .. } | Path::Track { .. } => return samples.min(cells),
    };
    // Shared points that were chosen by hand may lie as close together as test points do.
    let spaced = if matches!(spec.shared, Shared::Indices { .. }) { spec.points() as f64 } else { cells };
    let side = spec.domain.width().min(spec.domain.height()) / spaced.sqrt();
    (1.0 + SQRT_2 * speed * samples / side).min(samples).min(cells)
}

/// The scenario's method, and each other one that a restart turns to.
fn methods(spec: &ScenarioSpec) -> Vec<Method> {
    spec.restarts.iter().filter_map(|restart| restart.method).fold(vec![spec.method], |mut methods, method| {
        if !methods.contains(&method) {
            methods.push(method);
        }
        methods
    })
}

/// What one agent needs to learn the kernel or to screen for faults.
fn review_bytes(spec: &ScenarioSpec, method: Method, sizes: &Sizes) -> f64 {
    let reviews = spec.tuning.reviews();
    if reviews.any() { review::bytes(reviews, method, sizes) } else { 0.0 }
}

/// The agents and the central nearest baseline at the last step, given the size of one local model.
fn team_bytes(spec: &ScenarioSpec, local_bytes: fn(&ScenarioSpec, Local, f64) -> f64) -> f64 {
    let nearest = LazyCell::new(|| nearest_samples::count(spec).map_or(f64::INFINITY, |count| count as f64));
    let under = |method: Method| {
        let each = sizes(spec, spec.steps).map(|sizes| {
            let cost = method.cost(&sizes);
            // Only a full model grows so fast with its samples that they are worth counting.
            let counts = cost.learns_only_nearest && spec.local == (Local::Full {});
            let most = if counts { sizes.own_samples + *nearest } else { f64::INFINITY };
            let second = cost.second_model.map_or(0.0, |samples| local_bytes(spec, spec.local, samples.min(most)));
            local_bytes(spec, spec.local, sizes.own_samples)
                + cost.bytes
                + second
                + review_bytes(spec, method, &sizes)
                + 2e3
        });
        each.sum::<f64>()
    };
    let budgets = spec.radio.budget.map_or(0.0, |_| 8.0 * (spec.agents.len() as f64).powi(2));
    let central = local_bytes(spec, Local::Nearest {}, spec.sample_count(spec.steps) as f64);
    methods(spec).into_iter().map(under).fold(0.0, f64::max) + budgets + central
}

/// The field, the kernel's table and the lists of shared points, which all copies of a run share.
fn context_bytes(spec: &ScenarioSpec) -> f64 {
    41.0 * spec.points() as f64 + 40.0 * spec.shared.count(spec.grid) as f64
}

/// An estimate of a simulation at its last step, without fused maps or scores.
pub fn state_bytes(spec: &ScenarioSpec) -> f64 {
    context_bytes(spec) + team_bytes(spec, model_bytes)
}

/// An estimate of the largest checkpoint.
pub fn checkpoint_bytes(spec: &ScenarioSpec) -> f64 {
    team_bytes(spec, packed_bytes)
}

/// The checkpoints after the first. They grow with the run, so each counts as one from a little past their mean step.
fn later_checkpoints_bytes(spec: &ScenarioSpec) -> f64 {
    let count = (spec.steps / LEAST_CHECKPOINT_SPACING).min(MOST_CHECKPOINTS);
    if count == 0 {
        return 0.0;
    }
    let steps = (0.6 * spec.steps as f64 * (count + 1) as f64 / count as f64) as usize;
    let typical = checkpoint_bytes(&ScenarioSpec { steps: steps.min(spec.steps), ..spec.clone() });
    (count as f64 * typical).min(CHECKPOINT_MEMORY)
}

/// An estimate of the memory for a whole run, with its record, its checkpoints and the second run that fills in curves.
pub fn run_bytes(spec: &ScenarioSpec) -> f64 {
    let agents = spec.agents.len() as f64;
    let points = spec.points() as f64;
    let shared = spec.shared.count(spec.grid) as f64;
    let anchors = match spec.shared {
        Shared::Stride { every } => points / every as f64,
        _ => points.min(shared * spec.grid[1] as f64),
    };
    // Anchors, offers, and the sums behind the scores.
    let fusion = agents * (3.0 * points + 8.0 * anchors + 122.0 * shared);
    let record = spec.steps as f64 * (56.0 * agents + 96.0);
    // The fused maps, scratch, and the checkpoint of step 0, which is always kept.
    let maps = (21.0 * agents + 40.0) * points + (72.0 * agents + 40.0) * shared;
    context_bytes(spec) + 2.0 * (team_bytes(spec, model_bytes) + fusion) + maps + record + later_checkpoints_bytes(spec)
}

pub(super) fn check_budget(spec: &ScenarioSpec) -> Result<()> {
    let [nx, ny] = spec.grid;
    let bytes = run_bytes(spec);
    if bytes > MEMORY {
        let agents = spec.agents.len();
        let steps = grouped(spec.steps as u64);
        let what = format!(
            "A run with {agents} agents, grid {nx}×{ny}, {steps} steps, the {} method and this local model",
            spec.method
        );
        return Err(Error::TooLarge { what, needs: megabytes(bytes), limit: megabytes(MEMORY) });
    }
    let samples = largest_model(spec);
    if spec.tuning.online_signal_variance && spec.local == (Local::Full {}) && samples > REFITTED_SAMPLES {
        let what = "tuning.online_signal_variance with the full local model".into();
        let needs = format!("a refit of {} samples at every step", grouped(samples as u64));
        return Err(Error::TooLarge { what, needs, limit: REFITTED_SAMPLES.to_string() });
    }
    Ok(())
}

/// A bound on the samples in any one of an agent's models.
pub fn largest_model(spec: &ScenarioSpec) -> usize {
    let shares = methods(spec).iter().any(|method| method.about().discloses_samples);
    sizes(spec, 0).map(|sizes| (if shares { sizes.all_samples } else { sizes.own_samples }) as usize).max().unwrap_or(0)
}

/// The error is the note that says why a baseline on all the samples of `steps` steps is off.
pub fn check_baseline(name: &str, spec: &ScenarioSpec, steps: usize) -> Result<(), String> {
    let samples = spec.sample_count(steps);
    let bytes = full_bytes(spec, samples as f64, samples as f64);
    if samples <= BASELINE_SAMPLES && bytes <= BASELINE_MEMORY {
        return Ok(());
    }
    let [samples, most] = [samples, BASELINE_SAMPLES].map(|count| grouped(count as u64));
    let [needs, budget] = [bytes, BASELINE_MEMORY].map(megabytes);
    Err(format!("{name} is off: it would take {samples} samples and {needs}, and its budget is {most} and {budget}."))
}
