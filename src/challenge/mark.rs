//! A mark to beat, and the measures that one can be set on.

use crate::{experiment::MethodChoice, words::significant};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Error,
    Variance,
    Coverage,
    NumbersSent,
    /// The largest distance of any map's mean from the average of all readings so far.
    FromAverage,
    /// The largest distance of any mean or variance from that of the method which the mark is `against`.
    Difference,
    /// The field's highest value less its value under a robot, averaged over the robots.
    BelowPeak,
}

impl Measure {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "Error",
            Self::Variance => "Variance",
            Self::Coverage => "Coverage",
            Self::NumbersSent => "Numbers sent",
            Self::FromAverage => "Distance from the average",
            Self::Difference => "Difference",
            Self::BelowPeak => "Height below the peak",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a measure, and at_most or at_least")]
pub struct Mark {
    pub measure: Measure,
    /// Where it is taken. The last step, if left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// With this, it is the mean over the steps from here to `step`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from_step: Option<usize>,
    /// With this, it is a ratio to what that built-in method gets on the same seeds, in the scenario as it was set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub against: Option<MethodChoice>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_most: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_least: Option<f64>,
    /// An answer passes without it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bonus: bool,
}

impl Mark {
    /// The first and the last step that count, in a run of `steps`.
    pub fn span(&self, steps: usize) -> [usize; 2] {
        let last = self.step.unwrap_or(steps);
        [self.from_step.unwrap_or(last), last]
    }

    pub fn is_ratio(&self) -> bool {
        self.against.is_some() && self.measure != Measure::Difference
    }

    /// NaN meets no mark.
    pub fn is_met_by(&self, value: f64) -> bool {
        self.at_most.is_none_or(|most| value <= most) && self.at_least.is_none_or(|least| value >= least)
    }

    /// Such as "Error at step 60, relative to Pool".
    pub fn name(&self, steps: usize) -> String {
        let when = match self.span(steps) {
            [first, last] if first == last => format!("at step {last}"),
            [first, last] => format!("over steps {first} to {last}"),
        };
        let measure = self.measure.name();
        match self.against.map(|rival| rival.label()) {
            Some(rival) if self.is_ratio() => format!("{measure} {when}, relative to {rival}"),
            Some(rival) => format!("{measure} from {rival} {when}"),
            None => format!("{measure} {when}"),
        }
    }

    /// Such as "at most 0.23".
    pub fn goal(&self) -> String {
        match [self.at_least, self.at_most].map(|bound| bound.map(|bound| significant(bound, 12))) {
            [Some(least), Some(most)] => format!("{least} to {most}"),
            [Some(least), None] => format!("at least {least}"),
            [None, most] => format!("at most {}", most.unwrap_or_default()),
        }
    }

    /// A value to three figures, or to as many as it takes to show on which side of the mark it lies.
    pub fn shown(&self, value: f64) -> String {
        let is_faithful = |text: &String| text.parse().is_ok_and(|read| self.is_met_by(read) == self.is_met_by(value));
        (3..17).map(|digits| significant(value, digits)).find(is_faithful).unwrap_or_else(|| significant(value, 17))
    }
}
