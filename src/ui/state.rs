//! All that the page knows, and the one way to change it.

use super::{
    browser,
    clock::{Clock, Speed},
    experiment::Experiment,
    frames,
    live::{self, Topic},
    run::Run,
    storage::{self, Keeping},
    view::{dialogs::Dialog, lessons::Classroom, network::Wiring},
    worker::Worker,
};
use crate::{
    editor::{Editor, edit::Edit, gesture::Gesture, snapshot::Snapshot, view::View},
    scenario::Scenario,
    util::error::Result,
    world::Point,
};
use gloo_timers::callback::Timeout;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use yew::Callback;

/// From this width on, static/style/layout.css puts every panel in sight at once.
pub const WIDE_PAGE: f64 = 1100.0;
const NOTICE_MS: u32 = 20_000;

pub struct Page {
    pub editor: Editor,
    /// Always the run of the editor's scenario, though it may not have reached the editor's step.
    pub run: Run,
    pub clock: Clock,
    pub section: Section,
    pub classroom: Classroom,
    pub experiment: Experiment,
    /// The worker that is fitting the prior.
    pub fitting: Option<Worker>,
    pub keeping: Keeping,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub gesture: Option<Gesture>,
    pub wiring: Wiring,
    /// The place under the pointer, or under the keyboard's cursor.
    pub hover: Option<Point>,
    /// The label of the box being typed in, and its text so far.
    pub typing: Option<(String, String)>,
    pub drawn_by_finger: bool,
    pub dark: bool,
    pub presenting: bool,
    pub embedded: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Playground,
    Lessons,
    Experiment,
}

pub struct Notice {
    pub text: String,
    pub alert: bool,
    /// A button's label and what it does.
    pub offer: Option<(&'static str, Action)>,
}

type Action = fn(&mut Page);

thread_local! {
    static PAGE: RefCell<Page> = RefCell::new(Page::new());
    /// Kept apart, because a panic leaves the page borrowed.
    static RESCUE: RefCell<Option<Scenario>> = const { RefCell::new(None) };
}

/// Reads the page, or changes something that no control shows.
pub fn with<R>(visit: impl FnOnce(&mut Page) -> R) -> R {
    PAGE.with_borrow_mut(visit)
}

/// Changes the page, and brings the run, the controls, the canvases and the stored work up to date.
pub fn act(change: impl FnOnce(&mut Page)) {
    with(change);
    with(Page::settle);
    redraw();
}

pub fn redraw() {
    live::notify(Topic::Edits);
    frames::repaint_all();
}

/// A listener that acts.
pub fn on<E: 'static>(change: impl Fn(&mut Page) + 'static) -> Callback<E> {
    Callback::from(move |_| act(&change))
}

impl Page {
    fn new() -> Self {
        let editor = Editor::new(Snapshot::of(Scenario::preset("paper").unwrap_throw()));
        let theme = browser::document().document_element().and_then(|root| root.get_attribute("data-theme"));
        Self {
            run: Run::new(&editor),
            editor,
            clock: Clock::new(),
            section: Section::Playground,
            classroom: Classroom::default(),
            experiment: Experiment::default(),
            fitting: None,
            keeping: Keeping::default(),
            dialog: None,
            notice: None,
            gesture: None,
            wiring: Wiring::default(),
            hover: None,
            typing: None,
            drawn_by_finger: false,
            dark: theme.as_deref() == Some("dark"),
            presenting: false,
            embedded: false,
        }
    }

    fn settle(&mut self) {
        RESCUE.set(Some(self.own_work().scenario.clone()));
        let edited = !self.run.context().scenario.is(&self.editor.scenario);
        if edited {
            // A refusal, or an offer to undo, was about the scenario before.
            self.notice.take_if(|notice| notice.alert == notice.offer.is_none());
            self.wiring = Wiring::default();
        }
        self.run.follow(&self.editor);
        if self.clock.ran_out && self.editor.step < self.scenario().steps && !self.editor.in_gesture() {
            self.clock.play();
        }
        storage::keep_soon(self);
    }

    pub fn scenario(&self) -> &Scenario {
        &self.editor.scenario
    }

    pub fn view(&mut self) -> &mut View {
        &mut self.editor.view
    }

    /// How much larger text and marks are drawn. The root font size follows it.
    pub fn unit(&self) -> f64 {
        let [width, height] = browser::viewport();
        let roomy = (width / 1366.0).min(height / 768.0);
        match roomy {
            _ if self.presenting => roomy.clamp(1.1, 2.8),
            // A laptop's window is often short, and everything should still fit.
            _ if width >= WIDE_PAGE && height < 720.0 => (height / 720.0).max(0.875),
            _ => (0.5 + 0.5 * roomy).clamp(1.0, 1.6),
        }
    }

    /// The user's own editor, which a lesson puts aside.
    pub fn own_work(&self) -> &Editor {
        self.classroom.own_work.as_ref().unwrap_or(&self.editor)
    }

    /// One edit, as one undo entry.
    pub fn edit(&mut self, edit: Edit) {
        let outcome = self.editor.edit(edit);
        self.check(outcome);
    }

    /// An edit within a drag.
    pub fn slide(&mut self, edit: Edit) {
        let outcome = edit.apply(self.scenario()).map(|scenario| self.editor.continue_gesture(scenario));
        self.check(outcome);
    }

    pub fn check(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.warn(error.for_controls().to_string());
        }
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), alert: true, offer: None });
    }

    /// Unlike a warning, this goes away by itself.
    pub fn tell(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.notice = Some(Notice { text: text.clone(), alert: false, offer: None });
        let fade = move || act(|page| drop(page.notice.take_if(|notice| notice.text == text)));
        Timeout::new(NOTICE_MS, fade).forget();
    }

    /// Swaps in other work, paused. Undo brings back what was there.
    pub fn show(&mut self, snapshot: Snapshot) {
        self.editor.open(snapshot);
        self.start_afresh();
    }

    /// Forgets what belonged to the scenario before.
    pub fn start_afresh(&mut self) {
        (self.gesture, self.notice, self.hover) = (None, None, None);
        self.clock.pause();
        self.clock.speed = Speed::suiting(self.scenario().steps);
        self.run = Run::new(&self.editor);
    }

    /// Swaps in a preset or a file, and plays it from the start.
    pub fn open(&mut self, scenario: Scenario) {
        if self.section == Section::Lessons {
            self.go(Section::Playground);
        }
        storage::put_aside(self);
        self.show(Snapshot::of(scenario));
        if !browser::prefers_stillness() && self.section == Section::Playground {
            self.clock.play();
        }
    }

    pub fn go(&mut self, section: Section) {
        self.leave_lesson();
        self.section = section;
        storage::note_section(section);
        if section != Section::Playground {
            self.clock.pause();
        }
    }

    pub fn undo(&mut self) {
        self.gesture = None;
        self.editor.undo();
    }

    pub fn redo(&mut self) {
        self.gesture = None;
        self.editor.redo();
    }

    pub fn save(&mut self) {
        browser::download(&self.scenario().name, "json", self.scenario().to_json().as_bytes());
    }

    pub fn toggle_presenting(&mut self) {
        self.presenting = !self.presenting;
        browser::set_full_screen(self.presenting);
    }
}

#[wasm_bindgen]
extern "C" {
    /// Defined in static/boot.js, because no Rust can run after a panic.
    #[wasm_bindgen(js_name = lidgprCrashed)]
    fn crashed(message: &str, scenario: Option<String>);
}

pub fn report_panics() {
    // Set in any other way, the hook would be replaced when Yew starts.
    yew::set_custom_panic_hook(Box::new(|panic| {
        crashed(&panic.to_string(), RESCUE.take().map(|scenario| scenario.to_json()));
    }));
}
