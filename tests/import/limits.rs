//! Small files that would unpack to far too much are refused before they do.

use crate::command::{FOLDER, assert_refused, lidgpr};
use std::io::{Cursor, Read, Write};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{FOLDER}/formats/{name}")).unwrap()
}

/// A workbook with `old` replaced by `new` in all of its parts.
fn edited(name: &str, old: &str, new: &str) -> Vec<u8> {
    let mut given = ZipArchive::new(Cursor::new(fixture(name))).unwrap();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut found = false;
    for index in 0..given.len() {
        let mut entry = given.by_index(index).unwrap();
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        found |= text.contains(old);
        zip.start_file(String::from_utf8_lossy(entry.name_raw()), SimpleFileOptions::default()).unwrap();
        zip.write_all(text.replace(old, new).as_bytes()).unwrap();
    }
    assert!(found, "{old}");
    zip.finish().unwrap().into_inner()
}

/// The bytes with the first `old` replaced by `new`, which is as long.
fn patched(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    let place = bytes.windows(old.len()).position(|part| part == old).unwrap();
    bytes[place..place + new.len()].copy_from_slice(new);
    bytes
}

#[test]
fn a_gzip_file_is_measured_unpacked() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    member.write_all(&[b' '; 1_000_000]).unwrap();
    assert_refused("-", member.finish().unwrap().repeat(101), "unpacks to more than the limit of 100 MB");
}

#[test]
fn a_workbook_is_measured_by_its_cells() {
    let endless = "<table:table-row table:number-rows-repeated=\"999999\"><table:table-cell office:value-type=\"float\" \
                   office:value=\"1\" table:number-columns-repeated=\"90\"/></table:table-row></table:table>";
    assert_refused("-", edited("buoys.ods", "</table:table>", endless), "limit of 5,000,000 cells");
    let corner = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>";
    let far = lidgpr("import - --sheet Warm", edited("buoys.xlsx", "</sheetData>", corner));
    assert!(far.unwrap().1.contains("value from `temp`"));
}

#[test]
fn a_grid_or_a_picture_is_refused_by_its_stated_size() {
    let wide = patched(fixture("utm.tif"), b"\0\x01\x03\0\x01\0\0\0\x04\0\0\0", b"\0\x01\x04\0\x01\0\0\0\0\0\0\x40");
    assert_refused("-", wide, "1 to 25,000,000");
    let gif = b"GIF89a\xff\xff\xff\xff\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";
    assert_refused("-", gif, "65535 × 65535");
    assert_refused("formats/huge.nc", "", "has 10,000,000,000 values, and the limit is 25,000,000");
}
