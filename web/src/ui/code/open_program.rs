//! The program that is open: its draft, which is stored at every edit, and what the rest of the page knows of it.

use crate::ui::{
    hooks::{Notice, Notifier, Workspace, use_notifier, use_window_event},
    platform::{address, download, storage},
};
use lidgpr::{Error, Scenario, unstable::files::open_text};
use lidgpr_model::{code::keeping, editor::snapshot::Snapshot};
use std::{cell::RefCell, collections::BTreeMap, rc::Rc};
use wasm_bindgen_futures::spawn_local;
use web_sys::{File, StorageEvent};
use yew::prelude::*;

thread_local! {
    /// The drafts that storage would not take, by key. They last until a reload.
    static UNSTORED: RefCell<BTreeMap<String, AttrValue>> = RefCell::default();
}

/// What the tab shows in place of the playground's run.
#[derive(Clone, PartialEq)]
pub enum InView {
    /// What is in the editor, and the scenario that it runs on.
    Program(AttrValue, Scenario),
    /// The answer to a challenge without code.
    Sketch(Workspace),
}

/// The context by which the page's header reaches the editor.
#[derive(Clone, Default, PartialEq)]
pub struct OpenProgram {
    pub shown: Rc<RefCell<Option<InView>>>,
    /// A file that the user has opened, and what to call once it has been taken.
    pub file: Option<(File, Callback<()>)>,
}

impl OpenProgram {
    /// While an editor is open, what a link holds: the scenario, and the parts of the address that carry the program.
    pub fn link(&self) -> Result<Option<(Snapshot, Option<String>)>, Error> {
        let Some(InView::Program(program, scenario)) = self.shown.borrow().clone() else { return Ok(None) };
        Ok(Some((Snapshot::of(scenario), Some(format!("code&program={}", keeping::to_link(&program)?)))))
    }

    pub fn sketch(&self) -> Option<Workspace> {
        let Some(InView::Sketch(workspace)) = self.shown.borrow().clone() else { return None };
        Some(workspace)
    }
}

/// The file, if there is just one and it is a program.
pub fn only_program(files: &[File]) -> Option<&File> {
    files.first().filter(|file| files.len() == 1 && file.name().to_lowercase().ends_with(".py"))
}

pub fn download_program(program: &str) {
    download::bytes("program", "py", program.as_bytes());
}

/// The text of a draft, which begins as `starter`, and the way to change it.
#[hook]
pub fn use_draft(draft: &str, starter: &AttrValue) -> (AttrValue, Callback<AttrValue>) {
    let key = keeping::draft_key(draft);
    let notifier = use_notifier();
    let text = use_state_eq(|| {
        let unstored = UNSTORED.with_borrow(|drafts| drafts.get(&key).cloned());
        unstored.or_else(|| storage::read(&key).map(Into::into)).unwrap_or(starter.clone())
    });
    // Another window's edits come here, where otherwise the next key would write over them.
    let follower = (key.clone(), text.setter(), starter.clone());
    let follow = move |event: StorageEvent| {
        let (key, text, starter) = &follower;
        if event.key().as_ref() == Some(key) {
            text.set(event.new_value().map_or(starter.clone(), Into::into));
        }
    };
    use_window_event("storage", follow.into());
    let setter = text.setter();
    let starter = starter.clone();
    let edit = move |edited: AttrValue| {
        store(&key, &edited, &starter, &notifier);
        setter.set(edited);
    };
    ((*text).clone(), edit.into())
}

/// An embedded page stores nothing. A draft that is the starter is not stored, so that a better starter can replace it.
fn store(key: &str, text: &AttrValue, starter: &str, notifier: &Notifier) {
    let is_embedded = address::part("embed").is_some();
    if !is_embedded && text == starter {
        storage::remove(key);
    }
    if !is_embedded && (text == starter || storage::write(key, text).is_ok()) {
        UNSTORED.with_borrow_mut(|drafts| drafts.remove(key));
    } else if UNSTORED.with_borrow_mut(|drafts| drafts.insert(key.into(), text.clone())).is_none() && !is_embedded {
        notifier.warn("This browser will not store your program. To keep it past a reload, press Download.");
    }
}

/// Replaces a draft, and offers what it was.
pub fn replace(old: AttrValue, new: AttrValue, edit: &Callback<AttrValue>, notifier: &Notifier, news: String) {
    let offer = Some(("Take it back", edit.reform(move |()| old.clone())));
    edit.emit(new);
    notifier.show(Notice { text: news.into(), alert: false, offer });
}

/// Tells the page what Share is to share.
#[hook]
pub fn use_in_view(in_view: Option<InView>) {
    let shown = use_context::<OpenProgram>().unwrap_or_default().shown;
    use_effect_with(in_view, move |in_view| {
        let own = in_view.clone();
        if own.is_some() {
            shown.replace(own.clone());
        }
        // Another may have taken its place already.
        move || drop(shown.borrow_mut().take_if(|shown| Some(&*shown) == own.as_ref()))
    });
}

/// Tells the page what is open, and takes a file that the page was given.
#[hook]
pub fn use_open_program(in_view: Option<(AttrValue, Scenario)>, text: &AttrValue, edit: &Callback<AttrValue>) {
    let open = use_context::<OpenProgram>().unwrap_or_default();
    let notifier = use_notifier();
    let file = open.file.filter(|_| in_view.is_some());
    use_in_view(in_view.map(|(program, scenario)| InView::Program(program, scenario)));
    let old = text.clone();
    let edit = edit.clone();
    use_effect_with(file.as_ref().map(|(file, _)| file.clone()), move |_| {
        let Some((file, ontaken)) = file else { return };
        spawn_local(async move {
            match read(&file).await {
                Ok(new) => replace(old, new.into(), &edit, &notifier, format!("{} is in the editor.", file.name())),
                Err(error) => notifier.warn(format!("{} could not be opened. {error}", file.name())),
            }
            ontaken.emit(());
        });
    });
}

async fn read(file: &File) -> Result<String, Error> {
    keeping::check_length(file.size() as usize)?;
    let bytes = gloo_file::futures::read_as_bytes(&gloo_file::File::from(file.clone())).await;
    let bytes = bytes.map_err(|_| Error::Unreadable("The browser cannot read it.".into()))?;
    open_text(&bytes, |text| Ok(text.replace("\r\n", "\n").replace('\r', "\n")))
}
