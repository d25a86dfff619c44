//! The Experiment view: choose a study, run it, and read or save what it finds.

use super::{
    charts,
    dialogs::export,
    inputs::{count, number, select},
    widgets::{button, group, heading, hint, main_button, prose, row, table, toggle},
};
use crate::{
    editor::edit::Edit,
    gp::Local,
    study::{Change, Offer, Report},
    ui::{
        experiment::{Outcome, STUDIES, Study},
        paint::Picture,
        state::{Page, on},
    },
    util::words::grouped,
};
use yew::prelude::*;

pub fn view(page: &mut Page) -> Html {
    let (experiment, scenario) = (&page.experiment, page.scenario());
    let (_, name, about) = *STUDIES.iter().find(|(study, ..)| *study == experiment.study).unwrap_or(&STUDIES[0]);
    let studies = STUDIES.iter().map(|&(study, name, _)| {
        toggle(name.into(), study == experiment.study, on(move |page| page.experiment.study = study))
    });
    let run = if experiment.is_running() {
        button("Cancel", |page| page.experiment.cancel())
    } else {
        main_button("Run study", Page::run_study)
    };
    let subject = format!(
        "On the open scenario: {} agents, {} steps. The Preset menu has the paper's.",
        scenario.agents.len(),
        grouped(scenario.steps as u64)
    );
    html! {
        <main class="experiment">
            <section class="panel" aria-label="Studies">
                {heading("Studies", Html::default())}
                {group("Study", "menu", studies.collect())}
                {for settings(page)}
                {run}
                {hint(subject)}
            </section>
            <section class="panel results" aria-label="Study results" tabindex="0">
                <h2>{name}</h2>
                <p>{about}</p>
                {experiment.outcome().map_or_else(|| html! { <div class="body empty">{hint(if experiment.is_running() { "Starting…" } else { "Results appear here, and fill in as the study runs." })}</div> }, |outcome| results(page, outcome))}
            </section>
        </main>
    }
}

fn settings(page: &Page) -> Vec<Html> {
    let experiment = &page.experiment;
    match experiment.study {
        Study::Methods | Study::Sweep(_) | Study::Theory => vec![
            count(page, "Random fields", experiment.fields, |page, value| page.experiment.fields = value),
            count(page, "Noise draws on each", experiment.repeats, |page, value| page.experiment.repeats = value),
        ],
        Study::SignalVariance => vec![
            count(page, "First samples used", experiment.samples, |page, value| page.experiment.samples = value),
            count(page, "Candidates", experiment.candidates, |page, value| page.experiment.candidates = value),
            number(page, "Gap between them", experiment.resolution(page.scenario()), |page, value| {
                page.experiment.resolution = Some(value)
            }),
        ],
        Study::Neighbours => vec![
            number(page, "Time budget, ms", experiment.budget_ms, |page, value| page.experiment.budget_ms = value),
            number(page, "Weight on accuracy", experiment.weight, |page, value| page.experiment.weight = value),
        ],
    }
}

fn results(page: &Page, Outcome { scenario, report, .. }: &Outcome) -> Html {
    let (Report { done, total, charts, tables, notes, offers }, chosen) = (report, page.experiment.agent);
    let progress = match (page.experiment.is_running(), *total > 0 && done == total) {
        (true, _) => "Running".into(),
        (false, true) => format!("Finished: {done} of {total}"),
        (false, false) => format!("Cancelled after {done} of {total}"),
    };
    let stale = if scenario == page.scenario() { "" } else { ". The scenario has changed since." };
    let by_agent = charts.iter().any(|panel| panel.agent.is_some()).then(|| {
        let agents =
            (0..scenario.agents.len()).map(|agent| (Some(agent), format!("Agent {}", scenario.agent_name(agent))));
        select(
            "Curves of",
            [(None, "Mean of all agents".into())].into_iter().chain(agents),
            |agent| *agent == chosen,
            |page, agent| page.experiment.agent = agent,
        )
    });
    let has_own = |title: &String| charts.iter().any(|panel| panel.agent == chosen && panel.chart.title == *title);
    let shown = charts
        .iter()
        .enumerate()
        .filter(|(_, panel)| panel.agent == chosen || (panel.agent.is_none() && !has_own(&panel.chart.title)));
    let figures = shown.map(|(index, panel)| {
        let (picture, chart) = (Picture::Study(index), &panel.chart);
        html! {
            <figure>
                <div class="heading"><h3>{prose(&chart.title)}</h3>{export::buttons(picture, &chart.title, true)}</div>
                {charts::figure(picture, chart)}{charts::legend(page, chart)}
                <figcaption class="hint">{prose(&chart.caption)}</figcaption>
            </figure>
        }
    });
    html! {
        <div class="report">
            <div class="row">
                <progress aria-label="Study progress" max={total.max(&1).to_string()} value={done.to_string()} />
                <span role="status">{progress}{stale}</span>{by_agent}
            </div>
            {row(offers.iter().map(adopt))}
            <div class="figures">{for figures}</div>
            <div class="tables">{for tables.iter().map(|found| html! { <div>{table(found)}{export::table_button(found)}</div> })}</div>
            <ul class="notes">{for notes.iter().map(|note| html! { <li>{prose(note)}</li> })}</ul>
        </div>
    }
}

fn adopt(offer: &Offer) -> Html {
    let change = offer.change;
    button(offer.label.clone(), move |page| {
        page.tell("The playground now uses it. Undo takes it back.");
        page.edit(match change {
            Change::SignalVariance(value) => Edit::SignalVariance(value),
            Change::Neighbours(count) => Edit::Local(Local::Neighbours { count }),
        });
    })
}
