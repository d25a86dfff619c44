//! The small files beside a grid that place it: a world file, a `.prj`, or GDAL's `.aux.xml`.

use super::{archive::File, system::System};
use crate::{
    error::Result,
    files::{
        import::{cell::names::tidy, grid::raster::Raster, report::refusal},
        text,
    },
};

const WORLD_FILES: [&str; 10] = [".tfw", ".tifw", ".tiffw", ".wld", ".pgw", ".pngw", ".jgw", ".jpgw", ".gfw", ".bpw"];
const OTHERS: [&str; 8] = [".prj", ".aux.xml", ".msk", ".ovr", ".tif.xml", ".vat.dbf", ".vat.cpg", ".cpg"];
/// What a `.aux.xml` can hold that would change the grid's values or places.
const UNREAD: [&str; 5] = ["GeoTransform", "GCPList", "NoDataValue", "Scale", "Offset"];

fn ends_with(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.to_lowercase().ends_with(ending))
}

pub fn is_one(name: &str) -> bool {
    ends_with(name, &WORLD_FILES) || ends_with(name, &OTHERS)
}

/// As GDAL does, it takes a world file and a `.prj` only where the grid itself is silent.
pub fn apply(sidecars: &[File], raster: &mut Raster, warnings: &mut Vec<String>) -> Result<()> {
    for (name, bytes) in sidecars {
        let text = || text::decode(bytes).map(|decoded| decoded.text);
        let shown = tidy(name);
        if ends_with(name, &[".msk"]) {
            return refusal(format!("{shown} is a mask in a file of its own, which is not read. {MERGE}"));
        } else if ends_with(name, &WORLD_FILES) && raster.is_unplaced {
            let numbers: Option<Vec<f64>> =
                text()?.split_whitespace().map(|word| word.replace(',', ".").parse().ok()).collect();
            match numbers.as_deref() {
                Some(&[across, 0.0, 0.0, down, x, y]) if across > 0.0 && down < 0.0 => {
                    raster.place([x, y], [across, down])
                }
                Some([_, _, _, _, _, _]) => {
                    return refusal(format!(
                        "The world file {shown} turns or flips the grid, which is not read. {MERGE}"
                    ));
                }
                _ => return refusal(format!("The world file {shown} must hold six numbers.")),
            }
        } else if ends_with(name, &[".prj"]) && !raster.degrees && raster.projection.is_none() {
            set_system(raster, &text()?, &shown, warnings)?;
        } else if ends_with(name, &[".aux.xml"]) {
            let text = text()?;
            if let Some(element) = UNREAD.iter().find(|element| text.contains(&format!("<{element}"))) {
                return refusal(format!("{shown} gives the grid a {element}, which is not read from there. {MERGE}"));
            }
            let system = || text.split_once("<SRS")?.1.split_once('>')?.1.split('<').next();
            if let Some(system) = system().and_then(|system| quick_xml::escape::unescape(system).ok()) {
                set_system(raster, &system, &shown, warnings)?;
            }
        }
    }
    Ok(())
}

const MERGE: &str = "Save all of it as one GeoTIFF, as gdal_translate does.";

fn set_system(raster: &mut Raster, text: &str, name: &str, warnings: &mut Vec<String>) -> Result<()> {
    match System::read(text, warnings)? {
        Some(system) => system.give_to(raster),
        None => {
            warnings.push(format!("The coordinate system in {name} is not well-known text, so exports will have none."))
        }
    }
    Ok(())
}
