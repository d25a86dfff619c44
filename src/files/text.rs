//! Bytes to text. A decoding library would bring its East Asian tables into the page, so these few are done here.

use crate::error::{Error, Result};
use std::borrow::Cow;

/// Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

pub const ENCODING_ADVICE: &str = "If that is wrong, save it as UTF-8.";

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// It was not Unicode, so letters outside ASCII may be wrong.
    guessed: bool,
}

impl Decoded<'_> {
    /// Shows the first word whose letters are a guess.
    pub fn doubt(&self) -> Option<String> {
        let lines = self.text.lines().flat_map(|line| line.split('\r')).zip(1..).take_while(|_| self.guessed);
        let mut words = lines.flat_map(|(line, row)| line.split([',', ';', '\t', '"']).map(move |word| (word, row)));
        let (word, row): (&str, usize) = words.find(|(word, _)| !word.is_ascii())?;
        let word = word.trim().replace(char::is_control, " ");
        Some(format!("The file is not Unicode. As Windows-1252, row {row} has `{word:.40}`. {ENCODING_ADVICE}"))
    }
}

pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>> {
    let (text, guessed) = match wide(bytes) {
        Some(text) => (Cow::Owned(text), false),
        None => narrow(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
    };
    // Joined files repeat the byte-order mark. DOS ends a file with Ctrl-Z, and loggers pad with zeros.
    let stray = ['\u{feff}', '\u{200b}', '\u{1a}', '\0'];
    let text = if stray.iter().chain(&['\u{1b}']).any(|&mark| text.contains(mark)) {
        Cow::Owned(without_colours(&text).replace(stray, ""))
    } else {
        text
    };
    if text.bytes().take(4096).filter(|&byte| byte < 9).count() > 3 {
        return Err(Error::Unreadable("The file is not text, nor in a format that is read.".into()));
    }
    Ok(Decoded { text, guessed })
}

/// A log captured from a terminal keeps its colour codes.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next();
    let rest = parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
    first.into_iter().chain(rest.map(|part| part.strip_prefix(['m', 'K']).unwrap_or(part))).collect()
}

/// UTF-16 or UTF-32, known by the byte-order mark or else by the zero bytes of ASCII characters.
fn wide(bytes: &[u8]) -> Option<String> {
    let start = &bytes[..bytes.len().min(1024)];
    let zero = [0, 1, 2, 3].map(|place| {
        let column = || start.iter().skip(place).step_by(4);
        2 * column().filter(|&&byte| byte == 0).count() > column().count()
    });
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units).map(|letter| letter.unwrap_or('\u{fffd}')).collect()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or('\u{fffd}')).collect()
    };
    match (bytes, zero) {
        ([0xff, 0xfe, 0, 0, ..], _) | (_, [false, true, true, true]) => Some(utf32(u32::from_le_bytes)),
        ([0, 0, 0xfe, 0xff, ..], _) | (_, [true, true, true, false]) => Some(utf32(u32::from_be_bytes)),
        ([0xff, 0xfe, ..], _) | (_, [false, true, false, true]) => Some(utf16(u16::from_le_bytes)),
        ([0xfe, 0xff, ..], _) | (_, [true, false, true, false]) => Some(utf16(u16::from_be_bytes)),
        _ => None,
    }
}

/// UTF-8, with Windows-1252 for the bytes that are not.
fn narrow(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    if let Ok(text) = str::from_utf8(bytes) {
        return (text.into(), false);
    }
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(byte.into());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    (text.into(), true)
}
