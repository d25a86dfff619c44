//! One band's values, with GDAL's tags for no data, scale, offset and names.

use crate::{
    error::Result,
    files::import::{
        choices::MenuKind,
        formats::opening::{Opening, unreadable},
        grid::raster::brightness,
        report::refusal,
    },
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

pub type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// The band that is read, among all the file's samples.
pub struct Band {
    samples: DecodingResult,
    /// From one pixel to the next and from one band to the next, in samples.
    strides: [usize; 2],
    /// `None` for the brightness of red, green and blue.
    band: Option<usize>,
    alpha: Option<usize>,
    no_data: Option<f64>,
    scale: f64,
    offset: f64,
    pub label: String,
}

impl Band {
    pub fn read(tiff: &mut Tiff, size: [usize; 2], opening: &mut Opening) -> Result<Self> {
        let colours = tiff.colortype().map_err(unreadable("TIFF"))?;
        let count = usize::from(colours.num_samples());
        let is_colour = matches!(colours, ColorType::RGB(_) | ColorType::RGBA(_));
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
            opening.warnings.push("The TIFF has more pages or a mask. Only its first page is read.".into());
        }
        let number = |role, usual| item(role, chosen).and_then(|text| text.trim().parse().ok()).unwrap_or(usual);
        let name = item("description", chosen).or((chosen == count).then(|| "brightness".into())).unwrap_or_default();
        let label = item("unittype", chosen).map_or(name.clone(), |unit| format!("{name} ({unit})"));
        let strides = if layout.planes > 1 { [1, pixels] } else { [count, 1] };
        let band = (chosen < count).then_some(chosen);
        let scale = number("scale", 1.0);
        let offset = number("offset", 0.0);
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

    pub fn is_single(&self) -> bool {
        matches!(self.samples, DecodingResult::F32(_))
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
    pub fn value(&self, pixel: usize) -> f64 {
        let single = self.is_single();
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
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut items = BTreeMap::new();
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
