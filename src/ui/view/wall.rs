//! The wall of maps: a column for each agent, or one agent enlarged beside the baselines.

use super::{
    controls,
    widgets::{badge, button, heading, segments},
    world::hover,
};
use crate::{
    editor::{
        advice,
        view::{Mode, Panel},
    },
    methods::relay::relay,
    simulation::metrics::{AgentScore, Score},
    ui::{
        browser, curves,
        live::{Topic, live, live_for},
        maps::{Map, Quantity, Source},
        paint::{Picture, heat},
        state::{self, Page, WIDE_PAGE, on},
        surface::surface,
    },
    util::words::{grouped, significant},
    world::Point,
};
use web_sys::Element;
use yew::prelude::*;

const MODES: [(Mode, &str); 5] = [
    (Mode::Alone, "Alone"),
    (Mode::Together, "Together"),
    (Mode::Change, "Change"),
    (Mode::Both, "Both"),
    (Mode::Compare, "Compare"),
];
/// The least width of a map before the wall wraps, and what the rest of a wide page takes, in pixels.
const LEAST_MAP: f64 = 100.0;
const SIDE_PANELS: f64 = 640.0;

type SourceOf = fn(usize) -> Source;

struct Column {
    head: Html,
    /// One for each row.
    maps: Vec<Map>,
    foot: Html,
}

pub fn view(page: &mut Page) -> Html {
    let (view, scenario) = (page.editor.view.clone(), page.scenario().clone());
    let (top, note) = if view.enlarged {
        let note = match &page.run.main.central_full {
            Err(note) => Some(note.clone()),
            Ok(_) => (scenario.method != relay())
                .then(|| "White dots on the fused maps are the shared points that it can use.".into()),
        };
        (
            html! { <div class="heading"><h2>{"What "}{badge(&scenario, view.agent)}{" believes"}</h2>{button("All agents", |page| page.view().enlarged = false)}</div> },
            note,
        )
    } else {
        (
            heading(
                "What each agent believes",
                segments("Maps", &MODES, view.mode, |page, mode| page.view().mode = mode),
            ),
            None,
        )
    };
    let comparing = view.mode == Mode::Compare && !view.enlarged;
    // The first lessons have one agent on purpose.
    let advice = advice::why_talking_is_useless(&scenario)
        .filter(|_| scenario.agents.len() > 1 || page.classroom.progress.is_none());
    let warning = page.run.rival_problem().or(advice.map(String::from));
    html! {
        <section class="panel beliefs" aria-label="Maps">
            {top}
            {comparing.then(|| controls::rival(page))}
            <div class="wall" data-control="maps">{bands(page)}</div>
            {comparing.then(|| live(Topic::Results, comparison))}
            <p role="status" class={if warning.is_some() { "advice" } else { "hint" }}>{warning.or(note)}</p>
        </section>
    }
}

fn bands(page: &mut Page) -> Html {
    let (rows, columns) = if page.editor.view.enlarged { enlarged(page) } else { team(page) };
    let width = browser::viewport()[0] / page.unit();
    let room =
        if browser::viewport()[0] >= WIDE_PAGE { width - SIDE_PANELS.max(0.44 * width) } else { width - 30.0 } - 90.0;
    // A phone keeps a small team in one band, which can then stay in sight above the controls.
    let fewest = if columns.len() <= 4 { 4 } else { 3 };
    let across = columns.len().div_ceil(columns.len().div_ceil(((room / LEAST_MAP) as usize).clamp(fewest, 8)));
    let (domain, unit) = (page.scenario().domain, page.unit());
    let bar = columns[0].maps.iter().map(|&map| heat::bar_width(page.run.scales.of_map(map), unit)).fold(0.0, f64::max);
    let ends = |[low, high]: [f64; 2]| {
        [low, high].map(|end| significant(end, 3 + (end.abs() / (high - low)).log10().max(0.0) as usize))
    };
    let (xs, ys) = (ends(domain.x), ends(domain.y));
    let (aspect, digits) = ((domain.width() / domain.height()).clamp(0.02, 50.0), ys[0].len().max(ys[1].len()));
    let style = format!("--across:{across};--down:{};--aspect:{aspect};--bar:{bar:.0}px;--digits:{digits}", rows.len());
    let axis = |class: &'static str, [low, high]: &[String; 2]| html! { <div {class} aria-hidden="true"><span>{low}</span><span>{high}</span></div> };
    let band = |columns: &[Column]| {
        let line = |first: Html, cell: &dyn Fn(&Column) -> Html, last: Html| html! { <div class="line">{first}{for columns.iter().map(cell)}{last}</div> };
        let maps = rows.iter().enumerate().map(|(row, name)| {
            let label = html! { <div class="side"><span class="quantity">{name}</span>{axis("y-axis", &ys)}</div> };
            line(label, &|column| surface(Picture::Map(column.maps[row])), surface(Picture::Bar(columns[0].maps[row])))
        });
        html! {
            <div class="band">
                {line(html! { <div /> }, &|column| column.head.clone(), Html::default())}
                {for maps}
                {line(html! { <div /> }, &|column| html! { <div>{axis("x-axis", &xs)}{column.foot.clone()}</div> }, Html::default())}
            </div>
        }
    };
    let (several, deep, wordy) = (columns.len() > across, rows.len() > 2, rows.iter().any(|name| name.len() > 10));
    let class = classes!("bands", several.then_some("several"), deep.then_some("deep"), wordy.then_some("wordy"));
    html! { <div {class} {style}>{for columns.chunks(across).map(band)}</div> }
}

fn team(page: &Page) -> (Vec<String>, Vec<Column>) {
    let (scenario, view) = (page.scenario(), &page.editor.view);
    let methods = sides(page);
    let sources: &[(SourceOf, &str)] = match view.mode {
        Mode::Alone => &[(Source::Alone, "")],
        Mode::Together => &[(Source::Together, "")],
        Mode::Change => &[(Source::Change, "drop in")],
        Mode::Both => &[(Source::Alone, "alone"), (Source::Together, "together")],
        Mode::Compare => &[(Source::Together, methods[0]), (Source::Rival, methods[1])],
    };
    let rows = || {
        [Quantity::Variance, Quantity::Error]
            .into_iter()
            .flat_map(|quantity| sources.iter().map(move |source| (source, quantity)))
    };
    let column = |agent: usize| {
        let enlarge = move |page: &mut Page| (page.editor.view.agent, page.editor.view.enlarged) = (agent, true);
        let class = classes!("quiet", "head", (agent == view.agent).then_some("selected"));
        let label = format!("Enlarge {}", scenario.agent_name(agent));
        Column {
            head: html! { <button type="button" {class} aria-label={label.clone()} title={label} onclick={on(enlarge)}>{badge(scenario, agent)}</button> },
            maps: rows().map(|((source, _), quantity)| Map(source(agent), quantity)).collect(),
            foot: html! { <p class="foot">{live_for(agent, Topic::Results, figures)}</p> },
        }
    };
    let between = if sources.len() > 1 { '\n' } else { ' ' };
    let names = rows().map(|((_, name), quantity)| format!("{name}{between}{}", quantity.name(scenario)).trim().into());
    (names.collect(), (0..scenario.agents.len()).map(column).collect())
}

/// What the two sides of the compare view are called.
fn sides(page: &Page) -> [&'static str; 2] {
    let methods = [page.scenario().method, page.editor.view.rival.method].map(curves::method_name);
    if methods[0] == methods[1] { ["first", "second"] } else { methods }
}

fn comparison(page: &mut Page) -> Html {
    let side = |(figures, name): (&Vec<(AgentScore, u64)>, &str)| {
        let (score, sent) =
            (Score::mean(figures.iter().map(|(score, _)| score.fused)), figures.iter().map(|(_, sent)| sent).sum());
        html! { <span>{name}{": error "}<b>{significant(score.error, 3)}</b>{", "}<b>{grouped(sent)}</b>{" numbers sent in all"}</span> }
    };
    html! { <p class="row comparison">{for page.run.figures.iter().zip(sides(page)).map(side)}</p> }
}

fn figures(page: &Page, agent: usize) -> Html {
    let [Some(main), rival] = page.run.figures.each_ref().map(|figures| figures.get(agent)) else {
        return "\u{a0}".into();
    };
    let (alone, together) = (main.0.alone.error, main.0.fused.error);
    let change = (100.0 * (together / alone - 1.0)).round();
    match page.editor.view.mode {
        Mode::Alone => html! { <>{"error "}<b>{significant(alone, 3)}</b></> },
        Mode::Compare => {
            let errors =
                [together, rival.map_or(f64::NAN, |rival| rival.0.fused.error)].map(|error| significant(error, 2));
            html! { <b>{errors.join(" | ")}</b> }
        }
        _ if !change.is_finite() => "\u{a0}".into(),
        _ => {
            let (class, sign) = if change < 0.0 {
                ("better", "−")
            } else if change > 0.0 {
                ("worse", "+")
            } else {
                ("", "")
            };
            html! { <>{"error "}<b {class}>{format!("{sign}{}%", change.abs())}</b><i>{" vs alone"}</i></> }
        }
    }
}

fn enlarged(page: &Page) -> (Vec<String>, Vec<Column>) {
    let (scenario, agent, quantities) =
        (page.scenario(), page.editor.view.agent, [Quantity::Mean, Quantity::Variance, Quantity::Error]);
    let sources = [
        Source::Alone(agent),
        Source::Distributed(agent),
        Source::Together(agent),
        Source::CentralNearest,
        Source::CentralFull,
    ];
    let exists = |source: &Source| match source {
        Source::Distributed(_) => scenario.method != relay(),
        Source::CentralFull => page.run.main.central_full.is_ok(),
        _ => true,
    };
    let column = |source: Source| Column {
        head: html! { <p class="head">{if source == Source::Together(agent) { "together (fused)" } else { source.name() }}</p> },
        maps: quantities.map(|quantity| Map(source, quantity)).into(),
        foot: Html::default(),
    };
    (
        quantities.map(|quantity| quantity.name(scenario).into()).into(),
        sources.into_iter().filter(exists).map(column).collect(),
    )
}

/// One map's canvas. The animation loop paints it and writes its label.
pub fn canvas(node: &NodeRef, map: Map) -> Html {
    let onclick = move |event: MouseEvent| {
        let at = locate(&event);
        browser::reveal(".lower".into());
        state::act(|page| {
            let (point, view) = (page.run.context().grid().nearest(at), &mut page.editor.view);
            (view.agent, view.probe, view.panel) = (map.0.agent().unwrap_or(view.agent), Some(point), Panel::Probe);
        });
    };
    let onpointermove = |event: PointerEvent| hover(Some(locate(&event)));
    html! { <canvas ref={node} class="map" role="img" {onclick} {onpointermove} onpointerleave={|_| hover(None)} /> }
}

fn locate(event: &MouseEvent) -> Point {
    let ([x, y], [width, height]) = browser::pointer_in(&event.target_unchecked_into::<Element>(), event);
    state::with(|page| page.scenario().domain.at([x / width, 1.0 - y / height].map(|share| share.clamp(0.0, 1.0))))
}
