mod composing;
mod exercises;
mod files;
mod unknown_world;

use super::{
    catalogue::{FILES, LESSONS},
    draws::posterior_draw,
    format::Lesson,
    passage::Control,
    progress::Progress,
    scene::{self, Claims},
};
use crate::editor::snapshot::Snapshot;
use lidgpr::{
    Local, Simulation,
    unstable::{
        gp::{Model, Sample},
        simulation::context::RunContext,
    },
};

fn played(snapshot: &Snapshot) -> Simulation {
    let mut simulation = Simulation::new(&snapshot.scenario);
    while simulation.step() < snapshot.step && simulation.advance() {}
    simulation
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|letter: char| !(letter.is_ascii_digit() || ".,".contains(letter)));
    pieces.map(|piece| piece.trim_matches(['.', ','])).filter(|piece| !piece.is_empty())
}

/// The claims that the engine does not bear out, and the numbers in `texts` that no claim covers.
fn faults<'a>(
    place: &str,
    claims: &Claims,
    [before, after]: [Snapshot; 2],
    texts: impl Iterator<Item = &'a String>,
) -> Vec<String> {
    let mut states =
        vec![("before".to_string(), before.clone(), &claims.before), ("after".into(), after, &claims.after)];
    for (index, variation) in claims.also.iter().enumerate() {
        states.push((index.to_string(), variation.moves.after(before.clone()).unwrap(), &variation.claims));
    }
    let mut faults = Vec::new();
    for (state, snapshot, claims) in states.iter().filter(|state| !state.2.is_empty()) {
        let mut simulation = played(snapshot);
        for (written, measure) in *claims {
            let decimals = written.split_once('.').map_or(0, |(_, digits)| digits.len());
            let value = measure.of(&snapshot.view, &mut simulation);
            if format!("{value:.decimals$}") != written.replace(',', "") {
                faults.push(format!("{place} {state}: {measure:?} is {value}, not {written}"));
            }
        }
    }
    let claimed = |number: &&str| states.iter().flat_map(|state| state.2).any(|claim| claim.0 == *number);
    let unclaimed = texts.flat_map(|text| numbers(text)).filter(|number| !claimed(number));
    faults.extend(unclaimed.map(|number| format!("{place}: nothing checks {number}")));
    faults
}

#[test]
fn every_lesson_file_reads() {
    for (key, file) in FILES {
        let lesson = Lesson::read(file).unwrap_or_else(|error| panic!("{key}: {error}"));
        assert!(lesson.passages.iter().any(|passage| passage.prediction.is_some()), "{key} asks for no prediction");
    }
}

#[test]
fn the_articles_numbers_are_the_engines() {
    let mut wrong = Vec::new();
    for lesson in LESSONS.iter() {
        for (index, passage) in lesson.passages.iter().enumerate() {
            let place = format!("{} passage {index}", lesson.key);
            let states = [passage.before(), passage.after()].map(|state| state.expect(&place));
            let mut texts: Vec<&String> = passage.text.iter().chain([&passage.figure.caption]).collect();
            if let Some(prediction) = &passage.prediction {
                assert_ne!(states[0], states[1], "{place} reveals nothing");
                texts.extend(prediction.outcome.iter().chain(&prediction.choices).chain([&prediction.question]));
            }
            for control in &passage.figure.controls {
                let Control::Choice { options, .. } = control else { continue };
                let chosen = |(_, edits): &&(_, Vec<_>)| {
                    scene::edited(states[1].scenario.clone(), edits).expect(&place) == states[1].scenario
                };
                assert_eq!(options.iter().filter(chosen).count(), 1, "{place}: one option should be the one shown");
            }
            wrong.extend(faults(&place, &passage.claims, states, texts.into_iter()));
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn the_numbers_in_the_exercises_stories_are_the_engines() {
    let mut wrong = Vec::new();
    for progress in Progress::all(&LESSONS) {
        let lesson = &LESSONS[progress.lesson];
        let exercise = &lesson.exercises()[progress.exercise];
        let place = format!("{} exercise {}", lesson.key, progress.exercise);
        let states = lesson.exercise_states(progress.exercise).expect(&place);
        let claims = Claims { before: exercise.claims.clone(), ..Claims::default() };
        wrong.extend(faults(&place, &claims, states, [&exercise.story, &exercise.question].into_iter()));
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn draws_have_the_posteriors_mean_and_variance() {
    const DRAWS: u64 = 400;
    let scenario = scene::named("line").unwrap().with(|spec| spec.grid = [21, 2]).unwrap();
    let grid = RunContext::new(&scenario).grid().clone();
    let prior = scenario.prior();
    let samples = [(2.0, 1.5), (2.5, 1.0), (7.0, -2.0)].map(|(x, value)| Sample {
        at: [x, 0.0],
        value,
        noise: 0.2,
        step: 1,
        agent: 0,
    });
    let mut model = Model::new(Local::Full {}, &grid, prior);
    samples.iter().for_each(|&sample| _ = model.learn(sample));
    let draws: Vec<_> = (0..DRAWS).map(|seed| posterior_draw(&grid, prior, &samples, seed)).collect();
    for point in 0..grid.nx() {
        let (mean, variance) = model.predict().get(point);
        let moment = |power| {
            draws.iter().map(|draw| ((draw[point] - mean) / variance.sqrt()).powi(power)).sum::<f64>() / DRAWS as f64
        };
        // Four standard errors.
        assert!(moment(1).abs() < 0.2 && (moment(2) - 1.0).abs() < 0.29, "{point}: {} {}", moment(1), moment(2));
    }
}
