//! The scenario file's JSON.
//!
//! The file writes a choice as `{"kind": "spiral", …}`. Serde can read that form, but loses the path to a bad value
//! inside it. So choices are rewritten as `{"spiral": {…}}` on the way in, and back on the way out.

use super::{ScenarioSpec, VERSION, limits, repeats::NoRepeats};
use crate::{
    error::{Error, Result},
    words::{grouped, megabytes},
};
use serde_json::{Map, Value};
use serde_path_to_error::{Path, Segment};

pub(super) const CHOICES: [&str; 6] = ["projection", "shared", "local", "method", "field", "network"];
/// Where the contents keep what the file has as `rounds` inside `network`.
const ROUNDS: &str = "network.rounds";
const LINE_WIDTH: usize = 110;

/// Visits every value that is a choice between kinds, with its key.
fn for_each_choice(root: &mut Value, mut visit: impl FnMut(&str, &mut Value) -> Result<()>) -> Result<()> {
    for (key, value) in root.as_object_mut().into_iter().flatten() {
        match (key.as_str(), value) {
            ("field" | "projection", Value::Null) => {}
            ("events", Value::Array(events)) => {
                events.iter_mut().enumerate().try_for_each(|(i, event)| visit(&format!("events[{i}]"), event))?;
            }
            ("agents", Value::Array(agents)) => {
                for (i, agent) in agents.iter_mut().enumerate() {
                    agent.get_mut("path").map_or(Ok(()), |path| visit(&format!("agents[{i}].path"), path))?;
                }
            }
            ("restarts", Value::Array(restarts)) => {
                for (i, restart) in restarts.iter_mut().enumerate() {
                    let method = restart.get_mut("method").filter(|method| !method.is_null());
                    method.map_or(Ok(()), |method| visit(&format!("restarts[{i}].method"), method))?;
                }
            }
            (key, value) if CHOICES.contains(&key) => visit(key, value)?,
            _ => {}
        }
    }
    Ok(())
}

pub fn read(text: &str) -> Result<ScenarioSpec> {
    check_size(text)?;
    let root = parse(text)?;
    if !root.is_object() {
        return Err(Error::Unreadable("A scenario is a JSON object, and this is not one".into()));
    }
    from_value(root)
}

/// JSON that a person may have typed. A slip is refused with its place, and so is a key that is given twice.
pub fn parse(text: &str) -> Result<Value> {
    let text = text.trim_start_matches('\u{feff}');
    let malformed =
        |place: String, error: &serde_json::Error| Error::Unreadable(format!("Malformed JSON{place}: {error}"));
    let NoRepeats =
        serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text)).map_err(|error| {
            let path = error.path().to_string();
            let path = path.trim_end_matches(['.', '?']);
            malformed(if path.is_empty() { String::new() } else { format!(" in {path}") }, error.inner())
        })?;
    serde_json::from_str(text).map_err(|error| malformed(String::new(), &error))
}

/// `root` is an object in the form of the file.
pub fn from_value(mut root: Value) -> Result<ScenarioSpec> {
    make_whole(&mut root);
    if let Some(kind) = root["format"].as_str().and_then(|format| format.strip_prefix("lidgpr ")) {
        return Err(Error::invalid("format", format!("this is a {kind:.20}, and not a scenario; the page opens it")));
    }
    // A later version may well have keys that are unknown here, and then the version is the real cause.
    if let Some(version) = root["version"].as_u64().filter(|&version| version > u64::from(VERSION)) {
        return Err(Error::invalid(
            "version",
            format!("{version} is later than this program reads, which is {VERSION}"),
        ));
    }
    if root.get(ROUNDS).is_some() {
        return Err(Error::invalid(ROUNDS, "is not a key; write `rounds` inside `network`"));
    }
    if let Some(rounds) =
        root.get_mut("network").and_then(Value::as_object_mut).and_then(|keys| keys.shift_remove("rounds"))
    {
        root[ROUNDS] = rounds;
    }
    for_each_choice(&mut root, |key, choice| {
        match choice.as_object_mut().and_then(|object| object.shift_remove("kind")) {
            Some(Value::String(kind)) => {
                *choice = Value::Object(Map::from_iter([(kind, choice.take())]));
                Ok(())
            }
            _ => Err(Error::invalid(key, "must be an object with a \"kind\" in quotes")),
        }
    })?;
    serde_path_to_error::deserialize(&root)
        .map_err(|error| Error::invalid(key_in_file(error.path()), plain_words(&error.inner().to_string())))
}

/// A place as the file spells it, such as `agents[2].path.speed`: without the kinds of choices.
fn key_in_file(path: &Path) -> String {
    let steps = path.iter().map(|segment| match segment {
        Segment::Seq { index } => format!("[{index}]"),
        Segment::Map { key } => format!(".{key}"),
        Segment::Enum { .. } | Segment::Unknown => String::new(),
    });
    steps.collect::<String>().strip_prefix('.').unwrap_or("scenario").into()
}

/// Other programs write 1 as 1.0, which must do where a whole number is wanted. Any number may be written as a whole one.
pub fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(entries) => entries.values_mut().for_each(make_whole),
        Value::Number(number) if number.is_f64() => {
            let exact =
                |number: &f64| number.is_sign_positive() && number.fract() == 0.0 && *number <= limits::SEED as f64;
            number.as_f64().filter(exact).into_iter().for_each(|whole| *number = (whole as u64).into());
        }
        _ => {}
    }
}

/// Reads JSON other than a scenario. An error names the place of the fault.
pub fn read_plain<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    let value: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    serde_path_to_error::deserialize(&value).map_err(|error| error.to_string())
}

/// Reads a part of a file other than a scenario. A refusal has the key at fault, which is `.` for the whole.
pub fn read_part<T: serde::de::DeserializeOwned>(value: &Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        Error::invalid(format!("{:.200}", error.path().to_string()), plain_words(&error.inner().to_string()))
    })
}

fn check_size(text: &str) -> Result<()> {
    let too_large = |needs, limit| Err(Error::TooLarge { what: "The scenario file".into(), needs, limit });
    if text.len() > limits::FILE_BYTES {
        return too_large(megabytes(text.len() as f64), megabytes(limits::FILE_BYTES as f64));
    }
    let values = text.bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count();
    if values > limits::FILE_VALUES {
        return too_large(format!("{} values", grouped(values as u64)), grouped(limits::FILE_VALUES as u64));
    }
    Ok(())
}

/// Serde's message without Rust's terms.
fn plain_words(message: &str) -> String {
    const WHOLE: &str = "expected a whole number, 0 or more";
    let terms = [
        ("unknown field", "unknown key"),
        ("missing field", "missing key"),
        ("unknown variant", "unknown kind"),
        ("there are no fields", "this kind takes no other key"),
        ("expected usize", WHOLE),
        ("expected u64", WHOLE),
        ("expected u32", WHOLE),
        ("expected f64", "expected a number"),
        ("floating point", "number"),
        ("a sequence", "a list"),
    ];
    terms.iter().fold(message.chars().take(400).collect(), |text: String, (term, plain)| text.replace(term, plain))
}

pub fn write(spec: &ScenarioSpec) -> String {
    laid_out(&to_value(spec))
}

/// JSON for a person to read and edit.
pub fn laid_out(value: &Value) -> String {
    let mut text = String::new();
    lay_out(value, 0, &mut text);
    text + "\n"
}

pub fn to_value(spec: &ScenarioSpec) -> Value {
    // Neither step can fail: all keys are strings, and the visitor refuses nothing.
    let mut root = serde_json::to_value(spec).unwrap_or_default();
    let _ = for_each_choice(&mut root, |_, choice| {
        put_kind_inside(choice);
        Ok(())
    });
    if let Some(rounds) = root.as_object_mut().and_then(|keys| keys.shift_remove(ROUNDS)) {
        root["network"]["rounds"] = rounds;
    }
    root
}

/// One of the [`CHOICES`], such as a method, as the file spells it.
pub(super) fn choice_to_value(choice: impl serde::Serialize) -> Value {
    let mut choice = serde_json::to_value(choice).unwrap_or_default();
    put_kind_inside(&mut choice);
    choice
}

fn put_kind_inside(choice: &mut Value) {
    if let Some((kind, Value::Object(rest))) =
        choice.as_object_mut().and_then(|object| std::mem::take(object).into_iter().next())
    {
        *choice = Value::Object([("kind".into(), kind.into())].into_iter().chain(rest).collect());
    }
}

/// Objects, and lists of objects or texts, break over lines when long. Tables of numbers stay on one.
fn lay_out(value: &Value, depth: usize, text: &mut String) {
    let flat = value.to_string();
    let (brackets, entries): (_, Vec<(Option<&String>, &Value)>) = match value {
        Value::Object(object) if flat.len() > LINE_WIDTH => {
            (['{', '}'], object.iter().map(|(k, v)| (Some(k), v)).collect())
        }
        Value::Array(list) if flat.len() > LINE_WIDTH && (list[0].is_object() || list[0].is_string()) => {
            (['[', ']'], list.iter().map(|v| (None, v)).collect())
        }
        _ => return text.push_str(&flat),
    };
    text.push(brackets[0]);
    for (place, (key, value)) in entries.into_iter().enumerate() {
        *text += if place == 0 { "\n" } else { ",\n" };
        *text += &"  ".repeat(depth + 1);
        text.extend(key.map(|key| format!("{}: ", Value::from(key.as_str()))));
        lay_out(value, depth + 1, text);
    }
    *text += &format!("\n{}{}", "  ".repeat(depth), brackets[1]);
}
