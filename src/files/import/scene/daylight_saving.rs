//! Finds the hour that local times go through twice, when daylight saving ends.

use crate::files::import::columns::dates::DAY;

const HOUR: f64 = 3_600.0;

/// The first sample whose time steps back, or an hourly one that stands still, early on a Sunday. The samples are in
/// the file's order, newest first or last, and their times are seconds since 1970.
pub fn repeated_hour(agents: &[usize], times: &[f64]) -> Option<usize> {
    let mut earlier = vec![[f64::NAN; 2]; agents.iter().max()? + 1];
    agents.iter().zip(times).position(|(&agent, &time)| {
        let [before, last] = earlier[agent];
        earlier[agent] = [last, time];
        // 1970 began on a Thursday.
        let is_night = (HOUR..3.0 * HOUR).contains(&(time - 3.0 * DAY).rem_euclid(7.0 * DAY));
        let stride = last - before;
        let moved = time - last;
        is_night && stride != 0.0 && stride.abs() <= HOUR && (moved - (stride - HOUR.copysign(stride))).abs() < 60.0
    })
}
