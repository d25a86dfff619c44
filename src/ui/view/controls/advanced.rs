//! The paper's finer points: choosing σ_f, estimating noise and placing the shared points.

use super::threshold;
use crate::{
    editor::edit::Edit,
    scenario::Tuning,
    ui::{
        live::{Topic, live},
        state::Page,
        view::{
            inputs::{check, count, number, text_box},
            widgets::{button, hint},
        },
    },
    util::words::{listed, significant},
    world::{
        grid::Domain,
        shared::{Shared, covering_radius},
    },
};
use yew::prelude::*;

pub fn view(page: &Page) -> Vec<Html> {
    let (scenario, context) = (page.scenario(), page.run.context());
    let (tuning, Domain { x, y }) = (scenario.tuning, scenario.domain);
    let condition = match threshold(page) {
        Some(least) => button(format!("Adopt the paper's condition: {}", significant(least, 4)), move |page| {
            page.edit(Edit::SignalVariance(least))
        }),
        None => hint("No signal variance meets the paper's condition for these noises."),
    };
    let noises = (tuning.noise_from_samples > 0).then(|| {
        let each = context
            .config
            .noises
            .iter()
            .enumerate()
            .map(|(agent, &noise)| format!("{} {}", scenario.agent_name(agent), significant(noise, 2)));
        hint(format!("Estimated noise variances: {}.", listed(each)))
    });
    let radius = covering_radius(context.grid(), &context.config.shared, |point| context.is_scored(point));
    let covering = if radius.is_finite() {
        format!("Covering radius: no test point is more than {} from a shared point.", significant(radius, 3))
    } else {
        "No shared points.".into()
    };
    let spread = |page: &mut Page| {
        let outcome = page
            .scenario()
            .with(|spec| spec.shared = Shared::Spread { count: spec.shared.count(spec.grid) })
            .map(|spread| page.editor.change(spread));
        page.check(outcome);
    };
    let side = |label, value, domain: fn(Domain, f64) -> Domain| {
        number(page, label, value, move |page, value| page.edit(Edit::Domain(domain(Domain { x, y }, value))))
    };
    vec![
        condition,
        check("Estimate signal variance online", tuning.online_signal_variance, move |page, on| {
            page.edit(Edit::Tuning(Tuning { online_signal_variance: on, ..tuning }))
        }),
        live(Topic::Results, online),
        count(page, "Samples to estimate noise", tuning.noise_from_samples, move |page, count| {
            page.edit(Edit::Tuning(Tuning { noise_from_samples: count, ..tuning }))
        }),
        noises.unwrap_or_else(|| hint("With 0, each agent is told its noise.")),
        button("Spread the shared points evenly", spread),
        hint(covering),
        number(page, "Prior mean", scenario.prior_mean, |page, mean| page.edit(Edit::PriorMean(mean))),
        side("Least x", x[0], |domain, value| Domain { x: [value, domain.x[1]], ..domain }),
        side("Greatest x", x[1], |domain, value| Domain { x: [domain.x[0], value], ..domain }),
        side("Least y", y[0], |domain, value| Domain { y: [value, domain.y[1]], ..domain }),
        side("Greatest y", y[1], |domain, value| Domain { y: [domain.y[0], value], ..domain }),
        text_box(page, "Title", scenario.name.clone(), |page, name| page.edit(Edit::Name(name))),
    ]
}

fn online(page: &mut Page) -> Html {
    if !page.scenario().tuning.online_signal_variance {
        return Html::default();
    }
    let (shown, agent) = (&page.run.main.shown, page.editor.view.agent);
    let agreement = match shown.tuning_rounds {
        (_, true) => "The graph has kept maximum consensus from finishing, so agents may differ.".into(),
        (rounds, false) => format!("Maximum consensus has taken at most {rounds} rounds."),
    };
    hint(format!(
        "{} now uses {}. {agreement}",
        page.scenario().agent_name(agent),
        significant(shown.agents[agent].signal_variance(), 3)
    ))
}
