//! A run's curves, and the one number that sums them up.

use crate::ui::{
    hooks::{use_painter, use_results},
    paint::chart::{self, ChartStyle, Names},
    services::player::{
        Painter, Player, PlayerState, Refresh, curves,
        run::{error_change, signed_percent},
    },
    widgets::chart::describe,
};
use lidgpr::unstable::chart::Chart;
use lidgpr_model::editor::view::{Mode, Quantity};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Curves {
    /// The error alone, when talking and at best, named on the curves.
    Summary,
    Learning(Quantity),
    Slice,
}

impl Curves {
    pub fn chart(self, state: &mut PlayerState) -> Option<Chart> {
        match self {
            Self::Summary => Some(curves::summary(state)),
            Self::Learning(quantity) => Some(curves::learning(state, quantity)),
            Self::Slice => curves::slice(state),
        }
    }

    pub fn style(self, state: &PlayerState) -> ChartStyle {
        let x_end = (self != Self::Slice).then_some(state.clock.last as f64);
        ChartStyle { x_end, names: if self == Self::Summary { Names::OnCurves } else { Names::None } }
    }
}

#[derive(Properties, PartialEq)]
pub struct CurvesViewProps {
    pub player: Player,
    pub curves: Curves,
}

/// It fills a box of class `chart`, which needs a height.
#[component]
pub fn CurvesView(CurvesViewProps { player, curves }: &CurvesViewProps) -> Html {
    let curves = *curves;
    let painter = Painter::new(Refresh::WithResults, move |pen, state| {
        chart::paint(pen, &curves.chart(state)?, curves.style(state))
    });
    let node = use_painter(player, painter.described(move |state| curves.chart(state).as_ref().map(describe)));
    html! { <div class="canvas chart" role="img" aria-label="Curves"><canvas ref={node} aria-hidden="true" /></div> }
}

#[derive(Properties, PartialEq)]
pub struct GainProps {
    pub player: Player,
}

/// How much talking has changed the team's error, in large type.
#[component]
pub fn Gain(GainProps { player }: &GainProps) -> Html {
    use_results(player, |state| {
        let talking = state.view.mode != Mode::Alone;
        let change = error_change(state.run.team_score()).filter(|_| talking).unwrap_or(0.0);
        let words = match change {
            _ if !talking => "Each is on its own",
            ..0.0 => "less error than alone",
            0.0 => "the same error as alone",
            _ => "more error than alone",
        };
        html! { <p class={classes!("gain", (change >= 0.0).then_some("none"))}><b>{signed_percent(change).trim_start_matches('−')}</b><span>{words}</span></p> }
    })
}
