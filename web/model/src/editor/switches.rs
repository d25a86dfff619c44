//! The switches for learning the kernel and for checking the sensors.

use super::{edit::Edit, refusal, view::View};
use lidgpr::Scenario;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    Learning,
    Checking,
}

impl Switch {
    pub const ALL: [Self; 2] = [Self::Learning, Self::Checking];

    pub fn name(self) -> &'static str {
        match self {
            Self::Learning => "Learning",
            Self::Checking => "Checking",
        }
    }

    pub fn is_on(self, scenario: &Scenario) -> bool {
        match self {
            Self::Learning => scenario.tuning.learn_kernel,
            Self::Checking => scenario.tuning.screen_faults,
        }
    }

    /// Whether it stands beside the maps, and not only in the settings.
    pub fn is_offered(self, view: &View) -> bool {
        match self {
            Self::Learning => view.offers_learning,
            Self::Checking => view.offers_checking,
        }
    }

    pub fn set(self, on: bool) -> Edit {
        match self {
            Self::Learning => Edit::LearnKernel(on),
            Self::Checking => Edit::ScreenFaults(on),
        }
    }

    /// Why it cannot be switched on, if it cannot.
    pub fn obstacle(self, scenario: &Scenario) -> Option<String> {
        let mut reviews = scenario.tuning.reviews();
        reviews.learn_kernel |= self == Self::Learning;
        reviews.screen_faults |= self == Self::Checking;
        let mut methods = scenario.restarts.iter().filter_map(|restart| restart.method).chain([scenario.method]);
        let online = scenario.tuning.online_signal_variance;
        let error = methods.find_map(|method| method.check_reviews(reviews, online).err())?;
        Some(format!("{}.", refusal::describe(error)))
    }
}
