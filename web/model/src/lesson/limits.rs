//! How large a lesson may be. Its figures run as soon as they are seen, so its scenes must be smaller than the
//! playground's.

use lidgpr::{
    Error, Local, Scenario,
    unstable::{
        error::Result,
        scenario::{ScenarioSpec, Tuning, limits::run_bytes},
        study::Cost,
        words::{grouped, megabytes},
    },
};

pub const FILE_BYTES: usize = 2_000_000;
pub const PASSAGES: usize = 40;
pub const EXERCISES: usize = 20;
/// Two for each passage, and one for the exercises.
pub const SCENES: usize = 2 * PASSAGES + 1;
/// In the whole lesson.
pub const EDITS: usize = 300;
pub const CHOICES: [usize; 2] = [2, 6];
pub const PANELS: usize = 3;
pub const CONTROLS: usize = 3;
pub const READOUTS: usize = 3;
pub const QUOTED_MEASURES: usize = 8;

// Lengths are in characters.
/// Of a title, a choice, or the name of a control or a readout.
pub const LABEL: usize = 120;
/// Of a question, a caption, a task or a summary.
pub const SENTENCE: usize = 400;
/// Of all the paragraphs of a text together.
pub const TEXT: usize = 4_000;

const AGENTS: usize = 64;
const POINTS: usize = 40_000;
const STEPS: usize = 5_000;
const PHASES: usize = 8;
const SCENE_BYTES: f64 = 200e6;
/// A figure that has been seen keeps its run.
const LESSON_BYTES: f64 = 800e6;
/// Estimates for one core. The page answers only between steps.
const RUN_SECONDS: f64 = 10.0;
const STEP_SECONDS: f64 = 0.05;
/// For a run that is played again from its start each time that it is drawn.
const REPLAY_SECONDS: f64 = 0.15;
const REPLAY_SAMPLES: usize = 1_000;
const REPLAY_STEPS: usize = 500;

fn check_most(what: &str, count: usize, unit: &str, most: usize) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    Err(Error::TooLarge {
        what: what.into(),
        needs: format!("{} {unit}", grouped(count as u64)),
        limit: grouped(most as u64),
    })
}

fn check_bytes(what: &str, bytes: f64, most: f64) -> Result<()> {
    if bytes <= most {
        return Ok(());
    }
    Err(Error::TooLarge { what: what.into(), needs: megabytes(bytes), limit: megabytes(most) })
}

fn check_seconds(what: &str, seconds: f64, most: f64) -> Result<()> {
    check_most(what, (1e3 * seconds).ceil() as usize, "milliseconds by estimate", (1e3 * most).round() as usize)
}

pub fn check_file(bytes: usize) -> Result<()> {
    check_most("The lesson's file", bytes, "bytes", FILE_BYTES)
}

pub(super) fn check_memory(bytes: f64) -> Result<()> {
    check_bytes("Showing all the lesson's figures", bytes, LESSON_BYTES)
}

pub(super) fn check_edits(count: usize) -> Result<()> {
    check_most("The lesson", count, "edits", EDITS)
}

pub(super) fn check_size(scenario: &Scenario) -> Result<()> {
    let what = "This scene of a lesson";
    check_most(what, scenario.agents.len(), "agents", AGENTS)?;
    check_most(what, scenario.points(), "test points", POINTS)?;
    check_most(what, scenario.steps, "steps", STEPS)?;
    check_most(what, scenario.network.phase_count(), "phases", PHASES)?;
    check_bytes(what, run_bytes(scenario), SCENE_BYTES)?;
    let seconds = run_seconds(scenario);
    check_seconds(what, seconds, RUN_SECONDS)?;
    check_seconds("A step of this scene", seconds / scenario.steps as f64, STEP_SECONDS)
}

fn run_seconds(spec: &ScenarioSpec) -> f64 {
    Cost::of_trial(spec).then(Cost::of_team(spec, spec.steps)).seconds
}

/// For what plays the whole run at once, and fits so many exact models to all its samples.
pub(super) fn check_replay(scenario: &Scenario, exact_models: usize) -> Result<()> {
    let what = "Playing this scene again for each picture";
    check_most(what, scenario.steps, "steps", REPLAY_STEPS)?;
    check_most(what, scenario.sample_count(scenario.steps), "samples", REPLAY_SAMPLES)?;
    let exact = ScenarioSpec { local: Local::Full {}, tuning: Tuning::default(), ..ScenarioSpec::clone(scenario) };
    let seconds = run_seconds(scenario) + exact_models as f64 * Cost::of_central(&exact, 1).seconds;
    check_seconds(what, seconds, REPLAY_SECONDS)
}

pub(super) fn check_agent(agent: usize, scenario: &Scenario) -> Result<()> {
    let last = scenario.agents.len() - 1;
    if agent <= last {
        return Ok(());
    }
    Err(Error::Unreadable(format!("there is no agent {agent}, as the scene's are numbered from 0 to {last}")))
}

pub(super) fn check_count(key: &str, count: usize, [least, most]: [usize; 2]) -> Result<()> {
    if (least..=most).contains(&count) {
        return Ok(());
    }
    Err(Error::invalid(key, format!("has {count} entries, and must have {least} to {most}")))
}

pub(super) fn check_length(text: &str, most: usize) -> Result<(), String> {
    let length = text.chars().count();
    if length <= most {
        return Ok(());
    }
    Err(format!("has {} characters, and the limit is {}", grouped(length as u64), grouped(most as u64)))
}
