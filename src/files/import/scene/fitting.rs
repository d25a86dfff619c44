//! Fits a scenario's prior and noise to its own data.

use crate::{
    files::import::report::{Imported, counted, refusal},
    gp::fit::space::{most_likely, subsample},
    scenario::{Member, Scenario},
    simulation::context::RunContext,
    util::error::Result,
    util::words::{grouped, significant},
    world::{field::Field, grid::Domain, path::Path},
};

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

/// The scenario with the prior mean, σ_f², ℓ and noise that make its logs, or else its field, most likely.
pub fn fit(scenario: &Scenario) -> Result<Imported> {
    let mut data: Vec<[f64; 3]> = scenario.agents.iter().flat_map(logged).flatten().copied().collect();
    let from_logs = !data.is_empty();
    if !from_logs {
        data.extend(scenario.field.iter().flat_map(nodes));
    }
    // A generated field has no noise to find, and the paper's would shrink with the agents' noise.
    let generated = data.is_empty();
    if generated {
        let context = RunContext::new(scenario);
        let values = context.truth.iter().flat_map(|truth| &truth.values);
        data.extend(context.grid().points().zip(values).filter(|(_, v)| !v.is_nan()).map(|([x, y], &v)| [x, y, v]));
    }
    if data.is_empty() {
        return refusal("There is nothing to fit: the scenario has neither logged samples nor values of a field.");
    }
    let chosen = subsample(&data);
    let fitted = most_likely(scenario.kernel.kind, &chosen, scenario.domain.span());
    let (kernel, what) = (fitted.prior.kernel, if from_logs { "logged sample" } else { "value" });
    let used: usize = chosen.iter().map(|site| site.count).sum();
    let part = if used < data.len() { format!("{} of ", grouped(used as u64)) } else { String::new() };
    let [signal, length, noise] =
        [kernel.signal_variance, kernel.length_scale, fitted.noise].map(|v| significant(v, 4));
    let noise = if generated { "The agents keep their noise".into() } else { format!("The noise variance is {noise}") };
    let mut notes = vec![format!(
        "Fitted to {part}{}: prior mean {}, σ_f² {signal}, length scale {length}. {noise}.",
        counted(data.len(), what),
        fitted.prior.mean,
    )];
    notes.extend(fitted.caveat.map(String::from));
    if generated && scenario.field == Some(Field::Prior {}) {
        notes.push("This field is drawn from the prior, so it changes with the fit.".into());
    }
    let scenario = scenario.with(|spec| {
        (spec.kernel, spec.prior_mean) = (kernel, fitted.prior.mean);
        let concerned = |agent: &&mut Member| !generated && (!from_logs || matches!(agent.path, Path::Log { .. }));
        spec.agents.iter_mut().filter(concerned).for_each(|agent| agent.noise_variance = fitted.noise);
    })?;
    Ok(Imported { scenario, notes })
}
