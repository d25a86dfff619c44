//! Real dates for the steps of a run.

use crate::error::{Error, Result, within};
use chrono::{DateTime, Datelike, Timelike, Utc};
use serde::{Deserialize, Serialize};

const DAY: f64 = 86_400.0;
/// The mean month of the calendar. A step of so many of these is that many calendar months.
pub const MONTH: f64 = 2_629_746.0;

/// The months from the start of the year 0.
pub fn month_number(time: &impl Datelike) -> i64 {
    12 * i64::from(time.year()) + i64::from(time.month0())
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with start and seconds_per_step")]
pub struct StepClock {
    /// The time of step 1, as in `1987-06-03T00:00:00Z`.
    pub start: String,
    pub seconds_per_step: f64,
}

impl StepClock {
    fn start_seconds(&self) -> Option<f64> {
        Some(self.start.parse::<DateTime<Utc>>().ok()?.timestamp_millis() as f64 / 1e3)
    }

    pub fn check(&self) -> Result<()> {
        let wrong = || Error::invalid("start", "must be a date and time such as 1987-06-03T00:00:00Z");
        self.start_seconds().ok_or_else(wrong)?;
        within("seconds_per_step", self.seconds_per_step, [1e-6, 1e10])
    }

    /// The time of a step in UTC, to the precision that tells steps apart.
    pub fn label(&self, step: usize) -> String {
        let start = self.start_seconds().unwrap_or(0.0);
        let months = self.seconds_per_step / MONTH;
        if let Some(start) = DateTime::from_timestamp(start as i64, 0).filter(|_| months.fract() == 0.0) {
            let number = month_number(&start) + (step as i64 - 1) * months as i64;
            let year = number.div_euclid(12);
            let month = 1 + number.rem_euclid(12);
            return if months % 12.0 == 0.0 && month == 1 {
                format!("{year:04}")
            } else {
                format!("{year:04}-{month:02}")
            };
        }
        let milliseconds = (1e3 * (start + (step as f64 - 1.0) * self.seconds_per_step)).round();
        let Some(time) = DateTime::from_timestamp_millis(milliseconds as i64) else { return format!("step {step}") };
        let date = format!("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
        let minutes = format!("{date} {:02}:{:02}", time.hour(), time.minute());
        match self.seconds_per_step {
            DAY.. => date,
            60.0.. => minutes,
            1.0.. => format!("{minutes}:{:02}", time.second()),
            _ => format!("{minutes}:{:02}.{:03}", time.second(), time.timestamp_subsec_millis()),
        }
    }
}

#[test]
fn steps_are_labelled_as_finely_as_they_differ() {
    let label = |seconds_per_step| StepClock { start: "1987-06-30T02:00:00+02:00".into(), seconds_per_step }.label(3);
    assert_eq!(
        [DAY, 5400.0, 7.0, 0.125].map(label),
        ["1987-07-02", "1987-06-30 03:00", "1987-06-30 00:00:14", "1987-06-30 00:00:00.250"]
    );
    assert_eq!([MONTH, 4.0 * MONTH, 12.0 * MONTH].map(label), ["1987-08", "1988-02", "1989-06"]);
    assert!(StepClock { start: "June".into(), seconds_per_step: 1.0 }.check().is_err());
}
