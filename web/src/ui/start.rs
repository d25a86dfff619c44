//! What the page's program calls.

use super::{
    app::App,
    platform::{browser, crash},
};
use lidgpr::{
    Scenario, Simulation,
    unstable::{files::export, simulation::record::Curves},
};

/// Starts the page.
pub fn start() {
    crash::report_panics();
    if let Some(root) = browser::document().get_element_by_id("app") {
        yew::Renderer::<App>::with_root(root).render();
    }
}

/// A whole run's curves as CSV.
pub fn curves_of(json: &str) -> Result<String, lidgpr::Error> {
    let scenario = &Scenario::from_json(json)?;
    let mut simulation = Simulation::new(scenario);
    let mut curves = Curves::new(&simulation.context);
    curves.note(&mut simulation);
    while curves.advance(&mut simulation) {}
    Ok(export::curves(scenario, &curves, &[], scenario.steps))
}
