//! PNG, JPEG, GIF, WebP and BMP pictures as fields of brightness, turned as their EXIF data asks.

use super::opening::{Content, unreadable};
use crate::{
    error::Result,
    files::import::grid::{
        lattice::check_cells_within,
        raster::{PIXELS, Raster},
    },
};
use image::{DynamicImage, GenericImageView, ImageDecoder, ImageFormat, ImageReader, metadata::Orientation};
use std::io::Cursor;

pub fn is_one(bytes: &[u8]) -> bool {
    match image::guess_format(bytes) {
        // A header such as `BMI,x,y` starts as a BMP does, but has no zero bytes.
        Ok(ImageFormat::Bmp) => bytes.get(6..10) == Some(&[0; 4]),
        Ok(format) => matches!(format, ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif | ImageFormat::WebP),
        Err(_) => false,
    }
}

pub fn read(bytes: &[u8]) -> Result<Content> {
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(unreadable("picture"))?;
    let mut decoder = reader.into_decoder().map_err(unreadable("picture"))?;
    let (width, height) = decoder.dimensions();
    let deep = decoder.color_type().bytes_per_pixel() > decoder.color_type().channel_count();
    check_cells_within([width as usize, height as usize], if deep { PIXELS / 2 } else { PIXELS })?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut picture = DynamicImage::from_decoder(decoder).map_err(unreadable("picture"))?;
    picture.apply_orientation(orientation);
    let size = [picture.width() as usize, picture.height() as usize];
    Ok(Content::Raster(if deep {
        let pixels = picture.into_rgba16();
        Raster::of_picture(size, pixels.pixels().map(|pixel| pixel.0.map(|level| f64::from(level) / 257.0)), 6)?
    } else {
        Raster::of_picture(size, picture.pixels().map(|(_, _, pixel)| pixel.0.map(f64::from)), 4)?
    }))
}
