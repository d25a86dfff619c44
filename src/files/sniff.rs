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

pub fn is_geojson(bytes: &[u8]) -> bool {
    matches!(json_of(bytes), Some(Json::Geographic))
}
