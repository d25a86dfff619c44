//! The form in which a teacher sets a challenge on the open scenario.

use crate::ui::{
    platform::{address, download, storage},
    services::chosen_challenge,
    widgets::{
        buttons::{button, icon_button},
        icon,
        inputs::{check, list, value_of},
        link::copyable,
        text::hint,
    },
};
use lidgpr::{
    Scenario,
    unstable::{
        challenge::{Challenge, Measure},
        methods::REGISTRY,
    },
};
use lidgpr_model::challenge::form::{Form, Kind, MarkRow, fastest};
use yew::prelude::*;

const FORM_KEY: &str = "lidgpr.challenge-form";
const MEASURES: [Measure; 7] = [
    Measure::Error,
    Measure::Variance,
    Measure::Coverage,
    Measure::NumbersSent,
    Measure::BelowPeak,
    Measure::FromAverage,
    Measure::Difference,
];

#[derive(Properties, PartialEq)]
pub struct SettingProps {
    pub scenario: Scenario,
}

/// The form, which is stored as it changes.
#[derive(PartialEq)]
struct Kept(Form);

type Change = Box<dyn FnOnce(&mut Form)>;

impl Reducible for Kept {
    type Action = Change;

    fn reduce(self: std::rc::Rc<Self>, change: Change) -> std::rc::Rc<Self> {
        let mut form = self.0.clone();
        change(&mut form);
        let _ = storage::write(FORM_KEY, &serde_json::to_string(&form).unwrap_or_default());
        Self(form).into()
    }
}

fn on<T: 'static>(form: &UseReducerHandle<Kept>, change: impl Fn(&mut Form, T) + Copy + 'static) -> Callback<T> {
    let dispatcher = form.dispatcher();
    Callback::from(move |value| dispatcher.dispatch(Box::new(move |form| change(form, value))))
}

/// A box of one line or of several, under its name.
fn text(label: &'static str, value: &str, rows: u8, placeholder: String, set: Callback<String>) -> Html {
    let oninput = set.reform(|event: InputEvent| value_of(&event));
    let value = value.to_string();
    html! {
        <label class="name-above">{label}
            if rows > 1 {
                <textarea aria-label={label} rows={rows.to_string()} {value} {placeholder} {oninput} />
            } else {
                <input type="text" {value} {placeholder} {oninput} />
            }
        </label>
    }
}

#[component]
pub fn Setting(SettingProps { scenario }: &SettingProps) -> Html {
    let stored = || storage::read(FORM_KEY).and_then(|text| serde_json::from_str(&text).ok());
    let kept = use_reducer(|| Kept(stored().unwrap_or_default()));
    let form = &kept.0;
    let field = |label, value: &String, rows, placeholder: &str, place: fn(&mut Form) -> &mut String| {
        text(label, value, rows, placeholder.into(), on(&kept, move |form, typed| *place(form) = typed))
    };
    let takes_code = !form.kind.parts().is_empty();
    let usual_speed = if form.kind == Kind::Paths { fastest(scenario).to_string() } else { "No limit".into() };
    let name = if scenario.name.is_empty() { "the open scenario" } else { &scenario.name };
    html! {
        <div class="setting">
            <div class="controls">
                {hint(format!("It is set on “{name}”. To change the robots or the field, edit them in the playground first."))}
                {field("Title", &form.title, 1, "", |form| &mut form.title)}
                {field("Task", &form.task, 4, "What should the students do?", |form| &mut form.task)}
                {field("Hint", &form.hint, 2, "Optional", |form| &mut form.hint)}
                <div class="two-boxes">
                    {field("Seeds", &form.seeds, 1, "", |form| &mut form.seeds)}
                    if takes_code { {field("Seconds a seed", &form.seconds, 1, "", |form| &mut form.seconds)} }
                </div>
                if scenario.agents.iter().any(|agent| agent.fault.is_some()) {
                    {check("Each seed moves the faults to other robots", form.rotate_faults, on(&kept, |form, to| form.rotate_faults = to))}
                }
            </div>
            <div class="controls">
                <div class="two-boxes">
                    <label class="name-above">{"Students hand in"}
                        {list("Students hand in", Kind::ALL, |kind| *kind == form.kind, on(&kept, Form::set_kind))}
                    </label>
                    if takes_code {
                        {field("Longest message", &form.longest_message, 1, "No limit", |form| &mut form.longest_message)}
                    } else {
                        {field("Top speed", &form.top_speed, 1, &usual_speed, |form| &mut form.top_speed)}
                    }
                </div>
                if takes_code {
                    <div class="starter">{field("Starter", &form.starter, 11, "", |form| &mut form.starter)}</div>
                }
                if matches!(form.kind, Kind::Planner | Kind::Both) {
                    {hint("A planner steers the explorers. If the scenario has none, every robot becomes one.")}
                } else if form.kind == Kind::Settings {
                    {field("Settings to change", &form.keys, 1, "", |form| &mut form.keys)}
                    {hint("These are keys of the scenario's file, such as method, local, radio.budget or agents[*].path.")}
                }
            </div>
            <div class="controls whole">
                {for form.marks.iter().enumerate().map(|(place, row)| mark_row(&kept, place, row))}
                <div class="row">{button("Add a mark", on(&kept, |form, _| form.marks.push(MarkRow::default())))}</div>
                <Handout challenge={form.challenge(scenario)} />
            </div>
        </div>
    }
}

fn mark_row(kept: &UseReducerHandle<Kept>, place: usize, row: &MarkRow) -> Html {
    fn on_row<T: 'static>(kept: &UseReducerHandle<Kept>, place: usize, change: fn(&mut MarkRow, T)) -> Callback<T> {
        on(kept, move |form, value| _ = form.marks.get_mut(place).map(|row| change(row, value)))
    }
    let methods = REGISTRY.iter().map(|kind| (kind.about().kind.to_string(), kind.about().name));
    let rivals = [(String::new(), "Nothing")].into_iter().chain(methods);
    let measures = MEASURES.map(|measure| (measure, measure.name()));
    let bound = if row.is_floor() { "At least" } else { "At most" };
    let remove = on(kept, move |form, _| _ = (place < form.marks.len()).then(|| form.marks.remove(place)));
    html! {
        <fieldset class="mark-row" aria-label={format!("Mark {}", place + 1)}>
            <label class="name-above">{format!("Mark {}", place + 1)}
                {list("Measure", measures, |measure| *measure == row.measure, on_row(kept, place, |row, to| row.measure = to))}
            </label>
            {text("At steps", &row.steps, 1, "The last".into(), on_row(kept, place, |row, to| row.steps = to))}
            <label class="name-above">{"Relative to"}
                {list("Relative to", rivals, |rival| *rival == row.against, on_row(kept, place, |row, to| row.against = to))}
            </label>
            {text(bound, &row.bound, 1, String::new(), on_row(kept, place, |row, to| row.bound = to))}
            {check("Bonus", row.bonus, on_row(kept, place, |row, to| row.bonus = to))}
            {icon_button(format!("Remove mark {}", place + 1), icon::CLOSE, true, remove)}
        </fieldset>
    }
}

#[derive(Properties, PartialEq)]
struct HandoutProps {
    challenge: Result<Challenge, String>,
}

/// The ways to give the challenge out, or what stands in their way.
#[component]
fn Handout(HandoutProps { challenge }: &HandoutProps) -> Html {
    let copied = use_state(|| "");
    let link = use_memo(challenge.clone(), |challenge| challenge.as_ref().ok().map(|set| set.link(&address::home())));
    let act = |action: fn(&Challenge)| {
        let challenge = challenge.clone();
        Callback::from(move |_: MouseEvent| challenge.iter().for_each(action))
    };
    let save = act(|set| download::bytes(&set.terms().title, "json", set.to_json().as_bytes()));
    html! {
        <div class="handout">
            <button type="button" class="primary" disabled={challenge.is_err()} onclick={act(|set| chosen_challenge::choose(Some(set)))}>{"Try it"}</button>
            <button type="button" disabled={challenge.is_err()} onclick={save}>{"Download the file"}</button>
            if let Err(problem) = challenge { <p role="status" class="advice">{problem}</p> }
            if let Some(Err(error)) = &*link { {hint(format!("{error}. Hand out the file instead."))} }
            if let Some(Ok(link)) = &*link {
                {copyable("Link", "Copy link", link.clone(), copied.setter())}
                <p role="status" class="hint">{*copied}</p>
            }
        </div>
    }
}
