//! What a study has found: its charts, tables and notes, and the settings that it offers.

use super::compare_chart;
use crate::ui::{
    hooks::{Notifier, Workspace, use_notifier},
    platform::download,
    widgets::{
        buttons::button,
        chart::{ChartView, legend, save_buttons, save_table_button},
        inputs::select,
        text::{hint, prose, row, table},
    },
};
use lidgpr::{
    Local,
    unstable::{
        chart::Table,
        files::export,
        study::{Change, Offer, Panel, comparison, comparison_result::Comparison, findings::Finding},
    },
};
use lidgpr_model::editor::edit::Edit;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ReportProps {
    pub workspace: Workspace,
    pub finding: Rc<Finding>,
    pub running: bool,
    /// What has changed since it was asked for.
    pub change: Option<&'static str>,
}

#[component]
pub fn ReportView(ReportProps { workspace, finding, running, change }: &ReportProps) -> Html {
    let agent = use_state(|| None::<usize>);
    let notifier = use_notifier();
    let report = &finding.report;
    let scenario = &finding.request.scenario;
    let chosen = agent.filter(|&agent| agent < scenario.agents.len());
    let by_agent = report.charts.iter().any(|panel| panel.agent.is_some()).then(|| {
        let agents =
            (0..scenario.agents.len()).map(|agent| (Some(agent), format!("Agent {}", scenario.agent_name(agent))));
        let options = [(None, "Mean of all agents".into())].into_iter().chain(agents);
        select("Curves of", options, |agent| *agent == chosen, (move |chosen| agent.set(chosen)).into())
    });
    let remark = finding.remark(*change);
    let has_own = |title: &String| report.charts.iter().any(|own| own.agent == chosen && own.chart.title == *title);
    let is_shown = |panel: &&Panel| panel.agent == chosen || (panel.agent.is_none() && !has_own(&panel.chart.title));
    let figures = report.charts.iter().filter(is_shown).map(|Panel { chart, .. }| {
        let remarked = Rc::new(chart.with_remark(&remark));
        html! {
            <figure>
                <div class="heading"><h3>{prose(&chart.title)}</h3>{save_buttons(&remarked)}</div>
                <ChartView chart={remarked.clone()} />{legend(chart)}
                <figcaption class="hint">{prose(&chart.caption)}</figcaption>
            </figure>
        }
    });
    let comparisons = finding.comparisons(*change);
    let scatter = comparisons.first().filter(|only| only.setting.entries().is_empty());
    let tables: Html = if comparisons.is_empty() {
        let with_button =
            |found: &Table| html! { <div>{table(found)}{save_table_button(&found.with_remark(&remark))}</div> };
        report.tables.iter().map(with_button).collect()
    } else {
        html! { <div class="comparisons">{for comparisons.iter().map(|each| table(&each.table()))}{save_comparisons(&comparisons)}</div> }
    };
    let conditions = finding.conditions().join(", ");
    html! {
        <div class="report">
            <div class="row">
                <progress aria-label="Study progress" max={report.total.max(1).to_string()} value={report.done.to_string()} />
                <span role="status" class={classes!(change.map(|_| "advice"))}>{finding.status(*running, *change)}</span>
                if !conditions.is_empty() { {hint(format!("These runs: {conditions}."))} }
                {by_agent}
            </div>
            {row(report.offers.iter().map(|offer| adopt(offer, workspace, notifier.clone())))}
            <div class="figures">{scatter.map(|comparison| compare_chart::figure(comparison, &scenario.name))}{for figures}</div>
            <div class="tables">{tables}</div>
            <ul class="notes">{for report.notes.iter().map(|note| html! { <li>{prose(note)}</li> })}
                if !comparisons.is_empty() { <li>{comparison::legend()}</li> }
            </ul>
        </div>
    }
}

/// One file for all settings, with numbers where the tables have words.
fn save_comparisons(comparisons: &[Comparison]) -> Html {
    let comparisons = comparisons.to_vec();
    let onclick = move |_| download::bytes("Comparison", "csv", export::comparisons(&comparisons, true).as_bytes());
    html! { <button type="button" class="quiet" aria-label="Table as CSV: the comparison" {onclick}>{"Table as CSV"}</button> }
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
