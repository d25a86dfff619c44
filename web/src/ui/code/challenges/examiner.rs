//! Plays an answer on each of a challenge's seeds, in front of the judge.

use crate::ui::{
    code::runner::{self, Watch},
    platform::browser,
};
use lidgpr::{
    Error, Scenario, Simulation,
    unstable::challenge::{Answer, Challenge, Judge, Standing},
};
use lidgpr_model::code::{Cause, Failure};

/// The longest that the page goes without drawing, while the engine plays alone.
const SLICE_MS: f64 = 30.0;

/// Why an answer got no standing. It is not the student's fault.
pub enum Interruption {
    Stopped,
    NoPython(String),
}

/// `onseed` gets the place of each seed as its run starts.
pub async fn examine(
    challenge: &Challenge,
    answer: &Answer,
    watch: &Watch,
    onseed: &dyn Fn(usize),
) -> Result<Standing, Interruption> {
    let edited = if let Answer::Scenario(scenario) = answer { Some(scenario) } else { None };
    let runs = match challenge.runs(edited) {
        Ok(runs) => runs,
        Err(error) => return Ok(refused(error)),
    };
    let mut judge = Judge::new(challenge);
    for (place, scenario) in runs.iter().enumerate() {
        onseed(place);
        let ending = match answer {
            Answer::Program(program) => play_program(challenge, program, scenario, &mut judge, watch).await?,
            Answer::Scenario(_) => play_scenario(challenge, scenario, &mut judge, watch).await?,
        };
        if let Some(standing) = ending {
            return Ok(standing);
        }
    }
    Ok(judge.verdict().map_or_else(|error| Standing::Broken(error.to_string()), Standing::Judged))
}

fn refused(error: Error) -> Standing {
    Standing::Refused(format!("{error}."))
}

/// Gives a standing only if the run did not reach its end.
async fn play_program(
    challenge: &Challenge,
    program: &str,
    scenario: &Scenario,
    judge: &mut Judge,
    watch: &Watch,
) -> Result<Option<Standing>, Interruption> {
    let outcome = runner::run(program, scenario, Some(challenge.terms().seconds), watch, judge).await;
    let Some(Failure { cause, message, line, .. }) = outcome.failure else { return Ok(None) };
    let place = line.map(|line| format!(", line {line}")).unwrap_or_default();
    let reason = format!("Seed {}{place}: {message}", scenario.seed);
    match cause {
        Cause::Rules => Ok(Some(Standing::Refused(message))),
        Cause::Program | Cause::Memory => Ok(Some(Standing::Broken(reason))),
        Cause::TimeLimit => Ok(Some(Standing::TooSlow(reason))),
        Cause::Stopped => Err(Interruption::Stopped),
        Cause::Unavailable => Err(Interruption::NoPython(message)),
    }
}

async fn play_scenario(
    challenge: &Challenge,
    scenario: &Scenario,
    judge: &mut Judge,
    watch: &Watch,
) -> Result<Option<Standing>, Interruption> {
    let seconds = challenge.terms().seconds;
    let mut simulation = Simulation::new(scenario);
    let mut worked_ms = 0.0;
    while worked_ms < 1000.0 * seconds {
        browser::yield_now().await;
        if watch.is_stopped() {
            return Err(Interruption::Stopped);
        }
        let started = browser::now();
        while browser::now() - started < SLICE_MS {
            if let Err(error) = judge.watch(&mut simulation, &[]) {
                return Ok(Some(refused(error)));
            }
            if !simulation.advance() {
                return Ok(None);
            }
        }
        worked_ms += browser::now() - started;
    }
    Ok(Some(Standing::TooSlow(format!("Seed {}: the run took more than {seconds} seconds.", scenario.seed))))
}
