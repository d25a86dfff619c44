//! The coordinate system that a file states, as an EPSG code or as well-known text (WKT).

use crate::{
    error::Result,
    files::import::{grid::raster::Raster, report::refusal, table::Declared},
    scenario::geo::Projection,
};

pub const WGS_84: u16 = 4_326;
/// ESRI's texts have no codes. These words of a datum's name give its code, and that of its UTM zone 0 in the north.
const DATUMS: [(&str, u16, Option<u16>); 7] = [
    ("wgs1984", WGS_84, Some(32_600)),
    ("wgs84", WGS_84, Some(32_600)),
    ("northamerican1983\"", 4_269, Some(26_900)),
    ("northamerican1927", 4_267, Some(26_700)),
    ("etrs1989", 4_258, Some(25_800)),
    ("gda1994", 4_283, None),
    ("gda2020", 7_844, None),
];

#[derive(Clone, Debug, PartialEq)]
pub enum System {
    /// Longitude and latitude, with their EPSG code unless they are those of WGS 84.
    Degrees(Option<u16>),
    /// With the metres in its unit.
    Projected(Projection, f64),
}

impl System {
    pub fn degrees(code: Option<u16>, warnings: &mut Vec<String>) -> Self {
        let unknown = "The file's datum has no EPSG code, so exports will give its degrees as those of WGS 84.";
        warnings.extend(code.is_none().then(|| unknown.into()));
        Self::Degrees(code.filter(|&code| code != WGS_84))
    }

    /// What a table in this system declares.
    pub fn declared(system: Option<Self>) -> Declared {
        match system {
            Some(Self::Degrees(datum)) => Declared { datum, ..Declared::default() },
            Some(Self::Projected(projection, _)) => Declared { projection: Some(projection), ..Declared::default() },
            None => Declared::default(),
        }
    }

    pub fn give_to(self, raster: &mut Raster) {
        (raster.degrees, raster.datum, raster.projection) = match self {
            Self::Degrees(datum) => (true, datum, None),
            Self::Projected(projection, _) => (false, None, Some(projection)),
        };
    }

    /// `None` for a text that is neither WKT nor a code such as `EPSG:32610`.
    pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Option<Self>> {
        if let Some(text) = element(text, &["PROJCS[", "PROJCRS["]) {
            let projection =
                code(text).or_else(|| utm_code(text)).map_or_else(|| cited(text), |code| Projection::Epsg { code });
            let metres = text.rsplit_once("UNIT[").and_then(|(_, unit)| first_number(unit)).unwrap_or(1.0);
            return Ok(projection.check().is_ok().then_some(Self::Projected(projection, metres)));
        }
        let Some(text) = element(text, &["GEOGCS[", "GEOGCRS[", "GEODCRS["]) else {
            return Ok(code(text).map(|code| match code {
                4_000..5_000 => Self::degrees(Some(code), warnings),
                _ => Self::Projected(Projection::Epsg { code }, 1.0),
            }));
        };
        let meridian = text.split_once("PRIMEM[").and_then(|(_, rest)| first_number(rest)).unwrap_or(0.0);
        if text.contains("DERIVINGCONVERSION") {
            return refusal(format!("The coordinates are about a rotated pole, {REPROJECT}"));
        } else if meridian != 0.0 || text.to_lowercase().contains("unit[\"grad") {
            return refusal(format!(
                "The coordinates are in grads or from another meridian than Greenwich, {REPROJECT}"
            ));
        }
        Ok(Some(Self::degrees(code(text).or(datum(text).map(|known| known.1)), warnings)))
    }
}

pub const REPROJECT: &str = "which is not read. Reproject the file first, as gdalwarp does.";

/// The first element of one of these kinds, up to its closing bracket.
fn element<'a>(text: &'a str, kinds: &[&str]) -> Option<&'a str> {
    let rest = &text[kinds.iter().find_map(|kind| text.find(kind))?..];
    let mut depth = 0;
    let end = rest.bytes().position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        byte == b']' && depth == 0
    });
    Some(&rest[..=end?])
}

/// The number after an element's name, as in `"metre",1]`.
fn first_number(element: &str) -> Option<f64> {
    element.split([',', ']']).nth(1)?.trim().parse().ok()
}

/// A code that is followed by more than its own brackets belongs to a part, such as the unit.
pub fn code(text: &str) -> Option<u16> {
    let tail = text.rsplit_once("EPSG")?.1.trim_start_matches(['"', ',', ':', ' ']).trim_end();
    let code = tail.strip_suffix("]]").unwrap_or(tail).trim_end_matches('"').rsplit(':').next()?.parse().ok();
    code.filter(|code| (1_024..32_767).contains(code))
}

fn datum(text: &str) -> Option<(&'static str, u16, Option<u16>)> {
    let name = text.split_once("DATUM[")?.1.split(',').next()?.to_lowercase().replace(['_', ' '], "");
    DATUMS.into_iter().find(|known| name.contains(known.0))
}

/// From a name such as `WGS_1984_UTM_Zone_10N`.
fn utm_code(text: &str) -> Option<u16> {
    let name = text.split('"').nth(1)?.split_once("_UTM_Zone_")?.1;
    let zone = name.strip_suffix(['N', 'S'])?.parse::<u16>().ok()?;
    let zones = match datum(text)?.2? {
        32_600 if name.ends_with('S') => (32_700, 1..=60),
        _ if name.ends_with('S') => return None,
        32_600 => (32_600, 1..=60),
        25_800 => (25_800, 28..=38),
        american => (american, 1..=22),
    };
    zones.1.contains(&zone).then(|| zones.0 + zone)
}

/// GeoTIFF keys that quote the text, as GDAL and ArcGIS write a system that the other keys cannot describe.
fn cited(text: &str) -> Projection {
    let text = format!("ESRI PE String = {text}|");
    let length = u16::try_from(text.len()).unwrap_or(u16::MAX);
    let directory = [[1, 1, 0, 2], [1_024, 0, 1, 32_767], [3_073, 34_737, length, 0]].concat();
    Projection::GeoKeys { directory, numbers: Vec::new(), text }
}
