//! Writing a lesson without its JSON, on a stand-in for the browser's storage.

use crate::{
    editor::{
        edit::Edit,
        links::Shape,
        local_store::{LocalStore, StoreFault},
        snapshot::Snapshot,
        view::{Mode, Quantity, Shown, View},
    },
    lesson::{
        catalogue::{self, LESSONS},
        compose::{CONTROLS, Change, READOUTS, Reveal},
        desk::{DRAFT_KEY, Desk, Draft, in_form_words},
        format::Lesson,
        passage::Panel,
    },
};
use lidgpr::{Scenario, unstable::scenario::presets};
use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

#[derive(Default)]
struct Storage {
    texts: RefCell<BTreeMap<String, String>>,
    full: Cell<bool>,
}

impl LocalStore for &Storage {
    fn read(&self, key: &str) -> Option<String> {
        self.texts.borrow().get(key).cloned()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StoreFault> {
        (!self.full.get())
            .then(|| drop(self.texts.borrow_mut().insert(key.into(), text.into())))
            .ok_or(StoreFault::Full)
    }

    fn remove(&self, key: &str) {
        self.texts.borrow_mut().remove(key);
    }

    fn now(&self) -> u64 {
        0
    }

    fn fresh_id(&self) -> u64 {
        0
    }
}

fn scene(name: &str, step: usize) -> Snapshot {
    Snapshot { step, ..Snapshot::of(Scenario::preset(name).unwrap()) }
}

fn make(desk: &mut Desk<&Storage>, changes: impl IntoIterator<Item = Change>) {
    changes.into_iter().for_each(|change| desk.change(change).unwrap());
}

fn add_finished(desk: &mut Desk<&Storage>, scene: Snapshot, question: &str) {
    let choices = [Change::Choice(0, "Yes".into()), Change::Choice(1, "No".into())];
    make(desk, [Change::Add(scene), Change::Question(question.into())].into_iter().chain(choices));
}

fn questions(desk: &Desk<&Storage>) -> Vec<String> {
    desk.draft.contents().passages.iter().map(|passage| passage.prediction.as_ref().unwrap().question.clone()).collect()
}

fn shared(desk: &Desk<&Storage>) -> Lesson {
    Lesson::from_link(&desk.draft.finished().unwrap().to_link().unwrap()).unwrap()
}

#[test]
fn the_scene_on_screen_becomes_a_passage_whose_answer_shows_another() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    let view = View { mode: Mode::Alone, agent: 2, shown: Shown::of(&[Quantity::Variance]), ..View::default() };
    let start = Snapshot { view, ..scene("paper", 7) };
    add_finished(&mut desk, start.clone(), "Why?");
    let passage = shared(&desk).passages[0].clone();
    let before = passage.before().unwrap();
    assert_eq!(
        (&before.scenario, before.step, before.view.mode, before.view.agent),
        (&start.scenario, 7, Mode::Alone, 2)
    );
    assert_eq!(passage.figure.panels, [Panel::World, Panel::Variance(2)]);
    assert_eq!(passage.after().unwrap().view.mode, Mode::Together);

    let cut = Edit::Shape(Shape::None).apply(&start.scenario).unwrap();
    make(&mut desk, [Change::RevealScene(Snapshot { step: 20, ..Snapshot::of(cut.clone()) })]);
    let passage = shared(&desk).passages[0].clone();
    assert_eq!((passage.after().unwrap().scenario, passage.after().unwrap().step), (cut, 20));
    assert_eq!(passage.prediction.as_ref().unwrap().reveal.play_from, Some(7));

    // A ready reveal follows its scene, and a scenario that nothing shows any more leaves the file.
    make(&mut desk, [Change::Reveal(Reveal::Play), Change::Scene(scene("survey", 30))]);
    let lesson = shared(&desk);
    assert_eq!(lesson.passages[0].after().unwrap().step, 60);
    assert_eq!(lesson.passages[0].prediction.as_ref().unwrap().reveal.play_from, Some(30));
    assert_eq!(lesson.file().scenes.len(), 1);
}

#[test]
fn every_ready_scene_makes_a_passage_and_the_papers_takes_every_control_and_number() {
    let storage = Storage::default();
    for (preset, scenario) in presets::scenes() {
        let mut desk = Desk::restore(&storage);
        desk.replace(Draft::blank());
        add_finished(&mut desk, Snapshot::of(scenario.clone()), "Why?");
        assert_eq!(shared(&desk).passages[0].before().unwrap().scenario, *scenario, "{}", preset.key);
    }
    let mut desk = Desk::restore(&storage);
    make(&mut desk, [Change::Scene(scene("paper", 3))]);
    let controls = CONTROLS.map(|(key, _)| (key, Change::Control(key, true)));
    for (key, change) in controls.into_iter().chain(READOUTS.map(|readout| (readout.0, Change::Readout(readout, true))))
    {
        make(&mut desk, [change]);
        assert!(shared(&desk).file().offers(0, key), "{key}");
        desk.undo();
    }
}

#[test]
fn passages_move_and_go_and_undo_brings_each_state_back() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    ["a", "b", "c"].into_iter().for_each(|question| add_finished(&mut desk, scene("paper", 3), question));
    make(
        &mut desk,
        [Change::MoveTo(0), Change::Duplicate, Change::Question("d".into()), Change::Question("dd".into())],
    );
    assert_eq!(questions(&desk), ["c", "dd", "a", "b"]);
    make(&mut desk, [Change::Delete]);
    for expected in
        [&["c", "a", "b"][..], &["c", "dd", "a", "b"], &["c", "c", "a", "b"], &["c", "a", "b"], &["a", "b", "c"]]
    {
        assert_eq!(questions(&desk), expected);
        assert_eq!(questions(&Desk::restore(&storage)), expected);
        desk.undo();
    }
    desk.redo();
    desk.redo();
    assert_eq!(questions(&desk), ["c", "a", "b"]);
}

#[test]
fn the_right_answer_stays_the_same_choice() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    add_finished(&mut desk, scene("paper", 3), "Why?");
    make(&mut desk, [Change::AddChoice, Change::Choice(2, "Maybe".into()), Change::Answer(2)]);
    assert!(desk.change(Change::RemoveChoice(2)).is_err());
    make(&mut desk, [Change::RemoveChoice(0)]);
    let prediction = desk.passage().unwrap().prediction.as_ref().unwrap();
    assert_eq!(prediction.choices[prediction.answer], "Maybe");
}

#[test]
fn what_is_unfinished_or_refused_is_named_as_the_form_names_it() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    let problem = |desk: &Desk<&Storage>| in_form_words(&desk.draft.finished().unwrap_err());
    assert_eq!(problem(&desk), "Add a passage first.");
    add_finished(&mut desk, scene("paper", 3), "Why?");
    make(&mut desk, [Change::Duplicate, Change::AddChoice]);
    assert_eq!(problem(&desk), "Passage 2: Choice 3 is blank.");
    make(&mut desk, [Change::Control("loss", true)]);
    let draft = desk.draft.clone();
    let long = Snapshot::of(Edit::Steps(6_000).apply(&scene("paper", 0).scenario).unwrap());
    let refusals = [Change::Control("noise", true), Change::Add(long), Change::Text("x".repeat(100_000))];
    let expected = [
        "Passage 2: A figure has at most 3 controls.",
        "This scene of a lesson needs 6,000 steps, and the limit is 5,000.",
        "Passage 2 is far too long.",
    ];
    assert_eq!(refusals.map(|change| in_form_words(&desk.change(change).unwrap_err())), expected);
    assert_eq!(desk.draft, draft);
}

#[test]
fn changing_one_question_of_a_built_in_lesson_changes_nothing_else() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    let lesson = &LESSONS[catalogue::find("gain").unwrap()];
    desk.replace(Draft::copy_of(lesson).unwrap());
    make(&mut desk, [Change::Question("Mine?".into())]);
    let question = &lesson.passages[0].prediction.as_ref().unwrap().question;
    assert_eq!(shared(&desk).to_json(), lesson.to_json().replace(question, "Mine?"));
}

#[test]
fn a_copy_can_lead_on_to_other_challenges() {
    let storage = Storage::default();
    let mut desk = Desk::restore(&storage);
    desk.replace(Draft::copy_of(&LESSONS[catalogue::find("kernel").unwrap()]).unwrap());
    make(&mut desk, [Change::Challenge("peak", false), Change::Challenge("paths", true)]);
    assert_eq!(shared(&desk).challenges, ["explore", "paths"]);
}

#[test]
fn no_tab_and_no_fault_of_the_storage_loses_a_draft_unseen() {
    let storage = Storage::default();
    let [mut one, mut other] = [(); 2].map(|()| Desk::restore(&storage));
    add_finished(&mut one, scene("paper", 3), "a");
    add_finished(&mut other, scene("paper", 4), "b");
    assert_eq!(questions(&other), ["a", "b"]);

    storage.full.set(true);
    add_finished(&mut other, scene("paper", 5), "c");
    assert_eq!((other.fault, questions(&other).len()), (Some(StoreFault::Full), 3));
    storage.full.set(false);

    (&storage).write(DRAFT_KEY, "{\"version\": 9}").unwrap();
    add_finished(&mut Desk::restore(&storage), scene("paper", 6), "d");
    let reloaded = Desk::restore(&storage);
    assert_eq!((reloaded.damaged.as_deref(), questions(&reloaded)), (Some("{\"version\": 9}"), vec!["d".into()]));
}
