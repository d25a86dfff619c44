//! Small files of kinds that have broken other Gaussian process software.

use super::*;
use crate::{gp::Prediction, world::distance};

const T: [[f64; 3]; 3] = [[0.0, 0.0, 1.0], [1.0, 0.0, 2.0], [0.0, 1.0, 4.0]];

fn file(points: &[[f64; 3]]) -> String {
    points.iter().fold("x,y,value\n".into(), |file, [x, y, value]| format!("{file}{x},{y},{value}\n"))
}

/// The points as a field and as logs, each with the first agent's last map.
fn both_ways(points: &[[f64; 3]]) -> [(Scenario, Prediction); 2] {
    [import(file(points)), import_logs(&file(points))].map(|Imported { scenario, .. }| {
        let map = played(&scenario).beliefs(0).unwrap().fused.clone();
        assert!(map.mean.iter().all(|mean| mean.is_finite()));
        assert!(map.variance.iter().all(|variance| variance.is_finite() && *variance >= 0.0));
        (scenario, map)
    })
}

#[test]
fn missing_values_are_skipped_and_counted() {
    let imported = import("x,y,value\n5,5,\n0,0,1\n6,6,NaN\n1,0,2\n7,7,NA\n0,1,4\n8,8,-9999\n9,9\n");
    assert_eq!(imported.scenario, import(file(&T)).scenario);
    assert_noted(&imported, "Skipped 4 rows with a missing value, first at row 2, column 3");
    assert_noted(&imported, "Skipped 1 row with a code for a missing value, first at row 8, column 3");
}

#[test]
fn the_prior_follows_large_values() {
    let large = both_ways(&T.map(|[x, y, value]| [x, y, 1e4 * value]));
    for ((_, small), (_, large)) in both_ways(&T).iter().zip(&large) {
        for point in 0..small.mean.len() {
            assert!((large.mean[point] / 1e4 - small.mean[point]).abs() < 1e-6);
            assert!((large.variance[point].sqrt() / 1e4 - small.variance[point].sqrt()).abs() < 1e-6);
        }
    }
}

#[test]
fn constant_values_give_that_constant() {
    for constant in [7.0, 0.1, 0.0] {
        for (scenario, map) in both_ways(&T.map(|[x, y, _]| [x, y, constant])) {
            assert!(map.mean.iter().all(|mean| (mean - constant).abs() < 1e-12));
            // A colour bar can take its range from the prior.
            assert!(scenario.kernel.signal_variance.sqrt() > 0.01 * constant);
        }
    }
}

#[test]
fn data_without_extent_gets_a_padded_domain() {
    let parked = [[2.0, 3.0, 5.0], [2.0, 3.0, 6.0], [2.0, 3.0, 4.0]];
    let straight = [[0.0, 3.0, 1.0], [1.0, 3.0, 2.0], [2.0, 3.0, 4.0]];
    for points in [&parked[..], &parked[..1], &straight, &straight.map(|[x, _, value]| [x, x, value])] {
        for (scenario, map) in both_ways(points) {
            let domain = scenario.domain;
            assert!(domain.width().min(domain.height()) > 0.5);
            assert!(points.iter().all(|&[x, y, _]| domain.clamp([x, y]) == [x, y]));
            assert!(map.variance.iter().any(|&variance| variance < 0.9 * scenario.kernel.signal_variance));
        }
    }
}

#[test]
fn map_coordinates_give_the_same_map() {
    let moved = T.map(|[x, y, value]| [500_000.0 + 0.01 * x, 5_000_000.0 + 0.01 * y, value]);
    let [_, (near, expected)] = both_ways(&T);
    let [_, (far, map)] = both_ways(&moved);
    assert_eq!(near.grid, far.grid);
    assert!((far.kernel.length_scale / near.kernel.length_scale - 0.01).abs() < 1e-8);
    assert!(map.mean.iter().zip(&expected.mean).all(|(a, b)| (a - b).abs() < 1e-5));
}

#[test]
fn longitude_and_latitude_become_kilometres() {
    let apart = |rows: &str| {
        let points = points(&import(format!("lon,lat,value\n{rows}")));
        [1, 2].map(|other| distance([points[0][0], points[0][1]], [points[other][0], points[other][1]]))
    };
    for rows in ["10,60,1\n12,60,2\n10,61,4", "179.5,0,1\n-179.5,0,2\n179.5,1,4", "0,90,1\n0,89,2\n120,89,4"] {
        assert!(apart(rows).iter().all(|kilometres| (kilometres - 111.2).abs() < 0.1), "{:?}", apart(rows));
    }
    assert_eq!(apart("359.5,0,1\n0.5,0,2\n359.5,1,4"), apart("-0.5,0,1\n0.5,0,2\n-0.5,1,4"));
    assert_refused("lon,lat,value\n10,60,1\n60,100,2\n", "row 3, column 2 (lat): `100` is not a latitude");
}
