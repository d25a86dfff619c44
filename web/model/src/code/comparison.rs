//! A program's run beside LiDGPR's, which takes the same samples.

use crate::player::trace::Trace;
use crate::{
    editor::view::Quantity,
    player::{curves, state::PlayerState},
};
use lidgpr::{
    Scenario, Scores,
    unstable::{
        chart::{Chart, Series, Tone},
        error::Result,
        methods::lidgpr::{Gain, lidgpr},
    },
};

/// A curve leaves the chart at this many times the height of the others, so that those can still be read.
const CEILING: f64 = 2.0;

/// The open scenario as programs play it. The engine cannot learn a kernel or check sensors for a program's method.
pub fn for_programs(scenario: &Scenario) -> Scenario {
    if !scenario.tuning.reviews().any() {
        return scenario.clone();
    }
    let plain = scenario.with(|spec| {
        spec.tuning.learn_kernel = false;
        spec.tuning.screen_faults = false;
    });
    plain.unwrap_or_else(|_| scenario.clone())
}

/// The same world under LiDGPR, or under its own method if LiDGPR would be past a limit there.
pub fn rival(scenario: &Scenario) -> Scenario {
    let usual = lidgpr(Gain::Full);
    let method = if scenario.method.is_kind_of(usual) { scenario.method } else { usual };
    let changed = scenario.with(|spec| {
        spec.method = method;
        spec.restarts.clear();
    });
    changed.unwrap_or_else(|_| scenario.clone())
}

/// What the player runs beside a trace. One that has ended early ends the run there.
pub fn beside(trace: &Trace, is_growing: bool) -> Result<Scenario> {
    trace.retraced(&rival(&trace.scenario), if is_growing { trace.scenario.steps } else { trace.step() })
}

/// The program's curve and that of its run before, with the rival's, the robots' alone, and the best possible.
pub fn chart(state: &mut PlayerState, quantity: Quantity, earlier: Option<&Trace>) -> Chart {
    let mut chart = curves::summary_of(state, quantity);
    chart.series[1].name = state.scenario().method.about().name.into();
    let Some(own) = &state.run.own else { return chart };
    let ceiling = CEILING * chart.series.iter().flat_map(|series| &series.y).copied().fold(0.0, f64::max);
    let curve = |name: &str, trace: &Trace, dashed| {
        let pick = |scores: &Scores| if quantity == Quantity::Variance { scores.variance } else { scores.error };
        let steps = curves::plotted_steps(trace.scores.len().min(state.clock.step + 1));
        let mut y: Vec<f64> = steps.iter().map(|&step| pick(&trace.scores[step])).collect();
        let is_off = y.last().is_some_and(|&last| last > ceiling);
        // It ends where it leaves for good, since a line along the top would be misread.
        y.truncate(y.iter().rposition(|&value| value <= ceiling).map_or(1, |last| last + 2));
        Series {
            name: if is_off { format!("{name}, off the chart") } else { name.into() },
            tone: Tone::Reference,
            dashed,
            x: steps.iter().take(y.len()).map(|&step| step as f64).collect(),
            y: y.into_iter().map(|value| if value > ceiling { ceiling } else { value }).collect(),
            spread: Vec::new(),
        }
    };
    let yours = curve("yours", &own.trace, false);
    let before = earlier.map(|earlier| curve("run before", earlier, true));
    // A curve that lies on another would add only a name, and one that is off the chart would squeeze the rest.
    let is_apart = |before: &Series| {
        let lies_on = |other: &Series| other.y.iter().zip(&before.y).all(|(a, b)| (a - b).abs() <= 1e-3 * ceiling);
        !lies_on(&yours) && !lies_on(&chart.series[1]) && !before.y.contains(&ceiling)
    };
    let before = before.filter(is_apart);
    chart.series.splice(0..0, [yours].into_iter().chain(before));
    chart
}

/// How an error compares with a rival's: a figure for large type, and the words that lead to the rival's name.
pub fn in_words(error: f64, rival: f64) -> (String, &'static str) {
    let ratio = error / rival;
    let percent = (100.0 * (ratio - 1.0)).round();
    match percent {
        _ if ratio >= 1000.0 => (">999×".into(), "the error of"),
        _ if ratio >= 10.0 => (format!("{ratio:.0}×"), "the error of"),
        _ if ratio >= 2.0 => (format!("{ratio:.1}×"), "the error of"),
        _ if percent > 0.0 => (format!("{percent}%"), "more error than"),
        _ if percent < 0.0 => (format!("{}%", -percent), "less error than"),
        _ => ("Level".into(), "with"),
    }
}
