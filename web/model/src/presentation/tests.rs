use super::{own_votes::OwnVotes, pasted, slides, typed::TypedQuestion};
use crate::lesson::{catalogue::LESSONS, format::Lesson};
use lidgpr::unstable::protocol::poll::{Ballot, Phase, Place, Question, Slide, Vote};
use std::iter::successors;

fn first_slide(lesson: &Lesson) -> Slide {
    slides::passage(lesson, Place { lesson: slides::name_of(lesson), passage: 0 }, Phase::Voting).unwrap()
}

fn typed(choices: &[&str], answer: &str) -> Result<Question, String> {
    let choices = std::array::from_fn(|place| choices.get(place).copied().unwrap_or_default().into());
    TypedQuestion { text: " Why? ".into(), choices, answer: answer.into() }.question()
}

fn ballot(poll: u32) -> Ballot {
    Ballot { poll, question: typed(&["Yes", "No"], "").unwrap(), open: true, voted: false }
}

#[test]
fn the_remote_leads_through_every_lesson_and_back_the_same_way() {
    for lesson in LESSONS.iter() {
        let forwards = |slide: &Slide| slides::forwards(slide, Some(lesson)).to;
        let there: Vec<Slide> = successors(Some(first_slide(lesson)), forwards).collect();
        let questions = lesson.passages.iter().filter(|passage| passage.prediction.is_some()).count();
        assert_eq!(there.len(), lesson.passages.len() + 2 * questions, "{}", lesson.key);
        assert!(there.iter().all(|slide| slide.check().is_ok()));
        let back = successors(there.last().cloned(), |slide| slides::backwards(slide, Some(lesson)));
        assert!(back.eq(there.into_iter().rev()), "{}", lesson.key);
    }
}

#[test]
fn a_typed_question_leads_back_to_where_the_lesson_was() {
    let lesson = LESSONS.iter().find(|lesson| lesson.passages[0].prediction.is_some()).unwrap();
    let interrupted = slides::at(&first_slide(lesson), Phase::Spread);
    let first = slides::typed(typed(&["Yes", "No"], "a").unwrap(), Some(&interrupted));
    let opinion = slides::typed(typed(&["Yes", "No"], "").unwrap(), Some(&first));
    assert_eq!(slides::backwards(&opinion, Some(lesson)), None);
    let spread = slides::forwards(&opinion, Some(lesson)).to.unwrap();
    assert_eq!(slides::forwards(&spread, Some(lesson)).to, Some(interrupted));
    assert_eq!(slides::forwards(&spread, None), slides::Move { label: "Finish", to: None });
}

#[test]
fn a_file_keeps_its_name_until_it_is_edited() {
    let file = Lesson::read(&LESSONS[0].to_json()).unwrap();
    let name = |text: &str| slides::name_of(&Lesson::read(text).unwrap());
    assert_eq!(name(&file.to_json()), slides::name_of(&file));
    assert_ne!(name(&file.to_json().replacen(&file.title, "Mine", 1)), slides::name_of(&file));
}

#[test]
fn a_pasted_link_leads_to_its_lesson_or_says_why_not() {
    let packed = LESSONS[1].to_link().unwrap();
    let own = pasted::lesson(&format!(" https://example.org/?l=1#lessons=file&l={packed}&exercise=1\n")).unwrap();
    assert_eq!((own.key.as_str(), own.to_json()), ("", LESSONS[1].to_json()));
    assert_eq!(pasted::lesson("lidgpr.html#lessons=graph&exercise=2").unwrap().key, "graph");
    let cut_off = format!("#lessons=file&l={}", &packed[..200]);
    for (link, cause) in [
        (cut_off.as_str(), "cut off"),
        ("#lessons=write", "Press Share"),
        ("#lessons=file&kept=7", "Open its file"),
        ("#lessons=grape", "no lesson"),
        ("", "no lesson"),
    ] {
        assert!(pasted::lesson(link).unwrap_err().contains(cause), "{link}");
    }
}

#[test]
fn a_typed_answer_follows_its_choice_past_empty_boxes() {
    let question = typed(&["Up", " ", "", " Down "], " d").unwrap();
    assert_eq!(question, Question { text: "Why?".into(), choices: vec!["Up".into(), "Down".into()], answer: Some(1) });
    for answer in ["b", "2", "AD", "ß"] {
        assert!(typed(&["Up", "", "", "Down"], answer).unwrap_err().starts_with("Right answer"));
    }
    assert!(typed(&["Alone"], "").unwrap_err().contains("this has 1"));
    assert!(typed(&["Short", &"é".repeat(121)], "").unwrap_err().contains("Choice B has 121 characters"));
}

#[test]
fn only_the_first_tap_on_the_present_poll_is_a_vote() {
    let mut own = OwnVotes::default();
    own.choose(&ballot(2), Vote { poll: 1, choice: 0 });
    assert!(own.may_choose(&ballot(1)) && own.may_choose(&ballot(2)));
    own.choose(&ballot(2), Vote { poll: 2, choice: 1 });
    own.choose(&ballot(2), Vote { poll: 2, choice: 0 });
    assert_eq!(own.waiting(&ballot(2)), Some(Vote { poll: 2, choice: 1 }));
    let closed = Ballot { open: false, ..ballot(2) };
    assert_eq!(own.waiting(&closed), None);
    assert_eq!(own.standing(&closed), "Voting closed before your vote was confirmed.");
    assert!(!own.may_choose(&Ballot { voted: true, ..ballot(3) }));
}

#[test]
fn a_counted_vote_outlasts_a_reload_and_the_reveal_but_not_its_class() {
    let mut own = OwnVotes::default();
    own.resume("ada", Some("damaged".into()));
    own.choose(&ballot(1), Vote { poll: 1, choice: 1 });
    own.follow(&Ballot { voted: true, ..ballot(1) });
    let mut reloaded = OwnVotes::default();
    reloaded.resume("ada", Some(own.to_stored()));
    assert_eq!(reloaded.waiting(&ballot(1)), None);
    for (answer, verdict) in [("b", "The answer is B. You were right."), ("a", "The answer is A. You chose B.")] {
        let revealed = Ballot { question: typed(&["Yes", "No"], answer).unwrap(), open: false, ..ballot(1) };
        reloaded.follow(&revealed);
        assert_eq!(reloaded.standing(&revealed), verdict);
    }
    reloaded.resume("in another class", Some(own.to_stored()));
    assert!(reloaded.may_choose(&ballot(1)));
    own.follow(&ballot(1));
    assert!(own.may_choose(&ballot(1)), "a server that has lost the vote takes it again");
}

#[test]
fn percentages_are_rounded_and_no_votes_give_zeros() {
    assert_eq!(slides::percentages(&[1, 2, 0]), [33, 67, 0]);
    assert_eq!(slides::percentages(&[0, 0]), [0, 0]);
}
