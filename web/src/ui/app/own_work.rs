//! The user's own workspace: restored from storage or a link at the start, and stored as it changes.

use crate::ui::{
    hooks::{Notice, Notifier, Workspace, use_notifier, use_window_event, use_workspace},
    platform::{address, browser, crash, download, storage},
    services::{
        autosave::{self, Autosave, is_untouched},
        player::{PlayerOptions, Topic},
    },
};
use gloo_timers::callback::Timeout;
use lidgpr::Scenario;
use lidgpr_model::editor::{
    reducer::{Action, WorkState},
    snapshot::Snapshot,
};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

const DELAY_MS: u32 = 250;

#[derive(Clone)]
pub struct OwnWork {
    pub workspace: Workspace,
    /// An embedded page has none.
    autosave: Rc<RefCell<Option<Autosave>>>,
    notifier: Notifier,
}

#[hook]
pub fn use_own_work(embedded: bool) -> OwnWork {
    let autosave = use_mut_ref(|| None);
    let notifier = use_notifier();
    let timer = use_mut_ref(|| None::<Timeout>);
    let workspace = use_workspace(PlayerOptions::FULL, || first_work(embedded, &mut autosave.borrow_mut(), &notifier));
    let own = OwnWork { workspace, autosave, notifier };
    let [saver, leaver] = [(); 2].map(|()| own.clone());
    let save_soon = Callback::from(move |()| {
        let own = saver.clone();
        timer.replace(Some(Timeout::new(DELAY_MS, move || own.save())));
    });
    use_memo((), |()| {
        // A run in play is stored when it stops.
        let player = own.workspace.player.clone();
        let save_soon = save_soon.clone();
        let on_clock = move |()| {
            if !player.clock().playing {
                save_soon.emit(());
            }
        };
        own.workspace.player.subscribe(Topic::Clock, on_clock.into())
    });
    use_effect_with(own.workspace.clone(), move |workspace| {
        let name = &workspace.scenario().name;
        browser::document().set_title(&format!("{} · LiDGPR", if name.is_empty() { "Untitled" } else { name }));
        crash::rescue(workspace.scenario());
        save_soon.emit(());
    });
    use_window_event("pagehide", Callback::from(move |_: Event| leaver.save()));
    own
}

fn first_work(embedded: bool, autosave: &mut Option<Autosave>, notifier: &Notifier) -> WorkState {
    let mut first = Snapshot::of(Scenario::ready("opening").unwrap_throw().clone());
    if !embedded {
        let (restored, work, damage) = Autosave::restore(first);
        *autosave = Some(restored);
        first = work;
        if let Some(error) = damage {
            let offer =
                Callback::from(|()| download::bytes("damaged work", "txt", autosave::damaged_text().as_bytes()));
            let text = format!("Your stored work is damaged and could not be opened ({error}).").into();
            notifier.show(Notice { text, alert: true, offer: Some(("Download it", offer)) });
        }
    }
    let mut work = WorkState::new(first.clone(), is_untouched(&first) && !browser::prefers_reduced_motion());
    if let Some(action) = visit_link(&first, autosave, notifier) {
        work.reduce(action, first.step);
    }
    work
}

/// The action that opens the address's link, if it has one.
fn visit_link(own: &Snapshot, autosave: &mut Option<Autosave>, notifier: &Notifier) -> Option<Action> {
    let snapshot = Snapshot::from_link(&address::part("s")?);
    let snapshot =
        snapshot.inspect_err(|error| notifier.warn(format!("The link could not be opened. {error}."))).ok()?;
    if let Some(autosave) = autosave {
        autosave.visit(&snapshot.scenario);
        if !is_untouched(own) && own.scenario != snapshot.scenario {
            notifier.tell("You are looking at a link. Your own work is safe: Undo brings it back, and if you edit here it moves to Scenes.");
        }
    }
    Some(Action::Open { snapshot, play: address::part("play").is_some() && !browser::prefers_reduced_motion() })
}

impl OwnWork {
    fn save(&self) {
        let workspace = self.workspace.latest();
        let mut autosave = self.autosave.borrow_mut();
        let Some(autosave) = autosave.as_mut().filter(|_| !workspace.editor().in_gesture()) else { return };
        let saved = autosave.save(workspace.snapshot());
        if saved.left_link {
            address::replace_fragment("");
        }
        saved.problem.inspect(|problem| self.complain(problem));
    }

    pub fn warn_if_storage_is_blocked(&self) {
        if self.autosave.borrow().is_some() && storage::is_blocked() {
            self.complain(storage::BLOCKED);
        }
    }

    fn complain(&self, problem: &str) {
        let workspace = self.workspace.clone();
        let offer = Callback::from(move |()| download::scenario(workspace.latest().scenario()));
        let text =
            format!("This browser {problem}, so your work will not survive a reload. Save it as a file to keep it.");
        self.notifier.show(Notice { text: text.into(), alert: true, offer: Some(("Download the file", offer)) });
    }

    /// Opens the link that the address has changed to, if it has one.
    pub fn follow_address(&self) {
        if address::part("s").is_some() {
            let fragment = address::fragment();
            self.save();
            address::replace_fragment(&fragment);
            let action = visit_link(&self.workspace.snapshot(), &mut self.autosave.borrow_mut(), &self.notifier);
            action.into_iter().for_each(|action| self.workspace.dispatch(action));
        }
    }

    /// Swaps in other work, and puts what was there aside.
    pub fn open(&self, snapshot: Snapshot, play: bool) {
        self.autosave.borrow().iter().for_each(|autosave| autosave.put_aside(&self.workspace.snapshot()));
        self.notifier.clear();
        self.workspace.dispatch(Action::Open { snapshot, play: play && !browser::prefers_reduced_motion() });
    }

    /// Swaps in a scene or a file, from its start and in the present layout.
    pub fn open_scenario(&self, scenario: Scenario, play: bool) {
        let mut view = self.workspace.latest().view().for_new_scene();
        // A sensor network's agents all hold much the same map, and one of them shown large says more.
        view.enlarged = scenario.field.is_none() && scenario.agents.len() > 16;
        self.open(Snapshot { scenario, step: 0, view }, play);
    }
}
