//! Data to a fitted scenario.

use super::{
    convert::{exception, floats, from_json, refusal},
    scenario::Scenario,
    threads::on_all_cores,
};
use lidgpr::import::{self, Column, Grid, Imported, Options};
use pyo3::{prelude::*, pybacked::PyBackedBytes};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// A scenario, its warnings and its notes.
type Outcome = PyResult<(Scenario, Vec<String>, Vec<String>)>;

fn outcome(py: Python<'_>, work: impl FnOnce() -> Result<Imported, lidgpr::Error> + Send) -> Outcome {
    let imported = on_all_cores(py, work)?.map_err(exception)?;
    Ok((Scenario(imported.scenario), imported.warnings, imported.notes))
}

fn set<T: DeserializeOwned>(option: &mut T, value: Value) -> serde_json::Result<()> {
    serde_json::from_value(value).map(|value| *option = value)
}

fn read_options(text: &str) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in from_json::<Map<String, Value>>("options", text)? {
        let stated = match key.as_str() {
            "role" => set(&mut options.role, value),
            "x" => set(&mut options.x, value),
            "y" => set(&mut options.y, value),
            "value" => set(&mut options.value, value),
            "agent" => set(&mut options.agent, value),
            "time" => set(&mut options.time, value),
            "matrix" => set(&mut options.matrix, value),
            "degrees" => set(&mut options.degrees, value),
            "angles" => set(&mut options.angles, value),
            "epsg" => set(&mut options.epsg, value),
            "day_first" => set(&mut options.day_first, value),
            "year_first" => set(&mut options.year_first, value),
            "decimal_comma" => set(&mut options.decimal_comma, value),
            "keep_codes" => set(&mut options.keep_codes, value),
            "drop_spikes" => set(&mut options.drop_spikes, value),
            "changing" => set(&mut options.changing, value),
            "sheet" => set(&mut options.sheet, value),
            "variable" => set(&mut options.variable, value),
            "level" => set(&mut options.level, value),
            "band" => set(&mut options.band, value),
            "layer" => set(&mut options.layer, value),
            "into" => {
                options.into = Some(lidgpr::Scenario::from_json(&value.to_string()).map_err(exception)?);
                Ok(())
            }
            _ => return Err(refusal(format!("{key}: there is no such option of an import"))),
        };
        stated.map_err(|error| refusal(format!("{key}: {error}")))?;
    }
    Ok(options)
}

#[pyfunction]
pub fn import_files(py: Python<'_>, files: Vec<(String, PyBackedBytes)>, options: &str) -> Outcome {
    let options = read_options(options)?;
    let files: Vec<(&str, &[u8])> = files.iter().map(|(name, bytes)| (name.as_str(), &**bytes)).collect();
    outcome(py, || import::files(&files, &options))
}

/// Each column is a name, a kind (`numbers`, `dates` or `text`), and its cells as floats or as texts.
#[pyfunction]
pub fn import_table(
    py: Python<'_>,
    columns: Vec<(String, String, PyBackedBytes, Vec<String>)>,
    options: &str,
) -> Outcome {
    let options = read_options(options)?;
    let numbers: Vec<Vec<f64>> = columns.iter().map(|(_, _, bytes, _)| floats(bytes)).collect();
    let texts: Vec<Vec<&str>> = columns.iter().map(|(.., texts)| texts.iter().map(String::as_str).collect()).collect();
    let mut table = Vec::new();
    for (place, (name, kind, ..)) in columns.iter().enumerate() {
        let column = match kind.as_str() {
            "numbers" => Column::Numbers(&numbers[place]),
            "dates" => Column::Dates(&numbers[place]),
            _ => Column::Text(&texts[place]),
        };
        table.push((name.as_str(), column));
    }
    outcome(py, || import::table(&table, &options))
}

/// `times` are those of the frames, with whether they are dates.
#[pyfunction]
pub fn import_grid(
    py: Python<'_>,
    values: &[u8],
    axes: [Vec<f64>; 2],
    times: Option<(Vec<f64>, bool)>,
    labels: [String; 3],
    options: &str,
) -> Outcome {
    let options = read_options(options)?;
    let values = floats(values);
    let [x, y] = &axes;
    let mut grid = Grid::new(&values, [x.len(), y.len()]);
    grid.x = Some(x.as_slice());
    grid.y = Some(y.as_slice());
    grid.labels = labels.each_ref().map(String::as_str);
    if let Some((times, dated)) = &times {
        grid.times = Some(times.as_slice());
        grid.dated = *dated;
    }
    outcome(py, || import::grid(&grid, &options))
}

#[pyfunction]
pub fn fit(py: Python<'_>, scenario: PyRef<'_, Scenario>) -> Outcome {
    let scenario = &scenario.0;
    outcome(py, || import::fit(scenario))
}
