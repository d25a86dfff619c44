//! Builds a scenario around imported data, so that its first picture is a good one.

use super::{
    fitting::{self, fit},
    logs::{Logs, Timing},
    survey,
    thinning::thinned,
};
use crate::{
    files::{
        export::projection_of,
        import::{
            choices::Choices,
            grid::raster::Raster,
            report::{Imported, Preview, counted, refusal},
        },
    },
    gp::{
        Local,
        kernel::{Kernel, KernelKind},
    },
    methods::lidgpr::Gain,
    methods::lidgpr::lidgpr,
    methods::relay::relay,
    network::{Links, Network},
    scenario::{Labels, Member, Scenario, ScenarioSpec, VERSION, geo::Projection},
    util::error::Result,
    world::{
        COORDINATES, Point,
        field::{Field, Ingredients},
        grid::{Domain, Grid},
        path::Path,
        shared::Shared,
        squared_distance,
        truth::Truth,
    },
};

const TEST_POINTS: f64 = 3_000.0;
/// LiDGPR averages over all agents, so in a larger team one agent's finding fades towards the prior.
const LIDGPR_AGENTS: usize = 8;
/// In longer logs a place's neighbours lie in one short stretch of track, and add streaks rather than detail.
const NEIGHBOURS_SAMPLES: usize = 1_000;
/// Up to this many agents times samples, a run stays quick with the smoother local model, and with relay.
const NEIGHBOURS_WORK: usize = 50_000;
const RELAY_WORK: usize = 2_000_000;

pub enum Data {
    Grid(Raster),
    Points(Vec<[f64; 3]>, Option<Projection>),
    Logs(Logs, Option<Projection>),
}

/// What the data is called, and where it lies.
struct Naming {
    name: String,
    labels: Labels,
    projection: Option<Projection>,
}

pub fn scenario(
    name: String,
    data: Data,
    choices: &Choices,
    current: &Scenario,
    preview: &mut Preview,
) -> Result<Scenario> {
    let ([x, y, value], notes) = (preview.labels.clone(), &mut preview.notes);
    let naming = |projection| Naming { name, labels: Labels { x, y, value }, projection };
    match data {
        Data::Grid(mut raster) => {
            let ([x, y], rows) = (raster.extent, raster.frames.swap_remove(0).into());
            of_field(naming(raster.projection), Field::Raster { x, y, rows }, notes)
        }
        Data::Points(points, projection) => {
            of_field(naming(projection), Field::Points { points: points.into() }, notes)
        }
        Data::Logs(logs, projection) => {
            let how = if matches!(logs.timing, Timing::Times(..)) { ", in order of time" } else { "" };
            notes.push(format!("{} over {}{how}.", counted(logs.names.len(), "agent"), counted(logs.steps, "step")));
            match choices.value {
                Some(_) => of_logs(naming(projection), logs, notes),
                None => of_tracks(naming(projection), logs, current, notes),
            }
        }
    }
}

/// Everything that does not depend on the data. The agents and the fit come later.
fn blank(Naming { name, labels, projection }: Naming, domain: Domain) -> ScenarioSpec {
    let pitch = (domain.width() * domain.height() / TEST_POINTS).sqrt();
    ScenarioSpec {
        version: VERSION,
        name,
        seed: 1,
        steps: 1,
        domain,
        // Odd, so that shared points reach every edge.
        grid: [domain.width(), domain.height()].map(|side| ((side / pitch) as usize).clamp(2, 200) | 1),
        labels,
        shared: Shared::Stride { every: 2 },
        // Measured fields are rougher than the squared exponential allows.
        kernel: Kernel { kind: KernelKind::Matern32, signal_variance: 1.0, length_scale: 1.0, time_scale: None },
        prior_mean: 0.0,
        local: Local::Neighbours { count: 8 },
        clock: None,
        rounds: 1,
        restarts: Vec::new(),
        method: lidgpr(Gain::Full),
        projection,
        tuning: Default::default(),
        study: None,
        field: None,
        network: network(1),
        radio: Default::default(),
        events: Vec::new(),
        agents: Vec::new(),
    }
}

/// Adds `margin` of the longer side all round, and breadth where there is little or none.
fn padded(extent: Domain, margin: f64) -> Domain {
    let farthest = extent.x.iter().chain(&extent.y).fold(0.0, |most: f64, edge| most.max(edge.abs()));
    let least = (1e-9 * farthest).max(1e-8);
    let span = if extent.span() > least { extent.span() } else { (100.0 * least).max(2.0) };
    let pad = |[low, high]: [f64; 2]| {
        let extra = if high - low < span / 10.0 { (span / 3.0 - (high - low)) / 2.0 } else { margin * span };
        [(low - extra).max(COORDINATES[0]), (high + extra).min(COORDINATES[1])]
    };
    Domain { x: pad(extent.x), y: pad(extent.y) }
}

/// A ring. A large one gets chords too, or news would take longer than the run to go round.
fn network(agents: usize) -> Network {
    let strides = [1].into_iter().chain((agents > 6).then(|| agents.isqrt()));
    let links = strides.flat_map(|stride| (0..agents).map(move |agent| [agent, (agent + stride) % agents]));
    let two_way = links.take(if agents < 3 { agents - 1 } else { usize::MAX }).collect();
    Network::Links { phases: vec![Links { two_way, one_way: Vec::new() }] }
}

fn of_field(naming: Naming, mut field: Field, notes: &mut Vec<String>) -> Result<Scenario> {
    let extent = match &field {
        Field::Raster { x, y, .. } => Domain { x: *x, y: *y },
        _ => Domain::around(fitting::nodes(&field).map(|[x, y, _]| [x, y])),
    };
    let mut spec = blank(naming, padded(extent, 0.0));
    spec.agents =
        vec![Member { id: None, name: String::new(), noise_variance: 0.0, path: Path::Parked { at: [0.0; 2] } }];
    spec.field = Some(field.clone());
    let Imported { scenario, notes: fitted } = fit(&spec.check()?)?;
    if let Field::Points { points } = &mut field
        && let Some(means) = thinned(points, &scenario.domain)
    {
        let left = counted(means.len(), "point");
        notes.push(format!("The points crowd together, so the field is resampled to {left}, by averaging."));
        *points = means.into();
    }
    let grid = Grid::new(scenario.domain, scenario.grid);
    let truth = Truth::new(&field, &grid, Ingredients::default());
    let mut open: Vec<Point> =
        grid.points().zip(&truth.values).filter(|(_, v)| !v.is_nan()).map(|(at, _)| at).collect();
    if 50 * open.len() < grid.len() {
        notes.push("The data covers almost no area, so every place takes the value of the nearest point.".into());
        (field, open) = (spread_out(&field, &grid), grid.points().collect());
    }
    notes.extend(fitted);
    let (paths, steps) = survey::plan(&grid, open, scenario.kernel.length_scale);
    scenario.with(|spec| {
        spec.agents = paths.into_iter().map(|path| Member { path, ..spec.agents[0].clone() }).collect();
        (spec.field, spec.steps, spec.network) = (Some(field), steps, network(spec.agents.len()));
    })
}

/// The nearest point's value at every test point.
fn spread_out(field: &Field, grid: &Grid) -> Field {
    let nodes: Vec<[f64; 3]> = fitting::nodes(field).step_by(fitting::nodes(field).count() / 2_000 + 1).collect();
    let nearest = |at: Point| {
        let distances = nodes.iter().map(|&[x, y, value]| (squared_distance(at, [x, y]), value));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, value)| value)
    };
    let rows = grid.ys.iter().map(|&y| grid.xs.iter().map(|&x| nearest([x, y])).collect()).collect();
    Field::Raster { x: grid.domain.x, y: grid.domain.y, rows }
}

fn positions(logs: &Logs) -> impl Iterator<Item = Point> {
    logs.samples.iter().flatten().map(|&(_, [x, y, _])| [x, y])
}

/// Puts the logs' agents, steps and a network into a spec. `path` gets one entry a step.
fn enlist(spec: &mut ScenarioSpec, logs: Logs, noise_variance: f64, path: impl Fn(Vec<Option<[f64; 3]>>) -> Path) {
    let members = logs.names.into_iter().zip(logs.samples).map(|(name, samples)| {
        let mut entries = vec![None; samples.last().map_or(0, |last| last.0)];
        samples.into_iter().for_each(|(step, sample)| entries[step - 1] = Some(sample));
        Member { id: None, name, noise_variance, path: path(entries) }
    });
    spec.agents = members.collect();
    (spec.steps, spec.network) = (logs.steps, network(spec.agents.len()));
}

fn of_logs(naming: Naming, logs: Logs, notes: &mut Vec<String>) -> Result<Scenario> {
    let mut spec = blank(naming, padded(Domain::around(positions(&logs)), 0.05));
    let (agents, samples) = (logs.names.len(), positions(&logs).count());
    let work = agents * samples;
    if samples > NEIGHBOURS_SAMPLES || work > NEIGHBOURS_WORK {
        spec.local = Local::Nearest {};
    }
    if agents > LIDGPR_AGENTS && work <= RELAY_WORK {
        spec.method = relay();
        notes.push(format!("The method is relay, as LiDGPR's average over {agents} agents would fade the map."));
    }
    enlist(&mut spec, logs, 0.0, |entries| Path::Log { samples: entries.into() });
    let fitted = fit(&spec.check()?)?;
    notes.extend(fitted.notes);
    Ok(fitted.scenario)
}

/// The current scenario with these agents in place of its own.
fn of_tracks(
    Naming { name, projection, .. }: Naming,
    logs: Logs,
    current: &Scenario,
    notes: &mut Vec<String>,
) -> Result<Scenario> {
    if current.field.is_none() {
        return refusal(
            "The file has positions but no values, and there is no field to measure. Choose a field first.",
        );
    }
    let (domain, extent) = (current.domain, padded(Domain::around(positions(&logs)), 0.05));
    let outside = positions(&logs).filter(|&at| domain.clamp(at) != at).count();
    let unplaced =
        projection.as_ref().is_some_and(|own| own.centre().is_some()) && projection != projection_of(current);
    let moved = unplaced || outside == positions(&logs).count();
    if moved {
        notes.push("The paths lie elsewhere than the field, so they are moved and scaled to fit it.".into());
    } else if outside > 0 {
        notes.push(format!("The paths have {} outside the domain.", counted(outside, "position")));
    }
    let scale = (domain.width() / extent.width()).min(domain.height() / extent.height());
    let (from, to) = (extent.at([0.5; 2]), domain.at([0.5; 2]));
    let place =
        |at: [f64; 3]| [0, 1].map(|axis| if moved { to[axis] + scale * (at[axis] - from[axis]) } else { at[axis] });
    let noise = current.noises().iter().sum::<f64>() / current.agents.len() as f64;
    current.with(|spec| {
        enlist(spec, logs, noise, |entries| Path::Track {
            positions: entries.iter().map(|entry| entry.map(place)).collect(),
        });
        if spec.agents.len() == current.agents.len() || matches!(current.network, Network::Range { .. }) {
            spec.network = current.network.clone();
        }
        (spec.name, spec.events) = (name, Vec::new());
    })
}
