//! One exercise: a strip that leads through it, above a playground of its own.

use super::reading::{Destination, Guess};
use crate::ui::{
    hooks::{Workspace, use_window_event, use_workspace},
    panels::playground::Playground,
    platform::browser,
    services::player::{PlayerOptions, Topic},
    widgets::{
        buttons::{button, group, icon_button, main_button},
        icon,
        text::{prose, row},
    },
};
use lidgpr_model::{
    editor::{
        reducer::{Action, WorkState},
        snapshot::Snapshot,
    },
    lesson::progress::Progress,
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SessionProps {
    pub progress: Progress,
    pub scene: Snapshot,
    pub go: Callback<Destination>,
    /// It gets the lesson, once its last exercise is done.
    pub onfinish: Callback<usize>,
}

/// Turns true once the run on screen meets the exercise's goal.
#[hook]
fn use_goal(workspace: &Workspace, progress: Progress) -> UseStateHandle<bool> {
    let done = use_state_eq(|| false);
    let workspace = workspace.clone();
    let setter = done.setter();
    use_effect_with(progress, move |&progress| {
        let player = workspace.player.clone();
        let check = move |()| {
            // Just after Again, the run on screen is still the one that met the goal.
            if workspace.is_followed()
                && workspace
                    .player
                    .with(|state| state.run.is_ready() && progress.goal_is_met(&state.view, &mut state.run.main.shown))
            {
                setter.set(true);
            }
        };
        let subscription = player.subscribe(Topic::Results, check.into());
        move || drop(subscription)
    });
    done
}

#[component]
pub fn LessonSession(SessionProps { progress, scene, go, onfinish }: &SessionProps) -> Html {
    let workspace = use_workspace(PlayerOptions::FULL, || WorkState::new(scene.clone(), false));
    let (progress, (lesson, exercise)) = (*progress, progress.parts());
    let guess = use_state_eq(Guess::default);
    let done = use_goal(&workspace, progress);
    let drawer = use_state_eq(|| false);
    let onfinish = onfinish.clone();
    use_effect_with(*done && progress.ends_its_lesson(), move |finished| {
        if *finished {
            onfinish.emit(progress.lesson);
        }
    });
    let selector = format!("[data-control={}]", exercise.control);

    let set_guess = guess.setter();
    let set_drawer = drawer.setter();
    let pointed = selector.clone();
    let predict = Callback::from(move |choice| {
        set_guess.set(Guess::Chose(choice));
        if browser::find(&pointed).is_none() {
            set_drawer.set(true);
        }
        browser::reveal(pointed.clone());
    });
    let solver = workspace.clone();
    let solve = Callback::from(move |()| {
        progress.solution().into_iter().for_each(|snapshot| solver.dispatch(Action::Open { snapshot, play: false }))
    });
    let opener = workspace.clone();
    let scene = scene.clone();
    let set_guess = guess.setter();
    let set_done = done.setter();
    let again = Callback::from(move |()| {
        opener.dispatch(Action::Open { snapshot: scene.clone(), play: false });
        set_guess.set(Guess::Awaited);
        set_done.set(false);
    });
    let leave = Destination::Lesson(progress.lesson);
    let towards = |target: Option<Progress>| go.reform(move |()| target.map_or(leave, Destination::Exercise));

    // A presenter's remote shows the answer and then moves on, through every lesson.
    let (forwards, backwards) =
        if *done { (towards(progress.next()), again.clone()) } else { (solve.clone(), towards(progress.previous())) };
    let remote = move |event: KeyboardEvent| {
        let action = [("PageDown", &forwards), ("PageUp", &backwards)].into_iter().find(|(key, _)| *key == event.key());
        if let Some((_, action)) = action.filter(|_| !event.ctrl_key()) {
            event.prevent_default();
            action.emit(());
        }
    };
    use_window_event("keydown", remote.into());

    let (lead, text, actions) = match *guess {
        _ if *done => {
            let next = progress.next().filter(|_| !progress.ends_its_lesson());
            let onward =
                main_button(if next.is_some() { "Next" } else { "Back to the lesson" }, towards(next).reform(drop));
            (
                guess.verdict(&exercise.choices, exercise.answer),
                &exercise.outcome,
                row([onward, button("Again", again.reform(drop))]),
            )
        }
        Guess::Awaited => {
            let choices = exercise
                .choices
                .iter()
                .enumerate()
                .map(|(index, choice)| button(choice.as_str(), predict.reform(move |_| index)));
            ("Predict.".into(), &exercise.question, group("Your prediction", "row", choices.collect()))
        }
        _ => ("Now try it.".into(), &exercise.task, row([button("Show me", solve.reform(drop))])),
    };
    let pointing = *guess != Guess::Awaited && !*done;
    let set_drawer = drawer.setter();
    let open = *drawer;
    let show_drawer = Callback::from(move |open| set_drawer.set(open));
    html! {
        <>
            <section class={classes!("lesson", done.then_some("done"))} aria-label="Lesson">
                <div>
                    <h2>
                        {prose(&format!("{}. {}", progress.lesson + 1, lesson.title))}
                        <span class="aside">{format!(" {} of {}", progress.exercise + 1, lesson.exercises().len())}</span>
                    </h2>
                    <p>{prose(&exercise.story)}</p>
                </div>
                <div><p role="status"><b>{lead}</b>{" "}{prose(text)}</p>{actions}</div>
                <div class="row">
                    {icon_button("Settings of this exercise", icon::SETTINGS, true, show_drawer.reform(move |_| !open))}
                    {icon_button("Leave the exercise", icon::CLOSE, true, towards(None).reform(drop))}
                </div>
                <style>{pointing.then(|| format!("{selector}{{outline:var(--pointer);outline-offset:3px}}"))}</style>
            </section>
            <Playground {workspace} close_settings={open.then(|| show_drawer.reform(|()| false))}
                pointed={AttrValue::from(exercise.control.as_str())} />
        </>
    }
}
