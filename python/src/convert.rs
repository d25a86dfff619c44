//! Errors, arrays and JSON, on their way between the two languages.

use lidgpr::Prediction;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;

pyo3::import_exception!(lidgpr._errors, Error);
pyo3::import_exception!(lidgpr._errors, MessageError);

pub fn refusal(text: impl ToString) -> PyErr {
    Error::new_err(text.to_string())
}

pub fn exception(error: lidgpr::Error) -> PyErr {
    match &error {
        lidgpr::Error::Message { fault, .. } => {
            MessageError::new_err((error.to_string(), format!("{fault:?}").to_lowercase()))
        }
        _ => refusal(error),
    }
}

pub fn from_json<T: DeserializeOwned>(key: &str, text: &str) -> PyResult<T> {
    serde_json::from_str(text).map_err(|error| refusal(format!("{key}: {error}")))
}

/// Floats on their way to NumPy. Python gets them as `bytes`.
#[derive(Default, IntoPyObject)]
pub struct Floats(Vec<u8>);

impl Floats {
    pub fn of(values: &[f64]) -> Self {
        let mut floats = Self::default();
        floats.push(values);
        floats
    }

    /// The mean and then the variance of each map.
    pub fn of_maps<'a>(maps: impl IntoIterator<Item = &'a Prediction>) -> Self {
        let mut floats = Self::default();
        maps.into_iter().for_each(|map| floats.push_map(map));
        floats
    }

    pub fn push(&mut self, values: &[f64]) {
        self.0.reserve(size_of_val(values));
        for value in values {
            self.0.extend_from_slice(&value.to_ne_bytes());
        }
    }

    pub fn push_map(&mut self, map: &Prediction) {
        self.push(&map.mean);
        self.push(&map.variance);
    }
}

pub fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&value| f64::from_ne_bytes(value)).collect()
}

pub fn positions(bytes: &[u8]) -> Vec<[f64; 2]> {
    floats(bytes).as_chunks().0.to_vec()
}
