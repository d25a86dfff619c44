//! The settings. The few that matter most are in plain sight, and the rest fold away.

mod advanced;
mod agents;
mod field;
mod radio;

use super::{
    inputs::{count, select},
    slider::{Slider, Track},
    widgets::{hint, row},
};
use crate::{
    editor::edit::Edit,
    gp::{Local, kernel::KernelKind},
    methods::Method,
    methods::lidgpr::Gain,
    methods::lidgpr::constants::condition_threshold,
    methods::lidgpr::lidgpr,
    methods::relay::relay,
    ui::state::Page,
    util::words::{rounded_up, significant},
};
use std::mem::discriminant;
use yew::prelude::*;

const KERNELS: [(KernelKind, &str); 4] = [
    (KernelKind::SquaredExponential, "Squared exp."),
    (KernelKind::Matern52, "Matérn 5/2"),
    (KernelKind::Matern32, "Matérn 3/2"),
    (KernelKind::Exponential, "Exponential"),
];
const MODELS: [(Local, &str); 3] =
    [(Local::Nearest {}, "Nearest"), (Local::Neighbours { count: 8 }, "Neighbours"), (Local::Full {}, "Full")];
const LIDGPR: Method = lidgpr(Gain::Full);

/// Lets a lesson point at a control.
fn named(name: &'static str, control: Html) -> Html {
    html! { <div data-control={name}>{control}</div> }
}

fn symbol(base: &'static str, index: &'static str, power: &'static str) -> Html {
    html! { <><i>{base}</i><sub>{index}</sub>{power}</> }
}

/// The least σ_f² that meets the paper's condition, rounded up.
fn threshold(page: &Page) -> Option<f64> {
    condition_threshold(&page.scenario().prior(), &page.run.context().config.noises).map(rounded_up)
}

pub fn view(page: &mut Page) -> Html {
    let needs_agents = page.classroom.progress.is_some_and(|progress| progress.parts().1.control == "noise");
    let fold = |title: &'static str, open: bool, content: Vec<Html>| html! { <details {open}><summary>{title}</summary><div>{for content}</div></details> };
    html! {
        <section class="panel controls" aria-label="Settings">
            {for sliders(page)}
            {for model(page)}
            <div class="folds">
                {fold("Agents", needs_agents, agents::view(page))}
                {fold("Field", false, field::view(page))}
                {fold("Radio and events", false, radio::view(page))}
                {fold("Advanced", false, advanced::view(page))}
            </div>
        </section>
    }
}

fn sliders(page: &Page) -> [Html; 3] {
    let (scenario, decade) = (page.scenario(), page.run.scales.decade);
    let (shared, points, size) =
        (scenario.shared.count(scenario.grid) as f64, scenario.points() as f64, scenario.domain.span().log10().round());
    let signal = Slider::new(
        "Signal variance",
        scenario.kernel.signal_variance,
        Track::Log { decades: [decade - 2.0, decade + 2.0], zero: false },
        Edit::SignalVariance,
    );
    let mark = threshold(page).map(|least| {
        (least, format!("The paper's condition holds from {}. Adopt it under Advanced.", significant(least, 3)))
    });
    let share = html! { <>{symbol("Z", "agg", "")}{format!(" {:.0}%", 100.0 * shared / points)}</> };
    let length = Slider::new(
        "Length scale",
        scenario.kernel.length_scale,
        Track::Log { decades: [size - 2.4, size + 0.2], zero: false },
        Edit::LengthScale,
    );
    [
        named("signal-variance", signal.aside(symbol("σ", "f", "²")).mark(mark).view(page)),
        named(
            "shared",
            Slider::new("Shared points", shared, Track::Squares { most: points }, |count| {
                Edit::SharedCount(count as usize)
            })
            .aside(share)
            .view(page),
        ),
        named("length-scale", length.aside(symbol("ℓ", "", "")).view(page)),
    ]
}

fn model(page: &Page) -> Vec<Html> {
    let scenario = page.scenario();
    let methods = [(LIDGPR, "LiDGPR"), (relay(), "Relay")];
    let mut controls = vec![
        select("Kernel", KERNELS, |kind| *kind == scenario.kernel.kind, |page, kind| page.edit(Edit::Kernel(kind))),
        named(
            "local",
            select(
                "Local model",
                MODELS,
                |local| discriminant(local) == discriminant(&scenario.local),
                |page, local| page.edit(Edit::Local(local)),
            ),
        ),
        match scenario.local {
            Local::Neighbours { count: used } => {
                count(page, "Neighbours, M", used, |page, count| page.edit(Edit::Local(Local::Neighbours { count })))
            }
            _ => Html::default(),
        },
        named(
            "method",
            select(
                "Method",
                methods,
                |method| method.is_kind_of(scenario.method),
                |page, method| page.edit(Edit::Method(method)),
            ),
        ),
    ];
    let gains = [(lidgpr(Gain::Full), "Full (1)"), (lidgpr(Gain::Paper), "As printed")];
    let gain =
        select("Gain", gains, |option| *option == scenario.method, |page, method| page.edit(Edit::Method(method)));
    controls.extend({
        let gain = if scenario.method.is_kind_of(LIDGPR) { named("gain", gain) } else { Html::default() };
        [gain, hint(scenario.method.about().summary)]
    });
    controls
}

/// The second side of the compare view.
pub fn rival(page: &Page) -> Html {
    let (rival, scenario) = (page.editor.view.rival, page.scenario());
    let methods = [(LIDGPR, "LiDGPR"), (lidgpr(Gain::Paper), "LiDGPR as printed"), (relay(), "Relay")];
    let models = [(None, "the same")].into_iter().chain(MODELS.map(|(local, name)| (Some(local), name)));
    let shared = rival.shared.unwrap_or(scenario.shared.count(scenario.grid)).min(scenario.points());
    row([
        select("Against", methods, |method| *method == rival.method, |page, method| page.view().rival.method = method),
        select("its model", models, |local| *local == rival.local, |page, local| page.view().rival.local = local),
        count(page, "its shared points", shared, |page, count| page.view().rival.shared = Some(count)),
    ])
}
