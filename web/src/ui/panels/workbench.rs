//! The full layout: every tool, the network, every kind of map, and the results under them.

use super::{
    findings::{self, Findings},
    network::NetworkPanel,
    results,
    settings::method::MODELS,
    warnings::Warnings,
};
use crate::ui::{
    figures::{
        transport::PlayerProps,
        wall::{self, Wall},
        world::{self, World},
    },
    hooks::{Workspace, use_results},
    services::player::{Player, run::Standing},
    widgets::{
        buttons::{button, segments, toggle},
        inputs::{count, select},
        text::{badge, heading, hint, row},
    },
};
use lidgpr::{
    Method,
    unstable::{
        simulation::metrics::Score,
        words::{grouped, significant},
    },
};
use lidgpr_model::editor::{
    controls::{Control, Hidden},
    view::{Mode, Panel, Tool},
};
use yew::prelude::*;

/// In the order of their keys, from 0.
pub const TOOLS: [(Tool, &str); 8] = [
    (Tool::Auto, "Auto"),
    (Tool::Move, "Move"),
    (Tool::Draw, "Draw"),
    (Tool::Link, "Link"),
    (Tool::Share, "Brush"),
    (Tool::Probe, "Probe"),
    (Tool::Slice, "Slice"),
    (Tool::Break, "Break"),
];

/// Probe and Slice only look, so they stay when drawing and linking are hidden.
pub fn offers(hidden: Hidden, tool: Tool) -> bool {
    hidden.shows(Control::Editing) || matches!(tool, Tool::Probe | Tool::Slice)
}

const MODES: [(Mode, &str); 5] = [
    (Mode::Alone, "Alone"),
    (Mode::Together, "Together"),
    (Mode::Change, "Change"),
    (Mode::Both, "Both"),
    (Mode::Compare, "Compare"),
];

pub(super) fn view(workspace: &Workspace, hidden: Hidden) -> Html {
    let view = workspace.view();
    let editable = hidden.shows(Control::Editing);
    let deep = view.enlarged || matches!(view.mode, Mode::Both | Mode::Compare) || view.shown.quantities().len() > 2;
    let probing = view.panel == Panel::Probe && view.probe.is_some() && !view.enlarged;
    html! {
        <div class="workbench">
            <div class="column left">
                {world_panel(workspace, hidden)}
                <section class="panel" aria-label="Network"><NetworkPanel workspace={workspace.clone()} {editable} /></section>
            </div>
            <div class={classes!("column", "middle", if probing { "for-probe" } else if deep { "for-maps" } else { "" })}>
                {maps_panel(workspace, hidden)}
                if hidden.shows(Control::Curve) { {results::view(workspace)} }
            </div>
        </div>
    }
}

fn world_panel(workspace: &Workspace, hidden: Hidden) -> Html {
    let tools: Vec<_> = TOOLS.into_iter().filter(|&(tool, _)| offers(hidden, tool)).collect();
    let editable = offers(hidden, workspace.view().tool);
    let view = workspace.view();
    let scenario = workspace.scenario();
    let name = scenario.agent_name(view.agent);
    let doing = match view.tool {
        Tool::Auto | Tool::Draw if scenario.field.is_none() => {
            "No true field: this is an estimate. To draw paths, choose a field in the settings.".into()
        }
        Tool::Auto => format!("Drag to draw {name}'s path. Drag an agent to move it, or onto another to link them."),
        Tool::Move => "Drag an agent to move its whole path.".into(),
        Tool::Draw => format!("Drag to draw {name}'s path. Click an agent to choose it."),
        Tool::Link => "Drag between agents to link them. Click a link to cut it.".into(),
        Tool::Share => format!("Drag to {} shared points.", if view.erase { "take away" } else { "add" }),
        Tool::Probe => format!("Click a place to see how {name} works out its estimate."),
        Tool::Slice => format!("Drag a line to see {name}'s map along it."),
        Tool::Break => "Click an agent to break its sensor from the next step on, or to mend it.".into(),
    };
    html! {
        <section class="panel world" aria-label="World">
            {heading("World", segments("Tool", &tools, view.tool, workspace.on_view(|view, tool| view.tool = tool)))}
            <div class="canvas"><World workspace={workspace.clone()} axes=true {editable} /></div>
            <p class="hint">
                if editable { <span class="by-pointer">{doing}</span><span class="by-key">{world::KEYS}</span> }
                if editable && view.tool == Tool::Share { {" "}{toggle("Erase".into(), view.erase, workspace.on_view(|view, _| view.erase ^= true))} }
                <HandedSamples player={workspace.player.clone()} />
            </p>
        </section>
    }
}

fn maps_panel(workspace: &Workspace, hidden: Hidden) -> Html {
    let view = workspace.view();
    let scenario = workspace.scenario();
    let player = &workspace.player;
    let comparing = view.mode == Mode::Compare && !view.enlarged;
    let enlarge = workspace.on_view(|view, _| view.enlarged ^= true);
    let note = player.with(|state| match &state.run.main.central_full {
        Err(note) => Some(note.clone()),
        Ok(_) if state.run.main.shown.distributed(view.agent).is_none() => None,
        Ok(_) => Some("White dots on the maps together are the shared points that it can use.".into()),
    });
    html! {
        <section class="panel beliefs" aria-label="Maps">
            if view.enlarged {
                <div class="heading"><h2>{"What "}{badge(scenario, view.agent)}{" believes"}</h2>{button("All agents", enlarge)}</div>
            } else {
                <div class="heading">
                    if hidden.shows(Control::Maps) { {wall::quantity_buttons(workspace)} }
                    if hidden.shows(Control::Talking) { {segments("Whose beliefs", &MODES, view.mode, workspace.on_view(|view, mode| view.mode = mode))} }
                    {button(format!("Enlarge {:.20}", scenario.agent_name(view.agent)), enlarge)}
                </div>
            }
            if findings::any_offered(workspace) {
                <div class="row reviews">
                    if hidden.shows(Control::Talking) { {findings::switches(workspace)} }
                    <Findings player={player.clone()} />
                </div>
            }
            if comparing { {second_side(workspace)} }
            <Wall workspace={workspace.clone()} />
            {wall::legends(workspace)}
            if comparing { <Totals player={player.clone()} names={wall::side_names(workspace)} /> }
            {note.filter(|_| view.enlarged).map(hint)}
            <Warnings player={player.clone()} />
        </section>
    }
}

/// The settings of the compare view's second side.
fn second_side(workspace: &Workspace) -> Html {
    let second = workspace.view().comparison;
    let scenario = workspace.scenario();
    let mut methods: Vec<Method> = Method::variants().into_iter().collect();
    methods.extend((!methods.contains(&second.method)).then_some(second.method));
    let methods = methods.into_iter().map(|method| (method, method.label()));
    let own = second
        .local
        .filter(|own| MODELS.iter().all(|(local, _)| local != own))
        .map(|own| (Some(own), "Neighbours, as linked"));
    let models = [(None, "the same")].into_iter().chain(MODELS.map(|(local, name)| (Some(local), name))).chain(own);
    let shared = second.shared.unwrap_or(scenario.shared.count(scenario.grid)).min(scenario.points());
    row([
        select(
            "Against",
            methods,
            |method| *method == second.method,
            workspace.on_view(|view, method| view.comparison.method = method),
        ),
        select(
            "its model",
            models,
            |local| *local == second.local,
            workspace.on_view(|view, local| view.comparison.local = local),
        ),
        count("its shared points", shared, workspace.on_view(|view, count| view.comparison.shared = Some(count))),
    ])
}

#[derive(Properties, PartialEq)]
struct TotalsProps {
    player: Player,
    names: [&'static str; 2],
}

/// Each side's error and traffic.
#[component]
fn Totals(TotalsProps { player, names }: &TotalsProps) -> Html {
    use_results(player, |state| {
        let side = |(team, name): (&Vec<Standing>, &&str)| {
            let error = Score::mean(team.iter().map(|one| one.score.fused)).error;
            let sent = grouped(team.iter().map(|one| one.numbers_sent).sum());
            html! { <span>{*name}{": error "}<b>{significant(error, 3)}</b>{", "}<b>{sent}</b>{" numbers sent in all"}</span> }
        };
        html! { <p class="row comparison">{for state.run.standings.iter().zip(names).map(side)}</p> }
    })
}

/// Explains the marks of samples from other agents, where there are any.
#[component]
fn HandedSamples(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let agent = state.view.agent;
        let any = state.run.main.shown.agents.get(agent).is_some_and(|agent| !agent.learned().is_empty());
        html! { if any { {format!(" Small shapes are samples that {} was handed.", state.scenario().agent_name(agent))} } }
    })
}
