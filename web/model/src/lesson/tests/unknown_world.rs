//! What the lessons on learning and on faults say in words is true of their runs.

use super::played;
use crate::{
    editor::{
        edit::Edit,
        sensor,
        snapshot::Snapshot,
        view::{Mode, View},
    },
    lesson::{
        catalogue::{self, LESSONS},
        measure::Measure,
        progress::Progress,
        scene,
        task::{Attempt, Task},
    },
    player::findings::{accusers, length_range},
};
use lidgpr::{Simulation, unstable::world::fault::FaultKind};

const B: usize = 1;

/// A passage's run before and after its answer.
fn passage(key: &str, index: usize) -> [Simulation; 2] {
    let passage = &LESSONS[catalogue::find(key).unwrap()].passages[index];
    [passage.before(), passage.after()].map(|state| played(&state.unwrap()))
}

fn task(key: &str, exercise: usize) -> Task {
    Task::of(&LESSONS, Progress { lesson: catalogue::find(key).unwrap(), exercise }).unwrap()
}

fn exercise(key: &str, index: usize) -> [Simulation; 2] {
    let task = task(key, index);
    [&task.scene, &task.solution].map(played)
}

fn after(task: &Task, edits: &[Edit]) -> Snapshot {
    let scenario = scene::edited(task.scene.scenario.clone(), edits).unwrap();
    Snapshot { scenario, ..task.scene.clone() }
}

fn passes(task: &Task, edits: &[Edit]) -> bool {
    let state = after(task, edits);
    matches!(task.judge(&state.view, &mut played(&state)), Attempt::Right(_))
}

/// For each agent in turn as the selected one.
fn each(measure: Measure, simulation: &mut Simulation) -> [f64; 4] {
    [0, 1, 2, 3].map(|agent| measure.of(&View { agent, ..Default::default() }, simulation))
}

#[track_caller]
fn assert_within(values: [f64; 4], least: f64, most: f64) {
    assert!(values.iter().all(|value| (least..=most).contains(value)), "{values:?} is not in {least}..{most}");
}

fn error_ratios([before, after]: &mut [Simulation; 2]) -> [f64; 4] {
    let before = each(Measure::Error, before);
    let after = each(Measure::Error, after);
    [0, 1, 2, 3].map(|agent| after[agent] / before[agent])
}

/// An agent's mean error with its sign, and its mean variance, in B's quarter.
fn in_quarter_of_b(simulation: &mut Simulation, agent: usize) -> [f64; 2] {
    let grid = simulation.context.grid().clone();
    let truth = simulation.truth().unwrap().to_vec();
    let map = simulation.beliefs(agent).unwrap().fused;
    let points: Vec<usize> = (0..grid.len()).filter(|&point| grid.point(point).iter().all(|&at| at > 5.0)).collect();
    let mean = |of: &dyn Fn(usize) -> f64| points.iter().map(|&point| of(point)).sum::<f64>() / points.len() as f64;
    [mean(&|point| map.mean[point] - truth[point]), mean(&|point| map.variance[point])]
}

#[track_caller]
fn assert_false_mountain_without_fog(simulation: &mut Simulation) {
    for agent in 0..4 {
        let [excess, variance] = in_quarter_of_b(simulation, agent);
        assert!(excess > 1.5 && variance < 0.3, "{agent}: {excess} {variance}");
    }
}

#[track_caller]
fn assert_all_suspect_only_b(simulation: &Simulation) {
    assert_eq!(accusers(simulation), [vec![], vec![0, 1, 2, 3], vec![], vec![]]);
}

#[test]
fn learning_finds_the_length_scale_halves_the_error_and_mends_the_band() {
    for mut runs in [passage("learning", 0), exercise("learning", 0)] {
        let ratios = error_ratios(&mut runs);
        assert!(ratios[0] < 0.5, "{ratios:?}");
        assert_within(ratios, 0.0, 0.9);
        let [guessing, learning] = &mut runs;
        assert_within(each(Measure::Variance, guessing), 0.0, 0.3);
        assert_within(each(Measure::Coverage, guessing), 0.0, 80.0);
        assert_within(each(Measure::LearnedLength, learning), 1.0, 1.4);
        assert_within(each(Measure::Coverage, learning), 90.0, 100.0);
    }
}

#[test]
fn linked_robots_agree_on_a_length_scale_between_their_own() {
    let [mut apart, mut linked] = passage("learning", 1);
    assert!(!linked.context.scenario.method.about().discloses_samples);
    let own = each(Measure::LearnedLength, &mut apart);
    assert!(own[3] / own[0] > 1.2, "the two that are pictured should differ: {own:?}");
    let [shortest, longest] = length_range(&apart);
    assert_within(each(Measure::LearnedLength, &mut linked), 1.03 * shortest, longest / 1.03);
    assert_within(each(Measure::LengthSpread, &mut linked), 0.0, 8.0);
}

#[test]
fn every_short_guess_that_passes_ends_near_the_true_length_scale() {
    let task = task("learning", 1);
    for guess in [0.2, 0.251, 0.316, 0.4, 0.5] {
        let edits = [Edit::LengthScale(guess)];
        assert!(passes(&task, &edits), "{guess}");
        assert_within(each(Measure::LearnedLength, &mut played(&after(&task, &edits))), 1.0, 1.4);
    }
}

#[test]
fn a_lie_reaches_every_map_and_makes_talking_worse_than_working_alone() {
    let [mut sound, mut broken] = passage("faults", 0);
    assert_within(each(Measure::Error, &mut sound), 0.0, 0.05);
    assert_false_mountain_without_fog(&mut broken);
    let alone = View { mode: Mode::Alone, ..Default::default() };
    assert!(Measure::Error.of(&alone, &mut broken) < each(Measure::Error, &mut broken)[0]);

    let [_, mut broken] = exercise("faults", 0);
    assert!(!broken.context.scenario.network.graphs(4)[0].hears(3, B));
    assert_false_mountain_without_fog(&mut broken);
}

#[test]
fn checking_names_the_liar_and_restores_its_quarter() {
    for mut runs in [passage("faults", 1), exercise("faults", 1)] {
        assert_within(error_ratios(&mut runs), 0.0, 0.1);
        let [believing, checking] = &mut runs;
        assert_false_mountain_without_fog(believing);
        assert_all_suspect_only_b(checking);
        assert_eq!(each(Measure::Suspecting(B), checking), [3.0; 4]);
        let [excess, variance] = in_quarter_of_b(checking, 0);
        assert!(excess.abs() < 0.4 && variance < 0.3, "{excess} {variance}");
    }
}

#[test]
fn a_bias_from_the_start_is_caught_under_relay_and_not_under_lidgpr() {
    let [relay, private] = passage("faults", 2);
    assert_all_suspect_only_b(&relay);
    assert!(accusers(&private).iter().all(Vec::is_empty));
}

#[test]
fn only_the_action_asked_for_passes() {
    let learn = task("learning", 0);
    assert!(passes(&learn, &[Edit::LearnKernel(true)]));
    assert!(!passes(&learn, &[Edit::LengthScale(1.2)]), "being told the truth is not learning it");
    assert!(!passes(&learn, &[Edit::ScreenFaults(true)]));

    let guess = task("learning", 1);
    assert!(!passes(&guess, &[Edit::LengthScale(0.1)]) && !passes(&guess, &[Edit::LengthScale(1.2)]));
    assert!(!passes(&guess, &[Edit::LengthScale(0.4), Edit::LearnKernel(false)]));

    let lie = task("faults", 0);
    let scenario = &lie.scene.scenario;
    let click = |agent, step| sensor::toggle(scenario, agent, step);
    let end = lie.scene.step;
    assert!(passes(&lie, &[click(B, end)]) && passes(&lie, &[click(B, 0)]));
    assert!(!passes(&lie, &[click(3, end)]) && !passes(&lie, &[click(B, end - 2)]));
    assert!(!passes(&lie, &[click(B, end), Edit::ScreenFaults(true)]));
    assert!(!passes(&lie, &[Edit::Fault(B, Some(sensor::fault_after(scenario, FaultKind::Stuck, 0)))]));

    let check = task("faults", 1);
    assert!(passes(&check, &[Edit::ScreenFaults(true)]));
    assert!(!passes(&check, &[Edit::Fault(B, None)]), "mending the sensor catches nobody");
    assert!(!passes(&check, &[Edit::Fault(B, None), Edit::ScreenFaults(true)]));
    assert!(!passes(&check, &[Edit::LearnKernel(true)]));
}
