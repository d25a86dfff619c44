//! Decodes pictures, which on the page the browser does.

use crate::{cli::Outcome, files::import::check_cells};
use jpeg_decoder::PixelFormat;
use std::io::Cursor;

/// Width and height, and four bytes a pixel.
type Picture = ([usize; 2], Vec<u8>);

/// `None` if the file is neither a PNG nor a JPEG.
pub fn decode(bytes: &[u8]) -> Outcome<Option<Picture>> {
    let picture = match bytes {
        [0x89, b'P', b'N', b'G', ..] => from_png(bytes),
        [0xff, 0xd8, 0xff, ..] => from_jpeg(bytes),
        _ => return Ok(None),
    };
    Ok(Some(picture.map_err(|error| format!("cannot read the picture: {error}"))?))
}

fn from_png(bytes: &[u8]) -> Outcome<Picture> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let size = [reader.info().width as usize, reader.info().height as usize];
    check_cells(size)?;
    let mut pixels = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let channels = reader.next_frame(&mut pixels)?.color_type.samples();
    Ok((size, rgba(&pixels, channels)))
}

fn from_jpeg(bytes: &[u8]) -> Outcome<Picture> {
    let mut decoder = jpeg_decoder::Decoder::new(bytes);
    decoder.read_info()?;
    let info = decoder.info().ok_or("it has no size")?;
    let size = [info.width, info.height].map(usize::from);
    check_cells(size)?;
    if !matches!(info.pixel_format, PixelFormat::L8 | PixelFormat::RGB24) {
        return Err("it is CMYK or has more than 8 bits; save it as a PNG".into());
    }
    Ok((size, rgba(&decoder.decode()?, info.pixel_format.pixel_bytes())))
}

fn rgba(pixels: &[u8], channels: usize) -> Vec<u8> {
    let widen = |pixel: &[u8]| {
        let alpha = if channels.is_multiple_of(2) { pixel[channels - 1] } else { 255 };
        if channels < 3 { [pixel[0], pixel[0], pixel[0], alpha] } else { [pixel[0], pixel[1], pixel[2], alpha] }
    };
    pixels.chunks_exact(channels).flat_map(widen).collect()
}
