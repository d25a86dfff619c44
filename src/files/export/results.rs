//! Experiments and comparisons as CSV. Every figure is a number, and its standard error has a column of its own.

use super::sheet::Sheet;
use crate::{
    chart::REMARKS,
    experiment::{Row, Setting, setting::text_of},
    study::comparison_result::{Comparison, CurvePoint, Estimate, MethodResult, gap_closed},
};

/// A header of `method`, the varied keys, and then `rest`.
fn start(setting: Option<&Setting>, rest: impl IntoIterator<Item = String>) -> Sheet {
    let keys = setting.into_iter().flat_map(Setting::entries).map(|(key, _)| key.clone());
    Sheet::new(["method".into()].into_iter().chain(keys).chain(rest))
}

fn start_row<'a>(sheet: &'a mut Sheet, method: &str, setting: &Setting) -> &'a mut Sheet {
    sheet.text(method);
    for (_, value) in setting.entries() {
        if value.is_number() {
            sheet.plain(value)
        } else {
            sheet.text(&text_of(value))
        };
    }
    sheet
}

fn with_standard_errors(keys: &[&str]) -> impl Iterator<Item = String> {
    keys.iter().flat_map(|key| [key.to_string(), format!("{key}_standard_error")])
}

fn numbers(estimates: &[Estimate]) -> impl Iterator<Item = f64> {
    estimates.iter().flat_map(|estimate| [estimate.mean, estimate.standard_error])
}

/// An experiment's long table.
pub fn rows(rows: &[Row]) -> String {
    let columns = ["seed", "step"].into_iter().chain(CurvePoint::KEYS).map(String::from);
    let mut sheet = start(rows.first().map(|row| &row.setting), columns);
    for row in rows {
        start_row(&mut sheet, &row.method.to_string(), &row.setting).plain(row.seed).plain(row.step);
        sheet.numbers([row.error, row.variance, row.coverage]).plain(row.numbers_sent).end_row();
    }
    sheet.finish()
}

/// A row for each setting and method, and for the two baselines.
pub fn comparisons(comparisons: &[Comparison], with_times: bool) -> String {
    let figures = MethodResult::KEYS.len() - usize::from(!with_times);
    let columns = (["name", "step", "runs", "budget"].map(String::from).into_iter())
        .chain(with_standard_errors(&MethodResult::KEYS[..figures]))
        .chain(["overconfident", "discloses_samples", REMARKS].map(String::from));
    let mut sheet = start(comparisons.first().map(|comparison| &comparison.setting), columns);
    for comparison in comparisons {
        let Comparison { setting, step, runs, budget, alone, limit, .. } = comparison;
        let budget = budget.map(|numbers| numbers.to_string()).unwrap_or_default();
        let remarks = comparison.remarks.join("; ");
        let mut add = |method: &str, name: &str, estimates: [Estimate; 5], marks: [String; 2]| {
            start_row(&mut sheet, method, setting).text(name).plain(step).plain(runs).plain(&budget);
            sheet.numbers(numbers(&estimates[..figures])).plain(&marks[0]).plain(&marks[1]).text(&remarks).end_row();
        };
        let baseline = |error: Estimate| {
            let gap = Estimate::of_one_run(gap_closed(error.mean, alone.mean, limit.mean));
            [error, gap, Estimate::MISSING, Estimate::MISSING, Estimate::MISSING]
        };
        add("alone_nearest", "Alone, nearest", baseline(*alone), Default::default());
        for result in &comparison.methods {
            let marks = [result.is_overconfident(), result.discloses_samples()].map(|mark| mark.to_string());
            add(&result.choice.to_string(), &result.choice.label(), result.estimates(), marks);
        }
        if limit.mean.is_finite() {
            add("flooding_limit", "Flooding limit", baseline(*limit), Default::default());
        }
    }
    sheet.finish()
}

/// A row for each setting, method and step.
pub fn comparison_curves(comparisons: &[Comparison]) -> String {
    let columns = (["step", "runs"].map(String::from).into_iter())
        .chain(with_standard_errors(&CurvePoint::KEYS))
        .chain([REMARKS.into()]);
    let mut sheet = start(comparisons.first().map(|comparison| &comparison.setting), columns);
    for Comparison { setting, runs, remarks, methods, curves, .. } in comparisons {
        let remarks = remarks.join("; ");
        for (result, curve) in methods.iter().zip(curves) {
            for point in curve {
                start_row(&mut sheet, &result.choice.to_string(), setting).plain(point.step).plain(runs);
                sheet.numbers(numbers(&point.estimates())).text(&remarks).end_row();
            }
        }
    }
    sheet.finish()
}
