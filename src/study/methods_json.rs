//! The Monte Carlo study as `lidgpr study --json` prints it.

use super::{
    draws::Draws,
    methods::{self, Methods},
    runner::Runner,
    tally::Figure,
};
use crate::{error::Result, scenario::Scenario};
use serde_json::{Map, Value, json};

/// The study with every step kept, and a function that gives its result as JSON.
///
/// Times are left out, so that the same study always prints the same bytes.
pub fn in_full(
    scenario: &Scenario,
    fields: usize,
    repeats: usize,
) -> Result<(Runner, impl Fn(&Runner) -> Value + use<>)> {
    let methods = Methods::new(Draws::new(scenario, fields, repeats)?, true);
    let runs = methods.draws.asked();
    let lines = methods.lines();
    let lines: Vec<(usize, String)> = lines.into_keys().map(|line| (line, methods::key(scenario, line))).collect();
    let as_json = move |runner: &Runner| {
        let tally = runner.tally();
        let methods = lines.iter().map(|&(line, ref name)| {
            let key = |figure| (figure, line, None);
            let figures = json!({
                "error": tally.means(key(Figure::Error)),
                "relative_error": tally.means(key(Figure::RelativeError)),
                "variance": tally.means(key(Figure::Variance)),
                "relative_error_standard_error": tally.standard_errors(key(Figure::RelativeError)),
                "coverage": tally.last(key(Figure::Coverage)),
                "nlpd": tally.last(key(Figure::Nlpd)),
                "numbers_sent": tally.last(key(Figure::Sent)),
            });
            (name.clone(), figures)
        });
        let visited = tally.means((Figure::Visited, 0, None));
        json!({"runs": runs, "methods": methods.collect::<Map<_, _>>(), "visited": visited})
    };
    Ok((Runner::of(Box::new(methods))?, as_json))
}
