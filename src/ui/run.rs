//! The run that the page shows, and its rival in the compare view.

use super::maps::Scales;
use crate::{
    editor::{
        Editor,
        view::{Mode, Rival},
    },
    files::export,
    scenario::Scenario,
    simulation::{
        Simulation,
        context::RunContext,
        metrics::{AgentScore, Score},
        record::Curves,
        timeline::Timeline,
    },
    util::error::Result,
};
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

pub struct Run {
    pub main: Timeline,
    rival: Option<(Rival, Result<Timeline>)>,
    /// Differs for each scenario that has been run, so that what is drawn from one can be kept.
    pub serial: u64,
    /// How many agents' maps have been worked out since the last edit or seek.
    warmed: usize,
    pub scales: Scales,
    /// A whole frame's work has not been enough to reach the step to show.
    pub lagging: bool,
    /// The last finished figures of the main run and of its rival: each agent's score and the numbers that it sent.
    pub figures: [Vec<(AgentScore, u64)>; 2],
}

fn next_serial() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

impl Run {
    pub fn new(editor: &Editor) -> Self {
        let context = RunContext::new(&editor.scenario);
        Self {
            scales: Scales::of(&context),
            main: Timeline::new(context, None),
            rival: None,
            serial: next_serial(),
            warmed: 0,
            lagging: false,
            figures: Default::default(),
        }
    }

    pub fn context(&self) -> &Arc<RunContext> {
        self.main.context()
    }

    pub fn rival(&mut self) -> Option<&mut Timeline> {
        self.rival.as_mut()?.1.as_mut().ok()
    }

    /// Why the second side of the compare view cannot run, if it cannot.
    pub fn rival_problem(&self) -> Option<String> {
        self.rival.as_ref()?.1.as_ref().err().map(|error| error.to_string())
    }

    fn timelines(&mut self) -> impl Iterator<Item = &mut Timeline> {
        std::iter::once(&mut self.main).chain(self.rival.iter_mut().flat_map(|(_, timeline)| timeline))
    }

    /// Aims at the editor's scenario and step. The work is left to [`Self::approach`].
    pub fn follow(&mut self, editor: &Editor) {
        let (scenario, view) = (&editor.scenario, &editor.view);
        if !self.context().scenario.is(scenario) {
            (self.rival, self.serial) = (None, next_serial());
            self.main.replace(RunContext::build(scenario, scenario.seed, Some(self.context())));
        }
        self.scales.follow(self.main.context(), editor.in_gesture());
        self.rival.take_if(|(rival, _)| view.mode != Mode::Compare || *rival != view.rival);
        if view.mode == Mode::Compare && self.rival.is_none() {
            let context =
                view.rival.of(scenario).map(|rival| RunContext::build(&rival, rival.seed, Some(self.context())));
            self.rival =
                Some((view.rival, context.map(|context| Timeline::new(context, Some(self.context().clone())))));
        }
        self.warmed = 0;
        self.timelines().for_each(|timeline| timeline.seek(editor.step));
    }

    pub fn is_ready(&mut self) -> bool {
        self.warmed >= self.context().scenario.agents.len() && self.timelines().all(|timeline| timeline.is_ready())
    }

    /// One piece of work on the maps. Returns `false` when there is none left.
    pub fn approach(&mut self) -> bool {
        if self.timelines().any(Timeline::approach) {
            return true;
        }
        let agent = self.warmed;
        self.timelines().for_each(|timeline| _ = timeline.shown.beliefs(agent));
        self.warmed += 1;
        agent < self.context().scenario.agents.len()
    }

    /// One piece of work on the curves or the slow baseline. Returns `false` when there is none left.
    pub fn fill(&mut self) -> bool {
        self.timelines().any(Timeline::fill_curves) || self.main.fill_baseline()
    }

    pub fn play(&mut self) {
        self.timelines().for_each(Timeline::play);
    }

    /// Takes the figures of the step shown, without waiting for the curves.
    pub fn take_figures(&mut self) {
        let mut figures: [Vec<_>; 2] = Default::default();
        for (timeline, figures) in self.timelines().zip(&mut figures) {
            let (scored, shown) = (timeline.curves.at(timeline.target()), &mut timeline.shown);
            let step = shown.step();
            figures.extend(shown.agents.iter_mut().enumerate().map(|(index, agent)| {
                let score = scored.get(index).copied().unwrap_or_else(|| {
                    let maps = agent.predict();
                    AgentScore {
                        alone: Score::of(maps.local, &shown.context, step),
                        fused: Score::of(maps.fused, &shown.context, step),
                    }
                });
                (score, shown.sent[index])
            }));
        }
        self.figures = figures;
    }
}

/// A whole run's curves as CSV.
pub fn curves_of(scenario: &Scenario) -> String {
    let mut simulation = Simulation::new(scenario);
    let mut curves = Curves::new(&simulation.context);
    curves.note(&mut simulation);
    while curves.advance(&mut simulation) {}
    export::curves(scenario, &curves, &[], scenario.steps)
}
