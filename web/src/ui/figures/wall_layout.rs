//! How cards of maps share the wall.

use lidgpr::Scenario;

/// Lengths at a unit of 1. They match static/style/wall.css.
const GAP: f64 = 10.0;
const INNER_GAP: f64 = 4.0;
const CAPTION: f64 = 22.0;
const SCROLL_BAR: f64 = 14.0;
/// From this width on, a card of one map carries its caption on the map.
const OVERLAID_WIDTH: f64 = 170.0;
/// Maps get no smaller than this. The wall scrolls instead.
const LEAST_SIDE: f64 = 84.0;

#[derive(Clone, Copy, PartialEq)]
pub struct WallLayout {
    pub columns: usize,
    pub map_width: f64,
    pub overlaid: bool,
    pub scrolls: bool,
}

/// The layout with the largest maps, for `cards` cards that each stack `depth` maps.
pub fn fit(size: [f64; 2], unit: f64, [cards, depth]: [usize; 2], aspect: f64) -> WallLayout {
    let [width, height] = size.map(|side| side / unit);
    let share = |length: f64, parts: usize, gap: f64| (length + gap) / parts as f64 - gap;
    let layouts = |overlaid: bool| {
        (1..=cards).map(move |columns| {
            let card_height = share(height, cards.div_ceil(columns), GAP) - if overlaid { 0.0 } else { CAPTION };
            let map_width = share(width, columns, GAP).min(share(card_height, depth, INNER_GAP) * aspect);
            WallLayout { columns, map_width, overlaid, scrolls: false }
        })
    };
    let roomy = layouts(true).filter(|layout| depth == 1 && layout.map_width >= OVERLAID_WIDTH);
    let best = layouts(false).chain(roomy).max_by(|a, b| a.map_width.total_cmp(&b.map_width));
    let least = LEAST_SIDE * aspect.min(1.0);
    let layout = best.filter(|layout| layout.map_width >= least).unwrap_or_else(|| {
        let columns = ((width / (1.2 * least + GAP)) as usize).clamp(1, cards);
        let map_width = share(width - SCROLL_BAR, columns, GAP).min(1.5 * least);
        WallLayout { columns, map_width, overlaid: false, scrolls: true }
    });
    WallLayout { map_width: (layout.map_width * unit).floor().max(1.0), ..layout }
}

/// One large map, and the edge of the next to show that there are more to swipe to.
pub fn carousel(width: f64, cards: usize) -> WallLayout {
    let map_width = (width * if cards > 1 { 0.72 } else { 1.0 }).max(160.0).floor();
    WallLayout { columns: cards, map_width, overlaid: true, scrolls: cards > 1 }
}

/// The agents in the order that puts each one's map in its own quarter, if four agents start in one quarter each.
pub fn by_quarter(scenario: &Scenario) -> Option<[usize; 4]> {
    let quarter = |agent: usize| {
        let [u, v] = scenario.domain.shares(scenario.agents[agent].path.start()?);
        Some(usize::from(u >= 0.5) + 2 * usize::from(v < 0.5))
    };
    let agents = 0..if scenario.agents.len() == 4 { 4 } else { 0 };
    let [a, b, c, d] = [0, 1, 2, 3].map(|place| agents.clone().find(|&agent| quarter(agent) == Some(place)));
    Some([a?, b?, c?, d?])
}
