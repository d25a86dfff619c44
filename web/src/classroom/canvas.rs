//! A canvas that paints itself in an animation frame, when its picture, its size or the theme has changed.

use crate::ui::{
    paint::pen::Pen,
    platform::{
        appearance::{self, Appearance},
        observer::SizeObserver,
    },
};
use gloo_events::EventListener;
use gloo_render::{AnimationFrame, request_animation_frame};
use std::rc::Rc;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

/// Returns whether the picture is moving, and wants another frame. Two are equal if their versions are.
#[derive(Clone)]
pub struct Painter(u64, Rc<dyn Fn(&Pen) -> bool>);

impl Painter {
    pub fn new(version: u64, paint: impl Fn(&Pen) -> bool + 'static) -> Self {
        Self(version, Rc::new(paint))
    }
}

impl PartialEq for Painter {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: AttrValue,
    pub painter: Painter,
}

pub enum Change {
    Size([f64; 2]),
    Appearance,
    Frame,
}

pub struct LiveCanvas {
    node: NodeRef,
    size: [f64; 2],
    pen: Option<Pen>,
    frame: Option<AnimationFrame>,
    observer: Option<SizeObserver>,
    _appearance: EventListener,
}

impl LiveCanvas {
    fn request_frame(&mut self, context: &Context<Self>) {
        let link = context.link().clone();
        self.frame.get_or_insert_with(|| request_animation_frame(move |_| link.send_message(Change::Frame)));
    }

    fn paint(&mut self, painter: &Painter) -> bool {
        let (Some(pen), Appearance { ratio, dark, unit, .. }) = (&mut self.pen, Appearance::current()) else {
            return false;
        };
        if self.size.iter().any(|side| *side < 1.0) {
            return false;
        }
        pen.prepare(self.size, ratio, dark, unit);
        painter.1(pen)
    }
}

impl Component for LiveCanvas {
    type Message = Change;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let link = context.link().clone();
        let _appearance = appearance::watch(move || link.send_message(Change::Appearance));
        Self { node: NodeRef::default(), size: [0.0; 2], pen: None, frame: None, observer: None, _appearance }
    }

    fn update(&mut self, context: &Context<Self>, change: Change) -> bool {
        match change {
            Change::Size(size) => self.size = size,
            Change::Appearance => {}
            Change::Frame => {
                self.frame = None;
                if !self.paint(&context.props().painter) {
                    return false;
                }
            }
        }
        self.request_frame(context);
        false
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        if context.props().painter != old.painter {
            self.request_frame(context);
        }
        context.props().label != old.label
    }

    fn view(&self, context: &Context<Self>) -> Html {
        html! { <canvas ref={&self.node} role="img" aria-label={&context.props().label} /> }
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        if let Some(canvas) = self.node.cast::<HtmlCanvasElement>().filter(|_| first) {
            let link = context.link().clone();
            self.observer = SizeObserver::new(&canvas, move |size| link.send_message(Change::Size(size)));
            self.pen = Pen::on(&canvas);
        }
    }
}
