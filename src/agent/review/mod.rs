//! Learning the kernel and screening for faults, under any method that can be refitted.
//!
//! From time to time an agent reviews its recent observations: it screens them, fits the kernel to what is left, and
//! makes its maps anew if either has changed much. Where the method passes on who measured what, those observations are
//! the whole team's. Otherwise they are its own, and agents exchange reports on them.

mod ledger;
mod reports;
mod schedule;
mod watch;

use crate::{
    gp::{
        Prior, Sample,
        chain::{Account, Group, groups},
        learning::{Evidence, Learner},
        screening::{Case, Verdict, screen},
    },
    methods::{
        Method,
        config::{Reviews, TeamConfig},
        fuser::Fuser,
        kind::Sizes,
        local::LocalState,
        message::Message,
        observation::Observation,
        report::Report,
    },
};
use ledger::Ledger;
use reports::Reports;
use schedule::Schedule;
use watch::Watch;

/// The fewest samples that a kernel is fitted to.
const FEW: usize = 3;
/// What is left of the evidence of old observations each time that the ledger has been filled anew.
const FADING: f64 = 0.9;

/// How many recent observations an agent keeps.
fn ledger_room(agents: usize, hears_samples: bool) -> usize {
    if hears_samples { (64 * agents).clamp(384, 1024) } else { 192 }
}

/// An estimate of one reviewer's memory at the end of a run, with what it makes its method keep.
pub fn bytes(reviews: Reviews, method: Method, sizes: &Sizes) -> f64 {
    let hears_samples = method.about().discloses_samples;
    let known = if hears_samples { sizes.all_samples } else { sizes.own_samples };
    let recent = known.min(ledger_room(sizes.agents as usize, hears_samples) as f64);
    let settled = (known - recent).min(if hears_samples { 2.0 } else { 1.0 } * sizes.points);
    // Agents no longer share their tables of the kernel, and one that takes its samples back keeps their sum.
    let tables = if reviews.learn_kernel { 36.0 * sizes.points + 40.0 * sizes.shared } else { 0.0 };
    let own_sum = if method.about().uses_weights { 8.0 * method.message_size(sizes).most() as f64 } else { 0.0 };
    // The scores of a review are needed for one agent at a time.
    let scratch = 700.0 * recent / sizes.agents;
    160.0 * (recent + settled) + 200.0 * sizes.agents + tables + own_sum + scratch + 2e3
}

#[derive(Clone, Debug)]
pub struct Reviewer {
    ledger: Ledger,
    learner: Learner,
    verdict: Verdict,
    watch: Watch,
    /// Only where the method passes on no samples.
    reports: Option<Reports>,
    /// What the observations that have left the ledger said of the kernel.
    past: Evidence,
    /// What a full ledger said, and the number of arrivals by which all of that will have left it.
    leaving: Option<(Evidence, usize)>,
    /// What all its observations said at the last fit.
    evidence: Evidence,
    schedule: Schedule,
    /// The roughness that the maps allow for.
    pub roughness: f64,
    pub suspects: Vec<usize>,
}

impl Reviewer {
    pub fn new(config: &TeamConfig, index: usize, hears_samples: bool) -> Self {
        let agents = config.noises.len();
        let noise = config.noises.iter().sum::<f64>() / agents as f64;
        Self {
            ledger: Ledger::new(ledger_room(agents, hears_samples)),
            learner: Learner::new(config.prior, noise, config.grid.domain.span()),
            verdict: Verdict::default(),
            watch: Watch::new(agents),
            reports: (!hears_samples).then(|| Reports::new(config, index)),
            past: Evidence::default(),
            leaving: None,
            evidence: Evidence::default(),
            schedule: Schedule::default(),
            roughness: 0.0,
            suspects: Vec::new(),
        }
    }

    /// Takes the agent's own sample.
    pub fn observe(&mut self, local: &mut LocalState, fuser: &mut dyn Fuser, sample: Sample) {
        if fuser.team_model().is_some() {
            fuser.observe(local, sample);
        }
        self.admit(local, fuser, Observation::of(sample));
    }

    /// Takes the observations that the method has heard.
    pub fn gather(&mut self, local: &mut LocalState, fuser: &mut dyn Fuser) {
        for news in fuser.team_model().map(|model| model.take_news()).unwrap_or_default() {
            self.admit(local, fuser, news);
        }
    }

    fn admit(&mut self, local: &mut LocalState, fuser: &mut dyn Fuser, raw: Observation) {
        if local.config.reviews.screen_faults
            && self.watch.holds_back(&raw.sample, &self.learner.account(), &self.verdict, &self.ledger)
        {
            self.verdict.wild.insert((raw.sample.agent, raw.sample.step));
        }
        if let Some(believed) = self.ledger.add(local, raw, &self.verdict) {
            self.teach(local, fuser, believed);
        }
    }

    fn teach(&self, local: &mut LocalState, fuser: &mut dyn Fuser, believed: Observation) {
        let believed = believed.roughened(self.roughness);
        let own = (believed.sample.agent as usize == local.index).then(|| believed.as_sample(&local.prior));
        own.into_iter().for_each(|sample| local.learn(sample));
        match fuser.team_model() {
            Some(model) => model.teach(local, &believed),
            None => own.into_iter().for_each(|sample| fuser.observe(local, sample)),
        }
    }

    pub fn hear(&mut self, message: &Message) {
        let Some(reports) = &mut self.reports else { return };
        let changes = message.reports.iter().filter(|report| reports.hear(report)).count();
        if changes > 0 {
            self.list_suspects();
        }
    }

    pub fn add_reports(&mut self, message: &mut Message) {
        if let Some(reports) = &mut self.reports {
            message.set_reports(|list| reports.choose(list));
        }
    }

    fn list_suspects(&mut self) {
        let authors = self.verdict.findings.keys().copied().chain(self.verdict.wild.iter().map(|wild| wild.0));
        let found = authors.filter(|&author| self.verdict.is_suspect(author));
        let told = self.reports.iter().flat_map(Reports::of_others).filter(|report| report.is_faulty);
        self.suspects = found.chain(told.map(|report| report.author)).map(|author| author as usize).collect();
        self.suspects.sort_unstable();
        self.suspects.dedup();
    }

    /// Reviews what it holds, if it is time to. Returns whether the maps were made anew.
    pub fn review(&mut self, local: &mut LocalState, fuser: &mut dyn Fuser) -> bool {
        let reviews = local.config.reviews;
        if !self.schedule.starts_review(local.step, &self.ledger, reviews.screen_faults, self.watch.is_due(local.step))
        {
            return false;
        }
        let discredited = self.discredited();
        let working = self.learner.account().prior;
        let raw: Vec<Sample> = self.ledger.raw().map(|observation| observation.as_sample(&working)).collect();
        let (misfit, chain) = if reviews.screen_faults { self.screen(&raw, local.step) } else { (None, None) };
        if self.schedule.starts_fit(local.step, &self.ledger) {
            self.evidence = self.fit(&raw, chain, local.step);
        }
        let own = self.evidence;
        let mut evidence = own;
        if let Some(reports) = &mut self.reports {
            // The others hold its last report and not its next, and all should come to the same kernel.
            evidence = reports.evidence(local.step).plus(1.0, reports.published().map_or(&own, |last| &last.evidence));
            let author = local.index as u32;
            let is_faulty = self.verdict.is_suspect(author);
            reports.publish(Report { author, step: local.step, evidence: own, misfit, is_faulty });
        }
        self.list_suspects();
        let conclusion = reviews.learn_kernel.then(|| self.learner.conclusion(&evidence));
        let conclusion = conclusion.filter(|conclusion| self.is_worth_taking(conclusion, local));
        let remakes = conclusion.is_some() || self.ledger.contradicts(&self.verdict);
        if remakes {
            self.remake(local, fuser, conclusion);
        }
        if let Some(model) = fuser.team_model().filter(|_| discredited != self.discredited()) {
            model.discredit(local, &self.discredited(), &Vec::from_iter(self.ledger.raw().map(|raw| raw.sample)));
        }
        remakes
    }

    fn discredited(&self) -> Vec<(u32, u32)> {
        let findings = self.verdict.findings.iter().filter(|(_, finding)| finding.discredits());
        findings.map(|(&author, finding)| (author, finding.onset)).collect()
    }

    /// Renews the verdict. Returns its own misfit, and the chain of the samples if that can serve again.
    fn screen(&mut self, samples: &[Sample], step: u32) -> (Option<f64>, Option<Vec<Group>>) {
        let reports = self.reports.iter().flat_map(Reports::of_others);
        let other_misfits = &Vec::from_iter(reports.filter_map(|report| report.misfit));
        let screened =
            screen(&Case { samples, account: self.learner.account(), earlier: &self.verdict, other_misfits });
        self.verdict = screened.verdict;
        self.watch.calm(step);
        (screened.misfit, screened.groups)
    }

    /// Fits the kernel, which screening needs even where the maps keep theirs. Returns what all its observations say.
    fn fit(&mut self, raw: &[Sample], chain: Option<Vec<Group>>, step: u32) -> Evidence {
        let Ledger { arrivals, room, .. } = self.ledger;
        if let Some((evidence, _)) = self.leaving.take_if(|(_, gone_by)| arrivals >= *gone_by) {
            self.past = evidence.plus(FADING, &self.past);
        }
        let samples: Vec<Sample> = raw.iter().filter_map(|sample| self.verdict.apply(sample)).collect();
        if samples.len() < FEW {
            return self.past;
        }
        let chain = chain.unwrap_or_else(|| groups(&samples, 0..samples.len(), &self.learner.account().prior));
        let others = self.reports.as_ref().map_or(self.past, |reports| reports.evidence(step).plus(1.0, &self.past));
        let recent = self.learner.fit(&samples, &chain, &others, arrivals < room && self.schedule.reviews % 2 == 1);
        if arrivals >= room {
            self.leaving.get_or_insert((recent, arrivals + room));
        }
        recent.plus(1.0, &self.past)
    }

    /// New maps cost more as the run goes on, so they are made ever more rarely and only for a change that shows.
    fn is_worth_taking(&self, Account { prior, roughness }: &Account, local: &LocalState) -> bool {
        let Prior { kernel, mean } = local.prior;
        let noise = local.prior.floored(local.config.noises[local.index]);
        let apart = |a: f64, b: f64| libm::log(a / b).abs();
        let changes = [
            apart(prior.kernel.length_scale, kernel.length_scale) / 0.04,
            apart(prior.kernel.signal_variance, kernel.signal_variance) / 0.1,
            apart(noise + roughness, noise + self.roughness) / 0.15,
            (prior.mean - mean).abs() / kernel.signal_variance.sqrt() / 0.1,
        ];
        let least = if self.ledger.arrivals > self.ledger.room { 2.0 } else { 1.0 };
        self.schedule.allows_change(local.step) && changes.iter().any(|&change| change > least)
    }

    fn remake(&mut self, local: &mut LocalState, fuser: &mut dyn Fuser, conclusion: Option<Account>) {
        if let Some(conclusion) = conclusion {
            self.roughness = conclusion.roughness;
            self.schedule.note_change(local.step);
        }
        local.forget(conclusion.map_or(local.prior, |conclusion| conclusion.prior));
        fuser.refit(local);
        self.ledger.vet(&self.verdict);
        self.ledger.believed().for_each(|believed| self.teach(local, fuser, believed));
    }
}
