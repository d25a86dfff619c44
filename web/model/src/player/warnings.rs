//! Says when talking cannot help, when the network breaks one of the paper's assumptions, and when means blow up.

use super::{assumptions, state::PlayerState};
use crate::editor::{advice, view::Layout};
use lidgpr::{
    Simulation,
    unstable::{protocol::saved, simulation::metrics::is_spot_checked},
};

/// A team of up to this many has all its maps on screen, so checking them in play costs little more.
const CHECKED_IN_PLAY: usize = 8;

/// For the step shown.
pub fn of(state: &mut PlayerState) -> Vec<String> {
    let useless = advice::why_talking_is_useless(state.scenario()).map(String::from);
    let setting = state.run.comparison_problem().or(useless).or_else(|| broken_assumption(state));
    setting.into_iter().chain(wild_means(state)).collect()
}

/// Whether each assumption holds, with a line that says so. A recorded network has no cycle, so nearby steps are judged.
pub fn network_report(simulation: &mut Simulation) -> Vec<(bool, String)> {
    let recorded = saved::connection(&simulation.context, simulation.step());
    recorded.map_or_else(|| assumptions::lines(simulation), |line| vec![line])
}

/// The workbench's network panel reports on the assumptions itself.
fn broken_assumption(state: &mut PlayerState) -> Option<String> {
    if state.view.layout == Layout::Workbench {
        return None;
    }
    let (_, line) = network_report(&mut state.run.main.shown).into_iter().find(|(holds, _)| !holds)?;
    Some(format!("The network breaks an assumption. {line}."))
}

/// The check makes every agent's map, which the page never does for a large network.
fn wild_means(state: &mut PlayerState) -> Vec<String> {
    let is_hurried = state.clock.playing && state.scenario().agents.len() > CHECKED_IN_PLAY;
    if is_hurried || is_spot_checked(state.run.context()) {
        return Vec::new();
    }
    let mut warnings = state.run.main.shown.warnings();
    let second = state.run.comparison().map(|second| second.shown.warnings()).unwrap_or_default();
    warnings.extend(second.iter().map(|warning| format!("Second setting: {warning}")));
    warnings
}

#[test]
fn means_that_blow_up_are_among_the_warnings_with_their_remedy() {
    use super::{scheduler::Work, state::PlayerOptions};
    use crate::editor::{reducer::WorkState, snapshot::Snapshot};

    let at_end = |scenario: lidgpr::Scenario| {
        let snapshot = Snapshot { step: scenario.steps, ..Snapshot::of(scenario) };
        let mut state = PlayerState::new(&WorkState::new(snapshot, false), PlayerOptions::MAPS);
        while state.approach() {}
        of(&mut state)
    };
    let plume = lidgpr::Scenario::preset("plume").unwrap();
    assert!(at_end(plume.replace("method", "committee").unwrap())[0].contains("more exchanges"));
    assert_eq!(at_end(plume), [""; 0]);
}
