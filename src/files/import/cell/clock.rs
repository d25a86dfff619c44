//! The many ways to write a time of day, brought to the form `9:30 pm`.

const HALVES: [&str; 2] = ["am a 上午 午前 오전", "pm p 下午 午後 오후"];

/// Whether a word such as `PM` or `a.m.` means the afternoon. `None` for any other word.
pub fn is_afternoon(word: &str) -> Option<bool> {
    let word = word.replace(|letter: char| letter.is_whitespace() || letter == '.', "");
    HALVES.iter().position(|names| names.split(' ').any(|name| name.eq_ignore_ascii_case(&word))).map(|half| half == 1)
}

/// Takes text in lower case. It rewrites `9:30 p`, `9:30 p.m.`, `9 pm`, `下午9:30` and `21h30`, and leaves all else.
pub fn respelled(mut text: String) -> String {
    // Most cells are ISO dates, and pass at once.
    if text.is_ascii() && !text.contains(['a', 'p', 'h']) {
        return text;
    }
    let is_digit = |letter: char| letter.is_ascii_digit();
    for (names, half) in HALVES.into_iter().zip(["am", "pm"]) {
        if let Some(name) = names.split(' ').find(|name| !name.is_ascii() && text.contains(name)) {
            return format!("{} {half}", text.replace(name, " "));
        }
    }
    // The last number, and the words after it.
    let end = text.trim_end_matches(|letter| !is_digit(letter)).len();
    let before = text[..end].trim_end_matches(is_digit);
    let words = &text[end..];
    let digits = end - before.len();
    if let Some(afternoon) = is_afternoon(words) {
        // A letter alone is more likely part of a name, such as 9a.
        let is_hour = (1..=2).contains(&digits) && (before.is_empty() || before.ends_with(' ')) && words.contains('m');
        if is_hour || text.contains(':') {
            let minutes = if text.contains(':') { "" } else { ":00" };
            return format!("{}{minutes} {}", &text[..end], if afternoon { "pm" } else { "am" });
        }
    } else if digits == 2 && words.is_empty() && before.strip_suffix('h').is_some_and(|hour| hour.ends_with(is_digit)) {
        text.replace_range(end - 3..end - 2, ":");
    }
    text
}
