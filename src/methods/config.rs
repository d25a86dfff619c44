//! What all agents agree on before they start, once it has been checked.

use super::Method;
use crate::{
    error::{Error, Result},
    gp::{Local, Prior},
    world::{Point, grid::Grid},
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct TeamConfig {
    pub grid: Arc<Grid>,
    /// As configured. An agent that tunes σ_f² has its own.
    pub prior: Prior,
    pub local: Local,
    /// Z_agg, as rising indices of test points.
    pub shared: Vec<usize>,
    /// Every agent's noise variance, as the models assume it.
    pub noises: Vec<f64>,
    /// n, by which some methods turn the team's average into its sum.
    pub team_size: usize,
    /// The numbers that a link carries in one exchange, if it is limited. A method may shorten its messages to fit.
    pub budget: Option<usize>,
    pub reviews: Reviews,
}

/// What agents work out for themselves, by going over what they hold from time to time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reviews {
    pub learn_kernel: bool,
    pub screen_faults: bool,
}

impl Reviews {
    pub fn any(self) -> bool {
        self.learn_kernel || self.screen_faults
    }

    /// Refuses what cannot go together.
    pub fn check(self, method: Method, online_signal_variance: bool) -> Result<()> {
        let about = method.about();
        let refuse = |key, why| Err(Error::invalid(key, format!("cannot go with the method {}, {why}", about.kind)));
        if self.learn_kernel && online_signal_variance {
            return Err(Error::invalid("learn_kernel", "learns σ_f² too, so switch online_signal_variance off"));
        }
        if self.learn_kernel && !about.takes_new_kernels {
            return refuse("learn_kernel", "which keeps the kernel that it starts with");
        }
        if self.screen_faults && !about.takes_back_samples {
            return refuse("screen_faults", "which cannot take a sample back");
        }
        Ok(())
    }
}

impl TeamConfig {
    pub fn shared_positions(&self) -> Arc<[Point]> {
        self.shared.iter().map(|&index| self.grid.point(index)).collect()
    }
}
