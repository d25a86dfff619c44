//! A grid as a field: one frame, or several that follow each other in time.

use super::lattice::{Frame, Lattice, check_cells_within};
use crate::{
    error::Result,
    files::import::{
        cell::names::tidy,
        choices::{Change, Choices},
        report::{DOTS, Dot, Preview, Standing, counted, refusal},
        rows::outliers::{self, Numbers},
    },
    scenario::{geo::Projection, limits},
    words::rounded,
    world::{COORDINATES, Point, grid::Domain},
};

/// A picture needs no more cells than the finest grid has test points.
const PICTURE_CELLS: usize = limits::GRID_SIDE * limits::GRID_SIDE;
/// The most frames of a field that changes.
pub const FRAMES: usize = 1_000;
/// Enough for a phone's camera.
pub const PIXELS: usize = 52_000_000;

#[derive(Clone, Default)]
pub struct Raster {
    /// Of the first and last cells' centres, along x and along y.
    pub extent: [[f64; 2]; 2],
    pub frames: Vec<Frame>,
    /// The frames that hold codes such as −9999, by their place, with those codes as values.
    unmasked: Vec<(usize, Frame)>,
    /// How many cells hold such a code, and the first of the codes.
    codes: Option<(usize, f64)>,
    /// The rising time of each frame, if there are several.
    pub times: Vec<f64>,
    /// The times are seconds since 1970.
    pub dated: bool,
    /// The file says that x and y are longitude and latitude.
    pub degrees: bool,
    /// Their EPSG code, unless they are those of WGS 84.
    pub datum: Option<u16>,
    pub projection: Option<Projection>,
    /// The file has no coordinates, so the lattice is the plain one.
    pub is_unplaced: bool,
    /// What x, y and the value are called.
    pub labels: [String; 3],
    /// The file's columns and rows, and how many of its cells hold a value.
    size: [usize; 2],
    filled: usize,
}

/// Rec. 709's weights of red, green and blue.
pub const LUMA: [f64; 3] = [2126.0, 7152.0, 722.0];
pub const LUMA_SUM: f64 = 1e4;

/// NaN if the pixel is transparent. Every channel runs from 0 to 255.
fn brightness([red, green, blue, alpha]: [f64; 4]) -> f64 {
    if alpha < 128.0 { f64::NAN } else { (LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue) / LUMA_SUM }
}

impl Raster {
    /// `cells` come row by row, with NaN where masked.
    pub fn new(lattice: Lattice, cells: Vec<f64>) -> Self {
        Self::within(limits::FIELD_POINTS, lattice, cells)
    }

    /// Averages square blocks of cells if there are more than `most`.
    pub fn within(most: usize, lattice: Lattice, mut cells: Vec<f64>) -> Self {
        let codes = outliers::take_codes(&mut cells, Numbers::Cells);
        let mut raster = Self::averaged(most, lattice, cells.iter().copied());
        if let Some(&(_, first)) = codes.first() {
            raster.codes = Some((codes.len(), first));
            codes.into_iter().for_each(|(place, code)| cells[place] = code);
            raster.unmasked.push((0, lattice.averaged(lattice.block(most), cells.into_iter()).0));
        }
        raster
    }

    fn averaged(most: usize, lattice: Lattice, cells: impl Iterator<Item = f64>) -> Self {
        let block = lattice.block(most);
        let (frame, filled) = lattice.averaged(block, cells);
        Self { extent: lattice.extent(block), frames: vec![frame], size: lattice.size, filled, ..Self::default() }
    }

    /// Adds the frame of a raster on the same lattice.
    pub fn push(&mut self, later: Self) {
        self.extent = later.extent;
        self.size = later.size;
        self.unmasked.extend(later.unmasked.into_iter().map(|(place, frame)| (self.frames.len() + place, frame)));
        self.codes = [self.codes, later.codes].into_iter().flatten().reduce(|a, b| (a.0 + b.0, a.1));
        self.frames.extend(later.frames);
        self.filled += later.filled;
    }

    /// Brightness, kept to `digits` figures. The top row comes first.
    pub fn of_picture(size: [usize; 2], pixels: impl Iterator<Item = [f64; 4]>, digits: usize) -> Result<Self> {
        check_cells_within(size, PIXELS)?;
        let mut raster = Self::averaged(PICTURE_CELLS, Lattice::plain(size), pixels.map(brightness));
        raster.change_values(|value| rounded(value, digits));
        raster.labels[2] = "brightness".into();
        raster.is_unplaced = true;
        Ok(raster)
    }

    /// Gives a raster on the plain lattice the centre of its top left cell, and the steps to the next column and row.
    pub fn place(&mut self, first: Point, pitch: Point) {
        let top = self.size[1] as f64 - 1.0;
        self.extent =
            [self.extent[0].map(|x| first[0] + x * pitch[0]), self.extent[1].map(|y| first[1] + (top - y) * pitch[1])];
        self.is_unplaced = false;
    }

    pub fn change_values(&mut self, change: impl Fn(f64) -> f64) {
        let frames = self.frames.iter_mut().chain(self.unmasked.iter_mut().map(|(_, frame)| frame));
        frames.flatten().flatten().flatten().for_each(|value| *value = change(*value));
    }

    /// The raster in the scenario's coordinates.
    pub fn placed(&self, choices: &Choices, preview: &mut Preview) -> Result<Self> {
        let [columns, rows] = self.size;
        let count = self.frames.len();
        if self.filled == 0 {
            return refusal("Every cell is transparent or marked as having no data.");
        }
        if !self.extent.as_flattened().iter().all(|edge| edge.abs() <= COORDINATES[1]) {
            return refusal("The grid's coordinates are beyond ±10¹², or are not numbers.");
        }
        let mut placed = self.clone();
        preview.read = self.filled;
        match self.codes {
            Some((cells, _)) if choices.keep_codes => {
                preview.read += cells;
                placed.unmasked.drain(..).for_each(|(place, frame)| placed.frames[place] = frame);
            }
            Some((cells, code)) => {
                let text =
                    format!("Masked {} with a code for a missing value, such as {code}.", counted(cells, "cell"));
                preview.ask(text, "They are real readings", Change::KeepCodes);
            }
            None => {}
        }
        preview.skipped = count * columns * rows - preview.read;
        let times = if count > 1 { format!(", at {}", counted(count, "time")) } else { String::new() };
        preview.summary = format!("A field of {} by {}{times}.", counted(columns, "column"), counted(rows, "row"));
        if preview.skipped > 0 {
            preview.notes.push(format!("Masked {} with no data.", counted(preview.skipped, "cell")));
        }
        let [nx, ny] = [self.frames[0][0].len(), self.frames[0].len()];
        if [nx, ny] != self.size {
            preview.notes.push(format!("It is resampled to {nx} by {ny}, by averaging blocks of cells."));
        }
        if self.is_unplaced {
            preview.notes.push("It has no coordinates, so its cells get the size 1.".into());
            placed.projection = None;
        }
        let [x, y] = self.extent;
        let on_globe = x.iter().all(|edge| edge.abs() <= 540.0) && y.iter().all(|edge| edge.abs() <= 91.0);
        if choices.degrees && !on_globe {
            return refusal("The grid's coordinates are not longitudes and latitudes.");
        } else if choices.degrees {
            placed.project(&mut preview.reasons);
        } else if let Some(code) = choices.epsg {
            placed.projection = Some(Projection::Epsg { code });
        } else if on_globe
            && !self.degrees
            && self.projection.is_none()
            && x[1] - x[0] < 0.1 * nx as f64
            && y[0].abs() > 1.0
        {
            let text = "The grid's coordinates are used as they stand, but look like longitude and latitude.";
            preview.ask(text.into(), "They are degrees", Change::Degrees(true));
        }
        preview.labels = placed.labels.each_ref().map(|label| tidy(label));
        placed.draw(preview);
        Ok(placed)
    }

    fn project(&mut self, reasons: &mut Vec<String>) {
        let middle = self.extent.map(|[low, high]| (low + high) / 2.0);
        let projection = Projection::of_grid(middle, self.datum);
        let centre = projection.centre().unwrap_or(middle);
        let at = projection.kilometres(middle).unwrap_or_default();
        for (axis, length) in Projection::degree_lengths(centre).into_iter().enumerate() {
            self.extent[axis] = self.extent[axis].map(|edge| at[axis] + length * (edge - middle[axis]));
        }
        let [east, north] = projection.labels().unwrap_or_default();
        reasons.push(format!("Longitude and latitude are scaled to {east} and {north}."));
        self.labels[0] = east;
        self.labels[1] = north;
        self.projection = Some(projection);
    }

    /// The first frame, thinned.
    fn draw(&self, preview: &mut Preview) {
        let frame = &self.frames[0];
        let extent = Domain { x: self.extent[0], y: self.extent[1] };
        let size = [frame[0].len(), frame.len()];
        let stride = Lattice::plain(size).block(DOTS);
        let share =
            |place: usize, axis: usize| if size[axis] > 1 { place as f64 / (size[axis] - 1) as f64 } else { 0.5 };
        let sides = [extent.width(), extent.height()];
        preview.cell =
            Some([0, 1].map(|axis| sides[axis] * stride.min(size[axis]) as f64 / (size[axis] - 1).max(1) as f64));
        for (row, cells) in frame.iter().enumerate().step_by(stride) {
            let filled = cells.iter().enumerate().step_by(stride).filter(|(_, value)| value.is_some());
            let at = |column| extent.at([share(column, 0), share(row, 1)]);
            preview.dots.extend(filled.map(|(column, &value)| Dot { at: at(column), value, standing: Standing::Used }));
        }
    }
}
