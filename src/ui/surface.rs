//! Canvases that the animation loop paints, so that no picture passes through Yew.

use super::{
    browser,
    frames::{self, Stale},
    paint::{self, Picture, pen::Pen},
    state::{self, Page},
    view,
};
use std::cell::{Cell, RefCell};
use web_sys::{DomRect, HtmlCanvasElement};
use yew::prelude::*;

const UNSEEN_A_FRAME: usize = 16;
/// In fast play, canvases are taken to stay where they are for this long.
const MEASURE_EVERY_MS: f64 = 100.0;

struct Entry {
    node: NodeRef,
    picture: Picture,
    pen: Option<Pen>,
    size: [f64; 2],
    in_sight: bool,
    fresh: bool,
    described: bool,
}

thread_local! {
    static SURFACES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
    static MEASURED_AT: Cell<f64> = const { Cell::new(f64::MIN) };
}

#[derive(Properties, PartialEq)]
struct Props {
    picture: Picture,
}

struct Surface(NodeRef);

pub fn surface(picture: Picture) -> Html {
    html! { <Surface {picture} /> }
}

/// Every picture now on the page.
pub fn pictures() -> Vec<Picture> {
    SURFACES.with_borrow(|surfaces| surfaces.iter().map(|entry| entry.picture).collect())
}

impl Component for Surface {
    type Message = ();
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self(NodeRef::default())
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let node = &self.0;
        match context.props().picture {
            Picture::World => view::world::canvas(node),
            Picture::Map(map) => view::wall::canvas(node, map),
            Picture::Bar(_) => html! { <canvas ref={node} class="bar" aria-hidden="true" /> },
            Picture::Curves(_) | Picture::Slice | Picture::Study(_) => {
                html! { <canvas ref={node} aria-hidden="true" /> }
            }
        }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let (node, picture) = (self.0.clone(), context.props().picture);
        if let (Picture::Map(map), Some(canvas)) = (picture, node.cast::<HtmlCanvasElement>()) {
            let _ = canvas.set_attribute("aria-label", &state::with(|page| map.title(page.scenario())));
        }
        SURFACES.with_borrow_mut(|surfaces| {
            surfaces.retain(|entry| entry.node != node);
            surfaces.push(Entry {
                node,
                picture,
                pen: None,
                size: [0.0; 2],
                in_sight: false,
                fresh: false,
                described: false,
            });
        });
        MEASURED_AT.set(f64::MIN);
        frames::wake();
    }

    fn destroy(&mut self, _: &Context<Self>) {
        SURFACES.with_borrow_mut(|surfaces| surfaces.retain(|entry| !entry.node.eq(&self.0)));
    }
}

/// All are measured before any is changed, so that the browser lays the page out once.
fn measure(surfaces: &mut [Entry]) {
    let (height, wall) = (browser::viewport()[1], browser::find(".wall").map(|wall| wall.get_bounding_client_rect()));
    let within = |bounds: &DomRect, top: f64, bottom: f64| bounds.bottom() > top && bounds.top() < bottom;
    for entry in surfaces {
        let Some(bounds) = entry.node.cast::<HtmlCanvasElement>().map(|canvas| canvas.get_bounding_client_rect())
        else {
            continue;
        };
        let wall = wall.as_ref().filter(|_| matches!(entry.picture, Picture::Map(_)));
        let in_wall = wall.is_none_or(|wall| within(&bounds, wall.top(), wall.bottom()));
        entry.size = [bounds.width(), bounds.height()];
        entry.in_sight = entry.size[0] >= 1.0 && entry.size[1] >= 1.0 && in_wall && within(&bounds, 0.0, height);
    }
    MEASURED_AT.set(browser::now());
}

/// Paints the canvases that are both out of date and in sight. Returns whether it has left work for later frames.
pub fn paint(page: &mut Page, stale: Stale) -> bool {
    let (mut unseen, resting) = (0, !(page.clock.playing || page.editor.in_gesture()));
    // In fast play the charts take turns, in frames that have no figures to show, and the maps go undescribed.
    let racing = page.clock.is_racing();
    let mut charts = if racing { usize::from(stale < Stale::Figures) } else { usize::MAX };
    let (unit, ratio) = (page.unit(), browser::window().device_pixel_ratio());
    SURFACES.with_borrow_mut(|surfaces| {
        if !racing
            || stale == Stale::Everything
            || (charts > 0 && browser::now() - MEASURED_AT.get() >= MEASURE_EVERY_MS)
        {
            measure(surfaces);
        }
        for entry in surfaces {
            let Some(canvas) = entry.node.cast::<HtmlCanvasElement>() else { continue };
            let (size, in_sight) = (entry.size, entry.in_sight);
            entry.described &= stale < Stale::Figures;
            entry.fresh &=
                stale < entry.picture.goes_stale_at() && entry.pen.as_ref().is_some_and(|pen| pen.size == size);
            let is_chart = entry.picture.goes_stale_at() == Stale::Figures;
            if in_sight && !entry.fresh && (!is_chart || charts > 0) {
                charts -= usize::from(is_chart);
                entry.pen = entry.pen.take().or_else(|| Pen::on(&canvas));
                if let Some(pen) = &mut entry.pen {
                    pen.prepare(size, ratio, page.dark, unit);
                    entry.fresh = paint::picture(pen, page, entry.picture).is_some();
                }
            }
            // A screen reader can reach a map that is out of sight, so those are described too once play stops.
            if let Picture::Map(map) = entry.picture
                && !entry.described
                && ((in_sight && !racing) || resting)
            {
                unseen += usize::from(!in_sight);
                if in_sight || unseen <= UNSEEN_A_FRAME {
                    paint::map::summary(page, map).inspect(|summary| _ = canvas.set_attribute("aria-label", summary));
                    entry.described = true;
                }
            }
        }
    });
    unseen > UNSEEN_A_FRAME
}
