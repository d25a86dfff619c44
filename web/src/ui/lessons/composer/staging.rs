//! A playground of its own in which to set up a passage's scene, or what its answer shows.

use crate::ui::{
    hooks::{Workspace, use_notifier, use_window_event, use_workspace},
    lessons::draft,
    panels::playground::Playground,
    platform::browser,
    services::player::{PlayerOptions, clock::Clock},
    widgets::{
        buttons::{button, icon_button, main_button},
        icon,
    },
};
use lidgpr_model::{
    editor::{
        reducer::{Action, WorkState},
        snapshot::Snapshot,
        view::Shown,
    },
    lesson::{compose::Change, passage::Passage},
};
use yew::prelude::*;

/// Of the reader's prediction.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    Before,
    After,
}

/// The passage at that moment, with a wall of the same maps as its figure.
pub fn start(passage: &Passage, moment: Moment) -> Option<Snapshot> {
    let mut start = passage.after().ok().filter(|_| moment == Moment::After).or(passage.before().ok())?;
    let pictured: Vec<_> = passage.figure.panels.iter().filter_map(|panel| Some(panel.map()?.1)).collect();
    start.view.shown = if pictured.is_empty() { Shown::default() } else { Shown::of(&pictured) };
    Some(start)
}

#[derive(Properties, PartialEq)]
pub struct StagingProps {
    pub moment: Moment,
    pub start: Snapshot,
    /// The user's own work.
    pub playground: Workspace,
    pub onclose: Callback<()>,
}

#[component]
pub fn Staging(StagingProps { moment, start, playground, onclose }: &StagingProps) -> Html {
    let notifier = use_notifier();
    let workspace = use_workspace(PlayerOptions::FULL, || WorkState::new(start.clone(), false));
    let drawer = use_state_eq(|| false);
    // The scene as the draft has it, or `None` once the teacher has cancelled.
    let kept = use_mut_ref(|| Some(workspace.editor().snapshot()));
    let keep = {
        let change = if *moment == Moment::Before { Change::Scene } else { Change::RevealScene };
        let workspace = workspace.clone();
        let kept = kept.clone();
        Callback::from(move |()| {
            let scene = workspace.snapshot();
            let is_new = kept.borrow().as_ref().is_some_and(|kept| *kept != scene);
            let refused = is_new && !draft::change(change(scene.clone()), &notifier);
            if is_new && !refused {
                kept.replace(Some(scene));
            }
            !refused
        })
    };
    // Leaving by any way but Cancel keeps the work.
    let [on_hide, on_leave] = [(); 2].map(|()| keep.clone());
    use_window_event("pagehide", Callback::from(move |_: Event| _ = on_hide.emit(())));
    use_effect_with((), move |()| {
        browser::window().scroll_to_with_x_and_y(0.0, 0.0);
        move || _ = on_leave.emit(())
    });
    let close = onclose.clone();
    let pause = workspace.player.on(Clock::pause);
    let done = move |_| {
        pause.emit(());
        if keep.emit(()) {
            close.emit(());
        }
    };
    let cancel = onclose.reform(move |_| drop(kept.take()));
    let own = playground.clone();
    let take = workspace.on(move |_| Action::Open { snapshot: own.snapshot(), play: false });
    let set_drawer = drawer.setter();
    let show_drawer = Callback::from(move |open| set_drawer.set(open));
    let open = *drawer;
    let (title, advice) = match moment {
        Moment::Before => {
            ("Set up the scene", "The reader starts from this scenario, step and robot, with talking as it is here.")
        }
        Moment::After => (
            "Set up the answer",
            "The reader sees this after predicting. If its step is later than the scene’s, the run plays on to it.",
        ),
    };
    let editor = workspace.editor();
    html! {
        <>
            <section class="lesson staging" aria-label={title}>
                <div><h2>{title}</h2><p>{advice}</p></div>
                <div class="row">
                    <span data-repeats="">{icon_button("Undo in this scene", icon::UNDO, editor.can_undo(), workspace.on(|_| Action::Undo))}</span>
                    {icon_button("Workbench of this scene", icon::WORKBENCH, true, workspace.on_view(|view, _| view.layout = view.layout.other()))}
                    {icon_button("Settings of this scene", icon::SETTINGS, true, show_drawer.reform(move |_| !open))}
                    {button("Take the playground’s scene", take)}
                    {button("Cancel", cancel)}
                    {main_button("Done", done.into())}
                </div>
            </section>
            <Playground {workspace} close_settings={open.then(|| show_drawer.reform(|()| false))} />
        </>
    }
}
