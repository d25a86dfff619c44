//! Opens a scenario at once, and previews a data file so that its guessed columns can be changed. A worker reads it.

use super::read::{Opened, read};
use crate::{
    files::import::{Choices, Preview, Role},
    scenario::Scenario,
    ui::{
        hooks::{Notifier, use_notifier},
        platform::{browser, worker::Worker},
        widgets::{
            buttons::{button, main_button},
            inputs::{check, select},
            modal::Modal,
            text::table,
        },
    },
    util::{chart::Table, words::grouped},
    worker::{
        WorkerReply, WorkerRequest,
        import::{ImportReply, ImportRequest, Reading},
    },
};
use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::{Rc, Weak},
};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

#[derive(Clone, Properties, PartialEq)]
pub struct OpenFilesProps {
    /// Never empty. The app mounts this component afresh for each choice or drop.
    pub files: Vec<File>,
    /// The open scenario, whose agents an imported field keeps.
    pub current: Scenario,
    /// It gets the new scenario, and the app then unmounts this component.
    pub onopen: Callback<Scenario>,
    pub onclose: Callback<()>,
}

struct Import {
    props: OpenFilesProps,
    notifier: Notifier,
    update: UseForceUpdateHandle,
    /// Set once the file has turned out to hold data.
    worker: OnceCell<Worker>,
    /// The size that a large picture was shrunk to.
    shrunk: Cell<Option<[usize; 2]>>,
    reading: RefCell<Option<Reading>>,
    /// Requests that have had no reply yet.
    pending: Cell<usize>,
    fitting: Cell<bool>,
}

impl Import {
    async fn begin(this: Weak<Self>, file: File) -> Option<()> {
        if file.size() > 2e6 {
            this.upgrade()?.notifier.tell(format!("Reading {}…", file.name()));
            browser::yield_now().await;
        }
        let outcome = read(&file).await;
        let import = this.upgrade()?;
        match outcome {
            Ok(Opened::Scenario(scenario)) => import.props.onopen.emit(scenario),
            Ok(Opened::Data(bytes, picture, shrunk)) => {
                match Worker::start(move |reply| _ = this.upgrade().map(|import| import.on_reply(reply))) {
                    Ok(worker) => drop(import.worker.set(worker)),
                    Err(reason) => import.refuse(format!("{reason}.")),
                }
                import.shrunk.set(picture.filter(|_| shrunk));
                import.send(ImportRequest::Read { name: file.name(), picture }, &bytes);
            }
            Err(error) => import.refuse(error.to_string()),
        }
        Some(())
    }

    fn send(&self, request: ImportRequest, bytes: &[u8]) {
        self.pending.set(self.pending.get() + 1);
        self.worker.get().inspect(|worker| worker.send(&WorkerRequest::Import(request), bytes));
        self.update.force_update();
    }

    fn refuse(&self, reason: String) {
        self.props.onclose.emit(());
        self.notifier.warn(format!("{} was not opened. {reason}", self.props.files[0].name()));
    }

    fn on_reply(&self, reply: WorkerReply) {
        self.pending.set(self.pending.get().saturating_sub(1));
        self.update.force_update();
        let reason = match reply {
            WorkerReply::Import(ImportReply::Reading(reading)) if self.pending.get() == 0 => {
                self.notifier.clear();
                return drop(self.reading.replace(Some(reading)));
            }
            WorkerReply::Import(ImportReply::Scenario { json, notes }) => match Scenario::from_json(&json) {
                Ok(scenario) => {
                    self.props.onopen.emit(scenario);
                    return self.notifier.tell(format!("Imported. {}", notes.join(" ")));
                }
                Err(error) => error.to_string(),
            },
            WorkerReply::Refusal(reason) => reason,
            _ => return,
        };
        self.fitting.set(false);
        match &mut *self.reading.borrow_mut() {
            Some(reading) => reading.preview = Err(reason),
            None => self.refuse(reason),
        }
    }
}

#[component]
pub fn OpenFiles(props: &OpenFilesProps) -> Html {
    let (notifier, update) = (use_notifier(), use_force_update());
    let import = use_memo((), |()| {
        let (worker, shrunk, reading, pending, fitting) = Default::default();
        Import { props: props.clone(), notifier, update, worker, shrunk, reading, pending, fitting }
    });
    let this = Rc::downgrade(&import);
    use_memo((), |()| {
        let file = props.files[0].clone();
        spawn_local(async move { _ = Import::begin(this, file).await });
    });
    html! {
        if import.worker.get().is_some() {
            <Modal title={format!("Import {}", props.files[0].name())} onclose={props.onclose.clone()}>{view(&import)}</Modal>
        }
    }
}

fn view(import: &Rc<Import>) -> Html {
    let (reading, onclose, [choosing, finishing]) =
        (import.reading.borrow(), &import.props.onclose, [(); 2].map(|()| import.clone()));
    let Some(Reading { columns, head, choices, preview }) = &*reading else {
        return html! { <p class="row"><progress aria-label="Reading" />{"Reading…"}</p> };
    };
    let choose = Callback::from(move |choices: Choices| {
        choosing.reading.borrow_mut().iter_mut().for_each(|reading| reading.choices = choices.clone());
        choosing.send(ImportRequest::Choose(choices), &[]);
    });
    let finish = Callback::from(move |_| {
        if !finishing.fitting.replace(true) {
            finishing.send(ImportRequest::Import, finishing.props.current.to_json().as_bytes());
        }
    });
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
                <div class="choices">{for settings(columns, choices, &choose)}</div>
            }
            {import.shrunk.get().map(|[width, height]| html! { <p>{format!("The picture was first shrunk to {width}×{height} pixels.")}</p> })}
            {verdict}
            <div class="row">
                {preview.is_ok().then(|| main_button(if import.fitting.get() { "Fitting…" } else { "Import" }, finish))}
                {button("Cancel", onclose.reform(drop))}
            </div>
        </div>
    }
}

/// A listener that changes one of the choices.
fn changing<T: 'static>(
    choices: &Choices,
    choose: &Callback<Choices>,
    change: impl Fn(&mut Choices, T) + 'static,
) -> Callback<T> {
    let choices = choices.clone();
    choose.reform(move |value| {
        let mut choices = choices.clone();
        change(&mut choices, value);
        choices
    })
}

fn settings(columns: &[String], choices: &Choices, choose: &Callback<Choices>) -> Vec<Html> {
    let kinds = [
        ((Role::Field, false), "Points of a field"),
        ((Role::Field, true), "A matrix of values"),
        ((Role::Logs, false), "Robot logs or paths"),
    ];
    let set_kind = |choices: &mut Choices, kind| (choices.role, choices.matrix) = kind;
    let column = |label, chosen: Option<usize>, slot: fn(&mut Choices) -> &mut Option<usize>| {
        let named =
            columns.iter().enumerate().map(|(index, name)| (Some(index), name.chars().take(40).collect::<String>()));
        let set = changing(choices, choose, move |choices, column| *slot(choices) = column);
        select(label, [(None, "none".into())].into_iter().chain(named), move |option| *option == chosen, set)
    };
    let mut controls = vec![select(
        "The file holds",
        kinds,
        |kind| *kind == (choices.role, choices.matrix),
        changing(choices, choose, set_kind),
    )];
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
                changing(choices, choose, |choices, order| choices.day_first = order),
            ),
        ]);
    }
    let marks = [(None, "Detect"), (Some(false), "Point: 1.5"), (Some(true), "Comma: 1,5")];
    controls.push(select(
        "Decimal mark",
        marks,
        |mark| *mark == choices.decimal_comma,
        changing(choices, choose, |choices, mark| choices.decimal_comma = mark),
    ));
    controls.extend((!choices.matrix).then(|| {
        check(
            "x and y are longitude and latitude",
            choices.degrees,
            changing(choices, choose, |choices, on| choices.degrees = on),
        )
    }));
    controls
}
