//! Fits a scenario's prior and noise to its own data.

use super::{logs::reading, pacing, verdict};
use crate::{
    error::Result,
    files::import::report::{Preview, refusal},
    gp::{
        Sample,
        fit::{
            Record,
            selection::{Candidates, Selected, select},
            space::{Fitted, most_likely, subsample},
        },
    },
    scenario::{Member, Scenario},
    simulation::context::RunContext,
    words::{rounded, significant},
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

/// The scenario with the prior mean, σ_f², ℓ and noise that suit its logs, or else its field. If its kernel has a time
/// scale, that is fitted too.
pub fn fit(scenario: &Scenario, preview: &mut Preview) -> Result<Scenario> {
    let kernel = scenario.kernel;
    let span = scenario.domain.span();
    let logs = scenario.agents.iter().zip(0..).flat_map(|(member, agent)| {
        logged(member).iter().zip(1..).filter_map(move |(entry, step)| Some(reading(agent, step, (*entry)?)))
    });
    let mut measured: Vec<Sample> = logs.collect();
    if let Some(Field::Points { points }) = scenario.field.as_ref().filter(|_| measured.is_empty()) {
        measured.extend(points.iter().map(|&point| reading(0, 0, point)));
    }
    let changing = Some(kernel.time_scale.is_some());
    let mut selected = if measured.is_empty() {
        Selected { fitted: of_surface(scenario)?, check: None, suspects: Vec::new(), wild: Vec::new() }
    } else {
        select(measured, &Candidates { kind: kernel.kind, changing_kinds: &[kernel.kind], changing, span })
    };
    let own = &mut selected.fitted.prior.kernel.time_scale;
    *own = own.or(kernel.time_scale);
    apply(scenario, &selected, preview)
}

/// [`fit`] for a scenario that has no file behind it, whose rows could name the wild readings.
pub fn refit(scenario: &Scenario, preview: &mut Preview) -> Result<Scenario> {
    let fitted = fit(scenario, preview)?;
    preview.warnings.extend((!preview.wild.is_empty()).then(|| verdict::wild(&preview.wild, Vec::new())));
    Ok(fitted)
}

/// The fit of a grid or a generated field, which has no sensors to doubt or to leave out.
fn of_surface(scenario: &Scenario) -> Result<Fitted> {
    let kind = scenario.kernel.kind;
    let record = scenario.kernel.time_scale.and_then(|_| Record::new(&drawn_from_motion(scenario)));
    if let Some(fitted) = record.and_then(|record| record.most_likely(&[kind])) {
        return Ok(fitted);
    }
    let mut data: Vec<[f64; 3]> = scenario.field.iter().flat_map(nodes).collect();
    if data.is_empty() {
        let context = RunContext::new(scenario);
        let values = context.truth.iter().flat_map(|truth| &truth.values);
        data.extend(context.grid().points().zip(values).filter(|(_, v)| !v.is_nan()).map(|([x, y], &v)| [x, y, v]));
    }
    if data.is_empty() {
        return refusal("There is nothing to fit: the scenario has neither logged samples nor values of a field.");
    }
    Ok(most_likely(kind, &subsample(&data), scenario.domain.span()))
}

/// Gives the scenario a fit, and says how good that is.
pub fn apply(scenario: &Scenario, selected: &Selected, preview: &mut Preview) -> Result<Scenario> {
    let fitted = &selected.fitted;
    let from_logs = scenario.agents.iter().any(|agent| logged(agent).iter().any(Option::is_some));
    // A generated field has no noise to find, and the paper's would shrink with the agents' noise.
    let generated = !from_logs
        && !matches!(scenario.field, Some(Field::Points { .. } | Field::Raster { .. } | Field::Frames { .. }));
    let values = scenario.agents.iter().flat_map(logged).flatten().map(|sample| sample[2]);
    verdict::tell(scenario, selected, values, preview);
    preview.notes.push(account(scenario, fitted, generated));
    preview.warnings.extend(fitted.caveat.map(String::from));
    if matches!(scenario.field, Some(Field::Prior(_) | Field::ChangingPrior { .. })) && generated {
        preview.warnings.push("This field is drawn from the prior, so it changes with the fit.".into());
    }
    scenario.with(|spec| {
        spec.kernel = fitted.prior.kernel;
        spec.prior_mean = fitted.prior.mean;
        let concerned = |agent: &&mut Member| !generated && (!from_logs || matches!(agent.path, Path::Log { .. }));
        spec.agents.iter_mut().filter(concerned).for_each(|agent| agent.noise_variance = fitted.noise);
        for suspect in &selected.suspects {
            spec.agents[suspect.agent as usize].noise_variance = rounded(suspect.noise, 4).clamp(fitted.noise, 1e30);
        }
    })
}

fn account(scenario: &Scenario, fitted: &Fitted, generated: bool) -> String {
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
    format!("The fit has prior mean {mean}, σ_f² {signal}, length scale {length}{time}. {noise}.")
}
