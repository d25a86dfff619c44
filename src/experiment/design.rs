//! What an experiment tries.

use super::{
    method_choice::MethodChoice,
    run::{Row, Run},
    setting::{Setting, Variable},
};
use crate::{
    error::{Error, Result, count_within, length},
    parallel,
    scenario::{Scenario, limits},
};
use serde_json::Value;

pub const MOST_RUNS: usize = 1_000_000;

/// Every method under every setting, with every seed. What is not chosen is as in the scenario.
#[derive(Clone, Debug)]
pub struct Experiment {
    scenario: Scenario,
    methods: Vec<MethodChoice>,
    variables: Vec<Variable>,
    seeds: Vec<u64>,
}

impl Experiment {
    /// One run, of the scenario as it is.
    pub fn new(scenario: &Scenario) -> Self {
        let methods = vec![scenario.method.into()];
        Self { scenario: scenario.clone(), methods, variables: Vec::new(), seeds: vec![scenario.seed] }
    }

    /// Tries these [`Method`](crate::Method)s, or [`MethodChoice`]s where each is to have its own local model.
    pub fn methods(self, methods: impl IntoIterator<Item = impl Into<MethodChoice>>) -> Self {
        Self { methods: methods.into_iter().map(Into::into).collect(), ..self }
    }

    /// Tries each of `values` under a key of [`Scenario::replace`], with each value of every other varied key.
    pub fn vary(mut self, key: &str, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.variables.push(Variable { key: key.into(), values: values.into_iter().map(Into::into).collect() });
        self
    }

    /// Repeats everything with each of these as the scenario's seed.
    pub fn seeds(self, seeds: impl IntoIterator<Item = u64>) -> Self {
        // One too many is enough to refuse a range that would never fit in memory.
        Self { seeds: seeds.into_iter().take(MOST_RUNS + 1).collect(), ..self }
    }

    /// The runs, by method, then setting, then seed. It refuses a method or a setting that the scenario cannot take,
    /// and does none of the work.
    pub fn runs(&self) -> Result<Vec<Run>> {
        length("methods", self.methods.len(), [1, MOST_RUNS])?;
        check_seeds(&self.seeds)?;
        refuse_varied_seed(&self.variables)?;
        let settings = Setting::combinations(&self.variables)?;
        let count = (self.methods.len() * settings.len()).saturating_mul(self.seeds.len());
        count_within("methods × settings × seeds", count, [1, MOST_RUNS])?;
        settings.iter().try_for_each(|setting| setting.check_methods(&self.methods, &self.scenario))?;
        let mut runs = Vec::with_capacity(count);
        for &method in &self.methods {
            for setting in &settings {
                let run = |&seed| Run { scenario: self.scenario.clone(), method, setting: setting.clone(), seed };
                // The seed decides nothing about what is allowed.
                run(&self.seeds[0]).resolve()?;
                runs.extend(self.seeds.iter().map(run));
            }
        }
        Ok(runs)
    }

    /// The rows of all [`Self::runs`], in that order. The `threads` feature spreads them over the processor's cores.
    pub fn table(&self) -> Result<Vec<Row>> {
        let tables = parallel::map(self.runs()?, |run| run.rows()?.collect::<Result<Vec<Row>>>());
        Ok(tables.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// A seed that stood twice would pass for two independent runs.
pub fn check_seeds(seeds: &[u64]) -> Result<()> {
    length("seeds", seeds.len(), [1, MOST_RUNS])?;
    let mut sorted = seeds.to_vec();
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::invalid("seeds", format!("{} is there twice", pair[0])));
    }
    match sorted.last().filter(|&&seed| seed > limits::SEED) {
        Some(seed) => Err(Error::invalid("seeds", format!("{seed} is above the largest, {}", limits::SEED))),
        None => Ok(()),
    }
}

/// For runs that are given their seeds, which would hide those of a setting.
pub fn refuse_varied_seed(variables: &[Variable]) -> Result<()> {
    if variables.iter().any(|variable| variable.key == "seed") {
        return Err(Error::invalid("seed", "cannot be varied as a setting; give a list of seeds"));
    }
    Ok(())
}
