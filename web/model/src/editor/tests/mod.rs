mod history;
mod keeping;
mod maps;
mod network;
mod sensors;

use super::{
    advice::why_talking_is_useless,
    controls::{Control, Hidden},
    edit::Edit,
    gesture::{Gesture, Targets},
    history::Editor,
    link_toggle,
    links::Shape,
    reducer::{Action, WorkState},
    snapshot::Snapshot,
    view::{Layout, Mode, Quantity, Tool, View},
};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use lidgpr::{
    Scenario, Simulation,
    unstable::{
        methods::lidgpr::{Gain, lidgpr},
        network::{Network, radio::Event},
        scenario::presets,
        world::{
            Point,
            path::Path,
            random::{Purpose, Stream},
        },
    },
};

fn editor(preset: &str) -> Editor {
    let view = View { layout: Layout::Workbench, ..View::default() };
    Editor::new(Snapshot { view, ..Snapshot::of(Scenario::preset(preset).unwrap()) })
}

fn played(editor: &Editor) -> Simulation {
    let mut simulation = Simulation::new(&editor.scenario);
    while simulation.step() < editor.step && simulation.advance() {}
    simulation
}

fn drag(editor: &mut Editor, tool: Tool, stroke: &[Point]) {
    editor.view.tool = tool;
    let simulation = played(editor);
    let links = editor.scenario.network.graphs(simulation.agents.len()).remove(editor.view.phase);
    let scene =
        Targets { context: simulation.context.clone(), positions: simulation.positions.clone(), links, reach: 0.5 };
    let mut gesture = Gesture::press(editor, scene, stroke[0]).unwrap();
    stroke[1..].iter().for_each(|&at| gesture.drag(editor, at).unwrap());
    gesture.release(editor).unwrap();
}

#[test]
fn a_drawn_path_grows_the_run_and_is_one_undo_entry() {
    let mut editor = editor("paper");
    let before = editor.scenario.clone();
    drag(&mut editor, Tool::Draw, &[[7.5, 7.5], [9.5, 7.5], [9.5, 0.5], [0.5, 0.5]]);
    assert!(matches!(&editor.scenario.agents[2].path, Path::Drawn { points, .. } if points.len() == 4));
    assert_eq!(editor.scenario.steps, 46, "18 units at 0.4 a step");
    editor.undo();
    assert!(editor.scenario == before && !editor.can_undo());
    editor.redo();
    assert_eq!(editor.scenario.steps, 46);
}

#[test]
fn the_world_tools_move_link_cut_and_brush() {
    let mut editor = editor("paper");
    drag(&mut editor, Tool::Move, &[[2.6, 2.5], [3.6, 4.5]]);
    assert_eq!(editor.scenario.agents[0].path.start(), Some([3.5, 4.5]));
    drag(&mut editor, Tool::Link, &[[2.5, 7.5], [7.5, 2.5]]);
    drag(&mut editor, Tool::Link, &[[7.5, 5.0]]);
    let graph = editor.scenario.network.graphs(4).remove(0);
    assert!(graph.hears(1, 3) && graph.hears(3, 1) && !graph.hears(2, 3));
    editor.edit(Edit::SharedCount(0)).unwrap();
    drag(&mut editor, Tool::Share, &[[1.0, 5.0], [9.0, 5.0]]);
    let context = played(&editor).context;
    assert!(context.config.shared.len() > 150);
    assert!(context.config.shared.iter().all(|&index| (context.grid().point(index)[1] - 5.0).abs() <= 0.7));
}

#[test]
fn with_no_tool_a_drag_draws_moves_links_or_cuts_by_where_it_starts_and_ends() {
    let mut editor = editor("paper");
    let before = editor.scenario.clone();
    drag(&mut editor, Tool::Auto, &[[2.5, 7.5], [5.0, 6.0], [7.4, 2.6]]);
    assert!(editor.scenario.network.graphs(4)[0].hears(1, 3));
    assert_eq!(editor.scenario.agents, before.agents, "an agent that is dropped on another goes back");
    drag(&mut editor, Tool::Auto, &[[7.5, 5.0]]);
    assert!(!editor.scenario.network.graphs(4)[0].hears(2, 3));
    drag(&mut editor, Tool::Auto, &[[2.5, 2.5], [3.5, 1.5]]);
    assert_eq!(editor.scenario.agents[0].path.start(), Some([3.5, 1.5]));
    drag(&mut editor, Tool::Auto, &[[7.5, 5.0], [9.0, 9.0]]);
    assert!(matches!(&editor.scenario.agents[0].path, Path::Drawn { points, .. } if points[1] == [9.0, 9.0]));
    (0..4).for_each(|_| editor.undo());
    assert!(editor.scenario == before && !editor.can_undo());
}

#[test]
fn the_reducer_keeps_the_step_through_edits_and_sets_it_with_a_swap() {
    let mut work = WorkState::new(editor("paper").snapshot(), true);
    work.reduce(Action::Edit(Edit::AddAgent), 12);
    assert_eq!((work.editor.step, work.editor.swaps, work.editor.view.agent), (12, 0, 4));
    work.reduce(Action::Edit(Edit::SignalVariance(-1.0)), 13);
    assert!(work.refusal.as_ref().is_some_and(|refusal| refusal.starts_with("Signal variance: -1")));
    work.reduce(Action::Open { snapshot: editor("swarm").snapshot(), play: true }, 14);
    assert_eq!((work.editor.step, work.editor.swaps, work.refusal.is_none()), (0, 1, true));
    work.reduce(Action::Undo, 90);
    assert_eq!((work.editor.step, work.editor.swaps, work.autoplay), (14, 2, false));
}

#[test]
fn hidden_controls_round_trip_through_a_link() {
    let hidden = Hidden::from_keys("settings,unknown,time");
    assert!(!hidden.shows(Control::Time) && !hidden.shows(Control::Settings) && hidden.shows(Control::Play));
    assert_eq!(
        (hidden.keys().as_str(), hidden.with(Control::Time, true).keys().as_str()),
        ("time,settings", "settings")
    );
}

#[test]
fn every_preset_reads_and_in_the_opening_one_talking_halves_every_agents_error() {
    assert_eq!(presets::scenes().count(), presets::PRESETS.len());
    let mut editor = editor("opening");
    editor.step = editor.scenario.steps;
    let mut simulation = played(&editor);
    let truth = simulation.truth().unwrap().to_vec();
    let error = |mean: &[f64]| mean.iter().zip(&truth).map(|(mean, truth)| (mean - truth).powi(2)).sum::<f64>();
    for agent in 0..4 {
        let beliefs = simulation.beliefs(agent).unwrap();
        assert!(error(&beliefs.fused.mean) < 0.5 * error(&beliefs.local.mean));
    }
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut editor = editor("paper");
    let before = editor.snapshot();
    for (edit, key) in [
        (Edit::Grid([1, 40]), "grid[0]"),
        (Edit::Noise(1, -1.0), "agents[1].noise_variance"),
        (Edit::SharedCount(1601), "shared.count"),
    ] {
        assert!(editor.edit(edit).unwrap_err().to_string().starts_with(key));
    }
    assert!(editor.snapshot() == before && !editor.can_undo());
}

#[test]
fn removing_an_agent_takes_its_events_and_leaves_the_others_as_they_were() {
    let mut editor = editor("silence");
    editor.edit(Edit::AddEvent(Event::Cut { step: 5, link: [0, 3] })).unwrap();
    editor.step = 10;
    let before = played(&editor).samples[3].value;
    editor.edit(Edit::RemoveAgent(2)).unwrap();
    assert_eq!(editor.scenario.events, [Event::Cut { step: 5, link: [0, 2] }]);
    assert_eq!((editor.scenario.agent_name(2).as_str(), played(&editor).samples[2].value), ("D", before));
}

#[test]
fn editing_one_phase_keeps_the_weights_given_for_another() {
    let scenario = Edit::Cut { phase: 1, link: [0, 2] }.apply(&editor("paper").scenario).unwrap();
    let Network::Matrices { phases } = &scenario.network else { panic!("the matrices were dropped") };
    assert_eq!((phases[0][0][1], phases[1][0][2], phases[1][0][0]), (0.25, 0.0, 1.0));
}

#[test]
fn cutting_from_here_on_makes_an_event_and_linking_mends_it() {
    let mut editor = editor("survey");
    editor.view.from_here = true;
    for (step, up) in [(30, false), (40, true)] {
        editor.edit(link_toggle::toggle(&editor.scenario, &editor.view, step, [1, 0], up).unwrap()).unwrap();
    }
    assert_eq!(editor.scenario.events, [Event::Cut { step: 30, link: [1, 0] }, Event::Mend { step: 40, link: [1, 0] }]);
}

#[test]
fn advice_comes_exactly_when_talking_changes_nothing() {
    let useless = [Edit::SharedCount(0), Edit::Shape(Shape::None), Edit::Method(lidgpr(Gain::Paper))];
    for edit in useless.into_iter().chain([Edit::SharedCount(1), Edit::Shape(Shape::Line)]) {
        let mut editor = editor("paper");
        editor.step = 25;
        editor.edit(edit.clone()).unwrap();
        let same = played(&editor).agents.iter_mut().map(|agent| agent.predict()).all(|maps| maps.local == maps.fused);
        assert_eq!(why_talking_is_useless(&editor.scenario).is_some(), same, "{edit:?}");
    }
}

#[test]
fn random_edits_always_leave_a_scenario_that_runs_and_undo_in_full() {
    let mut random = Stream::new(7, Purpose::Study, [0, 0]);
    let mut editor = editor("paper");
    let first = editor.scenario.clone();
    for _ in 0..190 {
        let mut below = |count: usize| (random.uniform() * count as f64) as usize;
        let agents = editor.scenario.agents.len();
        let phase = below(editor.scenario.network.phase_count());
        let agent = below(agents);
        let link = [below(agents), below(agents)];
        editor.view = View { phase, from_here: below(2) == 0, one_way: below(2) == 0, ..View::default() };
        let edit = match below(11) {
            0 => Edit::AddAgent,
            1 => Edit::RemoveAgent(agent),
            2 => Edit::AddPhase,
            3 => Edit::RemovePhase(phase),
            4 => Edit::Shape([Shape::Paper, Shape::Star, Shape::Ring][below(3)]),
            5 => Edit::Grid([below(12), below(12)]),
            6 => Edit::SharedPoints(vec![below(20), below(20)]),
            7 => Edit::Path(agent, super::team::ready_paths(&editor.scenario, agent)[below(5)].clone()),
            8 => Edit::Range(below(6) as f64),
            _ => link_toggle::toggle(&editor.scenario, &editor.view, below(5), link, below(2) == 0)
                .unwrap_or(Edit::Unlink(link)),
        };
        let _ = editor.edit(edit);
        editor.step = 4;
        assert!(played(&editor).agents[0].predict().fused.variance.iter().all(|&variance| variance > 0.0));
        assert_eq!(Scenario::from_json(&editor.scenario.to_json()).unwrap(), editor.scenario);
    }
    while editor.can_undo() {
        editor.undo();
    }
    assert_eq!(editor.scenario, first);
}

#[test]
fn links_round_trip_and_bad_ones_are_refused() {
    let view = View { mode: Mode::Compare, probe: Some(7), slice: Some([[1.0, 2.0], [3.0, 4.0]]), ..View::default() };
    let snapshot = Snapshot { step: 17, view, ..editor("silence").snapshot() };
    let link = snapshot.to_link().unwrap();
    assert_eq!(Snapshot::from_link(&link).unwrap(), snapshot);
    for length in 0..link.len() {
        assert!(Snapshot::from_link(&link[..length]).unwrap_err().to_string().contains("cut off"));
    }
    let inflating = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 3_000_000], 1));
    assert!(Snapshot::from_link(&inflating).unwrap_err().to_string().contains("more than the limit"));
}

#[test]
fn a_frozen_link_and_frozen_stored_work_still_open() {
    let stored = Snapshot::from_text(include_str!("../../../../../tests/frozen/storage-1.txt")).unwrap();
    assert_eq!(Snapshot::from_link(include_str!("../../../../../tests/frozen/link-1.txt").trim()).unwrap(), stored);
    assert_eq!((stored.step, stored.scenario.events.len(), stored.view.mode), (17, 2, Mode::Compare));
    assert_eq!(stored.view.layout, Layout::Workbench);
    assert_eq!(stored.view.shown.quantities(), [Quantity::Variance, Quantity::Error]);
    assert_eq!((stored.view.agent, stored.view.probe, stored.view.comparison.shared), (2, Some(7), Some(100)));
}
