//! Who is linked to whom at a step.

use crate::{
    protocol::{arena::on_one_side, limits::NEIGHBOURS},
    world::{Point, distance},
};
use std::hash::{DefaultHasher, Hash, Hasher};

/// How many steps a pair keeps its luck. Shorter mixes the class faster, and flickers more.
const STEPS_A_DRAW: u64 = 15;
/// Added to every distance, so that a tight crowd still links to robots outside it.
const EVEN_HANDEDNESS: f64 = 1.5;

fn hash(key: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

/// Each robot's neighbours, in rising order. Links are two-way, within `range` and never through the wall. Where
/// there are too many, near and lucky pairs win. A robot without a position takes no part.
pub fn choose(positions: &[Option<Point>], range: f64, wall: bool, step: usize) -> Vec<Vec<usize>> {
    let present: Vec<(usize, Point)> = positions.iter().enumerate().filter_map(|(i, at)| Some((i, (*at)?))).collect();
    let mut pairs = Vec::new();
    for (place, &(i, here)) in present.iter().enumerate() {
        for &(j, there) in &present[..place] {
            let apart = distance(here, there);
            if apart <= range && (!wall || on_one_side(here, there)) {
                let draw = (step as u64 + hash((i, j)) % STEPS_A_DRAW) / STEPS_A_DRAW;
                let luck = hash((i, j, draw)) as f64 / u64::MAX as f64;
                pairs.push(((apart + EVEN_HANDEDNESS) * (1.0 + 2.0 * luck), i, j));
            }
        }
    }
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut neighbours = vec![Vec::new(); positions.len()];
    // Everyone gets a first link before anyone's last place is taken.
    for most in [1, NEIGHBOURS] {
        for &(_, i, j) in &pairs {
            let a = neighbours[i].len();
            let b = neighbours[j].len();
            if a.min(b) < most && a.max(b) < NEIGHBOURS && !neighbours[i].contains(&j) {
                neighbours[i].push(j);
                neighbours[j].push(i);
            }
        }
    }
    neighbours.iter_mut().for_each(|list| list.sort_unstable());
    neighbours
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::random::{Purpose, Stream};

    #[test]
    fn links_are_few_two_way_in_range_and_on_one_side() {
        let mut random = Stream::new(1, Purpose::Motion, [0, 0]);
        let positions: Vec<_> =
            (0..100).map(|i| (i % 10 != 0).then(|| [10.0 * random.uniform(), 10.0 * random.uniform()])).collect();
        let neighbours = choose(&positions, 3.0, true, 7);
        for (i, list) in neighbours.iter().enumerate() {
            assert!(list.len() <= NEIGHBOURS && list.is_empty() == positions[i].is_none());
            for &j in list {
                let here = positions[i].unwrap();
                let there = positions[j].unwrap();
                assert!(neighbours[j].contains(&i) && distance(here, there) <= 3.0);
                assert_eq!(here[0] < 5.0, there[0] < 5.0);
            }
        }
        assert_ne!(neighbours, choose(&positions, 3.0, true, 30));
    }
}
