//! The first screen: a sentence, the world, each agent's map, and what talking has gained.

use super::{
    findings::{self, Findings},
    story,
    warnings::Warnings,
};
use crate::ui::{
    figures::{
        curves::{Curves, CurvesView, Gain},
        transport::PlayerProps,
        wall::{self, Wall},
        world::{self, World},
    },
    hooks::{Workspace, use_results},
    services::player::{Player, run::error_change},
    widgets::{buttons::switch, icon, text::badge},
};
use lidgpr::unstable::{methods::REGISTRY, protocol::saved::method_at, words::significant};
use lidgpr_model::editor::{
    controls::{Control, Hidden},
    mismatch::any_fault,
    view::Mode,
};
use yew::prelude::*;

pub fn view(workspace: &Workspace, hidden: Hidden) -> Html {
    let scenario = workspace.scenario();
    let view = workspace.view();
    let player = &workspace.player;
    let story = story::of(scenario);
    let (lead, rest) = story.split_at(story.find(". ").map_or(story.len(), |stop| stop + 1));
    let talking = view.mode != Mode::Alone;
    let editable = hidden.shows(Control::Editing);
    let talk = workspace.on_view(|view, on| view.mode = if on { Mode::Together } else { Mode::Alone });
    let stacked = view.shown.quantities().len() > 1 && !view.enlarged;
    let curve = hidden.shows(Control::Curve);
    let reviews = findings::any_offered(workspace);
    html! {
        <div class={classes!("simple", stacked.then_some("stacked"), (scenario.agents.len() > 4).then_some("many"), reviews.then_some("reviewing"))} style={world::aspect_style(scenario)}>
            <h2 class="story"><b>{lead}</b>{rest}</h2>
            <section class="world" aria-label="World">
                <div class="heading">
                    <h3>{"The world"}<span class="aside">{if scenario.field.is_some() { " as it really is" } else { " as estimated" }}</span></h3>
                    if talking && scenario.agents.len() > 1 {
                        <span class="hint wordy key">
                            {icon::draw(icon::MESSAGE)}{"message"}
                            if scenario.method.about().uses_shared_points { <span class="dot" />{"shared point"} }
                        </span>
                    }
                </div>
                <div class="picture"><World workspace={workspace.clone()} {editable} /></div>
                <p class="hint">
                    if editable {
                        <span class="by-pointer">
                            if view.breaks_sensors() {
                                {"Click a robot to break or mend its sensor. "}
                            } else if scenario.field.is_some() { {"Drag to draw "}{badge(scenario, view.agent)}{"'s path. "} }
                            <span class="wordy">{if view.breaks_sensors() { "Click a link to cut it." } else { "Drop one robot on another to link them; click a link to cut it." }}</span>
                        </span>
                        <span class="by-key">{world::KEYS}</span>
                    }
                </p>
            </section>
            <section class="beliefs" aria-label="Maps">
                <div class="heading">
                    if view.enlarged {
                        <button type="button" class="quiet back" onclick={workspace.on_view(|view, _| view.enlarged = false)}>{icon::draw(icon::BACK)}{"All agents"}</button>
                    } else {
                        <h3>{"What each one knows"}</h3>
                    }
                    if hidden.shows(Control::Maps) { {wall::quantity_buttons(workspace)} }
                </div>
                <Wall workspace={workspace.clone()} />
                {wall::legends(workspace)}
            </section>
            <section class="verdict" aria-label="What talking gains">
                if hidden.shows(Control::Talking) { <div class="heading">{switch("Talking", talking, talk)}</div>{findings::switches(workspace)} }
                <Gain player={player.clone()} />
                <MethodName player={player.clone()} />
            </section>
            <section class="trend" aria-label="Learning curve">
                if curve {
                    <h3>{"Error"}<span class="aside">{if scenario.field.is_some() { " of their maps, step by step" } else { " of all their forecasts so far" }}</span></h3>
                    <CurvesView player={player.clone()} curves={Curves::Summary} />
                }
            </section>
            <div class="remarks">
                if reviews { <Findings player={player.clone()} /> }
                <Warnings player={player.clone()} />
                <Epilogue player={player.clone()} switch={hidden.shows(Control::Talking)} drawing={editable && scenario.field.is_some()} />
            </div>
        </div>
    }
}

/// The method behind the maps, unless that is the paper's. A saved class can change it on the way.
#[component]
fn MethodName(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let method = method_at(state.scenario(), state.clock.step);
        html! { if method.about().kind != REGISTRY[0].about().kind { <p class="hint">{"Method: "}{method.label()}</p> } }
    })
}

#[derive(Properties, PartialEq)]
struct EpilogueProps {
    player: Player,
    /// Which of the things to try are at hand.
    switch: bool,
    drawing: bool,
}

/// At the end of the run: what happened, and what to try.
#[component]
fn Epilogue(EpilogueProps { player, switch, drawing }: &EpilogueProps) -> Html {
    let words = use_results(player, |state| {
        let Some(change) = error_change(state.run.team_score()).filter(|_| state.clock.step == state.clock.last) else {
            return Html::default();
        };
        let talking = state.view.mode != Mode::Alone;
        let scenario = state.scenario();
        let mut methods = scenario.restarts.iter().filter_map(|restart| restart.method).chain([scenario.method]);
        let discloses = methods.any(|method| method.about().discloses_samples);
        let outcome = match change {
            _ if !talking => "Alone, each knows only where it has been.".into(),
            // Learning helps the maps made alone too, so the share that talking saves would hide it.
            _ if state.view.offers_learning => {
                let how = if scenario.tuning.learn_kernel { "With" } else { "Without" };
                format!("{how} learning, the error ends at {}.", significant(state.run.team_score().fused.error, 2))
            }
            ..0.0 if discloses => format!("Talking cut the error by {}%.", -change),
            ..0.0 => format!("Talking cut the error by {}%, and no robot gave away a sample.", -change),
            1.0.. if any_fault(scenario) => "Talking made the maps worse.".into(),
            _ => "Talking did not help here.".into(),
        };
        let tuning = scenario.tuning;
        let next = match (switch, drawing) {
            (true, _) if !talking => " Switch talking back on.",
            (true, _) if !tuning.screen_faults && any_fault(scenario) => " Now switch checking on.",
            (true, _) if tuning.learn_kernel => " Now switch learning off.",
            (true, _) if state.view.offers_learning => " Now switch learning on.",
            (_, true) if state.view.breaks_sensors() && any_fault(scenario) => {
                " Now click one robot to mend it, and another to break it."
            }
            (_, true) if state.view.breaks_sensors() => " Now click a robot.",
            (true, true) => " Now switch it off, draw a new path or cut a link.",
            (true, false) => " Now switch it off.",
            (false, true) => " Now draw a new path or cut a link.",
            (false, false) => "",
        };
        html! { <p><b>{outcome}</b>{next}</p> }
    });
    html! { <div class="epilogue" role="status">{words}</div> }
}
