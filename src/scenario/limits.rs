//! How large a scenario may be, and what it will need before anything is allocated.

use super::ScenarioSpec;
use crate::{
    agent::config::Method,
    gp::Local,
    util::error::{Error, Result},
    util::words::{grouped, megabytes},
    world::shared::Shared,
};

pub const AGENTS: usize = 256;
pub const GRID_SIDE: usize = 512;
pub const STEPS: usize = 1_000_000;
pub const PHASES: usize = 32;
pub const EVENTS: usize = 1_000;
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
pub const SIGNAL_VARIANCE: [f64; 2] = [1e-30, 1e30];
pub const LENGTH: [f64; 2] = [1e-12, 1e12];

/// For the agents, the second run that fills in curves, the record and the checkpoints together.
pub const MEMORY: f64 = 2e9;
pub const CHECKPOINT_MEMORY: f64 = 160e6;
/// The central full baseline has its own budget, and switches off beyond it.
pub const BASELINE_MEMORY: f64 = 256e6;
pub const BASELINE_SAMPLES: usize = 3_000;
/// A changing σ_f² refits a full model from nothing, which is only quick for few samples.
const REFITTED_SAMPLES: usize = 200;

/// The nearest model forgets beaten samples once it has this many for each test point.
const SITES_A_POINT: f64 = 1.25;

fn model_bytes(local: Local, points: f64, samples: f64) -> f64 {
    match local {
        Local::Nearest {} => 29.0 * points + 50.0 * samples.min(SITES_A_POINT * points) + 10e3,
        Local::Neighbours { count } => {
            // Slots double as samples arrive.
            let (slots, used) = ((count as f64).min(2.0 * samples + 8.0), (count as f64).min(samples));
            (42.0 + 20.0 * slots) * points + 8.0 * used * used + 150e3 + 82.0 * samples
        }
        Local::Full {} => (16.0 + 8.0 * samples) * points + 8.0 * samples * samples + 130.0 * samples,
    }
}

/// The size of a packed copy. It shares its samples with the original until the model starts to forget some.
fn packed_bytes(local: Local, points: f64, samples: f64) -> f64 {
    let sites = SITES_A_POINT * points;
    match local {
        Local::Nearest {} => 4.6 * points + 10e3 + if samples < sites { 0.0 } else { 50.0 * sites },
        _ => model_bytes(local, points, samples),
    }
}

/// The agents and the central nearest baseline at the last step, given the size of one local model.
fn team_bytes(spec: &ScenarioSpec, local_bytes: fn(Local, f64, f64) -> f64) -> f64 {
    let (points, shared) = (spec.points() as f64, spec.shared.count(spec.grid) as f64);
    let all = spec.sample_count(spec.steps) as f64;
    let each = spec.agents.iter().map(|agent| {
        let own = agent.path.sample_count(spec.steps) as f64;
        let talk = match spec.method {
            Method::Lidgpr { .. } => 72.0 * shared,
            Method::Relay {} => {
                // An agent learns only what it comes to hold, which happens ever more rarely as samples crowd in.
                let relayed = (all - own).min(16.0 * shared);
                let sets = all / 2.0 + 3e3 * spec.agents.len() as f64;
                180.0 * shared + 96.0 * relayed + sets + local_bytes(spec.local, points, own + relayed)
            }
        };
        local_bytes(spec.local, points, own) + talk + 2e3
    });
    each.sum::<f64>() + local_bytes(Local::Nearest {}, points, all)
}

/// The field, the kernel's table and the lists of shared points, which all copies of a run share.
fn stage_bytes(spec: &ScenarioSpec) -> f64 {
    41.0 * spec.points() as f64 + 40.0 * spec.shared.count(spec.grid) as f64
}

/// An estimate of a simulation at its last step, without fused maps or scores.
pub fn state_bytes(spec: &ScenarioSpec) -> f64 {
    stage_bytes(spec) + team_bytes(spec, model_bytes)
}

/// An estimate of the largest checkpoint.
pub fn checkpoint_bytes(spec: &ScenarioSpec) -> f64 {
    team_bytes(spec, packed_bytes)
}

/// An estimate of the memory for a whole run, with its record, its checkpoints and the second run that fills in curves.
pub fn run_bytes(spec: &ScenarioSpec) -> f64 {
    let (agents, points) = (spec.agents.len() as f64, spec.points() as f64);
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
    stage_bytes(spec) + 2.0 * (team_bytes(spec, model_bytes) + fusion) + maps + record + CHECKPOINT_MEMORY
}

pub(super) fn check_budget(spec: &ScenarioSpec) -> Result<()> {
    let ([nx, ny], bytes) = (spec.grid, run_bytes(spec));
    if bytes > MEMORY {
        let (agents, steps) = (spec.agents.len(), grouped(spec.steps as u64));
        let what = format!("A run with {agents} agents, grid {nx}×{ny}, {steps} steps and this local model");
        return Err(Error::TooLarge { what, needs: megabytes(bytes), limit: megabytes(MEMORY) });
    }
    let samples = match spec.method {
        Method::Relay {} => spec.sample_count(spec.steps),
        Method::Lidgpr { .. } => spec.agents.iter().map(|agent| agent.path.sample_count(spec.steps)).max().unwrap_or(0),
    };
    if spec.tuning.online_signal_variance && spec.local == (Local::Full {}) && samples > REFITTED_SAMPLES {
        let what = "tuning.online_signal_variance with the full local model".into();
        let needs = format!("a refit of {} samples at every step", grouped(samples as u64));
        return Err(Error::TooLarge { what, needs, limit: REFITTED_SAMPLES.to_string() });
    }
    Ok(())
}

/// Why the central full baseline is off for a run of `steps` steps, if it is.
pub fn baseline_note(spec: &ScenarioSpec, steps: usize) -> Option<String> {
    let (samples, points) = (spec.sample_count(steps), spec.points());
    let bytes = model_bytes(Local::Full {}, points as f64, samples as f64);
    (samples > BASELINE_SAMPLES || bytes > BASELINE_MEMORY).then(|| {
        let [samples, most] = [samples, BASELINE_SAMPLES].map(|count| grouped(count as u64));
        let [needs, budget] = [bytes, BASELINE_MEMORY].map(megabytes);
        format!(
            "Central full is off: it would take {samples} samples and {needs}, and its budget is {most} and {budget}."
        )
    })
}
