//! Numbers and lists as people read them.

/// `value` to `digits` significant figures, without trailing zeros. A missing value is a dash.
pub fn significant(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    let rounded: f64 = scientific.parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".into()
    } else if (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// `value` rounded to `digits` significant figures.
pub fn rounded(value: f64, digits: usize) -> f64 {
    significant(value, digits).parse().unwrap_or(value)
}

/// To three figures, upwards so that a σ_f² which meets the condition still does. The last bits do not count.
pub fn rounded_up(value: f64) -> f64 {
    let near = rounded(value, 3);
    let unit = libm::pow(10.0, libm::log10(value).floor() - 2.0);
    if near >= value * (1.0 - 1e-14) { near } else { rounded(near + unit, 3) }
}

/// A whole number with thousands separators.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A size in megabytes.
pub fn megabytes(bytes: f64) -> String {
    format!("{} MB", grouped((bytes / 1e6).ceil() as u64))
}

/// "A, B and C", cut short after six.
pub fn listed(names: impl IntoIterator<Item = String>) -> String {
    let mut names: Vec<String> = names.into_iter().collect();
    if names.len() > 6 {
        let more = names.len() - 5;
        names.truncate(5);
        names.push(format!("{more} more"));
    }
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// At most `most` characters of a name. The middle goes, since similar names tend to differ at one end.
pub fn shortened(name: &str, most: usize) -> String {
    let count = name.chars().count();
    let kept = most.saturating_sub(1);
    if count <= most {
        return name.into();
    }
    let start = name.chars().take(kept.div_ceil(2));
    start.chain(['…']).chain(name.chars().skip(count - kept / 2)).collect()
}

#[test]
fn a_long_name_keeps_both_ends() {
    let names = ["Capital City", "Springfield North", "Überlingen Süd"];
    assert_eq!(names.map(|name| shortened(name, 12)), ["Capital City", "Spring…North", "Überli…n Süd"]);
}

#[test]
fn numbers_read_well() {
    assert_eq!([0.012345, 1234.5, -0.0, 2e-7].map(|v| significant(v, 3)), ["0.0123", "1230", "0", "2e-7"]);
    assert_eq!([0, 999, 1200, 1234567].map(grouped), ["0", "999", "1,200", "1,234,567"]);
    assert_eq!(listed(["A", "B", "C"].map(String::from)), "A, B and C");
}

#[test]
fn rounding_up_never_lowers_a_value() {
    assert_eq!([17.12, 17.1, 17.2 + 4e-15, 999.2].map(rounded_up), [17.2, 17.1, 17.2, 1000.0]);
}
