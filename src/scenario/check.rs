//! Refuses, by name, whatever in a scenario makes no sense. The engine relies on these checks and repeats none.

use super::{ScenarioSpec, VERSION, geo::Projection, limits};
use crate::{
    gp::Local,
    network::{Network, radio::Event},
    util::error::{Error, Result, count_within, within},
    world::{COORDINATES, VALUES, VARIANCES, field::Field, path::Path, shared::Shared},
};
use std::collections::BTreeSet;

pub fn all(spec: &ScenarioSpec) -> Result<()> {
    if spec.version != VERSION {
        return Err(Error::invalid("version", format!("must be {VERSION}")));
    }
    let labels = &spec.labels;
    for (key, text) in
        [("name", &spec.name), ("labels.x", &labels.x), ("labels.y", &labels.y), ("labels.value", &labels.value)]
    {
        name(key, text)?;
    }
    spec.projection.iter().try_for_each(Projection::check)?;
    within("seed", spec.seed as f64, [0.0, limits::SEED as f64])?;
    count_within("steps", spec.steps, [1, limits::STEPS])?;
    interval("domain.x", spec.domain.x)?;
    interval("domain.y", spec.domain.y)?;
    each("grid", &spec.grid, |&side| count_within("", side, [2, limits::GRID_SIDE]))?;
    shared(&spec.shared, spec.points()).map_err(|error| error.under("shared"))?;
    model(spec)?;
    if let Some(given) = &spec.field {
        field(given).map_err(|error| error.under("field"))?;
    }
    agents(spec)?;
    network(&spec.network, spec.agents.len()).map_err(|error| error.under("network"))?;
    within("radio.loss", spec.radio.loss, [0.0, 1.0])?;
    length("events", spec.events.len(), [0, limits::EVENTS])?;
    each("events", &spec.events, |&given| event(given, spec))?;
    limits::check_budget(spec)
}

fn each<T>(key: &str, items: &[T], mut check: impl FnMut(&T) -> Result<()>) -> Result<()> {
    items.iter().enumerate().try_for_each(|(i, item)| check(item).map_err(|error| error.under(&format!("{key}[{i}]"))))
}

fn length(key: &str, length: usize, [min, max]: [usize; 2]) -> Result<()> {
    let needed = if min == max { min.to_string() } else { format!("{min} to {max}") };
    if (min..=max).contains(&length) {
        Ok(())
    } else {
        Err(Error::invalid(key, format!("has {length} entries, and must have {needed}")))
    }
}

fn name(key: &str, text: &str) -> Result<()> {
    if text.chars().count() > limits::NAME_LENGTH {
        return Err(Error::invalid(key, format!("is longer than {} characters", limits::NAME_LENGTH)));
    }
    Ok(())
}

fn point(key: &str, at: &[f64]) -> Result<()> {
    each(key, at, |&place| within("", place, COORDINATES))
}

fn sample(sample: &[f64; 3]) -> Result<()> {
    point("", &sample[..2]).and(within("[2]", sample[2], VALUES))
}

fn interval(key: &str, [low, high]: [f64; 2]) -> Result<()> {
    point(key, &[low, high])?;
    // Any narrower, and neighbouring test points would round to the same position.
    if high - low < (1e-11 * low.abs()).max(1e-9) {
        return Err(Error::invalid(key, format!("must rise by a measurable amount, and runs from {low} to {high}")));
    }
    Ok(())
}

fn shared(shared: &Shared, points: usize) -> Result<()> {
    match shared {
        Shared::Stride { every } => count_within("every", *every, [1, limits::GRID_SIDE]),
        Shared::Spread { count } => count_within("count", *count, [0, points]),
        Shared::Indices { indices } => {
            let mut seen = vec![false; points];
            each("indices", indices, |&index| {
                count_within("", index, [0, points - 1])?;
                if std::mem::replace(&mut seen[index], true) {
                    Err(Error::invalid("", format!("repeats {index}")))
                } else {
                    Ok(())
                }
            })
        }
    }
}

fn model(spec: &ScenarioSpec) -> Result<()> {
    within("kernel.signal_variance", spec.kernel.signal_variance, limits::SIGNAL_VARIANCE)?;
    within("kernel.length_scale", spec.kernel.length_scale, limits::LENGTH)?;
    within("prior_mean", spec.prior_mean, VALUES)?;
    if let Local::Neighbours { count } = spec.local {
        count_within("local.count", count, [1, limits::STEPS])?;
    }
    if spec.tuning.noise_from_samples != 0 {
        count_within("tuning.noise_from_samples", spec.tuning.noise_from_samples, [2, limits::NOISE_SAMPLES])?;
    }
    if let Some(study) = spec.study {
        let [low, high] = study.noise_variance;
        within("study.noise_variance[0]", low, VARIANCES)?;
        within("study.noise_variance[1]", high, [low, VARIANCES[1]])?;
    }
    Ok(())
}

fn field(field: &Field) -> Result<()> {
    match field {
        Field::Sines { snr } => within("snr", *snr, [0.0, 1e9]),
        Field::Prior {} => Ok(()),
        Field::Peaks { amplitude } | Field::Front { amplitude } | Field::Plume { amplitude } => {
            within("amplitude", *amplitude, VALUES)
        }
        Field::Waves { terms } => {
            length("terms", terms.len(), [0, limits::SHAPE_POINTS])?;
            each("terms", terms, |term| each("", term, |&number| within("", number, VALUES)))
        }
        Field::Points { points } => {
            length("points", points.len(), [1, limits::FIELD_POINTS]).and(each("points", points, sample))
        }
        Field::Raster { x, y, rows } => {
            interval("x", *x).and(interval("y", *y))?;
            let width = rows.first().map_or(0, Vec::len);
            length("rows", rows.len().saturating_mul(width), [1, limits::FIELD_POINTS])?;
            each("rows", rows, |row| {
                length("", row.len(), [width, width])?;
                each("", row, |cell| cell.map_or(Ok(()), |value| within("", value, VALUES)))
            })
        }
    }
}

fn agents(spec: &ScenarioSpec) -> Result<()> {
    length("agents", spec.agents.len(), [1, limits::AGENTS])?;
    let mut ids = BTreeSet::new();
    each("agents", &spec.agents, |agent| {
        let id = spec.agent_id(ids.len());
        if !ids.insert(id) {
            return Err(Error::invalid("id", format!("{id} belongs to an earlier agent")));
        }
        name("name", &agent.name)?;
        within("noise_variance", agent.noise_variance, VARIANCES)?;
        if spec.field.is_none() && !matches!(agent.path, Path::Log { .. }) {
            return Err(Error::invalid("path", "only a log can run without a field; choose a field first"));
        }
        path(&agent.path).map_err(|error| error.under("path"))
    })
}

fn path(path: &Path) -> Result<()> {
    let pace = |speed: &f64| within("speed", *speed, limits::LENGTH);
    match path {
        Path::Spiral { start, scale } => {
            point("start", start).and(within("scale", scale.unwrap_or(1.0), limits::LENGTH))
        }
        Path::Drawn { points, speed, .. } => {
            length("points", points.len(), [1, limits::SHAPE_POINTS])?;
            each("points", points, |at| point("", at)).and(pace(speed))
        }
        Path::Lawnmower { from, to, lanes, speed } => {
            point("from", from).and(point("to", to)).and(pace(speed))?;
            count_within("lanes", *lanes, [1, limits::SHAPE_POINTS])
        }
        Path::RandomWalk { start, speed } | Path::Explorer { start, speed } => point("start", start).and(pace(speed)),
        Path::Parked { at } => point("at", at),
        Path::Log { samples } => {
            length("samples", samples.len(), [0, limits::STEPS])?;
            each("samples", samples, |entry| entry.as_ref().map_or(Ok(()), sample))
        }
        Path::Track { positions } => {
            length("positions", positions.len(), [0, limits::STEPS])?;
            each("positions", positions, |entry| entry.map_or(Ok(()), |at| point("", &at)))
        }
    }
}

fn link(pair: &[usize; 2], agents: usize) -> Result<()> {
    each("", pair, |&agent| count_within("", agent, [0, agents - 1]))?;
    if pair[0] == pair[1] { Err(Error::invalid("", "links an agent to itself")) } else { Ok(()) }
}

fn network(network: &Network, agents: usize) -> Result<()> {
    length("phases", network.phase_count(), [1, limits::PHASES])?;
    match network {
        Network::Range { range } => within("range", *range, [0.0, limits::LENGTH[1]]),
        Network::Links { phases } => each("phases", phases, |links| {
            each("two_way", &links.two_way, |pair| link(pair, agents))?;
            each("one_way", &links.one_way, |pair| link(pair, agents))
        }),
        Network::Matrices { phases } => each("phases", phases, |matrix| {
            length("", matrix.len(), [agents, agents])?;
            each("", matrix, |row| {
                length("", row.len(), [agents, agents]).and(each("", row, |&a| within("", a, [0.0, 1.0])))
            })
        }),
    }
}

fn event(mut event: Event, spec: &ScenarioSpec) -> Result<()> {
    let (step, concerned) = event.parts();
    count_within("step", *step, [0, spec.steps])?;
    match *concerned {
        [a, b] => link(&[a, b], spec.agents.len()).map_err(|error| error.under("link")),
        _ => count_within("agent", concerned[0], [0, spec.agents.len() - 1]),
    }
}
