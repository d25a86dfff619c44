//! Steps of equal length, so that a gap in the logs is a gap in the run.

use super::logs::{ENTRIES, Logs, Timing};
use crate::{
    scenario::{
        clock::{MONTH, StepClock, month_number},
        limits,
    },
    words::{rounded, significant},
};
use chrono::{DateTime, Datelike};

const DAY: f64 = 86_400.0;
/// Round lengths in seconds, up to a day.
const ROUND: [f64; 26] = [
    1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0,
    900.0, 1_800.0, 3_600.0, 7_200.0, 10_800.0, 21_600.0, 43_200.0,
];
/// Where agents keep no common beat, a step is shortened until there are about this many.
const FINE_STEPS: f64 = 400.0;
/// Pauses may stretch a run to this many steps, or to four times its length.
const IDLE_STEPS: usize = 50_000;

fn round_lengths() -> impl DoubleEndedIterator<Item = f64> {
    ROUND.into_iter().chain([1.0, 2.0, 5.0, 10.0, 30.0].map(|days| days * DAY))
}

/// The longest round length within `seconds`.
pub fn round_below(seconds: f64) -> f64 {
    round_lengths().rfind(|&round| round <= seconds * (1.0 + 1e-9)).unwrap_or(seconds)
}

/// `None` beyond the years 1 to 9999, or for a step that no scenario holds.
pub fn clock(start: f64, seconds_per_step: f64) -> Option<StepClock> {
    let start = DateTime::from_timestamp_millis((1e3 * start).round() as i64)?.naive_utc();
    let clock = StepClock { start: format!("{}T{}Z", start.date(), start.time()), seconds_per_step };
    clock.check().is_ok().then_some(clock)
}

/// "1 day", "2.5 hours".
pub fn duration(seconds: f64) -> String {
    let month = if (seconds / MONTH).fract() == 0.0 { MONTH } else { f64::INFINITY };
    let units = [(12.0 * MONTH, "year"), (month, "month"), (DAY, "day"), (3_600.0, "hour"), (60.0, "minute")];
    let (size, name) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1.0, "second"));
    let count = significant(seconds / size, 3);
    format!("{count} {name}{}", if count == "1" { "" } else { "s" })
}

/// The usual interval of the quicker agents: the mean of the intervals near the tenth percentile.
fn beat(times: &[Vec<f64>]) -> Option<f64> {
    let gaps = times.iter().flat_map(|own| own.windows(2).map(|pair| pair[1] - pair[0]));
    let mut gaps: Vec<f64> = gaps.filter(|&gap| gap > 0.0).collect();
    let tenth = (!gaps.is_empty()).then_some(gaps.len() / 10)?;
    let low = *gaps.select_nth_unstable_by(tenth, f64::total_cmp).1;
    gaps.retain(|gap| (0.8 * low..=1.4 * low).contains(gap));
    Some(gaps.iter().sum::<f64>() / gaps.len() as f64)
}

/// How many calendar months an interval stands for, if all times (in seconds from 1970) fall on about the same day of
/// a month, that many months apart.
fn calendar_months(times: impl Iterator<Item = f64>, interval: f64) -> Option<f64> {
    let months = Some((interval / MONTH).round()).filter(|months| *months >= 1.0)?;
    let mut first = None;
    let mut days = [u32::MAX, 0];
    for time in times {
        let date = DateTime::from_timestamp(time as i64, 0)?;
        days = [days[0].min(date.day()), days[1].max(date.day())];
        let apart = month_number(&date) - *first.get_or_insert(month_number(&date));
        // The ends of months run from the 28th to the 31st.
        if days[1] - days[0] > 3 || apart % months as i64 != 0 {
            return None;
        }
    }
    Some(months)
}

/// The logs on steps of equal length, with their clock if they have dates. `None` if they do not fit on such steps.
pub fn even(logs: &Logs) -> Option<(Logs, Option<StepClock>)> {
    let Timing::Times(times, calendar) = &logs.timing else { return None };
    let [origin, unit] = calendar.unwrap_or([0.0, 1.0]);
    let all = || times.iter().flatten().copied();
    let mut start = all().reduce(f64::min)?;
    let count = all().count();
    let span = all().reduce(f64::max).map(|end| end - start).filter(|span| span.is_normal())?;
    let mut interval = beat(times).unwrap_or(span / FINE_STEPS);
    let round = round_lengths().find(|round| (interval * unit / round - 1.0).abs() < 0.01);
    interval = round.filter(|_| calendar.is_some()).map_or(interval, |round| round / unit);
    let months = calendar.and_then(|_| calendar_months(all().map(|time| origin + unit * time), interval * unit));
    interval = months.map_or(interval, |months| months * MONTH / unit);
    let is_off_beat = |time: &f64| (((time - start) / interval).fract() - 0.5).abs() < 0.25;
    if 5 * all().filter(is_off_beat).count() > count && interval > span / FINE_STEPS {
        let round = round_lengths().find(|&round| round >= unit * span / FINE_STEPS).filter(|_| calendar.is_some());
        interval = interval.min(round.map_or(span / FINE_STEPS, |round| round / unit));
    }
    // A step of a day is then one date.
    let daily = calendar.is_some() && (interval * unit - DAY).abs() < 1.0;
    let by_date =
        daily && 5 * all().filter(|time| (((time - start) / interval).fract() - 0.5).abs() < 0.25).count() > count;
    if by_date {
        start = (((origin + unit * start) / DAY).floor() * DAY - origin) / unit;
    }
    if span / interval > IDLE_STEPS.max(4 * logs.steps).min(limits::STEPS - 2) as f64 {
        return None;
    }
    let mut samples = Vec::new();
    let mut late = 0;
    for ((log, times), is_station) in logs.samples.iter().zip(times).zip(logs.stations()) {
        let mut own: Vec<(usize, [f64; 3])> = Vec::new();
        let mut merged = 1.0;
        for (&(_, sample), time) in log.iter().zip(times) {
            let due = ((time - start) / interval + if by_date { 1.0 } else { 1.5 }) as usize;
            // An agent takes one sample a step. A station's second is averaged in, and a vehicle's waits for the next.
            match own.last_mut() {
                Some((last, mean)) if is_station && *last == due => {
                    merged += 1.0;
                    mean[2] += (sample[2] - mean[2]) / merged;
                }
                last => {
                    let step = due.max(last.map_or(0, |last| last.0) + 1);
                    late += usize::from(step > due + 2 + due / 50);
                    merged = 1.0;
                    own.push((step, sample));
                }
            }
        }
        samples.push(own);
    }
    let ends = || samples.iter().filter_map(|log| Some(log.last()?.0));
    let steps = ends()
        .max()
        .filter(|&steps| 10 * late <= count && ends().sum::<usize>() <= ENTRIES && steps <= limits::STEPS)?;
    let seconds = months.map_or(rounded(interval * unit, 9), |months| months * MONTH);
    let clock = calendar.and_then(|_| clock(origin + unit * start, seconds));
    Some((Logs { names: logs.names.clone(), steps, samples, timing: Timing::Steps }, clock))
}
