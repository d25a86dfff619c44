//! `lidgpr import`

mod picture;

use super::{Outcome, read_file, read_scenario};
use crate::{
    files::{
        READ_BYTES,
        import::{Choices, DATE_ADVICE, DECIMAL_ADVICE, ENCODING_ADVICE, Role, Source},
    },
    scenario::Scenario,
    util::words::listed,
};
use std::{io::Write, path::PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
enum As {
    /// A true field for four simulated agents to roam
    Field,
    /// Samples to replay or, without values, paths over a field
    Logs,
}

#[derive(clap::Args)]
#[command(after_help = "COL is a column's name, its position from 1, or `none`. What is left out is guessed.")]
pub struct Options {
    /// A table, an ESRI ASCII grid, a PNG or a JPEG, or - for standard input
    file: PathBuf,
    /// What the data is
    #[arg(long = "as", value_name = "ROLE")]
    role: Option<As>,
    /// The column of x, easting or longitude
    #[arg(long, value_name = "COL")]
    x: Option<String>,
    /// The column of y, northing or latitude
    #[arg(long, value_name = "COL")]
    y: Option<String>,
    /// The column of the measured value
    #[arg(long, value_name = "COL")]
    value: Option<String>,
    /// The column that says who took each sample
    #[arg(long, value_name = "COL")]
    agent: Option<String>,
    /// The column of times or dates
    #[arg(long, value_name = "COL")]
    time: Option<String>,
    /// The table is a plain matrix, not points
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(conflicts_with_all = ["x", "y", "value", "agent", "time"])]
    matrix: Option<bool>,
    /// x and y are longitude and latitude
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    degrees: Option<bool>,
    /// 01/02/2024 is in February
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    day_first: Option<bool>,
    /// 1,234 is a little over one
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    decimal_comma: Option<bool>,
    /// The file's code page, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The scenario whose field a file of positions roams [default: the paper preset]
    #[arg(long, value_name = "SCENARIO")]
    into: Option<PathBuf>,
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let source = open(options)?;
    let choices = choose(&source, options)?;
    let current = options.into.as_deref().map_or_else(|| Ok(Scenario::preset("paper")?), read_scenario)?;
    let positions_only = choices.role == Role::Logs && choices.value.is_none();
    if options.into.is_some() && !positions_only {
        return Err("--into is for logs of positions alone; add --as logs --value none".into());
    }
    if !source.columns().is_empty() && !choices.matrix {
        eprintln!("note: {}", account(source.columns(), &choices, options));
    }
    let imported = source.import(&choices, &current).map_err(|error| match error.to_string() {
        text if text.ends_with(DECIMAL_ADVICE) => text + " Add --decimal-comma or --decimal-comma=false.",
        text if text.ends_with(DATE_ADVICE) => text + " Add --day-first or --day-first=false.",
        text => text,
    })?;
    if positions_only && options.into.is_none() {
        eprintln!("note: There are no values, so the paths roam the paper's field. --into gives them another.");
    }
    for note in &imported.notes {
        let flag = if note.ends_with(ENCODING_ADVICE) { " Or name its code page with --encoding." } else { "" };
        eprintln!("note: {note}{flag}");
    }
    Ok(out.write_all(imported.scenario.to_json().as_bytes())?)
}

fn open(options: &Options) -> Outcome<Source> {
    let bytes = read_file(&options.file, READ_BYTES)?;
    let name = Some(options.file.to_string_lossy()).filter(|name| name != "-").unwrap_or_default();
    if let Some(([width, height], rgba)) = picture::decode(&bytes)? {
        return Ok(Source::picture(&name, width, height, &rgba)?);
    }
    let Some(label) = &options.encoding else { return Ok(Source::read(&name, &bytes)?) };
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes());
    let encoding = encoding.ok_or_else(|| format!("--encoding: `{label}` is not known; try windows-1252"))?;
    Ok(Source::read(&name, encoding.decode(&bytes).0.as_bytes())?)
}

/// The guess, overruled by the options.
fn choose(source: &Source, options: &Options) -> Outcome<Choices> {
    let logged = [&options.agent, &options.time].into_iter().flatten().any(|column| column != "none");
    let role = match options.role {
        Some(As::Logs) if options.matrix == Some(true) => return Err("a matrix can only be a field, not logs".into()),
        Some(As::Field) if logged => return Err("--agent and --time are for logs, not for a field".into()),
        Some(As::Field) => Some(Role::Field),
        Some(As::Logs) => Some(Role::Logs),
        None if options.matrix == Some(true) => Some(Role::Field),
        None => logged.then_some(Role::Logs),
    };
    let guess = source.guess_for(role);
    let guessed = [guess.x, guess.y, guess.value, guess.agent, guess.time];
    let given = [&options.x, &options.y, &options.value, &options.agent, &options.time];
    let mut named = [None; 5];
    for (place, flag) in ["--x", "--y", "--value", "--agent", "--time"].into_iter().enumerate() {
        let found = given[place].as_deref().map(|text| column(source.columns(), text));
        named[place] = found.transpose().map_err(|problem| format!("{flag}: {problem}"))?;
    }
    // A guess gives way where an option has taken its column, and takes one that the options have set free.
    let mut freed = guessed[..3].iter().zip(named).filter(|(old, new)| new.is_some() && !named.contains(&Some(**old)));
    let [x, y, value, agent, time] = std::array::from_fn(|place| match named[place] {
        Some(column) => column,
        None if guessed[place].is_none() || !named.contains(&Some(guessed[place])) => guessed[place],
        None => freed.next().filter(|_| place < 3).and_then(|(&old, _)| old),
    });
    let degrees = options.degrees.unwrap_or_else(|| source.are_degrees(x, y));
    let matrix = options.matrix.unwrap_or(guess.matrix && named == [None; 5]);
    let (day_first, decimal_comma) = (options.day_first, options.decimal_comma);
    Ok(Choices { role: guess.role, matrix, x, y, value, agent, time, degrees, day_first, decimal_comma })
}

fn column(names: &[String], text: &str) -> Result<Option<usize>, String> {
    let loosely = |name: &String| {
        let bare = name.split(['(', '[']).next().unwrap_or_default().trim();
        [name, bare].iter().any(|name| name.to_lowercase() == text.to_lowercase())
    };
    let position = text.parse::<usize>().ok().filter(|place| (1..=names.len()).contains(place)).map(|place| place - 1);
    match names.iter().position(|name| name == text).or(position).or_else(|| names.iter().position(loosely)) {
        Some(column) => Ok(Some(column)),
        None if text == "none" => Ok(None),
        None if names.is_empty() => Err("a grid or a picture has no columns to choose from".into()),
        None => Err(format!("there is no column `{text}`; the file has {}", names[..names.len().min(40)].join(", "))),
    }
}

/// Which columns were taken, and which were passed over if the value is a guess.
fn account(names: &[String], choices: &Choices, options: &Options) -> String {
    let uses = [
        ("x", choices.x),
        ("y", choices.y),
        ("value", choices.value),
        ("agent", choices.agent),
        ("time", choices.time),
    ];
    let (role, uses) = if choices.role == Role::Field { ("a field", &uses[..3]) } else { ("logs", &uses[..]) };
    let taken = uses.iter().filter_map(|&(usage, column)| Some(format!("{usage} from `{}`", names[column?])));
    let mut text = format!("Reading {role}, with {}.", listed(taken));
    let is_free = |&column: &usize| uses.iter().all(|&(_, used)| used != Some(column));
    let others: Vec<String> = (0..names.len()).filter(is_free).map(|column| format!("`{}`", names[column])).collect();
    if options.value.is_none() && !others.is_empty() {
        text += &format!(" --value can choose from {} instead.", listed(others));
    }
    text
}
