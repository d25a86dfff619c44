//! Canvases that the animation loop paints, so that no picture passes through Yew.

use super::{
    browser,
    frames::{self, Stale},
    paint::{self, Picture, pen::Pen},
    state::{self, Page},
    view,
};
use std::cell::RefCell;
use web_sys::{DomRect, HtmlCanvasElement};
use yew::prelude::*;

const UNSEEN_A_FRAME: usize = 16;

struct Entry {
    node: NodeRef,
    picture: Picture,
    pen: Option<Pen>,
    fresh: bool,
    described: bool,
}

thread_local! {
    static SURFACES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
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
            surfaces.push(Entry { node, picture, pen: None, fresh: false, described: false });
        });
        frames::wake();
    }

    fn destroy(&mut self, _: &Context<Self>) {
        SURFACES.with_borrow_mut(|surfaces| surfaces.retain(|entry| !entry.node.eq(&self.0)));
    }
}

/// Paints the canvases that are both out of date and in sight. Returns whether it has left work for later frames.
pub fn paint(page: &mut Page, stale: Stale) -> bool {
    let (mut unseen, resting) = (0, !(page.clock.playing || page.editor.in_gesture()));
    // In fast play the charts take turns, in frames that have no figures to show, and the maps go undescribed.
    let racing = page.clock.is_racing();
    let mut charts = if racing { usize::from(stale < Stale::Figures) } else { usize::MAX };
    let (height, ratio) = (browser::viewport()[1], browser::window().device_pixel_ratio());
    let unit = page.unit();
    let wall = browser::find(".wall").map(|wall| wall.get_bounding_client_rect());
    let within = |bounds: &DomRect, top: f64, bottom: f64| bounds.bottom() > top && bounds.top() < bottom;
    SURFACES.with_borrow_mut(|surfaces| {
        // Everything is measured before anything is changed, so that the browser lays the page out once.
        let measure = |entry: &Entry| {
            entry.node.cast::<HtmlCanvasElement>().map(|canvas| (canvas.get_bounding_client_rect(), canvas))
        };
        let measured: Vec<_> = surfaces.iter().map(measure).collect();
        for (entry, measured) in surfaces.iter_mut().zip(measured) {
            let Some((bounds, canvas)) = measured else { continue };
            let (size, is_map) = ([bounds.width(), bounds.height()], matches!(entry.picture, Picture::Map(_)));
            entry.described &= stale < Stale::Figures;
            entry.fresh &=
                stale < entry.picture.goes_stale_at() && entry.pen.as_ref().is_some_and(|pen| pen.size == size);
            let in_wall = !is_map || wall.as_ref().is_none_or(|wall| within(&bounds, wall.top(), wall.bottom()));
            let in_sight = size[0] >= 1.0 && size[1] >= 1.0 && in_wall && within(&bounds, 0.0, height);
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
