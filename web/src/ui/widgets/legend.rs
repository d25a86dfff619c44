//! A colour scale as a labelled bar.

use crate::ui::paint::{colours::css, scale::Scale};
use lidgpr::unstable::words::significant;
use yew::prelude::*;

const STOPS: u8 = 12;

/// `ends` are words for the low and the high end, which may be empty.
pub fn colour_bar(name: &str, scale: Scale, ends: [&str; 2]) -> Html {
    let stops: Vec<String> =
        (0..=STOPS).map(|stop| css(scale.colour(scale.value(f64::from(stop) / f64::from(STOPS))))).collect();
    // Far from zero, a narrow range needs more figures to tell its ends apart.
    let digits =
        2 + (scale.high.abs().max(scale.low.abs()) / (scale.high - scale.low)).log10().round().max(0.0) as usize;
    let visible = |value: &f64| value.abs() > 1e-3 * (scale.high - scale.low);
    let value =
        |position| significant(Some(scale.value(position)).filter(visible).unwrap_or(0.0), digits).replace('-', "−");
    html! {
        <div class="colour-bar">
            <b>{name}</b>
            <span>{ends[0]}{" "}{value(0.0)}</span>
            <span class="ramp" style={format!("background:linear-gradient(to right,{})", stops.join(","))}>
                // On a bent scale the middle colour is not the middle value.
                if scale.power != 1.0 { <span>{value(0.5)}</span> }
            </span>
            <span>{value(1.0)}{" "}{ends[1]}</span>
        </div>
    }
}
