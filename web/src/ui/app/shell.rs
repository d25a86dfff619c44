//! Puts the page together.

use super::{
    header::{Dialog, Header, PageCommands},
    keys::Keys,
    notices::{NoticeAction, NoticeBar, Shown},
    own_work::{OwnWork, use_own_work},
    route::Route,
};
use crate::ui::{
    code::{
        CodeTab,
        open_program::{OpenProgram, only_program},
    },
    dialogs::{export::Export, gallery::Gallery, help, share::Share},
    experiment::{Experiment, ExperimentView},
    hooks::{Notifier, use_notifier, use_window_event},
    import::OpenFiles,
    lessons::{self, Lessons},
    panels::playground::Playground,
    platform::{
        address,
        appearance::{self, Appearance},
        browser,
        files::files_of,
    },
    services::player::clock::Clock,
    widgets::modal::Modal,
};
use lidgpr_model::editor::{controls::Control, view::Layout};
use wasm_bindgen::JsCast;
use web_sys::{File, HtmlElement};
use yew::prelude::*;

#[component]
pub fn App() -> Html {
    let shown = use_reducer_eq(Shown::default);
    let dispatcher = shown.dispatcher();
    let act = use_callback((), move |action, ()| dispatcher.dispatch(action));
    let callbacks =
        use_memo((), |()| (Notifier(act.reform(NoticeAction::Set)), act.reform(|()| NoticeAction::ScenarioChanged)));
    let notifier = callbacks.0.clone();
    let onedit = callbacks.1.clone();
    let notice = html! { <NoticeBar notice={shown.0.clone()} notifier={notifier.clone()} /> };
    html! {
        <ContextProvider<Notifier> context={notifier.clone()}>
            <Shell {onedit} {notice} dismiss={shown.0.is_some().then(|| notifier.clone())} />
        </ContextProvider<Notifier>>
    }
}

#[derive(Properties, PartialEq)]
struct ShellProps {
    onedit: Callback<()>,
    notice: Html,
    /// While a notice is shown, what can take it away.
    dismiss: Option<Notifier>,
}

/// A callback that sets a state.
fn setting<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}

#[component]
fn Shell(ShellProps { onedit, notice, dismiss }: &ShellProps) -> Html {
    let route = use_state_eq(Route::of_address);
    let dialog = use_state_eq(|| None::<Dialog>);
    let settings_open = use_state_eq(|| false);
    // Each choice of files has a number, so that choosing the same ones again opens them afresh.
    let files = use_state(|| (0u32, Vec::<File>::new()));
    let experiment = use_state_eq(ExperimentView::of_address);
    let own = use_own_work();
    let options = *own.options;
    let workspace = own.workspace.clone();
    let comparing = *route == Route::Experiment && *experiment == ExperimentView::Compare;
    let shows_run = *route == Route::Playground || comparing;
    use_changes(&own, shows_run, onedit.clone());

    let onroute = setting(&route).reform(|route: Route| {
        route.note_in_address();
        route
    });
    // Play stops, so that what is shared or exported is what was seen.
    let pause = workspace.player.on(Clock::pause);
    let set_dialog = setting(&dialog);
    let ondialog = set_dialog.reform(move |dialog| {
        pause.emit(());
        Some(dialog)
    });
    let serial = files.0 + 1;
    let shut = set_dialog.clone();
    let go = onroute.clone();
    let onfiles = setting(&files).reform(move |chosen: Vec<File>| {
        shut.emit(None);
        if only_program(&chosen).is_some() {
            go.emit(Route::Code);
        }
        (serial, chosen)
    });
    let close_settings = (*settings_open && options.hidden.shows(Control::Settings)).then(|| {
        setting(&settings_open).reform(|()| {
            let _ = browser::find("#settings-button").map(|button| button.unchecked_into::<HtmlElement>().focus());
            false
        })
    });
    let keys = Keys {
        workspace: shows_run.then(|| workspace.clone()),
        hidden: [Control::Talking, Control::Maps, Control::Settings, Control::Editing]
            .into_iter()
            .fold(options.hidden, |hidden, control| hidden.with(control, hidden.shows(control) && !comparing)),
        has_tools: *route == Route::Playground && workspace.view().layout == Layout::Workbench,
        help: ondialog.reform(|()| Dialog::Help),
        close: dismiss.as_ref().map(|notifier| notifier.0.reform(|()| None)).or(close_settings.clone()),
    };
    use_window_event("keydown", Callback::from(move |event: KeyboardEvent| keys.press(&event)));
    use_drop(onfiles.clone());
    let follower = own.clone();
    let set_route = setting(&route);
    let follow_address = move |_: Event| {
        set_route.emit(Route::of_address());
        follower.follow_address();
    };
    use_window_event("hashchange", follow_address.into());

    // A scene or a file opens in the Experiment or Code tab if that is in view, and else in the playground.
    let opener = own.clone();
    let studying = *route == Route::Experiment;
    let coding = *route == Route::Code;
    let go = onroute.clone();
    let done = onfiles.reform(|()| Vec::new());
    let finish = done.clone();
    let onscenario = Callback::from(move |scenario| {
        opener.open_scenario(scenario, !studying && !coding);
        finish.emit(());
        if !coding {
            go.emit(if studying { Route::Experiment } else { Route::Playground });
        } else if address::part("challenge").is_some() {
            // A challenge has a scenario of its own.
            let _ = browser::window().location().set_hash("code");
        }
    });
    let program_file = only_program(&files.1).cloned();
    let shown_program = use_mut_ref(|| None);
    let ontaken = use_callback((files.setter(), serial), |(), (files, serial)| files.set((*serial, Vec::new())));
    let program = OpenProgram { shown: shown_program, file: program_file.clone().map(|file| (file, ontaken)) };
    let notifier = use_notifier();
    let reporter = notifier.clone();
    let onlesson = done.reform(move |(name, bytes): (String, Vec<u8>)| lessons::open_file(&name, &bytes, &reporter));
    let onpassage = set_dialog.reform(move |scene| {
        lessons::add_passage(scene, &notifier);
        None
    });
    let modal = dialog.map(|dialog| {
        let shown = program.sketch().unwrap_or_else(|| workspace.clone());
        let (title, class, content) = match dialog {
            Dialog::Help => ("How it works", "", help::view()),
            Dialog::Export => ("Export", "", html! { <Export workspace={shown} /> }),
            Dialog::Share => match program.link() {
                Ok(linked) => {
                    let has_program = linked.is_some();
                    let (snapshot, tab) = linked.unwrap_or_else(|| (shown.snapshot(), studying.then(|| experiment.address_part())));
                    ("Share", "wide", html! { <Share {snapshot} {tab} {has_program} onexport={ondialog.reform(|()| Dialog::Export)} {onpassage} /> })
                }
                Err(error) => ("Share", "", html! { <p role="alert">{format!("{error}. Press Download, and share the file instead.")}</p> }),
            },
            Dialog::Scenes => {
                let own = own.clone();
                let go = onroute.clone();
                let done = done.clone();
                let onwork = move |work| {
                    own.reopen(work);
                    done.emit(());
                    go.emit(Route::Playground);
                };
                ("Scenes", "widest", html! { <Gallery current={workspace.scenario().clone()} onscene={onscenario.clone()} {onwork} /> })
            }
        };
        html! { <Modal key={title} {title} class={classes!(class)} onclose={set_dialog.reform(|()| None)}>{content}</Modal> }
    });
    let tab = match *route {
        Route::Playground => {
            let settings_head = html! { <PageCommands workspace={workspace.clone()} ondialog={ondialog.clone()} /> };
            html! { <Playground workspace={workspace.clone()} hidden={options.hidden} {close_settings} {settings_head} /> }
        }
        Route::Lessons => html! { <Lessons playground={workspace.clone()} /> },
        Route::Experiment | Route::Code => Html::default(),
    };
    html! {
        <div class={classes!("app", options.embedded.then_some("embedded"))}>
            <Header workspace={workspace.clone()} route={*route} {options} notice={notice.clone()} settings_open={*settings_open}
                {onroute} {ondialog} {onfiles} onsettings={setting(&settings_open)} />
            {region(tab)}
            {region(html! { <Experiment workspace={workspace.clone()} visible={studying} view={experiment} /> })}
            {region(html! {
                <ContextProvider<OpenProgram> context={program}>
                    <CodeTab workspace={workspace.clone()} visible={coding} />
                </ContextProvider<OpenProgram>>
            })}
            {region(modal.unwrap_or_default())}
            {region(html! {
                if !files.1.is_empty() && program_file.is_none() {
                    <OpenFiles key={files.0} files={files.1.clone()} current={workspace.scenario().clone()} onopen={onscenario} {onlesson} onclose={done} />
                }
            })}
        </div>
    }
}

/// An element of its own for a part that comes and goes.
///
/// Yew finds a new part's place through the parts after it. One that renders nothing answers with the node that used
/// to follow it, and Yew panics if that has just gone. Parts that share no parent never ask each other.
fn region(part: Html) -> Html {
    html! { <div class="region">{part}</div> }
}

/// What follows from a change of scenario, of tab or of full screen.
#[hook]
fn use_changes(own: &OwnWork, shows_run: bool, onedit: Callback<()>) {
    let workspace = own.workspace.clone();
    let before = use_mut_ref(|| workspace.scenario().clone());
    if !before.replace(workspace.scenario().clone()).is(workspace.scenario()) {
        onedit.emit(());
    }
    use_effect_with(shows_run, move |shows_run| {
        if !shows_run {
            workspace.player.control(Clock::pause);
        }
    });
    let left_full_screen = |_: Event| {
        if Appearance::current().presenting && browser::document().fullscreen_element().is_none() {
            appearance::set_presenting(false);
        }
    };
    use_window_event("fullscreenchange", left_full_screen.into());
}

/// Files can be dropped anywhere on the page.
#[hook]
fn use_drop(onfiles: Callback<Vec<File>>) {
    let dropped = move |event: DragEvent| {
        let files = files_of(event.data_transfer().and_then(|transfer| transfer.files()));
        if !files.is_empty() {
            event.prevent_default();
            onfiles.emit(files);
        }
    };
    use_window_event("dragover", Callback::from(|event: Event| event.prevent_default()));
    use_window_event("drop", dropped.into());
}
