//! A canvas that a player keeps up to date, so that no picture passes through Yew.

use crate::ui::{paint::pen::Pen, platform::appearance::Appearance};
use lidgpr_model::player::{
    scheduler::{Canvas, Freshness, Refresh},
    state::PlayerState,
};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use web_sys::HtmlCanvasElement;

/// Device pixels to a CSS pixel in play. Nobody sees more in a moving picture, and phones are slow to draw them.
const MOST_RATIO_IN_PLAY: f64 = 2.0;

type Paint = dyn Fn(&Pen, &mut PlayerState) -> Option<()>;
type Describe = dyn Fn(&mut PlayerState) -> Option<String>;

#[derive(Clone)]
pub struct Painter {
    pub refresh: Refresh,
    /// It gives `None` if what it shows is not there yet, and is then tried again with the next results.
    pub paint: Rc<Paint>,
    /// Words for the `aria-label` of the canvas, or of the box around it if that is the image.
    pub describe: Option<Rc<Describe>>,
}

impl Painter {
    pub fn new(refresh: Refresh, paint: impl Fn(&Pen, &mut PlayerState) -> Option<()> + 'static) -> Self {
        Self { refresh, paint: Rc::new(paint), describe: None }
    }

    pub fn described(self, describe: impl Fn(&mut PlayerState) -> Option<String> + 'static) -> Self {
        Self { describe: Some(Rc::new(describe)), ..self }
    }
}

pub struct Surface {
    canvas: HtmlCanvasElement,
    pen: RefCell<Option<Pen>>,
    painter: RefCell<Painter>,
    size: Cell<[f64; 2]>,
    pub in_sight: Cell<bool>,
    freshness: Freshness,
}

impl Surface {
    pub fn new(canvas: HtmlCanvasElement, painter: Painter) -> Self {
        Self {
            canvas,
            pen: RefCell::default(),
            painter: RefCell::new(painter),
            size: Cell::default(),
            in_sight: Cell::default(),
            freshness: Freshness::default(),
        }
    }

    pub fn set_painter(&self, painter: Painter) {
        self.painter.replace(painter);
        self.freshness.painted.set(false);
        self.freshness.described.set(false);
    }

    pub fn resize(&self, size: [f64; 2]) {
        self.size.set(size);
        self.freshness.painted.set(false);
    }
}

impl Canvas<PlayerState> for Surface {
    fn freshness(&self) -> &Freshness {
        &self.freshness
    }

    fn refresh(&self) -> Refresh {
        self.painter.borrow().refresh
    }

    fn is_visible(&self) -> bool {
        self.in_sight.get() && self.size.get().iter().all(|&side| side >= 1.0)
    }

    fn paint(&self, state: &mut PlayerState) {
        let mut pen = self.pen.borrow_mut();
        let Appearance { dark, unit, ratio, .. } = Appearance::current();
        *pen = pen.take().or_else(|| Pen::on(&self.canvas));
        if let Some(pen) = &mut *pen {
            let ratio = if state.clock.playing { ratio.min(MOST_RATIO_IN_PLAY) } else { ratio };
            pen.prepare(self.size.get(), ratio, dark, unit);
            (self.painter.borrow().paint)(pen, state);
        }
    }

    fn describe(&self, state: &mut PlayerState) {
        if let Some(words) = self.painter.borrow().describe.as_ref().and_then(|describe| describe(state)) {
            let _ =
                self.canvas.closest("[role=img]").ok().flatten().map(|image| image.set_attribute("aria-label", &words));
        }
    }
}
