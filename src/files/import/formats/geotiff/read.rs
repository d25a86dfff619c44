//! Places a band by the file's tags and keys.

use super::band::{Band, Tiff};
use crate::{
    error::Result,
    files::import::{
        formats::opening::{Content, Opening, shortened, unreadable},
        grid::{
            lattice::{Lattice, check_cells},
            raster::Raster,
        },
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
const PROJECTED_CODE: u16 = 3_072;
const LINEAR_UNITS: u16 = 3_076;

/// x, then y, each as its change from column to column, its change from row to row, and its value at the first cell.
type Affine = [[f64; 3]; 2];

pub fn read(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    let mut tiff = Decoder::new(Cursor::new(bytes)).map_err(unreadable("TIFF"))?;
    let (width, height) = tiff.dimensions().map_err(unreadable("TIFF"))?;
    let size = [width as usize, height as usize];
    check_cells(size)?;
    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key = |wanted| keys.chunks_exact(4).skip(1).find(|entry| entry[..2] == [wanted, 0]).map(|entry| entry[3]);
    let affine = affine(&mut tiff, key(RASTER_TYPE) == Some(2))?;
    let projection = match key(PROJECTED_CODE) {
        _ if affine.is_none() || keys.len() < 8 || key(MODEL_TYPE) == Some(2) => None,
        Some(code @ 1_024..32_767) => Some(Projection::Epsg { code }),
        _ => Some(Projection::GeoKeys {
            numbers: tiff.get_tag_f64_vec(Tag::GeoDoubleParamsTag).unwrap_or_default(),
            text: tiff.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default(),
            directory: keys.clone(),
        }),
    };
    let projection = projection.filter(|given| given.check().is_ok());
    let degrees = affine.is_some() && key(MODEL_TYPE) == Some(2);
    let unit = match key(LINEAR_UNITS) {
        Some(9_001) => " (m)",
        Some(9_002 | 9_003) => " (ft)",
        _ => "",
    };
    let [x, y] = match (degrees, &projection) {
        (true, _) => ["longitude", "latitude"].map(String::from),
        (_, Some(_)) => ["easting", "northing"].map(|name| format!("{name}{unit}")),
        _ => Default::default(),
    };
    let band = Band::read(&mut tiff, size, opening)?;
    let cells = (0..size[0] * size[1]).map(|pixel| band.value(pixel));
    let lattice = match affine {
        Some([[across, 0.0, x], [0.0, down, y]]) => Lattice { size, first: [x, y], pitch: [across, down] },
        Some(turned) => {
            opening.warnings.push("The grid is turned, so its cells are read as points.".into());
            return points(turned, size, &band, [x, y], projection);
        }
        None => {
            opening.warnings.push("The TIFF has no coordinates, so its cells get the size 1.".into());
            Lattice::plain(size)
        }
    };
    let mut raster = Raster::new(lattice, cells.collect());
    if band.is_single() {
        raster.change_values(shortened);
    }
    raster.labels = [x, y, band.label];
    raster.degrees = degrees;
    raster.projection = projection;
    Ok(Content::Raster(raster))
}

/// The tags place the first cell's corner, or with `is_point` its centre.
fn affine(tiff: &mut Tiff, is_point: bool) -> Result<Option<Affine>> {
    let mut numbers = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let tags = [Tag::ModelTransformationTag, Tag::ModelPixelScaleTag, Tag::ModelTiepointTag].map(&mut numbers);
    let corner = match tags.each_ref().map(Vec::as_slice) {
        [&[a, b, _, c, d, e, _, f, ..], ..] => [[a, b, c], [d, e, f]],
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

fn points(
    affine: Affine,
    size: [usize; 2],
    band: &Band,
    axes: [String; 2],
    projection: Option<Projection>,
) -> Result<Content> {
    let mut table = Builder::default();
    let stride = Lattice::plain(size).block(250_000);
    for name in axes.iter().chain([&band.label]) {
        table.add_column(name, "");
    }
    for row in (0..size[1]).step_by(stride) {
        for column in (0..size[0]).step_by(stride) {
            let [x, y] = affine.map(|[across, down, first]| first + across * column as f64 + down * row as f64);
            for (place, number) in [x, y, band.value(row * size[0] + column)].into_iter().enumerate() {
                table.set(place, &exact(number));
            }
            table.end_row(row + 1)?;
        }
    }
    let mut table = table.finish();
    table.declared =
        Declared { position: Some([0, 1]), value: Some(2), projection, is_field: true, ..Declared::default() };
    Ok(table.into())
}
