//! The theory job's tables.

use super::lines::{Line, key};
use crate::{
    scenario::Scenario,
    study::{
        cells::{figure, percent, yes},
        numbers::mean,
        report::Report,
        tally::Tally,
    },
};

/// A heading, the line whose last figure goes under it, and how that is written.
type Column = (&'static str, Line, fn(f64) -> String);

const PREDICTED: [Column; 5] = [
    ("noise variance", Line::Noise, figure),
    ("steady-state variance", Line::VarianceFloor, figure),
    ("printed gain", Line::PrintedGain, figure),
    ("gains in variance", Line::AboveInVariance, mostly),
    ("gains in error", Line::AboveInNoise, mostly),
];
const ALONE: [Column; 4] = [
    ("dispersion", Line::Dispersion, figure),
    ("mean variance", Line::MeanVariance, figure),
    ("root mean square error", Line::RootMeanError, figure),
    ("shared points it can use", Line::Usable, percent),
];

fn mostly(share: f64) -> String {
    yes(share > 0.5)
}

fn saved([variance, error, rose]: [Line; 3]) -> [Column; 3] {
    [("variance saved", variance, figure), ("error saved", error, figure), ("runs with more error", rose, percent)]
}

pub fn write(scenario: &Scenario, tally: &Tally, report: &mut Report) {
    statements(tally, report);
    let mut by_agent = |title: &str, columns: &[Column]| {
        let row = |agent| {
            let cells = columns.iter().map(|&(_, line, text)| text(tally.last(key(line, Some(agent)))));
            [scenario.agent_name(agent)].into_iter().chain(cells).collect()
        };
        let headings: Vec<&str> = ["agent"].into_iter().chain(columns.iter().map(|column| column.0)).collect();
        report.table(title, &headings, (0..scenario.agents.len()).map(row).collect());
    };
    let step = scenario.steps;
    by_agent("Predicted once samples are dense (Corollary IV.4, Theorem IV.8)", &PREDICTED);
    by_agent(&format!("Alone, at step {step}"), &ALONE);
    let full = saved([Line::VarianceDrop, Line::ErrorDrop, Line::ErrorRose]);
    by_agent(&format!("Talking with gain 1, at step {step}"), &full);
    let printed = saved([Line::PrintedVarianceDrop, Line::PrintedErrorDrop, Line::PrintedErrorRose]);
    by_agent(&format!("Talking with the printed gain, at step {step}"), &printed);
}

fn statements(tally: &Tally, report: &mut Report) {
    let row = |line| tally.means(key(line, None));
    let last = |line| tally.last(key(line, None));
    let throughout = |line| percent(mean(row(line).into_iter().filter(|share| !share.is_nan())));
    let ends = |line| {
        let highest = row(line).into_iter().fold(f64::NAN, f64::max);
        format!("{} at most, {} at the end", figure(highest), figure(last(line)))
    };
    let times = |bound, measured| figure(last(bound) / last(measured));
    let rows = [
        ("IV.3, part I", "test points with variance within the bounds", throughout(Line::WithinVariance)),
        ("IV.3, part I", "upper bound / mean variance, at the end", times(Line::VarianceCeiling, Line::MeanVariance)),
        ("IV.3, part II", "test points with 0 < fused variance ≤ local", throughout(Line::NoLessSure)),
        ("IV.3, part II", "predicted order of the variance saved, at the end", figure(last(Line::VarianceOrder))),
        ("IV.8, part I", "test points with error within the bound", throughout(Line::WithinError)),
        ("IV.8, part I", "bound / largest error, at the end", times(Line::ErrorCeiling, Line::LargestError)),
        (
            "IV.8, part II",
            "predicted order of the error saved, by any agent that is noisier than the mean",
            figure(last(Line::ErrorOrder)),
        ),
        ("Consensus", "gap to the exact mean / σ_f", ends(Line::MeanGap)),
        ("Consensus", "relative gap to the exact precision", ends(Line::PrecisionGap)),
        ("Consensus", "drift", ends(Line::Drift)),
    ];
    let rows = rows.map(|(source, quantity, value)| vec![source.into(), quantity.into(), value]).into();
    report.table("The theorems, over all runs and agents", &["result", "quantity", "value"], rows);
}
