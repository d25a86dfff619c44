//! From the flags to the importer's choices.

use super::options::{As, Options};
use crate::{
    cli::input::Outcome,
    files::import::{Choices, Role, Source},
};

/// The guess, overruled by the options.
pub fn choices(source: &Source, options: &Options) -> Outcome<Choices> {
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
    let degrees = options.degrees.unwrap_or_else(|| options.angles.is_some() || source.are_degrees(x, y));
    let matrix = options.matrix.unwrap_or(guess.matrix && named == [None; 5]);
    if options.epsg.is_some() && degrees {
        return Err("--epsg is for projected x and y, and these are degrees".into());
    }
    let &Options { angles, epsg, day_first, year_first, decimal_comma, keep_codes, drop_spikes, changing, .. } =
        options;
    Ok(Choices {
        role: guess.role,
        matrix,
        x,
        y,
        value,
        agent,
        time,
        degrees,
        angles,
        epsg,
        day_first,
        year_first,
        decimal_comma,
        keep_codes,
        drop_spikes,
        changing,
    })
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
