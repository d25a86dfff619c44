//! What a player's maps, curves and reports say about real runs.

use crate::{
    editor::{
        advice,
        edit::Edit,
        links::Shape,
        reducer::WorkState,
        snapshot::Snapshot,
        view::{Layout, Mode, Quantity, View},
    },
    lesson::{
        catalogue::{self, LESSONS},
        progress::Progress,
        task::Task,
    },
    player::{
        assumptions, curves,
        maps::{Map, MapValues, Source},
        run::error_change,
        scheduler::Work,
        state::{PlayerOptions, PlayerState},
    },
};
use lidgpr::{
    Scenario,
    unstable::{
        methods::lidgpr::{Gain, lidgpr},
        network::radio::Radio,
        world::path::Path,
    },
};

fn paper() -> Scenario {
    Scenario::preset("paper").unwrap()
}

fn workbench(mode: Mode) -> View {
    View { layout: Layout::Workbench, mode, ..View::default() }
}

fn settle(state: &mut PlayerState) {
    while state.approach() || state.fill() {}
    state.publish();
}

fn shown(snapshot: Snapshot) -> PlayerState {
    let mut state = PlayerState::new(&WorkState::new(snapshot, false), PlayerOptions::FULL);
    settle(&mut state);
    state
}

fn at_end(scenario: Scenario, view: View) -> PlayerState {
    shown(Snapshot { step: scenario.steps, scenario, view })
}

fn seek(state: &mut PlayerState, step: usize) {
    state.control(|clock| clock.seek(step));
    settle(state);
}

fn values(state: &mut PlayerState, source: Source, quantity: Quantity) -> Vec<f64> {
    let mut read = MapValues::default();
    Map(source, quantity).read(&mut state.run, &mut read).unwrap();
    read.values
}

fn mean_variance(state: &mut PlayerState, source: Source) -> f64 {
    let known: Vec<f64> = values(state, source, Quantity::Variance).into_iter().filter(|one| !one.is_nan()).collect();
    known.iter().sum::<f64>() / known.len() as f64
}

fn exercise(key: &str, exercise: usize) -> Task {
    Task::of(&LESSONS, Progress { lesson: catalogue::find(key).unwrap(), exercise }).unwrap()
}

/// Works out all that the results under the maps can show, and checks that each chart has something to draw.
fn inspect(state: &mut PlayerState) {
    let domain = state.scenario().domain;
    state.view.slice = Some([domain.at([0.0; 2]), domain.at([1.0; 2])]);
    let charts = [curves::learning(state, Quantity::Variance), curves::summary(state), curves::slice(state).unwrap()];
    assert!(charts.iter().all(|chart| chart.series.iter().any(|series| !series.y.is_empty())));
    let points = state.scenario().points();
    assert_eq!(state.run.main.shown.probe(0, points / 2).at, state.run.context().grid().point(points / 2));
    for source in [Source::Alone(0), Source::Together(0), Source::Change(0), Source::CentralNearest] {
        for quantity in [Quantity::Learned, Quantity::Variance, Quantity::Error] {
            assert_eq!(values(state, source, quantity).len(), points);
        }
    }
}

#[test]
fn each_view_of_the_maps_shows_what_it_says() {
    let mut state = at_end(paper(), workbench(Mode::Compare));
    let alone = mean_variance(&mut state, Source::Alone(1));
    let together = mean_variance(&mut state, Source::Together(1));
    assert!(together < alone);
    assert!((mean_variance(&mut state, Source::Change(1)) - (alone - together)).abs() < 1e-12);
    assert!(mean_variance(&mut state, Source::Comparison(1)) < together);
    assert!(mean_variance(&mut state, Source::CentralFull) < together);

    let mut view = workbench(Mode::Compare);
    view.comparison.method = lidgpr(Gain::Paper);
    assert_eq!(mean_variance(&mut at_end(paper(), view), Source::Comparison(1)), alone);
}

#[test]
fn every_scene_learns_and_can_be_inspected() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../static/presets")).unwrap() {
        let scenario = Scenario::from_json(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap();
        let mut state = shown(Snapshot { scenario, step: 0, view: workbench(Mode::Together) });
        let prior = mean_variance(&mut state, Source::Together(0));
        seek(&mut state, 15);
        assert!(mean_variance(&mut state, Source::Together(0)) < prior, "{}", state.scenario().name);
        inspect(&mut state);
    }
}

#[test]
fn scenarios_at_the_edges_can_be_inspected() {
    let one_agent = [Edit::RemoveAgent(3), Edit::RemoveAgent(2), Edit::RemoveAgent(1), Edit::Noise(0, 0.0)];
    let alone = crate::lesson::scene::edited(paper(), &one_agent).unwrap();
    let empty = alone.with(|spec| spec.agents[0].path = Path::Log { samples: [].into() }).unwrap();
    let instant = Edit::Steps(1).apply(&paper()).unwrap();
    let thin = paper().with(|spec| {
        spec.grid = [2, 2];
        spec.domain.x = [0.0, 1000.0];
        spec.domain.y = [0.0, 1.0];
    });
    for scenario in [alone, empty, instant, thin.unwrap()] {
        inspect(&mut at_end(scenario, workbench(Mode::Compare)));
    }
}

#[test]
fn talking_changes_nothing_without_gain_links_or_shared_points() {
    let change = |scenario| error_change(at_end(scenario, View::default()).run.team_score());
    assert_eq!(change(paper()), Some(-23.0));
    for (edit, reason) in [
        (Edit::Method(lidgpr(Gain::Paper)), "printed gain"),
        (Edit::Shape(Shape::None), "no links"),
        (Edit::SharedCount(0), "no shared points"),
    ] {
        let scenario = edit.apply(&paper()).unwrap();
        assert!(advice::why_talking_is_useless(&scenario).is_some_and(|advice| advice.contains(reason)));
        assert_eq!(change(scenario), Some(0.0));
    }
}

#[test]
fn a_small_gain_still_shows_on_the_map_of_the_drop_in_variance() {
    let share_of_scale = |task: Task, agent| {
        let mut state = shown(task.solution);
        let drops = values(&mut state, Source::Change(agent), Quantity::Variance);
        drops.into_iter().fold(0.0, f64::max) / state.run.scales.of_change(Quantity::Variance).high
    };
    assert!((0.3..=1.0).contains(&share_of_scale(exercise("gain", 1), 0)));
    assert_eq!(share_of_scale(exercise("gain", 1), 1), 0.0);
    // Where the lesson says that the gain all but vanishes, so does the picture.
    assert!(share_of_scale(exercise("gain", 2), 0) < 0.05);
}

#[test]
fn a_lossy_network_is_not_called_disconnected() {
    let lossy = exercise("beyond", 1);
    let mut state = shown(lossy.scene.clone());
    for step in 0..=25 {
        seek(&mut state, step);
        let lines = assumptions::lines(&mut state.run.main.shown);
        assert_eq!(lines[0], (true, "Connected, but 50% of messages are lost (II.1)".into()));
        assert_eq!(lines.len(), 3);
    }
    // Relay has no weights that could be out of balance.
    assert_eq!(assumptions::lines(&mut shown(lossy.solution).run.main.shown).len(), 1);

    for edit in [Edit::Shape(Shape::None), Edit::Radio(Radio { loss: 1.0, one_way: true, budget: None })] {
        let mut state = at_end(edit.apply(&lossy.scene.scenario).unwrap(), View::default());
        let (holds, line) = assumptions::lines(&mut state.run.main.shown).remove(0);
        assert!(!holds && line.starts_with("Not connected"), "{line}");
    }
}
