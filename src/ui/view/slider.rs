//! A slider with a box to type in. A whole drag is one undo entry.

use super::inputs::{bare_number, value_of};
use crate::{
    editor::edit::Edit,
    ui::state::{self, Page},
    util::words::{rounded, significant},
};
use std::rc::Rc;
use yew::prelude::*;

const NOTCHES_A_DECADE: f64 = 50.0;

/// How values lie along the slider, whose notches count from 0.
#[derive(Clone, Copy)]
pub enum Track {
    Linear {
        most: f64,
    },
    /// Between two powers of ten. With `zero`, the first notch is 0.
    Log {
        decades: [f64; 2],
        zero: bool,
    },
    /// Square numbers, which fill a lattice, up to `most`.
    Squares {
        most: f64,
    },
}

impl Track {
    fn notches(self) -> f64 {
        match self {
            Self::Linear { .. } => 100.0,
            Self::Log { decades: [low, high], .. } => ((high - low) * NOTCHES_A_DECADE).round(),
            Self::Squares { most } => most.sqrt().ceil(),
        }
    }

    fn value(self, notch: f64) -> f64 {
        match self {
            Self::Linear { most } => rounded(most * notch / 100.0, 3),
            Self::Log { zero: true, .. } if notch == 0.0 => 0.0,
            Self::Log { decades: [low, _], .. } => rounded(10f64.powf(low + notch / NOTCHES_A_DECADE), 3),
            Self::Squares { most } => (notch * notch).min(most),
        }
    }

    fn notch(self, value: f64) -> f64 {
        match self {
            Self::Linear { most } => 100.0 * value / most,
            Self::Log { decades: [low, _], .. } => (value.log10() - low) * NOTCHES_A_DECADE,
            Self::Squares { most } if value >= most => self.notches(),
            Self::Squares { .. } => value.sqrt(),
        }
    }
}

pub struct Slider {
    label: &'static str,
    value: f64,
    track: Track,
    edit: Rc<dyn Fn(f64) -> Edit>,
    aside: Html,
    mark: Option<(f64, String)>,
}

impl Slider {
    pub fn new(label: &'static str, value: f64, track: Track, edit: impl Fn(f64) -> Edit + 'static) -> Self {
        Self { label, value, track, edit: Rc::new(edit), aside: Html::default(), mark: None }
    }

    /// What follows the label, such as the paper's symbol.
    pub fn aside(self, aside: Html) -> Self {
        Self { aside, ..self }
    }

    /// A value to point out on the track, and why.
    pub fn mark(self, mark: Option<(f64, String)>) -> Self {
        Self { mark, ..self }
    }

    pub fn view(self, page: &Page) -> Html {
        let Self { label, value, track, edit, aside, mark } = self;
        let (typed, notches, whole) = (edit.clone(), track.notches(), matches!(track, Track::Squares { .. }));
        let mark = mark
            .map(|(value, why)| (track.notch(value) / notches, why))
            .filter(|(share, _)| (0.0..=1.0).contains(share));
        let spoken = if whole { value.to_string() } else { significant(value, 4) };
        html! {
            <div class="slider">
                <span class="name">{label}{" "}<span class="aside">{aside}</span></span>
                {bare_number(page, &format!("{label} value"), value, whole, Rc::new(move |page, value| page.edit(typed(value))))}
                <span class="track">
                    {range(label.into(), [track.notch(value).round().clamp(0.0, notches), notches], spoken, Rc::new(move |notch| edit(track.value(notch))))}
                    {mark.map(|(share, why)| html! { <span class="mark" style={format!("--at:{share}")} role="img" aria-label={why.clone()} title={why} /> })}
                </span>
            </div>
        }
    }
}

/// A bare range input at `notch` of `notches`, whose drags edit the scenario.
pub fn range(label: AttrValue, [notch, notches]: [f64; 2], spoken: String, edit: Rc<dyn Fn(f64) -> Edit>) -> Html {
    let oninput =
        move |event: InputEvent| state::act(|page| page.slide(edit(value_of(&event).parse().unwrap_or(notch))));
    // A drag that comes back to where it began ends with no change event.
    let (onchange, onpointerup) =
        (state::on(|page| page.editor.end_gesture()), state::on(|page| page.editor.end_gesture()));
    html! {
        <input type="range" min="0" max={notches.to_string()} value={notch.to_string()} style={format!("--at:{}", notch / notches.max(1.0))}
            aria-label={label} aria-valuetext={spoken} {oninput} {onchange} {onpointerup} />
    }
}
