//! What a caller states about the data before it is read, with columns by name.

use super::{
    choices::{Angles, Choices, MenuKind, Role, Selection},
    source::Source,
};
use crate::{
    error::{Error, Result},
    scenario::Scenario,
};

/// What is known about the data. Whatever is left open is found from the data itself.
///
/// The fields are the flags of `lidgpr import`. A column is given by its name, its position from 1, or `"none"`. A
/// sheet, variable, level, band or layer is given by its name or its position.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the data is for.
    pub role: Option<Role>,
    /// The column of x, easting or longitude.
    pub x: Option<String>,
    /// The column of y, northing or latitude.
    pub y: Option<String>,
    /// The column of the measured value.
    pub value: Option<String>,
    /// The column that says who took each sample.
    pub agent: Option<String>,
    /// The column of times or dates.
    pub time: Option<String>,
    /// The table is a plain matrix, not points.
    pub matrix: Option<bool>,
    /// x and y are longitude and latitude.
    pub degrees: Option<bool>,
    /// How longitude and latitude are written.
    pub angles: Option<Angles>,
    /// The EPSG code of projected x and y, for exports to carry.
    pub epsg: Option<u16>,
    /// 01/02/2024 is in February.
    pub day_first: Option<bool>,
    /// 24-03-31 is in 2024.
    pub year_first: Option<bool>,
    /// 1,234 is a little over one.
    pub decimal_comma: Option<bool>,
    /// Codes such as −9999, and positions at 0, 0, are real readings.
    pub keep_codes: bool,
    /// Wild readings, and positions far from all others, are left out.
    pub drop_spikes: bool,
    /// The field changes with time.
    pub changing: Option<bool>,
    /// A workbook's sheet.
    pub sheet: Option<String>,
    /// A NetCDF file's variable, or one of the quantities that share a table's column of values.
    pub variable: Option<String>,
    /// One of several depths or other levels at each place, such as `"2"` for the second or `"depth=20"`.
    pub level: Option<String>,
    /// A TIFF's band.
    pub band: Option<String>,
    /// A GPX file's tracks, routes or waypoints.
    pub layer: Option<String>,
    /// The scenario whose field positions without values roam. It is the `paper` preset by default.
    pub into: Option<Scenario>,
}

impl Options {
    pub(crate) fn selection(&self) -> Selection {
        let parts = [
            (MenuKind::Sheet, &self.sheet),
            (MenuKind::Variable, &self.variable),
            (MenuKind::Level, &self.level),
            (MenuKind::Band, &self.band),
            (MenuKind::Layer, &self.layer),
        ];
        Selection(parts.into_iter().filter_map(|(kind, name)| Some((kind, name.clone()?))).collect())
    }

    /// The scenario for positions without values.
    pub(crate) fn field(&self) -> Result<Scenario> {
        self.into.clone().map_or_else(|| Scenario::preset("paper"), Ok)
    }

    fn stated_role(&self) -> Result<Option<Role>> {
        let is_logged = [&self.agent, &self.time].into_iter().flatten().any(|column| column != "none");
        match self.role {
            Some(Role::Logs) if self.matrix == Some(true) => {
                Err(Error::invalid("matrix", "a matrix can only be a field, not logs"))
            }
            Some(Role::Field) if is_logged => {
                let key = if self.agent.is_some() { "agent" } else { "time" };
                Err(Error::invalid(key, "agents and times are for logs, not for a field"))
            }
            None if self.matrix == Some(true) => Ok(Some(Role::Field)),
            role => Ok(role.or(is_logged.then_some(Role::Logs))),
        }
    }

    /// The guess, overruled by what is stated. An [`Error::Invalid`] has the name of the option at fault.
    pub(crate) fn choices(&self, source: &Source) -> Result<Choices> {
        let given = [&self.x, &self.y, &self.value, &self.agent, &self.time];
        let mut named = [None; 5];
        for (place, key) in ["x", "y", "value", "agent", "time"].into_iter().enumerate() {
            let found = given[place].as_deref().map(|text| column(source.columns(), text));
            named[place] = found.transpose().map_err(|problem| Error::invalid(key, problem))?;
        }
        let position = named[0].flatten().zip(named[1].flatten()).map(Into::into);
        let guess = source.guess_for(self.stated_role()?, position);
        let guessed = [guess.x, guess.y, guess.value, guess.agent, guess.time];
        // A guess gives way where an option has taken its column, and takes one that the options have set free.
        let mut freed =
            guessed[..3].iter().zip(named).filter(|(old, new)| new.is_some() && !named.contains(&Some(**old)));
        let [x, y, value, agent, time] = std::array::from_fn(|place| match named[place] {
            Some(column) => column,
            None if guessed[place].is_none() || !named.contains(&Some(guessed[place])) => guessed[place],
            None => freed.next().filter(|_| place < 3).and_then(|(&old, _)| old),
        });
        let degrees = self.degrees.unwrap_or_else(|| self.angles.is_some() || source.are_degrees(x, y));
        if self.epsg.is_some() && degrees {
            return Err(Error::invalid("epsg", "it is for projected x and y, and these are degrees"));
        }
        // A value that is stated makes a field of what looked like positions alone.
        let is_field = self.role.is_none() && value.is_some() && guess.value.or(agent).or(time).is_none();
        let role = if is_field { Role::Field } else { guess.role };
        if self.into.is_some() && (role == Role::Field || value.is_some()) {
            return Err(Error::invalid("into", "it is for logs of positions alone, whose value is `none`"));
        }
        Ok(Choices {
            role,
            matrix: self.matrix.unwrap_or(guess.matrix && named == [None; 5]),
            x,
            y,
            value,
            agent,
            time,
            degrees,
            angles: self.angles,
            epsg: self.epsg,
            day_first: self.day_first,
            year_first: self.year_first,
            decimal_comma: self.decimal_comma,
            keep_codes: self.keep_codes,
            drop_spikes: self.drop_spikes,
            changing: self.changing,
        })
    }
}

fn column(names: &[String], text: &str) -> Result<Option<usize>, String> {
    let loosely = |name: &String| {
        let bare = name.split(['(', '[']).next().unwrap_or_default().trim();
        [name, bare].iter().any(|name| name.to_lowercase() == text.to_lowercase())
    };
    let position = text.parse::<usize>().ok().filter(|place| (1..=names.len()).contains(place)).map(|place| place - 1);
    match names.iter().position(|name| name == text).or(position).or_else(|| names.iter().position(loosely)) {
        Some(column) => Ok(Some(column)),
        None if text == "none" => Ok(None),
        None if names.is_empty() => Err("a grid or a picture has no columns to choose from".into()),
        None => Err(format!("there is no column `{text}`; the file has {}", names[..names.len().min(40)].join(", "))),
    }
}
