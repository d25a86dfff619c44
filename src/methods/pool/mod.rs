//! Pool: agents gossip small summaries of each cell, so that repeated visits average their noise away, nothing is counted
//! twice, and weights play no part.
//!
//! Only its author changes a record, and a newer record replaces an older one. So repeats, reordering and loss do no
//! harm. The difference between the two is what the author has sampled since, and that is what the map learns from.

mod cells;
mod gossip;
mod pieces;
mod record;
mod summary;

use super::{
    config::TeamConfig,
    explain::{Explanation, Question, estimate, formula, row, table, text},
    fuser::{Fuser, Heard},
    kind::{About, Cost, MessageSize, MethodKind, Sizes, TOO_LITTLE_NOISE},
    local::{LocalState, keep_surer, surer_of},
    message::{Message, foreign},
    observation::{Observation, TeamModel},
    options::{OptionKind, OptionSpec, Options},
};
use crate::{
    error::Result,
    gp::{Prediction, Prior, Sample},
    world::Point,
};
use cells::Cells;
use gossip::Gossip;
use record::{NUMBERS, Record};
use std::collections::BTreeMap;
use summary::Summary;

pub struct Kind;

static ABOUT: About = About {
    kind: "pool",
    name: "Pool",
    summary: "Each agent sums up its samples around every shared point, and passes on the newest summaries that it knows. \
              Nothing is counted twice, so the map is nearly that of all the samples.",
    message: "A few records of seven numbers: whose and where it is, its last step, and its samples' weight, mean value, \
              centre and spread. A record of one sample discloses that sample, and so do two records that differ by one.",
    credit: "This project's own method.",
    options: &[
        OptionSpec {
            key: "records",
            label: "Records a message",
            about: "With at least one for each agent, news travels as fast as the links allow.",
            kind: OptionKind::Count([1, 4096]),
            default: 17.0,
        },
        OptionSpec {
            key: "least_samples",
            label: "Samples before sharing",
            about: "A record is shared, and later renewed, only once it has this many new samples. Above 1, no message shows a single sample.",
            kind: OptionKind::Count([1, 1000]),
            default: 1.0,
        },
    ],
    discloses_samples: true,
    uses_weights: false,
    uses_team_size: false,
    uses_shared_points: true,
    handles_changing_fields: true,
    takes_new_kernels: true,
    takes_back_samples: true,
    never_raises_variance: true,
    remedy_for_wild_means: TOO_LITTLE_NOISE,
};

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, options: &Options, _: &Sizes) -> MessageSize {
        MessageSize::AtMost(NUMBERS * options.whole(0))
    }

    fn cost(&self, options: &Options, sizes: &Sizes) -> Cost {
        let most_heard = sizes.exchanges * sizes.heard * options.0[0];
        let known = sizes.all_samples.min(sizes.own_samples + most_heard);
        let held = known.min(sizes.cells_visited);
        let observations = known.min(pieces::limits(sizes.shared as usize)[1] as f64);
        let sent = options.0[0].min(held);
        let bytes = 130.0 * held
            + 112.0 * sent
            + 60.0 * sizes.shared
            + 112.0 * observations
            + 30.0 * sizes.agents
            + 56.0 * sizes.points;
        let nanoseconds = sizes.exchanges * sent * (40.0 + 10.0 * sizes.links()) + sizes.own_samples * sizes.shared;
        Cost { bytes, nanoseconds, second_model: Some(observations), ..Cost::default() }
    }

    fn start(&self, options: &Options, config: &TeamConfig) -> Box<dyn Fuser> {
        let records = options.whole(0);
        let least_samples = options.whole(1);
        let room = config.budget.map_or(records, |numbers| (numbers / NUMBERS).clamp(1, records));
        let gossip = Gossip::new(config.noises.len());
        let cells = Cells::new(config);
        Box::new(Pool { records, room, least_samples, own: BTreeMap::new(), gossip, cells, news: Vec::new() })
    }
}

#[derive(Clone, Debug)]
struct Pool {
    /// The most records in any message, and the most that fit this agent's links.
    records: usize,
    room: usize,
    least_samples: usize,
    /// By cell: the summary of all its own samples, and how many of them it has yet to share.
    own: BTreeMap<usize, (Summary, usize)>,
    gossip: Gossip,
    cells: Cells,
    news: Vec<Observation>,
}

/// The prior that records are made under. All agents must share it, so it is never a learned one.
fn prior_of_records(local: &LocalState) -> &Prior {
    if local.config.reviews.learn_kernel { &local.config.prior } else { &local.prior }
}

/// What one author has sampled in one cell since its last record.
fn observation(local: &LocalState, record: &Record, news: &Summary, origin: Point) -> Observation {
    let prior = prior_of_records(local);
    let sample = Sample { noise: 1.0 / news.weight, agent: record.author, ..news.observation(prior, 0, origin) };
    let count = (news.weight * prior.floored(local.config.noises[record.author as usize])).max(1.0);
    Observation { sample, spread: news.spread, count, cell: Some(record.cell) }
}

impl TeamModel for Pool {
    fn take_news(&mut self) -> Vec<Observation> {
        std::mem::take(&mut self.news)
    }

    fn teach(&mut self, local: &LocalState, &Observation { sample, spread, cell, .. }: &Observation) {
        let cell = cell.map(|cell| cell as usize).or_else(|| Some(self.cells.containing(sample.at)?.0));
        if let Some(cell) = cell {
            let summary = Summary { spread, ..Summary::of_sample(&local.prior, &sample, self.cells.get(cell).1) };
            self.cells.add(&local.prior, cell, &summary, local.index);
        }
    }
}

impl Fuser for Pool {
    fn observe(&mut self, local: &LocalState, sample: Sample) {
        let Some((cell, origin)) = self.cells.containing(sample.at) else { return };
        let prior = prior_of_records(local);
        let news = Summary::of_sample(prior, &sample, origin);
        let worth = if local.config.reviews.any() {
            self.cells.worth_of(&local.prior, cell, &news)
        } else {
            self.cells.add(prior, cell, &news, local.index)
        };
        let (summary, unshared) = self.own.entry(cell).or_default();
        *summary = summary.merged(&news, prior);
        *unshared = (*unshared + 1) % self.least_samples;
        if *unshared == 0 {
            self.gossip.offer(
                Record { author: sample.agent, cell: cell as u32, summary: *summary },
                sample.agent,
                |_| worth,
            );
        }
    }

    fn check(&self, config: &TeamConfig, _: &Message, message: &Message) -> Result<()> {
        let (records, rest) = message.states.as_chunks();
        if !rest.is_empty() || records.len() > self.records || !message.samples.is_empty() {
            return Err(foreign());
        }
        records.iter().enumerate().try_for_each(|(place, numbers)| {
            Record::check(numbers, config.noises.len() * self.cells.len(), message.step)
                .map_err(|error| error.under(&format!("records[{place}]")))
        })
    }

    fn receive(&mut self, local: &LocalState, heard: Heard) {
        for (message, _) in heard {
            self.gossip.hear(message.from);
            for numbers in message.states.as_chunks().0 {
                let record = Record::from_numbers(numbers, self.cells.len());
                // Only its author changes a record, so an agent's own can only come back as an echo.
                if record.author as usize == local.index && self.gossip.is_news(&record) {
                    continue;
                }
                self.gossip.offer(record, message.from, |held| {
                    let prior = prior_of_records(local);
                    let cell = record.cell as usize;
                    match held.map_or(Some(record.summary), |held| record.summary.news_since(held, prior)) {
                        None => 0.0,
                        Some(news) if local.config.reviews.any() => {
                            self.news.push(observation(local, &record, &news, self.cells.get(cell).1));
                            self.cells.worth_of(&local.prior, cell, &news)
                        }
                        Some(news) => self.cells.add(prior, cell, &news, local.index),
                    }
                });
            }
        }
    }

    fn send(&mut self, _: &mut LocalState, message: &mut Message) {
        message.states.clear();
        self.gossip.choose(self.room, |record| message.states.extend(record.to_numbers(self.cells.len())));
    }

    fn predict(&mut self, local: &mut LocalState, _: &Message, points: Option<&[usize]>, fused: &mut Prediction) {
        keep_surer(local.model.predict_where(points), self.cells.predict(local.step, points), points, fused);
    }

    fn estimates_at(&mut self, _: &LocalState, _: &Message, at: &[Point], alone: &Prediction) -> Option<Prediction> {
        Some(surer_of(alone, at.iter().map(|&at| self.cells.estimate_at(at))))
    }

    fn retune(&mut self, local: &LocalState) {
        self.cells.retune(&local.prior);
    }

    fn refit(&mut self, local: &LocalState) {
        self.cells = Cells::new(&local.config_in_use());
    }

    fn team_model(&mut self) -> Option<&mut dyn TeamModel> {
        Some(self)
    }

    fn work_ahead(&mut self) -> bool {
        self.cells.work_ahead()
    }

    fn packed(&self) -> Box<dyn Fuser> {
        let news = self.news.clone();
        Box::new(Self { own: self.own.clone(), gossip: self.gossip.clone(), cells: self.cells.packed(), news, ..*self })
    }

    fn explain(&self, local: &LocalState, _: &Message, question: &Question, explanation: &mut Explanation) {
        let (pooled, observations) = self.cells.evidence(question.point);
        let observations = explanation.mark(&local.prior, question, observations);
        let Some(cell) = observations.first().map(|observation| observation.agent as usize) else {
            let why = if self.cells.len() == 0 {
                "Without shared points there are no cells"
            } else {
                "It holds no record yet"
            };
            return explanation.section(
                "Fused estimate",
                [text(format!("{why}, so it is the local one.")), estimate(question.fused)],
            );
        };
        let (merged, origin) = self.cells.get(cell);
        let prior = &local.prior;
        let theirs = self
            .gossip
            .records()
            .filter(|record| record.cell as usize == cell && record.author as usize != local.index);
        let own = self.own.get(&cell).map(|(summary, _)| (local.index, summary));
        let line = |agent, name, summary: &Summary, mean: f64| {
            row(agent, &[name, summary.step.to_string()], [summary.weight, mean + summary.value])
        };
        let rows = (own.into_iter().chain(theirs.map(|record| (record.author as usize, &record.summary)))).map(
            |(author, summary)| {
                line(Some(author), (question.agent_name)(author), summary, prior_of_records(local).mean)
            },
        );
        let lead =
            text(format!("The cell around {} says most here. A record's weight is Σ 1/σᵢ².", question.place(origin)));
        let records = table(
            &["author", "last step", "weight", "mean"],
            rows.collect(),
            [line(None, "merged".into(), merged, prior.mean)],
        );
        let noise =
            formula("noise = [ 1 / weight ] + [ 2 ( σ_f² − κ ( √spread ) )² / σ_f² ] = !", &[merged.noise(prior)]);
        explanation.section("Records", [lead].into_iter().chain(records).chain([noise]));
        let used = format!(
            "The same model on the summaries uses {} of them here, each as one sample at its centre.",
            observations.len()
        );
        explanation.section("With pooled summaries", [text(used), estimate(pooled)]);
        explanation.surer(question, "pooled", pooled);
        explanation.shared_point = Some(origin);
    }
}
