//! Adding and removing agents, and the selected one's name, noise and path.

use crate::ui::{
    figures::sliders,
    hooks::Workspace,
    widgets::{
        buttons::{button, group, toggle},
        inputs::{count, number, select, text_box},
        text::{badge, row},
    },
};
use lidgpr::unstable::world::path::{End, Path};
use lidgpr_model::editor::{edit::Edit, team};
use yew::prelude::*;

pub fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let agent = workspace.view().agent;
    let path = &scenario.agents[agent].path;
    let team = scenario.agents.len();
    let chips = (0..team).map(|other| {
        toggle(badge(scenario, other), other == agent, workspace.on_view(move |view, _| view.agent = other))
    });
    let remove = (team > 1).then(|| button("Remove this one", workspace.on_edit(move |_| Edit::RemoveAgent(agent))));
    let ready = team::ready_paths(scenario, agent);
    let own = ready.iter().all(|ready| kind(ready) != kind(path)).then(|| path.clone());
    let paths = own.into_iter().chain(ready).map(|path| (kind(&path), path)).map(|(name, path)| (path, name));
    html! {
        <>
            {group("Selected agent", "chips", chips.collect())}
            {row([button("Add an agent", workspace.on_edit(|_| Edit::AddAgent))].into_iter().chain(remove))}
            {sliders::noise_variance(workspace)}
            {text_box("Name", scenario.agent_name(agent), workspace.on_edit(move |name| Edit::Rename(agent, name)))}
            {select("Path", paths, |option| kind(option) == kind(path), workspace.on_edit(move |path| Edit::Path(agent, path)))}
            {path_settings(workspace)}
        </>
    }
}

fn kind(path: &Path) -> &'static str {
    match path {
        Path::Spiral { .. } => "Spiral",
        Path::Drawn { .. } => "Drawn",
        Path::Lawnmower { .. } => "Lawnmower",
        Path::RandomWalk { .. } => "Random walk",
        Path::Parked { .. } => "Parked",
        Path::Explorer { .. } => "Explorer",
        Path::Log { .. } => "Log",
        Path::Track { .. } => "Track",
    }
}

fn speed(path: &mut Path) -> Option<&mut f64> {
    match path {
        Path::Drawn { speed, .. }
        | Path::Lawnmower { speed, .. }
        | Path::RandomWalk { speed, .. }
        | Path::Explorer { speed, .. } => Some(speed),
        _ => None,
    }
}

/// A listener that changes one thing about the selected agent's path.
fn reroute<T: 'static>(workspace: &Workspace, change: fn(&mut Path, T)) -> Callback<T> {
    let scenario = workspace.scenario().clone();
    let agent = workspace.view().agent;
    workspace.on_edit(move |value| {
        let mut path = scenario.agents[agent].path.clone();
        change(&mut path, value);
        Edit::Path(agent, path)
    })
}

fn path_settings(workspace: &Workspace) -> Html {
    let mut path = workspace.scenario().agents[workspace.view().agent].path.clone();
    let set_speed = reroute(workspace, |path, value| speed(path).into_iter().for_each(|pace| *pace = value));
    let pace = speed(&mut path).map(|pace| number("Distance a step", *pace, set_speed));
    let own = match path {
        Path::Drawn { end, .. } => {
            let ends = [(End::Stop, "Stop"), (End::Loop, "Loop"), (End::TurnBack, "Turn back")];
            let set = |path: &mut Path, value| {
                if let Path::Drawn { end, .. } = path {
                    *end = value;
                }
            };
            Some(select("At its end", ends, |option| *option == end, reroute(workspace, set)))
        }
        Path::Lawnmower { lanes, .. } => {
            let set = |path: &mut Path, value| {
                if let Path::Lawnmower { lanes, .. } = path {
                    *lanes = value;
                }
            };
            Some(count("Lanes", lanes, reroute(workspace, set)))
        }
        Path::Spiral { scale, .. } => {
            let set = |path: &mut Path, value| {
                if let Path::Spiral { scale, .. } = path {
                    *scale = Some(value);
                }
            };
            Some(number("Size", scale.unwrap_or(1.0), reroute(workspace, set)))
        }
        _ => None,
    };
    pace.into_iter().chain(own).collect()
}
