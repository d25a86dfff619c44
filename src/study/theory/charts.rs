//! The theory job's charts.

use super::lines::{Line, RISK, key};
use crate::{
    chart::{Chart, Series, Tone},
    scenario::Scenario,
    study::{
        cells::{figure, percent},
        numbers::floats,
        report::{Report, chart},
        tally::Tally,
    },
};

/// A line, its name in the legend, its tone, and whether it is dashed.
type Curve<'a> = (Line, &'a str, Tone, bool);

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
            let caption = format!(
                "An agent alone. The bound is not scaled, and holds at each point with a chance of at least {sure}."
            );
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
                "Alone minus fused. The theorem gives an order of magnitude, scaled here by {}. Below 0 it promises nothing.",
                figure(scale)
            );
            let curves = [
                (full, "Gain 1", Tone::LIDGPR, false),
                (printed, "Printed gain", Tone::LIDGPR, true),
                (order, &name, Tone::Reference, true),
            ];
            self.draw(chart(title, ["step", "improvement"], &caption), &curves, scale);
        }
    }

    fn consensus(&mut self) {
        if self.scenario.shared.count(self.scenario.grid) == 0 {
            return self.report.notes.push("There are no shared points, so there is no consensus to check.".into());
        }
        let caption = "How far consensus is from the exact result at the shared points (root mean square). Drift is the error in the team's mean precision, which balanced weights keep at 0.";
        let curves = [
            (Line::MeanGap, "Mean / σ_f", Tone::LIDGPR, false),
            (Line::PrecisionGap, "Precision", Tone::LIDGPR, true),
            (Line::Drift, "Drift", Tone::Reference, false),
        ];
        self.draw(
            chart("Consensus against the exact product of experts", ["step", "relative gap"], caption),
            &curves,
            1.0,
        );
    }
}
