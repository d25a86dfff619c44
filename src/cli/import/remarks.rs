//! What an import says on the command line. Warnings come first, and each names the flag that answers it.

use super::options::Options;
use crate::{
    error::Error,
    files::{
        ENCODING_ADVICE,
        import::{Change, Choices, Preview, Question, Role, Source},
    },
    words::listed,
};
use clap::ValueEnum;

pub fn lines(source: &Source, choices: &Choices, preview: &Preview, options: &Options) -> Vec<String> {
    let mut warnings: Vec<String> = preview.warnings.iter().map(|text| with_flag(text, source)).collect();
    warnings.extend(preview.questions.iter().filter_map(|question| doubt(question, options)));
    if choices.role == Role::Logs && choices.value.is_none() && options.into.is_none() {
        warnings.push("There are no values, so the paths roam the paper's field. --into gives them another.".into());
    }
    let mut notes = Vec::from_iter(account(source.columns(), choices));
    notes.push(preview.summary.clone());
    notes.extend(preview.notes.iter().map(|text| with_flag(text, source)));
    notes.extend(preview.reasons.iter().filter(|_| options.explain).cloned());
    let warnings = warnings.iter().map(|text| format!("warning: {text}"));
    warnings.chain(notes.iter().map(|text| format!("note: {text}"))).collect()
}

/// A refusal, with the flags that would get past it.
pub fn refusal(error: &Error, source: &Source, choices: &Choices) -> String {
    let flags: Vec<String> = Question::answers_to(&error.to_string()).iter().map(|answer| flag(answer.1)).collect();
    if !flags.is_empty() {
        return format!("{error} Add {}.", flags.join(" or "));
    }
    match account(source.columns(), choices) {
        Some(_) if choices.x.and(choices.y).is_none() => {
            let names = listed(source.columns().iter().map(|name| format!("`{name}`")));
            format!("{error} --x and --y choose among {names}.")
        }
        Some(account) => format!("{error}\nnote: {account}"),
        None => error.to_string(),
    }
}

/// `None` if the flags have answered it.
fn doubt(Question { text, answers }: &Question, options: &Options) -> Option<String> {
    Some(match answers.first()?.1 {
        Change::Value(_) if options.value.is_some() => return None,
        Change::Degrees(true) if options.degrees.is_some() => return None,
        Change::Value(_) => format!("{text} --value can choose one of them instead."),
        Change::KeepCodes => format!("{text} If they are real, add --keep-codes."),
        Change::DropSpikes => format!("{text} --drop-spikes leaves such rows out."),
        change => format!("{text} If that is wrong, add {}.", flag(change)),
    })
}

fn with_flag(text: &str, source: &Source) -> String {
    let is_about = |noun: &&str| text.contains(&format!("The {noun} `")) && text.contains("also has");
    match source.menus().iter().map(|menu| menu.kind.noun()).find(is_about) {
        Some(noun) => format!("{text} --{noun} chooses."),
        None if text.ends_with("as the samples show.") => format!("{text} --changing=false takes it as static."),
        None if text.ends_with(ENCODING_ADVICE) => format!("{text} Or name its code page with --encoding."),
        None => text.into(),
    }
}

/// Which columns were taken.
fn account(names: &[String], choices: &Choices) -> Option<String> {
    if names.is_empty() || choices.matrix {
        return None;
    }
    let uses = [
        ("x", choices.x),
        ("y", choices.y),
        ("value", choices.value),
        ("agent", choices.agent),
        ("time", choices.time),
    ];
    let (role, uses) = if choices.role == Role::Field { ("a field", &uses[..3]) } else { ("logs", &uses[..]) };
    let taken = uses.iter().filter_map(|&(usage, column)| Some(format!("{usage} from `{}`", names[column?])));
    Some(format!("Reading {role}, with {}.", listed(taken)))
}

/// The flag that makes a change.
fn flag(change: Change) -> String {
    let switch = |name: &str, on: bool| format!("--{name}{}", if on { "" } else { "=false" });
    match change {
        Change::Value(column) => format!("--value {}", column + 1),
        Change::Position([x, y]) => format!("--x {} --y {}", x + 1, y + 1),
        Change::Degrees(on) => switch("degrees", on),
        Change::Angles(angles) => {
            format!("--angles {}", angles.to_possible_value().unwrap_or("degrees".into()).get_name())
        }
        Change::DayFirst(on) => switch("day-first", on),
        Change::YearFirst(on) => switch("year-first", on),
        Change::DecimalComma(on) => switch("decimal-comma", on),
        Change::KeepCodes => switch("keep-codes", true),
        Change::DropSpikes => switch("drop-spikes", true),
    }
}
