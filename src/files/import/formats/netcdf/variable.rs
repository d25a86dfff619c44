//! What a variable is by the CF conventions, and how its stored numbers are unpacked.

use crate::files::import::cell::{names, unit};
use netcdf_reader::{NcAttrValue, NcDimension, NcType, NcVariable};

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Longitude,
    Latitude,
    X,
    Y,
    Time,
}

#[derive(Clone)]
pub struct Variable {
    /// With its groups, as in `forecast/temperature`.
    pub path: String,
    pub stored: NcVariable,
    pub axis: Option<Axis>,
    /// Whether the variable that is read fails to list it among its coordinates, and how many groups up from that it is.
    pub remoteness: (bool, usize),
    /// What its values are multiplied by, to be in the unit of their coordinate system.
    pub stretch: f64,
}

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

    pub fn unit(&self) -> String {
        if self.stretch == 1.0 { self.text("units") } else { String::new() }
    }

    pub fn label(&self) -> String {
        match self.unit().as_str() {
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
        let unit = self.text("units");
        match self.text("calendar").to_lowercase().as_str() {
            "" | "standard" | "gregorian" => {
                unit::calendar(&unit).map(|[start, step]| [start + unit::julian_lag(start), step])
            }
            "proleptic_gregorian" => unit::calendar(&unit),
            _ => None,
        }
    }

    pub fn find_axis(&self) -> Option<Axis> {
        let name = &self.stored.name;
        let unit = self.text("units").to_lowercase();
        let standard = self.text("standard_name");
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
    pub fn unpack(&self, values: &mut [f64]) {
        let single = self.stored.dtype == NcType::Float;
        let wrap = match self.stored.dtype {
            _ if !self.text("_Unsigned").eq_ignore_ascii_case("true") => 0.0,
            NcType::Byte => 256.0,
            NcType::Short => 65_536.0,
            NcType::Int => 4_294_967_296.0,
            _ => 0.0,
        };
        let signed_from = match self.stored.dtype {
            _ if !self.text("_Unsigned").eq_ignore_ascii_case("false") => f64::INFINITY,
            NcType::UByte => 128.0,
            NcType::UShort => 32_768.0,
            NcType::UInt => 2_147_483_648.0,
            _ => f64::INFINITY,
        };
        let stored = |n: f64| {
            if single {
                f64::from(n as f32)
            } else if n < 0.0 {
                n + wrap
            } else if n >= signed_from {
                n - 2.0 * signed_from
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
            let packed = stored(*value);
            let unpacked = stored(*value) * scale + offset;
            let judged = if late { unpacked } else { packed };
            *value = if absent.contains(&packed) || judged < low || judged > high || packed.abs() > 9e36 {
                f64::NAN
            } else {
                unpacked
            };
        }
    }
}
