//! Sliders, on a straight or a logarithmic track.

use super::inputs::{NumberBox, value_of};
use lidgpr::unstable::words::{grouped, rounded, significant};
use yew::prelude::*;

const NOTCHES_A_DECADE: f64 = 50.0;

/// How values lie along the slider, whose notches count from 0.
#[derive(Clone, Copy, PartialEq)]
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

#[derive(Clone, Copy, PartialEq)]
pub enum Slide {
    /// A value during a drag.
    To(f64),
    End,
    Typed(f64),
}

#[derive(Properties, PartialEq)]
pub struct SliderProps {
    pub label: AttrValue,
    pub value: f64,
    pub track: Track,
    pub onslide: Callback<Slide>,
    /// What follows the label, such as the paper's symbol.
    #[prop_or_default]
    pub aside: Html,
    /// A value to point out on the track, and why.
    #[prop_or_default]
    pub mark: Option<(f64, String)>,
    /// Whether the value stands in a box to type in.
    #[prop_or(true)]
    pub typed: bool,
}

#[component]
pub fn Slider(SliderProps { label, value, track, onslide, aside, mark, typed }: &SliderProps) -> Html {
    let value = *value;
    let track = *track;
    let notches = track.notches();
    let whole = matches!(track, Track::Squares { .. });
    let mark = mark.clone().map(|(value, why)| (track.notch(value) / notches, why));
    let mark = mark.filter(|(share, _)| (0.0..=1.0).contains(share));
    let spoken = if whole { grouped(value as u64) } else { significant(value, 4) };
    let on_notch =
        onslide.reform(move |slide| if let Slide::To(notch) = slide { Slide::To(track.value(notch)) } else { slide });
    html! {
        <div class="slider">
            <span class="name">{label}{" "}<span class="aside">{aside.clone()}</span></span>
            if *typed {
                <NumberBox label={format!("{label} value")} {value} {whole} onchange={onslide.reform(Slide::Typed)} />
            } else {
                <span class="value" aria-hidden="true">{&spoken}</span>
            }
            <span class="track">
                {range(label.clone(), [track.notch(value).round().clamp(0.0, notches), notches], spoken.clone(), on_notch)}
                {mark.map(|(share, why)| html! { <span class="mark" style={format!("--at:{share}")} role="img" aria-label={why.clone()} title={why} /> })}
            </span>
        </div>
    }
}

/// A bare range input at `notch` of `notches`.
pub fn range(label: AttrValue, [notch, notches]: [f64; 2], spoken: String, onslide: Callback<Slide>) -> Html {
    let oninput = onslide.reform(move |event: InputEvent| Slide::To(value_of(&event).parse().unwrap_or(notch)));
    // A drag that comes back to where it began ends with no change event.
    let onchange = onslide.reform(|_| Slide::End);
    let onpointerup = onslide.reform(|_| Slide::End);
    html! {
        <input type="range" min="0" max={notches.to_string()} value={notch.to_string()} style={format!("--at:{}", notch / notches.max(1.0))}
            aria-label={label} aria-valuetext={spoken} {oninput} {onchange} {onpointerup} />
    }
}
