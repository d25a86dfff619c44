//! The trait that a method from another crate implements.

use crate::{gp::Prediction, methods::setup::Setup};
use serde::{Serialize, de::DeserializeOwned};
use std::{
    fmt::Debug,
    panic::{RefUnwindSafe, UnwindSafe},
};

/// What a hook of a [`CustomMethod`] returns. Any error will do, such as `Err("too short".into())`.
pub type MethodResult<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Your own way of talking. Each agent has one value of the type. [`Method::custom`](crate::Method::custom) turns the type into a method.
///
/// `send` is called once before step 1. In each exchange an agent then gets `receive` for each message that arrived,
/// `observe` if it has a sample, and `send`. A message is counted, and is subject to loss and budgets. `local` is the
/// scenario's local model of the agent's own samples.
///
/// A hook that fails stops the run with [`Error::Method`](crate::Error::Method). So does a map of the wrong length, a number that is not
/// finite, or a variance that is not positive. [`conformance::check`](crate::conformance::check) tests a method.
///
/// ```
/// use lidgpr::{CustomMethod, Method, MethodResult, Prediction, Scenario, Setup, Simulation};
///
/// /// Says nothing, and believes its own samples.
/// #[derive(Clone, Debug)]
/// struct Hermit;
///
/// impl CustomMethod for Hermit {
///     const NAME: &str = "hermit";
///     type Options = ();
///
///     fn start(_: (), _: &Setup) -> MethodResult<Self> {
///         Ok(Self)
///     }
///     fn receive(&mut self, _sender: usize, _message: &[f64], _weight: f64) -> MethodResult {
///         Ok(())
///     }
///     fn send(&mut self, _local: &Prediction) -> MethodResult<Vec<f64>> {
///         Ok(Vec::new())
///     }
///     fn predict(&self, local: &Prediction) -> MethodResult<Prediction> {
///         Ok(local.clone())
///     }
/// }
///
/// let scenario = Scenario::preset("paper")?.with_method(Method::custom::<Hermit>(())?)?;
/// let mut simulation = Simulation::new(&scenario);
/// simulation.run()?;
/// assert_eq!(simulation.scores()?.numbers_sent, 0);
/// # Ok::<(), lidgpr::Error>(())
/// ```
pub trait CustomMethod: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// Its name in tables and errors: letters, digits, `_` and `-`. No other method may have it.
    const NAME: &str;

    /// Whether it mixes states by the consensus weights. An [`Agent`](crate::Agent) then refuses late messages for it.
    const RUNS_CONSENSUS: bool = false;

    /// `()`, or a struct of up to six fields, each an `f64`, an unsigned whole number or a `bool`.
    /// [`Scenario::replace`](crate::Scenario::replace) sets them by the key `method.FIELD`, and refuses any other.
    type Options: Default + Serialize + DeserializeOwned;

    /// One agent's state before its first step.
    fn start(options: Self::Options, setup: &Setup) -> MethodResult<Self>;

    /// Takes the agent's own sample, which the local model has just learned.
    fn observe(&mut self, _position: [f64; 2], _value: f64) -> MethodResult {
        Ok(())
    }

    /// Takes a neighbour's message, with its consensus weight. The agent's own weight is what its neighbours leave over.
    ///
    /// On a real robot a message may be damaged, so refuse any that `send` could not have made.
    fn receive(&mut self, sender: usize, message: &[f64], weight: f64) -> MethodResult;

    /// Ends an exchange, and returns the next message.
    fn send(&mut self, local: &Prediction) -> MethodResult<Vec<f64>>;

    /// The fused map. It is asked for only when somebody looks.
    fn predict(&self, local: &Prediction) -> MethodResult<Prediction>;
}
