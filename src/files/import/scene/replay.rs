//! A scenario that replays imported logs, with a method and a network that suit them.

use super::{
    blank::{Naming, blank, padded},
    fitting, links,
    logs::{Logs, Timing},
    pacing, repeats,
};
use crate::{
    error::Result,
    files::{
        export::projection_of,
        import::report::{Preview, counted, refusal},
    },
    gp::{
        Local,
        fit::selection::{Candidates, select},
        kernel::KernelKind,
    },
    methods::{Method, relay::relay, shared::Shared},
    network::Network,
    scenario::{Member, Scenario, ScenarioSpec, clock::StepClock},
    world::{
        Point,
        grid::{Domain, Grid},
        path::Path,
    },
};
use std::collections::BTreeSet;

/// LiDGPR averages over all agents, so in a larger team one agent's finding fades towards the prior.
const LIDGPR_AGENTS: usize = 8;
/// In longer logs a place's neighbours lie in one short stretch of track, and add streaks rather than detail.
const NEIGHBOURS_SAMPLES: usize = 1_000;
/// Up to this many agents times samples, a run stays quick with the smoother local model, and with relay.
const NEIGHBOURS_WORK: usize = 50_000;
const RELAY_WORK: usize = 2_000_000;
/// Fewer stations are all neighbours on a ring.
const STATIONS: usize = 4;
/// Pool's neighbours are cells, which lie apart, so more of them keep helping.
const POOL_NEIGHBOURS: usize = 12;
/// Weather and pollution are often rougher still than Matérn 3/2.
const CHANGING_KERNELS: [KernelKind; 2] = [KernelKind::Matern32, KernelKind::Exponential];

fn positions(logs: &Logs) -> impl Iterator<Item = Point> {
    logs.samples.iter().flatten().map(|&(_, [x, y, _])| [x, y])
}

/// Puts the logs' agents, steps and a network into a spec. `path` gets one entry a step.
fn enlist(spec: &mut ScenarioSpec, logs: Logs, noise_variance: f64, path: impl Fn(Vec<Option<[f64; 3]>>) -> Path) {
    let members = logs.names.into_iter().zip(logs.samples).map(|(name, samples)| {
        let mut entries = vec![None; samples.last().map_or(0, |last| last.0)];
        samples.into_iter().for_each(|(step, sample)| entries[step - 1] = Some(sample));
        Member { id: None, name, noise_variance, path: path(entries), fault: None }
    });
    spec.agents = members.collect();
    spec.steps = logs.steps;
    spec.network = links::ring(spec.agents.len());
}

fn account(logs: &Logs, noun: &str, clock: Option<&StepClock>) -> String {
    let how = match (clock, &logs.timing) {
        (Some(clock), _) => format!(
            " of {}, from {} to {}",
            pacing::duration(clock.seconds_per_step),
            clock.label(1),
            clock.label(logs.steps)
        ),
        (_, Timing::Times(..)) => ", in order of time".into(),
        _ => String::new(),
    };
    format!("{} over {}{how}.", counted(logs.names.len(), noun), counted(logs.steps, "step"))
}

/// Each agent's place, if all stay where they are.
fn stations(logs: &Logs) -> Option<Vec<Point>> {
    let place = |(log, is_station): (&Vec<(usize, [f64; 3])>, bool)| {
        (!log.is_empty() && is_station).then(|| Domain::around(log.iter().map(|&(_, [x, y, _])| [x, y])).at([0.5; 2]))
    };
    let repeated = logs.samples.iter().any(|log| log.len() > 1);
    logs.samples
        .iter()
        .zip(logs.stations())
        .map(place)
        .collect::<Option<Vec<Point>>>()
        .filter(|places| repeated && places.len() >= STATIONS)
}

/// `changing` says whether the field changes. Left open, the samples decide.
pub fn of_logs(naming: Naming, logs: Logs, changing: Option<bool>, preview: &mut Preview) -> Result<Scenario> {
    let mut spec = blank(naming, padded(Domain::around(positions(&logs)), 0.05));
    let even = pacing::even(&logs);
    let is_timed = !matches!(logs.timing, Timing::Rows);
    let candidates = Candidates {
        kind: spec.kernel.kind,
        changing_kinds: &CHANGING_KERNELS,
        changing: changing.or((!is_timed).then_some(false)),
        span: spec.domain.span(),
    };
    let selected = select(even.as_ref().map_or(&logs, |even| &even.0).readings(), &candidates);
    let changes = selected.fitted.prior.kernel.time_scale.is_some();
    if changing == Some(true) && !changes {
        return refusal("A changing field needs 30 samples or more, at several places and times.");
    }
    let read = positions(&logs).count();
    // A static field has no use for pauses, and so only has dates if there are none.
    let (logs, clock) = match even {
        Some(even) if changes || even.0.samples == logs.samples => even,
        _ => (logs, None),
    };
    let stations = stations(&logs);
    let samples = positions(&logs).count();
    preview.summary = account(&logs, if stations.is_some() { "station" } else { "agent" }, clock.as_ref());
    preview.warnings.extend((samples < read).then(|| repeats::warning(read - samples, "step")));
    preview.warnings.extend(logs.doubt_about_names());
    if changes {
        let is_uneven = matches!(logs.timing, Timing::Times(..));
        preview
            .warnings
            .extend(is_uneven.then(|| "The times do not fit steps of equal length, so pauses are not counted.".into()));
        preview.notes.extend(changing.is_none().then(|| "The field changes with time, as the samples show.".into()));
    }

    let agents = logs.names.len();
    spec.clock = clock;
    enlist(&mut spec, logs, 0.0, |entries| Path::Log { samples: entries.into() });
    if let Some(stations) = &stations {
        spec.network = links::neighbours(stations);
        // Pool merges what lies around one shared point, so each station gets its own.
        let grid = Grid::new(spec.domain, spec.grid);
        let indices: BTreeSet<usize> = stations.iter().map(|&at| grid.nearest(at)).collect();
        spec.shared = Shared::Indices { indices: indices.into_iter().collect() };
        preview.reasons.push("The stations are fixed, and each is linked to its neighbours.".into());
    }
    if changes || stations.is_some() {
        use_pool(&mut spec, preview)?;
    } else {
        let work = agents * samples;
        if samples > NEIGHBOURS_SAMPLES || work > NEIGHBOURS_WORK {
            spec.local = Local::Nearest {};
        }
        if agents > LIDGPR_AGENTS && work <= RELAY_WORK {
            spec.method = relay();
            preview
                .reasons
                .push(format!("The method is relay, as LiDGPR's average over {agents} agents would fade the map."));
        }
    }
    fitting::apply(&spec.check()?, &selected, preview)
}

/// Pool averages repeats and lets old samples fade. With a round for each hop, and room for all of a step's news in
/// a few of them, every reading reaches everyone within its own step.
fn use_pool(spec: &mut ScenarioSpec, preview: &mut Preview) -> Result<()> {
    let agents = spec.agents.len();
    let pool = "pool".parse::<Method>()?;
    let usual = pool.options().next().map_or(1.0, |(_, records)| records);
    spec.rounds = links::diameter(&spec.network, agents) + 1;
    spec.method = pool.with("records", usual.max(agents.div_ceil(spec.rounds.div_ceil(4)) as f64));
    spec.local = Local::Neighbours { count: POOL_NEIGHBOURS };
    let rounds = counted(spec.rounds, "exchange");
    preview
        .reasons
        .push(format!("The method is pool, with {rounds} a step, so that every agent hears of every reading at once."));
    Ok(())
}

/// The current scenario with these agents in place of its own.
pub fn of_tracks(
    Naming { name, projection, .. }: Naming,
    logs: Logs,
    current: &Scenario,
    preview: &mut Preview,
) -> Result<Scenario> {
    preview.summary = account(&logs, "agent", None);
    preview.warnings.extend(logs.doubt_about_names());
    if current.field.is_none() {
        return refusal(
            "The file has positions but no values, and there is no field to measure. Choose a field first.",
        );
    }
    let domain = current.domain;
    let extent = padded(Domain::around(positions(&logs)), 0.05);
    let outside = positions(&logs).filter(|&at| domain.clamp(at) != at).count();
    let unplaced =
        projection.as_ref().is_some_and(|own| own.centre().is_some()) && projection != projection_of(current);
    let moved = unplaced || outside == positions(&logs).count();
    if moved {
        preview.warnings.push("The paths lie elsewhere than the field, so they are moved and scaled to fit it.".into());
    } else if outside > 0 {
        preview.warnings.push(format!("The paths have {} outside the domain.", counted(outside, "position")));
    }
    let scale = (domain.width() / extent.width()).min(domain.height() / extent.height());
    let from = extent.at([0.5; 2]);
    let to = domain.at([0.5; 2]);
    let place =
        |at: [f64; 3]| [0, 1].map(|axis| if moved { to[axis] + scale * (at[axis] - from[axis]) } else { at[axis] });
    let noise = current.noises().iter().sum::<f64>() / current.agents.len() as f64;
    current.with(|spec| {
        enlist(spec, logs, noise, |entries| Path::Track {
            positions: entries.iter().map(|entry| entry.map(place)).collect(),
        });
        let is_recorded = matches!(current.network, Network::Recorded { .. });
        if (spec.agents.len() == current.agents.len() && !is_recorded)
            || matches!(current.network, Network::Range { .. })
        {
            spec.network = current.network.clone();
        }
        spec.name = name;
        spec.events = Vec::new();
        spec.restarts = Vec::new();
    })
}
