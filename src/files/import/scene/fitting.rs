//! Fits a scenario's prior and noise to its own data.

use super::{logs::reading, pacing};
use crate::{
    error::Result,
    files::import::report::{Preview, counted, refusal},
    gp::{
        Sample,
        fit::{
            changing::Record,
            space::{Fitted, most_likely, subsample},
        },
    },
    scenario::{Member, Scenario},
    simulation::context::RunContext,
    words::{grouped, significant},
    world::{
        field::Field,
        grid::Domain,
        path::Path,
        random::{Purpose, Stream},
    },
};

/// How many values of a moving field a fit looks at.
const DRAWS: usize = 4_000;

/// The points or cells of an imported field. A generated field has none.
pub fn nodes(field: &Field) -> Box<dyn Iterator<Item = [f64; 3]> + '_> {
    match field {
        Field::Points { points } => Box::new(points.iter().copied()),
        &Field::Raster { x, y, ref rows } => {
            let share = |place: usize, count: usize| if count > 1 { place as f64 / (count - 1) as f64 } else { 0.5 };
            Box::new(rows.iter().enumerate().flat_map(move |(row, cells)| {
                cells.iter().enumerate().filter_map(move |(column, &cell)| {
                    let [x, y] = Domain { x, y }.at([share(column, cells.len()), share(row, rows.len())]);
                    Some([x, y, cell?])
                })
            }))
        }
        _ => Box::new(std::iter::empty()),
    }
}

fn logged(agent: &Member) -> &[Option<[f64; 3]>] {
    if let Path::Log { samples } = &agent.path { samples } else { &[] }
}

/// Places and steps drawn from a field that moves.
fn drawn_from_motion(scenario: &Scenario) -> Vec<Sample> {
    let context = RunContext::new(scenario);
    let mut random = Stream::new(0, Purpose::Study, [0, 0]);
    let Some(truth) = context.truth.as_ref().filter(|truth| truth.moves()) else { return Vec::new() };
    let draw = |_| {
        let at = scenario.domain.at([random.uniform(), random.uniform()]);
        let step = 1 + (random.uniform() * scenario.steps as f64) as usize;
        Some(reading(0, step, [at[0], at[1], truth.at_step(at, step)?]))
    };
    (0..DRAWS).filter_map(draw).collect()
}

/// The scenario with the prior mean, σ_f², ℓ and noise that make its logs, or else its field, most likely. If its
/// kernel has a time scale, that is fitted too.
pub fn fit(scenario: &Scenario, preview: &mut Preview) -> Result<Scenario> {
    let logs = scenario.agents.iter().zip(0..).flat_map(|(member, agent)| {
        logged(member).iter().zip(1..).filter_map(move |(entry, step)| Some(reading(agent, step, (*entry)?)))
    });
    let mut data: Vec<[f64; 3]> = logs.clone().map(|Sample { at: [x, y], value, .. }| [x, y, value]).collect();
    let from_logs = !data.is_empty();
    if !from_logs {
        data.extend(scenario.field.iter().flat_map(nodes));
    }
    // A generated field has no noise to find, and the paper's would shrink with the agents' noise.
    let generated = data.is_empty() && !matches!(scenario.field, Some(Field::Frames { .. }));
    if data.is_empty() {
        let context = RunContext::new(scenario);
        let values = context.truth.iter().flat_map(|truth| &truth.values);
        data.extend(context.grid().points().zip(values).filter(|(_, v)| !v.is_nan()).map(|([x, y], &v)| [x, y, v]));
    }
    let timed = || if from_logs { logs.collect() } else { drawn_from_motion(scenario) };
    let what = if from_logs { "logged sample" } else { "value" };
    let (fitted, basis) = match scenario.kernel.time_scale.and_then(|_| Record::new(timed())) {
        Some(record) if from_logs => (record.most_likely(scenario.kernel.kind), counted(data.len(), what)),
        Some(record) => (record.most_likely(scenario.kernel.kind), "the changing field".into()),
        None if data.is_empty() => {
            return refusal("There is nothing to fit: the scenario has neither logged samples nor values of a field.");
        }
        None => {
            let chosen = subsample(&data);
            let used: usize = chosen.iter().map(|site| site.count).sum();
            let part = if used < data.len() { format!("{} of ", grouped(used as u64)) } else { String::new() };
            let mut fitted = most_likely(scenario.kernel.kind, &chosen, scenario.domain.span());
            fitted.prior.kernel.time_scale = scenario.kernel.time_scale;
            (fitted, part + &counted(data.len(), what))
        }
    };
    preview.notes.push(account(scenario, &fitted, &basis, generated));
    preview.warnings.extend(fitted.caveat.map(String::from));
    if matches!(scenario.field, Some(Field::Prior {} | Field::ChangingPrior { .. })) && generated {
        preview.warnings.push("This field is drawn from the prior, so it changes with the fit.".into());
    }
    scenario.with(|spec| {
        spec.kernel = fitted.prior.kernel;
        spec.prior_mean = fitted.prior.mean;
        let concerned = |agent: &&mut Member| !generated && (!from_logs || matches!(agent.path, Path::Log { .. }));
        spec.agents.iter_mut().filter(concerned).for_each(|agent| agent.noise_variance = fitted.noise);
    })
}

fn account(scenario: &Scenario, fitted: &Fitted, basis: &str, generated: bool) -> String {
    let kernel = fitted.prior.kernel;
    let [signal, length, noise] =
        [kernel.signal_variance, kernel.length_scale, fitted.noise].map(|v| significant(v, 4));
    let time = kernel.time_scale.map(|steps| {
        let real =
            scenario.clock.as_ref().map(|clock| format!(" ({})", pacing::duration(steps * clock.seconds_per_step)));
        format!(", time scale {} steps{}", significant(steps, 3), real.unwrap_or_default())
    });
    let noise = if generated { "The agents keep their noise".into() } else { format!("The noise variance is {noise}") };
    let mean = fitted.prior.mean;
    let time = time.unwrap_or_default();
    format!("Fitted to {basis}: prior mean {mean}, σ_f² {signal}, length scale {length}{time}. {noise}.")
}
