//! Challenges, and the judge that the page uses too.

use super::{convert::exception, scenario::Scenario, simulation::Simulation};
use lidgpr::unstable::challenge::{self, Answer, Part, SHIPPED, Submission};
use pyo3::prelude::*;

#[pyclass(frozen, eq, module = "lidgpr._native")]
#[derive(PartialEq)]
pub struct Challenge(challenge::Challenge);

#[pymethods]
impl Challenge {
    #[staticmethod]
    fn keys() -> Vec<&'static str> {
        SHIPPED.iter().map(|shipped| shipped.key).collect()
    }

    #[staticmethod]
    fn shipped(key: &str) -> PyResult<Self> {
        challenge::Challenge::shipped(key).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn open(file: &[u8]) -> PyResult<Self> {
        challenge::Challenge::open(file).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_link(link: &str) -> PyResult<Self> {
        challenge::Challenge::from_link(link).map(Self).map_err(exception)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn link(&self, page: &str) -> PyResult<String> {
        self.0.link(page).map_err(exception)
    }

    /// The title, the task, the hint and the starter.
    fn texts(&self) -> [String; 4] {
        let terms = self.0.terms();
        [&terms.title, &terms.task, &terms.hint, &terms.starter].map(String::clone)
    }

    fn scenario(&self) -> Scenario {
        Scenario(self.0.scenario().clone())
    }

    fn seeds(&self) -> Vec<u64> {
        self.0.terms().seeds.clone()
    }

    fn with_seeds(&self, seeds: Vec<u64>) -> PyResult<Self> {
        self.0.with_seeds(seeds).map(Self).map_err(exception)
    }

    /// The program or the scenario in a file that is handed in.
    fn read_answer(&self, name: &str, file: &[u8]) -> PyResult<(Option<String>, Option<Scenario>)> {
        Ok(match Submission::read(&self.0, name, file).answer.map_err(exception)? {
            Answer::Program(program) => (Some(program), None),
            Answer::Scenario(scenario) => (None, Some(Scenario(scenario))),
        })
    }

    fn check_parts(&self, has_method: bool, has_planner: bool) -> PyResult<()> {
        self.0.check_parts(&Part::those_of(has_method, has_planner)).map_err(exception)
    }

    /// What is played on each seed, for an edited scenario or else for a program.
    fn runs(&self, edited: Option<PyRef<'_, Scenario>>) -> PyResult<Vec<Scenario>> {
        let runs = self.0.runs(edited.as_ref().map(|edited| &edited.0)).map_err(exception)?;
        Ok(runs.into_iter().map(Scenario).collect())
    }
}

#[pyclass(module = "lidgpr._native")]
pub struct Judge {
    challenge: challenge::Challenge,
    judge: challenge::Judge,
}

/// A mark's name and goal, the value got and that value as text, and whether it is met and whether it is a bonus.
type PlainMark = (String, String, f64, String, bool, bool);

#[pymethods]
impl Judge {
    #[new]
    fn new(challenge: PyRef<'_, Challenge>) -> Self {
        Self { judge: challenge::Judge::new(&challenge.0), challenge: challenge.0.clone() }
    }

    fn watch(&mut self, py: Python<'_>, mut run: PyRefMut<'_, Simulation>, sizes: Vec<usize>) -> PyResult<()> {
        let simulation = &mut run.simulation;
        py.detach(|| self.judge.watch(simulation, &sizes)).map_err(exception)
    }

    /// Whether the answer has passed, a summary, and its marks.
    fn verdict(&self) -> PyResult<(bool, String, Vec<PlainMark>)> {
        let verdict = self.judge.verdict().map_err(exception)?;
        let steps = self.challenge.scenario().steps();
        let marks = self.challenge.terms().marks.iter().zip(&verdict.marks).map(|(mark, got)| {
            (mark.name(steps), mark.goal(), got.value, mark.shown(got.value), got.is_met, got.is_bonus)
        });
        Ok((verdict.has_passed(), verdict.summary(), marks.collect()))
    }
}
