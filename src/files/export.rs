//! Results as CSV.

use crate::{
    scenario::Scenario,
    simulation::{metrics::Score, record::Curves},
};
use std::fmt::Write;

/// A name as a cell that a spreadsheet shows as text.
fn text(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) { "'" } else { "" };
    if name.contains([',', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

/// Each agent's scores at steps 1 to `last`, with columns for the baselines that were kept.
pub fn curves(scenario: &Scenario, curves: &Curves, central_full: &[Score], last: usize) -> String {
    let mut baselines = vec![("central_nearest", &curves.central_nearest[..]), ("central_full", central_full)];
    baselines.retain(|(_, scores)| !scores.is_empty());
    let mut csv = String::from("step,agent,alone_error,alone_variance,fused_error,fused_variance");
    csv.extend(baselines.iter().map(|(name, _)| format!(",{name}_error,{name}_variance")));
    let names: Vec<String> = (0..scenario.agents.len()).map(|index| text(&scenario.agent_name(index))).collect();
    for step in 1..=last {
        for (name, score) in names.iter().zip(curves.at(step)) {
            let _ = write!(csv, "\n{step},{name}");
            let scores = [Some(&score.alone), Some(&score.fused)]
                .into_iter()
                .chain(baselines.iter().map(|(_, scores)| scores.get(step)));
            for number in scores.flat_map(|score| score.map_or([f64::NAN; 2], |score| [score.error, score.variance])) {
                let _ = if number.is_finite() { write!(csv, ",{number:?}") } else { write!(csv, ",") };
            }
        }
    }
    csv + "\n"
}
