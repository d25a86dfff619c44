//! Tells a scenario from a data file by how it starts.

use super::text;

pub enum Json {
    Geographic,
    Other,
}

/// `None` if the text does not look like JSON.
pub fn json(text: &str) -> Option<Json> {
    let start = &text[..text.floor_char_boundary(4096)];
    let mut marks = start.chars().filter(|&mark| !mark.is_whitespace() && mark != '\u{1e}');
    let is_json = matches!([marks.next(), marks.next()], [Some('{'), _] | [Some('['), Some('{' | '[')]);
    // A scenario has none of these keys and kinds.
    let is_geographic = ["\"FeatureCollection\"", "\"Feature\"", "\"features\"", "\"geometry\"", "\"coordinates\""]
        .iter()
        .any(|word| start.contains(word) && !start.contains("\"kernel\""));
    is_json.then_some(if is_geographic { Json::Geographic } else { Json::Other })
}

fn json_of(bytes: &[u8]) -> Option<Json> {
    json(&text::decode(&bytes[..bytes.len().min(16_384)]).ok()?.text)
}

/// Whether a file looks like JSON other than GeoJSON.
pub fn is_scenario(bytes: &[u8]) -> bool {
    matches!(json_of(bytes), Some(Json::Other))
}

/// Whether a file looks like a lesson: JSON with keys that neither a scenario nor GeoJSON has.
pub fn is_lesson(bytes: &[u8]) -> bool {
    // A lesson's scenes may come first, so the keys are sought as far as a lesson can reach.
    const REACH: usize = 4_000_000;
    let has_lesson_keys = |text: &str| {
        let has = |key: &str| text.split(key).skip(1).any(|rest| rest.trim_start().starts_with(':'));
        (has("\"passages\"") || has("\"preset\"")) && !has("\"geometry\"")
    };
    json_of(bytes).is_some()
        && text::decode(&bytes[..bytes.len().min(REACH)]).is_ok_and(|all| has_lesson_keys(&all.text))
}

pub fn is_geojson(bytes: &[u8]) -> bool {
    matches!(json_of(bytes), Some(Json::Geographic))
}
