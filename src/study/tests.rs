//! The runner as the page drives it: piece by piece, with sheets and reports sent as JSON. tests/study/ does the rest.

use super::{
    Axis, Job, Report, Runner, Sampling, Steering,
    arm::StudyArm,
    compared_methods::ComparedMethods,
    comparison::ComparisonPlan,
    draws::Trial,
    live_comparison::LiveComparison,
    tally::{Figure, Sheet},
};
use crate::{
    experiment::method_choice::MethodChoice,
    gp::Local,
    scenario::{Scenario, arbitrary::assert_near},
    simulation::context::RunContext,
};
use serde_json::json;

fn jobs() -> [Job; 9] {
    let plan = ComparisonPlan {
        methods: MethodChoice::all(),
        variables: Vec::new(),
        sampling: Sampling::Fields { fields: 2, repeats: 2 },
        steering: Steering::Scenario,
        curve_points: None,
    };
    let sweep = ComparisonPlan {
        methods: ["relay", "pool/full"].map(|text| text.parse().unwrap()).into(),
        variables: vec!["steps=2,4".parse().unwrap()],
        curve_points: Some(3),
        ..plan.clone()
    };
    [
        Job::Methods { fields: 2, repeats: 2 },
        Job::Comparison(plan),
        Job::Comparison(sweep),
        Job::Sweep { over: Axis::Shared, fields: 2, repeats: 1 },
        Job::Sweep { over: Axis::SignalVariance, fields: 2, repeats: 1 },
        Job::Sweep { over: Axis::Neighbours, fields: 2, repeats: 1 },
        Job::Theory { fields: 2, repeats: 2 },
        Job::SignalVariance { samples: 5, candidates: 6, resolution: 0.2 },
        Job::Neighbours { budget_ms: 1.0, weight: 0.5 },
    ]
}

fn small() -> Scenario {
    Scenario::preset("paper").unwrap().with(|spec| (spec.grid, spec.steps) = ([6, 6], 5)).unwrap()
}

fn json(runner: &Runner) -> String {
    serde_json::to_string(&runner.report()).unwrap()
}

#[test]
fn every_report_on_the_way_is_well_formed() {
    for job in jobs() {
        let mut runner = Runner::new(&small(), &job).unwrap();
        let total = runner.report().total;
        for done in 0..=total {
            let report: Report = serde_json::from_str(&json(&runner)).unwrap();
            assert_eq!(report.done, done, "{job:?}");
            let mut curves = report.charts.iter().flat_map(|panel| &panel.chart.series);
            assert!(curves.all(|c| c.x.len() == c.y.len() && [0, c.y.len()].contains(&c.spread.len())), "{job:?}");
            assert!(report.tables.iter().all(|table| table.rows.iter().all(|row| row.len() == table.columns.len())));
            assert_eq!(runner.is_done(), done == total, "{job:?}");
            if done < total {
                // A clock that has stopped must not keep a piece from ending.
                runner.absorb(done, runner.measure(done, &|| 0.0));
            }
        }
        let Report { charts, tables, comparisons, .. } = runner.report();
        assert!((!charts.is_empty() || !comparisons.is_empty()) && !tables.is_empty(), "{job:?}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn sheets_from_another_runner_in_any_order_equal_all_at_once() {
    for job in jobs() {
        let [mut page, helper, mut command] = [(); 3].map(|()| Runner::new(&small(), &job).unwrap());
        for piece in (0..page.pieces()).rev() {
            assert_eq!(page.report().done, 0, "{job:?}");
            let sent = serde_json::to_string(&helper.measure(piece, &|| 0.0)).unwrap();
            page.absorb(piece, serde_json::from_str(&sent).unwrap());
        }
        command.finish(&|| 0.0, &|| {});
        assert_eq!(json(&page), json(&command), "{job:?}");
    }
}

#[test]
fn the_live_comparison_is_the_same_by_any_route_and_agrees_with_the_study() {
    for (name, changes) in [("regime-lossy", false), ("regime-changing", true), ("explorers", false)] {
        let small = Scenario::preset(name).unwrap().with(|spec| (spec.grid, spec.steps) = ([7, 7], 9)).unwrap();
        let context = RunContext::new(&small);
        let compared = ComparedMethods { budget: Some(90), ..Default::default() };
        let after = |steps: &[usize]| {
            let mut live = LiveComparison::new(&context);
            for &step in steps {
                live.load(&context, &compared, 1);
                live.seek(step);
                while live.approach() || live.fill() {}
            }
            for choice in compared.list(&small) {
                let about = choice.method.about();
                let left_out = changes && !about.handles_changing_fields;
                assert_eq!(live.problem(choice).is_some(), left_out, "{name}, {}", about.kind);
            }
            live.shown.unwrap().comparison
        };
        let jumped = after(&[9]);
        let wandered = after(&[0, 1, 2, 7, 3, 8, 9]);
        assert!(jumped.limit.mean < jumped.alone.mean, "{name}");
        assert_near(wandered.limit.mean, jumped.limit.mean, 1e-10);
        let trial = Trial::on(RunContext::new(&small), small.seed).unwrap();
        for (jumped, wandered) in jumped.methods.iter().zip(&wandered.methods) {
            let arm = StudyArm::of(Some(jumped.choice.method), jumped.choice.local.unwrap());
            let mut sheet = Sheet::default();
            arm.play(&trial, &|spec| spec.radio.budget = compared.budget, &[9], &|| 0.0, &mut sheet).unwrap();
            for result in [jumped, wandered] {
                assert_near(result.error.mean, sheet.last(Figure::Error, 0), 1e-9);
                assert_eq!(result.numbers_sent.mean, sheet.last(Figure::Sent, 0), "{name}");
            }
        }
    }
}

#[test]
fn timed_pieces_run_alone() {
    let [methods, .., neighbours] = jobs().map(|job| Runner::new(&small(), &job).unwrap());
    assert_eq!([methods.at_once(3), methods.at_once(8), neighbours.at_once(8)], [3, 4, 1]);
}

#[test]
fn late_in_a_run_the_live_comparison_shows_its_progress_and_each_method_as_it_arrives() {
    let plume = Scenario::preset("plume").unwrap().replace("steps", 60).unwrap();
    let context = RunContext::new(&plume);
    let chosen: Vec<MethodChoice> = ["lidgpr/nearest", "relay/nearest"].map(|text| text.parse().unwrap()).into();
    let mut live = LiveComparison::new(&context);
    live.load(&context, &ComparedMethods { chosen: chosen.clone(), budget: None }, 0);
    live.seek(60);
    while live.approach() {}
    assert!(live.catching_up(chosen[1]).is_some_and(|step| step < 60));
    assert!(!live.shown.as_ref().unwrap().is_complete);
    while live.catching_up(chosen[0]).is_some() {
        assert!(live.fill());
    }
    assert_eq!(live.shown.as_ref().unwrap().comparison.methods.len(), 1);
    // Play never calls `fill`, and the rest arrive all the same.
    for step in [59, 60].into_iter().cycle().take(12) {
        live.seek(step);
        while live.approach() {}
    }
    let shown = live.shown.unwrap();
    assert!(shown.is_complete && shown.comparison.methods.len() == 2 && shown.limit_map.is_some());
}

#[test]
fn a_large_network_is_compared_under_its_own_method_and_others() {
    let station = |place: u32| {
        let samples = vec![[f64::from(place % 13) * 0.7, f64::from(place / 13) * 0.7, 1.0]; 90];
        json!({"noise_variance": 0.1, "path": {"kind": "log", "samples": samples}})
    };
    let keys = json!({
        "steps": 90, "grid": [57, 53], "field": null, "shared": {"kind": "spread", "count": 153},
        "local": {"kind": "neighbours", "count": 12}, "method": "pool:records=51:least_samples=1",
        "network": {"kind": "range", "range": 1, "rounds": 12}, "agents": Vec::from_iter((0..153).map(station)),
    });
    let network = Scenario::preset("regime-changing").unwrap().replace_all(keys.as_object().unwrap().clone()).unwrap();
    let context = RunContext::new(&network);
    let mut live = LiveComparison::new(&context);
    let compared = ComparedMethods::default();
    live.load(&context, &compared, 0);
    let problems: Vec<_> = compared.list(&network).into_iter().map(|choice| live.problem(choice)).collect();
    assert!(problems[..2] == [None, None], "{problems:?}");
}

#[test]
fn without_a_field_the_live_comparison_agrees_with_the_study_by_any_route() {
    let logs = Scenario::from_json(include_str!("../../tests/reference/awkward-nearest.scenario.json")).unwrap();
    let logs = logs.replace("field", json!(null)).unwrap();
    let context = RunContext::new(&logs);
    let pool: MethodChoice = "pool/full".parse().unwrap();
    let mut sheet = Sheet::default();
    let trial = Trial::on(context.clone(), logs.seed).unwrap();
    StudyArm::of(Some(pool.method), Local::Full {}).play(&trial, &|_| {}, &[logs.steps], &|| 0.0, &mut sheet).unwrap();
    for route in [&[logs.steps][..], &[3, 1, 4, logs.steps, 2, logs.steps]] {
        let mut live = LiveComparison::new(&context);
        live.load(&context, &ComparedMethods { chosen: vec![pool], budget: None }, 0);
        for &step in route {
            live.seek(step);
            while live.approach() || live.fill() {}
        }
        assert_near(live.shown.unwrap().of(pool).unwrap().0.error.mean, sheet.last(Figure::Error, 0), 1e-9);
    }
}
