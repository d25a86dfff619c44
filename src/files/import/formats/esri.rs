//! The ESRI ASCII grid: lines of key and value, then the cells from the top row down.

use crate::{
    error::Result,
    files::import::{
        cell::{
            names::tidy,
            number::{self, Reading},
        },
        grid::{
            lattice::{Lattice, check_cells},
            raster::Raster,
        },
        report::{counted, refusal},
    },
};

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];
/// The format's own default.
const NO_DATA: f64 = -9999.0;

/// The words of each line that has some, with its number. `commas` separate them too.
fn lines(text: &str, commas: bool) -> impl Iterator<Item = (usize, impl Iterator<Item = &str> + Clone)> + Clone {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')).zip(1..);
    lines.filter(|(line, _)| !line.trim().is_empty() && !line.trim_start().starts_with('#')).map(
        move |(line, number)| {
            let separates = move |c: char| c.is_whitespace() || c == ';' || (commas && c == ',');
            let words = line.split(separates).map(|word| word.trim_matches([',', '"']));
            (number, words.filter(|word| !word.is_empty()))
        },
    )
}

/// The format has no thousands separators, so a comma is a decimal mark.
fn value(word: &str) -> Option<f64> {
    Some(number::read(word))
        .filter(|&reading| reading != Reading::Text)
        .map(|reading| reading.value(word.contains(',')))
}

/// `None` if the text is not such a grid.
pub fn read(text: &str) -> Result<Option<Raster>> {
    let key = |word: Option<&str>| KEYS.iter().position(|key| word.is_some_and(|word| word.eq_ignore_ascii_case(key)));
    // A spreadsheet saves a grid with commas, and then has one after `ncols` too.
    let start = [false, true].into_iter().find_map(|commas| {
        let is_size = |word: Option<&str>| key(word).is_some_and(|key| key < 2);
        let mut lines = lines(text, commas).take(50);
        Some((
            lines.position(|(_, mut words)| {
                is_size(words.next()) && words.nth(1).is_none_or(|word| word.starts_with('#'))
            })?,
            commas,
        ))
    });
    let Some((start, commas)) = start else { return Ok(None) };
    // The keys come in any order, so some may stand before the size.
    let keyed: Vec<bool> = lines(text, commas).take(start).map(|(_, mut words)| key(words.next()).is_some()).collect();
    let start = start - keyed.into_iter().rev().take_while(|&is_key| is_key).count();
    let mut lines = lines(text, commas).skip(start).peekable();
    let mut header = [None; KEYS.len()];
    let mut keyed = lines.clone().map_while(|(_, mut words)| key(words.next())).count();
    while let Some((line, mut words)) = lines.next_if(|_| keyed > 0) {
        let place = key(words.next()).unwrap_or(0);
        let given = words.next().and_then(value);
        if given.is_none() {
            return refusal(format!("At row {line}, `{}` needs a number after it.", KEYS[place]));
        }
        header[place] = given;
        keyed -= 1;
    }
    let lattice = lattice(&header)?;
    let [columns, rows] = lattice.size;
    let no_data = header[9].unwrap_or(NO_DATA);
    let words = lines.flat_map(|(line, words)| words.zip(1..).map(move |(word, column)| (line, column, word)));
    let mut found = 0;
    let mut fault = None;
    let cells = words.map_while(|(line, column, word): (usize, usize, &str)| {
        let Some(value) = value(word) else {
            let word = tidy(word);
            fault = Some(format!("At row {line}, column {column}: `{word:.40}` is not a number."));
            return None;
        };
        found += 1;
        // The header and the cells may give the code to different numbers of digits.
        Some((found, if value as f32 == no_data as f32 { f64::NAN } else { value }))
    });
    let raster =
        Raster::new(lattice, cells.filter(|&(place, _)| place <= columns * rows).map(|(_, value)| value).collect());
    if found == columns * rows {
        return Ok(Some(raster));
    }
    refusal(fault.unwrap_or_else(|| {
        format!(
            "The grid has {}, but ncols {columns} and nrows {rows} call for {}.",
            counted(found, "cell"),
            columns * rows
        )
    }))
}

fn lattice(header: &[Option<f64>; KEYS.len()]) -> Result<Lattice> {
    let positive = |place: usize, given: Option<f64>| match given {
        Some(value) if value > 0.0 && (place > 1 || value.fract() == 0.0) => Ok(value),
        Some(value) => refusal(format!("The grid's `{}` cannot be {value}.", KEYS[place])),
        None => refusal(format!("The grid's header has no `{}`.", KEYS[place])),
    };
    let size = [positive(0, header[0])? as usize, positive(1, header[1])? as usize];
    check_cells(size)?;
    let pitch = [positive(6, header[7].or(header[6]))?, positive(6, header[8].or(header[6]))?];
    let centre = |axis: usize| match header[4 + axis].or(header[2 + axis].map(|corner| corner + pitch[axis] / 2.0)) {
        Some(centre) if centre.is_finite() => Ok(centre),
        _ => refusal(format!("The grid's header has no number for `{}`.", KEYS[2 + axis])),
    };
    let top = centre(1)? + (size[1] - 1) as f64 * pitch[1];
    Ok(Lattice { size, first: [centre(0)?, top], pitch: [pitch[0], -pitch[1]] })
}
