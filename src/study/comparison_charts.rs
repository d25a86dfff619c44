//! A comparison's charts: the last error against a varied key, and the error over time under each setting.

use super::{
    comparison_result::{Comparison, Estimate},
    report::{Panel, chart},
};
use crate::{
    chart::{Chart, Series, Tone},
    experiment::MethodChoice,
    gp::Local,
};

const BANDS: &str = "Bands are two standard errors either way.";

/// Where a listed method stands among the results of one comparison, given by its place, if it ran there.
type PlaceOf<'a> = &'a dyn Fn(MethodChoice, usize) -> Option<usize>;

pub fn all(comparisons: &[Comparison], listed: &[MethodChoice], place_of: PlaceOf) -> Vec<Panel> {
    let curves = comparisons.iter().filter(|comparison| !comparison.curves.is_empty()).map(over_time);
    let charts = against_key(comparisons, listed, place_of).into_iter().chain(curves);
    charts.map(|chart| Panel { agent: None, chart }).collect()
}

fn series(name: String, tone: Tone, dashed: bool, points: impl Iterator<Item = (f64, Estimate)>) -> Series {
    let (x, estimates): (Vec<f64>, Vec<Estimate>) = points.unzip();
    let y = estimates.iter().map(|estimate| estimate.mean).collect();
    let spread = estimates.iter().map(|estimate| 2.0 * estimate.standard_error).collect();
    Series { name, tone, dashed, x, y, spread }
}

fn of_method(choice: MethodChoice, points: impl Iterator<Item = (f64, Estimate)>) -> Series {
    series(choice.label(), choice.method.tone(), choice.local == Some(Local::Nearest {}), points)
}

/// There is none unless one key is varied, over numbers.
fn against_key(comparisons: &[Comparison], listed: &[MethodChoice], place_of: PlaceOf) -> Option<Chart> {
    let [(key, _)] = comparisons.first()?.setting.entries() else { return None };
    let values = comparisons.iter().map(|comparison| comparison.setting.entries()[0].1.as_f64());
    let mut cases: Vec<(usize, f64)> = values.collect::<Option<Vec<_>>>()?.into_iter().enumerate().collect();
    cases.sort_by(|a, b| a.1.total_cmp(&b.1));
    let methods = listed.iter().map(|&choice| {
        let point = |&(case, x): &(usize, f64)| Some((x, comparisons[case].methods[place_of(choice, case)?].error));
        of_method(choice, cases.iter().filter_map(point))
    });
    let baseline = |name: &str, tone, error: fn(&Comparison) -> Estimate| {
        series(name.into(), tone, true, cases.iter().map(|&(case, x)| (x, error(&comparisons[case]))))
    };
    let baselines = [
        baseline("Alone, nearest", Tone::Alone, |comparison| comparison.alone),
        baseline("Flooding limit", Tone::Central, |comparison| comparison.limit),
    ];
    let series = methods.chain(baselines).filter(|series| series.y.iter().any(|error| error.is_finite())).collect();
    let least = cases.first()?.1;
    let log_x = least > 0.0 && cases.last()?.1 >= 30.0 * least;
    let caption = format!("At the last step. {BANDS}");
    Some(Chart { log_x, series, ..chart(&format!("Error against {key}"), [key, "mean squared error"], &caption) })
}

fn over_time(comparison: &Comparison) -> Chart {
    let series = (comparison.methods.iter().zip(&comparison.curves))
        .map(|(result, curve)| of_method(result.choice, curve.iter().map(|point| (point.step as f64, point.error))));
    let title = format!("Error over time, {}", comparison.setting);
    Chart {
        series: series.collect(),
        ..chart(title.trim_end_matches([',', ' ']), ["step", "mean squared error"], BANDS)
    }
}
