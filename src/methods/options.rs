//! A method's options, declared as data so that the scenario reader and the page need no code for any one method.

use crate::error::{Error, Result, within};

/// The most options that one method may declare.
pub const MOST_OPTIONS: usize = 6;

/// The values of a method's options, in the order declared. A choice is stored as its place in the list.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options(pub [f64; MOST_OPTIONS]);

impl Options {
    /// The value of a count, or the place of a choice.
    pub fn whole(&self, place: usize) -> usize {
        self.0[place] as usize
    }
}

#[derive(Debug)]
pub struct OptionSpec {
    /// Its key in a scenario.
    pub key: &'static str,
    /// Its name on the page, and a sentence on what it does.
    pub label: &'static str,
    pub about: &'static str,
    pub kind: OptionKind,
    pub default: f64,
}

#[derive(Debug)]
pub enum OptionKind {
    Choice(&'static [Choice]),
    /// A whole number from the first to the second.
    Count([usize; 2]),
    /// Any number from the first to the second.
    Number([f64; 2]),
}

#[derive(Debug)]
pub struct Choice {
    pub key: &'static str,
    pub label: &'static str,
    /// What follows the method's name when this is chosen.
    pub suffix: &'static str,
    pub about: &'static str,
}

impl OptionSpec {
    pub fn range(&self) -> [f64; 2] {
        match self.kind {
            OptionKind::Choice(choices) => [0.0, choices.len() as f64 - 1.0],
            OptionKind::Count(range) => range.map(|end| end as f64),
            OptionKind::Number(range) => range,
        }
    }

    pub fn check(&self, value: f64) -> Result<()> {
        within(self.key, value, self.range())?;
        if value.fract() != 0.0 && !matches!(self.kind, OptionKind::Number(_)) {
            return Err(Error::invalid(self.key, format!("must be a whole number, and is {value}")));
        }
        Ok(())
    }

    /// Empty unless it is a choice.
    pub fn choices(&self) -> &'static [Choice] {
        if let OptionKind::Choice(choices) = self.kind { choices } else { &[] }
    }

    /// What `value` stands for, if the option is a choice.
    pub fn chosen(&self, value: f64) -> Option<&'static Choice> {
        self.choices().get(value as usize)
    }

    /// The value of the choice with this key.
    pub fn choose(&self, key: &str) -> Result<f64, String> {
        let keys = self.choices().iter().map(|choice| choice.key);
        keys.clone().position(|known| known == key).map(|place| place as f64).ok_or_else(|| unknown("kind", key, keys))
    }
}

/// The words that refuse a name which is not among the `known`.
pub fn unknown(what: &str, name: &str, known: impl Iterator<Item = &'static str>) -> String {
    let known: Vec<String> = known.map(|name| format!("`{name}`")).collect();
    match &known[..] {
        [] => format!("unknown {what} `{name}`, this kind takes no other key"),
        [only] => format!("unknown {what} `{name}`, expected {only}"),
        [first, second] => format!("unknown {what} `{name}`, expected {first} or {second}"),
        _ => format!("unknown {what} `{name}`, expected one of {}", known.join(", ")),
    }
}
