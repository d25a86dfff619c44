//! TIFF and GeoTIFF (OGC 19-008), with GDAL's tags for no data, scale, offset and names.

use super::opening::{Content, Opening, shortened, unreadable};
use crate::{
    files::import::{
        choices::MenuKind,
        grid::{
            lattice::{Lattice, check_cells},
            raster::{Raster, brightness},
        },
        report::refusal,
        table::{
            Declared,
            builder::{Builder, exact},
        },
    },
    scenario::geo::Projection,
    util::error::Result,
};
use quick_xml::events::Event;
use std::{collections::BTreeMap, io::Cursor};
use tiff::{
    ColorType,
    decoder::{Decoder, DecodingResult},
    tags::Tag,
};

/// Of all bands together, once unpacked.
const BYTES: usize = 250_000_000;
const GDAL_METADATA: Tag = Tag::Unknown(42_112);
const MODEL_TYPE: u16 = 1_024;
const RASTER_TYPE: u16 = 1_025;
const PROJECTED_CODE: u16 = 3_072;
const LINEAR_UNITS: u16 = 3_076;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;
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
    let (projection, degrees) =
        (projection.filter(|given| given.check().is_ok()), affine.is_some() && key(MODEL_TYPE) == Some(2));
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
            opening.notes.push("The grid is turned, so its cells are read as points.".into());
            return points(turned, size, &band, [x, y], projection);
        }
        None => {
            opening.notes.push("The TIFF has no coordinates, so its cells get the size 1.".into());
            Lattice::plain(size)
        }
    };
    let mut raster = Raster::new(lattice, cells);
    if matches!(band.samples, DecodingResult::F32(_)) {
        raster.change_values(shortened);
    }
    (raster.labels, raster.degrees, raster.projection) = ([x, y, band.label], degrees, projection);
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
    let (mut table, stride) = (Builder::default(), Lattice::plain(size).block(250_000));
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
    table.declared = Declared { position: Some([0, 1]), value: Some(2), projection, is_field: true, agent: None };
    Ok(table.into())
}

/// The band that is read, among all the file's samples.
struct Band {
    samples: DecodingResult,
    /// From one pixel to the next and from one band to the next, in samples.
    strides: [usize; 2],
    /// `None` for the brightness of red, green and blue.
    band: Option<usize>,
    alpha: Option<usize>,
    no_data: Option<f64>,
    scale: f64,
    offset: f64,
    label: String,
}

impl Band {
    fn read(tiff: &mut Tiff, size: [usize; 2], opening: &mut Opening) -> Result<Self> {
        let colours = tiff.colortype().map_err(unreadable("TIFF"))?;
        let (count, is_colour) =
            (usize::from(colours.num_samples()), matches!(colours, ColorType::RGB(_) | ColorType::RGBA(_)));
        let is_values = matches!(colours, ColorType::Gray(_) | ColorType::GrayA(_) | ColorType::Multiband { .. });
        if !(is_colour || is_values) || ![8, 16, 32, 64].contains(&colours.bit_depth()) {
            return refusal(format!(
                "The TIFF's pixels are {colours:?}, which is not read. Save it with 8 to 64 bits, as grey or RGB."
            ));
        }
        let pixels = size[0] * size[1];
        if pixels.saturating_mul(count * usize::from(colours.bit_depth() / 8)) > BYTES {
            return refusal("The TIFF unpacks to more than the limit of 250 MB. Save one band of it.");
        }
        let items = metadata(&tiff.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default());
        let item = |role: &str, band: usize| items.get(&(role.into(), band)).cloned();
        let names = (0..count).map(|band| item("description", band).unwrap_or_else(|| format!("band {}", band + 1)));
        // Brightness comes last, so that the bands keep their numbers.
        let names: Vec<String> = names.chain(is_colour.then(|| "brightness".into())).collect();
        let chosen = opening.choose(MenuKind::Band, &names, if is_colour { count } else { 0 })?;
        let extras = tiff.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
        let alpha = extras
            .iter()
            .position(|&kind| kind == 1 || kind == 2)
            .map(|place| count.saturating_sub(extras.len()) + place);
        let no_data = tiff.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse().ok());
        let mut samples = DecodingResult::U8(Vec::new());
        let layout = tiff.read_image_to_buffer(&mut samples).map_err(unreadable("TIFF"))?;
        if tiff.more_images()
            && tiff.next_image().is_ok()
            && tiff
                .find_tag_unsigned::<u32>(Tag::NewSubfileType)
                .is_ok_and(|kind| kind.is_none_or(|kind| kind & 1 == 0))
        {
            opening.notes.push("The TIFF has more pages or a mask. Only its first page is read.".into());
        }
        let number = |role, usual| item(role, chosen).and_then(|text| text.trim().parse().ok()).unwrap_or(usual);
        let name = item("description", chosen).or((chosen == count).then(|| "brightness".into())).unwrap_or_default();
        let label = item("unittype", chosen).map_or(name.clone(), |unit| format!("{name} ({unit})"));
        let strides = if layout.planes > 1 { [1, pixels] } else { [count, 1] };
        let (band, scale, offset) = ((chosen < count).then_some(chosen), number("scale", 1.0), number("offset", 0.0));
        Ok(Self {
            samples,
            strides,
            band,
            alpha: alpha.filter(|&alpha| alpha != chosen),
            no_data,
            scale,
            offset,
            label,
        })
    }

    fn sample(&self, pixel: usize, band: usize) -> f64 {
        let index = pixel * self.strides[0] + band * self.strides[1];
        match &self.samples {
            DecodingResult::U8(all) => all[index].into(),
            DecodingResult::U16(all) => all[index].into(),
            DecodingResult::U32(all) => all[index].into(),
            DecodingResult::U64(all) => all[index] as f64,
            DecodingResult::I8(all) => all[index].into(),
            DecodingResult::I16(all) => all[index].into(),
            DecodingResult::I32(all) => all[index].into(),
            DecodingResult::I64(all) => all[index] as f64,
            DecodingResult::F16(all) => all[index].into(),
            DecodingResult::F32(all) => all[index].into(),
            DecodingResult::F64(all) => all[index],
        }
    }

    /// NaN where there is no data.
    fn value(&self, pixel: usize) -> f64 {
        let single = matches!(self.samples, DecodingResult::F32(_));
        let is_absent =
            |value: f64| self.no_data.is_some_and(|code| code == value || (single && code as f32 == value as f32));
        let colour = || [0, 1, 2].map(|band| self.sample(pixel, band));
        match self.band {
            _ if self.alpha.is_some_and(|alpha| self.sample(pixel, alpha) == 0.0) => f64::NAN,
            Some(band) if is_absent(self.sample(pixel, band)) => f64::NAN,
            Some(band) => self.sample(pixel, band) * self.scale + self.offset,
            None if colour().into_iter().all(is_absent) => f64::NAN,
            None => brightness([colour()[0], colour()[1], colour()[2], 255.0]),
        }
    }
}

/// GDAL's `<Item sample="0" role="scale">0.1</Item>`, by role and band.
fn metadata(xml: &str) -> BTreeMap<(String, usize), String> {
    let (mut reader, mut items) = (quick_xml::Reader::from_str(xml), BTreeMap::new());
    while let Ok(event) = reader.read_event() {
        match event {
            Event::Eof => break,
            Event::Start(tag) => {
                let attribute = |name| Some(tag.try_get_attribute(name).ok()??.value.into_owned());
                if let Some(key) = attribute("role").zip(attribute("sample").and_then(|band| band.parse().ok())) {
                    items.extend(reader.read_text(tag.name()).ok().map(|text| (key, text.to_string())));
                }
            }
            _ => {}
        }
    }
    items
}
