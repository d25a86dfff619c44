//! What edits do to the maps.

use super::{drag, editor, played};
use crate::editor::{
    edit::Edit,
    history::Editor,
    link_toggle,
    links::Shape,
    view::{Comparison, Tool},
};
use lidgpr::{Method, Prediction, Scenario, unstable::protocol::saved::method_at};

/// Each agent's local and fused map at `step`.
fn maps(editor: &mut Editor, step: usize) -> Vec<[Prediction; 2]> {
    editor.step = step;
    let mut simulation = played(editor);
    simulation
        .agents
        .iter_mut()
        .map(|agent| agent.predict())
        .map(|maps| [maps.local.clone(), maps.fused.clone()])
        .collect()
}

#[test]
fn a_drawn_path_changes_that_agents_own_map_and_nobody_elses_noise() {
    let mut editor = editor("paper");
    let before = maps(&mut editor, 25);
    drag(&mut editor, Tool::Auto, &[[1.0, 5.0], [9.0, 5.0], [9.0, 1.0], [5.0, 1.0]]);
    assert!(editor.step == 25 && editor.scenario.steps > 35);
    let same: Vec<bool> =
        maps(&mut editor, 25).iter().zip(&before).map(|(after, before)| after[0] == before[0]).collect();
    assert_eq!(same, [false, true, true, true]);
}

#[test]
fn an_event_leaves_the_past_as_it_was_and_deleting_it_restores_the_end() {
    let mut editor = editor("paper");
    let past = maps(&mut editor, 10);
    let end = maps(&mut editor, 25);
    editor.view.from_here = true;
    editor.edit(link_toggle::toggle(&editor.scenario, &editor.view, 10, [0, 1], false).unwrap()).unwrap();
    assert!(maps(&mut editor, 10) == past && maps(&mut editor, 25) != end);
    editor.edit(Edit::RemoveEvent(0)).unwrap();
    assert!(maps(&mut editor, 25) == end);
}

#[test]
fn edited_work_that_is_saved_opens_to_the_same_maps() {
    let mut editor = editor("paper");
    drag(&mut editor, Tool::Auto, &[[1.0, 5.0], [9.0, 5.0]]);
    editor.edit(Edit::Shape(Shape::Star)).unwrap();
    let before = maps(&mut editor, 25);
    editor.scenario = Scenario::from_json(&editor.scenario.to_json()).unwrap();
    assert!(maps(&mut editor, 25) == before);
}

#[test]
fn under_every_method_talking_lowers_the_error() {
    let mut editor = editor("paper");
    let truth = played(&editor).truth().unwrap().to_vec();
    let error = |map: &Prediction| map.mean.iter().zip(&truth).map(|(mean, truth)| (mean - truth).abs()).sum::<f64>();
    for method in Method::defaults() {
        editor.edit(Edit::Method(method)).unwrap();
        let [alone, together] = &maps(&mut editor, 25)[0];
        assert!(error(together) < error(alone), "{method}");
    }
}

#[test]
fn a_saved_class_runs_a_chosen_method_to_its_end() {
    let class = Scenario::from_json(include_str!("../../../../../tests/frozen/scenario-1-a6e350c.json")).unwrap();
    let second = Comparison::default();
    for scenario in [Edit::Method(second.method).apply(&class), second.of(&class)] {
        assert_eq!(method_at(&scenario.unwrap(), 8), second.method);
    }
}
