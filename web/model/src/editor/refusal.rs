//! Refusals in the words of the page's controls, for someone who has never seen a scenario's keys.

use lidgpr::{Error, Method};

/// Where a control is not simply named after its key. The first whose key ends the refused one counts.
const NAMES: [(&str, &str); 37] = [
    ("agents[].name", "Name"),
    ("name", "Title"),
    ("steps", "Steps in the run"),
    ("grid[0]", "Grid columns"),
    ("grid[1]", "Grid rows"),
    ("domain.x[0]", "Least x"),
    ("domain.x[1]", "Greatest x"),
    ("domain.y[0]", "Least y"),
    ("domain.y[1]", "Greatest y"),
    ("domain.x", "Least x and Greatest x"),
    ("domain.y", "Least y and Greatest y"),
    ("shared.count", "Shared points"),
    ("kernel.time_scale", "Memory"),
    ("local.count", "Neighbours, M"),
    ("tuning.noise_from_samples", "Samples to estimate noise"),
    ("tuning.online_signal_variance", "Estimate signal variance online"),
    ("learn_kernel", "Learning"),
    ("screen_faults", "Checking"),
    ("fault.size", "Size of the fault"),
    ("fault.step", "First step of the fault"),
    ("field.length_scale", "Its length scale"),
    ("field.signal_variance", "Its signal variance"),
    ("field.mean", "Its mean"),
    ("field.snr", "Signal to noise"),
    ("field.period", "Steps a turn"),
    ("field.time_scale", "Its time scale, in steps"),
    ("field.source[0]", "Source x"),
    ("field.source[1]", "Source y"),
    ("field.wind[0]", "Wind x, a step"),
    ("field.wind[1]", "Wind y, a step"),
    ("path.speed", "Distance a step"),
    ("path.scale", "Size"),
    ("network.rounds", "Exchanges a step"),
    ("radio.loss", "Share of messages lost"),
    ("radio.budget", "Numbers a link carries in a step"),
    ("events[].step", "Step of an event"),
    ("restarts[].step", "Step of a restart"),
];

/// The key without the place in the list that it starts with, as in `agents[].name`.
fn unnumbered(key: &str) -> String {
    let parts = key.split_once('[').and_then(|(list, rest)| Some((list, rest.split_once("].")?.1)));
    parts.map_or_else(|| key.into(), |(list, rest)| format!("{list}[].{rest}"))
}

fn control_name(key: &str) -> Option<&'static str> {
    let key = unnumbered(key);
    let option = key
        .strip_prefix("method.")
        .and_then(|key| Method::defaults().flat_map(|method| method.options()).find(|(spec, _)| spec.key == key));
    let named = || NAMES.iter().find(|(end, _)| key.ends_with(end)).map(|(_, name)| *name);
    option.map(|(spec, _)| spec.label).or_else(named)
}

pub fn describe(mut error: Error) -> String {
    if let Error::Invalid { problem, .. } = &mut error {
        *problem = problem.replace(" online_signal_variance ", " “Estimate signal variance online” ");
    }
    match &mut error {
        Error::Invalid { key, .. } | Error::OutOfRange { key, .. } => match control_name(key) {
            Some(name) => *key = name.into(),
            None => return error.for_controls().to_string(),
        },
        Error::TooLarge { what, .. } => {
            if let Some((key, name)) = NAMES.iter().find(|(key, _)| what.starts_with(key)) {
                *what = what.replacen(key, &format!("“{name}”"), 1);
            }
        }
        _ => {}
    }
    error.to_string()
}
