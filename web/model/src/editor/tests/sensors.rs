//! Breaking sensors, and the switches for learning and checking.

use super::{drag, editor, played};
use crate::editor::{
    edit::Edit,
    history::Editor,
    reducer::{Action, WorkState},
    sensor::{self, KINDS},
    snapshot::Snapshot,
    switches::Switch,
    view::{Layout, Tool},
};
use lidgpr::{Scenario, unstable::world::fault::FaultKind};

fn click(editor: &mut Editor, tool: Tool, agent: usize) {
    let at = played(editor).positions[agent];
    drag(editor, tool, &[at]);
}

fn first_faulty_steps(editor: &Editor) -> Vec<Option<usize>> {
    editor.scenario.agents.iter().map(|agent| Some(agent.fault?.step)).collect()
}

#[test]
fn a_click_breaks_a_sensor_from_the_next_step_and_another_mends_it() {
    let mut editor = editor("paper");
    let sound = editor.scenario.clone();
    let reading = |editor: &Editor, step| {
        let mut then = editor.clone();
        then.step = step;
        played(&then).samples[2].value
    };
    let honest = [10, 11].map(|step| reading(&editor, step));
    editor.step = 10;
    click(&mut editor, Tool::Break, 2);
    let bias = editor.scenario.agents[2].fault.unwrap().size.unwrap();
    assert_eq!([10, 11].map(|step| reading(&editor, step)), [honest[0], honest[1] + bias]);
    assert_eq!([9, 10].map(|step| sensor::is_broken(&editor.scenario, 2, step)), [false, true]);
    click(&mut editor, Tool::Break, 2);
    assert_eq!(editor.scenario, sound);
    editor.undo();
    assert_eq!(first_faulty_steps(&editor), [None, None, Some(11), None]);
    editor.undo();
    assert!(editor.scenario == sound && !editor.can_undo());
}

#[test]
fn a_click_brings_a_later_fault_forward_and_at_the_end_breaks_from_the_start() {
    let mut editor = editor("paper");
    editor.edit(Edit::Fault(0, Some(sensor::fault_after(&editor.scenario, FaultKind::Stuck, 20)))).unwrap();
    editor.step = 5;
    click(&mut editor, Tool::Break, 0);
    editor.step = editor.scenario.steps;
    click(&mut editor, Tool::Break, 1);
    assert_eq!(first_faulty_steps(&editor), [Some(6), Some(1), None, None]);
    assert_eq!(editor.scenario.agents[0].fault.unwrap().kind, FaultKind::Stuck);
}

#[test]
fn with_no_tool_only_a_click_in_a_simple_scene_about_faults_breaks_a_sensor() {
    for (preset, layout, breaks) in
        [("opening", Layout::Simple, false), ("faults", Layout::Workbench, false), ("faults", Layout::Simple, true)]
    {
        let mut editor = editor(preset);
        editor.view.layout = layout;
        let [x, y] = played(&editor).positions[2];
        drag(&mut editor, Tool::Auto, &[[x, y], [x - 1.0, y + 1.0]]);
        assert_eq!(editor.scenario.agents[2].fault, None, "a drag only moves it");
        click(&mut editor, Tool::Auto, 2);
        assert_eq!(editor.scenario.agents[2].fault.is_some(), breaks, "{preset} {layout:?}");
    }
}

#[test]
fn every_kind_of_fault_is_listed_and_has_a_size_that_is_accepted() {
    assert_eq!(KINDS.map(|(kind, ..)| kind), FaultKind::ALL);
    for kind in FaultKind::ALL {
        let mut editor = editor("paper");
        editor.edit(Edit::Fault(0, Some(sensor::fault_after(&editor.scenario, kind, 0)))).unwrap();
    }
}

#[test]
fn a_switch_stays_in_sight_through_edits_and_links_but_not_in_another_scene() {
    let offered = |editor: &Editor| Switch::ALL.map(|switch| switch.is_offered(&editor.view));
    let scenes = ["opening", "calibration", "learning", "faults"].map(|preset| offered(&editor(preset)));
    assert_eq!(scenes, [[false, false], [false, false], [true, false], [false, true]]);
    let mut editor = editor("faults");
    editor.edit(Edit::Fault(1, None)).unwrap();
    let linked = Snapshot::from_link(&editor.snapshot().to_link().unwrap()).unwrap();
    assert_eq!(offered(&Editor::new(linked)), [false, true]);
    editor.open(Snapshot { view: editor.view.for_new_scene(), ..Snapshot::of(Scenario::preset("opening").unwrap()) });
    assert_eq!(offered(&editor), [false, false]);
}

#[test]
fn a_switch_that_cannot_go_on_says_why_in_the_words_of_the_controls() {
    let paper = Scenario::preset("paper").unwrap();
    let basis = paper.replace("method", "basis").unwrap();
    let online = paper.with(|spec| spec.tuning.online_signal_variance = true).unwrap();
    assert_eq!(Switch::ALL.map(|switch| switch.obstacle(&paper)), [None, None]);
    for (scenario, cause) in [(basis, "basis"), (online, "“Estimate signal variance online”")] {
        let why = Switch::Learning.obstacle(&scenario).unwrap();
        assert!(why.starts_with("Learning: ") && why.contains(cause), "{why}");
        let mut work = WorkState::new(Snapshot::of(scenario.clone()), false);
        work.reduce(Action::Edit(Switch::Learning.set(true)), 0);
        assert_eq!(Some(why), work.refusal.map(|refusal| format!("{refusal}.")));
        assert_eq!(work.editor.scenario, scenario);
    }
}
