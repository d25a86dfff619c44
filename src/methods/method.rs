//! A way of talking with its options set.

use super::{
    config::{Reviews, TeamConfig},
    fuser::Fuser,
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    options::{OptionKind, OptionSpec, Options, unknown},
};
use crate::error::{Error, Result};
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::fmt;

/// A way of talking, with its options. Parse one from text such as `"pool"`, `"pool:records=30"` or
/// `"committee:rule=poe"`. The kinds and keys are those of a scenario's `method`.
///
/// ```
/// let method: lidgpr::Method = "basis:side=8".parse().unwrap();
/// assert_eq!(method.to_string(), "basis:side=8");
/// assert!("basis:side=0".parse::<lidgpr::Method>().is_err());
/// ```
#[derive(Clone, Copy)]
pub struct Method {
    kind: &'static dyn MethodKind,
    options: Options,
}

impl Method {
    pub(crate) const fn new(kind: &'static dyn MethodKind, options: Options) -> Self {
        Self { kind, options }
    }

    pub(crate) fn with_defaults(kind: &'static dyn MethodKind) -> Self {
        let mut options = Options::default();
        options.0.iter_mut().zip(kind.about().options).for_each(|(value, spec)| *value = spec.default);
        Self { kind, options }
    }

    #[doc(hidden)]
    pub fn about(&self) -> &'static About {
        self.kind.about()
    }

    #[doc(hidden)]
    pub fn is_kind_of(&self, other: Self) -> bool {
        self.about().kind == other.about().kind
    }

    /// Each option with its value.
    #[doc(hidden)]
    pub fn options(&self) -> impl Iterator<Item = (&'static OptionSpec, f64)> + Clone + use<> {
        self.about().options.iter().zip(self.options.0)
    }

    pub(super) fn option(&self, key: &str) -> Result<(usize, &'static OptionSpec), String> {
        let specs = self.about().options.iter();
        specs
            .clone()
            .enumerate()
            .find(|(_, spec)| spec.key == key)
            .ok_or_else(|| unknown("key", key, specs.map(|spec| spec.key)))
    }

    /// With one option changed. A choice is given by its place. The value is checked with the scenario.
    #[doc(hidden)]
    pub fn with(mut self, key: &str, value: f64) -> Self {
        if let Ok((place, _)) = self.option(key) {
            self.options.0[place] = value;
        }
        self
    }

    /// Refuses an option outside its range, or a field that the method cannot take.
    pub(crate) fn check(&self, field_changes: bool) -> Result<()> {
        self.options().try_for_each(|(spec, value)| spec.check(value))?;
        if field_changes && !self.about().handles_changing_fields {
            let problem =
                format!("{} is for static fields, and here samples age (kernel.time_scale)", self.about().kind);
            return Err(Error::invalid("", problem));
        }
        Ok(())
    }

    /// Refuses the switches of `tuning` that cannot go with it, or with each other.
    #[doc(hidden)]
    pub fn check_reviews(self, reviews: Reviews, online_signal_variance: bool) -> Result<()> {
        let about = self.about();
        let refuse = |key, why| Err(Error::invalid(key, format!("cannot go with the method {}, {why}", about.kind)));
        if reviews.learn_kernel && online_signal_variance {
            return Err(Error::invalid("learn_kernel", "learns σ_f² too, so switch online_signal_variance off"));
        }
        if reviews.learn_kernel && !about.takes_new_kernels {
            return refuse("learn_kernel", "which keeps the kernel that it starts with");
        }
        if reviews.screen_faults && !about.takes_back_samples {
            return refuse("screen_faults", "which cannot take a sample back");
        }
        Ok(())
    }

    /// Its name for people, with its choices and whatever else is not the default.
    #[doc(hidden)]
    pub fn label(&self) -> String {
        self.options().fold(self.about().name.to_string(), |label, (spec, value)| match spec.chosen(value) {
            Some(choice) if choice.about.is_empty() && value != spec.default => {
                format!("{label}, {} {}", spec.key, choice.key)
            }
            Some(choice) => label + choice.suffix,
            None if value == spec.default => label,
            None => format!("{label}, {} {value}", spec.key.replace('_', " ")),
        })
    }

    pub(crate) fn message_size(&self, sizes: &Sizes) -> MessageSize {
        self.kind.message_size(&self.options, sizes)
    }

    pub(crate) fn cost(&self, sizes: &Sizes) -> Cost {
        self.kind.cost(&self.options, sizes)
    }

    pub(crate) fn start(&self, config: &TeamConfig) -> Box<dyn Fuser> {
        self.kind.start(&self.options, config)
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.is_kind_of(*other) && self.options == other.options
    }
}

/// The text that it can be parsed from. Choices are always named, and numbers where they are not the default.
impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.about().kind)?;
        self.options().try_for_each(|(spec, value)| match spec.chosen(value) {
            Some(choice) => write!(out, ":{}={}", spec.key, choice.key),
            None if value == spec.default => Ok(()),
            None => write!(out, ":{}={value}", spec.key),
        })
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The options as a map, which is what stands under the kind when a method is serialised.
pub(super) struct OptionMap(pub Method);

impl Serialize for OptionMap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.about().options.len()))?;
        for (spec, value) in self.0.options() {
            match (&spec.kind, spec.chosen(value)) {
                (_, Some(choice)) => map.serialize_entry(spec.key, choice.key)?,
                (OptionKind::Count(_), _) => map.serialize_entry(spec.key, &(value as u64))?,
                _ => map.serialize_entry(spec.key, &value)?,
            }
        }
        map.end()
    }
}
