//! Puts the composer together: its commands, the outline, the form, and the passage as a reader will see it.

use super::{
    fields::Changes,
    figure_form, form, outline,
    staging::{self, Moment, Staging},
};
use crate::ui::{
    hooks::{Notifier, Workspace, use_notifier},
    lessons::{
        commands::{self, ShareLesson},
        draft::{self, Desk, use_draft},
        passage::PassageView,
        reading::Guess,
        screen::Screen,
    },
    platform::{appearance, browser, download},
    widgets::{
        buttons::{OnClick, button, icon_button, main_button},
        icon,
        modal::Modal,
        text::row,
    },
};
use lidgpr_model::{
    editor::{local_store::StoreFault, snapshot::Snapshot},
    lesson::{
        desk::{Draft, in_form_words, passage_at_fault},
        format::Lesson,
    },
};
use std::sync::Arc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ComposerProps {
    pub playground: Workspace,
}

#[component]
pub fn Composer(ComposerProps { playground }: &ComposerProps) -> Html {
    use_draft();
    use_effect_with((), |()| browser::window().scroll_to_with_x_and_y(0.0, 0.0));
    let changes = Changes(use_notifier());
    let staging = use_state_eq(|| None::<(Moment, Snapshot)>);
    let sharing = use_state_eq(|| None::<Arc<Lesson>>);
    let set_staging = staging.setter();
    if let Some((moment, start)) = Option::clone(&staging) {
        return html! { <Staging {moment} {start} playground={playground.clone()} onclose={move |()| set_staging.set(None)} /> };
    }
    let own = playground.clone();
    let stage = Callback::from(move |moment| {
        let start = draft::read(|desk| staging::start(desk.passage()?, moment));
        set_staging.set(Some((moment, start.unwrap_or_else(|| own.snapshot()))));
    });
    let [open_share, close_share] = [(); 2].map(|()| sharing.setter());
    let share = once_finished(&changes.0, move |lesson| open_share.set(Some(Arc::new(lesson))));
    let dialog = match (draft::waiting(), Option::clone(&sharing)) {
        (Some(other), _) => replace_dialog(&other),
        (None, Some(lesson)) => html! { <ShareLesson {lesson} onclose={move |()| close_share.set(None)} /> },
        (None, None) => Html::default(),
    };
    draft::read(|desk| {
        let work = desk.passage().map_or_else(introduction, |passage| html! {
            <>
                {form::view(desk, passage, &changes, &stage)}
                <section class="article preview" aria-label="Preview">
                    {figure_form::view(desk, passage, &changes)}
                    <div class="region"><><Preview key={desk.selected} draft={desk.draft.clone()} index={desk.selected} /></></div>
                </section>
            </>
        });
        html! {
            <main class="composer">
                {command_bar(desk, &changes.0, share)}
                <div class="troubles">{troubles(desk)}</div>
                {outline::view(desk, playground, &changes)}
                <div class="region">{work}</div>
                <div class="region">{dialog}</div>
            </main>
        }
    })
}

fn on_save() -> OnClick {
    Callback::from(|_| draft::read(|desk| commands::save(desk.draft.contents())))
}

/// A listener that needs the finished lesson. If that is not finished, it turns to the passage at fault instead.
fn once_finished(notifier: &Notifier, action: impl Fn(Lesson) + 'static) -> OnClick {
    let notifier = notifier.clone();
    Callback::from(move |_| match draft::read(|desk| desk.draft.finished()) {
        Ok(lesson) => {
            notifier.clear();
            action(lesson);
        }
        Err(error) => {
            draft::act(|desk| desk.select(passage_at_fault(&error).unwrap_or(desk.selected)));
            notifier.warn(format!("The lesson is not ready. {}", in_form_words(&error)));
        }
    })
}

fn command_bar(desk: &Desk, notifier: &Notifier, share: OnClick) -> Html {
    let present = |_| {
        appearance::set_presenting(true);
        Screen::Draft.go();
    };
    html! {
        <div class="heading command-bar">
            <h2>{"Write a lesson"}<span class="aside">{if desk.fault.is_none() { " This browser keeps it as you type." } else { "" }}</span></h2>
            <div class="row">
                <span data-repeats="">{icon_button("Undo in the lesson", icon::UNDO, desk.can_undo(), (|_| draft::act(Desk::undo)).into())}</span>
                <span data-repeats="">{icon_button("Redo in the lesson", icon::REDO, desk.can_redo(), (|_| draft::act(Desk::redo)).into())}</span>
                {button("New lesson", (|_| draft::adopt(Draft::blank())).into())}
                {button("Save as a file", on_save())}
                {button("Share", share)}
                {button("Preview", once_finished(notifier, |_| Screen::Draft.go()))}
                {main_button("Present", once_finished(notifier, present))}
            </div>
        </div>
    }
}

/// What would lose the teacher's work stays in sight until it is dealt with.
fn troubles(desk: &Desk) -> Html {
    let unstored = desk.fault.map(|fault| {
        let cause = if fault == StoreFault::Blocked { "blocks storage" } else { "has no room left" };
        html! { <p class="advice" role="alert">{format!("This browser {cause}, so your changes will not survive a reload. Save the lesson as a file.")}</p> }
    });
    let damaged = desk.damaged.clone().map(|text| {
        let save = move |_| download::bytes("damaged lesson", "json", text.as_bytes());
        html! {
            <div class="advice row">
                <p role="alert">{"A lesson that this browser kept could not be read."}</p>
                {button("Download it", save.into())}{button("Discard it", (|_| draft::act(Desk::discard_damaged)).into())}
            </div>
        }
    });
    html! { <>{unstored}{damaged}</> }
}

fn introduction() -> Html {
    html! {
        <section class="introduction">
            <h3>{"A lesson is a row of passages"}</h3>
            <p>{"Each has a few words, a live figure, and a question that the figure answers."}</p>
            <p>{"Set up a scene in the "}<a href="#playground">{"playground"}</a>{", and choose Share, then Add to my lesson. Or add the scene that is there now, and change it here."}</p>
            <p>{"To start from one of the "}<a href={Screen::BuiltIn.href()}>{"built-in lessons"}</a>{", choose Edit a copy at its end."}</p>
        </section>
    }
}

fn replace_dialog(other: &Draft) -> Html {
    let title = draft::read(|desk| desk.draft.contents().title.clone());
    let successor =
        if other.is_blank() { "A new lesson".into() } else { format!("“{:.120}”", other.contents().title) };
    let save_first = on_save();
    let save_and_replace = move |event| {
        save_first.emit(event);
        draft::settle_waiting(true);
    };
    html! {
        <Modal title="Replace your lesson?" onclose={|()| draft::settle_waiting(false)}>
            <p>{format!("This browser keeps one lesson at a time. {successor} would take the place of “{title:.120}”.")}</p>
            {row([
                main_button("Save mine, then replace it", save_and_replace.into()),
                button("Replace it", (|_| draft::settle_waiting(true)).into()),
                button("Keep mine", (|_| draft::settle_waiting(false)).into()),
            ])}
        </Modal>
    }
}

#[derive(Properties, PartialEq)]
struct PreviewProps {
    draft: Draft,
    index: usize,
}

#[component]
fn Preview(PreviewProps { draft, index }: &PreviewProps) -> Html {
    let guess = use_state_eq(Guess::default);
    let setter = guess.setter();
    if let Some(problem) = draft.figure_problem(*index) {
        return html! { <p class="advice" role="alert">{problem}</p> };
    }
    let passage = draft.contents().passages[*index].clone();
    html! {
        <>
            <PassageView {passage} guess={*guess} onguess={move |guess| setter.set(guess)} />
            <p class="hint" role="status">{draft.words_problem(*index)}</p>
        </>
    }
}
