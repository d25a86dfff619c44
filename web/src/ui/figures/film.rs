//! The frames of a recording: the world, the maps that the wall shows and the error curve, under a title.

use super::{
    curves::Curves,
    map_picture,
    wall::{self, Card},
    wall_layout,
    world_picture::WorldPicture,
};
use crate::ui::{
    hooks::Workspace,
    paint::{chart, frame::Frame, marker, pen::Pen},
    services::player::{
        PlayerState,
        maps::{Map, quantity_name},
        run::error_change,
    },
};
use lidgpr::unstable::world::Point;
use lidgpr_model::editor::view::Mode;

const HEIGHT: f64 = 460.0;
const MARGIN: f64 = 16.0;
const TOP: f64 = 72.0;
const SIDE: f64 = 372.0;
const GAP: f64 = 8.0;
const MAPS_LEFT: f64 = SIDE + 2.0 * MARGIN;
const CHART_WIDTH: f64 = 208.0;
const MOST_AGENTS: usize = 4;

struct Tile {
    map: Map,
    owner: String,
    /// What tells it from its owner's other maps.
    kind: String,
    corner: Point,
}

pub struct Film {
    pub size: [f64; 2],
    title: String,
    world: WorldPicture,
    tiles: Vec<Tile>,
    tile_side: f64,
}

/// The wall's cards, or of a large team the few around the selected agent.
fn filmed_cards(workspace: &Workspace) -> Vec<Card> {
    let mut cards = wall::cards(workspace);
    if workspace.view().enlarged {
        return cards;
    }
    if let Some(order) = wall_layout::by_quarter(workspace.scenario()).filter(|_| cards[0].maps.len() == 1) {
        cards.sort_by_key(|card| order.iter().position(|&agent| Some(agent) == card.agent));
    }
    let first = (workspace.view().agent + 1).saturating_sub(MOST_AGENTS);
    cards.into_iter().skip(first).take(MOST_AGENTS).collect()
}

impl Film {
    pub fn new(workspace: &Workspace, title: String) -> Self {
        let cards = filmed_cards(workspace);
        let depth = cards[0].maps.len();
        // The column and the row of a card's map. The longer side of the table lies across.
        let cell = |card: usize, map: usize| match depth {
            1 => [card % 2, card / 2],
            _ if depth <= cards.len() => [card, map],
            _ => [map, card],
        };
        let cells = (0..cards.len()).map(|card| cell(card, depth - 1));
        let [columns, rows] = [0, 1].map(|axis| cells.clone().map(|cell| cell[axis] + 1).max().unwrap_or(1) as f64);
        let pitch = ((SIDE + GAP) / rows).min(2.0 * (SIDE + GAP) / columns).floor();
        let mut tiles = Vec::new();
        for (index, card) in cards.iter().enumerate() {
            for (place, (map, kind)) in card.maps.iter().enumerate() {
                let [across, down] = cell(index, place).map(|count| count as f64 * pitch);
                let corner = [MAPS_LEFT + across, TOP + down];
                tiles.push(Tile { map: *map, owner: card.name.clone(), kind: kind.clone(), corner });
            }
        }
        let size = [MAPS_LEFT + columns * pitch - GAP + MARGIN + CHART_WIDTH, HEIGHT];
        Self { size, title, world: WorldPicture::new(false), tiles, tile_side: pitch - GAP }
    }

    /// The pixels of the step that `state` shows, as RGBA.
    pub fn frame(&mut self, state: &mut PlayerState) -> Option<Vec<u8>> {
        let pen = Pen::offscreen(self.size, 1.0, 1.0)?;
        let theme = pen.theme;
        pen.block([0.0; 2], self.size, theme.paper, 1.0);
        pen.fitted_text(&self.title, [MARGIN, 24.0], self.size[0] - 2.0 * MARGIN, (600, 18.0));
        let first = &self.tiles[0];
        let maps = if first.kind.is_empty() { quantity_name(first.map.1, state.scenario()) } else { "maps" };
        let alone = if state.view.mode == Mode::Alone { ", alone" } else { "" };
        for (left, heading) in [(MARGIN, "The world".into()), (MAPS_LEFT, format!("Each one's {maps}{alone}"))] {
            pen.styled_text(&heading, [left, TOP - 13.0], "left", theme.muted, (600, 13.0));
        }
        pen.within([MARGIN, TOP], [SIDE; 2], |pen| self.world.paint(pen, state))?;
        self.tiles.iter().for_each(|tile| tile.paint(&pen, state, self.tile_side));
        paint_gain(&pen, state, self.size[0] - CHART_WIDTH)?;
        pen.pixels()
    }
}

impl Tile {
    fn paint(&self, pen: &Pen, state: &mut PlayerState, side: f64) {
        let frame = Frame::fitting(self.corner, [side; 2], state.scenario().domain);
        // A baseline that is still being worked out leaves its tile blank.
        let _ = map_picture::paint(pen, state, self.map, &frame);
        let left = frame.corner[0] + 4.0;
        let top = frame.corner[1] + 14.0;
        let label = |text: &str, middle: f64, indent: f64, font| {
            let width = (pen.measure(text, font) + indent + 5.0).min(side - 8.0);
            pen.begin().plate([left + width / 2.0, middle], [width, 20.0], 5.0).fill(pen.theme.paper, 1.0);
            pen.fitted_text(text, [left + indent, middle + 0.5], width - indent - 4.0, font);
        };
        let agent = self.map.0.agent();
        label(&self.owner, top, if agent.is_some() { 21.0 } else { 5.0 }, (600, 12.0));
        if let Some(agent) = agent {
            marker::paint(pen, state.scenario().agent_id(agent), [left + 11.0, top], 4.5);
        }
        if !self.kind.is_empty() {
            label(&self.kind, top + frame.size[1] - 28.0, 5.0, (400, 11.0));
        }
    }
}

/// What talking has gained, as a figure and as curves.
fn paint_gain(pen: &Pen, state: &mut PlayerState, left: f64) -> Option<()> {
    let talking = state.view.mode != Mode::Alone;
    let change = error_change(state.run.team_score()).filter(|_| talking).unwrap_or(0.0);
    let words = if change <= 0.0 { "less error than alone" } else { "more error than alone" };
    let tone = pen.theme.tone(state.scenario().method.tone());
    pen.styled_text(&format!("{}%", change.abs()), [left, TOP + 26.0], "left", tone, (700, 52.0));
    pen.styled_text(words, [left, TOP + 66.0], "left", pen.theme.ink, (400, 14.0));
    let curves = Curves::Summary.chart(state)?;
    let style = Curves::Summary.style(state);
    pen.within([left - 8.0, TOP + 96.0], [CHART_WIDTH, SIDE - 92.0], |pen| chart::paint(pen, &curves, style))
}
