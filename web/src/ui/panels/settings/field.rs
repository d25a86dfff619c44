//! The field, its seed, the domain, the grid and the length of the run.

use crate::ui::{
    hooks::Workspace,
    import::FitButton,
    platform::browser,
    widgets::{
        buttons::button,
        inputs::{NumberBox, check, count, labelled, number, select, text_box},
        text::{hint, row},
    },
};
use lidgpr::{
    Scenario,
    unstable::{
        words::rounded,
        world::{
            field::{Field, OwnPrior},
            grid::Domain,
        },
    },
};
use lidgpr_model::editor::{edit::Edit, mismatch::has_own_prior};
use yew::prelude::*;

fn kind(field: Option<&Field>) -> &'static str {
    match field {
        Some(Field::Sines { .. }) => "Random sines",
        Some(Field::Prior(_)) => "From the prior",
        Some(Field::Peaks { .. }) => "Peaks",
        Some(Field::Front { .. }) => "Front",
        Some(Field::Plume { .. }) => "Plume",
        Some(Field::DriftingPlume { .. }) => "Drifting plume",
        Some(Field::Swirl { .. }) => "Swirl",
        Some(Field::ChangingPrior { .. }) => "Changing prior",
        Some(Field::Waves { .. }) => "Given waves",
        Some(Field::Points { .. } | Field::Raster { .. } | Field::Frames { .. }) => "Imported",
        None => "None: logs only",
    }
}

/// The field's numbers that can be typed, with their names.
fn parameters(field: &mut Field) -> Vec<(&'static str, &mut f64)> {
    match field {
        Field::Sines { snr } => vec![("Signal to noise", snr)],
        Field::Peaks { amplitude } | Field::Front { amplitude } | Field::Plume { amplitude } => {
            vec![("Amplitude", amplitude)]
        }
        Field::DriftingPlume { amplitude, source: [x, y], wind: [east, north] } => {
            vec![
                ("Amplitude", amplitude),
                ("Source x", x),
                ("Source y", y),
                ("Wind x, a step", east),
                ("Wind y, a step", north),
            ]
        }
        Field::Swirl { amplitude, period } => vec![("Amplitude", amplitude), ("Steps a turn", period)],
        Field::ChangingPrior { time_scale } => vec![("Its time scale, in steps", time_scale)],
        _ => Vec::new(),
    }
}

/// A field of each kind that can be chosen from a list, of a size that suits the scenario.
fn ready_fields(scenario: &Scenario) -> [Field; 8] {
    let amplitude = rounded(2.0 * scenario.kernel.signal_variance.sqrt(), 2);
    let domain = scenario.domain;
    let steps = scenario.steps as f64;
    let wind = [0.012 * domain.width(), 0.008 * domain.height()].map(|part| rounded(part, 2));
    [
        Field::Sines { snr: 2.0 },
        Field::prior(),
        Field::Peaks { amplitude },
        Field::Front { amplitude },
        Field::Plume { amplitude },
        Field::DriftingPlume { amplitude, source: domain.at([0.2, 0.25]), wind },
        Field::Swirl { amplitude, period: 2.0 * steps },
        Field::ChangingPrior { time_scale: scenario.kernel.time_scale.unwrap_or((steps / 4.0).ceil()) },
    ]
}

/// A field from the prior follows the agents' kernel, until it is given one of its own.
fn own_prior(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let Some(Field::Prior(own)) = scenario.field else { return Html::default() };
    let length = own.length_scale.unwrap_or(scenario.kernel.length_scale);
    let variance = own.signal_variance.unwrap_or(scenario.kernel.signal_variance);
    let mean = own.mean.unwrap_or(scenario.prior_mean);
    let fixed = OwnPrior { length_scale: Some(length), signal_variance: Some(variance), mean: Some(mean) };
    let set = workspace.on_edit(|own| Edit::Field(Field::Prior(own)));
    let is_own = has_own_prior(scenario);
    html! {
        <>
            {check("The field has a kernel of its own", is_own, set.reform(move |on| if on { fixed } else { OwnPrior::default() }))}
            if is_own {
                {number("Its length scale", length, set.reform(move |value| OwnPrior { length_scale: Some(value), ..own }))}
                {number("Its signal variance", variance, set.reform(move |value| OwnPrior { signal_variance: Some(value), ..own }))}
                {number("Its mean", mean, set.reform(move |value| OwnPrior { mean: Some(value), ..own }))}
            }
        </>
    }
}

pub fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let [nx, ny] = scenario.grid;
    let present = kind(scenario.field.as_ref());
    let ready = ready_fields(scenario);
    let own = ready.iter().all(|field| kind(Some(field)) != present).then(|| scenario.field.clone());
    let fields = own
        .into_iter()
        .chain(ready.map(Some))
        .map(|field| (kind(field.as_ref()), field))
        .map(|(name, field)| (field, name));
    let set_field = workspace.on_edit(Edit::Field);
    let mut field = scenario.field.clone();
    let numbers = field.iter_mut().flat_map(parameters).enumerate().map(|(place, (label, value))| {
        let field = scenario.field.clone();
        let set_field = set_field.clone();
        let set = move |value| {
            let Some(mut field) = field.clone() else { return };
            *parameters(&mut field)[place].1 = value;
            set_field.emit(field);
        };
        number(label, *value, set.into())
    });
    let numbers: Html = numbers.collect();
    let domain = scenario.domain;
    let side = |label, value, with: fn(Domain, f64) -> Domain| {
        number(label, value, workspace.on_edit(move |value| Edit::Domain(with(domain, value))))
    };
    let choose = Callback::from(move |field: Option<Field>| field.into_iter().for_each(|field| set_field.emit(field)));
    let set_seed = workspace.on_edit(|seed: f64| Edit::Seed(seed as u64));
    html! {
        <>
            {select("Field", fields, |field| kind(field.as_ref()) == present, choose)}
            {numbers}
            {own_prior(workspace)}
            {labelled("Seed", html! { <NumberBox label="Seed" value={scenario.seed as f64} whole=true onchange={set_seed} /> })}
            {row([button("New seed", workspace.on_edit(|_| Edit::Seed(browser::fresh_seed()))), html! { <FitButton workspace={workspace.clone()} /> }])}
            {hint("Fit chooses the prior and the noise that make the field or logs most likely. To use your own data, drop a file on the page.")}
            {count("Steps in the run", scenario.steps, workspace.on_edit(Edit::Steps))}
            {count("Grid columns", nx, workspace.on_edit(move |nx| Edit::Grid([nx, ny])))}
            {count("Grid rows", ny, workspace.on_edit(move |ny| Edit::Grid([nx, ny])))}
            {side("Least x", domain.x[0], |domain, value| Domain { x: [value, domain.x[1]], ..domain })}
            {side("Greatest x", domain.x[1], |domain, value| Domain { x: [domain.x[0], value], ..domain })}
            {side("Least y", domain.y[0], |domain, value| Domain { y: [value, domain.y[1]], ..domain })}
            {side("Greatest y", domain.y[1], |domain, value| Domain { y: [domain.y[0], value], ..domain })}
            {text_box("Title", scenario.name.clone(), workspace.on_edit(Edit::Name))}
        </>
    }
}
