//! The timeline and its scores against a plain run.

use super::{as_drawn, picture, pictures};
use crate::{
    gp::Prediction,
    methods::relay::relay,
    scenario::{
        Scenario,
        arbitrary::{Dice, assert_near, for_all},
    },
    simulation::{Simulation, context::RunContext, metrics::Score, timeline::Timeline},
    world::fault::FaultKind,
};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// Long enough for two checkpoints after the first.
const STEPS: usize = 80;

fn without_refits(json: &mut Value, _: &mut Dice) {
    if json["local"]["kind"] == "full" {
        json["tuning"]["online_signal_variance"] = json!(false);
    }
}

/// Seeks, plays and scores in any order, and often changes its mind before a seek is done.
fn wander(timeline: &mut Timeline, dice: &mut Dice, expected: &[String]) {
    for _ in 0..12 {
        timeline.seek(dice.below(STEPS + 10));
        (0..dice.below(12)).for_each(|_| _ = timeline.approach());
        if dice.chance(0.7) {
            while timeline.approach() {}
            assert_eq!(picture(&mut timeline.shown), expected[timeline.target()]);
        }
        (0..dice.below(20)).for_each(|_| _ = (timeline.fill_curves(), timeline.fill_baseline()));
        for _ in 0..dice.below(3) {
            // Time runs out after a few agents, so a step is often left half scored.
            let time = AtomicIsize::new(dice.below(4) as isize);
            timeline.play(&|| time.fetch_sub(1, Relaxed) > 0);
        }
        let step = timeline.shown.step();
        assert_eq!(picture(&mut timeline.shown), expected[step]);
    }
}

#[test]
fn seeking_to_a_step_equals_playing_to_it() {
    for_all(40, STEPS, without_refits, |scenario| {
        let [mut played, mut sought] = [(); 2].map(|()| Timeline::new(RunContext::new(scenario), None));
        wander(&mut sought, &mut Dice::new(scenario.seed), &pictures(Simulation::new(scenario)));
        sought.settle(STEPS);
        let record = |timeline: &mut Timeline, step: usize| {
            let samples: Vec<_> = timeline.history.samples(timeline.context(), step).collect();
            let scores = format!("{:?} {:?}", timeline.curves.at(step), timeline.curves.central_nearest[step]);
            (samples, scores, timeline.shown.central_nearest().cloned(), timeline.central_full_map().unwrap().clone())
        };
        for step in [0, 1, 31, 32, 33, 70, STEPS] {
            (played.shown.step()..step).for_each(|_| played.play(&|| true));
            played.settle(step);
            sought.settle(step);
            assert!(record(&mut sought, step) == record(&mut played, step), "step {step}");
        }
    });
}

#[test]
fn a_team_that_learns_and_screens_is_sought_and_scored_as_it_is_played() {
    let told_nothing = |json: &mut Value, dice: &mut Dice| {
        json["tuning"] =
            json!({"learn_kernel": json["method"]["kind"] != "basis" && dice.chance(0.8), "screen_faults": true});
        json["agents"][0]["fault"] = json!({"kind": dice.pick(&FaultKind::ALL), "size": 3, "step": dice.below(40)});
    };
    for_all(24, STEPS, told_nothing, |scenario| {
        let mut timeline = Timeline::new(RunContext::new(scenario), None);
        wander(&mut timeline, &mut Dice::new(scenario.seed), &pictures(Simulation::new(scenario)));
        timeline.settle(STEPS);
        let context = timeline.context().clone();
        for (agent, score) in timeline.shown.agents.iter_mut().zip(timeline.curves.at(STEPS)) {
            let maps = agent.predict();
            assert_eq!(maps.fused.check(context.grid().len()), Ok(()));
            for (quick, map) in [(score.alone, maps.local), (score.fused, maps.fused)] {
                let plain = Score::of(map, &context, STEPS).variance;
                assert!(plain.is_nan() || (quick.variance - plain).abs() <= 1e-10 * plain, "{quick:?} is not {plain}");
            }
        }
    });
}

#[test]
fn a_guided_timeline_takes_the_samples_of_its_guide() {
    let guide =
        Scenario::preset("explorers").unwrap().with(|spec| (spec.steps, spec.grid) = (STEPS, [12, 12])).unwrap();
    let relay = RunContext::new(&guide.with(|spec| spec.method = relay()).unwrap());
    let guide = RunContext::new(&guide);
    let mut guided = Timeline::new(relay.clone(), Some(guide.clone()));
    wander(&mut guided, &mut Dice::new(1), &pictures(Simulation::on(relay.clone()).with_samples_of(&guide)));
    let [guided, guide, free] = [guided, Timeline::new(guide, None), Timeline::new(relay, None)].map(|mut timeline| {
        timeline.settle(STEPS);
        timeline.history.samples(timeline.context(), STEPS).collect::<Vec<_>>()
    });
    assert!(guided == guide && guided != free);
}

#[test]
fn scores_equal_plain_means_over_the_unmasked_test_points() {
    // Long, smooth and noiseless, so that talking removes nearly all the error and sums of changes would cancel.
    let sometimes_sharp = |json: &mut Value, dice: &mut Dice| {
        if dice.chance(0.2) {
            json["kernel"]["length_scale"] = json!(1e4);
            json["field"] = json!({"kind": "prior"});
            json["agents"][0]["path"] = json!({"kind": "log", "samples": []});
            json["method"] = json!({"kind": "lidgpr"});
            json["agents"].as_array_mut().unwrap().iter_mut().for_each(|agent| agent["noise_variance"] = json!(0));
        }
    };
    for_all(150, 25, sometimes_sharp, |scenario| {
        let mut timeline = Timeline::new(RunContext::new(scenario), None);
        let truth = timeline.shown.truth().unwrap();
        let scored: Vec<usize> = (0..truth.len()).filter(|&point| !truth[point].is_nan()).collect();
        let check = |score: Score, map: &Prediction, truth: &[f64]| {
            let mean = |of: &dyn Fn(usize) -> f64| scored.iter().map(|&k| of(k)).sum::<f64>() / scored.len() as f64;
            let plain = [mean(&|k| (map.mean[k] - truth[k]).powi(2)), mean(&|k| map.variance[k])];
            for (quick, plain) in [score.error, score.variance].into_iter().zip(plain) {
                assert_near(quick, plain, 1e-12);
                assert!((quick - plain).abs() <= 1e-11 * plain, "{quick} is not {plain}");
            }
        };
        for step in (1..=25).filter(|_| !scored.is_empty()) {
            timeline.play(&|| true);
            let truth = timeline.context().truth.as_ref().unwrap().values_at(step).to_vec();
            for (agent, score) in timeline.shown.agents.iter_mut().zip(timeline.curves.at(step)) {
                check(score.alone, agent.predict().local, &truth);
                check(score.fused, agent.predict().fused, &truth);
            }
        }
    });
}

#[test]
fn an_edit_reuses_the_field_only_where_that_changes_nothing() {
    let mut reused = 0;
    for_all(60, 1, as_drawn, |scenario| {
        let earlier = RunContext::new(scenario);
        let edits = [
            scenario.with(|spec| spec.kernel.signal_variance *= 2.0),
            scenario.with(|spec| spec.agents[0].noise_variance += 0.1),
            scenario.with(|spec| spec.prior_mean += 1.0),
            scenario.with(|spec| spec.seed += 1),
            scenario.with(|spec| spec.domain.x[1] += 1.0),
        ];
        for edited in edits.map(Result::unwrap) {
            let [quick, plain, earlier] =
                [RunContext::build(&edited, edited.seed, Some(&earlier)), RunContext::new(&edited), earlier.clone()]
                    .map(|context| context.truth.clone().unwrap());
            assert!(quick.values.iter().zip(&plain.values).all(|(a, b)| a.to_bits() == b.to_bits()));
            reused += usize::from(std::sync::Arc::ptr_eq(&quick, &earlier));
        }
    });
    assert!(reused > 100);
}
