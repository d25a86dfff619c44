//! The type on charts and maps.

use unicode_width::UnicodeWidthChar;

pub const FONT: &str = "Inter, system-ui, sans-serif";
pub const TEXT_SIZE: f64 = 12.0;

/// An estimate, which is the same on a canvas and in an SVG file.
pub fn text_width(text: &str, unit: f64) -> f64 {
    text.chars()
        .map(|letter| match letter {
            ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | '\'' => 0.28,
            'f' | 'r' | 't' | '(' | ')' => 0.39,
            'm' | 'w' | 'M' | 'W' | '%' => 0.9,
            _ => 0.61 * letter.width().unwrap_or(0) as f64,
        })
        .sum::<f64>()
        * TEXT_SIZE
        * unit
}
