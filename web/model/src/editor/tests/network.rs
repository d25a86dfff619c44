//! Edits to the links do what the screen says.

use super::{editor, played};
use crate::editor::{
    edit::Edit,
    fixed_links,
    gesture::Targets,
    links::Shape,
    reducer::{Action, WorkState},
    snapshot::Snapshot,
    view::Tool,
};
use lidgpr::unstable::network::{Network, graph::Graph, radio::Event};

fn work(preset: &str) -> WorkState {
    WorkState::new(editor(preset).snapshot(), false)
}

/// The links of every phase at `step`.
fn links_at(work: &WorkState, step: usize) -> Vec<Graph> {
    let simulation = played(&work.editor);
    let phases = 0..work.editor.scenario.network.phase_count();
    phases.map(|phase| simulation.context.schedule.attempted(phase, step, &simulation.positions)).collect()
}

/// Clicks at a place on the world while it shows `phase`.
fn click(work: &mut WorkState, phase: usize, at: [f64; 2]) {
    let simulation = played(&work.editor);
    let links = links_at(work, 0).remove(phase);
    let targets =
        Targets { context: simulation.context.clone(), positions: simulation.positions.clone(), links, reach: 0.5 };
    work.editor.view.tool = Tool::Auto;
    work.reduce(Action::Press(targets, at), 0);
    work.reduce(Action::Release, 0);
}

#[test]
fn a_click_on_the_world_cuts_the_link_that_it_shows_whichever_phase_is_being_edited() {
    let mut work = work("paper");
    click(&mut work, 1, [3.5, 3.5]);
    assert!(links_at(&work, 0).iter().all(|graph| !graph.hears(0, 2) && !graph.hears(2, 0)));
    let Network::Matrices { phases } = &work.editor.scenario.network else { panic!("the weights were dropped") };
    assert_eq!(phases[0][0], [0.5, 0.25, 0.0, 0.25]);
    assert_eq!(work.remark, None);

    work.reduce(Action::Edit(Edit::Link { phase: 1, link: [0, 1], one_way: false }), 0);
    click(&mut work, 1, [2.5, 5.0]);
    assert!(links_at(&work, 0).iter().all(|graph| !graph.hears(0, 1)));
}

#[test]
fn given_weights_are_never_replaced_in_silence_or_for_nothing() {
    let paper = work("paper");
    for (action, changes) in [
        (Action::SetLink([0, 1], true), false),
        (Action::SetLink([0, 2], false), false),
        (Action::SetLink([0, 1], false), true),
        (Action::Edit(Edit::AddAgent), true),
        (Action::Edit(Edit::RemoveAgent(1)), true),
    ] {
        let mut work = paper.clone();
        work.reduce(action, 0);
        assert_eq!(work.editor.scenario != paper.editor.scenario, changes);
        assert_eq!(work.remark.is_some_and(|remark| remark.contains("weights")), changes);
    }
}

#[test]
fn a_shape_from_this_step_on_leaves_the_past_as_it_was() {
    for preset in ["paper", "survey", "range"] {
        let mut work = work(preset);
        work.editor.view.from_here = true;
        let past = links_at(&work, 4);
        let network = work.editor.scenario.network.clone();
        for (step, shape) in [(5, Shape::Star), (7, Shape::None), (7, Shape::Line), (9, Shape::Complete)] {
            work.reduce(Action::Edit(Edit::Shape(shape)), step);
            let wanted = shape.graph(work.editor.scenario.agents.len());
            assert!(links_at(&work, step).iter().all(|graph| *graph == wanted), "{preset}, {shape:?}");
        }
        work.editor.step = 0;
        assert_eq!(links_at(&work, 4), past, "{preset}");
        assert_eq!(work.editor.scenario.network, network);
    }
}

#[test]
fn what_no_event_can_say_is_refused_from_this_step_on() {
    let mut work = work("paper");
    work.editor.view.from_here = true;
    work.editor.view.one_way = true;
    let edits = [Edit::Shape(Shape::Paper), Edit::AddPhase, Edit::RemovePhase(0), Edit::Range(3.0)];
    for action in edits.map(Action::Edit).into_iter().chain([Action::SetLink([0, 2], true)]) {
        work.reduce(action, 5);
        assert!(work.refusal.as_ref().is_some_and(|refusal| refusal.contains("From this step on")));
        assert!(!work.editor.can_undo());
    }
}

#[test]
fn a_link_on_a_recorded_network_leaves_the_record() {
    let mut work = work("paper");
    let record = Network::Recorded { weight: 0.25, steps: [vec![vec![1], vec![0]]].into() };
    work.reduce(Action::Edit(Edit::Network(record.clone())), 0);
    work.reduce(Action::SetLink([2, 3], true), 0);
    assert_eq!(work.editor.scenario.network, record);
    assert_eq!(work.editor.scenario.events, [Event::Link { step: 0, link: [2, 3] }]);
}

#[test]
fn unticking_links_by_distance_brings_back_the_network_even_after_a_reload_or_a_change_of_team() {
    let mut work = work("paper");
    let built = work.editor.scenario.network.clone();
    work.reduce(Action::Edit(Edit::Range(5.0)), 0);
    work.reduce(Action::Slide(Edit::Range(3.0)), 0);
    let mut work = WorkState::new(Snapshot::from_text(&work.editor.snapshot().to_text()).unwrap(), false);
    let unticked =
        |work: &WorkState| fixed_links::restored(work.editor.view.fixed_links.as_ref(), &work.editor.scenario);
    assert_eq!(unticked(&work), built);
    work.reduce(Action::Edit(Edit::RemoveAgent(0)), 0);
    let pairs: Vec<_> = unticked(&work).graphs(3).iter().map(|graph| graph.links().two_way).collect();
    assert_eq!(pairs, [vec![[0, 1], [1, 2]], vec![[0, 2]]]);
    work.reduce(Action::Edit(Edit::Network(unticked(&work))), 0);
    assert_eq!(work.editor.view.fixed_links, None);
}
