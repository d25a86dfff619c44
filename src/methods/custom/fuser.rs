//! Runs a custom method for one agent, and checks all that it returns.

use super::hooks::{CustomMethod, MethodResult};
use crate::{
    error::{Error, Result},
    gp::{Prediction, Sample},
    methods::{
        config::TeamConfig,
        fuser::{Fuser, Heard},
        local::LocalState,
        message::{LARGEST_STATE, Message, foreign},
        setup::Setup,
    },
};
use serde_json::Value;

/// The longest message, which takes 80 MB.
pub const MOST_NUMBERS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub enum Custom<T> {
    /// With its options. It starts once the agent's place in the team is known.
    Waiting(Value),
    Running(T),
    /// The agent has fallen silent, and its fused map is its local one.
    Failed(Error),
}

impl<T: CustomMethod> Custom<T> {
    /// Calls a hook, unless the method has failed before. `None` if it has failed, then or now.
    fn call<R>(&mut self, local: &LocalState, name: &str, hook: impl FnOnce(&mut T) -> MethodResult<R>) -> Option<R> {
        let Self::Running(method) = self else { return None };
        hook(method).map_err(|problem| *self = Self::failed(local, name, &problem.to_string())).ok()
    }

    fn failed(local: &LocalState, hook: &str, problem: &str) -> Self {
        Self::Failed(Error::Method {
            method: T::NAME.into(),
            agent: local.index,
            step: local.step as usize,
            problem: format!("{hook}: {problem}"),
        })
    }
}

fn start<T: CustomMethod>(options: Value, setup: &Setup) -> MethodResult<T> {
    let has_none = options.as_object().is_some_and(|fields| fields.is_empty());
    T::start(if has_none { T::Options::default() } else { serde_json::from_value(options)? }, setup)
}

impl<T: CustomMethod> Fuser for Custom<T> {
    fn first_message(&mut self, local: &mut LocalState, message: &mut Message) {
        if let Self::Waiting(options) = self {
            *self = match start(options.take(), &Setup::of(local)) {
                Ok(method) => Self::Running(method),
                Err(problem) => Self::failed(local, "start", &problem.to_string()),
            };
        }
        self.send(local, message);
    }

    fn observe(&mut self, local: &LocalState, sample: Sample) {
        self.call(local, "observe", |method| method.observe(sample.at, sample.value));
    }

    /// A copy tries the message first, so that a refusal leaves the agent as it was.
    fn check(&self, _: &TeamConfig, _: &Message, message: &Message) -> Result<()> {
        match self {
            Self::Failed(failure) => Err(failure.clone()),
            Self::Running(method) if message.samples.is_empty() => {
                let tried = method.clone().receive(message.sender(), &message.states, 0.5);
                tried.map_err(|problem| Error::invalid("states", problem.to_string()))
            }
            _ => Err(foreign()),
        }
    }

    fn receive(&mut self, local: &LocalState, heard: Heard) {
        for (message, weight) in heard.filter(|(message, _)| message.sender() != local.index) {
            self.call(local, "receive", |method| method.receive(message.sender(), &message.states, weight));
        }
    }

    fn send(&mut self, local: &mut LocalState, message: &mut Message) {
        local.model.predict();
        let send = |method: &mut T| {
            let numbers = method.send(local.model.prediction())?;
            if numbers.len() > MOST_NUMBERS {
                return Err(
                    format!("the message has {} numbers, and the limit is {MOST_NUMBERS}", numbers.len()).into()
                );
            }
            match numbers.iter().position(|number| number.is_nan() || number.abs() > LARGEST_STATE) {
                Some(place) => Err(format!("number {place} of the message is {:e}", numbers[place]).into()),
                None => Ok(numbers),
            }
        };
        message.states = self.call(local, "send", send).unwrap_or_default();
    }

    fn predict(&mut self, local: &mut LocalState, _: &Message, _: Option<&[usize]>, fused: &mut Prediction) {
        local.model.predict();
        let alone = local.model.prediction();
        let predict = |method: &mut T| {
            let map = method.predict(alone)?;
            map.check(alone.mean.len())?;
            Ok(map)
        };
        *fused = self.call(local, "predict", predict).unwrap_or_else(|| alone.clone());
    }

    fn failure(&self) -> Option<&Error> {
        if let Self::Failed(failure) = self { Some(failure) } else { None }
    }
}
