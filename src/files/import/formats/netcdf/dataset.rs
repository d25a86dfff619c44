//! A file's variables and their values.

use super::variable::{Axis, Variable};
use crate::{
    error::Result,
    files::import::{
        cell::names,
        choices::MenuKind,
        formats::opening::{Opening, shortened, unreadable},
        report::refusal,
        table::limits::CELLS,
    },
    words::{grouped, significant},
};
use netcdf_reader::{NcDimension, NcFile, NcGroup, NcMetadataMode, NcOpenOptions, NcSliceInfo, NcSliceInfoElem};

/// The most levels that are offered by name.
const LEVELS: u64 = 10_000;

pub struct Dataset {
    file: NcFile,
    pub variables: Vec<Variable>,
}

/// Dimensions that are held at one index.
pub type Held = Vec<(NcDimension, u64)>;

impl Dataset {
    pub fn open(bytes: &[u8]) -> Result<Self> {
        let options = NcOpenOptions {
            metadata_mode: NcMetadataMode::Lossy,
            max_chunk_bytes: 8 * CELLS,
            max_read_bytes: 8 * CELLS,
            // One chunk can span every frame, and must not be unpacked again for each.
            chunk_cache_bytes: 8 * CELLS,
            chunk_cache_slots: 50_021,
            ..NcOpenOptions::default()
        };
        let file = NcFile::from_bytes_with_options(bytes, options).map_err(unreadable("NetCDF file"))?;
        let mut variables = Vec::new();
        gather(file.root_group().map_err(unreadable("NetCDF file"))?, "", &mut variables);
        Ok(Self { file, variables })
    }

    /// The variable that gives the coordinates along a dimension.
    pub fn coordinate(&self, dimension: &NcDimension) -> Option<&Variable> {
        let along = || {
            self.variables
                .iter()
                .filter(|found| found.is_numbers() && found.dimensions() == std::slice::from_ref(dimension))
        };
        along().find(|found| found.stored.name == dimension.name).or_else(|| along().find(|found| found.axis.is_some()))
    }

    pub fn is_time(&self, dimension: &NcDimension) -> bool {
        self.coordinate(dimension)
            .map_or(dimension.name.eq_ignore_ascii_case("time"), |found| found.axis == Some(Axis::Time))
    }

    /// The values with the last dimension running fastest, and NaN where missing.
    pub fn values(&self, variable: &Variable, held: &[(NcDimension, u64)]) -> Result<Vec<f64>> {
        let index = |dimension| held.iter().find(|entry| &entry.0 == dimension).map(|entry| entry.1);
        check_size(variable, variable.dimensions().iter().filter(|&dimension| index(dimension).is_none()))?;
        let select = |dimension| {
            index(dimension)
                .map_or(NcSliceInfoElem::Slice { start: 0, end: dimension.size, step: 1 }, NcSliceInfoElem::Index)
        };
        let selections: Vec<NcSliceInfoElem> = variable.dimensions().iter().map(select).collect();
        let values = if selections.is_empty() {
            self.file.read_variable_as_f64(&variable.path)
        } else {
            self.file.read_variable_slice_as_f64(&variable.path, &NcSliceInfo { selections })
        };
        let mut values = values.map_err(unreadable("NetCDF file"))?.into_raw_vec_and_offset().0;
        variable.unpack(&mut values);
        values.iter_mut().for_each(|value| *value *= variable.stretch);
        Ok(values)
    }

    /// The same for a small variable, with no more digits than were stored.
    pub fn short_values(&self, variable: &Variable, held: &[(NcDimension, u64)]) -> Result<Vec<f64>> {
        let values = self.values(variable, held)?;
        Ok(if variable.is_single() && variable.stretch == 1.0 {
            values.into_iter().map(shortened).collect()
        } else {
            values
        })
    }

    pub fn texts(&self, variable: &Variable) -> Result<Vec<String>> {
        check_size(variable, variable.stored.dimensions.iter())?;
        self.file.read_variable_as_strings(&variable.path).map_err(unreadable("NetCDF file"))
    }

    /// Holds each dimension at one index. The user picks it for the first that has several.
    pub fn hold(&self, dimensions: Vec<&NcDimension>, opening: &mut Opening) -> Result<Held> {
        let mut held = Held::new();
        let mut offered = false;
        for dimension in dimensions {
            let mut index = 0;
            if dimension.size > 1 && !std::mem::replace(&mut offered, true) {
                let coordinate = self.coordinate(dimension).filter(|_| dimension.size <= LEVELS);
                let levels = coordinate.map(|found| self.short_values(found, &[])).transpose()?;
                let name = |place: usize| match levels.as_ref().and_then(|levels| levels.get(place)) {
                    Some(&level) => format!("{} = {}", dimension.name, significant(level, 9)),
                    None => format!("{} {}", dimension.name, place + 1),
                };
                let names: Vec<String> = (0..dimension.size.min(LEVELS) as usize).map(name).collect();
                index = opening.choose(MenuKind::Level, &names, 0)? as u64;
            } else if dimension.size > 1 {
                opening.warnings.push(format!(
                    "Only the first of {} along `{}` is read.",
                    dimension.size,
                    names::tidy(&dimension.name)
                ));
            }
            held.push((dimension.clone(), index));
        }
        Ok(held)
    }
}

pub fn check_size<'a>(variable: &Variable, dimensions: impl Iterator<Item = &'a NcDimension>) -> Result<usize> {
    let size = dimensions.fold(1, |size: u64, dimension| size.saturating_mul(dimension.size));
    let name = names::tidy(&variable.path);
    match size {
        0 => refusal(format!("The variable `{name}` is empty.")),
        _ if size > CELLS as u64 => refusal(format!(
            "The variable `{name}` has {} values, and the limit is {}.",
            grouped(size),
            grouped(CELLS as u64)
        )),
        _ => Ok(size as usize),
    }
}

fn gather(group: &NcGroup, prefix: &str, into: &mut Vec<Variable>) {
    for stored in &group.variables {
        let mut variable = Variable {
            path: format!("{prefix}{}", stored.name),
            stored: stored.clone(),
            axis: None,
            remoteness: (false, 0),
            stretch: 1.0,
        };
        variable.axis = variable.find_axis();
        into.push(variable);
    }
    group.groups.iter().for_each(|inner| gather(inner, &format!("{prefix}{}/", inner.name), into));
}
