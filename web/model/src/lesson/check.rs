//! Refuses a lesson that makes no sense or that the page could not show, and names the place of the fault.

use super::{
    draws::DRAWS,
    exercise::Exercise,
    format::Lesson,
    limits::{self, LABEL, SENTENCE, TEXT, check_count},
    passage::{Control, Curve, Figure, LinePlot, Mark, Panel, Passage},
    scene::{self, under},
};
use crate::editor::{edit::Edit, snapshot::Snapshot, view::Mode};
use lidgpr::{
    Error, Method, Scenario,
    unstable::{challenge::SHIPPED, error::Result, scenario::limits::run_bytes, world::path::Path},
};

/// The `data-control` of each part of the playground that an exercise can point at, besides the methods' options.
const POINTED_AT: [&str; 15] = [
    "signal-variance",
    "shared",
    "length-scale",
    "noise",
    "memory",
    "maps",
    "step",
    "time",
    "shape",
    "graph",
    "local",
    "method",
    "learning",
    "checking",
    "sensors",
];
/// Of a line plot's marks and labels, and of an exercise's ranges.
const SHORT_LIST: [usize; 2] = [0, 6];

fn each<T>(key: &str, items: &[T], mut check: impl FnMut(&T) -> Result<()>) -> Result<()> {
    items.iter().enumerate().try_for_each(|(index, item)| check(item).map_err(under(format!("{key}[{index}]"))))
}

fn require(holds: bool, problem: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(".", problem)) }
}

fn optional_words(key: &str, text: &str, most: usize) -> Result<()> {
    limits::check_length(text, most).map_err(|problem| Error::invalid(key, problem))
}

fn words(key: &str, text: &str, most: usize) -> Result<()> {
    if text.trim().is_empty() { Err(Error::invalid(key, "is blank")) } else { optional_words(key, text, most) }
}

pub fn lesson(lesson: &Lesson) -> Result<()> {
    words("title", &lesson.title, LABEL)?;
    optional_words("about", &lesson.about, SENTENCE)?;
    counts(lesson)?;
    check_count("passages", lesson.passages.len(), [1, limits::PASSAGES])?;
    place_among("cover", lesson.cover, lesson.passages.len())?;
    let mut bytes = 0.0;
    each("passages", &lesson.passages, |one| {
        passage_words(one)?;
        let [before, after] = passage_states(one)?;
        bytes += run_bytes(&before.scenario).max(run_bytes(&after.scenario));
        Ok(())
    })?;
    limits::check_memory(bytes)?;
    for (index, one) in lesson.exercises().iter().enumerate() {
        let states = lesson.exercise_states(index)?;
        exercise(one, &states).map_err(under(format!("practice.exercises[{index}]")))?;
    }
    let known: Vec<&str> = SHIPPED.iter().map(|shipped| shipped.key).collect();
    check_count("challenges", lesson.challenges.len(), [0, known.len()])?;
    let unknown = format!("is not the key of a challenge; choose from {}", known.join(", "));
    each("challenges", &lesson.challenges, |key| require(known.contains(&key.as_str()), &unknown))
}

/// Bounds the work of the other checks, and so comes before them.
pub fn counts(lesson: &Lesson) -> Result<()> {
    check_count("passages", lesson.passages.len(), [0, limits::PASSAGES])?;
    check_count("practice.exercises", lesson.exercises().len(), [0, limits::EXERCISES])?;
    let common = lesson.practice.as_ref().map_or(0, |practice| practice.edits.len());
    let mut edits: usize =
        lesson.exercises().iter().map(|one| common + one.scene.edits.len() + one.solution.edits.len()).sum();
    each("passages", &lesson.passages, |passage| {
        let Passage { scene, figure, prediction, .. } = &**passage;
        check_count("figure.panels", figure.panels.len(), [1, limits::PANELS])?;
        check_count("figure.controls", figure.controls.len(), [0, limits::CONTROLS])?;
        check_count("figure.readouts", figure.readouts.len(), [0, limits::READOUTS])?;
        edits += scene.edits.len();
        if let Some(prediction) = prediction {
            check_count("prediction.choices", prediction.choices.len(), limits::CHOICES)?;
            edits += prediction.reveal.edits.len();
        }
        each("figure.controls", &figure.controls, |control| {
            let Control::Choice { options, .. } = control else { return Ok(()) };
            edits += options.iter().map(|(_, edits)| edits.len()).sum::<usize>();
            check_count("choice.options", options.len(), [1, limits::CHOICES[1]])
        })
    })?;
    limits::check_edits(edits)
}

/// A draft's words may pass their limits until it is finished, but not so far that showing them would be slow.
pub fn draft_words(lesson: &Lesson) -> Result<()> {
    each("passages", &lesson.passages, |passage| {
        let Passage { text, figure, prediction, .. } = &**passage;
        let asked =
            prediction.iter().flat_map(|asked| asked.choices.iter().chain(&asked.outcome).chain([&asked.question]));
        let all = text.iter().chain(asked).chain([&figure.caption]).chain(figure.readouts.iter().map(|(_, name)| name));
        require(all.map(|words| words.len() + 1).sum::<usize>() <= 16 * TEXT, "is far too long")
    })
}

fn place_among(key: &str, place: usize, count: usize) -> Result<()> {
    if place < count {
        return Ok(());
    }
    Err(Error::invalid(key, format!("is {place}, but counts from 0, so it can be {} at most", count - 1)))
}

fn question(question: &str, choices: &[String], answer: usize) -> Result<()> {
    words("question", question, SENTENCE)?;
    check_count("choices", choices.len(), limits::CHOICES)?;
    each("choices", choices, |choice| words(".", choice, LABEL))?;
    place_among("answer", answer, choices.len())
}

pub fn passage_words(Passage { text, figure, prediction, .. }: &Passage) -> Result<()> {
    optional_words("text", &text.join("\n"), TEXT)?;
    optional_words("figure.caption", &figure.caption, SENTENCE)?;
    each("figure.readouts", &figure.readouts, |(_, name)| words(".", name, LABEL))?;
    each("figure.controls", &figure.controls, |control| {
        let Control::Choice { label, options } = control else { return Ok(()) };
        words("choice.label", label, LABEL)?;
        each("choice.options", options, |(name, _)| words(".", name, LABEL))
    })?;
    let Some(prediction) = prediction else { return Ok(()) };
    question(&prediction.question, &prediction.choices, prediction.answer).map_err(under("prediction"))?;
    optional_words("prediction.outcome", &prediction.outcome.join("\n"), TEXT)
}

/// What the figure shows before and after the answer, if it can.
pub fn passage_states(passage: &Passage) -> Result<[Snapshot; 2]> {
    let figure = &passage.figure;
    let [before, after] = [passage.before()?, passage.after()?];
    figure.fits(&before.scenario).map_err(under("figure"))?;
    figure.fits(&after.scenario).map_err(under("figure"))?;
    each("figure.controls", &figure.controls, |control| {
        let Control::Choice { options, .. } = control else { return Ok(()) };
        each("choice.options", options, |(_, edits)| figure.choose(&after.scenario, edits).map(drop))
    })?;
    Ok([before, after])
}

fn exercise(exercise: &Exercise, states: &[Snapshot; 2]) -> Result<()> {
    words("story", &exercise.story, SENTENCE)?;
    question(&exercise.question, &exercise.choices, exercise.answer)?;
    words("task", &exercise.task, SENTENCE)?;
    // It goes into a style sheet, so nothing but a known name will do.
    let options = Method::defaults().flat_map(|method| method.options().map(|(option, _)| option.key));
    let controls: Vec<&str> = POINTED_AT.into_iter().chain(options).collect();
    if !controls.contains(&exercise.control.as_str()) {
        return Err(Error::invalid("control", format!("is none of {}", controls.join(", "))));
    }
    check_count("ranges", exercise.ranges.len(), SHORT_LIST)?;
    let solved = &states[1].scenario;
    each("ranges", &exercise.ranges, |&(measure, least, most)| {
        require(least <= most, "must give the least value before the greatest")?;
        measure.fits(solved)
    })?;
    exercise.outcome.measures().try_for_each(|measure| measure.fits(solved)).map_err(under("outcome"))?;
    for (key, Snapshot { scenario, view, .. }) in ["scene", "solution"].into_iter().zip(states) {
        let rival = view.comparison.of(scenario).ok().filter(|_| view.mode == Mode::Compare);
        rival.iter().try_for_each(limits::check_size).map_err(under(format!("{key}.view.rival")))?;
    }
    Ok(())
}

impl Figure {
    /// What one button of a choice makes of the scene. Buttons can be pressed in any order, so each press is checked.
    pub fn choose(&self, scenario: &Scenario, edits: &[Edit]) -> Result<Scenario> {
        let changed = scene::edited(scenario.clone(), edits)?;
        self.fits(&changed).map_err(|error| {
            Error::invalid(".", format!("leads to a scene that does not suit the figure's {error}"))
        })?;
        Ok(changed)
    }

    /// Whether it can show this scene, and whatever its sliders make of it.
    fn fits(&self, scenario: &Scenario) -> Result<()> {
        self.shows(scenario)?;
        let mut largest = scenario.clone();
        each("controls", &self.controls, |control| {
            let farthest = match control {
                Control::Samples => return has_log(scenario),
                Control::Shared | Control::SharedOnLine => Edit::SharedCount(scenario.points()),
                Control::Memory => Edit::TimeScale(Some(scenario.kernel.time_scale.unwrap_or(1e3))),
                _ => return Ok(()),
            };
            let refusal = |error| Error::invalid(".", format!("could be moved too far ({error})"));
            largest = farthest.apply(&largest).map_err(refusal)?;
            limits::check_size(&largest).and_then(|()| self.shows(&largest)).map_err(refusal)
        })
    }

    fn shows(&self, scenario: &Scenario) -> Result<()> {
        each("panels", &self.panels, |panel| match panel {
            Panel::World => Ok(()),
            Panel::Map(agent) | Panel::Variance(agent) | Panel::Error(agent) => limits::check_agent(*agent, scenario),
            Panel::Line(plot) => line_plot(plot, scenario),
            Panel::Consensus(point) => {
                require(scenario.method.is_kind_of(Method::default()), "needs the method lidgpr")?;
                require(*point < scenario.shared.count(scenario.grid), "names a shared point that the scene lacks")?;
                limits::check_replay(scenario, 0)
            }
        })?;
        each("readouts", &self.readouts, |(measure, _)| measure.fits(scenario))
    }
}

fn has_log(scenario: &Scenario) -> Result<()> {
    require(matches!(scenario.agents[0].path, Path::Log { .. }), "needs the first agent's path to be a log")
}

fn line_plot(plot: &LinePlot, scenario: &Scenario) -> Result<()> {
    check_count("line.marks", plot.marks.len(), SHORT_LIST)?;
    check_count("line.labels", plot.labels.len(), SHORT_LIST)?;
    require(scenario.field.is_some(), "needs a scene with a true field")?;
    require(scenario.grid[1] == 2, "needs a scene on a line, whose grid has two rows")?;
    if plot.has(Mark::Editable) {
        has_log(scenario)?;
    }
    limits::check_replay(scenario, if plot.names(Curve::Draws) { DRAWS as usize } else { 0 })
}
