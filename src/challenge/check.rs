//! Whether a challenge's terms make sense for its scenario.

use super::{Mark, Measure, Part, Terms, keys};
use crate::{
    error::{Error, Result, count_within, each, length, within},
    scenario::{Scenario, limits},
    world::path::Path,
};

const MARKS: usize = 12;
const SEEDS: usize = 100;
const KEYS: usize = 100;
const SECONDS: [f64; 2] = [0.1, 600.0];
/// In characters.
const TASK: usize = 10_000;
const STARTER: usize = 100_000;

pub fn all(terms: &Terms, scenario: &Scenario) -> Result<()> {
    text("title", terms.title.trim(), [1, limits::NAME_LENGTH])?;
    text("task", terms.task.trim(), [1, TASK])?;
    text("hint", &terms.hint, [0, TASK])?;
    text("starter", &terms.starter, [0, STARTER])?;
    if scenario.field.is_none() {
        return Err(Error::invalid(
            "scenario.field",
            "is missing, and a challenge needs a true field to score against",
        ));
    }
    answer(terms, scenario)?;
    terms.rules.top_speed.map_or(Ok(()), |speed| within("rules.top_speed", speed, [0.0, 1e12]))?;
    if terms.rotate_faults && scenario.agents.iter().all(|agent| agent.fault.is_none()) {
        return Err(Error::invalid("rotate_faults", "is set, but no robot has a `fault`"));
    }
    length("marks", terms.marks.len(), [1, MARKS])?;
    each("marks", &terms.marks, |one| mark(one, terms, scenario))?;
    if terms.marks.iter().all(|mark| mark.bonus) {
        return Err(Error::invalid("marks", "are all a bonus, so every answer would pass"));
    }
    seeds(&terms.seeds)?;
    within("seconds", terms.seconds, SECONDS)
}

fn text(key: &str, text: &str, [least, most]: [usize; 2]) -> Result<()> {
    match text.chars().count() {
        count if count < least => Err(Error::invalid(key, "is empty")),
        count if count > most => Err(Error::invalid(key, format!("has {count} characters, and the limit is {most}"))),
        _ => Ok(()),
    }
}

fn seeds(seeds: &[u64]) -> Result<()> {
    length("seeds", seeds.len(), [1, SEEDS])?;
    for (place, &seed) in seeds.iter().enumerate() {
        let key = format!("seeds[{place}]");
        within(&key, seed as f64, [0.0, limits::SEED as f64])?;
        if seeds[..place].contains(&seed) {
            return Err(Error::invalid(key, format!("{seed} is given twice")));
        }
    }
    Ok(())
}

fn answer(terms: &Terms, scenario: &Scenario) -> Result<()> {
    let has_explorer = scenario.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }));
    let refusals = [
        (terms.write.is_empty() && terms.change.is_empty(), "write", "or `change` must say what the student hands in"),
        (terms.takes_code() && !terms.change.is_empty(), "change", "cannot go with `write`; choose one of them"),
        (!terms.takes_code() && !terms.starter.is_empty(), "starter", "is for a challenge with `write`"),
        (
            !terms.takes_code() && terms.rules.longest_message.is_some(),
            "rules.longest_message",
            "is for a challenge with `write`; give the scenario a `radio.budget`",
        ),
        (terms.write.contains(&Part::Planner) && !has_explorer, "write", "has a planner, but no robot is an explorer"),
        (terms.takes_code() && !scenario.restarts.is_empty(), "scenario.restarts", "cannot restart a program's robots"),
        (
            terms.write.contains(&Part::Method) && scenario.tuning.reviews().any(),
            "scenario.tuning",
            "has learning or checking on, which a student's method must do itself; switch them off",
        ),
    ];
    if let Some((_, key, problem)) = refusals.into_iter().find(|(applies, ..)| *applies) {
        return Err(Error::invalid(key, problem));
    }
    length("change", terms.change.len(), [0, KEYS])?;
    each("change", &terms.change, |key| keys::check_key(key, scenario))
}

fn mark(mark: &Mark, terms: &Terms, scenario: &Scenario) -> Result<()> {
    let [first, last] = mark.span(scenario.steps);
    count_within("step", last, [1, scenario.steps])?;
    count_within("from_step", first, [1, last])?;
    match [mark.at_least, mark.at_most] {
        [None, None] => return Err(Error::invalid("", "needs `at_most` or `at_least`")),
        [Some(least), Some(most)] if least > most => return Err(Error::invalid("at_least", "is above `at_most`")),
        _ => {}
    }
    for (key, bound) in [("at_least", mark.at_least), ("at_most", mark.at_most)] {
        let most = if mark.measure == Measure::Coverage && !mark.is_ratio() { 1.0 } else { 1e300 };
        bound.map_or(Ok(()), |bound| within(key, bound, [0.0, most]))?;
    }
    match mark.against {
        Some(rival) => {
            _ = scenario.with(|spec| rival.apply(spec)).map_err(|e| Error::invalid("against", e.to_string()))?
        }
        None if mark.measure == Measure::Difference => {
            return Err(Error::invalid("against", "must name the method that the difference is from"));
        }
        None => {}
    }
    let is_checked = terms.marks.iter().any(|mark| mark.measure == Measure::Coverage && !mark.bonus);
    if mark.measure == Measure::Variance && terms.write.contains(&Part::Method) && !is_checked {
        let problem = "a student's method can claim any variance; measure its error, or add a mark on coverage";
        return Err(Error::invalid("measure", problem));
    }
    Ok(())
}
