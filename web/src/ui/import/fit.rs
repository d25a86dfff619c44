//! Has a worker choose the prior and the noise that make the field or the logs most likely.

use crate::ui::{
    hooks::{Workspace, use_notifier},
    platform::worker::Worker,
    widgets::buttons::button,
};
use lidgpr::Scenario;
use lidgpr_model::{
    editor::reducer::Action,
    worker::{WorkerReply, WorkerRequest, import::ImportReply},
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FitProps {
    pub workspace: Workspace,
}

#[component]
pub fn FitButton(FitProps { workspace }: &FitProps) -> Html {
    let worker = use_state(|| None::<Worker>);
    let notifier = use_notifier();
    let workspace = workspace.clone();
    let setter = worker.setter();
    let fit = move |_| {
        let done = setter.clone();
        let told = notifier.clone();
        let before = workspace.clone();
        let on_reply = move |reply| {
            done.set(None);
            match reply {
                WorkerReply::Import(ImportReply::Scenario { .. })
                    if before.latest().scenario() != before.scenario() =>
                {
                    told.warn("The scenario changed during the fit, which was not applied.");
                }
                WorkerReply::Import(ImportReply::Scenario { json, notes }) => match Scenario::from_json(&json) {
                    Ok(fitted) => {
                        before.dispatch(Action::Change(fitted));
                        told.tell(notes.join(" "));
                    }
                    Err(error) => told.warn(error.to_string()),
                },
                WorkerReply::Refusal(reason) => told.warn(reason),
                _ => {}
            }
        };
        match Worker::start(on_reply) {
            Ok(started) => {
                started.send(&WorkerRequest::Fit, workspace.scenario().to_json().as_bytes());
                setter.set(Some(started));
            }
            Err(reason) => notifier.warn(reason),
        }
    };
    button(if worker.is_some() { "Fitting…" } else { "Fit" }, fit.into())
}
