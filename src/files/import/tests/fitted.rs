//! The fit finds what made the data, and its first picture is a good one.

use super::*;
use crate::{
    gp::kernel::KernelKind,
    simulation::{context::RunContext, metrics::Score},
    world::random::{Purpose, Stream},
};

#[test]
fn the_fit_recovers_a_known_prior() {
    let drawn = Scenario::preset("paper").unwrap().with(|spec| {
        spec.field = Some(Field::prior());
        spec.prior_mean = 100.0;
        spec.kernel.signal_variance = 9.0;
        spec.kernel.length_scale = 1.2;
    });
    let context = RunContext::new(&drawn.unwrap());
    let mut random = Stream::new(1, Purpose::Noise, [0, 0]);
    let rows = (0..2000).map(|_| {
        let [x, y] = [10.0 * random.uniform(), 10.0 * random.uniform()];
        format!("{x},{y},{}\n", context.truth.as_ref().unwrap().at([x, y]).unwrap() + 0.5 * random.normal())
    });
    let imported = import_logs(&format!("x,y,value\n{}", rows.collect::<String>()));

    assert_eq!(fit(&imported.scenario).unwrap().scenario, imported.scenario);

    let smooth = imported.scenario.with(|spec| spec.kernel.kind = KernelKind::SquaredExponential).unwrap();
    let Imported { scenario, notes } = fit(&smooth).unwrap();
    assert!((scenario.kernel.length_scale / 1.2 - 1.0).abs() < 0.2, "{notes:?}");
    assert!((scenario.agents[0].noise_variance / 0.25 - 1.0).abs() < 0.3, "{notes:?}");
    assert!((4.5..18.0).contains(&scenario.kernel.signal_variance), "{notes:?}");
    assert!((scenario.prior_mean - 100.0).abs() < 2.0, "{notes:?}");
}

#[test]
fn repeats_at_fixed_stations_show_the_noise() {
    let mut random = Stream::new(2, Purpose::Noise, [0, 0]);
    let stations: Vec<[f64; 2]> = (0..100).map(|_| [20.0 * random.uniform(), 20.0 * random.uniform()]).collect();
    let rows = (0..8_000).map(|n| {
        let [x, y] = stations[n % 100];
        format!(
            "{},{},{x},{y},{}\n",
            n % 100,
            n / 100,
            50.0 + 3.0 * (x / 2.0).sin() * (y / 2.0).cos() + random.normal()
        )
    });
    let Imported { scenario, notes } = import(format!("station,time,x,y,value\n{}", rows.collect::<String>()));
    assert!((scenario.agents[0].noise_variance - 1.0).abs() < 0.05, "{notes:?}");
}

#[test]
fn the_length_scale_stays_between_spacing_and_extent() {
    let values: [fn(i32, i32) -> i32; 2] = [|x, y| x + y, |x, y| (x + y) % 2];
    for value in values {
        let rows: String = (0..36).map(|n| format!("{},{},{}\n", n % 6, n / 6, value(n % 6, n / 6))).collect();
        let length = import(format!("x,y,value\n{rows}")).scenario.kernel.length_scale;
        assert!((1.0..=50f64.sqrt()).contains(&length), "{length}");
    }
}

#[test]
fn fitting_a_generated_field_keeps_the_noise() {
    let paper = Scenario::preset("paper").unwrap();
    let fitted = fit(&paper).unwrap().scenario;
    assert_eq!(fitted.noises(), paper.noises());
    assert_ne!(fitted.kernel, paper.kernel);
}

#[test]
fn agents_learn_an_imported_field_in_its_own_units() {
    let row = |n: i32| {
        let [x, y] = [n % 12, n / 12].map(f64::from);
        format!("{},{},{}\n", 180e3 + 250.0 * x, 330e3 + 250.0 * y, 1700.0 + 40.0 * (x / 2.0).sin() * (y / 3.0).cos())
    };
    let scenario = import(format!("x,y,height\n{}", (0..144).map(row).collect::<String>())).scenario;
    assert_eq!(Scenario::from_json(&scenario.to_json()).unwrap(), scenario);
    let [before, after] = [Simulation::new(&scenario), played(&scenario)].map(|mut simulation| {
        let context = simulation.context.clone();
        Score::of(simulation.beliefs(0).unwrap().fused, &context, 0).error
    });
    assert!(after < 0.1 * before, "{before} to {after}");
}
