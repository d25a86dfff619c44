//! The wall of maps: a card for each agent, or one agent enlarged.

use super::{
    map::MapView,
    wall_layout::{self, WallLayout},
    world::aspect_style,
};
use crate::ui::{
    hooks::{Workspace, use_appearance, use_results, use_size},
    platform::browser,
    services::player::{
        Player,
        maps::{Map, Source, quantity_name},
        run::{error_change, signed_percent},
    },
    widgets::{
        buttons::{group, toggle},
        legend::colour_bar,
        text::badge,
    },
};
use lidgpr::unstable::{words::significant, world::Point};
use lidgpr_model::editor::{
    reducer::Action,
    view::{Layout, Mode, Panel, Quantity, Shown},
};
use yew::prelude::*;

/// Maps stacked under one caption, each with the words that tell it from the others.
pub struct Card {
    caption: Html,
    /// The caption as plain text.
    pub name: String,
    /// Whose standing it shows.
    pub agent: Option<usize>,
    pub maps: Vec<(Map, String)>,
}

/// What the two sides of the compare view are called.
pub fn side_names(workspace: &Workspace) -> [&'static str; 2] {
    let names = [workspace.scenario().method, workspace.view().comparison.method].map(|method| method.about().name);
    let switches = workspace.scenario().restarts.iter().any(|restart| restart.method.is_some());
    if switches || names[0] == names[1] { ["first", "second"] } else { names }
}

fn agent_card(workspace: &Workspace, agent: usize) -> Card {
    let scenario = workspace.scenario();
    let view = workspace.view();
    let [first, second] = side_names(workspace);
    let sources = match view.mode {
        Mode::Alone => vec![(Source::Alone(agent), "")],
        Mode::Together => vec![(Source::Together(agent), "")],
        Mode::Change => vec![(Source::Change(agent), "drop in")],
        Mode::Both => vec![(Source::Alone(agent), "alone"), (Source::Together(agent), "together")],
        Mode::Compare => vec![(Source::Together(agent), first), (Source::Comparison(agent), second)],
    };
    let mut quantities = view.shown.quantities();
    if view.mode == Mode::Change {
        // Talking moves a mean both ways, so only variance and error can be said to drop.
        quantities.retain(|&quantity| quantity != Quantity::Learned);
        quantities.extend(quantities.is_empty().then_some(Quantity::Error));
    }
    let several = quantities.len() > 1 || view.mode == Mode::Change;
    let maps = quantities.iter().flat_map(|&quantity| {
        let name = if several { quantity_name(quantity, scenario) } else { "" };
        sources.iter().map(move |&(source, side)| (Map(source, quantity), format!("{side} {name}").trim().into()))
    });
    // A longer name needs the room for itself.
    let is_short = scenario.agent_name(agent).chars().count() <= 2;
    let caption = html! { <>{badge(scenario, agent)} if is_short { <span class="wordy">{"'s map"}</span> }</> };
    Card { caption, name: scenario.agent_name(agent), agent: Some(agent), maps: maps.collect() }
}

pub fn cards(workspace: &Workspace) -> Vec<Card> {
    let scenario = workspace.scenario();
    let view = workspace.view();
    let agent = workspace.view().agent;
    if !view.enlarged {
        return (0..scenario.agents.len()).map(|agent| agent_card(workspace, agent)).collect();
    }
    if view.layout == Layout::Simple {
        let Card { caption, name, agent, maps } = agent_card(workspace, agent);
        return maps
            .into_iter()
            .map(|map| Card { caption: caption.clone(), name: name.clone(), agent, maps: vec![map] })
            .collect();
    }
    let (distributed, full) = workspace
        .player
        .with(|state| (state.run.main.shown.distributed(agent).is_some(), state.run.main.central_full.is_ok()));
    let sources = [
        Some(Source::Alone(agent)),
        distributed.then_some(Source::Distributed(agent)),
        Some(Source::Together(agent)),
        Some(Source::CentralNearest),
        full.then_some(Source::CentralFull),
    ];
    let card = |source: Source| {
        let maps = [Quantity::Mean, Quantity::Variance, Quantity::Error];
        let maps = maps.map(|quantity| (Map(source, quantity), quantity_name(quantity, scenario).into()));
        Card { caption: source.name().into(), name: source.name().into(), agent: None, maps: maps.into() }
    };
    sources.into_iter().flatten().map(card).collect()
}

#[derive(Properties, PartialEq)]
pub struct WallProps {
    pub workspace: Workspace,
    /// Whether a click enlarges an agent, and then shows the arithmetic at a place.
    #[prop_or(true)]
    pub clickable: bool,
}

/// It fills a box of class `wall`, which needs a height except on a phone.
#[component]
pub fn Wall(WallProps { workspace, clickable }: &WallProps) -> Html {
    let node = use_node_ref();
    let look = use_appearance();
    let scenario = workspace.scenario();
    let size = use_size(&node);
    let mut cards = cards(workspace).into_iter().enumerate().collect::<Vec<_>>();
    // The order is settled when a scene opens, so that maps do not jump about while a path is drawn.
    let quarters = use_memo((workspace.editor().swaps, scenario.agents.len()), |_| wall_layout::by_quarter(scenario));
    let aspect = (scenario.domain.width() / scenario.domain.height()).clamp(0.02, 50.0);
    let layout = size.map(|size| match look.narrow {
        true => wall_layout::carousel(size[0], cards.len()),
        false => wall_layout::fit(size, look.unit, [cards.len(), cards[0].1.maps.len()], aspect),
    });
    let content = layout.map(|WallLayout { columns, map_width, overlaid, .. }| {
        if let Some(order) = quarters.filter(|_| columns == 2 && !workspace.view().enlarged) {
            cards.sort_by_key(|(agent, _)| order.iter().position(|other| other == agent));
        }
        let style = format!("--columns:{columns};--map:{map_width}px;{}", aspect_style(scenario));
        let class = classes!("cards", overlaid.then_some("overlaid"), (map_width < 150.0 * look.unit).then_some("small"));
        let cards = cards.iter().enumerate().map(|(place, (key, card))| {
            let onclick = if *clickable { on_map_click(workspace) } else { Callback::noop() };
            let named = place % columns == 0 || overlaid;
            let maps = card.maps.iter().map(|(map, name)| {
                let map = *map;
                html! {
                    <div class="tile">
                        <MapView player={workspace.player.clone()} {map} onclick={onclick.reform(move |at| (map, at))} />
                        if named && !name.is_empty() { <span class="tag" aria-hidden="true">{name}</span> }
                    </div>
                }
            });
            html! {
                <figure class="card" key={*key}>
                    <figcaption>
                        <span class="owner">{card.caption.clone()}</span>
                        if let Some(agent) = card.agent { <Standing player={workspace.player.clone()} {agent} /> }
                    </figcaption>
                    {for maps}
                </figure>
            }
        });
        html! { <div {class} {style}>{for cards}</div> }
    });
    let scrolls = layout.is_some_and(|layout| layout.scrolls);
    html! {
        <div ref={node} class={classes!("wall", scrolls.then_some("scrolls"), clickable.then_some("clickable"))} role="group" aria-label="The agents' maps"
            tabindex={scrolls.then_some("0")} data-control="maps">{content}</div>
    }
}

fn on_map_click(workspace: &Workspace) -> Callback<(Map, Point)> {
    let player = workspace.player.clone();
    let probes = workspace.view().enlarged || workspace.view().layout == Layout::Workbench;
    workspace.on(move |(Map(source, _), at): (Map, Point)| {
        let point = player.with(|state| state.run.context().grid().nearest(at));
        if probes {
            browser::reveal(".results".into());
        }
        Action::view(move |view| {
            view.agent = source.agent().unwrap_or(view.agent);
            match view.layout {
                Layout::Simple => view.enlarged = !probes,
                Layout::Workbench => (view.probe, view.panel) = (Some(point), Panel::Probe),
            }
        })
    })
}

#[derive(Properties, PartialEq)]
struct StandingProps {
    player: Player,
    agent: usize,
}

/// What talking has done for one agent.
#[component]
fn Standing(StandingProps { player, agent }: &StandingProps) -> Html {
    use_results(player, |state| {
        let [Some(main), second] = state.run.standings.each_ref().map(|standings| standings.get(*agent)) else {
            return Html::default();
        };
        let figure = match (state.view.mode, error_change(main.score)) {
            (Mode::Alone, _) | (_, Some(0.0)) if state.view.layout == Layout::Simple => return Html::default(),
            (Mode::Alone, _) => html! { <b>{significant(main.score.alone.error, 3)}</b> },
            (Mode::Compare, _) => {
                let errors = [main.score.fused.error, second.map_or(f64::NAN, |second| second.score.fused.error)];
                html! { <b>{errors.map(|error| significant(error, 2)).join(" | ")}</b> }
            }
            (_, Some(change)) => {
                html! { <b class={classes!((change < 0.0).then_some("better"), (change > 0.0).then_some("worse"))}>{signed_percent(change)}</b> }
            }
            (_, None) => return Html::default(),
        };
        html! { <span class="standing"><span class="wordy">{"error "}</span>{figure}</span> }
    })
}

/// The buttons that choose what the wall shows. With Shift, one is added to those shown.
pub fn quantity_buttons(workspace: &Workspace) -> Html {
    let chosen = workspace.view().shown.quantities();
    let all = chosen.len() == Shown::ALL.len();
    let buttons = Shown::ALL.into_iter().zip(["Learned map", "Variance", "Error"]).map(|(quantity, name)| {
        let choose = workspace.on_view(move |view, event: MouseEvent| {
            let kept = if event.shift_key() { view.shown.quantities() } else { Vec::new() };
            view.shown = Shown::of(&[kept, vec![quantity]].concat());
        });
        toggle(name.into(), !all && chosen.contains(&quantity), choose)
    });
    let every = toggle("All".into(), all, workspace.on_view(|view, _| view.shown = Shown::of(&Shown::ALL)));
    group("What the maps show", "segments", buttons.chain([every]).collect())
}

/// A colour bar for each quantity on the wall.
pub fn legends(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let scales = workspace.player.with(|state| state.run.scales);
    let mut maps: Vec<Map> =
        cards(workspace).iter().take(3).flat_map(|card| card.maps.iter().map(|(map, _)| *map)).collect();
    maps.sort_by_key(|map| map.1 as usize);
    maps.dedup_by_key(|map| map.1);
    let value = if scenario.labels.value.is_empty() { "field" } else { &scenario.labels.value };
    let alone = maps.len() == 1;
    let bars = maps.iter().map(|&map| {
        let (name, ends) = match map {
            Map(_, Quantity::Learned | Quantity::Mean) => (value, ["low", "high"]),
            Map(Source::Change(_), quantity) => (quantity_name(quantity, scenario), ["worse", "better"]),
            Map(_, Quantity::Variance) => ("variance", ["sure", "unsure"]),
            Map(_, Quantity::Error) => (quantity_name(map.1, scenario), ["right", "wrong"]),
        };
        colour_bar(name, map.scale(&scales), if alone { ends } else { [""; 2] })
    });
    let fog = alone && maps[0].1 == Quantity::Learned;
    html! { <div class="legends">{for bars}if fog { <span class="fog-key">{"fog: does not know yet"}</span> }</div> }
}
