//! Sorting by a number that takes work to find.

/// A stable sort in the order of [`f64::total_cmp`], which works out each key once.
pub fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    items.sort_by_cached_key(|item| {
        let bits = key(item).to_bits();
        if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }
    });
}

#[test]
fn it_equals_a_stable_sort_by_total_order() {
    let numbers = [2.5, -0.0, f64::INFINITY, -3.0, 0.0, 2.5, f64::NEG_INFINITY, 1e-310, -3.0, -1.0];
    let (mut ours, mut plain): (Vec<usize>, Vec<usize>) = (0..numbers.len()).map(|k| (k, k)).unzip();
    sort_by_number(&mut ours, |&k| numbers[k]);
    plain.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    assert_eq!(ours, plain);
}
