//! Nicknames.

use crate::protocol::limits::NAME_LENGTH;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const TRAITS: [&str; 15] = [
    "Brave", "Calm", "Eager", "Swift", "Keen", "Merry", "Bold", "Quiet", "Lucky", "Nimble", "Sunny", "Witty", "Gentle",
    "Steady", "Bright",
];
const ANIMALS: [&str; 16] = [
    "Otter", "Heron", "Lynx", "Gecko", "Panda", "Finch", "Koala", "Bison", "Newt", "Puffin", "Ibex", "Moth", "Seal",
    "Wren", "Fox", "Tapir",
];

/// The two lists' lengths share no factor, so the first 240 names all differ. Later ones have a number.
pub fn generated(id: u32) -> String {
    let id = id as usize;
    let name = format!("{} {}", TRAITS[id % TRAITS.len()], ANIMALS[id % ANIMALS.len()]);
    match id / (TRAITS.len() * ANIMALS.len()) {
        0 => name,
        round => format!("{name} {}", round + 1),
    }
}

/// What a reader takes in: neither case, nor spaces, nor characters without width.
fn as_read(name: &str) -> String {
    name.chars()
        .filter(|letter| !letter.is_whitespace() && letter.width() > Some(0))
        .flat_map(char::to_lowercase)
        .collect()
}

/// If `name` reads like one that is taken, the name with the first number that tells it apart.
pub fn numbered(name: &str, taken: impl Iterator<Item = String>) -> Option<String> {
    let taken: Vec<String> = taken.map(|name| as_read(&name)).collect();
    let is_free = |name: &str| !taken.contains(&as_read(name));
    if is_free(name) {
        return None;
    }
    let with_number = |number: usize| {
        let ending = format!(" {number}");
        name.chars().take(NAME_LENGTH - ending.len()).collect::<String>() + &ending
    };
    (2..).map(with_number).find(|name| is_free(name))
}

/// A name as typed, cut to length, without characters that drive a terminal or turn the text around it.
pub fn tidy(typed: &str) -> Option<String> {
    let turns_text = |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let words = typed.split_whitespace().collect::<Vec<_>>().join(" ");
    let name: String = words.chars().filter(|&c| !c.is_control() && !turns_text(c)).take(NAME_LENGTH).collect();
    (name.trim().width() > 0).then(|| name.trim().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_short_visible_text() {
        assert_eq!(tidy("  <b>Zoë</b>\n\u{202e}\u{1b}李 ").unwrap(), "<b>Zoë</b> 李");
        assert_eq!(tidy(&"é".repeat(500)).unwrap().chars().count(), NAME_LENGTH);
        assert_eq!(tidy(" \u{200b}\t"), None);
        assert_eq!((0..600).map(generated).collect::<std::collections::BTreeSet<_>>().len(), 600);
    }

    #[test]
    fn a_name_that_reads_like_another_gets_a_number() {
        let longest = "é".repeat(NAME_LENGTH);
        let among = |name| numbered(name, ["Ada", "Ada 2", &longest].map(String::from).into_iter());
        assert_eq!(among("Bo"), None);
        assert_eq!(among("a\u{200b}DA").unwrap(), "a\u{200b}DA 3");
        assert_eq!(among(&longest).unwrap(), "é".repeat(NAME_LENGTH - 2) + " 2");
    }
}
