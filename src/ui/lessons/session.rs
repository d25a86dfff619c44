//! The list of lessons, and one exercise on a workspace of its own.

use crate::{
    editor::{
        history::Editor,
        lesson::{LESSONS, Progress},
        reducer::{Action, WorkState},
        snapshot::Snapshot,
        view::{Layout, View},
    },
    ui::{
        hooks::{use_results, use_workspace},
        panels::playground::Playground,
        services::player::PlayerOptions,
        widgets::{
            buttons::{button, group, main_button, toggle},
            text::{prose, row},
        },
    },
};
use yew::prelude::*;

#[component]
pub fn Lessons() -> Html {
    let progress = use_state(|| None::<Progress>);
    let setter = progress.setter();
    let go = Callback::from(move |progress| setter.set(progress));
    if let Some((progress, scene)) = progress.and_then(|progress| Some((progress, progress.scene().ok()?))) {
        return html! { <LessonSession key={format!("{} {}", progress.lesson, progress.exercise)} {progress} {scene} {go} /> };
    }
    let cards = LESSONS.iter().enumerate().map(|(index, lesson)| {
        let onclick = go.reform(move |_| Some(Progress::at(index, 0)));
        html! { <li><button type="button" {onclick}><b>{prose(&lesson.title)}</b><span>{prose(&lesson.about)}</span></button></li> }
    });
    html! { <main class="lessons"><h2>{"Lessons"}</h2><ol>{for cards}</ol></main> }
}

fn on_workbench(snapshot: Snapshot) -> Snapshot {
    Snapshot { view: View { layout: Layout::Workbench, ..snapshot.view }, ..snapshot }
}

#[derive(Properties, PartialEq)]
struct SessionProps {
    progress: Progress,
    scene: Snapshot,
    go: Callback<Option<Progress>>,
}

#[component]
fn LessonSession(SessionProps { progress, scene, go }: &SessionProps) -> Html {
    let workspace = use_workspace(PlayerOptions::FULL, || WorkState::new(on_workbench(scene.clone()), false));
    let (progress, (lesson, exercise)) = (*progress, progress.parts());
    let strip = use_results(&workspace.player, |state| {
        let editor = Editor::new(Snapshot { step: state.clock.step, ..workspace.editor().snapshot() });
        let predict = |(index, choice): (usize, &String)| {
            toggle(choice.into(), false, go.reform(move |_| Some(Progress { prediction: Some(index), ..progress })))
        };
        let (text, actions) = match (
            progress.goal_is_met(&editor, &mut state.run.main.shown),
            progress.prediction,
            progress.solution(),
        ) {
            (true, ..) => (&exercise.outcome, main_button("Next", go.reform(move |_| progress.next()))),
            (false, Some(_), Ok(solution)) => {
                let show =
                    workspace.on(move |_| Action::Open { snapshot: on_workbench(solution.clone()), play: false });
                (&exercise.task, button("Show me", show))
            }
            _ => (
                &exercise.question,
                group("Your prediction", "row", exercise.choices.iter().enumerate().map(predict).collect()),
            ),
        };
        html! { <div><p role="status">{prose(text)}</p>{row([actions, button("Leave the lesson", go.reform(|_| None))])}</div> }
    });
    html! {
        <>
            <section class="lesson" aria-label="Lesson"><div><h2>{prose(&lesson.title)}</h2><p>{prose(&exercise.story)}</p></div>{strip}</section>
            <Playground {workspace} close_settings={go.reform(|()| None)} />
        </>
    }
}
