//! The first agent's belief along a line: its mean, its band, and whatever else the passage asks for.

use super::{
    plot::{self, Plot},
    sample_marks::{self, REACH},
};
use crate::ui::{
    hooks::{Workspace, use_results},
    services::player::PlayerState,
    widgets::text::badge,
};
use lidgpr::{
    Prediction,
    unstable::{
        gp::Sample,
        simulation::{context::RunContext, metrics::Z_95},
        words::significant,
        world::{Point, grid::Domain},
    },
};
use lidgpr_model::{
    editor::view::Mode,
    lesson::{
        draws::{DRAWS, posterior_draw},
        passage::{Curve, LinePlot, Mark},
    },
};
use std::sync::Arc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct LinePlotProps {
    pub workspace: Workspace,
    pub plot: LinePlot,
    pub detailed: bool,
    pub open: bool,
}

#[component]
pub fn LinePlotView(LinePlotProps { workspace, plot: spec, detailed, open }: &LinePlotProps) -> Html {
    let plot = Plot(Domain { x: workspace.scenario().domain.x, y: [-REACH, REACH] });
    let dragged = use_mut_ref(|| None);
    let editable = *open && spec.has(Mark::Editable);
    let content = use_results(&workspace.player, |state| {
        let Some(line) = Line::of(state, spec, plot) else { return Html::default() };
        let samples = if editable {
            sample_marks::handles(workspace, plot, &line.samples, &dragged)
        } else {
            sample_marks::marks(state, spec, plot, &line.samples)
        };
        html! { <>{line.curves(spec, *detailed)}{line.shared_points(spec)}{samples}{detailed.then(|| line.labels(spec))}</> }
    });
    html! { <div class={classes!("plot", editable.then_some("editable"))} onclick={editable.then(|| sample_marks::on_click(workspace, plot))}>{content}</div> }
}

struct Line {
    plot: Plot,
    context: Arc<RunContext>,
    samples: Vec<Sample>,
    alone: Prediction,
    shown: Prediction,
    truth: Vec<f64>,
    draws: Vec<Vec<f64>>,
}

/// The mean, or with a `side` of 1 or −1 an edge of the band.
fn edge(map: &Prediction, side: f64) -> impl Fn(usize) -> f64 {
    move |column| map.mean[column] + side * Z_95 * map.variance[column].sqrt()
}

impl Line {
    fn of(state: &mut PlayerState, spec: &LinePlot, plot: Plot) -> Option<Self> {
        let context = state.run.context().clone();
        let run = &mut state.run.main;
        let samples: Vec<Sample> = run.history.samples(&context, run.shown.step()).collect();
        let seeds = 0..if spec.names(Curve::Draws) { DRAWS } else { 0 };
        let draws =
            seeds.map(|seed| posterior_draw(context.grid(), context.scenario.prior(), &samples, seed)).collect();
        let truth = run.shown.truth()?.to_vec();
        let beliefs = run.shown.beliefs(0)?;
        let shown = if state.view.mode == Mode::Alone { beliefs.local } else { beliefs.fused };
        Some(Self { plot, context, samples, alone: beliefs.local.clone(), shown: shown.clone(), truth, draws })
    }

    fn along(&self, height: impl Fn(usize) -> f64) -> impl DoubleEndedIterator<Item = Point> {
        self.context.grid().xs.iter().enumerate().map(move |(column, &x)| [x, height(column)])
    }

    fn curves(&self, spec: &LinePlot, detailed: bool) -> Html {
        let plot = self.plot;
        let band = |class, map| plot.curve(class, self.along(edge(map, 1.0)).chain(self.along(edge(map, -1.0)).rev()));
        let paths = html! {
            <>
                {plot.curve("axis", plot.0.x.map(|x| [x, 0.0]))}
                if spec.names(Curve::Alone) { {band("alone", &self.alone)} }
                {band("band", &self.shown)}
                {for self.draws.iter().map(|draw| plot.curve("draw", self.along(|column| draw[column])))}
                if spec.names(Curve::Truth) { {plot.curve("truth", self.along(|column| self.truth[column]))} }
                {plot.curve("mean", self.along(edge(&self.shown, 0.0)))}
            </>
        };
        plot::curves(detailed.then(|| self.describe()), paths)
    }

    fn describe(&self) -> String {
        let widths: Vec<Point> = self.along(|column| 2.0 * Z_95 * self.shown.variance[column].sqrt()).collect();
        let placed = |at: Option<&Point>| {
            at.map(|&[x, width]| format!("{} wide at x = {x:.1}", significant(width, 2))).unwrap_or_default()
        };
        let by_width = |a: &&Point, b: &&Point| a[1].total_cmp(&b[1]);
        let least = placed(widths.iter().min_by(by_width));
        let most = placed(widths.iter().max_by(by_width));
        format!(
            "The mean and its band along a line, with {} samples. The band is from {least} to {most}.",
            self.samples.len()
        )
    }

    /// The shared points along the bottom, or the cell around each.
    fn shared_points(&self, spec: &LinePlot) -> Html {
        let places = self.context.config.shared_positions();
        let Domain { x: [left, right], .. } = self.plot.0;
        if spec.has(Mark::Cells) {
            let borders: Vec<f64> = [left]
                .into_iter()
                .chain(places.windows(2).map(|pair| (pair[0][0] + pair[1][0]) / 2.0))
                .chain([right])
                .collect();
            let stripe = |ends: &[f64]| {
                let style = format!(
                    "{};width:{:.2}%",
                    self.plot.position([ends[0], REACH]),
                    100.0 * (ends[1] - ends[0]) / (right - left)
                );
                html! { <span class="cell" {style} /> }
            };
            return borders.chunks_exact(2).map(stripe).collect();
        }
        let shown = places.iter().filter(|_| spec.has(Mark::Shared));
        shown.map(|at| html! { <span class="shared-point" style={self.plot.position([at[0], -REACH])} /> }).collect()
    }

    fn labels(&self, spec: &LinePlot) -> Html {
        let plot = self.plot;
        let scenario = &self.context.scenario;
        let alone = format!("{}’s band when alone", scenario.agent_name(0));
        let named = spec.labels.iter().map(|&(curve, x)| {
            let column = self.context.grid().nearest([x, 0.0]);
            let mean = self.shown.mean[column];
            let truth = self.truth[column];
            let (class, y, words) = match curve {
                Curve::Mean => ("of-mean above", mean, "mean"),
                Curve::Band => ("of-mean above", edge(&self.shown, 1.0)(column), "95% band"),
                Curve::Alone => ("above", edge(&self.alone, 1.0)(column), alone.as_str()),
                Curve::Truth => (if truth < 0.0 { "of-truth below" } else { "of-truth above" }, truth, "true field"),
                Curve::Draws => {
                    ("below", self.draws.iter().map(|draw| draw[column]).fold(mean, f64::min), "possible curves")
                }
            };
            plot.label(class, [x, y.clamp(0.6 - REACH, REACH - 0.6)], words)
        });
        let first_shared =
            self.context.config.shared_positions().first().filter(|_| spec.has(Mark::Shared)).map(|at| at[0]);
        html! {
            <>
                {for named}
                {first_shared.map(|x| plot.label("beside", [x, 0.45 - REACH], "shared points"))}
                if scenario.agents.len() > 1 {
                    <span class="key" aria-hidden="true">{"samples of"}{for (0..scenario.agents.len()).map(|agent| badge(scenario, agent))}</span>
                }
            </>
        }
    }
}
