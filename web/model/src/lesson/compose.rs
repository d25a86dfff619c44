//! Every change that a teacher can make to a lesson without touching its JSON.

use super::{
    file::{LessonFile, Scene, VERSION},
    limits,
    passage::Passage,
};
use crate::editor::{
    snapshot::Snapshot,
    view::{Mode, Quantity},
};
use lidgpr::{Error, Scenario, unstable::error::Result};
use serde_json::{Value, json};

/// The controls that suit any scene, each with its key and its name.
pub const CONTROLS: [(&str, &str); 6] = [
    ("talking", "Talking"),
    ("time", "Time"),
    ("length_scale", "Length scale"),
    ("noise", "First robot’s noise"),
    ("shared", "Shared points"),
    ("loss", "Messages lost"),
];
/// The measures that suit any scene, each with its key and the words that follow its value.
pub const READOUTS: [(&str, &str); 5] = [
    ("error", "{agent}’s squared error"),
    ("saving", "less error than alone"),
    ("variance", "{agent}’s variance"),
    ("coverage", "of the field in {agent}’s band"),
    ("message", "numbers a message"),
];

/// What the figure does once the reader has predicted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reveal {
    Nothing,
    /// The run plays to its end. If it stands there already, it starts again.
    Play,
    /// Talking goes on if it is off, and else off.
    Talking,
}

/// A picture that suits any scene: an agent's map of a quantity, or else the world.
pub type Picture = Option<(usize, Quantity)>;

/// Most are changes to the passage in hand. A text has one paragraph on each line.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Title(String),
    About(String),
    /// Adds a passage at the end.
    Add(Snapshot),
    /// Puts a copy of it after it.
    Duplicate,
    Delete,
    MoveTo(usize),
    Text(String),
    Caption(String),
    Picture(usize, Picture),
    /// Adds or removes one of [`CONTROLS`], or of [`READOUTS`].
    Control(&'static str, bool),
    Readout((&'static str, &'static str), bool),
    Scene(Snapshot),
    Ask(bool),
    Question(String),
    Choice(usize, String),
    AddChoice,
    RemoveChoice(usize),
    Answer(usize),
    Outcome(String),
    Reveal(Reveal),
    /// The answer shows this scene.
    RevealScene(Snapshot),
    RemoveExercises,
    /// Adds or removes the link to a built-in challenge, by its key.
    Challenge(&'static str, bool),
}

fn view(mode: Mode, agent: usize) -> Value {
    json!({"mode": if mode == Mode::Alone { "alone" } else { "together" }, "agent": agent})
}

fn standing(snapshot: &Snapshot) -> Value {
    json!({"step": snapshot.step.min(snapshot.scenario.steps), "view": view(snapshot.view.mode, snapshot.view.agent)})
}

fn panel(picture: Picture) -> Value {
    match picture {
        None => json!("world"),
        Some((agent, Quantity::Learned | Quantity::Mean)) => json!({"map": agent}),
        Some((agent, Quantity::Variance)) => json!({"variance": agent}),
        Some((agent, Quantity::Error)) => json!({"error": agent}),
    }
}

impl Reveal {
    pub const ALL: [Self; 3] = [Self::Play, Self::Talking, Self::Nothing];

    fn moves(self, before: &Snapshot) -> Value {
        let last = before.scenario.steps;
        let other = if before.view.mode == Mode::Alone { Mode::Together } else { Mode::Alone };
        match self {
            Self::Nothing => json!({}),
            Self::Play => json!({"step": last, "play_from": before.step % last}),
            Self::Talking => json!({"view": view(other, before.view.agent)}),
        }
    }
}

fn blank_question(before: &Snapshot) -> Value {
    let plays = before.view.mode != Mode::Alone && before.step < before.scenario.steps;
    let reveal = if plays { Reveal::Play } else { Reveal::Talking };
    json!({"question": "", "choices": ["", ""], "answer": 0, "reveal": reveal.moves(before), "outcome": []})
}

fn paragraphs(text: &str) -> Value {
    text.split('\n').collect()
}

/// The list under a key of an object, which starts empty if it is left out.
fn list<'a>(object: &'a mut Value, key: &str) -> Result<&'a mut Vec<Value>> {
    object.as_object_mut().and_then(|keys| keys.entry(key).or_insert(json!([])).as_array_mut()).ok_or_else(gone)
}

fn remove(object: &mut Value, key: &str) {
    object.as_object_mut().map(|keys| keys.shift_remove(key));
}

/// A control can report after another tab has changed the draft.
fn gone() -> Error {
    Error::Unreadable("What that would change is gone".into())
}

fn object(value: Option<&mut Value>) -> Result<&mut Value> {
    value.filter(|value| value.is_object()).ok_or_else(gone)
}

impl LessonFile {
    pub fn blank() -> Self {
        Self {
            keys: json!({"version": VERSION, "title": "My lesson", "about": "", "passages": []}),
            scenes: Vec::new(),
        }
    }

    /// Which of the ready reveals a passage has, if any.
    pub fn reveal(&self, index: usize, passage: &Passage) -> Option<Reveal> {
        let prediction = self.keys["passages"][index].get("prediction").filter(|keys| keys["preset"].is_null())?;
        let moves = prediction.get("reveal").cloned().unwrap_or(json!({}));
        let before = passage.before().ok()?;
        Reveal::ALL.into_iter().find(|reveal| reveal.moves(&before) == moves)
    }

    /// Whether a passage's figure has the control or the readout with this key.
    pub fn offers(&self, index: usize, key: &str) -> bool {
        let entries = |name| self.keys["passages"][index]["figure"][name].as_array().into_iter().flatten();
        entries("controls").any(|control| control == key) || entries("readouts").any(|readout| readout[0] == key)
    }

    /// The name of a scenario among the file's scenes, to which it is added if it is new.
    fn name_of(&mut self, scenario: &Scenario) -> Result<String> {
        limits::check_size(scenario)?;
        if let Some(scene) = self.scenes.iter().find(|scene| scene.scenario == *scenario) {
            return Ok(scene.name.clone());
        }
        let name =
            (1..).map(|number| format!("scene-{number}")).find(|name| self.scene(name).is_none()).ok_or_else(gone)?;
        self.scenes.push(Scene::new(name.clone(), scenario.clone()));
        Ok(name)
    }

    fn passage(&mut self, index: usize) -> Result<&mut Value> {
        object(self.keys["passages"].get_mut(index))
    }

    fn part(&mut self, index: usize, key: &str) -> Result<&mut Value> {
        object(self.passage(index)?.get_mut(key))
    }

    /// `passage` is the one at `index`, as this file has it now.
    pub(super) fn change(&mut self, change: Change, index: usize, passage: Option<&Passage>) -> Result<()> {
        let before = || passage.ok_or_else(gone)?.before();
        match change {
            Change::Title(title) => self.keys["title"] = title.into(),
            Change::About(about) => self.keys["about"] = about.into(),
            Change::Add(snapshot) => self.add(&snapshot)?,
            Change::Duplicate => {
                let copy = self.passage(index)?.clone();
                self.insert(index + 1, copy)?;
            }
            Change::Delete => drop(self.take(index)?),
            Change::MoveTo(place) => {
                let moved = self.take(index)?;
                self.insert(place, moved)?;
            }
            Change::Text(text) => self.passage(index)?["text"] = paragraphs(&text),
            Change::Caption(caption) => self.part(index, "figure")?["caption"] = caption.into(),
            Change::Picture(place, picture) => {
                *list(self.part(index, "figure")?, "panels")?.get_mut(place).ok_or_else(gone)? = panel(picture);
            }
            Change::Control(key, on) => {
                let controls = list(self.part(index, "figure")?, "controls")?;
                controls.retain(|control| control != key);
                controls.extend(on.then(|| json!(key)));
            }
            Change::Readout((key, words), on) => {
                let readouts = list(self.part(index, "figure")?, "readouts")?;
                readouts.retain(|readout| readout[0] != key);
                readouts.extend(on.then(|| json!([key, words])));
            }
            Change::Scene(snapshot) => {
                let reveal = passage.and_then(|passage| self.reveal(index, passage));
                let name = self.name_of(&snapshot.scenario)?;
                let keys = self.passage(index)?;
                keys["preset"] = name.into();
                keys["scene"] = standing(&snapshot);
                remove(keys, "claims");
                if let Some(reveal) = reveal {
                    self.set_reveal(index, None, reveal.moves(&snapshot))?;
                }
            }
            Change::Ask(true) => self.passage(index)?["prediction"] = blank_question(&before()?),
            Change::Ask(false) => remove(self.passage(index)?, "prediction"),
            Change::Question(question) => self.part(index, "prediction")?["question"] = question.into(),
            Change::Choice(place, choice) => {
                *list(self.part(index, "prediction")?, "choices")?.get_mut(place).ok_or_else(gone)? = choice.into();
            }
            Change::AddChoice => list(self.part(index, "prediction")?, "choices")?.push(json!("")),
            Change::RemoveChoice(place) => self.remove_choice(index, place)?,
            Change::Answer(answer) => self.part(index, "prediction")?["answer"] = answer.into(),
            Change::Outcome(text) => self.part(index, "prediction")?["outcome"] = paragraphs(&text),
            Change::Reveal(reveal) => self.set_reveal(index, None, reveal.moves(&before()?))?,
            Change::RevealScene(after) => {
                let before = before()?;
                let mut moves = standing(&after);
                if before.step < after.step {
                    moves["play_from"] = before.step.into();
                }
                let name = self.name_of(&after.scenario)?;
                self.set_reveal(index, Some(name), moves)?;
            }
            Change::RemoveExercises => remove(&mut self.keys, "practice"),
            Change::Challenge(key, on) => {
                let challenges = list(&mut self.keys, "challenges")?;
                challenges.retain(|challenge| challenge != key);
                challenges.extend(on.then(|| json!(key)));
            }
        }
        let used: Vec<String> = self.presets().map(String::from).collect();
        self.scenes.retain(|scene| used.contains(&scene.name));
        Ok(())
    }

    /// The figure shows the world beside the map that was in view, with the controls of the first screen.
    fn add(&mut self, snapshot: &Snapshot) -> Result<()> {
        let Snapshot { scenario, view, .. } = snapshot;
        let quantity = view.shown.quantities().first().copied().unwrap_or(Quantity::Learned);
        let passage = json!({
            "text": [],
            "preset": self.name_of(scenario)?,
            "scene": standing(snapshot),
            "figure": {"panels": [panel(None), panel(Some((view.agent, quantity)))], "controls": ["talking", "time"]},
            "prediction": blank_question(snapshot),
        });
        self.insert(usize::MAX, passage)
    }

    fn insert(&mut self, place: usize, passage: Value) -> Result<()> {
        let passages = list(&mut self.keys, "passages")?;
        if passages.len() >= limits::PASSAGES {
            return Err(Error::Unreadable(format!("A lesson has at most {} passages", limits::PASSAGES)));
        }
        passages.insert(place.min(passages.len()), passage);
        Ok(())
    }

    fn take(&mut self, index: usize) -> Result<Value> {
        self.passage(index)?;
        // It would name another passage, or none.
        remove(&mut self.keys, "cover");
        Ok(list(&mut self.keys, "passages")?.remove(index))
    }

    /// The right answer stays the same choice. It cannot itself be removed, as another would silently become right.
    fn remove_choice(&mut self, index: usize, place: usize) -> Result<()> {
        let prediction = self.part(index, "prediction")?;
        let answer = prediction["answer"].as_u64().unwrap_or(0) as usize;
        let choices = list(prediction, "choices")?;
        if place == answer || place >= choices.len() {
            return Err(Error::Unreadable("Mark another choice as right before removing this one".into()));
        }
        choices.remove(place);
        prediction["answer"] = (answer - usize::from(place < answer)).into();
        Ok(())
    }

    fn set_reveal(&mut self, index: usize, preset: Option<String>, moves: Value) -> Result<()> {
        remove(self.passage(index)?, "claims");
        let prediction = self.part(index, "prediction")?;
        prediction["reveal"] = moves;
        match preset {
            Some(name) => prediction["preset"] = name.into(),
            None => remove(prediction, "preset"),
        }
        Ok(())
    }
}
