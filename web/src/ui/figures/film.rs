//! One frame of a recording: the world, the first agents' maps and the error curve, under a title.

use super::{curves::Curves, map_picture, wall_layout, world_picture::WorldPicture};
use crate::ui::{
    paint::{chart, frame::Frame, marker, pen::Pen},
    services::player::{
        PlayerState,
        maps::{Map, Source, quantity_name},
        run::error_change,
    },
};
use lidgpr_model::editor::view::Mode;

pub const SIZE: [f64; 2] = [1000.0, 460.0];
const MARGIN: f64 = 16.0;
const TOP: f64 = 72.0;
const SIDE: f64 = 372.0;
const GAP: f64 = 8.0;

/// Its pixels, as RGBA.
pub fn frame(state: &mut PlayerState, world: &mut WorldPicture, title: &str) -> Option<Vec<u8>> {
    let pen = Pen::offscreen(SIZE, 1.0, 1.0)?;
    let scenario = state.scenario().clone();
    let theme = pen.theme;
    let quantity = state.view.shown.quantities()[0];
    let talking = state.view.mode != Mode::Alone;
    let [maps_left, chart_left] = [1.0, 2.0].map(|column| MARGIN + column * (SIDE + MARGIN));
    pen.block([0.0; 2], SIZE, theme.paper, 1.0);
    pen.styled_text(title, [MARGIN, 24.0], "left", theme.ink, (600, 18.0));
    let headings =
        [(MARGIN, "The world".into()), (maps_left, format!("Each one's {}", quantity_name(quantity, &scenario)))];
    for (left, heading) in headings {
        pen.styled_text(&heading, [left, TOP - 13.0], "left", theme.muted, (600, 13.0));
    }
    pen.within([MARGIN, TOP], [SIDE; 2], |pen| world.paint(pen, state))?;
    let side = (SIDE - GAP) / 2.0;
    let agents = wall_layout::by_quarter(&scenario).unwrap_or([0, 1, 2, 3]);
    for (place, agent) in agents.into_iter().filter(|&agent| agent < scenario.agents.len()).enumerate() {
        let corner = [maps_left + (place % 2) as f64 * (side + GAP), TOP + (place / 2) as f64 * (side + GAP)];
        let frame = Frame::fitting(corner, [side; 2], scenario.domain);
        let source = if talking { Source::Together(agent) } else { Source::Alone(agent) };
        // A baseline that is still being worked out leaves its tile blank.
        let _ = map_picture::paint(&pen, state, Map(source, quantity), &frame);
        let name = format!("{:.12}'s map", scenario.agent_name(agent));
        let width = pen.tag_size(&name)[0] + 14.0;
        let [left, top] = frame.corner.map(|edge| edge + 4.0);
        pen.begin().plate([left + width / 2.0, top + 10.0], [width, 20.0], 5.0).fill(theme.paper, 1.0);
        marker::paint(&pen, scenario.agent_id(agent), [left + 11.0, top + 10.0], 4.5);
        pen.styled_text(&name, [left + 21.0, top + 10.5], "left", theme.ink, (600, 12.0));
    }
    let change = error_change(state.run.team_score()).filter(|_| talking).unwrap_or(0.0);
    let words = if change <= 0.0 { "less error than alone" } else { "more error than alone" };
    pen.styled_text(
        &format!("{}%", change.abs()),
        [chart_left, TOP + 26.0],
        "left",
        theme.tone(scenario.method.tone()),
        (700, 52.0),
    );
    pen.styled_text(words, [chart_left, TOP + 66.0], "left", theme.ink, (400, 14.0));
    let curves = Curves::Summary.chart(state)?;
    let style = Curves::Summary.style(state);
    pen.within([chart_left - 8.0, TOP + 96.0], [SIZE[0] - chart_left, SIDE - 92.0], |pen| {
        chart::paint(pen, &curves, style)
    })?;
    pen.pixels()
}
