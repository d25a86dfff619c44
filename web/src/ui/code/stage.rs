//! Plays a program's run in the first screen's world and maps. Until there is one, it plays the built-in LiDGPR.

use crate::ui::{
    figures::{
        curves::Gain,
        transport::{PlayButtons, PlayerProps, SpeedList, Timeline},
        wall::{self, Wall},
        world::{self, World},
    },
    hooks::{Workspace, use_notifier, use_painter, use_results, use_workspace},
    paint::chart::{self, ChartStyle, Names},
    platform::browser,
    services::player::{
        Painter, Player, PlayerOptions, Refresh,
        clock::Speed,
        run::{OwnRun, Standing},
    },
    widgets::{buttons::switch, chart::describe, icon},
};
use lidgpr::{
    Scenario,
    unstable::words::{grouped, significant},
};
use lidgpr_model::{
    code::{Trace, comparison},
    editor::{
        reducer::{Action, WorkState},
        snapshot::Snapshot,
        view::{Mode, Quantity},
    },
};
use std::rc::Rc;
use yew::prelude::*;

/// The chart's axis is so much longer than the run, so that the curves' names stand clear of them.
const ROOM_FOR_NAMES: f64 = 1.3;

/// How the run on the stage stands to the program in the editor.
#[derive(Clone, Copy, PartialEq)]
pub enum Currency {
    /// A new run has yet to take its first step.
    Awaited,
    /// The program has been edited since.
    Stale,
    /// The run is of that program, which the user has not yet changed.
    Starter,
    Current,
}

/// Another scenario needs another key.
#[derive(Properties)]
pub struct StageProps {
    pub scenario: Scenario,
    /// A run with its serial. A new serial plays from the start.
    pub shown: Option<(u32, OwnRun)>,
    pub earlier: Option<Rc<Trace>>,
    pub currency: Currency,
    pub verdict: Option<Html>,
    pub quantity: Quantity,
}

/// Typing then leaves the stage alone. `earlier` changes only with `shown`.
impl PartialEq for StageProps {
    fn eq(&self, other: &Self) -> bool {
        (&self.shown, self.currency, &self.verdict, self.quantity)
            == (&other.shown, other.currency, &other.verdict, other.quantity)
    }
}

#[component]
pub fn Stage(StageProps { scenario, shown, earlier, currency, verdict, quantity }: &StageProps) -> Html {
    let workspace = use_workspace(PlayerOptions::FULL, || {
        WorkState::new(Snapshot::of(comparison::rival(scenario)), !browser::prefers_reduced_motion())
    });
    use_shown_run(&workspace, shown.clone());
    let player = &workspace.player;
    let view = workspace.view();
    let talk = workspace.on_view(|view, on| view.mode = if on { Mode::Together } else { Mode::Alone });
    let rival = workspace.scenario().method.about().name;
    let (lead, rest) = caption(shown.as_ref().map(|(_, run)| run), *currency, rival);
    html! {
        <div class="stage">
            <div class={classes!("simple", (scenario.team_size() > 4).then_some("many"))} style={world::aspect_style(scenario)}>
                <p class="whose"><b>{lead}</b>{" "}{rest}</p>
                <section class="world" aria-label="World">
                    <div class="heading">
                        <h3 title={scenario.name.clone()}>{if scenario.name.is_empty() { "The world" } else { scenario.name.as_str() }}</h3>
                        {switch("Talking", view.mode != Mode::Alone, talk)}
                    </div>
                    <div class="picture"><World workspace={workspace.clone()} editable=false /></div>
                </section>
                <section class="beliefs" aria-label="Maps">
                    <div class="heading">
                        if view.enlarged {
                            <button type="button" class="quiet back" onclick={workspace.on_view(|view, _| view.enlarged = false)}>{icon::draw(icon::BACK)}{"All"}</button>
                        } else {
                            <h3>{"Their maps"}</h3>
                        }
                        {wall::quantity_buttons(&workspace)}
                    </div>
                    <Wall workspace={workspace.clone()} />
                </section>
                {wall::legends(&workspace)}
                <section class="verdict" aria-label="Result">
                    <div class="region">
                        if let Some(verdict) = verdict {
                            {verdict.clone()}
                        } else if shown.is_some() && view.mode != Mode::Alone {
                            <AgainstRival player={player.clone()} />
                        } else {
                            <Gain player={player.clone()} />
                        }
                    </div>
                    <div class="region"><Figures player={player.clone()} /></div>
                </section>
                <section class="trend" aria-label="Learning curve">
                    <h3>{if *quantity == Quantity::Variance { "Variance" } else { "Error" }}<span class="aside">{" of their maps, step by step"}</span></h3>
                    <Curves player={player.clone()} quantity={*quantity} earlier={earlier.clone()} />
                </section>
            </div>
            <div class="play-bar">
                <section class="clock" aria-label="Clock">
                    <PlayButtons player={player.clone()} />
                    <Timeline workspace={workspace.clone()} />
                    <SpeedList player={player.clone()} />
                </section>
            </div>
        </div>
    }
}

/// Whose run is on the stage, and what to know or to do next.
fn caption(run: Option<&OwnRun>, currency: Currency, rival: &str) -> (String, String) {
    const FOLLOWING: &str = "The robots follow your program.";
    let built_in = format!("This is the built-in {rival}.");
    let (lead, rest) = match (run, currency) {
        (None, Currency::Awaited) => ("Your program is starting.", built_in.clone()),
        (Some(_), Currency::Awaited) => ("Your program is starting.", "This is the run before.".into()),
        (None, _) => (built_in.as_str(), "Press Run, and the robots follow your program.".into()),
        (Some(_), Currency::Stale) => ("You have changed the program.", "Press Run to see what that does.".into()),
        (Some(run), _) if !run.is_growing && !run.trace.is_whole() => {
            let [reached, steps] = [run.trace.step(), run.trace.scenario.steps()].map(|step| grouped(step as u64));
            ("This run ended early,", format!("after step {reached} of {steps}."))
        }
        (Some(_), Currency::Starter) => (FOLLOWING, "Now change a line. Can you do better?".into()),
        (Some(run), Currency::Current) => (FOLLOWING, parts_in_words(&run.trace)),
    };
    (lead.into(), rest)
}

fn parts_in_words(trace: &Trace) -> String {
    match (&trace.method, &trace.planner) {
        (Some(method), Some(planner)) => format!("Its class {method} makes their maps, and {planner} steers."),
        (Some(method), None) => format!("Its class {method} makes their maps."),
        (None, planner) => {
            let planner = planner.as_deref().unwrap_or_default();
            format!("Its class {planner} steers, and {} makes their maps.", trace.scenario.method.about().name)
        }
    }
}

/// Hands the player a run as it grows, with the rival on the same paths.
#[hook]
fn use_shown_run(workspace: &Workspace, shown: Option<(u32, OwnRun)>) {
    let notifier = use_notifier();
    let played = use_mut_ref(|| None);
    let workspace = workspace.clone();
    use_effect_with(shown, move |shown| {
        let Some((serial, run)) = shown.clone() else { return };
        match comparison::beside(&run.trace, run.is_growing) {
            Ok(beside) if beside == *workspace.scenario() => {}
            Ok(beside) => workspace.dispatch(Action::Change(beside)),
            Err(error) => return notifier.warn(format!("The run cannot be shown. {error}")),
        }
        let before = played.replace(Some(serial));
        let reached = run.trace.step();
        let steps = run.trace.scenario.steps();
        workspace.player.with(|state| state.run.own = Some(run));
        workspace.player.control(|clock| {
            // The player hears of the new scenario only with the next render.
            clock.last = clock.last.max(reached);
            if before.is_none() {
                clock.speed = brisk(steps);
            }
            if browser::prefers_reduced_motion() {
                clock.seek(reached);
            } else if before != Some(serial) {
                clock.restart();
                clock.play();
            }
        });
    });
}

/// Whoever has changed a line wants to see its outcome within a few seconds.
fn brisk(steps: usize) -> Speed {
    match steps {
        ..=60 => Speed::PerSecond(10),
        61..=200 => Speed::PerSecond(30),
        _ => Speed::EachFrame,
    }
}

fn team_error(standings: &[Standing]) -> f64 {
    standings.iter().map(|standing| standing.score.fused.error).sum::<f64>() / standings.len() as f64
}

#[component]
fn AgainstRival(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let [own, rival] = state.run.standings.each_ref().map(|standings| team_error(standings));
        let (figure, words) = comparison::in_words(own, rival);
        let tone = if words.starts_with("less") {
            "better"
        } else if words == "with" {
            ""
        } else {
            "worse"
        };
        html! { <p class={classes!("gain", tone)}><b>{figure}</b><span>{format!("{words} {}", state.scenario().method.about().name)}</span></p> }
    })
}

/// The error and the cost of the program and of the rival, at the step shown.
#[component]
fn Figures(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let rival = state.scenario().method.about().name;
        let names = if state.run.own.is_some() { ["Yours", rival] } else { [rival, ""] };
        let rows = names.iter().zip(&state.run.standings).filter(|(_, standings)| !standings.is_empty());
        let rows = rows.map(|(name, standings)| {
            let sent = standings.iter().map(|standing| standing.numbers_sent).sum();
            html! { <tr><th scope="row">{*name}</th><td>{significant(team_error(standings), 3)}</td><td>{grouped(sent)}</td></tr> }
        });
        let map_step = state.run.own.as_ref().map(|own| own.trace.map_step(state.clock.step));
        html! {
            <>
                <table class="run-scores">
                    <thead><tr><td /><th scope="col">{"error"}</th><th scope="col">{"numbers sent"}</th></tr></thead>
                    <tbody>{for rows}</tbody>
                </table>
                if let Some(step) = map_step.filter(|&step| step != state.clock.step) {
                    <p class="hint">{format!("So large a run keeps only some maps. These are of step {step}.")}</p>
                }
            </>
        }
    })
}

#[derive(Properties, PartialEq)]
struct CurvesProps {
    player: Player,
    quantity: Quantity,
    earlier: Option<Rc<Trace>>,
}

#[component]
fn Curves(CurvesProps { player, quantity, earlier }: &CurvesProps) -> Html {
    let quantity = *quantity;
    let [painted, described] = [earlier.clone(), earlier.clone()];
    let painter = Painter::new(Refresh::WithResults, move |pen, state| {
        let style = ChartStyle { x_end: Some(ROOM_FOR_NAMES * state.clock.last as f64), names: Names::OnCurves };
        chart::paint(pen, &comparison::chart(state, quantity, painted.as_deref()), style)
    });
    let painter =
        painter.described(move |state| Some(describe(&comparison::chart(state, quantity, described.as_deref()))));
    let node = use_painter(player, painter);
    html! { <div class="canvas chart" role="img" aria-label="Curves"><canvas ref={node} aria-hidden="true" /></div> }
}
