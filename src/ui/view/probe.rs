//! The arithmetic behind one point of a map. Every number in it is the engine's.

use super::{
    maths::formula,
    widgets::{badge, button, hint},
};
use crate::{
    agent::{
        explain::{Borrowed, Estimate, Evidence, Explanation, SharedPoint},
        fusion::Verdict,
    },
    editor::view::Tool,
    gp::Local,
    scenario::Scenario,
    simulation::probe::Probe,
    ui::state::Page,
    util::words::significant,
    world::Point,
};
use yew::prelude::*;

const LISTED_SOURCES: usize = 8;

pub fn view(page: &mut Page) -> Html {
    let (scenario, agent) = (page.scenario().clone(), page.editor.view.agent);
    let Some(point) = page.editor.view.probe else {
        let centre = |page: &mut Page| {
            let point = page.run.context().grid().nearest(page.scenario().domain.at([0.5; 2]));
            (page.editor.view.probe, page.editor.view.tool) = (Some(point), Tool::Probe);
        };
        return html! { <div class="body empty">{hint("Click any point of any map to see how it was worked out.")}{button("Take the centre", centre)}</div> };
    };
    let probe = page.run.main.shown.probe(agent, point);
    let explanation = &probe.explanation;
    let mut stages = alone(&scenario, explanation);
    match (&explanation.relayed, explanation.borrowed) {
        (Some((evidence, estimate)), _) => stages.extend(relayed(&scenario, explanation, evidence, *estimate)),
        (None, Some(borrowed)) => {
            stages.extend([
                consensus(&scenario, &probe, &borrowed.from),
                verdict(&scenario, &borrowed.from, explanation.passed_over),
            ]);
            stages.extend(fusion(explanation, &borrowed));
        }
        (None, None) => {
            stages.extend(
                explanation
                    .passed_over
                    .iter()
                    .flat_map(|shared| [consensus(&scenario, &probe, shared), verdict(&scenario, shared, None)]),
            );
            stages.push(section(
                "Fused estimate",
                [hint("No shared point is usable, so it is the local one."), both("", explanation.fused)],
            ));
        }
    }
    let truth = probe.truth.map(|truth| format!(", where the truth is {}", significant(truth, 3))).unwrap_or_default();
    html! {
        <div class="body scrolls" tabindex="0" role="group" aria-label="Arithmetic at the probed point">
            <p class="hint">{badge(&scenario, agent)}{format!(" at × {}{truth}. On its maps, ○ is a sample used and □ the shared point.", place(&scenario, explanation.at))}</p>
            <ol class="stages">{for stages}</ol>
        </div>
    }
}

fn section(title: &'static str, lines: impl IntoIterator<Item = Html>) -> Html {
    html! { <li><h3>{title}</h3>{for lines}</li> }
}

fn place(scenario: &Scenario, at: Point) -> String {
    let [x, y] =
        at.map(|along| significant(along, 3 + (along.abs() / scenario.domain.span()).log10().max(0.0) as usize));
    format!("({x}, {y})")
}

fn both(index: &str, estimate: Estimate) -> Html {
    formula(&format!("mean{index} = ! , var{index} = !"), &[estimate.mean, estimate.variance])
}

fn nearest(scenario: &Scenario, evidence: &Evidence) -> Html {
    let Evidence { sample, .. } = evidence;
    hint(format!(
        "By {} at {}, step {}.",
        scenario.agent_name(sample.agent as usize),
        place(scenario, sample.at),
        sample.step
    ))
}

fn alone(scenario: &Scenario, explanation: &Explanation) -> Vec<Html> {
    let (Explanation { signal_variance: signal, local, evidence, .. }, prior) = (explanation, scenario.prior_mean);
    let Some(first) = evidence.first() else {
        return vec![section("Local estimate", [hint("With no sample yet, it is the prior."), both("", *local)])];
    };
    let (k, noise, value) = (first.covariance, first.noise, first.sample.value);
    let sample = section(
        "Nearest sample",
        [nearest(scenario, first), formula("value y = ! , distance r = ! , kernel k = !", &[value, first.distance, k])],
    );
    let estimate = if scenario.local == (Local::Nearest {}) {
        vec![
            formula("μ_0 = ! , σ_f² = ! , σ_i² = !", &[prior, *signal, noise]),
            formula("mean = μ_0 + [ k ( y − μ_0 ) / σ_f² + σ_i² ] = !", &[local.mean]),
            formula("var = σ_f² − [ k² / σ_f² + σ_i² ] = !", &[local.variance]),
        ]
    } else {
        vec![
            hint(format!("From {} samples, with weights w that solve (K + noise) w = k.", evidence.len())),
            formula("mean = μ_0 + w · ( y − μ_0 ) = !", &[local.mean]),
            formula("var = σ_f² − w · k = !", &[local.variance]),
        ]
    };
    vec![sample, section("Local estimate", estimate)]
}

fn relayed(scenario: &Scenario, explanation: &Explanation, evidence: &[Evidence], estimate: Estimate) -> [Html; 2] {
    let others = evidence
        .iter()
        .filter(|used| !explanation.evidence.iter().any(|own| own.sample.rank() == used.sample.rank()))
        .count();
    let used = hint(format!(
        "The same model on all it has learned uses {} here, {others} of them new to it. The nearest:",
        evidence.len()
    ));
    let choice = if explanation.fused == estimate {
        "The relayed estimate is at least as sure, so it stands."
    } else {
        "The local estimate is surer, so it stays."
    };
    [
        section(
            "With relayed samples",
            [used]
                .into_iter()
                .chain(evidence.first().map(|first| nearest(scenario, first)))
                .chain([both("", estimate)]),
        ),
        section("Fused estimate", [hint(choice), both("", explanation.fused)]),
    ]
}

fn consensus(scenario: &Scenario, probe: &Probe, shared: &SharedPoint) -> Html {
    let line = |name: Html, weight: String, states: [f64; 3]| {
        html! { <tr><th scope="row">{name}</th><td>{weight}</td>{for states.iter().map(|state| html! { <td>{significant(*state, 3)}</td> })}</tr> }
    };
    let sources = probe
        .sources
        .iter()
        .take(LISTED_SOURCES)
        .map(|source| line(badge(scenario, source.agent), significant(source.weight, 2), source.states));
    let more = probe
        .sources
        .len()
        .checked_sub(LISTED_SOURCES + 1)
        .map(|more| hint(format!("{} more agents are not listed.", more + 1)));
    let sums = html! {
        <table>
            <thead><tr>{for ["from", "weight", "θ", "ξ", "λ"].iter().map(|name| html! { <th scope="col">{*name}</th> })}</tr></thead>
            <tbody>{for sources}{line("own change".into(), "+".into(), probe.own_change)}</tbody>
            <tfoot>{line("now".into(), "=".into(), shared.states)}</tfoot>
        </table>
    };
    section(
        "Consensus",
        [hint(format!("At the shared point a = {}, from what was sent a step ago. θ, ξ and λ track the team's mean/var, 1/var and var.", place(scenario, shared.at))), sums].into_iter().chain(more),
    )
}

fn verdict(scenario: &Scenario, shared: &SharedPoint, passed_over: Option<SharedPoint>) -> Html {
    let why = |verdict| match verdict {
        Verdict::Usable => "both are below its own variance there",
        Verdict::NoPrecision => "ξ is not positive",
        Verdict::NoSurer => "the team is no surer there than it is",
        Verdict::OthersKnowLess => "the average variance λ is not below its own",
    };
    let usable = shared.verdict == Verdict::Usable;
    let nearer = passed_over
        .map(|nearer| hint(format!("{} is nearer, but {}.", place(scenario, nearer.at), why(nearer.verdict))));
    let lines = [
        formula(
            "mean_team = [ θ / ξ ] = ! , var_team = [ 1 / ξ ] = !",
            &[shared.distributed.mean, shared.distributed.variance],
        ),
        formula("λ = ! , var ( a ) = !", &[shared.states[2], shared.local.variance]),
        hint(format!("{}: {}.", if usable { "Usable" } else { "Not usable" }, why(shared.verdict))),
    ];
    section("Is it usable?", lines.into_iter().chain(nearer))
}

fn fusion(
    Explanation { local, fused, .. }: &Explanation,
    &Borrowed { from, gain, correlation, weight }: &Borrowed,
) -> [Html; 2] {
    let least = local.variance.min(from.local.variance);
    [
        section(
            "How far to trust it",
            [
                hint("ρ is the correlation with a."),
                formula(
                    "v = gain · ρ · [ min ( var , var ( a ) ) / var ( a ) ] = ! · # · [ # / # ] = !",
                    &[gain, correlation, least, from.local.variance, weight],
                ),
            ],
        ),
        section(
            "Fused estimate",
            [
                hint("Local, plus v (or v²) times what the team adds at a."),
                formula(
                    "mean = ! + # · ( # − # ) = !",
                    &[local.mean, weight, from.distributed.mean, from.local.mean, fused.mean],
                ),
                formula(
                    "var = ! + #² · ( # − # ) = !",
                    &[local.variance, weight, from.distributed.variance, from.local.variance, fused.variance],
                ),
            ],
        ),
    ]
}
