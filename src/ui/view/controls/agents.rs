//! Adding and removing agents, and the selected one's name, noise and path.

use super::{named, symbol};
use crate::{
    editor::{edit::Edit, team},
    ui::{
        state::{Page, on},
        view::{
            inputs::{count, number, select, text_box},
            slider::{Slider, Track},
            widgets::{badge, button, group, row, toggle},
        },
    },
    world::path::{End, Path},
};
use yew::prelude::*;

pub fn view(page: &Page) -> Vec<Html> {
    let (scenario, agent, decade) = (page.scenario(), page.editor.view.agent, page.run.scales.decade);
    let (member, team) = (&scenario.agents[agent], scenario.agents.len());
    let chips = (0..team)
        .map(|other| toggle(badge(scenario, other), other == agent, on(move |page| page.view().agent = other)));
    let add = |page: &mut Page| {
        page.edit(Edit::AddAgent);
        page.view().agent = page.scenario().agents.len() - 1;
    };
    let remove = (team > 1).then(|| button("Remove this one", move |page| page.edit(Edit::RemoveAgent(agent))));
    let track = Track::Log { decades: [decade - 3.0, decade + 1.0], zero: true };
    let noise =
        Slider::new("Noise variance", member.noise_variance, track, move |variance| Edit::Noise(agent, variance));
    let ready = team::ready_paths(scenario, agent);
    let own = ready.iter().all(|path| kind(path) != kind(&member.path)).then(|| member.path.clone());
    let paths = own.into_iter().chain(ready).map(|path| (kind(&path), path)).map(|(name, path)| (path, name));
    let mut controls = vec![
        group("Selected agent", "chips", chips.collect()),
        row([button("Add an agent", add)].into_iter().chain(remove)),
        named("noise", noise.aside(symbol("σ", "i", "²")).view(page)),
        text_box(page, "Name", scenario.agent_name(agent), move |page, name| page.edit(Edit::Rename(agent, name))),
        select(
            "Path",
            paths,
            |path| kind(path) == kind(&member.path),
            move |page, path| page.edit(Edit::Path(agent, path)),
        ),
    ];
    controls.extend(path_settings(page, agent));
    controls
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
fn reroute<T>(change: impl Fn(&mut Path, T)) -> impl Fn(&mut Page, T) {
    move |page, value| {
        let agent = page.editor.view.agent;
        let mut path = page.scenario().agents[agent].path.clone();
        change(&mut path, value);
        page.edit(Edit::Path(agent, path));
    }
}

fn path_settings(page: &Page, agent: usize) -> Vec<Html> {
    let mut path = page.scenario().agents[agent].path.clone();
    let pace = speed(&mut path).map(|pace| {
        number(
            page,
            "Distance a step",
            *pace,
            reroute(|path, value| speed(path).into_iter().for_each(|pace| *pace = value)),
        )
    });
    let own = match path {
        Path::Drawn { end, .. } => {
            let ends = [(End::Stop, "Stop"), (End::Loop, "Loop"), (End::TurnBack, "Turn back")];
            let set = |path: &mut Path, value| {
                if let Path::Drawn { end, .. } = path {
                    *end = value;
                }
            };
            Some(select("At its end", ends, |option| *option == end, reroute(set)))
        }
        Path::Lawnmower { lanes, .. } => {
            let set = |path: &mut Path, value| {
                if let Path::Lawnmower { lanes, .. } = path {
                    *lanes = value;
                }
            };
            Some(count(page, "Lanes", lanes, reroute(set)))
        }
        Path::Spiral { start, scale } => Some(number(
            page,
            "Size",
            scale.unwrap_or(1.0),
            reroute(move |path, value| *path = Path::Spiral { start, scale: Some(value) }),
        )),
        _ => None,
    };
    pace.into_iter().chain(own).collect()
}
