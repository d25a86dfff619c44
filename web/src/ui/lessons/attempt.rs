//! Follows how the run on screen stands against an exercise's task.

use crate::ui::{hooks::Workspace, services::player::Topic};
use lidgpr_model::{
    editor::snapshot::Snapshot,
    lesson::task::{Attempt, Task},
    player::state::PlayerState,
};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, Default, PartialEq)]
pub struct Standing {
    pub attempt: Attempt,
    /// Whether the run is no longer the one that the story describes.
    pub moved_on: bool,
    /// Whether the task has been done, even if the run has changed since.
    pub done: bool,
}

/// A value that a drag or play only passes through earns neither a hint nor the exercise.
fn standing(task: &Task, state: &mut PlayerState, done: bool) -> Standing {
    let shown = &mut state.run.main.shown;
    let attempt = match (!state.clock.playing).then(|| task.judge(&state.view, shown)) {
        Some(Attempt::Wrong(_)) if state.editing => Attempt::NotBegun,
        attempt => attempt.unwrap_or_default(),
    };
    let done = done || (matches!(attempt, Attempt::Right(_)) && !state.editing);
    Standing { attempt, moved_on: !task.is_at_start(shown), done }
}

/// Gives the standing, and a way to forget that the task was done.
#[hook]
pub fn use_standing(workspace: &Workspace, task: &Rc<Task>) -> (Standing, Callback<()>) {
    let latest = use_mut_ref(Standing::default);
    let update = use_force_update();
    // Results come many times for one run as its curves fill in, and some measures are slow.
    let judged = use_mut_ref(|| None::<(Snapshot, [bool; 2])>);
    let follow = {
        let workspace = workspace.clone();
        let task = task.clone();
        let latest = latest.clone();
        let judged = judged.clone();
        let update = update.clone();
        move |()| {
            // Just after Again, the run on screen is still the one that met the task.
            if !workspace.is_followed() || !workspace.player.with(|state| state.run.is_ready()) {
                return;
            }
            let seen =
                Some((workspace.snapshot(), workspace.player.with(|state| [state.clock.playing, state.editing])));
            if judged.replace(seen.clone()) != seen {
                let done = latest.borrow().done;
                let now = workspace.player.with(|state| standing(&task, state, done));
                if latest.replace(now.clone()) != now {
                    update.force_update();
                }
            }
        }
    };
    use_memo((), |()| workspace.player.subscribe(Topic::Results, follow.into()));
    let now = latest.borrow().clone();
    let forget = move |()| {
        latest.take();
        judged.take();
        update.force_update();
    };
    (now, forget.into())
}
