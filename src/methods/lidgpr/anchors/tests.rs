//! Anchors that have been through many changes, against a search of all usable points.

use super::{Anchors, Tables};
use crate::{
    gp::{Local, Prior},
    methods::config::TeamConfig,
    scenario::arbitrary::Dice,
    world::grid::{Domain, Grid},
};
use std::sync::Arc;

#[test]
fn changing_a_few_points_gives_the_anchors_of_a_plain_search() {
    for seed in 0..24 {
        let mut dice = Dice::new(seed);
        let side = 37;
        let [wide, tall] = [[1, 1], [1, 2], [2, 1]][seed as usize % 3];
        let domain = Domain { x: [0.0, 4.0 * wide as f64], y: [0.0, 4.0 * tall as f64] };
        let grid = Arc::new(Grid::new(domain, [side; 2]));
        let cell = |point: usize| [point % side, point / side];
        // A lattice has many ties, and scattered points have long runs.
        let is_shared = |&point: &usize| match seed % 2 {
            0 => cell(point).iter().all(|place| place % 2 == 0),
            _ => dice.chance(0.15),
        };
        let shared: Vec<usize> = (0..grid.len()).filter(is_shared).collect();
        let prior = Prior { kernel: serde_json::from_value(dice.kernel()).unwrap(), mean: 0.0 };
        let local = Local::Nearest {};
        let noises = vec![0.1];
        let tables = Tables::new(&TeamConfig {
            grid,
            prior,
            local,
            shared,
            noises,
            team_size: 1,
            budget: None,
            reviews: Default::default(),
        });
        let share = dice.pick(&[0.05, 0.3, 0.9]);
        let count = tables.shared.len();
        let mut usable: Vec<bool> = (0..count).map(|k| k == 0 || dice.chance(share)).collect();
        let mut anchors = Anchors::default();
        let mut before = vec![usize::MAX; side * side];
        for _ in 0..25 {
            (0..4).for_each(|_| usable[1 + dice.below(count - 1)] = dice.chance(share));
            anchors.update(&tables, &usable);
            let mut touched = Vec::new();
            let mut served = vec![None; side * side];
            anchors.take_touched(&mut touched);
            for k in 0..count {
                anchors.visit_served(&tables, k, |span| {
                    span.points(&tables.grid).for_each(|point| assert_eq!(served[point].replace(k), None));
                });
            }
            for (point, before) in before.iter_mut().enumerate() {
                let order = |&k: &usize| {
                    let [x, y] = cell(point);
                    let [column, row] = cell(tables.shared[k]);
                    ((wide * x.abs_diff(column)).pow(2) + (tall * y.abs_diff(row)).pow(2), column, row)
                };
                let nearest = (0..count).filter(|&k| usable[k]).min_by_key(order).unwrap();
                assert_eq!(anchors.of(&tables, cell(point)), nearest, "seed {seed}, point {point}");
                assert_eq!(served[point], Some(nearest));
                let both = [std::mem::replace(before, nearest), nearest];
                assert!(both[0] == nearest || both.iter().all(|&k| k == usize::MAX || touched.contains(&(k as u32))));
            }
        }
    }
}
