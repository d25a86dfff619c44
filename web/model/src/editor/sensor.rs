//! Breaking and mending a robot's sensor.

use super::edit::Edit;
use lidgpr::unstable::{
    scenario::ScenarioSpec,
    words::rounded,
    world::{
        fault::{Fault, FaultKind},
        field::Field,
    },
};

/// Each kind of fault, its name, and what it does.
pub const KINDS: [(FaultKind, &str, &str); 6] = [
    (FaultKind::Bias, "Bias", "Its size is added to every reading."),
    (FaultKind::Drift, "Drift", "The readings stray by its size more at each step."),
    (FaultKind::Stuck, "Stuck", "It repeats one reading for ever."),
    (FaultKind::Spikes, "Spikes", "Its size is added to about one reading in ten."),
    (FaultKind::Noisy, "Noisy", "It adds noise, whose deviation is its size."),
    (FaultKind::Flipped, "Flipped", "Every reading has the wrong sign."),
];

/// Whether the reading that follows `step` is a faulty one. A sensor thus looks broken as soon as it is clicked.
pub fn is_broken(spec: &ScenarioSpec, agent: usize, step: usize) -> bool {
    spec.agents.get(agent).and_then(|agent| agent.fault).is_some_and(|fault| fault.step <= step + 1)
}

/// A fault that acts from the step after `step`, so that the past stays as it was. At the end of the run nothing would
/// then change, so there it acts from the start.
pub fn fault_after(spec: &ScenarioSpec, kind: FaultKind, step: usize) -> Fault {
    Fault { kind, size: usual_size(spec, kind), step: if step < spec.steps { step + 1 } else { 1 } }
}

/// A size that is plain to see on this field.
pub fn usual_size(spec: &ScenarioSpec, kind: FaultKind) -> Option<f64> {
    let own = if let Some(Field::Prior(own)) = &spec.field { own.signal_variance } else { None };
    let deviation = own.unwrap_or(spec.kernel.signal_variance).sqrt();
    let deviations = match kind {
        FaultKind::Bias => 3.0,
        FaultKind::Drift => 6.0 / spec.steps.max(1) as f64,
        FaultKind::Spikes => 8.0,
        FaultKind::Noisy => 2.0,
        FaultKind::Stuck | FaultKind::Flipped => return None,
    };
    Some(rounded(deviations * deviation, 2))
}

/// Mends a sensor that is broken at `step`, and else breaks it. A fault that is yet to come is brought forward.
pub fn toggle(spec: &ScenarioSpec, agent: usize, step: usize) -> Edit {
    if is_broken(spec, agent, step) {
        return Edit::Fault(agent, None);
    }
    let bias = fault_after(spec, FaultKind::Bias, step);
    let planned = spec.agents.get(agent).and_then(|agent| agent.fault);
    Edit::Fault(agent, Some(Fault { step: bias.step, ..planned.unwrap_or(bias) }))
}
