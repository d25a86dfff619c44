//! Hands a file to the reader of its format.

use super::{
    esri, geojson, geotiff, gpx,
    guard::guarded,
    netcdf, npy,
    opening::{Content, Opening},
    picture, surfer, workbook,
};
use crate::{
    error::Result,
    files::{
        import::{report::refusal, table::delimited},
        sniff::{self, Json},
        text,
    },
};

/// Formats that are not read: where their mark stands, the mark, and their name.
const UNREAD: [(usize, &[u8], &str); 23] = [
    (0, b"%PDF", "a PDF"),
    (0, b"\0\0\x27\x0a", "a shapefile"),
    (0, b"SQLite format 3", "a GeoPackage or an SQLite database"),
    (0, b"PAR1", "Parquet"),
    (0, b"ARROW1", "Arrow"),
    (0, b"fgb\x03", "FlatGeobuf"),
    (0, b"\x0e\x03\x13\x01", "HDF4"),
    (0, b"GRIB", "GRIB"),
    (0, b"LASF", "a LAS point cloud"),
    (0, b"MATLAB ", "a MATLAB file"),
    (0, b"DSBB", "a binary Surfer grid"),
    (0, b"DSRB", "a binary Surfer grid"),
    (0, b"#ROSBAG", "a ROS bag"),
    (0, b"\x89MCAP", "an MCAP recording"),
    (0, b"ULog\x01", "a PX4 ULog"),
    (0, b"\xa3\x95\x80", "an ArduPilot binary log"),
    (8, b".FIT", "a Garmin FIT file"),
    (4, b"ftyp", "a HEIC or AVIF picture, or a video"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"Rar!", "a RAR archive"),
    (0, b"\xfd7zXZ", "packed with xz"),
    (0, b"\x28\xb5\x2f\xfd", "packed with Zstandard"),
    (257, b"ustar", "a tar archive"),
];

fn unread<T>(what: &str) -> Result<T> {
    refusal(format!("The file is {what}, which is not read. Save the data as CSV, GeoJSON, GPX, GeoTIFF or NetCDF."))
}

pub fn read(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    if let Some((.., what)) =
        UNREAD.iter().find(|(at, mark, _)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
    {
        return unread(what);
    }
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => guarded("workbook", || workbook::read(bytes, opening)),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            guarded("TIFF", || geotiff::read(bytes, opening))
        }
        [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..] => {
            guarded("NetCDF file", || netcdf::read(bytes, opening))
        }
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => npy::read(bytes),
        _ if picture::is_one(bytes) => guarded("picture", || picture::read(bytes)),
        _ => read_text(bytes, opening),
    }
}

fn read_text(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    let decoded = text::decode(bytes)?;
    let text = decoded.text.as_ref();
    opening.warnings.extend(decoded.doubt());
    match sniff::json(text) {
        Some(Json::Geographic) => return geojson::read(text),
        Some(Json::Other) => {
            return refusal("The file is JSON, but not GeoJSON. If it is a scenario, open or run it as it is.");
        }
        None => {}
    }
    match root_element(text).as_deref() {
        Some("gpx") => return gpx::read(text, opening),
        Some("kml") => return unread("KML"),
        Some("trainingcenterdatabase") => return unread("TCX"),
        Some("html" | "table") => return unread("a web page"),
        Some("svg") => return unread("an SVG drawing"),
        Some(_) if text.trim_start().starts_with("<?xml") => return unread("XML"),
        _ => {}
    }
    let is_sentence = |line: &&str| line.starts_with("$G") && line.get(6..7) == Some(",");
    let sentences: Vec<&str> = text.lines().take(20).filter(is_sentence).collect();
    // Sentences of one type make a table, but mixed ones have different columns.
    if sentences.iter().any(|line| line[..6] != sentences[0][..6]) {
        return unread("a log of NMEA sentences");
    }
    Ok(match surfer::read(text)?.map_or_else(|| esri::read(text), |raster| Ok(Some(raster)))? {
        Some(raster) => Content::Raster(raster),
        None => delimited::read(text, &mut opening.warnings)?.into(),
    })
}

/// The name of an XML text's first element, in lower case.
fn root_element(text: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(Some(text.trim_start()).filter(|text| text.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_lowercase());
            }
            quick_xml::events::Event::Eof => return None,
            _ => {}
        }
    }
}
