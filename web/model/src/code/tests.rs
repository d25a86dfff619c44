use super::{comparison, keeping, *};
use crate::{
    editor::{reducer::WorkState, snapshot::Snapshot, view::Quantity},
    player::{
        maps::{Map, MapValues, Source},
        run::OwnRun,
        scheduler::Work,
        state::{PlayerOptions, PlayerState},
    },
};
use lidgpr::{Error, Scenario, Simulation};
use serde_json::{Value, json};

fn preset(name: &str, steps: usize) -> Scenario {
    Scenario::preset(name).unwrap().with(|spec| spec.steps = steps).unwrap()
}

/// Stands in for Python: robots that send three numbers, keep to their local maps, and head for a corner.
fn homebodies(request: &Packet, has_planner: bool) -> Packet {
    let header: Value = serde_json::from_str(&request.header).unwrap();
    let Some(robots) = header.get("start").or(header.get("exchange")).and_then(Value::as_array) else {
        let names = json!({"method": "Home", "planner": has_planner.then_some("Corner")});
        return Packet { header: json!({"loaded": names}).to_string(), floats: Vec::new() };
    };
    let reply = json!({"numbers": 3, "goal": has_planner.then_some([0.0, 0.0])});
    Packet { header: json!({"replies": vec![reply; robots.len()]}).to_string(), floats: request.floats.clone() }
}

/// Also gives every header that the sandbox was sent.
fn play(scenario: &Scenario, has_planner: bool, referee: &mut dyn Referee) -> Result<(Trace, String), Failure> {
    let (mut drive, first) = Drive::new("", scenario);
    let mut next = Some(first);
    let mut told = String::new();
    while let Some(request) = next {
        told += &request.header;
        next = drive.accept(&homebodies(&request, has_planner), referee)?;
    }
    Ok((drive.trace, told))
}

#[test]
fn local_maps_score_as_robots_alone_and_the_seed_stays_outside() {
    let scenario = preset("paper", 6).with(|spec| spec.seed = 987_654_321).unwrap();
    let (trace, told) = play(&scenario, false, &mut ()).unwrap();
    let mut alone = Simulation::new(&scenario);
    alone.run().unwrap();
    assert_eq!(trace.step(), 6);
    assert!((trace.scores[6].error - alone.scores().unwrap().local_error).abs() < 1e-12);
    assert!(trace.scores[6].numbers_sent > 0 && trace.scores[6].numbers_sent.is_multiple_of(3));
    assert!(!told.contains("987654321") && !told.contains("field"));
}

#[test]
fn the_rival_takes_the_samples_that_the_planner_chose() {
    let (trace, _) = play(&preset("explorers", 8), true, &mut ()).unwrap();
    let mut rival = Simulation::new(&comparison::beside(&trace, false).unwrap());
    rival.run().unwrap();
    assert!((trace.scores[8].local_error - rival.scores().unwrap().local_error).abs() < 1e-12);
    let failure = play(&preset("paper", 2), true, &mut ()).unwrap_err();
    assert!(failure.message.starts_with("A Planner steers explorers"));
}

#[test]
fn a_referee_ends_a_run() {
    struct Strict;
    impl Referee for Strict {
        fn watch(&mut self, simulation: &mut Simulation, sizes: &[usize]) -> Result<(), Error> {
            if simulation.step() < 2 { Ok(()) } else { Err(Error::Unreadable(format!("{sizes:?}"))) }
        }
    }
    let failure = play(&preset("paper", 6), false, &mut Strict).unwrap_err();
    assert_eq!(failure, Failure::new(Cause::Rules, "[3, 3, 3, 3]"));
}

#[test]
fn a_forged_answer_is_refused() {
    let forgeries: [fn(&mut Packet); 6] = [
        |packet| packet.header = "{".into(),
        |packet| packet.header = r#"{"replies": []}"#.into(),
        |packet| packet.header = r#"{"loaded": {"method": "Again"}}"#.into(),
        |packet| packet.header = packet.header.replace("null", "[1, 1]"),
        |packet| packet.floats.truncate(8),
        |packet| packet.floats.fill(0xff),
    ];
    for forge in forgeries {
        let (mut drive, load) = Drive::new("", &preset("paper", 2));
        let start = drive.accept(&homebodies(&load, false), &mut ()).unwrap().unwrap();
        let mut answer = homebodies(&start, false);
        forge(&mut answer);
        assert!(drive.accept(&answer, &mut ()).unwrap_err().message.contains("interfered"));
    }
}

#[test]
fn the_player_shows_the_programs_maps_and_waits_for_more() {
    let (trace, _) = play(&preset("paper", 6), false, &mut ()).unwrap();
    let error = trace.scores[6].error;
    let mut state = PlayerState::new(&WorkState::new(Snapshot::of(preset("paper", 9)), false), PlayerOptions::FULL);
    state.run.own = Some(OwnRun { trace: trace.into(), is_growing: true });
    state.control(|clock| clock.seek(9));
    assert!(state.clock.step == 6 && state.is_held());
    while state.approach() || state.fill() {}
    state.publish();
    assert!((state.run.team_score().fused.error - error).abs() < 1e-12);

    let [alone, shown] = [Source::Alone(1), Source::Together(1)].map(|source| {
        let mut map = MapValues::default();
        Map(source, Quantity::Mean).read(&mut state.run, &mut map).unwrap();
        map.values
    });
    assert!(alone.iter().zip(shown).all(|(alone, shown)| (alone - shown).abs() < 1e-6));
    let chart = comparison::chart(&mut state, Quantity::Error, None);
    let names: Vec<&str> = chart.series.iter().map(|series| &*series.name).collect();
    assert_eq!(names[..3], ["yours", "alone", "LiDGPR"]);
    assert_eq!(chart.series[0].y.last(), Some(&error));

    let mut wild = Trace::clone(&state.run.own.as_ref().unwrap().trace);
    wild.scores[3..].iter_mut().for_each(|scores| scores.error = 1e9);
    state.run.own = Some(OwnRun { trace: wild.into(), is_growing: false });
    let yours = comparison::chart(&mut state, Quantity::Error, None).series.remove(0);
    assert_eq!((&*yours.name, yours.x.last()), ("yours, off the chart", Some(&3.0)));
}

#[test]
fn an_error_is_put_into_words() {
    let words = [0.81, 1.004, 1.5, 3.87, 1e9].map(|error| comparison::in_words(error, 1.0));
    let words = words.map(|(figure, rest)| format!("{figure} {rest}"));
    assert_eq!(
        words,
        ["19% less error than", "Level with", "50% more error than", "3.9× the error of", ">999× the error of"]
    );
}

#[test]
fn a_link_of_the_first_release_still_opens() {
    let frozen = include_str!("../../../../tests/frozen/program-link-1.txt").trim();
    assert_eq!(keeping::from_link(frozen).unwrap(), "import lidgpr  # θ\n");
    assert_eq!(keeping::from_link(&keeping::to_link(STARTER).unwrap()).unwrap(), STARTER);
    assert!(keeping::from_link(&frozen[..20]).is_err());
    assert!(keeping::to_link(&"#".repeat(keeping::LONGEST_PROGRAM + 1)).is_err());
}
