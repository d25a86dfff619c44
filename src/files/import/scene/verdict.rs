//! Says how far a fit can be trusted.

use crate::{
    files::import::report::{Dot, Preview, Standing, counted},
    gp::fit::{
        holdout::{Check, Part},
        screening::Suspect,
        selection::Selected,
    },
    scenario::Scenario,
    words::{listed, significant},
};

/// If this share of the predictions is below zero, or of the readings at zero, the map will go below it.
const AT_ZERO: f64 = 0.05;

/// `logged` are the values of the scenario's logs.
pub fn tell(scenario: &Scenario, selected: &Selected, logged: impl Iterator<Item = f64>, preview: &mut Preview) {
    for suspect in &selected.suspects {
        preview.warnings.push(faulty(&scenario.agent_name(suspect.agent as usize), suspect));
        let at = scenario.agents[suspect.agent as usize].path.start();
        preview.dots.extend(at.map(|at| Dot { at, value: None, standing: Standing::Spike }));
    }
    preview.wild = selected.wild.iter().map(|sample| [sample.at[0], sample.at[1], sample.value]).collect();
    let Some(check) = selected.check.filter(|_| selected.fitted.caveat.is_none()) else { return };
    if check.beats_average() {
        preview.notes.push(errors(&check));
    } else {
        preview.warnings.push(format!("The map is little or no better than a plain average. {}", errors(&check)));
    }
    let logged: Vec<f64> = logged.collect();
    let zeros = logged.iter().filter(|&&value| value == 0.0).count() as f64 / logged.len() as f64;
    if !logged.is_empty() && logged.iter().all(|&value| value >= 0.0) && zeros.max(check.negative) > AT_ZERO {
        let text =
            "No reading is below zero, but the map knows no such bound, and will be in places. Read those as zero.";
        preview.warnings.push(text.into());
    }
}

fn faulty(name: &str, &Suspect { bias, error, .. }: &Suspect) -> String {
    let how = if bias.abs() > 0.8 * error {
        format!("reads about {} {} than", significant(bias.abs(), 2), if bias > 0.0 { "higher" } else { "lower" })
    } else {
        format!("differs by about {} from what", significant(error, 2))
    };
    format!(
        "Agent `{name}` {how} the others predict, and may be faulty. It is left out of the fit, and counts for little in the map."
    )
}

fn errors(check: &Check) -> String {
    let parts = match check.part {
        Part::Station => "Stations",
        Part::Track => "Tracks",
        Part::Stretch => "Stretches of track",
        Part::Point => "Points",
    };
    let [own, plain] = [check.error, check.error_of_average].map(|error| significant(error, 3));
    format!("{parts} that are left out are predicted with an RMSE of {own}, where a plain average gives {plain}.")
}

/// `places` say where in the file the readings stand, if that is known.
pub fn wild(readings: &[[f64; 3]], mut places: Vec<String>) -> String {
    if places.len() < readings.len() {
        let describe = |reading: &[f64; 3]| {
            let [x, y, value] = reading.map(|number| significant(number, 6));
            format!("{value} at {x}, {y}")
        };
        places = readings.iter().map(describe).collect();
    }
    format!("Kept {} out of the fit, but in the data: {}.", counted(readings.len(), "wild reading"), listed(places))
}
