//! Places a band by the file's tags and keys.

use super::{
    band::Band,
    page::{Page, Tiff},
};
use crate::{
    error::Result,
    files::import::{
        formats::{
            opening::{Content, Opening, shortened, unreadable},
            system::{REPROJECT, System},
        },
        grid::{lattice::Lattice, raster::Raster},
        report::refusal,
        table::{
            Declared,
            builder::{Builder, exact},
        },
    },
    scenario::geo::Projection,
};
use std::io::Cursor;
use tiff::{decoder::Decoder, tags::Tag};

const MODEL_TYPE: u16 = 1_024;
const RASTER_TYPE: u16 = 1_025;
const GEOGRAPHIC_CODE: u16 = 2_048;
const DATUM: u16 = 2_050;
const MERIDIAN: u16 = 2_051;
const ANGULAR_UNITS: u16 = 2_054;
const PROJECTED_CODE: u16 = 3_072;
const LINEAR_UNITS: u16 = 3_076;

/// x, then y, each as its change from column to column, its change from row to row, and its value at the first cell.
type Affine = [[f64; 3]; 2];

pub fn read(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    let mut tiff = Decoder::new(Cursor::new(bytes)).map_err(unreadable("TIFF"))?;
    let page = Page::new(&mut tiff, bytes)?;
    let size = page.size;
    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key = |wanted| keys.chunks_exact(4).skip(1).find(|entry| entry[..2] == [wanted, 0]).map(|entry| entry[3]);
    let affine = affine(&mut tiff, key(RASTER_TYPE) == Some(2))?;
    let system = match (key(MODEL_TYPE), key(PROJECTED_CODE)) {
        _ if keys.len() < 8 => None,
        (Some(2), _)
            if !matches!(key(ANGULAR_UNITS), None | Some(9_102 | 9_122))
                || !matches!(key(MERIDIAN), None | Some(8_901)) =>
        {
            return refusal(format!(
                "The coordinates are in grads or radians, or from another meridian than Greenwich, {REPROJECT}"
            ));
        }
        (Some(2), _) => {
            // The code of a datum's degrees lies 2,000 below the datum's own.
            let of_datum = key(DATUM).filter(|code| (6_001..6_800).contains(code)).map(|code| code - 2_000);
            let code = key(GEOGRAPHIC_CODE).filter(|code| (1_024..32_767).contains(code)).or(of_datum);
            Some(System::degrees(code, &mut opening.warnings))
        }
        (_, Some(code @ 1_024..32_767)) => Some(System::Projected(Projection::Epsg { code }, 1.0)),
        _ => {
            let own = Projection::GeoKeys {
                numbers: tiff.get_tag_f64_vec(Tag::GeoDoubleParamsTag).unwrap_or_default(),
                text: tiff.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default(),
                directory: keys.clone(),
            };
            own.check().is_ok().then_some(System::Projected(own, 1.0))
        }
    };
    let unit = match key(LINEAR_UNITS) {
        Some(9_001) => " (m)",
        Some(9_002 | 9_003) => " (ft)",
        _ => "",
    };
    let [x, y] = match &system {
        Some(System::Degrees(_)) if affine.is_some() => ["longitude", "latitude"].map(String::from),
        Some(System::Projected(..)) if affine.is_some() => ["easting", "northing"].map(|name| format!("{name}{unit}")),
        _ => Default::default(),
    };
    let band = Band::read(&mut tiff, &page, bytes, opening)?;
    let lattice = match affine {
        Some([[across, 0.0, x], [0.0, down, y]]) => Lattice { size, first: [x, y], pitch: [across, down] },
        Some(turned) => {
            opening.warnings.push("The grid is turned, so its cells are read as points.".into());
            return points(turned, size, &band, [x, y], system);
        }
        None => Lattice::plain(size),
    };
    let mut raster = Raster::new(lattice, band.cells);
    if page.storage.is_single() {
        raster.change_values(shortened);
    }
    raster.labels = [x, y, band.label];
    raster.is_unplaced = affine.is_none();
    system.into_iter().for_each(|system| system.give_to(&mut raster));
    Ok(Content::Raster(raster))
}

/// The tags place the first cell's corner, or with `is_point` its centre.
fn affine(tiff: &mut Tiff, is_point: bool) -> Result<Option<Affine>> {
    let mut numbers = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let tags = [Tag::ModelTransformationTag, Tag::ModelPixelScaleTag, Tag::ModelTiepointTag].map(&mut numbers);
    let corner = match tags.each_ref().map(Vec::as_slice) {
        [&[a, b, _, c, d, e, _, f, ..], ..] => [[a, b, c], [d, e, f]],
        [_, &[_, down, ..], _] if down < 0.0 => {
            return refusal(format!("The GeoTIFF has a negative pixel scale, {REPROJECT}"));
        }
        [_, &[across, down, ..], &[column, row, _, x, y, ..]] => {
            [[across, 0.0, x - column * across], [0.0, -down, y + row * down]]
        }
        [_, _, []] => return Ok(None),
        _ => {
            return refusal(
                "The GeoTIFF is placed by control points, which are not read. Warp it first, as gdalwarp does.",
            );
        }
    };
    let area = corner[0][0] * corner[1][1] - corner[0][1] * corner[1][0];
    if area == 0.0 || !corner.as_flattened().iter().all(|number| number.is_finite()) {
        return refusal("The GeoTIFF's cells have no size.");
    }
    let half = if is_point { 0.0 } else { 0.5 };
    Ok(Some(corner.map(|[across, down, first]| [across, down, first + half * (across + down)])))
}

fn points(affine: Affine, size: [usize; 2], band: &Band, axes: [String; 2], system: Option<System>) -> Result<Content> {
    let mut table = Builder::default();
    let stride = Lattice::plain(size).block(250_000);
    for name in axes.iter().chain([&band.label]) {
        table.add_column(name, "");
    }
    for row in (0..size[1]).step_by(stride) {
        for column in (0..size[0]).step_by(stride) {
            let [x, y] = affine.map(|[across, down, first]| first + across * column as f64 + down * row as f64);
            for (place, number) in [x, y, band.cells[row * size[0] + column]].into_iter().enumerate() {
                table.set(place, &exact(number));
            }
            table.end_row(row + 1)?;
        }
    }
    let mut table = table.finish();
    table.declared = Declared { position: Some([0, 1]), value: Some(2), is_field: true, ..System::declared(system) };
    Ok(table.into())
}
