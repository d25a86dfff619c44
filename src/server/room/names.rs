//! Nicknames.

use crate::protocol::limits::NAME_LENGTH;
use unicode_width::UnicodeWidthStr;

const TRAITS: [&str; 15] = [
    "Brave", "Calm", "Eager", "Swift", "Keen", "Merry", "Bold", "Quiet", "Lucky", "Nimble", "Sunny", "Witty", "Gentle",
    "Steady", "Bright",
];
const ANIMALS: [&str; 16] = [
    "Otter", "Heron", "Lynx", "Gecko", "Panda", "Finch", "Koala", "Bison", "Newt", "Puffin", "Ibex", "Moth", "Seal",
    "Wren", "Fox", "Tapir",
];

/// The two lists' lengths share no factor, so the first 240 names all differ.
pub fn generated(id: u32) -> String {
    format!("{} {}", TRAITS[id as usize % TRAITS.len()], ANIMALS[id as usize % ANIMALS.len()])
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
        assert_eq!((0..240).map(generated).collect::<std::collections::BTreeSet<_>>().len(), 240);
    }
}
