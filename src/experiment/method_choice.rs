//! A method to compare, with the local model that it runs on.

use crate::{
    error::Error,
    gp::Local,
    methods::Method,
    scenario::{
        Scenario, ScenarioSpec,
        local_text::{NEIGHBOURS, local_key, parse_local},
    },
};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// A method with the local model that it runs on.
///
/// As text, a method and then a slash and the local model: `pool:records=30/full`, or `relay/neighbours:count=12`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct MethodChoice {
    /// The way of talking.
    pub method: Method,
    /// `None` for the scenario's.
    pub local: Option<Local>,
}

impl From<Method> for MethodChoice {
    fn from(method: Method) -> Self {
        Self { method, local: None }
    }
}

impl MethodChoice {
    /// The scenario's own.
    pub fn of(scenario: &Scenario) -> Self {
        Self { method: scenario.method, local: Some(scenario.local) }
    }

    /// Restarts go, since one may turn to another method, whose figures would then pass for this one's.
    pub(crate) fn apply(self, spec: &mut ScenarioSpec) {
        spec.method = self.method;
        spec.local = self.local.unwrap_or(spec.local);
        spec.restarts.clear();
    }

    /// Each method under each of its choices with the scenario's local model, and each kind with the full one too.
    pub fn all() -> Vec<Self> {
        let variants = Method::variants();
        let of_kind = |default: Method| {
            let variants = variants.iter().filter(move |method| method.is_kind_of(default));
            let full = Self { method: default, local: Some(Local::Full {}) };
            variants.map(|&method| Self { method, local: None }).chain([full])
        };
        Method::defaults().flat_map(of_kind).collect()
    }

    /// The same, with the local model that it gets in a scenario whose own is `local`.
    pub(crate) fn resolved(self, local: Local) -> Self {
        Self { local: self.local.or(Some(local)), ..self }
    }

    /// Its name for people.
    pub fn label(&self) -> String {
        self.local
            .map_or_else(|| self.method.label(), |local| format!("{}, {}", self.method.label(), local_name(local)))
    }
}

pub fn local_name(local: Local) -> String {
    match local {
        Local::Neighbours { count } => format!("{count} neighbour{}", if count == 1 { "" } else { "s" }),
        _ => local_key(local).into(),
    }
}

impl FromStr for MethodChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (method, local) = text.split_once('/').map_or((text, None), |(method, local)| (method, Some(local.trim())));
        Ok(Self { method: method.parse()?, local: local.map(parse_local).transpose()? })
    }
}

impl fmt::Display for MethodChoice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.method)?;
        match self.local {
            None => Ok(()),
            Some(Local::Neighbours { count }) if count != NEIGHBOURS => write!(out, "/neighbours:count={count}"),
            Some(local) => write!(out, "/{}", local_key(local)),
        }
    }
}

impl From<MethodChoice> for String {
    fn from(choice: MethodChoice) -> Self {
        choice.to_string()
    }
}

impl TryFrom<String> for MethodChoice {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

#[test]
fn every_choice_reads_back_from_its_text() {
    let more = ["pool:records=30/neighbours", "relay/neighbours:count=3"].map(|text| text.parse().unwrap());
    for choice in MethodChoice::all().into_iter().chain(more) {
        assert_eq!(choice.to_string().parse(), Ok(choice));
    }
    for text in ["", "/full", "pool/", "pool/fll", "pool/full:count=3", "pool/neighbours:count=0", "pool/neighbours:8"]
    {
        assert!(text.parse::<MethodChoice>().is_err(), "{text}");
    }
}
