//! Files packed with gzip or zip. What they unpack to is measured before it is kept.

use super::{guard::guarded, opening::unreadable};
use crate::{
    error::Result,
    files::{READ_BYTES, import::report::refusal},
    words::megabytes,
};
use std::{
    borrow::Cow,
    io::{self, Cursor, Read},
};
use zip::ZipArchive;

/// A workbook's XML takes several times the bytes of the same table as text.
const WORKBOOK_BYTES: usize = 3 * READ_BYTES;
const ENTRIES: usize = 10_000;

pub type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;
/// A file's name and its bytes.
pub type File<'a> = (String, Cow<'a, [u8]>);

fn too_large<T>(limit: usize) -> Result<T> {
    refusal(format!("The file unpacks to more than the limit of {}.", megabytes(limit as f64)))
}

pub fn open_zip(bytes: &[u8]) -> Result<Zip<'_>> {
    ZipArchive::new(Cursor::new(bytes)).map_err(unreadable("workbook or zip archive"))
}

pub fn has(zip: &Zip, name: &str) -> bool {
    zip.index_for_name(name).is_some()
}

/// Trusts the stated sizes to refuse quickly, and then checks them, as they can lie.
fn check_size(zip: &mut Zip, limit: usize) -> Result<()> {
    if zip.len() > ENTRIES {
        return refusal(format!("The archive has more than the limit of {ENTRIES} files."));
    }
    if zip.decompressed_size().is_some_and(|size| size > limit as u128) {
        return too_large(limit);
    }
    let mut left = limit as u64;
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(unreadable("archive"))?;
        let size = io::copy(&mut entry.take(left + 1), &mut io::sink()).map_err(unreadable("archive"))?;
        let Some(rest) = left.checked_sub(size) else { return too_large(limit) };
        left = rest;
    }
    Ok(())
}

/// The files within, or else the file itself. A workbook stays whole.
pub fn unpack<'a>(name: &str, bytes: &'a [u8]) -> Result<Vec<File<'a>>> {
    guarded("archive", || match bytes {
        [0x1f, 0x8b, ..] => {
            let reader = || flate2::read::MultiGzDecoder::new(bytes).take(READ_BYTES as u64 + 1);
            let size = io::copy(&mut reader(), &mut io::sink()).map_err(unreadable("gzip file"))? as usize;
            if size > READ_BYTES {
                return too_large(READ_BYTES);
            }
            let mut inner = Vec::with_capacity(size);
            reader().read_to_end(&mut inner).map_err(unreadable("gzip file"))?;
            if inner.starts_with(b"PK") {
                return refusal("The file is an archive within an archive. Unpack it first.");
            }
            Ok(vec![(name.trim_end_matches(".gz").into(), inner.into())])
        }
        [b'P', b'K', 3, 4, ..] => {
            let mut zip = open_zip(bytes)?;
            if !["[Content_Types].xml", "content.xml"].iter().any(|name| has(&zip, name)) {
                return entries(zip);
            }
            check_size(&mut zip, WORKBOOK_BYTES)?;
            Ok(vec![(name.into(), bytes.into())])
        }
        _ => Ok(vec![(name.into(), bytes.into())]),
    })
}

fn entries(mut zip: Zip) -> Result<Vec<File<'static>>> {
    check_size(&mut zip, READ_BYTES)?;
    let mut files: Vec<File> = Vec::new();
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index).map_err(unreadable("archive"))?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        let file = name.rsplit('/').next().unwrap_or_default().to_lowercase();
        if let Some((_, what)) =
            [(".shp", "a zipped shapefile"), (".kml", "KMZ")].iter().find(|(end, _)| file.ends_with(end))
        {
            return refusal(format!("The file is {what}, which is not read. Save it as GeoJSON or CSV."));
        }
        if !(file.is_empty() || file.starts_with('.') || file.starts_with("readme")) {
            let mut bytes = Vec::new();
            entry.read_to_end(&mut bytes).map_err(unreadable("archive"))?;
            if bytes.starts_with(b"PK\x03\x04") {
                return refusal("The file is an archive of workbooks or archives. Unpack it first.");
            }
            files.push((name, bytes.into()));
        }
    }
    if files.is_empty() { refusal("The archive holds no files.") } else { Ok(files) }
}
