//! The panel under the maps: learning curves, figures, the probe or the slice.

use super::{
    charts, figures,
    inputs::list,
    probe,
    widgets::{button, hint, row, segments},
};
use crate::{
    editor::view::{Panel, Tool},
    ui::{
        curves,
        live::{Topic, View, live},
        maps::Quantity,
        paint::Picture,
        state::Page,
    },
};
use yew::prelude::*;

const PANELS: [(Panel, &str); 4] = [
    (Panel::Curves, "Learning curves"),
    (Panel::Figures, "Scores"),
    (Panel::Probe, "Arithmetic"),
    (Panel::Slice, "Along a line"),
];

pub fn view(page: &mut Page) -> Html {
    let (view, scenario) = (&page.editor.view, page.scenario());
    let (content, of_team): (View, _) = match view.panel {
        Panel::Curves => (learning, true),
        Panel::Figures => (figures::view, true),
        Panel::Probe => (probe::view, false),
        Panel::Slice => (slice, false),
    };
    let agents = (0..scenario.agents.len()).map(|agent| (Some(agent), format!("Agent {}", scenario.agent_name(agent))));
    let options = of_team.then(|| (None, "Mean of all agents".into())).into_iter().chain(agents);
    let chosen = (view.agent_curves || !of_team).then_some(view.agent);
    let choose = move |page: &mut Page, agent: Option<usize>| {
        let view = page.view();
        (view.agent, view.agent_curves) =
            (agent.unwrap_or(view.agent), if of_team { agent.is_some() } else { view.agent_curves });
    };
    html! {
        <section class="panel lower" aria-label="Results">
            <div class="heading">
                {segments("Results", &PANELS, view.panel, |page, panel| page.view().panel = panel)}
                {list("Whose results", options, |option| *option == chosen, choose)}
            </div>
            {live(Topic::Results, content)}
        </section>
    }
}

fn learning(page: &mut Page) -> Html {
    let both = [Quantity::Error, Quantity::Variance]
        .map(|quantity| (Picture::Curves(quantity), curves::learning(page, quantity)));
    let off = page
        .run
        .main
        .central_full
        .as_ref()
        .err()
        .map(|note| html! { <span class="hint" title={note.clone()}>{"central full is off: see Scores"}</span> });
    html! {
        <div class="body">
            <div class="pair">{for both.iter().map(|(picture, chart)| charts::figure(*picture, chart))}</div>
            {row([charts::legend(page, &both[0].1), off.unwrap_or_default()])}
            {page.scenario().field.is_none().then(|| hint("With no true field, each sample is scored before anyone learns it."))}
        </div>
    }
}

fn slice(page: &mut Page) -> Html {
    let Some(chart) = curves::slice(page) else {
        let diagonal = |page: &mut Page| {
            let ends =
                [[0.0; 2], [1.0; 2]].map(|shares| page.scenario().domain.clamp(page.scenario().domain.at(shares)));
            (page.editor.view.slice, page.editor.view.tool) = (Some(ends), Tool::Slice);
        };
        return html! { <div class="body empty">{hint("Choose the Slice tool and drag a line across the world.")}{button("Take the diagonal", diagonal)}</div> };
    };
    html! { <div class="body">{charts::figure(Picture::Slice, &chart)}{charts::legend(page, &chart)}</div> }
}
