//! The slides of a lesson or a typed question, and where the remote's two keys lead from each.

use crate::lesson::{self, format::Lesson};
use lidgpr::unstable::protocol::{
    limits,
    poll::{Phase, Place, Question, Slide, Source},
};

// Any lesson that can be opened can be presented.
const _: () = assert!(
    lesson::limits::CHOICES[1] <= limits::CHOICES
        && lesson::limits::LABEL <= limits::CHOICE_LENGTH
        && lesson::limits::SENTENCE <= limits::QUESTION_LENGTH
        && lesson::limits::LABEL <= limits::TITLE_LENGTH
);

/// One press of a key.
#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    /// What its button says.
    pub label: &'static str,
    /// With none, the robots come back.
    pub to: Option<Slide>,
}

/// What a class calls a lesson. A file goes by its contents, so that an edited one is another lesson.
pub fn name_of(lesson: &Lesson) -> String {
    if !lesson.key.is_empty() {
        return lesson.key.clone();
    }
    // FNV-1a, which unlike the standard library's hash is the same in every release.
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("file-{:016x}", lesson.to_json().bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// A passage as far as `phase`, or as near to that as it goes. `None` if the lesson has no such passage.
pub fn passage(lesson: &Lesson, place: Place, phase: Phase) -> Option<Slide> {
    let question = lesson.passages.get(place.passage)?.prediction.as_ref().map(|prediction| Question {
        text: prediction.question.clone(),
        choices: prediction.choices.clone(),
        answer: Some(prediction.answer),
    });
    let phase = if question.is_some() { phase } else { Phase::Voting };
    Some(Slide { source: Source::Passage(place), title: lesson.title.clone(), question, phase })
}

/// A typed question, which leads back to the lesson that `present` belongs to, if any.
pub fn typed(question: Question, present: Option<&Slide>) -> Slide {
    let interrupted = present.and_then(Slide::lesson_position).map(|(place, phase)| (place.clone(), phase));
    Slide {
        source: Source::Typed { interrupted },
        title: String::new(),
        question: Some(question),
        phase: Phase::Voting,
    }
}

/// The same slide, at another phase.
pub fn at(slide: &Slide, phase: Phase) -> Slide {
    Slide { phase, ..slide.clone() }
}

/// `lesson` is the one that the slide belongs to or has interrupted, if the page has it.
pub fn forwards(slide: &Slide, lesson: Option<&Lesson>) -> Move {
    let (label, to) = match (&slide.question, slide.phase, &slide.source) {
        (Some(_), Phase::Voting, _) => ("Show the spread", Some(at(slide, Phase::Spread))),
        (Some(Question { answer: Some(_), .. }), Phase::Spread, _) => {
            ("Reveal the answer", Some(at(slide, Phase::Revealed)))
        }
        (_, _, Source::Passage(place)) => {
            let next = Place { passage: place.passage.saturating_add(1), ..place.clone() };
            ("Next passage", lesson.and_then(|lesson| passage(lesson, next, Phase::Voting)))
        }
        (_, _, Source::Typed { interrupted }) => {
            let position = lesson.zip(interrupted.clone());
            ("Return to the lesson", position.and_then(|(lesson, (place, phase))| passage(lesson, place, phase)))
        }
    };
    Move { label: if to.is_some() { label } else { "Finish" }, to }
}

/// It undoes [`forwards`]. Nothing comes before a lesson's first slide, or before a typed question.
pub fn backwards(slide: &Slide, lesson: Option<&Lesson>) -> Option<Slide> {
    match slide.phase {
        Phase::Revealed => Some(at(slide, Phase::Spread)),
        Phase::Spread => Some(at(slide, Phase::Voting)),
        Phase::Voting => {
            let place = slide.place()?;
            passage(lesson?, Place { passage: place.passage.checked_sub(1)?, ..place.clone() }, Phase::Revealed)
        }
    }
}

/// Each count as a whole percentage of them all.
pub fn percentages(counts: &[u32]) -> Vec<u32> {
    let all = counts.iter().sum::<u32>().max(1);
    counts.iter().map(|count| (100 * count + all / 2) / all).collect()
}
