//! Typesets short formulas as MathML.
//!
//! A formula is words apart by spaces. `[ a / b ]` is a fraction, `x_f` has a subscript, a final `²` is a power, and `#`
//! stands for the next of the given numbers. `!` is the same for a result, which never needs brackets.

use lidgpr::unstable::words::significant;
use yew::{prelude::*, virtual_dom::VTag};

fn element(name: &'static str, children: impl IntoIterator<Item = Html>) -> Html {
    let mut tag = VTag::new(name);
    tag.add_children(children);
    tag.into()
}

fn leaf(name: &'static str, text: &str) -> Html {
    element(name, [text.to_string().into()])
}

pub fn formula(text: &str, numbers: &[f64]) -> Html {
    element("math", [row(&mut text.split(' '), &mut numbers.iter().copied())])
}

/// Reads up to the end of the formula, or of this half of a fraction.
fn row(words: &mut dyn Iterator<Item = &str>, numbers: &mut dyn Iterator<Item = f64>) -> Html {
    let mut parts = Vec::new();
    while let Some(word) = words.next().filter(|word| !["/", "]"].contains(word)) {
        parts.push(if word == "[" {
            element("mfrac", [row(words, numbers), row(words, numbers)])
        } else {
            atom(word, numbers)
        });
    }
    element("mrow", parts)
}

fn atom(word: &str, numbers: &mut dyn Iterator<Item = f64>) -> Html {
    match (word.strip_suffix('²'), word.trim_end_matches('²').split_once('_')) {
        (Some(_), Some((base, index))) => element("msubsup", [leaf("mi", base), leaf("mi", index), leaf("mn", "2")]),
        (Some(base), None) => element("msup", [atom(base, numbers), leaf("mn", "2")]),
        (None, Some((base, index))) => element("msub", [leaf("mi", base), leaf("mi", index)]),
        (None, None) if word == "#" || word == "!" => number(numbers.next().unwrap_or(f64::NAN), word == "#"),
        (None, None) if word.starts_with(|letter: char| letter.is_ascii_digit()) => leaf("mn", word),
        // As operators, some browsers stretch brackets to the tallest thing in the row.
        (None, None) if word == "(" || word == ")" => leaf("mtext", word),
        (None, None) if word == "," => leaf("mtext", ",\u{2002}"),
        (None, None) if ["value", "distance", "kernel"].contains(&word) => leaf("mtext", &format!("{word}\u{a0}")),
        (None, None) => leaf(if word.starts_with(char::is_alphabetic) { "mi" } else { "mo" }, word),
    }
}

/// An operand is bracketed where its sign or its power of ten could be misread.
fn number(value: f64, is_operand: bool) -> Html {
    let text = significant(value, 3).replace('-', "−");
    let written = match text.split_once('e') {
        Some((digits, power)) => element(
            "mrow",
            [leaf("mn", digits), leaf("mo", "·"), element("msup", [leaf("mn", "10"), leaf("mn", power)])],
        ),
        None => leaf("mn", &text),
    };
    if is_operand && text.contains(['−', 'e']) {
        element("mrow", [leaf("mtext", "("), written, leaf("mtext", ")")])
    } else {
        written
    }
}
