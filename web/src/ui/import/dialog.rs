//! Opens a scenario at once, and previews data files so that the guesses can be changed. A worker reads them.

use super::{
    preview,
    read::{Opened, read},
    recording::RecordingView,
};
use crate::ui::{
    hooks::{Notifier, use_notifier},
    platform::{browser, worker::Worker},
    services::chosen_challenge,
    widgets::{
        buttons::{button, main_button},
        modal::Modal,
    },
};
use lidgpr::{
    Scenario,
    unstable::files::{
        import::{Choices, Selection},
        recording::Recording,
    },
};
use lidgpr_model::worker::{
    WorkerReply,
    import::{ImportReply, ImportRequest, Reading},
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
    /// It gets the name and the bytes of a file that holds a lesson, and the app then unmounts this component.
    pub onlesson: Callback<(String, Vec<u8>)>,
    pub onclose: Callback<()>,
}

struct Import {
    props: OpenFilesProps,
    notifier: Notifier,
    update: UseForceUpdateHandle,
    /// Set once the file has turned out to hold data.
    worker: OnceCell<Worker>,
    /// The last request was for another part of the file.
    selecting: Cell<bool>,
    reading: RefCell<Option<Reading>>,
    /// Requests that have had no reply yet.
    pending: Cell<usize>,
    fitting: Cell<bool>,
    /// Set if the file has turned out to be one.
    recording: OnceCell<Rc<Recording>>,
}

fn named(files: &[File]) -> String {
    match files {
        [file] => file.name(),
        _ => format!("{} files", files.len()),
    }
}

impl Import {
    async fn begin(this: Weak<Self>, files: Vec<File>) -> Option<()> {
        if files.iter().map(|file| file.size()).sum::<f64>() > 2e6 {
            this.upgrade()?.notifier.tell(format!("Reading {}…", named(&files)));
            browser::yield_now().await;
        }
        let outcome = read(&files).await;
        let import = this.upgrade()?;
        match outcome {
            Ok(Opened::Scenario(scenario)) => import.props.onopen.emit(scenario),
            Ok(Opened::Lesson(bytes)) => import.props.onlesson.emit((named(&files), bytes)),
            Ok(Opened::Challenge(challenge)) => {
                import.props.onclose.emit(());
                chosen_challenge::choose(Some(&challenge));
            }
            Ok(Opened::Recording(recording)) => {
                import.recording.get_or_init(|| Rc::new(recording));
                import.notifier.clear();
                import.update.force_update();
            }
            Ok(Opened::Data(request, bytes)) => {
                match Worker::start_reader(move |reply| _ = this.upgrade().map(|import| import.on_reply(reply))) {
                    Ok(worker) => drop(import.worker.set(worker)),
                    Err(reason) => import.refuse(format!("{reason}.")),
                }
                import.send(request, &bytes);
            }
            Err(error) => import.refuse(error.to_string()),
        }
        Some(())
    }

    fn send(&self, request: ImportRequest, bytes: &[u8]) {
        self.pending.set(self.pending.get() + 1);
        self.worker.get().inspect(|worker| worker.send(&request, bytes));
        self.update.force_update();
    }

    fn refuse(&self, reason: String) {
        self.props.onclose.emit(());
        let verb = if self.props.files.len() > 1 { "were" } else { "was" };
        self.notifier.warn(format!("{} {verb} not opened. {reason}", named(&self.props.files)));
    }

    fn on_reply(&self, reply: WorkerReply) {
        self.pending.set(self.pending.get().saturating_sub(1));
        self.update.force_update();
        let selecting = self.selecting.replace(self.selecting.get() && self.pending.get() > 0);
        let reason = match reply {
            WorkerReply::Import(ImportReply::Reading(reading)) if self.pending.get() == 0 => {
                self.notifier.clear();
                return drop(self.reading.replace(Some(*reading)));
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
            Some(reading) => {
                reading.preview = Err(reason);
                // The columns are those of the part before.
                reading.columns.retain(|_| !selecting);
            }
            None => self.refuse(reason),
        }
    }
}

#[component]
pub fn OpenFiles(props: &OpenFilesProps) -> Html {
    let notifier = use_notifier();
    let update = use_force_update();
    let import = use_memo((), |()| {
        let (worker, selecting, reading, pending, fitting) = Default::default();
        Import {
            props: props.clone(),
            notifier,
            update,
            worker,
            selecting,
            reading,
            pending,
            fitting,
            recording: OnceCell::new(),
        }
    });
    let this = Rc::downgrade(&import);
    use_memo((), |()| {
        let files = props.files.clone();
        spawn_local(async move { _ = Import::begin(this, files).await });
    });
    html! {
        if import.worker.get().is_some() {
            <Modal class="wide" title={format!("Import {}", named(&props.files))} onclose={props.onclose.clone()}>{view(&import)}</Modal>
        } else if let Some(recording) = import.recording.get() {
            <Modal class="widest" title={format!("Recording {}", named(&props.files))} onclose={props.onclose.clone()}>
                <RecordingView recording={recording.clone()} onopen={props.onopen.clone()} />
            </Modal>
        }
    }
}

fn view(import: &Rc<Import>) -> Html {
    let reading = import.reading.borrow();
    let [choosing, selecting, finishing] = [(); 3].map(|()| import.clone());
    let Some(reading) = &*reading else {
        return html! { <p class="row"><progress aria-label="Reading" />{"Reading…"}</p> };
    };
    let choose = Callback::from(move |choices: Choices| {
        choosing.reading.borrow_mut().iter_mut().for_each(|reading| reading.choices = choices.clone());
        choosing.send(ImportRequest::Choose(choices), &[]);
    });
    let select = Callback::from(move |selection: Selection| {
        // The list shows the part that was asked for, even if that turns out to be unreadable.
        for menu in selecting.reading.borrow_mut().iter_mut().flat_map(|reading| &mut reading.menus) {
            let asked = menu.names.iter().position(|name| Some(name.as_str()) == selection.get(menu.kind));
            menu.chosen = asked.unwrap_or(menu.chosen);
        }
        selecting.selecting.set(true);
        selecting.send(ImportRequest::Select(selection), &[]);
    });
    let finish = Callback::from(move |_| {
        if !finishing.fitting.replace(true) {
            finishing.send(ImportRequest::Import, finishing.props.current.to_json().as_bytes());
        }
    });
    html! {
        <>
            {preview::view(reading, &choose, &select)}
            <div class="row import-actions">
                {reading.preview.is_ok().then(|| main_button(if import.fitting.get() { "Fitting…" } else { "Import" }, finish))}
                {button("Cancel", import.props.onclose.reform(drop))}
            </div>
        </>
    }
}
