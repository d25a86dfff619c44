//! One cell as a longitude or a latitude: 12.5°W, N47 36.000, 51d50'10"N, 51:50:10.

/// East and west, then north and south.
pub const HEMISPHERES: [[char; 2]; 2] = [['E', 'W'], ['N', 'S']];
const DEGREE_MARKS: [char; 4] = ['°', 'º', '˚', 'd'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    /// Negative to the south and west. A single number is as written, and may still be packed, as 4736.5N is.
    pub size: f64,
    /// 0 for a longitude and 1 for a latitude, if a letter says which.
    pub axis: Option<usize>,
    /// It could not be a time of day or a pair of numbers.
    pub unmistakable: bool,
}

/// The axis, and whether the letter makes an angle negative.
pub fn hemisphere(letter: char) -> Option<(usize, bool)> {
    let place = HEMISPHERES.as_flattened().iter().position(|known| known.eq_ignore_ascii_case(&letter))?;
    Some((place / 2, place % 2 == 1))
}

pub fn read(cell: &str) -> Option<Angle> {
    let cell = cell.trim();
    let first = cell.chars().next()?;
    let last = cell.chars().next_back()?;
    if cell.len() > 40 || cell.len() < 2 {
        return None;
    }
    // The s of 51d50m10s is for seconds, and that of 1.5s is no hemisphere either.
    let is_seconds = last == 's' && !cell[..cell.len() - 1].trim_end().ends_with(['s', '"', '\'', '°']);
    let (side, body) = match (hemisphere(first), hemisphere(last).filter(|_| !is_seconds)) {
        (Some(side), None) => (Some(side), &cell[1..]),
        (None, Some(side)) => (Some(side), &cell[..cell.len() - 1]),
        (None, None) => (None, cell),
        _ => return None,
    };
    let unsigned = body.trim().trim_start_matches(['-', '−', '+']);
    let negative = body.trim().starts_with(['-', '−']) || side.is_some_and(|side| side.1);
    let text = unsigned.to_lowercase().replace("deg", "°").replace(',', ".");
    let marked = text.contains(DEGREE_MARKS);
    let separates = |letter: char| {
        DEGREE_MARKS.contains(&letter)
            || " :'’′\"”″".contains(letter)
            || (marked && "ms".contains(letter))
            || (side.is_some() && letter == '-')
    };
    let parts: Vec<&str> = text.split(separates).filter(|part| !part.is_empty()).collect();
    let digits = |part: &str, point: bool| part.bytes().all(|byte| byte.is_ascii_digit() || (point && byte == b'.'));
    let mut size = 0.0;
    for (place, part) in parts.iter().enumerate() {
        let number = part.parse::<f64>().ok().filter(|_| digits(part, place + 1 == parts.len()))?;
        if place > 0 && number > 60.0 {
            return None;
        }
        size += number / [1.0, 60.0, 3600.0].get(place)?;
    }
    let could_be_clock = text.contains(':') && size < 24.0 && !negative;
    let in_parts = parts.len() == 3 || (parts.len() == 2 && parts[1].contains('.') && !text.contains(':'));
    let unmistakable =
        marked || (side.is_some() && text.contains(['.', ' ', ':', '-'])) || (in_parts && !could_be_clock);
    (text.starts_with(|letter: char| letter.is_ascii_digit()) && (marked || side.is_some() || parts.len() > 1))
        .then(|| Angle { size: if negative { -size } else { size }, axis: side.map(|side| side.0), unmistakable })
}
