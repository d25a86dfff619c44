//! Every exercise, done rightly and wrongly.

use super::{numbers, played};
use crate::{
    editor::{
        edit::Edit,
        links::Shape,
        snapshot::Snapshot,
        view::{Mode, Panel},
    },
    lesson::{
        catalogue::{self, LESSONS},
        outcome::{Outcome, Piece},
        progress::Progress,
        task::{Attempt, Task},
    },
};
use lidgpr::{
    Local, Method,
    unstable::network::radio::{Event, Radio},
};

fn task(key: &str, exercise: usize) -> Task {
    Task::of(&LESSONS, Progress { lesson: catalogue::find(key).unwrap(), exercise }).unwrap()
}

fn judge(task: &Task, snapshot: &Snapshot) -> Attempt {
    task.judge(&snapshot.view, &mut played(snapshot))
}

fn edited(start: &Snapshot, edit: Edit) -> Option<Snapshot> {
    Some(Snapshot { scenario: edit.apply(&start.scenario).ok()?, ..start.clone() })
}

fn outcome_after(task: &Task, edit: Edit) -> String {
    match judge(task, &edited(&task.scene, edit.clone()).unwrap()) {
        Attempt::Right(outcome) => outcome,
        other => panic!("{edit:?}: {other:?}"),
    }
}

fn method(json: &str) -> Edit {
    Edit::Method(serde_json::from_str(json).unwrap())
}

/// Changes that no exercise asks for. Many come near to one that does.
fn wrong_edits(agents: usize) -> Vec<Edit> {
    let mut edits = vec![
        Edit::LengthScale(1.49),
        Edit::SignalVariance(19.0),
        Edit::TimeScale(Some(3.1)),
        Edit::TimeScale(None),
        Edit::Noise(0, 0.001),
        Edit::Noise(0, 0.9),
        Edit::SharedCount(0),
        Edit::SharedCount(16),
        Edit::SharedCount(121),
        Edit::SharedPoints((0..64).collect()),
        Edit::Local(Local::Neighbours { count: 2 }),
        Edit::Seed(99),
        Edit::Rounds(3),
        Edit::AddAgent,
        Edit::Range(6.0),
        Edit::Radio(Radio { loss: 0.9, one_way: false, budget: None }),
        method(r#"{"committee": {"rule": "gpoe"}}"#),
        method(r#"{"pool": {"least_samples": 3}}"#),
    ];
    if agents > 1 {
        edits.extend([Shape::None, Shape::Line, Shape::Star, Shape::Complete, Shape::Paper].map(Edit::Shape));
        edits.extend([
            Edit::Noise(1, 2.0),
            Edit::RemoveAgent(1),
            Edit::Cut { phase: 0, link: [0, 1] },
            Edit::Cut { phase: 0, link: [2, 3] },
            Edit::Link { phase: 0, link: [0, 3], one_way: true },
            Edit::Link { phase: 0, link: [3, 1], one_way: true },
            Edit::AddEvent(Event::Cut { step: 24, link: [1, 2] }),
        ]);
    }
    edits
}

#[test]
fn every_solution_is_right_and_quotes_its_run() {
    let figures = |progress| {
        let task = Task::of(&LESSONS, progress).unwrap();
        assert_eq!(judge(&task, &task.scene), Attempt::NotBegun, "{progress:?}");
        let Attempt::Right(outcome) = judge(&task, &task.solution) else { panic!("{progress:?}") };
        format!("{} {}", LESSONS[progress.lesson].key, numbers(&outcome).collect::<Vec<_>>().join(" "))
    };
    let expected = [
        "kernel 1.5 0.11",
        "kernel ",
        "talk 23",
        "talk 100 60",
        "nearest 0.034",
        "nearest 8 0.033",
        "consensus 11",
        "consensus 0",
        "shared 4,800 25",
        "shared 64 192 13",
        "graph 10",
        "graph 0",
        "gain 0 0",
        "gain 1 0.35 0",
        "gain 20 0.04",
        "beyond 32 368",
        "beyond 33",
        "experts 95",
        "summary 0 11",
        "memory 3 0.16",
    ];
    // unknown_world.rs bounds the figures of the lessons that follow these.
    assert_eq!(Progress::all(&LESSONS).map(figures).collect::<Vec<_>>()[..expected.len()], expected);
}

#[test]
fn no_outcome_has_a_figure_of_its_own() {
    for piece in
        Progress::all(&LESSONS).flat_map(|progress| &LESSONS[progress.lesson].exercises()[progress.exercise].outcome.0)
    {
        assert!(!matches!(piece, Piece::Words(words) if numbers(words).next().is_some()), "{piece:?}");
    }
}

#[test]
fn no_exercise_passes_on_a_wrong_change_in_place_of_the_right_one_or_beside_it() {
    for progress in Progress::all(&LESSONS) {
        let task = Task::of(&LESSONS, progress).unwrap();
        let mut tried = 0;
        for start in [&task.scene, &task.solution] {
            let mut edits = wrong_edits(start.scenario.agents.len());
            edits.extend(Method::defaults().filter(|&kind| kind != task.solution.scenario.method).map(Edit::Method));
            for edit in edits {
                let wrong = edited(start, edit.clone());
                let Some(wrong) = wrong.filter(|wrong| wrong.scenario != start.scenario) else { continue };
                // The scenario alone must give it away, so it need not be played.
                let attempt = task.judge(&wrong.view, &mut played(&Snapshot { step: 0, ..wrong.clone() }));
                let at_its_step = || judge(&task, &wrong);
                let refused = matches!(&attempt, Attempt::Wrong(hint) if hint.contains("start over"));
                assert!(refused || !matches!(at_its_step(), Attempt::Right(_)), "{progress:?} passes on {edit:?}");
                tried += 1;
            }
        }
        assert!(tried >= 30, "{progress:?}: {tried}");
    }
}

#[test]
fn no_exercise_passes_at_another_step_or_with_talking_hidden() {
    for progress in Progress::all(&LESSONS) {
        let task = Task::of(&LESSONS, progress).unwrap();
        let Snapshot { step, scenario, view } = &task.solution;
        for other in [0, step - 1, step + 1].into_iter().filter(|&other| other <= scenario.steps) {
            let attempt = judge(&task, &Snapshot { step: other, ..task.solution.clone() });
            assert_eq!(attempt, Attempt::Wrong(format!("Go to step {step}.")), "{progress:?}");
        }
        if view.mode != Mode::Alone {
            let mut alone = task.solution.clone();
            alone.view.mode = Mode::Alone;
            assert!(matches!(judge(&task, &alone), Attempt::Wrong(hint) if hint.contains("Together")), "{progress:?}");
        }
    }
}

#[test]
fn any_value_in_a_range_passes_and_is_the_one_quoted() {
    let figures = |key, exercise, edit| -> Vec<f64> {
        let outcome = outcome_after(&task(key, exercise), edit);
        numbers(&outcome).map(|number| number.parse().unwrap()).collect()
    };
    assert_eq!(figures("kernel", 0, Edit::LengthScale(12.6)), [12.6, 0.11]);
    let few = figures("shared", 1, Edit::SharedCount(25));
    let more = figures("shared", 1, Edit::SharedCount(100));
    assert_eq!([few[0], few[1], more[0], more[1]], [25.0, 75.0, 100.0, 300.0]);
    assert!(few[2] < 13.0 && 13.0 < more[2], "{few:?} {more:?}");
    let noisy = figures("gain", 1, Edit::Noise(0, 10.0));
    assert!(noisy[0] == 10.0 && noisy[1] > 0.35 && noisy[2] == 0.0, "{noisy:?}");
    let strong = figures("gain", 2, Edit::SignalVariance(100.0));
    assert!(strong[0] == 100.0 && strong[1] < 0.02, "{strong:?}");
    let short = figures("memory", 0, Edit::TimeScale(Some(0.316)));
    assert!(short[0] == 0.316 && short[1] > 0.16, "{short:?}");
}

#[test]
fn the_probe_must_be_where_the_robot_borrows() {
    let task = task("talk", 1);
    let mut simulation = played(&task.scene);
    let grid = simulation.context.grid().clone();
    let mut passes = |agent, at, panel| {
        let mut view = task.scene.view.clone();
        view.agent = agent;
        view.probe = Some(grid.nearest(at));
        view.panel = panel;
        matches!(task.judge(&view, &mut simulation), Attempt::Right(_))
    };
    let spirals = [[2.5, 2.5], [2.5, 7.5], [7.5, 7.5], [7.5, 2.5]];
    for agent in 0..4 {
        for (owner, at) in spirals.into_iter().enumerate() {
            assert_eq!(passes(agent, at, Panel::Probe), owner != agent, "{agent} at {at:?}");
            assert!(!passes(agent, at, Panel::Curves));
        }
        assert!(!passes(agent, [10.0, 10.0], Panel::Probe), "nobody has been there");
    }
}

#[test]
fn a_change_that_is_taken_back_by_hand_does_no_harm() {
    let task = task("gain", 0);
    let there = edited(&task.solution, Edit::Noise(1, 2.0)).unwrap();
    assert!(matches!(judge(&task, &edited(&there, Edit::Noise(1, 0.125)).unwrap()), Attempt::Right(_)));
}

#[test]
fn a_remote_meets_every_exercise_both_ways() {
    let all: Vec<Progress> = Progress::all(&LESSONS).collect();
    assert_eq!(std::iter::successors(Some(all[0]), |place| place.next(&LESSONS)).collect::<Vec<_>>(), all);
    assert!(all.windows(2).all(|pair| pair[1].previous(&LESSONS) == Some(pair[0])));
    assert_eq!(all[0].previous(&LESSONS), None);
    let practised = LESSONS.iter().filter(|lesson| !lesson.exercises().is_empty()).count();
    assert_eq!(all.iter().filter(|&&place| Task::of(&LESSONS, place).unwrap().ends_its_lesson()).count(), practised);
}

#[test]
fn an_outcome_that_names_no_measure_is_refused() {
    for text in ["{savings}", "{gain}", "{gain A}", "{saving 0}", "{saving"] {
        assert!(Outcome::try_from(text.to_string()).is_err(), "{text}");
    }
}
