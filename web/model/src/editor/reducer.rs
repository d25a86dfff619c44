//! Everything that a user can do to their work, as one enum and one pure function.

use super::{
    edit::Edit,
    gesture::{Gesture, Targets},
    history::Editor,
    link_toggle, links, refusal,
    snapshot::Snapshot,
    view::View,
};
use lidgpr::{
    Scenario,
    unstable::{error::Result, world::Point},
};
use std::rc::Rc;

const REWEIGHED: &str = "The given weights no longer fit, so they now follow from the links. Undo brings them back.";

#[allow(clippy::large_enum_variant, reason = "an action is made once for a gesture, and is never stored")]
pub enum Action {
    /// One edit, as one undo entry.
    Edit(Edit),
    /// An edit within a slider's drag. All until [`Self::EndSlide`] share one undo entry.
    Slide(Edit),
    EndSlide,
    /// Takes a changed scenario as one undo entry, and keeps the clock.
    Change(Scenario),
    /// Swaps in other work. Undo brings back what was there.
    Open {
        snapshot: Snapshot,
        play: bool,
    },
    /// Turns to work with an undo history of its own, such as a link's.
    Replace {
        editor: Box<Editor>,
        play: bool,
    },
    Undo,
    Redo,
    /// Changes what is looked at, which is no undo entry.
    View(Box<dyn FnOnce(&mut View)>),
    /// Makes or cuts the link from a speaker to a listener.
    SetLink([usize; 2], bool),
    /// The parts of a drag on the world.
    Press(Targets, Point),
    Drag(Point),
    Release,
    /// Takes back the drag that is going on.
    Abandon,
}

impl Action {
    pub fn view(change: impl FnOnce(&mut View) + 'static) -> Self {
        Self::View(Box::new(change))
    }
}

#[derive(Clone)]
pub struct WorkState {
    pub editor: Editor,
    pub gesture: Option<Gesture>,
    /// Whether the work that was last swapped in starts by playing.
    pub autoplay: bool,
    /// Why the latest action changed nothing. Each refusal is a new `Rc`, even if its words repeat.
    pub refusal: Option<Rc<str>>,
    /// What the latest action did besides what was asked.
    pub remark: Option<&'static str>,
}

impl WorkState {
    pub fn new(snapshot: Snapshot, autoplay: bool) -> Self {
        Self { editor: Editor::new(snapshot), gesture: None, autoplay, refusal: None, remark: None }
    }

    /// `step` is the one on screen. It is passed in because play moves it without any action.
    pub fn reduce(&mut self, action: Action, step: usize) {
        self.editor.step = step;
        let may_reweigh = matches!(
            action,
            Action::Release | Action::SetLink(..) | Action::Edit(Edit::AddAgent | Edit::RemoveAgent(_))
        );
        let given_weights = |editor: &Editor| may_reweigh.then(|| links::phases_with_given_weights(&editor.scenario));
        let before = given_weights(&self.editor);
        self.refusal = self.apply(action).err().map(|error| refusal::describe(error).into());
        self.remark = (given_weights(&self.editor) < before).then_some(REWEIGHED);
        self.editor.fit();
    }

    fn apply(&mut self, action: Action) -> Result<()> {
        let editor = &mut self.editor;
        match action {
            Action::Edit(edit) => {
                let adds_agent = edit == Edit::AddAgent;
                let adds_phase = edit == Edit::AddPhase;
                editor.edit(link_toggle::sparing_the_past(&editor.scenario, &editor.view, editor.step, edit)?)?;
                // Fitting the view turns these into the last one.
                editor.view.agent = if adds_agent { usize::MAX } else { editor.view.agent };
                editor.view.phase = if adds_phase { usize::MAX } else { editor.view.phase };
            }
            Action::Slide(edit) => editor.continue_gesture(edit.apply(&editor.scenario)?),
            Action::EndSlide => editor.end_gesture(),
            Action::Change(scenario) => editor.change(scenario),
            Action::Open { snapshot, play } => {
                editor.open(snapshot);
                self.gesture = None;
                self.autoplay = play;
            }
            Action::Replace { editor: mut other, play } => {
                other.swaps = editor.swaps + 1;
                *editor = *other;
                self.gesture = None;
                self.autoplay = play;
            }
            Action::Undo | Action::Redo => {
                if matches!(action, Action::Undo) {
                    editor.undo()
                } else {
                    editor.redo()
                }
                self.gesture = None;
                self.autoplay = false;
            }
            Action::View(change) => change(&mut editor.view),
            Action::SetLink(link, up) => {
                editor.edit(link_toggle::toggle(&editor.scenario, &editor.view, editor.step, link, up)?)?;
            }
            Action::Press(targets, at) => self.gesture = Some(Gesture::press(editor, targets, at)?),
            Action::Drag(at) => self.gesture.as_mut().map_or(Ok(()), |gesture| gesture.drag(editor, at))?,
            Action::Release => self.gesture.take().map_or(Ok(()), |gesture| gesture.release(editor))?,
            Action::Abandon => {
                self.gesture = None;
                editor.cancel_gesture();
            }
        }
        Ok(())
    }
}
