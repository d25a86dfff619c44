//! The arithmetic behind one test point, as plain data that the page typesets. Every number in it is the engine's.

use crate::{
    gp::{Local, Prior, Sample},
    words::significant,
    world::{Point, distance, squared_distance},
};

/// The most rows of a table, and the most samples of one model that are marked on the map.
const LISTED: usize = 8;

/// What is to be explained, and what the agent cannot know itself.
pub struct Question<'a> {
    pub point: usize,
    pub at: Point,
    /// The mean and the variance there.
    pub local: (f64, f64),
    pub fused: (f64, f64),
    /// Whom the agent heard in the last exchange, itself first.
    pub sources: &'a [Source<'a>],
    pub agent_name: &'a dyn Fn(usize) -> String,
    /// The longer side of the domain, which decides how many digits a position needs.
    pub span: f64,
}

pub struct Source<'a> {
    pub agent: usize,
    pub weight: f64,
    /// What it sent, if its method keeps that.
    pub states: &'a [f64],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    pub sections: Vec<Section>,
    /// Places to mark on the map: samples that were used, and a shared point that was.
    pub samples: Vec<Point>,
    pub shared_point: Option<Point>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    Text(String),
    /// Words apart by spaces. `[ a / b ]` is a fraction, `x_f` has a subscript, and a final `²` is a power. `#` stands
    /// for the next of the numbers, and `!` for the next where it is a result, which needs no brackets.
    Formula(String, Vec<f64>),
    Table {
        columns: Vec<String>,
        rows: Vec<Row>,
    },
}

/// The first cell names the row. If that is an agent's name, `agent` is its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub agent: Option<usize>,
    pub cells: Vec<String>,
}

pub fn text(words: impl Into<String>) -> Line {
    Line::Text(words.into())
}

pub fn formula(words: &str, numbers: &[f64]) -> Line {
    Line::Formula(words.into(), numbers.into())
}

pub fn estimate((mean, variance): (f64, f64)) -> Line {
    formula("mean = ! , var = !", &[mean, variance])
}

pub fn row(agent: Option<usize>, words: &[String], numbers: impl IntoIterator<Item = f64>) -> Row {
    Row {
        agent,
        cells: words.iter().cloned().chain(numbers.into_iter().map(|number| significant(number, 3))).collect(),
    }
}

/// A table of the first few `rows` and then `totals`, with a line that counts the rows left out.
pub fn table(columns: &[&str], mut rows: Vec<Row>, totals: impl IntoIterator<Item = Row>) -> Vec<Line> {
    let more = (rows.len() > LISTED).then(|| text(format!("{} more agents are not listed.", rows.len() - LISTED)));
    rows.truncate(LISTED);
    rows.extend(totals);
    [Line::Table { columns: columns.iter().map(|&name| name.into()).collect(), rows }].into_iter().chain(more).collect()
}

impl Question<'_> {
    pub fn place(&self, at: Point) -> String {
        let [x, y] = at.map(|along| significant(along, 3 + (along.abs() / self.span).log10().max(0.0) as usize));
        format!("({x}, {y})")
    }

    pub fn origin(&self, sample: &Sample) -> Line {
        let name = (self.agent_name)(sample.agent as usize);
        text(format!("By {name} at {}, step {}.", self.place(sample.at), sample.step))
    }

    /// How consensus arrived at the named states: what each source sent, what the agent's own signal added, and the sum.
    pub fn consensus(&self, sent: &[f64], states: &[(&str, usize)]) -> Vec<Line> {
        let sources = || self.sources.iter().filter(|source| source.states.len() == sent.len());
        let rows = sources().map(|&Source { agent, weight, states: theirs }| {
            row(
                Some(agent),
                &[(self.agent_name)(agent), significant(weight, 2)],
                states.iter().map(|&(_, k)| theirs[k]),
            )
        });
        let changes = states.iter().map(|&(_, k)| {
            let change = sent[k] - sources().map(|source| source.weight * source.states[k]).sum::<f64>();
            if !self.sources.is_empty() && change.abs() > 1e-12 * sent[k].abs() { change } else { 0.0 }
        });
        let totals = [
            row(None, &["own change".into(), "+".into()], changes),
            row(None, &["now".into(), "=".into()], states.iter().map(|&(_, k)| sent[k])),
        ];
        let columns: Vec<&str> = ["from", "weight"].into_iter().chain(states.iter().map(|state| state.0)).collect();
        table(&columns, rows.collect(), totals)
    }
}

impl Explanation {
    pub fn section(&mut self, title: &'static str, lines: impl IntoIterator<Item = Line>) {
        self.sections.push(Section { title, lines: lines.into_iter().collect() });
    }

    /// Puts a model's samples in order, the most correlated first, and marks the first few.
    pub fn mark(&mut self, prior: &Prior, question: &Question, mut samples: Vec<Sample>) -> Vec<Sample> {
        let relevance = |sample: &Sample| prior.kernel.relevance(squared_distance(question.at, sample.at), sample.step);
        samples.sort_by(|a, b| relevance(b).total_cmp(&relevance(a)));
        self.samples.extend(samples.iter().take(LISTED).map(|sample| sample.at));
        samples
    }

    /// The sections that every method starts with: how the local model used `samples` at `step`.
    pub fn local(&mut self, (prior, kind, step): (&Prior, Local, u32), question: &Question, samples: Vec<Sample>) {
        let samples = self.mark(prior, question, samples);
        let (mean, variance) = question.local;
        let Some(first) = samples.first() else {
            return self
                .section("Local estimate", [text("With no sample yet, it is the prior."), estimate(question.local)]);
        };
        let kernel = &prior.kernel;
        let away = distance(question.at, first.at);
        let age = step.saturating_sub(first.step);
        let covariance = kernel.signal_variance * kernel.correlation_apart(away * away, age);
        let ageing = kernel.time_scale.map(|time_scale| {
            formula("k ∝ exp ( − [ Δt / τ ] ) = exp ( − [ # / # ] ) = !", &[age.into(), time_scale, kernel.decay(age)])
        });
        let numbers = formula("value y = ! , distance r = ! , kernel k = !", &[first.value, away, covariance]);
        let title = if ageing.is_some() { "Most correlated sample" } else { "Nearest sample" };
        self.section(title, [question.origin(first), numbers].into_iter().chain(ageing));
        let lines = if kind == (Local::Nearest {}) {
            [
                formula(
                    "μ_0 = ! , σ_f² = ! , σ_i² = !",
                    &[prior.mean, kernel.signal_variance, prior.floored(first.noise)],
                ),
                formula("mean = μ_0 + [ k ( y − μ_0 ) / σ_f² + σ_i² ] = !", &[mean]),
                formula("var = σ_f² − [ k² / σ_f² + σ_i² ] = !", &[variance]),
            ]
        } else {
            [
                text(format!("From {} samples, with weights w that solve (K + noise) w = k.", samples.len())),
                formula("mean = μ_0 + w · ( y − μ_0 ) = !", &[mean]),
                formula("var = σ_f² − w · k = !", &[variance]),
            ]
        };
        self.section("Local estimate", lines);
    }

    /// The last section of a method that keeps the surer of the local estimate and a second one, called `what`.
    pub fn surer(&mut self, question: &Question, what: &str, second: (f64, f64)) {
        let choice = if question.fused == second {
            format!("The {what} estimate is at least as sure, so it stands.")
        } else {
            "The local estimate is surer, so it stays.".into()
        };
        self.section("Fused estimate", [text(choice), estimate(question.fused)]);
    }
}
