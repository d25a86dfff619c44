//! A file's variables, what each is by the CF conventions, and their values unpacked.

use crate::{
    files::import::{
        cell::{names, unit},
        choices::MenuKind,
        formats::opening::{Opening, shortened, unreadable},
        report::refusal,
        table::limits::CELLS,
    },
    util::{
        error::Result,
        words::{grouped, significant},
    },
};
use netcdf_reader::{
    NcAttrValue, NcDimension, NcFile, NcGroup, NcMetadataMode, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, NcType,
    NcVariable,
};

/// The most levels that are offered by name.
const LEVELS: u64 = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Longitude,
    Latitude,
    X,
    Y,
    Time,
}

pub struct Variable {
    /// With its groups, as in `forecast/temperature`.
    pub path: String,
    pub stored: NcVariable,
    pub axis: Option<Axis>,
}

pub struct Dataset {
    file: NcFile,
    pub variables: Vec<Variable>,
}

/// Dimensions that are held at one index.
pub type Held = Vec<(NcDimension, u64)>;

impl Variable {
    pub fn text(&self, attribute: &str) -> String {
        let text = self.stored.attribute(attribute).and_then(|given| given.value.as_string()).unwrap_or_default();
        text.trim_matches(['\0', ' ']).into()
    }

    fn numbers(&self, attribute: &str) -> Vec<f64> {
        self.stored.attribute(attribute).and_then(|given| given.value.as_f64_vec()).unwrap_or_default()
    }

    pub fn is_text(&self) -> bool {
        matches!(self.stored.dtype, NcType::Char | NcType::String)
    }

    pub fn is_numbers(&self) -> bool {
        self.stored.dtype.is_primitive() && !self.is_text()
    }

    /// Without the last of a variable of characters, which only spells its texts.
    pub fn dimensions(&self) -> &[NcDimension] {
        let all = &self.stored.dimensions;
        &all[..all.len().saturating_sub(usize::from(self.stored.dtype == NcType::Char))]
    }

    pub fn label(&self) -> String {
        match self.text("units").as_str() {
            "" | "1" => self.stored.name.clone(),
            unit => format!("{} ({unit})", self.stored.name),
        }
    }

    /// Whether its values carry no more digits than single precision does.
    pub fn is_single(&self) -> bool {
        self.stored.dtype == NcType::Float
            || self.stored.attribute("scale_factor").is_some_and(|scale| matches!(scale.value, NcAttrValue::Floats(_)))
    }

    /// The unit of a time, if its dates are those of the real calendar. Models also count years of 360 or 365 days.
    pub fn calendar(&self) -> Option<[f64; 2]> {
        let real = matches!(
            self.text("calendar").to_lowercase().as_str(),
            "" | "standard" | "gregorian" | "proleptic_gregorian"
        );
        unit::calendar(&self.text("units")).filter(|_| real)
    }

    fn find_axis(&self) -> Option<Axis> {
        let (name, unit, standard) = (&self.stored.name, self.text("units").to_lowercase(), self.text("standard_name"));
        let towards = unit.strip_prefix("degree").unwrap_or_default().trim_start_matches(['s', '_', ' ']);
        let is = |letter: &str, list: &str| self.text("axis").eq_ignore_ascii_case(letter) || names::is(name, list);
        let is_named = |list| names::is(name, list) && (unit.is_empty() || unit.starts_with("deg"));
        Some(match (towards, standard.as_str()) {
            _ if !self.is_numbers() => return None,
            (_, "projection_x_coordinate" | "grid_longitude") => Axis::X,
            (_, "projection_y_coordinate" | "grid_latitude") => Axis::Y,
            ("east" | "e", _) | (_, "longitude") => Axis::Longitude,
            ("north" | "n", _) | (_, "latitude") => Axis::Latitude,
            _ if is_named(names::LONGITUDE) => Axis::Longitude,
            _ if is_named(names::LATITUDE) => Axis::Latitude,
            _ if is("X", "x easting") => Axis::X,
            _ if is("Y", "y northing") => Axis::Y,
            _ if unit.contains(" since ") || self.text("axis") == "T" || name.eq_ignore_ascii_case("time") => {
                Axis::Time
            }
            _ => return None,
        })
    }

    /// Masks and unpacks stored numbers, in the order that CF gives.
    fn unpack(&self, values: &mut [f64]) {
        let single = self.stored.dtype == NcType::Float;
        let wrap = match self.stored.dtype {
            _ if self.text("_Unsigned") != "true" => 0.0,
            NcType::Byte => 256.0,
            NcType::Short => 65_536.0,
            NcType::Int => 4_294_967_296.0,
            _ => 0.0,
        };
        let stored = |n: f64| {
            if single {
                f64::from(n as f32)
            } else if n < 0.0 {
                n + wrap
            } else {
                n
            }
        };
        // What the library writes where nothing was written. That for floats is beyond any value that is kept.
        let unwritten = match self.stored.dtype {
            NcType::Short if wrap == 0.0 => Some(-32_767.0),
            NcType::UShort => Some(65_535.0),
            NcType::Int => Some(-2_147_483_647.0),
            _ => None,
        };
        let fill = self.numbers("_FillValue").first().copied().or(unwritten);
        let absent: Vec<f64> = fill.into_iter().chain(self.numbers("missing_value")).map(stored).collect();
        let first = |attribute, usual: f64| self.numbers(attribute).first().copied().unwrap_or(usual);
        let [scale, offset] = [first("scale_factor", 1.0), first("add_offset", 0.0)];
        let [low, high] = <[f64; 2]>::try_from(self.numbers("valid_range"))
            .unwrap_or([first("valid_min", f64::NAN), first("valid_max", f64::NAN)]);
        // Against CF, some files give the valid range of packed integers in unpacked units.
        let is_float = |name: &&str| {
            self.stored
                .attribute(name)
                .is_some_and(|given| matches!(given.value, NcAttrValue::Floats(_) | NcAttrValue::Doubles(_)))
        };
        let late = !single
            && self.stored.dtype != NcType::Double
            && ["valid_range", "valid_min", "valid_max"].iter().any(is_float);
        let [low, high] = if late { [low, high] } else { [low, high].map(stored) };
        for value in values {
            let (packed, unpacked) = (stored(*value), stored(*value) * scale + offset);
            let judged = if late { unpacked } else { packed };
            *value = if absent.contains(&packed) || judged < low || judged > high || packed.abs() > 9e36 {
                f64::NAN
            } else {
                unpacked
            };
        }
    }
}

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
        Ok(values)
    }

    /// The same for a small variable, with no more digits than were stored.
    pub fn short_values(&self, variable: &Variable, held: &[(NcDimension, u64)]) -> Result<Vec<f64>> {
        let values = self.values(variable, held)?;
        Ok(if variable.is_single() { values.into_iter().map(shortened).collect() } else { values })
    }

    pub fn texts(&self, variable: &Variable) -> Result<Vec<String>> {
        check_size(variable, variable.stored.dimensions.iter())?;
        self.file.read_variable_as_strings(&variable.path).map_err(unreadable("NetCDF file"))
    }

    /// Holds each dimension at one index. The user picks it for the first that has several.
    pub fn hold(&self, dimensions: Vec<&NcDimension>, opening: &mut Opening) -> Result<Held> {
        let (mut held, mut offered) = (Held::new(), false);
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
                opening.notes.push(format!(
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
    let (size, name) =
        (dimensions.fold(1, |size: u64, dimension| size.saturating_mul(dimension.size)), names::tidy(&variable.path));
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
        let mut variable = Variable { path: format!("{prefix}{}", stored.name), stored: stored.clone(), axis: None };
        variable.axis = variable.find_axis();
        into.push(variable);
    }
    group.groups.iter().for_each(|inner| gather(inner, &format!("{prefix}{}/", inner.name), into));
}
