//! Imports the files, and words each doubt as a note that names its flag.

use super::{choose, options::Options};
use crate::{
    cli::input::{Outcome, read_file, read_scenario},
    files::{
        ENCODING_ADVICE, READ_BYTES,
        import::{Change, Choices, MenuKind, Preview, Question, Role, Selection, Source},
    },
    scenario::Scenario,
    words::listed,
};
use clap::ValueEnum;
use std::io::Write;

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let source = open(options)?;
    let choices = choose::choices(&source, options)?;
    let current = options.into.as_deref().map_or_else(|| Ok(Scenario::preset("paper")?), read_scenario)?;
    let positions_only = choices.role == Role::Logs && choices.value.is_none();
    if options.into.is_some() && !positions_only {
        return Err("--into is for logs of positions alone; add --as logs --value none".into());
    }
    if !source.columns().is_empty() && !choices.matrix {
        eprintln!("note: {}", account(source.columns(), &choices));
    }
    let (scenario, mut preview, later) = source.import_with_preview(&choices, &current).map_err(|error| {
        let flags: Vec<String> = Question::answers_to(&error.to_string()).iter().map(|answer| flag(answer.1)).collect();
        if flags.is_empty() { error.to_string() } else { format!("{error} Add {}.", flags.join(" or ")) }
    })?;
    if positions_only && options.into.is_none() {
        eprintln!("note: There are no values, so the paths roam the paper's field. --into gives them another.");
    }
    preview.notes.extend(later);
    tell(&source, &preview, options);
    Ok(out.write_all(scenario.to_json().as_bytes())?)
}

fn open(options: &Options) -> Outcome<Source> {
    let encoding = options.encoding.as_ref().map(|label| {
        let known = encoding_rs::Encoding::for_label(label.as_bytes());
        known.ok_or_else(|| format!("--encoding: `{label}` is not known; try windows-1252"))
    });
    let encoding = encoding.transpose()?;
    let mut files = Vec::new();
    let mut total = 0;
    for path in &options.files {
        let mut bytes = read_file(path, READ_BYTES)?;
        // Workbooks, pictures and the like have zeros near their start, and no code page.
        let is_wide = |encoding: &'static encoding_rs::Encoding| !encoding.is_ascii_compatible();
        if let Some(encoding) =
            encoding.filter(|&known| is_wide(known) || !bytes.iter().take(32).any(|&byte| byte == 0))
        {
            bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
        }
        total += bytes.len();
        files.push((Some(path.to_string_lossy()).filter(|name| name != "-").unwrap_or_default(), bytes));
        if total > READ_BYTES {
            break;
        }
    }
    let files: Vec<(&str, &[u8])> = files.iter().map(|(name, bytes)| (name.as_ref(), &bytes[..])).collect();
    let parts = [
        (MenuKind::Sheet, &options.sheet),
        (MenuKind::Variable, &options.variable),
        (MenuKind::Level, &options.level),
        (MenuKind::Band, &options.band),
        (MenuKind::Layer, &options.layer),
    ];
    let selection = Selection(parts.into_iter().filter_map(|(kind, name)| Some((kind, name.clone()?))).collect());
    Ok(Source::open(&files, &selection)?)
}

/// Which columns were taken.
fn account(names: &[String], choices: &Choices) -> String {
    let uses = [
        ("x", choices.x),
        ("y", choices.y),
        ("value", choices.value),
        ("agent", choices.agent),
        ("time", choices.time),
    ];
    let (role, uses) = if choices.role == Role::Field { ("a field", &uses[..3]) } else { ("logs", &uses[..]) };
    let taken = uses.iter().filter_map(|&(usage, column)| Some(format!("{usage} from `{}`", names[column?])));
    format!("Reading {role}, with {}.", listed(taken))
}

fn tell(source: &Source, preview: &Preview, options: &Options) {
    if !preview.reasons.is_empty() {
        eprintln!("note: {}", preview.reasons.join(" "));
    }
    for Question { text, answers } in &preview.questions {
        match answers.first().map(|answer| answer.1) {
            Some(Change::Value(_)) if options.value.is_some() => {}
            Some(Change::Value(_)) => eprintln!("note: {text} --value can choose one of them instead."),
            Some(Change::Degrees(true)) if options.degrees.is_some() => {}
            Some(Change::KeepCodes) => eprintln!("note: {text} If they are real, add --keep-codes."),
            Some(Change::DropSpikes) => eprintln!("note: {text} --drop-spikes leaves such rows out."),
            Some(change) => eprintln!("note: {text} If that is wrong, add {}.", flag(change)),
            None => eprintln!("note: {text}"),
        }
    }
    for note in &preview.notes {
        let is_about = |noun: &&str| note.contains(&format!("The {noun} `")) && note.contains("also has");
        match source.menus().iter().map(|menu| menu.kind.noun()).find(is_about) {
            Some(noun) => eprintln!("note: {note} --{noun} chooses."),
            None if note.ends_with("as the samples show.") => {
                eprintln!("note: {note} --changing=false takes it as static.")
            }
            None if note.ends_with(ENCODING_ADVICE) => eprintln!("note: {note} Or name its code page with --encoding."),
            None => eprintln!("note: {note}"),
        }
    }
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
