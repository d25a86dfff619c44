//! The layouts that tests/import/make_layouts.py writes give what GDAL, xarray and NumPy read from them.

use super::*;
use crate::{
    files::import::{Options, grid::lattice::Frame, scene::build::Data},
    scenario::geo::Projection,
};
use serde::Deserialize;
use std::{collections::BTreeMap, io::Read};

#[derive(Deserialize)]
struct Expected {
    case: String,
    band: Option<String>,
    variable: Option<String>,
    level: Option<String>,
    frames: Vec<Frame>,
    x: [f64; 2],
    y: [f64; 2],
    epsg: Option<u16>,
    start: Option<String>,
}

fn check(name: &str, bytes: &[u8], expected: Expected) -> Result<(), String> {
    let options =
        Options { band: expected.band, variable: expected.variable, level: expected.level, ..Options::default() };
    let source = Source::open(&[(name, bytes)], &options.selection()).map_err(|error| error.to_string())?;
    let Ok((Data::Grid(raster), ..)) = source.data(&Choices::default(), None, &[]) else {
        return Err("no grid".into());
    };
    let cells = |frames: &[Frame]| -> Vec<Option<f64>> { frames.concat().concat() };
    let is_near = |(a, b): (Option<f64>, Option<f64>)| a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() < 1e-5);
    let start = expected.start.map(|start| start.parse::<chrono::DateTime<chrono::Utc>>().unwrap().timestamp() as f64);
    let own = cells(&raster.frames);
    let theirs = cells(&expected.frames);
    let checks = [
        ("values", own.len() == theirs.len() && own.into_iter().zip(theirs).all(is_near)),
        ("places", raster.extent == [expected.x, expected.y]),
        ("system", raster.projection == expected.epsg.map(|code| Projection::Epsg { code })),
        ("degrees", raster.degrees == (name.ends_with("nc") && expected.epsg.is_none())),
        ("start", raster.dated.then(|| raster.times[0]) == start),
    ];
    checks.into_iter().find(|check| !check.1).map_or(Ok(()), |check| Err(check.0.into()))
}

#[test]
fn every_layout_gives_the_same_values_and_places() {
    let committed = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/import/layouts.zip");
    let path = std::env::var("LIDGPR_LAYOUTS").unwrap_or(committed.into());
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(std::fs::read(path).unwrap())).unwrap();
    let mut read = |name: &str| {
        let mut bytes = Vec::new();
        zip.by_name(name).unwrap().read_to_end(&mut bytes).unwrap();
        bytes
    };
    let all: BTreeMap<String, Expected> = serde_json::from_slice(&read("expected.json")).unwrap();
    assert!(all.len() > 150);
    let fault = |(name, expected): (String, Expected)| {
        let case = expected.case.clone();
        check(&name, &read(&name), expected).err().map(|fault| format!("{name}: {fault} in {case}"))
    };
    let faults: Vec<String> = all.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{} differ:\n{}", faults.len(), faults[..faults.len().min(20)].join("\n"));
}
