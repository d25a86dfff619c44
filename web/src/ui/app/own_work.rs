//! The user's own workspace: restored from storage or a link at the start, and stored as it changes.

use super::route::LinkOptions;
use crate::ui::{
    hooks::{Notice, Notifier, Workspace, use_notifier, use_window_event, use_workspace},
    platform::{
        address, browser, crash, download,
        storage::{self, LocalStorage},
    },
    services::{
        earlier_work,
        player::{PlayerOptions, Topic},
    },
};
use gloo_timers::callback::Timeout;
use lidgpr::Scenario;
use lidgpr_model::editor::{
    autosave::{Autosave, Damage, is_untouched},
    controls::Hidden,
    earlier,
    history::Editor,
    local_store::StoreFault,
    reducer::{Action, WorkState},
    snapshot::Snapshot,
};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const DELAY_MS: u32 = 250;

#[derive(Clone)]
pub struct OwnWork {
    pub workspace: Workspace,
    pub options: UseStateHandle<LinkOptions>,
    /// An embedded page has none.
    keeper: Rc<RefCell<Option<Keeper>>>,
    notifier: Notifier,
}

struct Keeper {
    autosave: Autosave<LocalStorage>,
    /// While a link is only looked at, the work from before it, with its undo history.
    before_link: Option<Editor>,
}

#[hook]
pub fn use_own_work() -> OwnWork {
    let options = use_state_eq(LinkOptions::of_address);
    let keeper = use_mut_ref(|| None);
    let notifier = use_notifier();
    let timer = use_mut_ref(|| None::<Timeout>);
    let workspace =
        use_workspace(PlayerOptions::FULL, || first_work(options.embedded, &mut keeper.borrow_mut(), &notifier));
    let own = OwnWork { workspace, options, keeper, notifier };
    let [saver, leaver, starter, announcer] = [(); 4].map(|()| own.clone());
    let save_soon = Callback::from(move |()| {
        let own = saver.clone();
        timer.replace(Some(Timeout::new(DELAY_MS, move || own.save())));
    });
    use_memo((), |()| {
        let workspace = own.workspace.clone();
        crash::rescue(move || workspace.newest_scenario().map(|scenario| scenario.to_json()));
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
        save_soon.emit(());
    });
    use_effect_with(own.workspace.editor().swaps, move |_| announcer.offer_way_back());
    use_effect_with((), move |()| {
        if starter.keeper.borrow().is_some() && storage::is_blocked() {
            starter.complain(StoreFault::Blocked);
        }
        starter.file_earlier_work();
    });
    use_window_event("pagehide", Callback::from(move |_: Event| leaver.save()));
    own
}

fn first_work(embedded: bool, keeper: &mut Option<Keeper>, notifier: &Notifier) -> WorkState {
    let mut first = Snapshot::of(Scenario::ready("opening").unwrap_throw().clone());
    if !embedded {
        let (autosave, work, damage) = Autosave::restore(LocalStorage, first);
        *keeper = Some(Keeper { autosave, before_link: None });
        first = work;
        if let Some(Damage { error, text }) = damage {
            let offer = Callback::from(move |()| download::bytes("damaged work", "txt", text.as_bytes()));
            let text = format!("Your stored work is damaged and could not be opened ({error}).").into();
            notifier.show(Notice { text, alert: true, offer: Some(("Download it", offer)) });
        }
    }
    let plays = is_untouched(&first) && !browser::prefers_reduced_motion();
    let mut work = WorkState::new(first, plays);
    if let Some(action) = visit_link(work.editor.clone(), keeper, notifier) {
        work.reduce(action, 0);
    }
    work
}

/// The action that opens the address's link, if it has one. Undo cannot lead out of a link.
fn visit_link(own: Editor, keeper: &mut Option<Keeper>, notifier: &Notifier) -> Option<Action> {
    let link = Snapshot::from_link(&address::part("s")?);
    let link = link.inspect_err(|error| notifier.warn(format!("The link could not be opened. {error}."))).ok()?;
    if let Some(keeper) = keeper {
        keeper.autosave.visit(&link.scenario, &own.snapshot());
        keeper.before_link.get_or_insert(own);
    }
    let play = address::part("play").is_some() && !browser::prefers_reduced_motion();
    Some(Action::Replace { editor: Editor::new(link).into(), play })
}

/// A link's program stays, since it is still in the editor.
fn forget_link_in_address() {
    if address::part("s").is_some() {
        let program = address::part("program").map(|program| format!("code&program={program}"));
        address::replace_fragment(&program.unwrap_or_default());
    }
}

impl OwnWork {
    fn with_keeper<R>(&self, act: impl FnOnce(&mut Keeper) -> R) -> Option<R> {
        self.keeper.borrow_mut().as_mut().map(act)
    }

    fn save(&self) {
        if self.workspace.latest().editor().in_gesture() {
            return;
        }
        let Some(saved) = self.with_keeper(|keeper| keeper.autosave.save(self.workspace.snapshot())) else { return };
        if saved.left_link {
            self.with_keeper(|keeper| keeper.before_link = None);
            forget_link_in_address();
        }
        saved.fault.into_iter().for_each(|fault| self.complain(fault));
        self.file_earlier_work();
    }

    /// Hands what has been put aside to the database, and speaks up if that refuses it.
    fn file_earlier_work(&self) {
        let Some(aside) = self.with_keeper(|keeper| keeper.autosave.take_aside()) else { return };
        let notifier = self.notifier.clone();
        spawn_local(async move {
            if let Some(text) = earlier_work::keep(aside).await.pop() {
                let save = move |()| download::bytes("earlier work", "json", earlier::scenario_text(&text).as_bytes());
                let text = "This browser has no room left to keep a piece of your work under Scenes.".into();
                notifier.show(Notice { text, alert: true, offer: Some(("Download it", save.into())) });
            }
        });
    }

    fn complain(&self, fault: StoreFault) {
        let workspace = self.workspace.clone();
        let offer = Callback::from(move |()| download::scenario(workspace.latest().scenario()));
        let text = match fault {
            StoreFault::Blocked => "This browser blocks storage, so your work will not survive a reload.",
            StoreFault::Full => "This browser has no room left to reopen this work. After a reload, look under Scenes.",
        };
        self.notifier.show(Notice { text: text.into(), alert: true, offer: Some(("Download the file", offer)) });
    }

    fn offer_way_back(&self) {
        let shown = self.workspace.scenario();
        let displaced = self.with_keeper(|Keeper { autosave, before_link }| {
            let own = before_link.as_ref().filter(|_| autosave.is_visiting(shown));
            own.is_some_and(|own| !is_untouched(&own.snapshot()) && own.scenario != *shown)
        });
        if displaced == Some(true) {
            let own = self.clone();
            let offer = Some(("Back to my work", Callback::from(move |()| own.leave_link())));
            self.notifier.show(Notice { text: "This is a link. Your own work is safe.".into(), alert: false, offer });
        }
    }

    fn leave_link(&self) {
        self.save();
        if let Some(editor) = self.with_keeper(|keeper| keeper.before_link.take()).flatten() {
            self.with_keeper(|keeper| keeper.autosave.end_visit());
            forget_link_in_address();
            self.show_all_controls();
            self.notifier.clear();
            self.workspace.dispatch(Action::Replace { editor: editor.into(), play: false });
        }
    }

    fn show_all_controls(&self) {
        self.options.set(LinkOptions { hidden: Hidden::default(), ..*self.options });
    }

    /// Opens the link that the address has changed to, or leaves one if the browser has gone back from it.
    pub fn follow_address(&self) {
        let fragment = address::fragment();
        if fragment.is_empty() {
            self.leave_link();
        } else if address::part("s").is_some() {
            self.save();
            address::replace_fragment(&fragment);
            let mut own = self.workspace.latest().editor().clone();
            own.step = self.workspace.player.clock().step;
            let action = visit_link(own, &mut self.keeper.borrow_mut(), &self.notifier);
            if let Some(action) = action {
                self.options.set(LinkOptions::of_address());
                self.workspace.dispatch(action);
                self.file_earlier_work();
            }
        }
    }

    /// Swaps in other work, and puts what was there aside.
    fn open(&self, snapshot: Snapshot, play: bool) {
        self.with_keeper(|keeper| keeper.autosave.put_aside(&self.workspace.snapshot()));
        self.file_earlier_work();
        self.notifier.clear();
        self.workspace.dispatch(Action::Open { snapshot, play: play && !browser::prefers_reduced_motion() });
    }

    /// Swaps in earlier work as it was left, whatever a link has hidden.
    pub fn reopen(&self, work: Snapshot) {
        self.show_all_controls();
        self.open(work, false);
    }

    /// Swaps in a scene or a file, from its start and in the present layout.
    pub fn open_scenario(&self, scenario: Scenario, play: bool) {
        let mut view = self.workspace.latest().view().for_new_scene();
        // A sensor network's agents all hold much the same map, and one of them shown large says more.
        view.enlarged = scenario.field.is_none() && scenario.agents.len() > 16;
        self.open(Snapshot { scenario, step: 0, view }, play);
    }
}
