//! A method of your own. Under Surest, each agent passes on the estimate with the lowest variance that it knows at each
//! test point. This program checks it, and compares it with two built-in methods under packet loss.
//!
//! ```sh
//! cargo run --release --example surest
//! ```

use lidgpr::{CustomMethod, Method, MethodResult, Prediction, Scenario, Setup, conformance, experiment::Experiment};
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
struct Options {
    /// An estimate is adopted only if its variance is lower by this share.
    margin: f64,
}

#[derive(Clone, Debug)]
struct Surest {
    margin: f64,
    /// The surest estimates that have reached this agent.
    heard: Prediction,
}

impl Surest {
    fn adopt(&self, map: &mut Prediction, means: &[f64], variances: &[f64]) {
        for (point, (&mean, &variance)) in means.iter().zip(variances).enumerate() {
            if variance < (1.0 - self.margin) * map.variance[point] {
                map.mean[point] = mean;
                map.variance[point] = variance;
            }
        }
    }
}

impl CustomMethod for Surest {
    const NAME: &str = "surest";
    type Options = Options;

    fn start(Options { margin }: Options, setup: &Setup) -> MethodResult<Self> {
        if !(0.0..1.0).contains(&margin) {
            return Err("margin must be from 0 up to 1".into());
        }
        let points = setup.points();
        let variances = points.iter().map(|&at| setup.kernel(at, at)).collect();
        Ok(Self { margin, heard: Prediction::new(vec![setup.prior_mean(); points.len()], variances) })
    }

    fn receive(&mut self, _sender: usize, message: &[f64], _weight: f64) -> MethodResult {
        let (means, variances) = message.split_at(message.len() / 2);
        if message.len() != 2 * self.heard.mean.len() || variances.iter().any(|&variance| variance <= 0.0) {
            return Err("a message must have a mean and a positive variance for each test point".into());
        }
        let mut heard = self.heard.clone();
        self.adopt(&mut heard, means, variances);
        self.heard = heard;
        Ok(())
    }

    fn send(&mut self, local: &Prediction) -> MethodResult<Vec<f64>> {
        let best = self.predict(local)?;
        Ok([best.mean, best.variance].concat())
    }

    fn predict(&self, local: &Prediction) -> MethodResult<Prediction> {
        let mut best = local.clone();
        self.adopt(&mut best, &self.heard.mean, &self.heard.variance);
        Ok(best)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let surest = Method::custom::<Surest>(Options::default())?;
    conformance::check(surest)?;
    println!("{surest} passes the conformance checks");

    let scenario = Scenario::preset("opening")?.replace("radio.loss", 0.2)?;
    let methods = ["lidgpr".parse()?, "pool".parse()?, surest];
    for row in Experiment::new(&scenario).methods(methods).seeds(0..2).table()? {
        if row.step == scenario.steps() {
            println!("{}, seed {}: error {:.4}, {} numbers sent", row.method, row.seed, row.error, row.numbers_sent);
        }
    }
    Ok(())
}
