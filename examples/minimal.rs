//! Two agents with no simulation: the loop that a robot runs, with a variable in place of its radio.
//!
//!     cargo run --example minimal

use lidgpr::{Agent, AgentConfig, Error, KernelKind, Message};

/// Stands in for a sensor.
fn temperature([x, y]: [f64; 2]) -> f64 {
    20.0 + 2.0 * (x / 15.0).sin() + (y / 10.0).cos()
}

fn main() -> Result<(), Error> {
    // A field of 100 m by 50 m, mapped every 2.5 m by two agents with a noise variance of 0.01.
    let config = AgentConfig::new([0.0, 100.0], [0.0, 50.0], [41, 21], &[0.01, 0.01])
        .with_kernel(KernelKind::Matern52, 4.0, 12.0)
        .with_prior_mean(20.0);
    let mut agents = [Agent::new(&config, 0)?, Agent::new(&config, 1)?];

    for step in 0..20 {
        let packets = agents.each_ref().map(|agent| agent.message().to_bytes());
        for (index, agent) in agents.iter_mut().enumerate() {
            // The weight says how much the neighbour counts. The agent keeps the rest for itself.
            agent.receive(&Message::from_bytes(&packets[1 - index])?, 0.5)?;
            // One drives along the south side and the other along the north.
            let at = [5.0 * f64::from(step), [5.0, 45.0][index]];
            agent.observe(at, temperature(at))?;
            agent.finish_step();
        }
    }

    let north = [25.0, 45.0];
    let point = config.test_points()?.iter().position(|&at| at == north).expect("it is a test point");
    let maps = agents[0].predict();
    let truth = temperature(north);
    println!("At {north:?}, where only the other agent has been, it is {truth:.2}. The first agent believes:");
    for (name, map) in [("alone", maps.local), ("together", maps.fused)] {
        println!("{name:>10}: {:.2} ± {:.2}", map.mean[point], map.variance[point].sqrt());
    }
    assert!((maps.fused.mean[point] - truth).abs() < 0.2 * (maps.local.mean[point] - truth).abs());
    Ok(())
}
