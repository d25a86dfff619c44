//! Hooks that follow a player. Only the components that use them render again as time passes.

use crate::ui::{
    platform::observer::{SightObserver, SizeObserver},
    services::player::{Painter, Player, Surface, Topic, clock::Clock},
};
use std::rc::Rc;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

#[hook]
fn use_topic(player: &Player, topic: Topic) {
    let update = use_force_update();
    use_memo(player.clone(), move |player| player.subscribe(topic, Callback::from(move |()| update.force_update())));
}

/// Renders again as the clock moves, a few times a second.
#[hook]
pub fn use_clock(player: &Player) -> Clock {
    use_topic(player, Topic::Clock);
    player.clock()
}

/// Markup made from the run at the step shown. While the run catches up after an edit, the last good markup stays.
#[hook]
pub fn use_results<F>(player: &Player, render: F) -> Html
where
    F: FnOnce(&mut crate::ui::services::player::PlayerState) -> Html,
{
    use_topic(player, Topic::Results);
    let last = use_mut_ref(Html::default);
    if let Some(fresh) = player.with(|state| state.run.is_ready().then(|| render(state))) {
        *last.borrow_mut() = fresh;
    }
    // A mounted component that renders nothing gives its neighbours a stale place in the document.
    let last = last.borrow().clone();
    html! { <>{""}{last}</> }
}

/// The node of a canvas that the player keeps painted, at whatever size the style sheets give it.
#[hook]
pub fn use_painter(player: &Player, painter: Painter) -> NodeRef {
    let node = use_node_ref();
    let slot = use_mut_ref(|| None::<Rc<Surface>>);
    if let Some(surface) = &*slot.borrow() {
        surface.set_painter(painter.clone());
        player.wake();
    }
    use_effect_with((node.clone(), player.clone()), move |(node, player)| {
        let observers = node.cast::<HtmlCanvasElement>().map(|canvas| {
            let surface = Rc::new(Surface::new(canvas.clone(), painter));
            player.attach(&surface);
            slot.replace(Some(surface.clone()));
            let (resized, woken) = (surface.clone(), player.clone());
            let player = player.clone();
            let on_size = move |size| {
                resized.resize(size);
                woken.wake();
            };
            let on_sight = move |in_sight| {
                surface.in_sight.set(in_sight);
                player.wake();
            };
            (SizeObserver::new(&canvas, on_size), SightObserver::new(&canvas, on_sight))
        });
        move || drop((observers, slot.take()))
    });
    node
}
