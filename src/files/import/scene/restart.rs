//! Finds a clock that counts from its start again, as a logger's does after a loss of power.

use std::collections::BTreeMap;

/// Fewer samples out of order are late arrivals.
const STRETCH: usize = 5;

/// The first sample at which an agent's time goes back, to run again through a stretch that it has just run through.
pub fn find(agents: &[usize], times: &[f64]) -> Option<usize> {
    let mut tracks = BTreeMap::<usize, Vec<usize>>::new();
    agents.iter().enumerate().for_each(|(sample, &agent)| tracks.entry(agent).or_default().push(sample));
    let falls = |window: &[usize]| {
        let (before, after) = window.split_at(STRETCH);
        let rises = |stretch: &[usize]| stretch.is_sorted_by_key(|&sample| times[sample]);
        rises(before) && rises(after) && times[after[0]] < times[before[0]]
    };
    let in_track = |track: &Vec<usize>| {
        let place = track.windows(2 * STRETCH).position(falls)? + STRETCH;
        // Stretches that are only listed out of order share no times.
        let span = times[track[0]]..times[track[place - 1]];
        let again = track[place..].iter().filter(|&&sample| span.contains(&times[sample])).count();
        (again >= STRETCH).then_some(track[place])
    };
    tracks.values().filter_map(in_track).min()
}
