//! Picks the variable, and reads it as a grid or as records.

use super::{coordinates, curved, dataset::Dataset, grid, records, variable::Variable};
use crate::{
    error::Result,
    files::import::{
        cell::names,
        choices::MenuKind,
        formats::{
            opening::{Content, Opening},
            system::System,
        },
        report::refusal,
    },
};
use std::{cmp::Reverse, collections::BTreeSet};

pub fn read(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    let mut dataset = Dataset::open(bytes)?;
    let named_by = |found: &Variable| ["bounds", "coordinates", "climatology"].map(|key| found.text(key)).join(" ");
    let auxiliary: String = dataset.variables.iter().map(|found| named_by(found) + " ").collect();
    let auxiliary: BTreeSet<&str> = auxiliary.split_whitespace().collect();
    let is_data = |found: &&Variable| {
        found.is_numbers()
            && found.axis.is_none()
            && !found.dimensions().is_empty()
            && !found.stored.is_coordinate_variable()
            && !auxiliary.contains(found.stored.name.as_str())
            && ["cf_role", "sample_dimension", "instance_dimension"].iter().all(|key| found.text(key).is_empty())
    };
    let data: Vec<&Variable> = dataset.variables.iter().filter(is_data).collect();
    let merit = |&place: &usize| {
        let found = data[place];
        let name = &data[place].stored.name;
        let is_flag = names::mentions(name, "qc flag flags mask error err bnds bounds count")
            || found.stored.attribute("flag_meanings").is_some();
        let is_usual = names::is(name, names::PLAIN_VALUE) || names::mentions(name, names::QUANTITY);
        (is_flag, Reverse(found.dimensions().len()), Reverse(found.stored.num_elements().unwrap_or(0)), !is_usual)
    };
    let Some(usual) = (0..data.len()).min_by_key(merit) else {
        return refusal("The NetCDF file has no variable of numbers besides its coordinates.");
    };
    let names: Vec<String> = data.iter().map(|found| found.path.clone()).collect();
    let variable = &data[opening.choose(MenuKind::Variable, &names, usual)?].clone();
    let system = coordinates::focus(&mut dataset, variable, &mut opening.warnings)?;
    let raster = match grid::axes(&dataset, variable) {
        Some(axes) => Some(grid::read(&dataset, variable, axes, opening)?),
        None => curved::read(&dataset, variable, opening)?,
    };
    let Some(mut raster) = raster else { return records::read(&dataset, variable, system, opening).map(Content::from) };
    // A projected grid's file may place this variable by its longitudes and latitudes.
    if let Some(system) = system.filter(|system| matches!(system, System::Degrees(_)) == raster.degrees) {
        system.give_to(&mut raster);
    }
    Ok(Content::Raster(raster))
}
