//! Methods from other crates: the trait that they implement, and how one becomes a [`Method`].

mod fuser;
mod hooks;
mod options;

use super::{
    config::TeamConfig,
    fuser::Fuser,
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    method::Method,
    options::Options,
};
use crate::error::{Error, Result};
pub use hooks::{CustomMethod, MethodResult};
use std::{
    any::TypeId,
    marker::PhantomData,
    sync::{Mutex, PoisonError},
};

/// The kind of each type that has become a method. A `Method` is `Copy`, so its kind must live for good.
static KINDS: Mutex<Vec<(TypeId, &'static dyn MethodKind)>> = Mutex::new(Vec::new());

impl Method {
    /// The method that `T` implements, with these options.
    ///
    /// It works wherever a built-in method does, except in files and links, which cannot hold code.
    pub fn custom<T: CustomMethod>(options: T::Options) -> Result<Self> {
        let kind = kind_of::<T>().map_err(|problem| Error::invalid("method", problem))?;
        let method = Self::new(kind, options::to_numbers(kind.about().options, &options));
        method.check(false).map_err(|error| error.under("method"))?;
        Ok(method)
    }
}

fn kind_of<T: CustomMethod>() -> Result<&'static dyn MethodKind, String> {
    let mut kinds = KINDS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&(_, kind)) = kinds.iter().find(|(id, _)| *id == TypeId::of::<T>()) {
        return Ok(kind);
    }
    if T::NAME.is_empty() || !T::NAME.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter)) {
        return Err(format!("the name `{}` must be made of letters, digits, _ and -", T::NAME));
    }
    let built_in = Method::defaults().chain([Method::external()]).map(|method| method.about());
    if built_in.chain(kinds.iter().map(|(_, kind)| kind.about())).any(|about| about.kind == T::NAME) {
        return Err(format!("another method has the name `{}`", T::NAME));
    }
    let options = options::describe(&T::Options::default())?.leak();
    let about = Box::leak(Box::new(About { options, uses_weights: T::RUNS_CONSENSUS, ..About::outside(T::NAME) }));
    let kind = Box::leak(Box::new(Kind::<T> { about, method: PhantomData }));
    kinds.push((TypeId::of::<T>(), kind));
    Ok(kind)
}

struct Kind<T> {
    about: &'static About,
    method: PhantomData<T>,
}

impl<T: CustomMethod> MethodKind for Kind<T> {
    fn about(&self) -> &'static About {
        self.about
    }

    fn message_size(&self, _: &Options, _: &Sizes) -> MessageSize {
        MessageSize::AtMost(fuser::MOST_NUMBERS)
    }

    /// A guess, for a method that keeps and sends a few maps.
    fn cost(&self, _: &Options, sizes: &Sizes) -> Cost {
        Cost {
            bytes: 64.0 * sizes.points,
            nanoseconds: 4.0 * sizes.exchanges * sizes.points * sizes.links(),
            ..Cost::default()
        }
    }

    fn start(&self, options: &Options, _: &TeamConfig) -> Box<dyn Fuser> {
        Box::new(fuser::Custom::<T>::Waiting(options::to_json(self.about.options, options)))
    }
}
