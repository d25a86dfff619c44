//! The cards of a comparison: the world, each method with its figures, and the flooding limit.

use super::compare_map::CompareMap;
use crate::ui::{
    figures::world::{World, aspect_style},
    hooks::{Workspace, use_appearance, use_results, use_size},
    platform::browser,
    services::player::Player,
};
use lidgpr::experiment::MethodChoice;
use lidgpr::unstable::{
    plot::colours::{Theme, css},
    study::{
        comparison_result::{Comparison, MethodResult},
        explores, local_name,
    },
    words::{grouped, significant},
};
use lidgpr_model::editor::view::Quantity;
use yew::prelude::*;

/// Lengths at a unit of 1. They match static/style/compare.css.
const GAP: f64 = 14.0;
const WORDS_HEIGHT: f64 = 70.0;
const LEAST_WIDTH: f64 = 150.0;

/// The number of columns that gives the widest maps, and that width. If they would be too narrow, the cards scroll.
fn layout([width, height]: [f64; 2], cards: usize, aspect: f64) -> (usize, f64) {
    let share = |length: f64, parts: usize| (length + GAP) / parts as f64 - GAP;
    let fitted = |columns: usize| {
        (columns, share(width, columns).min((share(height, cards.div_ceil(columns)) - WORDS_HEIGHT) * aspect))
    };
    let best = (1..=cards).map(fitted).max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 >= LEAST_WIDTH);
    let columns = (((width + GAP) / (LEAST_WIDTH + GAP)) as usize).max(1);
    best.unwrap_or((columns, share(width - GAP, columns)))
}

#[derive(Properties, PartialEq)]
pub struct CardsProps {
    pub workspace: Workspace,
    pub list: Vec<MethodChoice>,
    pub quantity: Quantity,
    pub selected: usize,
    pub onselect: Callback<usize>,
}

#[component]
pub fn Cards(CardsProps { workspace, list, quantity, selected, onselect }: &CardsProps) -> Html {
    let node = use_node_ref();
    let look = use_appearance();
    let scenario = workspace.scenario();
    let player = &workspace.player;
    let size = use_size(&node).unwrap_or([900.0, 560.0]);
    let theme = Theme::new(look.dark);
    let aspect = (scenario.domain.width() / scenario.domain.height()).clamp(0.02, 50.0);
    let has_field = scenario.field.is_some();
    let (columns, width) = layout(size.map(|side| side / look.unit), list.len() + 1 + usize::from(has_field), aspect);
    let style = format!("--columns:{columns};--map:{}px;{}", (width * look.unit).floor(), aspect_style(scenario));
    let picture = |choice: Option<MethodChoice>| {
        html! {
            <div class="tile">
                <CompareMap player={player.clone()} {choice} quantity={*quantity} /><Remarks player={player.clone()} {choice} />
            </div>
        }
    };
    let methods = list.iter().enumerate().map(|(place, &choice)| {
        let onclick = onselect.reform(move |_| {
            browser::reveal(".method-details".into());
            place
        });
        html! {
            <figure class={classes!("method-card", (place == *selected).then_some("selected"))} {onclick}
                style={format!("--tone:{}", css(theme.tone(choice.method.tone())))}>
                <figcaption>
                    <button type="button" aria-pressed={(place == *selected).to_string()} title={choice.label()}>
                        <span class={classes!("point", choice.method.about().discloses_samples.then_some("discloses"))} />
                        <span class="method-name">
                            <b>{choice.method.label()}</b>
                            <span class="aside">{choice.local.map(|local| format!(", {}", local_name(local)))}</span>
                        </span>
                    </button>
                </figcaption>
                {picture(Some(choice))}
                <Figures player={player.clone()} {choice} />
            </figure>
        }
    });
    let samples = if explores(scenario) {
        format!("{} steers. Every method gets these samples.", scenario.method.label())
    } else {
        "Every method gets these very samples and links.".into()
    };
    html! {
        <div ref={node} class="method-wall">
            <div class="method-cards" {style}>
                <figure class="method-card plain">
                    <figcaption><b>{"The world"}</b><span class="aside">{if has_field { "as it really is" } else { "from all samples" }}</span></figcaption>
                    <World workspace={workspace.clone()} editable=false />
                    <p class="hint">{samples}</p>
                </figure>
                {for methods}
                if has_field {
                    <figure class="method-card plain">
                        <figcaption><b>{"Flooding limit"}</b><span class="aside">{"the best"}</span></figcaption>
                        {picture(None)}
                        <p class="hint">{"Exact regression on every sample that could have arrived."}</p>
                    </figure>
                }
            </div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct CardProps {
    player: Player,
    /// `None` for the flooding limit.
    choice: Option<MethodChoice>,
}

/// What stands on a map: why there is none, or that its method is overconfident.
#[component]
fn Remarks(CardProps { player, choice }: &CardProps) -> Html {
    let remarks = use_results(player, |state| {
        let Some(live) = &state.run.methods else { return Html::default() };
        let shown = live.shown.as_ref();
        let absence = match *choice {
            Some(choice) => live.problem(choice).map(|why| format!("Left out: {why}.")).or_else(|| {
                let reached = live.catching_up(choice)?;
                let step = shown?.comparison.step;
                Some(if reached == 0 {
                    "Waiting its turn".into()
                } else {
                    format!("Catching up: step {reached} of {step}")
                })
            }),
            None if shown.is_some_and(|shown| shown.limit_map.is_some()) => None,
            None if state.clock.playing && !live.has_quick_limit() => {
                live.limit_problem().or(Some("Pause to see it. It is slow for this team.".into()))
            }
            None => live.limit_problem().or(Some("It follows the methods.".into())),
        };
        let result = choice.and_then(|choice| shown?.of(choice)).map(|(result, _)| result);
        html! {
            <>
                if let Some(words) = absence { <p class="absence">{words}</p> }
                if let Some(result) = result.filter(|result| result.is_overconfident()) {
                    <span class="tag overconfident" title="The share of the true field that lies within its 95% intervals">
                        {format!("overconfident: covers {:.0}%", (100.0 * result.coverage.mean).floor())}
                    </span>
                }
            </>
        }
    });
    if player.with(|state| state.run.compared_step().is_none()) {
        return html! { <p class="absence">{"Starting…"}</p> };
    }
    remarks
}

#[component]
fn Figures(CardProps { player, choice }: &CardProps) -> Html {
    let figures = use_results(player, |state| {
        let found =
            state.run.compared_step().zip(*choice).and_then(|(shown, choice)| Some((shown, shown.of(choice)?.0)));
        found.map(|(shown, result)| figures(&shown.comparison, result)).unwrap_or_default()
    });
    html! { <div class="method-figures">{figures}</div> }
}

fn figures(comparison: &Comparison, result: &MethodResult) -> Html {
    let gap = Some(result.gap_closed.mean).filter(|gap| gap.is_finite());
    let percent = |gap: f64| format!("{}%", significant((100.0 * gap).round(), 9).replace('-', "−"));
    html! {
        <>
            if let Some(gap) = gap { <span class="gap-bar" style={format!("--share:{}", gap.clamp(0.0, 1.0))} /> }
            <p>
                if gap.is_some_and(|gap| gap < -1.0) {
                    <span><b>{significant(result.error.mean / comparison.alone.mean, 2)}{"×"}</b>{" the error alone"}</span>
                }
                else if let Some(gap) = gap { <span><b>{percent(gap)}</b>{" of the gap closed"}</span> }
                else { <span><b>{significant(result.error.mean, 3)}</b>{" error"}</span> }
            </p>
            <p class="hint">{grouped(comparison.sent_a_step(result).round() as u64)}{" numbers a step"}</p>
        </>
    }
}
