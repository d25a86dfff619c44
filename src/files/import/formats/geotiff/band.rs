//! One band's values, with GDAL's tags for no data, scale, offset and names, and any mask.

use super::page::{Page, Tiff, number, numbers};
use crate::{
    error::Result,
    files::import::{
        choices::MenuKind,
        formats::opening::{Opening, unreadable},
        grid::raster::{LUMA, LUMA_SUM},
        report::refusal,
    },
};
use quick_xml::{escape::unescape, events::Event};
use std::collections::BTreeMap;
use tiff::tags::Tag;

const GDAL_METADATA: Tag = Tag::Unknown(42_112);
/// A mask is looked for among this many pages.
const PAGES: usize = 64;

pub struct Band {
    /// Row by row, with NaN where there is no data.
    pub cells: Vec<f64>,
    pub label: String,
}

fn text(tiff: &mut Tiff, tag: Tag) -> Result<String> {
    let text = tiff.find_tag(tag).and_then(|value| value.map(|value| value.into_string()).transpose());
    Ok(text.map_err(unreadable("TIFF"))?.unwrap_or_default())
}

/// Whether the first three bands are red, green and blue. Grey levels are values, whichever end is drawn white.
fn is_colour(tiff: &mut Tiff, page: &Page) -> Result<bool> {
    let kind = match number(tiff, Tag::PhotometricInterpretation, 1)? {
        0 | 1 => return Ok(false),
        2 => return Ok(page.bands >= 3),
        3 => "a palette",
        5 => "CMYK colours",
        6 => "YCbCr colours",
        _ => "CIELab or other colours",
    };
    refusal(format!("The TIFF has {kind}. Only grey, RGB and bands of values are read."))
}

impl Band {
    pub fn read(tiff: &mut Tiff, page: &Page, file: &[u8], opening: &mut Opening) -> Result<Self> {
        let is_colour = is_colour(tiff, page)?;
        let items = metadata(&text(tiff, GDAL_METADATA)?);
        let item = |role: &str, band: usize| items.get(&(role.into(), band)).cloned();
        let names =
            (0..page.bands).map(|band| item("description", band).unwrap_or_else(|| format!("band {}", band + 1)));
        // Brightness comes last, so that the bands keep their numbers.
        let names: Vec<String> = names.chain(is_colour.then(|| "brightness".into())).collect();
        let chosen = opening.choose(MenuKind::Band, &names, if is_colour { page.bands } else { 0 })?;
        let figure = |what: &str, text: Option<String>| match text.filter(|text| !text.trim().is_empty()) {
            Some(text) => {
                text.trim().parse::<f64>().map(Some).or_else(|_| refusal(format!("The TIFF's {what} is not a number.")))
            }
            None => Ok(None),
        };
        let no_data = figure("value for no data", Some(text(tiff, Tag::GdalNodata)?))?;
        let scale = figure("scale", item("scale", chosen))?.unwrap_or(1.0);
        let offset = figure("offset", item("offset", chosen))?.unwrap_or(0.0);
        let is_single = page.storage.is_single();
        let is_absent =
            |value: f64| no_data.is_some_and(|code| code == value || (is_single && code as f32 == value as f32));
        let unwritten = no_data.unwrap_or(0.0);
        let mut cells = vec![0.0; page.size[0] * page.size[1]];
        if chosen < page.bands {
            let unpacked = |value: f64| if is_absent(value) { f64::NAN } else { value * scale + offset };
            page.visit(file, chosen, unwritten, |pixel, value| cells[pixel] = unpacked(value))?;
        } else {
            let mut is_filled = vec![false; cells.len()];
            for (band, weight) in LUMA.into_iter().enumerate() {
                page.visit(file, band, unwritten, |pixel, value| {
                    cells[pixel] += weight * value;
                    is_filled[pixel] |= !is_absent(value);
                })?;
            }
            cells
                .iter_mut()
                .zip(is_filled)
                .for_each(|(cell, is_filled)| *cell = if is_filled { *cell / LUMA_SUM } else { f64::NAN });
        }
        let mut mask = |page: &Page, band: usize| {
            page.visit(file, band, 0.0, |pixel, opacity| {
                if opacity == 0.0 {
                    cells[pixel] = f64::NAN
                }
            })
        };
        let extras = numbers(tiff, Tag::ExtraSamples)?;
        let alpha = extras
            .iter()
            .position(|&kind| kind == 1 || kind == 2)
            .map(|place| page.bands.saturating_sub(extras.len()) + place);
        alpha.filter(|&alpha| alpha != chosen).map_or(Ok(()), |alpha| mask(page, alpha))?;
        mask_page(tiff, page, file, opening)?.map_or(Ok(()), |page| mask(&page, 0))?;
        let name =
            item("description", chosen).or((chosen == page.bands).then(|| "brightness".into())).unwrap_or_default();
        Ok(Self { cells, label: item("unittype", chosen).map_or(name.clone(), |unit| format!("{name} ({unit})")) })
    }
}

/// The first page's mask, among the overviews that follow it.
fn mask_page(tiff: &mut Tiff, first: &Page, file: &[u8], opening: &mut Opening) -> Result<Option<Page>> {
    let mut mask = None;
    for _ in 0..PAGES {
        if !tiff.more_images() {
            break;
        }
        tiff.next_image().map_err(unreadable("TIFF"))?;
        match number(tiff, Tag::NewSubfileType, 0)? {
            kind if kind & 1 == 1 => {}
            kind if kind & 4 == 4 => mask = Some(Page::new(tiff, file)?),
            _ => {
                opening.warnings.push("The TIFF has more pages, and only its first is read.".into());
                break;
            }
        }
    }
    match mask {
        Some(mask) if mask.size != first.size || mask.bands != 1 => {
            refusal("The TIFF's mask has another size than its pixels, or several bands, which is not read.")
        }
        mask => Ok(mask),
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
                    // GDAL escapes the text once itself, and once more as XML.
                    items.extend(reader.read_text(tag.name()).ok().map(|text| (key, unescaped(&unescaped(&text)))));
                }
            }
            _ => {}
        }
    }
    items
}

fn unescaped(text: &str) -> String {
    unescape(text).map_or(text.into(), String::from)
}
