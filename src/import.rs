//! Data to a fitted [`Scenario`]: from [`files`], from a [`table`] of columns or from a [`grid`].
//!
//! Each gives the scenario that `lidgpr import` would, with its warnings. What the data leaves ambiguous is refused,
//! and [`Options`] settles it.

pub use crate::files::import::{Angles, Column, Grid, Options, Role};
use crate::{
    error::Result,
    files::import::{self, Preview, Source},
    scenario::Scenario,
};

/// A scenario that is ready to run, and what there is to say about it in whole sentences.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The data, with a kernel, a prior mean and a noise that are fitted to it.
    pub scenario: Scenario,
    /// What was left out, what may have been misread, and where the map is poor. Show these to the user.
    pub warnings: Vec<String>,
    /// What was read, and how well the fit predicts it.
    pub notes: Vec<String>,
    /// The reasons behind sound guesses.
    pub reasons: Vec<String>,
}

impl Imported {
    fn new(scenario: Scenario, preview: Preview) -> Self {
        let doubts = preview.questions.into_iter().map(|question| question.text);
        let warnings = preview.warnings.into_iter().chain(doubts).collect();
        let notes = [preview.summary].into_iter().filter(|line| !line.is_empty()).chain(preview.notes).collect();
        Self { scenario, warnings, notes, reasons: preview.reasons }
    }
}

fn import(source: &Source, options: &Options) -> Result<Imported> {
    let (scenario, preview) = source.import(&options.choices(source)?, &options.field()?)?;
    Ok(Imported::new(scenario, preview))
}

/// Imports files, each given by its name and its bytes. The bytes decide the format.
///
/// Several tables become one agent each, unless one of them gives the positions of the others' stations.
///
/// ```
/// use lidgpr::import::{self, Options};
///
/// let csv = "x,y,lead,zinc\n0,0,5,10\n1,0,6,20\n0,1,7,40\n1,1,8,NA\n";
/// let mut options = Options::default();
/// options.value = Some("zinc".into());
/// let soil = import::files(&[("soil.csv", csv.as_bytes())], &options)?;
/// assert!(soil.warnings[0].starts_with("Skipped 1 row"));
/// # Ok::<(), lidgpr::Error>(())
/// ```
pub fn files(files: &[(&str, &[u8])], options: &Options) -> Result<Imported> {
    import(&Source::open(files, &options.selection())?, options)
}

/// Imports named columns of equal length.
///
/// `options` gives them their roles. A role that it leaves open is found as in a file, so pass only the columns that
/// you mean, or state `"none"`.
///
/// ```
/// use lidgpr::import::{self, Column, Options};
///
/// let columns = [
///     ("buoy", Column::Text(&["Ada", "Bo", "Ada", "Bo"])),
///     ("when", Column::Dates(&[1_714_521_600.0, 1_714_521_600.0, 1_714_525_200.0, 1_714_525_200.0])),
///     ("east", Column::Numbers(&[0.0, 40.0, 5.0, 35.0])),
///     ("north", Column::Numbers(&[0.0, 30.0, 8.0, 21.0])),
///     ("salinity", Column::Numbers(&[31.2, 33.0, 31.4, 32.7])),
/// ];
/// let mut options = Options::default();
/// options.time = Some("when".into());
/// let buoys = import::table(&columns, &options)?;
/// assert!(buoys.notes.contains(&"2 agents over 2 steps of 1 hour, from 2024-05-01 00:00 to 2024-05-01 01:00.".into()));
/// # Ok::<(), lidgpr::Error>(())
/// ```
pub fn table(columns: &[(&str, Column)], options: &Options) -> Result<Imported> {
    import(&Source::of_columns(columns, &options.selection())?, options)
}

/// Imports a grid as a field for simulated agents to sweep.
///
/// ```
/// use lidgpr::import::{self, Grid, Options};
///
/// let heights = [120.0, 124.0, 131.0, 118.0, f64::NAN, 127.0];
/// let mut hill = Grid::new(&heights, [3, 2]);
/// hill.x = Some(&[500.0, 530.0, 560.0]);
/// hill.y = Some(&[200.0, 230.0]);
/// let imported = import::grid(&hill, &Options::default())?;
/// assert!(imported.notes.contains(&"Masked 1 cell with no data.".into()));
/// # Ok::<(), lidgpr::Error>(())
/// ```
pub fn grid(grid: &Grid, options: &Options) -> Result<Imported> {
    import(&Source::of_grid(grid, &options.selection())?, options)
}

/// Fits the prior mean, σ_f², length scale and noise again, to the scenario's logs or else to its field.
///
/// The kind of kernel stays as it is, and a time scale is fitted if the kernel has one.
pub fn fit(scenario: &Scenario) -> Result<Imported> {
    let mut preview = Preview::default();
    Ok(Imported::new(import::fit(scenario, &mut preview)?, preview))
}
