//! Watches an answer's runs, holds them to the rules, and measures them. It alone sees the true field.

use super::{Achieved, Challenge, Mark, Measure, Part, Verdict};
use crate::{
    error::{Error, Result},
    experiment::MethodChoice,
    scenario::{Member, Scenario},
    simulation::Simulation,
    words::{listed, significant},
    world::{Point, distance},
};

impl Challenge {
    /// Refuses a program that lacks the class asked for, or has one that is not allowed.
    pub fn check_parts(&self, defined: &[Part]) -> Result<()> {
        let allowed = &self.terms().write;
        let wanted = allowed.iter().map(|part| part.class()).collect::<Vec<_>>().join(" or ");
        let problem = match defined.iter().find(|part| !allowed.contains(part)) {
            _ if allowed.is_empty() => "is not wanted here; hand in an edited scenario".into(),
            Some(part) => format!("defines a {}, and this challenge allows only a {wanted}", part.class()),
            None if defined.is_empty() => format!("defines no class that derives from {wanted}"),
            None => return Ok(()),
        };
        Err(Error::invalid("program", problem))
    }

    /// What is played on each seed: a student's `edited` scenario if the rules allow it, or for a program the one set.
    pub fn runs(&self, edited: Option<&Scenario>) -> Result<Vec<Scenario>> {
        edited.map_or(Ok(()), |edited| self.check_changes(edited))?;
        self.terms().seeds.iter().map(|&seed| self.on_seed(edited.unwrap_or(self.scenario()), seed)).collect()
    }

    fn on_seed(&self, scenario: &Scenario, seed: u64) -> Result<Scenario> {
        scenario.with(|spec| {
            spec.seed = seed;
            spec.steps = self.scenario().steps;
            if self.terms().rotate_faults {
                rotate_faults(&mut spec.agents, self.scenario().seed, seed);
            }
        })
    }
}

/// By one robot for each seed after the scenario's own. As many seeds in a row as robots give each robot a turn.
fn rotate_faults(agents: &mut [Member], own_seed: u64, seed: u64) {
    let team = agents.len() as u64;
    let mut faults: Vec<_> = agents.iter().map(|agent| agent.fault).collect();
    faults.rotate_right(((seed % team + team - own_seed % team) % team) as usize);
    agents.iter_mut().zip(faults).for_each(|(agent, fault)| agent.fault = fault);
}

/// Give it each run of one answer through [`Self::watch`], and then ask for its [`Self::verdict`].
pub struct Judge {
    challenge: Challenge,
    /// For each mark, the sums over steps and seeds of the answer's measure and of its rival's.
    sums: Vec<[f64; 2]>,
    /// The seeds of the runs that were watched to their end.
    finished: Vec<u64>,
    trial: Option<Trial>,
}

/// The run being watched.
struct Trial {
    step: usize,
    positions: Vec<Point>,
    readings: Readings,
    /// The built-in methods that marks are against. They keep step with the answer.
    rivals: Vec<Rival>,
}

struct Rival {
    choice: MethodChoice,
    simulation: Simulation,
    readings: Readings,
}

/// Of all the team's samples so far.
#[derive(Clone, Copy, Default)]
struct Readings {
    sum: f64,
    count: f64,
}

impl Readings {
    fn note(&mut self, simulation: &Simulation) {
        self.sum += simulation.samples().iter().map(|sample| sample.value).sum::<f64>();
        self.count += simulation.samples().len() as f64;
    }
}

impl Judge {
    pub fn new(challenge: &Challenge) -> Self {
        let sums = vec![[0.0; 2]; challenge.terms().marks.len()];
        Self { challenge: challenge.clone(), sums, finished: Vec::new(), trial: None }
    }

    pub fn challenge(&self) -> &Challenge {
        &self.challenge
    }

    /// Call it at step 0 and after every step or exchange, once the robots' maps have been set. `sizes` are those of
    /// the messages that a program's robots have just made. It fails where a rule is broken.
    pub fn watch(&mut self, simulation: &mut Simulation, sizes: &[usize]) -> Result<()> {
        let step = simulation.step();
        self.check_messages(sizes, step)?;
        if step == 0 {
            self.trial = Some(self.begin(simulation)?);
            return Ok(());
        }
        if !simulation.is_between_steps() {
            return Ok(());
        }
        let trial = self.trial.take().filter(|trial| trial.step + 1 == step);
        let mut trial = trial.ok_or_else(|| Error::invalid("judge", format!("did not see the steps before {step}")))?;
        self.check_speed(&trial.positions, simulation)?;
        trial.follow(simulation);
        let steps = self.challenge.scenario().steps;
        for (mark, sums) in self.challenge.terms().marks.iter().zip(&mut self.sums) {
            let [first, last] = mark.span(steps);
            if (first..=last).contains(&step) {
                let [own, rival] = trial.measure(mark, simulation)?;
                *sums = [sums[0] + own, sums[1] + rival];
            }
        }
        if step == steps {
            self.finished.push(simulation.scenario().seed);
        } else {
            self.trial = Some(trial);
        }
        Ok(())
    }

    /// It fails unless each of the challenge's seeds has been watched to its end, in order.
    pub fn verdict(&self) -> Result<Verdict> {
        let terms = self.challenge.terms();
        if self.finished != terms.seeds {
            let seeds = listed(terms.seeds.iter().map(u64::to_string));
            return Err(Error::invalid("judge", format!("has not seen one whole run on each of the seeds {seeds}")));
        }
        let achieved = |(mark, &[own, rival]): (&Mark, &[f64; 2])| {
            let [first, last] = mark.span(self.challenge.scenario().steps);
            let count = (last + 1 - first) * terms.seeds.len();
            Achieved::new(mark, own / if mark.is_ratio() { rival } else { count as f64 })
        };
        Ok(Verdict { marks: terms.marks.iter().zip(&self.sums).map(achieved).collect() })
    }

    fn begin(&self, simulation: &Simulation) -> Result<Trial> {
        let set = self.challenge.on_seed(self.challenge.scenario(), simulation.scenario().seed)?;
        let mut rivals: Vec<Rival> = Vec::new();
        for choice in self.challenge.terms().marks.iter().filter_map(|mark| mark.against) {
            if rivals.iter().all(|rival| rival.choice != choice) {
                let simulation = Simulation::new(&set.with(|spec| choice.apply(spec))?);
                rivals.push(Rival { choice, simulation, readings: Readings::default() });
            }
        }
        Ok(Trial { step: 0, positions: simulation.positions().into(), readings: Readings::default(), rivals })
    }

    fn check_messages(&self, sizes: &[usize], step: usize) -> Result<()> {
        let most = self.challenge.terms().rules.longest_message.unwrap_or(usize::MAX);
        let Some((robot, size)) = sizes.iter().enumerate().find(|(_, size)| **size > most) else { return Ok(()) };
        let problem = format!("robot {robot} sent {size} numbers at step {step}, and the limit is {most}");
        Err(Error::invalid("longest message", problem))
    }

    fn check_speed(&self, before: &[Point], simulation: &Simulation) -> Result<()> {
        let Some(most) = self.challenge.terms().rules.top_speed else { return Ok(()) };
        let strides = before.iter().zip(simulation.positions()).map(|(&from, &to)| distance(from, to));
        let Some((robot, stride)) = strides.enumerate().find(|(_, stride)| *stride > most * (1.0 + 1e-9)) else {
            return Ok(());
        };
        let name = simulation.scenario().agent_name(robot);
        let problem = format!("robot {name} went {} in step {}", significant(stride, 6), simulation.step());
        Err(Error::invalid("top speed", format!("{problem}, and the limit is {most}")))
    }
}

impl Trial {
    fn follow(&mut self, simulation: &Simulation) {
        self.step = simulation.step();
        self.positions = simulation.positions().into();
        self.readings.note(simulation);
        for rival in &mut self.rivals {
            rival.simulation.advance();
            rival.readings.note(&rival.simulation);
        }
    }

    /// The answer's value at this step, and its rival's or 0.
    fn measure(&mut self, mark: &Mark, simulation: &mut Simulation) -> Result<[f64; 2]> {
        let rival = self.rivals.iter_mut().find(|rival| Some(rival.choice) == mark.against);
        Ok(match rival {
            Some(rival) if !mark.is_ratio() => [difference(simulation, &mut rival.simulation), 0.0],
            Some(rival) => [
                value(mark.measure, simulation, self.readings)?,
                value(mark.measure, &mut rival.simulation, rival.readings)?,
            ],
            None => [value(mark.measure, simulation, self.readings)?, 0.0],
        })
    }
}

fn value(measure: Measure, simulation: &mut Simulation, readings: Readings) -> Result<f64> {
    Ok(match measure {
        Measure::Error => simulation.scores()?.error,
        Measure::Variance => simulation.scores()?.variance,
        Measure::Coverage => simulation.scores()?.coverage,
        Measure::NumbersSent => simulation.sent.iter().sum::<u64>() as f64,
        Measure::FromAverage => {
            let average = readings.sum / readings.count;
            let agents = simulation.agents.iter_mut();
            largest(agents.map(|agent| largest(agent.predict().fused.mean.iter().map(|mean| mean - average))))
        }
        Measure::BelowPeak => below_peak(simulation),
        // It has no value without a rival, and the challenge's checks see that it has one.
        Measure::Difference => f64::NAN,
    })
}

/// The largest size. Unlike `f64::max`, it does not pass over a NaN.
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

fn difference(own: &mut Simulation, rival: &mut Simulation) -> f64 {
    largest(own.agents.iter_mut().zip(&mut rival.agents).map(|(own, rival)| {
        let [own, rival] = [own, rival].map(|agent| agent.predict().fused);
        let pairs = own.mean.iter().zip(&rival.mean).chain(own.variance.iter().zip(&rival.variance));
        largest(pairs.map(|(own, rival)| own - rival))
    }))
}

/// A robot on masked ground counts as standing at the lowest point.
fn below_peak(simulation: &Simulation) -> f64 {
    let values = simulation.truth().unwrap_or_default().iter().copied();
    let peak = values.clone().fold(f64::NAN, f64::max);
    let lowest = values.fold(f64::NAN, f64::min);
    let truth = simulation.context.truth.as_ref();
    let height = |&at: &Point| truth.and_then(|truth| truth.at_step(at, simulation.step())).unwrap_or(lowest);
    let positions = simulation.positions();
    positions.iter().map(|at| (peak - height(at)).max(0.0)).sum::<f64>() / positions.len() as f64
}
