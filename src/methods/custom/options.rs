//! Turns a custom method's struct of options into the engine's list of numbers, and back.

use crate::methods::options::{Choice, MOST_OPTIONS, OptionKind, OptionSpec, Options};
use serde::Serialize;
use serde_json::{Value, json};

/// The largest whole number that a list of `f64` holds on every platform.
const LARGEST_COUNT: usize = u32::MAX as usize;

static FLAG: [Choice; 2] = [
    Choice { key: "false", label: "Off", suffix: "", about: "" },
    Choice { key: "true", label: "On", suffix: "", about: "" },
];

/// One option for each field of `defaults`.
pub fn describe(defaults: &impl Serialize) -> Result<Vec<OptionSpec>, String> {
    let fields = match serde_json::to_value(defaults) {
        Ok(Value::Null) => return Ok(Vec::new()),
        Ok(Value::Object(fields)) if fields.len() <= MOST_OPTIONS => fields,
        _ => return Err(format!("its options must be () or a struct of at most {MOST_OPTIONS} fields")),
    };
    let describe = |(key, value): (String, Value)| {
        let kind = match &value {
            Value::Bool(_) => OptionKind::Choice(&FLAG),
            value if value.is_u64() => OptionKind::Count([0, LARGEST_COUNT]),
            value if value.is_f64() => OptionKind::Number([f64::MIN, f64::MAX]),
            _ => return Err(format!("the option `{key}` must be a finite f64, an unsigned whole number or a bool")),
        };
        let key = key.leak();
        Ok(OptionSpec { key, label: key, about: "", kind, default: to_number(&value) })
    };
    fields.into_iter().map(describe).collect()
}

fn to_number(value: &Value) -> f64 {
    value.as_bool().map(f64::from).or(value.as_f64()).unwrap_or(f64::NAN)
}

pub fn to_numbers(specs: &[OptionSpec], options: &impl Serialize) -> Options {
    let fields = serde_json::to_value(options).unwrap_or_default();
    let mut numbers = Options::default();
    numbers.0.iter_mut().zip(specs).for_each(|(number, spec)| *number = to_number(&fields[spec.key]));
    numbers
}

/// What the struct is read from.
pub fn to_json(specs: &[OptionSpec], options: &Options) -> Value {
    let field = |(spec, number): (&OptionSpec, f64)| match spec.kind {
        OptionKind::Choice(_) => (spec.key, json!(number != 0.0)),
        OptionKind::Count(_) => (spec.key, json!(number as u64)),
        OptionKind::Number(_) => (spec.key, json!(number)),
    };
    specs.iter().zip(options.0).map(field).collect()
}
