//! One cell as a number, however it is spelled.

pub const EXCEL_ERRORS: [&str; 6] = ["#N/A", "#NULL!", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!"];
const MISSING: [&str; 15] =
    ["", "na", "n/a", "n.a.", "<na>", "null", "none", "nat", "nodata", "missing", "-", "--", "–", "?", "."];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Missing,
    Text,
    /// With whether it shows that the decimal mark is a comma, if it shows anything.
    Number(f64, Option<bool>),
    /// Such as 1,234: its value if the decimal mark is a point, and if it is a comma.
    Either([f64; 2]),
}

impl Reading {
    /// NaN unless it is a number.
    pub fn value(self, decimal_comma: bool) -> f64 {
        match self {
            Self::Number(value, _) => value,
            Self::Either(values) => values[usize::from(decimal_comma)],
            Self::Missing | Self::Text => f64::NAN,
        }
    }
}

pub fn is_number(cell: &str) -> bool {
    matches!(read(cell), Reading::Number(..) | Reading::Either(_))
}

/// Whether it says only that a value lies beyond what an instrument can measure, as `<0.5` and `ND` do.
pub fn is_censored(cell: &str) -> bool {
    let limit = cell.trim_start_matches(['<', '>', '≤', '≥', '=', ' ']);
    let is_word = ["nd", "n.d.", "bdl", "lod", "loq", "mdl"].iter().any(|word| limit.eq_ignore_ascii_case(word));
    is_word || (limit.len() < cell.len() && !cell.starts_with(['=', ' ']) && is_number(limit))
}

pub fn read(cell: &str) -> Reading {
    let cell = cell.trim();
    match cell.parse::<f64>() {
        Ok(value) if !value.is_finite() => Reading::Missing,
        Ok(value) if cell.len() > 8 || !is_grouped(cell, '.') => {
            Reading::Number(value, cell.contains('.').then_some(false))
        }
        Ok(value) => Reading::Either([value, (value * 1e3).round()]),
        _ if MISSING.iter().chain(&EXCEL_ERRORS).any(|word| cell.eq_ignore_ascii_case(word)) => Reading::Missing,
        _ => respelled(cell).unwrap_or(Reading::Text),
    }
}

/// Whether it is a whole number with `mark` between its thousands. India groups the higher digits in twos.
fn is_grouped(text: &str, mark: char) -> bool {
    let digits = |group: &str, least| (least..=3).contains(&group.len()) && group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = text.trim_start_matches(['-', '+']).split(mark);
    groups.next().is_some_and(|first| digits(first, 1) && !first.starts_with('0'))
        && groups.next_back().is_some_and(|last| digits(last, 3))
        && groups.all(|group| digits(group, 2))
}

/// Decimal commas, thousands separators, typographic and accountants' minus signs, full-width digits, per cent
/// signs and Fortran's exponent.
fn respelled(cell: &str) -> Option<Reading> {
    let cell = cell.strip_suffix('%').map_or(cell, str::trim_end);
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negated = bracketed.or(cell.strip_suffix('-'));
    let mut text = String::from(if negated.is_some() { "-" } else { "" });
    for letter in negated.unwrap_or(cell).chars() {
        text.push(match letter {
            '−' | '–' => '-',
            '＋'..='９' => char::from_u32(u32::from(letter) - 0xfee0)?,
            'D' | 'd' if text.contains(['.', ',']) => 'e',
            '\'' | '’' | '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
            '0'..='9' | '.' | ',' | '-' | '+' | 'e' | 'E' | ' ' => letter,
            _ => return None,
        });
    }
    let value = |decimal: char| {
        let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
        let whole = match whole.chars().find(|letter| ".', ".contains(*letter)) {
            Some(mark) => is_grouped(whole, mark).then(|| whole.replace(mark, ""))?,
            None => whole.into(),
        };
        let plain = if text.contains(decimal) { format!("{whole}.{fraction}") } else { whole };
        plain.parse::<f64>().ok().filter(|value| value.is_finite() && !text.ends_with(','))
    };
    Some(match (value('.'), value(',')) {
        (Some(point), Some(comma)) if point != comma => Reading::Either([point, comma]),
        (Some(value), Some(_)) => Reading::Number(value, None),
        (Some(value), None) => Reading::Number(value, Some(false)),
        (None, value) => Reading::Number(value?, Some(true)),
    })
}
