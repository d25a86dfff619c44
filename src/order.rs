//! Sorting for all but the hottest code. Each use of the standard sort adds its own 10 kB to the page.

use std::cmp::Ordering;

pub trait Order<T> {
    /// A stable sort.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T: Clone> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let before = self.to_vec();
        let places = ranking(before.len(), &|a, b| compare(&before[a], &before[b]));
        self.iter_mut().zip(places).for_each(|(item, place)| *item = before[place].clone());
    }
}

#[inline(never)]
fn ranking(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

#[test]
fn equal_keys_keep_their_order() {
    let mut pairs = [(2, 'a'), (1, 'b'), (2, 'c'), (0, 'd'), (1, 'e')];
    pairs.order_by_key(|pair| pair.0);
    assert_eq!(String::from_iter(pairs.map(|pair| pair.1)), "dbeac");
}
