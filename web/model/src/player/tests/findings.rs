//! What the page says of length scales and suspects.

use crate::{
    editor::{edit::Edit, reducer::WorkState, snapshot::Snapshot},
    player::{
        findings::{self, MapFindings},
        maps::Source,
        scheduler::Work,
        state::{PlayerOptions, PlayerState},
    },
};
use lidgpr::{Scenario, Simulation};

fn seek(state: &mut PlayerState, step: usize) {
    state.control(|clock| clock.seek(step));
    while state.approach() {}
}

fn player(scenario: Scenario) -> PlayerState {
    PlayerState::new(&WorkState::new(Snapshot::of(scenario), false), PlayerOptions::MAPS)
}

#[test]
fn after_any_seek_a_map_has_the_findings_of_a_straight_run() {
    let scenario = Scenario::preset("faults").unwrap();
    let scenario = [Edit::LearnKernel(true), Edit::ScreenFaults(true)]
        .into_iter()
        .fold(scenario, |scenario, edit| edit.apply(&scenario).unwrap());
    let mut state = player(scenario.clone());
    let mut suspicious = Vec::new();
    for step in [scenario.steps, 5, 50] {
        seek(&mut state, step);
        let mut straight = Simulation::new(&scenario);
        while straight.step() < step && straight.advance() {}
        let length_scale = Some(straight.kernel(3).unwrap().length_scale);
        let suspects = straight.suspects(3).unwrap().to_vec();
        suspicious.push(!suspects.is_empty());
        assert_eq!(MapFindings::of(&mut state, Source::Together(3)), MapFindings { length_scale, suspects });
    }
    assert_eq!(suspicious, [true, false, true]);
    assert_eq!(MapFindings::of(&mut state, Source::CentralNearest), MapFindings::default());
}

#[test]
fn the_first_screens_maps_have_no_findings() {
    let mut state = player(Scenario::preset("opening").unwrap());
    seek(&mut state, 20);
    assert_eq!(MapFindings::of(&mut state, Source::Together(0)), MapFindings::default());
}

#[test]
fn the_summary_says_who_suspects_whom_and_whether_wrongly() {
    let scenario = Scenario::preset("faults").unwrap();
    let words = |accusers: [&[usize]; 4]| findings::suspicions(&scenario, &accusers.map(Vec::from));
    assert_eq!(words([&[], &[], &[], &[]]), "Nobody is suspected.");
    assert_eq!(words([&[], &[1], &[], &[]]), "B suspects itself.");
    assert_eq!(words([&[], &[0, 1, 2, 3], &[], &[]]), "All suspect B, even B itself.");
    assert_eq!(words([&[], &[0, 2], &[3], &[]]), "A and C suspect B. D suspects C, wrongly.");
    assert!(words([&[1], &[0], &[0], &[0]]).ends_with("A suspects C, wrongly. In all, 4 are suspected."));
}
