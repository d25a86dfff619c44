//! The controls for a study's settings.

use super::studies::{SWEEPS, Study, StudySettings};
use crate::ui::widgets::{
    inputs::{check, count, number, select, text_box},
    text::hint,
};
use lidgpr::{
    Scenario,
    unstable::study::{FieldSource, explores},
};
use yew::prelude::*;

/// A listener that changes one setting.
pub fn setting<T: 'static>(
    state: &UseStateHandle<StudySettings>,
    change: impl Fn(&mut StudySettings, T) + 'static,
) -> Callback<T> {
    let state = state.clone();
    Callback::from(move |value| {
        let mut settings = StudySettings::clone(&state);
        change(&mut settings, value);
        state.set(settings);
    })
}

pub fn controls(state: &UseStateHandle<StudySettings>, scenario: &Scenario) -> Vec<Html> {
    match state.study {
        Study::Methods | Study::Sweep(_) | Study::Theory | Study::Comparison => draws(state, scenario),
        Study::SweepAnything => [swept_key(state), draws(state, scenario)].concat(),
        Study::SignalVariance => vec![
            count("First samples used", state.samples, setting(state, |settings, value| settings.samples = value)),
            count("Candidates", state.candidates, setting(state, |settings, value| settings.candidates = value)),
            number(
                "Gap between them",
                state.resolution(scenario),
                setting(state, |settings, value| settings.resolution = Some(value)),
            ),
        ],
        Study::Neighbours => vec![
            number("Time budget, ms", state.budget_ms, setting(state, |settings, value| settings.budget_ms = value)),
            number("Weight on accuracy", state.weight, setting(state, |settings, value| settings.weight = value)),
        ],
    }
}

fn draws(state: &UseStateHandle<StudySettings>, scenario: &Scenario) -> Vec<Html> {
    let compares = state.study.compares();
    let fields = count("Random fields", state.fields, setting(state, |settings, value| settings.fields = value));
    let repeats = (!compares).then(|| {
        count("Noise draws on each", state.repeats, setting(state, |settings, value| settings.repeats = value))
    });
    let prior = (FieldSource::of(scenario) == FieldSource::Fixed).then(|| {
        let set = setting(state, |settings, on| settings.draws_from_prior = on);
        let words = if state.draws_from_prior {
            "They take the place of this scenario's one fixed field."
        } else {
            "Without that, every run has this scenario's one fixed field."
        };
        html! { <>{check("Draw fields from the prior", state.draws_from_prior, set)}{hint(words)}</> }
    });
    let steering = (compares && explores(scenario)).then(|| {
        check("Each method steers", state.each_steers, setting(state, |settings, on| settings.each_steers = on))
    });
    [Some(fields), repeats, prior, steering].into_iter().flatten().collect()
}

fn swept_key(state: &UseStateHandle<StudySettings>) -> Vec<Html> {
    let is_ready = SWEEPS.iter().any(|(_, key, _)| *key == state.key);
    let own = (!is_ready).then_some((None, "Your own key"));
    let options = SWEEPS.iter().map(|&(name, key, values)| (Some((key, values)), name)).chain(own);
    let choose = setting(state, |settings, ready: Option<(&'static str, &'static str)>| {
        if let Some((key, values)) = ready {
            settings.key = key.into();
            settings.values = values.into();
        }
    });
    vec![
        select("Setting", options, |ready| ready.is_none_or(|(key, _)| key == state.key), choose),
        text_box("Key", state.key.clone(), setting(state, |settings, key| settings.key = key)),
        text_box("Values", state.values.clone(), setting(state, |settings, values| settings.values = values)),
    ]
}
