//! Says when the settings make talking useless.

use lidgpr::{
    Scenario,
    unstable::{
        methods::lidgpr::{Gain, lidgpr},
        network::{Network, radio::Event},
    },
};

pub fn why_talking_is_useless(scenario: &Scenario) -> Option<&'static str> {
    let agents = scenario.agents.len();
    let noises = scenario.noises();
    let planned = match scenario.network {
        Network::Range { range } => range > 0.0,
        Network::Recorded { .. } => true,
        _ => scenario.network.graphs(agents).iter().any(|graph| graph.edges().next().is_some()),
    };
    let equal_noise = noises.iter().all(|&noise| noise == noises[0]) && scenario.tuning.noise_from_samples == 0;
    Some(if agents == 1 {
        "One agent has nobody to talk to."
    } else if scenario.shared.count(scenario.grid) == 0 && scenario.method.about().uses_shared_points {
        "With no shared points, messages are empty: talking changes nothing."
    } else if !planned && !scenario.events.iter().any(|event| matches!(event, Event::Link { .. })) {
        "With no links, nobody hears anyone: talking changes nothing."
    } else if scenario.radio.loss == 1.0 {
        "Every message is lost: talking changes nothing."
    } else if scenario.method == lidgpr(Gain::Paper) && equal_noise {
        "With equal noise the printed gain c − ψ is 0: talking changes nothing."
    } else {
        return None;
    })
}
