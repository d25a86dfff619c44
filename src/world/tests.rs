//! Fields and paths.

use super::{
    Point, distance,
    field::{Field, Ingredients},
    grid::{Domain, Grid},
    path::{End, Path, Walker},
    random::{Purpose, Stream},
    truth::Truth,
};
use crate::{
    scenario::arbitrary::{assert_near, for_all},
    simulation::context::RunContext,
};

const SQUARE: Domain = Domain { x: [0.0, 4.0], y: [0.0, 4.0] };

#[test]
fn a_field_reads_the_same_at_the_test_points_as_its_map() {
    for_all(
        60,
        1,
        |_, _| {},
        |scenario| {
            let context = RunContext::new(scenario);
            let truth = context.truth.as_ref().unwrap();
            for (at, &value) in context.grid().points().zip(&truth.values) {
                assert_eq!(truth.at(at).is_none(), value.is_nan());
                truth.at(at).into_iter().for_each(|read| assert_near(read, value, 1e-9));
            }
        },
    );
}

#[test]
fn sines_have_the_signal_to_noise_ratio_asked_for() {
    let with = Ingredients { seed: 3, mean_noise: 0.2, ..Ingredients::default() };
    let truth = Truth::new(&Field::Sines { snr: 5.0 }, &Grid::new(SQUARE, [10, 10]), with);
    assert_near(truth.values.iter().map(|value| value * value).sum::<f64>() / 100.0, 1.0, 1e-12);
}

#[test]
fn draws_from_the_prior_have_its_covariance() {
    // ρ from test point 0 to test point 1, half a length scale away, and to test point 2, two away.
    for (spectral_freedom, close, far) in [(None, 0.8825, 0.1353), (Some(1), 0.6065, 0.1353), (Some(3), 0.7849, 0.1397)]
    {
        let grid = Grid::new(Domain { x: [0.0, 1.0], y: [0.0, 4.0] }, [2, 2]);
        let with = Ingredients {
            prior_mean: 5.0,
            signal_variance: 4.0,
            length_scale: 2.0,
            spectral_freedom,
            ..Default::default()
        };
        let draws: Vec<_> =
            (0..600).map(|seed| Truth::new(&Field::prior(), &grid, Ingredients { seed, ..with }).values).collect();
        let mean = |of: &dyn Fn(&[f64]) -> f64| draws.iter().map(|values| of(values)).sum::<f64>() / 600.0;
        // The mean squared difference is 2σ_f²(1 − ρ), and 600 draws give it to about 6%.
        for (point, correlation) in [(1, close), (2, far)] {
            let ratio = mean(&|values| (values[0] - values[point]).powi(2)) / (8.0 * (1.0 - correlation));
            assert!((ratio - 1.0).abs() < 0.2, "{spectral_freedom:?} is off by a factor of {ratio}");
        }
        assert!((mean(&|values| values[0]) - 5.0).abs() < 0.3);
    }
}

fn scattered(points: &[[f64; 3]]) -> Truth {
    Truth::new(&Field::Points { points: points.into() }, &Grid::new(SQUARE, [2, 2]), Ingredients::default())
}

#[test]
fn scattered_points_give_a_plane_inside_their_hull_only() {
    let truth = scattered(&[[0.0, 0.0, 0.0], [0.0, 0.0, 2.0], [4.0, 0.0, 5.0], [0.0, 4.0, 9.0]]);
    assert_near(truth.at([1.0, 2.0]).unwrap(), 6.0, 1e-12);
    assert_eq!((truth.at([3.0, 3.0]), truth.scored), (None, 3));
}

#[test]
fn a_reading_does_not_depend_on_the_one_before() {
    let truth = scattered(&[[0.0, 0.0, 1.0], [2.0, 0.0, 2.0], [4.0, 0.0, 3.0]]);
    let after = |earlier: Point| truth.at(earlier).and(truth.at([1.0, 0.0]));
    assert_eq!(after([0.0, 0.0]), after([4.0, 0.0]));
}

fn walk(path: &Path, steps: usize) -> Vec<Point> {
    let mut walker = Walker::new(path, &SQUARE, Stream::new(1, Purpose::Motion, [0, 0]));
    (1..=steps).map(|step| (walker.advance(path, step, &SQUARE, |_, _| [4.0, 0.0]), walker.position).1).collect()
}

#[test]
fn routes_stop_loop_or_turn_back() {
    for (end, expected) in [
        (End::Stop, [0.0, 1.0, 2.0, 2.0, 2.0, 2.0]),
        (End::Loop, [0.0, 1.0, 2.0, 1.0, 0.0, 1.0]),
        (End::TurnBack, [0.0, 1.0, 2.0, 1.0, 0.0, 1.0]),
    ] {
        let path = Path::Drawn { points: vec![[0.0, 0.0], [0.0, 0.0], [2.0, 0.0]], speed: 1.0, end };
        assert_eq!(walk(&path, 6), expected.map(|x| [x, 0.0]));
    }
    let corner = |end| Path::Drawn { points: vec![[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], speed: 9.5, end };
    assert_eq!([End::Loop, End::TurnBack].map(|end| walk(&corner(end), 2)[1]), [[1.5, 2.0], [3.0, 1.5]]);
    let mower = Path::Lawnmower { from: [0.0, 0.0], to: [2.0, 2.0], lanes: 2, speed: 2.0 };
    assert_eq!(walk(&mower, 5), [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 2.0]]);
}

#[test]
fn walkers_and_explorers_keep_to_their_speed_and_the_domain() {
    let wandered = walk(&Path::RandomWalk { start: [1.0, 1.0], speed: 0.5 }, 500);
    wandered.windows(2).for_each(|pair| assert_near(distance(pair[0], pair[1]), 0.5, 1e-12));
    assert!(wandered.iter().all(|&at| SQUARE.clamp(at) == at));
    assert_eq!(walk(&Path::Explorer { start: [0.0, 0.0], speed: 3.0 }, 4), [0.0, 3.0, 4.0, 4.0].map(|x| [x, 0.0]));
}

#[test]
fn a_changing_prior_keeps_its_variance_and_forgets_at_its_time_scale() {
    let grid = Grid::new(SQUARE, [3, 3]);
    let with = Ingredients { signal_variance: 2.0, length_scale: 0.1, ..Ingredients::default() };
    let mut square = 0.0;
    let mut product = 0.0;
    for seed in 0..150 {
        let truth = Truth::new(&Field::ChangingPrior { time_scale: 4.0 }, &grid, Ingredients { seed, ..with });
        for (earlier, later) in truth.values_at(2).iter().zip(&*truth.values_at(6)) {
            square += later * later / 1350.0;
            product += earlier * later / 1350.0;
        }
    }
    // Both have a standard error below 0.08.
    assert!((square - 2.0_f64).abs() < 0.24 && (product - 2.0 * (-1.0_f64).exp()).abs() < 0.2, "{square} {product}");
}

#[test]
fn a_moving_field_is_the_same_however_its_steps_are_reached() {
    let grid = Grid::new(SQUARE, [5, 4]);
    let plume = Field::DriftingPlume { amplitude: 1.0, source: [2.0, 2.0], wind: [0.1, 0.1] };
    let with = Ingredients { signal_variance: 1.0, length_scale: 1.0, prior_mean: 3.0, ..Ingredients::default() };
    for field in [Field::ChangingPrior { time_scale: 9.0 }, plume, Field::Swirl { amplitude: 1.0, period: 50.0 }] {
        let wandering = Truth::new(&field, &grid, with);
        for step in [600, 3, 599, 601, 17] {
            let values = wandering.values_at(step);
            assert!(values == Truth::new(&field, &grid, with).values_at(step) && *values != *wandering.values);
            assert!(
                grid.points()
                    .zip(&*values)
                    .all(|(at, value)| (wandering.at_step(at, step).unwrap() - value).abs() < 1e-12)
            );
        }
    }
}

#[test]
fn frames_are_blended_between_their_steps_and_held_beyond_them() {
    let frames = [1.0, 5.0].map(|value| vec![vec![Some(value)]]).into();
    let field = Field::Frames { x: SQUARE.x, y: SQUARE.y, steps: vec![2.0, 6.0], frames };
    let truth = Truth::new(&field, &Grid::new(SQUARE, [2, 2]), Ingredients::default());
    assert_eq!([0, 2, 3, 5, 6, 9].map(|step| truth.values_at(step)[0]), [1.0, 1.0, 2.0, 4.0, 5.0, 5.0]);
}
