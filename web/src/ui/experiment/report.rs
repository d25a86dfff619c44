//! What a study has found: its charts, tables and notes, and the settings that it offers.

use super::compare_chart;
use crate::ui::{
    hooks::{Notifier, Workspace, use_notifier},
    widgets::{
        buttons::button,
        chart::{ChartView, legend, save_buttons, save_table_button},
        inputs::select,
        text::{prose, row, table},
    },
};
use lidgpr::{
    Local, Scenario,
    unstable::{
        chart::Chart,
        study::{Change, Offer, Report, comparison},
    },
};
use lidgpr_model::editor::edit::Edit;
use std::rc::Rc;
use yew::prelude::*;

pub struct Outcome {
    scenario: Scenario,
    /// Without its charts.
    pub report: Report,
    /// Each with its agent, or `None` for the mean.
    charts: Vec<(Option<usize>, Rc<Chart>)>,
}

impl Outcome {
    pub fn new(scenario: Scenario, mut report: Report) -> Self {
        let charts = report.charts.drain(..).map(|panel| (panel.agent, Rc::new(panel.chart))).collect();
        Self { scenario, report, charts }
    }
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Properties, PartialEq)]
pub struct ReportProps {
    pub workspace: Workspace,
    pub outcome: Rc<Outcome>,
    pub running: bool,
}

#[component]
pub fn ReportView(ReportProps { workspace, outcome, running }: &ReportProps) -> Html {
    let Outcome { scenario, report, charts } = &**outcome;
    let agent = use_state(|| None::<usize>);
    let notifier = use_notifier();
    let Report { done, total, tables, notes, offers, comparison, .. } = report;
    let chosen = agent.filter(|&agent| agent < scenario.agents.len());
    let progress = match (running, *total > 0 && done == total) {
        (true, _) => "Running".into(),
        (false, true) => format!("Finished: {done} of {total}"),
        (false, false) => format!("Cancelled after {done} of {total}"),
    };
    let stale = if scenario == workspace.scenario() { "" } else { ". The scenario has changed since." };
    let by_agent = charts.iter().any(|(agent, _)| agent.is_some()).then(|| {
        let agents =
            (0..scenario.agents.len()).map(|agent| (Some(agent), format!("Agent {}", scenario.agent_name(agent))));
        let options = [(None, "Mean of all agents".into())].into_iter().chain(agents);
        select("Curves of", options, |agent| *agent == chosen, (move |chosen| agent.set(chosen)).into())
    });
    let has_own = |title: &String| charts.iter().any(|(agent, chart)| *agent == chosen && chart.title == *title);
    let shown = charts.iter().filter(|(agent, chart)| *agent == chosen || (agent.is_none() && !has_own(&chart.title)));
    let figures = shown.map(|(_, chart)| {
        html! {
            <figure>
                <div class="heading"><h3>{prose(&chart.title)}</h3>{save_buttons(chart)}</div>
                <ChartView chart={chart.clone()} />{legend(chart)}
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
            {row(offers.iter().map(|offer| adopt(offer, workspace, notifier.clone())))}
            <div class="figures">{comparison.as_ref().map(|comparison| compare_chart::figure(comparison, &scenario.name))}{for figures}</div>
            <div class="tables">{for tables.iter().map(|found| html! { <div>{table(found)}{save_table_button(found)}</div> })}</div>
            <ul class="notes">{for notes.iter().map(|note| html! { <li>{prose(note)}</li> })}
                if comparison.is_some() { <li>{comparison::legend()}</li> }
            </ul>
        </div>
    }
}

fn adopt(offer: &Offer, workspace: &Workspace, notifier: Notifier) -> Html {
    let change = offer.change;
    let adopt = workspace.on_edit(move |_| {
        notifier.tell("The playground now uses it. Undo takes it back.");
        match change {
            Change::SignalVariance(value) => Edit::SignalVariance(value),
            Change::Neighbours(count) => Edit::Local(Local::Neighbours { count }),
        }
    });
    button(offer.label.clone(), adopt)
}
