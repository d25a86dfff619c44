//! A canvas that a player keeps up to date, so that no picture passes through Yew.

use super::{resolution, state::PlayerState};
use crate::ui::{paint::pen::Pen, platform::appearance::Appearance};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use web_sys::HtmlCanvasElement;

/// How often a picture changes. Each level is also repainted whenever those after it are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refresh {
    /// While robots glide and messages travel.
    EachFrame,
    EachStep,
    /// As curves and scores come in, a few times a second.
    WithResults,
}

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
    pub(super) painted: Cell<bool>,
    pub(super) described: Cell<bool>,
}

impl Surface {
    pub fn new(canvas: HtmlCanvasElement, painter: Painter) -> Self {
        let (pen, size, in_sight, painted, described) = Default::default();
        Self { canvas, pen, painter: RefCell::new(painter), size, in_sight, painted, described }
    }

    pub fn set_painter(&self, painter: Painter) {
        self.painter.replace(painter);
        self.painted.set(false);
        self.described.set(false);
    }

    pub fn resize(&self, size: [f64; 2]) {
        self.size.set(size);
        self.painted.set(false);
    }

    pub(super) fn refresh(&self) -> Refresh {
        self.painter.borrow().refresh
    }

    pub(super) fn is_visible(&self) -> bool {
        self.in_sight.get() && self.size.get().iter().all(|&side| side >= 1.0)
    }

    pub(super) fn paint(&self, state: &mut PlayerState) {
        let mut pen = self.pen.borrow_mut();
        let Appearance { dark, unit, ratio, .. } = Appearance::current();
        *pen = pen.take().or_else(|| Pen::on(&self.canvas));
        if let Some(pen) = &mut *pen {
            let ratio = if state.clock.playing { resolution::while_moving(ratio) } else { ratio };
            pen.prepare(self.size.get(), ratio, dark, unit);
            self.painted.set((self.painter.borrow().paint)(pen, state).is_some());
        }
    }

    pub(super) fn describe(&self, state: &mut PlayerState) {
        if let Some(words) = self.painter.borrow().describe.as_ref().and_then(|describe| describe(state)) {
            let _ =
                self.canvas.closest("[role=img]").ok().flatten().map(|image| image.set_attribute("aria-label", &words));
        }
        self.described.set(true);
    }
}
