//! One exercise: a strip that leads through it, above a playground of its own.

use super::{
    attempt::{Standing, use_standing},
    book::{Book, Destination},
    reading::Guess,
};
use crate::ui::{
    hooks::{use_window_event, use_workspace},
    panels::playground::Playground,
    platform::browser,
    services::player::PlayerOptions,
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
    lesson::{
        progress::Progress,
        task::{Attempt, Task},
    },
};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SessionProps {
    pub book: Book,
    pub task: Rc<Task>,
    pub go: Callback<Destination>,
    /// It gets the lesson, once its last exercise is done.
    pub onfinish: Callback<usize>,
}

/// What the strip's buttons do.
struct Commands {
    predict: Callback<usize>,
    solve: Callback<()>,
    /// Brings the scene back. `again` also asks the question afresh.
    start_over: Callback<()>,
    again: Callback<()>,
    onward: Callback<()>,
}

#[component]
pub fn LessonSession(SessionProps { book, task, go, onfinish }: &SessionProps) -> Html {
    let progress = task.progress;
    let lesson = &task.lesson;
    let exercise = task.exercise();
    let workspace = use_workspace(PlayerOptions::FULL, || WorkState::new(task.scene.clone(), false));
    let guess = use_state_eq(Guess::default);
    let (standing, forget) = use_standing(&workspace, task);
    let drawer = use_state_eq(|| false);
    // The window is still scrolled as far as the article was, or the exercise before.
    use_effect_with((), |()| browser::window().scroll_to_with_x_and_y(0.0, 0.0));
    let onfinish = onfinish.clone();
    use_effect_with(standing.done && task.ends_its_lesson(), move |finished| {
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
    let opening = |snapshot: &Snapshot| {
        let snapshot = snapshot.clone();
        workspace.on(move |()| Action::Open { snapshot: snapshot.clone(), play: false })
    };
    let set_guess = guess.setter();
    let start_over = opening(&task.scene);
    let again = Callback::from(move |()| {
        start_over.emit(());
        set_guess.set(Guess::Awaited);
        forget.emit(());
    });
    let leave = Destination::Lesson(progress.lesson);
    let towards = |target: Option<Progress>| go.reform(move |()| target.map_or(leave, Destination::Exercise));
    let onward = towards(progress.next(&book.lessons).filter(|_| !task.ends_its_lesson()));
    let commands =
        Commands { predict, solve: opening(&task.solution), start_over: opening(&task.scene), again, onward };

    // A presenter's remote shows the answer and then moves on, through every lesson.
    let forwards = if standing.done { towards(progress.next(&book.lessons)) } else { commands.solve.clone() };
    let backwards = if standing.done { commands.again.clone() } else { towards(progress.previous(&book.lessons)) };
    let remote = move |event: KeyboardEvent| {
        let action = [("PageDown", &forwards), ("PageUp", &backwards)].into_iter().find(|(key, _)| *key == event.key());
        if let Some((_, action)) = action.filter(|_| !event.ctrl_key()) {
            event.prevent_default();
            action.emit(());
        }
    };
    use_window_event("keydown", remote.into());

    let title =
        if book.is_built_in() { format!("{}. {}", progress.lesson + 1, lesson.title) } else { lesson.title.clone() };
    let is_right = matches!(standing.attempt, Attempt::Right(_));
    let pointing = *guess != Guess::Awaited && !standing.done;
    let set_drawer = drawer.setter();
    let open = *drawer;
    let show_drawer = Callback::from(move |open| set_drawer.set(open));
    html! {
        <>
            <section class={classes!("lesson", is_right.then_some("done"))} aria-label="Lesson">
                <div>
                    <h2>
                        {prose(&title)}
                        <span class="aside">{format!(" {} of {}", progress.exercise + 1, lesson.exercises().len())}</span>
                    </h2>
                    <p><span class="aside">{if standing.moved_on { "At the start: " } else { "" }}</span>{prose(&exercise.story)}</p>
                </div>
                {prompt(task, *guess, &standing, &commands)}
                <div class="row">
                    {icon_button("Settings of this exercise", icon::SETTINGS, true, show_drawer.reform(move |_| !open))}
                    {icon_button("Leave the exercise", icon::CLOSE, true, towards(None).reform(drop))}
                </div>
                <style>{pointing.then(|| format!("{selector}{{outline:var(--pointer);outline-offset:3px}}"))}</style>
            </section>
            <Playground {workspace} close_settings={open.then(|| show_drawer.reform(|()| false))}
                pointed={AttrValue::from(exercise.control.clone())} />
        </>
    }
}

/// The question, the task or the outcome, with the buttons that lead on from it.
fn prompt(task: &Task, guess: Guess, standing: &Standing, commands: &Commands) -> Html {
    let exercise = task.exercise();
    let command = |label, command: &Callback<()>| button(label, command.reform(drop));
    let onward = if task.ends_its_lesson() { "Back to the lesson" } else { "Next" };
    let mut leaving = vec![main_button(onward, commands.onward.reform(drop)), command("Again", &commands.again)];
    let trying = [command("Show me", &commands.solve), command("Start over", &commands.start_over)];
    let (lead, text, actions) = match &standing.attempt {
        Attempt::Right(outcome) => (guess.verdict(&exercise.choices, exercise.answer), outcome.as_str(), row(leaving)),
        _ if standing.done => {
            leaving.push(command("Show me", &commands.solve));
            ("Done.".into(), "The run has changed since. Show me brings the answer back.", row(leaving))
        }
        _ if guess == Guess::Awaited => {
            let choice =
                |(index, words): (usize, &String)| button(words.clone(), commands.predict.reform(move |_| index));
            let choices = exercise.choices.iter().enumerate().map(choice).collect();
            ("Predict.".into(), exercise.question.as_str(), group("Your prediction", "row", choices))
        }
        Attempt::Wrong(hint) => (hint.clone(), exercise.task.as_str(), row(trying)),
        Attempt::NotBegun => ("Now try it.".into(), exercise.task.as_str(), row(trying)),
    };
    html! { <div><p role="status"><b>{lead}</b>{" "}{prose(text)}</p>{actions}</div> }
}
