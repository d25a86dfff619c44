//! Files that have been read once, and can be previewed and imported with any choices.

use super::{
    arrays::{self, Column, Grid},
    cell::names::tidy,
    choices::{Change, Choices, Menu, Role, Selection},
    columns::{
        angles,
        explain::explain,
        guess::{Guess, guess},
        profile::Profile,
        split,
    },
    formats::{
        archive, decode,
        opening::{Content, Opening},
        sidecars,
    },
    grid::{matrix, raster::Raster},
    join, levels, quantities,
    report::{DOTS, Dot, FAR_VALUE, Preview, Standing, refusal},
    rows::records::Records,
    scene::{
        build::{self, Data},
        logs::Logs,
        verdict,
    },
    table::Table,
};
use crate::{
    error::{Error, Result},
    files::{READ_BYTES, export::projection_of},
    scenario::{Scenario, geo::Projection, limits},
    words::megabytes,
};

pub struct Source {
    name: String,
    content: Content,
    profiles: Vec<Profile>,
    menus: Vec<Menu>,
    /// What was noted and asked while reading.
    opened: Preview,
}

fn stem(path: &str) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
    tidy(file.rsplit_once('.').map_or(file, |(stem, _)| stem))
}

fn check_bytes(bytes: usize) -> Result<()> {
    let [needs, limit] = [bytes, READ_BYTES].map(|size| megabytes(size as f64));
    if bytes > READ_BYTES { Err(Error::TooLarge { what: "The file".into(), needs, limit }) } else { Ok(()) }
}

impl Source {
    /// Files by name and bytes. Several must be tables: one agent each, or readings and their stations.
    pub fn open(given: &[(&str, &[u8])], selection: &Selection) -> Result<Self> {
        check_bytes(given.iter().map(|file| file.1.len()).sum())?;
        let mut files = Vec::new();
        for (name, bytes) in given {
            files.extend(archive::unpack(name, bytes)?);
            check_bytes(files.iter().map(|file| file.1.len()).sum())?;
        }
        let (beside, files): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| sidecars::is_one(&file.0));
        if let Some((name, _)) = beside.first().filter(|_| files.is_empty()) {
            return refusal(format!("{} only describes a grid. Import it together with the grid.", tidy(name)));
        }
        if files.len() > limits::AGENTS {
            return refusal(format!("There are {} files, and the limit is {}.", files.len(), limits::AGENTS));
        }
        let mut opened = Preview::default();
        let mut menus = Vec::new();
        let mut tables = Vec::<(String, Table)>::new();

        for (path, bytes) in &files {
            // Robots' folders often hold files of one name.
            let is_shared = files.iter().filter(|other| stem(&other.0) == stem(path)).count() > 1;
            let mut own = if is_shared { tidy(path) } else { stem(path) };
            if own.is_empty() || tables.iter().any(|table| table.0 == own) {
                own = format!("{own} {}", tables.len() + 1).trim().into();
            }
            let mut opening = Opening { selection, stem: stem(path), menus: Vec::new(), warnings: Vec::new() };
            let mut content = decode::read(bytes, &mut opening).map_err(|error| match files.len() {
                1 => error,
                _ => Error::Unreadable(format!("{}: {error}", tidy(path))),
            })?;
            if let Content::Raster(raster) = &mut content {
                sidecars::apply(&beside, raster, &mut opening.warnings)?;
            }
            let prefix = if files.len() > 1 { format!("{own}: ") } else { String::new() };
            opened.warnings.extend(opening.warnings.iter().map(|note| format!("{prefix}{note}")));
            if let Content::Table(table) = &mut content {
                let mut later = Preview::default();
                split::positions(table, if tables.is_empty() { &mut opened } else { &mut later });
            }
            if tables.is_empty() {
                menus = opening.menus;
            }
            match content {
                _ if files.len() == 1 => return Self::new(stem(path), content, menus, opened, selection),
                Content::Table(table) => tables.push((own, *table)),
                Content::Raster(_) => {
                    return refusal(format!("{} is a grid or a picture, which is imported alone.", tidy(path)));
                }
            }
        }
        if tables.is_empty() {
            return refusal("There is no file to read.");
        }
        let (name, table) = join::together(&tables, &mut opened)?;
        Self::new(name.unwrap_or_else(|| stem(given[0].0)), table.into(), menus, opened, selection)
    }

    fn new(
        name: String,
        mut content: Content,
        menus: Vec<Menu>,
        mut opened: Preview,
        selection: &Selection,
    ) -> Result<Self> {
        let mut opening = Opening { selection, stem: String::new(), menus, warnings: Vec::new() };
        let mut profiles = Vec::new();
        if let Content::Table(table) = &mut content {
            quantities::keep_one(table, &mut opening)?;
            profiles = Profile::all(table);
            if levels::keep_one(table, &profiles, &mut opening)? {
                profiles = Profile::all(table);
            }
        }
        opened.warnings.extend(opening.warnings);
        Self { name, content, profiles, menus: opening.menus, opened }.check(selection)
    }

    /// A part that was asked for in a file without such parts is a mistake, and must not pass.
    fn check(self, selection: &Selection) -> Result<Self> {
        match selection.0.iter().find(|(kind, _)| self.menus.iter().all(|menu| menu.kind != *kind)) {
            Some((kind, _)) => refusal(format!("The file has no {}s to choose from.", kind.noun())),
            None => Ok(self),
        }
    }

    /// A picture's brightness, from its pixels with the top row first. Transparent pixels are masked.
    pub fn picture(name: &str, width: usize, height: usize, rgba: &[u8]) -> Result<Self> {
        let pixels = rgba.as_chunks::<4>().0.iter().map(|pixel| pixel.map(f64::from));
        let raster = Raster::of_picture([width, height], pixels, 4)?;
        if rgba.len() != 4 * width * height {
            return refusal(format!("The picture's pixels do not fill its size of {width} × {height}."));
        }
        Self::new(stem(name), Content::Raster(raster), Vec::new(), Preview::default(), &Selection::default())
    }

    pub fn of_columns(columns: &[(&str, Column)], selection: &Selection) -> Result<Self> {
        let mut table = arrays::table(columns)?;
        let mut opened = Preview::default();
        split::positions(&mut table, &mut opened);
        Self::new(String::new(), table.into(), Vec::new(), opened, selection)
    }

    pub fn of_grid(grid: &Grid, selection: &Selection) -> Result<Self> {
        let mut opened = Preview::default();
        let raster = arrays::raster(grid, &mut opened.warnings)?;
        Self::new(String::new(), Content::Raster(raster), Vec::new(), opened, selection)
    }

    fn table(&self) -> Option<&Table> {
        if let Content::Table(table) = &self.content { Some(table) } else { None }
    }

    /// The sheets, variables, bands or levels that there are to choose from.
    pub fn menus(&self) -> &[Menu] {
        &self.menus
    }

    /// Empty for a grid or a picture.
    pub fn columns(&self) -> &[String] {
        self.table().map_or(&[], |table| &table.names)
    }

    /// The first five rows of data.
    pub fn head(&self) -> Vec<Vec<String>> {
        let Some(table) = self.table() else { return Vec::new() };
        let row = |row| (0..table.width()).map(|column| table.cell(row, column).into()).collect();
        (0..table.len().min(5)).map(row).collect()
    }

    pub fn guess(&self) -> Choices {
        self.guess_for(None, None)
    }

    /// The best guess once the role is known, which matters where columns have no names. `position` holds the columns
    /// that the user has chosen for x and y.
    pub fn guess_for(&self, role: Option<Role>, position: Option<[usize; 2]>) -> Choices {
        match &self.content {
            Content::Table(table) => self.guess_columns(table, role, position).choices,
            Content::Raster(_) => {
                Choices { role: role.unwrap_or_default(), degrees: self.are_degrees(None, None), ..Choices::default() }
            }
        }
    }

    /// A chosen position guides the other guesses where none is found without it.
    fn guess_columns(&self, table: &Table, role: Option<Role>, position: Option<[usize; 2]>) -> Guess {
        let own = guess(table, &self.profiles, role, None);
        let position = position.filter(|columns| own.choices.x.is_none() && columns.iter().all(|&c| c < table.width()));
        if position.is_some() { guess(table, &self.profiles, role, position) } else { own }
    }

    /// Whether two columns, or a grid's axes, look like longitude and latitude.
    pub fn are_degrees(&self, x: Option<usize>, y: Option<usize>) -> bool {
        match &self.content {
            Content::Table(table) => x.zip(y).is_some_and(|(x, y)| angles::are_degrees(table, [x, y])),
            Content::Raster(raster) => raster.degrees && !raster.is_unplaced,
        }
    }

    /// Reads the data, but neither fits nor builds a scenario.
    pub fn preview(&self, choices: &Choices) -> Result<Preview> {
        Ok(self.data(choices, None, &[])?.1)
    }

    /// A scenario that is ready to run, with all that there is to say about it. `current` gives the field for a file of
    /// positions alone.
    pub fn import(&self, choices: &Choices, current: &Scenario) -> Result<(Scenario, Preview)> {
        let (scenario, mut preview, rows) = self.attempt(choices, current, &[])?;
        match self.table().zip(choices.value) {
            Some(_) if choices.drop_spikes && !rows.is_empty() => {
                self.attempt(choices, current, &rows).map(|(scenario, preview, _)| (scenario, preview))
            }
            Some((table, column)) if !preview.wild.is_empty() => {
                let places =
                    rows.iter().map(|&row| format!("`{}` in {}", table.cell(row, column), table.row_name(row)));
                let text = verdict::wild(&preview.wild, places.collect());
                let marks = preview.wild.iter().take(DOTS).map(|&[x, y, _]| Dot {
                    at: [x, y],
                    value: None,
                    standing: Standing::Spike,
                });
                preview.dots.extend(marks);
                // The rows that lie far from all values are among these, and are named once.
                preview.questions.retain(|question| !question.text.contains(FAR_VALUE));
                preview.ask(text, if rows.len() == 1 { "Drop it" } else { "Drop them" }, Change::DropSpikes);
                Ok((scenario, preview))
            }
            _ => Ok((scenario, preview)),
        }
    }

    /// An import without the `dropped` rows, and the rows of the readings that its fit found wild.
    fn attempt(
        &self,
        choices: &Choices,
        current: &Scenario,
        dropped: &[usize],
    ) -> Result<(Scenario, Preview, Vec<usize>)> {
        let anchor = projection_of(current).filter(|known| known.centre().is_some());
        let (data, mut preview, records) = self.data(choices, anchor, dropped)?;
        let scenario = build::scenario(self.name.clone(), data, choices, current, &mut preview)?;
        let rows = records.map(|records| records.rows_of(&preview.wild)).unwrap_or_default();
        Ok((scenario, preview, rows))
    }

    /// `anchor` is the projection of the current field, which paths over it must share.
    pub(super) fn data(
        &self,
        choices: &Choices,
        anchor: Option<Projection>,
        dropped: &[usize],
    ) -> Result<(Data, Preview, Option<Records>)> {
        let mut read = None;
        let mut preview = self.opened.clone();
        let data = match (&self.content, choices.role) {
            (Content::Raster(_), Role::Logs) => return refusal("A grid or a picture can only be a field, not logs."),
            (Content::Raster(raster), Role::Field) => Data::Grid(raster.placed(choices, &mut preview)?),
            (Content::Table(table), Role::Field) if choices.matrix => {
                Data::Grid(matrix::read(table, choices, &mut preview.warnings)?.placed(choices, &mut preview)?)
            }
            (Content::Table(table), role) => {
                let anchor = anchor.filter(|_| choices.value.is_none());
                let records = read.insert(Records::read(table, choices, anchor, dropped, &mut preview)?);
                let guess = self.guess_columns(table, Some(role), choices.x.zip(choices.y).map(Into::into));
                // Agents that the user has chosen are left as they are.
                let by_place = choices.agent == guess.choices.agent;
                explain(table, guess, choices, &mut preview);
                match role {
                    Role::Field => Data::Points(records.samples.clone(), records.projection.clone()),
                    Role::Logs => Data::Logs(
                        Logs::new(table, choices, records, by_place, &mut preview.warnings)?,
                        records.projection.clone(),
                    ),
                }
            }
        };
        preview.questions.retain(|question| question.answers.iter().all(|(_, change)| !change.holds(choices)));
        Ok((data, preview, read))
    }
}
