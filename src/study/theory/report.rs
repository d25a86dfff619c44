//! The theory job's charts and tables.

use super::{Line, RISK};
use crate::{
    chart::{Chart, Series, Tone},
    scenario::Scenario,
    study::{
        Report, chart, figure, floats, mean, percent,
        tally::{Figure, Key, Tally},
        yes,
    },
};

/// A line, its name in the legend, its tone, and whether it is dashed.
type Curve<'a> = (Line, &'a str, Tone, bool);

/// One agent's figure on a line at the last step.
type Last<'a> = &'a dyn Fn(Line) -> f64;

fn key(line: Line, agent: Option<usize>) -> Key {
    (Figure::Theory, line as usize, agent)
}

struct Writer<'a> {
    scenario: &'a Scenario,
    x: Vec<f64>,
    tally: &'a Tally,
    report: &'a mut Report,
}

pub fn write(scenario: &Scenario, marks: &[usize], tally: &Tally, report: &mut Report) {
    let mut writer = Writer { scenario, x: floats(marks), tally, report };
    writer.part_one();
    writer.part_two();
    writer.consensus();
    if tally.sheets > 0 {
        writer.statements();
        writer.agents();
    }
}

impl Writer<'_> {
    /// The last curve is multiplied by `scale`.
    fn draw(&mut self, frame: Chart, curves: &[Curve], scale: f64) {
        self.report.panels(self.scenario.agents.len(), &|agent| {
            let curve =
                |&(line, name, tone, dashed): &Curve| self.tally.series(key(line, agent), &self.x, name, tone, dashed);
            let mut series: Vec<Series> = curves.iter().map(curve).collect();
            if let Some(last) = series.last_mut() {
                last.y.iter_mut().chain(&mut last.spread).for_each(|value| *value *= scale);
            }
            if frame.log_y {
                series.iter_mut().flat_map(|series| &mut series.y).filter(|y| **y <= 0.0).for_each(|y| *y = f64::NAN);
            }
            Chart { series, ..frame.clone() }
        });
    }

    fn last(&self, line: Line) -> f64 {
        self.tally.last(key(line, None))
    }

    fn part_one(&mut self) {
        let caption =
            "The distance from an agent's samples to the farthest test point. Both bounds tighten as it falls.";
        let frame = chart("Dispersion", ["step", "distance"], caption);
        self.draw(frame, &[(Line::Dispersion, "Dispersion", Tone::Alone, false)], 1.0);

        let caption = "An agent alone, between the theorem's bounds, which are not scaled. The farthest test point meets the upper one.";
        let curves = [
            (Line::VarianceCeiling, "Upper bound", Tone::Reference, false),
            (Line::LargestVariance, "Largest", Tone::Alone, true),
            (Line::MeanVariance, "Mean", Tone::Alone, false),
            (Line::VarianceFloor, "Lower bound", Tone::Reference, true),
        ];
        self.draw(chart("Variance alone: Theorem IV.3, part I", ["step", "variance"], caption), &curves, 1.0);

        if self.scenario.field.is_some() {
            let sure = percent(1.0 - RISK);
            let caption =
                format!("An agent alone. The bound is not scaled, and holds at a point with a chance of {sure}.");
            let frame = chart("Error alone: Theorem IV.8, part I", ["step", "absolute error"], &caption);
            let curves = [
                (Line::ErrorCeiling, "Upper bound", Tone::Reference, false),
                (Line::LargestError, "Largest", Tone::Alone, true),
                (Line::RootMeanError, "Root mean square", Tone::Alone, false),
            ];
            self.draw(Chart { log_y: true, ..frame }, &curves, 1.0);
        }
    }

    fn part_two(&mut self) {
        let both = [
            (
                "Variance saved: Theorem IV.3, part II",
                [Line::VarianceDrop, Line::PrintedVarianceDrop, Line::VarianceOrder],
            ),
            ("Error saved: Theorem IV.8, part II", [Line::ErrorDrop, Line::PrintedErrorDrop, Line::ErrorOrder]),
        ];
        for (title, [full, printed, order]) in both.into_iter().take(1 + usize::from(self.scenario.field.is_some())) {
            // The theorem leaves its constant open, so the nearest power of ten stands in for it.
            let decades = libm::log10((self.last(full) / self.last(order)).abs()).round();
            let scale = if decades.is_finite() { libm::pow(10.0, decades) } else { 1.0 };
            let name = format!("Theory × {}", figure(scale));
            let caption = format!(
                "Alone minus fused. The theorem gives an order of magnitude, not a bound; it is scaled by {}.",
                figure(scale)
            );
            let curves = [
                (full, "Gain 1", Tone::Lidgpr, false),
                (printed, "Printed gain", Tone::Lidgpr, true),
                (order, &name, Tone::Reference, true),
            ];
            self.draw(chart(title, ["step", "improvement"], &caption), &curves, scale);
        }
    }

    fn consensus(&mut self) {
        if self.scenario.shared.count(self.scenario.grid) == 0 {
            return self.report.notes.push("There are no shared points, so there is no consensus to check.".into());
        }
        let caption = "Root mean square gaps at the shared points. Drift is the gap in the team's mean precision, which balanced weights keep at 0.";
        let curves = [
            (Line::MeanGap, "Mean / σ_f", Tone::Lidgpr, false),
            (Line::PrecisionGap, "Precision", Tone::Lidgpr, true),
            (Line::Drift, "Drift", Tone::Reference, false),
        ];
        self.draw(
            chart("Consensus against the exact product of experts", ["step", "relative gap"], caption),
            &curves,
            1.0,
        );
    }

    fn statements(&mut self) {
        let throughout =
            |line| percent(mean(self.tally.means(key(line, None)).into_iter().filter(|share| !share.is_nan())));
        let ends = |line| {
            let row = self.tally.means(key(line, None));
            let highest = row.iter().copied().fold(f64::NAN, f64::max);
            format!("{} at most, {} at the end", figure(highest), figure(self.last(line)))
        };
        let times = |bound, measured| figure(self.last(bound) / self.last(measured));
        let rows = [
            ("IV.3, I: points with variance within the bounds", throughout(Line::WithinVariance)),
            ("IV.3, I: upper bound / mean variance, at the end", times(Line::VarianceCeiling, Line::MeanVariance)),
            ("IV.3, II: points with 0 < fused variance ≤ local", throughout(Line::NoLessSure)),
            ("IV.3, II: expression, at the end", figure(self.last(Line::VarianceOrder))),
            ("IV.8, I: points with error within the bound", throughout(Line::WithinError)),
            ("IV.8, I: bound / largest error, at the end", times(Line::ErrorCeiling, Line::LargestError)),
            ("IV.8, II: expression", figure(self.last(Line::ErrorOrder))),
            ("Consensus: gap in the mean / σ_f", ends(Line::MeanGap)),
            ("Consensus: relative gap in the precision", ends(Line::PrecisionGap)),
            ("Consensus: drift", ends(Line::Drift)),
        ];
        let rows = rows.map(|(statement, measured)| vec![statement.into(), measured]).into();
        self.report.table("The theorems, over all runs and agents", &["quantity", "measured"], rows);
    }

    fn agents(&mut self) {
        let rows = |cells: &dyn Fn(Last) -> Vec<String>| {
            let row = |agent| {
                let cells = cells(&|line| self.tally.last(key(line, Some(agent))));
                [self.scenario.agent_name(agent)].into_iter().chain(cells).collect()
            };
            (0..self.scenario.agents.len()).map(row).collect()
        };
        let predicted = rows(&|last| {
            let figures = [Line::Noise, Line::VarianceFloor, Line::PrintedGain].map(|line| figure(last(line)));
            figures
                .into_iter()
                .chain([Line::AboveInVariance, Line::AboveInNoise].map(|line| yes(last(line) > 0.5)))
                .collect()
        });
        let measured = rows(&|last| {
            let drops = [Line::VarianceDrop, Line::PrintedVarianceDrop, Line::ErrorDrop, Line::PrintedErrorDrop];
            let state = [figure(last(Line::Dispersion)), figure(last(Line::MeanVariance)), percent(last(Line::Usable))];
            state.into_iter().chain(drops.map(|line| figure(last(line)))).collect()
        });
        let columns =
            ["agent", "noise", "steady-state variance", "printed gain", "gains in variance", "gains in error"];
        self.report.table("Predicted once samples are dense (Corollary IV.4, Theorem IV.8)", &columns, predicted);
        let columns = [
            "agent",
            "dispersion",
            "variance alone",
            "usable points",
            "variance saved",
            "at printed gain",
            "error saved",
            "at printed gain",
        ];
        self.report.table(format!("Measured at step {}", self.scenario.steps), &columns, measured);
    }
}
