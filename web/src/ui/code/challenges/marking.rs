//! The table of a class's marks.

use super::{brief::value_cell, marker::Marker};
use crate::ui::widgets::{
    inputs::{file_button, value_of},
    text::hint,
};
use lidgpr::unstable::{
    challenge::{Entry, Mark, Standing},
    words::shortened,
};
use lidgpr_model::challenge::seeds;
use yew::prelude::*;

const CHEATING: &str = "Each program runs apart from the others, and never sees the field or the seed. But its robots can \
    still talk behind the radio's back through a library that they share, and it may be copied. Read the best answers.";

#[derive(Properties, PartialEq)]
pub struct MarkingProps {
    pub marker: Marker,
}

#[component]
pub fn Marking(MarkingProps { marker }: &MarkingProps) -> Html {
    let act = |action: fn(&Marker)| {
        let marker = marker.clone();
        Callback::from(move |_: MouseEvent| action(&marker))
    };
    let [adder, typist] = [(); 2].map(|()| marker.clone());
    let desk = marker.desk.borrow();
    let challenge = desk.sheet.challenge();
    let terms = challenge.terms();
    let entries = desk.sheet.entries();
    let running = desk.running.as_ref().map(|(_, place)| *place);
    let is_busy = running.is_some();
    let has_other_seeds = seeds::read(&desk.seeds).ok().as_ref() != Some(&terms.seeds);
    let has_work = desk.sheet.next().is_some() || (has_other_seeds && !entries.is_empty());
    let is_marked = entries.iter().any(|entry| entry.submission.answer.is_ok() && entry.standing != Standing::Waiting);
    let heads = terms.marks.iter().map(|mark| {
        let kind = if mark.bonus { "Bonus: " } else { "" };
        html! { <th scope="col">{kind}{mark.name(challenge.scenario().steps)}<br />{mark.goal()}</th> }
    });
    let rows = entries.iter().enumerate().map(|(place, entry)| row(entry, &terms.marks, running == Some(place)));
    html! {
        <div class="marking">
            <div class="row">
                {file_button("Add submissions", true, (move |files| adder.add(files)).into())}
                <label class="seeds">{"Seeds"}
                    <input type="text" disabled={is_busy} value={desk.seeds.clone()} oninput={move |event: InputEvent| typist.type_seeds(value_of(&event))} />
                </label>
                <button type="button" class="primary" disabled={is_busy || !has_work} onclick={act(Marker::start)}>{"Mark"}</button>
                <button type="button" disabled={!is_busy} onclick={act(Marker::stop)}>{"Stop marking"}</button>
                <button type="button" disabled={entries.is_empty()} onclick={act(Marker::save)}>{"Download CSV"}</button>
                <button type="button" class="quiet" disabled={is_busy || entries.is_empty()} onclick={act(Marker::clear)}>{"Clear"}</button>
            </div>
            <p role="status">
                if !entries.is_empty() { {desk.sheet.summary()}{"."} }
                if is_marked { <span class="aside">{format!(" Marked on the seeds {}.", shortened(&seeds::write(&terms.seeds), 60))}</span> }
            </p>
            <div class="sheet" tabindex="0" role="group" aria-label="Marks">
                if !desk.problem.is_empty() { <p role="alert" class="advice">{&desk.problem}</p> }
                if entries.is_empty() {
                    <p class="drop-zone">{"Drop the students' files here. Nothing runs until you press Mark, and nothing is uploaded."}</p>
                } else {
                    <table>
                        <thead><tr><th scope="col">{"Name"}</th><th scope="col">{"Result"}</th>{for heads}<th scope="col">{"Remarks"}</th></tr></thead>
                        <tbody>{for rows}</tbody>
                    </table>
                }
            </div>
            if terms.takes_code() { {hint(format!("A program gets {} seconds for each seed. {CHEATING}", terms.seconds))} }
        </div>
    }
}

fn row(Entry { submission, standing, same_as, .. }: &Entry, marks: &[Mark], is_running: bool) -> Html {
    let verdict = standing.verdict();
    let values = marks.iter().enumerate().map(|(place, mark)| value_cell(mark, verdict.map(|got| &got.marks[place])));
    let tone = match standing {
        Standing::Waiting => "aside",
        Standing::Judged(verdict) if verdict.has_passed() => "good",
        Standing::Judged(_) => "",
        _ => "bad",
    };
    html! {
        <tr>
            <th scope="row"><bdi>{shortened(&submission.name, 60)}</bdi><bdi class="hint">{shortened(&submission.file, 60)}</bdi></th>
            <td class={tone}>{if is_running { "Running…" } else { standing.word() }}</td>
            {for values}
            <td>
                {shortened(standing.reason(), 300)}
                if let Some(file) = same_as { <span class="aside">{" The same as "}<bdi>{shortened(file, 60)}</bdi>{"."}</span> }
            </td>
        </tr>
    }
}
