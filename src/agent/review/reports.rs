//! The latest report of each agent, and which of them go into the next message.

use crate::{
    gp::learning::Evidence,
    methods::{config::TeamConfig, report::Report},
};

/// A new report is sent this many times, in case some are lost or the links take turns.
const SENDS: u8 = 3;
/// Without news, one old report goes in this many exchanges, which repairs any loss.
const REMINDER: usize = 4;
/// Reports take at most this share of a link's budget, unless one alone is more.
const SHARE_OF_BUDGET: usize = 4;
/// A report from before this step may rest on a poor estimate, so it is ignored at three times its own step.
const MATURE: u32 = 30;

#[derive(Clone, Debug)]
pub struct Reports {
    own: usize,
    room: usize,
    /// By author, with the times that it has been sent.
    held: Vec<Option<(Report, u8)>>,
    exchanges: usize,
}

impl Reports {
    pub fn new(config: &TeamConfig, own: usize) -> Self {
        let affordable = config.budget.map_or(usize::MAX, |numbers| numbers / SHARE_OF_BUDGET / Report::NUMBERS);
        let room = affordable.clamp(1, Report::MOST_IN_A_MESSAGE);
        Self { own, room, held: vec![None; config.noises.len()], exchanges: 0 }
    }

    pub fn publish(&mut self, report: Report) {
        self.held[self.own] = Some((report, 0));
    }

    /// Returns whether it changes who is said to be faulty.
    pub fn hear(&mut self, report: &Report) -> bool {
        let held = &mut self.held[report.author as usize];
        if report.author as usize == self.own || held.is_some_and(|(held, _)| held.step >= report.step) {
            return false;
        }
        held.replace((*report, 0)).is_some_and(|(before, _)| before.is_faulty) != report.is_faulty
    }

    /// The reports that have been sent least often, or else now and then an old one.
    pub fn choose(&mut self, message: &mut Vec<Report>) {
        message.clear();
        self.exchanges += 1;
        let team = self.held.len();
        let mut fresh: Vec<&mut (Report, u8)> = self.held.iter_mut().flatten().filter(|held| held.1 < SENDS).collect();
        fresh.sort_by_key(|(report, sends)| (*sends, (report.author as usize + team - self.own) % team));
        for (report, sends) in fresh.into_iter().take(self.room) {
            message.push(*report);
            *sends += 1;
        }
        if message.is_empty() && self.exchanges.is_multiple_of(REMINDER) {
            message.extend(self.held[self.exchanges / REMINDER % team].map(|(report, _)| report));
        }
    }

    pub fn of_others(&self) -> impl Iterator<Item = &Report> {
        self.held.iter().flatten().map(|(report, _)| report).filter(|report| report.author as usize != self.own)
    }

    /// The sum of what the others' samples say, at `step`.
    pub fn evidence(&self, step: u32) -> Evidence {
        let usable = self.of_others().filter(|report| report.step >= MATURE.min(step / 3));
        usable.fold(Evidence::default(), |sum, report| sum.plus(1.0, &report.evidence))
    }

    /// What it last told the others.
    pub fn published(&self) -> Option<&Report> {
        self.held[self.own].as_ref().map(|(report, _)| report)
    }
}
