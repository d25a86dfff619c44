//! The field, its seed, the grid and the length of the run.

use crate::{
    editor::edit::Edit,
    scenario::Scenario,
    ui::{
        browser,
        state::Page,
        view::{
            inputs::{bare_number, count, labelled, number, select},
            widgets::{button, hint, row},
        },
        worker::Worker,
    },
    util::words::rounded,
    worker::{Reply, WorkerRequest},
    world::field::Field,
};
use std::rc::Rc;
use yew::prelude::*;

fn kind(field: &Option<Field>) -> &'static str {
    match field {
        Some(Field::Sines { .. }) => "Random sines",
        Some(Field::Prior {}) => "From the prior",
        Some(Field::Peaks { .. }) => "Peaks",
        Some(Field::Front { .. }) => "Front",
        Some(Field::Plume { .. }) => "Plume",
        Some(Field::Waves { .. }) => "Given waves",
        Some(Field::Points { .. } | Field::Raster { .. } | Field::Frames { .. }) => "Imported",
        Some(Field::ChangingPrior { .. } | Field::DriftingPlume { .. } | Field::Swirl { .. }) => "Moving",
        None => "None: logs only",
    }
}

fn strength(field: &mut Field) -> Option<(&'static str, &mut f64)> {
    match field {
        Field::Sines { snr } => Some(("Signal to noise", snr)),
        Field::Peaks { amplitude } | Field::Front { amplitude } | Field::Plume { amplitude } => {
            Some(("Amplitude", amplitude))
        }
        _ => None,
    }
}

pub fn view(page: &Page) -> Vec<Html> {
    let scenario = page.scenario();
    let (amplitude, [nx, ny], present) =
        (rounded(2.0 * scenario.kernel.signal_variance.sqrt(), 2), scenario.grid, kind(&scenario.field));
    let ready = [
        Field::Sines { snr: 2.0 },
        Field::Prior {},
        Field::Peaks { amplitude },
        Field::Front { amplitude },
        Field::Plume { amplitude },
    ]
    .map(Some);
    let own = ready.iter().all(|field| kind(field) != present).then(|| scenario.field.clone());
    let fields = own.into_iter().chain(ready).map(|field| (kind(&field), field)).map(|(name, field)| (field, name));
    let set_strength = |page: &mut Page, value| {
        let Some(mut field) = page.scenario().field.clone() else { return };
        strength(&mut field).into_iter().for_each(|(_, strength)| *strength = value);
        page.edit(Edit::Field(field));
    };
    let seed =
        bare_number(page, "Seed", scenario.seed as f64, true, Rc::new(|page, seed| page.edit(Edit::Seed(seed as u64))));
    vec![
        select(
            "Field",
            fields,
            |field| kind(field) == present,
            |page, field| field.into_iter().for_each(|field| page.edit(Edit::Field(field))),
        ),
        scenario
            .field
            .clone()
            .as_mut()
            .and_then(strength)
            .map(|(label, value)| number(page, label, *value, set_strength))
            .unwrap_or_default(),
        labelled("Seed", seed),
        count(page, "Grid columns", nx, move |page, nx| page.edit(Edit::Grid([nx, ny]))),
        count(page, "Grid rows", ny, move |page, ny| page.edit(Edit::Grid([nx, ny]))),
        count(page, "Steps in the run", scenario.steps, |page, steps| page.edit(Edit::Steps(steps))),
        row([
            button("New seed", |page| page.edit(Edit::Seed(browser::fresh_seed()))),
            button(if page.fitting.is_some() { "Fitting…" } else { "Fit" }, fit),
        ]),
        hint(
            "Fit chooses the prior and the noise that make the field or logs most likely. To use your own data, drop a file on the page.",
        ),
    ]
}

fn fit(page: &mut Page) {
    let before = page.scenario().clone();
    let hear = move |page: &mut Page, reply| {
        page.fitting = None;
        match reply {
            Reply::Scenario { .. } if *page.scenario() != before => {
                page.warn("The scenario changed during the fit, which was not applied.")
            }
            Reply::Scenario { json, notes } => {
                page.tell(notes.join(" "));
                let outcome = Scenario::from_json(&json).map(|fitted| page.editor.change(fitted));
                page.check(outcome);
            }
            Reply::Refusal(reason) => page.warn(reason),
            _ => {}
        }
    };
    match Worker::start(hear) {
        Ok(worker) => page.fitting.insert(worker).send(&WorkerRequest::Fit, page.editor.scenario.to_json().as_bytes()),
        Err(reason) => page.warn(reason),
    }
}
