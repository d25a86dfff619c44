//! Each position is a row, each line an agent, and each property a column.

use crate::{
    error::Result,
    files::import::{
        formats::{opening::Content, system},
        report::{counted, refusal},
        table::{
            Declared,
            builder::{Builder, exact},
        },
    },
    scenario::{geo::Projection, limits::AGENTS},
};
use geojson::{Feature, Geometry, GeometryValue, Position, feature::Id};
use serde_json::Value;

const AXES: [&str; 2] = ["longitude", "latitude"];
const TRACK: &str = "track";

#[derive(Default)]
pub struct Rows {
    table: Builder,
    features: usize,
    /// Features that are neither points nor lines: how many, and the first.
    shapeless: (usize, usize),
    lines: Vec<String>,
    /// Some position is no longitude and latitude.
    is_off_globe: bool,
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => exact(number.as_f64().unwrap_or(f64::NAN)),
        Value::Array(_) => String::new(),
        other => other.to_string(),
    }
}

/// Properties by name, with nested ones as `outer.inner`.
fn flatten<'a>(prefix: &str, object: &'a serde_json::Map<String, Value>, into: &mut Vec<(String, &'a Value)>) {
    for (key, value) in object {
        match value {
            Value::Object(inner) if key == "coordinateProperties" => flatten(prefix, inner, into),
            Value::Object(inner) if prefix.len() < 100 => flatten(&format!("{prefix}{key}."), inner, into),
            Value::Object(_) => {}
            _ if matches!(key.as_str(), "coordTimes" | "times") => into.push(("time".into(), value)),
            _ => into.push((format!("{prefix}{key}"), value)),
        }
    }
}

/// Every position of the points and lines in a geometry, and whether there are lines.
fn positions<'a>(geometry: &'a Geometry, into: &mut Vec<&'a Position>) -> bool {
    match &geometry.value {
        GeometryValue::Point { coordinates } => into.push(coordinates),
        GeometryValue::MultiPoint { coordinates } | GeometryValue::LineString { coordinates } => {
            into.extend(coordinates)
        }
        GeometryValue::MultiLineString { coordinates } => into.extend(coordinates.iter().flatten()),
        GeometryValue::GeometryCollection { geometries } => {
            return geometries.iter().filter(|part| positions(part, into)).count() > 0;
        }
        GeometryValue::Polygon { .. } | GeometryValue::MultiPolygon { .. } => {}
    }
    matches!(geometry.value, GeometryValue::LineString { .. } | GeometryValue::MultiLineString { .. })
}

impl Rows {
    pub fn new() -> Self {
        let mut rows = Self::default();
        for name in AXES {
            rows.table.column(name);
        }
        rows
    }

    pub fn add(&mut self, feature: &Feature) -> Result<()> {
        self.features += 1;
        let mut places = Vec::new();
        let mut properties = Vec::new();
        let is_line = feature.geometry.as_ref().is_some_and(|geometry| positions(geometry, &mut places));
        if places.is_empty() {
            self.shapeless =
                (self.shapeless.0 + 1, if self.shapeless.0 == 0 { self.features } else { self.shapeless.1 });
        }
        feature.properties.iter().for_each(|object| flatten("", object, &mut properties));
        let has_ele = properties.iter().any(|(name, _)| name == "ele");
        let track = is_line.then(|| self.name_line(feature));
        // A list as long as a line or a MultiPoint gives each of its positions a value. The parts of a line have a list each.
        let mut columns: Vec<(usize, Vec<&Value>)> = Vec::new();
        for (name, value) in properties {
            let parts = value.as_array().into_iter().flatten();
            let list: Vec<&Value> =
                parts.flat_map(|part| part.as_array().map_or(std::slice::from_ref(part), Vec::as_slice)).collect();
            let name = if AXES.contains(&name.as_str()) || name == TRACK && is_line {
                format!("{name} (property)")
            } else {
                name
            };
            columns.push((
                self.table.column(&name),
                if list.len() == places.len() && !list.is_empty() { list } else { vec![value] },
            ));
        }
        let height = if has_ele { "ele (of the position)" } else { "ele" };
        columns.sort_by_key(|column| column.1.len());
        for (index, place) in places.into_iter().enumerate() {
            for (column, values) in &columns {
                self.table.set(*column, &cell(values[index.min(values.len() - 1)]));
            }
            for (name, &number) in [AXES[0], AXES[1], height].into_iter().zip(place.as_slice()) {
                self.table.set_named(name, &exact(number));
            }
            self.is_off_globe |= place.as_slice().iter().zip([360.0, 90.0]).any(|(angle, most)| angle.abs() > most);
            track.iter().for_each(|name| self.table.set_named(TRACK, name));
            self.table.end_row(self.features)?;
        }
        Ok(())
    }

    fn name_line(&mut self, feature: &Feature) -> String {
        let id = feature.id.as_ref().map(|id| match id {
            Id::String(text) => text.clone(),
            Id::Number(number) => number.to_string(),
        });
        let given = feature.property("name").map(cell).or(id).filter(|name| !name.is_empty());
        let name = given.filter(|name| !self.lines.contains(name)).unwrap_or_else(|| format!("line {}", self.features));
        if self.lines.len() <= AGENTS {
            self.lines.push(name.clone());
        }
        name
    }

    /// `system` is the collection's `crs` member.
    pub fn finish(mut self, system: Option<&Value>) -> Result<Content> {
        let (count, first) = self.shapeless;
        if self.table.len() == 0 {
            return refusal(format!(
                "The GeoJSON file has no points or lines in its {}. Polygons are not read.",
                counted(count, "feature")
            ));
        }
        let agent = (!self.lines.is_empty()).then(|| self.table.column(TRACK));
        let mut table = self.table.finish();
        // GDAL writes `urn:ogc:def:crs:EPSG::32610`. Only the positions show whether such a code is for degrees.
        let code = system.and_then(|system| system["properties"]["name"].as_str()).and_then(system::code);
        let projection =
            code.filter(|&code| self.is_off_globe && code != system::WGS_84).map(|code| Projection::Epsg { code });
        let datum = code.filter(|&code| !self.is_off_globe && code != system::WGS_84);
        if projection.is_some() {
            for names in [&mut table.given, &mut table.names] {
                names[..2].clone_from_slice(&["easting".into(), "northing".into()]);
            }
        }
        table.declared = Declared { position: Some([0, 1]), agent, projection, datum, ..Declared::default() };
        if count > 0 {
            let note = format!(
                "Skipped {} without a valid point or line, first at feature {first}.",
                counted(count, "feature")
            );
            table.left_out.push((count, note));
        }
        Ok(table.into())
    }
}
