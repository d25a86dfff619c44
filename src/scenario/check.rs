//! Refuses, by name, whatever in a scenario makes no sense. The engine relies on these checks and repeats none.

use super::{ScenarioSpec, VERSION, geo::Projection, limits, restarts::Restart};
use crate::{
    agent::checks,
    error::{Error, Result, count_within, each, length, within},
    methods::Method,
    network::{Network, radio::Event},
    world::{VALUES, VARIANCES, check_interval, check_point, field::Field, path::Path},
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
    spec.clock.iter().try_for_each(|clock| clock.check().map_err(|error| error.under("clock")))?;
    checks::test_points(&spec.domain, spec.grid, &spec.shared)?;
    model(spec)?;
    if let Some(given) = &spec.field {
        field(given).map_err(|error| error.under("field"))?;
    }
    agents(spec)?;
    network(&spec.network, spec.agents.len()).map_err(|error| error.under("network"))?;
    count_within("network.rounds", spec.rounds, [1, limits::ROUNDS])?;
    within("radio.loss", spec.radio.loss, [0.0, 1.0])?;
    spec.radio.budget.map_or(Ok(()), |numbers| count_within("radio.budget", numbers, [0, limits::BUDGET]))?;
    length("events", spec.events.len(), [0, limits::EVENTS])?;
    each("events", &spec.events, |&given| event(given, spec))?;
    length("restarts", spec.restarts.len(), [0, limits::RESTARTS])?;
    let mut earliest = 0;
    each("restarts", &spec.restarts, |given| restart(given, std::mem::replace(&mut earliest, given.step), spec))?;
    spec.restarts.iter().filter_map(|restart| restart.method).try_for_each(|method| reviews(spec, method))?;
    limits::check_budget(spec)
}

fn name(key: &str, text: &str) -> Result<()> {
    if text.chars().count() > limits::NAME_LENGTH {
        return Err(Error::invalid(key, format!("is longer than {} characters", limits::NAME_LENGTH)));
    }
    Ok(())
}

fn sample(sample: &[f64; 3]) -> Result<()> {
    check_point("", &sample[..2]).and(within("[2]", sample[2], VALUES))
}

fn model(spec: &ScenarioSpec) -> Result<()> {
    checks::model(&spec.prior(), spec.local)?;
    spec.method.check(spec.kernel.time_scale.is_some()).map_err(|error| error.under("method"))?;
    reviews(spec, spec.method)?;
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

fn reviews(spec: &ScenarioSpec, method: Method) -> Result<()> {
    method
        .check_reviews(spec.tuning.reviews(), spec.tuning.online_signal_variance)
        .map_err(|error| error.under("tuning"))
}

fn field(field: &Field) -> Result<()> {
    match field {
        Field::Sines { snr } => within("snr", *snr, [0.0, 1e9]),
        Field::Prior(own) => {
            own.length_scale.map_or(Ok(()), |length| within("length_scale", length, limits::LENGTH))?;
            own.mean.map_or(Ok(()), |mean| within("mean", mean, VALUES))?;
            own.signal_variance.map_or(Ok(()), |variance| within("signal_variance", variance, limits::SIGNAL_VARIANCE))
        }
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
        Field::Raster { x, y, rows } => check_interval("x", *x).and(check_interval("y", *y)).and(raster("rows", rows)),
        Field::ChangingPrior { time_scale } => within("time_scale", *time_scale, checks::TIME_SCALE),
        Field::DriftingPlume { amplitude, source, wind } => {
            within("amplitude", *amplitude, VALUES).and(check_point("source", source)).and(check_point("wind", wind))
        }
        Field::Swirl { amplitude, period } => {
            within("amplitude", *amplitude, VALUES).and(within("period", *period, checks::TIME_SCALE))
        }
        Field::Frames { x, y, steps, frames } => {
            check_interval("x", *x).and(check_interval("y", *y))?;
            length("frames", frames.len(), [1, limits::STEPS]).and(length("steps", steps.len(), [frames.len(); 2]))?;
            check_point("steps", steps)?;
            if !steps.is_sorted_by(|a, b| a < b) {
                return Err(Error::invalid("steps", "must rise"));
            }
            each("frames", frames, |rows| raster("", rows))
        }
    }
}

fn raster(key: &str, rows: &[Vec<Option<f64>>]) -> Result<()> {
    let width = rows.first().map_or(0, Vec::len);
    length(key, rows.len().saturating_mul(width), [1, limits::FIELD_POINTS])?;
    each(key, rows, |row| {
        length("", row.len(), [width, width])?;
        each("", row, |cell| cell.map_or(Ok(()), |value| within("", value, VALUES)))
    })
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
        agent.fault.map_or(Ok(()), |fault| fault.check()).map_err(|error| error.under("fault"))?;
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
            check_point("start", start).and(within("scale", scale.unwrap_or(1.0), limits::LENGTH))
        }
        Path::Drawn { points, speed, .. } => {
            length("points", points.len(), [1, limits::SHAPE_POINTS])?;
            each("points", points, |at| check_point("", at)).and(pace(speed))
        }
        Path::Lawnmower { from, to, lanes, speed } => {
            check_point("from", from).and(check_point("to", to)).and(pace(speed))?;
            count_within("lanes", *lanes, [1, limits::SHAPE_POINTS])
        }
        Path::RandomWalk { start, speed } | Path::Explorer { start, speed } => {
            check_point("start", start).and(pace(speed))
        }
        Path::Parked { at } => check_point("at", at),
        Path::Log { samples } => {
            length("samples", samples.len(), [0, limits::STEPS])?;
            each("samples", samples, |entry| entry.as_ref().map_or(Ok(()), sample))
        }
        Path::Track { positions } => {
            length("positions", positions.len(), [0, limits::STEPS])?;
            each("positions", positions, |entry| entry.map_or(Ok(()), |at| check_point("", &at)))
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
        Network::Recorded { weight, steps } => {
            within("weight", *weight, [0.0, 1.0]).and(length("steps", steps.len(), [0, limits::STEPS + 1]))?;
            each("steps", steps, |listeners| {
                length("", listeners.len(), [0, agents])?;
                let mut listener = 0..;
                each("", listeners, |speakers| heard(listener.next().unwrap_or(0), speakers, agents))
            })
        }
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

fn heard(listener: usize, speakers: &[usize], agents: usize) -> Result<()> {
    length("", speakers.len(), [0, agents - 1])?;
    each("", speakers, |&speaker| count_within("", speaker, [0, agents - 1]))?;
    let repeated = speakers.iter().enumerate().any(|(place, speaker)| speakers[..place].contains(speaker));
    if repeated || speakers.contains(&listener) {
        return Err(Error::invalid("", "lists a speaker twice, or the listener itself"));
    }
    Ok(())
}

fn restart(restart: &Restart, earliest: usize, spec: &ScenarioSpec) -> Result<()> {
    let Restart { step, agent, method, signal_variance, team_size } = *restart;
    count_within("step", step, [earliest, spec.steps])?;
    if agent.is_some() && (method.is_some() || signal_variance.is_some() || team_size.is_some()) {
        return Err(Error::invalid("agent", "cannot go with new settings, which are for everyone"));
    }
    agent.map_or(Ok(()), |agent| count_within("agent", agent, [0, spec.agents.len() - 1]))?;
    method
        .map_or(Ok(()), |method| method.check(spec.kernel.time_scale.is_some()))
        .map_err(|error| error.under("method"))?;
    signal_variance.map_or(Ok(()), |variance| within("signal_variance", variance, limits::SIGNAL_VARIANCE))?;
    team_size.map_or(Ok(()), |size| count_within("team_size", size, [1, limits::AGENTS]))?;
    let restarted = agent.map_or(&spec.agents[..], |agent| &spec.agents[agent..=agent]);
    if restarted.iter().any(|agent| matches!(agent.path, Path::Explorer { .. })) {
        return Err(Error::invalid("", "cannot restart an explorer, whose path depends on what it heard"));
    }
    Ok(())
}

fn event(mut event: Event, spec: &ScenarioSpec) -> Result<()> {
    let (step, concerned) = event.parts();
    count_within("step", *step, [0, spec.steps])?;
    match *concerned {
        [a, b] => link(&[a, b], spec.agents.len()).map_err(|error| error.under("link")),
        _ => count_within("agent", concerned[0], [0, spec.agents.len() - 1]),
    }
}
