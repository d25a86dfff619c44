//! Records a run as a GIF. All frames share one palette, and each holds only the pixels that have visibly changed.

use crate::ui::{
    figures::film::Film,
    hooks::Workspace,
    panels::story,
    platform::download,
    services::player::{Player, PlayerOptions},
};
use lidgpr_model::editor::reducer::WorkState;
use std::rc::{Rc, Weak};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const MOST_FRAMES: usize = 55;
/// The palette's last entry stands for "as in the frame before".
const UNCHANGED: u8 = 255;
/// A pixel that is within this squared distance of the colour on show is left as it is.
const UNNOTICED: u32 = 200;

#[derive(Properties, PartialEq)]
pub struct RecordButtonProps {
    pub workspace: Workspace,
}

#[component]
pub fn RecordButton(RecordButtonProps { workspace }: &RecordButtonProps) -> Html {
    let progress = use_state(|| None::<f64>);
    let workspace = workspace.clone();
    // Closing the dialog drops this, and the recording gives up.
    let alive = Rc::downgrade(&use_memo((), |()| ()));
    let setter = progress.setter();
    let onclick = move |_| {
        let workspace = workspace.clone();
        let alive = alive.clone();
        let setter = setter.clone();
        setter.set(Some(0.0));
        spawn_local(async move {
            let gif = record(&workspace, &alive, &|share| setter.set(Some(share))).await;
            setter.set(None);
            gif.inspect(|gif| download::bytes(&workspace.scenario().name, "gif", gif));
        });
    };
    html! {
        <>
            <button type="button" disabled={progress.is_some()} {onclick}>{"Record a GIF"}</button>
            if let Some(share) = *progress { <progress aria-label="Recording" value={share.to_string()} /> }
        </>
    }
}

/// Films evenly spaced steps. It has a run of its own, so the page's stays at the step that other exports are for.
async fn record(workspace: &Workspace, alive: &Weak<()>, report: &dyn Fn(f64)) -> Option<Vec<u8>> {
    let player = Player::new(&WorkState::new(workspace.snapshot(), false), PlayerOptions::FULL);
    let mut film = Film::new(workspace, story::of(workspace.scenario()));
    let [width, height] = film.size.map(|side| side as u16);
    let steps = player.clock().last;
    let mut film_step = async |step| {
        alive.upgrade()?;
        player.control(|clock| clock.seek(step));
        player.caught_up(true).await;
        player.with(|state| film.frame(state))
    };
    let mut palette = Palette::of([film_step(steps / 4).await?, film_step(steps).await?].concat(), width)?;
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, palette.colours.as_flattened()).ok()?;
    let last = steps.min(MOST_FRAMES);
    encoder.set_repeat(gif::Repeat::Infinite).ok()?;
    let mut on_show = vec![UNCHANGED; usize::from(width) * usize::from(height)];
    for index in 0..=last {
        report(index as f64 / last as f64);
        let pixels = film_step(index * steps / last).await?;
        let changes = pixels
            .as_chunks::<4>()
            .0
            .iter()
            .zip(&mut on_show)
            .map(|(&[r, g, b, _], shown)| palette.update([r, g, b], shown));
        let mut frame = gif::Frame::from_indexed_pixels(width, height, changes.collect::<Vec<u8>>(), Some(UNCHANGED));
        frame.dispose = gif::DisposalMethod::Keep;
        frame.delay = if index == last { 300 } else { (900 / last).min(40) as u16 };
        encoder.write_frame(&frame).ok()?;
    }
    encoder.into_inner().ok()
}

struct Palette {
    colours: Vec<[u8; 3]>,
    /// The nearest entry to each colour of six bits a channel, found when first needed.
    nearest: Vec<u8>,
}

fn squared_distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|part| u32::from(a[part].abs_diff(b[part])).pow(2)).sum()
}

impl Palette {
    fn of(pixels: Vec<u8>, width: u16) -> Option<Self> {
        // A part of the picture is enough to learn its colours from, and far quicker.
        let mut sample: Vec<u8> = pixels.as_chunks::<4>().0.iter().step_by(13).flatten().copied().collect();
        let rows = sample.len() / 4 / usize::from(width);
        sample.truncate(4 * rows * usize::from(width));
        let mut colours =
            gif::Frame::from_rgba_speed(width, rows as u16, &mut sample, 3).palette?.as_chunks().0.to_vec();
        colours.resize(256, [0; 3]);
        // The paper stays pure white.
        colours[..usize::from(UNCHANGED)]
            .iter_mut()
            .min_by_key(|colour| squared_distance(**colour, [255; 3]))?
            .fill(255);
        Some(Self { colours, nearest: vec![UNCHANGED; 1 << 18] })
    }

    /// What a frame says of a pixel that should be `colour`, where the entry `shown` is on show.
    fn update(&mut self, colour: [u8; 3], shown: &mut u8) -> u8 {
        let is_near = *shown != UNCHANGED && squared_distance(self.colours[usize::from(*shown)], colour) <= UNNOTICED;
        if is_near && colour != [255; 3] {
            return UNCHANGED;
        }
        let entry = &mut self.nearest[colour.iter().fold(0, |key, part| key << 6 | usize::from(part >> 2))];
        if *entry == UNCHANGED {
            let wanted = colour.map(|part| part | 3);
            *entry = (0..UNCHANGED)
                .min_by_key(|&entry| squared_distance(self.colours[usize::from(entry)], wanted))
                .unwrap_or(0);
        }
        if std::mem::replace(shown, *entry) == *entry { UNCHANGED } else { *entry }
    }
}
