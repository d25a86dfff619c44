//! The stored numbers of one page of a TIFF, from its strips or tiles.

use crate::{
    error::Result,
    files::import::{
        formats::{
            opening::unreadable,
            storage::{Kind, Storage},
        },
        grid::lattice::check_cells,
        report::refusal,
    },
};
use std::{
    borrow::Cow,
    io::{Cursor, Read},
};
use tiff::{decoder::Decoder, tags::Tag};

/// Of all bands together, once unpacked.
const BYTES: usize = 250_000_000;
const RESAVE: &str = "which is not read. Save it again with `gdal_translate -co COMPRESS=DEFLATE`.";

pub type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// A tag's whole numbers, or none if the page lacks it.
pub fn numbers(tiff: &mut Tiff, tag: Tag) -> Result<Vec<usize>> {
    let numbers = tiff.find_tag(tag).and_then(|value| value.map(|value| value.into_u64_vec()).transpose());
    let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
    Ok(numbers.map_err(unreadable("TIFF"))?.into_iter().flatten().map(size).collect())
}

pub fn number(tiff: &mut Tiff, tag: Tag, usual: usize) -> Result<usize> {
    Ok(numbers(tiff, tag)?.first().copied().unwrap_or(usual))
}

enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    /// With the tables that all chunks share.
    Jpeg(Vec<u8>),
}

impl Compression {
    fn of(tiff: &mut Tiff) -> Result<Self> {
        let name = match number(tiff, Tag::Compression, 1)? {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg(numbers(tiff, Tag::JPEGTables)?.into_iter().map(|byte| byte as u8).collect())),
            8 | 32_946 => return Ok(Self::Deflate),
            32_773 => return Ok(Self::PackBits),
            2..=4 => "CCITT".into(),
            34_887 => "LERC".into(),
            34_925 => "LZMA".into(),
            50_000 => "Zstandard".into(),
            50_001 => "WebP".into(),
            other => format!("method {other}"),
        };
        refusal(format!("The TIFF has {name} compression, {RESAVE}"))
    }

    /// At least `size` bytes, unless the chunk is damaged.
    fn unpack<'a>(&self, mut packed: &'a [u8], size: usize, row_bytes: usize) -> Option<Cow<'a, [u8]>> {
        let mut bytes = Vec::new();
        match self {
            Self::None => return Some(packed.into()),
            Self::Deflate => {
                _ = flate2::read::ZlibDecoder::new(packed).take(size as u64).read_to_end(&mut bytes).ok()?
            }
            Self::Lzw => {
                let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
                bytes.resize(size, 0);
                let mut filled = 0;
                while filled < size {
                    let done = decoder.decode_bytes(packed, &mut bytes[filled..]);
                    packed = &packed[done.consumed_in..];
                    filled += done.consumed_out;
                    if filled < size && (done.status.is_err() || done.consumed_in + done.consumed_out == 0) {
                        return None;
                    }
                }
            }
            Self::PackBits => {
                while bytes.len() < size {
                    match usize::from(*packed.split_off_first()?) {
                        count @ 0..128 => bytes.extend(packed.split_off(..=count)?),
                        128 => {}
                        count => bytes.extend(std::iter::repeat_n(*packed.split_off_first()?, 257 - count)),
                    }
                }
            }
            Self::Jpeg(tables) => {
                let whole = match tables.len().checked_sub(2) {
                    Some(end) => [&tables[..end], packed.get(2..)?].concat(),
                    None => packed.into(),
                };
                let picture = image::load_from_memory_with_format(&whole, image::ImageFormat::Jpeg).ok()?;
                let is_as_wide = picture.as_bytes().len() == row_bytes * picture.height() as usize;
                bytes = is_as_wide.then(|| picture.into_bytes())?;
            }
        }
        Some(bytes.into())
    }
}

pub struct Page {
    /// Columns and rows.
    pub size: [usize; 2],
    pub bands: usize,
    pub storage: Storage,
    /// The bands in each chunk: all of them, or one if each has a plane of its own.
    woven: usize,
    /// The columns and rows of a strip or a tile.
    chunk: [usize; 2],
    /// Where each chunk starts in the file, and its length.
    spans: Vec<(usize, usize)>,
    compression: Compression,
    predictor: usize,
}

impl Page {
    pub fn new(tiff: &mut Tiff, file: &[u8]) -> Result<Self> {
        let size = [number(tiff, Tag::ImageWidth, 0)?, number(tiff, Tag::ImageLength, 0)?];
        check_cells(size)?;
        let bits = number(tiff, Tag::BitsPerSample, 1)?;
        let kind = match number(tiff, Tag::SampleFormat, 1)? {
            1 | 4 => Kind::Unsigned,
            2 => Kind::Signed,
            3 => Kind::Float,
            _ => {
                return refusal(
                    "The TIFF holds complex numbers, which are not read. Save their size or their real part.",
                );
            }
        };
        let Some(storage) = Storage::new(kind, bits, file.starts_with(b"MM")) else {
            return refusal(format!("The TIFF has {bits} bits a number, {RESAVE}"));
        };
        for (tag, name) in [(Tag::Orientation, "an orientation"), (Tag::FillOrder, "a reversed fill order")] {
            if number(tiff, tag, 1)? != 1 {
                return refusal(format!("The TIFF has {name}, {RESAVE}"));
            }
        }
        let bands = number(tiff, Tag::SamplesPerPixel, 1)?;
        let (chunk, tags) = match number(tiff, Tag::TileWidth, 0)? {
            0 => (
                [size[0], number(tiff, Tag::RowsPerStrip, size[1])?.clamp(1, size[1])],
                [Tag::StripOffsets, Tag::StripByteCounts],
            ),
            width => ([width, number(tiff, Tag::TileLength, 1)?.max(1)], [Tag::TileOffsets, Tag::TileByteCounts]),
        };
        let bytes = |[columns, rows]: [f64; 2]| columns * rows * (bands * bits) as f64 / 8.0;
        let padded = [0, 1].map(|axis| size[axis].div_ceil(chunk[axis]) as f64 * chunk[axis] as f64);
        if bytes(size.map(|side| side as f64)) > BYTES as f64 || bytes(padded) > 2.0 * BYTES as f64 {
            return refusal("The TIFF unpacks to more than the limit of 250 MB. Save one band of it.");
        }
        let compression = Compression::of(tiff)?;
        // As in libtiff, only these two take a predictor.
        let is_predicted = matches!(compression, Compression::Lzw | Compression::Deflate);
        let predictor = if is_predicted { number(tiff, Tag::Predictor, 1)? } else { 1 };
        if (predictor > 1 && !bits.is_multiple_of(8)) || (predictor == 3 && kind != Kind::Float) {
            return refusal(format!("The TIFF has predictor {predictor} for such numbers, {RESAVE}"));
        }
        let woven = if number(tiff, Tag::PlanarConfiguration, 1)? == 2 { 1 } else { bands };
        let spans = numbers(tiff, tags[0])?.into_iter().zip(numbers(tiff, tags[1])?).collect();
        Ok(Self { size, bands, storage, woven, chunk, spans, compression, predictor })
    }

    /// Gives `visit` each pixel's place, row by row, with its number in `band`. A chunk that was never written holds
    /// `unwritten`.
    pub fn visit(&self, file: &[u8], band: usize, unwritten: f64, mut visit: impl FnMut(usize, f64)) -> Result<()> {
        let [across, down] = [0, 1].map(|axis| self.size[axis].div_ceil(self.chunk[axis]));
        let row_bytes = (self.chunk[0] * self.woven * self.storage.bits).div_ceil(8);
        let mut line = Vec::new();
        for index in 0..across * down {
            let corner = [index % across * self.chunk[0], index / across * self.chunk[1]];
            let [columns, rows] = [0, 1].map(|axis| self.chunk[axis].min(self.size[axis] - corner[axis]));
            let damaged = || refusal("The TIFF's pixels are damaged or cut short.");
            let Some(&(start, length)) = self.spans.get(band / self.woven * across * down + index) else {
                return damaged();
            };
            let unpack = || self.compression.unpack(file.get(start..)?.get(..length)?, rows * row_bytes, row_bytes);
            let bytes = if length == 0 { None } else { unpack().filter(|bytes| bytes.len() >= rows * row_bytes) };
            for row in 0..rows {
                line.clear();
                match &bytes {
                    Some(bytes) => {
                        self.decode(&bytes[row * row_bytes..][..row_bytes], band % self.woven, columns, &mut line)
                    }
                    None if length == 0 => line.resize(columns, unwritten),
                    None => return damaged(),
                }
                let first = (corner[1] + row) * self.size[0] + corner[0];
                line.iter().enumerate().for_each(|(column, &value)| visit(first + column, value));
            }
        }
        Ok(())
    }

    /// Appends the first `columns` numbers of one of a row's bands.
    fn decode(&self, row: &[u8], band: usize, columns: usize, line: &mut Vec<f64>) {
        let storage = self.storage;
        let places = (0..columns).map(|column| column * self.woven + band);
        match self.predictor {
            // Each number is the difference from the one to its left.
            2 => line.extend(places.scan(0, |sum: &mut u64, place| {
                *sum = sum.wrapping_add(storage.raw(row, place));
                Some(storage.value(*sum))
            })),
            // The row has all first bytes, then all second ones and so on, and each byte is such a difference.
            3 => {
                let mut row = row.to_vec();
                (self.woven..row.len()).for_each(|place| row[place] = row[place].wrapping_add(row[place - self.woven]));
                let bytes = |place: usize| row[place..].iter().step_by(self.chunk[0] * self.woven);
                line.extend(
                    places.map(|place| storage.value(bytes(place).fold(0, |raw, &byte| raw << 8 | u64::from(byte)))),
                );
            }
            _ => line.extend(places.map(|place| storage.value(storage.raw(row, place)))),
        }
    }
}
