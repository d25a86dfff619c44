//! Undo, and refusals.

use super::editor;
use crate::editor::{
    edit::Edit,
    history::Editor,
    links::Shape,
    reducer::{Action, WorkState},
    team,
    view::Mode,
};
use lidgpr::{
    KernelKind, Local, Method,
    unstable::{
        methods::relay::relay,
        network::radio::{Event, Radio},
        scenario::Tuning,
        world::{field::Field, grid::Domain},
    },
};

#[test]
fn every_edit_is_one_undo_entry() {
    let mut work = WorkState::new(editor("paper").snapshot(), false);
    let paper = work.editor.scenario.clone();
    for edit in [
        Edit::Link { phase: 0, link: [0, 2], one_way: false },
        Edit::Cut { phase: 0, link: [0, 1] },
        Edit::Unlink([1, 3]),
        Edit::Shape(Shape::Star),
        Edit::AddPhase,
        Edit::RemovePhase(1),
        Edit::Range(5.0),
        Edit::Network(paper.network.clone()),
        Edit::Radio(Radio { loss: 0.4, one_way: true, budget: Some(200) }),
        Edit::AddEvent(Event::Silence { step: 0, agent: 0 }),
        Edit::AddEvents(vec![Event::Cut { step: 3, link: [0, 1] }, Event::Cut { step: 3, link: [1, 2] }]),
        Edit::MoveEvent(0, 4),
        Edit::RemoveEvent(0),
        Edit::SignalVariance(17.0),
        Edit::LengthScale(0.9),
        Edit::Kernel(KernelKind::Matern32),
        Edit::Local(Local::Neighbours { count: 8 }),
        Edit::Method(relay()),
        Edit::Tuning(Tuning { noise_from_samples: 10, ..paper.tuning }),
        Edit::Rounds(3),
        Edit::SpreadShared,
        Edit::SharedCount(9),
        Edit::SharedPoints(vec![1, 5]),
        Edit::PriorMean(2.0),
        Edit::TimeScale(Some(7.0)),
        Edit::AddAgent,
        Edit::RemoveAgent(4),
        Edit::Noise(0, 0.9),
        Edit::Rename(0, "Ada".into()),
        Edit::Path(0, team::ready_paths(&paper, 0)[1].clone()),
        Edit::Shift(1, [1.0, 0.0]),
        Edit::Field(Field::Plume { amplitude: 2.0 }),
        Edit::Domain(Domain { x: [0.0, 14.0], ..paper.domain }),
        Edit::Seed(5),
        Edit::Grid([40, 20]),
        Edit::Steps(400),
        Edit::Name("Mine".into()),
    ] {
        let before = work.editor.scenario.clone();
        work.reduce(Action::Edit(edit.clone()), 0);
        let after = work.editor.scenario.clone();
        assert_ne!(after, before, "{edit:?}");
        work.reduce(Action::Undo, 0);
        assert_eq!(work.editor.scenario, before, "{edit:?}");
        work.reduce(Action::Redo, 0);
        assert_eq!(work.editor.scenario, after, "{edit:?}");
    }
}

#[test]
fn undoing_a_swap_brings_back_the_view_too_and_a_link_has_nothing_to_undo() {
    let mut work = WorkState::new(editor("paper").snapshot(), false);
    work.reduce(Action::view(|view| view.mode = Mode::Both), 7);
    let own = work.editor.snapshot();
    work.reduce(Action::Open { snapshot: editor("swarm").snapshot(), play: false }, 7);
    work.reduce(Action::Undo, 0);
    assert_eq!(work.editor.snapshot(), own);
    let link = Editor::new(editor("survey").snapshot());
    work.reduce(Action::Replace { editor: link.into(), play: false }, 7);
    assert!(!work.editor.can_undo() && !work.editor.can_redo());
    assert_eq!((work.editor.step, work.editor.swaps), (0, 3));
}

#[test]
fn refusals_use_the_names_of_the_controls() {
    let mut work = WorkState::new(editor("silence").snapshot(), false);
    let scenario = work.editor.scenario.clone();
    let pool = Method::defaults().find(|method| method.options().any(|(spec, _)| spec.key == "records")).unwrap();
    let (records, _) = pool.options().next().unwrap();
    for (edit, name) in [
        (Edit::Rounds(0), "Exchanges a step"),
        (Edit::SharedCount(99_999), "Shared points"),
        (Edit::Local(Local::Neighbours { count: 0 }), "Neighbours, M"),
        (Edit::TimeScale(Some(0.0)), "Memory"),
        (Edit::Grid([1, 40]), "Grid columns"),
        (Edit::Grid([40, 1]), "Grid rows"),
        (Edit::Steps(0), "Steps in the run"),
        (Edit::Steps(20), "Step of an event"),
        (Edit::Domain(Domain { x: [20.0, 10.0], ..scenario.domain }), "Least x and Greatest x"),
        (Edit::Name("a".repeat(999)), "Title"),
        (Edit::Rename(1, "a".repeat(999)), "Name"),
        (Edit::Noise(1, -1.0), "Noise variance"),
        (Edit::LengthScale(0.0), "Length scale"),
        (Edit::Field(Field::Sines { snr: -1.0 }), "Signal to noise"),
        (Edit::Radio(Radio { loss: 2.0, ..scenario.radio }), "Share of messages lost"),
        (Edit::Tuning(Tuning { noise_from_samples: 1, ..scenario.tuning }), "Samples to estimate noise"),
        (Edit::Method(pool.with(records.key, 0.0)), records.label),
    ] {
        work.reduce(Action::Edit(edit), 0);
        assert_eq!(work.refusal.as_ref().and_then(|refusal| refusal.split(':').next()), Some(name));
    }
}

/// A box that is being typed in reports its text as it is taken off the page, after the scenario has been swapped.
#[test]
fn an_edit_of_something_that_is_gone_is_refused() {
    let mut work = WorkState::new(editor("paper").snapshot(), false);
    let edits = [
        Edit::Rename(4, "E".into()),
        Edit::Noise(4, 0.1),
        Edit::RemoveAgent(4),
        Edit::Shift(4, [1.0; 2]),
        Edit::MoveEvent(0, 3),
        Edit::RemoveEvent(0),
        Edit::RemovePhase(2),
        Edit::Cut { phase: 2, link: [0, 1] },
        Edit::Unlink([0, 4]),
    ];
    for action in edits.map(Action::Edit).into_iter().chain([Action::SetLink([0, 4], true)]) {
        work.reduce(action, 0);
        assert!(work.refusal.as_ref().is_some_and(|refusal| refusal.contains("gone")));
    }
}
