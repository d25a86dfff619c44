//! The preview of a data file, where the guessed columns can be changed. A worker does the reading.

use super::Dialog;
use crate::{
    files::import::{Choices, Preview, Role},
    scenario::Scenario,
    ui::{
        state::Page,
        view::{
            inputs::{check, select},
            widgets::{button, main_button, table},
        },
        worker::Worker,
    },
    util::chart::Table,
    util::words::grouped,
    worker::{Reading, Reply, WorkerRequest},
};
use yew::prelude::*;

pub struct Import {
    pub name: String,
    worker: Worker,
    /// The size that a large picture was shrunk to.
    shrunk: Option<[usize; 2]>,
    reading: Option<Reading>,
    /// Errands that have had no reply yet.
    pending: usize,
    fitting: bool,
}

impl Import {
    fn send(&mut self, errand: &WorkerRequest, bytes: &[u8]) {
        self.pending += 1;
        self.worker.send(errand, bytes);
    }
}

impl Page {
    pub fn begin_import(&mut self, name: String, bytes: &[u8], picture: Option<[usize; 2]>, shrunk: bool) {
        match Worker::start(Page::hear_import) {
            Ok(worker) => {
                let mut import = Import {
                    name: name.clone(),
                    worker,
                    shrunk: picture.filter(|_| shrunk),
                    reading: None,
                    pending: 0,
                    fitting: false,
                };
                import.send(&WorkerRequest::Read { name, picture }, bytes);
                self.ask(Dialog::Import(Box::new(import)));
            }
            Err(reason) => self.warn(format!("{name} was not opened. {reason}.")),
        }
    }

    fn hear_import(&mut self, reply: Reply) {
        let Some(Dialog::Import(import)) = &mut self.dialog else { return };
        import.pending = import.pending.saturating_sub(1);
        let reason = match reply {
            Reply::Reading(reading) if import.pending == 0 => return import.reading = Some(reading),
            Reply::Scenario { json, notes } => match Scenario::from_json(&json) {
                Ok(scenario) => {
                    self.dialog = None;
                    self.open(scenario);
                    return self.tell(format!("Imported. {}", notes.join(" ")));
                }
                Err(error) => error.to_string(),
            },
            Reply::Refusal(reason) => reason,
            _ => return,
        };
        if let Some(reading) = &mut import.reading {
            (reading.preview, import.fitting) = (Err(reason), false);
        } else {
            let text = format!("{} was not opened. {reason}", import.name);
            self.dialog = None;
            self.warn(text);
        }
    }

    fn finish_import(&mut self) {
        let current = self.own_work().scenario.clone();
        if let Some(Dialog::Import(import)) = &mut self.dialog
            && !std::mem::replace(&mut import.fitting, true)
        {
            import.send(&WorkerRequest::Import, current.to_json().as_bytes());
        }
    }
}

/// A listener that changes the choices and has the file read again.
fn choose<T>(change: impl Fn(&mut Choices, T)) -> impl Fn(&mut Page, T) {
    move |page, value| {
        let Some(Dialog::Import(import)) = &mut page.dialog else { return };
        let Some(Reading { choices, .. }) = &mut import.reading else { return };
        change(choices, value);
        let errand = WorkerRequest::Choose(choices.clone());
        import.send(&errand, &[]);
    }
}

pub fn view(import: &Import) -> Html {
    let Some(Reading { columns, head, choices, preview }) = &import.reading else {
        return html! { <p class="row"><progress aria-label="Reading" />{"Reading…"}</p> };
    };
    let unit = if columns.is_empty() || choices.matrix { "cells" } else { "rows" };
    let verdict = match preview {
        Ok(Preview { read, skipped, notes, .. }) => html! {
            <div role="status">
                <p><b>{format!("{} {unit} read, {} skipped.", grouped(*read as u64), grouped(*skipped as u64))}</b></p>
                <ul class="notes">{for notes.iter().map(|note| html! { <li>{note}</li> })}</ul>
            </div>
        },
        Err(error) => html! { <p role="alert" class="advice">{error}</p> },
    };
    let shown = |cells: &[String]| cells.iter().take(12).map(|cell| cell.chars().take(40).collect()).collect();
    let head = Table {
        title: "First rows".into(),
        columns: shown(columns),
        rows: head.iter().map(|row| shown(row)).collect(),
    };
    html! {
        <div class="import">
            if !columns.is_empty() {
                {table(&head)}
                <div class="choices">{for settings(columns, choices)}</div>
            }
            {import.shrunk.map(|[width, height]| html! { <p>{format!("The picture was first shrunk to {width}×{height} pixels.")}</p> })}
            {verdict}
            <div class="row">
                {preview.is_ok().then(|| main_button(if import.fitting { "Fitting…" } else { "Import" }, Page::finish_import))}
                {button("Cancel", |page| page.dialog = None)}
            </div>
        </div>
    }
}

fn settings(columns: &[String], choices: &Choices) -> Vec<Html> {
    let kinds = [
        ((Role::Field, false), "Points of a field"),
        ((Role::Field, true), "A matrix of values"),
        ((Role::Logs, false), "Robot logs or paths"),
    ];
    let set_kind = |choices: &mut Choices, kind| (choices.role, choices.matrix) = kind;
    let column = |label, chosen: Option<usize>, slot: fn(&mut Choices) -> &mut Option<usize>| {
        let named =
            columns.iter().enumerate().map(|(index, name)| (Some(index), name.chars().take(40).collect::<String>()));
        let set = choose(move |choices, column| *slot(choices) = column);
        select(label, [(None, "none".into())].into_iter().chain(named), move |option| *option == chosen, set)
    };
    let mut controls =
        vec![select("The file holds", kinds, |kind| *kind == (choices.role, choices.matrix), choose(set_kind))];
    if !choices.matrix {
        controls.extend([
            column("x", choices.x, |choices| &mut choices.x),
            column("y", choices.y, |choices| &mut choices.y),
            column("Value", choices.value, |choices| &mut choices.value),
        ]);
    }
    if choices.role == Role::Logs {
        let orders = [(None, "Detect"), (Some(true), "Day first"), (Some(false), "Month first")];
        controls.extend([
            column("Agent", choices.agent, |choices| &mut choices.agent),
            column("Time", choices.time, |choices| &mut choices.time),
            select(
                "Dates",
                orders,
                |order| *order == choices.day_first,
                choose(|choices, order| choices.day_first = order),
            ),
        ]);
    }
    let marks = [(None, "Detect"), (Some(false), "Point: 1.5"), (Some(true), "Comma: 1,5")];
    controls.push(select(
        "Decimal mark",
        marks,
        |mark| *mark == choices.decimal_comma,
        choose(|choices, mark| choices.decimal_comma = mark),
    ));
    controls.extend((!choices.matrix).then(|| {
        check("x and y are longitude and latitude", choices.degrees, choose(|choices, on| choices.degrees = on))
    }));
    controls
}
