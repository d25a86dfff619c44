//! One piece of work with its own player. The playground has one, and so does each live figure.

use super::notices::use_notifier;
use crate::ui::services::player::{Player, PlayerOptions};
use lidgpr::Scenario;
use lidgpr_model::editor::{
    edit::Edit,
    history::Editor,
    reducer::{Action, WorkState},
    snapshot::Snapshot,
    view::View,
};
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

/// The reducer's state.
struct Store {
    /// The `Rc` is new after each action, which is how a change is told.
    work: Rc<WorkState>,
    newest: Shared,
}

type Shared = Rc<RefCell<Rc<WorkState>>>;

impl Reducible for Store {
    type Action = (Action, usize);

    fn reduce(self: Rc<Self>, (action, step): Self::Action) -> Rc<Self> {
        let mut work = WorkState::clone(&self.work);
        work.reduce(action, step);
        let work = Rc::new(work);
        self.newest.replace(work.clone());
        Rc::new(Self { work, newest: self.newest.clone() })
    }
}

/// The work as of one render, and the way to change it. It goes down to components as a prop.
#[derive(Clone)]
pub struct Workspace {
    pub work: Rc<WorkState>,
    pub player: Player,
    /// As of the latest render, and as of the latest action. On a busy page, events and frames come between the two.
    latest: Shared,
    newest: Shared,
    dispatcher: UseReducerDispatcher<Store>,
}

impl PartialEq for Workspace {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.work, &other.work)
    }
}

/// Starts from what `first` gives. A refused edit is shown as a notice.
#[hook]
pub fn use_workspace<F>(options: PlayerOptions, first: F) -> Workspace
where
    F: FnOnce() -> WorkState,
{
    let start = || {
        let work = Rc::new(first());
        Store { newest: Rc::new(work.clone().into()), work }
    };
    let store = use_reducer(start);
    let notifier = use_notifier();
    let work = store.work.clone();
    let player = Player::clone(&use_memo((), |()| Player::new(&work, options)));
    let latest = use_mut_ref(|| work.clone());
    // The player turns to the new scenario before any child renders, so that the two always agree.
    if !Rc::ptr_eq(&latest.replace(work.clone()), &work) {
        player.follow(&work);
        work.refusal.iter().for_each(|refusal| notifier.warn(refusal.clone()));
        work.remark.into_iter().for_each(|remark| notifier.tell(remark));
    }
    Workspace { work, player, latest, newest: store.newest.clone(), dispatcher: store.dispatcher() }
}

impl Workspace {
    pub fn editor(&self) -> &Editor {
        &self.work.editor
    }

    pub fn scenario(&self) -> &Scenario {
        &self.work.editor.scenario
    }

    pub fn view(&self) -> &View {
        &self.work.editor.view
    }

    /// The workspace as of the latest render, for a callback that has outlived its own.
    pub fn latest(&self) -> Self {
        Self { work: self.latest.borrow().clone(), ..self.clone() }
    }

    /// The scenario as of the latest action, which may not have been rendered. It is safe to ask during a panic.
    pub fn newest_scenario(&self) -> Option<Scenario> {
        Some(self.newest.try_borrow().ok()?.editor.scenario.clone())
    }

    /// Whether a drag is under way, as of the latest action.
    pub fn in_gesture(&self) -> bool {
        self.newest.borrow().gesture.is_some()
    }

    /// Whether the player has been told of every action so far.
    pub fn is_followed(&self) -> bool {
        Rc::ptr_eq(&self.newest.borrow(), &self.latest.borrow())
    }

    /// The work at the step on screen.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { step: self.player.clock().step, ..self.latest().editor().snapshot() }
    }

    pub fn dispatch(&self, action: Action) {
        self.dispatcher.dispatch((action, self.player.clock().step));
    }

    /// A listener that acts.
    pub fn on<T: 'static>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T> {
        let workspace = self.clone();
        Callback::from(move |value| workspace.dispatch(action(value)))
    }

    /// A listener that edits the scenario.
    pub fn on_edit<T: 'static>(&self, edit: impl Fn(T) -> Edit + 'static) -> Callback<T> {
        self.on(move |value| Action::Edit(edit(value)))
    }

    /// A listener that changes the view.
    pub fn on_view<T: 'static>(&self, change: impl Fn(&mut View, T) + Clone + 'static) -> Callback<T> {
        self.on(move |value| {
            let change = change.clone();
            Action::view(move |view| change(view, value))
        })
    }
}
