//! The flags of `lidgpr import`.

use crate::files::import::{self, Angles, Role};
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum As {
    /// A true field for four simulated agents to roam
    Field,
    /// Samples to replay or, without values, paths over a field
    Logs,
}

#[derive(clap::Args)]
#[command(
    after_help = "COL is a column's name, its position from 1, or `none`. A sheet, variable, level, band or layer \
                        can be given by its position too. What is left out is guessed."
)]
pub struct Options {
    /// A table, workbook, GPX, GeoJSON, GeoTIFF, NetCDF, ESRI grid or picture, or - for standard input. Several logs
    /// become one agent each
    #[arg(required = true, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// What the data is
    #[arg(long = "as", value_name = "ROLE")]
    pub(super) role: Option<As>,
    /// The column of x, easting or longitude
    #[arg(long, value_name = "COL")]
    pub(super) x: Option<String>,
    /// The column of y, northing or latitude
    #[arg(long, value_name = "COL")]
    pub(super) y: Option<String>,
    /// The column of the measured value
    #[arg(long, value_name = "COL")]
    pub(super) value: Option<String>,
    /// The column that says who took each sample
    #[arg(long, value_name = "COL")]
    pub(super) agent: Option<String>,
    /// The column of times or dates
    #[arg(long, value_name = "COL")]
    pub(super) time: Option<String>,
    /// The table is a plain matrix, not points
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(conflicts_with_all = ["x", "y", "value", "agent", "time"])]
    pub(super) matrix: Option<bool>,
    /// x and y are longitude and latitude
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) degrees: Option<bool>,
    /// How longitude and latitude are written
    #[arg(long, value_name = "FORM")]
    pub(super) angles: Option<Angles>,
    /// The EPSG code of projected x and y, such as 32610, for exports to carry
    #[arg(long, value_name = "CODE", value_parser = clap::value_parser!(u16).range(1_024..32_767))]
    pub(super) epsg: Option<u16>,
    /// 01/02/2024 is in February
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) day_first: Option<bool>,
    /// 24-03-31 is in 2024
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) year_first: Option<bool>,
    /// 1,234 is a little over one
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) decimal_comma: Option<bool>,
    /// Keep codes such as -9999, and positions at 0, 0, as real readings
    #[arg(long)]
    pub(super) keep_codes: bool,
    /// Leave out wild readings, and positions far from all others
    #[arg(long)]
    pub(super) drop_spikes: bool,
    /// The field under the logs changes with time
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) changing: Option<bool>,
    /// A workbook's sheet
    #[arg(long, value_name = "NAME")]
    pub(super) sheet: Option<String>,
    /// A NetCDF file's variable, or one of the quantities that share a table's column of values
    #[arg(long, value_name = "NAME")]
    pub(super) variable: Option<String>,
    /// One of several depths or other levels at each place: 2 for the second, or depth=20
    #[arg(long, value_name = "NAME")]
    pub(super) level: Option<String>,
    /// A TIFF's band
    #[arg(long, value_name = "NAME")]
    pub(super) band: Option<String>,
    /// A GPX file's tracks, routes or waypoints
    #[arg(long, value_name = "NAME")]
    pub(super) layer: Option<String>,
    /// The file's code page, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<String>,
    /// The scenario whose field a file of positions roams [default: the paper preset]
    #[arg(long, value_name = "SCENARIO")]
    pub(super) into: Option<PathBuf>,
    /// Save the scenario here, instead of printing it
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Also give the reasons behind the guesses
    #[arg(long)]
    pub(super) explain: bool,
}

impl Options {
    /// All but `into`, which takes reading a file.
    pub(super) fn stated(&self) -> import::Options {
        import::Options {
            role: self.role.map(|role| match role {
                As::Field => Role::Field,
                As::Logs => Role::Logs,
            }),
            x: self.x.clone(),
            y: self.y.clone(),
            value: self.value.clone(),
            agent: self.agent.clone(),
            time: self.time.clone(),
            matrix: self.matrix,
            degrees: self.degrees,
            angles: self.angles,
            epsg: self.epsg,
            day_first: self.day_first,
            year_first: self.year_first,
            decimal_comma: self.decimal_comma,
            keep_codes: self.keep_codes,
            drop_spikes: self.drop_spikes,
            changing: self.changing,
            sheet: self.sheet.clone(),
            variable: self.variable.clone(),
            level: self.level.clone(),
            band: self.band.clone(),
            layer: self.layer.clone(),
            into: None,
        }
    }
}
